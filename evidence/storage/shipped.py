"""What is installed with the tool: its code, its templates and its examples."""

import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def shipped(name: str) -> Path:
    """`templates` or `inputs`: inside the installed package, or else beside it in a checkout."""
    inside = _PACKAGE / "shipped" / name
    if inside.is_dir():
        return inside
    return _PACKAGE.parent / name


def sha256(content: bytes) -> str:
    """In hexadecimal, as `sha256sum` prints it."""
    return hashlib.sha256(content).hexdigest()


def _hashes(folder: Path, *suffixes: str) -> dict[str, str]:
    hashes = {}
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if name != "__pycache__"]
        inside = Path(parent).relative_to(folder).as_posix() + "/"
        for name in names:
            if name.endswith(suffixes):
                hashes[inside.removeprefix("./") + name] = sha256(Path(parent, name).read_bytes())
    return dict(sorted(hashes.items()))


def template_hashes() -> dict[str, str]:
    """Of each stock template, style sheet, script and catalogue, by its path."""
    return _hashes(shipped("templates"), ".html", ".css", ".js", ".po")


@cache
def source_hash() -> str:
    """Of the tool's own code. It is the same for a checkout and for its wheel."""
    files = _hashes(_PACKAGE, ".py", ".txt")
    code = [(name, digest) for name, digest in files.items() if not name.startswith("shipped/")]
    return sha256(repr(code).encode())


@cache
def code_hash() -> str:
    """Of the tool's own code, and of the versions of Python and of every installed library."""
    libraries: list[str] = []
    for entry in filter(None, sys.path):
        with suppress(OSError):
            libraries += sorted(p.name for p in Path(entry).iterdir() if p.suffix == ".dist-info")
    return sha256(repr([sys.version, libraries, source_hash()]).encode())
