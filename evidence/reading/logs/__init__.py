"""Flight logs, whatever their format, as named signals with their times."""

from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath

from evidence.ledger.source import Source, refusal
from evidence.reading.folder import Folder, file_name
from evidence.reading.logs.autopilots import DataFlashLog, TopicFolder, UlogLog
from evidence.reading.logs.binary import MatlabLog, ParquetLog
from evidence.reading.logs.log import Log
from evidence.reading.logs.text import SheetLog, TextLog
from evidence.reading.workbooks import is_workbook

__all__ = ["Log", "find_logs", "open_log"]


def find_logs(pattern: str, folder: Folder, at: Source) -> Iterator[str]:
    """The files or folders that a name or a glob stands for, in the order of their names."""
    name = file_name(pattern)
    if not any(sign in name for sign in "*?[") or (folder.root / name).exists():
        yield name
        return
    if PurePosixPath(name).is_absolute() or ":" in name:
        raise refusal(at, f"'{pattern}' is not a pattern inside the package; make it relative")
    try:
        paths = [p for p in folder.root.glob(name) if not p.name.startswith((".", "~$"))]
    except ValueError as error:
        raise refusal(at, f"'{pattern}' is not a pattern; write one like flights/*.csv") from error
    if not paths:
        raise refusal(at, f"no file matches '{pattern}'; write it like flights/*.csv")
    yield from sorted(file_name(str(path.relative_to(folder.root))) for path in paths)


def open_log(
    name: str, folder: Folder, at: Source, wanted: Sequence[str], sheet: str | None
) -> Log:
    """The format is told from the content. `wanted` names the channels, to find a header by."""
    path = folder.locate(name, at)
    if path.is_dir():
        return TopicFolder(name, folder, at)
    content = folder.read(name, at)
    if content.startswith(b"ULog"):
        return UlogLog(name, content)
    if content.startswith((b"\xa3\x95", b"FMT,")):
        return DataFlashLog(name, path, is_text=content.startswith(b"FMT,"))
    if content.startswith(b"PAR1"):
        return ParquetLog(name, content)
    if content.startswith(b"MATLAB") or path.suffix.lower() == ".mat":
        return MatlabLog(name, content)
    if is_workbook(content):
        return SheetLog(name, content, wanted, sheet)
    return TextLog(name, content, wanted)
