"""The numerics of fatigue, against published examples, closed forms and SciPy."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from evidence.core import sn_checks
from evidence.core.exceedance import Branch, slices
from evidence.core.fatigue import Curve, MeanStress, factor_at_damage
from evidence.core.rainflow import count_cycles, count_repeating
from evidence.core.sn_fit import Specimens, fit_line

STRESSES = np.repeat(np.log10([450, 400, 360, 330, 300]), 4)


def true_life(stresses):
    return 6.5 - 8 * (stresses - np.log10(300))


def specimens(random, stopped_at=99):
    lives = true_life(STRESSES) + random.normal(0, 0.2, len(STRESSES))
    return Specimens(STRESSES, np.minimum(lives, stopped_at), lives < stopped_at)


@pytest.mark.parametrize(
    ("peak", "life"), [(150, 61_605_400), (200, 11_994_100), (400, 505_981), (800, 31_103)]
)
def test_haibachs_lives(peak, life):
    """Betriebsfestigkeit, p. 292, as pyLife quotes it."""
    amplitudes = peak * np.array([1, 0.95, 0.85, 0.725, 0.575, 0.425, 0.275, 0.125])
    counts = np.array([2, 16, 280, 2720, 20000, 92000, 280000, 605000])
    damage = counts @ Curve(4, 100, 1e6, 7).damage(amplitudes)
    assert counts.sum() / damage == pytest.approx(life, rel=2e-5)


@pytest.mark.parametrize(
    ("correction", "expected"),
    [
        (MeanStress("goodman", 480, credits_compression=True), [145.455, 90.566]),
        (MeanStress("goodman", 480), [145.455, 100]),
        (MeanStress("gerber", 480), [110.823, 101.097]),
        (MeanStress("swt"), [158.114, 70.711]),
        (MeanStress("walker", exponent=0.6), [144.270, 75.786]),
    ],
)
def test_mean_stress_as_fatpack_has_it(correction, expected):
    found = correction.equivalent(np.array([100.0, 100]), np.array([150.0, -50]))
    assert found == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("method", ["goodman", "gerber", "swt", "walker"])
def test_a_cycle_at_the_ratio_of_the_curve_is_not_corrected(method):
    correction = MeanStress(method, 480, 0.6, ratio=0.1)
    assert correction.equivalent(np.array([90.0]), np.array([110.0])) == pytest.approx(90)


def test_a_mean_at_the_ultimate_strength_breaks_the_part():
    stresses = MeanStress("goodman", 480).equivalent(np.ones(2), np.array([480.0, 900]))
    assert Curve(5, 100, 1e6, 5).damage(stresses).tolist() == [1, 1]


def test_the_stress_factor_of_a_power_law_and_of_a_step():
    assert factor_at_damage(lambda factor: 0.01 * factor**5, 0.32) == pytest.approx(2)
    assert factor_at_damage(lambda factor: float(factor > 0.3), 0.5) == pytest.approx(0.3)
    assert math.isnan(factor_at_damage(lambda factor: 0, 1))


def test_a_closed_history_has_the_cycles_that_each_further_repeat_adds():
    random = np.random.default_rng(0)
    for _ in range(200):
        history = random.integers(0, 6, random.integers(2, 14)).astype(float)
        three, four = (count_cycles(np.tile(history, repeats)) for repeats in (3, 4))
        closed = count_repeating(history)
        assert closed.halves == 0
        assert (
            sum(closed.ranges**3) == four.counts @ four.ranges**3 - three.counts @ three.ranges**3
        )
        assert sum(closed.ranges[-1:]) == np.ptp(history)


def test_exceedances_on_a_straight_line_give_the_gamma_integral():
    levels = np.arange(30.0, -1, -2)
    exceedances = 1e6 * np.exp(-levels)
    ranks, counts = slices(exceedances, as_steps=False)
    found = counts @ Branch(levels, exceedances).on_curve(ranks) ** 5
    assert found == pytest.approx(1e6 * math.gamma(6), rel=1e-3)


def test_least_squares_and_its_f_test():
    data = specimens(np.random.default_rng(1))
    fit = fit_line(data)
    line = stats.linregress(data.stress, data.life)
    assert (fit.slope, fit.intercept) == pytest.approx((-line.slope, line.intercept))
    about_line = np.sum((data.life - line.intercept - line.slope * data.stress) ** 2)
    assert fit.scatter == pytest.approx(math.sqrt(about_line / 18))
    parabola = np.polyfit(data.stress, data.life, 2, full=True)[1][0]
    levels = 4 * data.life.reshape(5, 4).var(axis=1).sum()
    chances = [
        stats.f.sf((about_line - parabola) / (parabola / 17), 1, 17),
        stats.f.sf((about_line - levels) / 3 / (levels / 15), 3, 15),
    ]
    assert sn_checks.chance_of_straight(fit) == pytest.approx(min(1, 2 * min(chances)))


def test_the_censored_fit_is_the_summit_of_the_likelihood():
    data = specimens(np.random.default_rng(2), stopped_at=6.1)

    def depth(point):
        life = stats.norm(point[0] - point[1] * (data.stress - 2.5), point[2])
        return -np.where(data.failed, life.logpdf(data.life), life.logsf(data.life)).sum()

    summit = optimize.minimize(depth, [6, 8, 0.2], method="Nelder-Mead", tol=1e-6).x
    fit = fit_line(data)
    assert not data.failed.all()
    assert (fit.slope, fit.scatter) == pytest.approx(summit[1:], rel=1e-4)


@pytest.mark.parametrize("stopped_at", [99, 6.3])
def test_the_lower_curve_holds_and_a_straight_line_is_seldom_doubted(stopped_at):
    random = np.random.default_rng(3)
    held = doubted = 0
    for _ in range(200):
        fit = fit_line(specimens(random, stopped_at))
        stress = fit.tested[0]
        lower = fit.intercept - fit.slope * stress - fit.tolerance_factor(0.95, 0.9) * fit.scatter
        held += lower < true_life(stress) - 1.645 * 0.2
        doubted += sn_checks.chance_of_straight(fit) < 0.05
    assert 170 <= held <= 196
    assert doubted <= 18
