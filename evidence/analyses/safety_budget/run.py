"""The failure conditions of an aircraft, set against its target level of safety."""

import math

from evidence.analyses.safety_budget.conditions import WORDS, read_conditions, title_of
from evidence.analyses.safety_budget.inputs import NO_EFFECT, Condition, SafetyBudget
from evidence.analyses.safety_budget.sharing import afterwards
from evidence.analyses.safety_budget.summary import tabulate
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.doubts.trees import another_flight
from evidence.ledger.expression import Type
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import joined, some, tr
from evidence.methods.safety import AIRCRAFT_TOTAL, SEVERITIES, BudgetShare

__all__ = ["afterwards", "run"]

_WRITTEN_OUT = 12  # terms that are printed as an equation


def run(given: SafetyBudget, sheet: Sheet) -> None:
    sheet.take(given)
    target = sheet.analysis(given.target, "safety_target")
    problems = Problems()
    if given.limits:
        sheet.part("limits").take(given.limits)
        for name in given.limits.model_fields_set & {*SEVERITIES}:
            sheet.qualify(WORDS[name], f"limits.{name}")
    conditions, rows = read_conditions(given, sheet)
    for name, condition in conditions.items():
        with problems.gather():
            part = sheet.part(f"conditions.{name}", condition.at())
            first = len(sheet.ledger.values)
            _judge(condition, title_of(name, condition), target, part)
            sheet.from_row(rows.get(name, ""), first)
    problems.refuse_if_any()
    _sum(conditions, target, sheet)
    _conclude(conditions, sheet)
    tabulate(conditions, sheet)
    has_catastrophic = any(own.severity == "catastrophic" for own in conditions.values())
    sheet.offer(BudgetShare(target, has_catastrophic))


def _judge(condition: Condition, title: str, target: str, sheet: Sheet) -> None:
    def label(words: str) -> str:
        return joined([title, words], ": ")

    sheet.take(condition, of=title)
    rate = label(tr("Probability per flight hour"))
    if not condition.probability:
        why = "no-probability", tr("The package gives this condition no probability.")
        how = tr("Not given.")
        sheet.record("rate", None, rate, "P_h", "1/h", method=how, inputs=["severity"], unless=why)
    else:
        sheet.derive("rate", _per_hour(condition, sheet), rate, "P_h", "1/h")
        sheet.cite("probability", condition.source or "")
        _check_flight_time(condition, title, sheet)
    met = label(tr("Within its limit"))
    own = [sheet.new_id("limit")] if condition.limit else []
    if condition.severity == NO_EFFECT and not own:
        how = tr("A condition with no safety effect has no limit.")
        sheet.record("met", True, met, method=how, inputs=["severity"])
        return
    _allow(condition.severity, own, target, label(tr("Limit")), ["severity"], sheet)
    sheet.derive("met", "rate <= allowed", met)


def _check_flight_time(condition: Condition, title: str, sheet: Sheet) -> None:
    """A tree's probability is for its own flight time. Its rate is too low for a longer one."""
    given = sheet.value("probability")
    if not (given.flight_hours and sheet.known("flight_time")):
        return
    own = sum(given.flight_hours)
    ours = sheet["flight_time"]
    is_rate = bool(units.dimension(given.unit))
    if not math.isclose(own, ours) and (own < ours or not is_rate):
        message = another_flight(title, min(given.flight_hours), ours)
        sheet.finding("flight-times-differ", "probability", message, condition.at("probability"))


def _per_hour(condition: Condition, sheet: Sheet) -> str:
    given = sheet.value("probability")
    at = condition.at("probability")
    if units.dimension(given.unit) == units.dimension("1/h"):
        return "probability"
    if units.dimension(given.unit) or "flight_time" not in sheet:
        message = (
            "give it per flight hour, as 1e-6 1/h, or per flight with the budget's 'flight_time'"
        )
        raise refusal(at, f"probability: it is {units.describe(given.unit)}; {message}")
    if given.value is not None and units.convert(sheet["probability"], given.unit, "") > 1:
        raise refusal(at, "probability: it is above 1; correct it")
    return "probability / flight_time"


def _allow(
    name: str, own: list[str], target: str, label: str, chosen_by: list[str], sheet: Sheet
) -> None:
    """A limit of the package can only tighten that of the basis."""
    basis = [id for id in [f"{target}.{name}"] if id in sheet.ledger]
    own = own + [id for id in [sheet.find(f"limits.{name}")] if id]
    if not (limits := basis + own):
        why = "no-limit", tr("Neither the basis nor the package gives a limit for it.")
        how = tr("Not given.")
        sheet.record(
            "allowed", None, label, "P_max", "1/h", method=how, inputs=chosen_by, unless=why
        )
        return
    expression = f"min({', '.join(limits)})" if len(limits) > 1 else limits[0]
    sheet.derive("allowed", expression, label, "P_max", "1/h", chosen_by)
    for id in (id for id in own if basis and sheet[id] > sheet[basis[0]]):
        message = tr(
            "{id} is looser than the limit of the basis, which is used. A figure that the "
            "authority "
            "has agreed belongs in the target.",
            id=id,
        )
        sheet.finding("limit-not-used", "allowed", message)


def _sum(conditions: dict[str, Condition], target: str, sheet: Sheet) -> None:
    severities = [f"conditions.{name}.severity" for name in conditions]
    severities += ["table"] * ("table" in sheet)
    method = tr("Counted.")
    sheet.record(
        "count", len(conditions), tr("Failure conditions"), method=method, inputs=severities
    )
    rates = [f"conditions.{n}.rate" for n, c in conditions.items() if c.severity == "catastrophic"]
    label = tr("Total of the catastrophic conditions")
    if 0 < len(rates) <= _WRITTEN_OUT:
        sheet.derive(
            "total", " + ".join(rates), label, "P_sum", "1/h", ["count"], tags=(AIRCRAFT_TOTAL,)
        )
    else:
        total = math.fsum(sheet[name] for name in rates) if rates else None
        why = (
            "no-probability",
            tr("No condition is catastrophic, so the list shows nothing about the total."),
        )
        method = tr("Added up.")
        inputs = [*rates, "count"]
        sheet.record(
            "total",
            total,
            label,
            "P_sum",
            "1/h",
            method=method,
            inputs=inputs,
            unless=why,
            tags=(AIRCRAFT_TOTAL,),
        )
    if f"{target}.cumulative" in sheet.ledger or "limits.cumulative" in sheet:
        _allow("cumulative", [], target, tr("Cumulative limit"), [], sheet)
        sheet.derive("margin", "allowed - total", tr("Margin to the cumulative limit"), "ΔP", "1/h")
        sheet.derive(
            "share", "total / allowed", tr("Share of the limit that is used"), "u", percent=True
        )
        sheet.derive("total_met", "total <= allowed", tr("Together within the cumulative limit"))


def _conclude(conditions: dict[str, Condition], sheet: Sheet) -> None:
    each = [f"conditions.{name}.met" for name in conditions]
    label = tr("Each within its own limit")
    outcomes = [sheet.value(name).value for name in each]
    # One that is over its limit decides, whatever is still unknown about the others.
    outcome = False if False in outcomes else None if None in outcomes else True
    method = tr("Yes only if every condition has a probability and a limit, and is within it.")
    sheet.record(
        "each_met",
        outcome,
        label,
        method=method,
        inputs=[*each, "count"],
        type=Type.TRUTH,
        tags=(AIRCRAFT_TOTAL,),
    )
    both = "each_met and total_met" if "total_met" in sheet else "each_met"
    sheet.derive("met", both, tr("Safety budget met"))
    missing = [
        title_of(n, c)
        for n, c in conditions.items()
        if c.severity == "catastrophic" and not sheet.known(f"conditions.{n}.rate")
    ]
    if missing:
        message = tr(
            "These catastrophic conditions have no probability: {names}.", names=some(missing)
        )
        sheet.finding("no-probability", "total", message)
