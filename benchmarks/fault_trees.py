"""Works out Open-PSA trees beside SCRAM, and compares the answers. POSIX only.

apt install scram && python benchmarks/fault_trees.py scram/input/Aralia/*.xml

Each time is the CPU time of a whole process, which starts, reads the file and works out:

- the probability: this tool's reader and numerics, and SCRAM with its cut sets limited to order 1;
- everything: `evidence check`, and SCRAM until it has counted the cut sets. It is stopped there,
  since it would go on to write out each one. It has no probability or importance by then.
"""

import json
import math
import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from processes import write

MOST_SECONDS = 60  # of CPU time, for each process
SECONDS_TO_COUNT = 20  # for SCRAM's cut sets
COUNTED = r"# of products: (\d+)"


def probability(path):
    """What this tool's process does in the first comparison."""
    from graphlib import TopologicalSorter

    from evidence.core.fault_tree.diagram import Gate, build
    from evidence.reading.exchange.open_psa.read import read_open_psa

    tree = read_open_psa(path.read_bytes(), path.name)
    gates = {}

    def add(name, data):
        (kind,) = data.keys() & {"and", "or", "not", "xor", "of"}
        inputs = data[kind] if isinstance(data[kind], list) else [data[kind]]
        names = [
            str(part) if isinstance(part, str) else add(f"{name} ({number})", part)
            for number, part in enumerate(inputs)
        ]
        kind = {"of": "atleast"}.get(kind, kind)
        gates[name] = Gate(kind, tuple(names), int(data.get("atleast", 0)))
        return name

    for name, data in tree.gates.items():
        add(str(name), data)
    order = TopologicalSorter({name: gate.inputs for name, gate in gates.items()}).static_order()
    gates = {name: gates[name] for name in order if name in gates}
    diagram = build(gates, list(gates)[-1], {})
    chances = [float(tree.events[name]["probability"]) for name in diagram.events]
    return diagram.probabilities(chances)[diagram.top]


def timed(*command, cwd, until=None, seconds=MOST_SECONDS):
    """CPU seconds, and what was printed. The process is stopped at a line that matches `until`."""
    printed = []
    with subprocess.Popen(
        list(map(str, command)),
        cwd=cwd,
        env=os.environ | {"EVIDENCE_CACHE": str(cwd / ".cache")},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds)),
    ) as process:
        for line in process.stdout:
            printed.append(line)
            if until and re.search(until, line):
                process.kill()
                break
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_utime + usage.ru_stime, "".join(printed)


def compare(path, scratch):
    """Prints a line. Gives the four times, if this tool solves the tree."""
    write(scratch, "analyses: {tree: {kind: fault_tree, file: tree.xml}}\n")
    (scratch / "tree.xml").write_bytes(path.read_bytes())
    python = sys.executable
    scram = "scram", "--bdd", "tree.xml"
    ours, alone = timed(python, __file__, "--probability", "tree.xml", cwd=scratch)
    theirs, report = timed(*scram, "--probability", "true", "--limit-order", "1", cwd=scratch)
    their_probability = re.search(r'<sum-of-products[^>]* probability="([^"]+)"', report)
    our_whole, results = timed(python, "-m", "evidence", "check", ".", "--json", cwd=scratch)
    if "decision diagram" in results and '"values"' not in results:
        outcome = "solves it" if their_probability else "has no answer"
        print(f"{path.stem:9} refused in {our_whole:.1f} s; SCRAM {outcome} in {theirs:.0f} s")
        return None
    options = "--limit-order", "1000", "--verbosity", "4"
    their_whole, log = timed(*scram, *options, cwd=scratch, until=COUNTED, seconds=SECONDS_TO_COUNT)
    values = json.loads(results)["values"]
    count = values["tree.cut_set_count"]["value"]
    assert math.isclose(values["tree.probability"]["value"], float(alone), rel_tol=1e-12)
    assert math.isclose(float(their_probability[1]), float(alone), rel_tol=1e-5)
    their_count = re.search(COUNTED, log)
    assert not their_count or int(their_count[1]) == count
    times = ours, theirs, our_whole, their_whole
    print(f"{path.stem:9} {count:15,}", columns(times), "" if their_count else "SCRAM has no count")
    return times


def columns(times):
    ours, theirs, our_whole, their_whole = times
    pairs = (ours, theirs), (our_whole, their_whole)
    return " ".join(f"{one:11.2f} {other:7.2f} {other / one:6.2f}" for one, other in pairs)


if __name__ == "__main__":
    if sys.argv[1] == "--probability":
        print(probability(Path(sys.argv[2])))
        sys.exit()
    sys.stdout.reconfigure(line_buffering=True)
    print("Tree             Cut sets Probability   SCRAM  Ratio  Everything   SCRAM  Ratio")
    solved = []
    for argument in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as folder:
            if times := compare(Path(argument), Path(folder)):
                solved.append(times)
    if solved:
        print(f"{'Sum':25}", columns([sum(column) for column in zip(*solved, strict=True)]))
