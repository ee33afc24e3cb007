import math

import pytest
from scipy import integrate, stats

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
