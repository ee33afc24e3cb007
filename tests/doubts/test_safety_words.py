"""Words beside a failure condition or an event that say more than its figures do."""

import pytest

HEAD = "ID,Failure condition,Severity,Probability [1/h],Remarks,Owner\n"
FIRE = "FC-1,Fire,Catastrophic,1e-7,,TBD\n"


def budget(conditions="c.csv"):
    return f"""
        analyses:
          t: {{kind: safety_target, basis: STANAG 4671}}
          b: {{kind: safety_budget, target: t, conditions: {conditions}}}
        requirements: [{{id: R, text: T., criterion: b.met}}]
        """


def tree(event, criterion="f.probability < 0.5", hours=4):
    return f"""
        analyses:
          f:
            kind: fault_tree
            flight_time: {hours} h
            gates: {{top: {{and: [a, b]}}}}
            events: {{a: {{rate: 10 FPMH}}, b: {{{event}}}}}
        requirements: [{{id: R, text: T., criterion: {criterion}}}]
        """


@pytest.mark.parametrize(
    ("name", "remark", "status"),
    [
        ("Blade lost (each of six)", "", "open"),
        ("Flap jams - each side", "", "open"),
        ("Jam", "May be catastrophic at night", "open"),
        ("Jam", "Budget value", "open"),
        ("Jam", "TBC", "open"),
        ("Jam", "Placeholder until the tree is drawn", "open"),
        ("Lanes disagree with each other", "Checked before each flight", "compliant"),
        ("Jam", "Not catastrophic; major damage to the gear", "compliant"),
        ("Jam", "Catastrophic with a fire: see FC-1", "compliant"),
        ("Jam", "Meets its allocation; replaces the placeholder", "compliant"),
    ],
)
def test_the_words_of_a_row(check, name, remark, status):
    table = f"{HEAD}{FIRE}FC-2,{name},Hazardous,1e-7,{remark},Kim"
    assert check(budget(), {"c.csv": table}).status("R") == status


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("name: Blade lost (each rotor)", "open"),
        ("source: Allocation", "open"),
        ("source: Preliminary system safety assessment", "compliant"),
    ],
)
def test_the_words_of_a_condition_in_the_package(check, words, status):
    conditions = f"{{c: {{severity: catastrophic, probability: 1e-7 1/h, {words}}}}}"
    assert check(budget(conditions)).status("R") == status


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("label: Dormant failure of the valve", "open"),
        ("source: Tested every 6 months", "open"),
        ("label: Found at the 100 h inspection", "open"),
        ("source: Checked every 20 flights, exposure: 8 h", "open"),
        ("source: Checked every 20 flights, exposure: 80 h", "compliant"),
        ("source: Tested every 6 months, exposure: 300 h", "compliant"),
        ("label: Latent until the pre-flight test", "compliant"),
        ("label: Latent and checked every 2 h", "compliant"),
        ("label: Not latent, source: 5000 h test", "compliant"),
    ],
)
def test_a_latent_event_needs_its_exposure(check, words, status):
    assert check(tree(f"rate: 10 FPMH, {words}")).status("R") == status


@pytest.mark.parametrize(
    ("event", "hours", "status"),
    [
        ("probability: 2e-5, source: Maker gives 20 FPMH", 4, "open"),
        ("probability: 2e-5, source: Maker's figure per flight hour", 4, "open"),
        ("probability: 2e-5, source: Maker's figure per flight hour", 1, "compliant"),
        ("probability: 8e-5, source: Maker gives 2e-5 per flight hour", 4, "compliant"),
        ("probability: 2e-5, source: Maker's figure per flight", 4, "compliant"),
    ],
)
def test_a_probability_that_is_per_hour(check, event, hours, status):
    assert check(tree(event, hours=hours)).status("R") == status


@pytest.mark.parametrize(
    ("event", "criterion", "status"),
    [
        ("probability: 1", "f.single_points == 0", "open"),
        ("probability: 1", "f.min_order >= 2", "open"),
        ("probability: 1", "f.probability < 0.5", "compliant"),
        ("probability: 0.5", "f.single_points == 0", "compliant"),
        ("state: true", "f.single_points == 0", "not compliant"),
    ],
)
def test_a_certain_event_is_no_second_failure(check, event, criterion, status):
    assert check(tree(event, criterion)).status("R") == status


def test_the_report_names_the_single_failure_beside_a_certain_event(html):
    page = html(tree("probability: 1"))
    assert "A single failure can bring it about" in page
    assert "No single failure" not in page


@pytest.mark.parametrize(
    ("header", "role"), [("Probability Target", "limit"), ("From the tree", "probability")]
)
def test_an_objective_is_never_offered_as_the_probability(check, header, role):
    table = f"Hazard,Severity,{header}\nFire,Catastrophic,1e-9"
    (finding,) = check(budget(), {"c.csv": table}).findings("column-not-read")
    assert f"columns: {{{role}: {header}}}" in finding["message"]
