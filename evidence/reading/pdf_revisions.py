"""Checks with pyHanko that what was appended to a PDF is valid signatures, and nothing else."""

import hashlib
import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import SignatureCoverageLevel
from pyhanko.sign.validation.generic_cms import validate_sig_integrity

from evidence.reading.pdf_changes import OTHER, NotOnlySignedError, check_revision, require

MOST_REVISIONS = 50
_END = re.compile(rb"startxref\s+(\d+)\s+%%EOF")
_FIRST_OBJECT = re.compile(rb"\s*\d+\s+\d+\s+obj\b")


def signatures_added(content: bytes, built_length: int) -> list[str]:
    """A sentence on each signature. No certificate is looked up, or checked for trust."""
    try:
        with _quietly():
            # Poppler's table of objects skips a step that pyHanko would insist on.
            reader = PdfFileReader(io.BytesIO(content), strict=False)
            reader.strict = True
            require(not reader.xrefs.hybrid_xrefs_present)
            _check_ends(reader, content, built_length)
            signatures = reader.embedded_signatures
            sentences = list(map(_checked, signatures))
            signed = {signature.signed_revision for signature in signatures}
            for number in range(1, reader.xrefs.total_revisions):
                check_revision(reader, number)
                # Without a signature, it may only store what is needed to check the earlier ones.
                require(number in signed or _stores_certificates(reader, number))
    except NotOnlySignedError:
        raise
    except Exception as error:  # pyHanko lets the errors of its parsers through
        raise NotOnlySignedError("what was appended cannot be read") from error
    if not sentences:
        raise NotOnlySignedError(OTHER)
    return sentences


@contextmanager
def _quietly() -> Iterator[None]:
    logger = logging.getLogger("pyhanko")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)


def _check_ends(reader: Any, content: bytes, built_length: int) -> None:
    """The revisions start from the built PDF, and no bytes lie between them or after them."""
    count = reader.xrefs.total_revisions
    if count > MOST_REVISIONS:
        raise NotOnlySignedError(f"it was saved more than {MOST_REVISIONS} times")
    ends = list(_END.finditer(content, content.rindex(b"startxref", 0, built_length)))
    tables = [reader.xrefs.get_startxref_for_revision(number) for number in range(count)]
    *earlier, last = ends
    if tables != [int(end[1]) for end in ends] or content[last.end() :].strip():
        raise NotOnlySignedError(OTHER)
    if reader.encrypted or not all(_FIRST_OBJECT.match(content, end.end()) for end in earlier):
        raise NotOnlySignedError(OTHER)


def _stores_certificates(reader: Any, number: int) -> bool:
    return "/DSS" in reader.get_historical_resolver(number).root


def _checked(signature: Any) -> str:
    """Its sentence, if it fits the bytes of its revision and the key of its certificate."""
    field = _printable(signature.field_name)
    content = signature.signed_data["encap_content_info"]
    kind = content["content_type"].native
    digest = signature.compute_digest()
    is_intact = True
    if kind == "tst_info":  # a time stamp signs a record that holds the digest
        is_intact = content["content"].parsed["message_imprint"]["hashed_message"].native == digest
        digest = hashlib.new(signature.md_algorithm, bytes(content["content"])).digest()
    results = validate_sig_integrity(signature.signer_info, signature.signer_cert, kind, digest)
    is_whole = signature.evaluate_signature_coverage() >= SignatureCoverageLevel.ENTIRE_REVISION
    if not (is_intact and is_whole and all(results)):
        raise NotOnlySignedError(f"the signature in the field '{field}' is invalid")
    certificate = signature.signer_cert
    subject = certificate.subject
    name = _printable(subject.native.get("common_name") or subject.human_friendly)
    mark = f"certificate SHA-256 {certificate.sha256.hex()}"
    if kind == "tst_info":
        return f"has a time stamp in the name of '{name}' ({mark})"
    return f"is signed as '{field}' in the name of '{name}' ({mark})"


def _printable(text: object) -> str:
    return "".join(letter for letter in str(text)[:200] if letter.isprintable())
