"""Attributes of requirements that were not read, though what they hold could fill a role."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator

from evidence.ledger.entries import Finding
from evidence.ledger.words import tr
from evidence.reading.exchange.outside import ids_in
from evidence.reading.exchange.reqif.content import Object
from evidence.reading.exchange.reqif.ids import own_id
from evidence.reading.exchange.reqif.links import Links
from evidence.reading.exchange.reqif.roles import HEADINGS, Roles, is_named_as_text, wording
from evidence.reading.exchange.reqif.selection import Selection
from evidence.reading.exchange.requirement_words import (
    Direction,
    could_be_criterion,
    direction_of,
    is_remark,
    obliges,
)

_OF_FAMILY = re.compile(r"parent|child|derived from|traces? to|satisfie|refine|상위|하위")
_PROSE = re.compile(r"rationale|comment|note|remark|reason|비고|근거")


def unread_attributes(
    selection: Selection, links: Links, names: Container[str]
) -> Iterator[Finding]:
    """A finding for each attribute that may hold links, criteria or the real text."""
    roles, holders, by_id = selection.roles, defaultdict(list), defaultdict(list)
    for own in selection.kept:
        by_id[own_id(own, roles)].append(own)
        used = [roles.attribute(own, role) for role in ("id", "text")]
        for name, value in own.values.items():
            if value and name not in used and name not in roles.settled:
                holders[name].append(own)
    for name, objects in holders.items():
        doubted = {
            "parent": _linked_by(name, objects, by_id, links),
            "criterion": [own for own in objects if could_be_criterion(own.values[name], names)],
            "text": objects if _holds_texts(name, objects, roles) else [],
        }
        for role in (role for role in doubted if doubted[role]):
            message = tr(
                "The attribute ‘{name}’ was not read, and may hold the ‘{role}’ of requirements. "
                "Name it under ‘columns’, or list it under ‘ignore’.",
                name=selection.content.attributes[name],
                role=role,
            )
            is_mention = role == "parent" and _PROSE.search(name) and not _OF_FAMILY.search(name)
            yield Finding(
                "column-not-read",
                "",
                message,
                objects[0].source,
                harmless=bool(is_mention),
                requirements=tuple(dict.fromkeys(links.ids[own] for own in doubted[role])),
            )


def guessed_texts(selection: Selection) -> Iterator[Finding]:
    """A finding for each attribute taken as a text, where neither name nor words say so."""
    roles = selection.roles
    for kind, name in roles.own_text.items():
        objects = [own for own in roles.by_type[kind] if own not in selection.reasons]
        if not objects or is_named_as_text(name):
            continue
        if not any(obliges(own.values[name]) for own in objects):
            message = tr(
                "The attribute ‘{name}’ was taken as the text of objects of the type ‘{type}’, "
                "for want of another. Name it as ‘text’ under ‘columns’, or list the type under "
                "‘ignore’.",
                name=selection.content.attributes[name],
                type=kind,
            )
            yield Finding("doubtful-column", "", message, objects[0].source, harmless=True)


def _holds_texts(name: str, objects: list[Object], roles: Roles) -> bool:
    """Whether it is worded as requirements are, while the text that was read is not."""
    if "text" in roles.named or is_remark(name) or name in HEADINGS:
        return False
    worded = [own for own in objects if obliges(wording(own).get(name, ""))]
    is_text_plain = not any(obliges(roles.value(own, "text")) for own in objects)
    return is_text_plain and 2 * len(worded) > len(objects)


def _linked_by(
    name: str, objects: list[Object], by_id: dict[str, list[Object]], links: Links
) -> list[Object]:
    """Those that it may give a child. Plain numbers are ids only under a name like `Parent`."""
    direction, parents = direction_of(name), []
    for own in objects:
        for id in ids_in(own.values[name], by_id):
            if re.fullmatch(r"[\d.]+", id) and not _OF_FAMILY.search(name):
                continue
            for other in (other for other in by_id[id] if not links.are_linked(own, other)):
                if direction is not Direction.DOWN:
                    parents.append(other)
                if direction is not Direction.UP:
                    parents.append(own)
    return parents
