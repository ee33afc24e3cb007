"""A tree's Boolean function as a binary decision diagram, in which each event is met once.

OxiDD builds the diagram. It is then copied into lists, on which the probabilities are summed.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import pairwise
from operator import and_, or_, xor
from typing import Any, NamedTuple

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

MOST_NODES = 2_000_000  # of the top event's diagram
_ROOM = (100_000, 1_000_000, 3 * MOST_NODES)  # nodes while it is built, in turn
_SMALL = 20_000  # nodes, at which a better order is not worth looking for
FALSE = 0
TRUE = 1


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
        """That each node is true: P = p P(high) + (1 - p) P(low), where p is that of its event."""
        true = [0.0, 1.0]
        for level, high, low in zip(self.level[2:], self.high[2:], self.low[2:], strict=True):
            true.append(chances[level] * true[high] + (1 - chances[level]) * true[low])
        return true

    def birnbaum(self, chances: Sequence[float], true: Sequence[float]) -> list[float]:
        """The derivative of the top probability by each event's."""
        slopes = [0.0] * len(self.events)
        reach = [0.0] * (self.top + 1)  # the probability that a walk from the top meets each node
        reach[self.top] = 1.0
        for node in range(self.top, TRUE, -1):
            level = self.level[node]
            high = self.high[node]
            low = self.low[node]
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
        if fewest[self.top] >= never:
            return None
        return fewest[self.top]

    def single_points(self) -> list[str]:
        """The events that bring the top event about while no other has occurred."""
        at_rest = [FALSE, TRUE]  # what each node is when no event has occurred
        for node in range(2, self.top + 1):
            at_rest.append(at_rest[self.low[node]])
        if at_rest[self.top] == TRUE:
            return []
        events = []
        node = self.top
        while node > TRUE:
            if at_rest[self.high[node]] == TRUE:
                events.append(self.events[self.level[node]])
            node = self.low[node]
        return events


class _Attempt(NamedTuple):
    nodes: int
    order: tuple[str, ...]
    functions: dict[str, BDDFunction]


def build(gates: Mapping[str, Gate], top: str, constants: Mapping[str, bool]) -> Diagram:
    """`gates` are those under `top`, each after its inputs. Raises `TooLargeError`.

    The size of a diagram depends on the order of the events, and no rule gives the best. So a few
    are tried, first with little room.
    """
    orders = list(dict.fromkeys(_orders(gates, top, constants)))
    for room in _ROOM:
        best: _Attempt | None = None
        for order in orders:
            try:
                functions = _functions(gates, order, constants, room)
            except DDMemoryError:
                continue
            nodes = functions[top].node_count()
            if best is None or nodes < best.nodes:
                best = _Attempt(nodes, order, functions)
            if best.nodes < _SMALL:
                break
        if best and best.nodes <= MOST_NODES:
            other_gates = gates if room == _ROOM[0] else ()  # only a small tree has room for all
            return _copy(best.functions, top, best.order, other_gates)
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
        met: dict[str, None] = {}  # a set that keeps its order
        waiting = [top]
        while waiting:
            name = waiting.pop()
            if name in met:
                continue
            met[name] = None
            if name in gates:
                inputs = sorted(gates[name].inputs, key=rule)
                waiting += reversed(inputs)  # so that the first is taken next
        yield tuple(name for name in met if name not in gates and name not in constants)


def _functions(
    gates: Mapping[str, Gate], order: Sequence[str], constants: Mapping[str, bool], room: int
) -> dict[str, BDDFunction]:
    """The Boolean function of each event and gate."""
    manager = BDDManager(room, room // 4, 1)
    numbers = manager.add_vars(len(order))
    functions = {name: manager.var(number) for name, number in zip(order, numbers, strict=True)}
    for name, is_true in constants.items():
        functions[name] = manager.true() if is_true else manager.false()
    for name, gate in gates.items():
        parts = [functions[part] for part in gate.inputs]
        # From the lowest level up, so that each step adds to the top of what there is.
        parts.sort(key=lambda part: -(part.node_level() or 0))
        if gate.kind == "atleast":
            functions[name] = _at_least(gate.least, parts, manager)
        elif gate.kind == "not":
            functions[name] = ~parts[0]
        else:
            functions[name] = reduce({"and": and_, "or": or_, "xor": xor}[gate.kind], parts)
    return functions


def _at_least(least: int, parts: list[BDDFunction], manager: BDDManager) -> BDDFunction:
    """`enough[k]` is true where at least k of the parts so far are."""
    enough = [manager.true()] + [manager.false()] * least
    for part in parts:
        enough[1:] = [part.ite(one_fewer, as_many) for one_fewer, as_many in pairwise(enough)]
    return enough[least]


def _copy(
    functions: Mapping[str, BDDFunction], top: str, order: Sequence[str], others: Iterable[str]
) -> Diagram:
    diagram = Diagram(list(order), level=[len(order), len(order)])
    manager = functions[top].manager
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
                high, low = branches
                numbers[waiting.pop()] = len(diagram.level)
                diagram.level.append(node.node_level() or 0)
                diagram.high.append(numbers[high])
                diagram.low.append(numbers[low])
        diagram.gates[name] = numbers[functions[name]]
    diagram.top = diagram.gates[top]
    return diagram
