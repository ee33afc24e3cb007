"""Every counted cycle, exactly. They wait in a temporary file, so that memory does not grow."""

import math
import os
import tempfile
import weakref
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evidence.core.rainflow import Cycles

Floats = NDArray[np.float64]
Reader = Callable[[], Iterator[NDArray[Any]]]

_RECORD = np.dtype([("range", "f8"), ("mean", "f8"), ("count", "f8"), ("phase", "u1")])
_CHUNK = 200_000
_IN_CACHE = 16_000  # cycles that fit the processor's cache
MOST_RANGES = 50_000


def peaks(cycles: NDArray[Any]) -> Floats:
    """A cycle loads the teeth at its peak."""
    return np.asarray(np.abs(cycles["mean"]) + cycles["range"] / 2)


class CycleStore:
    """Iterating over it gives the cycles in chunks, as arrays of records."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._length = 0
        self.total = 0.0
        self.highest = -math.inf
        self.lowest = math.inf
        self.max_range = 0.0
        self.max_peak = 0.0
        self.lowest_mean = math.inf
        self.highest_mean = -math.inf

    def add(self, ranges: Floats, means: Floats, counts: Floats, phases: Any = 0) -> Reader:
        """Stores the cycles that have a count, and gives what reads just those again.

        `phases` has a number for each, or one for all.
        """
        start = self._length
        has_count = counts > 0
        phases = np.broadcast_to(phases, len(counts))
        self._write(ranges[has_count], means[has_count], counts[has_count], phases[has_count])
        return partial(self._between, start, self._length)

    def add_counted(self, cycles: Cycles) -> Reader:
        """The same for counted cycles, whose labels are their phases."""
        start = self._length
        for first in range(0, len(cycles.first), _IN_CACHE):
            part = cycles.part(first, first + _IN_CACHE)
            self._write(part.ranges, part.means, part.counts, part.labels)
        return partial(self._between, start, self._length, _IN_CACHE)

    def _write(self, ranges: Floats, means: Floats, counts: Floats, phases: Any) -> None:
        if not len(ranges):
            return
        cycles = np.zeros(len(ranges), _RECORD)
        cycles["range"] = ranges
        cycles["mean"] = means
        cycles["count"] = counts
        if phases is not None:
            cycles["phase"] = phases
        self._file.seek(0, os.SEEK_END)
        self._file.write(cycles.data)
        self._length += len(cycles)
        self.total += float(counts.sum())
        self.max_range = max(self.max_range, float(ranges.max()))
        self.highest = max(self.highest, float((means + ranges / 2).max()))
        self.lowest = min(self.lowest, float((means - ranges / 2).min()))
        self.max_peak = max(self.max_peak, self.highest, -self.lowest)
        self.lowest_mean = min(self.lowest_mean, means.min())
        self.highest_mean = max(self.highest_mean, means.max())

    def __iter__(self) -> Iterator[NDArray[Any]]:
        return self._between(0, self._length)

    def _between(self, start: int, stop: int, chunk: int = _CHUNK) -> Iterator[NDArray[Any]]:
        for first in range(start, stop, chunk):
            self._file.seek(first * _RECORD.itemsize)
            content = self._file.read(min(chunk, stop - first) * _RECORD.itemsize)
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

    def passing(self, levels: Floats) -> tuple[Floats, Floats]:
        """For each of these rising levels: the cycles that go up to it, and those down to it."""
        up = np.zeros(len(levels) + 1)
        down = np.zeros(len(levels) + 1)
        for cycles in self:
            highs = levels.searchsorted(cycles["mean"] + cycles["range"] / 2, "right")
            lows = levels.searchsorted(cycles["mean"] - cycles["range"] / 2)
            up += np.bincount(highs, cycles["count"], len(up))
            down += np.bincount(lows, cycles["count"], len(down))
        return np.flip(np.flip(up).cumsum())[1:], down.cumsum()[:-1]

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
