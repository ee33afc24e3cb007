"""The numbers and titles of findings."""

from evidence.ledger.entries import Finding
from evidence.ledger.ledger import Ledger
from evidence.report.language import look_up


def finding_numbers(ledger: Ledger) -> dict[Finding, int]:
    shown = dict.fromkeys(finding for finding in ledger.findings if not finding.repeats)
    return {finding: number for number, finding in enumerate(shown, 1)}


def english_title(code: str) -> str:
    words = [word.upper() if word in ("rpn", "cv") else word for word in code.split("-")]
    return " ".join([words[0][0].upper() + words[0][1:], *words[1:]])


def finding_title(code: str) -> str:
    return look_up(english_title(code))
