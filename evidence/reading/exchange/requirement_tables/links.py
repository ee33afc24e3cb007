"""The links in a table's columns of parents and children."""

import re
from collections import defaultdict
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
_DIRECTION_OF_ROLE = {"parent": Direction.UP, "children": Direction.DOWN}
_SECOND_IDS = ("issueid", "issuekey", "globalid")  # Jira names a parent by its number


class Link(NamedTuple):
    """From a requirement to a name, which may be no requirement."""

    start: str
    end: Written
    direction: Direction
    is_certain: bool  # the package means it as a parent, so an unknown name is refused


def link_columns(records: Records) -> dict[Header, str]:
    """Each column of links, with its role. `Parent 2` has the role of `Parent 1`."""
    columns = records.layout.columns
    firsts: dict[Header, str] = {
        columns[role]: role for role in ("parent", "children") if role in columns
    }
    ignored = records.layout.ignored(records.table)
    links = dict(firsts)
    for first, role in firsts.items():
        for header in records.unread:
            if header not in ignored and are_fellows(first, header):
                links[header] = role
    return links


def table_links(records: Records, ids: Set[str]) -> Iterator[Link]:
    """Every link of the table. `ids` are all those of the package."""
    row_ids = [cell.text for cell in records.cells("id")]
    aliases = {alias: id for alias, id in _aliases(records).items() if alias not in ids}
    has_hashes = is_doorstop(records.layout.headers)
    for header, role in link_columns(records).items():
        usual = _usual_direction(role, header, records)
        is_first = header == records.layout.columns[role]
        certain = role == "parent" and is_first and is_certain(role, header, records.table)
        for id, row in zip(row_ids, records.rows, strict=True):
            cell = row[header.index]
            for direction, name in _ends(cell.text, usual, ids, has_hashes):
                end = Written(aliases.get(name, name), cell.source)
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
        return _DIRECTION_OF_ROLE[role]
    if role == "children" or direction_of(header.text) is Direction.DOWN:
        return Direction.DOWN
    if re.search("linkedworkitems|child|하위", squeeze(header.text)):  # it may hold both
        return Direction.UNKNOWN
    return Direction.UP


def _aliases(records: Records) -> dict[str, str]:
    """The id of each row by the tool's other ids for it. One that several rows share is none."""
    ids_by_alias = defaultdict(set)
    for header in records.unread:
        if squeeze(header.text) in _SECOND_IDS:
            for id, row in zip(records.cells("id"), records.rows, strict=True):
                ids_by_alias[row[header.index].text].add(id.text)
    return {alias: ids.pop() for alias, ids in ids_by_alias.items() if len(ids) == 1}


def _ends(
    text: str, usual: Direction, ids: Set[str], has_hashes: bool
) -> Iterator[tuple[Direction, str]]:
    """Each name in a cell of links, with the direction of its link."""
    if text in ids:
        yield usual, text
        return
    before_labels, *labels_and_texts = _LABEL.split(text)
    labels = labels_and_texts[0::2]
    groups = [_labelled(after_label, ids) for after_label in labels_and_texts[1::2]]
    if groups and all(groups) and not before_labels:
        for label, names in zip(labels, groups, strict=True):
            yield from ((direction_of(label), name) for name in names)
    else:
        for part in map(str.strip, re.split("[,;\n]", text)):
            yield from ((usual, name) for name in _names(part, ids, has_hashes))


def _labelled(text: str, ids: Set[str]) -> list[str]:
    """The ids after a label. What follows a comma in a title is no id."""
    names = []
    in_title = False
    for part in map(str.strip, re.split("[,;\n]", text)):
        item = _TITLED.fullmatch(part)
        if part in ids:
            names.append(part)
        elif item:
            names.append(item[1])
            in_title = " - " in part
        elif part and (not in_title or ids_in(part, ids)):
            return []
    return names


def _names(part: str, ids: Set[str], has_hashes: bool) -> list[str]:
    """The names in the text between two commas."""
    if part in ids:
        return [part]
    if key(part) in _NONE:
        return []
    hashed = _WITH_HASH.fullmatch(part)
    if hashed:
        name, ending = hashed.groups()
        if ending not in ids and (has_hashes or len(ending) >= 32):
            return [name]
    words = re.split(r"[\s|]+", part)
    if all(word in ids for word in words):
        return words
    return [part]
