"""The titles of findings."""

from evidence.ledger.registry import FINDINGS
from evidence.report.language import translated


def finding_title(code: str) -> str:
    """The title that was declared with the code, in the report's language."""
    return translated(FINDINGS[code].title)
