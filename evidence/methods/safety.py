"""The words that targets of safety and safety budgets have in common."""

from typing import NamedTuple

from evidence.ledger.registry import NO_VALUE, Declared
from evidence.ledger.words import tr

SEVERITIES = ("minor", "major", "hazardous", "catastrophic")

# Tags of values. `results.json` gives each tag as a field that is true.
WHOLE_AIRCRAFT = "whole_aircraft"  # a target that all parts of the aircraft share
AIRCRAFT_TOTAL = "aircraft_total"  # the sum over the whole aircraft, which that target is meant for

NO_PROBABILITY = Declared(
    "no-probability",
    tr("No probability"),
    NO_VALUE,
    "A failure condition or an event has no probability. A tree still has its cut sets.",
    tr("Give it a probability."),
)


class BudgetShare(NamedTuple):
    """What a budget offers to other budgets."""

    target: str  # the name of its `safety_target`
    has_catastrophic: bool
