"""What a stored value means under its number format.

A format may round a number, and the number is still the stored one. But it may also scale it, give
it a unit or make an id of it, and then the cell means what it shows.
"""

import math
import re

from evidence.ledger import units
from evidence.ledger.source import Source
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.workbooks.format_codes import Section, section_for, sections
from evidence.reading.text import tidy

# Words after a number that stand for thousands, by how many of them.
_THOUSANDS = {
    "k": 1, "K": 1, "thousand": 1, "천": 1, "M": 2, "MM": 2, "Mio": 2, "million": 2, "백만": 2,
    "G": 3, "B": 3, "bn": 3, "billion": 3,
}  # fmt: skip
_POWER = re.compile(r"[0-9]|[Ee][-+]?[0-9]|[x×*·] ?10")


def number_cell(value: float, code: str, source: Source) -> Cell:
    """A stored number. Its text is what the cell shows where that is more: `007`, `REQ-012`."""
    if not math.isfinite(value):
        return Cell(str(value), source, fault=f"it holds {value}; give a number")
    if code in ("", "General"):
        return Cell(_plain(value), source, float(value))
    section = section_for(value, code)
    if section.percent:
        shown = float(f"{value * 100:.15g}")
        return Cell(f"{shown:.15g}%", source, shown, percent=True)
    if section.thousands:
        return _scaled(value, section, source)
    if not section.digits:
        words = tidy(section.prefix)
        if _has_word(words):
            return Cell(words, source, float(value))
        return Cell(_plain(value), source, float(value))
    if _changes_the_number(value, section):
        return Cell(tidy(section.prefix + _digits(value, section) + section.suffix), source)
    unit = _unit(section.suffix.strip() or section.prefix)
    if _has_word(section.prefix) or _is_split(value, section):
        text = tidy(section.prefix + _digits(value, section) + section.suffix)
    elif re.fullmatch(r"0+(\.0+)?(_.)?", code):
        text = _digits(value, section)
    else:
        text = _plain(value)
    return Cell(text, source, float(value), shown_unit=unit)


def formatted_text(text: str, code: str) -> str:
    """Text with the words that a format such as `"REQ-"@` puts round it."""
    if "@" not in code or not text:
        return text
    last = sections(code)[-1]
    if last.pattern == "@" and _has_word(last.prefix + last.suffix):
        return tidy(last.prefix + text + last.suffix)
    return text


def format_summary(code: str) -> str:
    """The code without its colours and padding, however its words are quoted."""
    parts = [
        (s.prefix, "".join(t for _, t in s.digits), s.suffix, s.thousands, s.percent, s.condition)
        for s in sections(code or "General")
    ]
    return repr(parts)


def _plain(value: float) -> str:
    if isinstance(value, int):
        return str(value)
    return f"{value:.15g}"


def _has_word(text: str) -> bool:
    return any(char.isalnum() or char == "#" for char in text)


def _unit(text: str) -> str:
    words = text.strip()
    if "(" not in words:
        words = words.removesuffix(")")  # it closes the bracket round a negative number
    if words and units.is_unit(words):
        return units.spell(words)
    return ""


def _changes_the_number(value: float, section: Section) -> bool:
    """Whether it shows a bound, a sign or a power of ten that is not stored."""
    prefix = section.prefix.strip()
    suffix = section.suffix.strip()
    if re.search("[<>≤≥]", prefix) or (prefix in ("-", "−") and value > 0):
        return True
    if _unit(suffix):
        return False
    return bool(_POWER.match(suffix)) or suffix in _THOUSANDS


def _is_split(value: float, section: Section) -> bool:
    """Whether signs stand between the digits of a whole number, as in a part number."""
    between = "".join(text for is_literal, text in section.digits if is_literal)
    is_fraction = "/" in between and "0" not in section.pattern[-1:]
    is_whole = value >= 0 and value % 1 == 0 and re.fullmatch("[0#]+", section.pattern)
    return bool(between.strip() and is_whole and not is_fraction)


def _digits(value: float, section: Section) -> str:
    """The number with the zeros that the format adds. It is never rounded."""
    if _is_split(value, section):
        left = str(int(value)).zfill(section.pattern.count("0"))
        text = ""
        for is_literal, sign in reversed(section.digits):
            if is_literal:
                text = sign + text
            else:  # a place for a digit takes the last one that is left
                text = left[-1:] + text
                left = left[:-1]
        return left + text
    if zeros := re.fullmatch(r"#*(0+)(?:\.(0+))?", section.pattern):
        decimals = len(zeros[2] or "")
        padded = f"{value:0{len(zeros[0].lstrip('#'))}.{decimals}f}"
        if float(padded) == value:
            return padded
    return _plain(value)


def _scaled(value: float, section: Section, source: Source) -> Cell:
    """`0.0,"ksi"` shows 95000 as 95.0ksi, and `0,"k"` as 95k, which is still 95000."""
    shown = float(f"{value / 1000**section.thousands:.15g}")
    suffix = section.suffix.strip().removesuffix(")").strip()
    word, _, rest = suffix.partition(" ")
    if _THOUSANDS.get(word) == section.thousands:
        return Cell(_plain(value), source, float(value), shown_unit=_unit(rest))
    if unit := _unit(section.suffix):
        return Cell(_plain(shown), source, shown, shown_unit=unit)
    if value == 0:
        return Cell("0", source, 0.0)
    fault = (
        f"it stores {_plain(value)} and its format shows {_plain(shown)}, with no unit to say "
        "which is meant; give it a format that does not scale"
    )
    return Cell(_plain(shown), source, fault=fault)
