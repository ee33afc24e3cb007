"""Failure modes and effects, from the engineer's own worksheet (Kim and Han 2023)."""

from evidence.analyses.fmea import criticality, figures
from evidence.analyses.fmea.audit import audit
from evidence.analyses.fmea.causes import explain
from evidence.analyses.fmea.column_doubts import doubt_columns
from evidence.analyses.fmea.conditions import offer_modes
from evidence.analyses.fmea.count_doubts import doubt_counts
from evidence.analyses.fmea.criticality_doubts import doubt_criticality
from evidence.analyses.fmea.factor_doubts import doubt_blank_times, doubt_ratios
from evidence.analyses.fmea.higher_ratings import Ranking
from evidence.analyses.fmea.inputs import Fmea
from evidence.analyses.fmea.list_doubts import doubt_lists
from evidence.analyses.fmea.measures import RPN, choose_measure
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.priority import assess_priority
from evidence.analyses.fmea.ratings import Holds, holds, number_in, plain
from evidence.analyses.fmea.risk import assess_risk
from evidence.analyses.fmea.roles import LABELS, RATINGS
from evidence.analyses.fmea.scale_doubts import doubt_scales, doubt_threshold
from evidence.analyses.fmea.scales import Scale, enter_class_scale, enter_scale
from evidence.analyses.fmea.sources import read_sheets
from evidence.analyses.fmea.status_doubts import doubt_statuses
from evidence.analyses.fmea.word_doubts import doubt_effects, doubt_words
from evidence.analyses.fmea.worksheet import rate_by_class, read_modes
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.tables.records import Records
from evidence.reading.text import key

__all__ = ["explain", "run"]

_THRESHOLD = Number(tr("Least severity that counts as high"), at_least=0)


def run(given: Fmea, sheet: Sheet) -> None:
    """Reads the modes, ranks them if they are rated, and finds their criticality if it can."""
    sheet.take(given)
    sheets = read_sheets(given.worksheet, sheet)
    tables = list(sheets)
    roles = {role for records in sheets.values() for role in records.layout.columns}
    has_classes = "severity_class" in roles
    is_by_class = has_classes and "severity" not in roles and _has_likelihood(given, sheets)
    scales = _scales(given, is_by_class, sheet)
    modes = _modes(sheets, scales, sheet)
    offer_modes(sheets, sheet)
    criticality.check_ratios(modes)
    sheet.record("modes", len(modes), tr("Failure modes"), method=tr("Counted."), inputs=tables)
    figures.breakdown(given.name or tr("System"), modes, tables, sheet)
    _functions(given, modes, tables, sheet)
    if is_by_class:
        rate_by_class(modes, scales["severity"])
    is_ranked = is_by_class or not has_classes or "severity" in roles or given.action_priority
    if is_ranked or given.severity_threshold:
        _threshold(given, scales["severity"], sheet)
    ranking = None
    if is_ranked:
        ranking = _rank(given, sheets, modes, scales, sheet)
    if has_classes and (given.mission_time or "time" in roles):
        criticality.assess_criticality(modes, tables, sheet)
        for name, records in sheets.items():
            doubt_criticality(name, records, modes, sheet)
        doubt_blank_times(modes, sheet)
    elif given.mission_time:
        message = "criticality needs the class of each mode; add the column 'severity_class'"
        raise refusal(given.at("mission_time"), message)
    elif has_classes and "failure_rate" in roles:
        message = tr("The package gives no ‘mission_time’, so there are no criticality numbers.")
        sheet.finding("no-criticality", "worksheet", message)
    for name, records in sheets.items():
        doubt_counts(name, records, modes, scales["occurrence"], sheet)
        doubt_ratios(name, records, modes, ranking, sheet)


def _has_likelihood(given: Fmea, sheets: dict[str, Records]) -> bool:
    """Whether a sheet rates an occurrence that can be multiplied."""
    columns = [table.cells("occurrence") for table in sheets.values() if "occurrence" in table]
    has_scale = bool(given.scales and given.scales.occurrence)
    return any(has_scale or holds(cells) is Holds.NUMBERS for cells in columns)


def _scales(given: Fmea, is_by_class: bool, sheet: Sheet) -> dict[str, Scale]:
    scales = {}
    for rating in RATINGS:
        written = getattr(given.scales, rating, None)
        if rating == "severity" and is_by_class and not written:
            scales[rating] = enter_class_scale(sheet)
        else:
            scales[rating] = enter_scale(rating, written, sheet)
    return scales


def _modes(sheets: dict[str, Records], scales: dict[str, Scale], sheet: Sheet) -> list[Mode]:
    problems = Problems()
    modes = list[Mode]()
    for name, records in sheets.items():
        label = tr("The worksheet")
        if len(sheets) > 1:
            label = tr("The worksheet ‘{name}’", name=records.source.sheet or records.source.file)
        with problems.gather():
            modes += read_modes(name, label, records, scales, sheet)
    problems.refuse_if_any()
    return modes


def _rank(
    given: Fmea,
    sheets: dict[str, Records],
    modes: list[Mode],
    scales: dict[str, Scale],
    sheet: Sheet,
) -> Ranking:
    measure = RPN
    if not given.action_priority:
        measure = choose_measure(sheets.values(), scales)
    every = assess_risk(modes, list(sheets), measure, scales, sheet)
    if given.action_priority:
        assess_priority(given.action_priority, every, scales, sheet)
    for name, records in sheets.items():
        doubt_columns(name, records, sheet)
    doubt_scales(list(sheets.values()), modes, measure, scales, sheet)
    audit(every, measure, scales, sheet)
    ranking = Ranking(measure, scales, sheet)
    doubt_words(modes, ranking)
    for records in sheets.values():
        doubt_effects(records, modes, ranking)
        doubt_statuses(records, modes, ranking)
        doubt_lists(records, modes, ranking)
    doubt_threshold(modes, scales["severity"], bool(given.severity_threshold), sheet)
    figures.risks(every, measure, scales, sheet)
    return ranking


def _threshold(given: Fmea, scale: Scale, sheet: Sheet) -> None:
    """It is a level as the sheet writes it. A letter is entered as the number that it counts as."""
    text: str
    if given.severity_threshold:
        text = given.severity_threshold
        at = given.severity_threshold.source
    else:
        top_fifth = max(len(scale.levels) // 5, 1)
        text = scale.levels[-top_fifth].name
        at = None
    values = {key(level.name): level.value for level in scale.levels}
    is_letter = number_in(text) is None and key(text) in values
    if is_letter:
        text = str(values[key(text)])
    sheet.enter("severity_threshold", text, _THRESHOLD, at)
    if not sheet.known("severity_threshold"):
        return
    number = plain(sheet["severity_threshold"])
    sheet.amend("severity_threshold", value=number)
    is_level = is_letter or scale.of_number(number) is not None
    if at and scale.is_own and not scale.is_literal and not is_level:
        raise refusal(at, f"severity_threshold: give one level of the scale, from {scale.span}")


def _functions(given: Fmea, modes: list[Mode], tables: list[str], sheet: Sheet) -> None:
    in_sheet = [(mode.item, mode.text("function")) for mode in modes if "item" in mode.cells]
    distinct = dict.fromkeys([*given.functions.items(), *in_sheet])
    pairs = [(item, function) for item, function in distinct if function]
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
            inputs=tables,
            source=given.at("functions") if given.functions else None,
        )
