"""The words that targets of safety, safety budgets and FMEAs have in common."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from evidence.ledger.registry import BLOCKS, NO_VALUE, Declared
from evidence.ledger.words import some, tr

SEVERITIES = ("minor", "major", "hazardous", "catastrophic")

# Tags of values. `results.json` gives each tag as a field that is true.
WHOLE_AIRCRAFT = "whole_aircraft"  # a target that all parts of the aircraft share
AIRCRAFT_TOTAL = "aircraft_total"  # the sum over the whole aircraft, which that target is meant for
NO_SINGLE_FAILURE = "no_single_failure"  # a target for conditions that no one failure may cause

NO_PROBABILITY = Declared(
    "no-probability",
    tr("No probability"),
    NO_VALUE,
    "A failure condition or an event has no probability. A tree still has its cut sets.",
    tr("Give it a probability."),
)
SINGLE_FAILURE = Declared(
    "single-failure",
    tr("Single failure"),
    BLOCKS,
    "One event, or one common cause, leads to a catastrophic condition. It blocks where the basis "
    "forbids that.",
    tr("Add redundancy, or justify why this failure need not be considered."),
)

_LEVEL = re.compile(r"(?:(?:F?DAL|LEVEL)[ :-]*)?([A-E])(?: ?/ ?([A-E]))?")


def assurance_level(text: str) -> str:
    """`B` for `DAL B`, and `B/C` for a primary and a secondary system. Otherwise nothing."""
    match = _LEVEL.fullmatch(text.strip().upper())
    if match is None:
        return ""
    return "/".join(filter(None, match.groups()))


def is_enough(level: str, needed: str) -> bool:
    """A is the highest level. One letter stands for the primary system, and for any other."""
    primary, _, secondary = level.partition("/")
    for_primary, _, for_secondary = needed.partition("/")
    return primary <= for_primary and (secondary or primary) <= (for_secondary or for_primary)


def single_failure_message(condition: str, events: Iterable[object]) -> str:
    """It names the events first, so that a justification can answer each by itself."""
    return tr(
        "Each of these causes a catastrophic condition by itself: {events}. The condition is "
        "“{condition}”.",
        events=some(map(str, events)),
        condition=condition,
    )


class TargetRules(NamedTuple):
    """What a target offers to budgets."""

    forbids_single_failure: bool


class LedTo(NamedTuple):
    """A row of an FMEA, with the failure conditions that it names."""

    title: str
    names: tuple[str, ...]  # what an event for it may be called
    rates: tuple[str, ...]  # the ids that its failure rate refers to
    conditions: tuple[str, ...]  # cells that must name a condition
    perhaps: tuple[tuple[str, str], ...]  # headers and cells that do, if any in their column does
    effects: tuple[str, ...]  # cells that may name one
    others: tuple[tuple[str, str], ...]  # headers and cells of the columns with no role
    item: str  # nothing if the row names its event
    subsystem: str
    hourly: float  # the rate at which it has its effect, or 0 if the sheet gives none
    figure: str  # the same for rows that repeat one rate, which then counts once
    is_severe: bool  # it is of class I, so it must lead to a serious condition
    has_column: bool  # its worksheet has a column that is headed as one of conditions
    table: str  # the id of its worksheet
    row: int


class ModesOffer(NamedTuple):
    """What an FMEA offers to budgets. Each is a `LedTo`."""

    modes: Sequence[tuple[Any, ...]]


class BudgetShare(NamedTuple):
    """What a budget offers to other budgets."""

    target: str  # the name of its `safety_target`
    has_catastrophic: bool
    conditions: Sequence[tuple[str, tuple[str, ...]]]  # each name, with what an FMEA may call it
