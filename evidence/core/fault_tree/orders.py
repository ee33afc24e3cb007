"""Orders in which a diagram may ask about its variables.

A diagram is small if variables that act together stand together. No rule achieves that for every
tree, so there are several. Most walk down from the top, and differ in which input they take first.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator

from evidence.core.fault_tree.circuit import ALWAYS, Gates, plain, uses
from evidence.core.fault_tree.modules import Module

Order = tuple[int, ...]
_Rule = Callable[[int], tuple[int, ...]]  # by which inputs are sorted

_WIDE = 20  # inputs, above which a gate says little about which of them act together


def orders(module: Module) -> Iterator[Order]:
    """Each is worked out only when it is asked for. Some may be the same."""
    gates = module.gates
    top = plain(module.top)
    if not gates:  # the top is a single event, or a constant
        yield tuple({top} - {ALWAYS})
        return
    used = uses(gates)
    size = _sizes(gates)
    yield _depth_first(gates, top, lambda part: (part in gates, -used[part]))
    yield _depth_first(gates, top, lambda part: (-size[part],))
    yield _depth_first(gates, top, lambda part: (part not in gates, -used[part]))
    yield _depth_first(gates, top, lambda part: (-used[part], -size[part]))
    yield _interleaved(gates, top, lambda part: (-used[part], -size[part]))
    yield _by_distance(gates)


def _sizes(gates: Gates) -> dict[int, int]:
    """How many different variables each input depends on."""
    beneath: dict[int, int] = {}  # with one bit for each variable
    for number, gate in gates.items():
        bits = 0
        for part in gate.parts:
            bits |= beneath.setdefault(part, 1 << len(beneath))
        beneath[number] = bits
    return {part: bits.bit_count() for part, bits in beneath.items()}


def _meetings(gates: Gates, top: int, rule: _Rule) -> Iterator[int]:
    """The variables as the walk meets them, with repeats. It enters each gate once."""
    entered = set()
    waiting = [top]
    while waiting:
        part = waiting.pop()
        if part not in gates:
            yield part
        elif part not in entered:
            entered.add(part)
            inputs = sorted(gates[part].parts, key=rule)
            waiting += reversed(inputs)  # so that the first is taken next


def _depth_first(gates: Gates, top: int, rule: _Rule) -> Order:
    """A new variable goes to the end."""
    return tuple(dict.fromkeys(_meetings(gates, top, rule)))


def _interleaved(gates: Gates, top: int, rule: _Rule) -> Order:
    """A new variable goes right after the one that was met last.

    This keeps the like parts of redundant channels together, where they have common causes.
    """
    start = -1
    after = {start: start}  # a ring
    previous = start
    for variable in _meetings(gates, top, rule):
        if variable not in after:
            after[variable] = after[previous]
            after[previous] = variable
        previous = variable
    order = []
    variable = after[start]
    while variable != start:
        order.append(variable)
        variable = after[variable]
    return tuple(order)


def _by_distance(gates: Gates) -> Order:
    """From one end of the net of gates and inputs to the other.

    This suits a row of items that fail with their neighbours, in whatever order it is written.
    """
    neighbours = defaultdict(list)
    for number, gate in gates.items():
        if len(gate.inputs) <= _WIDE:
            for part in gate.parts:
                neighbours[number].append(part)
                neighbours[part].append(number)

    def nearest_first(start: int) -> list[int]:
        met = [start]
        seen = {start}
        for part in met:  # the list grows as it is walked
            met += [other for other in dict.fromkeys(neighbours[part]) if other not in seen]
            seen.update(neighbours[part])
        return met

    placed: dict[int, None] = {}  # a set that keeps its order
    for part in uses(gates):
        if part not in placed:
            far_end = nearest_first(part)[-1]
            placed |= dict.fromkeys(nearest_first(far_end))
    return tuple(part for part in placed if part not in gates)
