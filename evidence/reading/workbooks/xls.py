"""Workbooks in the format of Excel 97."""

import io
from typing import Any

import xlrd

from evidence.ledger.source import Source, refusal
from evidence.reading.grid import Cell, Grid
from evidence.reading.text import tidy
from evidence.reading.workbooks.cells import StoredSheet, error_cell, number_cell


def xls_grids(content: bytes, file: str) -> list[Grid]:
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:  # xlrd lets every error through
        message = "this workbook cannot be opened; save it again as .xlsx, with no password"
        raise refusal(Source(file), message) from error
    grids = []
    for sheet in book.sheets():
        stored = StoredSheet(file, sheet.name)
        for row in range(sheet.nrows):
            for column, own in enumerate(sheet.row(row), 1):
                stored.put(row + 1, column, _cell(own, book, stored.at(row + 1, column)))
        merged = [(top + 1, low, left + 1, right) for top, low, left, right in sheet.merged_cells]
        hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        grids.append(stored.grid(merged, hidden_rows, bool(sheet.visibility)))
    return grids


def _cell(stored: Any, book: Any, source: Source) -> Cell:
    match stored.ctype:
        case xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(stored.value, "#N/A"), source)
        case xlrd.XL_CELL_BOOLEAN:
            return Cell(str(bool(stored.value)).upper(), source)
        case xlrd.XL_CELL_DATE if 0 <= stored.value < 2e6:
            moment = xlrd.xldate_as_datetime(stored.value, book.datemode)
            return Cell(str(moment).removesuffix(" 00:00:00"), source, is_date=True)
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            shown = book.format_map.get(book.xf_list[stored.xf_index].format_key)
            return number_cell(stored.value, (shown and shown.format_str) or "", source)
    return Cell(tidy(str(stored.value)), source)
