"""`evidence trace`: down to file and line, and up to the verdicts."""

from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from evidence.build import open_package, signers_at
from evidence.commands.common import DONE, shown
from evidence.compliance.assessment import Assessment
from evidence.compliance.causes import reasons
from evidence.compliance.reviews import Standing
from evidence.ledger.digits import ALL_DIGITS, DIGITS
from evidence.ledger.entries import Column, Finding, Table, Value
from evidence.ledger.expression import write
from evidence.ledger.source import Source, refusal, suggestion
from evidence.ledger.words import some
from evidence.programme import assess_folder
from evidence.reading.folder import PACKAGE
from evidence.reading.text import tidy

_MOST_ROWS = 12  # of a table, without --all
_WIDEST_INDENT = 120  # characters, which are 40 levels


class Node(NamedTuple):
    """A requirement, or a value or table. A requirement may have the same id as a value."""

    id: str
    is_requirement: bool = False


Edges = dict[Node, list[Node]]


def run(options: Namespace) -> int:
    """Prints what an id rests on, and then what rests on it."""
    folder = open_package(options.package, options.allow)
    assessment = assess_folder(
        folder, scheduler=options.scheduler, signers=signers_at(options.signers)
    )
    tracer = _Tracer(assessment, show_all=options.all)
    for start in _nodes_named(tidy(options.id), assessment):
        tracer.print_downward(start)
        tracer.print_upward(start)
    return DONE


def _nodes_named(id: str, assessment: Assessment) -> list[Node]:
    ledger = assessment.ledger
    nodes = []
    if id in assessment.verdicts:
        nodes.append(Node(id, is_requirement=True))
    if id in ledger:
        nodes.append(Node(id))
    if not nodes:
        known = [*assessment.verdicts, *ledger.values, *ledger.tables]
        longer = [name for name in known if name.startswith(id + ".")]
        message = f"there is no value or requirement '{id}'; {suggestion(id, longer or known)}"
        raise refusal(Source(PACKAGE), message)
    return nodes


def _edges_down(assessment: Assessment) -> Edges:
    """What each value, table and requirement rests on directly."""
    ledger = assessment.ledger
    below = {Node(id): list(map(Node, ledger[id].inputs)) for id in ledger.values | ledger.tables}
    for id, verdict in assessment.verdicts.items():
        parts: list[Node] = []
        if verdict.criterion:
            parts += map(Node, verdict.criterion.inputs)
        parts += [Node(linked.table) for linked in verdict.tests]
        parts += [Node(child, is_requirement=True) for child in verdict.children]
        below[Node(id, is_requirement=True)] = parts
    return below


def _reversed(edges: Edges) -> Edges:
    reverse: Edges = {node: [] for node in edges}
    for node, parts in edges.items():
        for part in parts:
            reverse[part].append(node)
    return reverse


def _reached_from(starts: list[Node], edges: Edges) -> set[Node]:
    """All that the edges lead to, in any number of steps."""
    reached: set[Node] = set()
    waiting = list(starts)
    while waiting:
        new = set(edges[waiting.pop()]) - reached
        reached |= new
        waiting += new
    return reached


def _digits_of(entry: Value | Column) -> int:
    if entry.is_as_written:
        return ALL_DIGITS
    return DIGITS


class _Tracer:
    def __init__(self, assessment: Assessment, show_all: bool) -> None:
        self.assessment = assessment
        self.show_all = show_all
        self.below = _edges_down(assessment)
        self.findings: dict[Node, list[Finding]] = defaultdict(list)
        for finding in assessment.ledger.finding_numbers():
            for id in finding.on_requirements:
                self.findings[Node(id, is_requirement=True)].append(finding)
            for id in finding.on_entries:
                self.findings[Node(id)].append(finding)

    def print_downward(self, start: Node) -> None:
        """Prints the tree of all that it rests on, with equations, rows and findings."""
        self._print_tree(start, self.below, with_details=True)

    def print_upward(self, start: Node) -> None:
        """Prints the tree of what rests on it. Without --all, only the ways to a verdict."""
        above = _reversed(self.below)
        reached = _reached_from([start], above)
        if not reached:
            print("\nNothing rests on it.")
            return
        requirements = [Node(id, is_requirement=True) for id in self.assessment.verdicts]
        judged = [node for node in requirements if node in reached]
        if judged and not self.show_all:
            useful = _reached_from(judged, self.below).union(judged)
            above = {node: [user for user in above[node] if user in useful] for node in above}
        print("\nWhat rests on it:")
        self._print_tree(start, above, with_details=False)
        if judged:
            print("\nVerdicts that rest on it:")
        else:
            print("\nNo verdict rests on it.")
        for node in judged:
            print(f"  {self._title(node)}")

    def _print_tree(self, start: Node, edges: Edges, with_details: bool) -> None:
        """It keeps its own stack, since a chain may be deeper than Python allows for calls."""
        seen = set()
        stack = [(start, "", "")]  # a node, the start of its own line, and that of the lines below
        while stack:
            node, lead, indent = stack.pop()
            if node in seen:
                print(f"{lead}{node.id} (see above)")
                continue
            seen.add(node)
            print(lead + self._title(node))
            parts = list(dict.fromkeys(edges[node]))
            if with_details:
                rule = "|" if parts else " "
                for detail in self._details(node):
                    print(f"{indent}{rule}  {detail}")
            if parts:
                indent = indent[-_WIDEST_INDENT:]
                *others, last = parts
                stack.append((last, indent + "`- ", indent + "   "))
                stack += [(part, indent + "+- ", indent + "|  ") for part in reversed(others)]

    def _title(self, node: Node) -> str:
        if node.is_requirement:
            verdict = self.assessment.verdicts[node.id]
            place = verdict.requirement.id.source
            return f"{node.id}: {verdict.status}, review {verdict.review}  [{place}]"
        entry = self.assessment.ledger[node.id]
        if isinstance(entry, Table):
            title = f"{entry.id}: {len(entry)} rows"
        else:
            title = f"{entry.id} = {shown(entry.value, entry.unit, _digits_of(entry))}"
        if entry.source:
            title += f"  [{entry.source}]"
        return title

    def _details(self, node: Node) -> list[str]:
        if node.is_requirement:
            lines = list(self._statement(node.id))
        else:
            lines = self._working(self.assessment.ledger[node.id])
        for finding in self.findings[node]:
            lines.append(f"! {finding.code}: {finding.message}")
            if finding.blocks:
                lines.append(f"Blocks. {finding.declared.settle}")
            elif finding.justification:
                lines.append(f"Justified: {finding.justification}")
        return [" ".join(line.split()) for line in lines if line]

    def _working(self, entry: Value | Table) -> list[str]:
        if isinstance(entry, Table):
            return list(self._rows(entry)) or [entry.method]
        if entry.equation:
            return [f"= {write(entry.equation)}"]
        return [entry.method]

    def _rows(self, table: Table) -> Iterator[str]:
        for count, (source, row) in enumerate(zip(table.row_sources, table.rows(), strict=False)):
            if count == _MOST_ROWS and not self.show_all:
                yield f"and {len(table) - count} more, to {table.row_sources[-1]}; --all shows them"
                return
            cells = [
                shown(row[column.name], column.unit, _digits_of(column))
                for column in table.columns
                if row[column.name] not in (None, "")
            ]
            yield f"{source}: {', '.join(cells)}"

    def _statement(self, id: str) -> Iterator[str]:
        verdict = self.assessment.verdicts[id]
        requirement = verdict.requirement
        yield requirement.text
        if verdict.criterion:
            yield f"criterion: {verdict.criterion.text}  [{verdict.criterion.source}]"
        for reason in reasons(id, self.assessment.verdicts, self.assessment.causes):
            yield f"cause: {reason}"
        if requirement.not_applicable:
            yield f"not applicable: {requirement.not_applicable}"
        for _, test in verdict.tests:
            yield f"test: {test.id}, {test.state}  [{test.source}]"
        if requirement.statement:
            yield f"statement: {requirement.statement}"
        for header, text in self.assessment.grounds.listed.cells(id).items():
            yield f"{header}: {text}"
        for entry in requirement.evidence:
            if not entry.package:
                yield f"document: {entry.name}"
        for cited in verdict.cited:
            yield f"cites: {cited.id} of the package {cited.package.path}, {cited.status}"
        for start, type, end in self.assessment.grounds.listed.links:
            if id in (start, end):
                yield f"link: {start} {type} {end}"
        for standing in verdict.reviews:
            yield from _review_lines(standing)


def _review_lines(standing: Standing) -> Iterator[str]:
    review = standing.review
    line = f"{review.decision}ed by {review.by}, {review.when}"
    if review.signature:
        line += f"; signature: {standing.signature.trust} {standing.signature.key}".rstrip()
    if standing.changes:
        line += f"; changed since: {some(change.words for change in standing.changes)}"
    yield line
    overruling = standing.overruled_by
    if overruling:
        yield f"overruled by {overruling.by}, {overruling.when}: {overruling.note}"
