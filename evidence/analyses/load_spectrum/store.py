"""Every counted cycle, exactly. They wait in a temporary file, so that memory does not grow."""

import math
import os
import tempfile
import weakref
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_RECORD = np.dtype([("range", "f8"), ("mean", "f8"), ("count", "f8"), ("phase", "u1")])
_CHUNK = 200_000
MOST_RANGES = 50_000


def peaks(cycles: NDArray[Any]) -> Floats:
    """A cycle loads the teeth at its peak."""
    return np.asarray(np.abs(cycles["mean"]) + cycles["range"] / 2)


class CycleStore:
    """Iterating over it gives the cycles in chunks, as arrays of records."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self.total = 0.0
        self.max_range = 0.0
        self.max_peak = 0.0
        self.lowest_mean = math.inf
        self.highest_mean = -math.inf

    def add(self, ranges: Floats, means: Floats, counts: Floats, phases: Any = 0) -> None:
        """Stores the cycles that have a count. `phases` has a number for each, or one for all."""
        cycles = np.empty(len(ranges), _RECORD)
        cycles["range"] = ranges
        cycles["mean"] = means
        cycles["count"] = counts
        cycles["phase"] = phases
        cycles = cycles[counts > 0]
        if not len(cycles):
            return
        self._file.seek(0, os.SEEK_END)
        self._file.write(cycles.tobytes())
        self.total += float(counts.sum())
        self.max_range = max(self.max_range, float(cycles["range"].max()))
        self.max_peak = max(self.max_peak, float(peaks(cycles).max()))
        self.lowest_mean = min(self.lowest_mean, means.min())
        self.highest_mean = max(self.highest_mean, means.max())

    def __iter__(self) -> Iterator[NDArray[Any]]:
        self._file.seek(0)
        while content := self._file.read(_CHUNK * _RECORD.itemsize):
            yield np.frombuffer(content, _RECORD)

    def relative_damage(self, exponent: float) -> float:
        """The sum of n (T / T_max)^p. Taken on the ratio, no exponent can overflow it."""
        if not (self.max_peak and self.total):
            return math.nan
        return math.fsum(
            cycles["count"] @ (peaks(cycles) / self.max_peak) ** exponent for cycles in self
        )

    def by_peak(self, bins: int, phases: int) -> Floats:
        """Cycles by phase and bin. A bin holds its upper edge, and the last ends at the peak."""
        counts = np.zeros(phases * bins)
        for cycles in self:
            share = peaks(cycles) / (self.max_peak or 1)
            index = np.clip(np.ceil(share * bins - 1e-9) - 1, 0, bins - 1).astype(int)
            counts += np.bincount(
                cycles["phase"].astype(int) * bins + index, cycles["count"], len(counts)
            )
        return counts.reshape(phases, bins)

    def by_range_and_mean(self, cells: int) -> tuple[Floats, Floats, Floats]:
        """The counts, with the edges of mean and of range."""
        half = max(self.highest_mean - self.lowest_mean, self.max_range / 10) * 0.5001
        means = np.linspace(-half, half, cells + 1) + (self.lowest_mean + self.highest_mean) / 2
        ranges = np.linspace(0, self.max_range * 1.0001, cells + 1)
        counts = np.zeros((cells, cells))
        for cycles in self:
            counts += np.histogram2d(
                cycles["range"], cycles["mean"], (ranges, means), weights=cycles["count"]
            )[0]
        return counts, means, ranges

    def distinct_ranges(self) -> tuple[Floats, Floats, bool]:
        """Each range with its cycles, smallest first, and whether the ranges are exact.

        Nine digits join ranges that differ only by the rounding of a subtraction. Past
        `MOST_RANGES` they are rounded up to three.
        """
        ranges = np.empty(0)
        counts = np.empty(0)
        exact = True
        for cycles in self:
            ranges = np.concatenate([ranges, _to_digits(cycles["range"], 9, np.round)])
            counts = np.concatenate([counts, cycles["count"]])
            exact = exact and len(np.unique(ranges)) <= MOST_RANGES
            if not exact:
                ranges = _to_digits(ranges, 3, lambda scaled: np.ceil(scaled - 1e-9))
            ranges, index = np.unique(ranges, return_inverse=True)
            counts = np.bincount(index, counts).astype(float)
        return ranges, counts, exact


def _to_digits(values: Floats, digits: int, to_whole: Any) -> Floats:
    with np.errstate(divide="ignore"):
        scale = 10.0 ** np.clip(digits - 1 - np.floor(np.log10(values)), -290, 290)
    return np.asarray(to_whole(values * scale) / scale)
