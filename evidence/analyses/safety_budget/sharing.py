"""Budgets that name one target share its cumulative limit."""

import math

from evidence.analyses.safety_budget.inputs import SafetyBudget
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.words import joined, tr
from evidence.methods.safety import BudgetShare


def afterwards(given: SafetyBudget, sheet: Sheet) -> None:
    """Each may be within the limit by itself, and the aircraft still over it."""
    values = sheet.ledger.values
    own = sheet.offered(sheet.prefix, BudgetShare)
    target = own.target
    if not own.has_catastrophic or f"{target}.cumulative" not in values:
        return
    budgets = [name for name, share in sheet.all_offered(BudgetShare).items() if share == own]
    together = math.fsum(float(values[f"{name}.total"].plain) for name in budgets)
    limit = float(values[f"{target}.cumulative"].plain)
    if len(budgets) == 1 or together <= limit or not sheet["total"] <= limit:
        return
    message = tr(
        "The budgets {names} share one cumulative limit, {limit}. Their total is {total}.",
        names=joined(budgets),
        limit=with_unit(limit, "1/h"),
        total=tr("not established") if math.isnan(together) else with_unit(together, "1/h"),
    )
    sheet.finding("shared-target", "total", message, given.at("target"))
