"""Two ways to write one name: a ditto mark, a plural, or a slip of one letter."""

import re
from collections import defaultdict
from collections.abc import Iterable

from evidence.reading.tables.headers import squeeze
from evidence.reading.text import key

_DITTO = re.compile(
    r"[-– ]*(?:[\"'`′″“”„‘’〃↑^,]+|ditto|do|idem|same|(?:same as|as|see) above|상동|동상)[-–. ]*"
)
_CONTINUED = re.compile(r"(?i)\W+(cont|cont['’]?d|continued|계속)\W*$")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_SHORTEST_WORD = 4  # shorter words, as in `Channel A` and `Bus II`, tell things apart
_SHORTEST_WITH_A_WRONG_LETTER = 5


def is_ditto(text: str) -> bool:
    """Whether the cell stands for the one above it."""
    return bool(_DITTO.fullmatch(key(text).strip("()")))


def near_twins(titles: Iterable[str]) -> dict[str, str]:
    """For each title that may be another spelt differently, that other one."""
    by_form = defaultdict(list)
    for title in titles:
        for form in _forms(title):
            by_form[form].append(title)
    twins: dict[str, str] = {}
    for first, *others in by_form.values():
        for other in others:
            twins.setdefault(first, other)
            twins.setdefault(other, first)
    return twins


def _forms(title: str) -> list[str]:
    """Two titles share a form if one letter is added, lost, changed or swapped in a word."""
    words = [key(word) for word in _WORD.findall(_CONTINUED.sub("", title))]
    forms = [squeeze(title), "".join(words), "".join(map(_singular, words))]
    for index, word in enumerate(words):
        before = "".join(words[:index])
        after = "".join(words[index + 1 :])
        forms += [before + slip + after for slip in _slips(word)]
    return list(dict.fromkeys(filter(None, forms)))


def _singular(word: str) -> str:
    """`battery` for `batteries`. `Bus` and `buses` get one stem too."""
    if len(word) < 3:
        return word
    return re.sub("ies$", "y", word).rstrip("es")


def _slips(word: str) -> list[str]:
    """The first letter stays, so that `motor` is no slip for `rotor`."""
    if len(word) < _SHORTEST_WORD or not re.fullmatch("[a-z]+", word):
        return []
    slips = [word[0] + "".join(sorted(word[1:]))]  # the same letters in another order
    if len(word) >= _SHORTEST_WITH_A_WRONG_LETTER:
        slips += [word[:place] + word[place + 1 :] for place in range(1, len(word))]
    return slips
