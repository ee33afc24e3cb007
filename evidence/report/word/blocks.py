"""Turns blocks of HTML into paragraphs and tables. An element that is not known keeps its text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

from evidence.report.word import maths, roles, styles, tables
from evidence.report.word.contents import contents, is_contents
from evidence.report.word.markup import (
    Element,
    format_paragraph,
    is_paragraph,
    keep_with_next,
    named,
    spacer,
    twips,
    xml,
)
from evidence.report.word.numbering import HANG, numbered
from evidence.report.word.places import Place, shape, within
from evidence.report.word.references import bookmark, heading_number
from evidence.report.word.roles import Role
from evidence.report.word.runs import Runs, Tools
from evidence.report.word.tree import Node

_LETTER = 5.6  # points; about the width of a letter of an equation
_WIDE_GAP = 30  # points; any smaller one is left to the styles


@dataclass
class _Waiting:
    """What belongs to the next paragraph, whichever that will be."""

    targets: list[Node] = field(default_factory=list)  # of links
    left: list[Node] = field(default_factory=list)  # floats
    right: list[Node] = field(default_factory=list)
    numbering: Element | None = None
    new_page: bool = False
    gap: float = 0


class Flow:
    """Collects the paragraphs and tables of a section or of a cell, in `blocks`."""

    def __init__(self, tools: Tools) -> None:
        self.tools = tools
        self.blocks: list[Element] = []
        self.waiting = _Waiting()

    def add(self, node: Node, place: Place) -> None:
        """One block, with all that is in it."""
        look = node.look
        start = len(self.blocks)
        if node.tag not in roles.HEADINGS:
            self.waiting.targets.append(node)
        self.waiting.new_page |= look["break-before"] in ("page", "left", "right")
        if look.length("margin-top") > _WIDE_GAP:
            self.waiting.gap = look.length("margin-top")
        if node.tag == "table":
            self._table(node, place)
        elif is_contents(node):
            self._contents(node, place)
        elif node.tag in ("ul", "ol"):
            self._list(node, place)
        else:
            self.add_content(node, within(node, place))
        made = self.blocks[start:]
        if look["break-after"] == "avoid":
            keep_with_next(made)
        elif look["break-inside"] == "avoid":
            keep_with_next(made[:-1])
        self.waiting.new_page |= look["break-after"] in ("page", "left", "right")

    def add_content(self, node: Node, place: Place) -> None:
        """What is in a block."""
        line: list[Node] = []
        for child in self._flattened(node):
            if child.look["float"] == "right" and child.children and not child.holds_block:
                self.waiting.right.append(child)
            elif child.tag == "dt" and child.look["float"] == "left" and not child.holds_block:
                self._write_floats(place)
                self.waiting.left.append(child)
            elif child.starts_line and child.tag not in ("img", "svg"):
                self._line(node, line, place)
                line = []
                self.add(child, place)
            else:
                line.append(child)
        self._line(node, line, place)
        if node.tag == "hr":
            self.blocks.append(spacer(6))
            rule = styles.line("bottom", node.look.border("bottom"))
            format_paragraph(self.blocks[-1], xml("w:pBdr", rule))

    def _flattened(self, node: Node) -> Iterator[Node]:
        """Its children. One that lies in a line, but holds a block, gives way to its own."""
        for child in node.children:
            if child.holds_block and not child.starts_line:
                self.waiting.targets.append(child)
                yield from self._flattened(child)
            else:
                yield child

    def _write_floats(self, place: Place) -> None:
        """In a paragraph of their own, where no text follows to stand beside them."""
        if floats := self.waiting.left + self.waiting.right:
            self._paragraph(floats[0], [], place)

    def finish(self, place: Place) -> None:
        """Writes what still waits for a paragraph."""
        self._write_floats(place)
        if self.blocks and is_paragraph(self.blocks[-1]):
            self.blocks[-1].extend(self._bookmarks())

    def _line(self, block: Node, nodes: list[Node], place: Place) -> None:
        if not any(node.is_shown for node in nodes):
            self.waiting.targets += [inner for node in nodes for inner in node.walk()]
            return
        steps = list(takewhile(_is_part_of_equation, nodes))
        if block.has_class("math") and place.bar is None and _needs_own_lines(steps, place):
            self.waiting.targets += [step for step in steps if step.has_class("step")]
            for line in maths.lines(steps, (place.width - place.indent) / _LETTER):
                self._paragraph(block, line, place, is_equation=True)
            self._line(block, nodes[len(steps) :], place)
        else:
            self._paragraph(block, nodes, place)

    def _paragraph(
        self, block: Node, nodes: Sequence[Node], place: Place, is_equation: bool = False
    ) -> None:
        waiting = self.waiting
        runs = Runs(self.tools, self.tools.styles.of(place.role), place.width - place.indent)
        runs.paragraph.extend(self._bookmarks())
        hang = self._open(runs, block, place)
        if is_equation:
            runs.equation(list(nodes))
        elif block.tag in roles.HEADINGS:
            self._heading(runs, block, nodes)
        else:
            runs.add(nodes)
        if waiting.right:
            runs.mark("w:tab")
            runs.add(waiting.right)
            stop = xml("w:tab", val="right", pos=twips(place.width))
            format_paragraph(runs.paragraph, xml("w:tabs", stop))
        format_paragraph(runs.paragraph, *shape(block, place, hang, runs.style))
        self._append(runs.finished())

    def _open(self, runs: Runs, block: Node, place: Place) -> float:
        """Writes what stands before the text, and returns the room that this takes."""
        if self.waiting.numbering is not None:
            format_paragraph(runs.paragraph, self.waiting.numbering)
            return HANG
        if self.waiting.left or (place.bar and place.indent > place.bar_indent):
            runs.add(self.waiting.left)
            runs.mark("w:tab")
            return place.indent - place.bar_indent  # a bar stands where the first line starts
        return max(0, -block.look.length("text-indent"))

    def _heading(self, runs: Runs, heading: Node, nodes: Sequence[Node]) -> None:
        numbering = self.tools.references.headings.get(heading)
        if numbering is None:
            numbering = numbered(0)  # against a template whose headings are all numbered
        else:
            nodes = [node for node in nodes if node is not heading_number(heading)]
        format_paragraph(runs.paragraph, numbering)
        with runs.marking(heading):
            runs.add(nodes)

    def _bookmarks(self) -> list[Element]:
        names = map(self.tools.references.bookmarks.get, self.waiting.targets)
        marks = [mark for name in names if name for mark in bookmark(name)]
        self.waiting.targets = []
        return marks

    def _append(self, paragraph: Element) -> None:
        if self.waiting.gap and not self.waiting.new_page:
            self.blocks.append(spacer(self.waiting.gap))
        if self.waiting.new_page and self.blocks:
            format_paragraph(paragraph, xml("w:pageBreakBefore"))
        self.blocks.append(paragraph)
        self.waiting = _Waiting()

    def _list(self, node: Node, place: Place) -> None:
        level = ("bullet", "•", HANG)
        if node.tag == "ol":
            level = ("decimal", "%1.", HANG)
        start = node.attributes.get("start", "")
        id = self.tools.numbering.add([level], int(start) if start.isdecimal() else 1)
        place = replace(place, indent=place.indent + HANG + 4)
        if not place.is_in_table:
            place = replace(place, role=roles.LIST)
        for item in node.children:
            if item.tag == "li" and item.look["list-style-type"] != "none":
                self.waiting.numbering = numbered(id)
            if item.starts_line:
                self.add(item, place)
            else:
                self._line(node, [item], place)
            self.waiting.numbering = None

    def _contents(self, node: Node, place: Place) -> None:
        entries = [child for child in node.children if self.tools.references.target(child)]
        for child in node.children:
            if child is entries[0]:
                for paragraph in contents(entries, self.tools, place.width):
                    paragraph.extend(self._bookmarks())
                    self._append(paragraph)
            elif child.starts_line and child not in entries:
                self.add(child, place)
            elif child not in entries:
                self._line(node, [child], place)

    def _table(self, node: Node, place: Place) -> None:
        self._write_floats(place)
        caption = node.child("caption")
        if caption is not None:
            self.add(caption, place)
            keep_with_next(self.blocks[-1:])
        else:  # also since Word joins two tables that touch
            gap = spacer(self.waiting.gap or 4)
            gap.extend(self._bookmarks())
            self.waiting.gap = 0
            self._append(gap)
            keep_with_next([gap])
        if rows := tables.rows_of(node):
            table = tables.Table(node, rows, self.tools.styles, place.width - place.indent)
            self.blocks += [table.written(self._cell, place.indent), spacer(4)]
            if node.look["break-inside"] == "avoid":
                for row in self.blocks[-2].findall(named("w:tr"))[:-1]:
                    keep_with_next(list(row.iter(named("w:p"))))

    def _cell(self, cell: Node, role: Role, width: float, targets: list[Node]) -> list[Element]:
        flow = Flow(self.tools)
        place = Place(width, role)
        flow.waiting.targets += targets
        flow.add_content(cell, place)
        flow.finish(place)
        if not flow.blocks:
            flow._paragraph(cell, [], place)
        return flow.blocks


def _is_part_of_equation(node: Node) -> bool:
    return node.is_blank or (node.has_class("step", "if") and not maths.is_in_words(node))


def _needs_own_lines(steps: list[Node], place: Place) -> bool:
    """Within a line of text, Word makes fractions small."""
    if not any(step.has_class("step") for step in steps):
        return False
    has_fraction = any(node.has_class("fraction") for step in steps for node in step.walk())
    return has_fraction or place.role is roles.EQUATION
