"""Expressions on whole columns of a table, with the results that single numbers would give.

Single numbers are worked as on paper, so that `3 * 1.1 <= 3.3` holds. A column is worked in
floating point, and each result is then moved to the short decimal that it stands for.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_DIGITS = 13  # a number with more is no short decimal
_NOISE = 4 * np.finfo(float).eps  # of one operation, as a share of its operands
_EXACT_POWER = 22  # up to here, a power of ten is a float without any error


class Columns(dict[str, Any]):
    """The values for a program, of which some are columns of a table."""


def on_paper(results: NDArray[np.float64], sizes: Any = None) -> NDArray[np.float64]:
    """Each result as a short decimal, if it is within rounding error of one.

    `sizes` are the terms of a sum, whose error may be far larger than its result. What is not
    finite becomes NaN, which is "not established".
    """
    with np.errstate(all="ignore"):
        sizes = np.abs(results if sizes is None else sizes)
        places = _DIGITS - 1 - np.floor(np.log10(sizes))
        power = 10.0 ** np.abs(places)
        with_decimals = np.round(results * power) / power
        with_zeros = np.round(results / power) * power
        short = np.where(places >= 0, with_decimals, with_zeros)
        is_short = (np.abs(short - results) <= _NOISE * sizes) & (np.abs(places) <= _EXACT_POWER)
    settled = np.where(is_short, short + 0.0, results)  # adding 0 turns -0 into 0
    return np.where(np.isfinite(results), settled, np.nan)


def settled(result: Any, values: object, sizes: Any = None) -> Any:
    """`on_paper` for a column of a table. Anything else, such as random samples, stays as it is."""
    if isinstance(values, Columns) and isinstance(result, np.ndarray) and result.ndim:
        return on_paper(result, sizes)
    return result
