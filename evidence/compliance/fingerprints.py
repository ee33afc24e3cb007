"""What each requirement rests on, as a review stores it, and what has changed since.

Fingerprints have a version, and each stored review is judged by its own. What goes into a version
never changes. Version 1 holds the columns that were read, units as they were spelt, and ids that
follow the order of rows. Version 2 holds every cell of a row of data or of a requirement,
quantities in base units, and the means of compliance.
"""

import json
import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter
from typing import Any

from evidence.compliance.arguments import Arguments
from evidence.compliance.cited import Cited
from evidence.compliance.criteria import Criterion
from evidence.compliance.justifications import subject_of
from evidence.compliance.linked_tests import TestLinks
from evidence.compliance.register import identity, register_of
from evidence.ledger import units
from evidence.ledger.entries import Table, Value
from evidence.ledger.expression import Node, Type, names, write
from evidence.ledger.expression.tree import Literal, Operation, Text
from evidence.ledger.ledger import Ledger
from evidence.ledger.words import tr
from evidence.reading.folder import file_name
from evidence.reading.package.requirements import Requirements
from evidence.reading.package.reviews import LATEST, Fingerprint
from evidence.storage.shipped import sha256

# Another machine rounds differently, and an iteration then ends a little elsewhere. An edit of an
# input is far above the first, and every result has its inputs in the fingerprint beside it.
_NOISE_OF_INPUTS = 1e-13
_NOISE_OF_RESULTS = 1e-6
_HASH_LENGTH = 16

_WORDS = {
    "text": tr("its text"),
    "criterion": tr("its criterion"),
    "parents": tr("its parent"),
    "children": tr("its child"),
    "rows": tr("the source or another cell of"),
    "means": tr("the means of"),
    "tables": tr("the data"),
    "tests": tr("the tests of"),
    "documents": tr("the document"),
    "entries": tr("the list of evidence of"),
    "statements": tr("the statement of"),
    "packages": tr("the cited requirement"),
    "values": tr("the value"),
    "formulas": tr("the formula of"),
    "justifications": tr("the justification of"),
    "holds": tr("the outcome of"),
}


@dataclass(frozen=True)
class Change:
    """One thing that is not as it was when a review was made."""

    part: str  # of the fingerprint
    name: str = ""

    @property
    def words(self) -> str:
        """What changed, for the middle of a sentence."""
        if self.name:
            return tr("{part} {name}", part=_WORDS[self.part], name=self.name)
        return _WORDS[self.part]


class Grounds:
    """Gives the fingerprints. A parent rests on all that its children rest on."""

    def __init__(
        self,
        listed: Requirements,
        criteria: dict[str, Criterion],
        ledger: Ledger,
        cited: dict[str, Cited],
        arguments: Arguments,
    ) -> None:
        self.cited = cited
        self.register = register_of(listed, cited)
        self.listed = listed
        self.criteria = criteria
        self.ledger = ledger
        self.tests = TestLinks(listed, ledger)
        self.children: dict[str, list[str]] = {id: [] for id in listed.by_id}
        for id, requirement in listed.by_id.items():
            for parent in requirement.parents:
                self.children[parent].append(id)
        for id, others in arguments.items():
            self.children[id] += [other for other in others if other not in self.children[id]]
        self.order = list(TopologicalSorter(self.children).static_order())  # children first
        self._branches: dict[int, dict[str, str]] = {}  # by version

    def fingerprint(self, id: str, version: int = LATEST) -> dict[str, Any]:
        """All that the requirement rests on now, with the parts of `Fingerprint` as keys."""
        parents = self.listed.by_id[id].parents
        family = self.family(id)
        criteria = {member: self.criteria[member] for member in family if member in self.criteria}
        named = _named_values(criteria.values())
        beneath = self.ledger.beneath(named)
        entries = [self.ledger[name] for name in sorted(beneath)]
        values = [entry for entry in entries if isinstance(entry, Value)]
        tables = [entry for entry in entries if isinstance(entry, Table) and entry.source]
        inputs = [value for value in values if value.source]
        if version > 1:  # a value from a row is covered by the hash of that row
            inputs = [value for value in inputs if not value.row]
        named.update(value.id for value in inputs)
        return {
            "version": version,
            "text": self.text(id, version),
            "criterion": self._criterion(id, version),
            "parents": {parent: self.text(parent, version) for parent in parents},
            "children": {child: self._branch(child, version) for child in self.children[id]},
            "rows": self._rows([*family, *parents], version),
            "means": self._means(family, version),
            "tables": _table_hashes(tables, values, version),
            "tests": self._tests(family),
            "documents": self._documents(family, version),
            "entries": self._entries(family),
            "statements": self._statements(family, version),
            "packages": self._packages(family),
            "values": {value.id: _written(value) for value in values if value.id in named},
            "formulas": {v.id: _formula(v.equation, version) for v in inputs if v.equation},
            "justifications": self._justifications(family, beneath, version),
            "holds": {member: json.dumps(criteria[member].holds) for member in criteria},
        }

    def digest(self, id: str) -> str:
        """One hash of version 2 of the fingerprint, for reviews in a package that cites this."""
        fingerprint = {part: held for part, held in self.fingerprint(id, 2).items() if held}
        values = self.ledger.values
        fingerprint["values"] = {
            name: _rounded(values[name]) for name in fingerprint.get("values", ())
        }
        return sha256(json.dumps(fingerprint, sort_keys=True).encode())[:_HASH_LENGTH]

    def changes(self, id: str, then: Fingerprint) -> tuple[Change, ...]:
        """What has changed since that fingerprint was taken. What was edited comes first."""
        changes: list[Change] = []
        for part, current in self.fingerprint(id, then.version).items():
            stored = getattr(then, part)
            if part == "holds" and changes:
                continue  # a new outcome follows from the other changes
            if isinstance(current, dict):
                for name in current | stored:
                    if not self._is_same(part, name, current.get(name), stored.get(name)):
                        changes.append(Change(part, name))
            elif current != stored:
                changes.append(Change(part))
        return tuple(sorted(changes, key=self._is_result))

    def text(self, id: str, version: int) -> str:
        """A hash of the words of a requirement and of its pictures, however it is wrapped."""
        pictures = self.listed.pictures_by_path
        if version == 1:
            pictures = self.listed.pictures
        return _hash(self.listed.by_id[id].text.split() + pictures.get(id, []))

    def cited_by(self, id: str) -> tuple[Cited, ...]:
        """The requirements of other packages that are evidence for this one."""
        names = dict.fromkeys(entry.name for entry in self.listed.by_id[id].citations)
        return tuple(self.cited[name] for name in names)

    def family(self, id: str) -> list[str]:
        """The requirement and all below it, the nearest first."""
        members = [id]
        seen = {id}
        for member in members:  # the list grows while it is walked
            members += [child for child in self.children[member] if child not in seen]
            seen.update(self.children[member])
        return members

    def _is_same(self, part: str, name: str, now: str | None, then: str | None) -> bool:
        if now == then:
            return True
        if part == "means":  # one less asks for nothing that the review has not seen
            return _split_means(now) <= _split_means(then)
        return part == "values" and now is not None and self._is_near(name, then)

    def _is_result(self, change: Change) -> bool:
        value = self.ledger.values.get(change.name)
        return change.part == "values" and not (value and value.written)

    def _is_near(self, id: str, stored: str | None) -> bool:
        """Whether a value differs from the stored one only by its unit, or by rounding."""
        value = self.ledger.values[id]
        if value.type is not Type.NUMBER or value.value is None:
            return False
        digits, _, unit = (stored or "").partition(" ")
        try:
            before = units.convert(float(digits), unit, value.unit)
        except ValueError:
            return False
        noise = _NOISE_OF_RESULTS
        if value.is_as_written or value.written:
            noise = _NOISE_OF_INPUTS
        return math.isclose(before, float(value.value), rel_tol=noise)

    def _rows(self, ids: list[str], version: int) -> dict[str, str]:
        """A hash of each requirement's source, its parents outside, and its row's other cells."""
        if version == 1:
            return {}
        hashes = {}
        for id in ids:
            source = (self.listed.by_id[id].source or "").split()
            outside = sorted(self.listed.outside.get(id, ()))
            cells = sorted(self.listed.other_cells.get(id, {}).items())
            if source or outside or cells:
                hashes[id] = _hash([source, outside, cells])
        return hashes

    def _means(self, family: list[str], version: int) -> dict[str, str]:
        if version == 1:
            return {}
        by_id = self.listed.by_id
        return {id: ", ".join(by_id[id].means) for id in family if by_id[id].means}

    def _tests(self, family: list[str]) -> dict[str, str]:
        """For each requirement that has tests, a hash of its patterns and of their results."""
        hashes = {}
        for id in family:
            patterns = sorted(self.listed.by_id[id].tests)
            results = sorted(linked.test.hash for linked in self.tests.tests_of(id))
            if patterns or results:
                hashes[id] = _hash([patterns, results])
        return hashes

    def _documents(self, family: list[str], version: int) -> dict[str, str]:
        hashes = self.listed.full_documents
        if version == 1:
            hashes = self.listed.documents
        files = {file_name(name) for id in family for name in self.listed.by_id[id].files}
        return {name: hashes[name][:_HASH_LENGTH] for name in sorted(files)}

    def _entries(self, family: list[str]) -> dict[str, str]:
        """A hash of each requirement's entries, where one says more than the name of a file."""
        hashes = {}
        for id in family:
            entries = []
            for entry in self.listed.by_id[id].evidence:
                document = self.register[identity(entry)]
                number = document.first("document")
                revision = entry.revision  # a new issue of a package counts by what it changes
                if not entry.package:
                    revision = document.first("revision")
                entries.append([entry.name, number, revision, entry.section, sorted(entry.means)])
            if any(any(details) for _, *details in entries):
                hashes[id] = _hash(sorted(map(json.dumps, entries)))
        return hashes

    def _statements(self, family: list[str], version: int) -> dict[str, str]:
        """Version 1 did not read a table's column of statements, so it does not cover one."""
        hashes = {}
        for id in family:
            statement = self.listed.by_id[id].statement
            if statement and (version > 1 or statement.source.file.endswith((".yaml", ".yml"))):
                hashes[id] = _hash(statement.split())
        return hashes

    def _packages(self, family: list[str]) -> dict[str, str]:
        names = {entry.name for id in family for entry in self.listed.by_id[id].citations}
        return {name: self.cited[name].digest for name in sorted(names)}

    def _justifications(self, family: list[str], beneath: set[str], version: int) -> dict[str, str]:
        """A hash of the wording of each one beneath, by its finding and what that is about."""
        reasons = defaultdict(list)
        for finding in self.ledger.findings:
            if not finding.justification:
                continue
            is_beneath = not beneath.isdisjoint(finding.on_entries)
            if is_beneath or not set(family).isdisjoint(finding.on_requirements):
                name = f"{finding.code} ({subject_of(finding)})"
                reasons[name].append(finding.justification.split())
        if version == 1:
            return {name: _hash(texts[-1]) for name, texts in reasons.items()}
        return {name: _hash(sorted(texts)) for name, texts in reasons.items()}

    def _criterion(self, id: str, version: int) -> str:
        reason = self.listed.by_id[id].not_applicable or ""
        formula = ""
        if id in self.criteria:
            formula = _formula(self.criteria[id].tree, version)
        return _hash([formula, reason.split()])

    def _branch(self, id: str, version: int) -> str:
        """A hash of the wording of a requirement and of all below it."""
        if version not in self._branches:
            self._branches[version] = self._all_branches(version)
        return self._branches[version][id]

    def _all_branches(self, version: int) -> dict[str, str]:
        branches: dict[str, str] = {}
        for id in self.order:
            below = sorted((child, branches[child]) for child in self.children[id])
            files = sorted(map(file_name, self.listed.by_id[id].files))
            branches[id] = _hash(
                [self.text(id, version), self._criterion(id, version), files, below]
            )
        return branches


def _hash(data: object) -> str:
    return sha256(json.dumps(data).encode())[:_HASH_LENGTH]


def _named_values(criteria: Iterable[Criterion]) -> set[str]:
    """The values that the criteria name, or that their comparisons show."""
    named: set[str] = set()
    for criterion in criteria:
        named.update(criterion.inputs)
        for comparison in criterion.comparisons:
            named.update(names(comparison.actual_tree), names(comparison.limit_tree))
    return named


def _split_means(joined: str | None) -> set[str]:
    return set((joined or "").split(", ")) - {""}


def _written(value: Value) -> str:
    if isinstance(value.value, str):
        text = " ".join(value.value.split())
    else:
        text = json.dumps(value.value)
    return f"{text} {value.unit}".rstrip()


def _rounded(value: Value) -> str:
    """A hash has no tolerance. So a result is rounded far above its noise. Inputs are exact."""
    if value.type is not Type.NUMBER or value.value is None:
        return _written(value)
    if value.is_as_written or value.written:
        return units.in_base_units(float(value.value), value.unit)
    number, _, unit = units.in_base_units(float(value.value), value.unit).partition(" ")
    return f"{float(number):.4g} {unit}"


def _formula(tree: Node, version: int) -> str:
    if version == 1:
        return write(tree)
    return write(_in_base_units(tree))


def _in_base_units(tree: Node) -> Node:
    if isinstance(tree, Literal):
        return Text(units.in_base_units(tree.quantity.value, tree.quantity.unit))
    if isinstance(tree, Operation):
        return replace(tree, operands=tuple(map(_in_base_units, tree.operands)))
    return tree


def _table_hashes(tables: list[Table], values: list[Value], version: int) -> dict[str, str]:
    if version == 1:
        return {table.id: table.digest[:_HASH_LENGTH] for table in tables}
    hashes = {table.id: (table.content_hash or table.digest)[:_HASH_LENGTH] for table in tables}
    return hashes | _data_rows(values)


def _data_rows(values: list[Value]) -> dict[str, str]:
    """For each analysis, the table rows that these values were read from, in any order."""
    rows = defaultdict(list)
    for value in values:
        if value.row and value.source:
            analysis = value.id.partition(".")[0]
            rows[analysis].append(value.row)
    return {analysis: _hash(sorted(hashes)) for analysis, hashes in rows.items()}
