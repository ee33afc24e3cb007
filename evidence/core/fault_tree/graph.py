"""A decision diagram in arrays, which are worked on one layer of nodes at a time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int32]

FALSE = 0
TRUE = 1
NO_LEVEL = -1  # of FALSE and TRUE


class TooLargeError(ValueError):
    """The diagram passes its limit."""


@dataclass
class Graph:
    """Node n asks about the variable `level[n]`, and goes on to `high[n]` if that has occurred.

    The nodes of one variable stand together as a layer, after the layers to which they lead.
    """

    level: Numbers
    high: Numbers
    low: Numbers
    top: int

    def layers(self) -> list[tuple[int, slice]]:
        """Each variable with its nodes, from the bottom up."""
        starts = np.flatnonzero(np.diff(self.level)) + 1
        bounds = [*starts.tolist(), len(self.level)]
        return [(int(self.level[start]), slice(start, end)) for start, end in pairwise(bounds)]

    def variables(self) -> list[int]:
        """From the top down."""
        return [variable for variable, _ in reversed(self.layers())]

    def under(self, roots: Sequence[int]) -> tuple["Graph", list[int]]:
        """The nodes that the roots lead to, and the new numbers of the roots. The first is the top.

        Each layer is sorted by its branches. So the numbers, and with them the rounding of sums
        over a layer, do not depend on how the graph was built.
        """
        layers = self.layers()
        is_needed = np.zeros(len(self.level), bool)
        is_needed[list(roots)] = True
        for _, nodes in reversed(layers):
            is_needed[self.high[nodes][is_needed[nodes]]] = True
            is_needed[self.low[nodes][is_needed[nodes]]] = True
        numbers = np.arange(len(self.level), dtype=np.int32)
        stack = Stack()
        for variable, nodes in layers:
            kept = nodes.start + np.flatnonzero(is_needed[nodes])
            high = numbers[self.high[kept]]
            low = numbers[self.low[kept]]
            order = np.argsort(high.astype(np.int64) << 32 | low)
            numbers[kept[order]] = stack.add(variable, high[order], low[order])
        new_roots = numbers[list(roots)].tolist()
        return stack.graph(new_roots[0]), new_roots


class Stack:
    """A graph that grows by one layer at a time."""

    def __init__(self) -> None:
        self.size = 2
        self._level = [np.full(2, NO_LEVEL, np.int32)]
        self._high = [np.array([FALSE, TRUE], np.int32)]
        self._low = [np.array([FALSE, TRUE], np.int32)]

    def add(self, variable: int, high: Numbers, low: Numbers) -> Numbers:
        """Gives the numbers of the new nodes."""
        self._level.append(np.full(len(high), variable, np.int32))
        self._high.append(high)
        self._low.append(low)
        self.size += len(high)
        return np.arange(self.size - len(high), self.size, dtype=np.int32)

    def add_graph(self, graph: Graph) -> Numbers:
        """Gives the new number of each of its nodes."""
        numbers = np.arange(len(graph.level), dtype=np.int32)
        for variable, nodes in graph.layers():
            numbers[nodes] = self.add(
                variable, numbers[graph.high[nodes]], numbers[graph.low[nodes]]
            )
        return numbers

    def graph(self, top: int) -> Graph:
        """All the layers so far."""
        level = np.concatenate(self._level)
        return Graph(level, np.concatenate(self._high), np.concatenate(self._low), top)


class _Copies:
    """Copies of a module, of which each ends in another pair of nodes in place of the constants."""

    def __init__(self, graph: Graph, high: Numbers, low: Numbers, place: slice) -> None:
        self.graph = graph
        self.place = place  # the layer of the module above that they replace
        self.layers: Iterator[tuple[int, slice]] = iter(graph.layers())
        self.numbers = np.empty((len(graph.level), len(high)), np.int32)  # by node and copy
        self.numbers[FALSE] = low
        self.numbers[TRUE] = high

    def put(self, nodes: slice, numbers: Numbers) -> None:
        """Notes what the nodes of one layer have become, in each copy."""
        self.numbers[nodes] = numbers.reshape(-1, self.numbers.shape[1])


def joined(modules: Mapping[int, Graph], most_nodes: int) -> Graph:
    """One graph that asks about events only. The last of the modules is the top event.

    A node that asks about a module is replaced by a copy of that module, which ends in the two
    branches of the node. Raises `TooLargeError`.
    """
    sizes: dict[int, int] = {}
    for number, graph in modules.items():
        sizes[number] = sum(
            sizes.get(variable, 1) * (nodes.stop - nodes.start)
            for variable, nodes in graph.layers()
        )
    top = max(modules)
    if sizes[top] > most_nodes:
        raise TooLargeError
    stack = Stack()
    whole = _Copies(modules[top], np.array([TRUE]), np.array([FALSE]), slice(0))
    unfinished = [whole]
    while unfinished:
        copies = unfinished[-1]
        layer = next(copies.layers, None)
        if layer is None:
            unfinished.pop()
            if unfinished:
                unfinished[-1].put(copies.place, copies.numbers[copies.graph.top])
            continue
        variable, nodes = layer
        high = copies.numbers[copies.graph.high[nodes]].ravel()
        low = copies.numbers[copies.graph.low[nodes]].ravel()
        if variable in modules:
            unfinished.append(_Copies(modules[variable], high, low, nodes))
        else:
            copies.put(nodes, stack.add(variable, high, low))
    return stack.graph(int(whole.numbers[whole.graph.top, 0]))
