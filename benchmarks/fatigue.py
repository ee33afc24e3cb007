"""From 10⁷ samples to damage, beside pyLife, in CPU time. Then the memory that a fleet takes.

pip install '.[benchmarks]' && python benchmarks/fatigue.py
"""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pylife.strength.fatigue  # noqa: F401  (it gives pandas the accessor `fatigue`)
from processes import evidence, write
from pylife.stress import rainflow as pylife_rainflow

from evidence.analyses.fatigue.detail import Detail
from evidence.analyses.fatigue.sums import total_damage
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.core.fatigue import Curve, MeanStress
from evidence.core.rainflow import count_repeating
from evidence.methods.spectra import Record

SAMPLES = 10_000_000
SLOPE, KNEE, KNEE_CYCLES = 5.0, 100.0, 1e6
CURVE = Curve(SLOPE, KNEE, KNEE_CYCLES, 2 * SLOPE - 1)
CHUNK = 16_000
FLEET = """analyses:
  loads: {kind: load_spectrum, flights: '*.csv', channels: {load: Stress}}
  curve: {kind: sn_curve, slope: 5, knee_amplitude: 100 MPa, knee_cycles: 1e6,
          below_knee: haibach, source: Illustrative}
  life: {kind: fatigue, spectrum: loads, curve: curve, mean_stress: swt, scatter_factor: 8,
         required_life: 100 h}
"""


def in_memory(signal):
    """As pyLife does it, with all the cycles in memory."""
    cycles = count_repeating(signal)
    starts = range(0, len(cycles.first), CHUNK)
    return sum(CURVE.damage(cycles.part(at, at + CHUNK).ranges / 2).sum() for at in starts)


def through_a_file(signal):
    """As a package does it, which keeps the cycles in a temporary file."""
    store = CycleStore()
    record = Record("signal", store.add_counted(count_repeating(signal)), ["all"], hours=1)
    return total_damage(Detail(1, 0, MeanStress(), CURVE), [record])


def with_pylife(detector_class):
    def damage(signal):
        """Its own rainflow and Haibach's rule. The few points that are left are closed too."""
        recorder = pylife_rainflow.LoopValueRecorder()
        left = detector_class(recorder=recorder).process(signal).residuals
        top = left.argmax()
        closing = pylife_rainflow.FourPointDetector(recorder=recorder)
        closing.process(np.concatenate([left[top:], left[: top + 1]]))
        recorder.record_values([left.max()], [left.min()])
        curve = pd.Series({"k_1": SLOPE, "SD": KNEE, "ND": KNEE_CYCLES}).woehler.miner_haibach()
        return curve.to_pandas().fatigue.damage(recorder.collective.load_collective).sum()

    return damage


def fastest(function, signal, repeats=5):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = function(signal)
        times.append(time.process_time() - start)
    return min(times), result


def compare(name, signal):
    detectors = (pylife_rainflow.ThreePointDetector, pylife_rainflow.FourPointDetector)
    theirs, their_damage = min(fastest(with_pylife(detector), signal) for detector in detectors)
    for ours in (in_memory, through_a_file):
        seconds, damage = fastest(ours, signal)
        assert np.isclose(damage, their_damage, rtol=1e-9, atol=0), (damage, their_damage)
        print(
            f"{name:8} {ours.__name__:15} damage {damage:.9g}  evidence {seconds:.3f} s  "
            f"pyLife {theirs:.3f} s  ratio {theirs / seconds:.1f}"
        )


def fleet_memory(flights):
    """Each flight is half an hour at 50 Hz."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = write(Path(scratch, "p"), FLEET)
        for number in range(flights):
            stresses = np.random.default_rng(number).normal(60, 20, 90_000)
            lines = (f"{n / 50:.2f},{stress:.3f}\n" for n, stress in enumerate(stresses))
            (folder / f"{number}.csv").write_text("Time [s],Stress [MPa]\n" + "".join(lines))
        return evidence("check", "p", cwd=scratch)[1]


def main():
    # First, since a new process is said to have the memory of the one that starts it.
    print(f"fleet    20 flights {fleet_memory(20):.0f} MB  200 flights {fleet_memory(200):.0f} MB")
    compare("noise", np.random.default_rng(1).normal(0, 50, SAMPLES))
    t = np.arange(SAMPLES) / 100
    compare("smooth", 100 * (np.sin(t) + 0.5 * np.sin(2.7 * t) + 0.3 * np.sin(0.013 * t)))


if __name__ == "__main__":
    main()
