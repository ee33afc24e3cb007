"""An acceptance or a rejection, given on the command line."""

from argparse import Namespace

from evidence.commands.review.records import Additions, Entry, without_empty
from evidence.compliance.assessment import Assessment
from evidence.ledger.source import Problems, Source, refusal, suggestion
from evidence.reading.folder import PACKAGE
from evidence.reading.package.reasons import is_reason
from evidence.reading.text import key, tidy


def decide(ids: list[str], by: str, options: Namespace, additions: Additions) -> None:
    """Records one person's decision on each id, with all that the requirement rests on now."""
    assessment = additions.assessment
    note = tidy(options.note)
    overruled = [" ".join(tidy(name).split()) for name in options.overrule]
    if overruled and not is_reason(note):
        raise refusal(Source("--overrule"), "it needs a --note; say why the rejection is wrong")
    problems = Problems()
    for id in ids:
        with problems.gather():
            _check(id, by, overruled, additions)
    problems.refuse_if_any()

    decision = "reject" if options.reject else "accept"
    for id in ids:
        additions.add_review(
            {
                "id": id,
                "by": by,
                "when": additions.when,
                "decision": decision,
                "note": note,
                "overrules": overruled,
                "fingerprint": _fingerprint(id, assessment),
            }
        )
        additions.told.append(f"{id}: {decision}ed by {by}")
        for name in _objectors(id, assessment):
            if key(name) not in map(key, [by, *overruled]):
                additions.told.append(f"{id}: the rejection by {name} still stands; see --overrule")


def _objectors(id: str, assessment: Assessment) -> list[str]:
    """The people whose rejection of the id stands."""
    standings = assessment.standings.get(id, ())
    return [standing.review.by for standing in standings if standing.objects]


def _check(id: str, by: str, overruled: list[str], additions: Additions) -> None:
    """An id that no longer exists can still have its rejection answered."""
    assessment = additions.assessment
    objectors = _objectors(id, assessment)
    if id not in assessment.verdicts and not objectors:
        hint = suggestion(id, assessment.verdicts)
        raise refusal(Source(PACKAGE), f"there is no requirement '{id}'; {hint}")
    for name in overruled:
        if key(name) not in map(key, objectors):
            message = f"no rejection of {id} by '{name}' stands; {suggestion(name, objectors)}"
            raise refusal(Source("--overrule"), message)
    for review in (standing.review for standing in assessment.standings.get(id, ())):
        if key(review.by) in map(key, [by, *overruled]) and review.moment > additions.now:
            message = "this review is dated after now, so a new one would not count; correct it"
            raise refusal(review.at("when"), message)


def _fingerprint(id: str, assessment: Assessment) -> Entry:
    """An id that no longer exists keeps its last fingerprint."""
    if id in assessment.verdicts:
        return without_empty(assessment.grounds.fingerprint(id))
    last = assessment.standings[id][-1].review
    return without_empty(last.fingerprint.model_dump())
