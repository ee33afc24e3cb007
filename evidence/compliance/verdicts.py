"""The status of each requirement. Nothing passes by default."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from evidence.compliance.criteria import Criterion
from evidence.compliance.fingerprints import Grounds
from evidence.compliance.reviews import Standing, State, state_of
from evidence.ledger.entries import Finding
from evidence.ledger.words import tr
from evidence.reading.package.requirements import Requirement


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
    held_by: tuple[Finding, ...] = ()  # the findings that block it directly

    @cached_property
    def review(self) -> State:
        return state_of(self.reviews)

    @cached_property
    def id(self) -> str:
        return str(self.requirement.id)

    @property
    def objections(self) -> list[Standing]:
        return [standing for standing in self.reviews if standing.objects]


def judge(grounds: Grounds, standings: dict[str, tuple[Standing, ...]]) -> dict[str, Verdict]:
    """The verdicts in the package's order. Children are judged before their parents."""
    requirements, findings = grounds.listed.by_id, grounds.ledger.findings
    direct = _findings_on(grounds)
    beneath: dict[str, set[int]] = {}
    verdicts: dict[str, Verdict] = {}
    for id in grounds.order:
        children = [verdicts[child] for child in grounds.children[id]]
        beneath[id] = direct[id].union(*(beneath[child.id] for child in children))
        own = [findings[number] for number in sorted(direct[id])]
        for child in (child for child in children if child.status is Status.NOT_APPLICABLE):
            own += [finding for finding in child.held_by if finding.code == "failure-set-aside"]
        verdict = Verdict(
            requirements[id],
            Status.OPEN,
            grounds.criteria.get(id),
            tuple(grounds.children[id]),
            tuple(findings[number] for number in sorted(beneath[id])),
            standings.get(id, ()),
            tuple(finding for finding in own if finding.blocks),
        )
        verdicts[id] = replace(verdict, status=_status(verdict, children))
    return {id: verdicts[id] for id in requirements}


def _status(verdict: Verdict, children: list[Verdict]) -> Status:
    """The first rule that fits gives the status."""
    requirement, criterion = verdict.requirement, verdict.criterion
    if verdict.review is State.REJECTED:
        return Status.NOT_COMPLIANT
    if requirement.not_applicable:
        is_doubted = any(own.code in ("struck-text", "undecided") for own in verdict.held_by)
        return Status.OPEN if verdict.objections or is_doubted else Status.NOT_APPLICABLE
    parts = [child.status for child in children]
    if criterion:
        outcomes = {True: Status.COMPLIANT, False: Status.NOT_COMPLIANT, None: Status.OPEN}
        parts.append(outcomes[criterion.holds])
    if requirement.evidence:
        parts.append(Status.COMPLIANT if verdict.review is State.CURRENT else Status.OPEN)
    if verdict.held_by or verdict.objections:
        parts.append(Status.OPEN)
    ranked = (Status.NOT_COMPLIANT, Status.OPEN, Status.COMPLIANT)
    return next((status for status in ranked if status in parts), Status.OPEN)


def failures_set_aside(grounds: Grounds, rejected: Container[str]) -> Iterator[Finding]:
    """'Not applicable' keeps a failure from reaching the parent, so the checker is told."""
    failing = set()
    for id in grounds.order:
        requirement, criterion = grounds.listed.by_id[id], grounds.criteria.get(id)
        failures = [tr("its child {id}", id=c) for c in grounds.children[id] if c in failing]
        if criterion and criterion.holds is False:
            failures.append(tr("its criterion"))
        if id in rejected or (failures and not requirement.not_applicable):
            failing.add(id)
        if failures and requirement.not_applicable:
            message = tr(
                "{id} is declared not applicable, and {part} is not met.", id=id, part=failures[0]
            )
            yield Finding("failure-set-aside", "", message, requirement.at("not_applicable"), id)


def _findings_on(grounds: Grounds) -> dict[str, set[int]]:
    """For each requirement, the findings about itself and about what its criterion rests on."""
    by_entry, by_requirement = defaultdict(set), defaultdict(set)
    for number, finding in enumerate(grounds.ledger.findings):
        for id in finding.on_requirements:
            by_requirement[id].add(number)
        for id in finding.on_entries:
            by_entry[id].add(number)
    for id, criterion in grounds.criteria.items():
        for entry in by_entry.keys() & grounds.ledger.beneath(criterion.inputs):
            by_requirement[id] |= by_entry[entry]
    return by_requirement
