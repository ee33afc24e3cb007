"""What a cell says as a rating: its number, its class, or how bad its words sound."""

import math
import re
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import combinations

from evidence.reading.tables.grid import Cell
from evidence.reading.text import key

CLASSES = {"I": "catastrophic", "II": "critical", "III": "marginal", "IV": "minor"}

_NUMBER_FIRST = re.compile(
    r"([-+−]?\d+(?:[.,]\d+)?(?:e[-+]?\d\d?)?)(?:\s*[-–:=(]?\s*[^\W\d]{2}\D*|\.)?"
)
_NUMBER_LAST = re.compile(r"([^\W\d]+(?: [^\W\d]+)?) ?(?:\((\d+)\)|[-–:=] ?(\d+))")
_PLACEHOLDER = re.compile(r"tb[acd]|n/?a|unknown|open|pending|not rated|미정|\W*(todo\b.*)?")
MILD = 1
BAD = 3
WORST = 4
# From mild to bad. They only show which way a scale runs, and never stand for a number.
_GRADES = re.compile(
    r"\b(?:"
    r"(not? \w+|negligible|minimal|insignificant|minor|(?:very )?low|none|acceptable"
    r"|green|best|improbable|(?:very |extremely )?(?:unlikely|remote)|rare|경미|낮음|무시)"
    r"|(medium|med|moderate|marginal|occasional|possible|yellow|보통|중간)"
    r"|(major|serious|severe|high|critical|hazardous|red|likely|probable|중대|심각|높음)"
    r"|(catastrophic|very high|extreme|unacceptable|worst|frequent|(?:almost )?certain|치명적?)"
    r")\b"
)

# For detection, High may be the best or the worst. These words can mean only one end.
_NOT_DETECTED = re.compile(
    r"\b(undetect\w*|non-?detect\w*|impossible|never|cannot|can ?not|can't|uncertain\w*|remote"
    r"|unlikely|hard|difficult|hidden|latent|worst|poor|none|no (detection|chance|control)s?"
    r"|not (be |to )?(detect|found|find)\w*|escapes?|miss(ed)?"
    r"|not (always|certain|easy|easily|obvious|evident|immediate\w*))\b|불가|어려|곤란"
)
_NEVER_MISSED = re.compile(r"\b(never|not|cannot|can't|impossible to) (be )?(miss|escape|occur)")
_DETECTED = re.compile(
    r"\b(always|certain(ly)?|easy|easily|obvious|evident|immediate(ly)?|best|excellent)\b"
    r"|확실|용이|쉬움"
)


class Holds(Enum):
    """What most of a column's cells are."""

    NOTHING = auto()
    NUMBERS = auto()
    GRADES = auto()  # letters, or words such as High
    PROSE = auto()


def stated_number(cell: Cell) -> float | None:
    """`7`, also typed as text or with its words, as in `7 - High` and `High (7)`."""
    if cell.number is not None:
        return cell.number
    return number_in(cell.text)


def number_in(text: str) -> float | None:
    """The number of a rating that is written as text, with or without its words."""
    text = key(text)
    if match := _NUMBER_FIRST.fullmatch(text):
        return float(match[1].replace(",", ".").replace("−", "-"))
    match = _NUMBER_LAST.fullmatch(text)
    if match and _GRADES.fullmatch(match[1]):
        return float(match[2] or match[3])
    return None


def plain(number: float) -> float:
    """A whole number as an `int`, and a product of decimals without the noise of binary."""
    number = float(f"{number:.12g}")
    return int(number) if number.is_integer() else number


def product(ratings: Iterable[float | None]) -> float | None:
    """Nothing where a rating is missing."""
    every = list(ratings)
    known = [rating for rating in every if rating is not None]
    if len(known) < len(every):
        return None
    return plain(math.prod(known))


def is_product(stated: Sequence[Cell], factors: Sequence[Sequence[Cell]]) -> bool:
    """Whether a column is the product of those others in most of the rows that have them all."""
    agree = []
    for cell, *ratings in zip(stated, *factors, strict=True):
        number = stated_number(cell)
        expected = product(map(stated_number, ratings))
        if number and expected:
            agree.append(math.isclose(number, expected))
    return 3 * sum(agree) > 2 * len(agree)


def is_placeholder(text: str) -> bool:
    """A blank, a dash, or a word such as TBD."""
    return not text or bool(_PLACEHOLDER.fullmatch(key(text)))


def holds(cells: Iterable[Cell]) -> Holds:
    """Numbers if a third of the filled cells are, and else grades if half of them are."""
    filled = [cell for cell in cells if not is_placeholder(cell.text)]
    if not filled:
        return Holds.NOTHING
    numbers = sum(
        stated_number(cell) is not None or (cell.text[0].isdigit() and len(cell.text) < 8)
        for cell in filled
    )
    if 3 * numbers >= len(filled):
        return Holds.NUMBERS
    grades = sum(len(cell.text) < 3 or is_grade(cell.text) for cell in filled)
    if 2 * grades >= len(filled):
        return Holds.GRADES
    return Holds.PROSE


def is_grade(text: str) -> bool:
    """A letter, a Roman numeral, or a word such as High. Any column may say None."""
    if re.match(r"(none|not?)\b", key(text)):
        return False
    return bool(re.fullmatch(r"[a-h]|[lm]|i{1,3}|iv|v", key(text)) or _GRADES.fullmatch(key(text)))


def grade(text: str) -> int | None:
    """How bad the first such word in the text is, from 1 to 4."""
    match = _GRADES.search(key(text))
    return match.lastindex if match else None


def grade_of(rating: str, text: str) -> int | None:
    """How bad the words are as this rating. `Certain` is bad to occur, and good to detect."""
    if rating != "detection":
        return grade(text)
    if _NEVER_MISSED.search(key(text)):
        return MILD
    if _NOT_DETECTED.search(key(text)):
        return WORST
    if _DETECTED.search(key(text)):
        return MILD
    return None


def trend(pairs: Iterable[tuple[float, int | None]]) -> int:
    """1 if the grades mostly rise with the numbers, -1 if they fall, and 0 if they do not tell."""
    known = {(number, word) for number, word in pairs if word is not None}
    rising = 0
    falling = 0
    for (number, word), (other_number, other_word) in combinations(known, 2):
        slope = (number - other_number) * (word - other_word)
        if slope > 0:
            rising += 1
        elif slope < 0:
            falling += 1
    if rising > falling:
        return 1
    if falling > rising:
        return -1
    return 0


def severity_class(text: str) -> str:
    """`II` from `II`, `Class 2` or `Critical`; nothing where the text is none of them."""
    words = set(re.findall(r"\w+", key(text)))
    found = [
        name
        for number, (name, word) in enumerate(CLASSES.items(), 1)
        if words & {name.lower(), word, str(number)}
    ]
    return found[0] if len(found) == 1 else ""
