"""Where a formula on paper takes the radian as 1, and can mean nothing else."""

from collections.abc import Callable
from fractions import Fraction

from evidence.ledger import units
from evidence.ledger.expression.tree import Node, factors


def angle_in(unit: str) -> Fraction:
    """The power of the angle in a unit: 1 for rpm, and -1 for N*m/deg."""
    return dict(units.dimension(unit)).get("[angle]", Fraction(0))


def raised(unit: str, exponent: Fraction) -> tuple[str, units.Conversion]:
    """A power of a unit. The root of an angle has no meaning, so it leaves, taken in radians.

    sqrt(k / J) of a stiffness in N*m/rad then comes out in 1/s, as sqrt(k / m) does.
    """
    angle = angle_in(unit) * exponent
    counts_turns = any(name in ("rev", "rpm") for name, _ in units.powers(unit))
    if angle.denominator == 1 or counts_turns or len(units.dimension(unit)) == 1:
        return units.product((unit, exponent))
    return units.product((unit, exponent), ("rad", -angle))


def has_its_angle(term: Node, unit_of: Callable[[Node], str]) -> bool:
    """Whether a slope per angle multiplies two speeds, whose ratio is the angle, as in a gust."""
    speed = units.dimension("m/s")
    speeds = {part for part, _ in factors(term) if units.dimension(unit_of(part)) == speed}
    return len(speeds) == 2
