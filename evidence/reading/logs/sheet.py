"""Logs kept in a workbook."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from evidence.ledger import units
from evidence.ledger.source import Source, refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.logs.cells import is_sample, is_words, numbers
from evidence.reading.logs.flat import FlatLog
from evidence.reading.logs.header import Heading, Row, by_names, by_numbers
from evidence.reading.logs.layout import NO_HEADER, Layout
from evidence.reading.logs.log import Loss, Signal
from evidence.reading.logs.stamps import Stamps, date_column, holds_stamps
from evidence.reading.tables.grid import Cell, Grid
from evidence.reading.tables.headers import Header, headers_of, named
from evidence.reading.tables.numbers import Notation
from evidence.reading.tables.workbooks.read import workbook_grids
from evidence.reading.text import key

_HEAD = 300  # rows in which the samples must start


class SheetLog(FlatLog):
    """The one sheet that holds the channels."""

    def __init__(
        self, file: str, content: bytes, wanted: Sequence[str], sheet: str | None, decimal: str = ""
    ) -> None:
        super().__init__(file)
        grids = _sheets(content, file, sheet)
        heading = _heading(grids, wanted, file)
        layout = Layout(heading, wanted)
        self.headers = layout.headers
        self.aliases = heading.aliases
        self.preamble = layout.preamble
        self.scales = layout.scales
        self.notation = Notation(decimal)
        self.stamps = Stamps()
        grid = next(grid for grid in grids if grid.source == heading.grid.source)
        self.rows = _sample_rows(grid, layout)
        self.timing = layout.timing
        self.losses += layout.losses
        for other in grids:
            if other is not grid and _may_continue(other, self.rows, layout.used):
                message = tr(
                    "The log may go on in the sheet ‘{other}’, which was not read. If so, move "
                    "its rows to the end of ‘{sheet}’. If not, write the flight as {naming}.",
                    other=other.source.sheet,
                    sheet=grid.source.sheet,
                    naming=f"{{file: {file}, sheet: {grid.source.sheet}}}",
                )
                self.lose(Loss(other.source, message, code="doubtful-log"))

    def texts(self, header: Header) -> list[str]:
        """A column beyond the last filled cell is blank."""
        if header.index >= len(self.rows[0]):
            return [""] * len(self.rows)
        return [row[header.index].text for row in self.rows]

    def column(self, header: Header) -> Signal:
        """Stamps become seconds. A number format may give the unit."""
        if header.index >= len(self.rows[0]):
            raise self.unknown(header.text, [own.text for own in self.headers])
        cells = [row[header.index] for row in self.rows]
        lines = np.array([cell.source.line for cell in cells])
        self._doubt_formulas(cells, header)
        if not holds_stamps(cells):
            header = _with_shown_unit(header, cells)
            values = numbers(cells, header, self.notation)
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


def _sheets(content: bytes, file: str, sheet: str | None) -> list[Grid]:
    """The sheet that is named, or else all that are not hidden."""
    every = workbook_grids(content, file)
    grids = [grid for grid in every if not grid.hidden]
    if sheet:
        grids = [grid for grid in every if key(grid.source.sheet) == key(sheet)]
    if not grids:
        hint = suggestion(sheet or "", [grid.source.sheet for grid in every])
        raise refusal(Source(file), f"there is no sheet '{sheet}'; {hint}")
    return grids


def _heading(grids: list[Grid], wanted: Sequence[str], file: str) -> Heading:
    heads = [replace(grid, rows=grid.rows[:_HEAD]) for grid in grids]
    holding = [head.source.sheet for head in heads if _names_all(head, wanted)]
    heading = by_names(heads, wanted)
    if heading is None or not heading.count(wanted):
        holding = [head.source.sheet for head in heads if by_numbers([head], wanted)]
        heading = by_numbers(heads, wanted) or heading
    if heading is None:
        raise refusal(Source(file), NO_HEADER)
    if len(holding) > 1:
        options = ", ".join(f"{{file: {file}, sheet: {name}}}" for name in holding)
        raise refusal(Source(file), f"several sheets hold these channels; list {options}")
    return heading


def _names_all(grid: Grid, wanted: Sequence[str]) -> bool:
    return any(all(named(headers_of(row), name) for name in wanted) for row in grid.rows[:60])


def _sample_rows(grid: Grid, layout: Layout) -> list[Row]:
    """The rows of the first block of samples, and of each later block of the same table."""
    body = [row for row in grid.rows[layout.start :] if not row[0].text.startswith("# ")]
    blocks: list[list[Row]] = []
    stretches: list[list[Row]] = []  # of other rows, each after its block
    for are_samples, run in groupby(body, layout.is_sample):
        if are_samples:
            blocks.append(list(run))
        else:
            stretches.append(list(run))
    footer = []
    if len(stretches) == len(blocks):
        footer = stretches.pop()
    rows = blocks[0]
    for block, is_ours in zip(blocks[1:], layout.skip(stretches, footer), strict=True):
        if is_ours:
            rows += block
    return rows


def _may_continue(other: Grid, rows: list[Row], used: list[int]) -> bool:
    """Whether another sheet has samples in the same columns, with no names or with later times."""
    is_named = False
    for row in other.rows[:_HEAD]:
        if len(row) <= max(used):
            return False
        cells = [row[column] for column in used]
        if all(map(is_sample, cells)):
            return not is_named or _is_next_time(cells[0], rows, used[0])
        if all(map(is_words, cells)):
            is_named = True
    return False


def _is_next_time(cell: Cell, rows: list[Row], column: int) -> bool:
    """Whether the cell comes at most two steps after the end of a column of times."""
    if len(rows) < 2:
        return False
    before = rows[-2][column].number
    last = rows[-1][column].number
    if before is None or last is None or cell.number is None:
        return False
    return last <= cell.number <= last + 2 * (last - before)


def _with_shown_unit(header: Header, cells: Sequence[Cell]) -> Header:
    """A number format may print a unit after each sample."""
    unit = header.unit
    for shown, cell in {cell.shown_unit: cell for cell in cells if cell.shown_unit}.items():
        unit = unit or shown
        if not units.is_same(shown, unit):
            message = f"the cell shows {shown}, and '{header.text}' is in {unit}; keep one unit"
            raise refusal(cell.source, message)
    return replace(header, unit=unit)
