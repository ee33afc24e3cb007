"""The status of each requirement. Nothing passes by default."""

from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from evidence.compliance.criteria import Criterion
from evidence.compliance.reviews import Grounds, Standing, State, state_of
from evidence.ledger.entries import Finding
from evidence.ledger.ledger import Ledger
from evidence.ledger.words import tr
from evidence.reading.requirements import Requirement


class Status(StrEnum):
    COMPLIANT = "compliant"
    NOT_COMPLIANT = "not compliant"
    OPEN = "open"
    NOT_APPLICABLE = "not applicable"


@dataclass(frozen=True)
class Verdict:
    requirement: Requirement
    status: Status
    criterion: Criterion | None
    children: tuple[str, ...]
    findings: tuple[Finding, ...]  # about all that it rests on, its children's included
    reviews: tuple[Standing, ...]

    @cached_property
    def review(self) -> State:
        return state_of(self.reviews)

    @cached_property
    def id(self) -> str:
        return str(self.requirement.id)


def judge(grounds: Grounds, standings: dict[str, tuple[Standing, ...]]) -> dict[str, Verdict]:
    """The verdicts in the package's order. Children are judged before their parents."""
    requirements, criteria, ledger = grounds.listed.by_id, grounds.criteria, grounds.ledger
    children, order = grounds.children, grounds.order
    statuses: dict[str, Status] = {}
    blocked = _blocked(criteria, ledger)
    for id in order:
        below = {child: statuses[child] for child in children[id]}
        review = state_of(standings.get(id, ()))
        statuses[id] = _status(requirements[id], criteria.get(id), list(below.values()), review)
        if id in blocked and statuses[id] is Status.COMPLIANT:
            statuses[id] = Status.OPEN
        if requirements[id].not_applicable:
            _note_set_aside(requirements[id], criteria.get(id), below, ledger)
    findings = _findings_beneath(order, children, criteria, ledger)
    return {
        id: Verdict(
            requirement,
            statuses[id],
            criteria.get(id),
            tuple(children[id]),
            findings[id],
            standings.get(id, ()),
        )
        for id, requirement in requirements.items()
    }


def _blocked(criteria: dict[str, Criterion], ledger: Ledger) -> set[str]:
    """The requirements whose criterion rests on something that cannot show compliance."""
    blocking = [finding for finding in ledger.findings if finding.blocks]
    entries = {finding.about for finding in blocking if not finding.requirement}
    return {finding.requirement for finding in blocking} | {
        id
        for id, criterion in criteria.items()
        if entries and entries & ledger.beneath(criterion.inputs)
    }


def _status(
    requirement: Requirement, criterion: Criterion | None, below: list[Status], review: State
) -> Status:
    if review is State.REJECTED:
        return Status.NOT_COMPLIANT
    if requirement.not_applicable:
        return Status.NOT_APPLICABLE
    parts = list(below)
    if criterion:
        outcomes = {True: Status.COMPLIANT, False: Status.NOT_COMPLIANT, None: Status.OPEN}
        parts.append(outcomes[criterion.holds])
    if requirement.evidence:
        parts.append(Status.COMPLIANT if review is State.CURRENT else Status.OPEN)
    ranked = (Status.NOT_COMPLIANT, Status.OPEN, Status.COMPLIANT)
    return next((status for status in ranked if status in parts), Status.OPEN)


def _note_set_aside(
    requirement: Requirement, criterion: Criterion | None, below: dict[str, Status], ledger: Ledger
) -> None:
    """'Not applicable' keeps a failure from reaching the parent, so the checker is told."""
    failures = [
        tr("its child {id}", id=id)
        for id, status in below.items()
        if status is Status.NOT_COMPLIANT
    ]
    failures += [tr("its criterion")] if criterion and criterion.holds is False else []
    if failures:
        message = tr(
            "{id} is declared not applicable, and {part} is not met.",
            id=requirement.id,
            part=failures[0],
        )
        place = requirement.at("not_applicable")
        ledger.findings.append(Finding("failure-set-aside", "", message, place, requirement.id))


def _findings_beneath(
    order: list[str], children: dict[str, list[str]], criteria: dict[str, Criterion], ledger: Ledger
) -> dict[str, tuple[Finding, ...]]:
    by_entry, by_requirement = defaultdict(set), defaultdict(set)
    for number, finding in enumerate(ledger.findings):
        if finding.requirement:
            by_requirement[finding.requirement].add(number)
        else:
            by_entry[finding.about].add(number)
    for id in order:
        entries = ledger.beneath(criteria[id].inputs) if id in criteria else set()
        by_requirement[id].update(
            *(by_entry[entry] for entry in entries if entry in by_entry),
            *(by_requirement[child] for child in children[id]),
        )
    return {id: tuple(ledger.findings[n] for n in sorted(by_requirement[id])) for id in order}
