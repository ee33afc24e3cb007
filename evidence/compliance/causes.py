"""Why a requirement fails or is open: down to the condition, row, specimen or test that decides."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from evidence.compliance import wording
from evidence.compliance.cited import Cited
from evidence.compliance.criteria import comparisons_in
from evidence.compliance.reviews import State
from evidence.compliance.verdicts import Status, Verdict
from evidence.ledger.entries import FAILED, NOT_RUN, Finding, Value
from evidence.ledger.expression import Node, names
from evidence.ledger.expression.tree import Name, Operation
from evidence.ledger.ledger import Ledger
from evidence.ledger.registry import Effect
from evidence.ledger.sentences import Explanation, Sentence
from evidence.ledger.words import joined, some, tr
from evidence.reading.means import meaning_of

_MOST_FINDINGS = 3  # about one value that is not established
Explain = Callable[[str], Iterable[Explanation]]  # asks the kind that a value's id belongs to


@dataclass(frozen=True)
class Cause:
    """One reason for a verdict. `action` is what must happen next, where that is known."""

    ids: tuple[str, ...]  # of values, tables, tests or requirements
    words: Sentence
    action: str = ""
    finding: Finding | None = None


def _cause(
    ids: Iterable[str], message: str, action: str = "", finding: Finding | None = None
) -> Cause:
    return Cause(tuple(ids), Sentence.of(message), action, finding)


class CauseFinder:
    """Finds the causes that lie in a requirement itself. Those of its children are theirs."""

    def __init__(self, ledger: Ledger, explain: Explain) -> None:
        self.ledger = ledger
        self.explain = explain
        self.why_missing: dict[str, list[Finding]] = {}  # by the id of a value
        for finding in ledger.findings:
            if not finding.repeats and finding.declared.effect is Effect.NO_VALUE:
                for id in finding.on_entries:
                    self.why_missing.setdefault(id, []).append(finding)

    def of(self, verdict: Verdict, children: list[Verdict]) -> tuple[Cause, ...]:
        """None for a requirement that is compliant or does not apply."""
        if verdict.status is Status.NOT_COMPLIANT:
            causes = list(self._failures(verdict))
        elif verdict.status is Status.OPEN:
            causes = list(self._gaps(verdict))
            if not causes and not any(child.status is Status.OPEN for child in children):
                causes = [_nothing_shows(verdict)]
        else:
            return ()
        return tuple({str(cause.words): cause for cause in causes}.values())

    def _failures(self, verdict: Verdict) -> Iterator[Cause]:
        if verdict.review is State.REJECTED:
            for standing in verdict.objections:
                review = standing.review
                message = tr("{name} rejected it. {note}", name=review.by, note=review.note or "")
                yield _cause([verdict.id], message, tr("Answer the objection, and review again."))
        if verdict.criterion and verdict.criterion.holds is False:
            yield from self._deciding(verdict.criterion.tree, False, verdict.criterion.digits)
        for table, test in verdict.tests:
            if test.state == FAILED:
                yield _cause([table, test.id], wording.not_passed(test))
                if test.nearest:
                    yield _cause([table, test.id], wording.measured(test))
        for cited in verdict.cited:
            if cited.status == Status.NOT_COMPLIANT:
                yield _of_cited(cited)

    def _gaps(self, verdict: Verdict) -> Iterator[Cause]:
        criterion = verdict.criterion
        if criterion and criterion.holds is None:
            yield from self._missing(criterion.inputs)
        for finding in verdict.held_by:
            id = finding.about or verdict.id
            yield _cause([id], finding.message, finding.declared.settle, finding)
        for table, test in verdict.tests:
            if test.state == NOT_RUN:
                yield _cause([table, test.id], wording.not_passed(test), tr("Run the test."))
        for standing in verdict.objections:
            message = tr(
                "{name} rejected it, and has not reviewed it since it changed.",
                name=standing.review.by,
            )
            yield _cause([verdict.id], message, tr("Have it reviewed again."))
        for cited in verdict.cited:
            if cited.status != Status.COMPLIANT:
                yield _of_cited(cited)
        for entry in verdict.requirement.awaited:
            message = tr("The document {name} is not in the package yet.", name=entry.name)
            yield _cause([verdict.id], message, tr("Add its file, and have it reviewed."))
        documents = some(verdict.requirement.files, 4)
        if verdict.requirement.files and not verdict.objections:
            if verdict.review is State.STALE:
                message = tr("Its review is out of date.")
                yield _cause([verdict.id], message, tr("Have it reviewed again."))
            elif verdict.review is State.UNVERIFIED:
                message = tr("Its review has no verified signature.")
                yield _cause([verdict.id], message, tr("Have a listed signer review it."))
            elif verdict.review is State.NONE:
                message = tr("Nobody has reviewed its documents yet.")
                yield _cause([verdict.id], message, tr("Review {documents}.", documents=documents))

    def _deciding(self, tree: Node, truth: bool, digits: int) -> Iterator[Cause]:
        """The comparisons that make `tree` come out as `truth`."""
        if isinstance(tree, Name):
            yield from self._deciding_value(self.ledger.values[tree.id], truth, digits)
        elif isinstance(tree, Operation) and tree.operator == "not":
            yield from self._deciding(tree.operands[0], not truth, digits)
        elif isinstance(tree, Operation) and tree.operator in ("and", "or"):
            for part in tree.operands:
                if self.ledger.evaluate(self.ledger.compile(part)) is truth:
                    yield from self._deciding(part, truth, digits)
        else:
            yield from self._comparison(tree, truth, digits)

    def _deciding_value(self, value: Value, truth: bool, digits: int) -> Iterator[Cause]:
        explained = [] if truth else list(self.explain(value.id))
        if explained:
            yield from (_cause(ids, message) for ids, message in explained)
        elif value.equation:
            yield from self._deciding(value.equation, truth, digits)
        elif truth:
            yield _cause([value.id], tr("‘{label}’ is true, and must be false.", label=value.label))
        else:
            yield _cause([value.id], tr("‘{label}’ is false, and must be true.", label=value.label))

    def _comparison(self, tree: Node, truth: bool, digits: int) -> Iterator[Cause]:
        # One that is true stands under `not`, so its opposite is what is required.
        comparisons = list(comparisons_in(tree, self.ledger, negated=truth))
        if not comparisons:
            criterion = wording.subject(tree, self.ledger)
            yield _cause(names(tree), tr("It is decided by {criterion}.", criterion=criterion))
        for comparison in comparisons:
            ids = names(comparison.actual_tree) or names(comparison.limit_tree)
            yield _cause(ids, wording.compared(comparison, digits, self.ledger))
            for id in ids:
                yield from (_cause(parts, message) for parts, message in self.explain(id))

    def _missing(self, ids: Iterable[str]) -> Iterator[Cause]:
        """The findings at the start of each chain of values that are not established."""
        values = self.ledger.values
        waiting = [id for id in ids if values[id].value is None]
        seen = set(waiting)
        for id in waiting:  # the list grows while it is walked
            inputs = [part for part in values[id].inputs if part in values]
            missing = [part for part in inputs if values[part].value is None]
            waiting += [part for part in missing if part not in seen]
            seen.update(missing)
            if not missing:
                yield from self._why_missing(values[id])

    def _why_missing(self, value: Value) -> Iterator[Cause]:
        findings = self.why_missing.get(value.id, [])
        explained = list(self.explain(value.id))
        if not findings:
            yield _cause([value.id], tr("{label}: not established.", label=value.label))
        for finding in findings[:_MOST_FINDINGS]:
            message = finding.message
            if explained:
                message = explained[0].message
            elif finding.about == value.id:
                message = tr("{label}: not established. {why}", label=value.label, why=message)
            yield _cause([value.id], message, finding.declared.settle, finding)


def _of_cited(cited: Cited) -> Cause:
    names = {"id": cited.id, "document": cited.package.number, "why": " ".join(cited.reasons)}
    action = ""
    if cited.status == Status.NOT_COMPLIANT:
        message = tr("{id} of {document} is not compliant. {why}", **names)
    elif cited.status == Status.OPEN:
        message = tr("{id} of {document} is open. {why}", **names)
        action = tr("Close it in that report.")
    else:
        message = tr("{id} of {document} does not apply, so it shows nothing.", **names)
        action = tr("Cite another requirement.")
    return _cause([f"{cited.package.path}: {cited.id}"], message, action)


def _nothing_shows(verdict: Verdict) -> Cause:
    means = [meaning_of(code) or code for code in verdict.requirement.means]
    action = tr("Give it a criterion, a test or a document.")
    if means:
        action = tr("Add the evidence: {means}.", means=joined(means))
    return _cause([verdict.id], tr("There is no evidence for it yet."), action)


def all_causes(
    id: str, verdicts: dict[str, Verdict], own: dict[str, tuple[Cause, ...]]
) -> list[str]:
    """The ids of a requirement's own causes, and of those of the children that share its status."""
    ids: dict[str, None] = {}
    waiting = [id]
    seen = {id}
    for member in waiting:  # the list grows while it is walked
        ids |= dict.fromkeys(part for cause in own[member] for part in cause.ids)
        for child in verdicts[member].children:
            if child not in seen and verdicts[child].status is verdicts[id].status:
                seen.add(child)
                waiting.append(child)
    return list(ids)


def reasons(id: str, verdicts: dict[str, Verdict], own: dict[str, tuple[Cause, ...]]) -> list[str]:
    """The same as sentences. A child is only named, since it has its own."""
    verdict = verdicts[id]
    sentences: list[str] = [cause.words.message for cause in own[id]]
    children = [child for child in verdict.children if verdicts[child].status is verdict.status]
    if children and verdict.status is Status.NOT_COMPLIANT:
        sentences.append(tr("Not compliant below it: {ids}.", ids=some(children, 6)))
    elif children and verdict.status is Status.OPEN:
        sentences.append(tr("Open below it: {ids}.", ids=some(children, 6)))
    return sentences
