"""What a table of requirements may hold that would give one another child, criterion or text."""

from collections.abc import Container, Iterator, Set
from dataclasses import replace

from evidence.ledger.entries import Finding
from evidence.ledger.words import tr
from evidence.reading.exchange.outside import ids_in
from evidence.reading.exchange.requirement_tables.columns import is_by_content, is_worded
from evidence.reading.exchange.requirement_tables.links import link_columns
from evidence.reading.exchange.requirement_words import (
    Direction,
    could_be_criterion,
    direction_of,
    is_prose,
    is_remark,
    obliges,
    speaks_of_family,
)
from evidence.reading.tables.headers import Header
from evidence.reading.tables.records import Records
from evidence.reading.tables.summary_rows import Row
from evidence.reading.typography import STRUCK

_DECIDING = ("criterion", "parent", "children", "not_applicable")
Family = Set[tuple[str, str]]  # each child with its parent


def table_findings(
    records: Records, ids: Set[str], family: Family, names: Container[str]
) -> Iterator[Finding]:
    """The table's remarks, each with the requirements that it keeps open.

    `names` are those of the package's parameters and analyses.
    """
    all_ids = tuple(cell.text for cell in records.cells("id"))
    for remark in records.remarks:
        if not remark.blocks:
            yield remark
        elif remark.code == "rows-left-out":
            rows = records.remarked[remark]
            yield replace(remark, requirements=_named_in(rows, ids))
        else:
            yield replace(remark, requirements=all_ids)
    yield from _struck(records)
    yield from _taken_by_content(records)
    read = link_columns(records)
    spare = [content.header for content in records.spare_columns() if content.header not in read]
    for header in spare:
        yield from _unread_words(header, records, names)
    if "source" in records and "source" not in records.table.columns:
        spare.append(records.layout.columns["source"])  # it may be a parent too
    for header in spare:
        yield from _unread_links(header, records, ids, family)


def _named_in(rows: list[Row], ids: Set[str]) -> tuple[str, ...]:
    named = (id for row in rows for cell in row for id in ids_in(cell.text, ids))
    return tuple(dict.fromkeys(named))


def _taken_by_content(records: Records) -> Iterator[Finding]:
    """The checker is told. A wrong id could join no criterion or link, and would be refused."""
    if not records.table.file:
        return
    for role in ("id", "text"):
        if is_by_content(role, records.layout, records.table):
            records.doubt_role(role, tr("the headers alone do not show that"))
            yield replace(records.remarks.pop(), harmless=True)


def _unread_words(header: Header, records: Records, names: Container[str]) -> Iterator[Finding]:
    """A criterion that is not read cannot fail, and a review does not cover a text that is not."""
    ids = [cell.text for cell in records.cells("id")]
    texts = {id: row[header.index].text for id, row in zip(ids, records.rows, strict=True)}
    judged = [id for id, text in texts.items() if could_be_criterion(text, names)]
    if judged:
        records.doubt_column(header, "criterion", tr("it compares values of the package"))
        yield replace(records.remarks.pop(), requirements=tuple(judged))
    elif "text" not in records.table.columns and not is_remark(header.text):
        is_text_plain = not any(obliges(cell.text) for cell in records.cells("text"))
        if is_text_plain and is_worded(list(texts.values())):
            records.doubt_column(header, "text", tr("it is worded as requirements are"))
            yield replace(records.remarks.pop(), requirements=tuple(ids))


def _unread_links(
    header: Header, records: Records, ids: Set[str], family: Family
) -> Iterator[Finding]:
    """Unless its header says which way a link runs, either end may be the parent."""
    direction = direction_of(header.text)
    if header == records.layout.columns.get("source"):
        direction = Direction.UP
    pairs = [
        (id, named)
        for id, named in _pairs(header, records, ids)
        if (id, named) not in family and (named, id) not in family
    ]
    if header == records.layout.columns.get("source"):
        pairs = [(id, named) for id, named in pairs if named not in _ancestors(id, family)]
    if not pairs:
        return
    row_ids, named_ids = zip(*pairs, strict=True)
    role = "parent"
    if direction is Direction.UP:
        parents = named_ids
    elif direction is Direction.DOWN:
        role = "children"
        parents = row_ids
    else:
        parents = named_ids + row_ids
    if header == records.layout.columns.get("source") and "parent" in records:
        records.doubt_role("source", tr("it names a requirement that is not given as the parent"))
    else:
        records.doubt_column(header, role, tr("it holds ids of requirements"))
    is_harmless = _uses_parents(records, family) and _only_mentions(header, records, set(row_ids))
    doubted = tuple(dict.fromkeys(parents))
    yield replace(records.remarks.pop(), requirements=doubted, harmless=is_harmless)


def _ancestors(id: str, family: Family) -> set[str]:
    """The requirements whose verdicts this one already counts in."""
    ancestors: set[str] = set()
    generation = {id}
    while generation:
        generation = {parent for child, parent in family if child in generation} - ancestors
        ancestors |= generation
    return ancestors


def _uses_parents(records: Records, family: Family) -> bool:
    """Whether the table has a column of parents that gives some row a parent."""
    children = {child for child, _ in family}
    return "parent" in records and any(cell.text in children for cell in records.cells("id"))


def _only_mentions(header: Header, records: Records, row_ids: Set[str]) -> bool:
    """Whether the column is like `See also` or `Notes`, and these rows name no parent there."""
    if direction_of(header.text) is not Direction.SIDEWAYS and not is_prose(header.text):
        return False
    rows = zip(records.cells("id"), records.rows, strict=True)
    return not any(
        speaks_of_family(row[header.index].text) for id, row in rows if id.text in row_ids
    )


def _pairs(header: Header, records: Records, ids: Set[str]) -> list[tuple[str, str]]:
    """The id of each row, with each other id that it has in this column.

    Plain numbers are ids only where some row has none, and no row names itself.
    """
    mentions = []
    for id, row in zip(records.cells("id"), records.rows, strict=True):
        mentions += [(id.text, named) for named in ids_in(row[header.index].text, ids)]
    pairs = [(id, named) for id, named in mentions if id != named]
    rows_with_links = {id for id, _ in pairs}
    could_be_a_tree = len(pairs) == len(mentions) and len(rows_with_links) < len(records)
    if all(named.isdigit() for _, named in pairs) and not could_be_a_tree:
        return []
    return pairs


def _struck(records: Records) -> Iterator[Finding]:
    columns = {header: role for role, header in records.layout.columns.items()}
    columns |= link_columns(records)
    for id_cell, row in zip(records.cells("id"), records.rows, strict=True):
        id = id_cell.text
        for header, role in columns.items():
            cell = row[header.index]
            if role != "id" and ((cell.struck and cell.text) or STRUCK in cell.text):
                message = tr("Part of the text of {id} is struck out.", id=id)
                is_harmless = role not in _DECIDING
                yield Finding("struck-text", "", message, cell.source, id, harmless=is_harmless)
