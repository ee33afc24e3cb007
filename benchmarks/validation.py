"""The largest difference from the reference values in each acceptance case, by analysis.

python benchmarks/validation.py ../shared/cases
"""

import re
import sys
from collections import defaultdict
from pathlib import Path

import yaml

import evidence

for path in sorted(Path(sys.argv[1]).glob("*/expected.yaml")):
    expected = yaml.load(path.read_text("utf-8"), yaml.BaseLoader).get("values", {})
    values, differences = evidence.check(path.parent)["values"], defaultdict(list)
    for id, text in expected.items():
        point = re.fullmatch(r"(-?[\d.]+(?:e[-+]?\d+)?)( [^ .]+)?( \+- .*)?", text)
        if point and float(point[1]):
            difference = abs(values[id]["value"] / float(point[1]) - 1)
            differences[id.partition(".")[0]].append((difference, id))
    for found in differences.values():
        print(f"{path.parent.name:15} {100 * max(found)[0]:8.4f} %  {max(found)[1]}")
