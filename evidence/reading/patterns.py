"""Which files a name or a pattern means. It is the same on every system.

Windows and macOS take no notice of letter case, and macOS stores Hangul decomposed. So neither
counts here.
"""

import os
import unicodedata
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

ANY_DEPTH = "**"


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).lower()


def _entries(folder: Path) -> list[Path]:
    if not folder.is_dir():
        return []
    return list(folder.iterdir())


def as_stored(root: Path, name: str) -> Path:
    """The path of a name as the disk spells it. One that fits several or none stays as it is."""
    path = root
    for part in Path(name).parts:
        alike = []
        if not os.path.lexists(path / part):
            alike = [entry for entry in _entries(path) if _folded(entry.name) == _folded(part)]
        path = alike[0] if len(alike) == 1 else path / part
    return path


def matching(folder: Path, parts: Sequence[str]) -> Iterator[Path]:
    """The paths under a folder that fit the parts of a pattern. `**` follows no link."""
    if not parts:
        yield folder
    elif parts[0] == ANY_DEPTH:
        if folder.is_dir():
            yield from matching(folder, parts[1:])
        for entry in _entries(folder):
            if not entry.is_symlink():
                yield from matching(entry, parts)
    else:
        for entry in _entries(folder):
            if fnmatchcase(_folded(entry.name), _folded(parts[0])):
                yield from matching(entry, parts[1:])
