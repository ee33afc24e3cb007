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
_HALVES = np.array([0.5, -0.5])  # for a cycle that falls first, and for one that rises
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
        return np.asarray((self.first - self.second) * _HALVES.take(self.rises.view(np.uint8)))

    def part(self, start: int, stop: int) -> "Cycles":
        """The cycles from one place up to another."""
        kept = slice(start, stop)
        first = self.first[kept]
        halves = np.clip(start + len(first) - (len(self.first) - self.halves), 0, len(first))
        labels = _labels_at(self.labels, kept)
        return Cycles(first, self.second[kept], self.rises[kept], int(halves), labels)


def count_cycles(signal: NDArray[Any], labels: Labels | None = None) -> Cycles:
    """Counts a finite signal. `labels` marks each sample, for instance with its flight phase."""
    signal = np.asarray(signal, dtype=np.float64)
    if len(signal) < 2:
        return _Found(0, labelled=labels is not None).cycles(halves=0)
    found, points, marks, sign = _close(signal, labels)
    closed = found.count
    places = np.arange(len(points))
    found.add(points, marks, sign, places[:-1], places[1:])
    return found.cycles(halves=found.count - closed)


def count_repeating(signal: NDArray[Any], labels: Labels | None = None) -> Cycles:
    """Counts a history that repeats (section 5.4.5), so that every cycle closes.

    The residue is counted again, from its highest peak round to that peak. The last cycle is the
    one from there to the lowest valley.
    """
    if len(signal) < 2:
        return count_cycles(signal, labels)
    found, points, marks, sign = _close(np.asarray(signal, dtype=np.float64), labels)
    first_valley = int(sign > 0)
    points[first_valley::2] *= -1
    top = int(points.argmax())
    round_trip = np.concatenate([np.arange(top, len(points)), np.arange(top + 1)])
    rest = count_cycles(points[round_trip], _labels_at(marks, round_trip))
    found.extend(rest, len(rest.first) - rest.halves // 2)  # the way down and up is one cycle
    return found.cycles(halves=0)


def _close(signal: Floats, labels: Labels | None) -> tuple["_Found", Floats, Labels | None, float]:
    """The closed cycles. Then the points of the residue, their labels, and the first one's sign."""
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
    return found, points[residue], _labels_at(marks, residue), first_sign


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

    def extend(self, cycles: Cycles, count: int) -> None:
        """Keeps the first `count` cycles of another count."""
        room = slice(self.count, self.count + count)
        self.first[room] = cycles.first[:count]
        self.second[room] = cycles.second[:count]
        self.rises[room] = cycles.rises[:count]
        if self.labels is not None and cycles.labels is not None:
            self.labels[room] = cycles.labels[:count]
        self.count = room.stop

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
