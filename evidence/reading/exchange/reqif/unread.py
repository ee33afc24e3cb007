"""Attributes of requirements that were not read, though what they hold could fill a role."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace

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
    is_prose,
    is_remark,
    obliges,
    speaks_of_family,
)


def unread_attributes(
    selection: Selection, links: Links, names: Container[str]
) -> Iterator[Finding]:
    """A finding for each attribute that may hold links, criteria or the real text."""
    by_id = defaultdict(list)
    for item in selection.kept:
        by_id[own_id(item, selection.roles)].append(item)
    for name, objects in _holders_of_unread(selection).items():
        parents = _linked_by(name, objects, by_id, links)
        if parents:
            finding = _not_read(name, "parent", objects, parents, links)
            yield replace(finding, harmless=_only_mentions(name, objects, by_id))
        judged = [item for item in objects if could_be_criterion(item.values[name], names)]
        if judged:
            yield _not_read(name, "criterion", objects, judged, links)
        if _holds_texts(name, objects, selection.roles):
            yield _not_read(name, "text", objects, objects, links)


def _holders_of_unread(selection: Selection) -> dict[str, list[Object]]:
    """For each attribute that is not read, the requirements that have a value in it."""
    roles = selection.roles
    holders = defaultdict(list)
    for item in selection.kept:
        used = [roles.attribute(item, "id"), roles.attribute(item, "text")]
        for name, value in item.values.items():
            if value and name not in used and name not in roles.settled:
                holders[name].append(item)
    return holders


def _only_mentions(name: str, objects: list[Object], ids: Container[str]) -> bool:
    """Whether the attribute is free text, and no value calls an id a parent or a child."""
    texts = [item.values[name] for item in objects if ids_in(item.values[name], ids)]
    return is_prose(name) and not any(map(speaks_of_family, texts))


def _not_read(
    name: str, role: str, holders: list[Object], doubted: list[Object], links: Links
) -> Finding:
    message = tr(
        "The attribute ‘{name}’ was not read, and may hold the ‘{role}’ of requirements. "
        "Name it under ‘columns’, or list it under ‘ignore’.",
        name=links.selection.content.attributes[name],
        role=role,
    )
    ids = tuple(dict.fromkeys(links.ids[item] for item in doubted))
    return Finding("column-not-read", "", message, holders[0].source, requirements=ids)


def guessed_texts(selection: Selection) -> Iterator[Finding]:
    """A finding for each attribute taken as a text, where neither name nor words say so."""
    roles = selection.roles
    for kind, name in roles.own_text.items():
        objects = [item for item in roles.by_type[kind] if item not in selection.reasons]
        if not objects or is_named_as_text(name):
            continue
        if not any(obliges(item.values[name]) for item in objects):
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
    worded = [item for item in objects if obliges(wording(item).get(name, ""))]
    is_text_plain = not any(obliges(roles.value(item, "text")) for item in objects)
    return is_text_plain and 2 * len(worded) > len(objects)


def _linked_by(
    name: str, objects: list[Object], by_id: dict[str, list[Object]], links: Links
) -> list[Object]:
    """The requirements that an attribute may give a child.

    Plain numbers are ids only under a name like `Parent`.
    """
    direction = direction_of(name)
    parents = []
    for item in objects:
        ids = ids_in(item.values[name], by_id)
        if not speaks_of_family(name):
            ids = [id for id in ids if not re.fullmatch(r"[\d.]+", id)]
        named = [other for id in ids for other in by_id[id]]
        for other in named:
            if links.are_linked(item, other):
                continue
            if direction is not Direction.DOWN:
                parents.append(other)
            if direction is not Direction.UP:
                parents.append(item)
    return parents
