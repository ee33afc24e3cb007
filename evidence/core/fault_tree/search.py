"""Builds the diagram of a module, in the best order of its variables that a short contest finds.

Each order starts with little room. Those that get furthest go on to a round with more. So a poor
order costs little, and only a fixed number of nodes is made before a refusal.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from operator import and_, xor

import numpy as np
from oxidd.bcdd import BCDDFunction, BCDDManager

from evidence.core.fault_tree.circuit import ALWAYS, Gates, Logic, plain
from evidence.core.fault_tree.copying import graph_of_functions
from evidence.core.fault_tree.graph import FALSE, TRUE, Graph, Stack, TooLargeError
from evidence.core.fault_tree.library import nodes_made, workspace
from evidence.core.fault_tree.modules import Module
from evidence.core.fault_tree.orders import Order, orders

MOST_NODES = 8_000_000
_FIRST_ROOM = 2_000  # nodes, which is enough for most modules in any order
_ROUNDS = ((100_000, 6), (1_000_000, 3), (MOST_NODES, 1))  # the room, and how many orders get it
_VARIABLES_PER_STEP = 100  # To count the nodes takes time for each variable, so it is spaced out.


class Attempt:
    """One order, and how far it has got: through `steps` operations, with `nodes` made."""

    def __init__(self, order: Order) -> None:
        self.order = order
        self.steps = 0
        self.nodes = 0

    def functions(self, gates: Gates, roots: Sequence[int], room: int) -> list[BCDDFunction]:
        """The Boolean function of each root. Raises `TooLargeError`."""
        spacing = 1 + len(self.order) // _VARIABLES_PER_STEP
        steps = 0
        with workspace(BCDDManager, len(self.order), room) as manager:
            known = {variable: manager.var(place) for place, variable in enumerate(self.order)}
            known[ALWAYS] = manager.true()

            def function(part: int) -> BCDDFunction:
                if part < 0:
                    return ~known[~part]
                return known[part]

            def step() -> None:
                nonlocal steps
                steps += 1
                if steps % spacing == 0:
                    self.nodes = nodes_made(manager, room)
                    self.steps = steps

            for number, gate in gates.items():
                known[number] = _combined(gate, list(map(function, gate.inputs)), step)
            return list(map(function, roots))


def graph_of(module: Module) -> Graph:
    """Raises `TooLargeError`."""
    if [gate.kind for gate in module.gates.values()] == ["and"]:
        return _chain(module)
    for attempt, room in _contest(module):
        with suppress(TooLargeError):
            functions = attempt.functions(module.gates, [module.top], room)
            graph, _ = graph_of_functions(functions, attempt.order)
            return graph
    raise TooLargeError


def _chain(module: Module) -> Graph:
    """Most modules are one gate. Its diagram asks about each input, until one is false."""
    is_negated = module.top < 0
    node = np.array([FALSE if is_negated else TRUE], np.int32)
    otherwise = np.array([TRUE if is_negated else FALSE], np.int32)
    stack = Stack()
    for part in reversed(module.gates[plain(module.top)].inputs):
        if part < 0:
            node = stack.add(~part, high=otherwise, low=node)
        else:
            node = stack.add(part, high=node, low=otherwise)
    return stack.graph(int(node[0]))


def _contest(module: Module) -> Iterator[tuple[Attempt, int]]:
    """The next order to try and its room, given that all before it have failed."""
    yield Attempt(next(orders(module))), _FIRST_ROOM
    attempts = [Attempt(order) for order in dict.fromkeys(orders(module))]
    for room, entrants in _ROUNDS:
        attempts = attempts[:entrants]
        for attempt in attempts:
            yield attempt, room
        attempts.sort(key=lambda attempt: (-attempt.steps, attempt.nodes))


def _combined(gate: Logic, parts: list[BCDDFunction], step: Callable[[], None]) -> BCDDFunction:
    """`step` is called after each operation."""
    # From the lowest level up, so that each operation adds to the top of what there is.
    parts.sort(key=lambda part: -(part.node_level() or 0))
    if gate.kind == "atleast":
        return _at_least(gate.least, parts, step)
    operation = {"and": and_, "xor": xor}[gate.kind]
    # In pairs, and those in pairs, so that few of the results on the way are large.
    while len(parts) > 1:
        pairs = []
        for second in range(1, len(parts), 2):
            pairs.append(operation(parts[second - 1], parts[second]))
            step()
        parts = pairs + parts[2 * len(pairs) :]
    return parts[0]


def _at_least(least: int, parts: list[BCDDFunction], step: Callable[[], None]) -> BCDDFunction:
    """`enough[k]` is true where at least k of the parts so far are.

    It is kept up only for those k from which the remaining parts can still reach `least`.
    """
    manager = parts[0].manager
    enough = [manager.true()] + [manager.false()] * least
    for taken, part in enumerate(parts, 1):
        lowest = max(least - (len(parts) - taken), 1)
        for k in range(min(taken, least), lowest - 1, -1):
            enough[k] = part.ite(enough[k - 1], enough[k])
        step()
    return enough[least]
