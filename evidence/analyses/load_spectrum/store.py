"""Every counted cycle, exactly. They wait in a temporary file, so that memory does not grow."""

import math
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
    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self.total = self.max_range = self.max_peak = 0.0
        self.means = (math.inf, -math.inf)

    def add(self, ranges: Floats, means: Floats, counts: Floats, phases: Any = 0) -> None:
        cycles = np.empty(len(ranges), _RECORD)
        cycles["range"], cycles["mean"], cycles["count"], cycles["phase"] = (
            ranges,
            means,
            counts,
            phases,
        )
        if len(cycles := cycles[counts > 0]):
            self._file.seek(0, 2)
            self._file.write(cycles.tobytes())
            self.total += float(counts.sum())
            self.max_range = max(self.max_range, float(cycles["range"].max()))
            self.max_peak = max(self.max_peak, float(peaks(cycles).max()))
            self.means = min(self.means[0], means.min()), max(self.means[1], means.max())

    def __iter__(self) -> Iterator[NDArray[Any]]:
        self._file.seek(0)
        while content := self._file.read(_CHUNK * _RECORD.itemsize):
            yield np.frombuffer(content, _RECORD)

    def relative_damage(self, exponent: float) -> float:
        """The sum of n (T / T_max)^p. Taken on the ratio, no exponent can overflow it."""
        if not (self.max_peak and self.total):
            return math.nan
        return math.fsum(c["count"] @ (peaks(c) / self.max_peak) ** exponent for c in self)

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
        half = max(self.means[1] - self.means[0], self.max_range / 10) * 0.5001
        means = np.linspace(-half, half, cells + 1) + sum(self.means) / 2
        ranges = np.linspace(0, self.max_range * 1.0001, cells + 1)
        counts = np.zeros((cells, cells))
        for c in self:
            counts += np.histogram2d(c["range"], c["mean"], (ranges, means), weights=c["count"])[0]
        return counts, means, ranges

    def distinct_ranges(self) -> tuple[Floats, Floats, bool]:
        """Each range with its cycles, smallest first, and whether the ranges are exact.

        Nine digits join ranges that differ only by the rounding of a subtraction. Past
        `MOST_RANGES` they are rounded up to three.
        """
        ranges, counts, exact = np.empty(0), np.empty(0), True
        for cycles in self:
            ranges = np.concatenate([ranges, _to_digits(cycles["range"], 9, np.round)])
            counts = np.concatenate([counts, cycles["count"]])
            exact = exact and len(np.unique(ranges)) <= MOST_RANGES
            rounded = ranges if exact else _to_digits(ranges, 3, lambda x: np.ceil(x - 1e-9))
            ranges, index = np.unique(rounded, return_inverse=True)
            counts = np.bincount(index, counts).astype(float)
        return ranges, counts, exact


def _to_digits(values: Floats, digits: int, to_whole: Any) -> Floats:
    with np.errstate(divide="ignore"):
        scale = 10.0 ** np.clip(digits - 1 - np.floor(np.log10(values)), -290, 290)
    return np.asarray(to_whole(values * scale) / scale)
