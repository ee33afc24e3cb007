"""A name that stands on several rows of a table. Its id reaches only one of them."""

from collections import defaultdict
from collections.abc import Iterator

from evidence.analyses.failure_rates.spellings import is_ditto
from evidence.ledger.entries import Finding, Table
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Source
from evidence.ledger.words import some, tr
from evidence.reading.text import key


def on_criterion(
    id: str, named: set[str], beneath: set[str], at: Source, ledger: Ledger
) -> Iterator[Finding]:
    """Blocks a criterion that rests on some rows of a name. The table's own sums have them all."""
    for table in ledger.tables.values():
        if not _is_table_of_parts(table):
            continue
        used = _used_from_outside(table.id.removesuffix("parts"), named, beneath, ledger)
        if not used:
            continue
        for title, parts in _rows_by_name(table, ledger).items():
            value = _partial_value(parts, used, ledger)
            if value:
                message = tr(
                    "‘{title}’ stands on {count} rows, and {value} is for one of them only. Give "
                    "each row its own name, or use them all: {parts}.",
                    title=title,
                    count=len(parts),
                    value=value,
                    parts=some(parts),
                )
                yield Finding("repeated-name", value, message, at, id)


def _is_table_of_parts(table: Table) -> bool:
    if not table.id.endswith(".parts"):
        return False
    return {"part", "model", "total"} <= {column.name for column in table.columns}


def _used_from_outside(prefix: str, named: set[str], beneath: set[str], ledger: Ledger) -> set[str]:
    """The analysis's values that the criterion names, or that something else beneath it takes."""
    used = set(named)
    for entry in beneath:
        if not entry.startswith(prefix):
            used.update(ledger[entry].inputs)
    return {entry for entry in used if entry.startswith(prefix)}


def _rows_by_name(table: Table, ledger: Ledger) -> dict[str, list[str]]:
    """The prefixes of the rows that share a name. A ditto mark repeats the name above it."""
    titles = dict(zip(table["total"].ids, map(str, table["part"].cells), strict=True))
    as_written = [id for id, value in ledger.values.items() if id in titles and value.row]
    spellings: dict[str, str] = {}
    rows = defaultdict(list)
    title = ""
    for id in as_written:
        if not is_ditto(titles[id]):
            title = spellings.setdefault(key(titles[id]), titles[id])
        rows[title].append(id.removesuffix(".total"))
    return {title: parts for title, parts in rows.items() if len(parts) > 1}


def _partial_value(parts: list[str], used: set[str], ledger: Ledger) -> str:
    """A value that is used without the other rows. A rate will do if none of theirs is higher."""
    values = {part: sorted(id for id in used if id.startswith(f"{part}.")) for part in parts}
    others = [part for part in parts if not values[part]]
    if not others:
        return ""
    for part in parts:
        for id in values[part]:
            is_a_sum = id.endswith((".total", ".quantity"))
            if is_a_sum or any(_may_be_higher(other, part, ledger) for other in others):
                return id
    return ""


def _may_be_higher(other: str, part: str, ledger: Ledger) -> bool:
    theirs = ledger.values[f"{other}.rate"].value
    ours = ledger.values[f"{part}.rate"].value
    return theirs is None or ours is None or float(theirs) > float(ours)
