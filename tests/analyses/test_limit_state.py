import pytest
from scipy import integrate, optimize, stats

from tests.reports import assert_whole, words

R_S = "R: {mean: 300 MPa, cv: 10 %}, S: {mean: 0.2 GPa, std: 20 MPa}"
TRUTH = stats.norm.sf(100 / 1300**0.5)
PIN = {
    "diameter": "=d", "bore": "6 mm", "shear_planes": 2, "shear_strength": "827 MPa",
    "normal_load": "=0.8 * P", "crash_load": "=P", "methods": "monte_carlo", "samples": 200_000,
}  # fmt: skip


def state(variables=R_S, g="R - S", more=""):
    return f"analyses:\n  x: {{kind: limit_state, variables: {{{variables}}}, g: '{g}', {more}}}\n"


def pin(**changes):
    fields = ", ".join(f"{key}: {value}" for key, value in (PIN | changes).items())
    variables = (
        "d: {nominal: 10 mm, tolerance: ±0.03 mm, type: machining}, P: {mean: 88 kN, std: 2 kN}"
    )
    return f"analyses:\n  p: {{kind: fuse_pin, variables: {{{variables}}}, {fields}}}\n"


def requirement(criterion):
    return f"requirements: [{{id: R, text: a, criterion: {criterion}}}]\n"


def test_every_method_on_a_linear_limit_state(check, html):
    body = state(more="methods: [monte_carlo, subset, importance_sampling, form, sorm, pearson]")
    results = check(body)
    assert results.column("x.methods", "failure_probability") == pytest.approx(
        [TRUTH] * 6, rel=0.07
    )
    assert results.value("x.method") == "monte_carlo"
    assert results.column("x.sensitivities", "importance") == pytest.approx([69.23, 30.77])
    assert results["findings"] == []
    assert_whole(html(body), results)


def test_stress_times_area_against_a_force_is_a_force(check):
    variables = "R: {mean: 300 MPa, std: 30 MPa}, F: {mean: 20 kN, std: 2 kN}"
    results = check(state(variables, "R * 100 mm^2 - F", "methods: form"))
    assert (results.value("x.g"), results.unit("x.g")) == (pytest.approx(10), "kN")
    assert results.value("x.form.reliability_index") == pytest.approx(10 / 13**0.5)


def test_the_bound_is_that_of_clopper_and_pearson(check):
    results = check(state(more="samples: 5000, methods: monte_carlo, confidence: 90 %"))
    test = stats.binomtest(results.value("x.monte_carlo.failures"), 5000, alternative="less")
    assert results.value("x.upper_bound") == pytest.approx(test.proportion_ci(0.9).high)
    assert results.findings("imprecise")


@pytest.mark.parametrize(
    "criterion",
    ["x.failure_probability < 1e-6", "doubled < 1e-6", "x.monte_carlo.failure_probability < 1e-6",
     "x.failure_probability <= y.failure_probability"],
)  # fmt: skip
def test_no_failure_in_a_few_samples_shows_nothing(check, html, criterion):
    body = state(g="9 * R - S", more="samples: 1000, methods: monte_carlo")
    body += body.removeprefix("analyses:\n").replace("x:", "y:")
    body += "parameters: {doubled: =2 * x.failure_probability}\n" + requirement(criterion)
    results = check(body)
    assert (results.status("R"), len(results.findings("not-met-at-bound"))) == ("open", 1)
    assert_whole(page := html(body), results)
    assert "which is not met" in words(page)


def test_another_analysis_is_given_the_bound(check):
    body = state(more="samples: 1000, methods: monte_carlo")
    body += "  s: {kind: safety_factor, factor: 2, stress_cv: 0.1, strength_cv: 0.1, target: =p}\n"
    results = check(body + "parameters: {p: =x.failure_probability / 2}")
    assert (
        results.value("s.target") == results.value("x.monte_carlo.lower_bound") / 2
    )  # a looser one is unsafe
    assert results.about("bound-used") == ["s.target"]


def test_an_approximation_that_is_too_low_shows_nothing(check):
    body = state("u: {mean: 0, std: 1}", "3 - abs(u)") + requirement(
        "x.form.reliability_index > 2.9"
    )
    results = check(body)
    assert results.value("x.failure_probability") == pytest.approx(2 * stats.norm.sf(3), rel=0.1)
    assert (results.status("R"), len(results.findings("methods-disagree"))) == ("open", 1)


def test_a_method_that_does_not_converge_gives_no_number(check, html):
    body = state("u: {mean: 0, std: 1}, v: {mean: 0, std: 1}", "where(u > 2, -1, 1)")
    results = check(body)
    assert results.value("x.sorm.failure_probability") is None
    assert "x.form.reliability_index" in results.about("not-converged")
    assert results.findings("unused-variable")
    assert_whole(html(body), results)


def test_temperatures_and_the_other_parameters(check):
    variables = (
        "T: {mean: 50 degC, std: 9 delta_degF}, w: {distribution: weibull, shape: 2, scale: 1}"
    )
    results = check(state(variables, "60 degC - T + 0 K * w", "methods: form"))
    assert results.value("x.form.reliability_index") == pytest.approx(2)
    assert results.value("x.w.std") == pytest.approx(stats.weibull_min(2).std())
    assert results.value("x.upper_bound") is None


def test_an_input_that_is_not_established_gives_no_probability(check, html):
    body = state("R: {mean: =1 / (1 - 1), std: 1}", "R") + requirement("x.failure_probability < 1")
    results = check(body)
    assert results.status("R") == "open"
    assert_whole(html(body), results)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (state(g="R - 5 mm"), "do not fit"),
        (state(g="R - T"), "no value 'T'"),
        (state(g="R > S"), "a number is needed"),
        (state(g="5 - 3"), "no random variable"),
        (state(g="log(S / (1 MPa) - 150)"), "not a number for some samples"),
        (state("R: {mean: 3 MPa}"), "mean and std"),
        (state("R: {mean: 3 MPa, std: 1}", "R"), "R:"),
        (state("R: {distribution: lognormal, mean: -3, std: 1}", "R"), "above zero"),
        (state("R: {distribution: uniform, low: 3, high: 1}", "R"), "exchange"),
        (state("R: {nominal: 3 mm, tolerance: 1 mm}", "R"), "'type' is missing"),
        (state(more="correlation: [[R, T, 0.5]]"), "no variable 'T'"),
        (state(more="correlation: [[R, S, 1.5]]"), "out of range"),
        (
            state(R_S + ", T: {mean: 0, std: 1}", more="correlation: [[R, S, .9], [S, T, .9]]"),
            "contradict",
        ),
        (pin(undercut="11 mm"), "undercut"),
        (pin(bore="9.99 mm"), "breaks through"),
        (pin(shear_planes=3), "at most 2"),
        (pin(normal_load="=d"), "normal_load"),
    ],
)
def test_refusals(refusal, body, message):
    assert message in refusal(body)


def test_the_pin_and_its_window_against_quadrature(check, html):
    def holds(mean, share):
        def at(z):
            strength = 2 * 0.827 * 0.7853981634 * ((mean + 0.01 * z) ** 2 - 36)
            return stats.norm.pdf(z) * stats.norm.cdf(strength, 88 * share, 2 * share)

        return integrate.quad(at, -8, 8)[0]

    results = check(pin(target="1e-3"))
    assert results.value("p.crash.failure_probability") == pytest.approx(holds(10, 1), rel=0.08)
    assert (results.value("p.d.lower_limit"), results.value("p.d.std")) == (9.97, 0.01)
    for name, span in (("min", (9, 9.75)), ("max", (9.75, 10.5))):
        end = optimize.brentq(lambda d: holds(d, 1) + 1 - holds(d, 0.8) - 1e-3, *span)
        assert results.value(f"p.{name}_diameter") == pytest.approx(end, abs=0.003)
    assert_whole(html(pin(target="1e-3")), results)


def test_a_solid_undercut_pin_with_no_window(check):
    results = check(
        pin(bore="0 mm", undercut="=d + 1.5 mm", diameter="12 mm", shear_planes=1, target=1e-9)
    )
    assert results.value("p.area") == pytest.approx(3.14159265 * 11.5**2 / 4)
    assert results.value("p.min_diameter") is None
    assert results.findings("no-window")


FEW = "methods: monte_carlo, samples: 100"


def codes(results):
    return [finding["code"] for finding in results.blocking()]


@pytest.mark.parametrize(
    ("tolerance", "low", "high"),
    [
        ("tolerance: 0.3 mm", 5.85, 6.15),
        ("tolerance: +/- 0.3 mm", 5.7, 6.3),
        ("tolerance: -/+0.3 mm", 5.7, 6.3),
        ("tolerance: +0.3 mm", 6, 6.3),
        ("tolerance: + 3e-1 mm", 6, 6.3),
        ("tolerance: −0.3 mm", 5.7, 6),
        ("tolerance: +0.3/-0 mm", 6, 6.3),
        ("tolerance: +0.3 mm/0", 6, 6.3),
        ("tolerance: 0 / -0.3 mm", 5.7, 6),
        ("tolerance: -0.1 +0.3 mm", 5.9, 6.3),
        ("tolerance: +0.3mm-0.1mm", 5.9, 6.3),
        ("tolerance: +0.3 mm / +100 um", 6.1, 6.3),
        ("upper_deviation: -0.1 mm, lower_deviation: -0.3 mm", 5.7, 5.9),
    ],
)
def test_a_sign_places_the_band_of_a_tolerance(check, tolerance, low, high):
    results = check(state(f"t: {{nominal: 6 mm, {tolerance}, type: machining}}", "7 mm - t", FEW))
    names = ("lower_limit", "upper_limit", "mean", "std")
    expected = [low, high, (low + high) / 2, (high - low) / 6]
    assert [results.value(f"x.t.{name}") for name in names] == pytest.approx(expected)
    assert codes(results) == []


def test_a_one_sided_tolerance_is_sampled_and_shown(check, html):
    body = state("t: {nominal: 6 mm, tolerance: +0.3 mm, type: machining}", "6.25 mm - t")
    results = check(body)
    assert results.value("x.failure_probability") == pytest.approx(stats.norm.sf(2), rel=0.03)
    assert_whole(html(body), results)


@pytest.mark.parametrize(
    ("tolerance", "message"),
    [
        ("tolerance: 0.3/0.1 mm", "tolerance"),
        ("tolerance: +0.3/0.1 mm", "tolerance"),
        ("tolerance: +0.3/+0.3 mm", "not above the lower"),
        ("tolerance: +2 %", "not in %"),
        ("tolerance: +0.3 mm, plus_minus: 1 mm", "delete it"),
        ("upper_deviation: 0.3 mm", "'lower_deviation' is missing"),
    ],
)
def test_a_tolerance_with_no_clear_band_is_refused(refusal, tolerance, message):
    assert message in refusal(state(f"t: {{nominal: 6 mm, {tolerance}, type: machining}}", "t"))


@pytest.mark.parametrize(
    ("variable", "blocks"),
    [
        ("mean: 300 MPa, cv: 0.1 %", True),
        ("mean: 1.2, cv: 0.25%", True),
        ("mean: 20 kN, cv: =scatter", True),
        ("distribution: lognormal, mean: 2 mm, cv: 0.3 %", True),
        ("mean: 300 MPa, cv: 0.001", False),
        ("mean: 300 MPa, cv: 0.1", False),
        ("mean: 300 MPa, cv: 1 %", False),
        ("mean: 6 mm, cv: 0.1 %", False),
        ("mean: 30 deg, cv: 0.5 %", False),
    ],
)
def test_a_fraction_with_a_per_cent_sign(check, variable, blocks):
    body = state(f"R: {{{variable}}}", "R", FEW) + "parameters: {scatter: 0.1 %}\n"
    results = check(body + requirement("x.failure_probability < 0.1"))
    assert ("unusual-value" in codes(results)) == blocks
    assert (results.status("R") == "open") == blocks


@pytest.mark.parametrize(
    ("g", "blocks"),
    [
        ("R - S", True),
        ("1 - S / R", True),
        ("R - (S + B)", True),
        ("R - B - S", True),
        ("R - abs(S + B)", False),
        ("R - fixed / (100 mm^2)", True),
        ("min(R - B, R - S)", True),
        ("R - abs(S)", False),
        ("R + S", False),
        ("R - sqrt(S**2 + 3 * B**2)", False),
        ("S - Rc", False),
        ("abs(Rc) - B", False),
        ("min(R - S, R + S)", False),
        ("R - noise", False),
        ("R - abs(Rc) / 9 - S", True),
        ("R * 1000**exponent - B / 9", False),
        ("(60 degC - T) * (1 MPa / K)", False),
    ],
)
def test_a_load_below_zero_that_makes_the_part_safer(check, g, blocks):
    means = {"R": 300, "Rc": -300, "S": -200, "B": 150, "noise": -5}
    variables = [f"{name}: {{mean: {mean} MPa, std: 20 MPa}}" for name, mean in means.items()]
    variables.append("T: {mean: -20 degC, std: 5 K}")
    body = state(", ".join(variables), g, FEW) + "parameters: {fixed: -20 kN, exponent: -0.1}"
    assert ("negative-load" in codes(check(body))) == blocks
