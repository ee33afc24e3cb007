"""What the words of a file say about which end of a scale is the worst."""

import re
from collections.abc import Sequence

from evidence.analyses.fmea.legends import Legend, find_legends, find_notes
from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import (
    BAD,
    CLASSES,
    MILD,
    WORST,
    grade_of,
    severity_class,
    trend,
)
from evidence.analyses.fmea.roles import RATINGS
from evidence.analyses.fmea.scales import Scale
from evidence.analyses.fmea.vocabulary import mentions
from evidence.reading.tables.records import Records
from evidence.reading.tables.summary_rows import Row
from evidence.reading.text import key

RISING = 1  # the higher number is the worse
FALLING = -1
_NEAR_THE_TOP = 4  # of the shortest scales

_KEY = re.compile(r"(\d+) ?[=:–-] ?([^\W\d]\D*)")  # 1 = worst
_HIGH_IS_GOOD = re.compile(r"high(er|est)?( number)? ?(is|=|means) ?(the )?(better|best|easier)")
_LOW_IS_BAD = re.compile(r"low(er|est)?( number)? ?(is|=|means) ?(the )?(worse|worst|harder)")

Graded = list[tuple[float, int | None]]  # each number, with how bad its words are


def clues_in_words(rating: str, sheets: list[Records], rated: list[Mode], scale: Scale) -> set[int]:
    """The directions that the headers, the cells and the package's scale speak for."""
    clues = set()
    for records in sheets:
        if rating in records:
            clues |= _clues_in_key(rating, records.layout.columns[rating].text)
    in_cells = [(mode.numbers[rating], grade_of(rating, mode.text(rating))) for mode in rated]
    clues |= _clues(in_cells, rating)
    clues.add(trend((level.value, grade_of(rating, level.meaning)) for level in scale.levels))
    if rating == "severity":
        badness = {name: place for place, name in enumerate(reversed(CLASSES))}
        classes = [severity_class(mode.text("severity_class")) for mode in rated]
        numbers = [mode.numbers[rating] for mode in rated]
        clues.add(trend(zip(numbers, map(badness.get, classes), strict=True)))
    return clues


def clues_outside(rating: str, parts: list[Sequence[Row]], is_short: bool) -> set[int]:
    """The directions that legends and notes speak for. A note can only raise a doubt."""
    legends = [legend for rows in parts for legend in find_legends(rows)]
    clues = _clues_in_legends(rating, legends, is_short)
    for rows in parts:
        for named, text in find_notes(rows):
            if named == rating and FALLING in _clues_in_key(rating, text):
                clues.add(FALLING)
    return clues


def _clues_in_legends(rating: str, legends: list[Legend], is_short: bool) -> set[int]:
    """A legend that names no rating can raise a doubt about a short scale, and settle none."""
    clues = set()
    for legend in legends:
        named = [other for other in RATINGS if mentions(legend.heading, other)]
        may_be_its_own = not named and is_short and rating != "detection"
        if named == [rating] or (may_be_its_own and legend.trend(rating) == FALLING):
            clues.add(legend.trend(rating))
    if rating == "detection" and RISING in clues:
        return {RISING}  # the words of an occurrence may stand beside it, and run the other way
    return clues


def _clues_in_key(rating: str, text: str) -> set[int]:
    """A header or a note such as `Severity (1 = worst)`."""
    graded: Graded = [
        (float(number), grade_of(rating, words)) for number, words in _KEY.findall(text)
    ]
    clues = _clues(graded, rating)
    if _HIGH_IS_GOOD.search(key(text)) or _LOW_IS_BAD.search(key(text)):
        clues.add(FALLING)
    return clues


def _clues(graded: Graded, rating: str) -> set[int]:
    """The trend of all the words. The words at one end are a clue by themselves."""
    clues = {trend(graded)}
    for number, word in graded:
        is_high = number >= _NEAR_THE_TOP
        if number == 1 and word in (BAD, WORST):
            clues.add(FALLING)
        elif (number == 1 and word == MILD) or (is_high and word == WORST):
            clues.add(RISING)
        elif rating == "detection" and word == MILD and number > _NEAR_THE_TOP:
            clues.add(FALLING)
    return clues
