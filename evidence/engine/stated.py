"""Sets a figure that is stated elsewhere beside the value that was computed here."""

from dataclasses import dataclass
from decimal import Decimal

from evidence.ledger import units
from evidence.ledger.digits import DIGITS, fewest_digits, rounded
from evidence.ledger.entries import Scalar, Value
from evidence.ledger.expression import Type
from evidence.ledger.quantity import Quantity, parse_quantity
from evidence.ledger.source import refusal
from evidence.reading.text import key
from evidence.reading.yaml_file import Written


@dataclass(frozen=True)
class Agreement:
    """`agrees` is None where the value is not established."""

    computed: Scalar  # in the unit of the stated figure
    agrees: bool | None
    stated: Quantity | None = None
    digits: int = DIGITS  # enough for a reader to see whether they agree


def compare_stated(value: Value, written: Written, tolerance: Written | None) -> Agreement:
    """Numbers agree within half a unit of the last digit stated, or within the tolerance."""
    if value.type is not Type.NUMBER:
        if value.value is None:
            return Agreement(None, None)
        return Agreement(value.value, key(str(value.value)) == key(written))
    try:
        stated = parse_quantity(written)
        convert = units.conversion(value.unit, stated.unit)
    except units.UnitError as error:
        message = f"stated: {error}"
        if value.unit and "convert" in str(error):
            message += f"; state it in {value.unit}"
        raise refusal(written.source, message) from error
    slack = max(stated.last_place / 2, _slack(tolerance, stated))
    if value.value is None:
        return Agreement(None, None, stated)
    computed = convert.number(float(value.value))

    def agrees(number: float) -> bool:
        exact = Decimal(repr(number))
        return exact.is_finite() and abs(exact - Decimal(stated.digits)) <= slack

    least = max(DIGITS, len(Decimal(stated.digits).as_tuple().digits))
    digits = fewest_digits(lambda n: agrees(rounded(computed, n)) == agrees(computed), least)
    return Agreement(computed, agrees(computed), stated, digits)


def _slack(written: Written | None, stated: Quantity) -> Decimal:
    """The tolerance in the stated unit. One in % is a share of the stated figure."""
    if written is None:
        return Decimal(0)
    try:
        tolerance = parse_quantity(written.removeprefix("±").removeprefix("+-"))
        if tolerance.value < 0:
            raise units.UnitError("it is negative; give its size")
        if tolerance.unit == "%":
            return abs(Decimal(stated.digits)) * Decimal(tolerance.digits) / 100
        step = Quantity(tolerance.digits, units.difference(tolerance.unit))
        return Decimal(repr(step.to(units.difference(stated.unit))))
    except units.UnitError as error:
        raise refusal(written.source, f"tolerance: {error}") from error
