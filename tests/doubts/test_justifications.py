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


FMEA = "analyses: {f: {kind: fmea, worksheet: d.csv}}\n"
FMEA += "requirements: [{id: R, text: T., criterion: f.max_rpn < 200}]\n"
MODES = "Item,Failure mode,Severity,Occurrence,Detection\nPump,Stalls,5,2,3\n{}Decal,Fades,1,,\n"
COUPONS = "analyses: {c: {kind: allowables, data: d.csv}}\n"
COUPONS += "requirements: [{id: R, text: T., criterion: c.mean > 1 MPa}]\n"
STRENGTHS = "Specimen,Strength [MPa]\nS1,800\nS2,810\nS3,805\nS4,790\n{}Mean,803\n"


def printed_answer(cli):
    return re.search("justifications: .*", cli("check", "p").out)[0].replace("...", "It is known")


@pytest.mark.parametrize(
    ("text", "rows", "ordinary", "doubtful"),
    [
        (FMEA, MODES, "Pump,Leaks,4,2,3\n", "Cell,Burns,9,,\n"),
        (COUPONS, STRENGTHS, "S5,795\n", "Minimum,700\n"),
    ],
    ids=["a finding for each row", "one finding for all rows"],
)
def test_the_printed_line_answers_its_row_alone(tmp_path, cli, text, rows, ordinary, doubtful):
    write_package(tmp_path / "p", text, {"d.csv": rows.format("")})
    text += printed_answer(cli)
    for added, status in ((ordinary, "compliant"), (doubtful, "open")):
        package = write_package(tmp_path / "p", text, {"d.csv": rows.format(added)})
        assert checked(package).status("R") == status


def test_check_says_when_one_justification_answers_several(tmp_path, cli):
    text = FMEA + "justifications: [{finding: unrated, about: f, reason: It is known}]"
    write_package(tmp_path / "p", text, {"d.csv": MODES.format("")})
    assert "answers" not in cli("check", "p").out
    write_package(tmp_path / "p", text, {"d.csv": MODES.format("Cell,Burns,9,,\n")})
    assert "answers 2 findings: ‘Cell: Burns’, ‘Decal: Fades’" in cli("check", "p").out


def test_each_of_several_reasons_is_reviewed(tmp_path, cli):
    text = FMEA + "justifications:\n"
    for name, reason in (("Cell: Burns", "Not fitted"), ("Decal: Fades", "Harmless")):
        text += f"- {{finding: unrated, about: f, only: '{name}', reason: {reason}}}\n"
    package = write_package(tmp_path / "p", text, {"d.csv": MODES.format("Cell,Burns,9,,\n")})
    cli("review", "p", "R", "--by", "A")
    assert checked(package).status("R") == "compliant"
    edit(package / "package.yaml", "Not fitted", "Fitted in a box")
    assert checked(package)["requirements"]["R"]["review"] == "stale"


def test_diff_gives_a_justification_as_the_cause(tmp_path, cli):
    write_package(tmp_path / "a", body().partition("justifications")[0])
    write_package(tmp_path / "b", body())
    printed = cli("diff", "a", "b").out
    assert "doubtful-units (b): justification added" in printed
    assert "TOP: open -> compliant  (from doubtful-units (b))" in printed
    cli("build", "b", "--since", "a", "--format", "html", "--out", "out")
    page = words((tmp_path / "out" / "report.html").read_text("utf-8"))
    assert "Justification of doubtful-units (b)" in page
