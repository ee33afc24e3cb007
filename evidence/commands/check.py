"""`evidence check`."""

from argparse import Namespace
from typing import Any

from evidence.build import check
from evidence.commands.common import gate, print_json, reported_findings, tally
from evidence.ledger.registry import FINDINGS, Effect
from evidence.reading.tables.records import quoted


def run(options: Namespace) -> int:
    results = check(options.package, allow=options.allow, scheduler=options.scheduler)
    if options.json:
        print_json(results)
        return gate(results, options.strict)
    for id, requirement in results["requirements"].items():
        review = f" (review {requirement['review']})" * (requirement["review"] != "none")
        print(f"{requirement['status']:<15} {id}{review}")
    for finding in reported_findings(results).values():
        about = f" ({finding['about']})" if finding["about"] else ""
        print(f"{finding['source']}: {finding['code']}{about}: {finding['message']}")
        if finding["blocks"]:
            print(f"  Blocks. {finding['settle']}{_answer(finding)}")
        elif "justification" in finding:
            print(f"  Justified: {finding['justification']}")
    print(tally(results))
    return gate(results, options.strict)


def _answer(finding: dict[str, Any]) -> str:
    """The line with which the author can justify the finding."""
    if FINDINGS[finding["code"]].effect is not Effect.BLOCKS:
        return ""
    about = quoted(finding["about"] or finding["source"].partition(":")[0])
    entry = f"{{finding: {finding['code']}, about: {about}, reason: ...}}"
    return f" Or answer it: justifications: [{entry}]"
