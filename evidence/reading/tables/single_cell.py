"""One number from one cell of a workbook."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from evidence.ledger import units
from evidence.ledger.entries import Finding
from evidence.ledger.quantity import Quantity
from evidence.ledger.source import refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.folder import Folder, file_name
from evidence.reading.tables.grid import Cell, Grid
from evidence.reading.tables.headers import Header
from evidence.reading.tables.layout import MOST_BYTES
from evidence.reading.tables.numbers import Notation, NumberReader, looks_numeric
from evidence.reading.tables.workbooks.read import is_workbook, workbook_grids
from evidence.reading.text import key
from evidence.reading.yaml_file import Written

_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6})")
_SCALE = re.compile(r"(?i)[(\[x×] ?(1,?000\b|10\^|10[³⁶]|1e[36])|\bin (thousands|millions)")
_UNIT_IN_WORDS = re.compile(r"(?:[(\[]|\bin |\b[Uu]nits?:? )([^\s,;()\[\]]+)")
_DEGREES = {"F": "degF", "C": "degC"}


@dataclass(frozen=True)
class CellSource:
    """What a package says of the cell."""

    file: Written
    sheet: Written | None
    address: Written
    unit: str | None  # of a bare number
    next_to: Sequence[Written]  # labels that must stand to its left, or above it


def read_cell(given: CellSource, folder: Folder) -> tuple[Written, list[Finding]]:
    """The quantity as a package would write it, and the doubts about it."""
    grid = _sheet(given, folder)
    row, index = _find(given, grid)
    cell = row[index]
    quantity = _quantity(cell, given)
    labels = _labels(grid, row, index)
    for wanted in given.next_to:
        _check_label(wanted, cell, labels)
    doubts = [Finding(code, "", message, cell.source) for code, message in _marks(cell)]
    if not quantity.unit:
        quantity = replace(quantity, unit=given.unit or "")
        beside = [*labels, *_right_of(row, index), *_titles(grid)]
        if other := _other_unit(quantity.unit, beside):
            message = tr(
                "The cell was read as {quantity}, and the sheet says ‘{words}’.",
                quantity=str(quantity),
                words=other.text[:80],
            )
            doubts.append(Finding("doubtful-units", "", message, cell.source))
    return Written(str(quantity), cell.source), doubts


def _marks(cell: Cell) -> Iterator[tuple[str, str]]:
    if cell.maybe_stale:
        message = tr("It is the result of a formula, which the workbook does not keep up to date.")
        yield "stale-formulas", message
    if cell.hidden or cell.hidden_column:
        yield "hidden-rows", tr("The cell is hidden in the workbook.")
    if cell.struck:
        yield "doubtful-rows", tr("The cell is struck out.")
    if cell.comment:
        yield "doubtful-rows", tr("The cell has the comment ‘{words}’.", words=cell.comment[:80])


def _sheet(given: CellSource, folder: Folder) -> Grid:
    file = file_name(given.file)
    content = folder.read(given.file, given.file.source, MOST_BYTES)
    if not is_workbook(content):
        raise refusal(given.file.source, f"{file} is not a workbook; save it as xlsx or ods")
    grids = {grid.source.sheet: grid for grid in workbook_grids(content, file)}
    if given.sheet is None:
        if len(grids) != 1:
            message = f"'sheet' is missing; {suggestion('', grids)}"
            raise refusal(given.file.source, message)
        return next(iter(grids.values()))
    for name, grid in grids.items():
        if key(name) == key(given.sheet):
            return grid
    hint = suggestion(given.sheet, grids)
    raise refusal(given.sheet.source, f"{file} has no sheet '{given.sheet}'; {hint}")


def _find(given: CellSource, grid: Grid) -> tuple[list[Cell], int]:
    """The row of the cell, and its place in that row."""
    address = _ADDRESS.fullmatch(given.address.upper())
    if not address:
        raise refusal(given.address.source, f"'{given.address}' is not a cell; write one like B2")
    place = replace(grid.source, column=address[1], line=int(address[2]))
    for row in grid.rows:
        for index, cell in enumerate(row):
            if cell.source == place and not cell.blank:
                return row, index
    raise refusal(place, f"the cell is empty; correct 'cell' at {given.address.source}")


def _quantity(cell: Cell, given: CellSource) -> Quantity:
    """With the unit that the cell itself shows, if it shows one."""
    if cell.number is None and re.match(r"[-+]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,])", cell.text):
        message = f"the text '{cell.text}' may have decimals or thousands; store it as a number"
        raise refusal(cell.source, message)
    quantity = NumberReader(given.address, [cell], Notation())(cell)
    return replace(quantity, unit=quantity.unit or cell.shown_unit)


def _is_label(cell: Cell) -> bool:
    return bool(cell.text) and not looks_numeric(cell)


def _labels(grid: Grid, row: list[Cell], index: int) -> list[Cell]:
    """The words to the left of the cell, and the block of headers above it. The nearest first."""
    left = [cell for cell in reversed(row[:index]) if _is_label(cell)]
    above: list[Cell] = []
    has_ended = False
    for other in grid.rows:
        if other is row:
            break
        if index < len(other) and _is_label(other[index]):
            if has_ended:  # numbers stand between, so this is the header of another table
                above = []
            above.insert(0, other[index])
            has_ended = False
        elif index < len(other) and other[index].text:
            has_ended = True
    return left + above


def _right_of(row: list[Cell], index: int) -> list[Cell]:
    return [cell for cell in row[index + 1 :] if _is_label(cell)]


def _titles(grid: Grid) -> list[Cell]:
    """The rows that hold one text and nothing else."""
    filled = ([cell for cell in row if cell.text] for row in grid.rows)
    lone = [cells for cells in filled if len({cell.text for cell in cells}) == 1]
    return [cells[0] for cells in lone if _is_label(cells[0])]


def _check_label(wanted: Written, cell: Cell, labels: list[Cell]) -> None:
    """A row or a column that is inserted moves the number away from its address."""
    texts = [label.text.rstrip(" :=") for label in labels]
    names = [Header.parse(0, text).name for text in texts]
    if key(wanted.rstrip(" :=")) not in map(key, texts + names):
        beside = ", ".join(f"'{text}'" for text in texts[:4]) or "no words"
        message = f"{cell.source} is not next to '{wanted}', but to {beside}; correct 'cell'"
        raise refusal(wanted.source, message)


def _other_unit(unit: str, beside: list[Cell]) -> Cell | None:
    """A cell that gives the number a scale, or another unit of its kind. The first decides."""
    for cell in beside:
        if _SCALE.search(cell.text):
            return cell
        stated = _units_in(cell.text)
        if any(units.is_same(own, unit) for own in stated):
            return None
        if any(_could_be_meant(own, unit, cell) for own in stated):
            return cell
    return None


def _could_be_meant(stated: str, unit: str, cell: Cell) -> bool:
    """A unit of the same kind, a mass for a force, or a header's where the package gives none."""
    kinds = {units.dimension(stated), units.dimension(unit)}
    if not unit:
        return Header.parse(0, cell.text).unit == stated and len(stated) > 1
    return len(kinds) == 1 or kinds == {units.dimension("kg"), units.dimension("N")}


def _units_in(text: str) -> list[str]:
    """The text itself if it is a unit, else those in its brackets, after `in`, or at its end."""
    text = text.rstrip(" :=.")
    parts = [text.strip("[]()"), *_UNIT_IN_WORDS.findall(text), Header.parse(0, text).unit or ""]
    parts = [_DEGREES.get(part, part) for part in parts]
    return [units.spell(part) for part in parts if units.is_unit(part)]
