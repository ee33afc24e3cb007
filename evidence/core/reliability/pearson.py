"""The first four moments of g from a design of experiments, and the Pearson curve that has them."""

import math
from dataclasses import dataclass

import numpy as np

from evidence.core.late_scipy import integrate, special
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
            g = problem.g(points[grid])[None, :]
            weights = weights[grid].prod(axis=0)
        else:
            g = problem.g(np.kron(np.eye(size), points)).reshape(size, -1)
        # Each row of g is an independent term of a sum. A factorial design has one row.
        means = g @ weights
        at_centre = g[0, g.shape[1] // 2]
        mean = means.sum() - (len(g) - 1) * at_centre
        deviations = g - means[:, None]
        scale = np.abs(deviations).max()  # keeps the fourth powers within range
        second = (deviations / scale) ** 2 @ weights
        third = (deviations / scale) ** 3 @ weights
        fourth = (deviations / scale) ** 4 @ weights
        variance = second.sum()
        skewness = third.sum() / variance**1.5
        kurtosis = 3 + (fourth - 3 * second**2).sum() / variance**2
        std = scale * np.sqrt(variance)
    return Moments(mean, std, skewness, kurtosis, len(points), bool(levels))


def below(x: float, skewness: float, kurtosis: float) -> tuple[str, float]:
    """The type of the curve, and its probability below `x` standard deviations from the mean.

    At positive skew, the slope of the log density is -(divisor x + c1) / (c0 + c1 x + c2 x²).
    The roots of that denominator decide the type. A curve of negative skew is the mirror image.
    """
    beta_1 = skewness**2
    beta_2 = kurtosis
    if not (math.isfinite(x) and beta_2 > beta_1 + 1 + 1e-9):
        return "", math.nan
    if beta_1 < 1e-12 and abs(beta_2 - 3) < 1e-7:
        return "0", float(special.ndtr(x))
    is_mirrored = skewness < 0
    if is_mirrored:
        x = -x
    divisor = 10 * beta_2 - 12 * beta_1 - 18
    c0 = 4 * beta_2 - 3 * beta_1
    c1 = abs(skewness) * (beta_2 + 3)
    c2 = 2 * beta_2 - 3 * beta_1 - 6
    is_skewed = beta_1 > 1e-12

    if abs(c2) < 1e-7:  # one root: a gamma distribution
        shape = 4 / max(beta_1, 1e-12)
        return "III", _gamma_tail(shape, max(shape + x * math.sqrt(shape), 0), is_mirrored)

    discriminant = c1**2 - 4 * c0 * c2
    if discriminant < 1e-12 * c1**2:  # no real root
        width = math.sqrt(max(-discriminant, 1e-10 * c1**2)) / (2 * c2)
        power = divisor / c2 - 2
        lean = c1 * (1 - divisor / (2 * c2)) / (c2 * width)
        angle = math.atan((x + c1 / (2 * c2)) / width)
        return "IV" if is_skewed else "VII", _type_four(angle, power, lean, is_mirrored)

    low, high = sorted((-c1 + sign * math.sqrt(discriminant)) / (2 * c2) for sign in (1, -1))
    at_low = -(divisor * low + c1) / (c2 * (low - high))  # the density's power at each root
    at_high = -(divisor * high + c1) / (c2 * (high - low))
    if c2 < 0:  # the curve lies between the roots
        share = (x - low) / (high - low)
        return "I" if is_skewed else "II", _beta_tail(at_low + 1, at_high + 1, share, is_mirrored)
    share = 0.0  # the curve lies beyond the higher root
    if x > high:
        share = (x - high) / (x - low)
    return "VI", _beta_tail(at_high + 1, -at_low - at_high - 1, share, is_mirrored)


def _gamma_tail(shape: float, x: float, above: bool) -> float:
    if above:
        return float(special.gammaincc(shape, x))
    return float(special.gammainc(shape, x))


def _beta_tail(a: float, b: float, share: float, above: bool) -> float:
    share = np.clip(share, 0, 1)
    if above:
        return float(special.betaincc(a, b, share))
    return float(special.betainc(a, b, share))


def _type_four(angle: float, power: float, lean: float, above: bool) -> float:
    """As a function of the angle, the density is cos(angle)**power * exp(-lean * angle)."""
    mode = math.atan(-lean / power)

    def density(at: float) -> float:
        return math.exp(power * math.log(math.cos(at) / math.cos(mode)) - lean * (at - mode))

    def area(start: float, end: float) -> float:
        marks: Floats = mode + math.cos(mode) / math.sqrt(power) * np.linspace(-40, 40, 41)
        inside = marks[(start < marks) & (marks < end)]
        return float(integrate.quad(density, start, end, points=inside, epsabs=0, full_output=1)[0])

    lower = area(-math.pi / 2, angle)
    upper = area(angle, math.pi / 2)
    if above:
        return upper / (lower + upper)
    return lower / (lower + upper)
