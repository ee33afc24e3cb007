"""One module for each command, with its `run(options)`. What they share is here."""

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

DONE, UNMET, REFUSED = 0, 1, 2
_MOST_PROBLEMS = 200


def guarded(run: Callable[[], int], heading: str = "") -> int:
    try:
        return run()
    except (InputError, OutputError) as error:
        lines = [heading] * bool(heading) + str(error).split("\n")
        if len(lines) > _MOST_PROBLEMS:
            lines[_MOST_PROBLEMS:] = [f"and {len(lines) - _MOST_PROBLEMS} more"]
        warn("\n".join(lines))
        return REFUSED
    except MemoryError:
        warn("The memory has run out; close other programs, or split the largest input")
        return REFUSED


def warn(message: str) -> None:
    print(message, file=sys.stderr)


def print_json(data: dict[str, Any]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")
    sys.stdout.write(to_json(data))


def shown(value: object, unit: str = "", digits: int = DIGITS) -> str:
    if value is None:
        return "not established"
    text = significant(value, digits) if isinstance(value, float) else " ".join(str(value).split())
    return f"{text.lower() if isinstance(value, bool) else text} {unit}".rstrip()


def reported_findings(results: dict[str, Any]) -> dict[str, Any]:
    """Those that the report lists, by their ids there."""
    return {finding["id"]: finding for finding in results["findings"] if "id" in finding}


def tally(results: dict[str, Any]) -> str:
    requirements = results["requirements"].values()
    counts = Counter(requirement["status"] for requirement in requirements)
    parts = [
        ", ".join(f"{n} {status}" for status, n in sorted(counts.items())) or "no requirements"
    ]
    stale = sum(requirement["review"] == "stale" for requirement in requirements)
    parts += [f"{stale} stale review{'s' * (stale != 1)}"] * bool(stale)
    findings = len(reported_findings(results))
    parts.append(f"{findings} finding{'s' * (findings != 1)}")
    return f"{results['document']['number']}: {'; '.join(parts)}"


def gate(results: dict[str, Any], strict: bool) -> int:
    """The exit code. A finding about the list of requirements may concern one that is not in it."""
    if not strict:
        return DONE
    requirements = results["requirements"].items()
    unmet = [id for id, own in requirements if own["status"] in ("open", "not compliant")]
    stale = [id for id, own in requirements if own["review"] == "stale"]
    general = [
        f"{finding['code']} at {finding['source']}"
        for finding in results["findings"]
        if finding["blocks"] and not finding["about"]
    ]
    for words, ids in (
        ("Open or not compliant", unmet),
        ("Stale reviews", stale),
        ("Blocking findings about the requirements", general),
    ):
        if ids:
            warn(f"{words}: {some(ids, 20)}")
    return UNMET if unmet or stale or general else DONE
