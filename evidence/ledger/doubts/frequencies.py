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
    number_of,
    operations,
    sets_of_alike,
    shown,
    unit_names,
    unit_of,
)
from evidence.ledger.expression import Node
from evidence.ledger.expression.radians import angle_in
from evidence.ledger.expression.tree import Constant, Literal, Name, Operation
from evidence.ledger.ledger import Ledger
from evidence.ledger.words import tr

_TURNING = {"Hz", "kHz", "MHz", "GHz", "rpm", "rev", "rad", "deg"}
_DEEPEST = 8  # parameters that are followed to their own expressions


def frequency_doubts(tree: Node, ledger: Ledger, unit: str) -> Iterator[str]:
    """A sentence for each. `unit` is the one that the result is taken in."""
    ratios = (node.operands for node in operations(tree, "/"))
    for parts in (*sets_of_alike(tree), *ratios):
        if not all(is_frequency(unit_of(part, ledger)) for part in parts):
            continue
        is_turning = any(unit_names(part, ledger) & _TURNING for part in parts)
        is_turning |= any(unit_of(part, ledger) == "1/min" for part in parts)
        orders = [order(part, ledger) for part in parts]
        if is_turning and len(set(orders)) > 1:
            yield _message(parts[orders.index(max(orders, key=abs))])
    is_turning = unit == "1/min" or any(name in _TURNING for name, _ in units.powers(unit))
    if is_turning and is_frequency(unit) and order(tree, ledger):
        yield _message(tree)


def _message(part: Node) -> str:
    return tr(
        "‘{part}’ may have gained or lost 2π. 1/s is read as Hz, and Hz, rpm and rad/s convert by "
        "themselves. Write ‘* (1 rad)’ after an angular frequency that has no such unit.",
        part=shown(part),
    )


def is_frequency(unit: str) -> bool:
    """Whether it is a rate, with an angle or without."""
    powers = dict(units.dimension(unit))
    return powers.get("[time]") == -1 and powers.keys() <= {"[time]", "[angle]"}


def order(tree: Node, ledger: Ledger, depth: int = 0, in_root: bool = False) -> Fraction:
    """A pi under a root is that of an area or the like, and does not count."""
    if not isinstance(tree, Operation):
        return _order_of_leaf(tree, ledger, depth, in_root)
    first = tree.operands[0]
    last = tree.operands[-1]
    match tree.operator:
        case "*":
            return order(first, ledger, depth, in_root) + order(last, ledger, depth, in_root)
        case "/":
            return order(first, ledger, depth, in_root) - order(last, ledger, depth, in_root)
        case "sqrt":
            return _order_of_power(tree, Fraction(1, 2), ledger, depth, in_root)
        case "**":
            power = Fraction(number_of(last, ledger) or 0).limit_denominator(100)
            return _order_of_power(tree, power, ledger, depth, in_root)
        case "+" | "neg" | "abs" | "min" | "max" | "where":
            return order(last, ledger, depth, in_root)
    return Fraction(0)


def _order_of_power(
    tree: Operation, power: Fraction, ledger: Ledger, depth: int, in_root: bool
) -> Fraction:
    base = tree.operands[0]
    angle_lost = angle_in(unit_of(base, ledger)) * power - angle_in(unit_of(tree, ledger))
    return order(base, ledger, depth, in_root or power.denominator > 1) * power + angle_lost


def _order_of_leaf(tree: Node, ledger: Ledger, depth: int, in_root: bool) -> Fraction:
    order_of_pi = Fraction(1)
    if in_root:
        order_of_pi = Fraction(0)
    if is_pi(tree):
        return order_of_pi
    if isinstance(tree, Literal) and str(tree.quantity) == "1 rad":
        return Fraction(-1)
    powers = dict(units.dimension(unit_of(tree, ledger)))
    if not powers.keys() <= {"[time]", "[angle]"}:  # a stiffness, a speed, a power
        return -powers.get("[time]", Fraction(0)) - powers.get("[angle]", Fraction(0))
    if isinstance(tree, Name) and depth < _DEEPEST:
        value = ledger.values[tree.id]
        if value.equation and value.source:
            return order(value.equation, ledger, depth + 1, in_root)
        if value.written and is_pi(Literal(value.written)):
            return order_of_pi
    return Fraction(0)


def is_pi(tree: Node) -> bool:
    """Also when it is written out, as 3.14 or 6.283."""
    if isinstance(tree, Literal) and not tree.quantity.unit:
        return any(math.isclose(tree.quantity.value, n * math.pi, rel_tol=1e-3) for n in (1, 2))
    return tree == Constant("pi")
