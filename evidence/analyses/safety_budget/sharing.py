"""Budgets that name one target, or equal targets, share its cumulative limit."""

import math

from evidence.analyses.safety_budget.inputs import SafetyBudget
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.words import joined, tr
from evidence.methods.safety import BudgetShare


def check_sharing(given: SafetyBudget, sheet: Sheet) -> None:
    """Each may be within the limit by itself, and the aircraft still over it."""
    values = sheet.ledger.values
    share = sheet.offered(sheet.prefix, BudgetShare)
    if not share.has_catastrophic or f"{share.target}.cumulative" not in values:
        return
    budgets = [
        name
        for name, other in sheet.all_offered(BudgetShare).items()
        if other.has_catastrophic and _is_same_target(other.target, share.target, sheet)
    ]
    together = math.fsum(float(values[f"{name}.total"].plain) for name in budgets)
    limit = float(values[f"{share.target}.cumulative"].plain)
    is_within_alone = sheet["total"] <= limit
    if len(budgets) == 1 or together <= limit or not is_within_alone:
        return
    message = tr(
        "The budgets {names} share one cumulative limit, {limit}. Their total is {total}.",
        names=joined(budgets),
        limit=with_unit(limit, "1/h"),
        total=tr("not established") if math.isnan(together) else with_unit(together, "1/h"),
    )
    sheet.finding("shared-target", "total", message, given.at("target"))


def _is_same_target(one: str, other: str, sheet: Sheet) -> bool:
    """Two targets with the same basis and cumulative limit may be for the same aircraft."""
    values = sheet.ledger.values
    if f"{one}.cumulative" not in values:
        return False
    limits = [float(values[f"{target}.cumulative"].plain) for target in (one, other)]
    return values[f"{one}.basis"].value == values[f"{other}.basis"].value and math.isclose(*limits)
