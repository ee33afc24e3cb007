"""Ratings that may be on another scale than the one assumed, or on one that runs the other way."""

import re
from itertools import permutations

from evidence.analyses.fmea.measures import RISK, Measure, is_borne_out
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import CLASSES, Holds, grade, holds, severity_class, trend
from evidence.analyses.fmea.roles import LABELS, RATINGS
from evidence.analyses.fmea.scales import Scale
from evidence.analyses.sheet import Sheet
from evidence.ledger.words import tr
from evidence.reading.records import Records

_SHORT = 5  # the most levels that a scale of classes has


def doubt_scales(
    sheets: list[Records],
    modes: list[Mode],
    measure: Measure,
    scales: dict[str, Scale],
    sheet: Sheet,
) -> None:
    for rating in measure.ratings:
        scale = scales[rating]
        if not scale.is_own:
            _doubt_letters(rating, sheets, sheet)
        numbers = [mode.numbers[rating] for mode in modes if rating in mode.numbers]
        if scale.states_direction or rating == "detection" or not numbers:
            continue
        top = max(_SHORT - 1, *numbers) if not scale.is_own else scale.levels[-1].name
        forms = {
            "rising": f"scales: {{{rating}: {{best: 1, worst: {top}}}}}",
            "falling": f"scales: {{{rating}: {{best: {top}, worst: 1}}}}",
        }
        shown = _trend_of_words(rating, sheets, modes, scale)
        if not scale.is_own and not scale.is_literal:
            message = tr(
                "The severity classes were counted from 1 for class IV to 4 for class I. Add "
                "{line} if that is right.",
                line="scales: {severity: {best: IV, worst: I}}",
            )
        elif shown < 0:
            message = tr(
                "The higher ‘{rating}’ was taken as the worse, and the words beside its numbers "
                "say the opposite. Add {falling} if 1 is the worst, or {rising} if not.",
                rating=LABELS[rating],
                **forms,
            )
        elif not shown and measure is RISK and _may_fall(rating, sheets, modes, scales):
            message = tr(
                "The higher ‘{rating}’ was taken as the worse, though on so short a scale 1 may "
                "be the worst. Add {rising} if that was right, or {falling} if not.",
                rating=LABELS[rating],
                **forms,
            )
        else:
            continue
        sheet.finding("doubtful-scale", "ranking", message)


def doubt_threshold(modes: list[Mode], scale: Scale, is_given: bool, sheet: Sheet) -> None:
    """On a scale of five, the worst severity would not count as high."""
    ratings = [mode.numbers[name] for mode in modes for name in RATINGS if name in mode.numbers]
    if scale.is_own or not scale.is_literal or max(ratings, default=_SHORT + 1) > _SHORT:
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
                "count as. Give one under ‘scales’, as in {line}.",
                header=records.layout.columns[rating].text,
                text=cell.text,
                line=f"scales: {{{rating}: {{best: A, worst: E}}}}",
            )
            sheet.finding("doubtful-scale", "ranking", message, cell.source)


def _trend_of_words(rating: str, sheets: list[Records], modes: list[Mode], scale: Scale) -> int:
    """Which way the scale runs, by the words in its table, its header, its cells or the classes."""
    headers = [records.layout.columns[rating].text for records in sheets if rating in records]
    legend = [pair for text in headers for pair in re.findall(r"(\d+) ?[=:] ?(\D+)", text)]
    rated = [(mode.numbers[rating], mode) for mode in modes if rating in mode.numbers]
    clues = [
        [(level.value, grade(level.meaning)) for level in scale.levels],
        [(float(number), grade(words)) for number, words in legend],
        [(number, grade(mode.text(rating))) for number, mode in rated],
    ]
    if rating == "severity":
        grades = {name: -place for place, name in enumerate(CLASSES)}
        clues.append([(n, grades.get(severity_class(m.text("severity_class")))) for n, m in rated])
    trends = {trend(pairs) for pairs in clues}
    # One end may be enough: `1 = worst`, or a catastrophe that is rated 1.
    ends = {own for pairs in clues[1:3] for number, own in pairs if number == 1}
    if -1 in trends or 4 in ends:
        return -1
    return 1 if 1 in trends or 1 in ends else 0


def _may_fall(
    rating: str, sheets: list[Records], modes: list[Mode], scales: dict[str, Scale]
) -> bool:
    """A short severity may be classes. A likelihood may fall where the severity does."""
    if scales[rating].is_own or max(mode.numbers.get(rating, 0) for mode in modes) > _SHORT:
        return False
    if rating == "occurrence":
        return not scales["severity"].is_literal
    is_multiplied = all(
        is_borne_out(records, "rpn", RISK.ratings) or is_borne_out(records, "risk", RISK.ratings)
        for records in sheets
    )
    return not (is_multiplied or _risk_words_rise(modes))


def _risk_words_rise(modes: list[Mode]) -> bool:
    """Whether each mode that the sheet calls the riskier, and not the likelier, is the severer."""
    rated = {
        (word, mode.numbers["occurrence"], mode.numbers["severity"])
        for mode in modes
        if (word := grade(mode.text("risk"))) and mode.numbers.keys() >= set(RISK.ratings)
    }
    rises = [
        severity > other_severity
        for (word, chance, severity), (other_word, other_chance, other_severity) in permutations(
            rated, 2
        )
        if word > other_word and chance <= other_chance and severity != other_severity
    ]
    return bool(rises) and all(rises)
