"""Requirements, from the package or from tables, joined with how each is to be verified."""

from collections.abc import Container
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING, Annotated

from pydantic import AfterValidator, Field

from evidence.ledger.entries import Finding
from evidence.ledger.source import InputError, Problems, Source, refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.exchange.requirement_tables.doubts import table_findings
from evidence.reading.exchange.requirement_tables.headings import AS_HEADING
from evidence.reading.exchange.requirement_tables.links import Link, table_links
from evidence.reading.exchange.requirement_tables.read import (
    RequirementTable,
    Tabled,
    read_requirement_table,
)
from evidence.reading.exchange.requirement_words import Direction
from evidence.reading.folder import Folder, file_name
from evidence.reading.means import read_means
from evidence.reading.model import Located, Model, OneOrMore, Words
from evidence.reading.package.evidence_files import document_hash, full_document_hash
from evidence.reading.package.family import Family
from evidence.reading.tables.records import quoted
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Items, Keyed, Written

if TYPE_CHECKING:
    from evidence.reading.exchange.reqif.read import Imported

MOST_REQUIREMENTS = 100_000
_ANSWERS = {
    "true", "false", "yes", "no", "n/a", "na", "none", "tbd", "tbc", "todo", "off", "ok",
    "applicable", "applies", "예", "아니오", "아니요",
}  # fmt: skip


def is_reason(text: str) -> bool:
    """Whether it says why, and is not just an answer or a mark for later."""
    return key(text).strip(".") not in _ANSWERS and sum(map(str.isalpha, text)) >= 2


def _reason(text: str) -> str:
    if not is_reason(text):
        raise ValueError(f"'{text}' is not a reason; say why it does not apply, or leave this out")
    return text


class Verification(Model):
    means: Annotated[list[Words], OneOrMore, AfterValidator(read_means)] = Field(
        default_factory=list
    )
    criterion: Located | None = None
    evidence: Annotated[list[Located], OneOrMore] = Field(default_factory=list)
    not_applicable: Annotated[str, AfterValidator(_reason)] | None = None


class Requirement(Verification):
    id: Located
    text: Words
    source: str | None = None
    parent: Annotated[list[Located] | None, OneOrMore] = None

    @property
    def parents(self) -> list[str]:
        return list(dict.fromkeys(map(str, self.parent or ())))


@dataclass(frozen=True)
class Import:
    """What a file of requirements gave."""

    source: Source
    count: int
    left_out: dict[str, int]  # by the reason


@dataclass
class Requirements:
    by_id: dict[str, Requirement] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    imports: list[Import] = field(default_factory=list)
    links: list[tuple[str, str, str]] = field(default_factory=list)  # from, type, to
    documents: dict[str, str] = field(default_factory=dict)  # the hash of what each one says
    full_documents: dict[str, str] = field(default_factory=dict)  # and of all that it shows
    pictures: dict[str, list[str]] = field(default_factory=dict)  # hashes of those in a text
    pictures_by_path: dict[str, list[str]] = field(default_factory=dict)
    outside: dict[str, list[str]] = field(default_factory=dict)  # parents not in the package
    refused: set[str] = field(default_factory=set)  # ids whose entries have problems
    complete: bool = True  # false when a table could not be read, so ids are unknown
    unattached: list[Written] = field(default_factory=list)  # criteria that are still checked

    def is_unknown(self, id: str) -> bool:
        return self.complete and id not in self.by_id and id not in self.refused


@dataclass
class _Files:
    """The files of requirements, whose links are read once every id is known."""

    folder: Folder
    names: Container[str]
    tables: dict[int, Tabled] = field(default_factory=dict)  # by their places in `imports`
    exchanged: list["Imported"] = field(default_factory=list)


def read_requirements(
    listed: Items, verification: Keyed, folder: Folder, problems: Problems, names: Container[str]
) -> Requirements:
    """`names` are those of the parameters and analyses, by which an unread criterion is known."""
    found, files = Requirements(), _Files(folder, names)
    for entry in listed:
        try:
            entries = _entries(entry, listed.source, files, found)
        except InputError as error:
            problems.extend(error.problems)
            found.complete, entries = False, []
        if len(found.by_id) + len(entries) > MOST_REQUIREMENTS:
            message = f"there are more than {MOST_REQUIREMENTS:,} requirements; split the package"
            raise refusal(listed.source, message)
        for data in entries:
            with problems.gather():
                _add(data, listed.source, found)
    for id, data in verification.items():
        with problems.gather():
            _verify(id, Verification.read(data, verification.at(id)), verification.at(id), found)
    _add_means(files, found)
    _link(files, found)
    _check_parents(found, problems)
    _finish_tables(files, found, verification)
    for requirement in found.by_id.values():
        for document in requirement.evidence:
            if (name := file_name(document)) not in found.documents:
                with problems.gather():
                    content = folder.read(document, document.source)
                    found.documents[name] = document_hash(content, name)
                    found.full_documents[name] = full_document_hash(content, name)
    return found


def _entries(entry: Data, at: Source, files: _Files, found: Requirements) -> list[Data]:
    if not isinstance(entry, Keyed) or "file" not in entry:
        return [entry]
    if not str(entry["file"]).lower().endswith((".reqif", ".reqifz", ".xml", ".zip")):
        tabled = read_requirement_table(RequirementTable.read(entry, at), files.folder)
        files.tables[len(found.imports)] = tabled
        found.imports.append(Import(tabled.records.source, 0, {}))  # counted when it is finished
        return list(tabled.entries)
    from evidence.reading.exchange.reqif.read import read_reqif
    from evidence.reading.exchange.reqif.settings import ReqifSource

    given = ReqifSource.read(entry, at)
    imported = read_reqif(given, files.folder, files.names)
    files.exchanged.append(imported)
    ids = tuple(str(entry["id"]) for entry in imported.entries)
    for finding in imported.findings:  # one that names no requirement bears on them all
        is_general = finding.blocks and not finding.on_requirements
        found.findings.append(replace(finding, requirements=ids) if is_general else finding)
    found.pictures |= imported.pictures
    found.pictures_by_path |= imported.pictures_by_path
    found.links += imported.links
    source = Source(file_name(given.file))
    found.imports.append(Import(source, len(imported.entries), dict(imported.left_out)))
    return list(imported.entries)


def _add_means(files: _Files, found: Requirements) -> None:
    """Those from a column that the package has not named, where it gives none itself."""
    listed = [own.means for own in files.tables.values()] + [own.means for own in files.exchanged]
    for id, means in (pair for own in listed for pair in own.items()):
        if means and id in found.by_id and not found.by_id[id].means:
            found.by_id[id] = found.by_id[id].model_copy(update={"means": means})


def _link(files: _Files, found: Requirements) -> None:
    """Gives each requirement the parents that the files name."""
    ids = found.by_id.keys() | found.refused
    family = Family(dict.fromkeys([*found.by_id, *found.refused]))
    for tabled in files.tables.values():
        for link in table_links(tabled.records, ids):
            family.add(link, tabled.given.outside)
    for imported in files.exchanged:
        for child, parent in imported.parents:
            link = Link(child, parent, Direction.UP, is_certain=True)
            family.add(link, imported.given.outside, imported.given.prefix)
    for id in family.parents.keys() & found.by_id.keys():
        parents = [*(found.by_id[id].parent or ()), *family.parents[id]]
        found.by_id[id] = found.by_id[id].model_copy(update={"parent": parents})
    found.outside = {id: list(dict.fromkeys(names)) for id, names in family.outside.items()}
    found.findings += family.findings()
    if len(files.exchanged) > 1:
        from evidence.reading.exchange.reqif.read import links_between_files

        found.findings += links_between_files(files.exchanged)


def _finish_tables(files: _Files, found: Requirements, verified: Container[str]) -> None:
    """Leaves out the headings that nothing uses, and raises the doubts about each table."""
    pairs = {(id, parent) for id, own in found.by_id.items() for parent in own.parents}
    linked = {id for pair in pairs for id in pair}
    for place, tabled in files.tables.items():
        records = tabled.records
        # Ids are sought before any heading goes: one with a child in an unread column stays.
        doubts = list(table_findings(records, found.by_id.keys(), pairs, files.names))
        used = linked.union(*(own.on_requirements for own in doubts if own.blocks))
        unused = [id for id in tabled.headings if id not in used and id not in verified]
        for id in unused:
            found.by_id.pop(id, None)
        told = len(records.remarks)
        records.leave_out([tabled.headings[id] for id in unused], AS_HEADING, harmless=True)
        findings = [*tabled.findings, *doubts, *records.remarks[told:]]
        found.findings += [f for f in findings if not f.requirement or f.requirement in found.by_id]
        others = len(records.layout.body) - len(records)
        left_out = {tr("other rows"): others} if others else {}
        found.imports[place] = Import(records.source, len(records), left_out)
    found.findings = [
        replace(own, requirements=tuple(id for id in own.requirements if id in found.by_id))
        for own in found.findings
    ]


def _add(data: Data, at: Source, found: Requirements) -> None:
    try:
        requirement = Requirement.read(data, at)
        if first := found.by_id.get(requirement.id):
            raise refusal(
                requirement.id.source,
                f"the id '{requirement.id}' is already used at {first.id.source}; change one, "
                "or give a ReqIF file a 'prefix'",
            )
    except InputError:
        if isinstance(data, Keyed):
            found.refused.add(str(data.get("id")))
            if isinstance(criterion := data.get("criterion"), Written) and criterion:
                found.unattached.append(criterion)
        raise
    found.by_id[str(requirement.id)] = requirement


def _verify(id: str, verification: Verification, at: Source, found: Requirements) -> None:
    if id not in found.by_id:
        found.unattached += filter(None, [verification.criterion])
        if found.is_unknown(id):
            raise refusal(at, f"there is no requirement '{id}'; {suggestion(id, found.by_id)}")
        return
    requirement = found.by_id[id]
    given = {name: value for name, value in verification if value}
    for name in given:
        if getattr(requirement, name):
            message = f"{id} already has its '{name}' at {requirement.at(name)}; keep one"
            raise refusal(verification.at(name), message)
    found.by_id[id] = requirement.model_copy(update=given)


def _check_parents(found: Requirements, problems: Problems) -> None:
    for id, requirement in found.by_id.items():
        for parent in filter(found.is_unknown, requirement.parent or ()):
            others = (other for other in found.by_id if other != id)
            hint = suggestion(parent, others) if len(problems) < 20 else "correct it"  # it is slow
            message = f"the parent '{parent}' is not a requirement; {hint}"
            if not parent.source.file.endswith((".yaml", ".yml")):
                message += f"; if it is not in the package, add outside: [{quoted(parent)}]"
            problems.add(parent.source, message)
    try:
        TopologicalSorter({id: own.parents for id, own in found.by_id.items()}).prepare()
    except CycleError as error:
        loop = error.args[1][::-1]
        message = f"the parents form a loop, {' -> '.join(loop)}; remove one 'parent'"
        problems.add(found.by_id[loop[0]].at("parent"), message)
