"""The cells of an OpenDocument spreadsheet, as the first hash reads them."""

import re

from evidence.ledger.source import Source, refusal
from evidence.reading.markup import Element, parse_xml, tag
from evidence.reading.package.first_hash.cells import (
    MOST_CELLS,
    NOT_CALCULATED,
    Cell,
    Sheet,
    error_cell,
    number_cell,
)
from evidence.reading.package.first_hash.text import tidy

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")


def ods_cells(content: bytes, file: str) -> list[object]:
    """The cells of all sheets in `content.xml`."""
    tables = parse_xml(content, file).iter(_TABLE + "table")
    try:
        return [cell for table in tables for cell in _said(table, file)]
    except ValueError as error:
        raise refusal(Source(file), "this workbook is damaged") from error


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _said(table: Element, file: str) -> list[object]:
    sheet = Sheet(file, table.get(_TABLE + "name", "Sheet"))
    merged, row, filled = [], 1, 0
    for line in table.iter(_TABLE + "table-row"):
        rows, column = range(row, row + _count(line, "rows-repeated")), 1
        for own in line:
            columns = range(column, column + _count(own, "columns-repeated"))
            column = columns.stop
            if tag(own) != "table-cell" or (cell := _cell(own)).blank:
                continue
            filled += len(rows) * len(columns)
            if filled > MOST_CELLS:
                raise refusal(Source(file), "a sheet is too large")
            for place in ((r, c) for r in rows for c in columns):
                sheet.put(*place, cell)
            if (span := (_count(own, "rows-spanned"), _count(own, "columns-spanned"))) != (1, 1):
                merged.append((row, row + span[0] - 1, columns[0], columns[0] + span[1] - 1))
        row = rows.stop
    return sheet.said(merged)


def _text(element: Element) -> str:
    spaces = {"s": " ", "tab": " ", "line-break": "\n"}
    inner = (spaces.get(tag(part), "") + _text(part) + (part.tail or "") for part in element)
    return (element.text or "") + "".join(inner)


def _cell(own: Element) -> Cell:
    paragraphs = [_text(part) for part in own if tag(part) == "p"]
    text, kind = tidy("\n".join(paragraphs)), own.get(_OFFICE + "value-type")
    if own.get(_TABLE + "formula"):
        if _ERROR.fullmatch(text) or "error" in own.attrib.values():
            return error_cell(text)
        if kind is None and not paragraphs:
            return Cell(fault=NOT_CALCULATED)
    if kind in ("float", "percentage", "currency"):
        value = float(own.get(_OFFICE + "value", ""))
        zeros = re.sub(r"\d", "0", text) if re.fullmatch(r"\d+(\.\d+)?", text) else ""
        return number_cell(value, "%" if kind == "percentage" else zeros)
    if kind in ("date", "time"):
        return Cell(text=own.get(_OFFICE + "date-value", text).replace("T", " "))
    return Cell(text=own.get(_OFFICE + "boolean-value", "").upper() or text)
