"""EASA's eRules XML: a Word document in one file, with an index of its topics."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from evidence.ledger.source import Source, refusal
from evidence.reading.exchange.rule_texts.labels import label_with_full_stop, labelled_blocks
from evidence.reading.exchange.rule_texts.rules import (
    FRONT_MATTER,
    GUIDANCE,
    Block,
    Label,
    Rule,
    one_line,
    squeezed,
)
from evidence.reading.exchange.rule_texts.word_text import WORD, WordText, setting
from evidence.reading.markup import Element, line, tag

_INDEX = "{http://www.easa.europa.eu/erules-export}"
_GUIDANCE = re.compile(r"((Appendix|Annex|Attachment)( \S+)? to )?(AMC|GM|MOC)(?![A-Za-z])")
_RULE_TYPE = re.compile(r"(^|;) ?(CS|IR|DR|DS)\b")
_FRONT_MATTER = re.compile(
    "easa erules|disclaimer|list of (revisions|abbreviations)|note from the editor|preamble"
    "|incorporated amendments|table of contents|powers and recitals?|signature",
    re.IGNORECASE,
)
_NUMBER = re.compile(
    r"(Article|Appendix|Annex|APPENDIX|ANNEX) (\d+[a-z]?|[A-Z]\d*|[IVX]+)\b(?![.-]\w)"
    r"|([A-Z][A-Z/-]* ){0,2}[A-Z(][A-Z()/.-]*\d[\w.()-]*"
    r"|([A-Z][A-Z/-]* ){0,2}\d[\w.()-]*"
)
_HISTORY = re.compile(r"\[(Amdt|Amendment|Issue)\b[^\]]{0,60}\]")
_LEVEL = re.compile(r"(ListLevel|Normal)(\d)")
_NOTES = {
    "Amendment": "AmendedBy",
    "Issued by": "RegulatorySource",
    "Applicable from": "ApplicabilityDate",
}
_NUMBERED_BY_WORD = Label("?")  # its label is not in the text, so it fits no order


def read_easa(root: Element, file: Source, left_out: Counter[str]) -> list[Rule]:
    """The topics that are rules. The others are counted in `left_out`."""
    index = next(root.iter(f"{_INDEX}document"), None)
    if index is None:
        message = "this Word document has no index of eRules topics; use EASA's XML as it comes"
        raise refusal(file, message)
    document = _Document(root, index, file)
    rules = []
    for topic, headings in _topics(index, []):
        if reason := _why_no_rule(topic, headings):
            left_out[reason] += 1
        else:
            rules.append(document.rule(topic, headings))
    return rules


def _topics(contents: Element, headings: list[str]) -> Iterator[tuple[Element, list[str]]]:
    """Each topic with the headings above it. A heading stands before the list of its contents."""
    current = headings
    for element in contents:
        if tag(element) == "heading":
            current = [*headings, one_line(element.get("title", ""))]
        elif tag(element) == "topic":
            yield element, headings
            yield from _topics(element, headings)
            current = headings
        else:
            yield from _topics(element, current)


def _why_no_rule(topic: Element, headings: list[str]) -> str:
    """A topic is a rule unless its title or its type shows that it is none."""
    title = one_line(topic.get("source-title", ""))
    type = topic.get("TypeOfContent", "").strip()
    if _GUIDANCE.match(title):
        return GUIDANCE
    if _FRONT_MATTER.fullmatch(title):
        return FRONT_MATTER
    if _RULE_TYPE.search(type) or re.match(r"CS[ -]\S*\d", title):
        return ""
    if _GUIDANCE.match(type):
        return GUIDANCE
    is_cover = type.lower().startswith("easy access rules") or _FRONT_MATTER.match(type)
    if not _NUMBER.match(title) and (is_cover or not (type or title or headings)):
        return FRONT_MATTER
    return ""


class _Document:
    """Finds the text of each topic in the body."""

    def __init__(self, root: Element, index: Element, file: Source) -> None:
        self.file = file
        self.text = WordText(root)
        self.bodies = {
            setting(control, "sdtPr/id"): control
            for body in root.iter(f"{WORD}body")
            for control in body.iter(f"{WORD}sdt")
        }
        self.topic_ids = {topic.get("sdt-id") for topic in index.iter(f"{_INDEX}topic")}

    def rule(self, topic: Element, headings: list[str]) -> Rule:
        """The rule of a topic. Its heading and its list of amendments are not part of its text."""
        heading = one_line(topic.get("source-title", ""))
        body = self.bodies.get(topic.get("sdt-id", "none"))
        if body is None:
            message = f"its index lists '{heading}', which has no text; download the file again"
            raise refusal(replace(self.file, line=line(topic)), message)
        blocks = list(self._blocks(body))
        if not heading and setting(body, "sdtContent/p/pPr/pStyle").startswith("Heading"):
            heading = "".join(block.text for block in blocks[:1])
        if blocks and squeezed(blocks[0].text).casefold() == squeezed(heading).casefold():
            blocks.pop(0)
        number, title = _number_and_title(heading)
        number = number or topic.get("ERulesId") or f"Topic {topic.get('sdt-id')}"
        notes = {
            header: one_line(topic.get(name, "")).strip(";") for header, name in _NOTES.items()
        }
        notes["History"] = " ".join(b.text for b in blocks if _HISTORY.fullmatch(b.text))
        blocks = [block for block in blocks if not _HISTORY.fullmatch(block.text)]
        rule = Rule(number, title, replace(self.file, line=line(body)), blocks, notes=notes)
        for text in headings:
            if rule.subpart:
                rule.subject = text
            elif text.lower().startswith("subpart"):
                rule.subpart = text
            else:
                rule.parts.append(text)
        return rule

    def _blocks(self, container: Element) -> Iterator[Block]:
        for element in container:
            if tag(element) in ("sdt", "sdtContent", "customXml"):
                if setting(element, "sdtPr/id") not in self.topic_ids:
                    yield from self._blocks(element)
            elif text := self.text.of(element):
                yield from self._blocks_of_one(element, text)

    def _blocks_of_one(self, element: Element, text: str) -> Iterator[Block]:
        source = replace(self.file, line=line(element))
        style = setting(element, "pPr/pStyle")
        if style == "Dxshortdesc":  # the decision, which the index has too
            return
        is_numbered = setting(element, "pPr/numPr/numId") not in ("", "0")
        if style.lower().startswith("bullet"):
            yield Block(f"• {text}", source)
        elif is_numbered:
            yield Block(f"• {text}", source, _NUMBERED_BY_WORD)
        elif label := label_with_full_stop(text):
            yield Block(text, source, label, _level(style))
        else:
            yield from labelled_blocks(text, source, _level(style))


def _level(style: str) -> int | None:
    """`ListLevel0` is the style of `(a)`, and `Normal1` that of text which is set under it."""
    match = _LEVEL.fullmatch(style)
    if match is None:
        return None
    if match[1] == "ListLevel":
        return int(match[2]) + 1
    return int(match[2]) or None


def _number_and_title(heading: str) -> tuple[str, str]:
    """A heading with no number serves as the id."""
    match = _NUMBER.match(heading)
    if match is None:
        return heading, ""
    return match[0].rstrip(".-"), heading[match.end() :].lstrip(" -–—:")
