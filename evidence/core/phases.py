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
from scipy import ndimage

from evidence.core.signals import runs

Floats = NDArray[np.float64]
Span = tuple[int, float, float]  # take-off, cruise, descent or landing as 0 to 3; start; end

LEAST_HEIGHT = 2.0  # of a flight
LEAST_STOP = 30.0  # on the ground between two flights in one log
HIGH = 50.0  # above the lowest point of the log
_LEVEL = 0.15  # m/s; a slower change of altitude is drift or a sloping runway


def find_phases(times: Floats, altitude: Floats, high_ground: bool = True) -> list[Span]:
    """The phases of each flight in the log; none if the altitude shows no flight."""
    start, end = float(times[0]), float(times[-1])
    trusted = _without_jumps(times, altitude)
    times, altitude = times[trusted], altitude[trusted]
    if len(times) < 4 or times[-1] == times[0]:
        return []
    grid, height, noise = _smoothed(times, altitude)
    if np.ptp(height) < max(LEAST_HEIGHT, 4 * noise):
        return []
    airborne = ~_on_ground(grid, height, noise, high_ground)
    grid[0], grid[-1] = start, end
    return [
        span
        for first, stop in runs(airborne)
        for span in _split(
            grid[max(first - 1, 0) : stop + 1], height[max(first - 1, 0) : stop + 1], height.min()
        )
    ]


def _without_jumps(times: Floats, altitude: Floats) -> NDArray[np.bool_]:
    """Leaves out short stretches that no aircraft could have reached, such as a false start."""
    steps, seconds = np.abs(np.diff(altitude)), np.diff(times)
    usual = np.quantile(steps, 0.9) if len(steps) else 0
    jumps = np.flatnonzero(steps > 20 + 100 * np.maximum(seconds, np.mean(seconds)) + 5 * usual) + 1
    trusted = np.ones(len(times), bool)
    edges = [0, *jumps.tolist(), len(times)]
    for first, stop in pairwise(edges):
        trusted[first:stop] = times[stop - 1] - times[first] > min(60, 0.1 * np.ptp(times))
    return trusted if trusted.mean() > 0.5 else np.ones(len(times), bool)


def _smoothed(times: Floats, altitude: Floats) -> tuple[Floats, Floats, float]:
    """The median over about five seconds, on an even grid, and the noise that it removed."""
    interval = np.ptp(times) / (len(times) - 1)
    window = min(int(5 / interval), len(times) // 20) // 2 * 2 + 1
    median = ndimage.median_filter(altitude, window, mode="mirror")
    steps = int(np.clip(np.ptp(times), min(len(times), 200), 200_000))
    grid = np.linspace(times[0], times[-1], steps + 1)
    return grid, np.interp(grid, times, median), 1.5 * float(np.median(np.abs(altitude - median)))


def _on_ground(grid: Floats, height: Floats, noise: float, high_ground: bool) -> NDArray[np.bool_]:
    top, step = height.max(), grid[1] - grid[0]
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
        low = height[first:stop]
        begin = first + (_still_moving(low, reach, step) if first else 0)
        end = stop - (_still_moving(low[::-1], reach, step) if stop < len(grid) else 0)
        if not first or stop == len(grid) or (end - begin) * step >= LEAST_STOP:
            ground[begin:end] = True
    return ground


def _still_moving(height: Floats, reach: int, step: float) -> int:
    """How many samples pass before a descent levels out. Reversed, that finds a lift-off."""
    ahead = np.concatenate([height[reach:], np.full(min(reach, len(height)), height[-1])])
    level = np.flatnonzero(np.abs(height - ahead) <= _LEVEL * reach * step)
    return int(level[0])


def _split(grid: Floats, height: Floats, lowest: float) -> list[Span]:
    if len(grid) < 3 or np.ptp(height) < LEAST_HEIGHT:
        return []
    cruise = float(np.median(height[height >= (height.min() + height.max()) / 2]))
    began, ended = (
        level if level < cruise - 0.2 * (cruise - lowest) else lowest for level in height[[0, -1]]
    )
    top_of_climb = int(np.argmax(height >= began + 0.9 * (cruise - began)))
    top_of_descent = int(np.flatnonzero(height >= ended + 0.9 * (cruise - ended))[-1])
    approach = int(np.flatnonzero(height >= ended + min(0.25 * (cruise - ended), 300))[-1])
    edges = grid[np.maximum.accumulate([0, top_of_climb, top_of_descent, approach, len(grid) - 1])]
    spans = ((phase, float(edges[phase]), float(edges[phase + 1])) for phase in range(4))
    return [span for span in spans if span[2] > span[1]]
