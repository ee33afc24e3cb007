"""Writes the illustrative flights of this example. They are constructed, not recorded.

Run it from anywhere; the seed makes the same files each time.
"""

from pathlib import Path

import numpy as np

RATE = 5  # samples a second


def wander(random: np.random.Generator, samples: int, seconds: float) -> np.ndarray:
    """Noise of unit size that changes over about `seconds`."""
    window = np.hanning(round(seconds * RATE) + 2)
    return np.convolve(random.normal(size=samples), window / np.linalg.norm(window), "same")


def flight(seed: int, cruise_seconds: int, height: int) -> str:
    random = np.random.default_rng(seed)
    # On the ground, climb, cruise, descent, final approach, on the ground.
    corners = np.cumsum([0, 30, 80, cruise_seconds, 90, 40, 30])
    time = np.arange(corners[-1] * RATE) / RATE

    def profile(*levels: float) -> np.ndarray:
        return np.interp(time, corners, levels)

    altitude = 42 + profile(0, 0, height, height, 45, 0, 0)
    altitude += profile(0, 0, 3, 3, 1, 0, 0) * wander(random, len(time), 30)
    altitude += 0.2 * random.normal(size=len(time))
    airborne = (time > corners[1]) & (time < corners[-2])
    activity = np.where(airborne, profile(0, 4.5, 2, 2, 3, 5.5, 0), 0.1)
    elevator = activity * (wander(random, len(time), 2.5) + 0.6 * wander(random, len(time), 15))
    elevator += airborne * profile(0, -5, -1, -1, 1, -6, 0)
    rows = zip(time, altitude, np.clip(elevator, -25, 25), strict=True)
    return (
        "# Illustrative: constructed by make_flights.py\nTime [s],Altitude [m],Elevator [deg]\n"
        + "".join(f"{t:.1f},{h:.1f},{angle:.2f}\n" for t, h, angle in rows)
    )


def write_flights(folder: Path) -> None:
    for number, (seconds, height) in enumerate([(420, 300), (600, 400), (300, 250)], 1):
        (folder / f"flight-{number}.csv").write_bytes(flight(number, seconds, height).encode())


if __name__ == "__main__":
    write_flights(Path(__file__).parent / "flights")
