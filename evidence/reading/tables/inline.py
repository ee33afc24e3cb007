"""A table whose rows are written in the package."""

from collections.abc import Sequence

from evidence.ledger.source import Problems, Source, suggestion
from evidence.reading.tables.grid import Cell, Grid
from evidence.reading.tables.headers import Header, Role, match_roles
from evidence.reading.tables.source import TableSource
from evidence.reading.yaml_file import Data, Items, Keyed, Written


def inline_grid(table: TableSource, roles: Sequence[Role]) -> Grid:
    """The keys become the header. A bare value stands for the first role."""
    place = table.at("rows")
    first = table.columns.get(roles[0].name, roles[0].name)
    rows = [_with_keys(row, first, place) for row in table.rows or []]
    keys = list(dict.fromkeys(name for row in rows for name in row))
    unknown = _unknown_keys(keys, table, roles)
    problems = Problems()
    cells = [[Cell(name, place) for name in keys]]
    for row in rows:
        for name in unknown.intersection(row):
            hint = suggestion(name, [role.name for role in roles])
            problems.add(row.at(name), f"'{name}' is not a key here; {hint}")
        if any(isinstance(value, Keyed | Items) for value in row.values()):
            problems.add(row.source, "a row holds single values, as in {name: value}")
        cells.append([_cell(row, name) for name in keys])
    problems.refuse_if_any()
    return Grid(place, cells)


def _with_keys(row: Data, first: str, place: Source) -> Keyed:
    if not isinstance(row, Keyed):
        keyed = Keyed(getattr(row, "source", place))
        keyed[first] = row
        return keyed
    keyed = Keyed(row.source)
    keyed.places.update(row.places)
    for name, value in row.items():
        keyed[name or first] = value
    return keyed


def _unknown_keys(keys: list[str], table: TableSource, roles: Sequence[Role]) -> set[str]:
    """Those that play no role, and that neither `where` nor `ignore` names."""
    headers = [Header.parse(index, name) for index, name in enumerate(keys)]
    chosen = {f"where {name}": name for name in [*table.where, *table.ignore]}
    chosen.update(table.columns)
    matches = match_roles(headers, roles, chosen).values()
    used = {header.index for candidates in matches for header in candidates}
    return {name for index, name in enumerate(keys) if index not in used}


def _cell(row: Keyed, name: str) -> Cell:
    value = row.get(name)
    if isinstance(value, Written):
        return Cell(str(value), value.source)
    return Cell("", row.source)
