"""Where a table of samples starts, and what its columns are called.

A table is found by its shape. The header is the row that names the channels, and the samples
start at the first row below it that has a number where the time belongs. Above it is a preamble.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from evidence.reading.logs.cells import MISSING, is_sample, is_value, is_words
from evidence.reading.logs.flat import clocks_of, column_number
from evidence.reading.logs.log import is_clock, known_unit
from evidence.reading.tables.grid import Cell, Grid
from evidence.reading.tables.headers import Header, headers_of, named

Row = Sequence[Cell]
_RUN = 5  # rows of one shape that make a table


@dataclass(frozen=True)
class Heading:
    """The names of a table's columns."""

    grid: Grid
    index: int  # of the row of names; where there is none, of the row before the first sample
    headers: list[Header]
    aliases: list[Header]  # the names joined to the row above, as in Axial over Force
    has_names: bool = True

    def columns(self, wanted: Sequence[str]) -> list[int]:
        """The indexes of the columns that these names stand for."""
        indexes = []
        for name in wanted:
            headers = named(self.headers, name) or named(self.aliases, name)
            indexes += [header.index for header in headers]
            if not headers and (number := column_number(name)) is not None:
                indexes.append(number)
        return indexes

    def count(self, wanted: Sequence[str]) -> int:
        """How many of these channels it has by name."""
        return sum(bool(named(self.headers, n) or named(self.aliases, n)) for n in wanted)


def is_comment(row: Row) -> bool:
    """Whether the row starts with #, and not with a spreadsheet's error such as #N/A."""
    return bool(re.match(r"#(?!N/A|[A-Z/0]+[!?])", row[0].text))


def filled_width(row: Row) -> int:
    """The number of cells up to the last that holds something."""
    return max((index + 1 for index, cell in enumerate(row) if cell.text), default=0)


def names_in(row: Row) -> list[Header]:
    """The row as a header. Some programs write it as a comment."""
    return headers_of([replace(row[0], text=row[0].text.lstrip("#%! ")), *row[1:]])


def units_in(row: Row) -> dict[int, str]:
    """The units in a row, by column. A row that holds a number has none; 1 is no number here."""
    if any(is_sample(cell) for cell in row if cell.text != "1"):
        return {}
    stated = {index: known_unit(cell.text.strip("#[]() ")) for index, cell in enumerate(row)}
    return {index: unit for index, unit in stated.items() if unit}


def _is_data(row: Row) -> bool:
    filled = [cell for cell in row if cell.text]
    return not is_comment(row) and 2 * sum(map(is_sample, filled)) >= len(filled)


def _joined(above: Row, headers: list[Header]) -> list[Header]:
    """A name in the upper row stands over the columns up to the next name."""
    joined = []
    for header in headers:
        over = [cell.text for cell in above[: header.index + 1] if cell.text]
        if over:
            joined.append(Header.parse(header.index, f"{over[-1]} {header.text}"))
    return joined


def _ends_search(rows: Sequence[Row], index: int, best: Heading, wanted: Sequence[str]) -> bool:
    """Whether samples start at this row, and it is not a line of the preamble like `Rate, 100`."""
    run = rows[index : index + _RUN]
    if best.count(wanted) == len(wanted) and not is_words(rows[index][0]):
        return True
    return len(run) == _RUN and all(_is_data(row) and not is_words(row[0]) for row in run)


def by_names(grids: Sequence[Grid], wanted: Sequence[str]) -> Heading | None:
    """The row that names the most channels; of equals, the widest and then the nearest the data."""
    candidates: list[tuple[tuple[int, ...], Heading]] = []
    for order, grid in enumerate(grids):
        best: Heading | None = None
        for index, row in enumerate(grid.rows):
            # Channels may be called 1 and 2, beside a time.
            if _is_data(row) and not (is_clock(row[0].text) and _follows_table(grid, index)):
                if best and _ends_search(grid.rows, index, best, wanted):
                    break
                continue
            heading = Heading(grid, index, names_in(row), [])
            if index and not _is_data(grid.rows[index - 1]) and not units_in(row):
                heading = replace(heading, aliases=_joined(grid.rows[index - 1], heading.headers))
            count = heading.count(wanted)
            is_like_header = bool(count or clocks_of(heading.headers))
            rank = (count, is_like_header, len(heading.headers), not is_comment(row), -order, index)
            candidates.append((rank, heading))
            if count and (best is None or count >= best.count(wanted)):
                best = heading
    if not candidates:
        return None
    return max(candidates, key=lambda candidate: candidate[0])[1]


def _follows_table(grid: Grid, index: int) -> bool:
    row = grid.rows[index]
    below = grid.rows[index + 1 : index + 3]
    is_numbered = all(re.fullmatch(r"\d*", cell.text) for cell in row[1:])
    return is_numbered and any(is_value(later[0]) and len(later) == len(row) for later in below)


def _number(name: str) -> int | None:
    if re.fullmatch(r"[1-9]\d{0,4}", name):
        return int(name) - 1
    return column_number(name)


def _table_start(rows: Sequence[Row], columns: list[int]) -> int | None:
    """The first of several rows of one shape that have samples in these columns."""

    def shape(row: Row) -> tuple[int, bool] | None:
        if len(row) <= max(columns) or is_comment(row):
            return None
        cells = [row[column] for column in columns]
        if any(map(is_words, cells)) or all(cell.text in MISSING for cell in cells):
            return None
        return len(row), is_words(row[0])

    shapes = [shape(row) for row in rows]
    starts = []
    for index, first in enumerate(shapes):
        run = [other for other in shapes[index : index + _RUN] if other]
        if first and len(run) >= 2 and all(other == first for other in run):
            starts.append(index)
    # Rows that start with a word are a preamble, unless there are no others.
    return min(starts, key=lambda index: is_words(rows[index][0]), default=None)


def _plain_header(index: int, name: str) -> Header:
    return Header(index, name, name, None)


def by_numbers(grids: Sequence[Grid], wanted: Sequence[str]) -> Heading | None:
    """The table in which all channels are given by the numbers of their columns.

    A bare `2` counts only where the table has no header, in which it might be a name.
    """
    columns = [number for number in map(_number, wanted) if number is not None]
    if not columns or len(columns) < len(wanted):
        return None
    candidates = []
    for order, grid in enumerate(grids):
        start = _table_start(grid.rows, columns)
        if start is not None:
            row = grid.rows[start]
            share = sum(map(is_sample, row)) / sum(bool(cell.text) for cell in row)
            candidates.append(((share, len(row), -order), grid, start))
    if not candidates:
        return None
    _, grid, start = max(candidates, key=lambda candidate: candidate[0])
    return _heading_above(grid, start, wanted, columns)


def _heading_above(grid: Grid, start: int, wanted: Sequence[str], columns: list[int]) -> Heading:
    """The row of names over the first sample, or else a heading of numbered columns."""
    width = filled_width(grid.rows[start])
    for index in range(start - 1, -1, -1):
        row = grid.rows[index]
        if filled_width(row) < width or _is_data(row):
            break
        if 2 * len(units_in(row)) < width:
            if any(column_number(name) is None for name in wanted):
                return Heading(grid, index, names_in(row), [])
            unnamed = [Header.parse(column, f"column {column + 1}") for column in columns]
            return Heading(grid, index, names_in(row), unnamed)
    numbers = range(len(grid.rows[start]))
    headers = [_plain_header(column, f"column {column + 1}") for column in numbers]
    aliases = [_plain_header(column, str(column + 1)) for column in numbers]
    return Heading(grid, start - 1, headers, aliases, has_names=False)
