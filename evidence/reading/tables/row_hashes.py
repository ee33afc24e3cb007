"""A hash of all the cells of each row, for reviews.

It does not change with the order of the columns, or with how a number or a unit is written.
"""

import json
from collections.abc import Iterable

from evidence.ledger import units
from evidence.ledger.entries import Column, scalar
from evidence.ledger.words import Message
from evidence.reading.tables.headers import Header, squeeze
from evidence.reading.tables.records import Records
from evidence.storage.shipped import sha256


def row_hashes(records: Records, read: Iterable[Column] = ()) -> list[str]:
    """`read` are the columns that the analysis has already given a meaning."""
    roles = {header.index: role for role, header in records.layout.columns.items()}
    known = {column.name: column for column in read}
    columns = []
    for header in [*records.layout.headers, *records.layout.unheaded]:
        role = roles.get(header.index, "")
        name = role or squeeze(header.name)
        texts = _as_read(known[role]) if role in known else _as_shown(header, role, records)
        marks = [row[header.index].struck for row in records.rows]
        columns.append([(name, text, mark) for text, mark in zip(texts, marks, strict=True)])
    hashes = []
    for row, cells in zip(records.rows, zip(*columns, strict=True), strict=True):
        filled = sorted(cell for cell in cells if cell[1])
        hashes.append(sha256(json.dumps([filled, row[0].hidden]).encode())[:16])
    return hashes


def _as_read(column: Column) -> list[str]:
    texts = []
    for index, cell in enumerate(map(scalar, column.cells)):
        if column.formulas and column.formulas[index]:
            texts.append(column.formulas[index])
        elif isinstance(cell, float):
            texts.append(units.in_base_units(cell, column.unit))
        elif cell is None or isinstance(cell, Message):
            texts.append("")
        else:
            texts.append(" ".join(str(cell).split()))
    return texts


def _as_shown(header: Header, role: str, records: Records) -> list[str]:
    stated = records.table.units.get(role) or records.stated_unit(header)
    texts = []
    for row, quantity in zip(records.rows, records.quantities(header), strict=True):
        if quantity is None:
            texts.append(" ".join(row[header.index].text.split()))
        else:
            texts.append(units.in_base_units(quantity.value, quantity.unit or stated))
    return texts
