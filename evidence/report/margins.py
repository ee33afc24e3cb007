"""The margins of safety of all chapters, as one list."""

import math
from typing import NamedTuple

from evidence.ledger.entries import MARGINS, Scalar, Table, scalar
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Source


class MarginRow(NamedTuple):
    """The lowest margin of one part in one mode."""

    table: Table
    part: Scalar
    case: Scalar
    mode: Scalar
    margin: Scalar
    decimals: int
    id: str  # of the value that holds it, if one does
    source: Source


def margin_tables(ledger: Ledger) -> list[Table]:
    """Those of all chapters."""
    return [table for table in ledger.tables.values() if MARGINS in table.tags]


def margin_rows(ledger: Ledger) -> list[MarginRow]:
    """The lowest first. One that is not established may be the worst, so it comes before them."""
    rows = []
    for table in margin_tables(ledger):
        margins = table["margin"]
        for index, row in enumerate(table.rows()):
            place = (row["part"], row["case"], row["mode"])
            margin = scalar(margins.cells[index])
            source = table.row_sources[index]
            rows.append(
                MarginRow(table, *place, margin, margins.digits, margins.ids[index], source)
            )
    return sorted(rows, key=_size)


def _size(row: MarginRow) -> float:
    if row.margin is None:
        return -math.inf
    return float(row.margin)
