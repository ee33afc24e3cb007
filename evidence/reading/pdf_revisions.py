"""Checks with pyHanko that what was appended to a PDF is signatures, and nothing else.

pyHanko by itself compares a file only with what was signed, and lets through much that changes a
page: a filled form, or a new signature as large as the page. Here every revision since the build is
compared with the one before, and a signature may show only in a field that the build made.
"""

import hashlib
import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import diff_analysis as diff
from pyhanko.sign.diff_analysis import constants
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation import SignatureCoverageLevel
from pyhanko.sign.validation.generic_cms import validate_sig_integrity

from evidence.reading.markup import parse_xml, tag

MOST_REVISIONS = 50
_OTHER = "something other than a signature was appended"
_END = re.compile(rb"startxref\s+(\d+)\s+%%EOF")
_FIRST_OBJECT = re.compile(rb"\s*\d+\s+\d+\s+obj\b")
# All that the field of a signature which does not show may have. It may have no action.
_FIELD_KEYS = (
    "/Type", "/Subtype", "/FT", "/T", "/TU", "/V", "/F", "/Ff", "/P", "/Rect", "/AP", "/Lock",
    "/DA", "/MK",
)  # fmt: skip
# What a program may note of its own saving, in the document's properties and in its XMP.
_NOTES_OF_SAVING = (
    "ModDate", "Producer", "ModifyDate", "MetadataDate", "DocumentID", "InstanceID", "format",
)  # fmt: skip


class NotOnlySignedError(Exception):
    """Its text says what else has happened to the file."""


def signatures_added(content: bytes, built_length: int) -> list[str]:
    """A sentence on each signature. No certificate is looked up, or checked for trust."""
    try:
        with _quietly():
            reader = PdfFileReader(io.BytesIO(content))
            _check_ends(reader, content, built_length)
            signatures = reader.embedded_signatures
            sentences = list(map(_checked, signatures))
            signed = {signature.signed_revision for signature in signatures}
            for number in range(1, reader.xrefs.total_revisions):
                _check_revision(reader, number, number in signed)
    except NotOnlySignedError:
        raise
    except diff.SuspiciousModification as error:
        raise NotOnlySignedError(_OTHER) from error
    except Exception as error:  # pyHanko lets the errors of its parsers through
        raise NotOnlySignedError("what was appended cannot be read") from error
    if not sentences:
        raise NotOnlySignedError(_OTHER)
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
        raise NotOnlySignedError(_OTHER)
    if reader.encrypted or not all(_FIRST_OBJECT.match(content, end.end()) for end in earlier):
        raise NotOnlySignedError(_OTHER)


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


class _Locks(diff.WhitelistRule):
    """Allows the objects with which a signer says that nothing may be changed afterwards."""

    def apply(self, old: Any, new: Any) -> Iterator[diff.ReferenceUpdate]:
        """Only new objects, so none that a page uses."""
        locks = [field.raw_get("/Lock") for field in _fields(new).values() if "/Lock" in field]
        if "/Perms" in new.root:
            if set(new.root["/Perms"]) != {"/DocMDP"}:
                raise NotOnlySignedError(_OTHER)
            locks.append(new.root.raw_get("/Perms"))
        for lock in locks:
            for reference in new.collect_dependencies(lock, since_revision=new.revision):
                if old.is_ref_unassignable(reference):
                    yield diff.ReferenceUpdate(reference)


_LEAST = diff.ModificationLevel.LTA_UPDATES
_POLICY = diff.StandardDiffPolicy(
    global_rules=[
        diff.CatalogModificationRule(constants.ROOT_EXEMPT_STRICT_COMPARISON | {"/Perms"}),
        diff.DocInfoRule().as_qualified(_LEAST),
        diff.XrefStreamRule().as_qualified(_LEAST),
        diff.ObjectStreamRule().as_qualified(_LEAST),
        diff.DSSCompareRule().as_qualified(_LEAST),
        diff.MetadataUpdateRule().as_qualified(_LEAST),
        _Locks().as_qualified(_LEAST),
    ],
    form_rule=diff.FormUpdatingRule(
        field_rules=[
            diff.SigFieldCreationRule(),
            diff.SigFieldModificationRule(
                value_update_keys=constants.VALUE_UPDATE_KEYS | {"/Lock", "/MK"}
            ),
        ]
    ),
)


def _check_revision(reader: Any, number: int, is_signed: bool) -> None:
    old = reader.get_historical_resolver(number - 1)
    new = reader.get_historical_resolver(number)
    _POLICY.apply(old, new)
    before = _fields(old)
    for name, field in _fields(new).items():
        if name not in before:
            _check_new_field(field)
    if _description(old) != _description(new):
        raise NotOnlySignedError("its title or another of its properties was changed")
    # Without a signature, a revision may only store what is needed to check the earlier ones.
    if not is_signed and ("/DSS" not in new.root or _fields(new).keys() != before.keys()):
        raise NotOnlySignedError(_OTHER)


def _fields(revision: Any) -> dict[str, Any]:
    return {name: field.get_object() for name, _, field in enumerate_sig_fields(revision)}


def _check_new_field(field: Any) -> None:
    if set(field).difference(_FIELD_KEYS) or field.get("/Subtype", "/Widget") != "/Widget":
        raise NotOnlySignedError(_OTHER)
    if "/Rect" not in field:
        return
    left, bottom, right, top = (float(corner.get_object()) for corner in field["/Rect"])
    if left != right or bottom != top:
        raise NotOnlySignedError(
            "a signature was put outside the signature fields, where it could hide something"
        )


def _description(revision: Any) -> list[tuple[str, str]]:
    """The title, the keywords and so on, from both places where a PDF has them."""
    entries = []
    if "/Info" in revision.trailer_view:
        info = revision.trailer_view["/Info"]
        entries += [(name.removeprefix("/"), str(info[name])) for name in info]
    xmp: Any = parse_xml(revision.root["/Metadata"].data, "report.pdf")
    for description in xmp.iter("{*}Description"):
        for name, value in description.items():
            entries.append((name.rpartition("}")[2], value))
        for item in description:
            entries.append((tag(item), " ".join("".join(item.itertext()).split())))
    return sorted({(name, text) for name, text in entries if text and name not in _NOTES_OF_SAVING})
