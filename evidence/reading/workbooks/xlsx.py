"""Workbooks in the format of Excel since 2007.

The file is read twice, for results and for formulas: a formula that was never calculated would
otherwise pass for a blank cell.
"""

import datetime
import io
import re
import warnings
from dataclasses import replace
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from evidence.ledger.source import Source, refusal
from evidence.reading.grid import MOST_CELLS, Cell, Grid
from evidence.reading.markup import open_zip
from evidence.reading.text import tidy
from evidence.reading.workbooks.cells import NOT_CALCULATED, StoredSheet, error_cell, number_cell

_SPAN = re.compile(
    rb"""(?:mergeCell|hyperlink) [^>]*?ref=["']"""
    rb"""([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7}|[A-Z]{1,3}:[A-Z]{1,3}|\d{1,7}:\d{1,7})["']"""
)


def xlsx_grids(content: bytes, file: str) -> list[Grid]:
    placeholders = _screen(content, file)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            results = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(content))
    except Exception as error:  # openpyxl lets every error of zip, XML and its own through
        raise refusal(
            Source(file), "this workbook cannot be opened; save it again as .xlsx, with no password"
        ) from error
    return [_grid(sheet, formulas[sheet.title], file, placeholders) for sheet in results.worksheets]


def _screen(content: bytes, file: str) -> bool:
    """Refuses what openpyxl would spend hours on, and tells whether a calculation is asked for.

    A program that writes formulas without calculating them stores 0 and asks for that.
    """
    cells, asks = 0, False
    with open_zip(content, file) as archive:
        for name in (name for name in archive.namelist() if name.endswith((".xml", ".rels"))):
            part = archive.read(name)
            if b"<!ENTITY" in part.replace(b"\0", b""):
                raise refusal(Source(file), "it declares XML entities; save it again from Excel")
            asks |= name.endswith("workbook.xml") and bool(
                re.search(rb'fullCalcOnLoad="(1|true)"', part)
            )
            cells += part.count(b"<c ") + part.count(b"<c>")
            for span in _SPAN.findall(part):  # openpyxl makes a cell for each place in one
                left, top, right, low = range_boundaries(span.decode())
                cells += (abs((right or 16_384) - (left or 1)) + 1) * (
                    abs((low or 2**20) - (top or 1)) + 1
                )
    if cells > MOST_CELLS:
        message = f"it has more than {MOST_CELLS:,} cells, with merged and formatted ones; split it"
        raise refusal(Source(file), message)
    return asks


def _grid(sheet: Any, formulas: Any, file: str, placeholders: bool) -> Grid:
    stored = StoredSheet(file, sheet.title)
    for (row, column), own in sheet._cells.items():
        formula = formulas._cells.get((row, column))
        is_formula = formula is not None and formula.data_type == "f"
        stored.put(row, column, _cell(own, stored.at(row, column), is_formula, placeholders))
    merged = [(m.min_row, m.max_row, m.min_col, m.max_col) for m in sheet.merged_cells.ranges]
    hidden_rows = {row for row, size in sheet.row_dimensions.items() if size.hidden}
    return stored.grid(merged, hidden_rows, sheet.sheet_state != "visible")


def _cell(stored: Any, source: Source, is_formula: bool, placeholders: bool) -> Cell:
    value = stored.value
    has_no_result = value is None and stored.data_type not in ("s", "str")
    if is_formula and (has_no_result or (placeholders and value == 0)):
        return Cell("", source, fault=NOT_CALCULATED)
    if stored.data_type == "e":
        return error_cell(str(value), source)
    if isinstance(value, bool):
        return Cell(str(value).upper(), source)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(str(value).removesuffix(" 00:00:00"), source, is_date=True)
    if isinstance(value, int | float):
        cell = number_cell(value, stored.number_format or "", source)
        return replace(cell, struck=True) if stored.font.strike else cell
    return Cell(tidy(str(value or "").replace("_x000D_", "")), source)
