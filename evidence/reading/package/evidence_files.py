"""Hashes of what an evidence document says, which saving it again does not change."""

from contextlib import suppress

from evidence.ledger.source import InputError
from evidence.reading.package.first_hash.document import document_hash
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.workbooks.read import is_workbook, stored_sheets
from evidence.storage.shipped import sha256

__all__ = ["document_hash", "full_document_hash"]


def full_document_hash(content: bytes, file: str) -> str:
    """As `document_hash`, but of all that a workbook shows or hides, and of its formulas."""
    if not (is_workbook(content) and file.lower().endswith((".xlsx", ".xlsm", ".ods"))):
        return document_hash(content, file)
    if content.startswith(b"PK"):
        with suppress(InputError):
            return sha256(ascii(_workbook(content, file)).encode())
    return sha256(content)


def _workbook(content: bytes, file: str) -> list[object]:
    said: list[object] = []
    for sheet in stored_sheets(content, file, with_details=True):
        cells = [_said(cell) for row in sheet.grid().rows for cell in row if not cell.blank]
        said.append((sheet.name, sheet.hidden, cells, sorted(sheet.details)))
    return said


def _said(cell: Cell) -> tuple[object, ...]:
    """Programs write a number with 15 to 17 digits, so only the first 15 count."""
    number = "" if cell.number is None else f"{cell.number:.15g}"
    place = (cell.source.line, cell.source.column)
    return *place, number, cell.text, bool(cell.fault), cell.struck, cell.hidden, cell.hidden_column
