"""Numbers of an Open-PSA file, and whether their `unit` attributes are to be applied.

The format's arithmetic takes no notice of units, so a careful file multiplies its FIT by 1e-9
itself. Others give a rate in FIT and leave that to the reader. So each expression is worked out
both ways, and the bare factors in it show which is meant. Where they do not, it is refused.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

# Powers of time
RATE = -1
PLAIN = 0
TIME = 1

_YEAR = 8760  # hours
_FIT = 1e-9  # per hour


class Unit(NamedTuple):
    """A unit that a parameter may state."""

    size: float  # in hours, or per hour
    power: int  # of time


# The format's own names
UNITS = {
    "hours": Unit(1, TIME),
    "years": Unit(_YEAR, TIME),
    "hours-1": Unit(1, RATE),
    "years-1": Unit(1 / _YEAR, RATE),
    "fit": Unit(_FIT, RATE),
}
_MOST_FACTORS = 50


class UnitsInDoubtError(Exception):
    """The file may or may not have converted its own units."""


@dataclass(frozen=True)
class Amount:
    """The value of an expression."""

    written: float  # with no notice of units
    in_hours: float  # with every unit applied
    scale: float = 1  # what the units come to
    power: int = PLAIN
    has_unit: bool = False
    factors: tuple[float, ...] = ()  # the bare numbers in it, a divisor as its reciprocal

    @classmethod
    def bare(cls, value: float) -> "Amount":
        """A number with no unit."""
        return cls(value, value, factors=(value,))

    @classmethod
    def of(cls, value: float, unit: str) -> "Amount":
        """A parameter in one of `UNITS`."""
        scale, power = UNITS[unit]
        return cls(value, value * scale, scale, power, has_unit=True)

    @property
    def is_scaled(self) -> bool:
        """Whether it matters if the units are applied."""
        return not math.isclose(self.scale, 1)

    @property
    def converts_itself(self) -> bool:
        """Whether a bare factor, or two such as 365 and 24, does what the units would do."""
        pairs = [one * other for one, other in combinations(self.factors, 2)]
        candidates = (*self.factors, *pairs)
        return self.is_scaled and any(
            math.isclose(factor, self.scale, rel_tol=1e-2) for factor in candidates
        )

    @property
    def is_in_years(self) -> bool:
        """Whether years are left for the reader to convert."""
        is_years = math.isclose(self.scale, _YEAR) or math.isclose(self.scale, 1 / _YEAR)
        return is_years and not self.converts_itself

    @property
    def is_moderate(self) -> bool:
        """Whether the bare factors could be counts and shares, and could hide no conversion."""
        most = 10 if self.is_in_years else 100
        factor = abs(math.prod(self.factors))
        return factor == 0 or 1 / most <= factor <= most

    def settled(self, power: int) -> float:
        """The number that is meant, as a rate per hour, a plain number or a time in hours."""
        if not self.is_scaled:
            return self.in_hours
        if self.converts_itself:
            return self.written
        if self.power == power and self.is_moderate:
            return self.in_hours
        if self.power != power and self.is_in_years:
            return self.written  # a bare number stands for the missing years, or rate per year
        is_fit = math.isclose(self.scale, _FIT)
        if is_fit and power == PLAIN and abs(math.prod(self.factors)) >= 0.01:
            return self.in_hours  # a bare number stands for the hours
        raise UnitsInDoubtError


def product(first: Amount, others: Sequence[Amount]) -> Amount:
    """The product of them all."""
    every = [first, *others]
    return Amount(
        first.written * math.prod(own.written for own in others),
        first.in_hours * math.prod(own.in_hours for own in others),
        math.prod(own.scale for own in every),
        sum(own.power for own in every),
        any(own.has_unit for own in every),
        _few([factor for own in every for factor in own.factors]),
    )


def quotient(first: Amount, others: Sequence[Amount]) -> Amount:
    """The first divided by each of the others."""
    for own in others:
        first = Amount(
            first.written / own.written,
            first.in_hours / own.in_hours,
            first.scale / own.scale,
            first.power - own.power,
            first.has_unit or own.has_unit,
            _few([*first.factors, *(1 / factor for factor in own.factors)]),
        )
    return first


def _few(factors: list[float]) -> tuple[float, ...]:
    if len(factors) > _MOST_FACTORS:
        return (math.prod(factors),)
    return tuple(factors)


def total(terms: Sequence[Amount], subtract: bool) -> Amount:
    """The sum of the terms, or the first less the others."""

    def combined(values: list[float]) -> float:
        first, *others = values
        if not subtract:
            return first + sum(others)
        for value in others:
            first -= value
        return first

    first = terms[0]
    if not any(term.has_unit for term in terms):
        return Amount.bare(combined([term.written for term in terms]))
    if all(_is_like(term, first) for term in terms):  # the sum may yet be converted as a whole
        written = combined([term.written for term in terms])
        in_hours = combined([term.in_hours for term in terms])
        return replace(first, written=written, in_hours=in_hours, factors=())
    is_unconverted = any(term.is_scaled and not term.converts_itself for term in terms)
    if is_unconverted and any(term.power != first.power for term in terms):
        raise UnitsInDoubtError
    value = combined([term.settled(term.power) for term in terms])
    return Amount(value, value, power=first.power, has_unit=True)


def _is_like(term: Amount, first: Amount) -> bool:
    is_same_unit = term.power == first.power and math.isclose(term.scale, first.scale)
    return is_same_unit and term.is_moderate


def rate_and_time(rate: Amount, time: Amount) -> tuple[float, float]:
    """The arguments of an exponential, per hour and in hours.

    Beside one that is in years, a bare number could be in years too.
    """
    for one, other in ((rate, time), (time, rate)):
        if one.is_in_years and not (other.has_unit and (other.is_scaled or other.is_moderate)):
            raise UnitsInDoubtError
    is_converted_by_other = product(rate, [time]).converts_itself
    if is_converted_by_other and not (rate.converts_itself or time.converts_itself):
        raise UnitsInDoubtError
    return rate.settled(RATE), time.settled(TIME)
