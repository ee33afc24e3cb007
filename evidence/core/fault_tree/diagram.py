"""A tree's Boolean function as a binary decision diagram, in which each event is met once.

OxiDD builds the diagram. It is then copied into lists, on which the probabilities are summed.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import pairwise
from operator import and_, or_, xor
from typing import Any

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

MOST_NODES = 2_000_000  # of the top event's diagram
_ROOM = (100_000, 1_000_000, 3 * MOST_NODES)  # nodes while it is built, in turn
_SMALL = 20_000  # nodes, at which a better order is not worth looking for
FALSE, TRUE = 0, 1


class TooLargeError(ValueError):
    """The diagram passes its limit."""


@dataclass(frozen=True)
class Gate:
    kind: str  # and, or, atleast, not, xor
    inputs: tuple[str, ...]
    least: int = 0


@dataclass
class Diagram:
    """Node n asks about `events[level[n]]`. Each stands after its two branches."""

    events: list[str]
    level: list[int] = field(default_factory=list)
    high: list[int] = field(default_factory=lambda: [FALSE, TRUE])
    low: list[int] = field(default_factory=lambda: [FALSE, TRUE])
    top: int = FALSE
    gates: dict[str, int] = field(default_factory=dict)  # their nodes, where there is room

    def probabilities(self, chances: Sequence[float]) -> list[float]:
        """That each node is true, from the probability of each event."""
        found = [0.0, 1.0]
        for level, high, low in zip(self.level[2:], self.high[2:], self.low[2:], strict=True):
            found.append(chances[level] * found[high] + (1 - chances[level]) * found[low])
        return found

    def birnbaum(self, chances: Sequence[float], true: Sequence[float]) -> list[float]:
        """The derivative of the top probability by each event's."""
        reach, slopes = [0.0] * (self.top + 1), [0.0] * len(self.events)
        reach[self.top] = 1.0
        for node in range(self.top, TRUE, -1):
            level, high, low = self.level[node], self.high[node], self.low[node]
            slopes[level] += reach[node] * (true[high] - true[low])
            reach[high] += reach[node] * chances[level]
            reach[low] += reach[node] * (1 - chances[level])
        return slopes

    def least_order(self) -> int | None:
        """The fewest events that bring the top event about, if any do."""
        never = len(self.events) + 1
        fewest = [never, 0]
        for node in range(2, self.top + 1):
            fewest.append(min(fewest[self.low[node]], fewest[self.high[node]] + 1))
        return fewest[self.top] if fewest[self.top] < never else None

    def single_points(self) -> list[str]:
        """The events that bring the top event about while no other has occurred."""
        at_rest = [FALSE, TRUE]
        for node in range(2, self.top + 1):
            at_rest.append(at_rest[self.low[node]])
        node, found = self.top, []
        while node > TRUE and not at_rest[self.top]:
            found += [self.events[self.level[node]]] * at_rest[self.high[node]]
            node = self.low[node]
        return found


def build(gates: Mapping[str, Gate], top: str, constants: Mapping[str, bool]) -> Diagram:
    """`gates` are those under `top`, each after its inputs. Raises `TooLargeError`.

    The size of a diagram depends on the order of the events, and no rule gives the best. So a few
    are tried, first with little room.
    """
    orders = list(dict.fromkeys(_orders(gates, top, constants)))
    for room in _ROOM:
        best: tuple[int, tuple[str, ...], dict[str, BDDFunction]] | None = None
        for order in orders:
            try:
                functions = _functions(gates, order, constants, room)
            except DDMemoryError:
                continue
            if best is None or functions[top].node_count() < best[0]:
                best = functions[top].node_count(), order, functions
            if best[0] < _SMALL:
                break
        if best and best[0] <= MOST_NODES:
            return _copy(best[2], top, best[1], gates if room == _ROOM[0] else ())
    raise TooLargeError


def _orders(
    gates: Mapping[str, Gate], top: str, constants: Mapping[str, bool]
) -> Iterable[tuple[str, ...]]:
    """The events as a walk from the top meets them, with each gate's inputs sorted by some rule."""
    uses = Counter(name for gate in gates.values() for name in gate.inputs)
    weight: dict[str, int] = {}
    for name, gate in gates.items():
        weight[name] = sum(weight.get(part, 1) for part in gate.inputs)
    rules: list[Callable[[str], Any]] = [
        lambda name: name in gates,
        lambda name: -weight.get(name, 1),
        lambda name: weight.get(name, 1),
        lambda name: (-uses[name], -weight.get(name, 1)),
    ]
    for rule in rules:
        met, waiting = dict[str, None](), [top]
        while waiting:
            if (name := waiting.pop()) not in met:
                met[name] = None
                waiting += sorted(gates[name].inputs, key=rule)[::-1] if name in gates else ()
        yield tuple(name for name in met if name not in gates and name not in constants)


def _functions(
    gates: Mapping[str, Gate], order: Sequence[str], constants: Mapping[str, bool], room: int
) -> dict[str, BDDFunction]:
    manager = BDDManager(room, room // 4, 1)
    numbers = manager.add_vars(len(order))
    found = {name: manager.var(number) for name, number in zip(order, numbers, strict=True)}
    found |= {name: manager.true() if on else manager.false() for name, on in constants.items()}
    for name, gate in gates.items():
        # From the lowest level up, so that each step adds to the top of what there is.
        parts = sorted((found[n] for n in gate.inputs), key=lambda part: -(part.node_level() or 0))
        if gate.kind == "atleast":
            enough = [manager.true()] + [manager.false()] * gate.least  # at least 0, 1, 2 so far
            for part in parts:
                enough[1:] = [part.ite(a, b) for a, b in pairwise(enough)]
            found[name] = enough[-1]
        elif gate.kind == "not":
            found[name] = ~parts[0]
        else:
            found[name] = reduce({"and": and_, "or": or_, "xor": xor}[gate.kind], parts)
    return found


def _copy(
    functions: Mapping[str, BDDFunction], top: str, order: Sequence[str], others: Iterable[str]
) -> Diagram:
    diagram, manager = Diagram(list(order), [len(order)] * 2), functions[top].manager
    numbers = {manager.false(): FALSE, manager.true(): TRUE}
    for name in (top, *others):
        waiting = [functions[name]]
        while waiting:
            node = waiting[-1]
            if node in numbers or not (branches := node.cofactors()):
                waiting.pop()
            elif new := [branch for branch in branches if branch not in numbers]:
                waiting += new
            else:
                numbers[waiting.pop()] = len(diagram.level)
                diagram.level.append(node.node_level() or 0)
                diagram.high.append(numbers[branches[0]])
                diagram.low.append(numbers[branches[1]])
        diagram.gates[name] = numbers[functions[name]]
    diagram.top = diagram.gates[top]
    return diagram
