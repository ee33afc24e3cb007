"""The words that targets of safety and safety budgets have in common."""

from typing import NamedTuple

SEVERITIES = ("minor", "major", "hazardous", "catastrophic")

# Tags of values. `results.json` gives each tag as a field that is true.
WHOLE_AIRCRAFT = "whole_aircraft"  # a target that all parts of the aircraft share
AIRCRAFT_TOTAL = "aircraft_total"  # the sum over the whole aircraft, which that target is meant for


class BudgetShare(NamedTuple):
    """What a budget offers to other budgets."""

    target: str  # the name of its `safety_target`
    has_catastrophic: bool
