"""Signs that a load sensor was stuck, or at the end of its range.

Both show as runs of exactly equal samples. Such runs mean nothing in a signal that is coarse or
made of steps, so they count only where the other samples seldom repeat. A logger that is faster
than its sensor writes each reading several times, so such copies are taken out first.
"""

import numpy as np
from numpy.typing import NDArray

from evidence.ledger.digits import with_unit
from evidence.ledger.words import tr
from evidence.reading.logs.log import Floats

_LEAST_SAMPLES = 50  # outside the runs, to tell how often samples repeat
_SELDOM = 0.05  # the share of them that may equal the one before
_MOST_COPIES = 10  # of one reading, that a logger may write
_LEAST_RUNS = 10  # below the peak, to tell how long a run usually is
_FAR_LONGER = 10  # times
_FINE = 20  # different levels, which a programme of steps does not have


def sensor_doubt(loads: Floats, file: str, unit: str, *, may_rest: bool = False) -> str:
    """What to say of these measured loads, if anything. On the ground a load `may_rest`."""
    if len(loads) < _LEAST_SAMPLES:
        return ""
    starts = np.flatnonzero(np.diff(loads, prepend=np.nan) != 0)
    lengths = np.diff(starts, append=len(loads))
    levels = loads[starts]
    at_peak = np.abs(levels) == np.abs(levels).max()
    is_stuck = lengths > len(loads) / 2
    is_long_peak = _is_long_peak(lengths, at_peak)
    lengths = _without_copies(lengths, levels, at_peak)

    if is_stuck.any() and not may_rest and _seldom_repeat(lengths[~is_stuck]):
        return tr(
            "The load in {file} stays at exactly {load} for more than half of the time that "
            "counts. Its sensor may have been stuck.",
            file=file,
            load=with_unit(levels[is_stuck][0], unit),
        )
    is_flat_peak = at_peak & (lengths >= 3)
    is_often_flat = is_flat_peak.sum() >= 3 and _seldom_repeat(lengths[~at_peak])
    is_cut_off = is_often_flat and _is_reached_steeply(levels, is_flat_peak)
    if is_cut_off or (is_long_peak[1:].any() and _is_reached_steeply(levels, is_long_peak)):
        return tr(
            "The load in {file} is cut off flat at {load}. Its sensor may have been at the end "
            "of its range.",
            file=file,
            load=with_unit(np.abs(levels).max(), unit),
        )
    return ""


def _is_long_peak(lengths: NDArray[np.intp], at_peak: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The runs at the peak that are far longer than any run elsewhere. One of them is enough."""
    others = lengths[~at_peak]
    if len(others) < _LEAST_RUNS:
        return np.zeros(len(lengths), bool)
    return at_peak & (lengths > _FAR_LONGER * int(others.max()))


def _without_copies(
    lengths: NDArray[np.intp], levels: Floats, at_peak: NDArray[np.bool_]
) -> NDArray[np.intp]:
    """The length of each run in readings, where nearly all readings stand a few times at most."""
    if len(np.unique(levels)) < _FINE:
        return lengths
    copies = np.quantile(lengths[~at_peak], 1 - _SELDOM / 2, method="higher")
    if copies > _MOST_COPIES or np.median(lengths[~at_peak]) < 2:
        return lengths
    return np.ceil(lengths / copies).astype(np.intp)


def _seldom_repeat(lengths: NDArray[np.intp]) -> bool:
    samples = lengths.sum()
    return bool(samples >= _LEAST_SAMPLES and samples - len(lengths) < _SELDOM * samples)


def _is_reached_steeply(levels: Floats, is_flat_peak: NDArray[np.bool_]) -> bool:
    """A rounded crest is flat too, but is reached by the smallest step that the log can show."""
    entering = np.abs(np.diff(levels))[is_flat_peak[1:]]
    smallest = np.diff(np.unique(levels)).min()
    return bool(np.median(entering) > 2.5 * smallest)
