"""Sheets of the workbook that were not read, and may hold failure modes too."""

from itertools import pairwise

from evidence.analyses.fmea.header import HeaderFinder
from evidence.analyses.fmea.ratings import severity_class, stated_number
from evidence.analyses.fmea.roles import AFTER_RATINGS, RATINGS
from evidence.ledger.entries import Finding
from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.reading.tables.grid import Grid
from evidence.reading.tables.layout import Layout
from evidence.reading.tables.records import Records, quoted
from evidence.reading.tables.summary_rows import Row
from evidence.reading.text import key

_HIGHEST_RATING = 10
_SAMPLE = 500  # rows from the top of a sheet


def doubt_other_sheets(records: Records, finder: HeaderFinder, read: set[Source]) -> None:
    """Blocks on each sheet that the finder saw, that is not among those `read`, and looks alike."""
    for grid, layout in finder.seen:
        if not grid.source.sheet or grid.source in read:
            continue
        this = quoted(records.source.sheet)
        words = {
            "other": grid.source,
            "both": f"sheet: [{this}, {quoted(grid.source.sheet)}]",
            "one": f"sheet: {this}",
        }
        if layout and layout.complete and _is_rated(layout):
            message = tr(
                "{other} also holds rated failure modes, and was not read. Add {both} to the "
                "table if they belong to this FMEA, or {one} if not.",
                **words,
            )
            records.remarks.append(Finding("rows-left-out", "", message, layout.source))
        elif _has_new_modes(layout, records) or _has_rated_rows(grid, layout, records):
            message = tr(
                "{other} may hold more failure modes, and was not read. If it does, give it the "
                "same header as the first sheet, and add {both} to the table. If not, add {one}.",
                **words,
            )
            records.remarks.append(Finding("rows-left-out", "", message, grid.source))


def _is_rated(layout: Layout) -> bool:
    return any(layout.candidates[role] for role in (*RATINGS, "severity_class"))


def _has_new_modes(layout: Layout | None, records: Records) -> bool:
    """A list of actions only repeats modes that were read, and a glossary has no items."""
    if layout is None or "mode" not in layout.columns:
        return False
    if not layout.columns.keys() & {"item", "function", "cause", "effect"}:
        return False
    known = {_item_and_mode(row, records.layout) for row in records.rows}
    known |= {("", mode) for _, mode in known}
    listed = {_item_and_mode(row, layout) for row in layout.body}
    return any(mode for _, mode in listed - known)


def _item_and_mode(row: Row, layout: Layout) -> tuple[str, str]:
    def text(role: str) -> str:
        header = layout.columns.get(role)
        if header is None or header.index >= len(row):
            return ""
        return key(row[header.index].text)

    return text("item"), text("mode")


def _has_rated_rows(grid: Grid, layout: Layout | None, records: Records) -> bool:
    """Ratings beside words, in rows that do not merely repeat what was read."""
    read = [_texts(row) for row in records.rows]
    rows = [row for row in grid.rows[:_SAMPLE] if _count_words(row) > 1]
    rows = [row for row in rows if not any(map(_texts(row).issubset, read))]
    width = max(map(len, rows), default=0)
    if any(_are_ratings(rows, places) for places in _possible_places(layout, records, width)):
        return True
    return any(_has_class_and_rate(row, records) for row in rows)


def _texts(row: Row) -> set[str]:
    return {cell.text for cell in row if cell.text}


def _possible_places(layout: Layout | None, records: Records, width: int) -> list[list[int]]:
    """Where the first sheet has its ratings, under their own headers, or three side by side."""
    as_in_first = _rating_places(records.layout)
    options = [as_in_first]
    if len(as_in_first) == len(RATINGS):
        options += [[start, start + 1, start + 2] for start in range(width - 2)]
    after_action = set()
    if layout:
        options.append(_rating_places(layout))
        after_action = {
            layout.columns[role].index for role in AFTER_RATINGS if role in layout.columns
        }
    return [places for places in options if len(places) > 1 and after_action.isdisjoint(places)]


def _count_words(row: Row) -> int:
    """The cells that hold words, and are no rating such as `7 - High`."""
    words = [cell for cell in row if len(cell.text) > 1 and stated_number(cell) is None]
    return len({cell.text for cell in words if any(char.isalpha() for char in cell.text)})


def _rating_places(layout: Layout) -> list[int]:
    return [layout.columns[rating].index for rating in RATINGS if rating in layout.columns]


def _are_ratings(rows: list[Row], places: list[int]) -> bool:
    """Whether rows have ratings in these columns, and these are no scale, which counts by one."""
    rated = []
    for row in rows:
        numbers = [stated_number(row[place]) or 0 for place in places if place < len(row)]
        if len(numbers) == len(places) and all(map(_is_a_rating, numbers)):
            rated.append(numbers)
    columns = zip(*rated, strict=True)
    counts_by_one = all(abs(a - b) == 1 for column in columns for a, b in pairwise(column))
    is_scale = len(rated) > 2 and counts_by_one
    return bool(rated) and not is_scale


def _is_a_rating(number: float) -> bool:
    return number % 1 == 0 and 1 <= number <= _HIGHEST_RATING


def _has_class_and_rate(row: Row, records: Records) -> bool:
    """Whether it could be a row of the first sheet, where that one is for criticality."""
    columns = records.layout.columns
    if "severity_class" not in columns or "failure_rate" not in columns:
        return False
    at_class = columns["severity_class"].index
    at_rate = columns["failure_rate"].index
    if max(at_class, at_rate) >= len(row):
        return False
    return bool(severity_class(row[at_class].text) and stated_number(row[at_rate]))
