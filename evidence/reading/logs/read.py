"""Flight and rig logs, whatever their format, as named signals with their times."""

import codecs
import glob
import re
from collections.abc import Callable, Sequence
from functools import partial

from evidence.ledger.source import Source, refusal
from evidence.reading.folder import Folder, file_name
from evidence.reading.logs.dataflash import DataFlashLog, is_dataflash
from evidence.reading.logs.log import Log
from evidence.reading.logs.matlab import MatlabLog
from evidence.reading.logs.mavlink import TelemetryLog, is_telemetry
from evidence.reading.logs.mdf import MdfLog
from evidence.reading.logs.parquet import ParquetLog
from evidence.reading.logs.tdms import TdmsLog
from evidence.reading.tables.workbooks.read import is_workbook

_FORMATS = (
    "delimited text, workbooks, Parquet, MATLAB, PX4 ULog, ArduPilot DataFlash, "
    "MAVLink telemetry, NI TDMS and ASAM MDF"
)


def find_logs(pattern: str, folder: Folder, at: Source) -> list[str]:
    """The files or folders that a name or a glob stands for, in the order of their names."""
    name = file_name(pattern)
    if not glob.has_magic(name) or folder.has(name):
        return [name]
    if found := folder.match(name, at):
        return found
    raise refusal(at, f"no file matches '{pattern}'; write it like flights/*.csv")


def fetch_log(
    name: str,
    folder: Folder,
    at: Source,
    wanted: Sequence[str],
    sheet: str | None,
    decimal: str = "",
    encoding: str | None = None,
) -> Callable[[], Log]:
    """Reads the bytes here, and gives a call that parses them anywhere.

    The format is told from the content. `wanted` names the channels, to find a header by.
    """
    # Not above: these import pandas, which a spectrum from the cache does without.
    from evidence.reading.logs.px4 import TopicFolder, UlogLog, topic_files
    from evidence.reading.logs.sheet import SheetLog
    from evidence.reading.logs.text import TextLog

    if folder.locate(name, at).is_dir():
        return partial(TopicFolder, name, *topic_files(name, folder, at, wanted))
    content = folder.read(name, at)
    if content.startswith(b"ULog"):
        return partial(UlogLog, name, content)
    if is_dataflash(content):
        return partial(DataFlashLog, name, content)
    if content.startswith(b"PAR1"):
        return partial(ParquetLog, name, content)
    if content.startswith(b"TDSm"):
        return partial(TdmsLog, name, content)
    if re.match(rb"(MDF {5}|UnFinMF )\d\.\d", content):
        return partial(MdfLog, name, content)
    if content.startswith(b"MATLAB") or name.lower().endswith(".mat"):
        return partial(MatlabLog, name, content)
    if is_workbook(content):
        return partial(SheetLog, name, content, wanted, sheet, decimal)
    if _is_text(content):
        return partial(TextLog, name, content, wanted, decimal, encoding)
    if is_telemetry(content) or name.lower().endswith(".tlog"):
        return partial(TelemetryLog, name, content)
    message = f"this is a binary file of an unknown format; the formats read are {_FORMATS}"
    raise refusal(Source(name), message)


def _is_text(content: bytes) -> bool:
    """Text has next to no control codes, and a table in UTF-16 is mostly ASCII."""
    head = content[:4096]
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)):
        return True
    for encoding in ("utf-16-le", "utf-16-be"):
        wide = head.decode(encoding, "replace")
        if re.search("[\r\n]", wide) and 2 * len(re.findall("[\t\r\n -~]", wide)) > len(wide):
            return True
    # A logger that loses power leaves runs of zeros in its text.
    written = head[:8] + re.sub(rb"\0{8,}", b"", head[8:]).rstrip(b"\0")
    controls = re.findall(rb"[\x00-\x08\x0e-\x19\x1b-\x1f]", written)
    return 50 * len(controls) <= len(written)
