"""Times plain sampling of the problem rp8 beside OpenTURNS, in one run and on the same cores.

pip install '.[benchmarks]' && python benchmarks/monte_carlo.py
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import openturns as ot

import evidence

SAMPLES = 10_000_000
VARIABLES = {"x1": (120, 12), "x2": (120, 12), "x3": (120, 12), "x4": (120, 12)}
VARIABLES |= {"x5": (50, 10), "x6": (40, 8)}
G = "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6"
PEAK = (
    "import evidence, resource, sys; evidence.check(sys.argv[1]);"
    "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)"
)


def package(folder, samples):
    variables = ", ".join(
        f"{name}: {{distribution: lognormal, mean: {mean}, std: {std}}}"
        for name, (mean, std) in VARIABLES.items()
    )
    Path(folder, "package.yaml").write_text(
        "format: 1\ndocument: {number: B, title: B, revision: A, date: 2026-01-01}\nanalyses:\n"
        f"  rp8: {{kind: limit_state, variables: {{{variables}}}, g: {G}, "
        f"methods: monte_carlo, samples: {samples}}}"
    )
    return folder


def peer(block=100_000):
    marginals = [ot.LogNormalMuSigma(*moments).getDistribution() for moments in VARIABLES.values()]
    inputs = ot.RandomVector(ot.JointDistribution(marginals))
    output = ot.CompositeRandomVector(ot.SymbolicFunction(list(VARIABLES), [G]), inputs)
    event = ot.ThresholdEvent(output, ot.Less(), 0)
    algorithm = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(SAMPLES // block)
    algorithm.setMaximumCoefficientOfVariation(0)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def fastest(function):
    runs = []
    for _ in range(4):
        start = time.perf_counter()
        result = function()
        runs.append((time.perf_counter() - start, result))
    return min(runs)


def main():
    with tempfile.TemporaryDirectory() as folder:
        ours, results = fastest(lambda: evidence.check(package(folder, SAMPLES))["values"])
        theirs, expected = min(fastest(lambda b=block: peer(b)) for block in (10_000, 100_000))
        found = results["rp8.failure_probability"]["value"]
        assert abs(found / expected - 1) < 0.07
        print(f"evidence {ours:.2f} s ({found:.3g})  OpenTURNS {theirs:.2f} s ({expected:.3g})")
        print(f"ratio {theirs / ours:.1f}")
        for samples in (10**6, 10**8):
            peak = subprocess.check_output([sys.executable, "-c", PEAK, package(folder, samples)])
            print(f"{samples:.0e} samples: peak memory {int(peak)} MB")


if __name__ == "__main__":
    main()
