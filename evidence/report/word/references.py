"""What has a number, and what links to it. These become Word's SEQ and REF fields and bookmarks."""

import re
from dataclasses import dataclass

from evidence.report.word.markup import Element, xml
from evidence.report.word.numbering import HeadingNumbers
from evidence.report.word.tree import TEXT, Node, Printed

_NUMBER = re.compile(r"(?<![\w.])(?P<chapter>(?:[0-9]+|[A-Z])\.)(?P<count>[0-9]+)(?![0-9])", re.A)
_SEQUENCES = {"caption": "Table", "figcaption": "Figure"}
_FIRST_ID = 700_000_000  # of a bookmark; well away from those of a template


@dataclass(frozen=True)
class Counted:
    """The number of a table, figure or equation: `4.` and then a field that gives `2`."""

    chapter: str
    count: str
    instruction: str
    bookmark: str

    @property
    def number(self) -> str:
        """Such as `4.2`."""
        return self.chapter + self.count


class References:
    """Found in one pass before anything is written, since a link may come before its target."""

    def __init__(self, printed: Printed, heading_numbers: HeadingNumbers) -> None:
        self._by_id = printed.by_id
        self._last_id = _FIRST_ID
        self._counts: dict[str, int] = {}  # where each sequence stands
        self._of_owner: dict[Node, Counted] = {}
        self.counted: dict[Node, Counted] = {}  # by the piece of text that holds the number
        self.bookmarks: dict[Node, str] = {}  # of the elements that a link leads to
        self.headings: dict[Node, Element] = {}  # the numbering of those that Word numbers
        for node in printed.root.walk():
            target = self.target(node)
            if target is not None and target not in self.bookmarks:
                self.bookmarks[target] = self._new_name()
            self._count(node)
            if node.tag in ("h1", "h2") and (number := heading_number(node)):
                numbering = heading_numbers.next(int(node.tag == "h2"), number.text)
                if numbering is not None:
                    self.headings[node] = numbering

    def target(self, link: Node) -> Node | None:
        """The element that a link within the report leads to."""
        address = link.attributes.get("href", "")
        if link.tag != "a" or not address.startswith("#"):
            return None
        return self._by_id.get(address.removeprefix("#"))

    def _new_name(self) -> str:
        self._last_id += 1
        return f"_Ref{self._last_id}"

    def _count(self, node: Node) -> None:
        if node.tag in _SEQUENCES:
            self._note(_SEQUENCES[node.tag], node.child("b"), node.parent)
        elif node.has_class("tag"):
            owner = next((part for part in node.outwards() if part.has_class("equation")), None)
            self._note("Equation", node, owner)
        elif _is_number_of_step(node):
            self._note("Equation", node, node.parent)

    def _note(self, sequence: str, holder: Node | None, owner: Node | None) -> None:
        """`holder` shows the number, and `owner` is what has it."""
        text = holder and holder.child(TEXT)
        found = text and _NUMBER.search(text.content)
        if not (text and found and owner):
            return
        count = int(found["count"])
        instruction = f"SEQ {sequence} \\* ARABIC"
        if count != self._counts.get(sequence, 0) + 1:  # a new chapter, or a table that goes on
            instruction += f" \\r {count}"
        self._counts[sequence] = count
        counted = Counted(found["chapter"], found["count"], instruction, self._new_name())
        self.counted[text] = self._of_owner[owner] = counted

    def field_for(self, link: Node, target: Node) -> tuple[str, str] | None:
        """The number within the link's words, and the field that gives it. None if it has none."""
        if not link.has_class("ref") or [child.tag for child in link.children] != [TEXT]:
            return None
        heading = heading_number(target)
        if heading and target in self.headings and _mentions(link, heading.text):
            return heading.text, f"REF {self.bookmarks[target]} \\r \\h"
        for owner in target.outwards():
            counted = self._of_owner.get(owner)
            if counted and _mentions(link, counted.number):
                return counted.number, f"REF {counted.bookmark} \\h \\* MERGEFORMAT"
        return None


def heading_number(heading: Node) -> Node | None:
    """The element that holds the number with which a heading opens."""
    first = next((child for child in heading.children if not child.is_blank), None)
    if first is None or not first.has_class("number"):
        return None
    return first


def _mentions(link: Node, number: str) -> bool:
    whole = re.search(rf"(?<![\w.]){re.escape(number)}(?![\w.])", link.text, re.ASCII)
    return whole is not None and link.text.count(number) == 1


def _is_number_of_step(cell: Node) -> bool:
    """In a table of steps, the cell after each equation holds its number."""
    if cell.tag != "td" or cell.parent is None or not cell.has_class("right"):
        return False
    *others, last = [child for child in cell.parent.children if child.tag == "td"]
    if cell is not last or not others or not others[-1].has_class("math"):
        return False
    return any(node.has_class("step") for node in others[-1].children)


def bookmark(name: str) -> tuple[Element, Element]:
    """Its start and its end."""
    id = name.removeprefix("_Ref")
    return xml("w:bookmarkStart", id=id, name=name), xml("w:bookmarkEnd", id=id)
