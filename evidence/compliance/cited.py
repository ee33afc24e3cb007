"""Requirements of other packages, cited as evidence. What cites them takes their verdicts."""

import posixpath
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from evidence.ledger.entries import Finding
from evidence.ledger.source import InputError, Problems, Source, suggestion
from evidence.ledger.words import tr
from evidence.reading.folder import Folder, under
from evidence.reading.package.evidence_entries import Evidence
from evidence.reading.package.requirements import Requirements
from evidence.reading.text import key

# What one package tells another: `document`, and the fields of `Cited` for each requirement.
Summary = dict[str, Any]
# Gives the summary of the package in a folder. The source is the line that cites it.
Summarise = Callable[[Folder, Source], Summary]


@dataclass(frozen=True)
class CitedPackage:
    """Another package, and where its reports lie among the outputs of this one."""

    path: str
    output: str
    number: str
    title: str
    revision: str


@dataclass(frozen=True)
class Cited:
    """One requirement of another package, as that package judges it."""

    package: CitedPackage
    id: str
    text: str
    status: str
    means: list[str]  # those that it shows
    reservations: bool
    is_stale: bool  # a review of it, or of a requirement below it
    documents: list[list[str]]  # the number and revision of each one beneath it
    reasons: list[str]
    digest: str  # of all that it rests on


def read_cited(
    listed: Requirements, folder: Folder, summarise: Summarise, problems: Problems
) -> dict[str, Cited]:
    """By the name of each entry, such as `stress: STR-1`. Each package is judged once."""
    by_path: dict[str, list[Evidence]] = {}
    for requirement in listed.by_id.values():
        for entry in requirement.citations:
            by_path.setdefault(entry.folder, []).append(entry)
    cited = {}
    outputs: set[str] = set()
    for path, entries in by_path.items():
        with problems.gather():
            other = folder.of_package(path, entries[0].at("package"))
            summary = _summary_of(other, path, entries[0].at("package"), summarise)
            folder.adopt_package(other, path)
            package = CitedPackage(path, _output_of(path, outputs), **summary["document"])
            known = summary["requirements"]
            for entry in entries:
                id = str(entry.requirement)
                if id in known:
                    cited[entry.name] = Cited(package, id, **known[id])
                else:
                    message = f"'{path}' has no requirement '{id}'; {suggestion(id, known)}"
                    problems.add(entry.at("requirement"), message)
    return cited


def _summary_of(other: Folder, path: str, at: Source, summarise: Summarise) -> Summary:
    """The problems of the other package are told with their paths from this one."""
    try:
        return summarise(other, at)
    except InputError as error:
        problems = Problems()
        for problem in error.problems:
            source = problem.source
            if source is not at:  # a loop is told at the line that cites, which lies in this one
                source = replace(source, file=under(path, source.file))
            problems.add(source, problem.message)
        raise InputError(problems) from error


def _output_of(path: str, taken: set[str]) -> str:
    """Such as `packages/stress`. A second folder of that name gets a number."""
    name = posixpath.basename(path).strip(".") or "package"
    unique = name
    count = 1
    while key(unique) in taken:
        count += 1
        unique = f"{name}-{count}"
    taken.add(key(unique))
    return f"packages/{unique}"


def cited_findings(listed: Requirements, cited: dict[str, Cited]) -> Iterator[Finding]:
    """The reservations of a cited requirement are those of the citing one too."""
    for id, requirement in listed.by_id.items():
        for entry in requirement.citations:
            other = cited[entry.name]
            if other.reservations:
                message = tr(
                    "{id} of {document} is compliant with reservations.",
                    id=other.id,
                    document=other.package.number,
                )
                yield Finding("cited-reservations", "", message, entry.at(), id)
            if other.is_stale:
                message = tr(
                    "A review of {id} of {document}, or of a part of it, is out of date.",
                    id=other.id,
                    document=other.package.number,
                )
                yield Finding("cited-reservations", "", message, entry.at(), id)
