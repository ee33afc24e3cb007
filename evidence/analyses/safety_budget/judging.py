"""One failure condition against its limit and its assurance level."""

import math

from evidence.analyses.safety_budget.assurance import judge_level
from evidence.analyses.safety_budget.inputs import NO_EFFECT, Condition
from evidence.analyses.safety_budget.trees import check_trees
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.doubts.trees import another_flight
from evidence.ledger.expression import Type
from evidence.ledger.source import refusal
from evidence.ledger.words import joined, tr
from evidence.methods.safety import SEVERITIES

_PROBABLE = 1e-3  # per flight hour: the usual limit of a minor condition, which needs no number


def enter_given(condition: Condition, title: str, sheet: Sheet) -> None:
    """Enters what the package says of the condition, and its `rate` per flight hour."""
    sheet.take(condition, of=title)
    _enter_rate(condition, title, sheet)


def judge(condition: Condition, title: str, target: str, phases: list[str], sheet: Sheet) -> None:
    """Enters `met`. It needs the probability within the limit, and a high enough level.

    `phases` are the ids of the rates that make up the whole flight, if this is one of several.
    """
    if phases:
        label = joined([title, tr("All phases together")], ": ")
        sheet.derive("all_phases", " + ".join(phases), label, "P_all", "1/h")
    if condition.shown_by:
        sheet.amend("shown_by", is_choice=False)
    if judge_level(condition, title, target, sheet):
        _judge_probability("within_limit", condition, title, target, sheet)
        both = ["within_limit", "assurance_met"]
        method = tr("Yes only if it is within its limit, and its level is high enough.")
        label = joined([title, tr("Met")], ": ")
        met = are_all_met(both, sheet)
        sheet.record("met", met, label, method=method, inputs=both, type=Type.TRUTH)
    else:
        _judge_probability("met", condition, title, target, sheet)
    if condition.probability:
        check_trees(condition, title, target, sheet)


def _judge_probability(
    name: str, condition: Condition, title: str, target: str, sheet: Sheet
) -> None:
    also = [sheet.new_id("shown_by"), sheet.new_id("assurance")]
    if condition.severity == "catastrophic":
        also.append(f"{target}.no_single_failure")
    chosen_by = [id for id in also if id in sheet.ledger]
    limits = _limits_of(condition, target, sheet)
    milder = _milder_limits_passed(condition, limits, target, sheet)
    why = _why_no_comparison(condition, [*limits, *milder], sheet)
    if limits or not why:
        own = [id for id in limits if id == sheet.new_id("limit")] + milder
        label = joined([title, tr("Limit")], ": ")
        allow(condition.severity, own, target, label, ["severity"], sheet)
    label = joined([title, tr("Within its limit")], ": ")
    if not why:
        _doubt_zero(condition, title, sheet)
        tests = ["rate <= allowed"]
        if sheet.new_id("all_phases") in sheet.ledger:  # a row's own limit may be for its phase
            tests += [
                f"all_phases <= {id}" for id in [*limits, *milder] if id != sheet.new_id("limit")
            ]
        sheet.derive(name, " and ".join(tests), label, chosen_by=chosen_by)
        return
    if condition.probability and condition.shown_by:  # what is found beneath it still counts
        chosen_by.append("rate")
    sheet.record(name, True, label, method=why, inputs=["severity", *limits, *chosen_by])


def _enter_rate(condition: Condition, title: str, sheet: Sheet) -> None:
    label = joined([title, tr("Probability per flight hour")], ": ")
    if condition.probability:
        sheet.derive("rate", _per_hour(condition, sheet), label, "P_h", "1/h")
        sheet.cite("probability", condition.source or "")
        _check_flight_time(condition, title, sheet)
        return
    why = "no-probability", tr("The package gives this condition no probability.")
    how = tr("Not given.")
    sheet.record("rate", None, label, "P_h", "1/h", method=how, inputs=["severity"], unless=why)


def _limits_of(condition: Condition, target: str, sheet: Sheet) -> list[str]:
    """The ids of all limits that apply to it."""
    severity = condition.severity
    ids = [f"{target}.{severity}", sheet.find(f"limits.{severity}") or "", sheet.new_id("limit")]
    return [id for id in ids if id in sheet.ledger]


def _milder_limits_passed(
    condition: Condition, limits: list[str], target: str, sheet: Sheet
) -> list[str]:
    """Where the basis has no limit for a severity, it still allows no more than for a milder."""
    severity = condition.severity
    if severity == NO_EFFECT or f"{target}.{severity}" in limits:
        return []
    if not (limits or condition.shown_by):
        return []  # it stays open, for want of a limit
    milder = SEVERITIES[: SEVERITIES.index(severity)]
    ids = [f"{target}.{name}" for name in milder]
    if not limits:
        ids += filter(None, (sheet.find(f"limits.{name}") for name in milder))
    rate = sheet[sheet.find("all_phases") or "rate"]
    return [id for id in ids if sheet.known(id) and rate > sheet[id]]


def _why_no_comparison(condition: Condition, limits: list[str], sheet: Sheet) -> str:
    """Why it is met with no probability or no limit. A probability above a limit always counts."""
    if condition.severity == NO_EFFECT and not limits:
        return tr("A condition with no safety effect has no limit.")
    if condition.probability and (limits or not condition.shown_by):
        return ""
    if condition.shown_by:
        why = tr("By argument, provided that {ids} is compliant.", ids=condition.shown_by)
    elif condition.severity == "minor" and all(
        sheet[id] >= _PROBABLE * (1 - 1e-9) for id in limits
    ):
        why = tr("A minor condition needs no probability.")
    else:
        return ""
    if condition.severity != "catastrophic":  # the total still needs its number
        sheet.told_elsewhere("rate")
    return why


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


def allow(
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


def are_all_met(names: list[str], sheet: Sheet) -> bool | None:
    """One that is over its limit decides, whatever is still unknown about the others."""
    outcomes = [sheet.value(name).value for name in names]
    if False in outcomes:
        return False
    if None in outcomes:
        return None
    return True
