"""Whether `1.350` in a log is just over one, or over a thousand."""

import re
from collections.abc import Sequence

import numpy as np

from evidence.reading.logs.cells import MISSING
from evidence.reading.logs.log import Floats
from evidence.reading.tables.grid import Cell

_WHOLE = re.compile(r"[-+]?\d{1,3}")
_TWO_READINGS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


def could_be_thousands(values: Floats) -> bool:
    """A quick test of numbers that were read with a decimal point, before their text is read."""
    sizes = np.abs(values[np.isfinite(values)])
    fractional = sizes[sizes % 1 != 0]
    if not len(sizes) or sizes.max() >= 1000 or np.any(fractional < 1):
        return False
    return bool(np.allclose(fractional, fractional.round(3), rtol=0, atol=1e-9))


def undecided_cell(cells: Sequence[Cell]) -> Cell | None:
    """The first cell like `1.350`, in a column whose other cells do not show what that means."""
    first = None
    for cell in cells:
        if _TWO_READINGS.fullmatch(cell.text):
            first = first or cell
        elif cell.text not in MISSING and not _WHOLE.fullmatch(cell.text):
            return None
    return first


def has_whole_numbers(cells: Sequence[Cell]) -> bool:
    """Among 152 and 238, a number like 1.350 is more likely 1350 than 1.35."""
    return any(_WHOLE.fullmatch(cell.text) for cell in cells)
