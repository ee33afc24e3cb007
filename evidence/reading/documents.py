"""A hash of what an evidence document says, which saving it again does not change."""

import re
from contextlib import suppress

from evidence.ledger.source import InputError
from evidence.reading.text import decode
from evidence.reading.workbooks import is_workbook, workbook_grids
from evidence.storage.shipped import sha256


def document_hash(content: bytes, file: str) -> str:
    with suppress(InputError):
        if is_workbook(content) and file.lower().endswith((".xlsx", ".xlsm", ".ods")):
            return sha256(repr(_workbook(content, file)).encode())
        if not (is_workbook(content) or content.startswith(b"%PDF")):
            return sha256(decode(content, file).rstrip("\n").encode())
    return sha256(content)


def _workbook(content: bytes, file: str) -> list[object]:
    """Its cells, its pictures, and the words in its drawings and comments."""
    from evidence.reading.markup import open_zip

    said: list[object] = [
        (
            str(cell.source).removeprefix(file),
            cell.number,
            cell.text,
            cell.fault,
            cell.struck,
            cell.shown_unit,
        )
        for grid in workbook_grids(content, file)
        for row in grid.rows
        for cell in row
        if not cell.blank
    ]
    with open_zip(content, file) as archive:
        names = sorted(archive.namelist())
        pictures = [n for n in names if re.match("xl/media/|xl/embeddings/|Pictures/", n)]
        said += sorted(sha256(archive.read(name)) for name in pictures)
        for name in filter(re.compile("xl/(drawings|comments|threadedComments)").match, names):
            said += re.findall(rb"<(?:a:t|t|text)(?: [^>]*)?>([^<]+)", archive.read(name))
    return said
