"""A cell's text in several fonts, as plain text that means the same."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from evidence.reading.text import tidy
from evidence.reading.typography import LOWERED, RAISED, in_symbol_font, shifted, struck_out

# Raised, these mean what they mean on the line: 1st, 2nd, and signs that stand high anyway.
_SAME_ON_THE_LINE = re.compile(r"st|nd|rd|th|[°º®™©*†‡'\"⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")


class Font(NamedTuple):
    """Those traits of a font that change what its text means."""

    struck: bool = False
    shift: str = ""  # RAISED or LOWERED
    symbol: bool = False


class Run(NamedTuple):
    text: str
    font: Font


PLAIN = Font()


def is_symbol(font_name: str) -> bool:
    """Whether the font is Symbol, which shows Greek for Latin letters."""
    return font_name.strip("'\" ").casefold() in ("symbol", "symbolmt", "symbol mt")


def shown_text(runs: list[Run]) -> tuple[str, bool]:
    """The text, and whether all of it is struck through. A struck part is marked in the text."""
    if all(run.font == PLAIN for run in runs):
        return tidy("".join(run.text for run in runs)), False
    seen = [run.font for run in runs if run.text.strip()]
    if len({font.shift for font in seen}) == 1:  # there is nothing for it to stand above
        runs = [Run(text, font._replace(shift="")) for text, font in runs]
    if seen and all(font.struck for font in seen):
        return tidy(_line(runs)), True
    text = ""
    after_mark = False
    for struck, group in groupby(runs, lambda run: run.font.struck):
        part = _line(group)
        if struck and part.strip():
            text = text.rstrip(" ") + struck_out(part)
            after_mark = True
        elif after_mark:
            text = text + part.lstrip(" ")
            after_mark = False
        else:
            text += part
    return tidy(text), False


def styled_parts(runs: list[Run]) -> str:
    """Which parts are in which font, in a form that does not depend on how the runs are cut."""
    letters = [(char, font) for text, font in runs for char in text if not char.isspace()]
    if all(font == PLAIN for _, font in letters):
        return ""
    groups = groupby(letters, lambda letter: letter[1])
    return repr([(*font, "".join(char for char, _ in group)) for font, group in groups])


def _line(runs: Iterable[Run]) -> str:
    parts = [
        (shift, "".join(map(_letters, group)))
        for shift, group in groupby(runs, lambda run: run.font.shift)
    ]
    text = ""
    for index, (shift, part) in enumerate(parts):
        following = ""
        if index + 1 < len(parts):
            _, following = parts[index + 1]
        if shift == RAISED:
            text += _raised(part)
        elif shift == LOWERED:
            text += _lowered(part, text, following)
        else:
            text += part
    return text


def _letters(run: Run) -> str:
    if run.font.symbol:
        return in_symbol_font(run.text)
    return run.text


def _raised(part: str) -> str:
    word = part.strip()
    if not word or _SAME_ON_THE_LINE.fullmatch(word):
        return part
    if word == "o":
        return part.replace("o", "°")
    return part.replace(word, shifted(re.sub("[‐‑‒–]", "-", word), RAISED))


def _lowered(part: str, before: str, after: str) -> str:
    """An index is part of a name, as in Ftu and CO2. It is marked where it would join a number."""
    word = part.strip()
    if word and (before[-1:].isdigit() or (part[-1].isdigit() and after[:1].isdigit())):
        return part.replace(word, shifted(word, LOWERED))
    return part
