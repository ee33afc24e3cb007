"""Workbooks, in which text stays text whatever it starts with."""

import datetime
import io
from collections.abc import Iterable, Mapping, Sequence

from evidence.ledger.entries import Scalar, Table

Sheet = tuple[Sequence[str], Iterable[Sequence[Scalar]]]  # the header, and the rows
_LONGEST = 32_767  # characters that Excel holds in a cell


def workbook(sheets: Mapping[str, Sheet], date: datetime.date) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options) as book:
        book.set_properties({"created": datetime.datetime(date.year, date.month, date.day)})
        head = book.add_format({"bold": True, "bg_color": "#F2F5F8", "bottom": 1})
        body = book.add_format({"text_wrap": True, "valign": "top"})
        for name, (header, rows) in sheets.items():
            sheet, widths, count = book.add_worksheet(name), [len(text) + 3 for text in header], 0
            for count, row in enumerate([header, *rows]):
                for column, cell in enumerate(row):
                    if isinstance(cell, str):
                        text = cell if len(cell) <= _LONGEST else cell[: _LONGEST - 1] + "…"
                        sheet.write_string(count, column, text, body if count else head)
                        widths[column] = max(widths[column], len(cell) + 1)
                    elif cell is not None:
                        sheet.write(count, column, cell, body)
            for column, width in enumerate(widths):
                sheet.set_column(column, column, min(max(width, 12), 60))
            sheet.freeze_panes(1, 1)
            sheet.autofilter(0, 0, count, len(header) - 1)
    return content.getvalue()


def table_workbook(table: Table, date: datetime.date) -> bytes:
    header = [column.label + f" [{column.unit}]" * bool(column.unit) for column in table.columns]
    rows = [list(row.values()) for row in table.rows()]
    if table.row_sources:
        header.append("Source")
        rows = [[*row, str(source)] for row, source in zip(rows, table.row_sources, strict=True)]
    return workbook({"Table": (header, rows)}, date)
