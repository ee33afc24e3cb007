"""The package folder: the only door through which input files are read."""

import hashlib
import os
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from evidence.ledger.source import Source, refusal, suggestion


@dataclass(frozen=True)
class InputFile:
    name: str
    size: int
    sha256: str


def file_name(written: str) -> str:
    """A file's name in sources and reports: the same on every system."""
    return unicodedata.normalize("NFC", Path(written.replace("\\", "/")).as_posix())


class Folder:
    """Finds the files that a package names, and remembers the hash of each that is read."""

    def __init__(self, root: Path, allowed: Sequence[Path] = ()) -> None:
        self.root = root.resolve()
        self.allowed = [self.root, *(path.resolve() for path in allowed)]
        self.files: dict[str, InputFile] = {}

    def locate(self, written: str, at: Source) -> Path:
        """Where a file or folder is. `at` is the line that names it."""
        name = file_name(written)
        try:
            # macOS stores Hangul names decomposed.
            paths = [self.root / unicodedata.normalize(form, name) for form in ("NFC", "NFD")]
            path = Path(os.path.realpath(next(filter(os.path.lexists, paths), paths[0])))
            if not any(path.is_relative_to(folder) for folder in self.allowed):
                raise refusal(
                    at,
                    f"'{written}' is outside the package; move it in, "
                    "or name its folder with --allow",
                )
            if not path.exists():
                near = os.listdir(path.parent) if path.parent.is_dir() else []  # noqa: PTH208
                hint = suggestion(path.name, sorted(near))
                raise refusal(at, f"there is no file '{written}' in the package; {hint}")
        except (OSError, ValueError) as error:
            raise refusal(at, f"'{written}' cannot be used as a file name: {error}") from error
        return path

    def read(self, written: str, at: Source) -> bytes:
        path, name = self.locate(written, at), file_name(written)
        if not path.is_file():
            raise refusal(at, f"'{written}' is not a file; name a file in the package")
        try:
            content = path.read_bytes()
        except OSError as error:
            raise refusal(at, f"'{written}' cannot be read: {error.strerror}") from error
        self.files[name] = InputFile(name, len(content), hashlib.sha256(content).hexdigest())
        return content
