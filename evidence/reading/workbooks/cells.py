"""What the formats of workbook share: a sheet's stored cells, put together as a grid."""

import re
from collections.abc import Container, Iterable
from dataclasses import dataclass, field, replace

from evidence.ledger import units
from evidence.ledger.source import Source, refusal
from evidence.reading.grid import MOST_CELLS, Cell, Grid

NOT_CALCULATED = "its formula was never calculated; open the workbook, recalculate and save it"


def column_letters(number: int) -> str:
    first, last = divmod(number - 1, 26)
    return (column_letters(first) if first else "") + chr(ord("A") + last)


@dataclass
class StoredSheet:
    """Only the filled cells: formatting alone can stretch a sheet to a million rows."""

    file: str
    name: str
    cells: dict[int, dict[int, Cell]] = field(default_factory=dict)  # by row and column, from 1

    def at(self, row: int, column: int) -> Source:
        return Source(self.file, row, self.name, column_letters(column))

    def put(self, row: int, column: int, cell: Cell) -> None:
        if not cell.blank:
            self.cells.setdefault(row, {})[column] = cell

    def grid(
        self, merged: Iterable[tuple[int, int, int, int]], hidden_rows: Container[int], hidden: bool
    ) -> Grid:
        """`merged` holds ranges as first row, last row, first column, last column."""
        cells, source = self.cells, Source(self.file, sheet=self.name)
        width = max((max(row) for row in cells.values()), default=0)
        if width * len(cells) > MOST_CELLS:
            message = (
                f"the sheet spans more than {MOST_CELLS:,} cells; delete stray ones, or split it"
            )
            raise refusal(source, message)
        last = max(cells, default=0)
        for top, bottom, left, right in merged:
            if first := cells.get(top, {}).get(left):
                repeated = replace(first, merged=True)
                for row in filter(cells.__contains__, range(top, min(bottom, last) + 1)):
                    for column in range(left, min(right, width) + 1):
                        cells[row].setdefault(column, repeated)
        rows = []
        for row in sorted(cells):
            own = [cells[row].get(n) or Cell("", self.at(row, n)) for n in range(1, width + 1)]
            rows.append([replace(c, hidden=True) for c in own] if row in hidden_rows else own)
        return Grid(source, rows, hidden=hidden)


def error_cell(error: str, source: Source) -> Cell:
    return Cell(error, source, fault=f"it holds the error {error}; mend the formula")


def number_cell(value: float, number_format: str, source: Source) -> Cell:
    """A stored number. Its text is what the cell shows where that keeps zeros: `007`, `1.10`."""
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        shown = float(f"{value * 100:.15g}")
        return Cell(f"{shown:.15g}%", source, shown, percent=True)
    text = str(value) if isinstance(value, int) else f"{value:.15g}"
    if zeros := re.fullmatch(r"(0+)(?:\.(0+))?(?:_.)?", number_format):
        decimals = len(zeros[2] or "")
        padded = f"{value:0{len(zeros[1]) + bool(decimals) + decimals}.{decimals}f}"
        text = padded if float(padded) == value else text
    suffix = "".join(re.findall(r'"([^"]*)"', number_format.partition(";")[0])).strip()
    unit = units.spell(suffix) if units.is_unit(suffix) else ""
    return Cell(text, source, float(value), shown_unit=unit)
