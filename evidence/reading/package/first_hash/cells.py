"""The cells of a sheet, as the first hash holds them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from evidence.ledger.source import Source, refusal
from evidence.reading.package.first_hash.units import spelling

MOST_CELLS = 5_000_000
NOT_CALCULATED = "its formula was never calculated; open the workbook, recalculate and save it"


class Cell(NamedTuple):
    number: float | None = None
    text: str = ""
    fault: str = ""
    struck: bool = False
    shown_unit: str = ""

    @property
    def blank(self) -> bool:
        return not (self.text or self.fault)


def _letters(column: int) -> str:
    first, last = divmod(column - 1, 26)
    return (_letters(first) if first else "") + chr(ord("A") + last)


class Sheet:
    """The filled cells, by row and column from 1."""

    def __init__(self, file: str, name: str) -> None:
        self.file, self.name = file, name
        self.cells: dict[int, dict[int, tuple[object, ...]]] = {}

    def put(self, row: int, column: int, cell: Cell) -> None:
        """Keeps a filled cell, with its place before it."""
        if cell.blank:
            return
        place = f":{self.name}!{_letters(column)}{row}" if self.name else f":{row}"
        self.cells.setdefault(row, {})[column] = (place, *cell)

    def said(self, merged: Iterable[tuple[int, int, int, int]]) -> list[object]:
        """The cells in order. A range is first row, last row, first column and last column."""
        cells = self.cells
        width = max((max(row) for row in cells.values()), default=0)
        if width * len(cells) > MOST_CELLS:
            raise refusal(Source(self.file), "a sheet is too large")
        last = max(cells, default=0)
        for top, bottom, left, right in merged:
            if first := cells.get(top, {}).get(left):
                for row in filter(cells.__contains__, range(top, min(bottom, last) + 1)):
                    for column in range(left, min(right, width) + 1):
                        cells[row].setdefault(column, first)
        return [cells[row][column] for row in sorted(cells) for column in sorted(cells[row])]


def error_cell(error: str) -> Cell:
    """A cell that holds an error such as `#DIV/0!`."""
    return Cell(text=error, fault=f"it holds the error {error}; mend the formula")


def number_cell(value: float, number_format: str) -> Cell:
    """A stored number. Its text is what the cell shows where that keeps zeros: `007`, `1.10`."""
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        shown = float(f"{value * 100:.15g}")
        return Cell(shown, f"{shown:.15g}%")
    text = str(value) if isinstance(value, int) else f"{value:.15g}"
    if zeros := re.fullmatch(r"(0+)(?:\.(0+))?(?:_.)?", number_format):
        decimals = len(zeros[2] or "")
        padded = f"{value:0{len(zeros[1]) + bool(decimals) + decimals}.{decimals}f}"
        text = padded if float(padded) == value else text
    suffix = "".join(re.findall(r'"([^"]*)"', number_format.partition(";")[0])).strip()
    return Cell(float(value), text, shown_unit=spelling(suffix))
