"""A comment or an answer, given on the command line."""

from evidence.commands.common import shown
from evidence.commands.review.records import Additions, Entry
from evidence.compliance.assessment import Assessment
from evidence.ledger.source import Source, refusal, suggestion
from evidence.reading.folder import PACKAGE
from evidence.reading.package.comments import COMMENTS
from evidence.reading.text import key


def comment(ids: list[str], by: str, text: str, additions: Additions) -> None:
    """Records the comment on each requirement, value or finding."""
    assessment = additions.assessment
    for id in ids:
        entry = {"by": by, "when": additions.when} | _subject(id, assessment)
        entry |= {"revision": assessment.document.revision, "text": text}
        additions.told.append(f"{additions.add_comment(entry)}: comment by {by} on {id}")


def _subject(id: str, assessment: Assessment) -> Entry:
    """A finding's number changes from one issue to the next, so its words are kept."""
    ledger = assessment.ledger
    findings = {f"F{number}": finding for finding, number in ledger.finding_numbers().items()}
    if id in assessment.verdicts:
        return {"on": "requirement", "about": id}
    if id in ledger.values:
        value = ledger.values[id]
        return {"on": "value", "about": id, "seen": shown(value.value, value.unit)}
    if id in ledger.tables:
        return {"on": "value", "about": id}
    if id in findings:
        finding = findings[id]
        about = finding.requirement or finding.about
        return {"on": "finding", "about": about, "seen": finding.message}
    hint = suggestion(id, [*assessment.verdicts, *ledger.values, *findings])
    raise refusal(Source(PACKAGE), f"there is no requirement, value or finding '{id}'; {hint}")


def answer(ids: list[str], by: str, text: str, additions: Additions) -> None:
    """Records the answer to each comment."""
    if key(text).strip(".") in ("tbd", "tbc", "todo"):
        raise refusal(Source("--answer"), f"'{text}' is no answer; wait until you have one")
    known = [comment.id for comment in additions.assessment.comments]
    for id in ids:
        if id not in known:
            raise refusal(Source(COMMENTS), f"there is no comment '{id}'; {suggestion(id, known)}")
        additions.remarks.append({"answers": id, "by": by, "when": additions.when, "text": text})
        additions.told.append(f"{id}: answered by {by}")
