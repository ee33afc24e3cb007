"""The keys to its ratings that a file holds: above the worksheet, or on another sheet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from evidence.analyses.fmea.ratings import grade, trend
from evidence.ledger.source import Source
from evidence.reading.folder import Folder
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.layout import MOST_BYTES
from evidence.reading.tables.records import Records
from evidence.reading.tables.summary_rows import Row
from evidence.reading.tables.workbooks.read import workbook_grids

_WITHIN = 200  # rows from the top of a sheet
_FEWEST = 3  # levels
_MOST = 11  # levels
_HEADING = 200  # letters; more is a paragraph


@dataclass(frozen=True)
class Legend:
    """Numbers that count up or down, with words such as Low and High beside them."""

    heading: str  # the words above it, and the name of its sheet
    trend: int  # 1 if the higher number has the worse words, and -1 if the lower has
    source: Source


def find_legends(records: Records, folder: Folder) -> list[Legend]:
    table = records.table
    layout = records.layout
    parts = [layout.grid.rows[: layout.header_row]]
    if table.file and records.source.sheet:
        content = folder.read(table.file, table.at("file"), MOST_BYTES)
        others = workbook_grids(content, records.source.file)
        parts += [grid.rows[:_WITHIN] for grid in others if grid.source != records.source]
    return [legend for rows in parts for legend in _legends(rows)]


def _legends(rows: Sequence[Row]) -> Iterator[Legend]:
    for column, run in _runs(rows):
        numbers = [int(rows[place][column].text) for place in run]
        above = rows[run[0] - 1] if run[0] else []
        for beside in range(max(column - 3, 0), column + 4):
            cells = [_cell(rows[place], beside) for place in run]
            grades = [grade(cell.text) for cell in cells]
            known = list(filter(None, grades))
            is_ordered = known in (sorted(known), sorted(known, reverse=True))
            own = trend(zip(numbers, grades, strict=True))
            if own and is_ordered and 2 * len(known) > len(run):
                titles = [_cell(above, at).text for at in (column, beside)] if above else []
                source = rows[run[0]][column].source
                heading = " ".join([*(t for t in titles if len(t) < _HEADING), source.sheet])
                yield Legend(heading, own, source)


def _runs(rows: Sequence[Row]) -> Iterator[tuple[int, list[int]]]:
    """Each column's stretches of rows in which a small whole number goes up or down by one."""
    runs: dict[int, list[list[int]]] = defaultdict(list)
    for place, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell.text.isdecimal() and len(cell.text) < 3 and int(cell.text) < _MOST:
                last = runs[column][-1][-1] if runs[column] else None
                if (
                    last == place - 1
                    and abs(int(rows[place - 1][column].text) - int(cell.text)) == 1
                ):
                    runs[column][-1].append(place)
                else:
                    runs[column].append([place])
    for column, own in runs.items():
        yield from ((column, run) for run in own if _FEWEST <= len(run) <= _MOST)


def _cell(row: Row, index: int) -> Cell:
    return row[index] if index < len(row) else Cell("", row[0].source)
