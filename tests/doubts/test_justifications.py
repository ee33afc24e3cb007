import ast
import re

import pytest

from evidence.ledger.registry import FINDINGS
from tests.reports import words
from tests.support import ROOT, checked, edit, write_package

REASON = "The angle is meant in radians."


def body(about="b", finding="doubtful-units", criterion="b > 0", reason=REASON):
    return f"""
        parameters: {{a: 1.2, b: =cos(a), b_2: =sin(a), lost: =sqrt(-b)}}
        requirements:
          - {{id: TOP, text: T.}}
          - {{id: R, parent: TOP, text: T., criterion: {criterion}}}
          - {{id: S, text: T., criterion: b_2 > 0}}
        justifications: [{{finding: {finding}, about: {about}, reason: "{reason}"}}]
        """


def test_a_justified_finding_stops_blocking_and_stands_in_the_report(check, html):
    results = check(body())
    assert [results.status(id) for id in ("TOP", "R", "S")] == ["compliant", "compliant", "open"]
    states = [
        (own["blocks"], own.get("justification")) for own in results.findings("doubtful-units")
    ]
    assert states == [(False, REASON), (True, None)]
    assert f"Justified: “{REASON}”" in words(html(body()))


def test_a_reason_stays_text(html):
    assert "<b>bold" not in html(body(reason="It is <b>bold</b> to say so."))


@pytest.mark.parametrize(
    ("criterion", "status"), [("b > 0.9", "not compliant"), ("lost > 0", "open")]
)
def test_it_saves_no_failure_and_no_missing_value(check, criterion, status):
    assert check(body(criterion=criterion)).status("R") == status
    assert check(body("lost", "not-established", criterion)).status("R") == status


@pytest.mark.parametrize(("about", "finding"), [("a", "doubtful-units"), ("b", "outside-range")])
def test_one_that_matches_nothing_is_reported(check, about, finding):
    results = check(body(about, finding))
    assert results.status("R") == "open"
    assert [own["source"] for own in results.findings("justification-unused")] == ["package.yaml:8"]


@pytest.mark.parametrize(
    ("changes", "said"),
    [({"finding": "doubtful-unit"}, "doubtful-units"), ({"reason": "TBD"}, "package.yaml:8")],
)
def test_refusals(refusal, changes, said):
    assert said in refusal(body(**changes))


def test_it_is_part_of_what_is_reviewed(tmp_path, cli):
    package = write_package(tmp_path / "p", body())
    cli("review", "p", "TOP", "S", "--by", "A")
    edit(package / "package.yaml", "meant in radians", "small enough")
    requirements = checked(package)["requirements"]
    assert (requirements["TOP"]["review"], requirements["S"]["review"]) == ("stale", "current")


def test_check_prints_a_line_that_answers_the_finding(tmp_path, cli):
    text = "requirements: [{id: R, text: T., criterion: 2 > 1}]\n"
    write_package(tmp_path / "p", text)
    line = re.search("justifications: .*", cli("check", "p").out)[0]
    answered = write_package(tmp_path / "p", text + line.replace("...", "True by design"))
    assert checked(answered).status("R") == "compliant"


def test_every_declared_finding_is_raised_somewhere():
    texts = set()
    for path in (ROOT / "evidence").rglob("*.py"):
        text = re.sub(r'Declared\(\s*"[a-z-]+",', "Declared(", path.read_text("utf-8"))
        nodes = ast.walk(ast.parse(text))
        texts.update(node.value for node in nodes if isinstance(node, ast.Constant))
    assert FINDINGS.keys() - texts == set()
