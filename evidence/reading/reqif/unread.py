"""Attributes of requirements that were not read, though what they hold could fill a role."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator

from evidence.ledger.entries import Finding
from evidence.ledger.words import tr
from evidence.reading.reqif.content import Object
from evidence.reading.reqif.ids import own_id
from evidence.reading.reqif.links import several
from evidence.reading.reqif.roles import (
    HEADINGS,
    Roles,
    is_named_as_text,
    wording,
)
from evidence.reading.reqif.selection import Selection
from evidence.reading.requirement_words import (
    Direction,
    could_be_criterion,
    direction_of,
    is_remark,
    obliges,
)

_PARENT = re.compile(r"parent|derived from|traces? to|satisfies|refines|child|상위|하위")


def unread_attributes(selection: Selection, names: Container[str]) -> Iterator[Finding]:
    """A finding for each attribute that may hold parents, criteria or the real text."""
    roles, holders = selection.roles, defaultdict(list)
    for own in selection.kept:
        used = [roles.attribute(own, role) for role in ("id", "text")]
        for name, value in own.values.items():
            if value and name not in used and name not in roles.settled:
                holders[name].append(own)
    ids = {own_id(own, roles) for own in selection.kept}
    for name, objects in holders.items():
        if role := _role(name, objects, ids, roles, names):
            message = tr(
                "The attribute ‘{name}’ was not read, and may hold the ‘{role}’ of requirements. "
                "Name it under ‘columns’, or list it under ‘ignore’.",
                name=selection.content.attributes[name],
                role=role,
            )
            yield Finding("column-not-read", "", message, objects[0].source)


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


def _role(
    name: str, objects: list[Object], ids: set[str], roles: Roles, names: Container[str]
) -> str:
    if _holds_parents(name, objects, ids, roles):
        return "parent"
    if any(could_be_criterion(own.values[name], names) for own in objects):
        return "criterion"
    if "text" in roles.named or is_remark(name) or name in HEADINGS:
        return ""
    worded = [own for own in objects if obliges(wording(own).get(name, ""))]
    is_text_plain = not any(obliges(roles.value(own, "text")) for own in objects)
    return "text" if is_text_plain and 2 * len(worded) > len(objects) else ""


def _holds_parents(name: str, objects: list[Object], ids: set[str], roles: Roles) -> bool:
    """Whether it holds ids of other requirements. Numbers count only under a name like Parent."""
    named = [
        part for own in objects for part in several(own.values[name]) if part != own_id(own, roles)
    ]
    found = [part for part in named if part in ids]
    if _PARENT.search(name):
        return bool(found)
    is_sideways = direction_of(name) is Direction.SIDEWAYS
    words = [part for part in found if not re.fullmatch(r"[\d.]+", part)]
    return 2 * len(words) > max(len(named), len(objects)) and not is_sideways
