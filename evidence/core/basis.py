"""Basis values: lower confidence bounds on a percentile of strength."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from evidence.core.late_scipy import integrate, optimize, special

Floats = NDArray[np.float64]

B_BASIS = 0.90
A_BASIS = 0.99
CONFIDENCE = 0.95


def normal_tolerance_factor(n: float, proportion: float, freedom: float | None = None) -> float:
    """k such that `mean - k s` lies below `proportion` of a normal population, 95 times in 100.

    Exact, from the noncentral t distribution. `freedom` is that of `s`, by default n - 1.
    """
    shift = special.ndtri(proportion) * math.sqrt(n)
    if freedom is None:
        freedom = n - 1
    quantile = special.nctdtrit(freedom, shift, CONFIDENCE)
    return float(quantile / math.sqrt(n))


def weibull_factor(strengths: Floats, shape: float, scale: float, proportion: float) -> float:
    """t such that `scale exp(-t / shape)` is the bound, by Lawless's exact conditional method."""
    n = len(strengths)
    reduced = shape * np.log(strengths / scale)
    # The confidence is an integral over z, the ratio of the true shape to the fitted shape.
    reach = 12 / math.sqrt(n)
    z = np.exp(np.linspace(-3 * reach, min(reach, 4), 1500))
    parts = np.array_split(z, 1 + n // 1000)  # to bound the memory
    sums = np.concatenate([special.logsumexp(np.outer(part, reduced), axis=1) for part in parts])
    weights = special.softmax((n - 1) * np.log(z) + z * reduced.sum() - n * sums)

    def excess(t: float) -> float:
        exponent = np.minimum(math.log(-math.log(proportion)) + t * z + sums, 700)
        return float(weights @ special.gammainc(n, np.exp(exponent)) - CONFIDENCE)

    return float(optimize.brentq(excess, 0, 1e4))


def rank_of_bound(n: int, proportion: float) -> int:
    """The highest rank whose result is a bound for any distribution, or 0 if none is."""
    ranks = np.arange(1, n + 1)
    return int(np.sum(special.betainc(ranks, n - ranks + 1, 1 - proportion) >= CONFIDENCE))


@cache
def hanson_koopmans_exponent(n: int, rank: int, proportion: float) -> float:
    """z such that `x(rank) (x(1) / x(rank))**z` is the bound (Vangel 1994)."""
    tail = 1 - proportion
    above = n - rank + 1
    sure = special.betainc(rank, above, tail)

    def excess(z: float) -> float:
        def covered(share: float) -> float:
            at = special.betaincinv(rank, above, share)
            return float(special.betainc(1, rank - 1, min(tail / at, 1) ** (1 / z)))

        area, *_ = integrate.quad(covered, sure, 1, full_output=1)
        return float(sure + area - CONFIDENCE)

    return float(optimize.brentq(excess, 0.5, 1e3))


def hanson_koopmans_rank(n: int, proportion: float) -> int:
    """The rank whose bound, for normal data, is on average nearest to the true percentile."""
    x = np.linspace(-9, 9, 3601)
    ranks = np.arange(1, n + 1)[:, None]
    logs = (ranks - 1) * special.log_ndtr(x) + (n - ranks) * special.log_ndtr(-x) - x**2 / 2
    expected = special.softmax(logs, axis=1) @ x  # the mean normal score of each rank

    def error(rank: int) -> float:
        z = hanson_koopmans_exponent(n, rank, proportion)
        bound = z * expected[0] + (1 - z) * expected[rank - 1]
        percentile = -special.ndtri(proportion)
        return float(abs(bound - percentile))

    return min(range(2, n + 1), key=error)
