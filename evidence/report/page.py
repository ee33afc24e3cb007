"""What the templates see: the assessment, and the helpers that put it into words."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup, escape

from evidence.compliance.assessment import Assessment
from evidence.compliance.verdicts import Status, Verdict
from evidence.ledger.entries import Column, Finding, Table, Value
from evidence.ledger.expression import rename
from evidence.ledger.figures import Figure
from evidence.ledger.ledger import Ledger
from evidence.ledger.references import Reference, reference_for
from evidence.ledger.words import tr
from evidence.report.language import say, translated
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
        owners = set(assessment.parameters)
        self.parameters = [v for id, v in self.ledger.values.items() if id.split(".")[0] in owners]
        self.cited: list[Reference] = []
        self.attached: list[Table] = []  # too long to print, so the PDF carries them as files
        self.titles = {chapter.name: chapter.title for chapter in assessment.chapters}
        self.counts = Counter(verdict.status for verdict in assessment.verdicts.values())
        self.findings = self.ledger.finding_numbers()
        self.reviews = Counter(verdict.review for verdict in assessment.verdicts.values())
        self.links: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
        for link in assessment.grounds.listed.links:
            for id in dict.fromkeys(link[::2]):
                self.links[id].append(link)
        self._entries: dict[str, list[Entry]] = defaultdict(list)
        for section in (self.ledger.values, self.ledger.tables, self.ledger.figures):
            for id, entry in section.items():
                self._entries[id.partition(".")[0]].append(entry)

    def scope(self, name: str) -> Scope:
        return Scope(self.ledger, name)

    def chapter_of(self, id: str) -> str:
        """The title of the chapter that works out `id`; nothing for a parameter."""
        return self.titles.get(id.partition(".")[0], "")

    def subject(self, id: str) -> str:
        """An entry in words, with the chapter that it belongs to."""
        chapter = self.chapter_of(id)
        return self.ledger[id].label + (f" ({chapter})" if chapter else "")

    def unplaced(self, prefix: str, until: Entry | None = None) -> list[Entry]:
        """The entries under a prefix that have not been shown, in the order they were made."""
        entries = self._entries[prefix.partition(".")[0]]
        stop = [entry.id for entry in entries].index(until.id) + 1 if until else None
        return [
            entry
            for entry in entries[:stop]
            if entry.id.startswith(prefix + ".") and anchor_of(entry) not in self.outline.places
        ]

    def parts(self, prefix: str) -> list[tuple[str, list[Value]]]:
        """The values of each part under a prefix, with the words that open their labels."""
        groups: dict[str, list[Value]] = defaultdict(list)
        for value in (entry for entry in self.unplaced(prefix) if isinstance(entry, Value)):
            groups[value.id.removeprefix(prefix).split(".")[1]].append(value)
        return [(values[0].label.rpartition(": ")[0], values) for values in groups.values()]

    def side_by_side(self, model: str, others: list[str]) -> list[tuple[Value, list[Value | None]]]:
        """Each step under `model`, with the unshown values under `others` that repeat it."""

        def form(value: Value, prefix: str) -> object:
            def local(id: str) -> str:
                return id.removeprefix(prefix + ".")

            return value.equation and rename(value.equation, local), value.method, value.source

        def twin(value: Value, prefix: str) -> Value | None:
            other = self.ledger.values.get(prefix + value.id.removeprefix(model))
            is_new = other and anchor_of(other) not in self.outline.places
            return other if other and is_new and form(other, prefix) == form(value, model) else None

        entries = self._entries[model.partition(".")[0]]
        steps = [e for e in entries if isinstance(e, Value) and e.id.startswith(model + ".")]
        rows = [(value, [twin(value, prefix) for prefix in others]) for value in steps]
        return [row for row in rows if any(row[1])]

    def findings_about(self, name: str) -> list[Finding]:
        return [f for f in self.findings if f.about.partition(".")[0] == name]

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
        chosen = self.assessment.verdicts.values() if ids is None else self.verdicts_of(ids)
        return [verdict for verdict in chosen if verdict.status is Status(status)]

    def means(self) -> list[str]:
        verdicts = self.assessment.verdicts.values()
        return sorted({code for verdict in verdicts for code in verdict.requirement.means})

    def has_means_in_words(self) -> bool:
        return any(len(means) > len("MC0") for means in self.means())

    def unshown(self) -> list[Verdict]:
        """The requirements that apply, and have no criterion, document or child."""
        bare = (v for v in self.assessment.verdicts.values() if not (v.criterion or v.children))
        return [v for v in bare if not (v.requirement.evidence or v.requirement.not_applicable)]

    def verdicts_of(self, ids: tuple[str, ...]) -> list[Verdict]:
        return [self.assessment.verdicts[id] for id in ids]

    def symbols(self) -> list[Value]:
        """The first value with each symbol and meaning, in alphabetical order."""
        first: dict[str, dict[str, Value]] = defaultdict(dict)
        for value in self.ledger.values.values():
            if value.symbol:
                # `d_a1` of a pinion and `d_a2` of its wheel are one symbol, whatever part it is of.
                meaning = re.sub(r"^.*: | \(.*\)$|,[^,]*$", "", value.label).casefold()
                symbol = value.symbol.rstrip("12") if "," in value.label else value.symbol
                first[symbol].setdefault(meaning, value)
        order = sorted(first, key=lambda symbol: (symbol.casefold(), symbol))
        return [value for symbol in order for value in list(first[symbol].values())[:3]]

    def cite(self, citation: str) -> Markup:
        """The citation, with its number if it is in the list of references."""
        reference = reference_for(citation)
        if reference is None:
            return escape(citation)
        for pattern in (
            tr(", eq. {number}"),
            tr(", table {number}"),
            tr(", section {number}"),
            tr(", ch. {number}"),
        ):
            before, _, number = citation.partition(pattern.removesuffix("{number}"))
            citation = before + say(pattern, number=number) if number else citation
        if reference not in self.cited:
            self.cited.append(reference)
        link = Markup('{0} <a class="ref" href="#reference-{1}">[{1}]</a>')
        return link.format(citation, self.cited.index(reference) + 1)

    def attach(self, table: Table) -> str:
        self.attached.append(table)
        return f"{table.id}.xlsx"

    def references(self) -> list[str]:
        return [translated(reference.entry) for reference in self.cited]


def anchor_of(entry: Entry) -> str:
    return anchor("figure" if isinstance(entry, Figure) else "value", entry.id)


def side_tables(columns: Sequence[Column], room: float = 200) -> list[list[tuple[Column, float]]]:
    """A wide table as one or more that fit a landscape page, with each column's share of it."""
    tables: list[list[tuple[Column, float]]] = [[]]
    for column in columns:
        lengths = sorted(
            len(c) if isinstance(c, str) else 9 * isinstance(c, float)
            for c in column.cells[:400]
            if c
        ) or [0]
        longest_word = max(map(len, column.label.split()), default=0) + 1.5
        width = max(
            min(3 * math.sqrt(lengths[len(lengths) * 3 // 4]), 24), min(longest_word, 12), 4
        )
        if sum(taken for _, taken in tables[-1]) + width > room:
            tables.append([])
        tables[-1].append((column, width))
    return [[(c, w / sum(each for _, each in part)) for c, w in part] for part in tables]


def lines(text: str, width: int) -> int:
    """About how many lines the text takes in a column `width` letters wide."""
    plain = escape(text).striptags()
    letters = sum(1 + (unicodedata.east_asian_width(char) == "W") for char in plain)
    return -(-letters // width)
