"""Finds a table in a file: the sheet or delimiter, the header row, and the columns."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from evidence.ledger.source import Problems, Source, refusal, suggestion
from evidence.reading.folder import Folder, file_name
from evidence.reading.tables.grid import Cell, Grid, text_grids
from evidence.reading.tables.headers import Header, Role, headers_of, match_roles, named
from evidence.reading.tables.numbers import looks_numeric
from evidence.reading.tables.source import TableSource
from evidence.reading.tables.workbooks.cells import column_letters
from evidence.reading.tables.workbooks.read import is_workbook, workbook_grids
from evidence.reading.text import decode, key
from evidence.reading.yaml_file import Items, Keyed, Written

MOST_BYTES = 100_000_000
HEADER_WITHIN = 60  # rows from the top


@dataclass(frozen=True)
class Layout:
    grid: Grid
    header_row: int
    headers: list[Header]
    candidates: dict[str, list[Header]]
    complete: bool  # it has every column that is required or that the package names
    weight: int = 0  # how well a finder thinks it fits, if not by the number of its roles
    other_sheets: tuple[Grid, ...] = ()  # the visible ones, unless the package names the sheet

    @property
    def source(self) -> Source:
        return max(self.grid.rows[self.header_row], key=lambda cell: cell.source.line).source

    @property
    def body(self) -> list[list[Cell]]:
        return self.grid.rows[self.header_row + 1 :]

    @property
    def rank(self) -> tuple[bool, int, int]:
        matched = sum(map(bool, self.candidates.values()))
        return self.complete, self.weight or matched, len(self.headers)

    @property
    def columns(self) -> dict[str, Header]:
        return {role: found[0] for role, found in self.candidates.items() if found}

    @property
    def unheaded(self) -> list[Header]:
        """The columns with no header, each by its letter, as in `column C`."""
        headed = {header.index for header in self.headers}
        row = self.grid.rows[self.header_row]
        return [
            Header(index, name := f"column {column_letters(index + 1)}", name, None)
            for index, cell in enumerate(row)
            if index not in headed and not cell.merged
        ]

    def is_comment(self, row: Sequence[Cell]) -> bool:
        """Whether the row is a line such as `# second series` in a text file."""
        if not self.grid.delimiter or not re.match(r"# \D", row[0].text):
            return False
        return not any(map(looks_numeric, row))

    def ignored(self, table: TableSource) -> list[Header]:
        """The columns that the package sets aside."""
        return set_aside([*self.headers, *self.unheaded], table)


def set_aside(headers: Sequence[Header], table: TableSource) -> list[Header]:
    """Those of the headers that the table lists under `ignore`."""
    return [header for name in table.ignore for header in named(headers, name)]


# Finds the header in a grid, if it has one.
Finder = Callable[[Grid, TableSource, Sequence[Role]], Layout | None]


def find_layout(
    table: TableSource, roles: Sequence[Role], folder: Folder, finder: Finder | None = None
) -> Layout:
    problems = Problems()
    names = [role.name for role in roles]
    for field, given in (("columns", table.columns), ("units", table.units)):
        for role in sorted(given.keys() - names):
            problems.add(table.at(field), f"'{role}' is not a role here; {suggestion(role, names)}")
    problems.refuse_if_any()
    grids = list(_grids(table, roles, folder))
    find = finder if finder and table.file else _best_header
    layouts = [layout for grid in grids if (layout := find(grid, table, roles))]
    if not layouts:
        broken = next((grid.broken for grid in grids if grid.broken), None)
        place = Source(grids[0].source.file) if grids and table.file else table.at()
        raise broken or refusal(place, "the table is empty; give it a header and rows")
    sheets = [layout for layout in layouts if layout.complete and layout.grid.source.sheet]
    most = max((layout.rank[1] for layout in sheets), default=0)
    if len(sheets := [layout for layout in sheets if not finder or 2 * layout.rank[1] > most]) > 1:
        options = " or ".join(f"sheet: {layout.grid.source.sheet}" for layout in sheets)
        raise refusal(table.at("file"), f"several sheets hold such a table; add {options}")
    best = max(layouts, key=lambda layout: layout.rank)
    if best.grid.broken:
        raise best.grid.broken
    best = _with_unheaded(best, table)
    _check_columns(best, table, roles)
    others = tuple(grid for grid in grids if grid.source.sheet and grid is not best.grid)
    return replace(best, other_sheets=others)


def _with_unheaded(layout: Layout, table: TableSource) -> Layout:
    """`columns` may name a column that has no header by its letter."""
    chosen = {
        role: named(layout.unheaded, wanted)
        for role, wanted in table.columns.items()
        if not layout.candidates[role]
    }
    return replace(layout, candidates=layout.candidates | chosen)


def _grids(table: TableSource, roles: Sequence[Role], folder: Folder) -> Iterable[Grid]:
    if table.file is None:
        return [_inline_grid(table, roles)]
    content, file = folder.read(table.file, table.at("file"), MOST_BYTES), file_name(table.file)
    if not is_workbook(content):
        if table.sheet:
            raise refusal(table.at("sheet"), f"{file} is text and has no sheets; delete 'sheet'")
        return text_grids(decode(content, file, table.encoding), file)
    grids = workbook_grids(content, file)
    if table.sheet is None:
        return [grid for grid in grids if not grid.hidden]
    if chosen := [grid for grid in grids if key(grid.source.sheet) == key(table.sheet)]:
        return chosen
    hint = suggestion(table.sheet, [grid.source.sheet for grid in grids])
    raise refusal(table.at("sheet"), f"{file} has no sheet '{table.sheet}'; {hint}")


def _inline_grid(table: TableSource, roles: Sequence[Role]) -> Grid:
    """Rows written in the package. A bare value stands for the first role."""
    problems, place = Problems(), table.at("rows")
    rows = [
        row if isinstance(row, Keyed) else Keyed.of(getattr(row, "source", place), **{"": row})
        for row in table.rows or []
    ]
    first = table.columns.get(roles[0].name, roles[0].name)
    rows_by_key = [{name or first: value for name, value in row.items()} for row in rows]
    keys = list(dict.fromkeys(name for row in rows_by_key for name in row))
    headers = [Header.parse(index, name) for index, name in enumerate(keys)]
    chosen = {f"where {name}": name for name in [*table.where, *table.ignore]} | dict(table.columns)
    used = {h.index for found in match_roles(headers, roles, chosen).values() for h in found}
    unknown = {name for index, name in enumerate(keys) if index not in used}
    cells = [[Cell(name, place) for name in keys]]
    for row, values in zip(rows, rows_by_key, strict=True):
        for name in unknown.intersection(values):
            hint = suggestion(name, [role.name for role in roles])
            problems.add(row.at(name), f"'{name}' is not a key here; {hint}")
        if any(isinstance(value, Keyed | Items) for value in values.values()):
            problems.add(row.source, "a row holds single values, as in {name: value}")
        given = [values.get(name) for name in keys]
        cells.append(
            [
                Cell(str(v), v.source) if isinstance(v, Written) else Cell("", row.source)
                for v in given
            ]
        )
    problems.refuse_if_any()
    return Grid(place, cells)


def _best_header(grid: Grid, table: TableSource, roles: Sequence[Role]) -> Layout | None:
    """The row that names the most roles. A title may name one too, but has no data beneath it."""
    needed = {role.name for role in roles if role.required} | table.columns.keys()
    numeric = [role.name for role in roles if role.numeric]
    layouts = []
    for index, row in enumerate(grid.rows[: HEADER_WITHIN if table.file else 1]):
        if headers := headers_of(row):
            ignored = set_aside(headers, table)
            usable = [header for header in headers if header not in ignored]
            candidates = match_roles(usable, roles, table.columns)
            for role in set(numeric).difference(table.columns) if table.file else ():
                below = grid.rows[index + 1 : index + 30]
                candidates[role] = [h for h in candidates[role] if not _is_wordy(below, h.index)]
            complete = all(candidates[role] for role in needed)
            complete = complete and all(named(headers, name) for name in table.where)
            layouts.append(Layout(grid, index, headers, candidates, complete))
        if any(layout.complete for layout in layouts) and _is_data(row, layouts, numeric):
            break
    return max(layouts, key=lambda layout: _score(layout, numeric), default=None)


def _is_wordy(rows: Sequence[Sequence[Cell]], column: int) -> bool:
    """Whether a column holds words and no digits, as a `Result` of "Pass" does."""
    texts = [row[column].text for row in rows if column < len(row) and row[column].text]
    return len(texts) > 1 and not any(
        char.isdigit() or char == "=" for text in texts for char in text
    )


def _is_data(row: Sequence[Cell], above: Sequence[Layout], numeric: Sequence[str]) -> bool:
    """Whether the row has a number under a complete header, so that no later row is the header."""
    return any(
        header.index < len(row) and looks_numeric(row[header.index])
        for layout in above[-3:-1]
        if layout.complete and (len(layout.headers) > 1 or len(headers_of(row)) == 1)
        for role in numeric
        for header in layout.candidates[role]
    )


def _score(layout: Layout, numeric: Sequence[str]) -> tuple[object, ...]:
    row = layout.grid.rows[layout.header_row]
    words = sum(not looks_numeric(row[header.index]) for header in layout.headers)
    below = layout.grid.rows[layout.header_row + 1 : layout.header_row + 2]
    has_data = any(
        header.index < len(cells) and looks_numeric(cells[header.index])
        for cells in below
        for role in numeric
        for header in layout.candidates[role]
    )
    return *layout.rank[:2], words, has_data


def _check_columns(layout: Layout, table: TableSource, roles: Sequence[Role]) -> None:
    problems, texts = Problems(), [header.text for header in layout.headers]
    file = layout.grid.source
    for role in roles:
        found = layout.candidates[role.name]
        if len(found) > 1 and len({header.text for header in found}) == 1:
            message = f"two columns are headed '{found[0].text}'; rename one"
            problems.add(layout.source, message)
        elif len(found) > 1:
            options = " or ".join(f'columns: {{{role.name}: "{h.text}"}}' for h in found)
            problems.add(layout.source, f"several columns could be '{role.name}'; add {options}")
        elif not found and role.name in table.columns:
            wanted = table.columns[role.name]
            hint = suggestion(wanted, texts)
            problems.add(wanted.source, f"{file} has no column '{wanted}'; {hint}")
        elif not found and role.required:
            problems.add(
                layout.source,
                f"no column is known to be '{role.name}'; add columns: {{{role.name}: HEADER}} "
                f"with one of {', '.join(map(repr, texts[:20]))}",
            )
    for unwanted in table.ignore:
        if not named([*layout.headers, *layout.unheaded], unwanted):
            hint = suggestion(unwanted, texts)
            problems.add(unwanted.source, f"{file} has no column '{unwanted}'; {hint}")
    for name in table.where:
        if len(found := named(layout.headers, name)) != 1:
            message = f"{file} has no column '{name}'; {suggestion(name, texts)}"
            twice = f"{file} has two columns headed '{name}'; rename one"
            problems.add(table.at("where"), twice if found else message)
    problems.refuse_if_any()
