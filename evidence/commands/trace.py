"""`evidence trace`: down to file and line, and up to the verdicts."""

from argparse import Namespace
from collections import defaultdict
from dataclasses import dataclass, field

from evidence.build import assess_folder, open_package
from evidence.commands.common import DONE, shown
from evidence.compliance.assessment import Assessment
from evidence.ledger.digits import ALL_DIGITS, DIGITS
from evidence.ledger.entries import Finding, Table, Value
from evidence.ledger.expression import write
from evidence.ledger.source import Source, refusal, suggestion
from evidence.ledger.words import some
from evidence.reading.folder import PACKAGE
from evidence.reading.text import tidy

Node = tuple[bool, str]  # whether it is a requirement, and its id
_MOST = 12  # rows of a table, and entries beside each other
_DEEPEST = 40  # levels that are indented


def run(options: Namespace) -> int:
    folder = open_package(options.package, options.allow)
    assessment, id = assess_folder(folder, scheduler=options.scheduler), tidy(options.id)
    ledger = assessment.ledger
    starts = [(True, id)] * (id in assessment.verdicts) + [(False, id)] * (id in ledger)
    if not starts:
        known = [*assessment.verdicts, *ledger.values, *ledger.tables]
        own = [name for name in known if name.startswith(id + ".")]
        message = f"there is no value or requirement '{id}'; {suggestion(id, own or known)}"
        raise refusal(Source(PACKAGE), message)
    for start in starts:
        _Tree(assessment, options.all).print(start)
    return DONE


@dataclass
class _Tree:
    assessment: Assessment
    whole: bool
    findings: dict[Node, list[Finding]] = field(default_factory=lambda: defaultdict(list))

    def print(self, start: Node) -> None:
        ledger, verdicts = self.assessment.ledger, self.assessment.verdicts
        for finding in ledger.finding_numbers():
            for id in finding.on_requirements:
                self.findings[True, id].append(finding)
            for id in finding.on_entries:
                self.findings[False, id].append(finding)
        below = {
            (False, id): [(False, i) for i in ledger[id].inputs]
            for id in ledger.values | ledger.tables
        }
        for id, verdict in verdicts.items():
            named = verdict.criterion.inputs if verdict.criterion else ()
            below[True, id] = [(False, i) for i in named] + [(True, i) for i in verdict.children]
        self._branch(start, below, True)
        above = defaultdict(list)
        for node, parts in below.items():
            for part in parts:
                above[part].append(node)
        reached, waiting = set[Node](), [start]
        while waiting:
            waiting += (new := [node for node in above[waiting.pop()] if node not in reached])
            reached.update(new)
        judged = [id for id in verdicts if (True, id) in reached]
        if judged and not self.whole:  # only the ways that lead to a verdict
            cited = [i for id in judged for is_own, i in below[True, id] if not is_own]
            used = ledger.beneath(cited)
            above = defaultdict(
                list, {n: [o for o in up if o[0] or o[1] in used] for n, up in above.items()}
            )
        print("\nWhat rests on it:" if reached else "\nNothing rests on it.")
        if reached:
            self._branch(start, above, False)
            print("\nVerdicts that rest on it:" if judged else "\nNo verdict rests on it.")
        for id in judged:
            print(f"  {self._title((True, id))}")

    def _branch(self, start: Node, edges: dict[Node, list[Node]], in_detail: bool) -> None:
        seen, waiting = set[Node](), [(start, "", "")]
        while waiting:
            node, lead, indent = waiting.pop()
            parts = list(dict.fromkeys(edges[node]))
            if node in seen:
                print(f"{lead}{node[1]} (see above)")
                continue
            seen.add(node)
            print(lead + self._title(node))
            for detail in self._details(node) if in_detail else ():
                print(f"{indent}{'|' if parts else ' '}  {detail}")
            indent = indent[-3 * _DEEPEST :]
            for number, part in enumerate(reversed(parts)):
                waiting.append(
                    (
                        part,
                        indent + ("+- " if number else "`- "),
                        indent + ("|  " if number else "   "),
                    )
                )

    def _title(self, node: Node) -> str:
        if node[0]:
            verdict = self.assessment.verdicts[node[1]]
            place = verdict.requirement.id.source
            return f"{node[1]}: {verdict.status}, review {verdict.review}  [{place}]"
        entry = self.assessment.ledger[node[1]]
        source = f"  [{entry.source}]" if entry.source else ""
        if isinstance(entry, Table):
            return f"{entry.id}: {len(entry)} rows{source}"
        digits = ALL_DIGITS if entry.is_as_written else DIGITS
        return f"{entry.id} = {shown(entry.value, entry.unit, digits)}{source}"

    def _details(self, node: Node) -> list[str]:
        entry = None if node[0] else self.assessment.ledger[node[1]]
        if isinstance(entry, Value):
            lines = [f"= {write(entry.equation)}" if entry.equation else entry.method]
        else:
            lines = self._rows(entry) if entry else self._statement(node[1])
        for finding in self.findings[node]:
            lines.append(f"! {finding.code}: {finding.message}")
            if finding.blocks:
                lines.append(f"Blocks. {finding.declared.settle}")
            elif finding.justification:
                lines.append(f"Justified: {finding.justification}")
        return [" ".join(line.split()) for line in lines if line]

    def _rows(self, table: Table) -> list[str]:
        lines: list[str] = []
        for source, row in zip(table.row_sources, table.rows(), strict=False):
            if len(lines) == _MOST and not self.whole:
                return [
                    *lines,
                    f"and {len(table) - _MOST} more, to {table.row_sources[-1]}; --all shows them",
                ]
            cells = [
                shown(row[c.name], c.unit, ALL_DIGITS if c.is_as_written else DIGITS)
                for c in table.columns
                if row[c.name] not in (None, "")
            ]
            lines.append(f"{source}: {', '.join(cells)}")
        return lines or [table.method]

    def _statement(self, id: str) -> list[str]:
        verdict = self.assessment.verdicts[id]
        requirement, lines = verdict.requirement, [verdict.requirement.text]
        if verdict.criterion:
            lines.append(f"criterion: {verdict.criterion.text}  [{verdict.criterion.source}]")
        lines += [f"not applicable: {requirement.not_applicable}"] * bool(
            requirement.not_applicable
        )
        lines += [f"document: {name}" for name in requirement.evidence]
        links = self.assessment.grounds.listed.links
        lines += [f"link: {start} {type} {end}" for start, type, end in links if id in (start, end)]
        for standing in verdict.reviews:
            review, changed = standing.review, some(change.words for change in standing.changes)
            since = f"; changed since: {changed}" if changed else ""
            lines.append(f"{review.decision}ed by {review.by}, {review.when}{since}")
            if other := standing.overruled_by:
                lines.append(f"overruled by {other.by}, {other.when}: {other.note}")
        return lines
