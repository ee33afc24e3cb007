"""Parents and other links. A child that is not linked to its parent can fail without failing it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source, refusal, suggestion
from evidence.ledger.words import some, tr
from evidence.reading.exchange.lost_children import ChildOf
from evidence.reading.exchange.reqif.content import Node, Object, Relation
from evidence.reading.exchange.reqif.ids import own_id
from evidence.reading.exchange.reqif.selection import DELETED, IGNORED, UNSELECTED, Selection
from evidence.reading.exchange.reqif.settings import ReqifSource
from evidence.reading.exchange.requirement_words import Direction, direction_of
from evidence.reading.text import key

_PARENT_TYPES = ("parent", "has parent")
_ON_PURPOSE = (DELETED, IGNORED, UNSELECTED)
_UNNAMED = "related to"


class Loose(NamedTuple):
    """A relation that may make a requirement the child of an object in another file."""

    child: str  # its id
    type: str
    parent: str  # its identifier
    source: Source


def several_ids(text: str) -> list[str]:
    """The ids in one value."""
    return [part.strip() for part in re.split("[,;\n]", text) if part.strip()]


class Links:
    """Reads the trees, relations and `parent` attributes of the requirements in `ids`."""

    def __init__(self, selection: Selection, ids: dict[Object, str]) -> None:
        self.selection = selection
        self.given = selection.given
        self.ids = ids
        self.parents: dict[Object, list[str]] = defaultdict(list)
        self.shown: list[tuple[str, str, str]] = []  # from, type, to
        self.loose: list[Loose] = []
        self.related: list[ChildOf[Object]] = []  # by relations, whether or not they are kept
        self.findings: list[Finding] = []
        _check_relations(self.given, selection.content.relations)
        self._read_attributes()
        self._read_trees(selection.content.nodes)
        self._read_relations(selection.content.relations)

    def _doubt(self, parent: Object, message: str, source: Source) -> None:
        self.findings.append(Finding("relation-not-read", "", message, source, self.ids[parent]))

    def _read_attributes(self) -> None:
        roles = self.selection.roles
        by_id = defaultdict(list)
        for item in self.ids:
            by_id[own_id(item, roles)].append(item)
        for child in self.ids:
            written = roles.value(child, "parent")
            names = several_ids(written)
            if written in by_id:  # an id may itself hold a comma
                names = [written]
            for name in names:
                namesakes = [item for item in by_id.get(name, []) if item is not child]
                self.parents[child].append(self._parent_id(name, namesakes, child))

    def _parent_id(self, name: str, namesakes: list[Object], child: Object) -> str:
        """The id, with its prefixes, of the parent that an attribute names."""
        if not namesakes:
            return self.given.prefix + name
        if len({item.module for item in namesakes}) > 1:
            options = [self.ids[item].removeprefix(self.given.prefix) for item in namesakes]
            message = f"several modules have the parent '{name}'; write {' or '.join(options)}"
            raise refusal(child.source, message)
        return self.ids[namesakes[0]]

    def requirement_above(self, node: Node) -> Object | None:
        """The nearest requirement that a node stands under, whatever headings lie between."""
        for ancestor in node.ancestors():
            if ancestor.object in self.ids:
                return ancestor.object
        return None

    def _read_trees(self, nodes: list[Node]) -> None:
        missing = []
        for node in nodes:
            if node.object is None:
                missing.append(node)
            elif self.given.hierarchy and node.object in self.ids:
                parent = self.requirement_above(node)
                if parent:
                    self.parents[node.object].append(self.ids[parent])
        if missing:
            message = tr(
                "A specification lists objects that the file does not hold, at {places}. "
                "Export it again in full.",
                places=some(node.source for node in missing),
            )
            self.findings.append(Finding("objects-left-out", "", message, missing[0].source))

    def _read_relations(self, relations: list[Relation]) -> None:
        upward = {*_PARENT_TYPES, *map(key, self.given.parent_relations)}
        downward = set(map(key, self.given.child_relations))
        undecided = []
        unread = []
        by_type = defaultdict(list)
        for relation in relations:
            by_type[relation.type].append(relation)
        for relation in chain.from_iterable(by_type.values()):
            kind = key(relation.type)
            inside = self._ids_at_ends(relation)
            if len(inside) == 1:
                unread += inside
            if kind in downward:
                self._link(child=relation.end, parent=relation.start, relation=relation)
            elif kind in upward:
                self._link(child=relation.start, parent=relation.end, relation=relation)
            else:
                if len(inside) == 2:
                    self.shown.append((inside[0], relation.type, inside[1]))
                undecided.append(relation)
        self._doubt_undecided(undecided)
        if unread:
            message = tr(
                "Relations of {ids} lead to no requirement of this file, and were not read.",
                ids=some(dict.fromkeys(unread)),
            )
            source = Source(relations[0].source.file)
            self.findings.append(Finding("relation-not-read", "", message, source, harmless=True))

    def _ids_at_ends(self, relation: Relation) -> list[str]:
        """The ids of those ends of a relation that are requirements."""
        ends = (relation.start, relation.end)
        return [self.ids[end] for end in ends if isinstance(end, Object) and end in self.ids]

    def _link(self, child: Object | str, parent: Object | str, relation: Relation) -> None:
        if isinstance(child, Object) and isinstance(parent, Object):
            self.related.append(ChildOf(child, parent, relation.source))
        if isinstance(parent, str) or parent not in self.ids:
            self._note_loose(child, parent, relation)
        elif isinstance(child, Object) and child in self.ids:
            self.parents[child].append(self.ids[parent])
        elif not self._is_discarded(child):
            message = tr(
                "A relation ‘{type}’ gives {id} a child that is not among the requirements read "
                "from this file.",
                type=relation.type,
                id=self.ids[parent],
            )
            self._doubt(parent, message, relation.source)

    def _note_loose(self, child: Object | str, parent: Object | str, relation: Relation) -> None:
        if isinstance(parent, str) and isinstance(child, Object) and child in self.ids:
            self.loose.append(Loose(self.ids[child], relation.type, parent, relation.source))

    def _is_discarded(self, item: Object | str) -> bool:
        return isinstance(item, Object) and self.selection.reasons.get(item) in _ON_PURPOSE

    def _may_count(self, child: Object | str) -> bool:
        """Whether it would matter if this object were the child of a requirement."""
        if isinstance(child, Object) and self.selection.is_unselected_requirement(child):
            return True
        return not self._is_discarded(child)

    def _doubt_undecided(self, relations: list[Relation]) -> None:
        """Tools do not agree on what a relation means, so the package has to say."""
        doubts: dict[tuple[Object, str], Source] = {}
        for relation in relations:
            for child, parent in self._readings(relation):
                if isinstance(parent, str) or parent not in self.ids:
                    self._note_loose(child, parent, relation)
                elif self._may_count(child) and not self.are_linked(child, parent):
                    doubts.setdefault((parent, relation.type), relation.source)
        for (doubted, kind), source in doubts.items():
            message = tr(
                "A relation ‘{type}’ may give {id} a child, which would count in its verdict. "
                "List the type under ‘parent_relations’, ‘child_relations’ or ‘ignore’.",
                type=kind,
                id=self.ids[doubted],
            )
            self._doubt(doubted, message, source)

    def _readings(self, relation: Relation) -> Iterator[tuple[Object | str, Object | str]]:
        """Each child and parent that the relation may mean."""
        direction = direction_of(relation.type)
        if relation.type == _UNNAMED:
            direction = Direction.UNKNOWN
        if key(relation.type) in self.selection.roles.ignored:
            return
        if direction in (Direction.UP, Direction.UNKNOWN):
            yield relation.start, relation.end
        # Tools write `Child` from either end.
        if direction is Direction.DOWN and "child" in key(relation.type):
            yield relation.start, relation.end
        if direction in (Direction.DOWN, Direction.UNKNOWN):
            yield relation.end, relation.start

    def are_linked(self, one: Object | str, other: Object) -> bool:
        """Whether either is already the other's parent."""
        if isinstance(one, str) or one not in self.ids:
            return False
        if one is other or self.ids[other] in self.parents.get(one, ()):
            return True
        return self.ids[one] in self.parents.get(other, ())


def _check_relations(given: ReqifSource, relations: Iterable[Relation]) -> None:
    kinds = {key(relation.type): relation.type for relation in relations}
    for name in [*given.parent_relations, *given.child_relations]:
        if key(name) not in kinds:
            message = f"{given.file} has no relation '{name}'; {suggestion(name, kinds.values())}"
            raise refusal(name.source, message)
    for name in given.child_relations:
        if key(name) in map(key, [*given.parent_relations, *given.ignore]):
            raise refusal(name.source, f"'{name}' is listed twice; keep one")
