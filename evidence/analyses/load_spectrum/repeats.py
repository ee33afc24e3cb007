"""Finds a stretch of flight that is counted twice: in two logs, or in one.

A measured load never repeats itself exactly. So each run of 32 turning points is given a hash,
and equal hashes show a copy. A programmed load does repeat itself, many times over, so runs that
come more often than a copy would explain are left out. Each flight keeps only its smallest
hashes, which a trimmed copy shares with it, so that memory hardly grows with the flights.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evidence.reading.logs.log import Floats

Hashes = NDArray[np.uint64]

_RUN = 32  # turning points; a power of two
_LEAST_LEVELS = 20  # among the turning points; with fewer, runs are alike by chance
_KEPT = 128  # hashes of each flight
_LEAST_SHARED = 4  # of those
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # any large odd number spreads the bits


class Signature(NamedTuple):
    """What is kept of a flight, to compare it with the others."""

    hashes: Hashes
    repeats_itself: bool


def signature_of(loads: Floats, clock_resets: int) -> Signature:
    """A log whose clock starts again three times may hold its flight four times."""
    points = _turning_points(loads)
    if len(points) < _RUN or len(np.unique(points)) < _LEAST_LEVELS:
        return Signature(np.empty(0, np.uint64), False)
    hashes, counts = np.unique(_run_hashes(points), return_counts=True)
    is_programmed = counts > max(2, clock_resets + 1)
    if is_programmed.mean() > 0.5:
        return Signature(np.empty(0, np.uint64), False)
    hashes = hashes[~is_programmed][:_KEPT].copy()
    counts = counts[~is_programmed][:_KEPT]
    return Signature(hashes, bool(np.sum(counts > 1) >= _LEAST_SHARED))


def overlapping(signatures: Sequence[Signature]) -> list[tuple[int, int]]:
    """The pairs of flights that share a stretch, each flight by its place in the list."""
    hashes = np.concatenate([signature.hashes for signature in signatures])
    sizes = [len(signature.hashes) for signature in signatures]
    flights = np.repeat(np.arange(len(signatures)), sizes)
    order = np.argsort(hashes, kind="stable")
    hashes = hashes[order]
    flights = flights[order]
    is_shared = hashes[:-1] == hashes[1:]
    pairs = zip(flights[:-1][is_shared].tolist(), flights[1:][is_shared].tolist(), strict=True)
    return sorted(pair for pair, shared in Counter(pairs).items() if shared >= _LEAST_SHARED)


def _turning_points(loads: Floats) -> NDArray[np.float32]:
    """In single precision, to hide a parser's rounding."""
    with np.errstate(over="ignore"):
        values = loads.astype(np.float32)
    values = np.append(values[:1], values[1:][values[1:] != values[:-1]])
    is_rising = values[1:] > values[:-1]
    return np.asarray(values[1:-1][is_rising[1:] != is_rising[:-1]])


def _run_hashes(points: NDArray[np.float32]) -> Hashes:
    """The hash of a run is made from the hashes of its two halves."""
    hashes = points.view(np.uint32).astype(np.uint64)
    length = 1
    while length < _RUN:
        hashes = (hashes[:-length] * _MIXER + hashes[length:]) * _MIXER
        hashes ^= hashes >> np.uint64(32)
        length *= 2
    return hashes
