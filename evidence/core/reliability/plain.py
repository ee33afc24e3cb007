"""Plain Monte Carlo sampling (Lee et al., eq. 3), with the bound of Clopper and Pearson."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from evidence.core.late_scipy import special
from evidence.core.reliability.problem import PRECISE, Estimate, Problem

BLOCK = 1 << 15  # samples that fit the processor's cache
PIECE = 8 * BLOCK  # samples with a random stream of their own
BUDGET = 6e8  # samples times their cost: a few seconds
_FIRST = 4 * PIECE
_FIRST_CUTS = [2**power for power in range(7, 15)]


class UndefinedError(ValueError):
    """The limit state is not a number at these values of the variables."""

    def __init__(self, values: list[float]) -> None:
        super().__init__(values)
        self.values = values


def upper_bound(failures: Any, samples: Any, confidence: float) -> Any:
    """Clopper and Pearson's one-sided bound: a quantile of Beta(failures + 1, survivors)."""
    survivors = np.maximum(samples - failures, 1)
    return np.where(failures < samples, special.betaincinv(failures + 1, survivors, confidence), 1)


def _count(problem: Problem, span: tuple[int, int]) -> list[tuple[int, int]]:
    """Samples and failures in each block. The very first is split, to show how it converges."""
    first, end = span
    random = problem.random(0, first // PIECE)
    room = np.empty((problem.size, BLOCK))
    counts = []
    for start in range(first, end, BLOCK):
        size = min(BLOCK, end - start)
        if size < BLOCK:
            room = np.empty((problem.size, size))
        values = problem.draw(random, room)
        g = np.broadcast_to(problem.function(values), size)
        if math.isnan(g.min()):
            raise UndefinedError(values[:, np.isnan(g).argmax()].tolist())
        cuts = []
        if start == 0:
            cuts = [cut for cut in _FIRST_CUTS if cut < size]
        counts += [(len(part), int(np.count_nonzero(part))) for part in np.split(g < 0, cuts)]
    return counts


class PlainSampling:
    """A run that can be lengthened."""

    def __init__(
        self, problem: Problem, watch: Callable[[Iterable[Any]], Iterator[Any]] = iter
    ) -> None:
        self.problem = problem
        self.watch = watch
        self.affordable = max(int(BUDGET / (problem.size + problem.cost + 1)) // PIECE, 1) * PIECE
        self.samples = self.failures = 0
        self._history: list[tuple[int, int]] = []

    def run_exactly(self, samples: int) -> None:
        """Samples on until there are that many in all."""
        starts = range(self.samples, samples, PIECE)
        spans = ((start, min(start + PIECE, samples)) for start in self.watch(starts))
        for counts in self.problem.spread(partial(_count, self.problem), spans):
            for size, failures in counts:
                self.samples += size
                self.failures += failures
                if not self._history or self.samples > 1.05 * self._history[-1][0]:
                    self._history.append((self.samples, self.failures))

    def run_to_about(self, samples: float) -> None:
        """Samples on in whole pieces, as far as the budget allows."""
        self.run_exactly(math.ceil(min(samples, self.affordable) / PIECE) * PIECE)

    def run_until_precise(self) -> None:
        """Stops early where the budget would not be enough."""
        self.run_to_about(_FIRST)
        while self.cv > 0.8 * PRECISE and self.samples < self.affordable:
            needed = (self.cv / PRECISE) ** 2 * self.samples  # the error falls as 1 / √N
            if needed > self.affordable:
                return
            growth = min(1.02 * (self.cv / (0.8 * PRECISE)) ** 2, 8)
            self.run_to_about(self.samples * growth)

    def run_as_check(self, probability: float) -> None:
        """Far enough to see a rare-event sampler's error, or else a tenth of the budget."""
        if probability * self.affordable >= 50:
            self.run_to_about(100 / probability)
        else:
            self.run_to_about(self.affordable / 10)

    @property
    def cv(self) -> float:
        """The coefficient of variation of the estimate: √((1 - p) / (N p))."""
        if not self.failures:
            return math.inf
        return math.sqrt(1 / self.failures - 1 / self.samples)

    def is_surely_above(self, probability: float) -> bool:
        """Whether even the lower bound at 99.99 % is over 5 % above that probability."""
        survivors = self.samples - self.failures
        lower = 1 - upper_bound(survivors, self.samples, 0.9999)
        return bool(lower > 1.05 * probability)

    def estimate(self) -> Estimate:
        """Failures over samples, with Clopper and Pearson's bound on each side."""
        samples, failures = np.array([*self._history, (self.samples, self.failures)], float).T
        bounds = upper_bound(failures, samples, self.problem.confidence)
        history = np.column_stack([samples, failures / samples, bounds])
        lower = 0.0
        if self.failures:
            survivors = self.samples - self.failures
            risk = 1 - self.problem.confidence
            lower = float(special.betaincinv(self.failures, survivors + 1, risk))
        probability = self.failures / self.samples
        return Estimate(
            probability, bounds[-1], self.cv, self.samples, history, exact_lower_bound=lower
        )
