"""The minimal cut sets of a diagram, which are counted and ranked without being listed.

Each module has its own sets. Any of them can take its place in a set of the module above.
"""

import heapq
from collections.abc import Sequence
from itertools import count
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evidence.core.fault_tree import minimal
from evidence.core.fault_tree.diagram import Diagram
from evidence.core.fault_tree.graph import FALSE, TRUE, Graph

_FEW = 50  # nodes, which take less time to work through than the library does to start

_Best = dict[int, NDArray[np.float64]]  # by module and node: the largest product of a set under it


class _Place(NamedTuple):
    module: int
    node: int


class _Path(NamedTuple):
    """A walk from the top, with the events that it has taken and the product of their chances."""

    ahead: tuple[_Place, ...]  # where it goes on in each module that it is in, the innermost last
    product: float
    events: tuple[int, ...]


class CutSets:
    """Raises `TooLargeError`."""

    def __init__(self, diagram: Diagram) -> None:
        self.events = diagram.events
        self._top = max(diagram.modules)
        self._families: dict[int, Graph] = {}
        impossible: set[int] = set()
        for number, graph in diagram.modules.items():
            if number in diagram.coherent and len(graph.level) > _FEW:
                self._families[number] = minimal.of_coherent(graph, impossible)
            else:
                self._families[number] = minimal.of_any(graph, impossible)
            if self._families[number].top == FALSE:
                impossible.add(number)

    def count(self) -> int:
        """The number of minimal cut sets: at each node, the sum over its two branches."""
        of_modules: dict[int, int] = {}
        for number, family in self._families.items():
            counts = np.zeros(len(family.level), object)  # Python's integers have no limit
            counts[TRUE] = 1
            for variable, nodes in family.layers():
                with_it = counts[family.high[nodes]] * of_modules.get(variable, 1)
                counts[nodes] = with_it + counts[family.low[nodes]]
            of_modules[number] = counts[family.top]
        return of_modules[self._top]

    def largest(self, chances: Sequence[float], most: int) -> list[tuple[float, list[str]]]:
        """The likeliest sets, each with the product of its events' probabilities.

        Each walk goes straight to the best set that is ahead of it. The branches that it does not
        take wait in a heap, with the best of them first.
        """
        if self._families[self._top].top == FALSE:
            return []
        best = self._best(chances)
        turn = count()  # settles ties
        sets: list[tuple[float, list[str]]] = []
        waiting = [(0.0, 0, next(turn), _Path(self._start(self._top), 1.0, ()))]
        while waiting and len(sets) < most:
            *_, path = heapq.heappop(waiting)
            while path.ahead:
                path, *others = self._ways_on(path, chances, best)
                for other in others:
                    entry = -_promise(other, best), len(other.events), next(turn), other
                    heapq.heappush(waiting, entry)
            sets.append((path.product, [self.events[event] for event in sorted(path.events)]))
        return sets

    def _best(self, chances: Sequence[float]) -> _Best:
        best: _Best = {}
        of_variables = dict(enumerate(chances[: len(self.events)]))
        for number, family in self._families.items():
            products = np.zeros(len(family.level))
            products[TRUE] = 1.0
            for variable, nodes in family.layers():
                with_it = of_variables[variable] * products[family.high[nodes]]
                products[nodes] = np.maximum(with_it, products[family.low[nodes]])
            best[number] = products
            of_variables[number] = products[family.top]
        return best

    def _start(self, module: int) -> tuple[_Place]:
        return (_Place(module, self._families[module].top),)

    def _ways_on(self, path: _Path, chances: Sequence[float], best: _Best) -> list[_Path]:
        """The one or two ways on from a path, the better first."""
        *outer, (module, node) = path.ahead
        if node == TRUE:
            return [path._replace(ahead=tuple(outer))]
        family = self._families[module]
        variable = int(family.level[node])
        ahead = (*outer, _Place(module, family.high[node]))
        if variable in self._families:
            with_it = path._replace(ahead=ahead + self._start(variable))
        else:
            with_it = _Path(ahead, path.product * chances[variable], (*path.events, variable))
        if family.low[node] == FALSE:
            return [with_it]
        without_it = path._replace(ahead=(*outer, _Place(module, family.low[node])))
        if _promise(without_it, best) >= _promise(with_it, best):
            return [without_it, with_it]
        return [with_it, without_it]


def _promise(path: _Path, best: _Best) -> float:
    """The product of the likeliest set that a path leads to."""
    return path.product * prod(float(best[module][node]) for module, node in path.ahead)
