"""The minimal cut sets of a diagram, held in a zero-suppressed diagram so that none is listed.

For f = x·f1 + x̄·f0 they are those of f0, and x with each of f1 that holds none of f0. With `not`
or `xor`, an event that is not in a set is taken not to have occurred.
"""

import heapq
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from evidence.core.fault_tree.diagram import FALSE, TRUE, Diagram, TooLargeError

MOST_STEPS = 10_000_000


class CutSets:
    """Raises `TooLargeError`."""

    def __init__(self, diagram: Diagram) -> None:
        self.events = diagram.events
        self.level, self.high, self.low = [len(self.events)] * 2, [FALSE, TRUE], [FALSE, TRUE]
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
        level, low = self.level, self.low
        own = level[ours]
        while level[theirs] < own:
            theirs = low[theirs]
        if theirs == FALSE or ours == FALSE:
            return ours
        if theirs in (TRUE, ours):
            return FALSE
        found = self._known.get(key := ours << 32 | theirs)
        if found is None:
            high = self.high[ours]
            if level[theirs] == own:
                high, theirs = self._without(high, self.high[theirs]), low[theirs]
            found = self._node(own, self._without(high, theirs), self._without(low[ours], theirs))
            self._known[key] = found
        return found

    def count(self) -> int:
        counts = [0, 1]
        for high, low in zip(self.high[2:], self.low[2:], strict=True):
            counts.append(counts[high] + counts[low])
        return counts[self.top]

    def largest(self, chances: Sequence[float], most: int) -> list[tuple[float, list[str]]]:
        """The likeliest sets, each with the product of its events' probabilities."""
        best = [-1.0, 1.0]
        for level, high, low in zip(self.level[2:], self.high[2:], self.low[2:], strict=True):
            best.append(max(chances[level] * best[high], best[low]))
        found: list[tuple[float, list[str]]] = []
        waiting = [(0.0, 0, self.top, 1.0, list[int]())] if self.top else []
        while waiting and len(found) < most:
            _, _, node, product, chosen = heapq.heappop(waiting)
            while node > TRUE:  # straight to its best set; the branches not taken wait
                level = self.level[node]
                ways = [
                    (self.high[node], product * chances[level], [*chosen, level]),
                    (self.low[node], product, chosen),
                ]
                is_low_better = best[self.low[node]] >= chances[level] * best[self.high[node]]
                (node, product, chosen), other = ways[::-1] if is_low_better else ways
                if other[0]:
                    heapq.heappush(waiting, (-other[1] * best[other[0]], len(other[2]), *other))
            found.append((product, [self.events[level] for level in chosen]))
        return found


@contextmanager
def _depth(calls: int) -> Iterator[None]:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(before + calls)
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
