"""What the first page needs: the results that are nearest to their limits."""

from collections.abc import Iterator
from typing import NamedTuple

from evidence.compliance import wording
from evidence.compliance.criteria import Comparison
from evidence.compliance.verdicts import Status, Verdict
from evidence.ledger import units
from evidence.ledger.entries import PASSED
from evidence.ledger.expression import names
from evidence.ledger.ledger import Ledger
from evidence.ledger.sentences import Sentence


class Nearness(NamedTuple):
    """A result that is within its limit. `used` is 1 for one that is right at it."""

    used: float
    requirement: str
    words: Sentence
    value: str  # the id of what it is about


def nearest_to_limits(verdicts: dict[str, Verdict], ledger: Ledger, most: int) -> list[Nearness]:
    """The nearest first, and one for each requirement."""
    nearest = []
    for verdict in verdicts.values():
        if verdict.status in (Status.COMPLIANT, Status.OPEN):
            nearest += sorted(_results_of(verdict, ledger), key=_most_used_first)[:1]
    worth_naming = [nearness for nearness in nearest if nearness.used >= 0.01]
    return sorted(worth_naming, key=_most_used_first)[:most]


def _most_used_first(nearness: Nearness) -> float:
    return -nearness.used


def _results_of(verdict: Verdict, ledger: Ledger) -> Iterator[Nearness]:
    if verdict.criterion:
        for comparison in verdict.criterion.comparisons:
            if comparison.holds and (used := _used_by(comparison, ledger)):
                words = wording.compared(comparison, verdict.criterion.digits, ledger)
                id = names(comparison.actual_tree)[0]
                yield Nearness(used, verdict.id, Sentence.of(words), id)
    for table, test in verdict.tests:
        if test.outcome == PASSED and test.nearest and (used := _used(*test.nearest)):
            yield Nearness(used, verdict.id, Sentence.of(wording.measured(test)), table)


def _used_by(comparison: Comparison, ledger: Ledger) -> float:
    """A count, such as a number of specimens, is often meant to be right at its limit."""
    values = [ledger.values[id].value for id in names(comparison.actual_tree)]
    if comparison.actual is None or comparison.limit is None:
        return 0
    if not any(isinstance(value, float) for value in values):
        return 0
    if wording.is_margin_of_safety(comparison, ledger):
        return 1 / (1 + comparison.actual)
    return _used(comparison.actual, comparison.relation, comparison.limit, comparison.unit)


def _used(actual: float, relation: str, limit: float, unit: str) -> float:
    """The smaller over the larger. It is 0 where that ratio would mean nothing."""
    if relation in ("==", "!=") or units.has_offset(unit) or unit in ("dB", "dBm"):
        return 0
    if actual * limit <= 0:
        return 0
    return min(actual / limit, limit / actual)
