"""Requirements, from the package or from tables, joined with how each is to be verified."""

import re
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from typing import Annotated

from pydantic import AfterValidator, Field

from evidence.ledger.entries import Finding
from evidence.ledger.source import InputError, Problems, Source, refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.documents import document_hash, full_document_hash
from evidence.reading.folder import Folder, file_name
from evidence.reading.grid import Cell
from evidence.reading.headers import Role
from evidence.reading.model import Located, Model, OneOrMore, Words
from evidence.reading.records import Records
from evidence.reading.requirement_doubts import table_findings
from evidence.reading.table_source import TableSource
from evidence.reading.tables import read_table
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Items, Keyed, Written

MOST_REQUIREMENTS = 100_000
# Part 21, AMC 21.A.20(c) and its appendix
MEANS = {
    "MC0": tr("compliance statement"),
    "MC1": tr("design review"),
    "MC2": tr("calculation or analysis"),
    "MC3": tr("safety assessment"),
    "MC4": tr("laboratory test"),
    "MC5": tr("ground test"),
    "MC6": tr("flight test"),
    "MC7": tr("inspection"),
    "MC8": tr("simulation"),
    "MC9": tr("equipment qualification"),
}

_ANSWERS = {
    "true", "false", "yes", "no", "n/a", "na", "none", "tbd", "tbc", "todo", "off", "ok",
    "applicable", "applies", "예", "아니오", "아니요",
}  # fmt: skip
_ROLES = (
    Role(
        "id",
        tr("Identifier"),
        ("requirement id", "req id", "uid", "요구사항 id", "요구도 id", "요구사항 번호", "식별자",
         "번호"),
        required=True,
    ),
    Role(
        "text",
        tr("Text"),
        ("requirement", "requirement text", "description", "statement", "object text",
         "요구사항", "요구도", "요구조건", "내용", "요구사항 내용"),
        required=True,
    ),
    Role("parent", tr("Parent"), ("derived from",), within=("parent", "상위")),
    Role("source", tr("Source"), ("reference", "출처", "근거")),
    Role("means", tr("Means of compliance"), ("moc", "입증 방법", "검증 방법")),
    Role("criterion", tr("Criterion"), ("판정 기준",), within=("criterion",)),
    Role("not_applicable", tr("Not applicable"), ("해당 없음",)),
)  # fmt: skip


def _means(written: list[str]) -> list[str]:
    codes = []
    for part in filter(None, (p.strip() for item in written for p in re.split("[,;/+\n]", item))):
        number = re.fullmatch(r"(?:mo?c)?[ -]?([0-9])", key(part))
        named = [
            code for code, words in MEANS.items() if key(part) in (words, *words.split(" or "))
        ]
        if not (number or named):
            choices = ", ".join(f"{code} ({words})" for code, words in MEANS.items())
            raise ValueError(f"'{part}' is not a means of compliance; the choices are {choices}")
        codes.append(f"MC{number[1]}" if number else named[0])
    return list(dict.fromkeys(codes))


def is_reason(text: str) -> bool:
    """Whether it says why, and is not just an answer or a mark for later."""
    return key(text).strip(".") not in _ANSWERS and sum(map(str.isalpha, text)) >= 2


def _reason(text: str) -> str:
    if not is_reason(text):
        raise ValueError(f"'{text}' is not a reason; say why it does not apply, or leave this out")
    return text


class Verification(Model):
    means: Annotated[list[Words], OneOrMore, AfterValidator(_means)] = Field(default_factory=list)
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
    tables: list[Records] = field(default_factory=list)  # which are screened once all ids are known
    refused: set[str] = field(default_factory=set)  # ids whose entries have problems
    complete: bool = True  # false when a table could not be read, so ids are unknown
    unattached: list[Written] = field(default_factory=list)  # criteria that are still checked

    def is_unknown(self, id: str) -> bool:
        return self.complete and id not in self.by_id and id not in self.refused


def read_requirements(
    listed: Items, verification: Keyed, folder: Folder, problems: Problems
) -> Requirements:
    found = Requirements()
    for entry in listed:
        try:
            entries = _entries(entry, listed.source, folder, found)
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
    _check_parents(found, problems)
    for records in found.tables:
        found.findings += table_findings(records, found.by_id.keys())
    for requirement in found.by_id.values():
        for document in requirement.evidence:
            if (name := file_name(document)) not in found.documents:
                with problems.gather():
                    content = folder.read(document, document.source)
                    found.documents[name] = document_hash(content, name)
                    found.full_documents[name] = full_document_hash(content, name)
    return found


def _entries(entry: Data, at: Source, folder: Folder, found: Requirements) -> list[Data]:
    if not isinstance(entry, Keyed) or "file" not in entry:
        return [entry]
    if not str(entry["file"]).lower().endswith((".reqif", ".reqifz", ".xml", ".zip")):
        return _table_entries(entry, at, folder, found)
    from evidence.reading.reqif import ReqifSource, read_reqif  # most packages need no XML

    given = ReqifSource.read(entry, at)
    imported = read_reqif(given, folder)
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


def _table_entries(entry: Data, at: Source, folder: Folder, found: Requirements) -> list[Data]:
    records = read_table(TableSource.read(entry, at), _ROLES, folder)
    roles = [role.name for role in _ROLES if role.name in records]
    id_column, text_column = (records.layout.columns[role].index for role in ("id", "text"))
    headings = [
        row
        for row in records.rows
        if row[id_column].source == row[text_column].source and row[text_column].merged
    ]
    records.leave_out(headings, tr("as a heading across the table"), harmless=True)
    problems, entries = Problems(), list[Data]()
    for cells in zip(*map(records.cells, roles), strict=True):
        row = dict(zip(roles, cells, strict=True))
        with problems.gather():
            entries.append(_row_entry(row, found))
    problems.refuse_if_any()
    ids = {cell.text for cell in records.cells("id")}
    for data in entries:
        if isinstance(data, Keyed) and isinstance(own := data.get("parent"), Written):
            data["parent"] = own if own in ids or own in found.by_id else _several(own)
    unused = len(records.layout.body) - len(entries)
    left_out = {tr("other rows"): unused} if unused else {}
    found.imports.append(Import(records.source, len(entries), left_out))
    found.tables.append(records)
    return entries


def _several(cell: Written) -> Items:
    parts = filter(None, map(str.strip, re.split("[,;\n]", cell)))
    items = Items(Written(part, cell.source) for part in parts)
    items.source = cell.source
    return items


def _row_entry(row: dict[str, Cell], found: Requirements) -> Keyed:
    entry = Keyed(row["id"].source)
    for role, cell in row.items():
        if cell.fault:
            raise refusal(cell.source, f"the {role} cannot be used: {cell.fault}")
        if cell.is_date and role in ("id", "parent"):
            raise refusal(
                cell.source,
                f"the {role} has become the date {cell.text}; retype it in a text cell",
            )
        if cell.text and (cell.text != "-" or role == "id"):
            entry[role], entry.places[role] = Written(cell.text, cell.source), cell.source
    if "id" not in entry:
        raise refusal(entry.source, "the row has no id; give it one, or leave it out with 'where'")
    if "text" not in entry:
        entry["text"] = Written("(no text)", entry.source)
        finding = Finding(
            "no-text", "", tr("Requirement {entry} has no text.", entry=entry["id"]), entry.source
        )
        found.findings.append(replace(finding, requirement=row["id"].text))
    return entry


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
            problems.add(parent.source, f"the parent '{parent}' is not a requirement; {hint}")
    try:
        TopologicalSorter({id: own.parents for id, own in found.by_id.items()}).prepare()
    except CycleError as error:
        loop = error.args[1][::-1]
        message = f"the parents form a loop, {' -> '.join(loop)}; remove one 'parent'"
        problems.add(found.by_id[loop[0]].at("parent"), message)
