"""The longest interval between checks at which a tree still meets a limit.

The mean over the flights depends on how the checks fall together, so it does not rise steadily
with an interval. The search therefore takes the worst timing: the item is oldest in the flights
in which it matters most. By the rearrangement inequality no timing gives a higher mean, so every
shorter interval meets the limit too.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from evidence.core.fault_tree.flights import Schedule

LONGEST = 100_000.0  # hours; the search ends here
_MOST_AGES = 2000  # of the item; more are taken in groups, each at its oldest
_WORK_OF_OTHERS = 1_000_000  # flights times nodes, for the cycle of the other items


def longest_interval(
    schedule: Schedule, items: Sequence[str], limit: float, is_average: bool
) -> float:
    """In hours, for `items` that are checked together, with all other intervals as they are.

    `limit` is a probability per flight hour. The result is a whole number of flights. It is 0 if
    a check before each flight is not enough. The tree must not fall as an event rises.
    """
    if is_average:
        probability = _mean_at_worst_timing(schedule, items)
    else:
        probability = _in_worst_flight(schedule, items)
    if probability(1) / schedule.flight_time > limit:
        return 0
    meets = 1  # flights
    fails = schedule.flights_in(LONGEST) + 1
    while fails - meets > 1:
        flights = (meets + fails) // 2
        if probability(flights) / schedule.flight_time <= limit:
            meets = flights
        else:
            fails = flights
    return min(meets * schedule.flight_time, LONGEST)


def _in_worst_flight(schedule: Schedule, items: Sequence[str]) -> Callable[[int], float]:
    def probability(flights: int) -> float:
        exposures = {**schedule.intervals, **dict.fromkeys(items, flights * schedule.flight_time)}
        return float(schedule.probabilities(exposures, 1)[0])

    return probability


def _mean_at_worst_timing(schedule: Schedule, items: Sequence[str]) -> Callable[[int], float]:
    others = {item: hours for item, hours in schedule.intervals.items() if item not in items}
    without = replace(schedule, intervals=others)
    cycle = without.cycle(_WORK_OF_OTHERS)
    count = cycle.flights
    exposures = without.exposures(cycle)
    new = schedule.probabilities(exposures | dict.fromkeys(items, 0.0), count)
    old = schedule.probabilities(exposures | dict.fromkeys(items, LONGEST), count)
    order = np.argsort(old - new, kind="stable")  # the flights, by how much the items matter

    def probability(flights: int) -> float:
        # Both the others' flights and the items' ages divide the span from 0 to 1, in rising order.
        ages = np.unique(np.ceil(np.linspace(0, flights, min(flights, _MOST_AGES) + 1)))
        edges = np.union1d(np.arange(count + 1) / count, ages / flights)
        middles = (edges[:-1] + edges[1:]) / 2
        chosen = order[np.minimum((middles * count).astype(int), count - 1)]
        paired = {item: np.broadcast_to(hours, count)[chosen] for item, hours in exposures.items()}
        own = ages[np.searchsorted(ages / flights, middles)] * schedule.flight_time
        each = schedule.probabilities(paired | dict.fromkeys(items, own), len(middles))
        return float(each @ np.diff(edges))

    return probability
