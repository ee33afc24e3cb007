"""The probability of a top event flight by flight, as latent failures build up between checks.

All items start new. An item with the interval τ is checked at each multiple of τ. A flight of the
length T that starts at s ends with that item unchecked for min(s mod τ + T, τ). The tree is worked
out for each flight until the checks coincide again. Averaging each event first would understate
the mean, since two items that are checked together are old together.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evidence.core.fault_tree.diagram import Diagram

Floats = NDArray[np.float64]
Exposures = Mapping[str, Floats | float]  # by item: the hours since its check, in each flight

MOST_FLIGHTS = 1_000_000
MOST_WORK = 50_000_000  # flights times nodes
_AT_ONCE = 10_000_000  # numbers that are held in memory
_ROUNDING = 1e-9


class Ageing(NamedTuple):
    """An event with the probability share (1 - exp(-rate t)).

    t is the longest time for which one of its `items` has gone unchecked.
    """

    event: str
    rate: float
    items: tuple[str, ...]
    share: float = 1.0


class Cycle(NamedTuple):
    """The flights to average over. Items that are `held` take their whole interval in each."""

    flights: int
    held: tuple[str, ...] = ()


@dataclass(frozen=True)
class Schedule:
    """A tree with its checks. All times are in hours."""

    diagram: Diagram
    chances: Sequence[float]  # of the diagram's events. Those that age are not taken from here.
    ageing: Sequence[Ageing]
    intervals: Mapping[str, float]  # by item, the most important first
    flight_time: float
    life: float = 0  # of the aircraft, if it is known

    def cycle(self, most_work: int = MOST_WORK) -> Cycle:
        """If the flights are too many, the least important items are held at their worst."""
        most = max(min(MOST_FLIGHTS, most_work // self.nodes), 1)
        if self.life and self.flights_in(self.life) <= most:
            return Cycle(self.flights_in(self.life))
        kept: list[float] = []
        held = []
        for item, interval in self.intervals.items():
            if interval in kept:
                continue
            if self.flights_in(common_multiple([*kept, interval])) <= most:
                kept.append(interval)
            else:
                held.append(item)
        return Cycle(self.flights_in(common_multiple(kept or [self.flight_time])), tuple(held))

    @property
    def nodes(self) -> int:
        """The steps that one flight takes to work out."""
        return len(self.diagram.level)

    def flights_in(self, hours: float) -> int:
        """A part of a flight counts as a whole one."""
        return max(math.ceil(min(hours / self.flight_time, 1e18) - _ROUNDING), 1)

    def exposures(self, cycle: Cycle) -> dict[str, Floats | float]:
        """For each item, the time since its check at the end of each flight."""
        starts = np.arange(cycle.flights) * self.flight_time
        by_interval: dict[float, Floats] = {}
        exposures: dict[str, Floats | float] = {}
        for item, interval in self.intervals.items():
            if item in cycle.held:
                exposures[item] = interval
                continue
            if interval not in by_interval:
                ages = starts - np.floor(starts / interval + _ROUNDING) * interval
                by_interval[interval] = np.minimum(ages + self.flight_time, interval)
            exposures[item] = by_interval[interval]
        return exposures

    def probabilities(self, exposures: Exposures, flights: int) -> Floats:
        """The probability of the top event at the end of each flight."""
        columns = {item: np.broadcast_to(hours, flights) for item, hours in exposures.items()}
        step = max(_AT_ONCE // (self.nodes + len(self.ageing)), 1)
        result = np.empty(flights)
        for first in range(0, flights, step):
            part = slice(first, first + step)
            result[part] = self._top({item: hours[part] for item, hours in columns.items()})
        return result

    def _top(self, exposures: Mapping[str, Floats]) -> Floats | float:
        diagram = self.diagram
        aged = {}
        for event, rate, items, share in self.ageing:
            hours = np.max([exposures[item] for item in items], axis=0)
            aged[event] = -share * np.expm1(-rate * hours)
        chances: list[Any] = [
            aged.get(event, chance)
            for event, chance in zip(diagram.events, self.chances, strict=True)
        ]
        top: Floats | float = diagram.probabilities(chances)[diagram.top]
        return top


def common_multiple(intervals: Sequence[float]) -> float:
    """The least time after which the checks coincide. Intervals count to nine digits."""
    fractions = [Fraction(f"{interval:.9g}") for interval in intervals]
    above = math.lcm(*(fraction.numerator for fraction in fractions))
    below = math.gcd(*(fraction.denominator for fraction in fractions))
    return float(min(Fraction(above, below), Fraction(10**30)))


def highest_running_mean(probabilities: Floats, shortest: int) -> float:
    """The highest mean over a life of `shortest` flights, or of any multiple of that."""
    means = np.cumsum(probabilities) / np.arange(1, len(probabilities) + 1)
    ends = [*range(shortest - 1, len(means), shortest), len(means) - 1]
    return float(means[ends].max())
