import math

import pytest
from scipy import stats


def life_test(fields="", goal="mttf: 20000 h", treatment="case_carburized", torque=100, table=None):
    table = table or "[{torque: 50 Nm, cycles: 1e9}]"
    return f"""analyses:
  loads: {{kind: load_spectrum, table: {table}, duration: 20000 h}}
  t: {{kind: life_test, spectrum: loads, {goal}, shape: 2.5, confidence: 95 %, frequency: 1 Hz,
      heat_treatment: {treatment}, test_torque: {torque} Nm, {fields}}}
requirements: [{{id: R, text: a, criterion: t.passed}}]
"""


def record(*specimens):
    rows = [
        f"{{serial: S{n}, rig_time: {hours} h, operates: {operates}, "
        f"damaged: {damaged}, backlash: {play} deg}}"
        for n, (hours, operates, damaged, play) in enumerate(specimens)
    ]
    return f"record: {{allowed_backlash: 0.5 deg, specimens: [{', '.join(rows)}]}}"


def test_the_papers_test_time_and_no_verdict_without_a_record(check):
    results = check(life_test())
    assert results.value("t.test_time") == pytest.approx(34961, abs=0.5)  # Huh et al. 2016
    assert (results.value("t.passed"), results.status("R")) == (None, "open")


def test_the_success_run_formula(check):
    """With no failure allowed, R(t)^N = 1 - confidence."""
    results = check(life_test("specimens: 7", "reliability: 90 %, life: 1000 h"))
    assert (0.9 ** (results.value("t.test_time") / 1000) ** 2.5) ** 7 == pytest.approx(0.05)


def test_allowed_failures_follow_the_poisson_distribution(check):
    results = check(life_test("specimens: 6, failures: 2"))
    expected_failures = 6 * (results.value("t.test_time") / results.value("t.scale")) ** 2.5
    assert stats.poisson.cdf(2, expected_failures) == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("treatment", "pitting", "bending"),
    [
        ("case_carburized", 6.610, 8.738),
        ("through_hardened", 6.610, 6.225),
        ("nitrided", 5.709, 17.035),
        ("nitro_carburized", 15.715, 84.003),
    ],
)
def test_the_exponents_of_the_papers_table_2_do_not_overflow(check, treatment, pitting, bending):
    table = "[{torque: 50000 Nm, cycles: 1}, {torque: 1 Nm, cycles: 99}]"
    results = check(life_test(treatment=treatment, torque=1e5, table=table))
    assert results.value("t.pitting.acceleration_factor") == pytest.approx(100 * 2**pitting)
    assert results.value("t.bending.acceleration_factor") == pytest.approx(100 * 2**bending)
    assert results.value("t.governing") == ("pitting" if pitting < bending else "bending")
    periods = 100 * 34960.56 / 20000 / (100 * 2 ** min(pitting, bending))
    assert results.value("t.rig_time") == pytest.approx(periods / 3600, rel=1e-6)


def test_applications_halve_the_rig_time(check):
    full = check(life_test()).value("t.rig_time")
    assert check(life_test("counting: applications")).value("t.rig_time") == pytest.approx(full / 2)


SOUND = ("yes", "no", 0.2)


@pytest.mark.parametrize(
    ("plan", "specimens", "passed"),
    [
        ("", [(5000, *SOUND)], True),  # the plan needs 4,970 h
        ("", [(4900, *SOUND)], False),
        ("", [(5000, "no", "no", 0.2)], False),
        ("", [(5000, "yes", "yes", 0.2)], False),
        ("", [(5000, "yes", "no", 0.51)], False),
        ("", [(50000, *SOUND), (10, "no", "no", 0.2)], False),
        ("specimens: 2,", [(50000, *SOUND)], False),
        ("specimens: 2,", [(50000, *SOUND), (10, *SOUND)], False),
        ("specimens: 2, failures: 1,", [(4600, *SOUND), (4600, "no", "no", 0.2)], True),
        ("specimens: 2, failures: 1,", [(4600, *SOUND), (100, "no", "no", 0.2)], False),
    ],
)
def test_passing_needs_the_plan_and_the_goal(check, plan, specimens, passed):
    results = check(life_test(plan + record(*specimens)))
    assert results.value("t.passed") is passed
    service = 20000 / (1e9 / 2**6.61 / 3600)  # hours of service for each on the rig
    failures = sum(specimen[1:] != SOUND for specimen in specimens)
    exposure = sum((hours * service) ** 2.5 for hours, *_ in specimens)
    scale = (2 * exposure / stats.chi2.ppf(0.95, 2 * failures + 2)) ** 0.4
    assert results.value("t.demonstrated_mttf") == pytest.approx(scale * math.gamma(1.4))


def test_a_torque_that_accelerates_nothing(check):
    assert len(check(life_test(torque=40)).findings("no-acceleration")) == 2


def test_a_test_that_is_not_accelerated(check, html):
    fields = f"mttf: 100 h, shape: 1, confidence: 90 %, {record((231, *SOUND))}"
    body = f"analyses: {{t: {{kind: life_test, {fields}}}}}"
    assert check(body).value("t.rig_time") == pytest.approx(100 * math.log(10))
    assert "is passed" in html(body)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (life_test(goal="reliability: 90 %"), "'life' is missing"),
        (life_test("failures: 2"), "more failures"),
        (life_test().replace("spectrum: loads", "spectrum: load"), "did you mean 'loads'"),
        (life_test(record((1, *SOUND), (1, *SOUND)).replace("S1", "S0")), "repeated"),
        (life_test(record((1, *SOUND)).replace(", backlash: 0.2 deg", "")), "no backlash"),
        (life_test(record((1, "maybe", "no", 0.2))), "yes or no"),
    ],
)
def test_refusals(refusal, body, words):
    assert words in refusal(body)


def test_the_plan_says_how_long_the_others_run_after_an_early_failure(check, html):
    """The sum of time to the power of the shape must stay that of all four."""
    plan = "specimens: 4, failures: 1"
    results = check(life_test(plan))
    longest, planned = results.value("t.longest_rig_time"), results.value("t.rig_time")
    assert 3 * longest**2.5 == pytest.approx(4 * planned**2.5)
    assert "If one fails early" in html(life_test(plan))
    for hours, status in ((1.001 * longest, "compliant"), (1.001 * planned, "not compliant")):
        run = record((0.01, "no", "yes", 0.1), *[(hours, "yes", "no", 0.1)] * 3)
        assert check(life_test(f"{plan}, {run}")).status("R") == status


@pytest.mark.parametrize(
    ("header", "cell", "status"),
    [
        ("Final backlash [deg]", 0.7, "open"),
        ("Initial backlash [deg]", 0.1, "compliant"),
        ("Load [Nm]", 80, "open"),
        ("Load [Nm]", 100, "compliant"),
        ("Rate [Hz]", 0.5, "open"),
    ],
)
def test_what_else_the_record_shows(check, header, cell, status):
    rows = f"Serial,Rig time [h],Operates,Damaged,Backlash [deg],{header}\nA,1e5,yes,no,0.2,{cell}"
    body = life_test("record: {allowed_backlash: 0.5 deg, specimens: r.csv}")
    assert check(body, {"r.csv": rows}).status("R") == status


def test_a_share_with_a_per_cent_sign_is_a_doubt(check):
    body = life_test(record((1e5, "yes", "no", 0.1)))
    assert check(body).status("R") == "compliant"
    assert check(body.replace("95 %", "0.95 %")).about("unusual-value") == ["t.confidence"]
    assert check(body.replace("95 %", "0.95 %")).status("R") == "open"
