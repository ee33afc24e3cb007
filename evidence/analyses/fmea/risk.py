"""The ranking and the critical items, by RPN (Kim and Han 2023, eq. 1) or by risk."""

import math

from evidence.analyses.fmea.measures import RISK, RPN, Measure, Rated, rated
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import plain, product
from evidence.analyses.fmea.roles import AFTER_RATINGS, LABELS, RATINGS, label_at_stage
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
    if critical := _first_of_each_subsystem(complete, modes):
        how = tr("The first in rank of each subsystem.")
        _table("critical", tr("Critical items"), critical, measure, how, ["ranking"], sheet)
    _severe(ranked, measure, scales["severity"], sheet)
    if has_second_ratings(every):
        done = [each for each in ranked if product(each.after) is not None]
        done.sort(key=lambda each: -(product(each.after) or 0))
        _extremes(done, measure, True, sheet.part("after_action"))
    return every


def _first_of_each_subsystem(ranked: list[Rated], modes: list[Mode]) -> list[Rated]:
    """The subsystems keep the order of the sheet."""
    first: dict[str, Rated] = {}
    for each in ranked:
        first.setdefault(key(each.mode.text("subsystem")), each)
    subsystems = dict.fromkeys(key(mode.text("subsystem")) for mode in modes)
    return [first[name] for name in subsystems if name in first]


def _scales_used(modes: list[Mode], measure: Measure, scales: dict[str, Scale]) -> list[str]:
    """The standard scales are those of an RPN. A risk rests on one only through a rate."""
    if measure is RPN:
        return list(RATINGS)
    used = {name for name, scale in scales.items() if scale.is_own or not scale.is_literal}
    if any("failure_rate" in mode.numbers for mode in modes):
        used.add("occurrence")
    return [rating for rating in measure.ratings if rating in used]


def has_second_ratings(rows: list[Rated]) -> bool:
    """Whether the worksheet has a column of ratings after action."""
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
    for role, cells in scores.items():
        columns.append(Column(role, LABELS[role], cells, is_as_written=True))
    if name == "ranking":
        ranks = [None if row.score is None else rank for rank, row in enumerate(rows, 1)]
        columns.insert(0, Column("rank", tr("Rank"), ranks))
    sources = [row.mode.source for row in rows]
    sheet.table(name, label, columns, method=how, inputs=inputs, row_sources=sources)


def _extremes(complete: list[Rated], measure: Measure, is_after: bool, sheet: Sheet) -> None:
    """Enters the worst mode, its ratings and their product, and the sum over all modes."""

    def named(label: str) -> str:
        return label_at_stage(label, is_after)

    texts: dict[str, str] = {}
    ratings: dict[str, float | None] = {}
    if complete:
        worst = complete[0]
        texts = {"critical_item": worst.mode.item, "critical_mode": worst.mode.text("mode")}
        ratings = dict(zip(measure.ratings, worst.stage(is_after), strict=True))
    how = measure.of_highest
    labels = {"critical_item": tr("Critical item"), "critical_mode": tr("Its failure mode")}
    for name, label in labels.items():
        sheet.record(
            name,
            texts.get(name),
            named(label),
            method=how,
            inputs=["ranking"],
            type=Type.TEXT,
            unless=("unrated", measure.none_rated),
        )
    inputs = ["ranking", "critical_item"]
    for rating in measure.ratings:
        label = named(LABELS[rating])
        sheet.record(
            rating, ratings.get(rating), label, _SYMBOLS[rating], method=how, inputs=inputs
        )
    formula = " * ".join(measure.ratings)
    is_whole = all(isinstance(number, int) for number in ratings.values())
    label = named(measure.highest)
    sheet.derive(f"max_{measure.name}", formula, label, measure.symbol, exact=is_whole)
    total = _total(complete, is_after)
    label = named(measure.total)
    sheet.record(f"total_{measure.name}", total, label, method=tr("Added up."), inputs=inputs)
    if measure is RISK:
        _no_rpn(is_after, sheet)


def _total(complete: list[Rated], is_after: bool) -> float | None:
    """Ratings that are merged over several modes count once, at their highest."""
    if not complete:
        return None
    scores: dict[Mode, float] = {}
    for each in complete:
        owner = each.mode.rated_with or each.mode
        if is_after and any(map(each.mode.has_own, AFTER_RATINGS)):
            owner = each.mode
        scores[owner] = max(scores.get(owner, 0), product(each.stage(is_after)) or 0)
    return plain(math.fsum(scores.values()))


def _no_rpn(is_after: bool, sheet: Sheet) -> None:
    """A criterion on the RPN stays open. The reader is told why only if there is one."""
    why = tr("The worksheet rates no detection, so it has a risk and no RPN.")
    labels = {"detection": LABELS["detection"], "max_rpn": RPN.highest, "total_rpn": RPN.total}
    for name, label in labels.items():
        label = label_at_stage(label, is_after)
        unless = "not-established", why
        sheet.record(name, None, label, method=why, inputs=["ranking"], unless=unless)
    sheet.told_elsewhere(*labels)
    for name in labels:
        sheet.finding("not-established", name, why, if_used=True)


def _severe(ranked: list[Rated], measure: Measure, scale: Scale, sheet: Sheet) -> None:
    """Lists the modes at or above the threshold of severity, whatever their rank."""
    known = [(each.ratings[0], each) for each in ranked if each.ratings[0] is not None]
    highest = max((severity for severity, _ in known), default=None)
    why = ("unrated", tr("No mode has a severity."))
    how = tr("Of all modes.")
    label = tr("Highest severity")
    sheet.record("max_severity", highest, label, method=how, inputs=["ranking"], unless=why)
    threshold = sheet["severity_threshold"]
    counts_as = scale.of_number(threshold)
    if counts_as is not None:
        threshold = counts_as
    known.sort(key=lambda pair: -pair[0])
    severe = [each for severity, each in known if severity >= threshold]
    inputs = ["ranking", "severity_threshold"]
    label = tr("Modes of high severity")
    sheet.record("high_severity_modes", len(severe), label, method=tr("Counted."), inputs=inputs)
    if severe:
        _table("high_severity", label, severe, measure, measure.listed_anyway, inputs, sheet)
