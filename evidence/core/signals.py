"""Faults in a recorded signal, and thinning it for a figure."""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


def runs(mask: Mask) -> list[tuple[int, int]]:
    """The start and stop of each stretch that is true."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def suspects(values: Floats) -> Mask:
    """Samples that look like a fault of the recorder and not like flight.

    These are a minority that lies apart from all the others, by more than their whole span, and
    spikes of a sample or two in a signal that is otherwise smooth.
    """
    suspect = np.zeros(len(values), bool)
    if len(values) < 20:
        return suspect
    ordered = np.sort(values)
    few = len(values) // 5
    for side in (ordered, -ordered[::-1]):
        split = len(side) - few - 1 + int(np.argmax(np.diff(side[-few - 1 :])))
        span = side[split] - side[len(side) // 100]
        beyond = (values if side is ordered else -values) > side[split]
        is_apart = side[split + 1] - side[split] > span
        # A two-level signal, such as a step, has no span to judge by, unless it starts falsely.
        if is_apart and (span > 0 or (beyond[0] and len(runs(beyond)) == 1)):
            suspect |= beyond
    smooth = ndimage.median_filter(values, 5, mode="mirror")
    departure = np.abs(values - smooth)
    limit = max(0.5 * np.ptp(smooth), 8 * np.quantile(departure, 0.9))
    suspect[departure > limit] = True
    return suspect


def steady_clock(times: Floats) -> tuple[Floats, Mask]:
    """Times that never run backward, and which of them had to be mended.

    A single wild time is put between its neighbours. After a reset the clock runs on.
    """
    mended = np.zeros(len(times), bool)
    if len(times) < 3 or (np.diff(times) >= 0).all():
        return np.maximum.accumulate(times), mended
    times = times.copy()
    before, own, after = times[:-2], times[1:-1], times[2:]
    mended[1:-1] = (before <= after) & ((own < before) | (own > after))
    middle = np.flatnonzero(mended)
    times[middle] = (times[middle - 1] + times[middle + 1]) / 2
    steps = np.diff(times)
    mended[1:] |= steps < 0
    steps[steps < 0] = max(float(np.median(steps)), 0)
    return times[0] + np.concatenate([[0], np.cumsum(steps)]), mended


def gaps(times: Floats) -> NDArray[np.intp]:
    """The samples after which more than ten usual steps pass."""
    steps = np.diff(times)
    moving = steps[steps > 0]
    return (
        np.flatnonzero(steps > 10 * np.median(moving)) if len(moving) > 2 else np.empty(0, np.intp)
    )


def thin(times: Floats, values: Floats, stretches: int = 600) -> tuple[Floats, Floats]:
    """The lowest and the highest sample of each stretch, so that no peak is lost."""
    if len(values) <= 2 * stretches:
        return times.copy(), values.copy()
    starts = np.linspace(0, len(values), stretches + 1).astype(int)
    kept = [0, len(values) - 1]
    for start, stop in zip(starts[:-1].tolist(), starts[1:].tolist(), strict=True):
        kept += [start + int(values[start:stop].argmin()), start + int(values[start:stop].argmax())]
    chosen = np.unique(kept)
    return times[chosen], values[chosen]
