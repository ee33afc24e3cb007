"""Times the rainflow counter beside pyLife's, in one run and on one core each.

pip install '.[benchmarks]' && python benchmarks/rainflow.py
"""

import time

import numpy as np
from pylife.stress import rainflow as pylife

from evidence.core.rainflow import count_cycles

SAMPLES = 10_000_000


def fastest(function, signal, repeats=5):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = function(signal)
        times.append(time.perf_counter() - start)
    return min(times), result


def pylife_count(detector_class):
    def count(signal):
        recorder = pylife.LoopValueRecorder()
        return recorder, detector_class(recorder=recorder).process(signal)

    return count


def compare(name, signal):
    ours, cycles = fastest(count_cycles, signal)
    detectors = (pylife.ThreePointDetector, pylife.FourPointDetector)
    runs = [fastest(pylife_count(detector), signal) for detector in detectors]
    theirs, (recorder, detector) = min(runs, key=lambda run: run[0])
    closed = np.abs(recorder.values_to - recorder.values_from)
    residue = np.abs(np.diff(detector.residuals))
    assert cycles.counts.sum() == len(closed) + len(residue) / 2
    assert np.isclose(cycles.counts @ cycles.ranges**3, sum(closed**3) + sum(residue**3) / 2)
    print(
        f"{name:8} {cycles.counts.sum():>11,.1f} cycles  evidence {ours:.3f} s  "
        f"pyLife {theirs:.3f} s ({type(detector).__name__})  ratio {theirs / ours:.1f}"
    )


def hourglass(samples):
    steps = np.arange(samples)
    return (np.abs(steps - samples / 2) + 1) * (-1.0) ** steps


def main():
    compare("noise", np.random.default_rng(1).normal(size=SAMPLES))
    t = np.arange(SAMPLES) / 100
    compare("smooth", np.sin(t) + 0.5 * np.sin(2.7 * t) + 0.3 * np.sin(0.013 * t))
    small, large = (fastest(count_cycles, hourglass(n), 3)[0] for n in (400_000, 4_000_000))
    print(
        f"converging, then diverging: 10 times the samples take {large / small:.1f} times as long"
    )


if __name__ == "__main__":
    main()
