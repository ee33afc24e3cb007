"""Rainflow counting to ASTM E1049, section 5.4.4. What does not close counts as half cycles.

A range that is no larger than both of its neighbours is a closed cycle, and taking it out does
not change any other. So all such ranges are taken out at once, pass after pass, in blocks that
fit the processor's cache. Where a pass frees little, as on a signal that converges and then
diverges, the usual stack finishes the job in linear time.

Valleys are stored negated. Ranges are then compared through their end points, with no
subtraction to round: the range (b, c) between a and d is closed when c <= a and b <= d.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Labels = NDArray[np.uint8]

BLOCK = 1 << 17  # samples
_SMALL = 4096  # reversals; a pass over fewer is mostly overhead
_LEAST_YIELD = 1 / 64  # of a pass, as a share of the reversals


@dataclass(frozen=True)
class Cycles:
    """The two turning points of each cycle, the valley negated. The last `halves` are halves."""

    first: Floats
    second: Floats
    rises: NDArray[np.bool_]  # the first is the valley
    halves: int
    labels: Labels | None = None  # of the turning point that is further from zero

    @property
    def start(self) -> Floats:
        """The first turning point of each cycle, with its true sign."""
        return np.where(self.rises, -self.first, self.first)

    @property
    def end(self) -> Floats:
        """The second turning point of each cycle, with its true sign."""
        return np.where(self.rises, self.second, -self.second)

    @property
    def counts(self) -> Floats:
        """1 for a closed cycle, and 0.5 for a half cycle of the residue."""
        counts = np.ones(len(self.first))
        counts[len(counts) - self.halves :] = 0.5
        return counts

    @property
    def ranges(self) -> Floats:
        """Peak minus valley. It is a sum here, since the valley is negated."""
        return self.first + self.second

    @property
    def means(self) -> Floats:
        """Halfway between peak and valley."""
        return (self.start + self.end) / 2


def count_cycles(signal: NDArray[Any], labels: Labels | None = None) -> Cycles:
    """Counts a finite signal. `labels` marks each sample, for instance with its flight phase."""
    signal = np.asarray(signal, dtype=np.float64)
    if len(signal) < 2:
        return _Found(0, labelled=labels is not None).cycles(halves=0)
    found = _Found(len(signal), labelled=labels is not None)
    first_sign = -1.0 if signal[1] > signal[0] else 1.0
    sign = first_sign
    left = []
    for begin in range(0, len(signal), BLOCK):
        at = _reversals(signal, begin, min(begin + BLOCK, len(signal)))
        points = signal.take(at, mode="clip")
        first_valley = int(sign > 0)
        points[first_valley::2] *= -1
        left.append(found.by_passes(points, _labels_at(labels, at), sign, _SMALL))
        sign *= (-1) ** len(points)
    points = np.concatenate([points for points, _ in left])
    marks = None
    if labels is not None:
        marks = np.concatenate([part for _, part in left if part is not None])
    points, marks = found.by_passes(points, marks, first_sign, 3)
    residue = found.by_stack(points, marks, first_sign)
    closed = found.count
    found.add(points, marks, first_sign, residue[:-1], residue[1:])
    return found.cycles(halves=found.count - closed)


def count_repeating(signal: NDArray[Any], labels: Labels | None = None) -> Cycles:
    """Counts a history that repeats, from its highest peak round to it again (section 5.4.5).

    Every cycle then closes. The last is the one from the highest peak to the lowest valley.
    """
    top = int(np.argmax(signal))
    if labels is not None:
        labels = np.concatenate([labels[top:], labels[: top + 1]])
    cycles = count_cycles(np.concatenate([signal[top:], signal[: top + 1]]), labels)
    # The residue is the way down and the way up again, which make one cycle.
    kept = slice(len(cycles.first) - cycles.halves // 2)
    labels = _labels_at(cycles.labels, kept)
    return Cycles(cycles.first[kept], cycles.second[kept], cycles.rises[kept], 0, labels)


def _reversals(signal: Floats, begin: int, end: int) -> NDArray[np.intp]:
    """Where the signal starts, turns or ends. A flat step counts as falling.

    A pause in a rise so becomes a cycle of no range, which closes at once and is not kept.
    """
    low = max(begin - 1, 0)
    window = signal[low : end + 1]
    rising = window[1:] > window[:-1]
    at = np.flatnonzero(rising[1:] != rising[:-1])
    at += low + 1
    if begin == 0:
        at = np.concatenate([[0], at])
    if end == len(signal):
        at = np.concatenate([at, [end - 1]])
    return at


def _labels_at(labels: Labels | None, places: NDArray[np.intp] | slice) -> Labels | None:
    if labels is None:
        return None
    return labels[places]


class _Found:
    """The cycles so far. `sign` is +1 where the first of the points is a peak."""

    def __init__(self, most: int, labelled: bool) -> None:
        # Memory that is never written is never really taken.
        self.first = np.empty(most)
        self.second = np.empty(most)
        self.rises = np.empty(most, bool)
        self.labels = np.empty(most, np.uint8) if labelled else None
        self.count = 0

    def add(
        self,
        points: Floats,
        marks: Labels | None,
        sign: float,
        first: NDArray[np.intp],
        second: NDArray[np.intp],
    ) -> None:
        """Keeps the cycles from the places `first` to the places `second`, if they have a range."""
        room = slice(self.count, self.count + len(first))
        start = points.take(first, mode="clip", out=self.first[room])  # "clip" checks no bounds
        end = points.take(second, mode="clip", out=self.second[room])
        if not (has_range := start != -end).all():
            self.add(points, marks, sign, first[has_range], second[has_range])
            return
        np.equal(first.astype(np.uint8) & 1, int(sign > 0), out=self.rises[room])
        self.count = room.stop
        if marks is not None and self.labels is not None:
            self.labels[room] = marks.take(np.where(abs(start) >= abs(end), first, second))

    def by_passes(
        self, points: Floats, marks: Labels | None, sign: float, least: int
    ) -> tuple[Floats, Labels | None]:
        """Closes many cycles at once while that pays, and gives the points that are left."""
        while len(points) > least:
            closed = np.zeros(len(points), bool)
            np.logical_and(
                points[2:-1] <= points[:-3], points[1:-2] <= points[3:], out=closed[1:-2]
            )
            if (closed[1:] & closed[:-1]).any():  # equal ranges side by side share a point
                closed[1:-1:2] &= ~(closed[:-2:2] | closed[2::2])
            first = np.flatnonzero(closed)
            self.add(points, marks, sign, first, first + 1)
            gone = closed.copy()
            gone[1:] |= closed[:-1]
            kept = np.flatnonzero(~gone)
            points = points.take(kept, mode="clip")
            marks = _labels_at(marks, kept)
            if len(first) < _LEAST_YIELD * len(points):
                break
        return points, marks

    def by_stack(self, points: Floats, marks: Labels | None, sign: float) -> NDArray[np.intp]:
        """Closes the remaining cycles one by one, and gives the places of the residue."""
        values = points.tolist()
        stack: list[int] = []
        pairs: list[int] = []
        for index, value in enumerate(values):
            while (
                len(stack) > 2
                and values[stack[-2]] <= value
                and values[stack[-1]] <= values[stack[-3]]
            ):
                pairs += stack[-2:]
                del stack[-2:]
            stack.append(index)
        closed = np.array(pairs, np.intp)
        self.add(points, marks, sign, closed[::2], closed[1::2])
        return np.array(stack, np.intp)

    def cycles(self, halves: int) -> Cycles:
        """All that were added. The last `halves` of them are the residue."""
        kept = slice(self.count)
        labels = _labels_at(self.labels, kept)
        return Cycles(self.first[kept], self.second[kept], self.rises[kept], halves, labels)
