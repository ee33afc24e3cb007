"""What a requirement's own text or row says against the verdict that is computed for it."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress

from evidence.compliance.criteria import Comparison, Criterion
from evidence.compliance.fingerprints import Grounds
from evidence.ledger import units
from evidence.ledger.entries import Finding
from evidence.ledger.quantity import Quantity, quantities_in
from evidence.ledger.words import tr
from evidence.reading.text import key

# What is asked for runs from `shall` to the first word that starts a condition or another clause.
_DEMAND = re.compile(
    r"(?i)\b(?:shall|must)\b(.*?)(?:[;(]|[.,](?!\d)|$"
    r"|\b(?:when|while|where|if|unless|for|during|with|after|on|from|over|in|at(?! most| least))\b)"
)
# The words before a figure, and after it, that make it a limit. The key is the relation.
_BEFORE = {
    "<": re.compile(
        r"(?i)(at most|not exceed|not? (\w+ )?(more|greater|higher) than|maximum of|≤|<=?"
        r"|^(?!.*\b(not?|never)\b).*(less than|below)) ?$"
    ),
    ">": re.compile(
        r"(?i)(at least|not? (\w+ )?(less|lower) than|minimum of|≥|>=?"
        r"|^(?!.*\b(not?|never)\b).*((more|greater) than|exceed)) ?$"
    ),
}
_AFTER = {
    "<": re.compile(r"(?i) ?(or (less|lower|below)|(이하|미만)(이어야|여야|일 것))"),
    ">": re.compile(r"(?i) ?(or (more|greater|higher|above)|이상(이어야|일 것))"),
}
_ROUNDING = 0.005  # as between 110 lb and 50 kg
_OF_OUTCOME = re.compile(r"status|result|verdict|outcome|complian|결과|판정|상태")
_FAILED = re.compile(r"fail(ed)?|no[nt][ -]?(compliant|met|passed)|불합격|부적합")


def contradictions(grounds: Grounds) -> Iterator[Finding]:
    """A requirement whose criterion fails needs none of these."""
    for id, requirement in grounds.listed.by_id.items():
        criterion = grounds.criteria.get(id)
        if requirement.not_applicable or (criterion and not criterion.holds):
            continue
        if criterion and (limit := _limit_not_met(requirement.text, criterion)):
            message = tr(
                "The text of {id} sets a limit of {limit}, which is not met. Its criterion has "
                "another limit.",
                id=id,
                limit=str(limit),
            )
            yield Finding("text-differs", "", message, criterion.source, id)
        for header, cell in grounds.listed.columns.get(id, {}).items():
            if _OF_OUTCOME.search(key(header)) and _FAILED.fullmatch(key(cell)):
                message = tr(
                    "The row of {id} says ‘{cell}’ under ‘{header}’.",
                    id=id,
                    cell=cell,
                    header=header,
                )
                yield Finding("marked-failed", "", message, requirement.at(), id)


def _limit_not_met(text: str, criterion: Criterion) -> Quantity | None:
    """A limit in the text that the criterion does not use, and that its value is beyond."""
    text = " ".join(text.split())
    figures = [quantity for quantity, _ in quantities_in(text)]
    if not figures:
        return None
    comparisons = [
        each for each in criterion.comparisons if each.unit and each.limit and each.holds
    ]
    for comparison in comparisons:
        if any(_is_limit_of(comparison, figure) for figure in figures):
            continue
        for limit in _limits_in(text, comparison.relation[0]):
            is_used = any(_is_limit_of(other, limit) for other in comparisons)
            if not is_used and _is_beyond(comparison, limit):
                return limit
    return None


def _limits_in(text: str, relation: str) -> Iterator[Quantity]:
    if relation not in _BEFORE:
        return
    demands = _DEMAND.findall(text)
    if not demands and not text.isascii():  # the Korean words of `_AFTER` hold their own `shall`
        demands = [text]
    for demand in demands:
        for quantity, place in quantities_in(demand):
            before = demand[: place.start()]
            if _BEFORE[relation].search(before[-200:]) or _AFTER[relation].match(
                demand, place.end()
            ):
                yield quantity


def _in_unit(quantity: Quantity, comparison: Comparison) -> float:
    """NaN for a quantity of another kind."""
    with suppress(units.UnitError):
        return quantity.to(comparison.unit)
    return math.nan


def _is_limit_of(comparison: Comparison, figure: Quantity) -> bool:
    return math.isclose(_in_unit(figure, comparison), comparison.limit or 0, rel_tol=_ROUNDING)


def _is_beyond(comparison: Comparison, limit: Quantity) -> bool:
    assert comparison.actual is not None
    if comparison.relation.startswith("<"):
        return comparison.actual > _in_unit(limit, comparison)
    return comparison.actual < _in_unit(limit, comparison)
