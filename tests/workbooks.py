"""One sheet saved in each format. A merged range is first row, last row, first and last column."""

import io
import zipfile
from html import escape

import xlwt

from tests.support import workbook


def xlsx(rows, merged):
    def merge(book):
        for top, bottom, left, right in merged:
            book["Sheet"].merge_cells(None, top, left, bottom, right)

    return workbook(merge, Sheet=rows)


def xls(rows, merged):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet", cell_overwrite_ok=True)
    for span in merged:
        sheet.merge(*(number - 1 for number in span))
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            write = sheet.row(row).set_cell_error if cell == "#DIV/0!" else sheet.row(row).write
            write(column, cell)
    book.save(content)
    return content.getvalue()


def ods(rows, merged):
    def cell(value, row, column):
        spans = "".join(
            f' t:number-rows-spanned="{b - a + 1}" t:number-columns-spanned="{d - c + 1}"'
            for a, b, c, d in merged
            if (a, c) == (row, column)
        )
        kind = f' o:value-type="float" o:value="{value}"' if isinstance(value, int | float) else ""
        if value == "#DIV/0!":
            kind = ' t:formula="of:=1/0" o:value-type="float" o:value="0"'
        return f"<t:table-cell{spans}{kind}><x:p>{escape(str(value or ''))}</x:p></t:table-cell>"

    body = "".join(
        f"<t:table-row>{''.join(cell(v, r, c) for c, v in enumerate(row, 1))}</t:table-row>"
        for r, row in enumerate(rows, 1)
    )
    body += '<t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row>'
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in (("o", "office"), ("t", "table"), ("x", "text"))
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        table = f'<t:table t:name="Sheet">{body}</t:table>'
        archive.writestr(
            "content.xml", f"<o:document-content {spaces}>{table}</o:document-content>"
        )
    return content.getvalue()
