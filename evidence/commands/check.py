"""`evidence check`."""

from argparse import Namespace
from collections.abc import Iterator

from evidence.build import Json, check
from evidence.commands.common import gate, print_json, reported_findings, tally
from evidence.ledger.registry import FINDINGS, Effect
from evidence.ledger.words import some
from evidence.reading.tables.records import quoted


def run(options: Namespace) -> int:
    """Prints the verdicts and the findings, and returns the exit code."""
    results = check(
        options.package, allow=options.allow, scheduler=options.scheduler, signers=options.signers
    )
    if options.json:
        print_json(results)
        return gate(results, options.strict)
    for id, requirement in results["requirements"].items():
        print(_verdict_line(id, requirement))
        for reason in requirement["reasons"]:
            print(f"{'':<17} {' '.join(reason.split())}")
    for finding in reported_findings(results).values():
        for line in _finding_lines(finding):
            print(line)
    for justification in results.get("justifications", ()):
        if len(justification["answers"]) > 1:
            print(_several_answers_line(justification, results))
    for comment in results.get("comments", ()):
        if not comment["answers"]:
            print(_comment_line(comment))
    print(tally(results))
    return gate(results, options.strict)


def _verdict_line(id: str, requirement: Json) -> str:
    line = f"{requirement['status']:<15} {id}"
    if requirement.get("with_reservations"):
        line += " (with reservations)"
    if requirement["review"] != "none":
        line += f" (review {requirement['review']})"
    return line


def _comment_line(comment: Json) -> str:
    subject = comment["about"] or "the report"
    line = f"{comment['id']} by {comment['by']} on {subject} is not answered: {comment['text']}"
    return f"{comment['source']}: {' '.join(line.split())}"


def _finding_lines(finding: Json) -> Iterator[str]:
    heading = finding["code"]
    if finding["about"]:
        heading += f" ({finding['about']})"
    yield f"{finding['source']}: {heading}: {finding['message']}"
    if finding["blocks"]:
        advice = f"  Blocks. {finding['settle']}"
        if FINDINGS[finding["code"]].effect is Effect.BLOCKS:
            advice += f" Or answer it: justifications: [{_justification_for(finding)}]"
        yield advice
    elif "justification" in finding:
        yield f"  Justified: {finding['justification']}"


def _justification_for(finding: Json) -> str:
    """The entry with which the author can justify this finding, and no later one."""
    file = finding["source"].partition(":")[0]
    keys = [f"finding: {finding['code']}", f"about: {quoted(finding['about'] or file)}"]
    if "names" in finding:
        keys.append(f"only: [{', '.join(map(quoted, finding['names']))}]")
    keys.append('reason: "..."')
    return "{" + ", ".join(keys) + "}"


def _several_answers_line(justification: Json, results: Json) -> str:
    subjects = []
    for index in justification["answers"]:
        finding = results["findings"][index]
        subject = ", ".join(finding.get("names", ())) or finding["about"] or finding["source"]
        subjects.append(f"‘{subject}’")
    return (
        f"{justification['source']}: This one justification answers {len(subjects)} findings: "
        f"{some(subjects)}. Check that its reason holds for each."
    )
