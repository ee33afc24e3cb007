"""The hash of an evidence document that reviews with the first fingerprint hold.

Nothing in this folder may change what it returns, not even to mend a misreading: every stored
review of such a document would go stale. So it has its own readers of text, cells and units, and
no table is read with them.
"""

import re
from contextlib import suppress

from evidence.ledger.source import InputError
from evidence.reading.package.first_hash.text import decode
from evidence.storage.shipped import sha256


def document_hash(content: bytes, file: str) -> str:
    """A hash of the text, or of a workbook's values, pictures and comments, or of the bytes."""
    is_workbook = content.startswith((b"\xd0\xcf\x11\xe0", b"PK\x03\x04"))
    with suppress(InputError):
        if is_workbook and file.lower().endswith((".xlsx", ".xlsm", ".ods")):
            return sha256(repr(_workbook(content, file)).encode())
        if not (is_workbook or content.startswith(b"%PDF")):
            return sha256(decode(content, file).rstrip("\n").encode())
    return sha256(content)


def _workbook(content: bytes, file: str) -> list[object]:
    """Its cells, its pictures, and the words in its drawings and comments."""
    from evidence.reading.markup import open_zip
    from evidence.reading.package.first_hash.ods import ods_cells
    from evidence.reading.package.first_hash.xlsx import xlsx_cells

    with open_zip(content, file) as archive:
        names = sorted(archive.namelist())
        if "content.xml" in names:
            said = ods_cells(archive.read("content.xml"), file)
        else:
            said = xlsx_cells(content, file)
        pictures = [n for n in names if re.match("xl/media/|xl/embeddings/|Pictures/", n)]
        said += sorted(sha256(archive.read(name)) for name in pictures)
        for name in filter(re.compile("xl/(drawings|comments|threadedComments)").match, names):
            said += re.findall(rb"<(?:a:t|t|text)(?: [^>]*)?>([^<]+)", archive.read(name))
    return said
