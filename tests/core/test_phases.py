import numpy as np
import pytest

from evidence.core.phases import find_phases
from evidence.core.signals import steady_clock, thin


def log(times, heights, rate=1, noise=0.0):
    time = np.arange(0, times[-1], 1 / rate)
    return time, np.interp(time, times, heights) + np.random.default_rng(1).normal(
        0, noise, len(time)
    )


@pytest.mark.parametrize(
    ("flight", "airborne"),
    [
        (log([0, 200, 230, 540, 580, 700], [3, 3, 70, 70, 3, 3], 50, 2), 380),
        (log([0, 600, 1800, 6000, 7500, 8000], [1600, 1600, 10500, 10500, 20, 20], 4, 1), 6900),
        (log([0, 600, 1200, 3000, 3600, 4000], [10, 10, 2500, 2500, 900, 900], 1, 1), 3000),
        (log([0, 20, 25, 80, 88, 110], [0, 0, 8, 8, 0, 0], 10, 0.2), 68),
        (log([0, 500, 700, 800], [300, 300, 0, 0], 5, 0.5), 700),  # starts in the air
        (log([0, 100, 200, 600], [0, 0, 300, 300], 5, 0.5), 500),  # ends in the air
        (log([0, 4, 4.1, 100, 200, 500, 600, 700], [240, 240, 0, 0, 900, 900, 0, 0], 10, 1), 500),
        (log(np.arange(10) * 100, [0, 0, 99, 99, 0, 0, 99, 99, 0, 0], 2, 0.5), 600),  # two sorties
        (log([0, 600], [40, 40], 10, 1), 0),
    ],
)
def test_airborne_time(flight, airborne):
    spans = find_phases(*flight)
    assert sum(end - start for _, start, end in spans) == pytest.approx(airborne, rel=0.04)


def test_thinning_keeps_both_peaks():
    values = np.random.default_rng(1).normal(size=100_003)
    _, thinned = thin(np.arange(len(values)) * 1.0, values)
    assert len(thinned) < 1300
    assert (thinned.min(), thinned.max()) == (values.min(), values.max())


@pytest.mark.parametrize("times", [[5, 6, 0, 8, 9, 10], [5, 6, 7, 0, 1, 2], [5, 6, 99, 8, 9, 10]])
def test_a_faulty_clock_runs_on(times):
    steady, mended = steady_clock(np.array(times, float))
    assert steady.tolist() == [5, 6, 7, 8, 9, 10]
    assert mended.any()
