"""Which objects are requirements, and the doubts about those that are left out."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import get_close_matches

from evidence.ledger.entries import Finding
from evidence.ledger.words import some, tr
from evidence.reading.exchange.lost_children import says_no_requirement
from evidence.reading.exchange.outside import fits_pattern, is_listed
from evidence.reading.exchange.reqif.content import Content, Object
from evidence.reading.exchange.reqif.ids import own_id
from evidence.reading.exchange.reqif.roles import HEADINGS, Roles, wording
from evidence.reading.exchange.reqif.settings import ReqifSource
from evidence.reading.exchange.requirement_words import is_remark, obliges
from evidence.reading.text import key

DELETED, IGNORED, TABLE = tr("flagged as deleted"), tr("of an ignored type"), tr("parts of tables")
_HEADING, _NO_TEXT = tr("headings"), tr("with no text")
UNSELECTED, _UNSET = tr("not selected by ‘where’"), tr("with no value for ‘where’")
_HEADING_TYPES = ("heading", "section", "chapter", "folder")
_REQUIREMENT_TYPE = re.compile(r"requirement|\breq\b|anforderung|exigence|요구")


class Selection:
    """Sorts the objects into requirements and those left out, each with its reason."""

    def __init__(self, content: Content, given: ReqifSource, roles: Roles) -> None:
        self.content, self.given, self.roles = content, given, roles
        self.has_heading_type = any(key(kind) in _HEADING_TYPES for kind in roles.by_type)
        self.table_parts = self._table_parts()
        self.reasons = {own: why for own in content.objects if (why := self._reason(own))}
        self.kept = [own for own in content.objects if own not in self.reasons]

    def findings(self) -> Iterator[Finding]:
        """What was left out, and may be a requirement all the same."""
        for kind, alike in self.roles.by_type.items():
            left = [own for own in alike if self.reasons.get(own) in (_HEADING, _NO_TEXT)]
            left = [own for own in left if self._where(own) != UNSELECTED]
            is_lost = all(own in self.reasons for own in alike)
            if doubtful := [own for own in left if self._may_be_requirement(own, is_lost)]:
                yield self._left_out(kind, doubtful)
        if unset := [own for own, why in self.reasons.items() if why == _UNSET]:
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
        """The rows and cells of tables. One that is worded or used as a requirement is not such."""
        parts, others = set(), set[Object | str]()
        for node in self.content.nodes:
            if own := node.object:
                text = self.roles.value(own, "text")
                is_top = bool(node.children) and not (node.above and node.above.in_table)
                if not node.in_table or obliges(text) or (text and (is_top or self._is_used(own))):
                    others.add(own)
                parts.add(own)
        for relation in self.content.relations:
            others.update((relation.start, relation.end))
        return {own for own in parts if own not in others}

    def _is_used(self, own: Object) -> bool:
        return any(self.roles.value(own, role) for role in ("criterion", "parent"))

    def _reason(self, own: Object) -> str:
        if key(own.values.get("reqif.foreigndeleted", "")) in ("true", "1"):
            return DELETED
        if key(own.type) in self.roles.ignored:
            return IGNORED
        if own in self.table_parts:
            return TABLE
        if key(own.type) in _HEADING_TYPES:
            return _HEADING
        if self.roles.value(own, "text"):
            return self._where(own)
        return _HEADING if any(map(own.values.get, HEADINGS)) else _NO_TEXT

    def _where(self, own: Object) -> str:
        for name, wanted in self.given.where.items():
            if own.choices(name).isdisjoint(map(key, wanted)):
                return UNSELECTED if own.choices(name) else _UNSET
        return ""

    def _may_be_requirement(self, own: Object, type_is_lost: bool) -> bool:
        written = {n: t for n, t in wording(own).items() if n not in self.roles.ignored}
        if self._is_used(own) or any(obliges(t) for n, t in written.items() if not is_remark(n)):
            return True
        if self.reasons[own] == _NO_TEXT:
            has_sentence = any(len(text.split()) > 2 for text in written.values())
            return type_is_lost or has_sentence or bool(own.pictures)
        # Where headings have a type of their own, a requirement with only a title is none of them.
        is_apart = type_is_lost or self.has_heading_type
        is_named = bool(_REQUIREMENT_TYPE.search(key(own.type)))
        return is_apart and is_named and key(own.type) not in _HEADING_TYPES

    def _left_out(self, kind: str, objects: list[Object]) -> Finding:
        names = dict.fromkeys(name for own in objects for name in wording(own))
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
        """Typed values that are nearly those of `where`. `Unapproved` is no slip for `Approved`."""
        for name, values in self.given.where.items():
            wanted, by_value = list(map(key, values)), defaultdict(list)
            for own, why in self.reasons.items():
                if why == UNSELECTED and key(name) in own.typed:
                    by_value[key(own.values[key(name)])].append(own)
            for found, objects in by_value.items():
                for meant in get_close_matches(found, wanted, 1, 0.85):
                    is_other = found.endswith(meant) or _digits(found) != _digits(meant)
                    if not is_other:
                        message = tr(
                            "Objects were left out, as ‘{found}’ is not quite ‘{meant}’: {ids}.",
                            found=found,
                            meant=meant,
                            ids=self._ids(objects),
                        )
                        yield Finding("rows-left-out", "", message, objects[0].source)

    def _ids(self, objects: list[Object]) -> str:
        return some(self.roles.value(own, "id") or own.source for own in objects)


def _digits(text: str) -> list[str]:
    return re.findall(r"\d+", text)
