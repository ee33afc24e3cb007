"""Flight logs, whatever their format, as named signals with their times."""

import glob
from collections.abc import Callable, Sequence
from functools import partial

from evidence.ledger.source import Source, refusal
from evidence.reading.folder import Folder, file_name
from evidence.reading.logs.binary import MatlabLog, ParquetLog
from evidence.reading.logs.log import Log
from evidence.reading.workbooks import is_workbook

__all__ = ["Log", "fetch_log", "find_logs"]


def find_logs(pattern: str, folder: Folder, at: Source) -> list[str]:
    """The files or folders that a name or a glob stands for, in the order of their names."""
    name = file_name(pattern)
    if not glob.has_magic(name) or folder.has(name):
        return [name]
    if found := folder.match(name, at):
        return found
    raise refusal(at, f"no file matches '{pattern}'; write it like flights/*.csv")


def fetch_log(
    name: str, folder: Folder, at: Source, wanted: Sequence[str], sheet: str | None
) -> Callable[[], Log]:
    """Reads the bytes here, and gives a call that parses them anywhere.

    The format is told from the content. `wanted` names the channels, to find a header by.
    """
    # Not above: these import pandas, which a spectrum from the cache does without.
    from evidence.reading.logs.autopilots import DataFlashLog, TopicFolder, UlogLog, topic_files
    from evidence.reading.logs.text import SheetLog, TextLog

    if folder.locate(name, at).is_dir():
        return partial(TopicFolder, name, *topic_files(name, folder, at, wanted))
    content = folder.read(name, at)
    if content.startswith(b"ULog"):
        return partial(UlogLog, name, content)
    if content.startswith((b"\xa3\x95", b"FMT,")):
        return partial(DataFlashLog, name, content)
    if content.startswith(b"PAR1"):
        return partial(ParquetLog, name, content)
    if content.startswith(b"MATLAB") or name.lower().endswith(".mat"):
        return partial(MatlabLog, name, content)
    if is_workbook(content):
        return partial(SheetLog, name, content, wanted, sheet)
    return partial(TextLog, name, content, wanted)
