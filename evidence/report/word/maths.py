"""Equations as Word's own (OMML).

`report/typesetting.py` lays out each expression tree once, with its brackets and the places where a
line may end. Here each of its shapes becomes the matching one of Word, so both show the same.

LibreOffice reads the text of an equation in a language of its own, in which `in` is a keyword and
a lone `=` is an error. So all but numbers, letters and signs between operands is marked as text.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from evidence.report.word.look import Look
from evidence.report.word.markup import Element, local_name, put, with_text, xml
from evidence.report.word.tree import TEXT, Node

SHAPES = ("fraction", "root", "absolute", "brackets", "cases", "overbar")
_FONT = "Cambria Math"
_SIGNS = frozenset("+−×=<>≤≥≠")
_TOKEN = re.compile(r"‘[^’]*’|[0-9]+(?:\.[0-9]+)?|[^\W\d]\w*|\s+|.", re.DOTALL)
Piece = list[Node]  # which stays on one line


@dataclass
class _Token:
    """Some text, or else an `element` that is finished."""

    text: str = ""
    look: Look | None = None
    element: Element | None = None


class Maths:
    """Writes equations in letters of `size` points. Colours other than `ink` are kept."""

    def __init__(self, size: float, ink: str) -> None:
        self.size = size
        self.ink = ink

    def equation(self, nodes: Iterable[Node]) -> Element:
        """One `m:oMath`."""
        return self._row("m:oMath", nodes)

    def _row(self, name: str, nodes: Iterable[Node]) -> Element:
        # A row for the whole, and one more for each bracket that is still open.
        rows: list[list[_Token]] = [[]]
        for node in nodes:
            self._add(node, rows)
        return xml(name, *self._written([token for row in rows for token in row]))

    def _add(self, node: Node, rows: list[list[_Token]]) -> None:
        if node.tag == TEXT:
            for text in _TOKEN.findall(node.content):
                self._add_text(_Token(text, node.look), rows)
        elif node.tag in ("sub", "sup"):
            self._add_script(node, rows[-1])
        elif node.has_class(*SHAPES):
            rows[-1].append(_Token(element=self._shape(node)))
        elif node.has_class("if"):
            rows[-1].append(_Token(f"\u2002{node.text}\u2002", node.look))
        elif node.has_class("word"):
            rows[-1].append(_Token(node.text, node.look))
        else:
            for child in node.children:
                self._add(child, rows)

    def _add_text(self, token: _Token, rows: list[list[_Token]]) -> None:
        if token.text == "(":
            rows.append([token])
        elif token.text == ")" and len(rows) > 1:
            _, *inside = rows.pop()
            brackets = xml("m:d", xml("m:e", *self._written(inside)))
            rows[-1].append(_Token(element=brackets))
        elif not token.text.isspace():
            rows[-1].append(token)
        elif rows[-1] and rows[-1][-1].text != " ":
            rows[-1].append(_Token(" ", token.look))

    def _add_script(self, node: Node, row: list[_Token]) -> None:
        """It belongs to the token before it: a number, a name, a unit or a whole bracket."""
        base = xml("m:e", *self._written([row.pop() if row else _Token("\u200b")]))
        if node.tag == "sub":
            script = xml("m:sSub", base, xml("m:sub", self._run(node.text, node.look, True)))
        elif len(base) == 1 and local_name(base[0]) == "sSub":
            script = xml("m:sSubSup", *base[0], self._row("m:sup", node.children))
        else:
            script = xml("m:sSup", base, self._row("m:sup", node.children))
        row.append(_Token(element=script))

    def _shape(self, node: Node) -> Element:
        if node.has_class("fraction"):
            above = self._row("m:num", _parts(node, "above"))
            return xml("m:f", above, self._row("m:den", _parts(node, "below")))
        if node.has_class("cases"):
            return _between("{", "", xml("m:e", self._cases(node)))
        inside = self._row("m:e", node.children)
        if node.has_class("root"):
            return xml("m:rad", xml("m:radPr", xml("m:degHide", val=1)), xml("m:deg"), inside)
        if node.has_class("overbar"):
            return xml("m:bar", xml("m:barPr", xml("m:pos", val="top")), inside)
        if node.has_class("absolute"):
            return _between("|", "|", inside)
        return xml("m:d", inside)

    def _cases(self, node: Node) -> Element:
        column = xml("m:mcPr", xml("m:count", val=1), xml("m:mcJc", val="left"))
        rows = [xml("m:mr", self._row("m:e", case.children)) for case in _parts(node, "case")]
        return xml("m:m", xml("m:mPr", xml("m:mcs", xml("m:mc", column))), *rows)

    def _written(self, tokens: list[_Token]) -> list[Element]:
        """Word sets the space round a sign by itself."""
        shown = [index for index, token in enumerate(tokens) if token.text != " "]
        signs = {
            index
            for before, index, _ in zip(shown, shown[1:], shown[2:], strict=False)
            if tokens[index].text in _SIGNS and tokens[before].text not in (*_SIGNS, ",", "(")
        }
        elements: list[Element] = []
        words: list[_Token] = []  # text in a row becomes one run
        for index, token in enumerate(tokens):
            if token.text == " ":
                if shown and shown[0] < index < shown[-1] and not signs & {index - 1, index + 1}:
                    words.append(_Token("\u00a0", token.look))
            elif token.element is None and index not in signs and not _is_operand(token):
                words.append(token)
            else:
                elements += self._texts(words)
                words = []
                if token.element is None:
                    elements.append(self._run(token.text, token.look, is_text=False))
                else:
                    elements.append(token.element)
        return elements + self._texts(words)

    def _texts(self, tokens: list[_Token]) -> list[Element]:
        return [
            self._run("".join(token.text for token in alike), look, is_text=True)
            for look, alike in groupby(tokens, key=lambda token: token.look)
        ]

    def _run(self, text: str, look: Look | None, is_text: bool) -> Element:
        font = xml("w:rFonts", ascii=_FONT, hAnsi=_FONT)
        properties = put(xml("w:rPr"), font, xml("w:sz", val=round(2 * self.size)))
        if look and look.is_bold:
            put(properties, xml("w:b"))
        if look and look.colour and look.colour != self.ink:
            put(properties, xml("w:color", val=look.colour))
        run = xml("m:r", properties, with_text("m:t", text))
        if is_text:
            run.insert(0, xml("m:rPr", xml("m:nor")))
        return run


def _is_operand(token: _Token) -> bool:
    """A letter that leans, or a number. A result stays text, so that it can be bold."""
    if token.look is None or token.look.is_bold:
        return False
    if len(token.text) == 1 and token.text.isalpha():
        return token.look.is_italic
    return bool(re.fullmatch(r"[0-9]+(\.[0-9]+)?", token.text))


def _parts(node: Node, name: str) -> list[Node]:
    return [child for child in node.children if child.has_class(name)]


def _between(opening: str, closing: str, inside: Element) -> Element:
    marks = xml("m:dPr", xml("m:begChr", val=opening), xml("m:endChr", val=closing))
    return xml("m:d", marks, inside)


def displayed(equation: Element) -> Element:
    """On a line of its own, at the left, with fractions at full size."""
    return xml("m:oMathPara", xml("m:oMathParaPr", xml("m:jc", val="left")), equation)


def needs_equation(node: Node) -> bool:
    """Whether ordinary text cannot show it. That has, for one, no power within a power."""
    if node.tag in ("sub", "sup"):
        inside = [inner for child in node.children for inner in child.walk()]
        return any(inner.tag in ("sub", "sup") or inner.has_class(*SHAPES) for inner in inside)
    return node.has_class(*SHAPES)


def is_in_words(step: Node) -> bool:
    """Whether it names its values by labels that must wrap, as a sentence does."""
    for node in step.walk():
        if node.has_class("long") and any(part.tag == "a" for part in node.children):
            return True
        is_name = node.tag == "a" and node.has_class("n")
        if is_name and any(" " in child.content for child in node.children):
            return True
    return False


def pieces(step: Node) -> list[Piece]:
    """A step as a whole, or a long one term by term."""
    found: list[Piece] = [[]]
    for child in step.children:
        if not child.has_class("long"):
            found[-1].append(child)
            continue
        for part in child.children:
            if part.is_blank:
                found.append([])
            found[-1].append(part)
    return found


def lines(nodes: Sequence[Node], room: float) -> Iterator[Piece]:
    """Steps in lines of about `room` letters. LibreOffice cannot break an equation by itself."""
    line: Piece = []
    for node in nodes:
        if node.is_blank:
            line.append(node)
            continue
        parts = [[node]]
        if node.has_class("step"):
            parts = pieces(node)
        for piece in parts:
            needed = _width(piece)
            if piece is parts[0]:  # a step that does not fit in what is left starts a line
                needed = _width([node])
            if _width(line) > 0 and _width(line) + needed > room:
                yield line
                line = []
            line += piece
    yield line


def _width(nodes: Iterable[Node]) -> float:
    """In letters. A sign takes more, and so does Hangul."""
    width = 0.0
    for node in nodes:
        if node.has_class("fraction", "cases"):
            width += 1 + max(_width([part]) for part in node.children)
        elif node.tag in ("sub", "sup"):
            width += 0.7 * _width(node.children)
        elif node.tag == TEXT:
            text = node.content.strip()
            width += len(text) + len(re.findall("[가-힣=×+−]", text))
        else:
            width += _width(node.children)
    return width
