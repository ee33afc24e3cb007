"""XHTML as plain text that means the same: 10<sup>-9</sup> must not become 10-9."""

import re
from string import ascii_lowercase

from evidence.reading.markup import Element, tag
from evidence.reading.typography import STRUCK, in_symbol_font, shifted, struck_out

__all__ = ["STRUCK", "plain_text"]

_BLOCKS = {"p", "div", "br", "li", "tr", "ul", "ol", "table", "pre", "dt", "dd", "blockquote", "hr"}
_ROMAN = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")


def plain_text(element: Element) -> str:
    return re.sub(r" *\n[ \n]*", "\n", re.sub(" +", " ", _text(element)))


def _text(element: Element) -> str:
    name, style = tag(element), element.get("style", "").lower()
    if name in ("script", "style"):
        return ""
    text = re.sub(r"\s+", " ", element.text or "")
    start = int(first) if (first := element.get("start", "")).isdecimal() and len(first) < 9 else 1
    for number, part in enumerate(element, start):
        own = (
            f"\n{_mark(element, number)} {_text(part).lstrip()}"
            if tag(part) == "li"
            else _text(part)
        )
        text += own + re.sub(r"\s+", " ", part.tail or "")
    if re.search(r"""font-family:\s*['"]?symbol\b""", style) or element.get("face") == "Symbol":
        text = in_symbol_font(text)
    shift = re.search(r"vertical-align:\s*(sup|sub)", style)
    if (sign := {"sup": "^", "sub": "_"}.get(shift[1] if shift else name)) and text.strip():
        text = shifted(text, sign)
    if (name in ("del", "s", "strike") or "line-through" in style) and text.strip():
        text = struck_out(text)
    if name in ("td", "th"):
        return " ".join(text.split()) + " | " * (element.getnext() is not None)
    if name in ("object", "img") and not text.strip():
        return element.get("alt") or " [picture] "
    return f"\n{text}\n" if name in _BLOCKS or re.fullmatch(r"h\d", name) else text


def _mark(listing: Element, number: int) -> str:
    if tag(listing) != "ol":
        return "•"
    kind, mark = listing.get("type", "1"), str(number)
    if kind in ("a", "A") and 1 <= number <= 26:
        mark = ascii_lowercase[number - 1]
    elif kind in ("i", "I") and 1 <= number < 40:
        mark = "x" * (number // 10) + _ROMAN[number % 10]
    return (mark.upper() if kind.isupper() else mark) + "."
