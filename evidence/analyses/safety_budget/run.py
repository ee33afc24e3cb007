"""The failure conditions of an aircraft, set against its target level of safety."""

import math

from evidence.analyses.safety_budget.causes import explain
from evidence.analyses.safety_budget.conditions import (
    WORDS,
    catastrophic,
    read_conditions,
    title_of,
)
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
    conditions, row_hashes = read_conditions(given, sheet)
    problems = Problems()
    for name, condition in conditions.items():
        with problems.gather():
            first = len(sheet.ledger.values)
            part = sheet.part(f"conditions.{name}", condition.at())
            _judge(condition, title_of(name, condition), target, part)
            sheet.from_row(row_hashes.get(name, ""), first)
    problems.refuse_if_any()
    _count(conditions, sheet)
    _sum(conditions, sheet)
    _judge_total(target, sheet)
    _conclude(conditions, sheet)
    tabulate(conditions, sheet)
    sheet.offer(BudgetShare(target, has_catastrophic=bool(catastrophic(conditions))))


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
    if condition.severity == NO_EFFECT and not condition.limit:
        how = tr("A condition with no safety effect has no limit.")
        sheet.record("met", True, met, method=how, inputs=["severity"])
        return
    _doubt_zero(condition, title, sheet)
    own_limits = []
    if condition.limit:
        own_limits.append(sheet.new_id("limit"))
    _allow(condition.severity, own_limits, target, label(tr("Limit")), ["severity"], sheet)
    sheet.derive("met", "rate <= allowed", met)


def _doubt_zero(condition: Condition, title: str, sheet: Sheet) -> None:
    """A sheet that shows four decimals writes 0.0000 for anything below 5e-5."""
    is_typed = condition.probability and not condition.probability.startswith("=")
    if is_typed and sheet["probability"] == 0:
        message = tr(
            "The probability of ‘{title}’ is zero, which may be a rounded or missing figure. "
            "Write the true figure, such as 2e-9 1/h. If it cannot occur, justify this finding.",
            title=title,
        )
        sheet.finding("unusual-value", "probability", message, condition.at("probability"))


def _check_flight_time(condition: Condition, title: str, sheet: Sheet) -> None:
    """A tree's probability is for its own flight time. Its rate is too low for a longer one."""
    given = sheet.value("probability")
    if not (given.flight_hours and sheet.known("flight_time")):
        return
    of_tree = sum(given.flight_hours)
    of_budget = sheet["flight_time"]
    is_rate = bool(units.dimension(given.unit))
    if not math.isclose(of_tree, of_budget) and (of_tree < of_budget or not is_rate):
        message = another_flight(title, min(given.flight_hours), of_budget)
        sheet.finding("flight-times-differ", "probability", message, condition.at("probability"))


def _per_hour(condition: Condition, sheet: Sheet) -> str:
    """The expression for the probability per flight hour."""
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
    name: str, own_limits: list[str], target: str, label: str, chosen_by: list[str], sheet: Sheet
) -> None:
    """Enters the lowest limit. A limit of the package can only tighten that of the basis."""
    of_basis = f"{target}.{name}"
    has_basis = of_basis in sheet.ledger
    of_package = list(own_limits)
    if of_severity := sheet.find(f"limits.{name}"):
        of_package.append(of_severity)
    limits = [of_basis, *of_package] if has_basis else of_package
    if not limits:
        why = (
            "no-limit",
            tr("Neither the basis nor the package gives a limit for it. Add one under ‘limits’."),
        )
        how = tr("Not given.")
        sheet.record(
            "allowed", None, label, "P_max", "1/h", method=how, inputs=chosen_by, unless=why
        )
        return
    expression = limits[0]
    if len(limits) > 1:
        expression = f"min({', '.join(limits)})"
    sheet.derive("allowed", expression, label, "P_max", "1/h", chosen_by)
    for id in of_package:
        if has_basis and sheet[id] > sheet[of_basis]:
            message = tr(
                "{label} is looser than the limit of the basis, which is used. A figure that the "
                "authority has agreed belongs in the target.",
                label=sheet.value(id).label,
            )
            sheet.finding("limit-not-used", "allowed", message)


def _count(conditions: dict[str, Condition], sheet: Sheet) -> None:
    inputs = [f"conditions.{name}.severity" for name in conditions]
    if "table" in sheet:
        inputs.append("table")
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
    _allow("cumulative", [], target, tr("Cumulative limit"), [], sheet)
    sheet.derive("margin", "allowed - total", tr("Margin to the cumulative limit"), "ΔP", "1/h")
    label = tr("Share of the limit that is used")
    sheet.derive("share", "total / allowed", label, "u", percent=True)
    sheet.derive("total_met", "total <= allowed", tr("Together within the cumulative limit"))


def _conclude(conditions: dict[str, Condition], sheet: Sheet) -> None:
    each = [f"conditions.{name}.met" for name in conditions]
    sheet.record(
        "each_met",
        _are_all_met(each, sheet),
        tr("Each within its own limit"),
        method=tr("Yes only if every condition has a probability and a limit, and is within it."),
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


def _are_all_met(names: list[str], sheet: Sheet) -> bool | None:
    """One that is over its limit decides, whatever is still unknown about the others."""
    outcomes = [sheet.value(name).value for name in names]
    if False in outcomes:
        return False
    if None in outcomes:
        return None
    return True
