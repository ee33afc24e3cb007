"""What a package tells another that cites its requirements."""

from evidence.compliance.assessment import Assessment
from evidence.compliance.causes import reasons
from evidence.compliance.cited import Summary
from evidence.compliance.register import identity
from evidence.compliance.reviews import State

_MOST_REASONS = 3


def summary_of(assessment: Assessment) -> Summary:
    """As plain data, so that the cache can hold it."""
    document = assessment.document
    stale = _stale_beneath(assessment)
    documents = _documents_beneath(assessment)
    requirements = {}
    for id, verdict in assessment.verdicts.items():
        why = reasons(id, assessment.verdicts, assessment.causes)
        requirements[id] = {
            "text": str(verdict.requirement.text),
            "status": verdict.status.value,
            "means": sorted(assessment.means_shown[id]),
            "reservations": verdict.has_reservations,
            "is_stale": id in stale,
            "documents": [list(pair) for pair in sorted(documents[id])],
            "reasons": list(map(str, why[:_MOST_REASONS])),
            "digest": assessment.grounds.digest(id),
        }
    names = {"number": document.number, "title": document.title, "revision": document.revision}
    return {"document": names, "requirements": requirements}


def _stale_beneath(assessment: Assessment) -> set[str]:
    stale: set[str] = set()
    for id in assessment.grounds.order:
        verdict = assessment.verdicts[id]
        is_below = any(cited.is_stale for cited in verdict.cited)
        if verdict.review is State.STALE or is_below or not stale.isdisjoint(verdict.children):
            stale.add(id)
    return stale


def _documents_beneath(assessment: Assessment) -> dict[str, set[tuple[str, str]]]:
    """For each requirement, the number and revision of each document that it rests on."""
    beneath: dict[str, set[tuple[str, str]]] = {}
    for id in assessment.grounds.order:
        verdict = assessment.verdicts[id]
        pairs = {pair for child in verdict.children for pair in beneath[child]}
        for cited in verdict.cited:
            pairs.update((number, revision) for number, revision in cited.documents)
        for entry in verdict.requirement.evidence:
            registered = assessment.register[identity(entry)]
            if registered.issue:
                pairs.add(registered.issue)
        beneath[id] = pairs
    return beneath
