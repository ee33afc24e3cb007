"""The first four moments of g from a design of experiments, and the Pearson curve that has them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import integrate, special

from evidence.core.reliability.problem import Problem
from evidence.core.reliability.variables import Floats, normal_scores

_MOST_RUNS = 200_000


@dataclass(frozen=True)
class Moments:
    mean: float
    std: float
    skewness: float
    kurtosis: float
    levels: int
    is_factorial: bool  # otherwise one variable moves at a time, and their effects are added


def moments(problem: Problem) -> Moments:
    """The levels are Gauss-Hermite points in standard normal space."""
    size = problem.size
    levels = next((count for count in (9, 7, 5, 3) if count**size <= _MOST_RUNS), 0)
    points, weights = normal_scores(levels or 9)
    with np.errstate(all="ignore"):
        if levels:
            grid = np.indices((levels,) * size).reshape(size, -1)
            g, weights = problem.g(points[grid])[None, :], weights[grid].prod(axis=0)
        else:
            g = problem.g(np.kron(np.eye(size), points)).reshape(size, -1)
        means = g @ weights
        mean = means.sum() - (len(g) - 1) * g[0, g.shape[1] // 2]
        scale = np.abs(g - means[:, None]).max()
        second, third, fourth = (((g - means[:, None]) / scale) ** n @ weights for n in (2, 3, 4))
        variance = second.sum()
        skewness = third.sum() / variance**1.5
        kurtosis = 3 + (fourth - 3 * second**2).sum() / variance**2
        std = scale * np.sqrt(variance)
    return Moments(mean, std, skewness, kurtosis, len(points), bool(levels))


def below(x: float, skewness: float, kurtosis: float) -> tuple[str, float]:
    """The type of the curve, and its probability below `x` standard deviations from the mean."""
    first, second = skewness**2, kurtosis
    if not (math.isfinite(x) and second > first + 1 + 1e-9):
        return "", math.nan
    if first < 1e-12 and abs(second - 3) < 1e-7:
        return "0", float(special.ndtr(x))
    # The slope of the log density is -(divisor x + c1) / (c0 + c1 x + c2 x²), at positive skew.
    flipped = skewness < 0
    x, divisor = -x if flipped else x, 10 * second - 12 * first - 18
    c0, c1, c2 = 4 * second - 3 * first, abs(skewness) * (second + 3), 2 * second - 3 * first - 6
    if abs(c2) < 1e-7:
        shape = 4 / max(first, 1e-12)
        tail = special.gammaincc if flipped else special.gammainc
        return "III", float(tail(shape, max(shape + x * math.sqrt(shape), 0)))
    if (discriminant := c1**2 - 4 * c0 * c2) < 1e-12 * c1**2:
        width = math.sqrt(max(-discriminant, 1e-10 * c1**2)) / (2 * c2)
        power, lean = divisor / c2 - 2, c1 * (1 - divisor / (2 * c2)) / (c2 * width)
        angle = math.atan((x + c1 / (2 * c2)) / width)
        return "IV" if first > 1e-12 else "VII", _type_four(angle, power, lean, flipped)
    low, high = sorted((-c1 + sign * math.sqrt(discriminant)) / (2 * c2) for sign in (1, -1))
    at_low = -(divisor * low + c1) / (c2 * (low - high))  # the density's power at each root
    at_high = -(divisor * high + c1) / (c2 * (high - low))
    if c2 < 0:
        kind, a, b = "I" if first > 1e-12 else "II", at_low + 1, at_high + 1
        share = (x - low) / (high - low)
    else:
        kind, a, b = "VI", at_high + 1, -at_low - at_high - 1
        share = (x - high) / (x - low) if x > high else 0
    return kind, float(
        (special.betaincc if flipped else special.betainc)(a, b, np.clip(share, 0, 1))
    )


def _type_four(angle: float, power: float, lean: float, above: bool) -> float:
    """As a function of the angle, the density is cos(angle)**power * exp(-lean * angle)."""
    mode = math.atan(-lean / power)

    def density(at: float) -> float:
        return math.exp(power * math.log(math.cos(at) / math.cos(mode)) - lean * (at - mode))

    def area(start: float, end: float) -> float:
        marks: Floats = mode + math.cos(mode) / math.sqrt(power) * np.linspace(-40, 40, 41)
        inside = marks[(start < marks) & (marks < end)]
        return float(integrate.quad(density, start, end, points=inside, epsabs=0, full_output=1)[0])

    lower, upper = area(-math.pi / 2, angle), area(angle, math.pi / 2)
    return (upper if above else lower) / (lower + upper)
