"""The package folder: the only door through which input files are read."""

import glob
import os
import posixpath
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from evidence.ledger.source import InputError, Source, refusal, suggestion
from evidence.reading.patterns import ANY_DEPTH, as_stored, matching
from evidence.storage.shipped import sha256

PACKAGE = "package.yaml"
MOST_BYTES = 2_000_000_000
Seen = Sequence[str]  # how a name was looked at, the name, and what was found


@dataclass(frozen=True)
class InputFile:
    name: str
    size: int
    sha256: str


def file_name(written: str) -> str:
    """A file's name in sources and reports: the same on every system."""
    return unicodedata.normalize("NFC", Path(written.replace("\\", "/")).as_posix())


def under(path: str, name: str) -> str:
    """The name of a cited package's file, as seen from the package that cites it."""
    return posixpath.normpath(posixpath.join(path, file_name(name)))


class Folder:
    """Finds the files that a package names, and remembers all that it has seen of them."""

    def __init__(self, root: Path, allowed: Sequence[Path] = ()) -> None:
        self.root = root.resolve()
        self.allowed = [self.root, *(path.resolve() for path in allowed)]
        self.files: dict[str, InputFile] = {}
        self.seen: list[Seen] = []

    def afresh(self) -> "Folder":
        """The same folder, which has seen nothing yet."""
        return Folder(self.root, self.allowed[1:])

    def adopt(self, other: "Folder") -> None:
        """Takes what another has seen as its own."""
        for file in other.files.values():
            self._note(file)
        self.seen += other.seen

    def of_package(self, path: str, at: Source) -> "Folder":
        """The folder of a package that this one cites. It may read what this one may."""
        root = self.locate(path, at)
        if not (root / PACKAGE).is_file():
            raise refusal(at, f"'{path}' is not a package; name a folder that holds {PACKAGE}")
        widest = [
            folder
            for folder in dict.fromkeys(self.allowed)
            if not any(other in folder.parents for other in self.allowed)
        ]
        return Folder(root, widest)

    def adopt_package(self, other: "Folder", path: str) -> None:
        """Takes what a cited package has seen as its own. `path` leads from here to there."""
        for file in other.files.values():
            self._note(replace(file, name=under(path, file.name)))
        for how, name, found in dict.fromkeys(map(tuple, other.seen)):
            if how == "read":
                self.seen.append((how, under(path, name), found))
            else:
                names = sorted(under(path, match) for match in found.splitlines())
                self.seen.append((how, under(glob.escape(path), name), "\n".join(names)))

    def changed(self, earlier: Iterable[Seen]) -> list[str]:
        """The names that are no longer as they were seen."""
        names = []
        for how, name, found in dict.fromkeys(map(tuple, earlier)):
            try:
                if how == "read":
                    self.read(name, Source(name))
                else:
                    self.match(name, Source(name))
            except InputError:
                names.append(name)
                continue
            _, _, found_now = self.seen[-1]
            if found_now != found:
                names.append(name)
        return names

    def locate(self, written: str, at: Source, must_exist: bool = True) -> Path:
        """Where a file or folder is. `at` is the line that names it."""
        name = file_name(written)
        try:
            path = Path(os.path.realpath(as_stored(self.root, name)))
            if not any(path.is_relative_to(folder) for folder in self.allowed):
                raise refusal(
                    at,
                    f"'{written}' is outside the package; move it in, "
                    "or name its folder with --allow",
                )
            if must_exist and not path.exists():
                near = []
                if path.parent.is_dir():
                    near = [entry.name for entry in path.parent.iterdir()]
                hint = suggestion(path.name, sorted(near))
                raise refusal(at, f"there is no file '{written}' in the package; {hint}")
        except (OSError, ValueError) as error:
            raise refusal(at, f"'{written}' cannot be used as a file name: {error}") from error
        return path

    def has(self, name: str) -> bool:
        """Whether the file exists. The answer is remembered, so the cache sees a new file."""
        return bool(self.match(glob.escape(name), Source(name)))

    def match(self, pattern: str, at: Source) -> list[str]:
        """The names that fit a glob, whatever their letter case, in the order of their characters.

        Hidden files and Office's lock files never fit.
        """
        parts = PurePosixPath(file_name(pattern)).parts
        fixed = next((n for n, part in enumerate(parts) if glob.has_magic(part)), len(parts))
        start = PurePosixPath(*parts[:fixed])
        rest = parts[fixed:]
        base = self.locate(str(start), at, must_exist=False)
        if ".." in rest or any(ANY_DEPTH in part and part != ANY_DEPTH for part in rest):
            raise refusal(at, f"'{pattern}' is not a pattern; write one like flights/*.csv")
        try:
            paths = set()
            if base.exists():
                paths = set(matching(base, rest))
        except OSError as error:
            raise refusal(at, f"'{pattern}' cannot be searched: {error.strerror}") from error
        if rest:
            paths = {path for path in paths if not path.name.startswith((".", "~$"))}
        names = sorted(file_name(str(start / path.relative_to(base).as_posix())) for path in paths)
        self.seen.append(("match", pattern, "\n".join(names)))
        return names

    def read(self, written: str, at: Source, most: int = MOST_BYTES) -> bytes:
        """The bytes of a file of at most `most` bytes. `at` is the line that names it."""
        path = self.locate(written, at)
        name = file_name(written)
        try:
            if not path.is_file():
                raise refusal(at, f"'{written}' is not a file; name a file in the package")
            if path.stat().st_size > most:
                raise refusal(at, f"'{written}' is larger than {most // 10**6:,} MB; split it")
            content = path.read_bytes()
        except OSError as error:
            raise refusal(at, f"'{written}' cannot be read: {error.strerror}") from error
        self._note(InputFile(name, len(content), sha256(content)))
        self.seen.append(("read", name, self.files[name].sha256))
        return content

    def _note(self, file: InputFile) -> None:
        if self.files.setdefault(file.name, file) != file:
            raise refusal(Source(file.name), "it changed while it was being read; run again")


def package_folder(path: Path) -> Path:
    """The folder meant by a path to a package or to its `package.yaml`."""
    folder = path.parent if path.name == PACKAGE else path
    if not os.path.isfile(folder / PACKAGE):  # noqa: PTH113  (it raises nothing)
        message = f"this is not a package; name a folder that holds {PACKAGE}"
        raise refusal(Source(str(path)), message)
    return folder
