"""Against closed forms. The hard problems are those on which a single method goes wrong."""

import numpy as np
import pytest
from scipy import stats

from evidence.core.reliability import design_point, pearson, plain, subset
from evidence.core.reliability.importance import importance_sampling
from evidence.core.reliability.problem import Problem
from evidence.core.reliability.sampling import sample
from evidence.core.reliability.variables import Variable, score_correlation

Q = stats.norm.sf


def normals(count):
    return [Variable.of("normal", 0, 1)] * count


def wrong_branch(x):
    """g falls fastest along x[1], and first fails along x[0]."""
    return np.minimum(np.where(x[0] <= 5, 0.85 - 0.01 * x[0], 5.5 - x[0]), 0.7 - 0.1 * x[1])


@pytest.mark.parametrize(
    ("variables", "g", "expected"),
    [
        (normals(2), wrong_branch, Q(5.5) + Q(7)),
        (normals(3), lambda x: np.where(x[0] + x[1] > 8, -1.0, 1.0), Q(8 / 2**0.5)),
        (normals(5), lambda x: 50 - sum(v * v for v in x), stats.chi2.sf(50, 5)),
        (normals(2), lambda x: abs(x[0] - 1) - 1e-8, 2e-8 * stats.norm.pdf(1)),
        (normals(4), lambda x: 2 - np.min(x, axis=0), Q(2) ** 4),
        (normals(100), lambda x: 1e-30 * (5 - sum(x) / 10), Q(5)),
        ([Variable.of("uniform", 0.5, 12**-0.5)] * 3, lambda x: sum(x) - 0.002, 0.002**3 / 6),
    ],
    ids=["wrong branch", "step", "sphere", "sliver", "parallel", "hundred", "corner"],
)
def test_a_rare_probability_is_right_within_ten_per_cent(variables, g, expected, monkeypatch):
    monkeypatch.setattr(plain, "BUDGET", 1e7)
    sampled = sample(Problem(variables, g))
    assert sampled.estimates[sampled.chosen].probability == pytest.approx(expected, rel=0.1, abs=0)


def counted(problem):
    run = plain.PlainSampling(problem)
    run.run_exactly(30_000)
    return run.estimate()


def weighted(problem):
    return importance_sampling(problem, [np.tile([[2.0], [2.0]], 3)])


@pytest.mark.parametrize("sampler", [counted, subset.subset_simulation, weighted])
def test_the_bounds_cover_the_truth_as_often_as_they_say(sampler, monkeypatch):
    monkeypatch.setattr(subset, "CHAINS", 200)
    monkeypatch.setattr(subset, "MOST_RUNS", 12)
    runs, truth = 150, Q(4 / 2**0.5)
    problems = (
        Problem(normals(2), lambda x: 4 - x[0] - x[1], seed=seed, confidence=0.8, spread=map)
        for seed in range(runs)
    )
    covered = sum(sampler(problem).upper_bound >= truth for problem in problems)
    assert stats.binom.ppf(0.005, runs, 0.8) <= covered <= stats.binom.ppf(0.999, runs, 0.85)


def test_the_result_does_not_depend_on_the_threads(monkeypatch):
    monkeypatch.setattr(plain, "BUDGET", 1e7)
    one, many = (
        sample(Problem(normals(2), lambda x: 4 - x[0], **spread)).estimates
        for spread in ({"spread": map}, {})
    )
    assert [e.probability for e in one.values()] == [e.probability for e in many.values()]


@pytest.mark.parametrize(
    ("family", "peer"),
    [
        ("normal", stats.norm(3, 2)),
        ("lognormal", stats.lognorm(0.3, scale=5)),
        ("uniform", stats.uniform(2, 3)),
        ("gumbel", stats.gumbel_r(10, 2)),
        ("exponential", stats.expon(1, 2)),
        ("weibull", stats.weibull_min(7, scale=3)),
    ],
)
def test_each_distribution_against_scipy(family, peer):
    variable, drawn = Variable.of(family, peer.mean(), peer.std()), np.empty(20_000)
    scores = np.array([-5.0, 0.3, 5.0])
    assert variable.at(scores) == pytest.approx(peer.isf(Q(scores)), rel=1e-7)
    variable.draw(np.random.default_rng(1), drawn)
    assert stats.kstest(drawn, peer.cdf).pvalue > 0.01


def test_nataf_for_two_lognormal_variables():
    one, other = Variable.of("lognormal", 1, 0.5), Variable.of("lognormal", 1, 1)
    expected = np.log(1 + 0.6 * 0.5 * 1) / np.sqrt(np.log(1.25) * np.log(2))
    assert score_correlation(one, other, 0.6) == pytest.approx(expected)
    assert score_correlation(one, other, -0.9) is None


def test_form_and_sorm_on_a_paraboloid():
    problem = Problem(normals(3), lambda x: 3 - x[0] + 0.1 * x[1] ** 2 - 0.05 * x[2] ** 2)
    point = design_point.design_point(problem)
    assert point.index == pytest.approx(3)
    assert design_point.curvatures(problem, point) == pytest.approx([-0.1, 0.2], rel=1e-4)


@pytest.mark.parametrize(
    "peer",
    [stats.norm(), stats.gamma(3), stats.beta(2, 5), stats.beta(5, 2), stats.beta(3, 3),
     stats.t(9), stats.betaprime(4, 12), stats.invgamma(12)],
)  # fmt: skip
def test_the_pearson_system_gives_back_its_own_members(peer):
    mean, variance, skewness, excess = peer.stats("mvsk")
    for share in (1e-6, 0.3):
        x = (peer.ppf(share) - mean) / variance**0.5
        assert pearson.below(x, skewness, excess + 3)[1] == pytest.approx(share, rel=1e-3)
