"""Workbooks in the format of Excel since 2007 (ECMA-376), read in one pass over each sheet."""

import re
from dataclasses import dataclass, replace
from datetime import datetime
from zipfile import ZipFile

from openpyxl.styles.numbers import is_timedelta_format
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from evidence.ledger.source import Source, refusal
from evidence.reading.markup import Element, tag
from evidence.reading.tables.grid import MOST_CELLS, Cell
from evidence.reading.tables.workbooks.cells import (
    LAST_COLUMN,
    NOT_CALCULATED,
    Span,
    StoredSheet,
    error_cell,
    too_large,
)
from evidence.reading.tables.workbooks.formats import format_summary, formatted_text, number_cell
from evidence.reading.tables.workbooks.rich import shown_text, styled_parts
from evidence.reading.tables.workbooks.xlsx_details import (
    Formulas,
    cell_comments,
    loose_pictures,
    sheet_details,
)
from evidence.reading.tables.workbooks.xlsx_parts import (
    Parts,
    StoredText,
    Style,
    in_font,
    is_set,
    link_id,
    read_styles,
    stored_text,
    unescaped,
)

_CELL_TAG = re.compile(rb"<(?:\w{1,20}:)?c[ >]")
_LAST_ROW = 2**20


@dataclass
class _Book:
    """What the sheets of a workbook share."""

    styles: list[Style]
    strings: list[StoredText]
    epoch: datetime
    asks_for_calculation: bool = False  # as programs do that write formulas and cannot work them
    is_stale: bool = False
    skips_data_tables: bool = False


def xlsx_sheets(archive: ZipFile, file: str, with_details: bool) -> list[StoredSheet]:
    """The sheets in the order of their tabs. Sheets that are one chart have no cells."""
    parts = Parts(archive, file)
    path = parts.linked("", "officeDocument", "xl/workbook.xml")
    if path not in parts or path.endswith(".bin") or tag(root := parts.xml(path)) != "workbook":
        message = "this is not an xlsx, xls or ods workbook; save it as .xlsx, with no password"
        raise refusal(Source(file), message)
    links = parts.links(path)
    # Old workbooks with macros list their modules too, with no part.
    listed = root.iterfind("{*}sheets/{*}sheet")
    tabs = [(tab, links[link_id(tab)]) for tab in listed if link_id(tab)]
    cells = 0
    for _, link in tabs:
        cells += _count_cells(parts.read(link.target))
        if cells > MOST_CELLS:
            raise too_large(Source(file))
    book = _book(parts, path, root)
    sheets = []
    for tab, link in tabs:
        if link.kind == "chartsheet" and not with_details:
            continue
        sheet = StoredSheet(
            file, tab.get("name", "Sheet"), tab.get("state", "visible") != "visible"
        )
        content = parts.xml(link.target)
        _SheetReader(book, sheet, with_details).read(content)
        for reference, comment in cell_comments(parts, link.target):
            place = _span(reference)
            sheet.comments[place.top, place.left] = comment
        if with_details:
            sheet.details += sheet_details(parts, link.target, content)
        sheets.append(sheet)
    if with_details and sheets:
        sheets[0].details += loose_pictures(parts)
    return sheets


def _count_cells(sheet: bytes) -> int:
    if b":c>" in sheet:  # its tags have a prefix
        return _CELL_TAG.subn(b"", sheet)[1]
    return sheet.count(b"<c ") + sheet.count(b"<c>")


def _book(parts: Parts, path: str, root: Element) -> _Book:
    book = _Book([Style()], [], WINDOWS_EPOCH)
    if (styles := parts.linked(path, "styles", "xl/styles.xml")) in parts:
        book.styles = read_styles(parts.xml(styles)) or [Style()]
    if (strings := parts.linked(path, "sharedStrings", "xl/sharedStrings.xml")) in parts:
        book.strings = [stored_text(element) for element in parts.xml(strings).iterfind("{*}si")]
    if any(is_set(element, "date1904") for element in root.iterfind("{*}workbookPr")):
        book.epoch = MAC_EPOCH
    for settings in root.iterfind("{*}calcPr"):
        book.asks_for_calculation = is_set(settings, "fullCalcOnLoad")
        is_complete = is_set(settings, "calcCompleted", "1")
        book.is_stale = settings.get("calcMode") == "manual" or not is_complete
        book.skips_data_tables = settings.get("calcMode") == "autoNoTable"
    return book


def _span(reference: str) -> Span:
    left, top, right, bottom = range_boundaries(reference)
    return Span(top or 1, bottom or _LAST_ROW, left or 1, right or LAST_COLUMN)


def _is_hidden(element: Element, size: str) -> bool:
    return is_set(element, "hidden") or float(element.get(size) or 1) == 0


class _SheetReader:
    def __init__(self, book: _Book, sheet: StoredSheet, with_details: bool) -> None:
        self.book = book
        self.sheet = sheet
        self.with_details = with_details
        self.asks_for_calculation = book.asks_for_calculation
        self.formulas = Formulas()

    def read(self, root: Element) -> None:
        """Fills the sheet from the root element of its part."""
        sheet = self.sheet
        row = 0
        if any(is_set(element, "fullCalcOnLoad") for element in root.iterfind("{*}sheetCalcPr")):
            self.asks_for_calculation = True
        for element in root.iterfind("{*}cols/{*}col"):
            if _is_hidden(element, "width"):
                first = int(element.get("min", ""))
                last = int(element.get("max", ""))
                sheet.hidden_columns.update(range(max(first, 1), min(last, LAST_COLUMN) + 1))
        sheet.merged = [_span(m.get("ref", "")) for m in root.iterfind("{*}mergeCells/*")]
        for line in root.iterfind("{*}sheetData/{*}row"):
            row = int(float(line.get("r", row + 1)))
            if _is_hidden(line, "ht"):
                sheet.hidden_rows.add(row)
            self._read_row(line, row)

    def _read_row(self, line: Element, row: int) -> None:
        """A cell with no reference follows the one before it."""
        column = 0
        for element in line.iterchildren("{*}c"):
            column += 1
            if reference := element.get("r"):
                letters = reference.rstrip("0123456789")
                row = int(reference[len(letters) :])
                column = column_index_from_string(letters)
            if len(element):
                source = self.sheet.at(row, column)
                try:
                    self.sheet.put(row, column, self._cell(element, source, column))
                except (ValueError, LookupError, OverflowError) as error:
                    raise refusal(
                        source, "this cell is damaged; save the workbook again"
                    ) from error

    def _cell(self, element: Element, source: Source, column: int) -> Cell:
        inside = {tag(part): part for part in element}
        kind = element.get("t", "n")
        style = self.book.styles[int(element.get("s") or 0)]
        value = ""
        if "v" in inside:
            value = inside["v"].text or ""
        if "f" in inside:
            self._note_formula(inside["f"], source, column)
            if "is" not in inside and self._is_placeholder(kind, value):
                return Cell("", source, fault=NOT_CALCULATED)
        if "is" in inside:
            return self._text(stored_text(inside["is"]), style, source)
        if not value:
            return Cell("", source)
        if kind == "s":
            if (index := int(value)) < 0:
                raise IndexError(index)
            return self._text(self.book.strings[index], style, source)
        if kind in ("str", "inlineStr"):
            return self._text([(unescaped(value), None)], style, source)
        cell = self._value(kind, value, style, source)
        if self.with_details:
            self.sheet.note("font", source, style.font.shift)
            if not cell.is_date:
                self.sheet.note("format", source, format_summary(style.code))
        if style.font.struck:
            return replace(cell, struck=True)
        return cell

    def _is_placeholder(self, kind: str, value: str) -> bool:
        """A program that cannot work a formula stores nothing, or 0 with a request to work it."""
        if not value:
            return kind not in ("s", "str")
        return self.asks_for_calculation and kind in ("n", "b") and float(value) == 0

    def _note_formula(self, formula: Element, source: Source, column: int) -> None:
        kind = formula.get("t")
        book = self.book
        is_skipped = kind == "dataTable" and book.skips_data_tables
        if book.is_stale or self.asks_for_calculation or is_skipped:
            span = Span(source.line, source.line, column, column)
            if kind in ("array", "dataTable") and (reference := formula.get("ref")):
                span = _span(reference)  # only its first cell holds the formula
            self.sheet.stale.append(span)
        if self.with_details:
            self.sheet.note("formula", source, self.formulas.text(formula, source))

    def _text(self, stored: StoredText, style: Style, source: Source) -> Cell:
        runs = in_font(stored, style.font)
        text, struck = shown_text(runs)
        if self.with_details:
            self.sheet.note("font", source, styled_parts(runs))
        return Cell(formatted_text(text, style.code), source, struck=struck)

    def _value(self, kind: str, value: str, style: Style, source: Source) -> Cell:
        if kind == "e":
            return error_cell(value, source)
        if kind == "b":
            return Cell({"0": "FALSE", "1": "TRUE"}.get(value, value.upper()), source)
        if kind == "d":
            return _date_cell(from_ISO8601(value), source)
        number = int(value) if value.removeprefix("-").isdecimal() else float(value)
        if not style.is_date:
            return number_cell(number, style.code, source)
        try:
            is_duration = is_timedelta_format(style.code)
            return _date_cell(from_excel(number, self.book.epoch, is_duration), source)
        except (OverflowError, ValueError):
            return error_cell("#VALUE!", source)


def _date_cell(moment: object, source: Source) -> Cell:
    return Cell(str(moment).removesuffix(" 00:00:00"), source, is_date=True)
