"""The titles of findings."""

from evidence.ledger.registry import FINDINGS
from evidence.report.language import translated


def finding_title(code: str) -> str:
    return translated(FINDINGS[code].title)
