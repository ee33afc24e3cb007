"""Further columns, statements, documents and the means that each shows."""

import json

import openpyxl
import pytest

import evidence
from evidence.reading.means import is_shown_by
from tests.reports import pages
from tests.support import HEAD, checked, edit, workbook, write_package

TABLE = """ID,Title,Requirement,Amendment,Means,Responsible,Status,Compliance statement
R-1,Strength,The wing shall hold.,23-64,MC2,=cmd|x,Compliant,It holds.
R-2,Mass,It shall be light.,23-62,MC2,,Compliant,
"""
LISTED = "requirements: [{file: t.csv, ignore: [Responsible]}]\n"
REVIEW = ("review", "package", "R", "--by", "A")
COUPONS = "Strength [MPa]\n800\n820\n790\n810\n805\n"
TESTS = "id,requirement,result\nT1,R,pass\n"


def test_every_column_is_kept_and_none_decides(check, tmp_path):
    results = check(LISTED, {"t.csv": TABLE})
    first = results["requirements"]["R-1"]
    assert first["columns"] == {
        "Title": "Strength", "Amendment": "23-64", "Responsible": "=cmd|x", "Status": "Compliant",
    }  # fmt: skip
    assert (first["statement"], first["status"]) == ("It holds.", "open")
    evidence.build(tmp_path / "package", tmp_path / "out", formats=["xlsx"])
    header, row, _ = openpyxl.load_workbook(tmp_path / "out/compliance.xlsx")["Matrix"].rows
    cells = {title.value: cell for title, cell in zip(header, row, strict=True)}
    assert (cells["Status"].value, cells["Status (as listed)"].value) == ("open", "Compliant")
    assert (cells["Responsible"].value, cells["Responsible"].data_type) == ("=cmd|x", "s")


def test_a_column_headed_statement_is_still_the_text_if_there_is_no_other(check):
    only = check(LISTED, {"t.csv": "ID,Statement,Responsible\nR,It shall hold.,X\n"})
    assert only["requirements"]["R"]["text"] == "It shall hold."
    assert "statement" not in only["requirements"]["R"]
    both = check(LISTED, {"t.csv": "ID,Text,Statement,Responsible\nR,It shall hold.,It does.,X\n"})
    assert both["requirements"]["R"]["statement"] == "It does."


def test_the_pdf_prints_the_chosen_columns_and_the_html_all(tmp_path):
    head = HEAD.replace("}", ", columns: amendment}")
    package = write_package(tmp_path / "p", LISTED, {"t.csv": TABLE}, head)
    evidence.build(package, tmp_path, formats=["pdf", "html"])
    printed = " ".join(pages(tmp_path / "report.pdf"))
    assert "23-64" in printed
    assert "It holds." in printed
    assert "Strength" not in printed
    assert "Strength" in (tmp_path / "report.html").read_text("utf-8")
    edit(package / "package.yaml", "amendment", "Amendmant")
    with pytest.raises(evidence.InputError, match=r"package.yaml:2: .*did you mean 'Amendment'"):
        evidence.check(package)


def test_diff_shows_any_cell(cli, tmp_path):
    write_package(tmp_path / "old", LISTED, {"t.csv": TABLE})
    write_package(tmp_path / "new", LISTED, {"t.csv": TABLE.replace("=cmd|x", "Loads")})
    assert "‘Responsible’: '=cmd|x' -> 'Loads'" in cli("diff", "old", "new").out


def test_the_package_adds_cells_and_replaces_none(check, refusal):
    body = LISTED + "verification: {R-2: {columns: {Responsible: Mass group}}}"
    columns = check(body, {"t.csv": TABLE})["requirements"]["R-2"]["columns"]
    assert columns["Responsible"] == "Mass group"
    assert "already has its 'Responsible'" in refusal(body.replace("R-2", "R-1"), {"t.csv": TABLE})


def test_a_statement_shows_nothing_even_when_it_is_accepted(cli, check, tmp_path):
    check("requirements: [{id: R, text: t, means: MC0, statement: It complies.}]")
    cli(*REVIEW)
    assert checked(tmp_path / "package").status("R") == "open"


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ("means: [MC2, MC3], criterion: x > 0", "compliant"),
        ("means: [MC2, MC5], criterion: x > 0", "open"),
        ("means: [MC2, MC5], criterion: x < 0", "not compliant"),
        ("means: [Analysis, Test], criterion: x > 0", "open"),
        ("means: MC7, criterion: x > 0", "compliant"),
        ("means: [MC2, MC4], criterion: c.mean > 1 MPa", "compliant"),
        ("means: [A, T], criterion: c.mean > 1 MPa", "compliant"),
        ("means: [MC2, MC5], criterion: c.mean > 1 MPa", "open"),
        ("means: [MC2, MC5], evidence: d.txt", "compliant"),
        ("means: [MC2, MC5], evidence: {file: d.txt, means: MC2}", "open"),
        ("means: [MC2, MC5], evidence: {file: d.txt, means: Test}, criterion: x > 0", "open"),
        ("means: [MC2, MC5], evidence: {file: d.txt, means: MC5}, criterion: x > 0", "compliant"),
        ("means: MC5, evidence: {file: d.txt, means: MC2}", "open"),
        ("means: MC5, evidence: {file: d.txt, means: MC2}, criterion: x > 0", "open"),
        ("means: [MC2, MC5], evidence: {document: TR-7, means: MC5}, criterion: x > 0", "open"),
    ],
)
def test_each_means_needs_something_that_shows_it(keys, status, cli, check, tmp_path):
    body = "parameters: {x: 1}\nanalyses: {c: {kind: allowables, method: normal, data: c.csv}}\n"
    check(body + f"requirements: [{{id: R, text: t, {keys}}}]", {"d.txt": "d", "c.csv": COUPONS})
    cli(*REVIEW)
    assert checked(tmp_path / "package").status("R") == status


@pytest.mark.parametrize(
    ("of_tests", "wanted", "status"),
    [("", "MC4", "compliant"), ("", "MC6", "open"), (", means: MC6", "MC6", "compliant"),
     (", means: MC6", "MC4", "open")],
)  # fmt: skip
def test_a_test_shows_the_means_of_its_analysis(of_tests, wanted, status, check):
    body = f"""
    parameters: {{x: 1}}
    analyses: {{t: {{kind: test_results, results: t.csv{of_tests}}}}}
    requirements: [{{id: R, text: t, means: [MC2, {wanted}], criterion: x > 0}}]
    """
    assert check(body, {"t.csv": TESTS}).status("R") == status


@pytest.mark.parametrize(
    ("child", "status"),
    [("means: MC5, criterion: x > 0", "compliant"), ("criterion: x > 0", "open"),
     ("means: MC5, not_applicable: It is not fitted", "open")],
)  # fmt: skip
def test_a_child_shows_its_own_means(child, status, check):
    body = f"""
    parameters: {{x: 1}}
    requirements:
      - {{id: R, text: t, means: [MC2, MC5], criterion: x > 0}}
      - {{id: C, parent: R, text: t, {child}}}
    """
    assert check(body).status("R") == status


@pytest.mark.parametrize(
    ("headers", "cells", "means"),
    [
        ("MoC 1,MoC 2", "MC2,MC5", ["MC2", "MC5"]),
        ("MoC 1,MoC 2", "2,5", ["MC2", "MC5"]),
        ("Means,Additional means", "MC2,Flight test", ["MC2", "MC6"]),
        ("Verification Method,Verification Method", "Analysis,Test", ["Analysis", "Test"]),
        ("Verification Method", "MC2 MC5", ["MC2", "MC5"]),
        ("MC", '"2, 5"', ["MC2", "MC5"]),
        ("Proposed", "MC2/MC6", ["MC2", "MC6"]),
        ("MC0,MC2,MC5,MC6", "-,X,,TR-7", ["MC2", "MC6"]),
        ("I,A,D,T", ",✓,no,✓", ["A", "T"]),
        ("Verification Method", "Analysis validated by test", []),
        ("Compliance method", '"AN, GT"', []),
    ],
)
def test_no_means_is_lost_wherever_the_table_has_it(headers, cells, means, check):
    body = (
        "parameters: {x: 1}\nrequirements: [{file: t.csv}]\nverification: {R: {criterion: x > 0}}"
    )
    results = check(body, {"t.csv": f"ID,Text,{headers}\nR,It shall hold.,{cells}\n"})
    assert (results["requirements"]["R"]["means"], results.status("R")) == (means, "open")


@pytest.mark.parametrize(
    ("headers", "cells"),
    [("MoC,Test", "MC2,TC-12 is optional"), ("MoC,Peer review", "MC2,yes"), ("MoC,MC5", "MC2,-"),
     ("Verification Method", "Walkthrough"), ("MoC,Notes", "MC2,MC5 was dropped in issue 2")],
)  # fmt: skip
def test_other_columns_give_no_means(headers, cells, check):
    body = (
        "parameters: {x: 1}\nrequirements: [{file: t.csv}]\nverification: {R: {criterion: x > 0}}"
    )
    results = check(body, {"t.csv": f"ID,Text,{headers}\nR,It shall hold.,{cells}\n"})
    assert results.status("R") == "compliant"


@pytest.mark.parametrize(
    ("of_tests", "of_child", "status"),
    [("", "", "compliant"), (", means: MC4", "", "compliant"), ("", ", means: MC2", "compliant"),
     (", means: MC4", ", means: MC2", "open"), (", means: MC6", ", means: MC2", "compliant")],
)  # fmt: skip
def test_a_single_test_means_is_not_shown_by_what_says_it_is_another(
    of_tests, of_child, status, check
):
    body = f"""
    parameters: {{x: 1}}
    analyses: {{t: {{kind: test_results, results: t.csv{of_tests}}}}}
    requirements:
      - {{id: R, text: t, means: MC6}}
      - {{id: C, parent: R, text: t, criterion: x > 0{of_child}}}
    """
    assert check(body, {"t.csv": TESTS}).status("R") == status


def test_a_ground_test_by_a_criterion_alone_is_a_reservation(check):
    results = check(
        "parameters: {x: 1}\nrequirements: [{id: R, text: t, means: MC5, criterion: x > 0}]"
    )
    assert results["requirements"]["R"]["with_reservations"]


def test_a_general_method_shows_no_particular_one():
    assert is_shown_by("Test", ["Unit test"])
    assert is_shown_by("시험", ["MC6"])
    assert not is_shown_by("Unit test", ["Test", "MC4", "System test"])
    assert not is_shown_by("Inspection", ["MC2", "MC3", "MC4"])


DOCUMENTS = """
requirements:
  - {id: R, text: t, evidence: [{file: d.txt, document: SR-3, revision: B, section: 4.10}]}
  - {id: S, text: t, evidence: [d.txt, {document: TR-7}]}
"""


def test_the_register_lists_each_document_once(check):
    results = check(DOCUMENTS, {"d.txt": "d"})
    assert results["register"] == [
        {"document": "SR-3", "revision": "B", "file": "d.txt", "requirements": ["R", "S"]},
        {"document": "TR-7", "requirements": ["S"]},
    ]
    assert results["requirements"]["R"]["evidence"] == ["d.txt"]
    assert results["requirements"]["R"]["entries"][0]["section"] == "4.10"


@pytest.mark.parametrize(
    "entry", ["{file: d.txt, revision: C}", "{file: e.txt, document: sr 3, revision: C}"]
)
def test_a_document_at_two_revisions_blocks(entry, cli, check, tmp_path):
    check(DOCUMENTS.replace("d.txt, {document: TR-7}", entry), {"d.txt": "d", "e.txt": "e"})
    cli(*REVIEW)
    results = checked(tmp_path / "package")
    assert results.status("R") == "open"
    assert [finding["code"] for finding in results.blocking()] == ["citations-differ"]


@pytest.mark.parametrize(
    ("old", "new"),
    [("revision: B", "revision: C"), ("4.10", "4.1"), ("R, text: t", "R, text: t, statement: s")],
)
def test_what_is_said_of_the_evidence_is_reviewed(old, new, cli, check, tmp_path):
    check(DOCUMENTS, {"d.txt": "d"})
    cli(*REVIEW)
    edit(tmp_path / "package/package.yaml", old, new)
    assert checked(tmp_path / "package")["requirements"]["R"]["review"] == "stale"


def test_a_revision_that_another_entry_gives_is_reviewed_too(cli, check, tmp_path):
    check(DOCUMENTS, {"d.txt": "d"})
    cli("review", "package", "S", "--by", "A")
    edit(tmp_path / "package/package.yaml", "revision: B", "revision: C")
    assert checked(tmp_path / "package")["requirements"]["S"]["review"] == "stale"


@pytest.mark.parametrize(("limit", "status"), [(0, "compliant"), (2, "open")])
def test_a_report_that_fails_cannot_be_reviewed_into_compliance(limit, status, cli, tmp_path):
    body = f"parameters: {{x: 1}}\nrequirements: [{{id: R, text: t, criterion: x > {limit}}}]"
    evidence.build(write_package(tmp_path / "other", body), tmp_path / "package")
    files = ["report.pdf", "report.html", "results.json", "compliance.xlsx"]
    listed = [{"id": file, "text": "t", "evidence": file} for file in files]
    write_package(tmp_path / "package", f"requirements: {json.dumps(listed)}")
    cli("review", "package", *files, "--by", "A")
    results = checked(tmp_path / "package")
    assert [results.status(file) for file in files] == [status] * 4


def test_other_documents_are_not_taken_for_reports(check):
    files = {"a.json": '{"requirements": [1]}', "a.pdf": "%PDF-1.4", "a.xlsx": workbook(S=[[1]])}
    results = check("requirements: [{id: R, text: t, evidence: [a.json, a.pdf, a.xlsx]}]", files)
    assert results.blocking() == []
