"""A number with its unit, as a person writes it."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from evidence.ledger import units
from evidence.ledger.units import UnitError

NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?"
_QUANTITY = re.compile(rf"([-+]?{NUMBER})\s*(.*)", re.DOTALL)
_IN_PROSE = re.compile(
    rf"(?<![\w.,^-])(?<!\d )(?P<digits>[-−]?(?:[1-9]\d{{0,2}}(?:,\d{{3}})+|{NUMBER})) ?"
    r"(?P<unit>(?:1/)?[A-Za-z°µμ%/][A-Za-z0-9°µμ²³/*·^]{0,20})"
)


@dataclass(frozen=True)
class Quantity:
    """The digits are kept as they were written, so that `1.50` can be printed again."""

    digits: str
    unit: str

    @property
    def value(self) -> float:
        """The number, in the unit that was written."""
        return float(self.digits)

    @property
    def last_place(self) -> Decimal:
        """One unit in the last digit written: 0.1 for `945.2`."""
        return Decimal(1).scaleb(int(Decimal(self.digits).as_tuple().exponent))

    def to(self, unit: str) -> float:
        """The number in another unit. Raises `UnitError` if it does not convert."""
        value = units.convert(self.value, self.unit, unit)
        if not math.isfinite(value):
            raise UnitError(f"{self} is too large a number in {unit}")
        return value

    def __str__(self) -> str:
        return f"{self.digits} {self.unit}".rstrip()


def in_range(digits: str) -> bool:
    """Whether a float can hold the number: it neither overflows nor vanishes."""
    value = float(digits)
    return math.isfinite(value) and (value != 0 or Decimal(digits) == 0)


def parse_quantity(text: str) -> Quantity:
    """Reads `50 kg` or `1.3`. Raises `UnitError` with advice for anything else."""
    match = _QUANTITY.fullmatch(text.strip().replace("−", "-"))
    if not match:
        raise UnitError(
            f"'{text}' is not a number; write one like 1.3, 50 kg or 5 %, "
            "or start an expression with ="
        )
    digits, unit = match.groups()
    if re.match(r",\d", unit):
        raise UnitError(
            f"'{text}' has a comma; write a decimal point and no thousands separator, as in 1234.5"
        )
    if not in_range(digits):
        raise UnitError(f"'{text}' is too large or too small a number; stay within 1e±300")
    try:
        return Quantity(digits, units.spell(unit))
    except UnitError as error:
        if re.match(r"[-+*/^]\s*[\w(]", unit):
            raise UnitError(f"'{text}' is not a number; start an expression with =") from error
        raise


def quantities_in(text: str) -> Iterator[tuple[Quantity, re.Match[str]]]:
    """Each number in a sentence that has a known unit after it, with its place."""
    for match in _IN_PROSE.finditer(text):
        digits = match["digits"].replace(",", "").replace("−", "-")
        if units.is_unit(match["unit"]) and in_range(digits):
            yield Quantity(digits, units.spell(match["unit"])), match
