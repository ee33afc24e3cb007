"""The ranking and the critical items, by RPN (Kim and Han 2023, eq. 1) or by risk."""

import math

from evidence.analyses.fmea.measures import RISK, RPN, Measure, Rated, rated
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import plain, product
from evidence.analyses.fmea.roles import AFTER_RATINGS, LABELS, RATINGS
from evidence.analyses.fmea.scales import Scale
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.expression import Type
from evidence.ledger.words import tr
from evidence.reading.text import key

_SYMBOLS = {"severity": "S", "occurrence": "O", "detection": "D"}


def assess_risk(
    modes: list[Mode], tables: list[str], measure: Measure, scales: dict[str, Scale], sheet: Sheet
) -> list[Rated]:
    """Gives the modes in the order of the sheet, with their ratings."""
    every = [rated(mode, measure, scales["occurrence"]) for mode in modes]
    ranked = sorted(every, key=lambda each: each.order)
    inputs = [*tables, *(f"scales.{rating}" for rating in _scales_used(modes, measure, scales))]
    _table("ranking", tr("Ranking"), ranked, measure, measure.order, inputs, sheet)
    complete = [each for each in ranked if each.score is not None]
    unrated = len(ranked) - len(complete)
    sheet.record(
        "unrated_modes", unrated, tr("Unrated modes"), method=tr("Counted."), inputs=tables
    )
    _extremes(complete, measure, False, sheet)
    first = {key(each.mode.text("subsystem")): each for each in reversed(complete)}
    order = dict.fromkeys(key(mode.text("subsystem")) for mode in modes)
    if critical := [first[name] for name in order if name in first]:
        how = tr("The first in rank of each subsystem.")
        _table("critical", tr("Critical items"), critical, measure, how, ["ranking"], sheet)
    _severe(ranked, measure, scales["severity"], sheet)
    if has_second_ratings(every):
        done = [each for each in ranked if product(each.after) is not None]
        done.sort(key=lambda each: -(product(each.after) or 0))
        _extremes(done, measure, True, sheet.part("after_action"))
    return every


def _scales_used(modes: list[Mode], measure: Measure, scales: dict[str, Scale]) -> list[str]:
    """The standard scales are those of an RPN. A risk rests on one only through a rate."""
    if measure is RPN:
        return list(RATINGS)
    used = {name for name, scale in scales.items() if scale.is_own or not scale.is_literal}
    if any("failure_rate" in mode.numbers for mode in modes):
        used.add("occurrence")
    return [rating for rating in measure.ratings if rating in used]


def has_second_ratings(rows: list[Rated]) -> bool:
    return any(role in row.mode.cells for row in rows for role in AFTER_RATINGS)


def mode_columns(rows: list[Rated], measure: Measure) -> list[Column]:
    """What names each mode, and its ratings."""
    modes = [row.mode for row in rows]
    columns = [
        Column("item", LABELS["item"], [mode.item for mode in modes]),
        Column("mode", LABELS["mode"], [mode.text("mode") for mode in modes]),
    ]
    if any("subsystem" in mode.cells for mode in modes):
        subsystems = [mode.text("subsystem") for mode in modes]
        columns.insert(0, Column("subsystem", LABELS["subsystem"], subsystems))
    for index, rating in enumerate(measure.ratings):
        cells = [row.ratings[index] for row in rows]
        columns.append(Column(rating, _SYMBOLS[rating], cells, is_as_written=True))
    return columns


def _table(
    name: str,
    label: str,
    rows: list[Rated],
    measure: Measure,
    how: str,
    inputs: list[str],
    sheet: Sheet,
) -> None:
    columns = mode_columns(rows, measure)
    scores = {measure.name: [row.score for row in rows]}
    if has_second_ratings(rows):
        scores[f"after_{measure.name}"] = [product(row.after) for row in rows]
    columns += [Column(role, LABELS[role], own, is_as_written=True) for role, own in scores.items()]
    if name == "ranking":
        ranks = [None if row.score is None else rank for rank, row in enumerate(rows, 1)]
        columns.insert(0, Column("rank", tr("Rank"), ranks))
    sources = [row.mode.source for row in rows]
    sheet.table(name, label, columns, method=how, inputs=inputs, row_sources=sources)


def _extremes(complete: list[Rated], measure: Measure, is_after: bool, sheet: Sheet) -> None:
    def named(label: str) -> str:
        return tr("{label}, after action", label=label) if is_after else label

    top = next(iter(complete), None)
    how = measure.of_highest
    why = "unrated", measure.none_rated
    for name, label, text in (
        ("critical_item", tr("Critical item"), top.mode.item if top else None),
        ("critical_mode", tr("Its failure mode"), top.mode.text("mode") if top else None),
    ):
        sheet.record(
            name, text, named(label), method=how, inputs=["ranking"], type=Type.TEXT, unless=why
        )
    inputs = ["ranking", "critical_item"]
    for index, rating in enumerate(measure.ratings):
        number = top.stage(is_after)[index] if top else None
        label = named(LABELS[rating])
        symbol = _SYMBOLS[rating]
        sheet.record(rating, number, label, symbol, method=how, inputs=inputs)
    formula = " * ".join(measure.ratings)
    label = named(measure.highest)
    is_whole = not top or all(isinstance(number, int) for number in top.stage(is_after))
    sheet.derive(f"max_{measure.name}", formula, label, measure.symbol, exact=is_whole)
    total = _total(complete, is_after)
    label = named(measure.total)
    sheet.record(f"total_{measure.name}", total, label, method=tr("Added up."), inputs=inputs)
    if measure is RISK:
        _no_rpn(is_after, sheet)


def _total(complete: list[Rated], is_after: bool) -> float | None:
    """Ratings that are merged over several modes count once, at their highest."""
    scores: dict[Mode, float] = {}
    for each in complete:
        is_apart = is_after and any(map(each.mode.has_own, AFTER_RATINGS))
        owner = each.mode if is_apart else each.mode.rated_with or each.mode
        scores[owner] = max(scores.get(owner, 0), product(each.stage(is_after)) or 0)
    return plain(math.fsum(scores.values())) if scores else None


def _no_rpn(is_after: bool, sheet: Sheet) -> None:
    """A criterion on the RPN stays open. The reader is told why only if there is one."""
    why = tr("The worksheet rates no detection, so it has a risk and no RPN.")
    labels = {"detection": LABELS["detection"], "max_rpn": RPN.highest, "total_rpn": RPN.total}
    for name, label in labels.items():
        label = tr("{label}, after action", label=label) if is_after else label
        unless = "not-established", why
        sheet.record(name, None, label, method=why, inputs=["ranking"], unless=unless)
    sheet.told_elsewhere(*labels)
    for name in labels:
        sheet.finding("not-established", name, why, if_used=True)


def _severe(ranked: list[Rated], measure: Measure, scale: Scale, sheet: Sheet) -> None:
    known = [(each.ratings[0], each) for each in ranked if each.ratings[0] is not None]
    highest = max((severity for severity, _ in known), default=None)
    why = ("unrated", tr("No mode has a severity."))
    how = tr("Of all modes.")
    label = tr("Highest severity")
    sheet.record("max_severity", highest, label, method=how, inputs=["ranking"], unless=why)
    threshold = sheet["severity_threshold"]
    if not math.isnan(threshold) and (value := scale.of_number(threshold)) is not None:
        threshold = value
    known.sort(key=lambda pair: -pair[0])
    severe = [each for severity, each in known if severity >= threshold]
    inputs = ["ranking", "severity_threshold"]
    label = tr("Modes of high severity")
    sheet.record("high_severity_modes", len(severe), label, method=tr("Counted."), inputs=inputs)
    if severe:
        _table("high_severity", label, severe, measure, measure.listed_anyway, inputs, sheet)
