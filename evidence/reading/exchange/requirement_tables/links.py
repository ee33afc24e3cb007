"""The links in a table's columns of parents and children."""

import re
from collections.abc import Iterator, Set
from typing import NamedTuple

from evidence.reading.exchange.outside import ids_in
from evidence.reading.exchange.requirement_tables.columns import (
    are_fellows,
    is_certain,
    is_doorstop,
)
from evidence.reading.exchange.requirement_words import Direction, direction_of
from evidence.reading.tables.headers import Header, squeeze
from evidence.reading.tables.records import Records
from evidence.reading.text import key
from evidence.reading.yaml_file import Written

_NONE = ("", "-", "–", "—", "none", "n/a", "없음")
_WITH_HASH = re.compile(r"(.+?):([A-Za-z0-9_=-]{6,})")  # Doorstop
_LABEL = re.compile(r"(?:^|[,;\n]) *([A-Za-z][A-Za-z _]{2,30}): ")  # Polarion's `refines: A-1`
_TITLED = re.compile(r"(?:[\w.-]+/)?(\w[\w.]*-\d+)(?: - .*)?")  # and its `project/A-1 - Title`
_SECOND_IDS = ("issueid", "issuekey", "globalid")  # Jira names a parent by its number


class Link(NamedTuple):
    """From a requirement to a name, which may be no requirement."""

    start: str
    end: Written
    direction: Direction
    is_certain: bool  # the package means it as a parent, so an unknown name is refused


def link_columns(records: Records) -> dict[Header, str]:
    """Each column of links, with its role."""
    columns = records.layout.columns
    found = {columns[role]: role for role in ("parent", "children") if role in columns}
    spare = [h for h in records.unread if h not in records.layout.ignored(records.table)]
    return found | {h: role for own, role in found.items() for h in spare if are_fellows(own, h)}


def table_links(records: Records, ids: Set[str]) -> Iterator[Link]:
    """Every link of the table. `ids` are all those of the package."""
    own_ids, aliases = [cell.text for cell in records.cells("id")], _aliases(records)
    has_hashes = is_doorstop(records.layout.headers)
    for header, role in link_columns(records).items():
        usual = _usual_direction(role, header, records)
        is_first = header == records.layout.columns[role]
        certain = role == "parent" and is_first and is_certain(role, header, records.table)
        for id, row in zip(own_ids, records.rows, strict=True):
            cell = row[header.index]
            for direction, name in _ends(cell.text, usual, ids, has_hashes):
                end = Written(name if name in ids else aliases.get(name, name), cell.source)
                yield Link(id, end, direction, certain and direction is Direction.UP)


def ids_with_no_parent(records: Records) -> set[str]:
    """The ids whose cell of parents says that there is none, as `-` does. A blank does not."""
    if "parent" not in records:
        return set()
    cells = zip(records.cells("id"), records.cells("parent"), strict=True)
    return {id.text for id, parent in cells if parent.text and key(parent.text) in _NONE}


def _usual_direction(role: str, header: Header, records: Records) -> Direction:
    """That of a link with no label. A column headed `Parent of` holds children."""
    if role in records.table.columns:
        return Direction.UP if role == "parent" else Direction.DOWN
    if role == "children" or direction_of(header.text) is Direction.DOWN:
        return Direction.DOWN
    is_mixed = re.search("linkedworkitems|child|하위", squeeze(header.text))
    return Direction.UNKNOWN if is_mixed else Direction.UP


def _aliases(records: Records) -> dict[str, str]:
    """The id of each row by the tool's other ids for it."""
    id = records.layout.columns["id"].index
    others = [h.index for h in records.unread if squeeze(h.text) in _SECOND_IDS]
    pairs = {(row[index].text, row[id].text) for index in others for row in records.rows}
    aliases = dict(pairs)
    unclear = {alias for alias, own in pairs if aliases[alias] != own}
    return {alias: own for alias, own in aliases.items() if alias not in unclear}


def _ends(
    text: str, usual: Direction, ids: Set[str], has_hashes: bool
) -> Iterator[tuple[Direction, str]]:
    if text in ids:
        yield usual, text
        return
    first, *labelled = _LABEL.split(text)
    groups = [_labelled(own, ids) for own in labelled[1::2]]
    if first or not groups or not all(groups):
        for part in map(str.strip, re.split("[,;\n]", text)):
            yield from ((usual, name) for name in _names(part, ids, has_hashes))
        return
    for label, names in zip(labelled[::2], groups, strict=True):
        yield from ((direction_of(label), name) for name in names)


def _labelled(text: str, ids: Set[str]) -> list[str]:
    """The ids after a label. What follows a comma in a title is no id."""
    names, in_title = [], False
    for part in map(str.strip, re.split("[,;\n]", text)):
        if part in ids:
            names.append(part)
        elif item := _TITLED.fullmatch(part):
            names.append(item[1])
            in_title = " - " in part
        elif part and (not in_title or ids_in(part, ids)):
            return []
    return names


def _names(part: str, ids: Set[str], has_hashes: bool) -> list[str]:
    if part in ids:
        return [part]
    if key(part) in _NONE:
        return []
    hashed = _WITH_HASH.fullmatch(part)
    is_hash = hashed and hashed[2] not in ids and (has_hashes or len(hashed[2]) >= 32)
    if hashed and is_hash:
        return [hashed[1]]
    words = re.split(r"[\s|]+", part)
    return words if all(word in ids for word in words) else [part]
