"""Puts finished files in place, so that a failed build leaves the earlier ones whole."""

import os
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path


class OutputError(Exception):
    """The report could not be made or written. Its text says why, and what to do."""


def write_outputs(folder: Path, files: Mapping[str, bytes]) -> None:
    """Writes all the files, or none."""
    token = secrets.token_hex(4)
    pending = {folder / name: folder / f".{name}.{token}.tmp" for name in files}
    earlier: dict[Path, bytes | None] = {}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for target, temporary in pending.items():
            with temporary.open("wb") as file:
                file.write(files[target.name])
                file.flush()
                os.fsync(file.fileno())
        for target, temporary in pending.items():
            before = target.read_bytes() if target.exists() else None
            temporary.replace(target)
            earlier[target] = before
    except OSError as error:
        _restore(earlier)
        raise OutputError(
            f"{folder}: the outputs cannot be written: {error.strerror}; close any of them that "
            "is open, free some space, or choose another folder with --out"
        ) from error
    finally:
        for temporary in pending.values():
            with suppress(OSError):
                temporary.unlink()


def _restore(earlier: Mapping[Path, bytes | None]) -> None:
    for target, content in earlier.items():
        with suppress(OSError):
            if content is None:
                target.unlink()
            else:
                target.write_bytes(content)
