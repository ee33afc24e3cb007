"""Workbooks in the format of Excel 97. xlrd gives the cells, but not which of them are formulas."""

import io
import struct
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import xlrd

from evidence.ledger.source import InputError, Source, refusal
from evidence.reading.tables.grid import MOST_CELLS, Cell
from evidence.reading.tables.workbooks.cells import Span, StoredSheet, error_cell, too_large
from evidence.reading.tables.workbooks.formats import formatted_text, number_cell
from evidence.reading.tables.workbooks.rich import PLAIN, Font, Run, is_symbol, shown_text
from evidence.reading.typography import LOWERED, RAISED

# The numbers of records in [MS-XLS].
_FORMULA = 0x06
_END = 0x0A
_CALCULATION_MODE = 0x0D
_UNCALCULATED = 0x5E
_SHEET = 0x85
_START = 0x809
_DATA_TABLE = 0x236
# The values of the mode of calculation.
_MANUAL = (0,)
_ALL_BUT_DATA_TABLES = (2, -1)


def xls_sheets(content: bytes, file: str) -> list[StoredSheet]:
    """The sheets in the order of their tabs."""
    try:
        return _sheets(content, file)
    except InputError:
        raise
    except Exception as error:  # xlrd lets every error through
        message = "this workbook cannot be opened; save it again as .xlsx, with no password"
        raise refusal(Source(file), message) from error


def _sheets(content: bytes, file: str) -> list[StoredSheet]:
    stream = _stream(content)
    book = xlrd.open_workbook(
        file_contents=stream, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    if sum(tab.row_len(row) for tab in book.sheets() for row in range(tab.nrows)) > MOST_CELLS:
        raise too_large(Source(file))
    fonts = dict(enumerate(map(_font, book.font_list)))
    sheets = []
    starts = [
        int.from_bytes(data[:4], "little")
        for record, data in _records(stream, 0)
        if record == _SHEET and data[5] == 0  # and no chart or macro
    ]
    for index, tab in enumerate(book.sheets()):
        sheet = StoredSheet(file, tab.name, bool(tab.visibility))
        for row in range(tab.nrows):
            for column, stored in enumerate(tab.row(row)):
                if stored.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    changes = tab.rich_text_runlist_map.get((row, column), [])
                    cell = _cell(stored, book, fonts, changes, sheet.at(row + 1, column + 1))
                    sheet.put(row + 1, column + 1, cell)
        sheet.merged = [
            Span(top + 1, bottom, left + 1, right) for top, bottom, left, right in tab.merged_cells
        ]
        sheet.hidden_rows = {n + 1 for n, info in tab.rowinfo_map.items() if info.hidden}
        for (row, column), note in tab.cell_note_map.items():
            sheet.comments[row + 1, column + 1] = note.text
        columns = tab.colinfo_map.items()
        sheet.hidden_columns = {n + 1 for n, info in columns if info.hidden or not info.width}
        if starts:  # there are none before Excel 95
            sheet.stale = _stale(stream, starts[index])
        sheets.append(sheet)
    return sheets


def _stream(content: bytes) -> bytes:
    document = xlrd.compdoc.CompDoc(content, logfile=io.StringIO())
    for name in ("Workbook", "Book"):
        stream, start, length = document.locate_named_stream(name)
        if stream:
            return bytes(stream[start : start + length])
    raise LookupError("it holds no workbook")


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The records from a start to its end, without those of the charts in between."""
    depth = 0
    while position + 4 <= len(stream):
        record, length = struct.unpack_from("<HH", stream, position)
        if record == _START:
            depth += 1
        elif record == _END:
            depth -= 1
            if depth <= 0:
                return
        elif depth == 1:
            yield record, stream[position + 4 : position + 4 + length]
        position += 4 + length


def _stale(stream: bytes, start: int) -> list[Span]:
    """The formulas of a sheet that is calculated by hand, or was saved before it was calculated."""
    formulas = []
    tables = []
    mode = 1
    is_uncalculated = False
    for record, data in _records(stream, start):
        if record == _FORMULA:
            row, column = struct.unpack_from("<HH", data)
            formulas.append(Span(row + 1, row + 1, column + 1, column + 1))
        elif record == _DATA_TABLE:
            tables.append(Span(*(n + 1 for n in struct.unpack_from("<HHBB", data))))
        elif record == _CALCULATION_MODE:
            (mode,) = struct.unpack_from("<h", data)
        elif record == _UNCALCULATED:
            is_uncalculated = True
    if mode in _MANUAL or is_uncalculated:
        return formulas
    if mode in _ALL_BUT_DATA_TABLES:
        return tables
    return []


def _font(font: Any) -> Font:
    shift = {1: RAISED, 2: LOWERED}.get(font.escapement, "")
    return Font(bool(font.struck_out), shift, is_symbol(font.name))


def _cell(
    stored: Any, book: Any, fonts: dict[int, Font], changes: list[tuple[int, int]], source: Source
) -> Cell:
    """`changes` gives each place in the text where another font starts."""
    style = book.xf_list[stored.xf_index]
    font = fonts.get(style.font_index, PLAIN)
    shown = book.format_map.get(style.format_key)
    code = (shown and shown.format_str) or ""
    if stored.ctype != xlrd.XL_CELL_TEXT:
        cell = _value(stored, code, book.datemode, source)
        if font.struck:
            return replace(cell, struck=True)
        return cell
    runs = []
    start = 0
    pairs = str(stored.value).encode("utf-16-le", "surrogatepass")  # places count in these
    for end, following in [*changes, (len(pairs), 0)]:
        runs.append(Run(pairs[2 * start : 2 * end].decode("utf-16-le", "surrogatepass"), font))
        start = max(start, end)
        font = fonts.get(following, PLAIN)
    text, struck = shown_text(runs)
    return Cell(formatted_text(text, code), source, struck=struck)


def _value(stored: Any, code: str, date_mode: int, source: Source) -> Cell:
    match stored.ctype:
        case xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(stored.value, "#N/A"), source)
        case xlrd.XL_CELL_BOOLEAN:
            return Cell(str(bool(stored.value)).upper(), source)
        case xlrd.XL_CELL_DATE if 0 <= stored.value < 2e6:
            moment = xlrd.xldate_as_datetime(stored.value, date_mode)
            return Cell(str(moment).removesuffix(" 00:00:00"), source, is_date=True)
    return number_cell(stored.value, code, source)
