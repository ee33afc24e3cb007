"""Writes the illustrative loads and fatigue tests of the spar. They are constructed, not recorded.

The loads are for the flights in `flights`. The seeds make the same files each time.
"""

from pathlib import Path

import numpy as np

HEAD = "# Illustrative: constructed by make_spar_data.py\n"
LEVEL_FLIGHT = 180  # N·m at the wing root
PARKED = -35


def gusts(random: np.random.Generator, samples: int, width: int) -> np.ndarray:
    """Noise of unit size that changes over about `width` samples."""
    window = np.hanning(width)
    return np.convolve(random.normal(size=samples), window / np.linalg.norm(window), "same")


def wing_root(seed: int, flight: Path) -> str:
    random = np.random.default_rng(seed)
    time, altitude, elevator = np.loadtxt(flight, delimiter=",", skiprows=2, unpack=True)
    lift = np.interp(time, [24, 30, time[-1] - 30, time[-1] - 24], [0, 1, 1, 0])
    load_factor = 1 - 0.03 * (elevator + 1) + 0.07 * gusts(random, len(time), 10)
    taxiing = PARKED * (1 + 0.15 * gusts(random, len(time), 6))
    moment = lift * LEVEL_FLIGHT * load_factor + (1 - lift) * taxiing
    rows = (f"{t:.1f},{h:.1f},{m:.1f}\n" for t, h, m in zip(time, altitude, moment, strict=True))
    return HEAD + "Time [s],Altitude [m],Bending moment [Nm]\n" + "".join(rows)


def fatigue_tests() -> str:
    random = np.random.default_rng(4)
    rows = []
    for number, stress in enumerate(np.repeat([280, 230, 190, 155, 125], 3), 1):
        life = 1e5 * (230 / stress) ** 8 * 10 ** random.normal(0, 0.15)
        status = "Failure" if life < 1e7 else "Run-out"
        rows.append(f"L{number},{stress},{round(min(life, 1e7), -2):.0f},{status}\n")
    return HEAD + "Specimen,Max stress [MPa],Cycles,Status\n" + "".join(rows)


def write_data(flights: Path, folder: Path) -> None:
    (folder / "spar").mkdir(exist_ok=True)
    for number in (1, 2, 3):
        text = wing_root(10 + number, flights / f"flight-{number}.csv")
        (folder / "spar" / f"flight-{number}.csv").write_bytes(text.encode())
    (folder / "spar" / "fatigue-tests.csv").write_bytes(fatigue_tests().encode())


if __name__ == "__main__":
    write_data(Path(__file__).parent / "flights", Path(__file__).parent)
