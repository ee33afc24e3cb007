"""Ratings that may be on another scale than the one assumed, or on one that runs the other way."""

from itertools import permutations

from evidence.analyses.fmea.direction import FALLING, RISING, clues_in_words, clues_outside
from evidence.analyses.fmea.legends import rows_outside
from evidence.analyses.fmea.measures import RISK, Measure
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import Holds, grade, holds
from evidence.analyses.fmea.roles import LABELS, RATINGS
from evidence.analyses.fmea.scales import Scale
from evidence.engine.sheet import Sheet
from evidence.ledger.words import tr
from evidence.reading.tables.records import Records

_SHORT = 5  # the most levels that a scale of classes has
_MANY = 60  # ratings; with so many, none above 5 is no chance


def doubt_scales(
    sheets: list[Records],
    modes: list[Mode],
    measure: Measure,
    scales: dict[str, Scale],
    sheet: Sheet,
) -> None:
    """Blocks the ranking where a scale is unknown, or may have its worst level at 1."""
    outside = [part for records in sheets for part in rows_outside(records, sheet.workspace.folder)]
    for rating in measure.ratings:
        if not scales[rating].is_own:
            _doubt_letters(rating, sheets, sheet)
    for rating in measure.ratings:
        scale = scales[rating]
        rated = [mode for mode in modes if rating in mode.numbers]
        if scale.states_direction or not rated:
            continue
        highest = max(mode.numbers[rating] for mode in rated)
        is_short = highest <= _SHORT and not scale.is_own
        clues = clues_in_words(rating, sheets, rated, scale)
        if not scale.is_own:
            clues |= clues_outside(rating, outside, is_short)
        top = scale.levels[-1].name
        if is_short and rating != "detection":
            top = str(max(_SHORT - 1, highest))
        is_open = measure is RISK and is_short and RISING not in clues
        if not scale.is_own and not scale.is_literal:
            message = _classes_were_counted()
        elif FALLING in clues:
            message = _words_say_the_opposite(rating, top)
        elif is_open and _may_fall(rating, rated, scales):
            message = _scale_is_short(rating, top)
        else:
            continue
        sheet.finding("doubtful-scale", "ranking", message)


def doubt_threshold(modes: list[Mode], scale: Scale, is_given: bool, sheet: Sheet) -> None:
    """On a scale of five, the worst severity would not count as high."""
    ratings = [mode.numbers[name] for mode in modes for name in RATINGS if name in mode.numbers]
    severities = [mode.numbers["severity"] for mode in modes if "severity" in mode.numbers]
    if scale.is_own or not scale.is_literal or not severities or max(ratings) > _SHORT:
        return
    message = tr(
        "No rating exceeds 5, and the scales run to 10. If the sheet has scales of its own, "
        "give them under ‘scales’; otherwise no severity counts as high."
    )
    sheet.finding(
        "doubtful-scale",
        "worksheet",
        message,
        harmless=is_given,
        if_used=len(ratings) < _MANY,
        bears_on=["high_severity_modes"],
    )


def _doubt_letters(rating: str, sheets: list[Records], sheet: Sheet) -> None:
    for records in sheets:
        if rating in records and holds(records.cells(rating)) is Holds.GRADES:
            cell = next(cell for cell in records.cells(rating) if cell.text)
            message = tr(
                "‘{header}’ holds letters or words, such as ‘{text}’, and no scale says what they "
                "count as. Give a table of them under ‘scales’, or the two ends, as in {line}.",
                header=records.layout.columns[rating].text,
                text=cell.text,
                line=f"scales: {{{rating}: {{best: A, worst: E}}}}",
            )
            sheet.finding("doubtful-scale", "ranking", message, cell.source)


def _classes_were_counted() -> str:
    return tr(
        "The severity classes were counted from 1 for class IV to 4 for class I. Add "
        "{line} if that is right.",
        line="scales: {severity: {best: IV, worst: I}}",
    )


def _words_say_the_opposite(rating: str, top: str) -> str:
    return tr(
        "The higher ‘{rating}’ was taken as the worse, and words in the file say the "
        "opposite. Give the ends of the sheet’s scale, as in {falling} if 1 is the worst, "
        "or {rising} if not.",
        rating=LABELS[rating],
        rising=_scale_line(rating, "1", top),
        falling=_scale_line(rating, top, "1"),
    )


def _scale_is_short(rating: str, top: str) -> str:
    return tr(
        "The higher ‘{rating}’ was taken as the worse, though on so short a scale 1 may "
        "be the worst. Give the ends of the sheet’s scale, as in {rising} if that was "
        "right, or {falling} if not.",
        rating=LABELS[rating],
        rising=_scale_line(rating, "1", top),
        falling=_scale_line(rating, top, "1"),
    )


def _scale_line(rating: str, best: str, worst: str) -> str:
    return f"scales: {{{rating}: {{best: {best}, worst: {worst}}}}}"


def _may_fall(rating: str, rated: list[Mode], scales: dict[str, Scale]) -> bool:
    """A short severity may be classes, and a likelihood may fall where the severity does.

    The sheet's own product shows nothing, since some multiply two falling scales.
    """
    if rating == "occurrence":
        return not scales["severity"].is_literal
    return not _risk_words_rise(rated)


def _risk_words_rise(modes: list[Mode]) -> bool:
    """Whether each mode that the sheet calls the riskier, and not the likelier, is the severer."""
    rated = set()
    for mode in modes:
        word = grade(mode.text("risk"))
        if word and "occurrence" in mode.numbers:
            rated.add((word, mode.numbers["occurrence"], mode.numbers["severity"]))
    rises = []
    for (word, chance, severity), (its_word, its_chance, its_severity) in permutations(rated, 2):
        if word > its_word and chance <= its_chance:
            rises.append(severity > its_severity)
    return bool(rises) and all(rises)
