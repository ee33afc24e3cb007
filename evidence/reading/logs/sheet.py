"""Logs kept in a workbook."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from evidence.ledger import units
from evidence.ledger.source import Source, refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.logs.cells import numbers
from evidence.reading.logs.flat import FlatLog
from evidence.reading.logs.header import by_names, by_numbers
from evidence.reading.logs.layout import NO_HEADER, Layout
from evidence.reading.logs.log import Loss, Signal
from evidence.reading.logs.stamps import Stamps, date_column, holds_stamps
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header, headers_of, named
from evidence.reading.tables.numbers import Notation
from evidence.reading.tables.workbooks.read import workbook_grids
from evidence.reading.text import key

_HEAD = 300  # rows in which the samples must start


class SheetLog(FlatLog):
    """The one sheet that holds the channels."""

    def __init__(self, file: str, content: bytes, wanted: Sequence[str], sheet: str | None) -> None:
        super().__init__(file)
        every = workbook_grids(content, file)
        grids = [grid for grid in every if not grid.hidden]
        if sheet:
            grids = [grid for grid in every if key(grid.source.sheet) == key(sheet)]
        if not grids:
            hint = suggestion(sheet or "", [grid.source.sheet for grid in every])
            raise refusal(Source(file), f"there is no sheet '{sheet}'; {hint}")
        heads = [replace(grid, rows=grid.rows[:_HEAD]) for grid in grids]
        holding = [
            head.source.sheet
            for head in heads
            if any(all(named(headers_of(row), n) for n in wanted) for row in head.rows[:60])
        ]
        heading = by_names(heads, wanted)
        if heading is None or not heading.count(wanted):
            holding = [head.source.sheet for head in heads if by_numbers([head], wanted)]
            heading = by_numbers(heads, wanted) or heading
        if heading is None:
            raise refusal(Source(file), NO_HEADER)
        if len(holding) > 1:
            options = ", ".join(f"{{file: {file}, sheet: {name}}}" for name in holding)
            raise refusal(Source(file), f"several sheets hold these channels; list {options}")
        layout = Layout(heading, wanted)
        self.headers, self.aliases, self.stamps = layout.headers, heading.aliases, Stamps()
        grid = next(grid for grid in grids if grid.source == heading.grid.source)
        body = [row for row in grid.rows[layout.start :] if not row[0].text.startswith("# ")]
        runs = [(is_sample, list(rows)) for is_sample, rows in groupby(body, layout.is_sample)]
        self.rows, *blocks = [rows for is_sample, rows in runs if is_sample]
        stretches = [rows for is_sample, rows in runs if not is_sample]
        footer = []
        if not runs[-1][0]:
            footer = stretches.pop()
        for block, is_ours in zip(blocks, layout.skip(stretches, footer), strict=True):
            if is_ours:
                self.rows += block
        self.timing = layout.timing
        self.losses += layout.losses

    def column(self, header: Header) -> Signal:
        if header.index >= len(self.rows[0]):
            raise self.unknown(header.text, [own.text for own in self.headers])
        cells = [row[header.index] for row in self.rows]
        lines = np.array([cell.source.line for cell in cells])
        self._doubt_formulas(cells, header)
        if not holds_stamps(cells):
            header = _with_shown_unit(header, cells)
            values = numbers(cells, header, Notation())
            return Signal(values, header.text, header.unit, lines, cells[0].source)
        dates = []
        if beside := date_column(self.headers, header):
            dates = [row[beside.index] for row in self.rows]
            self._doubt_formulas(dates, beside)
        values = self.stamps.seconds(cells, header, dates)
        return Signal(values, header.text, "s", lines, cells[0].source)

    def _doubt_formulas(self, cells: Sequence[Cell], header: Header) -> None:
        if stale := next((cell for cell in cells if cell.maybe_stale), None):
            message = tr(
                "‘{name}’ holds results of formulas, which the workbook does not keep up to date.",
                name=header.text,
            )
            self.lose(Loss(stale.source, message, code="stale-formulas"))


def _with_shown_unit(header: Header, cells: Sequence[Cell]) -> Header:
    """A number format may print a unit after each sample."""
    unit = header.unit
    for shown, cell in {cell.shown_unit: cell for cell in cells if cell.shown_unit}.items():
        unit = unit or shown
        if not units.is_same(shown, unit):
            message = f"the cell shows {shown}, and '{header.text}' is in {unit}; keep one unit"
            raise refusal(cell.source, message)
    return replace(header, unit=unit)
