"""Flight phases from altitude alone. Times are in seconds and altitudes in metres.

The ground is the level at which the log starts, and that at which it ends; the two may differ.
A level far above the lowest of the log may be a higher airfield or level flight. The altitude
cannot tell, so the caller asks for one reading or the other.
The aircraft is airborne from where it starts to climb away from such a level until it settles
on one. Take-off lasts until nine tenths of the cruise height is reached, and cruise until that
height is left for the last time. Landing is the last quarter of the height, or the last 300 m.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from evidence.core.late_scipy import ndimage
from evidence.core.signals import runs

Floats = NDArray[np.float64]
Span = tuple[int, float, float]  # take-off, cruise, descent or landing as 0 to 3; start; end

LEAST_HEIGHT = 2.0  # of a flight
LEAST_STOP = 30.0  # on the ground between two flights in one log
HIGH = 50.0  # above the lowest point of the log
_LEVEL = 0.15  # m/s; a slower change of altitude is drift or a sloping runway


def find_phases(times: Floats, altitude: Floats, high_ground: bool = True) -> list[Span]:
    """The phases of each flight in the log; none if the altitude shows no flight."""
    start = float(times[0])
    end = float(times[-1])
    trusted = _without_jumps(times, altitude)
    times = times[trusted]
    altitude = altitude[trusted]
    if len(times) < 4 or times[-1] == times[0]:
        return []
    grid, height, noise = _smoothed(times, altitude)
    if np.ptp(height) < max(LEAST_HEIGHT, 4 * noise):
        return []
    airborne = ~_on_ground(grid, height, noise, high_ground)
    grid[0] = start
    grid[-1] = end
    spans = []
    for first, stop in runs(airborne):
        flight = slice(max(first - 1, 0), stop + 1)  # with a sample on the ground at each end
        spans += _split(grid[flight], height[flight], height.min())
    return spans


def _without_jumps(times: Floats, altitude: Floats) -> NDArray[np.bool_]:
    """Leaves out short stretches that no aircraft could have reached, such as a false start."""
    steps = np.abs(np.diff(altitude))
    seconds = np.diff(times)
    usual = np.quantile(steps, 0.9) if len(steps) else 0
    possible = 20 + 100 * np.maximum(seconds, np.mean(seconds)) + 5 * usual
    jumps = np.flatnonzero(steps > possible) + 1
    shortest = min(60, 0.1 * np.ptp(times))
    trusted = np.ones(len(times), bool)
    for first, stop in pairwise([0, *jumps.tolist(), len(times)]):
        trusted[first:stop] = times[stop - 1] - times[first] > shortest
    if trusted.mean() <= 0.5:  # then it cannot be told which stretches are false
        return np.ones(len(times), bool)
    return trusted


def _smoothed(times: Floats, altitude: Floats) -> tuple[Floats, Floats, float]:
    """The median over about five seconds, on an even grid, and the noise that it removed."""
    interval = np.ptp(times) / (len(times) - 1)
    window = min(int(5 / interval), len(times) // 20)
    if window % 2 == 0:
        window += 1  # so that it has a middle
    median = ndimage.median_filter(altitude, window, mode="mirror")
    steps = int(np.clip(np.ptp(times), min(len(times), 200), 200_000))
    grid = np.linspace(times[0], times[-1], steps + 1)
    noise = 1.5 * float(np.median(np.abs(altitude - median)))
    return grid, np.interp(grid, times, median), noise


def _on_ground(grid: Floats, height: Floats, noise: float, high_ground: bool) -> NDArray[np.bool_]:
    top = height.max()
    step = grid[1] - grid[0]
    near = np.zeros(len(grid), bool)
    for level in (height[0], height[-1]):
        if level - height.min() > HIGH and not high_ground:
            continue
        if top - level > 0.4 * np.ptp(height):  # or else the log starts or ends in the air
            clear = np.clip(0.15 * (top - level), max(LEAST_HEIGHT / 2, 2 * noise), 50)
            near |= np.abs(height - level) < clear
    ground = np.zeros(len(grid), bool)
    reach = max(1, round(min(5, np.ptp(grid) / 20) / step))
    for first, stop in runs(near):
        opens_log = first == 0
        closes_log = stop == len(grid)
        begin = first
        if not opens_log:
            begin += _still_moving(height[first:stop], reach, step)
        end = stop
        if not closes_log:
            end -= _still_moving(np.flip(height[first:stop]), reach, step)
        if opens_log or closes_log or (end - begin) * step >= LEAST_STOP:
            ground[begin:end] = True
    return ground


def _still_moving(height: Floats, reach: int, step: float) -> int:
    """How many samples pass before a descent levels out. Reversed, that finds a lift-off."""
    ahead = np.concatenate([height[reach:], np.full(min(reach, len(height)), height[-1])])
    level = np.flatnonzero(np.abs(height - ahead) <= _LEVEL * reach * step)
    return int(level[0])


def _split(grid: Floats, height: Floats, lowest: float) -> list[Span]:
    """The phases of one flight. `lowest` is the lowest point of the whole log."""
    if len(grid) < 3 or np.ptp(height) < LEAST_HEIGHT:
        return []
    cruise = float(np.median(height[height >= (height.min() + height.max()) / 2]))

    def ground_under(level: float) -> float:
        if level < cruise - 0.2 * (cruise - lowest):
            return level
        return lowest  # the log starts or ends in the air

    def last_at(level: float) -> int:
        return int(np.flatnonzero(height >= level)[-1])

    began = ground_under(height[0])
    ended = ground_under(height[-1])
    top_of_climb = int(np.argmax(height >= began + 0.9 * (cruise - began)))
    top_of_descent = last_at(ended + 0.9 * (cruise - ended))
    approach = last_at(ended + min(0.25 * (cruise - ended), 300))
    edges = grid[np.maximum.accumulate([0, top_of_climb, top_of_descent, approach, len(grid) - 1])]
    return [
        (phase, float(start), float(end))
        for phase, (start, end) in enumerate(pairwise(edges))
        if end > start
    ]
