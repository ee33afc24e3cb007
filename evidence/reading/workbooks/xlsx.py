"""Workbooks in the format of Excel since 2007.

The file is read twice, for results and for formulas: a formula that was never calculated would
otherwise pass for a blank cell.
"""

import datetime
import io
import re
import warnings
import zipfile
from dataclasses import replace
from typing import Any

import openpyxl

from evidence.ledger.source import Source, refusal
from evidence.reading.grid import Cell, Grid
from evidence.reading.text import tidy
from evidence.reading.workbooks.cells import NOT_CALCULATED, StoredSheet, error_cell, number_cell


def xlsx_grids(content: bytes, file: str) -> list[Grid]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            results = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(content))
    except Exception as error:  # openpyxl lets every error of zip, XML and its own through
        raise refusal(
            Source(file), "this workbook cannot be opened; save it again as .xlsx, with no password"
        ) from error
    # A program that writes formulas without calculating them stores 0 and asks for a calculation.
    placeholders = _asks_for_calculation(content)
    return [_grid(sheet, formulas[sheet.title], file, placeholders) for sheet in results.worksheets]


def _asks_for_calculation(content: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = [name for name in archive.namelist() if name.endswith("workbook.xml")]
        return any(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(n)) for n in names)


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
