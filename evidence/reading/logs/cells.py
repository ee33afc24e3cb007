"""What the cells of a log hold: samples, blanks or words."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evidence.ledger.source import Problems, refusal
from evidence.reading.logs.log import Floats
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header
from evidence.reading.tables.numbers import Notation, NumberReader, looks_numeric

MISSING = ["", ".", "nan", "NaN", "NAN", "-nan", "NA", "N/A", "n/a", "#N/A", "null", "NULL", "None",
           "NaT", "-", "--", "---", "–", "—"]  # fmt: skip
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_NARROW = str.maketrans("０１２３４５６７８９．，－＋：／Ｅｅ", "0123456789.,-+:/Ee")
_NUMBER_START = re.compile(r"[-+−–<>\[]?[.,]?\d|[-+]?inf(inity)?$|#[A-Z/0]+[!?]", re.IGNORECASE)
_WORDED_STAMP = re.compile(
    rf"({'|'.join(MONTHS + WEEKDAYS)}|오전|오후|[ap]m)[a-z]*[-.,/ ].*\d:\d\d", re.IGNORECASE
)
_MOST_PROBLEMS = 10


def narrow(text: str) -> str:
    """Text with ordinary digits and signs for the full-width ones of East Asian keyboards."""
    if text.isascii():
        return text
    return text.translate(_NARROW)


def is_sample(cell: Cell) -> bool:
    """Whether the cell is a number, a date or a time of day, and nothing else."""
    text = narrow(cell.text)
    return looks_numeric(replace(cell, text=text)) or bool(re.fullmatch(r"\d[-\d:./ TZ+]+", text))


def is_words(cell: Cell) -> bool:
    """Whether the cell is neither blank nor meant as a sample, even as a faulty one."""
    if cell.fault or cell.number is not None or cell.text in MISSING:
        return False
    return not (_NUMBER_START.match(narrow(cell.text)) or _WORDED_STAMP.match(cell.text))


def is_value(cell: Cell) -> bool:
    """Whether the cell is meant as a sample."""
    return cell.text not in MISSING and not is_words(cell)


def numbers(cells: Sequence[Cell], header: Header, notation: Notation) -> Floats:
    """A column of numbers in any notation, with NaN for each that is missing. `inf` is kept."""
    filled = {
        index: cell
        for index, cell in enumerate(cells)
        if (cell.fault or cell.text not in MISSING) and cell.text.lstrip("+-").lower() != "inf"
    }
    for index, cell in filled.items():
        if not cell.text.isascii():
            filled[index] = replace(cell, text=narrow(cell.text))
    read = NumberReader(header.text, list(filled.values()), notation)
    problems = Problems()
    values = np.full(len(cells), np.nan)
    values[[cell.text.lstrip("+-").lower() == "inf" for cell in cells]] = np.inf
    for index, cell in filled.items():
        with problems.gather():
            quantity = read(cell)
            if quantity.unit not in ("", header.unit):
                raise refusal(cell.source, f"'{cell.text}' has a unit; put it in the header")
            values[index] = quantity.value
        if len(problems) >= _MOST_PROBLEMS:
            break
    problems.refuse_if_any()
    return values
