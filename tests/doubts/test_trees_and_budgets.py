"""Exposures, forgotten branches, equal targets, and tables of failure conditions."""

import math

import pytest


def package(criterion, *analyses):
    listed = "".join(f"  {analysis}\n" for analysis in analyses)
    return f"analyses:\n{listed}requirements: [{{id: R, text: T., criterion: {criterion}}}]\n"


def codes(results):
    return {finding["code"] for finding in results.blocking()}


def tree(name, gates, events, more="flight_time: 3 h"):
    return f"{name}: {{kind: fault_tree, gates: {gates}, events: {events}, {more}}}"


TWO = "{a: {rate: 50 FPMH}, b: {rate: 50 FPMH}}"


@pytest.mark.parametrize(("gate", "status"), [("and", "open"), ("or", "compliant")])
@pytest.mark.parametrize("source", ["inner", "between"])
def test_only_a_sum_of_rates_holds_for_a_longer_exposure(check, gate, status, source):
    inner = tree("inner", f"{{g: {{{gate}: [a, b]}}}}", TWO)
    between = tree("between", "{g: {or: [x]}}", "{x: {rate: =inner.rate}}")
    outer = tree("t", "{g: {or: [y]}}", f"{{y: {{rate: ={source}.rate, exposure: 500 h}}}}")
    assert check(package("t.probability < 1", inner, between, outer)).status("R") == status


def open_psa(expression):
    return {
        "t.xml": f"""<opsa-mef><define-gate name="g"><or><event name="a"/></or></define-gate>
        <define-basic-event name="a">{expression}</define-basic-event>
        <define-parameter name="L" unit="hours-1"><float value="1e-6"/></define-parameter>
        </opsa-mef>"""
    }


def from_file(events="{}", hours=3):
    analysis = f"t: {{kind: fault_tree, file: t.xml, flight_time: {hours} h, events: {events}}}"
    return package("t.probability < 1", analysis)


@pytest.mark.parametrize(
    ("in_file", "in_package", "hours"), [(400, "", 400), (1, "", 3), (400, "exposure: 9 h", 9)]
)
def test_a_new_rate_keeps_the_longer_exposure_of_the_file(check, in_file, in_package, hours):
    files = open_psa(f'<exponential><parameter name="L"/><float value="{in_file}"/></exponential>')
    results = check(from_file(f"{{a: {{rate: 5 FPMH, {in_package}}}}}"), files)
    assert results.value("t.probability") == pytest.approx(1 - math.exp(-5e-6 * hours))
    assert results.status("R") == "compliant"


def test_a_rate_in_place_of_a_probability_blocks(check):
    files = open_psa('<parameter name="L"/>')
    assert codes(check(from_file(), files)) == {"doubtful-units"}
    assert check(from_file(hours=1), files).status("R") == "compliant"
    assert check(from_file("{a: {rate: 1 FPMH}}"), files).status("R") == "compliant"
    times_hours = open_psa('<mul><parameter name="L"/><float value="3"/></mul>')
    assert check(from_file(), times_hours).status("R") == "compliant"


@pytest.mark.parametrize(("other", "status"), [("[b]", "open"), ("[g, b]", "compliant")])
def test_a_branch_that_is_joined_to_nothing_blocks(check, other, status):
    gates = f"{{g: {{or: [a]}}, other: {{or: {other}}}}}"
    body = package("t.probability < 1", tree("t", gates, TWO, "flight_time: 3 h, top: g"))
    assert check(body).status("R") == status


@pytest.mark.parametrize(("mass", "status"), [(30, "open"), (20, "compliant")])
def test_equal_targets_share_their_limit(check, mass, status):
    """At 30 kg the limit is 0.0015 / 30 = 5e-5 per hour."""
    conditions = "{x: {severity: catastrophic, probability: 3e-5 1/h}}"
    body = package(
        "one.met",
        "g: {kind: safety_target, basis: STANAG 4703, mtow: 30 kg}",
        f"h: {{kind: safety_target, basis: STANAG 4703, mtow: {mass} kg}}",
        f"one: {{kind: safety_budget, target: g, conditions: {conditions}}}",
        f"two: {{kind: safety_budget, target: h, conditions: {conditions}}}",
    )
    assert check(body).status("R") == status


BUDGET = package(
    "b.each_met",
    "g: {kind: safety_target, basis: FAR 25}",
    "b: {kind: safety_budget, target: g, conditions: c.csv}",
)


@pytest.mark.parametrize(
    ("header", "row", "status"),
    [
        ("Predicted rate [1/h]", "I - Catastrophic,2e-10", "compliant"),
        ("P [1/h]", "Hazardous (Class II),2e-8", "compliant"),
        ("P [1/h]", "Catastrophic (I),2e-8", "not compliant"),
        ("P [1/h]", "Catastrophic,0.000", "open"),
        ("Probability [1/h]", "Catastrophic,0.000", "open"),
        ("Required probability [1/h]", "Catastrophic,1e-9", "open"),
        ("P [1/h],Limit [1/h],Revised probability [1/h]", "Major,1e-6,1e-5,1e-4", "open"),
    ],
)
def test_a_table_of_conditions(check, header, row, status):
    table = f"Failure condition,Severity,{header}\nFire,{row}"
    assert check(BUDGET, {"c.csv": table}).status("R") == status


def test_two_severities_in_one_cell_are_refused(refusal):
    table = "Failure condition,Severity\nFire,Major (Catastrophic)"
    assert "is not known" in refusal(BUDGET, {"c.csv": table})
