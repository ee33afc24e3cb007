import numpy as np
import pytest

BODY = """
    analyses: {s: {kind: load_spectrum, flights: f.csv, channels: {load: T}}}
    requirements: [{id: R, text: T., criterion: s.max_load <= 20 Nm}]
    """
TIMES = np.arange(2000) / 10
WAVE = np.sin(TIMES)


@pytest.mark.parametrize(
    ("loads", "status"),
    [
        (np.clip(30 * WAVE, -15, 15), "open"),
        (np.where(TIMES < 20, 10 * WAVE, 0), "open"),
        (10 * WAVE, "compliant"),
        (np.round(10 * np.sin(TIMES / 5), 1), "compliant"),
        (10 * np.sign(WAVE), "compliant"),
    ],
    ids=["clipped", "stuck", "sound", "coarse", "steps"],
)
def test_a_sensor_that_is_stuck_or_at_its_limit(check, loads, status):
    rows = "".join(f"{time},{load:.2f}\n" for time, load in zip(TIMES, loads, strict=True))
    assert check(BODY, {"f.csv": "Time [s],T [Nm]\n" + rows}).status("R") == status
