"""Trees that share events, flight times, shared targets, and the bounds of sampling."""

import pytest
from scipy import stats


def trees(criterion, second="pump_b", more=""):
    return f"""
        parameters: {{short: 1 h, long: 10 h}}
        analyses:
          a:
            kind: fault_tree
            flight_time: =short
            gates: {{top: {{or: [pump_a, power]}}}}
            events: {{pump_a: {{rate: 10 FPMH}}, power: {{rate: 10 FPMH}}}}
          b:
            kind: fault_tree
            flight_time: =short
            gates: {{top: {{or: [valve, {second}]}}}}
            events: {{valve: {{rate: 10 FPMH}}, {second}: {{rate: 10 FPMH}}}}
          {more}
        requirements: [{{id: R, text: T., criterion: {criterion}}}]
        """


def joined(gate, time="short"):
    events = "{x: {probability: =a.probability}, y: {probability: =b.probability}}"
    gates = f"{{top: {{{gate}: [x, y]}}}}"
    return f"c: {{kind: fault_tree, flight_time: ={time}, gates: {gates}, events: {events}}}"


def codes(results):
    return {own["code"] for own in results.blocking()}


@pytest.mark.parametrize(
    ("criterion", "more"),
    [("a.probability * b.probability < 1e-9", ""), ("c.probability < 1e-9", joined("and"))],
)
def test_trees_that_share_an_event_are_not_independent(check, criterion, more):
    """With the power in common, both fail with a probability of over 1e-5."""
    shared = check(trees(criterion, "power", more))
    assert (shared.status("R"), codes(shared)) == ("open", {"shared-events"})
    assert check(trees(criterion, "pump_b", more)).status("R") == "compliant"


def test_a_shared_event_under_or_errs_on_the_safe_side(check):
    assert check(trees("c.probability < 1e-4", "power", joined("or"))).status("R") == "compliant"


@pytest.mark.parametrize(
    ("criterion", "more"),
    [
        ("a.probability / {time} < 1e-4 1/h", ""),
        ("a.probability < (1e-4 1/h) * {time}", ""),
        ("c.rate < 1e-4 1/h", "tree"),
    ],
)
@pytest.mark.parametrize(("time", "status"), [("short", "compliant"), ("long", "open")])
def test_a_probability_keeps_its_flight_time(check, criterion, more, time, status):
    results = check(trees(criterion.format(time=time), more=more and joined("or", time)))
    assert results.status("R") == status


@pytest.mark.parametrize(("each", "status"), [(1.4e-5, "compliant"), (2e-5, "open")])
def test_budgets_share_a_cumulative_target(check, each, status):
    """STANAG 4703 allows 3e-5 per hour at 50 kg."""
    budget = "{kind: safety_budget, target: t, conditions: {%s: {severity: catastrophic, "
    budget += f"probability: {each} 1/h}}}}}}"
    results = check(f"""
        analyses:
          t: {{kind: safety_target, basis: STANAG 4703, mtow: 50 kg}}
          a: {budget % "wing"}
          b: {budget % "pitch"}
        requirements: [{{id: R, text: T., criterion: a.met and b.met}}]
        """)
    assert results.status("R") == status


def sampled(criterion, more=""):
    return f"""
        analyses:
          x: {{kind: limit_state, variables: {{u: {{mean: 0, std: 1}}}}, g: u - 2,
              methods: monte_carlo, samples: 200}}
          {more}
        requirements: [{{id: R, text: T., criterion: {criterion}}}]
        """


def test_the_lower_bound_is_that_of_clopper_and_pearson(check):
    results = check(sampled("x.failure_probability > 0.5"))
    failures = round(200 * results.value("x.failure_probability"))
    expected = stats.beta.ppf(0.05, failures, 200 - failures + 1)
    assert results.value("x.monte_carlo.lower_bound") == pytest.approx(expected)
    assert results.status("R") == "compliant"


@pytest.mark.parametrize(
    "form", ["x.failure_probability > {}", "1 - x.failure_probability < 1 - {}"]
)
def test_a_criterion_must_hold_at_the_lower_bound_too(check, form):
    first = check(sampled("x.failure_probability > 0.5"))
    between = (first.value("x.monte_carlo.lower_bound") + first.value("x.failure_probability")) / 2
    results = check(sampled(form.format(between)))
    assert (results.status("R"), codes(results)) == ("open", {"not-met-at-bound"})


def test_an_event_is_given_the_bound_that_raises_it(check):
    event = "{e: {probability: =1 - x.failure_probability}}"
    tree = f"t: {{kind: fault_tree, gates: {{top: {{or: [e]}}}}, events: {event}}}"
    results = check(sampled("t.probability < 0.5", tree))
    assert results.value("t.probability") == pytest.approx(
        1 - results.value("x.monte_carlo.lower_bound")
    )


@pytest.mark.parametrize(
    ("g", "blocks"),
    [
        ("R / S", True),
        ("abs(R - S)", True),
        ("max(R - S, 0)", True),
        ("where(R > S, 1, 0)", True),
        ("R / S - 1", False),
        ("log(R / S)", False),
        ("(R - S) / S", False),
        ("R", False),
    ],
)
def test_a_limit_state_that_cannot_fall_below_zero(check, g, blocks):
    variables = "{R: {mean: 300, std: 30}, S: {mean: 290, std: 30}}"
    fields = f"variables: {variables}, g: '{g}', methods: monte_carlo, samples: 100"
    results = check(f"analyses: {{x: {{kind: limit_state, {fields}}}}}")
    assert ("cannot-fail" in codes(results)) == blocks
