"""OpenDocument spreadsheets. The libraries for them read a formula's error as a blank or as 0."""

import re
from dataclasses import replace
from itertools import product
from zipfile import ZipFile

from evidence.ledger.source import Source, refusal
from evidence.reading.markup import Element, parse_xml, tag
from evidence.reading.tables.grid import MOST_CELLS, Cell
from evidence.reading.tables.workbooks.cells import (
    LAST_COLUMN,
    NOT_CALCULATED,
    Span,
    StoredSheet,
    error_cell,
    too_large,
)
from evidence.reading.tables.workbooks.formats import number_cell
from evidence.reading.tables.workbooks.ods_styles import OFFICE, STYLE, TABLE, TEXT, Styles
from evidence.reading.tables.workbooks.rich import PLAIN, Font, Run, shown_text, styled_parts
from evidence.storage.shipped import sha256

_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
_SPACES = {"s": " ", "tab": " ", "line-break": "\n"}
# In a page header, what these show changes with each saving or printing.
_FIELDS = ("date", "time", "page-number", "page-count", "sheet-name", "file-name", "title")
_LINK = "{http://www.w3.org/1999/xlink}href"


def ods_sheets(archive: ZipFile, file: str, with_details: bool) -> list[StoredSheet]:
    """The sheets in the order of their tabs."""
    book = _Book(archive, file, with_details)
    sheets = [book.sheet(table) for table in book.content.iter(TABLE + "table")]
    if with_details and sheets:
        sheets[0].details += [("file", "", digest) for digest in set(book.pictures.values())]
    return sheets


def _count(element: Element, what: str) -> int:
    count = int(element.get(f"{TABLE}number-{what}", 1))
    if count < 0:
        raise ValueError(count)
    return max(count, 1)


def _is_hidden(element: Element) -> bool:
    """A row or a column is also hidden by a group that is folded."""
    is_folded = any(group.get(TABLE + "display") == "false" for group in element.iterancestors())
    return is_folded or element.get(TABLE + "visibility", "visible") != "visible"


def _runs(element: Element, font: Font, styles: Styles, fields: tuple[str, ...] = ()) -> list[Run]:
    """The text of a paragraph or a span. Any of `fields` gives its name and not its value."""
    if name := element.get(TEXT + "style-name"):
        family = "text" if tag(element) == "span" else "paragraph"
        font = styles.font(family, name, font)
    runs = [Run(element.text or "", font)]
    for part in element:
        if tag(part) in fields:
            runs.append(Run(f"<{tag(part)}>", font))
        elif tag(part) in _SPACES:
            runs.append(Run(_SPACES[tag(part)], font))
        elif tag(part) != "annotation":
            runs += _runs(part, font, styles, fields)
        runs.append(Run(part.tail or "", font))
    return runs


def _words(element: Element, styles: Styles, fields: tuple[str, ...] = ()) -> str:
    """All the paragraphs of a comment, a drawing or a page header."""
    runs = [
        run for element in element.iter(TEXT + "p") for run in _runs(element, PLAIN, styles, fields)
    ]
    return shown_text(runs)[0] + styled_parts(runs)


class _Book:
    def __init__(self, archive: ZipFile, file: str, with_details: bool) -> None:
        def part(name: str) -> Element:
            content = b"<none/>"
            if name in archive.namelist():
                content = archive.read(name)
            return parse_xml(content, f"{file}:{name}")

        self.file = file
        self.with_details = with_details
        self.filled = 0
        self.content = part("content.xml")
        self.common = part("styles.xml")
        self.styles = Styles(self.common, self.content)
        self.page_styles = Styles(self.common)
        self.is_stale = any(
            "AutoCalculate" in item.values() and (item.text or "").strip() == "false"
            for item in part("settings.xml").iter("{*}config-item")
        )
        self.pictures = {
            name: sha256(archive.read(name))
            for name in archive.namelist()
            if with_details and re.match("(Pictures|media)/.", name)
        }

    def sheet(self, table: Element) -> StoredSheet:
        """The cells of one table element, with what is hidden and merged in it."""
        settings = self.styles.settings("table", table.get(TABLE + "style-name", ""))
        hidden = settings.get(TABLE + "display") == "false"
        sheet = StoredSheet(self.file, table.get(TABLE + "name", "Sheet"), hidden)
        column_styles: list[str] = []
        for element in table.iter(TABLE + "table-column"):
            first = len(column_styles) + 1
            count = min(_count(element, "columns-repeated"), LAST_COLUMN + 1 - first)
            column_styles += [element.get(TABLE + "default-cell-style-name", "Default")] * count
            if _is_hidden(element):
                sheet.hidden_columns.update(range(first, first + count))
        row = 1
        for line in table.iter(TABLE + "table-row"):
            rows = range(row, row + _count(line, "rows-repeated"))
            self._read_rows(line, rows, column_styles, sheet)
            row = rows.stop
        if self.with_details:
            self._note_page(settings.get(STYLE + "master-page-name", "Default"), sheet)
            for shape in table.iterfind(TABLE + "shapes/*"):
                self._note_shape(shape, Source(self.file), sheet)
        return sheet

    def _read_rows(
        self, line: Element, rows: range, column_styles: list[str], sheet: StoredSheet
    ) -> None:
        """One element stands for several rows that are alike, and likewise for cells."""
        column = 1
        filled_before = self.filled
        for element in line:
            columns = range(column, column + _count(element, "columns-repeated"))
            column = columns.stop
            if self.with_details:
                for shape in (part for part in element if tag(part) not in ("p", "h")):
                    self._note_shape(shape, sheet.at(rows[0], columns[0]), sheet)
            if tag(element) != "table-cell" or not _has_content(element):
                continue
            self.filled += len(rows) * len(columns)
            if self.filled > MOST_CELLS:
                raise too_large(Source(self.file))
            named = element.get(TABLE + "style-name") or line.get(TABLE + "default-cell-style-name")
            for row, number in product(rows, columns):
                style = named
                if not style and number <= len(column_styles):
                    style = column_styles[number - 1]
                cell = self._cell(element, style or "Default", sheet.at(row, number), sheet)
                sheet.put(row, number, cell)
            for comment in element.iterfind(OFFICE + "annotation"):
                sheet.comments[rows[0], columns[0]] = _words(comment, self.styles)
            self._note_ranges(element, rows, columns, sheet)
        if self.filled > filled_before and _is_hidden(line):
            sheet.hidden_rows.update(rows)

    def _note_ranges(
        self, element: Element, rows: range, columns: range, sheet: StoredSheet
    ) -> None:
        top = rows[0]
        left = columns[0]
        high = _count(element, "rows-spanned")
        wide = _count(element, "columns-spanned")
        if (high, wide) != (1, 1):
            sheet.merged.append(Span(top, top + high - 1, left, left + wide - 1))
        if self.is_stale and element.get(TABLE + "formula"):
            high = _count(element, "matrix-rows-spanned")
            wide = _count(element, "matrix-columns-spanned")
            sheet.stale.append(Span(top, rows[-1] + high - 1, left, columns[-1] + wide - 1))

    def _cell(self, element: Element, style: str, source: Source, sheet: StoredSheet) -> Cell:
        font = self.styles.font("table-cell", style, PLAIN)
        runs = list[Run]()
        for paragraph in element.iterchildren("{*}p", "{*}h"):
            runs += [*_runs(paragraph, font, self.styles), Run("\n", font)]
        text, struck = shown_text(runs or [Run(element.get(OFFICE + "string-value", ""), font)])
        try:
            cell = _value(element, text, self.styles.code(style), source)
        except ValueError as error:
            raise refusal(source, "this cell is damaged; save the workbook again") from error
        if self.with_details:
            sheet.note("formula", source, element.get(TABLE + "formula", ""))
            sheet.note("font", source, styled_parts(runs))
            if cell.number is not None:  # the decimal mark follows the language of the program
                sheet.note("shown", source, text.replace(",", "."))
        if struck or (font.struck and not text):
            return replace(cell, struck=True)
        return cell

    def _note_shape(self, shape: Element, at: Source, sheet: StoredSheet) -> None:
        sheet.note(tag(shape), at, _words(shape, self.styles))
        for picture in shape.iter("{*}image"):
            sheet.note("picture", at, self.pictures.get(picture.get(_LINK, ""), ""))
            sheet.note("picture", at, "".join((picture.findtext("{*}binary-data") or "").split()))

    def _note_page(self, name: str, sheet: StoredSheet) -> None:
        for page in self.common.iter(STYLE + "master-page"):
            if page.get(STYLE + "name") != name:
                continue
            for part in (element for element in page if element.get(STYLE + "display") != "false"):
                for region in [
                    element for element in part if tag(element).startswith("region")
                ] or [part]:
                    if words := _words(region, self.page_styles, _FIELDS):
                        sheet.details.append((tag(part), tag(region), words))


def _has_content(cell: Element) -> bool:
    if cell.get(OFFICE + "value-type") or cell.get(TABLE + "formula"):
        return True
    return any(len(element) or element.text for element in cell.iterchildren("{*}p", "{*}h"))


def _value(element: Element, text: str, code: str, source: Source) -> Cell:
    kind = element.get(OFFICE + "value-type")
    if element.get(TABLE + "formula"):
        if _ERROR.fullmatch(text) or "error" in element.attrib.values():
            return error_cell(text, source)
        if kind is None and element.find("{*}p") is None:
            return Cell("", source, fault=NOT_CALCULATED)
    if kind == "percentage":
        return number_cell(float(element.get(OFFICE + "value", "")), "0%", source)
    if kind in ("float", "currency"):
        return _number(float(element.get(OFFICE + "value", "")), text, code, source)
    if kind in ("date", "time"):
        return Cell(
            element.get(OFFICE + "date-value", text).replace("T", " "), source, is_date=True
        )
    return Cell(element.get(OFFICE + "boolean-value", "").upper() or text, source)


def _number(value: float, text: str, code: str, source: Source) -> Cell:
    """The file holds what the cell shows, and that gives the zeros of `007` and `1.10`."""
    cell = number_cell(value, code, source)
    if cell.number != value or cell.shown_unit or re.search(r"[^-+.\de]|\d-", cell.text):
        return cell
    if re.fullmatch(r"\d+(\.\d+)?", text):
        return number_cell(value, re.sub(r"\d", "0", text), source)
    return number_cell(value, "", source)
