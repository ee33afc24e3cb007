"""The hazard assessment: own bases, levels, arguments, single failures, checks and the FMEA."""

import pytest

from evidence.build import assess_folder, open_package
from evidence.storage.cache import Cache
from tests.reports import words
from tests.support import checked, edit, write_package

OWN = (
    "basis: own, name: SC 12, assurance: {catastrophic: B, hazardous: C, major: D}, "
    "agreed: {source: Plan, catastrophic: 1e-7 1/h, hazardous: 1e-6 1/h, major: 1e-4 1/h}"
)
HEADER = "ID,Function,Failure condition,Effect on crew,Severity,Probability [1/h],DAL,Shown by\n"
ROWS = "F1,Steer,No steering,Helpless,Catastrophic,5e-10,A,\nF2,Be seen,No light,None,Minor,,,\n"


def package(conditions="fha.csv", basis="basis: FAR 25", more="", criterion="b.met", others=""):
    return (
        f"analyses:\n  target: {{kind: safety_target, {basis}}}\n"
        f"  b: {{kind: safety_budget, target: target, conditions: {conditions}}}\n{more}\n"
        f"requirements:\n  - {{id: R, text: T., criterion: '{criterion}'}}\n{others}"
    )


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ("", "", "compliant"),
        (",A,", ",DAL A,", "compliant"),
        (",A,", ",N/A,", "compliant"),
        ("Minor,,", "Minor,N/A,", "compliant"),
        (",A,", ",B,", "not compliant"),
        (",A,", ",A/C,", "not compliant"),
        ("Minor,,", "Minor,,E", "not compliant"),
        ("Minor,,", "Minor,0.1,", "not compliant"),
        ("Catastrophic,5e-10,A", "Catastrophic (DAL C),5e-10,", "not compliant"),
        (",A,", ",TBD,", "open"),
        (",A,", ",A or C,", "open"),
        (",A,\nF2,Be seen,No light,None,Minor,,", ",,\nF2,Be seen,No light,None,Minor,,D", "open"),
        ("Minor", "Major", "open"),
        ("None,Minor", "Hazardous,Minor", "open"),
    ],
)
def test_a_row_of_the_hazard_table(check, old, new, status):
    assert check(package(), {"fha.csv": HEADER + ROWS.replace(old, new)}).status("R") == status


@pytest.mark.parametrize(
    ("headers", "cells", "status"),
    [
        ("FDAL", "C", "not compliant"),
        ("Assigned DAL", "C", "not compliant"),
        ("DAL (ARP4754A)", "C", "not compliant"),
        ("Required DAL,DAL as built", "A,C", "not compliant"),
        ("DAL,Revised DAL", "A,C", "open"),
        ("FDAL,IDAL", "A,C", "compliant"),
        ("Effect", "Catastrophic", "open"),
    ],
)
def test_the_column_of_levels_is_found(check, headers, cells, status):
    table = f"Condition,Severity,Probability [1/h],{headers}\nFire,Hazardous,1e-9,{cells}\n"
    assert check(package(), {"fha.csv": table}).status("R") == status


def test_a_minor_condition_needs_a_number_for_a_tight_limit_or_if_it_is_frequent(check):
    conditions = "{a: {severity: minor, limit: 1e-5 1/h}}"
    assert check(package(conditions)).status("R") == "open"
    assert check(package(conditions.replace("1e-5", "1e-3"))).status("R") == "compliant"
    table = "Condition,Severity,Likelihood\nNo light,Minor,Frequent\n"
    assert check(package(), {"fha.csv": table}).status("R") == "open"


def test_the_report_prints_the_assessment_under_the_basis_own_name(html):
    text = words(html(package(basis=OWN), {"fha.csv": HEADER + ROWS}))
    for expected in ("SC 12", "Steer", "Effect on crew: Helpless", "Severity against probability"):
        assert expected in text


def test_too_low_a_level_is_named_as_the_cause(check):
    results = check(package(basis=OWN), {"fha.csv": HEADER + ROWS.replace(",A,", ",C,")})
    assert results["requirements"]["R"]["reasons"] == [
        "‘No steering’ has the assurance level C, and needs B."
    ]


@pytest.mark.parametrize(
    ("basis", "said"),
    [
        ("basis: own", "'agreed' is missing"),
        (OWN.replace("SC 12", "Part 25"), "is a listed basis"),
        (OWN.replace("major: D", "major: A"), "lower level than 'major'"),
        (OWN.replace("major: D", "major: F"), "not a level"),
        ("basis: FAR 25, name: Mine", "does not use 'name'"),
        ("basis: FAR 25, assurance: {catastrophic: D}", "has its own levels"),
        ("basis: FAR 25, no_single_failure: false", "has this rule"),
    ],
)
def test_a_wrong_basis_is_refused(refusal, basis, said):
    assert said in refusal(package("{a: {severity: minor}}", basis))


ARGUED = "{a: {severity: major, shown_by: ARG}, c: {severity: major, probability: 1e-9 1/h}}"


@pytest.mark.parametrize(
    ("argument", "status"),
    [
        ("criterion: b.count == 2", "compliant"),
        ("criterion: b.count == 3", "not compliant"),
        ("means: MC1", "open"),
        ("not_applicable: No heater is fitted.", "open"),
    ],
)
def test_a_requirement_on_the_budget_waits_for_the_argument(check, argument, status):
    others = (
        f"  - {{id: ARG, text: T., {argument}}}\n"
        "  - {id: OTHER, text: T., criterion: b.conditions.c.met}\n"
    )
    results = check(package(ARGUED, others=others))
    assert (results.status("R"), results.status("OTHER")) == (status, "compliant")


def test_an_argument_does_not_excuse_a_number_or_a_second_argument(check):
    others = "  - {id: ARG, text: T., criterion: b.count == 2}\n  - {id: ARG2, text: T.}\n"
    too_high = ARGUED.replace("ARG", "ARG, probability: 1e-2 1/h")
    assert check(package(too_high, others=others)).status("R") == "not compliant"
    assert check(package(ARGUED.replace("ARG", "[ARG, ARG2]"), others=others)).status("R") == "open"


@pytest.mark.parametrize(
    ("others", "said"),
    [
        ("", "package.yaml:5: there is no requirement 'ARG'"),
        ("  - {id: ARG, text: T., criterion: b.each_met}", "ARG -> ARG"),
        ("  - {id: ARG, text: T.}\n  - {id: X, parent: ARG, text: T., criterion: b.met}", "wait"),
    ],
)
def test_an_argument_that_is_unknown_or_circular_is_refused(refusal, others, said):
    assert said in refusal(package(ARGUED, others=others))


def tree(name, gate, more="", **events):
    listed = ", ".join(f"{event}: {{{keys}}}" for event, keys in events.items())
    keys = f"kind: fault_tree, flight_time: 1 h, gates: {{top: {gate}}}, events: {{{listed}}}"
    return f"  {name}: {{{keys}{more}}}\n"


RARE = "rate: 1e-10 1/h"
TREES = (
    tree("one", "{or: [screw]}", screw=RARE)
    + tree("other", "{or: [bolt]}", bolt=RARE)
    + tree("two", "{and: [x, y]}", x=RARE, y=RARE)
    + tree("on_one", "{or: [p]}", p="rate: =one.rate")
    + tree("on_two", "{or: [q]}", q="rate: =two.rate")
    + tree("certain", "{and: [nut, day]}", nut=RARE, day="probability: 1")
    + tree(
        "common",
        "{and: [m, n]}",
        ", common_causes: {g: {members: [m, n], model: beta, factors: 0.1}}",
        m=RARE,
        n=RARE,
    )
)


def catastrophic(probability, **more):
    conditions = f"{{c: {{severity: catastrophic, probability: '={probability}'}}}}"
    return package(conditions, **{"more": TREES} | more)


@pytest.mark.parametrize(
    ("probability", "is_single"),
    [
        ("one.rate", True),
        ("one.average_rate + two.rate", True),
        ("one.probability / (1 h)", True),
        ("on_one.rate", True),
        ("certain.rate", True),
        ("common.rate", True),
        ("two.rate", False),
        ("on_two.rate", False),
        ("one.rate * other.probability", False),
    ],
)
def test_a_single_failure_is_found_wherever_it_lies(check, probability, is_single):
    results = check(catastrophic(probability))
    assert bool(results.findings("single-failure")) == is_single
    assert (results.status("R") == "open") == is_single


@pytest.mark.parametrize(
    ("basis", "status"),
    [
        ("basis: FAR 23, class: I", "open"),
        ("basis: SC-VTOL, class: basic, passengers: 1", "open"),
        ("basis: STANAG 4703, mtow: 50 kg", "compliant"),
        (OWN, "compliant"),
        (OWN + ", no_single_failure: true", "open"),
        (OWN.replace("SC 12", "CS-25 Amdt 28"), "open"),
    ],
)
def test_a_single_failure_blocks_where_the_basis_has_the_rule(check, basis, status):
    results = check(catastrophic("one.rate", basis=basis))
    assert results.findings("single-failure")
    assert results.status("R") == status


@pytest.mark.parametrize(
    ("criterion", "status"),
    [
        ("one.rate <= target.catastrophic", "open"),
        ("on_one.rate <= target.catastrophic", "open"),
        ("on_two.rate <= target.catastrophic", "compliant"),
        ("one.rate <= target.hazardous", "compliant"),
    ],
)
def test_a_tree_against_the_catastrophic_target_needs_no_budget_to_block(check, criterion, status):
    assert check(catastrophic("two.rate", criterion=criterion)).status("R") == status


def test_a_justification_of_one_single_failure_does_not_answer_another(check):
    answer = "justifications: [{finding: single-failure, about: b, only: [screw], reason: Proven.}]"
    assert check(catastrophic("one.rate", others=answer)).status("R") == "compliant"
    assert check(catastrophic("one.rate + common.rate", others=answer)).status("R") == "open"


def monitored(hours, basis="basis: FAR 25"):
    monitor = f"rate: 2e-6 1/h, exposure: {hours} h"
    more = tree("t", "{and: [channel, monitor]}", channel="rate: 1e-4 1/h", monitor=monitor)
    conditions = (
        "{c: {severity: catastrophic, probability: =2 * t.average_rate}, "
        "d: {severity: catastrophic, probability: 5e-10 1/h}}"
    )
    return package(conditions, basis, more)


@pytest.mark.parametrize(
    "basis", ["basis: FAR 23, class: II", OWN.replace("Plan,", "Plan, cumulative: 5e-8 1/h,")]
)
def test_the_longest_interval_is_the_last_that_meets_the_budget(check, basis):
    (longest,) = check(monitored(10, basis)).column("b.checks", "longest")
    assert check(monitored(longest, basis)).status("R") == "compliant"
    assert check(monitored(longest + 1, basis)).status("R") == "not compliant"


def test_a_latent_failure_above_the_circulars_limit_is_reported(check):
    assert not check(monitored(500)).findings("latent-failure")
    assert "monitor" in check(monitored(501)).findings("latent-failure")[0]["message"]


FMEA = (
    "  parts: {kind: failure_rates, parts: {pump: {rate: 1 FPMH, source: Test}}}\n"
    "  f: {kind: fmea, worksheet: fmea.csv}\n"
    + tree(
        "t", "{and: [valve, e2, e3, e4]}", valve=RARE, e2=f"label: Hose bursts, {RARE}",
        e3="rate: =parts.total", e4=RARE,
    )
)  # fmt: skip
CONDITIONS = (
    "{FC_1: {name: 'Fire, in flight', severity: hazardous, probability: =t.rate}, "
    "FC_2: {severity: minor}, FC_3: {severity: hazardous, probability: 1e-9 1/h}}"
)


def worksheet(rows, header="Failure condition"):
    lines = "".join(f"{row},3,3,3\n" for row in rows.split("\n"))
    return {"fmea.csv": f"Item,Failure mode,{header},Event,Failure rate,S,O,D\n{lines}"}


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("Valve,Sticks,FC-1,,", None),
        ('Hose,Bursts,"Fire, in flight",,', None),
        ("Pump,Stops,FC_1; FC_2,,parts.pump.rate", None),
        ("Seal,Leaks,FC_1,e4,", None),
        ("Seal,Leaks,FC_2,,\nLamp,Dims,None,,", None),
        ("Seal,Leaks,FC_1,,", "mode-not-in-tree"),
        ("Seal,Leaks,FC_2 / FC_1,,", "mode-not-in-tree"),
        ("Valve,Sticks,FC_3,,", "mode-not-in-tree"),
        ("Valve,Sticks,FC_1,e9,", "mode-not-in-tree"),
        ("Valve,Sticks,FC_1,,\nValve,Leaks,FC_1,,", "mode-not-in-tree"),
        ("Valve,Sticks,FC_9,,", "unknown-condition"),
    ],
)
def test_a_mode_that_leads_to_a_serious_condition_is_in_its_tree(check, rows, code):
    results = check(package(CONDITIONS, more=FMEA), worksheet(rows))
    assert {own["code"] for own in results.blocking() if own["about"][0] == "b"} == {code} - {None}
    assert (results.status("R") == "open") == bool(code)


@pytest.mark.parametrize("header", ["Leads to", "FHA ref", "Hazard", "End effect"])
def test_other_headers_name_the_condition(check, header):
    results = check(package(CONDITIONS, more=FMEA), worksheet("Seal,Leaks,FC_1,,", header))
    assert results.status("R") == "open"


@pytest.mark.parametrize(
    ("cell", "status"), [("FC_1", "compliant"), ("FC_2", "open"), ("-", "open")]
)
def test_a_mode_of_class_one_must_name_a_serious_condition(check, cell, status):
    table = f"Item,Failure mode,Failure condition,Severity class\nValve,Sticks,{cell},I\n"
    assert check(package(CONDITIONS, more=FMEA), {"fmea.csv": table}).status("R") == status


def test_a_share_of_a_parts_rate_does_not_cover_its_mode(check):
    body = package(CONDITIONS, more=FMEA.replace("=parts.total", "=0.3 * parts.total"))
    assert check(body, worksheet("Pump,Jams,FC_1,,parts.pump.rate")).status("R") == "open"


def test_the_cache_sees_a_tree_change_that_leaves_its_number(tmp_path):
    joined = tree("j", "{or: [inner]}", inner="tree: t")
    trees = tree("t", "{and: [a, c]}", a="probability: 0.5", c="probability: 1e-10") + joined
    folder = write_package(tmp_path / "p", catastrophic("j.rate", more=trees))
    cache = Cache(tmp_path / "cache")
    for _ in range(2):
        assert assess_folder(open_package(folder), cache).verdicts["R"].status == "compliant"
    edit(folder / "package.yaml", "0.5}, c: {probability: 1e-10", "1}, c: {probability: 0.5e-10")
    assert assess_folder(open_package(folder), cache).verdicts["R"].status == "open"


@pytest.mark.parametrize(
    ("old", "new"), [("Helpless", "Calm"), ("assurance: A", "assurance: N/A"), ("Argued", "Other")]
)
def test_a_review_covers_the_description_the_level_and_the_argument(cli, tmp_path, old, new):
    conditions = "{a: {severity: major, effect: Helpless, assurance: A, shown_by: ARG}}"
    others = "  - {id: ARG, text: Argued., criterion: b.count == 1}\n"
    folder = write_package(tmp_path / "p", package(conditions, others=others))
    cli("review", "p", "R", "--by", "Checker")
    assert checked(folder)["requirements"]["R"]["review"] == "current"
    edit(folder / "package.yaml", old, new)
    assert checked(folder)["requirements"]["R"]["review"] == "stale"
