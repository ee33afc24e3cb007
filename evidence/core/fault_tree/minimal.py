"""From the diagram of a Boolean function to a zero-suppressed diagram of its minimal cut sets.

There a node stands for a family of sets: its variable with each set of `high`, and those of `low`.
`FALSE` is the family of no set, and `TRUE` that of the empty set.

For f = x·f1 + x̄·f0 the sets are those of f0, and x with each of f1 that holds none of f0. With
`not` or `xor`, an event that is not in a set is taken not to have occurred.
"""

import sys
from collections.abc import Iterator, Set
from contextlib import contextmanager, suppress

import numpy as np
from oxidd.zbdd import ZBDDManager

from evidence.core.fault_tree.copying import graph_of_sets
from evidence.core.fault_tree.graph import FALSE, NO_LEVEL, TRUE, Graph, TooLargeError
from evidence.core.fault_tree.library import workspace
from evidence.core.fault_tree.search import MOST_NODES

MOST_STEPS = 10_000_000
_ROOM_PER_NODE = (16, 256)  # Room takes time to set up, so a small function starts with little.


def of_coherent(graph: Graph, impossible: Set[int]) -> Graph:
    """No set holds a variable that is `impossible`. Raises `TooLargeError`.

    Here f0 implies f1, so a minimal set of f1 can hold one of f0 only by being that set. This is a
    plain difference of two families, which the library works out.
    """
    for factor in _ROOM_PER_NODE:
        room = factor * len(graph.level)
        if room < MOST_NODES:
            with suppress(TooLargeError):
                return _by_difference(graph, impossible, room)
    return _by_difference(graph, impossible, MOST_NODES)


def _by_difference(graph: Graph, impossible: Set[int], room: int) -> Graph:
    order = graph.variables()
    with workspace(ZBDDManager, len(order), room) as manager:
        sets = [manager.empty(), manager.base()]
        for height, (variable, nodes) in enumerate(graph.layers(), 1):
            event = manager.singleton(len(order) - height)
            branches = zip(graph.high[nodes].tolist(), graph.low[nodes].tolist(), strict=True)
            if variable in impossible:
                sets += [sets[low] for _, low in branches]
            else:
                sets += [
                    event.make_node(sets[high] - sets[low], sets[low]) for high, low in branches
                ]
    return graph_of_sets(sets[graph.top], order)


def of_any(graph: Graph, impossible: Set[int]) -> Graph:
    """As `of_coherent`, but slower. Nodes whose branches have the same sets are taken together."""
    layers = graph.layers()
    families = _Families()
    sets = np.arange(len(graph.level))  # the family of each node
    with _depth(2 * len(layers)):
        for height, (variable, nodes) in enumerate(layers):
            low = sets[graph.low[nodes]]
            if variable in impossible:
                sets[nodes] = low
                continue
            pairs, pair_of = np.unique(sets[graph.high[nodes]] << 32 | low, return_inverse=True)
            made = [families.minimal(height, *divmod(pair, 1 << 32)) for pair in pairs.tolist()]
            sets[nodes] = np.array(made)[pair_of]
    return families.graph([variable for variable, _ in layers], int(sets[graph.top]))


class _Families:
    """The height of a node is the place of its variable, counted from the bottom."""

    def __init__(self) -> None:
        self.height = [NO_LEVEL, NO_LEVEL]
        self.high = [FALSE, TRUE]
        self.low = [FALSE, TRUE]
        self._unique: dict[int, int] = {}
        self._known: dict[int, int] = {}

    def minimal(self, height: int, high: int, low: int) -> int:
        """The sets of `low`, and the variable with each set of `high` that holds none of those."""
        return self._node(height, self._without(high, low), low)

    def graph(self, variables: list[int], top: int) -> Graph:
        """`variables` has the one at each height."""
        order = np.argsort(self.height, kind="stable")
        numbers = np.argsort(order).astype(np.int32)
        level = np.array([*variables, NO_LEVEL], np.int32)[self.height]
        layered = Graph(level[order], numbers[self.high][order], numbers[self.low][order], FALSE)
        graph, _ = layered.under([numbers[top]])
        return graph

    def _node(self, height: int, high: int, low: int) -> int:
        if high == FALSE:
            return low
        count = len(self.height)
        node = self._unique.setdefault(height << 64 | high << 32 | low, count)
        if node == count:
            self.height.append(height)
            self.high.append(high)
            self.low.append(low)
        return node

    def _without(self, ours: int, theirs: int) -> int:
        """Our sets that hold none of theirs."""
        height = self.height
        low = self.low
        our_height = height[ours]
        while height[theirs] > our_height:
            theirs = low[theirs]
        if theirs == FALSE or ours == FALSE:
            return ours
        if theirs in (TRUE, ours):
            return FALSE
        key = ours << 32 | theirs  # one number takes less memory than a pair
        node = self._known.get(key)
        if node is None:
            if len(self._known) > MOST_STEPS:
                raise TooLargeError
            our_high = new_high = self.high[ours]
            if height[theirs] == our_height:
                new_high = self._without(new_high, self.high[theirs])
                theirs = low[theirs]
            new_high = self._without(new_high, theirs)
            new_low = self._without(low[ours], theirs)
            if new_high == our_high and new_low == low[ours]:
                node = ours
            else:
                node = self._node(our_height, new_high, new_low)
            self._known[key] = node
        return node


@contextmanager
def _depth(calls: int) -> Iterator[None]:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(before + calls)
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
