"""Basis values: lower confidence bounds on a percentile of strength."""

import math

from scipy import special

B_BASIS = 0.90
A_BASIS = 0.99
CONFIDENCE = 0.95


def normal_tolerance_factor(n: float, proportion: float, freedom: float | None = None) -> float:
    """k such that `mean - k s` lies below `proportion` of a normal population, 95 times in 100.

    Exact, from the noncentral t distribution. `freedom` is that of `s`, by default n - 1.
    """
    shift = special.ndtri(proportion) * math.sqrt(n)
    quantile = special.nctdtrit(n - 1 if freedom is None else freedom, shift, CONFIDENCE)
    return float(quantile / math.sqrt(n))
