"""Requirements in ReqIF and ReqIFz, as DOORS, Polarion and others export them."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source, refusal, suggestion
from evidence.ledger.words import some, tr
from evidence.reading.exchange.reqif.archive import Archive, open_archive
from evidence.reading.exchange.reqif.content import Content, Object, read_content
from evidence.reading.exchange.reqif.ids import ids_of
from evidence.reading.exchange.reqif.links import Links, Loose
from evidence.reading.exchange.reqif.roles import Roles
from evidence.reading.exchange.reqif.selection import Selection
from evidence.reading.exchange.reqif.settings import ROLES, ReqifSource
from evidence.reading.exchange.reqif.tables import Table, tables
from evidence.reading.exchange.reqif.unread import guessed_texts, unread_attributes
from evidence.reading.exchange.reqif.unselected import unselected_children
from evidence.reading.folder import Folder
from evidence.reading.text import key
from evidence.reading.typography import STRUCK
from evidence.reading.yaml_file import Keyed, Written
from evidence.storage.shipped import sha256

_LONGEST_TABLE = 2000  # characters in a finding


@dataclass
class Imported:
    """What one file gives."""

    given: ReqifSource
    entries: list[Keyed] = field(default_factory=list)
    parents: list[tuple[str, Written]] = field(default_factory=list)  # each child with one
    means: dict[str, list[str]] = field(default_factory=dict)  # these give way to `verification`
    columns: dict[str, dict[str, str]] = field(default_factory=dict)  # by id and attribute
    other_cells: dict[str, dict[str, str]] = field(default_factory=dict)  # those that reviews cover
    left_out: Counter[str] = field(default_factory=Counter)
    links: list[tuple[str, str, str]] = field(default_factory=list)  # from, type, to
    pictures: dict[str, list[str]] = field(default_factory=dict)  # hashes by id, found by base name
    # The same, found by whole path, and with the hashes of attachments and tables.
    pictures_by_path: dict[str, list[str]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    ids: dict[str, str] = field(default_factory=dict)  # by IDENTIFIER
    loose: list[Loose] = field(default_factory=list)


def read_reqif(given: ReqifSource, folder: Folder, names: Container[str] = ()) -> Imported:
    """The requirements of one file, as if they were written in the package.

    `names` are those of the package's parameters and analyses.
    """
    archive = open_archive(given, folder)
    content = read_content(archive.documents)
    _check_settings(given, content)
    roles = Roles(given, content.objects)
    selection = Selection(content, given, roles)
    if not selection.kept:
        raise refusal(
            given.at("file"),
            f"no object of {given.file} is a requirement with text; name its attribute with "
            f"columns: {{text: NAME}}, one of {', '.join(_attributes(content)[:20])}",
        )
    ids = ids_of(selection.kept, given, roles)
    links = Links(selection, ids)
    left_out = Counter(selection.reasons.values())
    imported = Imported(given, left_out=left_out, links=links.shown, loose=links.loose)
    for item, id in ids.items():
        _add_requirement(item, id, links, imported)
        _add_pictures(item, id, archive, imported)
    for table in tables(content.nodes, ids, roles):
        owner_id = ids[table.owner] if table.owner else ""
        _add_table(table, owner_id, archive, imported)
    imported.findings += _unread_members(archive)
    imported.findings += selection.findings()
    imported.findings += links.findings
    imported.findings += unselected_children(links)
    imported.findings += guessed_texts(selection)
    imported.findings += unread_attributes(selection, links, names)
    return imported


def _add_requirement(item: Object, id: str, links: Links, imported: Imported) -> None:
    roles = links.selection.roles
    written_names = links.selection.content.attributes
    imported.entries.append(_entry(item, id, roles))
    imported.parents += [(id, Written(name, item.source)) for name in links.parents.get(item, [])]
    imported.means[id] = roles.usual_means(item)
    imported.columns[id] = {
        written_names[name]: text for name, text in roles.all_values(item).items()
    }
    imported.other_cells[id] = {
        written_names[name]: text for name, text in roles.other_values(item).items()
    }
    imported.ids[item.identifier] = id
    imported.findings += _struck(item, id, roles)


def _add_pictures(item: Object, id: str, archive: Archive, imported: Imported) -> None:
    by_name = [digest for name in item.pictures for digest in archive.hash_by_name(name)]
    if by_name:
        imported.pictures[id] = by_name
    by_path = _attached([item], archive)
    if by_path:
        imported.pictures_by_path[id] = by_path


def _unread_members(archive: Archive) -> Iterator[Finding]:
    if archive.unread:
        message = tr(
            "These members of the archive may hold requirements, and were not read: {names}. "
            "Export each as ReqIF, and list it as a file of its own.",
            names=some(archive.unread),
        )
        yield Finding("objects-left-out", "", message, Source(archive.file))


def links_between_files(files: Sequence[Imported]) -> list[Finding]:
    """A finding for each requirement that a relation in another file may give a child."""
    findings = []
    linked = {pair for file in files for pair in file.parents}
    loose_relations = [loose for file in files for loose in file.loose]
    for loose in loose_relations:
        parents = [file.ids[loose.parent] for file in files if loose.parent in file.ids]
        for parent in parents:
            if (loose.child, parent) in linked:
                continue
            message = tr(
                "A relation ‘{type}’ in another file may make {child} a child of {id}. "
                "Export both in one archive.",
                type=loose.type,
                child=loose.child,
                id=parent,
            )
            findings.append(Finding("relation-not-read", "", message, loose.source, parent))
    return findings


def _attributes(content: Content) -> list[str]:
    return sorted({content.attributes[name] for item in content.objects for name in item.values})


def _check_settings(given: ReqifSource, content: Content) -> None:
    """Refuses an attribute, a value or a type that the file does not have."""
    attributes = _attributes(content)
    columns = [name for names in given.columns.values() for name in names]
    for setting, wanted in (("columns", columns), ("where", list(given.where))):
        for name in wanted:
            if key(name) not in map(key, attributes):
                message = f"{given.file} has no attribute '{name}'; {suggestion(name, attributes)}"
                raise refusal(given.at(setting), message)
    for attribute, values in given.where.items():
        present = sorted({choice for item in content.objects for choice in item.choices(attribute)})
        for value in values:
            if key(value) not in present:
                hint = suggestion(value, present)
                raise refusal(value.source, f"no object has '{value}' as its '{attribute}'; {hint}")
    kinds = {item.type for item in content.objects}
    kinds.update(relation.type for relation in content.relations)
    known = [*sorted(kinds), *attributes]
    for ignored in given.ignore:
        if key(ignored) not in map(key, known):
            hint = suggestion(ignored, known)
            raise refusal(
                ignored.source, f"{given.file} has no type or attribute '{ignored}'; {hint}"
            )


def _entry(item: Object, id: str, roles: Roles) -> Keyed:
    entry = Keyed.of(item.source, id=Written(id, item.source))
    for role in ROLES:
        text = roles.value(item, role)
        if text and role not in ("id", "parent"):
            entry[role] = Written(text, item.source)
    return entry


def _struck(item: Object, id: str, roles: Roles) -> Iterator[Finding]:
    struck = [role for role in ROLES if STRUCK in roles.value(item, role)]
    if struck:
        message = tr("Part of the text of {id} is struck out.", id=id)
        is_harmless = {"criterion", "parent", "not_applicable"}.isdisjoint(struck)
        yield Finding("struck-text", "", message, item.source, id, harmless=is_harmless)


def _attached(objects: Iterable[Object], archive: Archive) -> list[str]:
    hashes = []
    for item in objects:
        for name in [*item.pictures, *item.attachments]:
            hashes += archive.hashes_by_path(name, item.source)
    return hashes


def _add_table(table: Table, id: str, archive: Archive, imported: Imported) -> None:
    """A table is shown in a finding, and is part of what a review of its requirement covers."""
    text = table.text.replace("\n", "; ")
    if len(text) > _LONGEST_TABLE:
        text = text[:_LONGEST_TABLE] + "…"
    message = tr("The cells of this table are not requirements of their own: {table}", table=text)
    imported.findings.append(Finding("rows-left-out", "", message, table.source, id, harmless=True))
    if id:
        hashes = [sha256(table.text.encode()), *_attached(table.parts, archive)]
        imported.pictures_by_path.setdefault(id, []).extend(hashes)
