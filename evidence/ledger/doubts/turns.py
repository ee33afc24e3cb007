"""Products that may have gained or lost 2π between turns and radians.

Mechanics needs an angular speed in radians per second. So a product is multiplied out, and its
factors of 2π are counted. A speed in rpm or rad/s holds none, since it converts by itself. One in
Hz or 1/min lacks one. Each pi, and each `1 rev`, adds one.

- If they cancel, the product is in radians, and is right.
- If each speed lacks exactly one, the product counts turns. That is right for a period or for the
  flow of a pump, and is doubted beside a torque, an inertia or a radius, and in a square.
- Anything else is doubted.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from evidence.ledger import units
from evidence.ledger.doubts.frequencies import is_frequency, is_pi, order
from evidence.ledger.doubts.parts import (
    is_of,
    is_speed,
    number_of,
    shown,
    unit_names,
    unit_of,
    written_equation,
)
from evidence.ledger.expression import Node
from evidence.ledger.expression.radians import angle_in
from evidence.ledger.expression.tree import Literal, Name, Operation, factors, walk
from evidence.ledger.ledger import Ledger
from evidence.ledger.words import tr

_MOST_FOLLOWED = 30  # names in one product that are replaced by their own expressions
_PRODUCTS = ("*", "/", "**", "sqrt")


@dataclass
class _Product:
    """A product, multiplied out."""

    ledger: Ledger
    speeds: Fraction = Fraction(0)  # the power of its angular speeds and frequencies
    excess: Fraction = Fraction(0)  # the factors of 2π beyond the product in radians
    pis: Fraction = Fraction(0)  # those of them that are written as pi
    loose_pis: Fraction = Fraction(0)  # under a root or in another value: perhaps of geometry
    says_turns: bool = False  # a speed is divided by one turn
    others: list[tuple[str, Fraction]] = field(default_factory=list)  # units, with their powers
    inner: list[Node] = field(default_factory=list)  # factors that may hold products of their own
    followed: int = 0

    def take(self, tree: Node, power: Fraction, is_loose: bool = False) -> None:
        """Multiplies by `tree` to this power."""
        if is_pi(tree) or self._is_named_pi(tree):
            self.excess += power
            if is_loose or power.denominator > 1:
                self.loose_pis += power
            else:
                self.pis += power
        elif _is_one_turn(tree):
            self.excess += power
            self.says_turns = True
        elif isinstance(tree, Operation) and tree.operator in _PRODUCTS:
            for part, exponent in self._raised_parts(tree):
                self.take(part, power * exponent, is_loose)
        else:
            self._take_factor(tree, power, is_loose)

    def _is_named_pi(self, tree: Node) -> bool:
        written = isinstance(tree, Name) and self.ledger.values[tree.id].written
        return bool(written and is_pi(Literal(written)))

    def _raised_parts(self, tree: Operation) -> list[tuple[Node, Fraction]]:
        if tree.operator == "sqrt":
            return [(tree.operands[0], Fraction(1, 2))]
        if tree.operator == "**":
            base, exponent = tree.operands
            return [(base, Fraction(number_of(exponent, self.ledger) or 0).limit_denominator(100))]
        return [(part, Fraction(sign)) for part, sign in factors(tree)]

    def _take_factor(self, tree: Node, power: Fraction, is_loose: bool) -> None:
        unit = unit_of(tree, self.ledger)
        equation = written_equation(tree, self.ledger)
        self.inner.append(tree)
        if is_speed(unit):
            self.speeds += power
            self.excess += power * (order(tree, self.ledger) + angle_in(unit) - 1)
            self.says_turns |= any(map(_is_one_turn, walk(equation or tree)))
        elif equation and self._is_open(equation, unit):
            self.followed += 1
            self.take(equation, power, is_loose or bool(units.dimension(unit)))
        else:
            hertz = sum(own for name, own in units.powers(unit) if name.endswith("Hz"))
            self.speeds += power * hertz  # as in a spectral density
            self.excess -= power * hertz
            self.others.append((unit, power))

    def _is_open(self, equation: Node, unit: str) -> bool:
        """Whether a name may hold a part of the conversion, as a circumference does."""
        if self.followed >= _MOST_FOLLOWED or not isinstance(equation, Operation):
            return False
        if {base for base, _ in units.dimension(unit)} == {"[time]"}:
            return not is_of(unit, "s")  # the square of a frequency
        leaves = [node for node in walk(equation) if isinstance(node, Name | Literal)]
        has_speed = any(is_speed(unit_of(leaf, self.ledger)) for leaf in leaves)
        return not has_speed and any(map(is_pi, walk(equation)))

    def power_of(self, kind: str) -> Fraction:
        """The power to which factors of this kind stand in it."""
        return sum((power for unit, power in self.others if is_of(unit, kind)), Fraction(0))

    def has(self, *kinds: str) -> bool:
        """Whether it has a factor of one of these kinds."""
        return any(is_of(unit, *kinds) for unit, _ in self.others)

    @property
    def excesses(self) -> set[Fraction]:
        """What `excess` may be. One pi may be that of a circle, beside the square of a length."""
        possible = {self.excess, self.excess - self.loose_pis}
        for sign in (1, -1):
            lengths = [sign * power for unit, power in self.others if is_of(unit, "m")]
            if sign * self.pis > 0 and sum(power for power in lengths if power > 0) >= 2:
                possible |= {excess - sign for excess in possible}
        return possible


def turn_doubts(tree: Node, ledger: Ledger, unit: str) -> Iterator[str]:
    """A sentence for each. `unit` is the one that the result is taken in."""
    named = unit_names(tree, ledger) | {name for name, _ in units.powers(unit)}
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        if not isinstance(node, Operation):
            continue
        if node.operator not in _PRODUCTS:
            waiting += node.operands
            continue
        product = _Product(ledger)
        product.take(node, Fraction(1))
        own = set(map(id, walk(node)))
        waiting += [part for part in product.inner if id(part) in own]
        if message := _doubt(product, node, named):
            yield message


def _doubt(product: _Product, node: Node, named: set[str]) -> str:
    """`named` are the single units of the whole expression and of its result."""
    result = unit_of(node, product.ledger)
    is_bare = not any(units.dimension(unit) for unit, _ in product.others)
    if is_frequency(result) or (is_bare and product.speeds != -1):
        return ""  # a frequency is judged where it meets another, or gets its unit
    excesses = product.excesses
    in_turns = any(name in ("rev", "rpm") for name, _ in units.powers(result))
    if in_turns and len(units.dimension(result)) == 1 and product.power_of("m"):
        # A tip speed over another speed is compared with a plain number as a count of turns.
        excesses = {excess - angle_in(result) for excess in excesses}
    if 0 in excesses or not (product.speeds or _converts_per_turn(product, result)):
        return ""
    if -product.speeds not in excesses:
        return tr(
            "‘{part}’ may have gained or lost 2π. A speed in rpm or rad/s converts by itself. If "
            "the formula has its own 2π, divide that speed by 1 rev, and not by 1 rad.",
            part=shown(node),
        )
    if _needs_radians(product, result, named):
        return tr(
            "‘{part}’ counts turns or cycles, and may need radians. If it does, multiply the "
            "frequency by 2π. If turns are meant, give the speed in rpm and divide it by 1 rev, or "
            "justify this finding.",
            part=shown(node),
        )
    return ""


def _converts_per_turn(product: _Product, result: str) -> bool:
    """A lead in mm/rev or a motor's rpm/V, with a pi beside it or a torque made from it."""
    names = {name for unit, _ in product.others for name, _ in units.powers(unit)}
    return bool(names & {"rev", "rpm"}) and (bool(product.pis) or is_of(result, "N*m"))


def _needs_radians(product: _Product, result: str, named: set[str]) -> bool:
    """Whether a product that counts turns has the form of one that needs radians."""
    if abs(product.speeds) >= 2:
        return not (product.says_turns and product.has("kg/m^3"))  # a propeller's coefficients
    result, _ = units.product((result, Fraction(1)), ("rad", -angle_in(result)))
    has_torque = any(_is_torque(unit) for unit, _ in product.others)
    has_lever = product.has("N") and product.power_of("m") == 1
    if has_torque or has_lever or product.has("kg*m^2") or is_of(result, "ohm", "1/ohm"):
        return True
    if is_of(result, "N*m"):  # a power over a speed
        return not any(name.endswith(("J", "Wh")) for name in named)
    if is_of(result, "1/s^2"):
        return bool(named & {"rad", "deg"})
    has_radius = product.power_of("m") == product.speeds and not product.has("m^2")
    return has_radius and not product.says_turns


def _is_torque(unit: str) -> bool:
    """An energy in J is none. A stiffness or a damping per angle is one."""
    is_compound = len(units.powers(unit)) > 1
    return is_compound and is_of(unit, "N*m", "N*m/rad", "N*m*s/rad")


def _is_one_turn(tree: Node) -> bool:
    if not isinstance(tree, Literal) or not is_of(tree.quantity.unit, "rad"):
        return False
    return math.isclose(tree.quantity.to("rev"), 1)
