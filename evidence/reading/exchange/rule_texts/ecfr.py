"""The XML of the Electronic Code of Federal Regulations: a whole title, or what its API gives.

The elements are described in the Government Publishing Office's e-CFR XML User Guide.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import replace

from evidence.ledger.source import Source
from evidence.reading.exchange.rule_texts.labels import (
    ITALIC_OFF,
    ITALIC_ON,
    labelled_blocks,
    plain,
)
from evidence.reading.exchange.rule_texts.rules import Block, Rule, one_line, table_text
from evidence.reading.markup import Element, line, tag
from evidence.reading.typography import LOWERED, RAISED, shifted

_PART = "DIV5"
_SUBPART = "DIV6"
_SUBJECT = "DIV7"
_SECTION = "DIV8"
_APPENDIX = "DIV9"
_DIVISIONS = {f"DIV{level}" for level in range(1, 10)}
_NOTES = {"EDNOTE", "EFFDNOT", "XREF", "CROSSREF"}  # the editor's words, which are not the rule's
_NOT_TEXT = {"HEAD", "CITA", "SOURCE", "AUTH", "SECAUTH", "PARAUTH", "APPRO", "CFRTOC", *_NOTES}
_PARAGRAPH = re.compile(r"P|FP|F?P-?\d(-\d)?")
_IN_A_LINE = {"I", "E", "B", "SU", "FR", "AC", "FTREF", "a", "em", "strong", "sub", "sup"}
_SHIFTS = {"SU": RAISED, "sup": RAISED, "sub": LOWERED}
_SHIFTS_BY_FACE = {"51": RAISED, "52": LOWERED, "53": RAISED, "54": LOWERED}
_ITALIC_FACE = "03"
_SECTION_HEAD = re.compile(r"(?:§+|Sec\.|Section)? ?(?P<number>\S*\d\S*) ?(?P<title>.*)")
_ENDING = re.compile(r"\.[a-z]+$")
_AMENDMENT = re.compile(r"Amdt\.? ?(?:No\. ?)?(\d+[A-Z]?-\d+[A-Z]?)")
_FEDERAL_REGISTER = re.compile(r"\d+ FR \d+(?:[-, \d]*, [A-Z]\w+\.? \d+, \d{4})?")


def read_ecfr(root: Element, file: Source) -> list[Rule]:
    """Each section and appendix, and any text that stands directly in a part or a subpart."""
    rules = []
    for division in root.iter(_PART, _SUBPART, _SUBJECT, _SECTION, _APPENDIX):
        if any(tag(above) in _NOTES for above in division.iterancestors()):
            continue  # a later version, which a note quotes
        blocks = list(_blocks(division, file))
        if tag(division) != _SECTION:  # its labels start again under each of its headings
            blocks = [Block(block.text, block.source) for block in blocks]
        if blocks or tag(division) in (_SECTION, _APPENDIX):
            rules.append(_rule(division, blocks, file))
    return rules


def _rule(division: Element, blocks: list[Block], file: Source) -> Rule:
    headings = {tag(above): _head(above) for above in (division, *division.iterancestors())}
    number, title = _number_and_title(division)
    history = _history(division)
    notes = {
        "Amendment": _amendment(history),
        "History": history,
        "Editor's note": " ".join(_words(note) for note in division if tag(note) in _NOTES),
    }
    part = headings.get(_PART) or _part_of(number)
    return Rule(
        number,
        title,
        replace(file, line=line(division)),
        blocks,
        parts=list(filter(None, [part])),
        subpart=headings.get(_SUBPART, ""),
        subject=headings.get(_SUBJECT, ""),
        notes=notes,
    )


def _part_of(number: str) -> str:
    """A file of one section or subpart has no heading of its part."""
    match = re.match(r"(\d+)\.", number)
    if match is None:
        return ""
    return f"PART {match[1]}"


def _head(division: Element) -> str:
    """Earlier files of the API have a hyphen between spaces where later ones have a dash."""
    return " ".join(_words(head) for head in division.findall("HEAD")).replace(" - ", "—")


def _number_and_title(division: Element) -> tuple[str, str]:
    head = _head(division) or one_line(division.get("N", ""))
    match = _SECTION_HEAD.fullmatch(head)
    if match and tag(division) == _SECTION:
        return match["number"].rstrip("."), match["title"].rstrip(".")
    number, *title = re.split(r" ?— ?| ?--| (?=\[Reserved)", head, maxsplit=1)
    return number, "".join(title)


def _history(division: Element) -> str:
    """The rule's own source note, or else that of its subpart or its part."""
    for place in (division, *division.iterancestors()):
        notes = place.findall("CITA") or place.findall("SOURCE")
        if notes:
            text = " ".join(_words(note).strip("[]") for note in notes)
            return text.removeprefix("Source:").strip()
    return ""


def _amendment(history: str) -> str:
    """The last amendment with a number, and the last change if that one has no number."""
    changes = list(_FEDERAL_REGISTER.finditer(history))
    numbered = list(_AMENDMENT.finditer(history))
    if not numbered:
        return "".join(change[0] for change in changes[-1:])
    last = numbered[-1]
    later = [change[0] for change in changes if change.start() > last.start()]
    if len(later) > 1:
        return f"Amendment {last[1]}, then {later[-1]}"
    return f"Amendment {last[1]}"


def _blocks(division: Element, file: Source) -> Iterator[Block]:
    """Labels count only in plain paragraphs: those in a note or an extract are quoted."""
    if loose := one_line(division.text or ""):
        yield Block(loose, replace(file, line=line(division)))
    for element in division:
        source = replace(file, line=line(element))
        if tag(element) not in _NOT_TEXT and tag(element) not in _DIVISIONS:
            text = one_line(_text(element))
            if plain(text) and _PARAGRAPH.fullmatch(tag(element)):
                yield from labelled_blocks(text, source)
            elif plain(text):
                yield Block(plain(text), source)
        if loose := one_line(element.tail or ""):
            yield Block(loose, source)


def _words(element: Element) -> str:
    return one_line(plain(_text(element)))


def _text(element: Element) -> str:
    name = tag(element)
    if name in ("img", "GID"):
        address = (element.get("src") or element.text or "").strip().lower()
        return f" [picture {_ENDING.sub('', posixpath.basename(address))}] "
    if name == "TABLE":
        return _table(element)
    if name == "AC":
        return f"[accent {element.get('T', '')}]"
    if name == "a" and "/graphics/" in element.get("href", ""):
        return ""  # a link to a sharper copy of the picture before it
    pieces = [element.text or ""]
    for child in element:
        pieces += [_text(child), child.tail or ""]
    # The publisher has changed between en dashes and hyphens, with no change to the rules.
    return _in_its_face(element, "".join(pieces).replace("–", "-"))


def _in_its_face(element: Element, text: str) -> str:
    name = tag(element)
    face = ""
    if name == "E":
        face = element.get("T", "")
    shift = _SHIFTS.get(name) or _SHIFTS_BY_FACE.get(face)
    if shift and text.strip():
        return shifted(plain(text), shift)
    if name == "I" or face == _ITALIC_FACE:
        return f"{ITALIC_ON}{text}{ITALIC_OFF}"
    if name == "FR":  # a fraction after a whole number must not join it
        return f" {text}"
    if name in _IN_A_LINE:
        return text
    return f" {text} "


def _table(table: Element) -> str:
    caption = " ".join(_words(element) for element in table.findall("CAPTION"))
    rows = []
    for row in table.iter("TR"):
        if next(row.iterancestors("TABLE")) is not table:
            continue  # a table in a cell is part of that cell's text
        cells = []
        for cell in row:
            cells.append(_words(cell))
            if re.fullmatch(r"\d\d?", cell.get("colspan", "")):
                cells += [""] * (int(cell.get("colspan", "")) - 1)
        rows.append(cells)
    return f" {caption} {table_text(rows)} "
