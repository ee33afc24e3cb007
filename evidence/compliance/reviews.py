"""What each requirement rests on, and whether its reviews still hold."""

import json
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from graphlib import TopologicalSorter
from typing import Any

from evidence.compliance.criteria import Criterion
from evidence.ledger import units
from evidence.ledger.entries import Finding, Value
from evidence.ledger.expression import Type, names, write
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.reading.folder import file_name
from evidence.reading.requirements import Requirements
from evidence.reading.reviews import Review
from evidence.reading.text import key
from evidence.storage.shipped import sha256

# Another machine rounds differently, and an iteration then ends a little elsewhere. An edit of an
# input is far above the first, and every result has its inputs in the fingerprint beside it.
_NOISE_OF_INPUTS, _NOISE_OF_RESULTS = 1e-13, 1e-6
_WORDS = {
    "text": tr("its text"),
    "criterion": tr("its criterion"),
    "parents": tr("its parent"),
    "children": tr("its child"),
    "tables": tr("the data"),
    "documents": tr("the document"),
    "values": tr("the value"),
    "formulas": tr("the formula of"),
    "holds": tr("the outcome of"),
}


class State(StrEnum):
    NONE = "none"
    CURRENT = "current"
    REJECTED = "rejected"
    STALE = "stale"


@dataclass(frozen=True)
class Change:
    part: str  # of the fingerprint
    name: str = ""

    @property
    def words(self) -> str:
        return (
            tr("{part} {name}", part=_WORDS[self.part], name=self.name)
            if self.name
            else _WORDS[self.part]
        )


@dataclass(frozen=True)
class Standing:
    """One person's latest review of a requirement, and what has changed since."""

    review: Review
    changes: tuple[Change, ...]

    @property
    def state(self) -> State:
        if self.changes:
            return State.STALE
        return State.REJECTED if self.review.decision == "reject" else State.CURRENT


def state_of(standings: tuple[Standing, ...]) -> State:
    """One person's acceptance does not overrule another's rejection."""
    if not standings:
        return State.NONE
    states = {standing.state for standing in standings}
    return next(s for s in (State.REJECTED, State.CURRENT, State.STALE) if s in states)


class Grounds:
    """Gives the fingerprints. A parent rests on all that its children rest on."""

    def __init__(
        self, listed: Requirements, criteria: dict[str, Criterion], ledger: Ledger
    ) -> None:
        self.listed, self.criteria, self.ledger = listed, criteria, ledger
        self.children: dict[str, list[str]] = {id: [] for id in listed.by_id}
        for id, requirement in listed.by_id.items():
            for parent in requirement.parents:
                self.children[parent].append(id)
        self.order = list(TopologicalSorter(self.children).static_order())  # children first
        self._branches: dict[str, str] = {}

    def fingerprint(self, id: str) -> dict[str, Any]:
        family = self._family(id)
        criteria = {own: self.criteria[own] for own in family if own in self.criteria}
        named = {name for criterion in criteria.values() for name in criterion.inputs}
        sides = [
            s
            for c in criteria.values()
            for p in c.comparisons
            for s in (p.actual_tree, p.limit_tree)
        ]
        named.update(*map(names, sides))
        entries = [self.ledger[name] for name in sorted(self.ledger.beneath(named))]
        files = {file_name(name) for own in family for name in self.listed.by_id[own].evidence}
        return {
            "text": self._text(id),
            "criterion": self._criterion(id),
            "parents": {parent: self._text(parent) for parent in self.listed.by_id[id].parents},
            "children": {child: self._branch(child) for child in self.children[id]},
            "tables": {
                e.id: e.digest[:16] for e in entries if not isinstance(e, Value) and e.source
            },
            "documents": {name: self.listed.documents[name][:16] for name in sorted(files)},
            "values": {
                e.id: _written(e)
                for e in entries
                if isinstance(e, Value) and (e.source or e.id in named)
            },
            "formulas": {
                e.id: write(e.equation)
                for e in entries
                if isinstance(e, Value) and e.equation and e.source
            },
            "holds": {own: json.dumps(criterion.holds) for own, criterion in criteria.items()},
        }

    def standings(self, reviews: list[Review]) -> dict[str, tuple[Standing, ...]]:
        latest: dict[str, dict[str, Review]] = defaultdict(dict)
        for review in reviews:
            latest[review.id][key(review.by)] = review
        found = {}
        for id, by_person in latest.items():
            if id in self.listed.by_id:
                now = self.fingerprint(id)
                found[id] = tuple(Standing(r, self._changes(r, now)) for r in by_person.values())
        return found

    def _changes(self, review: Review, now: dict[str, Any]) -> tuple[Change, ...]:
        changes = []
        for part, ours in now.items():
            theirs = getattr(review.fingerprint, part)
            if isinstance(ours, str):
                changes += [Change(part)] * (ours != theirs)
            elif not (part == "holds" and changes):  # else it follows from those
                differing = (n for n in ours | theirs if ours.get(n) != theirs.get(n))
                changes += [
                    Change(part, name)
                    for name in differing
                    if not (
                        part == "values" and name in ours and self._is_near(name, theirs.get(name))
                    )
                ]
        # What was edited stands before what followed from it.
        return tuple(sorted(changes, key=self._is_result))

    def _is_result(self, change: Change) -> bool:
        value = self.ledger.values.get(change.name)
        return change.part == "values" and not (value and value.written)

    def _is_near(self, id: str, written: str | None) -> bool:
        value, (digits, _, unit) = self.ledger.values[id], (written or "").partition(" ")
        if value.type is not Type.NUMBER or value.value is None:
            return False
        try:
            before = units.convert(float(digits), unit, value.unit)
        except ValueError:
            return False
        noise = _NOISE_OF_INPUTS if value.is_as_written or value.written else _NOISE_OF_RESULTS
        return math.isclose(before, float(value.value), rel_tol=noise)

    def _family(self, id: str) -> list[str]:
        found, seen = [id], {id}
        for own in found:
            found += [child for child in self.children[own] if child not in seen]
            seen.update(self.children[own])
        return found

    def _text(self, id: str) -> str:
        return _hash(self.listed.by_id[id].text.split() + self.listed.pictures.get(id, []))

    def _criterion(self, id: str) -> str:
        reason = self.listed.by_id[id].not_applicable or ""
        return _hash([write(self.criteria[id].tree) if id in self.criteria else "", reason.split()])

    def _branch(self, id: str) -> str:
        for own in () if self._branches else self.order:
            below = sorted((child, self._branches[child]) for child in self.children[own])
            files = sorted(map(file_name, self.listed.by_id[own].evidence))
            self._branches[own] = _hash([self._text(own), self._criterion(own), files, below])
        return self._branches[id]


def _hash(data: object) -> str:
    return sha256(json.dumps(data).encode())[:16]


def _written(value: Value) -> str:
    text = (
        " ".join(value.value.split()) if isinstance(value.value, str) else json.dumps(value.value)
    )
    return f"{text} {value.unit}".rstrip()


def review_findings(
    reviews: list[Review], standings: dict[str, tuple[Standing, ...]], preparer: str | None
) -> Iterator[Finding]:
    places: dict[str, Source] = {str(review.id): review.at() for review in reviews}
    for id, place in places.items():
        if id not in standings:
            message = tr("There is a review of {id}, which is no longer a requirement.", id=id)
            yield Finding("review-orphaned", "", message, place)
            continue
        accepted = [s.review for s in standings[id] if s.state is State.CURRENT]
        if preparer and accepted and all(key(review.by) == key(preparer) for review in accepted):
            message = tr("{id} was reviewed only by the person who prepared the report.", id=id)
            yield Finding("own-review", "", message, accepted[0].at(), id)
