"""Finds the labels at the start of a paragraph, and what each may stand for."""

import re
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from evidence.ledger.source import Source
from evidence.reading.exchange.rule_texts.rules import Block, Label

# A reader puts these round italic text, and `labelled_blocks` takes them out again.
ITALIC_ON = "\ue000"
ITALIC_OFF = "\ue001"

_NAME = r"(?:[a-z]{1,7}\d?|[A-Z]{1,4}|\d{1,3}[a-z]?)"
_IN_BRACKETS = re.compile(
    rf"(?P<italic>{ITALIC_ON})?\((?P<inside>{ITALIC_ON})?(?P<name>{_NAME}){ITALIC_OFF}?\)"
    rf"{ITALIC_OFF}?(?: ?(?:[-–—]|through|to|and) ?\((?P<last>{_NAME})\)(?= ?[\[(][Rr]eserved))?"
)
_WITH_FULL_STOP = re.compile(r"(?P<name>[a-zA-Z]|[ivx]+|\d{1,3})[.)] ")
_HEADING = re.compile(rf" ?(?:(?:{ITALIC_ON}[^{ITALIC_OFF}]*{ITALIC_OFF}[\w]{{0,3}}[.:—\- ]*)+)?")
_ONES = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN = {
    tens + ones: 10 * ten + one
    for ten, tens in enumerate(("", "x", "xx", "xxx", "xl", "l"))
    for one, ones in enumerate(_ONES)
}


class Kind(Enum):
    """The series that a list is numbered in."""

    LETTER = "a"
    DIGIT = "1"
    ROMAN = "i"
    CAPITAL = "A"
    CAPITAL_ROMAN = "I"


class Reading(NamedTuple):
    """A place in a series: `(i)` is the ninth letter, or the first Roman numeral."""

    kind: Kind
    place: int


def readings(name: str) -> list[Reading]:
    """All that a label may stand for. After `(z)` come `(aa)` and `(bb)`."""
    if name.isdecimal():
        return [Reading(Kind.DIGIT, int(name))]
    letter = Kind.LETTER
    roman = Kind.ROMAN
    if name.isupper():
        letter = Kind.CAPITAL
        roman = Kind.CAPITAL_ROMAN
    small = name.lower()
    found = []
    if len(set(small)) == 1 and small.isalpha():
        found.append(Reading(letter, ord(small[0]) - ord("a") + 1 + 26 * (len(small) - 1)))
    if small in _ROMAN:
        found.append(Reading(roman, _ROMAN[small]))
    return found


def inserted_after(name: str) -> str:
    """The `1` of `(1a)` and the `b` of `(ba)`: labels that an amendment puts between two others."""
    match = re.fullmatch(r"(\d+)[a-z]|([a-z]+)\d|([a-z])[a-z]|([ivx]+)[a-h]", name)
    if match is None:
        return ""
    return "".join(match.groups(""))


def plain(text: str) -> str:
    """The text without the marks of italics."""
    return text.replace(ITALIC_ON, "").replace(ITALIC_OFF, "").strip()


def labelled_blocks(text: str, source: Source, level: int | None = None) -> Iterator[Block]:
    """The blocks of a paragraph. `(a)(1) Text` gives two, and so does `(a) Heading. (1) Text`."""
    match = _IN_BRACKETS.match(text)
    if match is None or not _is_label(match["name"]):
        yield Block(plain(text), source, None, level)
        return
    while inner := _first_of_inner_list(text, match.end()):
        yield Block(plain(text[: inner.start()]), source, _label(match), level)
        text = text[inner.start() :]
        match = _IN_BRACKETS.match(text)
        assert match is not None
        level = None
    yield Block(plain(text), source, _label(match), level)


def _is_label(name: str) -> bool:
    return bool(readings(name) or inserted_after(name))


def _label(match: re.Match[str]) -> Label:
    return Label(match["name"], bool(match["italic"] or match["inside"]), match["last"] or "")


def label_with_full_stop(text: str) -> Label | None:
    """The label of `1. Text` or `a) Text`, as the articles of EU regulations have them."""
    match = _WITH_FULL_STOP.match(text)
    if match and _is_label(match["name"]):
        return Label(match["name"])
    return None


def _first_of_inner_list(text: str, start: int) -> re.Match[str] | None:
    """The label that follows another at once, or after a heading in italics."""
    heading = _HEADING.match(text, start)
    assert heading is not None
    match = _IN_BRACKETS.match(text, heading.end())
    if match and match["name"] in ("a", "1", "i", "A"):
        return match
    return None
