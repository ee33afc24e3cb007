"""Tables whose rows and cells are objects of their own, marked IS-TABLE-INTERNAL."""

from collections import defaultdict
from collections.abc import Container, Iterator
from typing import NamedTuple

from evidence.ledger.source import Source
from evidence.reading.exchange.reqif.content import Node, Object
from evidence.reading.exchange.reqif.roles import HEADINGS, Roles


class Table(NamedTuple):
    """One table, as text with a line for each row."""

    owner: Object | None  # the requirement that it stands under or after
    text: str
    parts: list[Object]
    source: Source


def tables(nodes: list[Node], requirements: Container[Object], roles: Roles) -> Iterator[Table]:
    """Each table that holds text. Some tools mark a table's own node, and some only its rows."""
    tops: dict[tuple[Node | None, Node | None], list[Node]] = defaultdict(list)
    starts: dict[Node | None, Node] = {}
    for node in nodes:
        if node.in_table and not (node.above and node.above.in_table):
            starts[node] = starts.get(node.before, node)  # the first of those side by side
            if node.object in requirements:
                starts[node] = node
            tops[node.above, starts[node]].append(node)
    for group in tops.values():
        lines = [line for top in group for line in _lines(top, requirements, roles)]
        text = "\n".join(line for line in lines if line.strip("| "))
        if text:
            parts = [item for top in group for item in _objects(top)]
            yield Table(_owner(group[0], requirements, roles), text, parts, group[0].source)


def _objects(node: Node) -> Iterator[Object]:
    if node.object:
        yield node.object
    for child in node.children:
        yield from _objects(child)


def _words(node: Node, roles: Roles) -> str:
    if node.object is None:
        return ""
    texts = [*map(node.object.values.get, HEADINGS), roles.value(node.object, "text")]
    return " ".join(" ".join(filter(None, texts)).split())


def _lines(node: Node, requirements: Container[Object], roles: Roles) -> Iterator[str]:
    if node.object not in requirements:
        yield _words(node, roles)
    if any(child.children for child in node.children):
        for child in node.children:
            yield from _lines(child, requirements, roles)
    else:
        yield " | ".join(_words(child, roles) for child in node.children)


def _owner(top: Node, requirements: Container[Object], roles: Roles) -> Object | None:
    near = [top, top.above, top.before]
    if top.above and not _words(top.above, roles):  # it is the table itself
        near += [top.above.above, top.above.before]
    return next((node.object for node in near if node and node.object in requirements), None)
