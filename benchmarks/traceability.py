"""Builds 2,000 linked requirements to HTML beside StrictDoc.

StrictDoc pins many libraries, so install it by itself and put it on the PATH:

pipx install strictdoc && python benchmarks/traceability.py
"""

import json
import shutil
import tempfile
from functools import partial
from pathlib import Path

from processes import evidence, measured, requirement_rows, requirements_package

COUNT = 2000


def write_sdoc(folder, documents):
    folder.mkdir()
    rows = list(requirement_rows(COUNT))
    for number in range(documents):
        text = f"[DOCUMENT]\nTITLE: Part {number}\n"
        for id, parent, words in rows[number * COUNT // documents :][: COUNT // documents]:
            text += f"\n[REQUIREMENT]\nUID: {id}\nSTATEMENT: {words}\n"
            text += f"RELATIONS:\n- TYPE: Parent\n  VALUE: {parent}\n" if parent else ""
        (folder / f"part{number}.sdoc").write_text(text)


def beside_strictdoc(scratch, documents=1):
    print(f"StrictDoc with {documents} document(s)")
    requirements_package(scratch / "ours", COUNT)
    write_sdoc(scratch / "theirs", documents)
    export = "strictdoc", "export", "theirs", "--formats", "html", "--output-dir", "exported"
    times = {"cold": [], "nothing changed": []}
    for _ in range(3):
        for folder in (".cache", "outputs", "exported"):
            shutil.rmtree(scratch / folder, ignore_errors=True)
        for runs in times.values():
            ours, _ = evidence("build", "ours", "--format", "html", cwd=scratch)
            runs.append((ours, measured(*export, cwd=scratch)[0]))
    for name, runs in times.items():
        ours, theirs = map(min, zip(*runs, strict=True))
        ratios = ", ".join(f"{b / a:.1f}" for a, b in runs)
        print(
            f"{name}: {ours:.2f} s, StrictDoc {theirs:.2f} s, ratio {theirs / ours:.1f} ({ratios})"
        )
    results = json.loads((scratch / "outputs/ours/results.json").read_bytes())
    assert len(results["requirements"]) == COUNT
    assert any(f"REQ-{COUNT - 1}" in p.read_text() for p in (scratch / "exported").rglob("*.html"))


if __name__ == "__main__":
    # With several documents StrictDoc uses every core.
    for benchmark in (beside_strictdoc, partial(beside_strictdoc, documents=10)):
        with tempfile.TemporaryDirectory() as folder:
            benchmark(Path(folder))
