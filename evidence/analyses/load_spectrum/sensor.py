"""Signs that a load sensor was stuck, or at the end of its range.

Both show as runs of exactly equal samples. Such runs mean nothing in a signal that is coarse or
made of steps, so they count only where the other samples seldom repeat.
"""

import numpy as np
from numpy.typing import NDArray

from evidence.ledger.digits import with_unit
from evidence.ledger.words import tr
from evidence.reading.logs.log import Floats

_LEAST_SAMPLES = 50  # outside the runs, to tell how often samples repeat
_SELDOM = 0.05  # the share of them that may equal the one before


def sensor_doubt(loads: Floats, file: str, unit: str, *, may_rest: bool = False) -> str:
    """What to say of these measured loads, if anything. On the ground a load `may_rest`."""
    if len(loads) < _LEAST_SAMPLES:
        return ""
    starts = np.flatnonzero(np.diff(loads, prepend=np.nan) != 0)
    lengths = np.diff(starts, append=len(loads))
    levels = loads[starts]

    is_stuck = lengths > len(loads) / 2
    if is_stuck.any() and not may_rest and _seldom_repeat(lengths[~is_stuck]):
        return tr(
            "The load in {file} stays at exactly {load} for more than half of the time that "
            "counts. Its sensor may have been stuck.",
            file=file,
            load=with_unit(levels[is_stuck][0], unit),
        )
    at_peak = np.abs(levels) == np.abs(levels).max()
    is_flat_peak = at_peak & (lengths >= 3)
    is_often_flat = is_flat_peak.sum() >= 3 and _seldom_repeat(lengths[~at_peak])
    if is_often_flat and _is_reached_steeply(levels, is_flat_peak):
        return tr(
            "The load in {file} is cut off flat at {load}. Its sensor may have been at the end "
            "of its range.",
            file=file,
            load=with_unit(np.abs(levels).max(), unit),
        )
    return ""


def _seldom_repeat(lengths: NDArray[np.intp]) -> bool:
    samples = lengths.sum()
    return bool(samples >= _LEAST_SAMPLES and samples - len(lengths) < _SELDOM * samples)


def _is_reached_steeply(levels: Floats, is_flat_peak: NDArray[np.bool_]) -> bool:
    """A rounded crest is flat too, but is reached by the smallest step that the log can show."""
    entering = np.abs(np.diff(levels))[is_flat_peak[1:]]
    smallest = np.diff(np.unique(levels)).min()
    return bool(np.median(entering) > 2.5 * smallest)
