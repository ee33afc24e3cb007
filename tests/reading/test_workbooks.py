"""Cells mean what they show. Formats are those of ECMA-376 part 1, 18.8.31, and of ODF 1.2."""

import io
import re

import pytest
import xlwt

from evidence.ledger.source import InputError
from evidence.reading.tables.workbooks import read as workbooks
from evidence.reading.tables.workbooks.read import workbook_grids
from tests.support import workbook
from tests.workbooks import (
    edited,
    ods_cell,
    ods_of,
    ods_row,
    ods_style,
    unzipped,
    written,
    zipped,
)

FONTS = {  # for XlsxWriter, xlwt and ODF
    "": ({}, "", ""),
    "up": ({"font_script": 1}, "escapement superscript", 's:text-position="super 58%"'),
    "down": ({"font_script": 2}, "escapement subscript", 's:text-position="-33% 58%"'),
    "struck": ({"font_strikeout": 1}, "struck_out on", 's:text-line-through-style="solid"'),
    "symbol": ({"font_name": "Symbol"}, "name Symbol", 'fo:font-family="Symbol"'),
    "bold": ({"bold": 1}, "bold on", 'fo:font-weight="bold"'),
}


def first_cell(content):
    return workbook_grids(content, "book")[0].rows[0][0]


def old_excel(fill):
    book, content = xlwt.Workbook(), io.BytesIO()
    fill(book.add_sheet("Sheet"))
    book.save(content)
    return content.getvalue()


def rich_xlsx(runs):
    def fill(book, sheet):
        parts = [own for text, font in runs for own in (book.add_format(FONTS[font][0]), text)]
        sheet.write_rich_string(0, 0, *parts)

    return written(fill)


def rich_xls(runs):
    parts = [(text, xlwt.easyfont(FONTS[font][1])) for text, font in runs]
    return old_excel(lambda sheet: sheet.write_rich_text(0, 0, parts))


def rich_ods(runs):
    styles = "".join(ods_style(f"T{name}", "text", own[2]) for name, own in FONTS.items())
    spans = "".join(f'<x:span x:style-name="T{font}">{text}</x:span>' for text, font in runs)
    return ods_of(ods_row(ods_cell(spans)), styles)


@pytest.mark.parametrize("save", [rich_xlsx, rich_xls, rich_ods])
@pytest.mark.parametrize(
    ("runs", "shown"),
    [
        ([("10", ""), ("-9", "up")], "10⁻⁹"),
        ([("959", ""), ("1", "up")], "959¹"),
        ([("10", ""), ("2", "down")], "10₂"),
        ([("55", "struck"), ("50 kg", "")], "[struck out: 55] 50 kg"),
        ([("5 ", ""), ("m", "symbol"), ("m", "")], "5 μm"),
        ([("F", ""), ("tu", "down")], "Ftu"),
        ([("20 ", ""), ("o", "up"), ("C", "")], "20 °C"),
        ([("9", "bold"), ("50", "")], "950"),
    ],
)
def test_rich_text(save, runs, shown):
    assert first_cell(save(runs)).text == shown


@pytest.mark.parametrize("save", [rich_xlsx, rich_xls, rich_ods])
def test_a_cell_that_is_all_struck(save):
    cell = first_cell(save([("9", "struck"), ("50", "struck")]))
    assert (cell.text, cell.struck) == ("950", True)


def formatted_xlsx(value, code):
    return written(lambda book, s: s.write(0, 0, value, book.add_format({"num_format": code})))


def formatted_xls(value, code):
    return old_excel(lambda sheet: sheet.write(0, 0, value, xlwt.easyxf(num_format_str=code)))


@pytest.mark.parametrize("save", [formatted_xlsx, formatted_xls])
@pytest.mark.parametrize(
    ("value", "code", "text", "number", "unit"),
    [
        (95000, '0.0,"ksi"', "95", 95, "ksi"),
        (95e6, '0,," MPa"', "95", 95, "MPa"),
        (95000, '0,"k"', "95000", 95000, ""),
        (95000, "#,##0", "95000", 95000, ""),
        (959.84, '0" MPa"', "959.84", 959.84, "MPa"),
        (-5, '0" N";[Red](0" N")', "-5", -5, "N"),
        (2500, '[>=1000]0.0," kN";0" N"', "2.5", 2.5, "kN"),
        (250, '[>=1000]0.0," kN";0" N"', "250", 250, "N"),
        (0.05, "0%", "5%", 5, ""),
        (12, '"REQ-"000', "REQ-012", 12, ""),
        (7, "000", "007", 7, ""),
        (1.1, "0.00", "1.10", 1.1, ""),
        (1234, "00-00", "12-34", 1234, ""),
        (5, '"<"0', "<5", None, ""),
        ("A", '"REQ-"@', "REQ-A", None, ""),
    ],
)
def test_number_formats(save, value, code, text, number, unit):
    cell = first_cell(save(value, code))
    assert (cell.text, cell.number, cell.shown_unit, cell.fault) == (text, number, unit, "")


def test_a_format_that_scales_with_no_unit_is_unusable():
    assert "stores 95000 and its format shows 95" in first_cell(formatted_xlsx(95000, "0.0,")).fault


@pytest.mark.parametrize(
    ("style", "value", "shown", "read"),
    [
        ('<n:number n:display-factor="1000"/><n:text>ksi</n:text>', 95000, "95ksi", ("95", "ksi")),
        ('<n:text>R-</n:text><n:number n:min-integer-digits="3"/>', 12, "R-012", ("R-012", "")),
    ],
)
def test_number_styles_of_ods(style, value, shown, read):
    styles = f'<n:number-style s:name="N">{style}</n:number-style>'
    styles += ods_style("ce", "table-cell", more='s:data-style-name="N"')
    cell = first_cell(ods_of(ods_row(ods_cell(shown, value, 't:style-name="ce"')), styles))
    assert (cell.text, cell.shown_unit) == read


def test_strict_open_xml():
    content = workbook(S=[["Name", 959.8]])
    for usual, strict in (
        ("spreadsheetml/2006/main", "spreadsheetml/main"),
        ("officeDocument/2006/relationships", "officeDocument/relationships"),
    ):
        usual, strict = f"schemas.openxmlformats.org/{usual}", f"purl.oclc.org/ooxml/{strict}"
        content = edited(content, usual, strict)
    assert [cell.text for cell in workbook_grids(content, "b")[0].rows[0]] == ["Name", "959.8"]


COUPONS = ["Strength [MPa]", 940, 950, 960, 970]


def hidden_xlsx():
    def fill(_, sheet):
        sheet.write_column(0, 0, COUPONS)
        sheet.set_column(0, 0, options={"hidden": True})

    return written(fill)


def hidden_xls():
    def fill(sheet):
        sheet.col(0).hidden = True
        for row, value in enumerate(COUPONS):
            sheet.write(row, 0, value)

    return old_excel(fill)


def hidden_ods():
    rows = [ods_cell(COUPONS[0]), *(ods_cell(value, value) for value in COUPONS[1:])]
    return ods_of('<t:table-column t:visibility="collapse"/>' + "".join(map(ods_row, rows)))


@pytest.mark.parametrize("save", [hidden_xlsx, hidden_xls, hidden_ods])
def test_a_hidden_column_blocks_until_it_is_named(check, save):
    body = "analyses: {a: {kind: allowables, method: normal, data: {file: d}}}"
    results = check(body, {"d": save()})
    assert (results.value("a.mean"), results.findings("hidden-columns")[0]["blocks"]) == (955, True)
    named = body.replace("file: d", "file: d, columns: {value: Strength}")
    assert not check(named, {"d": save()}).findings("hidden-columns")


def test_a_workbook_is_read_once_for_all_its_sheets(check, monkeypatch):
    readings, read = [], workbooks.stored_sheets
    monkeypatch.setattr(workbooks, "stored_sheets", lambda *own: readings.append(1) or read(*own))
    content = workbook(**{name: [["ID", "Text"], [name, "Once."]] for name in "ABC"})
    files = ", ".join(f"{{file: once.xlsx, sheet: {name}}}" for name in "ABC")
    results = check(f"requirements: [{files}]", {"once.xlsx": content})
    assert (list(results["requirements"]), readings) == (["A", "B", "C"], [1])


def test_too_many_cells_are_refused_before_they_are_read():
    members = unzipped(workbook(S=[[1]]))
    name = "xl/worksheets/sheet1.xml"
    members[name] = re.sub(b"<c ", b"<c ></c>" * 5_000_000 + b"<c ", members[name], count=1)
    row = '<t:table-row t:number-rows-repeated="1000000">{}</t:table-row>'
    repeated = ods_of(row.format(ods_cell(1, 1, 't:number-columns-repeated="1000"')))

    for content in (zipped(members), repeated):
        with pytest.raises(InputError, match="more than 5,000,000 cells"):
            workbook_grids(content, "book")


def test_an_old_workbook_has_the_same_limit(monkeypatch):
    monkeypatch.setattr("evidence.reading.tables.workbooks.xls.MOST_CELLS", 255)
    with pytest.raises(InputError, match="cells; delete stray ones"):
        workbook_grids(old_excel(lambda sheet: sheet.write(0, 255, 1)), "book")
