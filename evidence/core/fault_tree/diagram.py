"""A tree's Boolean function as a binary decision diagram, in which each event is met once.

A small tree is built as it is written. A larger one is simplified and split into modules, whose
diagrams are built one by one and then joined. Either way, the result asks about events only.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from evidence.core.fault_tree.circuit import Circuit, Gate
from evidence.core.fault_tree.copying import graph_of_functions
from evidence.core.fault_tree.graph import FALSE, TRUE, Graph, Stack, TooLargeError, joined
from evidence.core.fault_tree.modules import Module, split
from evidence.core.fault_tree.orders import orders
from evidence.core.fault_tree.search import MOST_NODES, Attempt, graph_of
from evidence.core.fault_tree.simplify import simplified

__all__ = ["FALSE", "MOST_NODES", "TRUE", "Diagram", "Gate", "TooLargeError", "build"]

_SMALL = 100_000  # nodes
_FOR_GATES = 200_000  # nodes that may be made only to give each gate its probability


@dataclass
class Diagram(Graph):
    """Node n asks about `events[level[n]]`. The nodes up to `top` are those of the top event."""

    events: list[str]
    gates: dict[str, int]  # their nodes, where there is room
    modules: dict[int, Graph]  # that were joined, each after those it asks about
    coherent: set[int]  # the modules that no failure can prevent

    def without_gates(self) -> "Diagram":
        """Only the nodes of the top event, for working it out many times."""
        end = max(self.top, TRUE) + 1
        return replace(
            self, level=self.level[:end], high=self.high[:end], low=self.low[:end], gates={}
        )

    def probabilities(self, chances: Sequence[Any]) -> list[Any]:
        """That each node is true: P = p P(high) + (1 - p) P(low), where p is that of its event.

        A chance is a number, or an array with one for each of many cases. So are the results.
        """
        cases = np.broadcast_shapes(*{np.shape(chance) for chance in chances})
        true = np.empty((len(self.level), *cases))
        true[FALSE] = 0.0
        true[TRUE] = 1.0
        for event, nodes in self.layers():
            chance = chances[event]
            true[nodes] = chance * true[self.high[nodes]] + (1 - chance) * true[self.low[nodes]]
        if cases:
            return list(true)
        numbers: list[float] = true.tolist()
        return numbers

    def birnbaum(self, chances: Sequence[Any], true: Sequence[Any]) -> list[Any]:
        """The derivative of the top probability by each event's. `true` are the `probabilities`."""
        values = np.asarray(true)
        slopes = np.zeros((len(self.events), *values.shape[1:]))
        reach = np.zeros_like(values)  # the probability that a walk from the top meets each node
        reach[self.top] = 1.0
        for event, nodes in reversed(self.layers()):
            high = self.high[nodes]
            low = self.low[nodes]
            slopes[event] += np.sum(reach[nodes] * (values[high] - values[low]), axis=0)
            np.add.at(reach, high, reach[nodes] * chances[event])
            np.add.at(reach, low, reach[nodes] * (1 - chances[event]))
        if slopes.ndim > 1:
            return list(slopes)
        numbers: list[float] = slopes.tolist()
        return numbers

    def least_order(self) -> int | None:
        """The fewest events that bring the top event about, if any do."""
        never = len(self.events) + 1
        fewest = np.full(len(self.level), never, np.int32)
        fewest[TRUE] = 0
        for _, nodes in self.layers():
            fewest[nodes] = np.minimum(fewest[self.low[nodes]], fewest[self.high[nodes]] + 1)
        if fewest[self.top] >= never:
            return None
        return int(fewest[self.top])

    def single_points(self) -> list[str]:
        """The events that bring the top event about while no other has occurred."""
        at_rest = np.zeros(len(self.level), bool)  # what each node is when no event has occurred
        at_rest[TRUE] = True
        for _, nodes in self.layers():
            at_rest[nodes] = at_rest[self.low[nodes]]
        if at_rest[self.top]:
            return []
        singles = []
        node = self.top
        while node > TRUE:
            if at_rest[self.high[node]]:
                singles.append(self.level[node])
            node = self.low[node]
        return [self.events[event] for event in sorted(singles)]


def build(gates: Mapping[str, Gate], top: str, constants: Mapping[str, bool]) -> Diagram:
    """`gates` are those under `top`, each after its inputs. Raises `TooLargeError`."""
    events = _events(gates, top, constants)
    circuit = Circuit(len(events))
    parts = circuit.add_tree(gates, events, constants)
    circuit.top = parts[top]
    undivided = Module(circuit.top, circuit.under_top())
    written = _as_written(circuit, parts, [()], _SMALL)
    if written:
        graph, nodes = written
        whole, _ = graph.under([nodes[top]])
        modules = {len(events): undivided}
        graphs = {len(events): whole}
    else:
        modules = split(simplified(circuit))
        graphs = _graphs(modules)
        whole = joined(graphs, MOST_NODES)
        if whole.top < _SMALL:
            likely = chain([whole.variables()], orders(undivided))
            written = _as_written(circuit, parts, likely, _FOR_GATES)
    whole, of_gates = _with_gates(whole, written)
    return Diagram(
        whole.level,
        whole.high,
        whole.low,
        whole.top,
        events,
        of_gates | {top: whole.top},
        graphs,
        coherent={number for number, module in modules.items() if module.is_coherent()},
    )


def _events(gates: Mapping[str, Gate], top: str, constants: Mapping[str, bool]) -> list[str]:
    """As a walk from the top meets them, if it takes the events of each gate before its gates."""
    met: dict[str, None] = {}  # a set that keeps its order
    waiting = [top]
    while waiting:
        name = waiting.pop()
        if name in met:
            continue
        met[name] = None
        if name in gates:
            inputs = sorted(gates[name].inputs, key=lambda part: part in gates)
            waiting += reversed(inputs)  # so that the first is taken next
    return [name for name in met if name not in gates and name not in constants]


def _as_written(
    circuit: Circuit, parts: Mapping[str, int], beginnings: Iterable[Sequence[int]], room: int
) -> tuple[Graph, dict[str, int]] | None:
    """One graph with a node for each of the user's gates, if one of the orders makes it fit.

    Events that an order leaves out follow by their numbers.
    """
    for beginning in beginnings:
        order = tuple(dict.fromkeys([*beginning, *range(circuit.event_count)]))
        with suppress(TooLargeError):
            functions = Attempt(order).functions(circuit.gates, list(parts.values()), room)
            graph, nodes = graph_of_functions(functions, order)
            return graph, dict(zip(parts, nodes, strict=True))
    return None


def _graphs(modules: Mapping[int, Module]) -> dict[int, Graph]:
    """The largest is built first, since it is the likeliest to be refused."""
    graphs = {}
    nodes = 0
    for number in sorted(modules, key=lambda number: -len(modules[number].gates)):
        graphs[number] = graph_of(modules[number])
        nodes += len(graphs[number].level)
        if nodes > MOST_NODES:
            raise TooLargeError
    return {number: graphs[number] for number in modules}


def _with_gates(
    whole: Graph, written: tuple[Graph, dict[str, int]] | None
) -> tuple[Graph, dict[str, int]]:
    """Puts the nodes of the other gates after those of the top event."""
    if not written:
        return whole, {}
    graph, nodes = written
    stack = Stack()
    stack.add_graph(whole)
    numbers = stack.add_graph(graph)
    return stack.graph(whole.top), {name: int(numbers[node]) for name, node in nodes.items()}
