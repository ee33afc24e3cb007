"""What the fault trees of a condition show: single failures, and latent ones with their checks."""

from collections import Counter
from typing import NamedTuple

from evidence.analyses.safety_budget.conditions import title_of
from evidence.analyses.safety_budget.inputs import Condition
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import significant
from evidence.ledger.entries import Column
from evidence.ledger.words import joined, tr
from evidence.methods.safety import TargetRules, single_failure_message
from evidence.methods.trees import (
    LONGEST_MEANS,
    Latent,
    Timing,
    TreeOffer,
    longest_intervals,
    results_beneath,
    singles_beneath,
    tree_of,
    trees_beneath,
    understatements,
    value_with,
)

SERIOUS = ("hazardous", "catastrophic")
_LATENT_LIMIT = 1e-3  # of rate times interval: AC 25.1309-1B, 5.3.6.4, at second hand
_HALVINGS = 100


class _Check(NamedTuple):
    """One row of the table of checks."""

    condition: str
    failure: Latent
    longest: float | None


def check_trees(condition: Condition, title: str, target: str, sheet: Sheet) -> None:
    """Raises the findings about one condition whose probability follows from trees."""
    id = sheet.new_id("rate")
    at = condition.at("probability")
    for message in understatements(id, sheet):
        sheet.finding("understated", "rate", message, at)
    if condition.severity == "catastrophic" and (singles := singles_beneath(id, sheet)):
        message = single_failure_message(title, singles)
        is_forbidden = sheet.offered(target, TargetRules).forbids_single_failure
        if not is_forbidden:
            why = tr(
                "The basis is not known to forbid that. If it does, add {line} to the target.",
                line="no_single_failure: true",
            )
            message = joined([message, why], " ")
        sheet.finding("single-failure", "rate", message, at, harmless=not is_forbidden)
    if condition.severity in SERIOUS:
        for failure in _latent_beneath(id, sheet):
            _report_latent(failure, title, sheet)


def _latent_beneath(id: str, sheet: Sheet) -> list[Latent]:
    offers = trees_beneath(id, sheet).values()
    failures = [Latent(*fields) for offer in offers for fields in offer.latent]
    return list({failure.prefix: failure for failure in failures}.values())


def _report_latent(failure: Latent, title: str, sheet: Sheet) -> None:
    product = sheet[f"{failure.prefix}.rate"] * sheet[f"{failure.prefix}.exposure"]
    if product > _LATENT_LIMIT * (1 + 1e-9):
        message = tr(
            "‘{event}’ is a latent failure under ‘{condition}’. Its rate times its interval is "
            "{product}, and AC 25.1309-1B allows transport aeroplanes 0.001.",
            event=failure.label,
            condition=title,
            product=significant(product),
        )
        sheet.finding("latent-failure", "rate", message)


def tabulate_checks(conditions: dict[str, Condition], sheet: Sheet) -> None:
    """Lists the latent failures of all conditions, each with its longest interval."""
    latent = {
        name: _latent_beneath(sheet.id(f"conditions.{name}.rate"), sheet) for name in conditions
    }
    summed = [name for name in conditions if conditions[name].severity == "catastrophic"]
    uses = Counter(event for name in summed for event in {own.name for own in latent[name]})
    checks = []
    for name, condition in conditions.items():
        part = sheet.part(f"conditions.{name}")
        limits = {}
        for failure in latent[name]:
            sharers = uses[failure.name]
            if name not in summed:
                sharers = 0
            limit = _limit(part, sharers, sheet)
            if limit is not None:
                limits[failure.name] = limit
        longest = _longest(limits, part)
        title = title_of(name, condition)
        checks += [_Check(title, own, longest.get(own.name)) for own in latent[name]]
    if checks:
        _enter_checks(checks, sheet)


def _limit(condition: Sheet, sharers: int, sheet: Sheet) -> float | None:
    """The condition's own limit, or less if the total allows less.

    `sharers` are the catastrophic conditions that rise with the interval. They share the margin.
    """
    allowed = condition.new_id("allowed")
    if not condition.known(allowed, condition.new_id("rate")):
        return None
    if not sharers or "margin" not in sheet:
        return sheet[allowed]
    if not sheet.known("margin"):
        return None
    return min(sheet[allowed], condition["rate"] + sheet["margin"] / sharers)


def _longest(limits: dict[str, float], condition: Sheet) -> dict[str, float]:
    """Only for a failure that reaches the condition through one result of one tree."""
    if not limits:
        return {}
    id = condition.new_id("rate")
    results = results_beneath(id, condition)
    offers = trees_beneath(id, condition)
    uses = Counter(fields[0] for offer in offers.values() for fields in offer.latent)
    longest: dict[str, float] = {}
    for result in results:
        offer: TreeOffer = offers[tree_of(result)]
        is_only_one = [tree_of(other) for other in results].count(tree_of(result)) == 1
        is_moment = offer.is_for_one_moment and result.endswith(".probability")
        if not (offer.timing and is_only_one) or is_moment:
            continue
        on_result = {limit: _allowed(result, limit, condition) for limit in set(limits.values())}
        own = {
            name: allowed
            for name, limit in limits.items()
            if uses[name] == 1 and (allowed := on_result[limit]) is not None
        }
        latent = [Latent(*fields) for fields in offer.latent]
        schedule = Timing(*offer.timing).schedule()
        longest |= longest_intervals(schedule, latent, own, result, condition)
    return longest


def _allowed(result: str, limit: float, condition: Sheet) -> float | None:
    """The most that a tree may give per flight hour, for the condition to stay within `limit`."""
    id = condition.new_id("rate")
    hours = condition[f"{tree_of(result)}.flight_time"]
    per_hour = 1.0  # the result that stands for a probability of 1 per flight hour
    if result.endswith("probability"):
        per_hour = hours
    meets = 0.0
    fails = 1 / hours
    lowest = value_with(id, {result: meets}, condition)
    highest = value_with(id, {result: fails * per_hour}, condition)
    if lowest is None or highest is None or not lowest < highest:
        return None
    for _ in range(_HALVINGS):
        middle = (meets + fails) / 2
        if condition.sweep(id, **{result: middle * per_hour}) <= limit:
            meets = middle
        else:
            fails = middle
    if lowest > limit:
        return -1  # the rest of the condition is too much already
    return meets


def _enter_checks(checks: list[_Check], sheet: Sheet) -> None:
    failures = [check.failure for check in checks]
    intervals = [sheet.value(f"{failure.prefix}.exposure") for failure in failures]
    products = [sheet[f"{own.prefix}.rate"] * sheet[f"{own.prefix}.exposure"] for own in failures]
    columns = [
        Column(
            "event",
            tr("Latent failure"),
            [own.name for own in failures],
            words=[own.label for own in failures],
        ),
        Column("condition", tr("Condition"), [check.condition for check in checks]),
        Column("latency", tr("Rate × interval"), products),
        Column.of("interval", tr("Interval"), intervals),
        Column(
            "longest",
            tr("Longest interval"),
            [check.longest for check in checks],
            "h",
            is_as_written=True,
        ),
    ]
    label = tr("The checks that the maintenance plan must hold")
    sheet.table("checks", label, columns, method=LONGEST_MEANS, inputs=["met", "total"])
