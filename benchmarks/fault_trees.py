"""Works out Open-PSA trees beside SCRAM, as whole processes, and compares the answers.

apt install scram && python benchmarks/fault_trees.py TREE.xml[+EVENTS.xml] ...
"""

import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from lxml import etree
from processes import measured, write


def read(argument):
    root = etree.Element("opsa-mef")
    for path in argument.split("+"):
        root.extend(etree.parse(path).getroot().iterchildren("define-fault-tree", "model-data"))
    return root


def joined(roots):
    """One larger tree, whose top event is that of any of them."""
    whole = etree.Element("opsa-mef")
    tree = etree.SubElement(whole, "define-fault-tree", name="all")
    top = etree.SubElement(etree.SubElement(tree, "define-gate", name="top"), "or")
    for number, root in enumerate(roots):
        for element in root.iterfind(".//*[@name]"):
            element.set("name", f"t{number}-{element.get('name')}")
        tops = set(root.xpath("//define-gate/@name")) - set(
            root.xpath("//gate/@name|//event/@name")
        )
        etree.SubElement(top, "gate", name=tops.pop())
        whole.extend(root)
    return whole


def compare(name, root, scratch):
    body = "analyses: {tree: {kind: fault_tree, file: tree.xml}}\n"
    write(scratch, body, {"tree.xml": etree.tostring(root, encoding="unicode")})
    start = time.perf_counter()
    command = [sys.executable, "-m", "evidence", "check", str(scratch), "--json"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    ours = time.perf_counter() - start
    if run.returncode:
        print(f"{name:12} refused in {ours:.1f} s: {run.stderr[:80]}")
        return
    results = json.loads(run.stdout)
    probability, count = (
        results["values"][f"tree.{n}"]["value"] for n in ("probability", "cut_set_count")
    )
    line = f"{name:12} {len(results['tables']['tree.gates']['rows']):4} gates "
    line += f"{count or 0:>15,} cut sets  evidence {ours:.1f} s"
    if count and count < 2_000_000:  # SCRAM writes every one out
        options = "--bdd", "--probability", "true", "--limit-order", "1000", "-o", "out.xml"
        theirs, _ = measured("scram", *options, "tree.xml", cwd=scratch)
        answer = next(etree.iterparse(scratch / "out.xml", ["start"], tag="sum-of-products"))[1]
        assert int(answer.get("products")) == count
        assert math.isclose(float(answer.get("probability")), probability, rel_tol=1e-5)
        line += f"  SCRAM {theirs:.2f} s, with the same answers"
    print(line)


if __name__ == "__main__":
    trees = {Path(argument.split("+")[0]).stem: read(argument) for argument in sys.argv[1:]}
    if len(trees) > 1:
        trees["all joined"] = joined(map(read, sys.argv[1:]))
    for name, root in trees.items():
        with tempfile.TemporaryDirectory() as folder:
            compare(name, root, Path(folder))
