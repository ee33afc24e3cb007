"""Whether what a log has lost could have been a load that counts.

A loss does no harm in two cases: a channel's own clock shows that none of its samples is missing
there, or the loss lies outside the phases. All other losses block.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evidence.reading.logs.log import Floats, Loss

NOTICED = 0.001  # of the log's time; every recorder loses a few samples
_ROUTINE = 0.01  # of the log's time, that a busy recorder or a radio link drops as a rule
BRIEF = 2.0  # seconds; a longer dropout could hold a whole manoeuvre
MOST_IN_GAPS = 0.05  # of the time in the phases, that brief gaps may take together
_NO_FLIGHT = 10.0  # seconds between phases that are too few to hold a flight


@dataclass(frozen=True)
class Track:
    """Where each usable sample of a channel stands in its file, and when it was taken."""

    file: str
    places: NDArray[Any] | None  # lines, or whatever the log places its losses by
    times: Floats
    logged: Floats | None  # the times as the log has them, if it has any

    @cached_property
    def _is_unbroken(self) -> NDArray[np.bool_]:
        """For the step up to each sample, and past the last: whether it has no room for another."""
        unbroken = np.zeros(len(self.times) + 1, bool)
        if self.logged is not None and len(self.times) > 4:
            steps = np.diff(self.logged)
            most = min(1.5 * np.median(steps), 2 * np.quantile(steps, 0.05))
            unbroken[1:-1] = (steps > 0) & (steps < most)
        return unbroken

    def blind(self, places: Sequence[int]) -> list[tuple[float, float]]:
        """The stretches of time in which a loss at these places may have taken a sample."""
        if self.places is None or (np.diff(self.places) < 0).any():
            return [(-np.inf, np.inf)]
        following = np.unique(np.searchsorted(self.places, places))
        broken = following[~self._is_unbroken[following]]
        edges = np.concatenate([[-np.inf], self.times, [np.inf]])
        return [(edges[index], edges[index + 1]) for index in broken]


@dataclass(frozen=True)
class Flown:
    """The time that counts. Where a log starts or ends in flight, it has no end on that side."""

    stretches: list[tuple[float, float]]
    is_given: bool  # by the package, so that nothing outside it could count

    def share_of(self, start: float, end: float) -> float:
        """The seconds between two times that count, or that might."""
        inside = sum(max(0.0, min(end, last) - max(start, first)) for first, last in self.stretches)
        if not self.is_given and _NO_FLIGHT < end - start < np.inf:
            return end - start
        return inside


def could_hide_load(loss: Loss, tracks: Sequence[Track], flown: Flown) -> bool:
    """`tracks` are the channels that are used."""
    for track in tracks:
        if track.file != loss.source.file:  # another file of a folder of topics
            continue
        stretches = _seconds_lost(loss, track, flown)
        total = sum(stretches)
        if loss.places is not None and not loss.is_end:
            total = min(total, loss.seconds)
        if total == 0:
            continue
        longest = min(max(stretches), total)
        if not loss.is_routine or total > _ROUTINE * np.ptp(track.times) or longest > BRIEF:
            return True
    return False


def _seconds_lost(loss: Loss, track: Track, flown: Flown) -> list[float]:
    """The flight time of each stretch in which the channel may have lost a sample."""
    if loss.is_end:
        return [flown.share_of(track.times[-1], np.inf)]
    if loss.places is None:
        return [np.inf]
    return [flown.share_of(start, end) for start, end in track.blind(loss.places)]
