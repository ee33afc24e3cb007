"""Where a paragraph stands: its style, its indent, and what is drawn behind it and beside it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from evidence.report.word import roles, styles
from evidence.report.word.contents import is_left_out_of_contents
from evidence.report.word.look import Border
from evidence.report.word.markup import (
    Element,
    shading,
    twips,
    xml,
)
from evidence.report.word.roles import Role
from evidence.report.word.tree import Node

_BAR_GAP = 6  # points between a bar at the left and its text


@dataclass(frozen=True)
class Place:
    """What a block takes over from those that it lies in. Lengths are in points."""

    width: float
    role: Role = roles.BODY
    indent: float = 0
    shade: str = ""
    bar: Border | None = None  # down the left side
    bar_indent: float = 0

    @property
    def is_in_table(self) -> bool:
        """There, all text has the style of its cell."""
        return self.role in (roles.CELL, roles.HEAD_CELL)


def within(node: Node, place: Place) -> Place:
    """The place of what is in a block."""
    look = node.look
    place = replace(place, role=_role(node, place), shade=look.background or place.shade)
    if bar := look.border("left"):
        indent = place.indent + _BAR_GAP + bar.points
        return replace(place, bar=bar, indent=indent, bar_indent=indent)
    if node.tag in ("li", "html", "body"):
        return place
    indent = place.indent + look.length("margin-left") + look.length("padding-left")
    return replace(place, indent=min(max(0, indent), place.width / 2))


def _role(node: Node, place: Place) -> Role:
    if node.tag in ("caption", "figcaption"):
        return roles.CAPTION
    if node.tag == "h1" and is_left_out_of_contents(node):
        return roles.FRONT_HEADING
    if node.tag in roles.HEADINGS:
        return roles.HEADINGS[node.tag]
    if place.is_in_table:
        return place.role
    by_tag = {"figure": roles.FIGURE, "dl": roles.DETAIL}
    by_class = {"note": roles.NOTE}
    if node.parent and node.parent.has_class("cover"):
        by_class["title"] = roles.TITLE
    if node.parent and node.parent.has_class("equation"):
        by_class |= {"label": roles.LABEL, "math": roles.EQUATION}
    named_roles = (role for name, role in by_class.items() if node.has_class(name))
    return next(named_roles, by_tag.get(node.tag, place.role))


def shape(block: Node, place: Place, hang: float, style: styles.Style) -> Iterator[Element]:
    """The properties in which a paragraph differs from its style."""
    if place.indent or hang:
        yield xml("w:ind", left=twips(place.indent), hanging=twips(hang))
    if place.shade:
        yield shading(place.shade)
    if place.bar:
        yield xml("w:pBdr", styles.line("left", place.bar, space=_BAR_GAP))
    if place.role is roles.FIGURE:
        yield xml("w:jc", val="center")
    elif block.look["text-align"] != style.look["text-align"]:
        yield styles.alignment(block.look)
