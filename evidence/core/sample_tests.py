"""Statistical tests. Those of strengths are of CMH-17, as the cmstatr package documents them."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from evidence.core.late_scipy import special

Floats = NDArray[np.float64]
SIGNIFICANCE = 0.05
LEAST_FOR_FIT = 4  # with fewer results the significance of a fit has no formula


def normed_residual(values: Floats) -> tuple[int, float, float]:
    """Which result is furthest out, by how many standard deviations, and how many are allowed."""
    n = len(values)
    distances = np.abs(values - values.mean())
    t = special.stdtrit(n - 2, 1 - SIGNIFICANCE / (2 * n))
    limit = (n - 1) / math.sqrt(n) * t / math.sqrt(n - 2 + t**2)
    residual = 0.0
    if np.ptp(values):
        residual = distances.max() / values.std(ddof=1)
    return int(distances.argmax()), float(residual), float(limit)


def outliers(values: Floats) -> list[int]:
    """The test is repeated without each outlier that it finds."""
    found = []
    left = list(range(len(values)))
    while len(left) >= 3:
        index, residual, limit = normed_residual(values[left])
        if residual <= limit:
            break
        found.append(left.pop(index))
    return found


def k_sample_statistic(groups: Sequence[Floats]) -> float:
    """Anderson-Darling with midranks (Scholz and Stephens 1987), divided by k - 1."""
    distinct, ties = np.unique(np.concatenate(groups), return_counts=True)
    n = ties.sum()
    below = np.cumsum(ties) - ties / 2  # results below each value, with half of its ties
    total = 0.0
    for group in map(np.sort, groups):
        in_group = (group.searchsorted(distinct) + group.searchsorted(distinct, "right")) / 2
        terms = (n * in_group - len(group) * below) ** 2 / (below * (n - below) - n * ties / 4)
        total += ties @ terms / len(group)
    return float(total * (n - 1) / n**2 / (len(groups) - 1))


def k_sample_limit(sizes: Sequence[int]) -> float:
    """The critical value of that statistic at a significance of 0.025.

    Its variance is that of Scholz and Stephens 1987.
    """
    n = sum(sizes)
    k = len(sizes)
    inverse = sum(1 / size for size in sizes)
    partial = np.cumsum(1 / np.arange(n - 1, 1, -1))
    h = partial[-1] + 1
    g = (partial / np.arange(2, n)).sum()
    a = (4 * g - 6) * (k - 1) + (10 - 6 * g) * inverse
    b = (2 * g - 4) * k**2 + 8 * h * k + (2 * g - 14 * h - 4) * inverse - 8 * h + 4 * g - 6
    c = (6 * h + 2 * g - 2) * k**2 + (4 * h - 4 * g + 6) * k + (2 * h - 6) * inverse + 4 * h
    d = (2 * h + 6) * k**2 - 4 * h * k
    variance = (a * n**3 + b * n**2 + c * n + d) / ((n - 1) * (n - 2) * (n - 3))
    quantile = 1.96 + 1.149 / math.sqrt(k - 1) - 0.391 / (k - 1)
    return float(1 + math.sqrt(variance) / (k - 1) * quantile)


def _distance(log_below: Floats, log_above: Floats) -> float:
    """The Anderson-Darling statistic A², from ln F and ln (1 - F) at the sorted results."""
    n = len(log_below)
    return float(-n - (2 * np.arange(1, n + 1) - 1) @ (log_below + log_above[::-1]) / n)


def normal_significance(values: Floats) -> float:
    """The observed significance level of the Anderson-Darling test of a normal fit."""
    n = len(values)
    scores = (np.sort(values) - values.mean()) / values.std(ddof=1)
    a = _distance(special.log_ndtr(scores), special.log_ndtr(-scores)) * (1 + 4 / n - 25 / n**2)
    return float(special.expit(0.48 - 0.78 * math.log(a) - 4.58 * a))


def weibull_significance(values: Floats, shape: float, scale: float) -> float:
    """The observed significance level of the Anderson-Darling test of a Weibull fit."""
    hazard = np.maximum((np.sort(values) / scale) ** shape, 1e-300)
    a = _distance(np.log(-np.expm1(-hazard)), -hazard) * (1 + 0.2 / math.sqrt(len(values)))
    return float(special.expit(0.1 - 1.24 * math.log(a) - 4.48 * a))


def mean_squares(groups: Sequence[Floats]) -> tuple[float, float]:
    """Between the groups, and within them."""
    every = np.concatenate(groups)
    between = sum(len(group) * (group.mean() - every.mean()) ** 2 for group in groups)
    within = sum(len(group) * group.var() for group in groups)
    return float(between / (len(groups) - 1)), float(within / (len(every) - len(groups)))


def levene_significance(groups: Sequence[Floats]) -> float:
    """Of equal variances, from the distances to each group's median."""
    between, within = mean_squares([np.abs(group - np.median(group)) for group in groups])
    freedom = len(groups) - 1, sum(map(len, groups)) - len(groups)
    if within:
        return float(special.fdtrc(*freedom, between / within))
    if between:
        return 0.0
    return 1.0


def with_modified_cv(values: Floats) -> Floats:
    """Spread about the same mean, to a CV of at least 6 %; from 8 % nothing changes."""
    if len(values) < 2 or not np.ptp(values):
        return values
    mean = values.mean()
    cv = values.std(ddof=1) / values.mean()
    return np.asarray(mean + (values - mean) * max(cv, cv / 2 + 0.04, 0.06) / cv)


def batches_with_modified_cv(batches: Sequence[Floats]) -> list[Floats]:
    """The batch means stay. Each batch gets its modified CV, and then so does the whole."""
    every = np.concatenate(batches)
    spread = [with_modified_cv(batch) for batch in batches]
    between = sum(len(batch) * (batch.mean() - every.mean()) ** 2 for batch in batches)
    within = sum(len(batch) * batch.var() for batch in spread)
    wanted = len(every) * with_modified_cv(every).var() - between
    factor = 1.0
    if within:
        factor = math.sqrt(max(wanted, 0) / within)
    return [batch.mean() + factor * (batch - batch.mean()) for batch in spread]


def correlation_significance(first: Floats, second: Floats) -> float:
    """The chance of so strong a correlation, of either sign, between unrelated normal samples."""
    freedom = len(first) - 2
    if freedom < 1 or not (np.ptp(first) and np.ptp(second)):
        return 1.0
    unexplained = max(1 - np.corrcoef(first, second)[0, 1] ** 2, 0)
    return float(special.betainc(freedom / 2, 0.5, unexplained))


def log_rank_significance(
    times: Floats, failed: NDArray[np.bool_], counts: Floats, groups: NDArray[np.intp]
) -> float:
    """The chance of lives this unlike if the groups, numbered from 0, were one population.

    It is the log-rank test in its simple form: the sum of (O - E)² / E over the groups, where O
    counts a group's failures and E is its share, by the units at risk, of each failure.
    """
    size = int(groups.max()) + 1
    observed = np.bincount(groups, counts * failed, size)
    expected = np.bincount(groups, _expected_failures(times, failed, counts), size)
    seen = expected > 0
    statistic = np.sum((observed[seen] - expected[seen]) ** 2 / expected[seen])
    return float(special.chdtrc(size - 1, statistic))


def trend_significance(
    times: Floats, failed: NDArray[np.bool_], counts: Floats, levels: Floats
) -> float:
    """The same for lives that rise or fall with a level x, which the test of groups can miss.

    It is the log-rank test for trend: (Σ x (O - E))² / Σ E x², with x taken from its mean.
    """
    expected = _expected_failures(times, failed, counts)
    if not expected.any():
        return 1.0
    centred = levels - np.average(levels, weights=expected)
    variance = np.sum(expected * centred**2)
    if not variance > 0:
        return 1.0
    statistic = np.sum(centred * (counts * failed - expected)) ** 2 / variance
    return float(special.chdtrc(1, statistic))


def _expected_failures(times: Floats, failed: NDArray[np.bool_], counts: Floats) -> Floats:
    """Each row's share of the failures that occurred while its units were at risk."""
    moments, places = np.unique(times, return_inverse=True)
    failures = np.bincount(places, counts * failed, len(moments))
    leaving = np.bincount(places, counts, len(moments))
    at_risk = np.flip(np.cumsum(np.flip(leaving)))  # those that leave then or later
    hazard = np.cumsum(failures / np.maximum(at_risk, 1))
    return np.asarray(counts * hazard[places])
