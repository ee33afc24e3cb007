"""What an xlsx sheet says beside its values: formulas, page headers, comments and drawings.

Each is put in a form that does not depend on the program that saved it.
"""

import re
from collections.abc import Iterator

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from evidence.ledger.source import Source
from evidence.reading.markup import Element, tag
from evidence.reading.tables.workbooks.rich import PLAIN, shown_text
from evidence.reading.tables.workbooks.xlsx_parts import Link, Parts, in_font, link_id, stored_text
from evidence.storage.shipped import sha256

Detail = tuple[str, str, str]
# In a page header: a doubled ampersand, a side, a font, a size, a colour, bold, italic, underline.
_HEADER_CODE = re.compile(r'(&&|&[LCR]|&"[^"]*"|&\d+|&K[0-9A-Fa-f+-]{6}|&[BIUE])')


class Formulas:
    """The formulas of one sheet. Excel stores a filled-down formula once, in its first cell."""

    def __init__(self) -> None:
        self.shared: dict[str, Translator] = {}

    def text(self, formula: Element, at: Source) -> str:
        """The formula as it reads in that cell."""
        place = f"{at.column}{at.line}"
        number = formula.get("si", "")
        text = "=" + (formula.text or "").strip().removeprefix("=")
        if formula.get("t") == "dataTable":
            return repr([formula.get(name) for name in ("ref", "r1", "r2")])
        if formula.get("t") != "shared":
            return text
        try:
            if formula.text:
                self.shared[number] = Translator(text, place)
            elif number in self.shared:
                return str(self.shared[number].translate_formula(place))
        except (TokenizerError, TranslatorError):
            return f"{text} shared as {number}"
        return text


def sheet_details(parts: Parts, path: str, root: Element) -> list[Detail]:
    """The page headers and footers of a sheet, its comments and its drawings."""
    details = [found for part in root.iterfind("{*}headerFooter/*") for found in _header(part)]
    for link in parts.links(path).values():
        if link.target not in parts:
            continue
        if link.kind in ("comments", "threadedComment"):
            details += _comments(parts.xml(link.target))
        elif link.kind == "drawing":
            details += _drawings(parts, link.target)
    return details


def cell_comments(parts: Parts, path: str) -> Iterator[tuple[str, str]]:
    """Each comment of a sheet, as the reference of its cell and its text."""
    for link in parts.links(path).values():
        if link.kind in ("comments", "threadedComment") and link.target in parts:
            for _, reference, text in _comments(parts.xml(link.target)):
                if reference:
                    yield reference, text


def loose_pictures(parts: Parts) -> list[Detail]:
    """Every picture and embedded file, also those in page headers and inside cells."""
    names = [name for name in parts.names if re.match("xl/(media|embeddings)/.", name)]
    return [("file", "", digest) for digest in {sha256(parts.read(name)) for name in names}]


def _header(element: Element) -> Iterator[Detail]:
    sides = {"&L": "", "&C": "", "&R": ""}
    side = "&C"
    for piece in _HEADER_CODE.split(element.text or ""):
        if piece in sides:
            side = piece
        elif piece == "&&" or not _HEADER_CODE.fullmatch(piece):
            sides[side] += piece
    for side, text in sides.items():
        if text.strip():
            yield tag(element), side, " ".join(text.split())


def _comments(root: Element) -> Iterator[Detail]:
    for comment in root.iter("{*}comment", "{*}threadedComment"):
        for part in comment.iterfind("{*}text"):
            text, struck = shown_text(in_font([(part.text or "", None), *stored_text(part)], PLAIN))
            sort = "struck comment" if struck else "comment"
            yield sort, comment.get("ref", ""), text


def _drawings(parts: Parts, path: str) -> Iterator[Detail]:
    """The pictures and words of each drawing, at the cell of its top left corner."""
    links = parts.links(path)
    for anchor in parts.xml(path):
        corner = [anchor.findtext(f".//{{*}}from/{{*}}{name}") or "" for name in ("row", "col")]
        place = ",".join(corner)
        for picture in anchor.iter("{*}blip"):
            link = links.get(link_id(picture, "embed") or link_id(picture, "link"), Link("", ""))
            if link.target in parts:
                yield "picture", place, sha256(parts.read(link.target))
            else:
                yield "picture", place, link.target
        if words := "\n".join(map(_paragraph, anchor.iter("{*}p"))).strip():
            yield "drawing", place, words


def _paragraph(paragraph: Element) -> str:
    text = ""
    for run in paragraph:
        words = run.findtext("{*}t") or ""
        for font in run.iterfind("{*}rPr"):
            if font.get("strike", "noStrike") != "noStrike":
                words = "".join(char + "\u0336" for char in words)
            if baseline := font.get("baseline", "0").strip("0%"):
                sign = "_" if "-" in baseline else "^"
                words = "".join(sign + char for char in words)
        text += words
    return text
