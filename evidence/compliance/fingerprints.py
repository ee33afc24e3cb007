"""What each requirement rests on, as a review stores it, and what has changed since.

Fingerprints have a version, and each stored review is judged by its own. What goes into a version
never changes. Version 1 holds the columns that were read, units as they were spelt, and ids that
follow the order of rows. Version 2 holds every cell of a row, quantities in base units, and the
means of compliance.
"""

import json
import math
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter
from typing import Any

from evidence.compliance.criteria import Criterion
from evidence.compliance.justifications import subject_of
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
_NOISE_OF_INPUTS, _NOISE_OF_RESULTS = 1e-13, 1e-6

_WORDS = {
    "text": tr("its text"),
    "criterion": tr("its criterion"),
    "parents": tr("its parent"),
    "children": tr("its child"),
    "means": tr("the means of"),
    "tables": tr("the data"),
    "documents": tr("the document"),
    "values": tr("the value"),
    "formulas": tr("the formula of"),
    "justifications": tr("the justification of"),
    "holds": tr("the outcome of"),
}


@dataclass(frozen=True)
class Change:
    part: str  # of the fingerprint
    name: str = ""

    @property
    def words(self) -> str:
        if self.name:
            return tr("{part} {name}", part=_WORDS[self.part], name=self.name)
        return _WORDS[self.part]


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
        self._branches: dict[int, dict[str, str]] = {}  # by version

    def fingerprint(self, id: str, version: int = LATEST) -> dict[str, Any]:
        family, requirements = self._family(id), self.listed.by_id
        criteria = {own: self.criteria[own] for own in family if own in self.criteria}
        named = {name for criterion in criteria.values() for name in criterion.inputs}
        for comparison in (each for own in criteria.values() for each in own.comparisons):
            named.update(names(comparison.actual_tree), names(comparison.limit_tree))
        beneath = self.ledger.beneath(named)
        entries = [self.ledger[name] for name in sorted(beneath)]
        values = [entry for entry in entries if isinstance(entry, Value)]
        tables = [entry for entry in entries if isinstance(entry, Table) and entry.source]
        inputs = [value for value in values if value.source and (version == 1 or not value.row)]
        named.update(value.id for value in inputs)
        files = sorted({file_name(name) for own in family for name in requirements[own].evidence})
        documents = self.listed.documents if version == 1 else self.listed.full_documents
        parts: dict[str, Any] = {
            "version": version,
            "text": self.text(id, version),
            "criterion": self._criterion(id, version),
            "parents": {parent: self.text(parent, version) for parent in requirements[id].parents},
            "children": {child: self._branch(child, version) for child in self.children[id]},
            "means": {},
            "tables": {table.id: table.digest[:16] for table in tables},
            "documents": {name: documents[name][:16] for name in files},
            "values": {v.id: _written(v) for v in values if v.id in named},
            "formulas": {v.id: _formula(v.equation, version) for v in inputs if v.equation},
            "justifications": self._justifications(family, beneath),
            "holds": {own: json.dumps(criterion.holds) for own, criterion in criteria.items()},
        }
        if version > 1:
            with_means = [own for own in family if requirements[own].means]
            parts["means"] = {own: ", ".join(requirements[own].means) for own in with_means}
            parts["tables"] = {t.id: (t.content_hash or t.digest)[:16] for t in tables}
            parts["tables"] |= _rows(values)
        return parts

    def changes(self, id: str, then: Fingerprint) -> tuple[Change, ...]:
        """What has changed since that fingerprint was taken; what was edited comes first."""
        changes = []
        for part, ours in self.fingerprint(id, then.version).items():
            theirs = getattr(then, part)
            if not isinstance(ours, dict):
                if ours != theirs:
                    changes.append(Change(part))
            elif not (part == "holds" and changes):  # else it follows from those
                for name in ours | theirs:
                    if not self._is_same(part, name, ours.get(name), theirs.get(name)):
                        changes.append(Change(part, name))
        return tuple(sorted(changes, key=self._is_result))

    def text(self, id: str, version: int) -> str:
        pictures = self.listed.pictures if version == 1 else self.listed.pictures_by_path
        return _hash(self.listed.by_id[id].text.split() + pictures.get(id, []))

    def _is_same(self, part: str, name: str, now: str | None, then: str | None) -> bool:
        if now == then:
            return True
        if part == "means":  # one less asks for nothing that the review has not seen
            return set((now or "").split(", ")) <= {"", *(then or "").split(", ")}
        return part == "values" and now is not None and self._is_near(name, then)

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

    def _justifications(self, family: list[str], beneath: set[str]) -> dict[str, str]:
        """The wording of each one beneath, by its finding and what that is about."""
        found = {}
        for finding in (finding for finding in self.ledger.findings if finding.justification):
            is_beneath = not beneath.isdisjoint(finding.on_entries)
            if is_beneath or not set(family).isdisjoint(finding.on_requirements):
                name = f"{finding.code} ({subject_of(finding)})"
                found[name] = _hash(finding.justification.split())
        return found

    def _criterion(self, id: str, version: int) -> str:
        reason = self.listed.by_id[id].not_applicable or ""
        criterion = _formula(self.criteria[id].tree, version) if id in self.criteria else ""
        return _hash([criterion, reason.split()])

    def _branch(self, id: str, version: int) -> str:
        branches = self._branches.setdefault(version, {})
        for own in () if branches else self.order:
            below = sorted((child, branches[child]) for child in self.children[own])
            files = sorted(map(file_name, self.listed.by_id[own].evidence))
            own_parts = [self.text(own, version), self._criterion(own, version)]
            branches[own] = _hash([*own_parts, files, below])
        return branches[id]


def _hash(data: object) -> str:
    return sha256(json.dumps(data).encode())[:16]


def _written(value: Value) -> str:
    if isinstance(value.value, str):
        text = " ".join(value.value.split())
    else:
        text = json.dumps(value.value)
    return f"{text} {value.unit}".rstrip()


def _formula(tree: Node, version: int) -> str:
    return write(tree if version == 1 else _in_base_units(tree))


def _in_base_units(tree: Node) -> Node:
    if isinstance(tree, Literal):
        return Text(units.in_base_units(tree.quantity.value, tree.quantity.unit))
    if isinstance(tree, Operation):
        return replace(tree, operands=tuple(map(_in_base_units, tree.operands)))
    return tree


def _rows(values: list[Value]) -> dict[str, str]:
    """For each analysis, the table rows that these values were read from, in any order."""
    rows: dict[str, list[str]] = {}
    for value in values:
        if value.row and value.source:
            rows.setdefault(value.id.partition(".")[0], []).append(value.row)
    return {name: _hash(sorted(hashes)) for name, hashes in rows.items()}
