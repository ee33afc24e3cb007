"""The UAV example's PDF beside what WeasyPrint and matplotlib alone need for it, in one run.

python benchmarks/pdf.py
"""

import tempfile
import time
from collections import Counter

from processes import ROOT

import evidence

SPENT = Counter()


def clock(owner, name, account):
    function = getattr(owner, name)

    def timed(*arguments, **named):
        start = time.perf_counter()
        try:
            return function(*arguments, **named)
        finally:
            SPENT[account] += time.perf_counter() - start

    setattr(owner, name, timed)


def main():
    start = time.perf_counter()
    import weasyprint

    from evidence.report import figures, second_core

    SPENT["importing the two"] = time.perf_counter() - start
    clock(weasyprint.HTML, "__init__", "WeasyPrint")
    clock(weasyprint.HTML, "render", "WeasyPrint")
    clock(weasyprint.Document, "write_pdf", "WeasyPrint")
    second_core.cores = lambda: 1  # so that all the work is done here, where it is timed
    clock(figures, "figure_svg", "matplotlib")
    with tempfile.TemporaryDirectory() as out:
        evidence.build(ROOT / "inputs" / "uav", out, formats=["pdf"], cache=False)
    whole = time.perf_counter() - start
    print(", ".join(f"{name} {seconds:.1f} s" for name, seconds in SPENT.items()))
    print(f"the whole build, with its analyses: {whole:.1f} s, ratio {whole / SPENT.total():.2f}")


if __name__ == "__main__":
    main()
