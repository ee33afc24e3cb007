"""A requirement that fails or is open names what decides it, in words and with its numbers."""

import openpyxl
import pytest

import evidence
from tests.reports import words
from tests.support import write_package

BUDGET = """
  target: {kind: safety_target, basis: STANAG 4703, mtow: 50 kg}
  a:
    kind: safety_budget
    target: target
    limits: {major: 1e-6 1/h}
    conditions:
      pitch: {name: Loss of pitch control, severity: major, probability: 2.1e-6 1/h}
      light: {name: A light fails, severity: major}
      wing: {name: A wing fails, severity: catastrophic, probability: 2e-5 1/h}
      fire: {name: Fire, severity: catastrophic, probability: 6e-5 1/h}
"""
TREE = """
  a:
    kind: fault_tree
    gates: {top: {or: [cpu, both]}, both: {and: [l, r]}}
    events:
      cpu: {label: The computer fails, probability: 0.003}
      l: {probability: 0.01}
      r: {probability: 0.1}
"""
ROWS = """
  a:
    kind: calculation
    rows: [{name: Gust, load: 5 kN}, {name: Roll, load: 1 kN}]
    steps: {margin: {value: =4 kN / load - 1, margin: true}, holds: =margin >= 0}
"""
TESTS = "  a: {kind: test_results, results: [{id: T1, result: pass}, {id: T2, result: fail}]}\n"
COUPONS = (
    "  a: {kind: allowables, data: [{specimen: S1, value: 9 Pa}, {specimen: S2, value: 8 Pa}]}\n"
)
PARTS = """
  a:
    kind: failure_rates
    parts: {fan: {rate: 3 FPMH, source: Test}, lamp: {rate: 1 FPMH, source: Test}}
"""
MODES = """
  a:
    kind: fmea
    worksheet:
      - {item: Pump, mode: Leaks, severity: 9, occurrence: 5, detection: 7}
      - {item: Pump, mode: Hums, severity: 2, occurrence: 5, detection: 7}
"""


def package(analyses, criterion):
    return (
        f"parameters: {{x: 3 kg, ok: true}}\nanalyses:\n{analyses}\nrequirements:\n"
        "  - {id: TOP, text: T.}\n"
        f"  - {{id: R, parent: TOP, text: T., criterion: '{criterion}'}}\n"
    )


@pytest.mark.parametrize(
    ("analyses", "criterion", "reason", "cause"),
    [
        (
            BUDGET,
            "a.each_met",
            "‘Loss of pitch control’ has a probability of 2.1e-6 1/h, and its limit is 1e-6 1/h.",
            "a.conditions.pitch.met",
        ),
        (BUDGET, "a.total_met", "The largest part, 75 %, is ‘Fire’.", "a.conditions.fire.rate"),
        (
            BUDGET,
            "a.conditions.light.met",
            "‘A light fails’ has no probability.",
            "a.conditions.light.rate",
        ),
        (TREE, "a.min_order >= 2", "by itself: ‘The computer fails’.", "a.events.cpu.probability"),
        (TREE, "a.probability < 1e-3", "is ‘The computer fails’.", "a.cut_sets"),
        (
            ROWS,
            "a.margin.min >= 0",
            "-0.20, where at least 0 is required. It is that of ‘Gust’.",
            "a.margin.min_row",
        ),
        (ROWS, "a.holds.all", "‘Holds’ fails in ‘Gust’.", "a.rows"),
        (TESTS, "a.all_passed", "Failed: T2.", "T2"),
        (COUPONS, "a.b_basis > 9 Pa", "The lowest result is 8 Pa, of S2.", "a.data"),
        (PARTS, "a.total < 2 FPMH", "The largest part, 75 %", "a.fan.rate"),
        (
            MODES,
            "a.max_rpn <= 100",
            "315, where at most 100 is allowed. It comes from ‘Pump: Leaks’.",
            "a.critical",
        ),
        ("", "x < 5 kg and x < 2 kg", "x: 3 kg, where less than 2 kg is required.", "x"),
        ("", "not x > 1 kg", "x: 3 kg, where at most 1 kg is allowed.", "x"),
        ("", "not ok", "‘ok’ is true, and must be false.", "ok"),
        ("", "x <= 2.99999 kg", "x: 3 kg, where at most 2.99999 kg is allowed.", "x"),
    ],
    ids=range(15),
)
def test_the_cause_is_named(check, analyses, criterion, reason, cause):
    requirements = check(package(analyses, criterion))["requirements"]
    assert reason in " ".join(requirements["R"]["reasons"])
    assert cause in requirements["R"]["causes"]
    assert requirements["TOP"]["causes"] == requirements["R"]["causes"]


def test_only_what_decides_is_a_cause(check):
    failing = check(package(BUDGET, "a.each_met"))["requirements"]["R"]
    assert "light" not in str(failing["causes"] + failing["reasons"])
    met = check(package("", "x < 5 kg"))["requirements"]["R"]
    assert met["causes"] == met["reasons"] == []


def test_every_output_gives_the_cause(tmp_path, cli):
    folder = write_package(tmp_path / "p", package(BUDGET, "a.each_met"))
    evidence.build(folder, tmp_path / "o", formats=["html", "xlsx"])
    matrix = openpyxl.load_workbook(tmp_path / "o" / "compliance.xlsx")["Matrix"]
    summary = words((tmp_path / "o" / "report.html").read_text("utf-8")).partition("Contents")[0]
    for text in (
        cli("check", "p").out,
        cli("trace", "p", "R").out,
        str(list(matrix.values)),
        summary,
    ):
        assert "‘Loss of pitch control’ has a probability of 2.1" in text
