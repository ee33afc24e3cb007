"""The keys to its ratings that a file holds: above the worksheet, or on another sheet."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from evidence.analyses.fmea.ratings import grade_of, trend
from evidence.reading.folder import Folder
from evidence.reading.tables.layout import MOST_BYTES
from evidence.reading.tables.records import Records, own_place
from evidence.reading.tables.summary_rows import Row
from evidence.reading.tables.workbooks.read import workbook_grids
from evidence.reading.text import key

_WITHIN = 200  # rows from the top of a sheet
_FEWEST = 3  # levels
_MOST = 11  # levels
_HEADING = 200  # letters; more is a paragraph
_NOTE = re.compile(
    r"\b(sev(?:erity)?|occ(?:urrence)?|det(?:ection|ectability)?|[sod]|심각도|발생도|검출도)\b"
    r"(?: (?:scale|ratings?|ranking|key)\b)?[ :(–-]+(?=\d|higher|lower)"
)
_INITIALS = {
    "s": "severity", "o": "occurrence", "d": "detection",
    "심": "severity", "발": "occurrence", "검": "detection",
}  # fmt: skip


@dataclass(frozen=True)
class Legend:
    """Numbers that count up or down, with words beside them."""

    heading: str  # the words above it, and the name of its sheet
    levels: list[tuple[int, str]]

    def trend(self, rating: str) -> int:
        """1 if the higher number has the worse words, -1 if the lower has, 0 if they do not say."""
        graded = [(number, grade_of(rating, words)) for number, words in self.levels]
        known = [word for _, word in graded if word]
        is_ordered = known in (sorted(known), sorted(known, reverse=True))
        # Of a scale of detection, only the two ends have words that tell.
        is_enough = rating == "detection" or 2 * len(known) > len(graded)
        if not (is_ordered and is_enough):
            return 0
        return trend(graded)


def rows_outside(records: Records, folder: Folder) -> list[Sequence[Row]]:
    """What the file holds besides the modes: above the header, on other sheets, and in between."""
    table = records.table
    layout = records.layout
    parts: list[Sequence[Row]] = [layout.grid.rows[: layout.header_row]]
    if table.file and records.source.sheet:
        content = folder.read(table.file, table.at("file"), MOST_BYTES)
        others = workbook_grids(content, records.source.file)
        parts += [grid.rows[:_WITHIN] for grid in others if grid.source != records.source]
    if table.file:
        lines = {source.line for source in records.row_sources}
        parts.append([row for row in layout.body if own_place(row).line not in lines])
    return parts


def find_legends(rows: Sequence[Row]) -> Iterator[Legend]:
    """Each run of numbers, with each column that stands within three of it."""
    for column, run in _runs(rows):
        numbers = [int(rows[place][column].text) for place in run]
        sheet = rows[run[0]][column].source.sheet
        for beside in range(max(column - 3, 0), column + 4):
            words = [_text(rows[place], beside) for place in run]
            titles = []
            if run[0] > 0:
                titles = [_text(rows[run[0] - 1], index) for index in (column, beside)]
            heading = " ".join([*(title for title in titles if len(title) < _HEADING), sheet])
            yield Legend(heading, list(zip(numbers, words, strict=True)))


def find_notes(rows: Sequence[Row]) -> Iterator[tuple[str, str]]:
    """Each rating that a row names before a key, as in `Detection: 1 = never`, with that text."""
    for row in rows:
        text = key(" ".join(dict.fromkeys(cell.text for cell in row)))
        starts = list(_NOTE.finditer(text))
        ends = [start.start() for start in starts[1:]] + [len(text)]
        for start, end in zip(starts, ends, strict=False):
            yield _INITIALS[start[1][0]], text[start.start() : end]


def _runs(rows: Sequence[Row]) -> Iterator[tuple[int, list[int]]]:
    """Each column's stretches of rows in which a small whole number goes up or down by one."""
    runs: dict[int, list[list[int]]] = defaultdict(list)
    for place, row in enumerate(rows):
        for column, cell in enumerate(row):
            if not (cell.text.isdecimal() and len(cell.text) < 3 and int(cell.text) < _MOST):
                continue
            if runs[column] and _goes_on(runs[column][-1], place, column, rows):
                runs[column][-1].append(place)
            else:
                runs[column].append([place])
    for column, of_column in runs.items():
        for run in of_column:
            if _FEWEST <= len(run) <= _MOST:
                yield column, run


def _goes_on(run: list[int], place: int, column: int, rows: Sequence[Row]) -> bool:
    if run[-1] != place - 1:
        return False
    return abs(int(rows[place - 1][column].text) - int(rows[place][column].text)) == 1


def _text(row: Row, index: int) -> str:
    return row[index].text if index < len(row) else ""
