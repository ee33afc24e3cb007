"""What a preamble says of time, in rows that have a cell over each column.

LabVIEW's measurement files leave the column of time blank, or without a unit, and give its step
and its meaning in such rows.
"""

import re
from collections.abc import Sequence

from evidence.reading.logs.log import known_unit
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import squeeze

_NUMBER = re.compile(r"\d+([.,]\d*)?([eE][-+]?\d{1,2})?")


class Timing:
    """Gathers those rows from the head of every block."""

    def __init__(self) -> None:
        self.said: dict[tuple[str, int], set[str]] = {}

    def note(self, rows: Sequence[Sequence[Cell]]) -> None:
        """Takes in the rows above the names of a block."""
        for row in rows:
            if (label := squeeze(row[0].text)) in ("deltax", "xdimension", "xunitlabel"):
                for index, cell in enumerate(row):
                    self.said.setdefault((label, index), set()).add(cell.text)

    def _one(self, label: str, column: int) -> str:
        """What all the blocks say of a channel, if they agree."""
        texts = self.said.get((label, column), set())
        if len(texts) == 1:
            return next(iter(texts))
        return ""

    def unit(self, column: int) -> str | None:
        """Of a channel's times. With no label of their own, they are in seconds."""
        if self._one("xdimension", column).lower() != "time":
            return None
        if any(self.said.get(("xunitlabel", column), ())):
            return known_unit(self._one("xunitlabel", column))
        return "s"

    def step(self, column: int) -> float | None:
        """Between a channel's samples. A step of 1 is what is written for values with no timing."""
        text = self._one("deltax", column)
        if not (self.unit(column) and _NUMBER.fullmatch(text)):
            return None
        step = float(text.replace(",", "."))
        if step in (0, 1):
            return None
        return step
