"""One number from one cell of a workbook."""

import re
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


@dataclass(frozen=True)
class CellSource:
    """What a package says of the cell."""

    file: Written
    sheet: Written | None
    address: Written
    unit: str | None  # of a bare number
    next_to: Written | None  # the label that must stand to its left, or above it


def read_cell(given: CellSource, folder: Folder) -> tuple[Written, list[Finding]]:
    """The quantity as a package would write it, and the doubts about it."""
    grid = _sheet(given, folder)
    row, index = _find(given, grid)
    cell = row[index]
    quantity = _quantity(cell, given)
    labels = _labels(grid, row, index)
    _check_label(given, cell, labels)
    doubts = []
    if cell.maybe_stale:
        message = tr("It is the result of a formula, which the workbook does not keep up to date.")
        doubts.append(Finding("stale-formulas", "", message, cell.source))
    if cell.hidden or cell.hidden_column:
        message = tr("The cell is hidden in the workbook.")
        doubts.append(Finding("hidden-rows", "", message, cell.source))
    if not quantity.unit:
        quantity = replace(quantity, unit=given.unit or "")
        if other := _other_unit(quantity.unit, labels, row[index + 1 : index + 2]):
            message = tr(
                "The cell was read as {quantity}, and the sheet gives {unit} beside it.",
                quantity=str(quantity),
                unit=other,
            )
            doubts.append(Finding("doubtful-units", "", message, cell.source))
    return Written(str(quantity), cell.source), doubts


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
    quantity = NumberReader(given.address, [cell], Notation())(cell)
    return replace(quantity, unit=quantity.unit or cell.shown_unit)


def _labels(grid: Grid, row: list[Cell], index: int) -> list[Cell]:
    """The words to the left of the cell, nearest first, and then the nearest words above it."""

    def is_label(cell: Cell) -> bool:
        return bool(cell.text) and not looks_numeric(cell)

    left = [cell for cell in reversed(row[:index]) if is_label(cell)]
    above: list[Cell] = []
    for other in grid.rows:
        if other is row:
            break
        if index < len(other) and is_label(other[index]):
            above = [other[index]]
    return left + above


def _check_label(given: CellSource, cell: Cell, labels: list[Cell]) -> None:
    """A row that is inserted moves the number away from its address."""
    if given.next_to is None:
        return
    texts = [label.text for label in labels]
    names = [Header.parse(0, text).name for text in texts]
    if key(given.next_to) not in map(key, texts + names):
        beside = ", ".join(f"'{text}'" for text in texts[:4]) or "no words"
        raise refusal(
            given.next_to.source,
            f"{cell.source} is not next to '{given.next_to}', but to {beside}; correct 'cell'",
        )


def _other_unit(unit: str, labels: list[Cell], right: list[Cell]) -> str:
    """The nearest unit that the sheet gives for the number, if that is not `unit`."""
    stated = [Header.parse(0, label.text).unit for label in labels]
    for cell in right:
        if units.is_unit(text := cell.text.strip("[]()")):
            stated.insert(0, units.spell(text))
    found = [other for other in stated if other]
    if not found or units.is_same(found[0], unit):
        return ""
    return found[0]
