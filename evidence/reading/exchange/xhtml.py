"""XHTML as plain text that means the same: 10<sup>-9</sup> must not become 10-9."""

import re
from string import ascii_lowercase

from evidence.reading.markup import Element, tag
from evidence.reading.typography import STRUCK, in_symbol_font, shifted, struck_out

__all__ = ["STRUCK", "plain_text"]

_BLOCKS = {"p", "div", "br", "li", "tr", "ul", "ol", "table", "pre", "dt", "dd", "blockquote", "hr"}
_SHIFTS = {"sup": "^", "sub": "_"}
_ROMAN = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")


def plain_text(element: Element) -> str:
    """The text of an element, with one line for each paragraph, list item or table row."""
    return re.sub(r" *\n[ \n]*", "\n", re.sub(" +", " ", _text(element)))


def _text(element: Element) -> str:
    name = tag(element)
    if name in ("script", "style"):
        return ""
    text = _with_typography(_inner_text(element), element)
    if name in ("td", "th"):
        cell = " ".join(text.split())
        if element.getnext() is not None:
            cell += " | "
        return cell
    if name in ("object", "img") and not text.strip():
        return element.get("alt") or " [picture] "
    if name in _BLOCKS or re.fullmatch(r"h\d", name):
        return f"\n{text}\n"
    return text


def _inner_text(element: Element) -> str:
    text = re.sub(r"\s+", " ", element.text or "")
    for number, part in enumerate(element, _first_number(element)):
        if tag(part) == "li":
            text += f"\n{_mark(element, number)} {_text(part).lstrip()}"
        else:
            text += _text(part)
        text += re.sub(r"\s+", " ", part.tail or "")
    return text


def _first_number(listing: Element) -> int:
    start = listing.get("start", "")
    if start.isdecimal() and len(start) < 9:
        return int(start)
    return 1


def _with_typography(text: str, element: Element) -> str:
    """Keeps what the look of the text means: Greek letters, raised or lowered, and struck out."""
    style = element.get("style", "").lower()
    if re.search(r"""font-family:\s*['"]?symbol\b""", style) or element.get("face") == "Symbol":
        text = in_symbol_font(text)
    if not text.strip():
        return text
    position = tag(element)
    aligned = re.search(r"vertical-align:\s*(sup|sub)", style)
    if aligned:
        position = aligned[1]
    if position in _SHIFTS:
        text = shifted(text, _SHIFTS[position])
    if tag(element) in ("del", "s", "strike") or "line-through" in style:
        text = struck_out(text)
    return text


def _mark(listing: Element, number: int) -> str:
    """The bullet, number or letter before an item of a list."""
    if tag(listing) != "ol":
        return "•"
    kind = listing.get("type", "1")
    mark = str(number)
    if kind in ("a", "A") and 1 <= number <= 26:
        mark = ascii_lowercase[number - 1]
    elif kind in ("i", "I") and 1 <= number < 40:
        mark = "x" * (number // 10) + _ROMAN[number % 10]
    if kind.isupper():
        mark = mark.upper()
    return mark + "."
