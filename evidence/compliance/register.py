"""The register of documents: each one that is cited, with the requirements that it supports."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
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
        return self._stated[part]

    @cached_property
    def _stated(self) -> dict[str, list[str]]:
        return {part: self._different(part) for part in ("document", "title", "revision")}

    def _different(self, part: str) -> list[str]:
        texts = [getattr(use.entry, part) for use in self.uses]
        if self.package:
            own = {"document": "number", "title": "title", "revision": "revision"}
            texts.insert(0, getattr(self.package, own[part]))
        different: dict[str, str] = {}
        for text in filter(None, texts):
            different.setdefault(_plain(text), text)
        return list(different.values())

    def first(self, part: str) -> str:
        """Its `document`, `title` or `revision`. One entry may give it for all."""
        return next(iter(self.stated(part)), "")

    @property
    def issue(self) -> tuple[str, str] | None:
        """Its number and revision, if it has both and is not still to come."""
        if (self.file or self.package) and self.first("document") and self.first("revision"):
            return self.first("document"), self.first("revision")
        return None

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


def register_findings(documents: list[Registered], cited: dict[str, Cited]) -> Iterator[Finding]:
    """A document has one number and one revision, here and beneath every cited requirement."""
    by_number: dict[str, list[tuple[str, str, Use]]] = defaultdict(list)
    for document in documents:
        for part in ("document", "revision"):
            if len(document.stated(part)) > 1:
                name = document.first("document") or document.uses[0].entry.name
                yield _conflict(name, document.stated(part), document.uses)
        own = list(filter(None, [document.issue]))
        for use in document.uses:
            beneath = cited[use.entry.name].documents if document.package else []
            for number, revision in [*own, *beneath]:
                by_number[_plain(number)].append((number, revision, use))
    for alike in by_number.values():
        revisions = {_plain(revision): revision for _, revision, _ in alike}
        if len(revisions) > 1:
            number, _, _ = alike[0]
            yield _conflict(number, list(revisions.values()), [use for _, _, use in alike])


def _plain(text: str) -> str:
    """`TR-1`, `TR 1` and `tr–1` are one number. `1.10` and `11.0` are not."""
    return " ".join(re.findall(r"\d+|[^\W\d_]+", key(text))) or text


def _conflict(name: str, texts: list[str], uses: list[Use]) -> Finding:
    message = tr(
        "The document ‘{name}’ is cited in different ways: {texts}.", name=name, texts=joined(texts)
    )
    ids = dict.fromkeys(use.requirement for use in uses)
    return Finding("citations-differ", "", message, uses[-1].entry.at(), requirements=tuple(ids))
