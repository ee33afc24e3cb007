"""One sheet saved in each format. A merged range is first row, last row, first and last column."""

import io
import zipfile
from html import escape

import xlsxwriter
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


def written(fill):
    """An xlsx file from XlsxWriter, which `fill(book, sheet)` gives its content."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        fill(book, book.add_worksheet("Sheet"))
    return content.getvalue()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in members.items():
            archive.writestr(name, part)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(content, old, new):
    """The archive with a text replaced in each of its members."""
    members = unzipped(content)
    assert any(old.encode() in part for part in members.values()), old
    return zipped({n: part.replace(old.encode(), new.encode()) for n, part in members.items()})


def ods_of(table, styles="", settings="", page="", pictures=None):
    """An ods file from the XML of one table's content, and of its styles."""
    names = {
        "o": "office", "t": "table", "x": "text", "s": "style", "n": "datastyle", "c": "config",
        "fo": "xsl-fo-compatible", "d": "drawing",
    }  # fmt: skip
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in names.items()
    )
    parts = {
        "content.xml": f'{styles}<t:table t:name="Sheet" t:style-name="ta">{table}</t:table>',
        "styles.xml": f'<s:master-page s:name="Default">{page}</s:master-page>',
        "settings.xml": settings,
    }
    members = {name: f"<o:document {spaces}>{part}</o:document>" for name, part in parts.items()}
    return zipped(members | (pictures or {}))


def ods_style(name, family, font="", more=""):
    inside = f"<s:text-properties {font}/>"
    return f'<s:style s:name="{name}" s:family="{family}" {more}>{inside}</s:style>'


def ods_row(*cells):
    return f"<t:table-row>{''.join(cells)}</t:table-row>"


def ods_cell(shown, value=None, more=""):
    kind = "" if value is None else f'o:value-type="float" o:value="{value}"'
    return f"<t:table-cell {kind} {more}><x:p>{shown}</x:p></t:table-cell>"
