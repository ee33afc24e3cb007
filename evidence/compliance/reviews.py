"""Which reviews count, and whether they still hold.

Each person's latest review of a requirement counts. A rejection stands, stale or not, until its
author reviews again or someone overrules it by name.

An acceptance is not trusted if its signature is invalid, or if there is a list of signers and it is
not verified. It then shows nothing, answers no rejection and overrules none. Any rejection counts.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from evidence.compliance.fingerprints import Change, Grounds
from evidence.compliance.signatures import check_signature
from evidence.ledger.entries import Finding
from evidence.ledger.words import tr
from evidence.reading.package.reviews import Review
from evidence.reading.text import key
from evidence.storage.ssh import Checked, Signers, Trust


class State(StrEnum):
    """The state of one person's review, or of all the reviews of a requirement."""

    NONE = "none"
    CURRENT = "current"
    REJECTED = "rejected"
    STALE = "stale"
    UNVERIFIED = "unverified"
    OVERRULED = "overruled"  # of one person's review, and never of a requirement


@dataclass(frozen=True)
class Standing:
    """One person's latest review of a requirement, and what has changed since."""

    review: Review
    signature: Checked
    is_trusted: bool
    changes: tuple[Change, ...] = ()
    overruled_by: Review | None = None

    @property
    def objects(self) -> bool:
        """Whether it is a rejection that has not been answered."""
        return self.review.decision == "reject" and self.overruled_by is None

    @property
    def state(self) -> State:
        """An overruled review stays overruled, whatever has changed since."""
        if self.overruled_by:
            return State.OVERRULED
        if self.changes:
            return State.STALE
        if self.objects:
            return State.REJECTED
        if not self.is_trusted:
            return State.UNVERIFIED
        return State.CURRENT


def state_of(standings: tuple[Standing, ...]) -> State:
    """While a rejection stands, the acceptances of others do not count."""
    objections = [standing for standing in standings if standing.objects]
    states = {standing.state for standing in objections or standings}
    for state in (State.REJECTED, State.CURRENT, State.UNVERIFIED, State.STALE):
        if state in states:
            return state
    return State.NONE


def latest_reviews(
    reviews: list[Review], document: str, signers: Signers | None
) -> dict[str, list[Standing]]:
    """Each person's latest review, by the id that was reviewed. That id may no longer exist.

    An acceptance that is not trusted stands beside that person's earlier review.
    """
    latest: dict[str, dict[str, Standing]] = defaultdict(dict)
    untrusted: dict[str, dict[str, Standing]] = defaultdict(dict)
    for review in sorted(reviews, key=lambda review: review.moment):  # of equals, the later line
        standing = _with_signature(review, document, signers)
        id = str(review.id)
        by_person = latest[id]
        if not standing.is_trusted and not standing.objects:
            untrusted[id][key(review.by)] = standing
            continue
        for name in map(key, review.overrules):
            if standing.is_trusted and name in by_person and by_person[name].objects:
                by_person[name] = replace(by_person[name], overruled_by=review)
        by_person[key(review.by)] = standing
        untrusted[id].pop(key(review.by), None)
    return {id: [*latest[id].values(), *untrusted[id].values()] for id in latest}


def _with_signature(review: Review, document: str, signers: Signers | None) -> Standing:
    signature = check_signature(review, document, signers)
    if signers:
        return Standing(review, signature, signature.trust is Trust.VERIFIED)
    return Standing(review, signature, signature.trust is not Trust.INVALID)


def rejected_ids(latest: dict[str, list[Standing]]) -> set[str]:
    """The ids with a rejection that stands, whether current or stale."""
    return {id for id in latest if any(standing.objects for standing in latest[id])}


def standings_of(
    latest: dict[str, list[Standing]], grounds: Grounds
) -> dict[str, tuple[Standing, ...]]:
    """The same reviews, each with what has changed since."""

    def with_changes(id: str, standing: Standing) -> Standing:
        if id not in grounds.listed.by_id:
            return standing
        return replace(standing, changes=grounds.changes(id, standing.review.fingerprint))

    return {id: tuple(with_changes(id, standing) for standing in latest[id]) for id in latest}


def review_findings(
    standings: dict[str, tuple[Standing, ...]], grounds: Grounds, preparer: str | None
) -> Iterator[Finding]:
    """About reviews of ids that no longer exist, broken signatures, and the preparer's own."""
    for id, reviews in standings.items():
        if id not in grounds.listed.by_id:
            yield _orphan(id, reviews, grounds)
            continue
        for standing in reviews:
            if standing.signature.trust is Trust.INVALID:
                message = tr(
                    "The review of {id} by {name} is not what was signed.",
                    id=id,
                    name=standing.review.by,
                )
                yield Finding("invalid-signature", "", message, standing.review.at(), id)
        accepted = [standing.review for standing in reviews if standing.state is State.CURRENT]
        if preparer and accepted and all(key(review.by) == key(preparer) for review in accepted):
            message = tr("{id} was reviewed only by the person who prepared the report.", id=id)
            yield Finding("own-review", "", message, accepted[0].at(), id)


def _orphan(id: str, standings: tuple[Standing, ...], grounds: Grounds) -> Finding:
    """A rejection follows its requirement: to its former parents, and to the same text."""
    rejections = [standing.review for standing in standings if standing.objects]
    if not rejections:
        message = tr("There is a review of {id}, which is no longer a requirement.", id=id)
        return Finding("review-orphaned", "", message, standings[-1].review.at(), harmless=True)
    heirs = []
    for review in rejections:
        then = review.fingerprint
        for other in grounds.listed.by_id:
            if other in then.parents or grounds.text(other, then.version) == then.text:
                heirs.append(other)
    message = tr(
        "{name} rejected {id}, which is no longer a requirement. The rejection stands.",
        name=rejections[0].by,
        id=id,
    )
    return Finding("review-orphaned", "", message, rejections[0].at(), requirements=tuple(heirs))
