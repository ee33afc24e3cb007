"""Finds the header of a worksheet, which may stand on several rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from evidence.analyses.fmea.columns import Heading, assign_roles
from evidence.analyses.fmea.ratings import Holds, holds
from evidence.analyses.fmea.roles import RATINGS, STATED
from evidence.analyses.fmea.vocabulary import role_of, says_after, says_before
from evidence.reading.tables.grid import Cell, Grid
from evidence.reading.tables.headers import Header, Role, squeeze
from evidence.reading.tables.layout import HEADER_WITHIN, Layout
from evidence.reading.tables.numbers import looks_numeric
from evidence.reading.tables.source import TableSource
from evidence.reading.tables.summary_rows import Row
from evidence.reading.tables.workbooks.cells import column_letters

_SAMPLE = 200  # rows that show what a column holds
_FORM_FIELD = re.compile(r"[:=]|\d{4}|(?i:\b(date|by)\b)")


@dataclass
class HeaderFinder:
    """Finds the header in each sheet that it is shown, and remembers what it found."""

    seen: list[tuple[Grid, Layout | None]] = field(default_factory=list)

    def __call__(self, grid: Grid, table: TableSource, roles: Sequence[Role]) -> Layout | None:
        """The rows that name the most roles. A form with no entries is not complete."""
        starts = range(min(len(grid.rows), HEADER_WITHIN))
        layouts = filter(None, (_layout_at(index, grid, table, roles) for index in starts))
        best = max(layouts, key=_merit, default=None)
        if best and grid.source.sheet and _is_blank_form(best):
            best = replace(best, complete=False)
        self.seen.append((grid, best))
        return best

    @property
    def sheets_with_modes(self) -> list[str]:
        """The names of the sheets that could be read as they are."""
        complete = [grid for grid, layout in self.seen if layout and layout.complete]
        return [grid.source.sheet for grid in complete if grid.source.sheet]


def _layout_at(index: int, grid: Grid, table: TableSource, roles: Sequence[Role]) -> Layout | None:
    """The table as it would be if this row were part of its header."""
    if sum(map(looks_numeric, grid.rows[index])) > 2:
        return None
    last = _last_row(grid.rows, index)
    block = [*_upper_rows(grid.rows, index), *grid.rows[index : last + 1]]
    body = grid.rows[last + 1 : last + 1 + _SAMPLE]
    before = grid.rows[max(last - len(block), 0) : last]
    above = frozenset(squeeze(cell.text) for row in before for cell in row if cell.text)
    headings = _headings(block, body, above)
    if not headings:
        return None
    candidates = assign_roles(headings, table, roles)
    complete = all(candidates[name] for name in ("mode", *table.columns))
    return Layout(grid, last, [heading.header for heading in headings], candidates, complete)


def _merit(layout: Layout) -> tuple[bool, int]:
    return layout.complete, len(layout.columns)


def _is_blank_form(layout: Layout) -> bool:
    roles = ("mode", "cause", "effect", *RATINGS)
    places = [header.index for role, header in layout.columns.items() if role in roles]
    return all(row[index].blank for row in layout.body for index in places if index < len(row))


def _line(row: Row) -> int:
    return max(cell.source.line for cell in row)


def _goes_on(row: Row, above: Row) -> bool:
    """Whether the cells of the row above reach down into this one, as those of a header do."""
    reaching = {cell.source for cell in row if cell.text and cell.source.line <= _line(above)}
    return len(reaching) > 1 and not any(map(looks_numeric, row))


def _last_row(rows: Sequence[Row], index: int) -> int:
    last = index
    while last + 1 < len(rows) and _goes_on(rows[last + 1], rows[index]):
        last += 1
    return last


def _upper_rows(rows: Sequence[Row], index: int) -> list[Row]:
    """The rows of the header that stand above this one."""
    first = index
    while first and _goes_on(rows[index], rows[first - 1]):
        first -= 1
    if first < index or not index:
        return list(rows[first:index])
    above = rows[index - 1]
    row = rows[index]
    if any(map(looks_numeric, above)) or not _has_subheaders(row):
        return []
    if _names_groups(above, row):
        return [above]
    stages = [_only_stage(cell) for cell in above]
    is_over_ratings = any(
        top.text and role_of(cell.text) in RATINGS for top, cell in zip(stages, row, strict=False)
    )
    if is_over_ratings and not stages[0].text and _is_next(above, row):
        return [stages]
    return []


def _only_stage(cell: Cell) -> Cell:
    """The cell if it names a stage, and else a blank in its place."""
    if _is_stage(cell):
        return cell
    return Cell("", cell.source)


def _is_stage(cell: Cell) -> bool:
    """Words such as `Initial` and `Action results`."""
    is_label = len(cell.text) < 40 and not _FORM_FIELD.search(cell.text)
    return is_label and (says_after(cell.text) or says_before(cell.text))


def _is_next(above: Row, row: Row) -> bool:
    """Whether no blank row lies between them. In a text file, a cell may span several lines."""
    lines = _line(row) - _line(above)
    if not row[0].source.sheet:
        lines -= sum(cell.text.count("\n") for cell in above)
    return lines <= 1


def _names_groups(above: Row, row: Row) -> bool:
    """Whether the row above is part of the header, and not a title, a legend or a title block."""
    pairs = zip(above, row, strict=False)
    heads_alone = {role_of(top.text) for top, cell in pairs if cell.blank and len(top.text) < 60}
    texts = {cell.text for cell in above if cell.text}
    if len(texts) < 2:
        return False
    if "mode" in heads_alone:
        return True
    if not _is_next(above, row) or any(map(_FORM_FIELD.search, texts)):
        return False
    groups = (*RATINGS, *STATED, "mode", "cause", "effect", "controls", "action")
    has_group = any(role_of(text) in groups for text in texts) or any(map(_is_stage, above))
    return has_group or any(heads_alone)


def _has_subheaders(row: Row) -> bool:
    roles = (*RATINGS, *STATED, "effect", "controls")
    return any(cell.merged or (len(cell.text) < 40 and role_of(cell.text) in roles) for cell in row)


def _headings(block: Sequence[Row], body: Sequence[Row], above: frozenset[str]) -> list[Heading]:
    """Each column's header, with those over it. In a text file, these spread to the right.

    A header that is merged across columns names the first, and any other that holds numbers.
    """
    headings: list[Heading] = []
    spread: list[str] = []
    last = block[-1]
    for index, cell in enumerate(last):
        cells = [row[index] if index < len(row) else Cell("", cell.source) for row in body]
        is_covered = index and cell.merged and last[index - 1].source == cell.source
        if is_covered and holds(below for below in cells if not below.merged) is not Holds.NUMBERS:
            continue
        texts = _stacked([row[index] for row in block if index < len(row)])
        if len(texts) == 1 and cell.text and not cell.merged:
            texts = [*spread, *texts]
        spread = texts[:-1]
        if texts:
            lowest = Header.parse(index, texts[-1])
            header = replace(Header.parse(index, " ".join(texts)), name=lowest.name)
            if any(other.header.text == header.text for other in headings):
                header = replace(header, text=f"{header.text} (column {column_letters(index + 1)})")
            headings.append(Heading(header, lowest.text, " ".join(spread), cells, above))
    return headings


def _stacked(cells: Sequence[Cell]) -> list[str]:
    """The texts from the top down. Some forms write a word downward, a letter to a row."""
    unmerged = {cell.source: cell for cell in cells}
    texts = [cell.text for cell in unmerged.values() if cell.text]
    letters = [text for text in texts if len(text) == 1]
    if len(letters) > 1 and texts[-len(letters) :] == letters:
        return [*texts[: -len(letters)], "".join(letters)]
    return list(dict.fromkeys(texts))
