"""The report is written for the person who signs it."""

import base64
import re

import pytest

import evidence
from evidence.report.pdf import for_print
from tests.reports import assert_whole, words
from tests.support import ROOT, write_package

TREES = """
parameters: {limit: 0.02}
analyses:
  one:
    kind: fault_tree
    gates: {top: {or: [a, b]}}
    events: {a: {probability: 0.01}, b: {probability: 0.009}}
  two:
    kind: fault_tree
    gates: {top: {or: [c, d]}}
    events: {c: {probability: 0.001}, d: {probability: 0.001}}
  target: {kind: safety_target, basis: STANAG 4703, mtow: 50 kg}
requirements:
  - {id: R-1, text: T., criterion: one.probability <= limit}
  - {id: R-2, text: T., criterion: two.probability <= limit}
  - {id: R-3, text: T., means: MC5}
"""


def head(more):
    return f"format: 1\ndocument: {{number: T, title: T, revision: A, date: 2026-01-02, {more}}}\n"


def built(tmp_path, body, more="", files=None):
    package = write_package(tmp_path / "p", body, files, head(more))
    results = evidence.build(package, tmp_path / "o", formats=["html"])
    html = (tmp_path / "o" / "report.html").read_text("utf-8")
    assert_whole(html, results)
    return html, results


def test_the_summary_follows_the_cover_and_says_what_comes_next(html):
    text = words(html(TREES)).partition("Revision record")[0]
    assert re.search(r"R-3.*?no evidence for it yet\. ?Add the evidence: ground test", text)
    # 1 - 0.99 × 0.991 is 0.01891, which is 94 % of 0.02
    assert re.search(
        r"Nearest to their limits R-1Probability of the top event: 0.01891.*94 %", text
    )


@pytest.mark.parametrize("name", ["stress-note", "test-report", "wing-spar"])
def test_the_body_has_no_ids_and_no_source_lines(tmp_path, name):
    results = evidence.build(ROOT / "inputs" / name, tmp_path, formats=["html"])
    body, _, appendices = (tmp_path / "report.html").read_text("utf-8").partition('class="appendix')
    text = words(body)
    assert re.findall(r"\.(?:yaml|csv|xml):\d+|Uses:", text) == []
    assert [id for id in results["values"] if "." in id and id in text] == []
    assert "package.yaml:" in words(appendices)


def test_a_method_is_given_once_and_empty_sections_are_left_out(html):
    text = words(html(TREES))
    assert text.count("The tree is turned into") == 1
    assert "The method is that of Chapter 3." in text
    assert "Assumptions" not in text
    assert "There are none" not in text


def test_a_summary_leaves_the_working_to_the_html(tmp_path):
    html, _ = built(tmp_path, TREES, "detail: summary")
    assert "Gates, from the top event down" in html
    assert "Gates, from the top event down" not in words(for_print(html))
    assert "The PDF leaves out the working" in for_print(html)


def test_the_authors_own_words(tmp_path):
    more = (
        "type: Stress report, applicability: Serial 1 to 9, declaration: I declare <it>., "
        "signatories: {prepared: {name: A, function: Stress engineer}, checked: B}, "
        "references: {SRM: Repair manual, ICD: Interface document}, "
        "conclusion: 'The mass is {{ m }} [@ICD].'"
    )
    html, _ = built(tmp_path, "parameters: {m: {value: 2 kg, source: 'SRM, page 3'}}", more)
    text = words(html)
    for part in ("Stress report", "Serial 1 to 9", "I declare <it>.", "AStress engineer"):
        assert part in text.partition("Summary")[0]
    assert "The mass is 2 kg [1]." in text
    assert "SRM, page 3 [2]" in text
    assert "[1]Interface document [2]Repair manual" in text


def test_an_unknown_reference_is_refused(tmp_path):
    package = write_package(
        tmp_path, "prose: a.md", {"a.md": "See\n[@SMR]."}, head("references: {SRM: M}")
    )
    with pytest.raises(evidence.InputError, match=r"a.md:2: .*did you mean 'SRM'"):
        evidence.check(package)


def test_a_second_hand_figure_is_confirmed_by_name(tmp_path, refusal):
    entry = "confirmed: [{about: target.factor_of_safety, by: A, edition: Edition 1, stated: 1.5}]"
    html, results = built(tmp_path, TREES + entry)
    assert results["confirmed"]["target.factor_of_safety"]["edition"] == "Edition 1"
    assert "Prescribed factor of safety1.5 A, Edition 1" in words(html)
    assert words(html).count("Not yet") == 1
    assert "confirm it again" in refusal(TREES + entry.replace("1.5", "1.25"))
    assert "no second-hand figure" in refusal(
        TREES + entry.replace("target.factor_of_safety", "one")
    )


def test_reservations_are_said(tmp_path):
    body = """
        requirements: [{id: R, text: T., criterion: 2 > 1}]
        justifications: [{finding: constant-criterion, about: R, reason: It is true by design.}]
    """
    html, results = built(tmp_path, body)
    assert results["requirements"]["R"]["with_reservations"] is True
    assert "Compliant, with reservations: R." in words(html)


def test_a_document_can_be_saved_from_the_html(tmp_path, monkeypatch):
    monkeypatch.setattr("evidence.report.documents.MOST_BYTES", 20)
    body = "requirements: [{id: R, text: T., evidence: [d/a.html, b.txt]}]"
    html, _ = built(tmp_path, body, files={"d/a.html": "<script>1</script>", "b.txt": "x" * 21})
    [content] = re.findall(
        r'download="a.html" href="data:application/octet-stream;base64,(.*?)"', html
    )
    assert base64.b64decode(content) == b"<script>1</script>"
    assert 'download="b.txt"' not in html


@pytest.mark.parametrize("name", ["report.html", "analyses/fault_tree.html"])
def test_nothing_is_lost_with_a_template_that_knows_no_appendix_of_working(tmp_path, name):
    text = (ROOT / "templates" / name).read_text("utf-8")
    earlier = re.sub(r".*(sections/working|sections/confirm|result_first).*\n", "", text)
    html, _ = built(tmp_path, TREES, files={f"templates/{name}": earlier})
    assert "Gates, from the top event down" in html.partition('class="appendix')[0]
