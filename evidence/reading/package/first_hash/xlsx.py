"""The cells of an xlsx workbook, as the first hash reads them: through openpyxl."""

import datetime
import io
import re
import warnings
from contextlib import suppress
from typing import Any

import openpyxl
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from evidence.ledger.source import InputError, Source, refusal
from evidence.reading.markup import Element, open_zip, parse_xml
from evidence.reading.package.first_hash.cells import (
    MOST_CELLS,
    NOT_CALCULATED,
    Cell,
    Sheet,
    error_cell,
    number_cell,
)
from evidence.reading.package.first_hash.text import tidy

_SPAN = re.compile(
    rb"""(?:mergeCell|hyperlink) [^>]*?ref=["']"""
    rb"""([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7}|[A-Z]{1,3}:[A-Z]{1,3}|\d{1,7}:\d{1,7})["']"""
)


def xlsx_cells(content: bytes, file: str) -> list[object]:
    """The cells of all sheets. The file is loaded twice, for results and for formulas."""
    placeholders = _screen(content, file)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            results = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(content))
    except Exception as error:  # openpyxl lets every error of zip, XML and its own through
        raise refusal(Source(file), "this workbook cannot be opened") from error
    places, said = _places(content, file), list[object]()
    for own in results.worksheets:
        sheet, written = Sheet(file, own.title), formulas[own.title]
        last_row, last_column = own.max_row, own.max_column
        for row, column in places:
            if row <= last_row and column <= last_column:
                is_formula = written.cell(row, column).data_type == "f"
                sheet.put(row, column, _cell(own.cell(row, column), is_formula, placeholders))
        ranges = own.merged_cells.ranges
        said += sheet.said((m.min_row, m.max_row, m.min_col, m.max_col) for m in ranges)
    return said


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


def _places(content: bytes, file: str) -> set[tuple[int, int]]:
    """Each place that some sheet fills. A sheet's whole rectangle can hold billions."""
    places = set()
    with open_zip(content, file) as archive:
        for name in archive.namelist():
            part = archive.read(name)
            if b"sheetData" in part.replace(b"\0", b""):
                with suppress(InputError, ValueError):  # it is no sheet
                    places.update(_filled(parse_xml(part, file)))
    return places


def _filled(sheet: Element) -> list[tuple[int, int]]:
    """The places of its cells, and of its links, whose targets openpyxl puts in blank cells."""
    places, row = [], 0
    for line in sheet.iterfind("{*}sheetData/{*}row"):
        row, column = int(float(line.get("r", row + 1))), 0
        for cell in line:
            place = (row, column + 1)
            if reference := cell.get("r"):
                place = coordinate_to_tuple(reference)
            column = place[1]
            if len(cell):
                places.append(place)
    for link in sheet.iter("{*}hyperlink"):
        left, top, right, low = range_boundaries(link.get("ref", ""))
        rows = range(top or 1, (low or row) + 1)
        places += [(r, c) for r in rows for c in range(left or 1, (right or 16_384) + 1)]
    return places


def _cell(stored: Any, is_formula: bool, placeholders: bool) -> Cell:
    value = stored.value
    has_no_result = value is None and stored.data_type not in ("s", "str")
    if is_formula and (has_no_result or (placeholders and value == 0)):
        return Cell(fault=NOT_CALCULATED)
    if stored.data_type == "e":
        return error_cell(str(value))
    if isinstance(value, bool):
        return Cell(text=str(value).upper())
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(text=str(value).removesuffix(" 00:00:00"))
    if isinstance(value, int | float):
        cell = number_cell(value, stored.number_format or "")
        return cell._replace(struck=bool(stored.font.strike))
    return Cell(text=tidy(str(value or "").replace("_x000D_", "")))
