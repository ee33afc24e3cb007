"""Which rows of a table are samples: rows of header, repeated blocks, remarks and footers."""

import re
from collections.abc import Sequence
from dataclasses import replace

from evidence.ledger import units
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.logs.cells import MISSING, is_sample, is_value, is_words
from evidence.reading.logs.flat import clocks_of
from evidence.reading.logs.header import (
    Heading,
    Row,
    filled_width,
    is_comment,
    names_in,
    units_in,
)
from evidence.reading.logs.log import Loss
from evidence.reading.logs.stated_scales import is_row_of_scales, stated_scales
from evidence.reading.logs.stated_units import UNIT_LABEL
from evidence.reading.logs.timing import Timing
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header
from evidence.reading.text import key

NO_HEADER = "there is no header; name the columns in a row, or take them as 'column 2'"
NO_SAMPLES = "there are no samples under the header"
_MOST_ABOVE = 40  # rows between a row of units and the names below it


def _cell(row: Row, index: int) -> Cell:
    if index < len(row):
        return row[index]
    return Cell("", row[0].source)


def _label(row: Row) -> str:
    """What a line of the preamble starts with, less the figures that change from block to block."""
    return re.sub(r"[\d\W_]", "", key(row[0].text))


class Layout:
    """The table under a heading. `losses` gathers the rows that were skipped in doubt."""

    def __init__(self, heading: Heading, wanted: Sequence[str]) -> None:
        rows = heading.grid.rows
        index = heading.index
        self.heading = heading
        self.losses: list[Loss] = []
        self.channels = heading.columns(wanted)
        clocks = [header.index for header in clocks_of(heading.headers)[:1]]
        self.used = sorted({*self.channels, *clocks}) or [0]
        self.labels: set[str] = set()
        self.has_other_table = False
        self.timing = Timing()
        self.timing.note(rows[: max(index, 0)])
        self.start = self._first_sample()
        self.width = len(rows[self.start])
        self.headers = heading.headers
        self.units: dict[int, str] = {}
        if heading.has_names:
            self.width = len(rows[index])
            self.units = self._units(rows[:index], rows[index + 1 : self.start])
            self.headers = [self._with_unit(header) for header in heading.headers]
        elif index >= 0:
            self.units = units_in(rows[index])
            self.headers = [self._with_unit(header) for header in heading.headers]
        following = [row for row in rows[self.start + 1 : self.start + 6] if not is_comment(row)]
        self.starts_with_number = bool(following) and all(is_value(row[0]) for row in following)
        self._doubt_first_rows()
        if not is_words(rows[self.start][0]):
            self.labels = {_label(row) for row in rows[: self.start] if is_words(row[0])} - {""}

    @property
    def preamble(self) -> list[str]:
        """The lines above the samples, without the names and the rows of units."""
        lines = []
        for index, row in enumerate(self.heading.grid.rows[: self.start]):
            is_read = index == self.heading.index or (self.units and units_in(row) == self.units)
            if not is_read:
                lines.append(" ".join(cell.text for cell in row))
        return lines

    @property
    def scales(self) -> dict[int, str]:
        """The line above the samples that gives a column a scale, by the index of that column."""
        above = self.heading.grid.rows[: self.start]
        notes = [row for index, row in enumerate(above) if index != self.heading.index]
        return stated_scales(notes, self.headers, clocks_of(self.headers))

    def _unknown_unit(self, header: Header) -> str:
        """Words in the row of units, under a name that has no unit."""
        for row in self.heading.grid.rows[self.heading.index + 1 : self.start]:
            cell = _cell(row, header.index)
            if self.units and units_in(row) == self.units and is_words(cell):
                return cell.text.strip("#[]() ")
        return ""

    def _first_sample(self) -> int:
        rows = self.heading.grid.rows
        for index in range(self.heading.index + 1, len(rows)):
            row = rows[index]
            is_ruler = all(re.fullmatch("[-–—=_]*", cell.text) for cell in row)
            is_units = units_in(row) and not any(is_sample(_cell(row, i)) for i in self.used)
            is_remark = is_comment(row) or (is_words(row[0]) and not any(map(is_value, row)))
            if self.is_sample(row) and not (
                is_ruler or is_units or is_remark or is_row_of_scales(row)
            ):
                return index
        raise refusal(rows[self.heading.index][0].source, NO_SAMPLES)

    def is_sample(self, row: Row) -> bool:
        """Whether the row is meant as a sample. A word among its numbers is refused later."""
        if is_words(row[0]) and _label(row) in self.labels:
            return False
        cells = [_cell(row, index) for index in self.used]
        if cells[0].text in MISSING:
            return any(map(is_value, cells)) or not any(map(is_words, cells))
        return not is_words(cells[0])

    def _doubt_first_rows(self) -> None:
        rows = self.heading.grid.rows
        first = rows[self.start]
        if self.starts_with_number and is_words(first[0]):
            message = tr(
                "Line {line} was read as a sample, but may be part of the header.",
                line=first[0].source.line,
            )
            self.losses.append(Loss(first[0].source, message))
        head = [row for row in rows[self.heading.index + 1 : self.start] if not units_in(row)]
        head = [row for row in head if not is_row_of_scales(row)]
        # The last of several rows of settings is one too, unless it has a number for its time.
        if head and self._has_value(head[-1]) and not is_comment(head[-1]):
            time = _cell(head[-1], self.used[0]).text
            if len(head) == 1 or re.fullmatch(r"[^\d=:]+[\d.,]+", time):
                self._skipped(head[-1:])
        if not self.heading.has_names:
            self._skipped(
                [row for row in rows[: self.start] if is_value(row[0]) and self._has_value(row)]
            )

    def _has_value(self, row: Row) -> bool:
        return any(is_value(_cell(row, index)) for index in self.channels)

    def _units(self, above: Sequence[Row], below: Sequence[Row]) -> dict[int, str]:
        """From the row under the names with the most units, or else a row of units over them."""
        unit_rows = [stated for stated in map(units_in, below) if stated]
        if not unit_rows:
            width = filled_width(self.heading.grid.rows[self.start])
            wide = [row for row in above[-_MOST_ABOVE:] if filled_width(row) >= width]
            labelled = [row for row in wide if UNIT_LABEL.search(key(row[0].text))]
            unit_rows = [units_in(row) for row in labelled[-1:]]
        if (
            not unit_rows
            and above
            and len(units_in(above[-1])) >= max(len(self.heading.headers), 2)
        ):
            unit_rows = [units_in(above[-1])]
        if not unit_rows:
            return {}
        most = max(map(len, unit_rows))
        best, *rivals = [stated for stated in unit_rows if len(stated) == most]
        return {
            index: unit
            for index, unit in best.items()
            if all(rival.get(index, unit) == unit for rival in rivals)
        }

    def _with_unit(self, header: Header) -> Header:
        unit = self.units.get(header.index)
        if not header.unit and not unit:
            unknown = header.unknown_unit or self._unknown_unit(header).strip("-")
            return replace(header, unit=None, unknown_unit=unknown)
        if not header.unit:
            return replace(header, unit=unit)
        if not unit or header.index not in self.used or units.is_same(unit, header.unit):
            return header
        if units.dimension(unit) == units.dimension(header.unit):
            source = self.heading.grid.rows[self.heading.index][0].source
            raise refusal(source, f"'{header.text}' has the unit {unit} too; keep one of them")
        return header

    def skip(self, stretches: Sequence[Sequence[Row]], footer: Sequence[Row]) -> list[bool]:
        """Judges the runs of rows between samples, and those after the last sample.

        The head of a further block must repeat the names and the units. Any other row that might
        have held a sample is a loss. For each run, it tells whether our samples follow it, and not
        those of another table.
        """
        doubtful: list[Row] = []
        is_ours = True
        are_ours = []
        for stretch in stretches:
            if any(map(self._is_header, stretch)):
                doubtful += self._block_head(stretch)
                is_ours = True
            elif other := next(filter(self._is_other_header, stretch), None):
                self._other_table(other)
                is_ours = False
            else:
                doubtful += stretch
            are_ours.append(is_ours)
        for row in footer:
            holds_channel = any(_cell(row, index).text for index in self.used[1:] or self.used)
            if holds_channel and _label(row) not in self.labels:
                doubtful.append(row)
        self._skipped(doubtful)
        return are_ours

    def _other_table(self, head: Row) -> None:
        if not self.has_other_table:
            message = tr(
                "A table with other columns or units starts at line {line}, and was not read.",
                line=head[0].source.line,
            )
            self.losses.append(Loss(head[0].source, message))
        self.has_other_table = True

    def _block_head(self, stretch: Sequence[Row]) -> list[Row]:
        """The rows in doubt among those that start a further block."""
        repeats = [index for index, row in enumerate(stretch) if self._is_header(row)]
        self.timing.note(stretch)
        at = repeats[-1]
        block_units = self._units(stretch[:at], stretch[at + 1 :])
        for index in self.used:
            if index in block_units and block_units[index] != self.units.get(
                index, block_units[index]
            ):
                message = (
                    f"this block is in {block_units[index]}, and the first in {self.units[index]}"
                )
                raise refusal(stretch[at][0].source, f"{message}; give each a file of its own")
        unknown = [row for row in stretch if _label(row) not in self.labels]
        return [row for row in unknown if self._has_value(row) and not self._is_header(row)]

    def _is_other_header(self, row: Row) -> bool:
        """Whether it has words in several of the columns that are read, or in all of a table's."""
        if sum(is_words(_cell(row, index)) for index in self.used) > 1:
            return True
        return len(row) == self.width > 1 and all(map(is_words, row))

    def _is_header(self, row: Row) -> bool:
        names = [(header.index, header.text) for header in names_in(row)]
        return names == [(header.index, header.text) for header in self.heading.headers]

    def _skipped(self, rows: Sequence[Row]) -> None:
        if rows:
            source = rows[0][0].source
            message = tr(
                "{count} line(s) are not samples, and were skipped, from line {line}.",
                count=len(rows),
                line=source.line,
            )
            # A number in the column of a channel may be a load, whatever the clock shows.
            places = None
            if not any(map(self._has_value, rows)):
                places = [row[0].source.line for row in rows]
            self.losses.append(Loss(source, message, places))
