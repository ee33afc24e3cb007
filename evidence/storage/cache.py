"""Work that has been done before, kept as bytes under the hash of all that it depends on.

The cache lies in the user's own folder and never in a package or its outputs: those may come
from a supplier, who could otherwise put any result in it. An entry that is damaged is missing.
"""

import json
import os
import re
import secrets
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from evidence.storage.shipped import code_hash, sha256

MOST_BYTES = 500_000_000
_OWN = re.compile(r"[0-9a-f]{64}(\.[0-9a-f]{8})?")


class Cache:
    """With no folder, it holds nothing."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder

    @classmethod
    def of_user(cls) -> "Cache":
        """In the folder that `EVIDENCE_CACHE` names, or else where the system keeps caches."""
        if chosen := os.environ.get("EVIDENCE_CACHE"):
            return cls(Path(chosen).absolute())
        from platformdirs import user_cache_path

        return cls(user_cache_path("evidence", appauthor=False))

    def get(self, key: object) -> bytes | None:
        """The content under a key that JSON can write. None if it is missing or damaged."""
        if self.folder is None:
            return None
        path = self.folder / _name(key)
        try:
            check, _, content = path.read_bytes().partition(b"\n")
        except OSError:
            return None
        with suppress(OSError):
            os.utime(path)
        if check != _check(path.name, content):
            return None
        return content

    def put(self, key: object, content: bytes) -> None:
        """A cache that cannot be written costs time, and stops nothing."""
        if self.folder is None:
            return
        name = _name(key)
        scratch = self.folder / f"{name}.{secrets.token_hex(4)}"
        with suppress(OSError):
            try:
                self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                scratch.write_bytes(_check(name, content) + b"\n" + content)
                scratch.replace(self.folder / name)
            finally:
                scratch.unlink(missing_ok=True)

    def fetch(self, key: object, make: Callable[[], bytes]) -> bytes:
        """The content under the key. If there is none, it is made and kept."""
        content = self.get(key)
        if content is None:
            content = make()
            self.put(key, content)
        return content

    def trim(self) -> None:
        """Forgets what was used longest ago, down to `MOST_BYTES`."""
        if self.folder is None:
            return
        with suppress(OSError):
            entries = [(p.stat(), p) for p in self.folder.iterdir() if _OWN.fullmatch(p.name)]
            total = 0
            for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime):
                total += status.st_size
                if total > MOST_BYTES:
                    path.unlink()


def _name(key: object) -> str:
    return sha256(json.dumps([code_hash(), key]).encode())


def _check(name: str, content: bytes) -> bytes:
    return sha256(name.encode() + content).encode()
