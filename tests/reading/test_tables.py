import datetime

import pytest

from tests.support import workbook

PLAIN = "Specimen,Strength [MPa]\n1,996.6\n2,1027.9\n3,859.4\n"
VALUES = [996.6, 1027.9, 859.4]
KOREAN = "시편 번호,압축 강도 [MPa]\n1,996.6\n2,1027.9\n3,859.4\n"
ROWS = [["Specimen", "Strength [MPa]"], [1, 996.6], [2, "1027.9"], [3, 859.4]]


def package(table="c.csv"):
    return f"analyses:\n  a: {{kind: allowables, data: {table}}}\n"


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.encode("utf-16-be"),
        KOREAN.encode("cp949"),
        KOREAN.encode("utf-16-le"),
        PLAIN.replace("Specimen", "Größe bei 23°C").encode("cp1252"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", ";").replace(".", ",").replace("1027", "1.027"),
        "sep=;\n" + PLAIN.replace(",", ";"),
        PLAIN.replace("1027.9", '"1,027.9"'),
        PLAIN.replace("1027.9", "1\u00a0027.9"),
        PLAIN.replace("1027.9", "1.0279 GPa"),
        "Compression strength, autoclave\n\n" + PLAIN,
        "Strength\n" + PLAIN,
        PLAIN.replace("Strength [MPa]", "  STRENGTH  (MPa) "),
        PLAIN.replace("Strength [MPa]", "strength_MPa"),
        PLAIN.replace(" [MPa]\n", "\n,MPa\n"),
        PLAIN.replace("\n", ",\n") + ",,\n",
        "Strength [MPa]\n996,6\n1027,9\n859,4\n",
    ],
)
def test_files_as_people_save_them(check, content):
    results = check(package(), {"c.csv": content})
    assert results.column("a.data", "value") == VALUES
    assert results.unit("a.mean") == "MPa"


def test_each_value_keeps_its_line(check):
    content = 'Title\n\nSpecimen,Strength [MPa]\n"two\nlines",10\n\n007,11\nNA,12\n'
    results = check(package(), {"c.csv": content})
    assert results.column("a.data", "source") == ["c.csv:4", "c.csv:7", "c.csv:8"]
    assert results.column("a.data", "specimen") == ["two\nlines", "007", "NA"]


@pytest.mark.parametrize(
    "extra",
    [
        "Mean,961.3\n",
        "Batch 1 mean,961\n",
        ",961.3\n",
        "최솟값,859.4\n",
        "Spec min,800\n",
        "평균,961.3\n",
        "Std. dev.,89.6\n",
        "4,\n",
    ],
)
def test_rows_that_are_not_specimens_are_reported(check, extra):
    results = check(package(), {"c.csv": PLAIN + extra})
    assert results.column("a.data", "value") == VALUES
    assert [finding["source"] for finding in results.findings("rows-left-out")] == ["c.csv:5"]


@pytest.mark.parametrize(
    "extra", ["limit,800\n", "3,859.4\n", "4 (invalid),500\n", "Specimen,Strength [MPa]\n4,1\n"]
)
def test_rows_that_may_not_be_specimens_are_used_and_reported(check, extra):
    results = check(package(), {"c.csv": PLAIN + extra})
    assert results.value("a.n") == 4
    assert set(results.about("doubtful-rows")) == {"a.data"}
    assert any(finding["blocks"] for finding in results.findings("doubtful-rows"))


def test_columns_are_told_by_their_content_too(check):
    content = "Coupon ID,배치번호,Test environment,Strength [MPa],Result,Oven\n"
    results = check(package(), {"c.csv": content + "1,A,RTD,1,Pass,x\n2,A,RTD,2,Pass,x\n"})
    assert results.column("a.data", "batch") == ["A", "A"]
    assert results.column("a.data", "condition") == ["RTD", "RTD"]
    assert "With no role: ‘Result’, ‘Oven’" in results["tables"]["a.data"]["method"]


def test_a_unit_in_the_number_format_counts(refusal):
    def edit(book):
        book["S"]["B2"].number_format = '0.0 "ksi"'

    assert "ksi" in refusal(package("c.xlsx"), {"c.xlsx": workbook(edit, S=ROWS)})


def test_a_row_that_the_filter_cannot_judge_is_reported(check):
    content = "Cure,Strength [MPa]\nOven ,1\noven,2\n,3\npress,4\novem,5\n"
    results = check(package("{file: c.csv, where: {cure: oven}}"), {"c.csv": content})
    assert results.column("a.data", "value") == [1, 2]
    assert [f["source"] for f in results.findings("rows-left-out")] == ["c.csv:4", "c.csv:6"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (PLAIN.replace("859.4", "859,4"), ["c.csv:4", "more cells"]),
        (PLAIN.replace("1027.9", '"1,027"'), ["c.csv:3", "decimal:"]),
        ("n;Strength [MPa]\n1;996\n2;1.027\n", ["c.csv:3", "decimal:"]),
        (PLAIN.replace("996.6", "NaN").replace("859.4", "x"), ["c.csv:2", "c.csv:4"]),
        (PLAIN.replace("859.4", ">859.4"), ["c.csv:4"]),
        (PLAIN.replace("859.4", "-859.4"), ["c.csv:4", "above zero"]),
        (PLAIN.replace("859.4", "859.4 kg"), ["c.csv:4", "unit"]),
        (PLAIN.replace("2,", '"2,'), ["c.csv:3", "quotation mark"]),
        (PLAIN.replace(" [MPa]", ""), ["c.csv:1", "units: {value: MPa}"]),
        (PLAIN.replace("MPa", "zork"), ["c.csv:1", "zork"]),
        (PLAIN.replace("Specimen", "Yield strength [MPa]"), ['{value: "Yield strength [MPa]"}']),
        (PLAIN.replace("Strength", "Load"), ["columns: {value:", "Load [MPa]"]),
        (PLAIN.replace("Strength", "Strength (x1000)"), ["multiplier"]),
        ("Strength [MPa]\n", ["no rows"]),
        ("", ["empty"]),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", ["c.csv"]),
        (b"PK\x03\x04broken", ["cannot be opened"]),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused(refusal, content, words):
    message = refusal(package(), {"c.csv": content})
    assert all(word in message for word in words), message


def test_the_package_settles_what_is_ambiguous(check):
    content = "n;Load\n1;996\n2;1.027\n"
    table = '{file: c.csv, columns: {value: Load}, units: {value: ksi}, decimal: ","}'
    assert check(package(table), {"c.csv": content}).column("a.data", "value") == [996, 1027]


def test_a_unit_that_contradicts_the_header_is_refused(refusal):
    assert "ksi" in refusal(package("{file: c.csv, units: {value: ksi}}"), {"c.csv": PLAIN})


def test_rows_in_the_package(check, refusal):
    results = check(package("[1 GPa, {value: 900 MPa, specimen: 007}]"))
    assert results.column("a.data", "value") == [1, 0.9]
    assert "did you mean 'batch'" in refusal(package("[{value: 1 MPa, btach: 1}]"))


def test_a_workbook_with_a_cover_and_a_title(check):
    content = workbook(Cover=[["Test report"]], Data=[["Coupons"], [], *ROWS])
    results = check(package("c.xlsx"), {"c.xlsx": content})
    assert results.column("a.data", "value") == VALUES
    assert results.column("a.data", "source")[0] == "c.xlsx:Data!B4"
    assert results.column("a.data", "cells")[0]["specimen"] == "c.xlsx:Data!A4"


def test_merged_and_hidden_rows_count(check):
    def edit(book):
        book["S"].merge_cells("A2:A4")
        book["S"].row_dimensions[3].hidden = True

    content = workbook(edit, S=[["Cure", "Strength [MPa]"], ["oven", 1], [None, 2], [None, 3]])
    results = check(package("{file: c.xlsx, where: {Cure: oven}}"), {"c.xlsx": content})
    assert results.column("a.data", "value") == [1, 2, 3]
    assert results.about("hidden-rows") == ["a.data"]


@pytest.mark.parametrize(
    ("cell", "words"),
    [("=1+1", "never calculated"), ("#DIV/0!", "#DIV/0!"), (datetime.date(2026, 1, 2), "not a")],
)
def test_a_bad_cell_is_never_read_as_blank(refusal, cell, words):
    message = refusal(package("c.xlsx"), {"c.xlsx": workbook(S=[*ROWS, [4, cell]])})
    assert "c.xlsx:S!B5" in message
    assert words in message


def test_two_sheets_need_a_choice(check, refusal):
    files = {"c.xlsx": workbook(Old=ROWS[:3], New=ROWS)}
    assert "sheet: Old or sheet: New" in refusal(package("c.xlsx"), files)
    assert check(package("{file: c.xlsx, sheet: New}"), files).value("a.n") == 3


def test_a_header_in_capitals_keeps_its_unit(check):
    files = {"t.csv": "TORQUE [NM],CYCLES\n12,5\n"}
    results = check("analyses: {a: {kind: load_spectrum, table: t.csv, duration: 1 h}}", files)
    assert (results.value("a.max_load"), results.unit("a.max_load")) == (12, "N*m")


def test_utf_8_with_a_stray_byte_is_not_read_as_another_encoding(refusal):
    content = "Id,Text\nA,Très léger à côté\n".encode() + b"B,caf\xe9\n"
    assert refusal("requirements: [{file: r.csv}]", {"r.csv": content}).startswith("r.csv:3: ")
