"""Estimates of the room that text and columns take on a page."""

import math
import unicodedata
from collections.abc import Sequence

from markupsafe import escape

from evidence.ledger.entries import Column

_SAMPLE = 400  # the rows that decide the width of a column
_NUMBER_LENGTH = 9


def side_tables(columns: Sequence[Column], room: float = 200) -> list[list[tuple[Column, float]]]:
    """A wide table as one or more that fit a landscape page, with each column's share of it."""
    tables: list[list[tuple[Column, float]]] = [[]]
    for column in columns:
        width = _width(column)
        if sum(taken for _, taken in tables[-1]) + width > room:
            tables.append([])
        tables[-1].append((column, width))
    return [_as_shares(table) for table in tables]


def _as_shares(table: list[tuple[Column, float]]) -> list[tuple[Column, float]]:
    total = sum(width for _, width in table)
    return [(column, width / total) for column, width in table]


def _width(column: Column) -> float:
    """In letters. Long text wraps, so the width grows only with the root of its length."""
    cells = column.words or column.cells
    lengths = sorted(_length(cell) for cell in cells[:_SAMPLE] if cell) or [0]
    upper_quartile = lengths[len(lengths) * 3 // 4]
    for_cells = min(3 * math.sqrt(upper_quartile), 24)
    longest_word = max(map(len, column.label.split()), default=0)
    for_header = min(longest_word + 1.5, 12)
    return max(for_cells, for_header, 4)


def _length(cell: object) -> int:
    if isinstance(cell, str):
        return len(cell)
    if isinstance(cell, float):
        return _NUMBER_LENGTH
    return 0


def lines(text: str, width: int) -> int:
    """About how many lines the text takes in a column `width` letters wide."""
    plain = escape(text).striptags()
    wide = [char for char in plain if unicodedata.east_asian_width(char) == "W"]
    letters = len(plain) + len(wide)  # a wide letter counts twice
    return math.ceil(letters / width)
