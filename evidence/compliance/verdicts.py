"""The status of each requirement. Nothing passes by default."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from evidence.compliance.cited import Cited
from evidence.compliance.criteria import Criterion
from evidence.compliance.fingerprints import Grounds
from evidence.compliance.linked_tests import Linked
from evidence.compliance.reviews import Standing, State, state_of
from evidence.ledger.entries import FAILED, PASSED, Finding, TestResult
from evidence.ledger.words import tr
from evidence.reading.package.requirements import Requirement


class Status(StrEnum):
    """What the tool concludes about a requirement."""

    COMPLIANT = "compliant"
    NOT_COMPLIANT = "not compliant"
    OPEN = "open"
    NOT_APPLICABLE = "not applicable"


_STATUS_IF_HOLDS = {True: Status.COMPLIANT, False: Status.NOT_COMPLIANT, None: Status.OPEN}
_DOUBTS_ABOUT_A_REASON = ("struck-text", "undecided")


@dataclass(frozen=True)
class Verdict:
    """The status of one requirement, with all that decided it."""

    requirement: Requirement
    status: Status
    criterion: Criterion | None
    children: tuple[str, ...]
    findings: tuple[Finding, ...]  # about all that it rests on, its children's included
    reviews: tuple[Standing, ...]
    held_by: tuple[Finding, ...] = ()  # the findings that block it directly
    tests: tuple[Linked, ...] = ()
    cited: tuple[Cited, ...] = ()

    @cached_property
    def review(self) -> State:
        """The state of its reviews, taken together."""
        return state_of(self.reviews)

    @cached_property
    def id(self) -> str:
        """The id of the requirement."""
        return str(self.requirement.id)

    @property
    def has_reservations(self) -> bool:
        """Whether it is compliant, with findings or justifications beneath it."""
        is_compliant = self.status is Status.COMPLIANT
        return is_compliant and any(not finding.repeats for finding in self.findings)

    @property
    def objections(self) -> list[Standing]:
        """The rejections that stand, whether current or stale."""
        return [standing for standing in self.reviews if standing.objects]


def judge(grounds: Grounds, standings: dict[str, tuple[Standing, ...]]) -> dict[str, Verdict]:
    """The verdicts in the package's order. Children are judged before their parents."""
    requirements = grounds.listed.by_id
    findings = grounds.ledger.findings
    direct = _findings_on(grounds)  # as indices into `findings`
    with_children: dict[str, set[int]] = {}
    verdicts: dict[str, Verdict] = {}
    for id in grounds.order:
        children = [verdicts[child] for child in grounds.children[id]]
        with_children[id] = direct[id].union(*(with_children[child.id] for child in children))
        held_by = [findings[index] for index in sorted(direct[id]) if findings[index].blocks]
        verdict = Verdict(
            requirement=requirements[id],
            status=Status.OPEN,
            criterion=grounds.criteria.get(id),
            children=tuple(grounds.children[id]),
            findings=tuple(findings[index] for index in sorted(with_children[id])),
            reviews=standings.get(id, ()),
            held_by=(*held_by, *_set_aside_in(children)),
            tests=grounds.tests.tests_of(id),
            cited=grounds.cited_by(id),
        )
        verdicts[id] = replace(verdict, status=_status(verdict, children))
    return {id: verdicts[id] for id in requirements}


def _set_aside_in(children: list[Verdict]) -> Iterator[Finding]:
    """A child that fails and is declared not applicable blocks its parent."""
    for child in children:
        if child.status is Status.NOT_APPLICABLE:
            yield from (finding for finding in child.held_by if finding.code == "failure-set-aside")


def _status(verdict: Verdict, children: list[Verdict]) -> Status:
    """The first rule that fits gives the status. docs/package.md has the same rules as a table."""
    if verdict.review is State.REJECTED:
        return Status.NOT_COMPLIANT
    if verdict.requirement.not_applicable:
        is_doubted = any(finding.code in _DOUBTS_ABOUT_A_REASON for finding in verdict.held_by)
        if verdict.objections or is_doubted:
            return Status.OPEN
        return Status.NOT_APPLICABLE
    parts = [child.status for child in children] + _own_parts(verdict)
    for status in (Status.NOT_COMPLIANT, Status.OPEN, Status.COMPLIANT):
        if status in parts:
            return status
    return Status.OPEN


def _own_parts(verdict: Verdict) -> list[Status]:
    """What its criterion, its tests, its documents, and its findings and rejections each say."""
    parts = []
    if verdict.criterion:
        parts.append(_STATUS_IF_HOLDS[verdict.criterion.holds])
    parts += [_status_of_test(linked.test) for linked in verdict.tests]
    parts += [_status_of_cited(cited) for cited in verdict.cited]
    if verdict.requirement.files:
        if verdict.review is State.CURRENT:
            parts.append(Status.COMPLIANT)
        else:
            parts.append(Status.OPEN)
    if verdict.held_by or verdict.objections or verdict.requirement.awaited:
        parts.append(Status.OPEN)
    return parts


def _status_of_cited(cited: Cited) -> Status:
    """One that does not apply shows nothing."""
    if cited.status == Status.NOT_APPLICABLE:
        return Status.OPEN
    return Status(cited.status)


def _status_of_test(test: TestResult) -> Status:
    """A pass that is in doubt has a finding, which keeps the requirement open."""
    if test.outcome == PASSED:
        return Status.COMPLIANT
    if test.state == FAILED:
        return Status.NOT_COMPLIANT
    return Status.OPEN


def failures_set_aside(grounds: Grounds, rejected: Container[str]) -> Iterator[Finding]:
    """'Not applicable' keeps a failure from reaching the parent, so the checker is told."""
    failing = set()
    for id in grounds.order:
        requirement = grounds.listed.by_id[id]
        criterion = grounds.criteria.get(id)
        failing_children = [child for child in grounds.children[id] if child in failing]
        failures = [tr("its child {id}", id=child) for child in failing_children]
        if criterion and criterion.holds is False:
            failures.append(tr("its criterion"))
        for _, test in grounds.tests.tests_of(id):
            if test.outcome == FAILED:
                failures.append(tr("its test {id}", id=test.id))
        for cited in grounds.cited_by(id):
            if cited.status == Status.NOT_COMPLIANT:
                failures.append(
                    tr("{id} of {document}", id=cited.id, document=cited.package.number)
                )
        if id in rejected or (failures and not requirement.not_applicable):
            failing.add(id)
        if failures and requirement.not_applicable:
            message = tr(
                "{id} is declared not applicable, and {part} is not met.", id=id, part=failures[0]
            )
            yield Finding("failure-set-aside", "", message, requirement.at("not_applicable"), id)


def _findings_on(grounds: Grounds) -> dict[str, set[int]]:
    """For each requirement, the findings about itself and about what its criterion rests on."""
    by_entry = defaultdict(set)
    by_requirement = defaultdict(set)
    for number, finding in enumerate(grounds.ledger.findings):
        for id in finding.on_requirements:
            by_requirement[id].add(number)
        for id in finding.on_entries:
            by_entry[id].add(number)
    for id, criterion in grounds.criteria.items():
        for entry in by_entry.keys() & grounds.ledger.beneath(criterion.inputs):
            by_requirement[id] |= by_entry[entry]
    return by_requirement
