"""Merges the file that a reviewer saved from the HTML report. What is there already is left."""

import datetime

from evidence.commands.review.records import Additions, Entry, without_empty
from evidence.ledger.source import Problems, Source, refusal
from evidence.ledger.words import some
from evidence.reading.package.review_file import ReviewFile, SavedDecision
from evidence.reading.package.reviews import moment_of
from evidence.reading.text import key

_CLOCKS_APART = datetime.timedelta(minutes=5)  # the reviewer's clock may be a little fast


def import_file(file: ReviewFile, by: str, additions: Additions) -> None:
    """`by` is whose file it must be, if the command names anybody."""
    _check(file, by, additions)
    before = len(additions.reviews) + len(additions.remarks)
    _import_decisions(file, additions)
    _import_comments(file, additions)
    if len(additions.reviews) + len(additions.remarks) == before:
        additions.told.append(f"{file.at().file}: it holds nothing new")


def _check(file: ReviewFile, by: str, additions: Additions) -> None:
    number = additions.assessment.document.number
    if file.document != number:
        message = f"this is a review of {file.document}, and the package is {number}"
        raise refusal(file.at("document"), f"{message}; name the right package")
    if by and key(by) != key(file.by):
        raise refusal(file.at("by"), f"this is a review by '{file.by}', and not by '{by}'")
    if additions.key and not by:
        message = f"with --key you sign each decision in the file; give your name, '{file.by}'"
        raise refusal(Source("--by"), f"{message}, if they are yours")
    problems = Problems()
    times = [(entry.when, entry.at("when")) for entry in file.decisions]
    times += [(entry.when, entry.at("when")) for entry in file.comments]
    for when, source in times:
        if moment_of(when) > additions.now + _CLOCKS_APART:
            message = "this is dated after now, and would outrank later reviews; check the clocks"
            problems.add(source, message)
    problems.refuse_if_any()


def _identity(review: Entry) -> tuple[object, ...]:
    return review["id"], key(review["by"]), review["when"], review["decision"], review.get("note")


def _import_decisions(file: ReviewFile, additions: Additions) -> None:
    """A decision that is there unsigned is added again if it is now to be signed."""
    stored = [vars(review) for review in additions.assessment.reviews] + additions.reviews
    known = {_identity(review) for review in stored if review.get("signature") or not additions.key}
    for decision in file.decisions:
        entry = {
            "id": decision.id,
            "by": " ".join(file.by.split()),
            "when": decision.when,
            "decision": decision.decision,
            "note": decision.note,
            "fingerprint": without_empty(decision.fingerprint.model_dump()),
        }
        if _identity(entry) not in known:
            known.add(_identity(entry))
            additions.add_review(entry)
            line = f"{decision.id}: {decision.decision}ed by {entry['by']}"
            additions.told.append(line + _caveat(decision, file.by, additions))


def _caveat(decision: SavedDecision, by: str, additions: Additions) -> str:
    assessment = additions.assessment
    for review in (standing.review for standing in assessment.standings.get(decision.id, ())):
        if key(review.by) == key(by) and review.moment > moment_of(decision.when):
            return f"; it does not count, since they {review.decision}ed it later, {review.when}"
    if decision.id not in assessment.verdicts:
        return "; it is no longer a requirement"
    changes = assessment.grounds.changes(decision.id, decision.fingerprint)
    if changes:
        return f"; stale, since this has changed: {some((change.words for change in changes), 4)}"
    return ""


def _import_comments(file: ReviewFile, additions: Additions) -> None:
    def identity(remark: Entry) -> tuple[object, ...]:
        return key(remark["by"]), remark["when"], remark.get("about") or "", remark["text"]

    stored = [vars(comment.remark) for comment in additions.assessment.comments]
    known = set(map(identity, stored + additions.remarks))
    for comment in file.comments:
        entry = {
            "by": " ".join(file.by.split()),
            "when": comment.when,
            "on": comment.on,
            "about": comment.about,
            "revision": comment.revision,
            "seen": comment.seen,
            "text": comment.text,
        }
        if identity(entry) not in known:
            known.add(identity(entry))
            id = additions.add_comment(entry)
            subject = " ".join((comment.about or comment.on).split())
            additions.told.append(f"{id}: comment by {entry['by']} on {subject}")
