"""What the benchmarks share: whole processes, timed, with their peak memory. POSIX only."""

import os
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
HEAD = "format: 1\ndocument: {number: B-1, title: Benchmark, revision: A, date: 2026-01-02}\n"


def measured(*command, cwd, **environment):
    """Seconds, and megabytes."""
    start = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), cwd=cwd, env=os.environ | environment, stdout=subprocess.DEVNULL
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode == 0, command
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def evidence(*arguments, cwd):
    """With a cache of its own in `cwd`."""
    cache = str(Path(cwd, ".cache"))
    return measured(sys.executable, "-m", "evidence", *arguments, cwd=cwd, EVIDENCE_CACHE=cache)


def write(folder, body, files=()):
    for name, text in {"package.yaml": HEAD + body, **dict(files)}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def requirement_rows(count):
    """Id, parent and text. Each parent has ten children."""
    for n in range(count):
        text = f"The unit shall keep its load case {n} within the limit, in every phase of flight."
        yield f"REQ-{n}", f"REQ-{(n - 1) // 10}" if n else "", text


def requirements_package(folder, count):
    """Every fourth has a criterion."""
    rows = [
        f'{id},{parent},"{text}",MC2,{f"mass <= {45 + n % 50} kg" if n % 4 == 3 else ""}\n'
        for n, (id, parent, text) in enumerate(requirement_rows(count))
    ]
    files = {"r.csv": "Id,Parent,Text,Means,Criterion\n" + "".join(rows)}
    return write(folder, "parameters: {mass: 48 kg}\nrequirements: [{file: r.csv}]\n", files)
