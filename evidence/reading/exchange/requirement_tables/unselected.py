"""The rows that `where` leaves out, and the parents that lose a child by that."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace

from evidence.ledger.entries import Finding
from evidence.reading.exchange.lost_children import (
    ChildOf,
    lost_children,
    lost_children_finding,
    says_no_requirement,
)
from evidence.reading.exchange.outside import fits_pattern, ids_in, is_listed
from evidence.reading.exchange.requirement_tables.links import table_links
from evidence.reading.exchange.requirement_words import Direction
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import named
from evidence.reading.tables.records import Records
from evidence.reading.tables.summary_rows import Row


def unselected_children(
    records: Records, ids: Set[str], outside: Sequence[str]
) -> Iterator[Finding]:
    """A finding for each requirement with a child that `where` leaves out.

    `ids` are all those of the package, so a row that another entry takes in is not lost.
    """
    if not records.table.where:
        return
    left_out = _left_out_rows(records, ids)
    filters = [named(records.layout.headers, name)[0].index for name in records.table.where]

    def is_settled(id: str) -> bool:
        if id not in left_out or is_listed(id, outside) or fits_pattern(id, outside):
            return True
        return any(says_no_requirement(left_out[id][index].text) for index in filters)

    whole_table = replace(records, rows=[*records.rows, *left_out.values()])
    links = _links(whole_table, ids | left_out.keys())
    for parent, lost in lost_children(links, ids, is_settled).items():
        yield lost_children_finding(parent, [link.child for link in lost], lost[0].source)


def _left_out_rows(records: Records, ids: Set[str]) -> dict[str, Row]:
    """The rows with an id that is not in the package, by that id."""
    layout = records.layout
    width = len(layout.grid.rows[layout.header_row])
    rows = {}
    for row in layout.body:
        padded = row + [Cell("", row[0].source)] * (width - len(row))
        id = padded[layout.columns["id"].index].text
        if id and id not in ids:
            rows[id] = padded
    return rows


def _links(records: Records, ids: Set[str]) -> Iterator[ChildOf[str]]:
    """Each link that may run from a child to its parent."""
    for link in table_links(records, ids):
        ends = [str(link.end)]
        if link.end not in ids:
            ends = ids_in(link.end, ids)
        for end in ends:
            if link.direction in (Direction.UP, Direction.UNKNOWN):
                yield ChildOf(link.start, end, link.end.source)
