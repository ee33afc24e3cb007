"""What a package tells another that cites its requirements."""

from evidence.compliance.assessment import Assessment
from evidence.compliance.causes import reasons
from evidence.compliance.cited import Summary

_MOST_REASONS = 3


def summary_of(assessment: Assessment) -> Summary:
    """As plain data, so that the cache can hold it."""
    document = assessment.document
    requirements = {}
    for id, verdict in assessment.verdicts.items():
        why = reasons(id, assessment.verdicts, assessment.causes)
        requirements[id] = {
            "text": str(verdict.requirement.text),
            "status": verdict.status.value,
            "means": sorted(assessment.means_shown[id]),
            "reservations": verdict.has_reservations,
            "reasons": list(map(str, why[:_MOST_REASONS])),
            "digest": assessment.grounds.digest(id),
        }
    identity = {"number": document.number, "title": document.title, "revision": document.revision}
    return {"document": identity, "requirements": requirements}
