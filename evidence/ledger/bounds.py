"""Sampled probabilities in expressions. Each is known only to lie between two bounds.

Which bound is the unsafe one depends on where the probability is used: in `1 - p` it is the lower.
So an expression is worked out at each corner, which is one choice of bound for each sampled value.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from evidence.ledger.entries import Value
from evidence.ledger.expression import Node, Type, names, rename
from evidence.ledger.ledger import Ledger
from evidence.ledger.words import tr

_ALL_CORNERS = 8  # sampled values in one expression; of more, each is moved by itself
_FAR = 1e6  # the factor by which a bound may lie from the true value


def corners(tree: Node, ledger: Ledger) -> list[Node]:
    """The expression at each corner, first with every upper bound. None if nothing is sampled."""
    used = [ledger.values[id] for id in names(tree)]
    sampled = [value for value in used if value.bound]
    if not sampled:
        return []
    trees = []
    for choice in _choices(len(sampled)):
        ids = {}
        for value, is_upper in zip(sampled, choice, strict=True):
            if is_upper:
                ids[value.id] = value.bound
            else:
                ids[value.id] = value.lower_bound or value.id
        trees.append(_renamed(tree, ids))
    return trees


def _choices(count: int) -> Iterator[tuple[bool, ...]]:
    if count <= _ALL_CORNERS:
        yield from product((True, False), repeat=count)
        return
    for most in (True, False):
        yield (most,) * count
        for moved in range(count):
            yield tuple(most != (index == moved) for index in range(count))


def _renamed(tree: Node, ids: dict[str, str]) -> Node:
    return rename(tree, lambda id: ids.get(id, id))


def extremes(trees: list[Node], ledger: Ledger) -> tuple[Node, Node]:
    """The corners that give the lowest and the highest result. One with no result is both."""
    trees = [trees[0], trees[-1], *trees[1:-1]]  # of equals, all the bounds on one side
    results = [ledger.evaluate(ledger.compile(tree)) for tree in trees]
    if None in results:
        lost = trees[results.index(None)]
        return lost, lost
    numbers = [float(result or 0) for result in results]
    return trees[numbers.index(min(numbers))], trees[numbers.index(max(numbers))]


def with_twins(entry: Value, ledger: Ledger) -> list[Value]:
    """What follows from a sampled probability gets twins that follow from its bounds.

    The entry comes last, and names them.
    """
    if entry.equation is None:
        return [entry]
    trees = corners(entry.equation, ledger)
    if not trees:
        return [entry]
    upper = trees[0]
    lower = trees[-1]
    if len(trees) > 2 and entry.value is not None:
        lowest, highest = extremes(trees, ledger)
        if lowest == trees[0]:  # the result falls as the probabilities rise
            upper, lower = lowest, highest
        else:
            upper, lower = highest, lowest
    twins = []
    if not entry.bound:
        label = tr("{label}, at the upper bound", label=entry.label)
        twins.append(_twin(entry, "at_bound", label, upper, ledger))
        entry = replace(entry, bound=twins[-1].id)
    if entry.value is not None:
        label = tr("{label}, at the lower bound", label=entry.label)
        twins.append(_twin(entry, "at_lower_bound", label, lower, ledger))
        entry = replace(entry, lower_bound=twins[-1].id)
    return [*twins, entry]


def _twin(entry: Value, name: str, label: str, tree: Node, ledger: Ledger) -> Value:
    return replace(
        entry,
        id=f"{entry.id}.{name}",
        label=label,
        symbol=_symbol(entry.symbol, name),
        value=ledger.evaluate(ledger.compile(tree).to(entry.unit)),
        equation=tree,
        inputs=names(tree),
        bound="",
    )


def _symbol(symbol: str, twin: str) -> str:
    """`P_f` becomes `P_f,lower`."""
    side = {"at_bound": "upper", "at_lower_bound": "lower"}[twin]
    if "_" in symbol:
        return f"{symbol},{side}"
    return symbol and f"{symbol}_{side}"


def may_be(tree: Node, ledger: Ledger) -> tuple[str, ...]:
    """Whether the true result may be "lower" or "higher", as some inputs were taken at a bound."""
    used = [ledger.values[id] for id in names(tree)]
    leaning = [value for value in used if value.may_be]
    if not leaning:
        return ()
    program = ledger.compile(tree)
    result = ledger.evaluate(program)
    ways = set()
    for value in leaning:
        for way in value.may_be:
            moved = ledger.evaluate(program, {value.id: _moved(value, way)})
            if result is None or moved is None:
                continue
            if float(moved) < float(result):
                ways.add("lower")
            elif float(moved) > float(result):
                ways.add("higher")
    return tuple(sorted(ways))


def _moved(value: Value, way: str) -> float:
    """The value, moved far in this direction."""
    number = float(value.plain)
    if value.type is Type.TRUTH:
        return float(way == "higher")
    is_toward_zero = (way == "lower") == (number > 0)
    if is_toward_zero:
        return number / _FAR
    return number * _FAR
