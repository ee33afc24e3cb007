"""The minimal cut sets of a diagram, held in a zero-suppressed diagram so that none is listed.

For f = x·f1 + x̄·f0 they are those of f0, and x with each of f1 that holds none of f0. With `not`
or `xor`, an event that is not in a set is taken not to have occurred.
"""

import heapq
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from evidence.core.fault_tree.diagram import FALSE, TRUE, Diagram, TooLargeError

MOST_STEPS = 10_000_000


class _Path(NamedTuple):
    """A walk from the top, with the events that it has taken and the product of their chances."""

    node: int
    product: float
    levels: list[int]


class CutSets:
    """A node stands for a family of sets: its event with each set of `high`, and those of `low`.

    `FALSE` is the family of no set, and `TRUE` that of the empty set. Raises `TooLargeError`.
    """

    def __init__(self, diagram: Diagram) -> None:
        self.events = diagram.events
        self.level = [len(self.events), len(self.events)]  # FALSE and TRUE lie below all events
        self.high = [FALSE, TRUE]
        self.low = [FALSE, TRUE]
        self._unique: dict[tuple[int, int, int], int] = {}
        self._known: dict[int, int] = {}
        sets = [FALSE, TRUE]
        with _depth(2 * len(self.events)):
            for node in range(2, diagram.top + 1):
                low = sets[diagram.low[node]]
                high = self._without(sets[diagram.high[node]], low)
                sets.append(self._node(diagram.level[node], high, low))
                if len(self._known) > MOST_STEPS:
                    raise TooLargeError
        self.top = sets[diagram.top]
        self._unique.clear()
        self._known.clear()

    def _node(self, level: int, high: int, low: int) -> int:
        if high == FALSE:
            return low
        node = self._unique.setdefault((level, high, low), len(self.level))
        if node == len(self.level):
            self.level.append(level)
            self.high.append(high)
            self.low.append(low)
        return node

    def _without(self, ours: int, theirs: int) -> int:
        """Our sets that hold none of theirs."""
        level = self.level
        low = self.low
        our_level = level[ours]
        while level[theirs] < our_level:
            theirs = low[theirs]
        if theirs == FALSE or ours == FALSE:
            return ours
        if theirs in (TRUE, ours):
            return FALSE
        key = ours << 32 | theirs  # one number takes less memory than a pair
        node = self._known.get(key)
        if node is None:
            high = self.high[ours]
            if level[theirs] == our_level:
                high = self._without(high, self.high[theirs])
                theirs = low[theirs]
            high = self._without(high, theirs)
            node = self._node(our_level, high, self._without(low[ours], theirs))
            self._known[key] = node
        return node

    def count(self) -> int:
        """The number of minimal cut sets: at each node, the sum over its two branches."""
        counts = [0, 1]
        for high, low in zip(self.high[2:], self.low[2:], strict=True):
            counts.append(counts[high] + counts[low])
        return counts[self.top]

    def largest(self, chances: Sequence[float], most: int) -> list[tuple[float, list[str]]]:
        """The likeliest sets, each with the product of its events' probabilities.

        Each walk goes straight to the best set under a node. The branches that it does not take
        wait in a heap, with the best of them first.
        """
        best = [-1.0, 1.0]  # the largest product under each node
        for level, high, low in zip(self.level[2:], self.high[2:], self.low[2:], strict=True):
            best.append(max(chances[level] * best[high], best[low]))
        sets: list[tuple[float, list[str]]] = []
        waiting: list[tuple[float, int, _Path]] = []
        if self.top != FALSE:
            waiting.append((0.0, 0, _Path(self.top, 1.0, [])))
        while waiting and len(sets) < most:
            _, _, path = heapq.heappop(waiting)
            while path.node > TRUE:
                path, other = self._fork(path, chances, best)
                if other.node != FALSE:
                    promise = other.product * best[other.node]
                    heapq.heappush(waiting, (-promise, len(other.levels), other))
            sets.append((path.product, [self.events[level] for level in path.levels]))
        return sets

    def _fork(
        self, path: _Path, chances: Sequence[float], best: list[float]
    ) -> tuple[_Path, _Path]:
        """The two ways on from a path, the better first."""
        level = self.level[path.node]
        chance = chances[level]
        with_event = _Path(self.high[path.node], path.product * chance, [*path.levels, level])
        without_event = _Path(self.low[path.node], path.product, path.levels)
        if best[without_event.node] >= chance * best[with_event.node]:
            return without_event, with_event
        return with_event, without_event


@contextmanager
def _depth(calls: int) -> Iterator[None]:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(before + calls)
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
