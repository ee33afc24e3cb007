"""What a reviewer needs in the HTML report: fingerprints, earlier reviews, comments and words."""

from typing import Any
from urllib.parse import quote

from evidence.compliance.assessment import Assessment
from evidence.compliance.fingerprints import Change
from evidence.compliance.reviews import Standing, State
from evidence.compliance.verdicts import Verdict
from evidence.ledger.digits import digits_apart, significant
from evidence.reading.package.comments import Remark
from evidence.report.language import say, translated

Json = dict[str, Any]
_MOST_CHANGES = 200
_LONGEST = 10_000  # characters that a saved file may hold of a finding


def of_report(assessment: Assessment) -> Json:
    """The document, its comments, and the findings that can be commented on."""
    findings = [
        {"number": number, "about": own.requirement or own.about, "seen": own.message[:_LONGEST]}
        for own, number in assessment.ledger.finding_numbers().items()
    ]
    comments = [
        _remark(comment.remark) | {"answers": list(map(_remark, comment.answers))}
        for comment in assessment.comments
    ]
    return {
        "document": assessment.document.number,
        "revision": assessment.document.revision,
        "findings": findings,
        "comments": comments,
        "cited": [
            {"name": f"{own.number} {own.title}", "address": quote(f"{own.output}/report.html")}
            for own in dict.fromkeys(cited.package for cited in assessment.grounds.cited.values())
        ],
    }


def _remark(remark: Remark) -> Json:
    return {name: content for name, content in remark if name != "answers"}


def of_requirement(verdict: Verdict, assessment: Assessment) -> Json:
    """A decision takes the fingerprint with it, so that it stays tied to what was seen."""
    whole = assessment.grounds.fingerprint(verdict.id)
    fingerprint = {part: content for part, content in whole.items() if content}
    trusted = [own for own in verdict.reviews if own.is_trusted or own.objects]
    return {
        "fingerprint": fingerprint,
        "needsReview": bool(verdict.requirement.files) and verdict.review is not State.CURRENT,
        "reviews": [_standing(standing, whole, assessment) for standing in trusted],
    }


def _standing(standing: Standing, now: Json, assessment: Assessment) -> Json:
    review = standing.review
    changes = [
        _change(change, review.fingerprint.values, now["values"], assessment)
        for change in standing.changes[:_MOST_CHANGES]
    ]
    return {"by": review.by, "when": review.moment.isoformat(), "changes": changes}


def _change(change: Change, was: Json, now: Json, assessment: Assessment) -> Json:
    if change.part not in ("values", "tables", "formulas") or change.name not in assessment.ledger:
        return {"words": translated(change.words)}
    fields = {"words": assessment.ledger[change.name].label, "entry": change.name}
    if change.part == "values" and change.name in was and change.name in now:
        fields["was"], fields["now"] = _told_apart(was[change.name], now[change.name])
    return fields


def _told_apart(*written: str) -> list[str]:
    """Values as a fingerprint holds them, such as `0.30000000000000004 m`, with fewer digits."""
    parts = [text.partition(" ") for text in written]
    try:
        numbers = [float(number) for number, _, _ in parts]
        digits = digits_apart(*numbers)
        texts = [significant(number, digits) for number in numbers]
    except (ValueError, OverflowError):
        return list(written)
    return [f"{text} {unit}".rstrip() for text, (_, _, unit) in zip(texts, parts, strict=True)]


def review_words() -> dict[str, str]:
    """The words of `templates/review/reviewing.js`."""
    return {
        "review": say("Review"),
        "reviewer": say("Reviewer"),
        "yourName": say("Your name"),
        "useName": say("Use this name"),
        "nameFirst": say("Give your name as it should stand in the report."),
        "progress": say(
            "Awaiting your review: {waiting}. Your new decisions: {decisions}. "
            "Your new comments: {comments}."
        ),
        "changedSince": say("Changed since your last review"),
        "unchanged": say("Nothing has changed."),
        "needed": say("Needs a review to show compliance"),
        "notReviewed": say("Not yet reviewed by you"),
        "yourDecision": say("Your decision"),
        "yourDecisions": say("Your decisions"),
        "yourNote": say("Note, which the report will print"),
        "accept": say("Accept"),
        "reject": say("Reject"),
        "withdraw": say("Withdraw"),
        "sayWhy": say("Say in the note why you reject it."),
        "youAccepted": say("You accepted it."),
        "youRejected": say("You rejected it."),
        "onEarlierReport": say("That was in another report, and it has changed since."),
        "backToList": say("Back to the list"),
        "comment": say("Comment"),
        "comments": say("Comments"),
        "yourComment": say("Your comment"),
        "yourComments": say("Your comments"),
        "addComment": say("Add the comment"),
        "commentKept": say("The comment is kept. When you are done, save your review."),
        "remove": say("Remove"),
        "report": say("The report"),
        "unanswered": say("Not answered yet."),
        "save": say("Save your review as a file"),
        "saved": say("Saved as {name}. Send that file to the author."),
        "noStorage": say("This browser keeps nothing. Save the file before you close the page."),
        "unfinished": say("Typed, and not yet added"),
        "leftOut": say("What you typed and did not add is not in it."),
        "inOthers": say("Cited reports, each with its own review"),
        "all": say("all"),
    }
