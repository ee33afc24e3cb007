"""Sums that may have gained or lost 2π between hertz and radians per second.

The tool takes 1/s as 1 Hz, and 1 Hz as 2π rad/s. A formula on paper does neither: sqrt(k / m) and
v / r come out in radians per second, and 2π f is meant as that too. So each frequency gets an
*order*: how many factors of 2π it holds beyond what its unit says. Two frequencies of different
order, one of which is in Hz, rpm or rad/s, cannot both be read as they were meant.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

from evidence.ledger import units
from evidence.ledger.doubts.parts import (
    factors,
    number_of,
    operations,
    products,
    sets_of_alike,
    shown,
    unit_names,
    unit_of,
)
from evidence.ledger.expression import Node
from evidence.ledger.expression.tree import Constant, Literal, Name, Operation
from evidence.ledger.ledger import Ledger
from evidence.ledger.words import tr

_TURNING = {"Hz", "kHz", "MHz", "rpm", "rev", "rad", "deg"}
_DEEPEST = 8  # parameters that are followed to their own expressions


def frequency_doubts(tree: Node, ledger: Ledger, unit: str) -> Iterator[str]:
    """A sentence for each. `unit` is the one that the result is taken in."""
    ratios = (node.operands for node in operations(tree, "/"))
    for parts in (*sets_of_alike(tree), *ratios):
        if not all(_is_frequency(unit_of(part, ledger)) for part in parts):
            continue
        is_turning = any(unit_names(part, ledger) & _TURNING for part in parts)
        orders = [_order(part, ledger) for part in parts]
        if is_turning and len(set(orders)) > 1:
            yield _message(parts[orders.index(max(orders, key=abs))])
    if any(_takes_turns_for_radians(node, ledger) for node in products(tree)):
        yield tr(
            "In ‘{part}’ a frequency multiplies a torque or a radius. If it counts turns, the "
            "product needs 2π as well.",
            part=shown(tree),
        )
    is_turning = any(name in _TURNING for name, _ in units.powers(unit))
    if is_turning and _is_frequency(unit) and _order(tree, ledger):
        yield _message(tree)


def _takes_turns_for_radians(product: Node, ledger: Ledger) -> bool:
    """A torque times a frequency, or a length times one per minute, with no pi.

    An energy in J is no torque, and v / r is in radians per second already.
    """
    parts = factors(product)
    if any(_is_pi(part) for part, _ in parts):
        return False
    above = [(part, unit_of(part, ledger)) for part, power in parts if power > 0]
    turns = [unit for part, unit in above if _is_of(unit, "Hz") and not _order(part, ledger)]
    has_torque = any(_is_of(unit, "N*m") and len(units.powers(unit)) > 1 for _, unit in above)
    has_length = any(_is_of(unit, "m") for _, unit in above)
    return (has_torque and bool(turns)) or (has_length and "1/min" in turns)


def _is_of(unit: str, kind: str) -> bool:
    return units.dimension(unit) == units.dimension(kind)


def _message(part: Node) -> str:
    return tr(
        "‘{part}’ may have gained or lost 2π. 1/s is read as Hz, and Hz, rpm and rad/s convert by "
        "themselves. Write ‘* (1 rad)’ after an angular frequency that has no such unit.",
        part=shown(part),
    )


def _is_frequency(unit: str) -> bool:
    powers = dict(units.dimension(unit))
    return powers.get("[time]") == -1 and powers.keys() <= {"[time]", "[angle]"}


def _order(tree: Node, ledger: Ledger, depth: int = 0, in_root: bool = False) -> Fraction:
    """A pi under a root is that of an area or the like, and does not count."""
    if not isinstance(tree, Operation):
        return _order_of_leaf(tree, ledger, depth, in_root)
    first = tree.operands[0]
    last = tree.operands[-1]
    match tree.operator:
        case "*":
            return _order(first, ledger, depth, in_root) + _order(last, ledger, depth, in_root)
        case "/":
            return _order(first, ledger, depth, in_root) - _order(last, ledger, depth, in_root)
        case "sqrt":
            return _order(first, ledger, depth, True) / 2
        case "**":
            power = Fraction(number_of(last, ledger) or 0).limit_denominator(100)
            return _order(first, ledger, depth, in_root or power.denominator > 1) * power
        case "+" | "neg" | "abs" | "min" | "max" | "where":
            return _order(last, ledger, depth, in_root)
    return Fraction(0)


def _order_of_leaf(tree: Node, ledger: Ledger, depth: int, in_root: bool) -> Fraction:
    order_of_pi = Fraction(1)
    if in_root:
        order_of_pi = Fraction(0)
    if _is_pi(tree):
        return order_of_pi
    if isinstance(tree, Literal) and str(tree.quantity) == "1 rad":
        return Fraction(-1)
    powers = dict(units.dimension(unit_of(tree, ledger)))
    if not powers.keys() <= {"[time]", "[angle]"}:  # a stiffness, a speed, a power
        return -powers.get("[time]", Fraction(0))
    if isinstance(tree, Name) and depth < _DEEPEST:
        value = ledger.values[tree.id]
        if value.equation and value.source:
            return _order(value.equation, ledger, depth + 1, in_root)
        if value.written and _is_pi(Literal(value.written)):
            return order_of_pi
    return Fraction(0)


def _is_pi(tree: Node) -> bool:
    """Also when it is written out, as 3.14 or 6.283."""
    if isinstance(tree, Literal) and not tree.quantity.unit:
        return any(math.isclose(tree.quantity.value, n * math.pi, rel_tol=1e-3) for n in (1, 2))
    return tree == Constant("pi")
