"""A limit state, and what a sampler says about it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from evidence.core.parallel import Spread, in_threads
from evidence.core.reliability.variables import Floats, Variable

PRECISE = 0.025  # coefficient of variation; an error of 10 % is then four standard deviations
CONVERGED = 0.15  # above this, a rare-event sampler's own measure of its error is not to be trusted


@dataclass(frozen=True)
class Problem:
    """Arrays of points have a row for each variable. `u` is independent and standard normal."""

    variables: Sequence[Variable]
    function: Callable[[Any], Any]
    mixing: Floats | None = None  # the Cholesky factor of the correlation of the scores
    seed: int = 1
    confidence: float = 0.95
    cost: int = 0  # of the function, beside one for each variable
    spread: Spread = in_threads

    @property
    def size(self) -> int:
        """The number of variables."""
        return len(self.variables)

    def random(self, *stream: int) -> np.random.Generator:
        """Each piece of work has its own stream, so it does not matter who runs it, or when."""
        return np.random.Generator(
            np.random.SFC64(np.random.SeedSequence(self.seed, spawn_key=stream))
        )

    def scores(self, u: Floats) -> Floats:
        """The standard normal scores of the variables, with their correlation."""
        if self.mixing is None:
            return u
        return self.mixing @ u

    def values(self, u: Floats) -> list[Floats]:
        """The variables at these points, each in its own unit."""
        with np.errstate(all="ignore"):
            return [each.at(row) for each, row in zip(self.variables, self.scores(u), strict=True)]

    def g(self, u: Floats) -> Floats:
        """The limit state at these points. It fails where it is below zero."""
        return np.broadcast_to(self.function(self.values(u)), u.shape[1:])

    def margin(self, u: Floats) -> Floats:
        """`g`, but far in the tails a point where it is not a number counts as failed."""
        g = self.g(u)
        return np.where(np.isnan(g), -np.inf, g)

    def draw(self, random: np.random.Generator, out: Floats) -> Floats:
        """Fills `out` with random values of the variables, and returns it."""
        if self.mixing is not None:
            out[:] = self.values(random.standard_normal(out.shape))
        else:
            for variable, row in zip(self.variables, out, strict=True):
                variable.draw(random, row)
        return out


@dataclass(frozen=True)
class Estimate:
    probability: float
    upper_bound: float  # one-sided, at the problem's confidence
    cv: float  # infinite where no sample failed
    samples: int
    history: Floats  # a row for each stage: samples, probability, upper bound
    failed: Floats = field(default_factory=lambda: np.empty((0, 0)))  # typical failures, as `u`
    exact_lower_bound: float | None = None

    @property
    def lower_bound(self) -> float:
        """Unless it is known exactly, as many times below the estimate as the upper is above."""
        if self.exact_lower_bound is not None:
            return self.exact_lower_bound
        if not self.probability:
            return 0.0
        return self.probability * (self.probability / self.upper_bound)

    @property
    def is_precise(self) -> bool:
        """Whether the sampling error is small enough to need no remark."""
        return self.cv <= PRECISE

    def exceeds(self, other: "Estimate") -> bool:
        """Whether it is the higher by more than the scatter of the two explains."""
        if not (self.probability and other.probability):
            return self.probability > 2 * other.upper_bound
        return math.log(self.probability / other.probability) > 3 * math.hypot(self.cv, other.cv)
