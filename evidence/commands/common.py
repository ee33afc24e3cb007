"""What the commands share: exit codes, printing, and the test of `--strict`."""

import io
import sys
from collections import Counter
from collections.abc import Callable
from typing import Any

from evidence.ledger.digits import DIGITS, significant
from evidence.ledger.source import InputError
from evidence.ledger.words import some
from evidence.manifest import to_json
from evidence.storage.outputs import OutputError

DONE = 0
UNMET = 1
REFUSED = 2
_MOST_PROBLEMS = 200


def guarded(run: Callable[[], int], heading: str = "") -> int:
    """Runs a command. A refusal is printed under the heading, and gives the exit code 2."""
    try:
        return run()
    except (InputError, OutputError) as error:
        lines = str(error).split("\n")
        if heading:
            lines.insert(0, heading)
        if len(lines) > _MOST_PROBLEMS:
            lines = [*lines[:_MOST_PROBLEMS], f"and {len(lines) - _MOST_PROBLEMS} more"]
        warn("\n".join(lines))
        return REFUSED
    except MemoryError:
        warn("The memory has run out; close other programs, or split the largest input")
        return REFUSED


def warn(message: str) -> None:
    """Prints to standard error, so that `--json` stays readable by programs."""
    print(message, file=sys.stderr)


def print_json(data: dict[str, Any]) -> None:
    """Prints UTF-8 with plain line ends, also on Windows."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")
    sys.stdout.write(to_json(data))


def shown(value: object, unit: str = "", digits: int = DIGITS) -> str:
    """A value with its unit, on one line."""
    if value is None:
        return "not established"
    if isinstance(value, bool):
        text = str(value).lower()
    elif isinstance(value, float):
        text = significant(value, digits)
    else:
        text = " ".join(str(value).split())
    return f"{text} {unit}".rstrip()


def reported_findings(results: dict[str, Any]) -> dict[str, Any]:
    """Those that the report lists, by their ids there."""
    return {finding["id"]: finding for finding in results["findings"] if "id" in finding}


def tally(results: dict[str, Any]) -> str:
    """The line that sums a package up, such as `T-1: 3 compliant, 1 open; 2 findings`."""
    requirements = results["requirements"].values()
    counts = Counter(requirement["status"] for requirement in requirements)
    statuses = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
    parts = [statuses or "no requirements"]
    stale = sum(requirement["review"] == "stale" for requirement in requirements)
    if stale:
        parts.append(_counted(stale, "stale review"))
    if unanswered := _unanswered(results):
        parts.append(_counted(len(unanswered), "unanswered comment"))
    parts.append(_counted(len(reported_findings(results)), "finding"))
    return f"{results['document']['number']}: {'; '.join(parts)}"


def _unanswered(results: dict[str, Any]) -> list[str]:
    return [comment["id"] for comment in results.get("comments", ()) if not comment["answers"]]


def _counted(count: int, noun: str) -> str:
    if count == 1:
        return f"1 {noun}"
    return f"{count} {noun}s"


def gate(results: dict[str, Any], strict: bool) -> int:
    """The exit code. A finding about the list of requirements may concern one that is not in it."""
    if not strict:
        return DONE
    requirements = results["requirements"]
    unmet = [id for id in requirements if requirements[id]["status"] in ("open", "not compliant")]
    stale = [id for id in requirements if requirements[id]["review"] == "stale"]
    general = [
        f"{finding['code']} at {finding['source']}"
        for finding in results["findings"]
        if finding["blocks"] and not finding["about"]
    ]
    for words, ids in (
        ("Open or not compliant", unmet),
        ("Stale reviews", stale),
        ("Blocking findings about the requirements", general),
        ("Unanswered comments", _unanswered(results)),
    ):
        if ids:
            warn(f"{words}: {some(ids, 20)}")
    if unmet or stale or general or _unanswered(results):
        return UNMET
    return DONE
