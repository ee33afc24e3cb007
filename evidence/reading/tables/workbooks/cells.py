"""What the formats of workbook share: a sheet's stored cells, put together as a grid."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

from evidence.ledger.source import InputError, Source, refusal
from evidence.reading.tables.grid import MOST_CELLS, Cell, Grid

NOT_CALCULATED = "its formula was never calculated; open the workbook, recalculate and save it"
LAST_COLUMN = 16_384


class Span(NamedTuple):
    """A range of cells. Rows and columns count from 1, and both ends are in it."""

    top: int
    bottom: int
    left: int
    right: int


@cache
def column_letters(number: int) -> str:
    """A for 1, and AA for 27."""
    leading, last = divmod(number - 1, 26)
    letter = chr(ord("A") + last)
    if not leading:
        return letter
    return column_letters(leading) + letter


def too_large(source: Source) -> InputError:
    """The refusal of a workbook or sheet with too many cells."""
    return refusal(source, f"it has more than {MOST_CELLS:,} cells; delete stray ones, or split it")


def error_cell(error: str, source: Source) -> Cell:
    """A cell that holds an error such as `#DIV/0!`."""
    return Cell(error, source, fault=f"it holds the error {error}; mend the formula")


@dataclass
class StoredSheet:
    """Only the filled cells: formatting alone can stretch a sheet to a million rows."""

    file: str
    name: str
    hidden: bool = False
    cells: dict[int, dict[int, Cell]] = field(default_factory=dict)  # by row and column, from 1
    merged: list[Span] = field(default_factory=list)
    stale: list[Span] = field(default_factory=list)  # results of formulas that may be out of date
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)  # by row and column
    # What it says beside its cells' values, as the sort of thing, its place and its text.
    details: list[tuple[str, str, str]] = field(default_factory=list)
    _visited: int = 0  # places in ranges

    def at(self, row: int, column: int) -> Source:
        """The source of a cell."""
        if row < 1 or not 1 <= column <= LAST_COLUMN:
            message = "it has a cell outside the sheet; save the workbook again"
            raise refusal(Source(self.file, sheet=self.name), message)
        return Source(self.file, row, self.name, column_letters(column))

    def put(self, row: int, column: int, cell: Cell) -> None:
        """Keeps the cell, unless it is blank."""
        if not cell.blank:
            self.cells.setdefault(row, {})[column] = cell

    def note(self, sort: str, at: Source, text: str) -> None:
        """Adds a detail of a cell, unless it is empty."""
        if text:
            self.details.append((sort, f"{at.column}{at.line}", text))

    def grid(self) -> Grid:
        """The filled rows at one width. A merged range repeats its first cell in them."""
        source = Source(self.file, sheet=self.name)
        if self._width() * len(self.cells) > MOST_CELLS:
            raise too_large(source)
        self._mark_stale()
        self._attach_comments()
        self._uncover()
        width = self._width()
        for span, places in self._places(self.merged):
            if first := self.cells.get(span.top, {}).get(span.left):
                repeated = replace(first, merged=True)
                for row, column in places:
                    self.cells[row].setdefault(column, repeated)
        return Grid(source, [self._row(n, width) for n in sorted(self.cells)], hidden=self.hidden)

    def _width(self) -> int:
        return max((max(row) for row in self.cells.values()), default=0)

    def _places(self, spans: list[Span]) -> Iterator[tuple[Span, list[tuple[int, int]]]]:
        """Each range with its places in the filled rows."""
        width = self._width()
        last = max(self.cells, default=0)
        for span in spans:
            rows = range(span.top, min(span.bottom, last) + 1)
            columns = range(span.left, min(span.right, width) + 1)
            self._visited += len(rows)
            if self._visited <= 4 * MOST_CELLS:
                places = [(r, c) for r in rows if r in self.cells for c in columns]
                self._visited += len(places)
            if self._visited > 4 * MOST_CELLS:
                raise too_large(Source(self.file, sheet=self.name))
            yield span, places

    def _mark_stale(self) -> None:
        for _, places in self._places(self.stale):
            for row, column in places:
                if cell := self.cells[row].get(column):
                    self.cells[row][column] = replace(cell, maybe_stale=True)

    def _attach_comments(self) -> None:
        for (row, column), comment in self.comments.items():
            if cell := self.cells.get(row, {}).get(column):
                self.cells[row][column] = replace(cell, comment=" ".join(comment.split()))

    def _uncover(self) -> None:
        """Drops values that lie unseen under a merged range."""
        for span, places in self._places(self.merged):
            for row, column in places:
                if (row, column) != (span.top, span.left):
                    self.cells[row].pop(column, None)
        self.cells = {number: row for number, row in self.cells.items() if row}

    def _row(self, row: int, width: int) -> list[Cell]:
        filled = self.cells[row]
        cells = [filled.get(n) or Cell("", self.at(row, n)) for n in range(1, width + 1)]
        if row in self.hidden_rows:
            cells = [replace(cell, hidden=True) for cell in cells]
        if self.hidden_columns:
            for index, cell in enumerate(cells):
                if index + 1 in self.hidden_columns:
                    cells[index] = replace(cell, hidden_column=True)
        return cells
