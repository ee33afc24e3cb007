"""Ratings that may be on another scale than the one assumed, or on one that runs the other way."""

import re
from itertools import permutations

from evidence.analyses.fmea.legends import Legend, find_legends
from evidence.analyses.fmea.measures import RISK, Measure
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import CLASSES, Holds, grade, holds, severity_class, trend
from evidence.analyses.fmea.roles import LABELS, RATINGS
from evidence.analyses.fmea.scales import Scale
from evidence.analyses.fmea.vocabulary import mentions
from evidence.engine.sheet import Sheet
from evidence.ledger.words import tr
from evidence.reading.tables.records import Records

_SHORT = 5  # the most levels that a scale of classes has
_MILD = 1  # grades of words
_BAD = 3  # grades of words
_WORST = 4  # grades of words


def doubt_scales(
    sheets: list[Records],
    modes: list[Mode],
    measure: Measure,
    scales: dict[str, Scale],
    sheet: Sheet,
) -> None:
    legends = [own for records in sheets for own in find_legends(records, sheet.workspace.folder)]
    for rating in measure.ratings:
        if not scales[rating].is_own:
            _doubt_letters(rating, sheets, sheet)
    # For detection, High may be the best or the worst, so its words show nothing.
    for rating in RISK.ratings:
        scale = scales[rating]
        rated = [mode for mode in modes if rating in mode.numbers]
        if scale.states_direction or not rated:
            continue
        highest = max(mode.numbers[rating] for mode in rated)
        is_short = highest <= _SHORT and not scale.is_own
        clues = _clues_in_words(rating, sheets, rated, scale)
        if not scale.is_own:
            clues |= _clues_in_legends(rating, legends, is_short)
        top = scale.levels[-1].name if scale.is_own or not is_short else max(_SHORT - 1, highest)
        words = {
            "rating": LABELS[rating],
            "rising": f"scales: {{{rating}: {{best: 1, worst: {top}}}}}",
            "falling": f"scales: {{{rating}: {{best: {top}, worst: 1}}}}",
        }
        if not scale.is_own and not scale.is_literal:
            message = tr(
                "The severity classes were counted from 1 for class IV to 4 for class I. Add "
                "{line} if that is right.",
                line="scales: {severity: {best: IV, worst: I}}",
            )
        elif -1 in clues:
            message = tr(
                "The higher ‘{rating}’ was taken as the worse, and words in the file say the "
                "opposite. Give the ends of the sheet’s scale, as in {falling} if 1 is the worst, "
                "or {rising} if not.",
                **words,
            )
        elif measure is RISK and is_short and 1 not in clues and _may_fall(rating, rated, scales):
            message = tr(
                "The higher ‘{rating}’ was taken as the worse, though on so short a scale 1 may "
                "be the worst. Give the ends of the sheet’s scale, as in {rising} if that was "
                "right, or {falling} if not.",
                **words,
            )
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
        if_used=len(ratings) < 60,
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


def _clues_in_words(
    rating: str, sheets: list[Records], rated: list[Mode], scale: Scale
) -> set[int]:
    """1 where words rise with the numbers, -1 where they fall: in the header, cells or scale."""
    headers = [records.layout.columns[rating].text for records in sheets if rating in records]
    keys = [pair for text in headers for pair in re.findall(r"(\d+) ?[=:] ?(\D+)", text)]
    in_header = [(float(number), grade(words)) for number, words in keys]
    in_cells = [(mode.numbers[rating], grade(mode.text(rating))) for mode in rated]
    in_scale = [(level.value, grade(level.meaning)) for level in scale.levels]
    clues = {trend(in_header), trend(in_cells), trend(in_scale)}
    if rating == "severity":
        grades = {name: -place for place, name in enumerate(CLASSES)}
        classes = [(m.numbers[rating], severity_class(m.text("severity_class"))) for m in rated]
        clues.add(trend((number, grades.get(name)) for number, name in classes))
    for number, own in (*in_header, *in_cells):  # one end is enough, as in `1 = worst`
        if number == 1 and own in (_BAD, _WORST):
            clues.add(-1)
        elif (number == 1 and own == _MILD) or (number >= _SHORT - 1 and own == _WORST):
            clues.add(1)
    return clues


def _clues_in_legends(rating: str, legends: list[Legend], is_short: bool) -> set[int]:
    """A legend that names no rating can raise a doubt about a short scale, and settle none."""
    clues = set()
    for legend in legends:
        named = [own for own in RATINGS if mentions(legend.heading, own)]
        if named == [rating] or (not named and is_short and legend.trend < 0):
            clues.add(legend.trend)
    return clues


def _may_fall(rating: str, rated: list[Mode], scales: dict[str, Scale]) -> bool:
    """A short severity may be classes, and a likelihood may fall where the severity does.

    The sheet's own product shows nothing, since some multiply two falling scales.
    """
    if rating == "occurrence":
        return not scales["severity"].is_literal
    return not _risk_words_rise(rated)


def _risk_words_rise(modes: list[Mode]) -> bool:
    """Whether each mode that the sheet calls the riskier, and not the likelier, is the severer."""
    rated = {
        (word, mode.numbers["occurrence"], mode.numbers["severity"])
        for mode in modes
        if (word := grade(mode.text("risk"))) and "occurrence" in mode.numbers
    }
    rises = []
    for (word, chance, severity), (its_word, its_chance, its_severity) in permutations(rated, 2):
        if word > its_word and chance <= its_chance:
            rises.append(severity > its_severity)
    return bool(rises) and all(rises)
