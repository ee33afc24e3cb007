"""The two-parameter Weibull distribution, fitted by maximum likelihood to censored lives."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evidence.core.late_scipy import optimize, special

Floats = NDArray[np.float64]
_IMPOSSIBLE = -1e100  # a log likelihood; the searches need it to be finite
_LOG_SHAPES = (math.log(1e-2), math.log(1e4))  # the range that is searched


@dataclass(frozen=True)
class Lives:
    """`count` units failed at `time`, or still ran then.

    Where `after` is not NaN, they failed at an unknown moment between it and `time`.
    """

    time: Floats
    failed: NDArray[np.bool_]
    count: Floats
    after: Floats

    @classmethod
    def complete(cls, time: Floats) -> "Lives":
        """One unit failed at each time, and none still runs."""
        return cls(time, np.ones(len(time), bool), np.ones(len(time)), np.full(len(time), np.nan))

    @property
    def is_interval(self) -> NDArray[np.bool_]:
        """The failures that are known only to lie between two times."""
        return self.failed & ~np.isnan(self.after)

    def log_likelihood(self, shape: float, log_scale: float) -> float:
        """The sum of ln f for failures, ln R for survivors, and ln ΔR for intervals.

        R = exp(-(t / scale)^shape) is the reliability, and f its density.
        """
        with np.errstate(all="ignore"):
            exponent = shape * (np.log(self.time) - log_scale)
            hazard = np.exp(exponent)
            terms = np.where(self.failed, np.log(shape / self.time) + exponent, 0) - hazard
            if self.is_interval.any():
                earlier = np.exp(shape * (np.log(self.after) - log_scale))
                between = np.log(-np.expm1(earlier - hazard)) - earlier
                terms = np.where(self.is_interval, between, terms)
            total = float(self.count @ terms)
        if math.isnan(total) or total < _IMPOSSIBLE:
            return _IMPOSSIBLE
        return total

    def best_log_scale(self, shape: float) -> float:
        """Closed form for exact times; with intervals, it lies between those of their two ends."""
        failures = self.count @ self.failed

        def closed_form(time: Floats) -> float:
            with np.errstate(divide="ignore"):
                total = special.logsumexp(shape * np.log(time), b=self.count)
            return float(total - math.log(failures)) / shape

        late = closed_form(self.time)
        if not self.is_interval.any():
            return late
        early = max(closed_form(np.where(self.is_interval, self.after, self.time)), late - 50)
        return _maximum(lambda x: self.log_likelihood(shape, x), early, late)


@dataclass(frozen=True)
class Fit:
    lives: Lives
    shape: float
    log_scale: float

    @property
    def scale(self) -> float:
        """The characteristic life, held below the largest float."""
        return float(np.exp(min(self.log_scale, 700)))

    @property
    def log_likelihood(self) -> float:
        """At its peak."""
        return self.lives.log_likelihood(self.shape, self.log_scale)

    def shape_bounds(self, confidence: float) -> tuple[float, float]:
        """The lower and upper likelihood-ratio bounds of the shape."""

        def profile(log_shape: float) -> float:
            shape = math.exp(log_shape)
            return self.lives.log_likelihood(shape, self.lives.best_log_scale(shape))

        return self._bounds(profile, math.log(self.shape), confidence)

    def life_bounds(self, failed: float, confidence: float) -> tuple[float, float]:
        """Of the life by which the share `failed` has failed. At 1 - 1/e that is the scale."""
        reduced = math.log(-math.log1p(-failed))

        def profile(log_life: float) -> float:
            def at(log_shape: float) -> float:
                shape = math.exp(log_shape)
                return self.lives.log_likelihood(shape, log_life - reduced / shape)

            return at(_maximum(at, *_LOG_SHAPES))

        return self._bounds(profile, self.log_scale + reduced / self.shape, confidence)

    def _bounds(
        self, profile: Callable[[float], float], centre: float, confidence: float
    ) -> tuple[float, float]:
        """Likelihood-ratio bounds, each one-sided at `confidence`. NaN where there is none."""
        floor = self.log_likelihood - special.ndtri(confidence) ** 2 / 2

        def bound(direction: int) -> float:
            for step in (0.25, 1, 3, 8, 25, 80):
                far = centre + direction * step
                if profile(far) < floor:
                    crossing = optimize.brentq(lambda x: profile(x) - floor, centre, far)
                    if crossing >= 700:  # too large for a float
                        return math.nan
                    return math.exp(crossing)
            return math.nan

        return bound(-1), bound(1)


def fit_weibull(lives: Lives) -> Fit | None:
    """None where the likelihood has no peak, as when all units fail at one time."""

    def profile(log_shape: float) -> float:
        shape = math.exp(log_shape)
        return lives.log_likelihood(shape, lives.best_log_scale(shape))

    best = _maximum(profile, *_LOG_SHAPES)
    if profile(best) - max(map(profile, _LOG_SHAPES)) < 1e-6:
        return None
    return Fit(lives, math.exp(best), lives.best_log_scale(math.exp(best)))


def _maximum(function: Callable[[float], float], low: float, high: float) -> float:
    """Of a function with one peak. A coarse scan first, since it may be flat far from the peak."""
    scan = np.linspace(low, high, 15)
    best = int(np.argmax([function(x) for x in scan]))
    bounds = scan[max(best - 1, 0)], scan[min(best + 1, len(scan) - 1)]
    found = optimize.minimize_scalar(
        lambda x: -function(x), bounds=bounds, options={"xatol": 1e-10}
    )
    return float(found.x)


def plotting_positions(lives: Lives) -> tuple[Floats, Floats]:
    """Each group of failures and the share failed by then: Johnson's ranks, Benard's median."""
    total = left = float(lives.count.sum())
    rank = 0.0
    times = []
    shares = []
    for index in np.lexsort((~lives.failed, lives.time)):
        if lives.failed[index]:
            rank += lives.count[index] * (total + 1 - rank) / (left + 1)
            times.append(lives.time[index])
            shares.append((rank - 0.3) / (total + 0.4))
        left -= lives.count[index]
    return np.array(times), np.array(shares)
