"""Columns whose unit and type the package does not declare. The table itself shows them."""

from evidence.ledger.entries import Column
from evidence.ledger.source import InputError
from evidence.reading.tables.records import Records


def numbers_of(records: Records, role: str, blanks: bool = False) -> Column:
    """In the column's own unit. If the table gives it none, they are plain numbers."""
    try:
        return records.numbers(role, blanks=blanks)
    except InputError:
        header = records.layout.columns[role]
        has_unit = any(quantity and quantity.unit for quantity in records.quantities(header))
        if has_unit or header.unknown_unit or records.stated_unit(header):
            raise
        if role in records.table.units:
            raise
    return records.numbers(role, "", blanks=blanks)


def holds_numbers(records: Records, role: str) -> bool:
    """Whether each cell of the column is a number, or blank."""
    quantities = records.quantities(records.layout.columns[role])
    cells = zip(records.cells(role), quantities, strict=True)
    return all(cell.blank or quantity is not None for cell, quantity in cells)
