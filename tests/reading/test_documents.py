import base64
import datetime
import io

import openpyxl
import pytest

from evidence.reading.package.evidence_files import document_hash, full_document_hash
from tests.workbooks import (
    edited,
    ods_cell,
    ods_of,
    ods_row,
    ods_style,
    unzipped,
    written,
    xls,
    zipped,
)

PICTURE = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk"
    "YPhfDwAChwGA60e6kgAAAABJRU5ErkJggg=="
)


def plan(book, sheet):
    sheet.write_rich_string("A1", "10", book.add_format({"font_script": 1}), "-9")
    sheet.write_rich_string("B1", book.add_format({"font_strikeout": True}), "55", "50 kg")
    codes = ['0.0,"ksi"', '"REQ-"000', '0" in-lb"', '0" Mcycles"', '0" Nm"', "0.0%", "0.00"]
    for column, code in enumerate(codes):
        sheet.write(1, column, 95000, book.add_format({"num_format": code}))
    sheet.write("A3", 1.5, book.add_format({"font_strikeout": True}))
    sheet.write("B3", datetime.date(2026, 1, 2), book.add_format({"num_format": 14}))
    sheet.write_formula("C3", "=A3*2", None, 3)
    sheet.write_formula("D3", "=A3*3")
    sheet.write_formula("E3", "=1/0", None, "#DIV/0!")
    sheet.write("F3", True)
    sheet.merge_range("A4:B5", "Both\r\nrows", book.add_format())
    sheet.write("C5", "Last")
    sheet.write_url("A6", "internal:Sheet!A1", string="Top")
    sheet.write_comment("A1", "Checked")
    sheet.insert_image("H1", "p.png", {"image_data": io.BytesIO(PICTURE)})
    sheet.insert_textbox("H9", "Boxed")
    sheet.set_header("&CIssue A")
    book.add_worksheet("Far").write("XFD1000000", "Corner")


XLSX = written(plan)
ODS = ods_of(
    '<t:table-column t:visibility="visible"/>'
    + ods_row(ods_cell('10<x:span x:style-name="T">-9</x:span>'), ods_cell("1.50", 1.5))
    + ods_row(ods_cell("3", 3, 't:formula="of:=[.B1]*2" t:number-columns-spanned="2"'))
    + ods_row("<t:table-cell><o:annotation><x:p>Checked</x:p></o:annotation></t:table-cell>"),
    ods_style("T", "text", 's:text-position="super 58%"')
    + ods_style("Default", "table-cell", 'fo:color="#000000"')
    + '<s:style s:name="ta" s:family="table"><s:table-properties t:display="true"/></s:style>',
    page="<s:header><x:p>Issue A <x:time>10:15</x:time></x:p></s:header>",
    pictures={"Pictures/a.png": b"one"},
)
USUAL = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
DOCUMENTS = {
    "plan.xlsx": XLSX,
    "blank link.xlsx": edited(XLSX, '<hyperlink ref="A6"', '<hyperlink ref="D7:E8"'),
    "strict.xlsx": edited(XLSX, USUAL, "http://purl.oclc.org/ooxml/spreadsheetml/main"),
    "plan.ods": ODS,
    "korean.txt": "모터 권선 단락\r\n".encode("cp949"),
    "chinese.txt": "电机绕组短路\r\n".encode("gbk"),
    "western.txt": "20 °C\r\n".encode("cp1252"),
}
# From the release that wrote the first reviews.
STORED = {
    "blank link.xlsx": "5c1d20777c111a5d",
    "chinese.txt": "56805b95075440e2",
    "korean.txt": "5214df7a7d4642dc",
    "plan.ods": "26ac72b630209f33",
    "plan.xlsx": "3b8370913478d9ab",
    "strict.xlsx": "08f2bf1800cdea49",
    "western.txt": "6d7ff5ff03c3efc6",
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_the_first_hash_is_the_one_that_stored_reviews_hold(name):
    assert document_hash(DOCUMENTS[name], name)[:16] == STORED[name]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", b"Text\r\n"),
        ("a.pdf", b"%PDF-1.7"),
        ("a.xls", xls([[1]], [])),
        ("a.docx", XLSX),
        ("a.xlsx", XLSX[:500]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_hashes_agree_on_other_files(name, content):
    assert full_document_hash(content, name) == document_hash(content, name)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("plan.xlsx", "<strike/>", ""),
        ("plan.xlsx", "<rPr><strike/>", "<rPr>"),
        ("plan.xlsx", "superscript", "subscript"),
        ("plan.xlsx", '<row r="3"', '<row hidden="1" r="3"'),
        ("plan.xlsx", "<sheetData>", '<cols><col min="2" max="2" hidden="1"/></cols><sheetData>'),
        ("plan.xlsx", 'name="Far"', 'name="Far" state="hidden"'),
        ("plan.xlsx", "A3*2", "A3+A3"),
        ("plan.xlsx", "Issue A", "Issue B"),
        ("plan.xlsx", "Issue A", "&amp;SIssue A"),
        ("plan.xlsx", "0.0%", "0%"),
        ("plan.xlsx", "Checked", "Wrong"),
        ("plan.xlsx", '<comment ref="A1"', '<comment ref="B1"'),
        ("plan.xlsx", "Boxed", "Other"),
        ("plan.xlsx", "IHDR", "IHDr"),
        ("plan.ods", 's:text-position="super 58%"', 's:text-line-through-style="solid"'),
        ("plan.ods", 'fo:color="#000000"', 's:text-line-through-style="solid"'),
        ("plan.ods", "super", "sub"),
        ("plan.ods", "<t:table-row>", '<t:table-row t:visibility="collapse">'),
        ("plan.ods", '"visible"', '"collapse"'),
        ("plan.ods", 'display="true"', 'display="false"'),
        ("plan.ods", "[.B1]*2", "[.B1]+[.B1]"),
        ("plan.ods", "Issue A", "Issue B"),
        ("plan.ods", ">1.50<", ">2<"),
        ("plan.ods", "Checked", "Wrong"),
        ("plan.ods", "one", "two"),
    ],
)
def test_the_full_hash_sees_each_change(name, old, new):
    content = DOCUMENTS[name]
    assert full_document_hash(edited(content, old, new), name) != full_document_hash(content, name)


def test_saving_in_another_program_changes_nothing():
    def fill(book, sheet):
        sheet.write_rich_string("A1", "10", book.add_format({"font_script": 1}), "-9")
        sheet.write("A2", 1 / 3, book.add_format({"num_format": '0.0 "kg"'}))
        sheet.write("A3", "Old", book.add_format({"font_strikeout": True}))
        sheet.write_comment("A2", "Checked")
        sheet.set_row(2, options={"hidden": True})
        sheet.set_header('&L&"Arial,Bold"Plan&RPage &P')
        sheet.insert_image("H1", "p.png", {"image_data": io.BytesIO(PICTURE)})

    first, again = written(fill), io.BytesIO()
    openpyxl.load_workbook(io.BytesIO(first), rich_text=True).save(again)
    assert full_document_hash(again.getvalue(), "a.xlsx") == full_document_hash(first, "a.xlsx")


def test_a_formula_counts_alike_where_it_is_shared():
    def fill(book, sheet):
        sheet.write_formula("B1", "=A1*2", None, 2)
        sheet.write_formula("B2", "=A2*2", None, 4)

    own = written(fill)
    shared = edited(own, "<f>A1*2", '<f t="shared" si="0" ref="B1:B2">A1*2')
    shared = edited(shared, "<f>A2*2</f>", '<f t="shared" si="0"/>')
    assert full_document_hash(shared, "a.xlsx") == full_document_hash(own, "a.xlsx")


def test_saving_an_ods_file_again_changes_nothing():
    again = unzipped(edited(edited(ODS, '"T"', '"T7"'), "10:15", "16:40"))
    again["Pictures/b.png"] = again.pop("Pictures/a.png")
    again["Thumbnails/thumbnail.png"] = b"new"
    assert full_document_hash(zipped(again), "a.ods") == full_document_hash(ODS, "a.ods")
