"""The sheets of an xlsx workbook, as the engineer sees them.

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

from evidence.ledger import units
from evidence.ledger.source import Source, refusal
from evidence.reading.grid import Cell, Grid
from evidence.reading.text import tidy


def workbook_grids(content: bytes, file: str) -> list[Grid]:
    import openpyxl  # slow to import, and most packages have no workbook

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
    from openpyxl.utils import get_column_letter

    def at(row: int, column: int) -> Source:
        return Source(file, row, sheet.title, get_column_letter(column))

    # Only the stored cells: formatting alone can stretch a sheet to a million rows.
    cells: dict[int, dict[int, Cell]] = {}
    for (row, column), stored in sheet._cells.items():
        formula = formulas._cells.get((row, column))
        is_formula = formula is not None and formula.data_type == "f"
        cell = _cell(stored, at(row, column), is_formula, placeholders)
        if not cell.blank:
            hidden = row in sheet.row_dimensions and sheet.row_dimensions[row].hidden
            cells.setdefault(row, {})[column] = replace(cell, hidden=True) if hidden else cell
    width = max((max(row) for row in cells.values()), default=0)
    for area in sheet.merged_cells.ranges:
        if first := cells.get(area.min_row, {}).get(area.min_col):
            repeated = replace(first, merged=True)
            for row in filter(cells.__contains__, range(area.min_row, area.max_row + 1)):
                for column in range(area.min_col, min(area.max_col, width) + 1):
                    cells[row].setdefault(column, repeated)
    rows = [
        [cells[row].get(column) or Cell("", at(row, column)) for column in range(1, width + 1)]
        for row in sorted(cells)
    ]
    return Grid(Source(file, sheet=sheet.title), rows, hidden=sheet.sheet_state != "visible")


def _cell(stored: Any, source: Source, is_formula: bool, placeholders: bool) -> Cell:
    value = stored.value
    has_no_result = value is None and stored.data_type not in ("s", "str")
    if is_formula and (has_no_result or (placeholders and value == 0)):
        fault = "its formula was never calculated; open the workbook, recalculate and save it"
        return Cell("", source, fault=fault)
    if stored.data_type == "e":
        return Cell(str(value), source, fault=f"it holds the error {value}; mend the formula")
    if isinstance(value, bool):
        return Cell(str(value).upper(), source)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(str(value).removesuffix(" 00:00:00"), source, is_date=True)
    if isinstance(value, int | float):
        cell = number_cell(value, stored.number_format or "", source)
        return replace(cell, struck=True) if stored.font.strike else cell
    return Cell(tidy(str(value or "").replace("_x000D_", "")), source)


def number_cell(value: float, number_format: str, source: Source) -> Cell:
    """A stored number. Its text is what the cell shows where that keeps zeros: `007`, `1.10`."""
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        shown = float(f"{value * 100:.15g}")
        return Cell(f"{shown:.15g}%", source, shown, percent=True)
    text = str(value) if isinstance(value, int) else f"{value:.15g}"
    if zeros := re.fullmatch(r"(0+)(?:\.(0+))?(?:_.)?", number_format):
        decimals = len(zeros[2] or "")
        padded = f"{value:0{len(zeros[1]) + bool(decimals) + decimals}.{decimals}f}"
        text = padded if float(padded) == value else text
    suffix = "".join(re.findall(r'"([^"]*)"', number_format.partition(";")[0])).strip()
    unit = units.spell(suffix) if units.is_unit(suffix) else ""
    return Cell(text, source, float(value), shown_unit=unit)
