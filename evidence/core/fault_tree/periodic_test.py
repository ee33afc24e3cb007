"""An item that is tested at intervals: `periodic-test` of the Open-PSA format's stochastic layer.

It is working, failed unseen, or under repair. Each test, and each wait between two tests, moves
the probabilities of these states by one matrix. The forms with four and five arguments are the
full one with a perfect test that takes no time.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_WORKING, _FAILED, _IN_REPAIR = range(3)
_Floats = NDArray[np.float64]
_DOUBLINGS = 30  # the worst point is looked for in up to 2**30 intervals


@dataclass(frozen=True)
class PeriodicTest:
    """Rates are per hour, and times in hours."""

    rate: float
    interval: float
    first_test: float
    repair_rate: float = math.inf
    rate_in_test: float = 0
    failed_by_test: float = 0  # the probability that starting a test breaks the item
    test_duration: float = 0
    available_in_test: bool = True
    coverage: float = 1  # the probability that a test finds a failure
    bad_restart: float = 0  # the probability that a repair leaves it failed

    def probability(self, time: float) -> float:
        """That it is not available. Exactly at a test with instant repair, that just before."""
        if time <= self.first_test:
            return -math.expm1(-self.rate * time)
        intervals, since = divmod(time - self.first_test, self.interval)
        is_at_test = since <= 1e-9 * self.interval
        if is_at_test and math.isinf(self.repair_rate):
            return -math.expm1(-self.rate * self.interval)
        return self._unavailable(self._before_test(int(intervals)), since)

    def worst(self) -> float:
        """The highest probability at any time. Within a test or a wait, it lies at one end."""
        highest = self.probability(self.first_test)
        for intervals in (0, *(2**power for power in range(_DOUBLINGS + 1))):
            states = self._before_test(intervals)
            highest = max(highest, self._unavailable(states, self.interval))
            if self.test_duration:
                during = (self._unavailable(states, since) for since in (0, self.test_duration))
                highest = max(highest, *during)
        return min(highest, 1.0)

    def _before_test(self, intervals: int) -> _Floats:
        """The states when so many intervals have passed since the first test."""
        failed = -math.expm1(-self.rate * self.first_test)
        one = self._test(self.test_duration) @ self._wait(self.interval - self.test_duration)
        states = np.array([1 - failed, failed, 0]) @ np.linalg.matrix_power(one, intervals)
        return np.asarray(states / states.sum())

    def _unavailable(self, before_test: _Floats, since: float) -> float:
        if since > self.test_duration:
            wait = self._wait(since - self.test_duration)
            states = before_test @ self._test(self.test_duration) @ wait
            return float(states[_FAILED] + states[_IN_REPAIR])
        test = self._test(since)
        states = before_test @ test
        unavailable = states[_FAILED] + states[_IN_REPAIR]
        if not self.available_in_test:
            unavailable += before_test[_WORKING] * test[_WORKING, _WORKING]
        return float(unavailable)

    def _wait(self, hours: float) -> _Floats:
        """From each state, in the rows, to each state."""
        fails = -math.expm1(-self.rate * hours)
        return np.array([[1 - fails, fails, 0], [0, 1, 0], self._repair(hours)])

    def _test(self, hours: float) -> _Floats:
        fails = -math.expm1(-self.rate_in_test * hours)
        fails = self.failed_by_test + (1 - self.failed_by_test) * fails
        missed = 1 - self.coverage
        working = [1 - fails, fails * missed, fails * self.coverage]
        return np.array([working, [0, missed, self.coverage], self._repair(hours)])

    def _repair(self, hours: float) -> list[float]:
        """Where an item under repair is after this time. Once repaired, it can fail again."""
        if math.isinf(self.repair_rate):
            fails = -math.expm1(-self.rate * hours)
            return [1 - fails, fails, 0]
        # It is repaired at some time u, and then lasts: the integral of μ exp(-μ u - λ (t - u)).
        slower, faster = sorted((self.rate, self.repair_rate))
        span = hours
        if faster > slower:
            span = -math.expm1(-(faster - slower) * hours) / (faster - slower)
        lasts = self.repair_rate * math.exp(-slower * hours) * span
        working = (1 - self.bad_restart) * lasts
        repaired = -math.expm1(-self.repair_rate * hours)
        return [working, max(repaired - working, 0), math.exp(-self.repair_rate * hours)]
