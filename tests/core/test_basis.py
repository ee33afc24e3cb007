import math
import warnings

import numpy as np
import pytest
from scipy import integrate, stats

from evidence.core import basis, sample_tests
from evidence.core.basis import normal_tolerance_factor


def test_the_factor_for_six_specimens_is_the_papers():
    """Kim, Lee and Kim 2017, table 4: (945.2 - 751.4) / 64.4."""
    assert normal_tolerance_factor(6, 0.9) == pytest.approx((945.2 - 751.4) / 64.4, abs=0.005)


@pytest.mark.parametrize("n", [2, 5, 18, 300, 100_000])
@pytest.mark.parametrize("proportion", [0.9, 0.99])
def test_the_bound_holds_95_times_in_100(n, proportion):
    """P(mean - k s <= percentile), integrated over the distribution of s."""
    k, z = normal_tolerance_factor(n, proportion), stats.norm.ppf(proportion)

    def covered(quantile):
        s = math.sqrt(stats.chi2.ppf(quantile, n - 1) / (n - 1))
        return stats.norm.cdf(math.sqrt(n) * (k * s - z))

    assert integrate.quad(covered, 0, 1, points=[0.05])[0] == pytest.approx(0.95, abs=1e-6)


def test_the_weibull_bound_covers_the_percentile_95_times_in_100():
    random, covered = np.random.default_rng(2), 0
    for _ in range(100):
        values = random.weibull(10, 8)
        shape, _, scale = stats.weibull_min.fit(values, floc=0)
        bound = scale * np.exp(-basis.weibull_factor(values, shape, scale, 0.9) / shape)
        covered += bound < stats.weibull_min.ppf(0.1, 10)
    assert 89 <= covered <= 99


def test_ranks_begin_where_the_handbook_says():
    assert [basis.rank_of_bound(n, 0.9) for n in (28, 29, 45, 46)] == [0, 1, 1, 2]
    assert [basis.rank_of_bound(n, 0.99) for n in (298, 299)] == [0, 1]
    assert [basis.hanson_koopmans_rank(n, 0.9) for n in (18, 22)] == [9, 10]


def test_hanson_koopmans_is_exact_for_a_uniform_distribution():
    z = basis.hanson_koopmans_exponent(18, 9, 0.9)
    ordered = np.sort(np.random.default_rng(1).random((200_000, 18)))
    bounds = ordered[:, 8] * (ordered[:, 0] / ordered[:, 8]) ** z
    assert np.mean(bounds < 0.1) == pytest.approx(0.95, abs=0.002)


def test_the_batch_tests_against_scipy():
    random = np.random.default_rng(3)
    groups = [random.normal(mean, 1, n).round(1) for mean, n in ((0, 6), (0.9, 9), (0.2, 7))]
    with warnings.catch_warnings(action="ignore"):
        peer = stats.anderson_ksamp(groups)
    limit = sample_tests.k_sample_limit([6, 9, 7])
    scaled = (sample_tests.k_sample_statistic(groups) - 1) / (limit - 1)
    assert scaled == pytest.approx(peer.statistic / peer.critical_values[3], rel=1e-3)
    assert sample_tests.levene_significance(groups) == pytest.approx(stats.levene(*groups).pvalue)


def test_the_log_rank_test_on_two_lives():
    """Worked by hand: E is 1/2 and 3/2, so the statistic is 1/2 + 1/6."""
    lives = np.array([1.0, 2.0]), np.array([True, True]), np.ones(2), np.array([0, 1])
    assert sample_tests.log_rank_significance(*lives) == pytest.approx(stats.chi2.sf(2 / 3, 1))
    # With two levels, the test for trend is the same test.
    assert sample_tests.trend_significance(*lives) == pytest.approx(stats.chi2.sf(2 / 3, 1))
