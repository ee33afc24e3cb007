"""The failure conditions of an aircraft, set against its target level of safety."""

import math
from typing import Annotated, Any

from pydantic import PlainValidator

from evidence.analyses.fields import Analysis, Number, Word
from evidence.analyses.regulations import SEVERITIES
from evidence.analyses.sheet import Sheet, part_names
from evidence.ledger import units
from evidence.ledger.entries import Column, Finding
from evidence.ledger.expression import Type
from evidence.ledger.figures import Axis, Layer, Names, Rows, Rule
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import joined, some, tr
from evidence.reading.headers import Role
from evidence.reading.model import Located, LooksLike, Model, Words, one_of
from evidence.reading.table_source import TableSource
from evidence.reading.yaml_file import Keyed, Written

_NO_EFFECT = "no safety effect"
_SPELLINGS = {
    "cat": "catastrophic", "haz": "hazardous", "maj": "major", "no effect": _NO_EFFECT,
    "severe major": "hazardous", "파국적": "catastrophic",
}  # fmt: skip
_WORDS = {
    str(own): own
    for own in (
        tr("minor"),
        tr("major"),
        tr("hazardous"),
        tr("catastrophic"),
        tr("no safety effect"),
    )
}
_LIMIT = Number(tr("Limit in the package"), "P_pkg", "1/h", above=0, at_most=1)
_ROLES = (
    Role("name", tr("Condition"), ("failure condition", "description", "고장 조건", "고장 상태"),
         required=True),
    Role("id", tr("Identifier"), ("식별자",)),
    Role("severity", tr("Severity"), ("classification", "class", "심각도"), required=True),
    Role("probability", tr("Probability"), ("rate", "probability per flight hour", "확률"),
         numeric=True),
    Role("limit", tr("Limit"), ("allocation", "한계"), numeric=True),
    Role("source", tr("Source"), ("reference", "출처", "근거")),
)  # fmt: skip
_WRITTEN_OUT = 12  # terms that are printed as an equation
MOST_CONDITIONS = 1000


class Condition(Model):
    name: Words | None = None
    id: Words | None = None
    severity: Annotated[str, one_of(*SEVERITIES, _NO_EFFECT, also=_SPELLINGS), Word(tr("Severity"))]
    probability: Annotated[str | None, Number(tr("Probability"), "P", None, at_least=0)] = None
    limit: Annotated[str | None, _LIMIT] = None
    source: Words | None = None


class Limits(Model):
    minor: Annotated[str | None, _LIMIT] = None
    major: Annotated[str | None, _LIMIT] = None
    hazardous: Annotated[str | None, _LIMIT] = None
    catastrophic: Annotated[str | None, _LIMIT] = None
    cumulative: Annotated[str | None, _LIMIT] = None


class SafetyBudget(Analysis):
    target: Located
    conditions: Annotated[
        Any, PlainValidator(lambda data: data), LooksLike(TableSource, dict[str, Condition])
    ]
    limits: Limits | None = None
    flight_time: Annotated[str | None, Number(tr("Flight time"), "t", "h", above=0)] = None


def run(given: SafetyBudget, sheet: Sheet) -> None:
    sheet.take(given)
    target, problems = sheet.analysis(given.target, "safety_target"), Problems()
    if given.limits:
        sheet.part("limits").take(given.limits)
        for name in given.limits.model_fields_set & {*SEVERITIES}:
            sheet.qualify(_WORDS[name], f"limits.{name}")
    conditions, remarks = _read(given, sheet)
    for name, condition in conditions.items():
        with problems.gather():
            _judge(
                condition,
                _title(name, condition),
                target,
                sheet.part(f"conditions.{name}", condition.at()),
            )
    problems.refuse_if_any()
    _sum(conditions, target, sheet)
    _conclude(conditions, sheet)
    for remark in remarks:
        sheet.finding(remark.code, "count", remark.message, remark.source)
    _tabulate(conditions, sheet)


def _title(name: str, condition: Condition) -> str:
    return condition.name or name.replace("_", " ")


def _read(given: SafetyBudget, sheet: Sheet) -> tuple[dict[str, Condition], list[Finding]]:
    listed, problems, remarks, found = given.conditions, Problems(), [], {}
    if isinstance(listed, Keyed) and listed and all(isinstance(v, Keyed) for v in listed.values()):
        rows = dict(zip(part_names(listed), listed.values(), strict=True))
    else:
        records = sheet.read(TableSource.read(listed, given.at("conditions")), _ROLES, screen=False)
        entries, remarks = records.entries(), records.remarks
        for row in entries:
            if "name" not in row:
                raise refusal(row.source, "the condition has no name; give it one")
            if isinstance(text := row.get("probability"), Written) and text.upper() in (
                "TBD",
                "TBC",
            ):
                del row["probability"]
        titles = [str(row.get("id") or row["name"]) for row in entries]
        rows = dict(zip(part_names(titles), entries, strict=True))
    if len(rows) > MOST_CONDITIONS:
        raise refusal(
            given.at("conditions"), f"there are over {MOST_CONDITIONS} conditions; join some"
        )
    for name, data in rows.items():
        with problems.gather():
            found[name] = Condition.read(data, given.at("conditions"))
    problems.refuse_if_any()
    return found, remarks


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
    met = label(tr("Within its limit"))
    own = [sheet.new_id("limit")] if condition.limit else []
    if condition.severity == _NO_EFFECT and not own:
        how = tr("A condition with no safety effect has no limit.")
        sheet.record("met", True, met, method=how, inputs=["severity"])
        return
    _allow(condition.severity, own, target, label(tr("Limit")), ["severity"], sheet)
    sheet.derive("met", "rate <= allowed", met)


def _per_hour(condition: Condition, sheet: Sheet) -> str:
    given, at = sheet.value("probability"), condition.at("probability")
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
    method = tr("Counted.")
    sheet.record(
        "count", len(conditions), tr("Failure conditions"), method=method, inputs=severities
    )
    rates = [f"conditions.{n}.rate" for n, c in conditions.items() if c.severity == "catastrophic"]
    label = tr("Total of the catastrophic conditions")
    if 0 < len(rates) <= _WRITTEN_OUT:
        sheet.derive("total", " + ".join(rates), label, "P_sum", "1/h", ["count"], is_total=True)
    else:
        total = math.fsum(sheet[name] for name in rates) if rates else None
        why = (
            "no-probability",
            tr("No condition is catastrophic, so the list shows nothing about the total."),
        )
        method, inputs = tr("Added up."), [*rates, "count"]
        sheet.record(
            "total",
            total,
            label,
            "P_sum",
            "1/h",
            method=method,
            inputs=inputs,
            unless=why,
            is_total=True,
        )
    if f"{target}.cumulative" in sheet.ledger or "limits.cumulative" in sheet:
        _allow("cumulative", [], target, tr("Cumulative limit"), [], sheet)
        sheet.derive("margin", "allowed - total", tr("Margin to the cumulative limit"), "ΔP", "1/h")
        sheet.derive(
            "share", "total / allowed", tr("Share of the limit that is used"), "u", percent=True
        )
        sheet.derive("total_met", "total <= allowed", tr("Together within the cumulative limit"))


def _conclude(conditions: dict[str, Condition], sheet: Sheet) -> None:
    each, label = [f"conditions.{name}.met" for name in conditions], tr("Each within its own limit")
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
        is_total=True,
    )
    both = "each_met and total_met" if "total_met" in sheet else "each_met"
    sheet.derive("met", both, tr("Safety budget met"))
    missing = [
        _title(n, c)
        for n, c in conditions.items()
        if c.severity == "catastrophic" and not sheet.known(f"conditions.{n}.rate")
    ]
    if missing:
        message = tr(
            "These catastrophic conditions have no probability: {names}.", names=some(missing)
        )
        sheet.finding("no-probability", "total", message)


def _tabulate(conditions: dict[str, Condition], sheet: Sheet) -> None:
    def column(name: str, label: str) -> Column:
        ids = [sheet.new_id(f"conditions.{own}.{name}") for own in conditions]
        return Column.of(name, label, list(map(sheet.ledger.values.get, ids)))

    titles = [_title(name, condition) for name, condition in conditions.items()]
    rates, limits = column("rate", tr("Probability")), column("allowed", tr("Limit"))
    is_worst = [condition.severity == "catastrophic" for condition in conditions.values()]
    whole = sheet["total"] if sheet.known("total") else 0
    shares = [
        100 * float(r or 0) / whole if worst and whole else None
        for r, worst in zip(rates.cells, is_worst, strict=True)
    ]
    columns = [
        Column("name", tr("Condition"), titles),
        Column("severity", tr("Severity"), [_WORDS[c.severity] for c in conditions.values()]),
        rates,
        limits,
        column("met", tr("Within it")),
        Column("share", tr("Share of the total"), shares, "%"),
    ]
    sheet.table(
        "summary", tr("The failure conditions"), columns, method="", inputs=["met", "total"]
    )
    rows = [
        (t, float(r), float(m or 0), w)
        for t, r, m, w in zip(titles, rates.cells, limits.cells, is_worst, strict=True)
        if r is not None
    ]
    if worst := sorted(((rate, title) for title, rate, _, is_own in rows if is_own), reverse=True)[
        :15
    ]:
        _draw_shares(worst, sheet)
    used = sorted(
        ((rate / limit, title) for title, rate, limit, _ in rows if rate and limit), reverse=True
    )[:20]
    if used:
        x = Axis(
            tr("Probability over its limit"),
            log=True,
            limits=(min(used[-1][0], 1) / 5, max(used[0][0], 1) * 3),
        )
        layers: list[Layer] = [Rows("", [share for share, _ in used]), Rule(tr("Limit"), x=1)]
        names = Names.of([title for _, title in used])
        sheet.figure(
            "margins",
            tr("Each condition against its own limit"),
            x,
            names,
            layers,
            inputs=["summary"],
        )


def _draw_shares(worst: list[tuple[float, str]], sheet: Sheet) -> None:
    bars = worst + [
        (sheet[name], words)
        for name, words in (("total", tr("Together")), ("margin", tr("Margin")))
        if sheet.known(name)
    ]
    limit = sheet["allowed"] if sheet.known("allowed") else 0
    layers: list[Layer] = [Rows("", [100 * rate / limit if limit else rate for rate, _ in bars])]
    layers += [Rule(tr("Cumulative limit"), x=100)] if limit else []
    x = Axis(tr("Share of the cumulative limit"), "%") if limit else Axis(tr("Probability"), "1/h")
    caption = tr("The share of each catastrophic condition")
    sheet.figure(
        "shares", caption, x, Names.of([words for _, words in bars]), layers, inputs=["summary"]
    )
