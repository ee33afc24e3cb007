"""Time and peak memory of a whole HTML build, at the usual size and at ten times it.

python benchmarks/scaling.py [JOB ...]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from processes import evidence, requirements_package, write


def fmea_rows(folder, count):
    ratings = np.random.default_rng(1).integers(1, 11, (count, 3))
    rows = [
        f"Unit {n // 100},Part {n // 5},Mode {n},Loses function {n % 7},{s},{o},{d},{s * o * d}\n"
        for n, (s, o, d) in enumerate(ratings)
    ]
    text = "Subsystem,Item,Failure mode,Effect,Severity,Occurrence,Detection,RPN\n" + "".join(rows)
    write(folder, "analyses: {fmea: {kind: fmea, worksheet: w.csv}}", {"w.csv": text})


def flights(folder, count):
    """Each is half an hour at 50 Hz."""
    body = "analyses: {loads: {kind: load_spectrum, flights: '*.csv', channels: {load: Torque}}}"
    write(folder, body)
    for number in range(count):
        loads = np.random.default_rng(number).normal(size=90_000)
        lines = (f"{n / 50:.2f},{load:.4f}\n" for n, load in enumerate(loads))
        (folder / f"{number}.csv").write_text("Time [s],Torque [Nm]\n" + "".join(lines))


def samples(folder, count):
    variables = "{R: {mean: 5, std: 1}, S: {mean: 2, std: 1}}"
    settings = f"g: R - S, methods: monte_carlo, samples: {count}"
    write(folder, f"analyses: {{a: {{kind: limit_state, variables: {variables}, {settings}}}}}")


def ledger_entries(folder, count):
    """Chains of a hundred steps, with a requirement on the end of each."""
    steps = [f"  p{n}: {f'=p{n - 1} * 1.01 + 1 kg' if n % 100 else '1 kg'}\n" for n in range(count)]
    ends = [f"  - {{id: R{n}, text: T., criterion: p{n} > 1 kg}}\n" for n in range(99, count, 100)]
    write(folder, "parameters:\n" + "".join(steps) + "requirements:\n" + "".join(ends))


JOBS = {
    "requirements": (requirements_package, 2000),
    "fmea_rows": (fmea_rows, 5000),
    "flights": (flights, 20),
    "samples": (samples, 10**8),
    "ledger_entries": (ledger_entries, 2000),
}


def measure(make, count):
    with tempfile.TemporaryDirectory() as scratch:
        make(Path(scratch, "p"), count)
        return evidence("build", "p", "--format", "html", cwd=scratch)


if __name__ == "__main__":
    for name in sys.argv[1:] or JOBS:
        make, usual = JOBS[name]
        (time, memory), (longer, more) = measure(make, usual), measure(make, 10 * usual)
        print(
            f"{name:15} {usual:>11,}: {time:5.1f} s {memory:4.0f} MB   ten times: {longer:5.1f} s "
            f"{more:4.0f} MB   ratios {longer / time:.1f} and {more / memory:.1f}"
        )
