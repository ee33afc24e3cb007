import math

import pytest
from scipy import integrate, stats

from evidence.build import open_package
from evidence.programme import assess_folder
from tests.support import write_package


def spar(factor=1.3, stress=0.1, strength=0.07, more=""):
    fields = f"factor: {factor}, stress_cv: {stress}, strength_cv: {strength}"
    return f"analyses:\n  s: {{kind: safety_factor, {fields}, {more}}}\n"


def test_the_probability_is_the_overlap_of_the_two_distributions(check):
    def failing(stress):
        return stats.norm.pdf(stress, 1, 0.1) * stats.norm.cdf(stress, 1.625, 0.07 * 1.625)

    results = check(spar(more="allowable_ratio: 0.8"))
    expected = integrate.quad(failing, 0, 3, epsabs=0)[0]
    assert results.value("s.failure_probability") == pytest.approx(expected, rel=1e-8)


def test_far_into_the_tail(check):
    expected = math.erfc(30 / math.sqrt(2)) / 2
    probability = check(spar(2.5, 0.05, 0)).value("s.failure_probability")
    assert probability == pytest.approx(expected, rel=1e-10, abs=0)


def test_the_papers_weight_ratio(check):
    assert check(spar()).value("s.weight_ratio") == pytest.approx(0.92, abs=0.005)


@pytest.mark.parametrize("target", [0.1, 3e-5, 1e-20])
@pytest.mark.parametrize(("stress", "strength"), [(0.2, 0.07), (0, 0.05), (0.3, 0)])
def test_the_required_factor_gives_the_target(check, target, stress, strength):
    more = f"target: {target}, allowable_ratio: 0.9"
    factor = check(spar(1.3, stress, strength, more)).value("s.required_factor")
    probability = check(spar(factor, stress, strength, more)).value("s.failure_probability")
    assert probability == pytest.approx(target, rel=1e-9, abs=0)


def test_a_target_that_no_factor_reaches(check, html):
    body = spar(strength=0.3, more="target: 3e-5")
    body += "requirements: [{id: R, text: a, criterion: not s.required_factor > s.factor}]"
    results = check(body)
    assert results.value("s.required_factor") is None
    assert results.about("target-unreachable") == ["s.required_factor"]
    assert results.status("R") == "open"
    assert "No factor reaches it" in html(body)


def test_the_curves_come_from_the_same_equation(tmp_path):
    figure = assess_folder(open_package(write_package(tmp_path, spar(stress=0.12)))).ledger.figures[
        "s.probability"
    ]
    curves = figure.layers[:5]
    for curve, cv in zip(curves, (0.05, 0.10, 0.12, 0.15, 0.20), strict=True):
        expected = stats.norm.sf((curve.x - 1) / (cv**2 + (0.07 * curve.x) ** 2) ** 0.5)
        assert curve.y == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (spar(stress=10), "% sign"),
        (spar(stress="5 deg"), "plain number"),
        (spar(stress=0, strength=0), "no scatter"),
        (spar(factor="=1 - 2"), "above 0"),
        (spar(more="target: 3e-5 1/h"), "flight time"),
        (spar(more="allowable_ratio: 1.2"), "at most 1"),
    ],
)
def test_refusals(refusal, body, words):
    assert words in refusal(body)
