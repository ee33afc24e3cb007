"""The register of documents: each one that is cited, with the requirements that it supports."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from evidence.compliance.cited import Cited, CitedPackage
from evidence.ledger.entries import Finding
from evidence.ledger.words import joined, tr
from evidence.reading.folder import file_name
from evidence.reading.package.evidence_entries import Evidence
from evidence.reading.package.requirements import Requirements
from evidence.reading.text import key


class Use(NamedTuple):
    """A requirement, and its entry for a document."""

    requirement: str
    entry: Evidence


@dataclass
class Registered:
    """A file, another package's report, or a document that is still to come."""

    file: str = ""
    package: CitedPackage | None = None
    uses: list[Use] = field(default_factory=list)

    def stated(self, part: str) -> list[str]:
        """Each different `document`, `title` or `revision` that is given for it."""
        texts = [getattr(use.entry, part) for use in self.uses]
        if self.package:
            own = {"document": "number", "title": "title", "revision": "revision"}
            texts.insert(0, getattr(self.package, own[part]))
        different: dict[str, str] = {}
        for text in filter(None, texts):
            different.setdefault(key(text), text)
        return list(different.values())

    def first(self, part: str) -> str:
        """Its `document`, `title` or `revision`. One entry may give it for all."""
        return next(iter(self.stated(part)), "")

    @property
    def requirements(self) -> list[str]:
        """The ids of the requirements that it supports."""
        return list(dict.fromkeys(use.requirement for use in self.uses))


def register_of(listed: Requirements, cited: dict[str, Cited]) -> dict[tuple[str, ...], Registered]:
    """In the order in which they are first cited, each under its `identity`."""
    register: dict[tuple[str, ...], Registered] = {}
    for id, requirement in listed.by_id.items():
        for entry in requirement.evidence:
            new = Registered()
            if entry.package:
                new.package = cited[entry.name].package
            elif entry.file:
                new.file = file_name(entry.file)
            register.setdefault(identity(entry), new).uses.append(Use(id, entry))
    return register


def identity(entry: Evidence) -> tuple[str, ...]:
    """What the entries for one document have in common."""
    if entry.package:
        return ("package", entry.folder)
    if entry.file:
        return ("file", file_name(entry.file))
    return ("awaited", key(entry.document or ""), key(entry.revision or ""))


def register_findings(documents: list[Registered]) -> Iterator[Finding]:
    """A document has one number and one revision. Otherwise a citation is out of date."""
    by_number = defaultdict(list)
    for document in documents:
        for part in ("document", "revision"):
            if len(document.stated(part)) > 1:
                yield _conflict([document], document.stated(part))
        is_at_hand = document.file or document.package
        if is_at_hand and document.first("document") and document.first("revision"):
            by_number[key(document.first("document"))].append(document)
    for alike in by_number.values():
        revisions = {key(each.first("revision")): each.first("revision") for each in alike}
        if len(revisions) > 1:
            yield _conflict(alike, list(revisions.values()))


def _conflict(documents: list[Registered], texts: list[str]) -> Finding:
    last = documents[-1].uses[-1].entry
    message = tr(
        "The document ‘{name}’ is cited in different ways: {texts}.",
        name=documents[0].first("document") or last.name,
        texts=joined(texts),
    )
    ids = dict.fromkeys(id for document in documents for id in document.requirements)
    return Finding("citations-differ", "", message, last.at(), requirements=tuple(ids))
