"""Which objects are requirements, and the doubts about those that are left out."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import get_close_matches

from evidence.ledger.entries import Finding
from evidence.ledger.words import some, tr
from evidence.reading.exchange.lost_children import says_no_requirement
from evidence.reading.exchange.outside import fits_pattern, is_listed
from evidence.reading.exchange.reqif.content import Content, Node, Object
from evidence.reading.exchange.reqif.ids import own_id
from evidence.reading.exchange.reqif.roles import HEADINGS, Roles, wording
from evidence.reading.exchange.reqif.settings import ReqifSource
from evidence.reading.exchange.requirement_words import is_remark, obliges
from evidence.reading.text import key

# The reasons to leave an object out.
DELETED = tr("flagged as deleted")
IGNORED = tr("of an ignored type")
TABLE = tr("parts of tables")
UNSELECTED = tr("not selected by ‘where’")
_UNSET = tr("with no value for ‘where’")
_HEADING = tr("headings")
_NO_TEXT = tr("with no text")

_HEADING_TYPES = ("heading", "section", "chapter", "folder")
_REQUIREMENT_TYPE = re.compile(r"requirement|\breq\b|anforderung|exigence|요구")


class Selection:
    """Sorts the objects into requirements and those left out, each with its reason."""

    def __init__(self, content: Content, given: ReqifSource, roles: Roles) -> None:
        self.content = content
        self.given = given
        self.roles = roles
        self.has_heading_type = any(key(kind) in _HEADING_TYPES for kind in roles.by_type)
        self.table_parts = self._table_parts()
        reasons = {item: self._reason(item) for item in content.objects}
        self.reasons = {item: why for item, why in reasons.items() if why}  # of those left out
        self.kept = [item for item in content.objects if item not in self.reasons]

    def findings(self) -> Iterator[Finding]:
        """What was left out, and may be a requirement all the same."""
        for kind, alike in self.roles.by_type.items():
            left = [item for item in alike if self.reasons.get(item) in (_HEADING, _NO_TEXT)]
            left = [item for item in left if self._where(item) != UNSELECTED]
            is_lost = all(item in self.reasons for item in alike)
            doubtful = [item for item in left if self._may_be_requirement(item, is_lost)]
            if doubtful:
                yield self._left_out(kind, doubtful)
        unset = [item for item, why in self.reasons.items() if why == _UNSET]
        if unset:
            message = tr(
                "Objects that lack an attribute of ‘where’ were left out: {ids}.",
                ids=self._ids(unset),
            )
            yield Finding("rows-left-out", "", message, unset[0].source)
        yield from self._slips()

    def is_unselected_requirement(self, item: Object) -> bool:
        """Whether `where` left it out, and nothing shows that it need not count for its parent."""
        if self.reasons.get(item) != UNSELECTED:
            return False
        id = own_id(item, self.roles)
        if is_listed(id, self.given.outside) or fits_pattern(id, self.given.outside):
            return False
        values = [value for name in self.given.where for value in item.choices(name)]
        return not any(map(says_no_requirement, values))

    def _table_parts(self) -> set[Object]:
        """The rows and cells of tables: the objects in a tree that are used in no other way."""
        placed = set()
        used_otherwise: set[Object | str] = set()
        for node in self.content.nodes:
            if node.object:
                placed.add(node.object)
                if not node.in_table or self._is_requirement_in_table(node.object, node):
                    used_otherwise.add(node.object)
        for relation in self.content.relations:
            used_otherwise.update((relation.start, relation.end))
        return {item for item in placed if item not in used_otherwise}

    def _is_requirement_in_table(self, item: Object, node: Node) -> bool:
        """Whether it says "shall", or has a text and either heads the table or is judged."""
        text = self.roles.value(item, "text")
        heads_the_table = bool(node.children) and not (node.above and node.above.in_table)
        return obliges(text) or (bool(text) and (heads_the_table or self._is_used(item)))

    def _is_used(self, item: Object) -> bool:
        return any(self.roles.value(item, role) for role in ("criterion", "parent"))

    def _reason(self, item: Object) -> str:
        """Why the object is left out. It is empty for a requirement."""
        if key(item.values.get("reqif.foreigndeleted", "")) in ("true", "1"):
            return DELETED
        if key(item.type) in self.roles.ignored:
            return IGNORED
        if item in self.table_parts:
            return TABLE
        if key(item.type) in _HEADING_TYPES:
            return _HEADING
        if self.roles.value(item, "text"):
            return self._where(item)
        if any(map(item.values.get, HEADINGS)):
            return _HEADING
        return _NO_TEXT

    def _where(self, item: Object) -> str:
        """Why `where` leaves the object out, if it does."""
        for name, wanted in self.given.where.items():
            if not item.choices(name):
                return _UNSET
            if item.choices(name).isdisjoint(map(key, wanted)):
                return UNSELECTED
        return ""

    def _may_be_requirement(self, item: Object, type_is_lost: bool) -> bool:
        written = {
            name: text for name, text in wording(item).items() if name not in self.roles.ignored
        }
        statements = [text for name, text in written.items() if not is_remark(name)]
        if self._is_used(item) or any(map(obliges, statements)):
            return True
        if self.reasons[item] == _NO_TEXT:
            has_sentence = any(len(text.split()) > 2 for text in written.values())
            return type_is_lost or has_sentence or bool(item.pictures)
        # Where headings have a type of their own, a requirement with only a title is none of them.
        is_apart = type_is_lost or self.has_heading_type
        is_named = bool(_REQUIREMENT_TYPE.search(key(item.type)))
        return is_apart and is_named and key(item.type) not in _HEADING_TYPES

    def _left_out(self, kind: str, objects: list[Object]) -> Finding:
        names = dict.fromkeys(name for item in objects for name in wording(item))
        message = tr(
            "Objects of the type ‘{type}’ were left out, and may be requirements: {ids}. "
            "Their attributes with words are: {attributes}. Name the one with their text as "
            "‘text’ under ‘columns’, or list the type or the attributes under ‘ignore’.",
            type=kind,
            ids=self._ids(objects),
            attributes=some(f"‘{self.content.attributes[name]}’" for name in names) or tr("none"),
        )
        return Finding("objects-left-out", "", message, objects[0].source)

    def _slips(self) -> Iterator[Finding]:
        """The objects that were left out for a typed value that is nearly one of `where`."""
        for name, wanted in self.given.where.items():
            by_value = defaultdict(list)
            for item, why in self.reasons.items():
                if why == UNSELECTED and key(name) in item.typed:
                    by_value[key(item.values[key(name)])].append(item)
            for value, objects in by_value.items():
                meant = _meant_by(value, list(map(key, wanted)))
                if meant:
                    message = tr(
                        "Objects were left out, as ‘{found}’ is not quite ‘{meant}’: {ids}.",
                        found=value,
                        meant=meant,
                        ids=self._ids(objects),
                    )
                    yield Finding("rows-left-out", "", message, objects[0].source)

    def _ids(self, objects: list[Object]) -> str:
        return some(self.roles.value(item, "id") or item.source for item in objects)


def _meant_by(value: str, wanted: list[str]) -> str:
    """The wanted value of which this is a slip, if any. `Unapproved` is no slip for `Approved`."""
    for meant in get_close_matches(value, wanted, n=1, cutoff=0.85):
        has_same_numbers = re.findall(r"\d+", value) == re.findall(r"\d+", meant)
        if has_same_numbers and not value.endswith(meant):
            return meant
    return ""
