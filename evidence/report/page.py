"""What the templates see: the assessment, and the helpers that put it into words."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from markupsafe import Markup, escape

from evidence.compliance.assessment import Assessment
from evidence.compliance.verdicts import Status, Verdict
from evidence.ledger.entries import Finding, Table, Value
from evidence.ledger.expression import rename
from evidence.ledger.figures import Figure
from evidence.ledger.ledger import Ledger
from evidence.ledger.references import Reference, reference_for
from evidence.ledger.words import tr
from evidence.reading.package.prose import LIVE
from evidence.report.language import say, translated
from evidence.report.layout import Layout
from evidence.report.outline import Outline, anchor

Entry = Value | Table | Figure


@dataclass(frozen=True)
class Scope:
    """An analysis's entries by their short names: `a.mean`, `a.summary.n`, `"target" in a`."""

    _ledger: Ledger
    _prefix: str

    def __contains__(self, name: str) -> bool:
        id = f"{self._prefix}.{name}"
        return id in self._ledger or id in self._ledger.figures

    def __getitem__(self, name: str) -> "Entry | Scope":
        id = f"{self._prefix}.{name}"
        if id in self._ledger:
            return self._ledger[id]
        return self._ledger.figures.get(id) or Scope(self._ledger, id)


class Page:
    def __init__(self, assessment: Assessment, changes: dict[str, Any] | None = None) -> None:
        self.changes = changes
        self.assessment = assessment
        self.ledger = assessment.ledger
        self.outline = Outline()
        self.layout = Layout(self.outline)
        names = set(assessment.parameters)
        self.parameters = [
            value for value in self.ledger.values.values() if _owner(value.id) in names
        ]
        self.cited: list[Reference] = []
        self.attached: list[Table] = []  # too long to print, so the PDF carries them as files
        self.titles = {chapter.name: chapter.title for chapter in assessment.chapters}
        self.counts = Counter(verdict.status for verdict in assessment.verdicts.values())
        self.findings = self.ledger.finding_numbers()
        self.reviews = Counter(verdict.review for verdict in assessment.verdicts.values())
        self.links: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
        for link in assessment.grounds.listed.links:
            start, _, end = link
            self.links[start].append(link)
            if end != start:
                self.links[end].append(link)
        self._entries: dict[str, list[Entry]] = defaultdict(list)
        for section in (self.ledger.values, self.ledger.tables, self.ledger.figures):
            for id, entry in section.items():
                self._entries[_owner(id)].append(entry)

    def scope(self, name: str) -> Scope:
        """The entries of the analysis with that name."""
        return Scope(self.ledger, name)

    def chapter_of(self, id: str) -> str:
        """The title of the chapter that works out `id`; nothing for a parameter."""
        return self.titles.get(_owner(id), "")

    def subject(self, id: str) -> str:
        """An entry in words, with the chapter that it belongs to."""
        chapter = self.chapter_of(id)
        if chapter:
            return f"{self.ledger[id].label} ({chapter})"
        return self.ledger[id].label

    def unplaced(self, prefix: str, until: Entry | None = None) -> list[Entry]:
        """The entries under a prefix that have not been shown, in the order they were made."""
        entries = self._entries[_owner(prefix)]
        if until:
            last = [entry.id for entry in entries].index(until.id)
            entries = entries[: last + 1]
        return [
            entry
            for entry in entries
            if entry.id.startswith(prefix + ".") and not self._is_shown(entry)
        ]

    def _is_shown(self, entry: Entry) -> bool:
        return anchor_of(entry) in self.outline.places

    def parts(self, prefix: str) -> list[tuple[str, list[Value]]]:
        """The values of each part under a prefix, with the words that open their labels."""
        groups: dict[str, list[Value]] = defaultdict(list)
        for entry in self.unplaced(prefix):
            if isinstance(entry, Value):
                part, _, _ = entry.id.removeprefix(prefix + ".").partition(".")
                groups[part].append(entry)
        return [(values[0].label.rpartition(": ")[0], values) for values in groups.values()]

    def side_by_side(self, model: str, others: list[str]) -> list[tuple[Value, list[Value | None]]]:
        """Each step under `model`, with the unshown values under `others` that repeat it."""
        rows = []
        for step in self._entries[_owner(model)]:
            if isinstance(step, Value) and step.id.startswith(model + "."):
                twins = [self._twin(step, model, prefix) for prefix in others]
                if any(twins):
                    rows.append((step, twins))
        return rows

    def _twin(self, step: Value, model: str, prefix: str) -> Value | None:
        """The unshown value under `prefix` that is made in the same way as `step` under `model`."""
        twin = self.ledger.values.get(prefix + step.id.removeprefix(model))
        if twin is None or self._is_shown(twin) or _form(twin, prefix) != _form(step, model):
            return None
        return twin

    def used_values(self) -> set[str]:
        """The ids that another entry, a criterion, a claim or a text is made from."""
        ledger = self.ledger
        used = {id for value in ledger.values.values() for id in value.inputs}
        for criterion in self.assessment.grounds.criteria.values():
            used.update(criterion.inputs)
        used.update(checked.value.id for checked in self.assessment.claims)
        for prose in self.assessment.prose:
            used.update(prose.ids)
        for value in ledger.values.values():
            if value.note:
                used.update(LIVE.findall(value.note.text))
        return used

    def findings_about(self, name: str) -> list[Finding]:
        """The findings about any entry of the analysis with that name."""
        return [finding for finding in self.findings if _owner(finding.about) == name]

    def finding_groups(self, most: int) -> list[list[Finding]]:
        """Findings in at most `most` groups if that can be: singly, by chapter, or by title."""
        keys: list[Callable[[Finding], object]] = [
            lambda finding: finding,
            lambda finding: (finding.code, self.chapter_of(finding.about)),
            lambda finding: finding.code,
        ]
        for key in keys:
            groups = defaultdict(list)
            for finding in sorted(self.findings, key=lambda finding: not finding.blocks):
                groups[key(finding)].append(finding)
            if len(groups) <= most:
                break
        return list(groups.values())

    def with_status(self, status: str, ids: tuple[str, ...] | None = None) -> list[Verdict]:
        """The verdicts with that status, among `ids` or among all."""
        if ids is None:
            ids = tuple(self.assessment.verdicts)
        return [verdict for verdict in self.verdicts_of(ids) if verdict.status is Status(status)]

    def means(self) -> list[str]:
        """The means of compliance that any requirement names."""
        verdicts = self.assessment.verdicts.values()
        return sorted({code for verdict in verdicts for code in verdict.requirement.means})

    def has_means_in_words(self) -> bool:
        """Whether any means is longer than a code, and so needs a wider column."""
        return any(len(means) > len("MC0") for means in self.means())

    def unshown(self) -> list[Verdict]:
        """The requirements that apply, and have no criterion, test, document or child."""
        unshown = []
        for verdict in self.assessment.verdicts.values():
            requirement = verdict.requirement
            is_shown = any([verdict.criterion, verdict.children, requirement.evidence])
            is_shown = is_shown or any([verdict.tests, requirement.tests])
            if not is_shown and not requirement.not_applicable:
                unshown.append(verdict)
        return unshown

    def verdicts_of(self, ids: tuple[str, ...]) -> list[Verdict]:
        """In the order of `ids`."""
        return [self.assessment.verdicts[id] for id in ids]

    def symbols(self) -> list[Value]:
        """The first value with each symbol and meaning, in alphabetical order."""
        first: dict[str, dict[str, Value]] = defaultdict(dict)
        for value in self.ledger.values.values():
            if value.symbol:
                # `d_a1` of a pinion and `d_a2` of its wheel are one symbol, whatever part it is of.
                meaning = re.sub(r"^.*: | \(.*\)$|,[^,]*$", "", value.label).casefold()
                symbol = value.symbol
                if "," in value.label:
                    symbol = symbol.rstrip("12")
                first[symbol].setdefault(meaning, value)
        order = sorted(first, key=lambda symbol: (symbol.casefold(), symbol))
        return [value for symbol in order for value in list(first[symbol].values())[:3]]

    def cite(self, citation: str) -> Markup:
        """The citation, with its number if it is in the list of references."""
        reference = self._own_reference(citation) or reference_for(citation)
        if reference is None:
            return escape(citation)
        for pattern in (
            tr(", eq. {number}"),
            tr(", table {number}"),
            tr(", section {number}"),
            tr(", ch. {number}"),
        ):
            before, _, number = citation.partition(pattern.removesuffix("{number}"))
            if number:
                citation = before + say(pattern, number=number)
        return citation + self._number_of(reference, Markup(" "))

    def cite_own(self, name: str) -> Markup:
        """The number of one of the document's own references, for `[@name]` in prose."""
        references = self.assessment.document.references
        if name not in references:
            return escape(f"[@{name}]")
        return self._number_of(Reference(name, references[name]))

    def _own_reference(self, citation: str) -> Reference | None:
        """A source such as `SRM, section 3` cites the document's reference `SRM`."""
        for name, entry in self.assessment.document.references.items():
            if re.match(rf"{re.escape(name)}($|[,;: ])", citation):
                return Reference(name, entry)
        return None

    def _number_of(self, reference: Reference, before: str = "") -> Markup:
        if reference not in self.cited:
            self.cited.append(reference)
        number = self.cited.index(reference) + 1
        return Markup('{0}<a class="ref" href="#reference-{1}">[{1}]</a>').format(before, number)

    def to_confirm(self) -> list[tuple[str, list[Value]]]:
        """The figures that were not read in the original, by the document that they are from."""
        by_document = defaultdict(list)
        for value in self.ledger.values.values():
            if value.second_hand:
                by_document[value.citation].append(value)
        return list(by_document.items())

    def requirements_on(self, name: str) -> list[Verdict]:
        """The requirements whose own criterion or tests name the analysis."""
        return self._requirements_by_owner.get(name, [])

    @cached_property
    def _requirements_by_owner(self) -> dict[str, list[Verdict]]:
        by_owner = defaultdict(list)
        for verdict in self.assessment.verdicts.values():
            for owner in self.owners_of(verdict):
                by_owner[owner].append(verdict)
        return by_owner

    def owners_of(self, verdict: Verdict) -> list[str]:
        """The analyses that a requirement's own criterion or tests name."""
        ids = [linked.table for linked in verdict.tests]
        if verdict.criterion:
            ids += verdict.criterion.inputs
        return [owner for owner in dict.fromkeys(map(_owner, ids)) if owner in self.titles]

    def attach(self, table: Table) -> str:
        """Has the PDF carry the table as a workbook, and returns the name of that file."""
        self.attached.append(table)
        return f"{table.id}.xlsx"

    def references(self) -> list[str]:
        """The entries of what has been cited so far, in the order of first citation.

        The document's own references are listed even if nothing cites them.
        """
        for name in self.assessment.document.references:
            self.cite_own(name)
        return [translated(reference.entry) for reference in self.cited]


def anchor_of(entry: Entry) -> str:
    """The HTML id of the place where the entry is first shown."""
    if isinstance(entry, Figure):
        return anchor("figure", entry.id)
    return anchor("value", entry.id)


def _owner(id: str) -> str:
    """The analysis or parameter that an id belongs to."""
    return id.partition(".")[0]


def _form(value: Value, prefix: str) -> object:
    """How a value is made, with `prefix` taken off the names in its equation."""
    equation = value.equation
    if equation:
        equation = rename(equation, lambda id: id.removeprefix(prefix + "."))
    return equation, value.method, value.source
