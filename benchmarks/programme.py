"""Builds a checklist that cites fifty packages, beside building each of them by itself.

python benchmarks/programme.py [FORMAT]
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path

from processes import evidence, write

COUNT = 50
NOTE = Path(__file__).parents[1] / "inputs" / "stress-note"


def programme(folder):
    """Fifty stress notes, each with its own number."""
    listed = []
    for number in range(COUNT):
        note = shutil.copytree(NOTE, folder / f"note-{number}") / "package.yaml"
        note.write_text(note.read_text("utf-8").replace("EX-STR-002", f"SR-{number}"), "utf-8")
        entry = {"package": f"note-{number}", "requirement": "RIG-1"}
        listed.append({"id": f"P-{number}", "text": "It shall hold.", "evidence": [entry]})
    write(folder, f"requirements: {json.dumps(listed)}", {})


def main(scratch, format):
    top = scratch / "top"
    programme(top)
    build = ("build", "top", "--format", format)
    singly = sum(
        evidence("build", f"top/note-{number}", "--format", format, "--no-cache", cwd=scratch)[0]
        for number in range(COUNT)
    )
    print(f"Each by itself: {singly:.1f} s")

    def timed(words):
        seconds, memory = evidence(*build, cwd=scratch)
        print(f"{words}: {seconds:.2f} s, {memory:.0f} MB, ratio {singly / seconds:.1f}")

    timed("Cold")
    timed("Nothing changed")
    note = top / "note-7" / "package.yaml"
    note.write_text(note.read_text("utf-8").replace("{value: 2,", "{value: 20,"), "utf-8")
    timed("One package edited")
    results = json.loads((scratch / "outputs/top/results.json").read_bytes())["requirements"]
    assert [id for id in results if results[id]["status"] != "compliant"] == ["P-7"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), next(iter(sys.argv[1:]), "html"))
