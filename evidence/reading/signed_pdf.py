"""A built PDF that people have since signed.

A program signs a PDF by appending to it. So the PDF that was built is still the start of the file,
where its hash finds it. That says nothing of what follows, which `pdf_revisions.py` examines.
"""

import hashlib
import re
import warnings
from dataclasses import dataclass, field
from importlib.util import find_spec

MOST_APPENDED = 50_000_000  # bytes
_END = re.compile(rb"%%EOF\n")
_SIGNATURE = re.compile(rb"/ByteRange\s*\[\s*0\s+\d+\s+\d+\s+\d+\s*\]")


@dataclass(frozen=True)
class Examined:
    """A `fault`, which goes on from the file's name, or else a sentence on each signature."""

    fault: str = ""
    signatures: list[str] = field(default_factory=list)


def examine(content: bytes, built_hash: str) -> Examined:
    """Whether this is the PDF with that SHA-256, with nothing added to it but signatures."""
    length = built_length(content, built_hash)
    if length is None:
        return Examined("has changed")
    if length == len(content):
        return Examined()
    if len(content) - length > MOST_APPENDED:
        return Examined(f"has changed: more than {MOST_APPENDED // 10**6} MB were appended")
    if not is_signed(content):
        return Examined("has changed: something was appended, and it holds no signature")
    if find_spec("pyhanko") is None:
        return Examined(
            "holds the built PDF intact, but something was appended to it. To check that this is "
            "only signatures, install the extra: pip install '.[signatures]'"
        )
    with warnings.catch_warnings(action="ignore"):  # of what pyHanko imports
        from evidence.reading.pdf_changes import NotOnlySignedError
        from evidence.reading.pdf_revisions import signatures_added

    try:
        return Examined(signatures=signatures_added(content, length))
    except NotOnlySignedError as error:
        return Examined(f"has changed: {error}")


def built_length(content: bytes, built_hash: str) -> int | None:
    """The length of the PDF with that SHA-256, if the content starts with it."""
    so_far = hashlib.sha256()
    length = 0
    for end in _END.finditer(content):
        so_far.update(content[length : end.end()])
        length = end.end()
        if so_far.hexdigest() == built_hash:
            return length
    return None


def is_signed(content: bytes) -> bool:
    """Whether a PDF holds a signature, valid or not."""
    return _SIGNATURE.search(content) is not None
