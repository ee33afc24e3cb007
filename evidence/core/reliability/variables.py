"""Distributions, as functions of a standard normal score, and their correlation after Nataf."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evidence.core.late_scipy import optimize, special

Floats = NDArray[Any]
FURTHEST = 37.0  # standard deviations; beyond it a tail probability is no longer a float


@dataclass(frozen=True)
class Variable:
    """`location + scale * Y`, where Y has the standard form of `family`."""

    family: str
    location: float
    scale: float
    shape: float = 1

    @classmethod
    def of(cls, family: str, mean: float, std: float) -> "Variable":
        """The member of the family that has this mean and standard deviation."""
        match family:
            case "lognormal":
                spread = 1 + (std / mean) ** 2
                return cls(family, 0, mean / math.sqrt(spread), math.sqrt(math.log(spread)))
            case "uniform":
                return cls(family, mean - math.sqrt(3) * std, math.sqrt(12) * std)
            case "gumbel":  # of largest values
                scale = std * math.sqrt(6) / math.pi
                return cls(family, mean - np.euler_gamma * scale, scale)
            case "exponential":
                return cls(family, mean - std, std)
            case "weibull":
                shape = weibull_shape(std / mean)
                return cls(family, 0, mean / math.gamma(1 + 1 / shape), shape)
        return cls(family, mean, std)

    def at(self, score: Floats) -> Floats:
        """The values that are exceeded as often as these standard normal scores."""
        if self.family not in ("normal", "lognormal"):
            score = np.clip(score, -FURTHEST, FURTHEST)
        match self.family:
            case "lognormal":
                standard = np.exp(self.shape * score)
            case "uniform":
                standard = special.ndtr(score)
            case "gumbel":
                standard = -np.log(-special.log_ndtr(score))
            case "exponential" | "weibull":
                standard = (-special.log_ndtr(-score)) ** (1 / self.shape)
            case _:
                standard = score
        return np.asarray(self.location + self.scale * standard)

    def draw(self, random: np.random.Generator, out: Floats) -> None:
        """Fills `out`, in place, since this is where plain sampling spends its time."""
        if self.family == "uniform":
            random.random(out=out)
        elif self.family in ("normal", "lognormal"):
            random.standard_normal(out=out)
        else:
            random.standard_exponential(out=out)
        match self.family:
            case "lognormal":
                np.exp(np.multiply(out, self.shape, out=out), out=out)
            case "gumbel":
                np.negative(np.log(out, out=out), out=out)
            case "weibull":
                out **= 1 / self.shape
        out *= self.scale
        if self.location:
            out += self.location


def weibull_shape(cv: float) -> float:
    """The shape k that solves 1 + CV² = Γ(1 + 2 / k) / Γ(1 + 1 / k)²."""

    def excess(log_shape: float) -> Any:
        step = math.exp(-log_shape)
        return special.gammaln(1 + 2 * step) - 2 * special.gammaln(1 + step) - math.log1p(cv**2)

    if cv < 1e-5:  # the difference of the logarithms would be all rounding
        return math.pi / math.sqrt(6) / cv
    return math.exp(optimize.brentq(excess, -5, 13, xtol=1e-13))


def normal_scores(count: int) -> tuple[Floats, Floats]:
    """Gauss-Hermite points and weights for the standard normal distribution."""
    points, weights = special.roots_hermitenorm(count)
    return points, weights / weights.sum()


def score_correlation(one: Variable, other: Variable, correlation: float) -> float | None:
    """The correlation of the scores that gives the variables theirs, if any does."""
    if one.family == other.family == "normal":
        return correlation
    points, weights = normal_scores(48)

    def standardised(variable: Variable, scores: Floats) -> Floats:
        values = variable.at(points)
        mean = weights @ values
        return np.asarray((variable.at(scores) - mean) / math.sqrt(weights @ (values - mean) ** 2))

    def excess(rho: float) -> float:
        second = standardised(other, rho * points[:, None] + math.sqrt(1 - rho**2) * points)
        return float((weights * standardised(one, points)) @ second @ weights - correlation)

    if not excess(-1) < 0 < excess(1):
        return None
    return float(optimize.brentq(excess, -1, 1))
