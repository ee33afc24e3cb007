"""Figures stated elsewhere, set beside the ones computed here."""

from dataclasses import dataclass

from evidence.engine.stated import compare_stated
from evidence.engine.workspace import Workspace
from evidence.ledger import units
from evidence.ledger.digits import DIGITS, with_unit
from evidence.ledger.entries import Finding, Scalar, Value
from evidence.ledger.expression import ExpressionError
from evidence.ledger.expression.tree import Name
from evidence.ledger.quantity import Quantity
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.package.sections import Claim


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
    found = compare_stated(value, claim.stated, claim.tolerance)
    return CheckedClaim(claim, value, found.computed, found.agrees, found.stated, found.digits)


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
