"""Logs kept as CSV or in a workbook."""

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from evidence.ledger import units
from evidence.ledger.source import Problems, Source, refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.grid import Cell, Grid, text_grids
from evidence.reading.headers import Header, headers_of, named
from evidence.reading.logs.log import FlatLog, Signal
from evidence.reading.numbers import Notation, NumberReader, looks_numeric, proven_marks
from evidence.reading.text import decode, key
from evidence.reading.workbooks import workbook_grids

_HEAD = 300  # lines in which the header must lie
_MISSING = ["", "nan", "NaN", "NAN", "-nan", "NA", "N/A", "n/a", "#N/A", "null", "NULL", "None",
            "-"]  # fmt: skip
_MOST_PROBLEMS = 10


def _header_row(grids: Sequence[Grid], wanted: Sequence[str]) -> tuple[Grid, int, list[Header]]:
    """The row that names the most channels; of equals, the widest and then the nearest the data."""
    found: list[tuple[tuple[int, ...], Grid, int, list[Header]]] = []
    for order, grid in enumerate(grids):
        for index, row in enumerate(grid.rows[:_HEAD]):
            if _is_data(row):
                if any(count for (count, *_), *_ in found):
                    break
                continue
            headers = headers_of([replace(row[0], text=row[0].text.lstrip("#% ")), *row[1:]])
            count = sum(bool(named(headers, name)) for name in wanted)
            rank = (count, len(headers), not row[0].text.startswith("#"), -order, -index)
            found.append((rank, grid, index, headers))
    if not found:
        raise refusal(Source(grids[0].source.file), "there is no header; name the columns in a row")
    return max(found, key=lambda candidate: candidate[0])[1:]


def _is_data(row: Sequence[Cell]) -> bool:
    filled = [cell for cell in row if cell.text]
    return not row[0].text.startswith("#") and 2 * sum(map(_is_sample, filled)) >= len(filled)


def _is_sample(cell: Cell) -> bool:
    """A number, a date or a time of day."""
    return looks_numeric(cell) or bool(re.fullmatch(r"\d[-\d:./ TZ+]+", cell.text))


def _unit_row(row: Sequence[Cell], headers: list[Header]) -> list[Header] | None:
    """The headers with their units, if `row` is a row of units."""
    if any(_is_sample(cell) for cell in row if cell.text != "1"):
        return None
    texts = [cell.text.strip("#[]() ") for cell in row]
    known = {i: units.spell(text) for i, text in enumerate(texts) if units.is_unit(text)}
    if not known and all(text in _MISSING or re.search(r"\d", text) for text in texts):
        return None
    return [h if h.unit else replace(h, unit=known.get(h.index)) for h in headers]


def _numbers(cells: Sequence[Cell], header: Header, notation: Notation) -> tuple[Any, str | None]:
    """Cells that are not plain numbers: decimal commas, times of day, dates."""
    filled = [cell for cell in cells if cell.fault or cell.text not in _MISSING]
    if filled and re.search(r"\d:\d\d", filled[0].text):
        return _clock_times(cells, header), "s"
    read, problems = NumberReader(header.text, filled, notation), Problems()
    values = np.full(len(cells), np.nan)
    for index, cell in enumerate(cells):
        if (cell.fault or cell.text not in _MISSING) and cell.text.lstrip("+-").lower() != "inf":
            with problems.gather():
                quantity = read(cell)
                if quantity.unit not in ("", header.unit):
                    raise refusal(cell.source, f"'{cell.text}' has a unit; put it in the header")
                values[index] = quantity.value
        if len(problems) >= _MOST_PROBLEMS:
            break
    problems.refuse_if_any()
    return values, header.unit


def _clock_times(cells: Sequence[Cell], header: Header) -> NDArray[np.float64]:
    """Seconds from the first sample. Only the time of day is read, so no date can be misread."""
    texts = pd.Series([cell.text for cell in cells], dtype=object)
    parts = texts.str.extract(r"(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)\s*([AaPp][Mm])?")
    is_midnight = texts.str.fullmatch(r"\d{4}-\d\d-\d\d").to_numpy(bool)
    for index in np.flatnonzero(parts[0].isna() & ~texts.isin(_MISSING) & ~is_midnight)[:1]:
        message = f"'{cells[index].text}' under '{header.text}' is not a time; write it as 13:05:59"
        raise refusal(cells[index].source, message)
    hours, minutes, seconds = (
        parts[column].str.replace(",", ".").astype(float).to_numpy() for column in range(3)
    )
    afternoon = parts[3].str.lower().eq("pm").to_numpy(bool)
    hours = np.where(parts[3].notna(), hours % 12 + 12 * afternoon, hours)
    times = np.where(is_midnight, 0, 3600 * hours + 60 * minutes + seconds)
    known = np.isfinite(times)
    times[known] = np.unwrap(times[known], period=86_400) - times[known][0]
    return times


class TextLog(FlatLog):
    """pandas reads the numbers. The header, and the count of cells in each line, are ours."""

    def __init__(self, file: str, content: bytes, wanted: Sequence[str]) -> None:
        super().__init__(file)
        text = decode(content.rstrip(b"\0") if content[:200].count(0) == 0 else content, file)
        head = "\n".join(text[:2_000_000].split("\n", _HEAD)[:_HEAD])
        grids = list(text_grids(head, file))
        grid, index, self.headers = _header_row(grids, wanted)
        if not any(named(self.headers, name) for name in wanted):  # columns set apart by spaces?
            spaced = re.sub(r"(?m)(?<=\S) +(?=\S)", "|", head)
            grids += [g for g in text_grids(spaced, file) if g.delimiter == "|"]
            grid, index, self.headers = _header_row(grids, wanted)
        self.delimiter = grid.delimiter
        self.width = len(grid.rows[index])
        self.notation = Notation("", grid.delimiter)
        below = grid.rows[index + 1 : index + 2]
        with_units = _unit_row(below[0], self.headers) if below else None
        self.headers = with_units or self.headers
        skipped = grid.rows[index + bool(with_units)][0].source.line
        header = text.split("\n", skipped)[grid.rows[index][0].source.line - 1]
        body = "".join(text.split("\n", skipped)[skipped:])
        del text
        if self.delimiter == "|" and "|" not in head:
            body, header = (re.sub(r"(?<=\S) +(?=\S)", "|", part) for part in (body, header))
        self._split(body, header, skipped + 1)

    def _split(self, body: str, header: str, first_line: int) -> None:
        """Finds the lines that are samples. Others are emptied, so that line numbers hold."""
        if "#" in body:
            body = re.sub(r"(?m)^ *#(?!N/A|[A-Z/0]+[!?]).*$", "", body)
        self.data = (body.replace(header + "\n", "\n").rstrip() + "\n").encode()
        bare = re.sub(rb'"[^"\n]*"', b"x", self.data) if b'"' in self.data else self.data
        if (stray := bare.find(b'"')) >= 0:
            source = Source(self.file, first_line + bare.count(b"\n", 0, stray))
            raise refusal(source, "a quotation mark is not closed on its line; delete it")
        codes = np.frombuffer(bare, np.uint8)
        ends = np.flatnonzero(codes == ord("\n"))
        cells = np.diff(
            np.searchsorted(np.flatnonzero(codes == ord(self.delimiter)), ends), prepend=0
        )
        self.rows = np.flatnonzero(np.diff(ends, prepend=-1) - 1 > cells)
        if not len(self.rows):
            raise refusal(
                Source(self.file, first_line - 1), "there are no samples under the header"
            )
        cells = cells[self.rows] + 1 - (codes[ends[self.rows] - 1] == ord(self.delimiter))
        if (long := self.rows[cells > self.width]).size:
            raise refusal(
                Source(self.file, first_line + int(long[0])),
                f"the line has more cells than the header's {self.width}; mend it, and write "
                "numbers with a decimal point",
            )
        is_cut = len(cells) > 2 and cells[-1] < cells[-20:-1].min()
        if is_cut and bare.count(self.delimiter.encode(), ends[-2]) < self.width - 1:
            source, self.rows = Source(self.file, first_line + int(self.rows[-1])), self.rows[:-1]
            self.losses.append((source, tr("Its last line is cut off, and was not used.")))
        self.lines = self.rows + first_line

    def column(self, header: Header) -> Signal:
        source = Source(self.file)
        with self.parsing("CSV"):
            series = self._read(header.index, as_text=False)
            if series.dtype.kind in "iuf":
                values = series.to_numpy(np.float64)[self.rows]
                return Signal(values, header.text, header.unit, self.lines, source)
            texts = self._read(header.index, as_text=True).fillna("").to_numpy()[self.rows]
        cells = [
            Cell(text.strip(), Source(self.file, line))
            for text, line in zip(texts, self.lines.tolist(), strict=True)
        ]
        first = self.data[:20_000].decode(errors="ignore").replace("\n", self.delimiter)
        seen = proven_marks(Cell(text.strip(), source) for text in first.split(self.delimiter))
        values, unit = _numbers(cells, header, replace(self.notation, seen=seen))
        return Signal(values, header.text, unit, self.lines, source)

    def _read(self, index: int, as_text: bool) -> "pd.Series[Any]":
        # A first line of full width, so that pandas takes no short line for the table's shape.
        top = self.delimiter.join(map(str, range(self.width + 1))).encode() + b"\n"
        frame = pd.read_csv(
            io.BytesIO(top + self.data),
            sep=self.delimiter,
            usecols=[index],
            index_col=False,
            dtype=object if as_text else None,
            skip_blank_lines=False,
            skipinitialspace=True,
            keep_default_na=False,
            na_values=_MISSING,
            low_memory=False,
        )
        return frame.iloc[:, 0]


class SheetLog(FlatLog):
    def __init__(self, file: str, content: bytes, wanted: Sequence[str], sheet: str | None) -> None:
        super().__init__(file)
        every = workbook_grids(content, file)
        grids = [g for g in every if (key(g.source.sheet) == key(sheet) if sheet else not g.hidden)]
        if not grids:
            hint = suggestion(sheet or "", [grid.source.sheet for grid in every])
            raise refusal(Source(file), f"there is no sheet '{sheet}'; {hint}")
        grid, index, self.headers = _header_row(grids, wanted)
        holding = [
            other.source.sheet
            for other in grids
            if any(all(named(headers_of(row), n) for n in wanted) for row in other.rows[:60])
        ]
        if len(holding) > 1:
            options = ", ".join(f"{{file: {file}, sheet: {name}}}" for name in holding)
            raise refusal(Source(file), f"several sheets hold these channels; list {options}")
        self.rows = [row for row in grid.rows[index + 1 :] if not row[0].text.startswith("# ")]
        if with_units := _unit_row(self.rows[0], self.headers) if self.rows else None:
            self.headers, self.rows = with_units, self.rows[1:]
        if not self.rows:
            raise refusal(grid.source, "there are no samples under the header")

    def column(self, header: Header) -> Signal:
        cells = [row[header.index] for row in self.rows]
        values, unit = _numbers(cells, header, Notation())
        lines = np.array([cell.source.line for cell in cells])
        return Signal(values, header.text, unit, lines, cells[0].source)
