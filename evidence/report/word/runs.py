"""The content of one paragraph: text, links, fields, equations and pictures."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from docx.opc.constants import RELATIONSHIP_TYPE

from evidence.report.word import maths
from evidence.report.word.look import Look
from evidence.report.word.markup import Element, local_name, named, with_text, xml
from evidence.report.word.numbering import Numbering
from evidence.report.word.pictures import Pictures
from evidence.report.word.references import References, bookmark
from evidence.report.word.styles import Style, Styles
from evidence.report.word.tree import TEXT, Node

_WHITE = re.compile(r"[ \t\r\n]+")
_SAFE_ADDRESS = re.compile(r"https?://|mailto:|(?![/\\])[^:]+$")  # or a file beside the report


@dataclass(frozen=True)
class Tools:
    """What all paragraphs of one part share. `part` is the body, a header or a footer."""

    part: Any
    styles: Styles
    numbering: Numbering
    references: References
    pictures: Pictures
    page_height: float  # in points, between the margins


class Runs:
    """Fills `paragraph`, which is `width` points wide. White space collapses as in HTML."""

    def __init__(self, tools: Tools, style: Style, width: float) -> None:
        self.tools = tools
        self.style = style
        self.width = width
        self.paragraph = xml("w:p", xml("w:pPr", xml("w:pStyle", val=style.id)))
        self.is_empty = True
        self._into = self.paragraph
        self._is_line_start = True
        self._space: Look | None = None  # it is written only if something follows

    def add(self, nodes: Iterable[Node]) -> None:
        """Nodes that lie within a line."""
        for node in nodes:
            with self.marking(node):
                self._add(node)

    @contextmanager
    def marking(self, node: Node) -> Iterator[None]:
        """What is added meanwhile gets the bookmark of the node, if a link leads to that."""
        with self._bookmarked(self.tools.references.bookmarks.get(node)):
            yield

    @contextmanager
    def _bookmarked(self, name: str | None) -> Iterator[None]:
        if name is None:
            yield
            return
        start, end = bookmark(name)
        self._into.append(start)
        yield
        self._into.append(end)

    def _add(self, node: Node) -> None:
        if node in self.tools.references.counted:
            self._counted(node)
        elif node.tag == TEXT:
            self.text(node.content, node.look)
        elif node.tag == "br":
            self.mark("w:br")
        elif node.tag in ("img", "svg"):
            room = (self.width, 0.85 * self.tools.page_height)  # and its caption
            self._put(xml("w:r", self.tools.pictures.drawing(node, self.tools.part, room)))
        elif maths.needs_equation(node):
            self.equation([node])
        elif node.has_class("step") and not maths.is_in_words(node):
            for piece in maths.pieces(node):
                self.equation(piece)
                self._space = node.look
        elif node.tag == "a" and self._into is self.paragraph:
            self._link(node)
        else:
            self.add(node.children)
            if node.look["display"] == "inline-block" and node.look.length("width"):
                self.mark("w:tab")
            elif node.look.length("margin-right") > 0:
                self._space = node.look

    def text(self, text: str, look: Look) -> None:
        """Line ends and rows of spaces are kept only where the style sheets say so."""
        if not look["white-space"].startswith("pre"):
            text = text.replace("\n", " ")
        first, *others = text.split("\n")
        self._words(first, look)
        for line in others:
            self.mark("w:br")
            self._words(line, look)

    def _words(self, text: str, look: Look) -> None:
        if look["white-space"] in ("pre", "pre-wrap"):
            words = text.expandtabs(4)
        else:
            text = _WHITE.sub(" ", text)
            words = text.strip(" ")
            if text.startswith(" ") and self._space is None:
                self._space = look
        if not words:
            return
        if self._space is look and not self._is_line_start:
            self._space = None
            self._put(self._run(look, with_text("w:t", f" {words}")))
        else:
            self._put(self._run(look, with_text("w:t", words)))
        if text.endswith(" ") and not words.endswith(" "):
            self._space = look

    def mark(self, name: str) -> None:
        """A tab or the end of a line."""
        self._into.append(xml("w:r", xml(name)))
        self._space = None
        self._is_line_start = True

    def _run(self, look: Look, content: Element) -> Element:
        properties = self.tools.styles.run_properties(look, self.style)
        if len(properties):
            return xml("w:r", properties, content)
        return xml("w:r", content)

    def _put(self, element: Element) -> None:
        self._write_space()
        self._into.append(element)
        self.is_empty = False
        self._is_line_start = False

    def _write_space(self) -> None:
        if self._space is not None and not self._is_line_start:
            self._into.append(self._run(self._space, with_text("w:t", " ")))
        self._space = None

    def equation(self, nodes: list[Node]) -> None:
        """As one of Word's own."""
        if all(node.is_blank for node in nodes):
            return
        look = (nodes[0].parent or nodes[0]).look
        size = self.style.size * look.size / self.style.look.size
        for inner in (inner for node in nodes for inner in node.walk()):
            if inner in self.tools.references.bookmarks:
                self._into.extend(bookmark(self.tools.references.bookmarks[inner]))
        self._put(maths.Maths(size, self.style.look.colour).equation(nodes))

    def field(self, instruction: str, shown: str, look: Look) -> None:
        """`shown` stands in the file until Word works the field out again."""
        self.open_field(instruction, look)
        self._put(self._run(look, with_text("w:t", shown)))
        self.close_field(look)

    def open_field(self, instruction: str, look: Look) -> None:
        """What follows is the stored result of the field."""
        self._write_space()
        self._into.append(self._run(look, xml("w:fldChar", fldCharType="begin")))
        self._into.append(self._run(look, with_text("w:instrText", f" {instruction} ")))
        self._into.append(self._run(look, xml("w:fldChar", fldCharType="separate")))

    def close_field(self, look: Look) -> None:
        """It may be in a later paragraph than the one that opened it."""
        self._into.append(self._run(look, xml("w:fldChar", fldCharType="end")))

    def _counted(self, node: Node) -> None:
        counted = self.tools.references.counted[node]
        before, _, after = node.content.partition(counted.number)
        self.text(before, node.look)
        self._write_space()
        with self._bookmarked(counted.bookmark):
            self.text(counted.chapter, node.look)
            self.field(counted.instruction, counted.count, node.look)
        self.text(after, node.look)

    def _link(self, link: Node) -> None:
        references = self.tools.references
        target = references.target(link)
        address = link.attributes.get("href", "")
        if any(node.has_class("step") or maths.needs_equation(node) for node in link.walk()):
            self.add(link.children)  # LibreOffice loses an equation that lies in a link
        elif target is not None and (field := references.field_for(link, target)):
            number, instruction = field
            before, _, after = link.text.partition(number)
            self.text(before.replace(" ", "\u00a0"), link.look)
            self.field(instruction, number, link.look)
            self.text(after, link.look)
        elif target is not None:
            with self.linking(xml("w:hyperlink", anchor=references.bookmarks[target])):
                self.add(link.children)
        elif _SAFE_ADDRESS.match(address) and not address.startswith("#"):
            address = quote(address, safe="/:?#&=%@+,;~")
            relation = self.tools.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, True)
            hyperlink = xml("w:hyperlink")
            hyperlink.set(named("r:id"), relation)
            with self.linking(hyperlink):
                self.add(link.children)
        else:
            self.add(link.children)

    @contextmanager
    def linking(self, hyperlink: Element) -> Iterator[None]:
        """What is added meanwhile lies within the link."""
        self._write_space()
        self.paragraph.append(hyperlink)
        self._into = hyperlink
        yield
        self._into = self.paragraph

    def finished(self) -> Element:
        """The paragraph. Word would centre an equation that stands alone, unless it is told."""
        shown = [child for child in self.paragraph if local_name(child) in ("r", "hyperlink")]
        equations = self.paragraph.findall(named("m:oMath"))
        if len(equations) == 1 and not shown:
            place = self.paragraph.index(equations[0])
            self.paragraph.insert(place, maths.displayed(equations[0]))
        return self.paragraph
