"""Finds a table in a file: the sheet or delimiter, the header row, and the columns."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from evidence.ledger.source import InputError, Problems, Source, refusal, suggestion
from evidence.reading.folder import Folder, file_name
from evidence.reading.tables.grid import Cell, Grid, split_at_spaces, text_grids
from evidence.reading.tables.headers import Header, Role, by_letter, headers_of, match_roles, named
from evidence.reading.tables.inline import inline_grid
from evidence.reading.tables.numbers import looks_numeric
from evidence.reading.tables.source import TableSource
from evidence.reading.tables.workbooks.read import is_workbook, workbook_grids
from evidence.reading.text import decode, key

MOST_BYTES = 100_000_000
HEADER_WITHIN = 60  # rows from the top


@dataclass(frozen=True)
class Layout:
    """Where a table stands in a grid, and which of its columns could play each role."""

    grid: Grid
    header_row: int
    headers: list[Header]
    candidates: dict[str, list[Header]]
    complete: bool  # it has every column that is required or that the package names
    weight: int = 0  # how well a finder thinks it fits, if not by the number of its roles
    other_sheets: tuple[Grid, ...] = ()  # the visible ones, unless the package names the sheet

    @property
    def source(self) -> Source:
        """The place of the header. If it spans several lines, this is the last."""
        return max(self.grid.rows[self.header_row], key=lambda cell: cell.source.line).source

    @property
    def body(self) -> list[list[Cell]]:
        """All rows under the header, before any is left out."""
        return self.grid.rows[self.header_row + 1 :]

    @property
    def rank(self) -> tuple[bool, int, int]:
        """Of two layouts, the one with the higher rank is taken."""
        return self.complete, self.fit, len(self.headers)

    @property
    def fit(self) -> int:
        """The finder's weight, or else the number of roles that have a column."""
        return self.weight or len(self.columns)

    @property
    def columns(self) -> dict[str, Header]:
        """The column of each role that has one."""
        return {role: found[0] for role, found in self.candidates.items() if found}

    @property
    def unheaded(self) -> list[Header]:
        """The columns with no header, each by its letter, as in `column C`."""
        headed = {header.index for header in self.headers}
        columns = []
        for index, cell in enumerate(self.grid.rows[self.header_row]):
            if index not in headed and not cell.merged:
                name = by_letter(index)
                columns.append(Header(index, name, name, None))
        return columns

    def is_comment(self, row: Sequence[Cell]) -> bool:
        """Whether the row is a line such as `# second series` in a text file."""
        if not self.grid.delimiter or not re.match(r"# \D|#$", row[0].text):
            return False
        if row[0].text == "#":
            return len(row) == 1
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
    """The sheet or delimiter, and the header row, that fit the roles best.

    It refuses a table in which a role has several columns, or a required role has none.
    """
    _check_role_names(table, roles)
    grids = list(_grids(table, roles, folder))
    find: Finder = _best_header
    if finder and table.file:
        find = finder
    layouts = [layout for grid in grids if (layout := find(grid, table, roles))]
    if not any(layout.complete for layout in layouts):
        spaced = filter(None, map(split_at_spaces, grids))
        layouts += [layout for grid in spaced if (layout := find(grid, table, roles))]
    if not layouts:
        raise _no_table(grids, table)
    _refuse_rival_sheets(layouts, table, are_weighed=finder is not None)
    best = max(layouts, key=lambda layout: layout.rank)
    if best.grid.broken:
        raise best.grid.broken
    best = _with_unheaded(best, table)
    _check_columns(best, table, roles)
    others = tuple(grid for grid in grids if grid.source.sheet and grid is not best.grid)
    return replace(best, other_sheets=others)


def _check_role_names(table: TableSource, roles: Sequence[Role]) -> None:
    problems = Problems()
    names = [role.name for role in roles]
    for field, given in (("columns", table.columns), ("units", table.units)):
        for role in sorted(given.keys() - names):
            problems.add(table.at(field), f"'{role}' is not a role here; {suggestion(role, names)}")
    problems.refuse_if_any()


def _no_table(grids: Sequence[Grid], table: TableSource) -> InputError:
    for grid in grids:
        if grid.broken:
            return grid.broken
    place = table.at()
    if grids and table.file:
        place = Source(grids[0].source.file)
    return refusal(place, "the table is empty; give it a header and rows")


def _refuse_rival_sheets(layouts: Sequence[Layout], table: TableSource, are_weighed: bool) -> None:
    """Where a finder has weighed the sheets, a rival needs over half the weight of the best."""
    rivals = [layout for layout in layouts if layout.complete and layout.grid.source.sheet]
    if are_weighed and rivals:
        most = max(layout.fit for layout in rivals)
        rivals = [layout for layout in rivals if 2 * layout.fit > most]
    if len(rivals) > 1:
        options = " or ".join(f"sheet: {layout.grid.source.sheet}" for layout in rivals)
        raise refusal(table.at("file"), f"several sheets hold such a table; add {options}")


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
        return [inline_grid(table, roles)]
    content = folder.read(table.file, table.at("file"), MOST_BYTES)
    file = file_name(table.file)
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


def _best_header(grid: Grid, table: TableSource, roles: Sequence[Role]) -> Layout | None:
    """The row that names the most roles. A title may name one too, but has no data beneath it."""
    numeric = [role.name for role in roles if role.numeric]
    searched = HEADER_WITHIN if table.file else 1
    layouts = []
    for index, row in enumerate(grid.rows[:searched]):
        if layout := _with_header_at(index, grid, table, roles):
            layouts.append(layout)
        if any(layout.complete for layout in layouts) and _is_data(row, layouts, numeric):
            break
    return max(layouts, key=lambda layout: _score(layout, numeric), default=None)


def _with_header_at(
    index: int, grid: Grid, table: TableSource, roles: Sequence[Role]
) -> Layout | None:
    headers = headers_of(grid.rows[index])
    if not headers:
        return None
    ignored = set_aside(headers, table)
    usable = [header for header in headers if header not in ignored]
    candidates = match_roles(usable, roles, table.columns)
    for role in roles:
        # Ids may be set aside as a sign of groups, and the namesakes of a column that is read.
        wanted = table.columns.get(role.name, "")
        if wanted and (role.any_will_do or key(wanted).startswith("column ")):
            candidates[role.name] = named(headers, wanted)
    below = grid.rows[index + 1 : index + 30]
    for role in roles:
        if table.file and role.numeric and role.name not in table.columns:
            candidates[role.name] = [
                header for header in candidates[role.name] if not _is_wordy(below, header.index)
            ]
    needed = {role.name for role in roles if role.required} | table.columns.keys()
    has_roles = all(candidates[role] for role in needed)
    has_tested_columns = all(named(headers, name) for name in table.where)
    return Layout(grid, index, headers, candidates, has_roles and has_tested_columns)


def _is_wordy(rows: Sequence[Sequence[Cell]], column: int) -> bool:
    """Whether a column holds words and no digits, as a `Result` of "Pass" does."""
    texts = [row[column].text for row in rows if column < len(row) and row[column].text]
    return len(texts) > 1 and not any(
        char.isdigit() or char == "=" for text in texts for char in text
    )


def _is_data(row: Sequence[Cell], layouts: Sequence[Layout], numeric: Sequence[str]) -> bool:
    """Whether the row has a number under a complete header, so that no later row is the header."""
    for layout in layouts[-3:-1]:  # the last is the row itself; a row of units may lie between
        may_be_title = len(layout.headers) == 1 and len(headers_of(row)) != 1
        if layout.complete and not may_be_title and _has_number(row, layout, numeric):
            return True
    return False


def _has_number(row: Sequence[Cell], layout: Layout, numeric: Sequence[str]) -> bool:
    """Whether the row has a number in a column that could play a numeric role."""
    indexes = [header.index for role in numeric for header in layout.candidates[role]]
    return any(index < len(row) and looks_numeric(row[index]) for index in indexes)


def _score(layout: Layout, numeric: Sequence[str]) -> tuple[object, ...]:
    row = layout.grid.rows[layout.header_row]
    words = sum(not looks_numeric(row[header.index]) for header in layout.headers)
    below = layout.grid.rows[layout.header_row + 1 : layout.header_row + 2]
    has_data = any(_has_number(cells, layout, numeric) for cells in below)
    return layout.complete, layout.fit, words, has_data


def _is_all_numbers(layout: Layout) -> bool:
    row = layout.grid.rows[layout.header_row]
    return all(looks_numeric(cell) for cell in row if not cell.blank)


def _check_columns(layout: Layout, table: TableSource, roles: Sequence[Role]) -> None:
    problems = Problems()
    texts = [header.text for header in layout.headers]
    file = layout.grid.source
    for role in roles:
        found = layout.candidates[role.name]
        is_needed = role.required or role.name in table.columns
        if len(found) > 1 and len({header.text for header in found}) == 1:
            options = " or ".join(f"{{{role.name}: {by_letter(h.index)}}}" for h in found[:5])
            message = (
                f"two columns are headed '{found[0].text}'; rename one, or add columns: {options}"
            )
            problems.add(layout.source, message)
        elif len(found) > 1:
            options = " or ".join(f'columns: {{{role.name}: "{h.text}"}}' for h in found)
            problems.add(layout.source, f"several columns could be '{role.name}'; add {options}")
        elif not found and is_needed and _is_all_numbers(layout):
            problems.add(
                layout.source, "the table has no header; add a line that names its columns"
            )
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
        found = named(layout.headers, name)
        if not found:
            message = f"{file} has no column '{name}'; {suggestion(name, texts)}"
            problems.add(table.at("where"), message)
        elif len(found) > 1:
            problems.add(table.at("where"), f"{file} has two columns headed '{name}'; rename one")
    problems.refuse_if_any()
