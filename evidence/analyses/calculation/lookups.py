"""Tables that the steps call like functions."""

from dataclasses import replace
from itertools import pairwise

from evidence.analyses.calculation.cells import holds_numbers, numbers_of
from evidence.engine.parameters import named
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import LOOKUP, Column, Table
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.tables.headers import Role
from evidence.reading.tables.marks import doubt_marks
from evidence.reading.tables.records import Records
from evidence.reading.tables.source import TableSource

_ROLES = (
    Role("key", tr("Key")),
    Role("value", tr("Value"), numeric=True),
    Role("x", "x", numeric=True),
    Role("y", "y", numeric=True),
)


def enter_lookup(name: str, source: TableSource, sheet: Sheet) -> None:
    """Reads the table, and refuses one that gives two answers to one question."""
    roles = [role for role in _ROLES if role.name in source.columns]
    if len(roles) != 2:
        roles = list(_ROLES)
    records = sheet.read(source, roles, screen=False)
    if records.layout.columns.keys() == {"x", "y"}:
        columns = [numbers_of(records, "x"), numbers_of(records, "y")]
        _check_order(columns[0])
    elif records.layout.columns.keys() == {"key", "value"}:
        # A key with a blank value is not in the table. Asking for it then gives a finding.
        index = records.layout.columns["value"].index
        if any(not row[index].blank for row in records.rows):
            records.drop([row for row in records.rows if row[index].blank])
        columns = [_keys(records), numbers_of(records, "value")]
        _check_keys(*columns)
    else:
        raise refusal(
            source.at(),
            "a lookup has two columns; name them as in columns: {key: Material, value: Ftu}, "
            "or as x and y for a curve",
        )
    if source.file:
        headers = records.layout.columns
        columns = [replace(column, label=headers[column.name].name) for column in columns]
    doubt_marks(records)
    label, _ = named(name, None, None)
    table = sheet.keep(name, label, records, columns)
    sheet.ledger.tables[table.id] = replace(table, tags=(LOOKUP,))


def _keys(records: Records) -> Column:
    if holds_numbers(records, "key"):
        return numbers_of(records, "key")
    return records.texts("key")


def _check_keys(keys: Column, values: Column) -> None:
    problems = Problems()
    first: dict[object, int] = {}
    for row, key in enumerate(keys.cells):
        earlier = first.setdefault(key, row)
        if key == "":
            problems.add(keys.sources[row], "the key is blank; give one")
        elif values.cells[earlier] != values.cells[row]:
            problems.add(
                keys.sources[row],
                f"'{key}' has another value at {keys.sources[earlier]}; "
                "delete one, or choose rows with 'where'",
            )
    problems.refuse_if_any()


def _check_order(x: Column) -> None:
    """A point out of order is most often a slip, or the start of a second curve."""
    points = [float(cell or 0) for cell in x.cells]
    if len(points) < 2:
        raise refusal(x.sources[0], "a curve needs two points or more")
    is_rising = points[1] > points[0]
    for row, (before, point) in enumerate(pairwise(points), 1):
        if point == before or (point > before) != is_rising:
            raise refusal(
                x.sources[row],
                f"x is {point:g} after {before:g}; it must rise, or fall, from row to row",
            )


def why_not_in(table: Table, argument: float | str) -> str:
    """For a finding. A number is in the unit of the table's first column."""
    keys = table.columns[0]
    if isinstance(argument, str):
        return tr("‘{table}’ has no row for {key}", table=table.label, key=f"‘{argument}’")
    shown = with_unit(argument, keys.unit, 6)
    if keys.name == "key":
        return tr("‘{table}’ has no row for {key}", table=table.label, key=shown)
    points = [float(cell or 0) for cell in keys.cells]
    return tr(
        "{argument} is beyond ‘{table}’, which goes from {low} to {high}",
        argument=shown,
        table=table.label,
        low=with_unit(min(points), keys.unit, 6),
        high=with_unit(max(points), keys.unit, 6),
    )
