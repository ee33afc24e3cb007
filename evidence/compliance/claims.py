"""Figures stated elsewhere, set beside the ones computed here."""

from dataclasses import dataclass
from decimal import Decimal

from evidence.engine.workspace import Workspace
from evidence.ledger import units
from evidence.ledger.digits import DIGITS, fewest_digits, rounded, with_unit
from evidence.ledger.entries import Finding, Scalar, Value
from evidence.ledger.expression import ExpressionError, Type
from evidence.ledger.expression.tree import Name
from evidence.ledger.quantity import Quantity, parse_quantity
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.package.sections import Claim
from evidence.reading.text import key


@dataclass(frozen=True)
class CheckedClaim:
    """A claim beside the computed value. `agrees` is `None` if that is not established."""

    claim: Claim
    value: Value
    computed: Scalar  # in the unit of the stated figure
    agrees: bool | None
    stated: Quantity | None = None
    digits: int = DIGITS

    @property
    def difference(self) -> float | None:
        """Of the computed figure from the stated one, as a share of the stated one."""
        if not (self.stated and self.stated.value and isinstance(self.computed, float)):
            return None
        if units.has_offset(self.stated.unit):
            return None
        return (self.computed - self.stated.value) / abs(self.stated.value)


def check_claim(claim: Claim, workspace: Workspace) -> CheckedClaim:
    """A number agrees if it rounds to the stated digits, or lies within the tolerance."""
    id = claim.value.removeprefix("=").strip()
    try:
        workspace.compile(Name(id), claim.value.source)
    except ExpressionError as error:
        raise refusal(claim.value.source, f"value: {error}") from error
    value = workspace.ledger.values[id]
    if value.type is Type.NUMBER:
        return _check_number(claim, value)
    agrees = None
    if value.value is not None:
        agrees = key(str(value.value)) == key(claim.stated)
    return CheckedClaim(claim, value, value.value, agrees)


def _check_number(claim: Claim, value: Value) -> CheckedClaim:
    try:
        stated = parse_quantity(claim.stated)
        convert = units.conversion(value.unit, stated.unit)
    except units.UnitError as error:
        message = f"stated: {error}"
        if value.unit and "convert" in str(error):
            message += f"; state it in {value.unit}"
        raise refusal(claim.stated.source, message) from error
    slack = max(stated.last_place / 2, _tolerance(claim, stated))
    if value.value is None:
        return CheckedClaim(claim, value, None, None, stated)
    computed = convert.number(float(value.value))

    def agrees(number: float) -> bool:
        exact = Decimal(repr(number))
        return exact.is_finite() and abs(exact - Decimal(stated.digits)) <= slack

    def show_the_outcome(digits: int) -> bool:
        return agrees(rounded(computed, digits)) == agrees(computed)

    stated_digits = len(Decimal(stated.digits).as_tuple().digits)
    digits = fewest_digits(show_the_outcome, max(DIGITS, stated_digits))
    return CheckedClaim(claim, value, computed, agrees(computed), stated, digits)


def _tolerance(claim: Claim, stated: Quantity) -> Decimal:
    """In the stated unit. A tolerance in % is a share of the stated figure."""
    if claim.tolerance is None:
        return Decimal(0)
    try:
        tolerance = parse_quantity(claim.tolerance.removeprefix("±").removeprefix("+-"))
        if tolerance.value < 0:
            raise units.UnitError("it is negative; give its size")
        if tolerance.unit == "%":
            return abs(Decimal(stated.digits)) * Decimal(tolerance.digits) / 100
        step = Quantity(tolerance.digits, units.difference(tolerance.unit))
        return Decimal(repr(step.to(units.difference(stated.unit))))
    except units.UnitError as error:
        raise refusal(claim.tolerance.source, f"tolerance: {error}") from error


def claim_finding(checked: CheckedClaim) -> Finding | None:
    """The finding about a claim that differs or cannot be checked."""
    if checked.agrees:
        return None
    claim = checked.claim
    value = checked.value
    says = tr("{claim} states {stated}", claim=claim.source or tr("The claim"), stated=claim.stated)
    if checked.agrees is None:
        message = tr(
            "{says}, which cannot be checked because the value is not established.", says=says
        )
        return Finding("claim-unchecked", value.id, message, claim.at())
    computed = str(checked.computed)
    if checked.stated and isinstance(checked.computed, float):
        computed = with_unit(checked.computed, checked.stated.unit, checked.digits)
    return Finding(
        "claim-differs",
        value.id,
        tr("{says}; the inputs give {computed}.", says=says, computed=computed),
        claim.at(),
    )
