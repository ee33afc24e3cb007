"""Plain Monte Carlo sampling (Lee et al., eq. 3), with the bound of Clopper and Pearson."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from evidence.core.reliability.problem import PRECISE, Estimate, Problem

BLOCK = 1 << 15  # samples that fit the processor's cache
PIECE = 8 * BLOCK  # samples with a random stream of their own
BUDGET = 6e8  # samples times their cost: a few seconds
_FIRST = 4 * PIECE


class UndefinedError(ValueError):
    """The limit state is not a number at these values of the variables."""

    def __init__(self, values: list[float]) -> None:
        super().__init__(values)
        self.values = values


def upper_bound(failures: Any, samples: Any, confidence: float) -> Any:
    survivors = np.maximum(samples - failures, 1)
    return np.where(failures < samples, special.betaincinv(failures + 1, survivors, confidence), 1)


def _count(problem: Problem, span: tuple[int, int]) -> list[tuple[int, int]]:
    """Samples and failures in each block. The very first is split, to show how it converges."""
    random, counts = problem.random(0, span[0] // PIECE), []
    room = np.empty((problem.size, BLOCK))
    for start in range(*span, BLOCK):
        size = min(BLOCK, span[1] - start)
        values = problem.draw(random, room if size == BLOCK else np.empty((problem.size, size)))
        g = np.broadcast_to(problem.function(values), size)
        if math.isnan(g.min()):
            raise UndefinedError(values[:, np.isnan(g).argmax()].tolist())
        cuts = [1 << power for power in range(7, 15) if 1 << power < size and not start]
        counts += [(len(part), int(np.count_nonzero(part))) for part in np.split(g < 0, cuts)]
    return counts


class PlainSampling:
    """A run that can be lengthened."""

    def __init__(
        self, problem: Problem, watch: Callable[[Iterable[Any]], Iterator[Any]] = iter
    ) -> None:
        self.problem, self.watch = problem, watch
        self.affordable = max(int(BUDGET / (problem.size + problem.cost + 1)) // PIECE, 1) * PIECE
        self.samples = self.failures = 0
        self._history: list[tuple[int, int]] = []

    def run_exactly(self, samples: int) -> None:
        starts = range(self.samples, samples, PIECE)
        spans = ((start, min(start + PIECE, samples)) for start in self.watch(starts))
        for counts in self.problem.spread(partial(_count, self.problem), spans):
            for size, failures in counts:
                self.samples += size
                self.failures += failures
                if not self._history or self.samples > 1.05 * self._history[-1][0]:
                    self._history.append((self.samples, self.failures))

    def run_to_about(self, samples: float) -> None:
        self.run_exactly(math.ceil(min(samples, self.affordable) / PIECE) * PIECE)

    def run_until_precise(self) -> None:
        """Stops early where the budget would not be enough."""
        self.run_to_about(_FIRST)
        while self.cv > 0.8 * PRECISE and self.samples < self.affordable:
            if (self.cv / PRECISE) ** 2 * self.samples > self.affordable:
                return
            self.run_to_about(self.samples * min(1.02 * (self.cv / (0.8 * PRECISE)) ** 2, 8))

    def run_as_check(self, probability: float) -> None:
        """Far enough to see a rare-event sampler's error, or else a tenth of the budget."""
        is_within_reach = probability * self.affordable >= 50
        self.run_to_about(100 / probability if is_within_reach else self.affordable / 10)

    @property
    def cv(self) -> float:
        return math.sqrt(1 / self.failures - 1 / self.samples) if self.failures else math.inf

    def is_surely_above(self, probability: float) -> bool:
        survivors = self.samples - self.failures
        return bool(1 - upper_bound(survivors, self.samples, 0.9999) > 1.05 * probability)

    def estimate(self) -> Estimate:
        samples, failures = np.array([*self._history, (self.samples, self.failures)], float).T
        bounds = upper_bound(failures, samples, self.problem.confidence)
        history = np.column_stack([samples, failures / samples, bounds])
        lower = 0.0
        if self.failures:
            survivors, risk = self.samples - self.failures, 1 - self.problem.confidence
            lower = float(special.betaincinv(self.failures, survivors + 1, risk))
        probability = self.failures / self.samples
        return Estimate(
            probability, bounds[-1], self.cv, self.samples, history, exact_lower_bound=lower
        )
