"""`evidence new`."""

import datetime
import os
import re
from argparse import Namespace
from pathlib import Path

from evidence.commands.common import DONE
from evidence.ledger.source import Source, refusal, suggestion
from evidence.reading.folder import PACKAGE
from evidence.storage.outputs import writing_to
from evidence.storage.shipped import shipped

ATTRIBUTES = ".gitattributes"
_KEEP_LINE_ENDS = (
    b"# Git must leave line ends as they are, since `evidence verify` compares bytes.\n* -text\n"
)


def run(options: Namespace) -> int:
    """Writes the starter package, or a copy of an example. Nothing is overwritten."""
    folder: Path = options.folder
    if options.example is None:
        files = _files_in(shipped("templates") / "new")
        today = datetime.date.today().isoformat().encode()
        files[PACKAGE] = files[PACKAGE].replace(b"YYYY-MM-DD", today)
    else:
        files = _with_cited(_files_in(_example(options.example)))
    with writing_to(folder):
        has_attributes = os.path.lexists(folder / ATTRIBUTES)
        if not has_attributes:
            files[ATTRIBUTES] = _KEEP_LINE_ENDS
        _write_new({folder / name: content for name, content in files.items()})
    if has_attributes:
        print(f"Kept {folder / ATTRIBUTES}. It needs '* -text', or a clone may fail 'verify'.")
    print(f'Wrote {folder / PACKAGE}. Next: evidence build "{folder}"')
    return DONE


def _example(name: str) -> Path:
    examples = sorted(path.parent.name for path in shipped("inputs").glob(f"*/{PACKAGE}"))
    if name not in examples:
        message = f"there is no example '{name}'; {suggestion(name, examples)}"
        raise refusal(Source("--example"), message)
    return shipped("inputs") / name


def _with_cited(files: dict[str, bytes]) -> dict[str, bytes]:
    """The examples that this one cites are copied into it, so that it needs no `--allow`."""
    text = files[PACKAGE]
    for name in map(bytes.decode, re.findall(rb"package: \.\./([\w-]+)", text)):
        cited = _files_in(_example(name))
        files |= {f"{name}/{path}": content for path, content in cited.items()}
    text = re.sub(rb"(?m)^#.*--allow.*\n", b"", text)
    return files | {PACKAGE: text.replace(b"package: ../", b"package: ")}


def _files_in(origin: Path) -> dict[str, bytes]:
    """The content of each file, by its path from `origin`."""
    files = {}
    for path in sorted(origin.rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts:
            files[path.relative_to(origin).as_posix()] = path.read_bytes()
    return files


def _write_new(files: dict[Path, bytes]) -> None:
    """Writes all the files, or none if one of them exists."""
    for path in files:
        if path.exists() or path.is_symlink():
            message = "it exists, and nothing is overwritten; name a new folder"
            raise refusal(Source(str(path)), message)
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(content)
