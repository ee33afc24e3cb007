"""Failure modes and effects, from the engineer's own worksheet (Kim and Han 2023)."""

from typing import Annotated

from pydantic import Field

from evidence.analyses.fields import Analysis, Number
from evidence.analyses.fmea import criticality, figures
from evidence.analyses.fmea.columns import RATINGS
from evidence.analyses.fmea.risk import LABELS, assess_risk
from evidence.analyses.fmea.scales import Scales, enter_scale
from evidence.analyses.fmea.worksheet import Mode, read_worksheet
from evidence.analyses.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.model import Model, OneOrMore, Words
from evidence.reading.table_source import TableSource

_Lines = Annotated[list[Words], OneOrMore]
_THRESHOLD = Number(tr("Least severity that counts as high"), at_least=1, whole=True)


class Views(Model):
    operational: _Lines = Field(default_factory=list)
    functional: _Lines = Field(default_factory=list)
    physical: _Lines = Field(default_factory=list)


class Fmea(Analysis):
    worksheet: TableSource
    name: Words | None = None
    system: Words | None = None
    functions: dict[str, Words] = Field(default_factory=dict)
    views: Views | None = None
    environment: _Lines = Field(default_factory=list)
    scales: Scales | None = None
    severity_threshold: Annotated[str | None, _THRESHOLD] = None
    mission_time: Annotated[str | None, Number(tr("Mission time"), "t", "h", above=0)] = None


def run(given: Fmea, sheet: Sheet) -> None:
    sheet.take(given)
    scales = {name: enter_scale(name, getattr(given.scales, name, None), sheet) for name in RATINGS}
    modes, records = read_worksheet(given.worksheet, scales, sheet)
    criticality.check_ratios(modes)
    sheet.record(
        "modes", len(modes), tr("Failure modes"), method=tr("Counted."), inputs=["worksheet"]
    )
    figures.breakdown(given.name or tr("System"), modes, sheet)
    _functions(given, modes, sheet)
    has_classes = "severity_class" in records
    if not has_classes or "severity" in records:
        if not given.severity_threshold:
            levels = scales["severity"].levels
            sheet.enter(
                "severity_threshold", str(levels[-(len(levels) // 5 or 1)]), _THRESHOLD, None
            )
        figures.risks(assess_risk(modes, scales["occurrence"], sheet), scales, sheet)
        _doubt_scale(given, modes, sheet)
    if has_classes and (given.mission_time or "time" in records):
        criticality.assess_criticality(modes, sheet)
    elif given.mission_time:
        message = "criticality needs the class of each mode; add the column 'severity_class'"
        raise refusal(given.at("mission_time"), message)
    elif has_classes and "failure_rate" in records:
        message = tr("The package gives no ‘mission_time’, so there are no criticality numbers.")
        sheet.finding("no-criticality", "worksheet", message)


def _doubt_scale(given: Fmea, modes: list[Mode], sheet: Sheet) -> None:
    """On a scale of five, the worst severity would not count as high."""
    ratings = [mode.numbers[name] for mode in modes for name in RATINGS if name in mode.numbers]
    if (given.scales and given.scales.severity) or max(ratings, default=6) > 5:
        return
    message = tr(
        "No rating exceeds 5, and the scales run to 10. If the sheet has scales of its own, "
        "give them under ‘scales’; otherwise no severity counts as high."
    )
    sheet.finding(
        "doubtful-scale",
        "worksheet",
        message,
        harmless=bool(given.severity_threshold),
        if_used=len(ratings) < 60,
        bears_on=["high_severity_modes"],
    )


def _functions(given: Fmea, modes: list[Mode], sheet: Sheet) -> None:
    in_sheet = [(mode.item, mode.text("function")) for mode in modes if "item" in mode.cells]
    pairs = [pair for pair in dict.fromkeys([*given.functions.items(), *in_sheet]) if pair[1]]
    if pairs:
        items, functions = zip(*pairs, strict=True)
        sheet.table(
            "functions",
            tr("Functions"),
            [
                Column("item", LABELS["item"], items),
                Column("function", LABELS["function"], functions),
            ],
            method="",
            inputs=["worksheet"],
            source=given.at("functions") if given.functions else None,
        )
