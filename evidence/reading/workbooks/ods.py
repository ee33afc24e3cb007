"""OpenDocument spreadsheets. The libraries for them read a formula's error as a blank or as 0."""

import re
from dataclasses import replace

from evidence.ledger.source import Source, refusal
from evidence.reading.grid import MOST_CELLS, Cell, Grid
from evidence.reading.markup import Element, parse_xml, tag
from evidence.reading.text import tidy
from evidence.reading.workbooks.cells import NOT_CALCULATED, StoredSheet, error_cell, number_cell

_OFFICE, _TABLE, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "style")
)
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")


def ods_grids(content: bytes, file: str) -> list[Grid]:
    root = parse_xml(content, file)
    hidden = {
        style.get(_STYLE + "name")
        for style in root.iter(_STYLE + "style")
        if any(part.get(_TABLE + "display") == "false" for part in style)
    }
    try:
        return [
            _grid(table, file, table.get(_TABLE + "style-name") in hidden)
            for table in root.iter(_TABLE + "table")
        ]
    except ValueError as error:
        raise refusal(Source(file), "this workbook is damaged; save it again") from error


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _grid(table: Element, file: str, hidden: bool) -> Grid:
    stored = StoredSheet(file, table.get(_TABLE + "name", "Sheet"))
    merged, hidden_rows, row, filled = [], set[int](), 1, 0
    for line in table.iter(_TABLE + "table-row"):
        rows, column = range(row, row + _count(line, "rows-repeated")), 1
        for own in line:
            columns = range(column, column + _count(own, "columns-repeated"))
            column = columns.stop
            if tag(own) != "table-cell" or (cell := _cell(own, Source(file))).blank:
                continue
            if (filled := filled + len(rows) * len(columns)) > MOST_CELLS:
                raise refusal(Source(file), f"a sheet has more than {MOST_CELLS:,} cells; split it")
            for place in ((r, c) for r in rows for c in columns):
                stored.put(*place, replace(cell, source=stored.at(*place)))
            if (span := (_count(own, "rows-spanned"), _count(own, "columns-spanned"))) != (1, 1):
                merged.append((row, row + span[0] - 1, columns[0], columns[0] + span[1] - 1))
            if line.get(_TABLE + "visibility", "visible") != "visible":
                hidden_rows.update(rows)
        row = rows.stop
    return stored.grid(merged, hidden_rows, hidden)


def _text(element: Element) -> str:
    spaces = {"s": " ", "tab": " ", "line-break": "\n"}
    inner = (spaces.get(tag(part), "") + _text(part) + (part.tail or "") for part in element)
    return (element.text or "") + "".join(inner)


def _cell(own: Element, source: Source) -> Cell:
    paragraphs = [_text(part) for part in own if tag(part) == "p"]
    text, kind = tidy("\n".join(paragraphs)), own.get(_OFFICE + "value-type")
    if own.get(_TABLE + "formula"):
        if _ERROR.fullmatch(text) or "error" in own.attrib.values():
            return error_cell(text, source)
        if kind is None and not paragraphs:
            return Cell("", source, fault=NOT_CALCULATED)
    if kind in ("float", "percentage", "currency"):
        value = float(own.get(_OFFICE + "value", ""))
        zeros = re.sub(r"\d", "0", text) if re.fullmatch(r"\d+(\.\d+)?", text) else ""
        return number_cell(value, "%" if kind == "percentage" else zeros, source)
    if kind in ("date", "time"):
        return Cell(own.get(_OFFICE + "date-value", text).replace("T", " "), source, is_date=True)
    return Cell(own.get(_OFFICE + "boolean-value", "").upper() or text, source)
