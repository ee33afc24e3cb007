"""Takes 1,000 load cases to HTML beside efficalc, and checks up to 100,000 rows.

pip install efficalc && python benchmarks/calculations.py [PYTHON_WITH_EFFICALC]
"""

import json
import math
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from processes import evidence, measured, write

PACKAGE = """
analyses:
  lugs:
    kind: calculation
    rows: cases.csv
    steps:
      factor: 1.725
      load: =factor * limit
      bearing: =load / (hole * thickness)
      tension: =load / ((width - hole) * thickness)
      shear: =2 * load / (pi * hole**2)
      bearing_margin: {value: =700 MPa / bearing - 1, margin: true}
      tension_margin: {value: =480 MPa / tension - 1, margin: true}
      shear_margin: {value: =560 MPa / shear - 1, margin: true}
requirements: [{id: R, text: Each lug shall hold., criterion: lugs.lowest_margin >= 0}]
"""
# efficalc has no table of cases, so it works each one. It has no units either: these are N and mm.
PEER = """
import csv, pathlib
from efficalc import PI, Calculation, Heading, Input, brackets
from efficalc.report_builder import ReportBuilder

margins = []

def sheet():
    margins.clear()
    factor = Input("k", 1.725)
    for row in list(csv.reader(open("p/cases.csv")))[1:]:
        Heading(row[0])
        limit, hole, thickness, width = (Input(s, float(x)) for s, x in zip("LDtw", row[1:]))
        load = Calculation("P", factor * limit)
        bearing = Calculation("f_b", load / (hole * thickness))
        tension = Calculation("f_t", load / (brackets(width - hole) * thickness))
        shear = Calculation("f_s", 2 * load / (PI * hole**2))
        for allowed, stress in ((700, bearing), (480, tension), (560, shear)):
            margins.append(Calculation("MS", allowed / stress - 1).result())

pathlib.Path("peer.html").write_text(ReportBuilder(sheet).get_html_as_str())
pathlib.Path("peer.txt").write_text(repr(min(margins)))
"""


def cases(folder, count):
    rng = np.random.default_rng(1)
    lines = ["name,limit [N],hole [mm],thickness [mm],width [mm]"]
    for number in range(count):
        hole = rng.integers(8, 20)
        limit, thickness = rng.integers(1000, 20000), rng.integers(8, 16)
        lines.append(f"C{number},{limit},{hole},{thickness},{3 * hole}")
    return write(folder, PACKAGE, {"cases.csv": "\n".join(lines)})


def beside_efficalc(scratch, python):
    cases(scratch / "p", 1000)
    (scratch / "peer.py").write_text(PEER)
    runs = []
    for _ in range(3):
        for folder in (".cache", "outputs"):
            shutil.rmtree(scratch / folder, ignore_errors=True)
        ours, _ = evidence("build", "p", "--format", "html", cwd=scratch)
        runs.append((ours, measured(python, "peer.py", cwd=scratch)[0]))
    results = json.loads((scratch / "outputs/p/results.json").read_bytes())
    lowest = results["values"]["lugs.lowest_margin"]["value"]
    assert math.isclose(lowest, float((scratch / "peer.txt").read_text()), rel_tol=1e-9)
    ours, theirs = map(min, zip(*runs, strict=True))
    print(f"1,000 cases to HTML: {ours:.2f} s, efficalc {theirs:.2f} s, ratio {theirs / ours:.1f}")


def scale(scratch):
    for count in (1000, 10_000, 100_000):
        seconds, memory = evidence("check", cases(scratch / str(count), count), cwd=scratch)
        print(f"check of {count:>7,} rows: {seconds:5.1f} s, {memory:4.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        beside_efficalc(Path(folder), next(iter(sys.argv[1:]), sys.executable))
        scale(Path(folder))
