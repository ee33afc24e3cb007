"""Words in a row that speak for a higher rating than its number."""

import re
from collections import defaultdict

from evidence.analyses.fmea.higher_ratings import Ranking
from evidence.analyses.fmea.modes import Mode, mode_of_each_row
from evidence.analyses.fmea.ratings import MILD, grade_of, is_grade
from evidence.analyses.fmea.scales import Scale
from evidence.analyses.fmea.vocabulary import role_of
from evidence.ledger.words import tr
from evidence.reading.tables.records import Records
from evidence.reading.text import key

_NAMED = re.compile(
    r"(?i)(?:[(\[] ?s ?[=:]?|\bs ?=|\bsev(?:erity)? ?[=:]?|심각도 ?[=:]?) ?(\d\d?)\b"
)
# It ends its phrase, which `both (2) pumps` does not.
_IN_BRACKETS = re.compile(r"(?<!\w)(\w*)\.? ?[(\[] ?(\d\d?) ?[)\]](?! *[a-z])")
_REFERENCE = re.compile(r"(?i)notes?|refs?|see|fig(ure)?|table|item|step|section|eq|no|pin|qty")
_ENOUGH_TO_TELL = 3  # cells with a number in brackets
_WIDEST_BAND = 1 / 3  # of the scale; one word often covers three levels of ten


def doubt_effects(records: Records, modes: list[Mode], ranking: Ranking) -> None:
    """An effect such as `Jam (9)` gives its own severity, and the mode must have the highest."""
    contents = [
        spare for spare in records.spare_columns() if role_of(spare.header.text) == "effect"
    ]
    if "effect" in records:
        contents.append(records.content(records.layout.columns["effect"]))
    of_rows = mode_of_each_row(records.row_sources, modes)
    for content in contents:
        stated = []
        for mode, text in zip(of_rows, content.texts, strict=True):
            severities = _severities_in(text, ranking.scales["severity"])
            if severities and "severity" in mode.numbers:
                stated.append((mode, severities))
        agrees = any(mode.numbers["severity"] in severities for mode, severities in stated)
        if len(stated) >= _ENOUGH_TO_TELL and not agrees:
            continue  # the numbers are references, or counts
        for mode, severities in stated:
            highest = max(severities)
            if highest > mode.numbers["severity"]:
                message = tr(
                    "its severity is {stated}, and ‘{header}’ rates an effect ‘{higher}’.",
                    stated=mode.text("severity"),
                    header=content.header.text,
                    higher=severities[highest],
                )
                ranking.doubt(mode, "severity", highest, message)


def _severities_in(text: str, scale: Scale) -> dict[float, str]:
    """The levels that an effect names: what each counts as, and how it is written."""
    numbers = _NAMED.findall(text)
    for word, number in _IN_BRACKETS.findall(text):
        if not _REFERENCE.fullmatch(word):
            numbers.append(number)
    levels = {scale.of_number(int(number)): number for number in numbers}
    return {value: number for value, number in levels.items() if value is not None}


def doubt_words(modes: list[Mode], ranking: Ranking) -> None:
    """Of `9 - Catastrophic` and `3 - Catastrophic`, the lower may be a slip."""
    for rating in ranking.measure.ratings:
        levels = ranking.scales[rating].levels
        widest = _WIDEST_BAND * (levels[-1].value - levels[0].value)
        for word, alike in _by_word(modes, rating).items():
            if grade_of(rating, word) == MILD:
                continue  # the lower number agrees with the word
            top = max(alike, key=lambda mode: mode.numbers[rating])
            for mode in alike:
                if top.numbers[rating] - mode.numbers[rating] > widest:
                    message = tr(
                        "it is rated ‘{text}’, and another mode ‘{other}’.",
                        text=mode.text(rating),
                        other=top.text(rating),
                    )
                    ranking.doubt(mode, rating, top.numbers[rating], message)


def _by_word(modes: list[Mode], rating: str) -> dict[str, list[Mode]]:
    """The modes by the name of their level. A remark such as `see note` is no such name."""
    by_word = defaultdict(list)
    for mode in modes:
        if rating in mode.numbers:
            by_word[" ".join(re.findall(r"[^\W\d]+", key(mode.text(rating))))].append(mode)
    are_all_named = len(by_word) > 1 and all(word.isalpha() for word in by_word)
    return {word: alike for word, alike in by_word.items() if are_all_named or is_grade(word)}
