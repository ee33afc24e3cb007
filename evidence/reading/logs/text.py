"""Logs kept as delimited text."""

import csv
import io
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from evidence.ledger.source import InputError, Problem, Source, refusal
from evidence.ledger.words import tr
from evidence.reading.logs import lines
from evidence.reading.logs.cells import MISSING, numbers
from evidence.reading.logs.decimals import could_be_thousands, has_whole_numbers, undecided_cell
from evidence.reading.logs.flat import FlatLog
from evidence.reading.logs.header import Heading, Row, by_names, by_numbers, filled_width
from evidence.reading.logs.layout import NO_HEADER, NO_SAMPLES, Layout
from evidence.reading.logs.log import Floats, Loss, Signal
from evidence.reading.logs.stamps import Stamps, date_column, holds_stamps
from evidence.reading.tables.grid import Cell, text_grids
from evidence.reading.tables.headers import Header
from evidence.reading.tables.numbers import Notation, proven_marks
from evidence.reading.text import decode, tidy

_HEADS = (300, 3000)  # lines in which the samples must start: usually, and at most
_HEAD_SIZE = 2_000_000
_MOST_OTHER_LINES = 1_000_000


class TextLog(FlatLog):
    """pandas reads the numbers. The header, and the count of cells in each line, are ours."""

    def __init__(
        self,
        file: str,
        content: bytes,
        wanted: Sequence[str],
        decimal: str = "",
        encoding: str | None = None,
    ) -> None:
        super().__init__(file)
        self.decimal = decimal
        text = decode(self._without_zeros(content), file, encoding)
        heading, spaced_width = self._heading(text, wanted)
        layout = Layout(heading, wanted)
        self.headers = layout.headers
        self.aliases = heading.aliases
        self.stamps = Stamps()
        self.timing = layout.timing
        self.preamble = layout.preamble
        self.scales = layout.scales
        self.delimiter = heading.grid.delimiter
        self.width = layout.width
        first = heading.grid.rows[layout.start][0].source
        self.first_line = first.line
        body = lines.without_comments(text.split("\n", first.line - 1)[-1])
        del text
        if spaced_width:
            body = lines.with_bars(body, spaced_width)
            self._check_names(layout)
        body = lines.unfolded(body, self.delimiter, first)
        is_cut = body.rpartition("\n")[2].count('"') % 2 == 1
        if is_cut or lines.ends_within_number(body, self.delimiter):
            self._cut_at(first.line + body.count("\n"))
            body = body.rpartition("\n")[0]
        self._split(self._only_samples(body, layout))
        self.losses += layout.losses

    def _without_zeros(self, content: bytes) -> bytes:
        """A logger that loses power leaves zeros where its text should be. UTF-16 has its own."""
        if 0 in content[:8] or re.search(rb"[^\0]\0[^\0]", content[:200]):
            return content
        written = content.rstrip(b"\0")
        if len(content) - len(written) > 1:
            self.cut_off(written.count(b"\n") + 1)
        if 0 not in written:
            return written
        every = written.split(b"\n")
        for index, line in enumerate(every):
            if 0 in line:
                self.damaged(index + 1, place=index + 1, size=len(line))
                every[index] = b""
        return b"\n".join(every)

    def _heading(self, text: str, wanted: Sequence[str]) -> tuple[Heading, int]:
        """With the number of columns if spaces set them apart, and else 0."""
        nearest = None
        for count in _HEADS:
            head = "\n".join(text[:_HEAD_SIZE].split("\n", count)[:count])
            grids = list(text_grids(head, self.file))
            heading = by_names(grids, wanted)
            if heading and heading.count(wanted):
                return heading, 0
            width = lines.spaced_width(head)
            spaced = []
            if width and lines.BAR not in head:
                spaced = list(text_grids(lines.with_bars(head, width), self.file))
                spaced = [grid for grid in spaced if grid.delimiter == lines.BAR]
            spaced_or_numbered = by_names(spaced, wanted)
            if not (spaced_or_numbered and spaced_or_numbered.count(wanted)):
                spaced_or_numbered = by_numbers(grids + spaced, wanted)
            if spaced_or_numbered and any(spaced_or_numbered.grid is grid for grid in spaced):
                return spaced_or_numbered, width
            if spaced_or_numbered:
                return spaced_or_numbered, 0
            nearest = nearest or by_names(grids + spaced, wanted)
        for grid in grids[:1]:
            if grid.broken and len(text) == len(head):
                raise grid.broken
        if nearest is None:
            raise refusal(Source(self.file), NO_HEADER)
        known = [header.text for header in nearest.headers]
        raise InputError(
            Problem(Source(self.file), str(self.unknown(name, known))) for name in wanted
        )

    def _check_names(self, layout: Layout) -> None:
        """Where spaces set columns apart, a name with a space in it shifts all that follow."""
        rows = layout.heading.grid.rows
        widest = max(map(filled_width, rows[layout.start :]))
        if widest < self.width and max(layout.used) > 0:
            message = tr(
                "The header has {names} names over {columns} columns, which may not line up.",
                names=self.width,
                columns=widest,
            )
            self.lose(Loss(rows[layout.heading.index][0].source, message))

    def _cut_at(self, line: int) -> None:
        message = tr("Its last line is cut off, and was not used.")
        self.lose(Loss(Source(self.file, line), message, is_end=True))

    def _only_samples(self, body: str, layout: Layout) -> str:
        """Empties the lines that are not samples, once the layout has judged them."""
        worded = lines.worded_lines(body, self.delimiter, layout.used[0])
        if layout.starts_with_number and layout.used[0] > 0:
            worded |= lines.worded_lines(body, self.delimiter, 0)
        others: dict[int, Row] = {}
        for index in sorted(worded):
            source = Source(self.file, self.first_line + index)
            with self.parsing("CSV"):
                texts = next(
                    csv.reader([worded[index]], delimiter=self.delimiter, skipinitialspace=True)
                )
            row = [Cell(tidy(text), source) for text in texts]
            if not layout.is_sample(row):
                others[index] = row
                self.limit(len(others), _MOST_OTHER_LINES, "lines that are not samples")
        if not others:
            return body
        every = body.split("\n")
        stretches: list[list[Row]] = []
        stretch: list[Row] = []
        for index, line in enumerate(every):
            if index in others:
                stretch.append(others[index])
                every[index] = ""
            elif stretch and line.strip(self.delimiter + " "):
                stretches.append(stretch)
                stretch = []
        starts = [rows[0][0].source.line - self.first_line for rows in stretches]
        blocks = pairwise([*starts, len(every)])
        for (start, stop), is_ours in zip(blocks, layout.skip(stretches, stretch), strict=True):
            if not is_ours:
                every[start:stop] = [""] * (stop - start)
        return "\n".join(every)

    def _split(self, body: str) -> None:
        """Finds the lines that hold something, and checks the number of their cells."""
        end = len(body.rstrip())
        self.data = (body[:end] + body[end:].partition("\n")[0].rstrip(" ") + "\n").encode()
        bare = self.data
        if b'"' in bare:
            bare = re.sub(rb'"[^"\n]*"', b"x", bare)
        codes = np.frombuffer(bare, np.uint8)
        ends = np.flatnonzero(codes == ord("\n"))
        delimiters_before = np.searchsorted(np.flatnonzero(codes == ord(self.delimiter)), ends)
        delimiters = np.diff(delimiters_before, prepend=0)
        lengths = np.diff(ends, prepend=-1) - 1
        self.rows = np.flatnonzero(lengths > delimiters)
        if not len(self.rows):
            raise refusal(Source(self.file, self.first_line), NO_SAMPLES)
        cells = delimiters[self.rows] + 1
        ends_with_delimiter = codes[ends[self.rows] - 1] == ord(self.delimiter)
        cells[ends_with_delimiter] -= 1
        too_long = self.rows[cells > self.width]
        if len(too_long):
            raise refusal(
                Source(self.file, self.first_line + int(too_long[0])),
                f"the line has more cells than the header's {self.width}; mend it, and write "
                "numbers with a decimal point",
            )
        is_short = len(cells) > 2 and cells[-1] < cells[-20:-1].min()
        if is_short and bare.count(self.delimiter.encode(), ends[self.rows[-2]]) < self.width - 1:
            self._cut_at(self.first_line + int(self.rows[-1]))
            self.rows = self.rows[:-1]
        self.lines = self.rows + self.first_line

    def column(self, header: Header) -> Signal:
        """Plain numbers are read at once. Stamps and other notations are read cell by cell."""
        source = Source(self.file)
        series = self._read(header.index, as_text=False)
        if series.dtype.kind in "iuf":
            values = series.to_numpy(np.float64)[self.rows]
            if series.dtype.kind != "f" or self._has_decimal_points(values):
                return Signal(values, header.text, header.unit, self.lines, source)
        cells = self._cells(header)
        if holds_stamps(cells):
            dates = []
            if beside := date_column(self.headers, header):
                dates = self._cells(beside)
            values = self.stamps.seconds(cells, header, dates)
            return Signal(values, header.text, "s", self.lines, source)
        notation = Notation(self._decimal_mark(cells, header), self.delimiter, self._proven_marks)
        return Signal(
            numbers(cells, header, notation), header.text, header.unit, self.lines, source
        )

    def texts(self, header: Header) -> list[str]:
        """Without the spaces around each cell."""
        texts = self._read(header.index, as_text=True).fillna("").to_numpy()[self.rows]
        return [text.strip() for text in texts]

    @cached_property
    def _proven_marks(self) -> frozenset[str]:
        """The decimal marks that the first lines prove, as 0.25 proves the point."""
        head = self.data[:20_000].decode(errors="ignore").rpartition("\n")[0]
        texts = head.replace("\n", self.delimiter).split(self.delimiter)
        return proven_marks(Cell(text.strip(), Source(self.file)) for text in texts)

    def _has_decimal_points(self, values: Floats) -> bool:
        """Whether the points in a column surely mark decimals, and not thousands."""
        if self.decimal:
            return self.decimal == "."
        if self.delimiter == "," or self._proven_marks == {"."}:
            return True
        return not could_be_thousands(values)

    def _decimal_mark(self, cells: list[Cell], header: Header) -> str:
        """The mark to read a column with. If it is empty, the column's own cells decide."""
        cell = undecided_cell(cells)
        if self.decimal or cell is None:
            return self.decimal
        is_mixed = has_whole_numbers(cells)
        if len(self._proven_marks) == 1:
            if is_mixed:
                return min(self._proven_marks)
            return ""
        mark = cell.text[-4]  # before its three digits
        is_foreign_point = mark == "." and self.delimiter == ";"
        if not (is_mixed or is_foreign_point):
            return ""
        message = tr(
            "‘{text}’ under ‘{name}’ was read as a number with decimals, though its ‘{mark}’ may "
            "mark thousands. Name the decimal mark in the analysis, as {point} or {comma}.",
            text=cell.text,
            name=header.text,
            mark=mark,
            point='decimal: "."',
            comma='decimal: ","',
        )
        self.lose(Loss(cell.source, message, code="doubtful-log"))
        return mark

    def _cells(self, header: Header) -> list[Cell]:
        return [
            Cell(text, Source(self.file, line))
            for text, line in zip(self.texts(header), self.lines.tolist(), strict=True)
        ]

    def _read(self, index: int, as_text: bool) -> "pd.Series[Any]":
        # A first line of full width, so that pandas takes no short line for the table's shape.
        top = self.delimiter.join(map(str, range(self.width + 1))).encode() + b"\n"
        with self.parsing("CSV"):
            frame = pd.read_csv(
                io.BytesIO(top + self.data),
                sep=self.delimiter,
                usecols=[index],
                index_col=False,
                dtype=object if as_text else None,
                skip_blank_lines=False,
                skipinitialspace=True,
                keep_default_na=False,
                na_values=MISSING,
                low_memory=False,
            )
        return frame.iloc[:, 0]
