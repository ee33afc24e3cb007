"""The HTML as a tree of what is printed, in which each node knows its look."""

import copy
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from xml.etree.ElementTree import tostring

import cssselect2
import tinycss2
import tinyhtml5

from evidence.report.word.look import Look
from evidence.report.word.style_sheets import StyleSheets

TEXT = "#text"


@dataclass(eq=False)
class Node:
    """An element, or a piece of text. The `content` of an `svg` is its XML."""

    tag: str
    look: Look
    parent: "Node | None" = field(default=None, repr=False)
    attributes: dict[str, str] = field(default_factory=dict)
    content: str = ""
    children: list["Node"] = field(default_factory=list)

    @property
    def id(self) -> str:
        """Empty if it has none."""
        return self.attributes.get("id", "")

    def has_class(self, *names: str) -> bool:
        """Whether it has any of them."""
        return any(name in names for name in self.attributes.get("class", "").split())

    def walk(self) -> Iterator["Node"]:
        """Itself and all within it, in the order of the text."""
        yield self
        for child in self.children:
            yield from child.walk()

    def outwards(self) -> Iterator["Node"]:
        """Itself, and then each element that it lies in."""
        node: Node | None = self
        while node is not None:
            yield node
            node = node.parent

    def child(self, *tags: str) -> "Node | None":
        """The first with one of these tags."""
        return next((child for child in self.children if child.tag in tags), None)

    @property
    def text(self) -> str:
        """All the text within it, on one line and with plain spaces."""
        return " ".join("".join(node.content for node in self.walk() if node.tag == TEXT).split())

    @property
    def is_blank(self) -> bool:
        """Whether it is only the white space between two tags."""
        return self.tag == TEXT and not self.content.strip(" \t\r\n")

    @property
    def is_shown(self) -> bool:
        """Whether it holds a picture, or any text but white space."""
        return any(
            node.tag == "img" or (node.content and not node.is_blank) for node in self.walk()
        )

    @cached_property
    def holds_block(self) -> bool:
        """Whether anything within it needs a line of its own."""
        return any(child.starts_line or child.holds_block for child in self.children)

    @property
    def starts_line(self) -> bool:
        """Whether it is a block. The parts of an equation are not."""
        if self.tag == TEXT or not self.look.is_block:
            return False
        return not self.has_class("above", "bar", "below", "case")


class Printed:
    """One HTML document. `strings` and `running` are what its pages repeat in their margins."""

    def __init__(self, html: str) -> None:
        root = tinyhtml5.parse(html, namespace_html_elements=False)
        self.sheets = StyleSheets(root)
        self.meta = {tag.get("name"): tag.get("content", "") for tag in root.iter("meta")}
        self.strings: dict[str, str] = {}
        self.running: dict[str, Node] = {}
        self.root = Node("document", self.sheets.start)
        self._add(cssselect2.ElementWrapper.from_html_root(root), self.root)
        self.by_id = {node.id: node for node in reversed(list(self.root.walk())) if node.id}

    def _add(self, element: Any, parent: Node) -> None:
        looks = self.sheets.looks(element, parent.look)
        look = looks[None]
        if look["display"] == "none":
            return
        node = Node(element.local_name, look, parent, dict(element.etree_element.attrib))
        if node.tag == "svg":
            drawing = copy.copy(element.etree_element)
            drawing.tail = None
            node.content = tostring(drawing, encoding="unicode")
        else:
            _add_generated(node, looks.get("before"))
            self._add_children(element, node)
            _add_generated(node, looks.get("after"))
        if look["string-set"]:
            self.strings.setdefault(look["string-set"].split()[0], node.text)
        if look["position"].startswith("running("):
            self.running[look["position"].removeprefix("running(").removesuffix(")")] = node
        elif look.size > 0:
            parent.children.append(node)

    def _add_children(self, element: Any, node: Node) -> None:
        wrapped = element.iter_children()
        _add_text(node, element.etree_element.text, node.look)
        for child in element.etree_element:
            if isinstance(child.tag, str):  # not a comment
                self._add(next(wrapped), node)
            _add_text(node, child.tail, node.look)


def _add_text(node: Node, text: str | None, look: Look) -> None:
    if text:
        node.children.append(Node(TEXT, look, node, content=text))


def _add_generated(node: Node, look: Look | None) -> None:
    """The words that a style sheet puts before or after an element."""
    if look is None or look["display"] == "none":
        return
    words = ""
    for token in tinycss2.parse_component_value_list(look["content"]):
        if token.type == "string":
            words += token.value
        elif token.type == "function" and token.lower_name == "attr":
            words += node.attributes.get(tinycss2.serialize(token.arguments).strip(), "")
    if words.strip():
        _add_text(node, words, look)
