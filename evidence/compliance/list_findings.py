"""What there is to say about the list of requirements: where it may hide a child."""

import re
from collections import defaultdict
from collections.abc import Iterator

from evidence.compliance.fingerprints import Grounds
from evidence.ledger.entries import Finding
from evidence.ledger.words import tr
from evidence.reading.package.reasons import shows_not_applicable
from evidence.reading.package.requirements import Requirements

# The end of an id: `(a)` in `25.305(a)`, `b` in `S-1b`, `2` in `S-1.2`, and `MASS` in `S-MASS`.
_LAST_PART = re.compile(r"(\(\w+\)|(?<=\d)[a-zA-Z]|\d+|(?<=[-._])[^\W\d_]+)$")


def undecided_findings(listed: Requirements) -> Iterator[Finding]:
    """A finding for each requirement that is set aside with words that are no reason."""
    for id, requirement in listed.by_id.items():
        if requirement.not_applicable and not shows_not_applicable(requirement.not_applicable):
            message = tr(
                "{id} is declared not applicable, but ‘{reason}’ does not say why.",
                id=id,
                reason=requirement.not_applicable,
            )
            yield Finding("undecided", "", message, requirement.at("not_applicable"), id)


def missing_parents(grounds: Grounds) -> list[tuple[str, Finding]]:
    """Each requirement that may have lost its parent, with a finding about that parent."""
    listed = grounds.listed
    series = defaultdict(list)
    for id in listed.by_id:
        series[_stem(id)].append(id)
    findings = []
    for ids in series.values():
        for id, parent in _likely_parents(ids, grounds):
            message = tr(
                "‘{id}’ is numbered like the children of {parent}, but it names no parent.",
                id=id,
                parent=parent,
            )
            source = listed.by_id[id].at()
            findings.append((id, Finding("parent-missing", "", message, source, parent)))
    return findings


def _stem(id: str) -> str:
    """What the ids of one series share: `S-1.` for `S-1.1` and `S-1.2`."""
    return _LAST_PART.sub("", id)


def _likely_parents(series: list[str], grounds: Grounds) -> Iterator[tuple[str, str]]:
    """Each id of a series that has no parent, with each parent that its neighbours suggest.

    A parent from another series is suggested by the nearest id on either side that has one. So
    is the parent that the ids are named after, as `S-1.2` is after `S-1`. A parent from the same
    series is suggested only by both direct neighbours: a plain list 1, 2, 3 has many tops.
    """
    by_id = grounds.listed.by_id
    stem = _stem(series[0])
    all_parents = {parent for id in series for parent in by_id[id].parents}
    namesakes = [parent for parent in all_parents if parent == stem.rstrip("-._ ")]
    before = _nearest_parents(series, grounds.listed)
    after = _nearest_parents(list(reversed(series)), grounds.listed)
    for place, id in enumerate(series):
        if not _lacks_parent(id, grounds.listed):
            continue
        parents = [parent for parent in before[id] + after[id] if _stem(parent) != stem]
        if 0 < place < len(series) - 1 and not grounds.children[id]:
            of_previous = by_id[series[place - 1]].parents
            of_next = by_id[series[place + 1]].parents
            parents += [parent for parent in of_previous if parent in of_next]
        parents += namesakes
        if parents:
            below = grounds.family(id)
            yield from ((id, parent) for parent in dict.fromkeys(parents) if parent not in below)


def _nearest_parents(series: list[str], listed: Requirements) -> dict[str, list[str]]:
    """For each id, the parents of the nearest id before it that has any."""
    nearest = {}
    parents: list[str] = []
    for id in series:
        nearest[id] = parents
        parents = listed.by_id[id].parents or parents
    return nearest


def _lacks_parent(id: str, listed: Requirements) -> bool:
    requirement = listed.by_id[id]
    if requirement.parents or requirement.not_applicable:
        return False
    return id not in listed.outside and id not in listed.without_parent
