"""A review covers the whole row of a requirement, and all that its documents show."""

import json

import pytest
from openpyxl.styles import Font, PatternFill

from evidence.reading.package.evidence_files import full_document_hash
from tests.reqif import item, reqif
from tests.support import checked, edit, workbook, write_package
from tests.workbooks import edited, ods_cell, ods_of, ods_row, ods_style

ROWS = (
    "No.,ID,Parent,Text,Height,Source,Verification Method,Status,Last Modified On,Comments,Cost\n"
    "1,TOP,,It shall land.,3 m,,,,,,\n"
    "2,R,TOP,It shall survive a drop.,0.5 m,Spec 4,Test: 3 drops,Draft,2026-01-01,Fine,low\n"
    "3,S,,It shall float.,7 m,,,,,,\n"
)
BODY = "requirements: [{file: r.csv, ignore: [Cost]}]\nverification: {R: {evidence: d.txt}}"


def review_of(package, id="R"):
    return checked(package)["requirements"][id]["review"]


@pytest.mark.parametrize(
    ("old", "new", "state"),
    [
        ("0.5 m", "1.5 m", "stale"),
        ("3 m", "4 m", "stale"),
        ("Spec 4", "Spec 5", "stale"),
        ("3 drops", "9 drops", "stale"),
        ("Height", "Least height", "stale"),
        ("7 m", "8 m", "current"),
        ("2,R", "9,R", "current"),
        ("Draft,2026-01-01,Fine,low", "Agreed,2026-02-02,Good,high", "current"),
    ],
)
def test_any_cell_of_the_row_counts_but_bookkeeping(tmp_path, cli, old, new, state):
    package = write_package(tmp_path / "p", BODY, {"r.csv": ROWS, "d.txt": "It held."})
    cli("review", "p", "R", "TOP", "--by", "A")
    edit(package / "r.csv", old, new)
    assert (review_of(package), review_of(package, "TOP")) == (state, state)


@pytest.mark.parametrize(("old", "state"), [("0.5 m", "stale"), ("Draft", "current")])
def test_any_attribute_counts_but_bookkeeping(tmp_path, cli, old, state):
    files = {"r.reqif": reqif(item("a", id="R", text="Drop.", height="0.5 m", state="Draft"))}
    package = write_package(tmp_path / "p", "requirements: [{file: r.reqif}]", files)
    cli("review", "p", "R", "--by", "A")
    edit(package / "r.reqif", old, "Other")
    assert review_of(package) == state


def test_diff_shows_the_cell(tmp_path, cli):
    for name, rows in (("a", ROWS), ("b", ROWS.replace("0.5 m", "1.5 m"))):
        write_package(tmp_path / name, BODY, {"r.csv": rows, "d.txt": "It held."})
    assert "‘Height’: '0.5 m' -> '1.5 m'" in cli("diff", "a", "b").out
    assert json.loads(cli("diff", "a", "a", "--json").out)["inputs"] == []


@pytest.mark.parametrize(
    ("name", "text", "state"),
    [
        ("d.md", "![Result](plots/a%20b.svg)", "stale"),
        ("d.md", "![Result][r]\n\n[r]: <plots/a b.svg>", "stale"),
        ("d.html", '<img alt="Result" src="plots/a b.svg">', "stale"),
        ("d.md", "![Another](plots/gone.svg) ![Outside](../../logo.svg)", "current"),
    ],
)
def test_a_linked_picture_counts(tmp_path, cli, name, text, state):
    files = {f"test/{name}": text, "test/plots/a b.svg": "<svg>pass</svg>"}
    body = f"requirements: [{{id: R, text: T., evidence: test/{name}}}]"
    package = write_package(tmp_path / "p", body, files)
    cli("review", "p", "R", "--by", "A")
    edit(package / "test/plots/a b.svg", "pass", "fail")
    assert review_of(package) == state


def hash_with(cell, **style):
    def apply(book):
        for name, value in style.items():
            setattr(book["S"][cell], name, value)

    return full_document_hash(workbook(apply, S=[["Drop", None]]), "d.xlsx")


def test_colours_count_and_bold_type_does_not():
    green, red = (PatternFill("solid", fgColor=colour) for colour in ("00FF00", "FF0000"))
    hashes = [hash_with("B1", fill=green), hash_with("B1", fill=red), hash_with("C1", fill=red)]
    hashes += [hash_with("A1", font=Font(color="FF0000")), hash_with("A1")]
    assert len(set(hashes)) == 5
    assert hash_with("A1", font=Font(bold=True, color="000000")) == hash_with("A1")


def test_the_fill_of_an_ods_cell_counts():
    row = ods_row(ods_cell("Drop"), '<t:table-cell t:style-name="ce"/>')
    green = ods_of(row, ods_style("ce", "table-cell", 'fo:background-color="#00ff00"'))
    red = edited(green, "#00ff00", "#ff0000")
    assert full_document_hash(green, "d.ods") != full_document_hash(red, "d.ods")


@pytest.mark.parametrize(
    ("name", "content", "status"),
    [
        ("d.pdf", b"", "open"),
        ("d.txt", " \r\n".encode("utf-16"), "open"),
        ("d.xlsx", workbook(S=[]), "open"),
        ("d.txt", b"OK", "compliant"),
    ],
    ids=["no bytes", "spaces", "no cells", "short"],
)
def test_an_empty_document_shows_nothing(tmp_path, cli, name, content, status):
    body = f"requirements: [{{id: R, text: T., evidence: {name}}}]"
    package = write_package(tmp_path / "p", body, {name: content})
    cli("review", "p", "R", "--by", "A")
    assert checked(package).status("R") == status
