"""The failure conditions of an aircraft, set against its target level of safety."""

import math

from evidence.analyses.safety_budget.assessment import describe, draw_severities
from evidence.analyses.safety_budget.assurance import doubt_level, needed_level
from evidence.analyses.safety_budget.causes import explain
from evidence.analyses.safety_budget.conditions import (
    WORDS,
    catastrophic,
    read_conditions,
    title_of,
)
from evidence.analyses.safety_budget.cross_check import cross_check
from evidence.analyses.safety_budget.inputs import Condition, SafetyBudget
from evidence.analyses.safety_budget.judging import allow, are_all_met, enter_given, judge
from evidence.analyses.safety_budget.phases import doubt_sum, parts_of_flight, split_conditions
from evidence.analyses.safety_budget.remarks import doubt_words
from evidence.analyses.safety_budget.sharing import check_sharing
from evidence.analyses.safety_budget.summary import tabulate
from evidence.analyses.safety_budget.trees import tabulate_checks
from evidence.engine.sheet import Sheet
from evidence.ledger.expression import Type
from evidence.ledger.source import Problems
from evidence.ledger.words import some, tr
from evidence.methods.safety import AIRCRAFT_TOTAL, SEVERITIES, BudgetShare, assurance_level

__all__ = ["afterwards", "explain", "run"]

_WRITTEN_OUT = 12  # terms that are printed as an equation


def run(given: SafetyBudget, sheet: Sheet) -> None:
    """Judges each condition against its own limit, then the catastrophic ones together."""
    sheet.take(given)
    target = sheet.analysis(given.target, "safety_target")
    if given.limits:
        sheet.part("limits").take(given.limits)
        for name in given.limits.model_fields_set & {*SEVERITIES}:
            sheet.qualify(WORDS[name], f"limits.{name}")
    conditions, row_hashes = read_conditions(given, target, sheet)
    has_levels = any(assurance_level(own.assurance or "") for own in conditions.values())
    _judge_each(conditions, row_hashes, target, has_levels, sheet)
    describe(conditions, None if row_hashes else given.at("conditions"), sheet)
    _count(conditions, sheet)
    _sum(conditions, sheet)
    _judge_total(target, sheet)
    _conclude(conditions, sheet)
    if has_levels and not needed_level("catastrophic", target, sheet):
        message = tr(
            "The basis gives no assurance levels, so those of the conditions were not checked."
        )
        sheet.finding("assurance-unchecked", "each_met", message, given.at("target"))
    tabulate(conditions, target, sheet)
    draw_severities(conditions, target, sheet)
    tabulate_checks(conditions, sheet)
    called = [(name, _called(name, condition)) for name, condition in conditions.items()]
    sheet.offer(BudgetShare(target, bool(catastrophic(conditions)), called))


def afterwards(given: SafetyBudget, sheet: Sheet) -> None:
    """Sets the budget against the other budgets, and against the FMEAs."""
    check_sharing(given, sheet)
    cross_check(sheet)


def _judge_each(
    conditions: dict[str, Condition],
    row_hashes: dict[str, str],
    target: str,
    has_levels: bool,
    sheet: Sheet,
) -> None:
    """The rows of a condition that has several are entered first, since each needs the others."""
    groups = split_conditions(conditions)
    split = {name: condition for rows in groups for name, condition in rows.items()}
    problems = Problems()
    for name, condition in split.items():
        with problems.gather():
            first = len(sheet.ledger.values)
            part = sheet.part(f"conditions.{name}", condition.at())
            enter_given(condition, title_of(name, condition), part)
            sheet.from_row(row_hashes.get(name, ""), first)
    problems.refuse_if_any()
    for name, condition in conditions.items():
        with problems.gather():
            first = len(sheet.ledger.values)
            part = sheet.part(f"conditions.{name}", condition.at())
            title = title_of(name, condition)
            if name not in split:
                enter_given(condition, title, part)
            judge(condition, title, target, parts_of_flight(name, groups, sheet), part)
            doubt_level(condition, title, target, has_levels, part)
            if not row_hashes:
                doubt_words(condition, part)
            sheet.from_row(row_hashes.get(name, ""), first)
    problems.refuse_if_any()
    for rows in groups:
        doubt_sum(rows, sheet)


def _called(name: str, condition: Condition) -> tuple[str, ...]:
    """Its title, and all else that an FMEA may call it."""
    return tuple(filter(None, [title_of(name, condition), name, condition.id, condition.name]))


def _count(conditions: dict[str, Condition], sheet: Sheet) -> None:
    inputs = [f"conditions.{name}.severity" for name in conditions]
    if "table" in sheet:
        inputs.append("table")
    elif "hazards" in sheet:
        inputs.append("hazards")
    label = tr("Failure conditions")
    sheet.record("count", len(conditions), label, method=tr("Counted."), inputs=inputs)


def _sum(conditions: dict[str, Condition], sheet: Sheet) -> None:
    rates = [f"conditions.{name}.rate" for name in catastrophic(conditions)]
    label = tr("Total of the catastrophic conditions")
    if 0 < len(rates) <= _WRITTEN_OUT:
        sheet.derive(
            "total", " + ".join(rates), label, "P_sum", "1/h", ["count"], tags=(AIRCRAFT_TOTAL,)
        )
        return
    total = None
    if rates:
        total = math.fsum(sheet[name] for name in rates)
    why = tr(
        "No condition is catastrophic, so there is no total. Add the catastrophic "
        "conditions, or use ‘each_met’ in the criterion."
    )
    sheet.record(
        "total",
        total,
        label,
        "P_sum",
        "1/h",
        method=tr("Added up."),
        inputs=[*rates, "count"],
        unless=("no-probability", why),
        tags=(AIRCRAFT_TOTAL,),
    )


def _judge_total(target: str, sheet: Sheet) -> None:
    if f"{target}.cumulative" not in sheet.ledger and "limits.cumulative" not in sheet:
        return
    allow("cumulative", [], target, tr("Cumulative limit"), [], sheet)
    sheet.derive("margin", "allowed - total", tr("Margin to the cumulative limit"), "ΔP", "1/h")
    label = tr("Share of the limit that is used")
    sheet.derive("share", "total / allowed", label, "u", percent=True)
    sheet.derive("total_met", "total <= allowed", tr("Together within the cumulative limit"))


def _conclude(conditions: dict[str, Condition], sheet: Sheet) -> None:
    each = [f"conditions.{name}.met" for name in conditions]
    sheet.record(
        "each_met",
        are_all_met(each, sheet),
        tr("Each within its own limit"),
        method=tr("Yes only if every condition is met."),
        inputs=[*each, "count"],
        type=Type.TRUTH,
        tags=(AIRCRAFT_TOTAL,),
    )
    met = "each_met"
    if "total_met" in sheet:
        met = "each_met and total_met"
    sheet.derive("met", met, tr("Safety budget met"))
    missing = [
        title_of(name, conditions[name])
        for name in catastrophic(conditions)
        if not sheet.known(f"conditions.{name}.rate")
    ]
    if missing:
        message = tr(
            "These catastrophic conditions have no probability: {names}.", names=some(missing)
        )
        sheet.finding("no-probability", "total", message)
