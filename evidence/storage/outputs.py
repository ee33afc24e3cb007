"""Puts finished files in place, so that a failed or killed run leaves the earlier ones whole."""

import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_SCRATCH = ".evidence-{}.tmp"


class OutputError(Exception):
    """The report could not be made or written. Its text says why, and what to do."""


@contextmanager
def writing_to(folder: Path, advice: str = "") -> Iterator[None]:
    """Keeps other runs out of the folder, and tells a failure to write in plain words."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _locked(folder):
            yield
    except OSError as error:
        raise OutputError(
            f"{folder}: it cannot be written to: {error.strerror or error}; "
            f"close any of its files that is open, or free some space{advice}"
        ) from error


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The system drops the lock of a process that dies."""
    with ExitStack() as stack:
        try:
            import fcntl

            handle = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, handle)
            fcntl.flock(handle, fcntl.LOCK_EX)  # on the folder itself, so no file is left behind
        except (ImportError, OSError):  # Windows, and some network drives
            from filelock import FileLock

            stack.enter_context(FileLock(folder / ".evidence.lock"))
        yield


def replace_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replaces all the files, in their order, or none. It is called within `writing_to`."""
    _clear_scratch(folder)
    earlier: dict[Path, Path | None] = {}
    try:
        pending: dict[Path, tuple[Path, Path | None]] = {}
        for name, content in files.items():
            target = folder / name
            with _naming(target):
                if not _holds(target, content):
                    pending[target] = _written(folder, content), _copy(target)
        for target, (new, copy) in pending.items():
            with _naming(target):
                target.parent.mkdir(parents=True, exist_ok=True)
                new.replace(target)
            earlier[target] = copy
    except BaseException:
        for target, copy in earlier.items():
            with suppress(OSError):
                if copy:
                    copy.replace(target)
                else:
                    target.unlink()
        raise
    finally:
        _clear_scratch(folder)


@contextmanager
def _naming(target: Path) -> Iterator[None]:
    """On Windows, a file that a viewer holds open can be neither replaced nor always read."""
    try:
        yield
    except PermissionError as error:
        if not os.path.lexists(target) or not os.access(target.parent, os.W_OK):
            raise
        raise OutputError(
            f"{target}: it cannot be replaced: {error.strerror}; close it in the program that "
            "has it open, or make it writable, and run again"
        ) from error


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content


def _written(folder: Path, content: bytes) -> Path:
    path = folder / _SCRATCH.format(secrets.token_hex(8))
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    return path


def _copy(target: Path) -> Path | None:
    if not target.exists():
        return None
    copy = target.with_name(_SCRATCH.format(secrets.token_hex(8)))
    try:
        os.link(target, copy)
    except OSError:
        shutil.copyfile(target, copy)
    return copy


def _clear_scratch(folder: Path) -> None:
    for path in folder.glob(_SCRATCH.format("[0-9a-f]" * 16)):
        with suppress(OSError):
            path.unlink()
