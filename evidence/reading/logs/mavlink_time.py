"""When a vehicle took the samples of a telemetry log.

Packets arrive in bursts, so their times of arrival would show gaps that were never flown. Only
some messages carry the vehicle's own time. The others are put between those, in the order in
which they were sent.
"""

from typing import NamedTuple

import numpy as np

from evidence.reading.logs.log import Floats

_LATEST = 3e6  # microseconds; a smaller step back is a packet that came late, and no boot


class Timed(NamedTuple):
    """The packets of one message. Times are in microseconds."""

    offsets: Floats  # in the file
    arrived: Floats
    since_boot: Floats | None

    @property
    def has_clock(self) -> bool:
        """Whether the vehicle's time is filled in, and advances."""
        if self.since_boot is None or len(self.since_boot) < 2:
            return False
        return bool(np.median(np.diff(self.since_boot)) > 0)


def vehicle_times(own: Timed, pace: Timed) -> Floats:
    """The times of `own`, by the clock of `pace`, which is another message or the same.

    After each boot that clock is set to the time of arrival, so that all senders share one zero.
    """
    assert pace.since_boot is not None
    is_first = np.diff(pace.since_boot, prepend=np.inf) < -_LATEST
    shifts = (pace.arrived - pace.since_boot)[is_first][np.cumsum(is_first) - 1]
    paced = pace.since_boot + shifts
    if own.has_clock and own.since_boot is not None and is_first.sum() == 1:
        return np.asarray(own.since_boot + shifts[0])
    times = np.interp(own.offsets, pace.offsets, paced)
    for end, is_beyond in (
        (0, own.offsets < pace.offsets[0]),
        (-1, own.offsets > pace.offsets[-1]),
    ):
        times[is_beyond] = paced[end] + own.arrived[is_beyond] - pace.arrived[end]
    return np.asarray(times)
