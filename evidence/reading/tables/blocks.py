"""Blocks of cells outside the table, and how their columns compare with those of the table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from evidence.ledger import units
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header
from evidence.reading.tables.numbers import any_number
from evidence.reading.tables.summary_rows import Row, is_statistic_label
from evidence.reading.text import key

_MOST_HEADER_ROWS = 3
_NEAR = 2.5  # results of one test lie within this factor of each other
_CODE = re.compile(r"(\D{1,12})\d[\w.-]{0,12}")  # such as SYS-12 or C3; the group is its prefix


@dataclass(frozen=True)
class Strip:
    """One column of the table or of a block. It holds the filled cells only."""

    header: Header  # its text is empty where there is no header
    cells: list[Cell]

    @cached_property
    def texts(self) -> list[str]:
        """The cells as they are matched."""
        return [key(cell.text) for cell in self.cells]

    @cached_property
    def numbers(self) -> list[float]:
        """Those cells that are numbers."""
        return [number for number in map(any_number, self.cells) if number is not None]

    @property
    def is_numeric(self) -> bool:
        """More than half of the cells are numbers."""
        return 2 * len(self.numbers) > len(self.cells)

    @property
    def has_decimals(self) -> bool:
        """Some of its numbers are not whole."""
        return any(number % 1 for number in self.numbers)

    @property
    def is_distinct(self) -> bool:
        """No two cells are the same."""
        return len(set(self.texts)) == len(self.texts)

    @cached_property
    def prefixes(self) -> set[str]:
        """The letters before the digits of its ids. Empty unless most cells are ids."""
        codes = [code for code in map(_CODE.fullmatch, self.texts) if code]
        if self.is_numeric or 2 * len(codes) <= len(self.texts):
            return set()
        return {code[1] for code in codes}

    @cached_property
    def usual_words(self) -> set[str]:
        """Words that stand in most of its sentences, as `shall` does in requirements."""
        counts: Counter[str] = Counter()
        for text in self.texts:
            if " " in text:
                counts.update(set(re.findall(r"[a-z]{4,}|[가-힣]{2,}", text)))
        return {word for word, count in counts.items() if 2 * count > len(self.texts)}

    def has_unit_like(self, other: "Strip") -> bool:
        """Whether both headers give a unit, and one converts to the other."""
        if not self.header.unit or not other.header.unit:
            return False
        return units.dimension(self.header.unit) == units.dimension(other.header.unit)

    def is_near(self, other: "Strip") -> bool:
        """Whether the other's numbers are of the size of these, allowing for their spread."""
        sizes = [abs(number) for number in self.numbers if number]
        if not sizes or not other.numbers:
            return False
        typical = median(map(abs, other.numbers))
        if self.has_unit_like(other):
            try:
                typical = units.convert(typical, other.header.unit or "", self.header.unit or "")
            except units.UnitError:
                return False
        factor = max(_NEAR, max(sizes) / min(sizes))
        return min(sizes) / factor <= typical <= max(sizes) * factor

    def shares_words(self, other: "Strip") -> bool:
        """Whether both hold ids of one series, or sentences of one pattern."""
        return bool(self.prefixes & other.prefixes or self.usual_words & other.usual_words)


@dataclass(frozen=True)
class Block:
    """Rows that follow each other, and the row above them that may be their header."""

    header: Row  # empty if there is none
    rows: list[Row]

    @cached_property
    def strips(self) -> list[Strip]:
        """Its filled columns, from the left."""
        strips = []
        for index in range(max(map(len, self.rows))):
            title = ""
            if index < len(self.header):
                title = self.header[index].text
            strip = strip_under(_header(index, title), self.rows)
            if strip.cells:
                strips.append(strip)
        return strips


def _header(index: int, title: str) -> Header:
    """A header such as `FIT` or `MPa` is its own unit."""
    if len(title) > 1 and units.is_unit(title):
        return Header(index, title, title, units.spell(title))
    return Header.parse(index, title)


def strip_under(header: Header, rows: Sequence[Row]) -> Strip:
    """The column of these rows that has this header."""
    cells = [row[header.index] for row in rows if header.index < len(row)]
    return Strip(header, [cell for cell in cells if cell.text not in ("", "-", "–")])


def blocks_in(rows: Sequence[Row], least_cells: int, of_numbers: bool) -> Iterator[Block]:
    """Each way to read these rows as a table. A row with fewer than `least_cells` is a title.

    In a table `of_numbers`, each row holds a number. A row with none then starts a new block.
    """
    for run in _runs(rows, least_cells, of_numbers):
        if _has_number(run[0]) or not of_numbers:
            yield from _block([], run)
        for index, row in enumerate(run[:_MOST_HEADER_ROWS]):
            if _has_number(row):
                break
            yield from _block(row, run[index + 1 :])


def _block(header: Row, rows: Sequence[Row]) -> Iterator[Block]:
    """The block without its statistics and its form fields, if any row is left."""
    data = [row for row in rows if not _is_labelled_figure(row)]
    if data:
        yield Block(header, data)


def _runs(rows: Sequence[Row], least_cells: int, of_numbers: bool) -> list[list[Row]]:
    runs: list[list[Row]] = [[]]
    for row in rows:
        run = runs[-1]
        is_short = len({cell.text for cell in row if cell.text}) < least_cells
        if is_short and not (of_numbers and _has_number(row)):
            if any(map(_has_number, run)) or len(run) > 1:  # else a heading under the header
                runs.append([])
        elif of_numbers and run and _has_number(run[-1]) and not _has_number(row):
            runs.append([row])
        else:
            run.append(row)
    return [run for run in runs if run]


def _has_number(row: Row) -> bool:
    return any(any_number(cell) is not None for cell in row)


def _is_labelled_figure(row: Row) -> bool:
    """Such as `Mean, 945.2` on a summary, or `Revision:, 2` on a cover sheet."""
    label = next((cell.text for cell in row if cell.text), "")
    return label.endswith((":", "=")) or is_statistic_label(label)
