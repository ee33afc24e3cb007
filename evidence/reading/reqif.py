"""Requirements in ReqIF and ReqIFz, as DOORS, Polarion and others export them.

Real exports bend the schema: a value may be of another type than its definition, parts come in
any order, and references lead nowhere. So elements are found by name, and nothing else is assumed.
"""

import posixpath
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Annotated
from urllib.parse import unquote

from pydantic import Field

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source, refusal, suggestion
from evidence.ledger.words import some, tr
from evidence.reading.folder import Folder, file_name
from evidence.reading.markup import Element, line, open_zip, parse_xml, tag
from evidence.reading.model import Located, Model, OneOrMore
from evidence.reading.text import key, tidy
from evidence.reading.xhtml import STRUCK, plain_text
from evidence.reading.yaml_file import Items, Keyed, Written
from evidence.storage.shipped import sha256

# role: the attributes that usually hold it, the likeliest first
_USUAL = {
    "id": ("ReqIF.ForeignID", "IE PUID", "PUID", "UID", "ID", "Identifier", "Object Identifier"),
    "text": ("ReqIF.Text", "Object Text", "Text", "Statement", "Requirement", "Description",
             "ReqIF.Description"),
    "source": (), "parent": (), "means": (), "criterion": (), "not_applicable": (),
}  # fmt: skip
_HEADINGS = ("reqif.chaptername", "object heading")
_HEADING_TYPES = ("heading", "section", "chapter", "folder")
_UNSET = tr("with no value for ‘where’")
_PARENT_TYPES = ("parent", "has parent")


class ReqifSource(Model):
    file: Located
    columns: dict[str, Located] = Field(default_factory=dict)  # role: attribute
    where: dict[str, Annotated[list[Located], OneOrMore]] = Field(default_factory=dict)
    prefix: str = ""
    parent_relations: Annotated[list[Located], OneOrMore] = Field(default_factory=list)
    hierarchy: bool = True

    def check(self) -> None:
        for role in self.columns.keys() - _USUAL.keys():
            message = f"'{role}' is not a role here; {suggestion(role, _USUAL)}"
            raise refusal(self.at("columns"), message)


@dataclass
class Imported:
    entries: list[Keyed] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    links: list[tuple[str, str, str]] = field(default_factory=list)  # from, type, to
    pictures: dict[str, list[str]] = field(default_factory=dict)  # hashes by id, found by base name
    pictures_by_path: dict[str, list[str]] = field(default_factory=dict)  # found by whole path
    findings: list[Finding] = field(default_factory=list)


@dataclass
class _Object:
    source: Source
    type: str
    values: dict[str, str]  # by the attribute's name as it is matched
    pictures: list[str]

    def choices(self, attribute: str) -> set[str]:
        """An enumeration may hold several."""
        return set(map(key, self.values.get(key(attribute), "").splitlines()))


def read_reqif(given: ReqifSource, folder: Folder) -> Imported:
    roots, pictures = _roots(given, folder)
    names = {
        element.get("IDENTIFIER", ""): element.get("LONG-NAME") or _embedded(element)
        for root, _ in roots
        for element in root.iter()
        if "IDENTIFIER" in element.attrib
    }
    objects = _objects(roots, names)
    _check_settings(given, objects)
    tree = [pair for root, _ in roots for pair in _hierarchy(root)]
    imported, entries = Imported(), dict[str, Keyed]()
    for identifier in dict.fromkeys([*(own for own, _ in tree if own in objects), *objects]):
        if reason := _why_left_out(objects[identifier], given):
            imported.left_out[reason] += 1
        else:
            entries[identifier] = _entry(identifier, objects[identifier], given, imported)
    by_name = {path.rpartition("/")[2]: digest for path, digest in pictures.items()}
    for identifier, entry in entries.items():
        own = objects[identifier]
        bases = [name.rpartition("/")[2] for name in own.pictures]
        if shown := [by_name[base] for base in bases if base in by_name]:
            imported.pictures[str(entry["id"])] = shown
        if shown := [d for name in own.pictures for d in _digests(name, own.source, pictures)]:
            imported.pictures_by_path[str(entry["id"])] = shown
    blank = [own for own in objects.values() if _why_left_out(own, given) == _UNSET]
    if blank:
        message = tr(
            "Objects that lack an attribute of ‘where’ were left out: {ids}.",
            ids=some(_value(own, "id", given) or own.source for own in blank),
        )
        imported.findings.append(Finding("rows-left-out", "", message, blank[0].source))
    if not entries:
        attributes = {name for own in objects.values() for name in own.values}
        raise refusal(
            given.at("file"),
            f"no object of {given.file} is a requirement with text; name its attribute with "
            f"columns: {{text: NAME}}, one of {', '.join(sorted(attributes)[:20])}",
        )
    for child, above in tree if given.hierarchy else ():
        if child in entries and (parent := next((a for a in above if a in entries), None)):
            _add_parent(entries[child], entries[parent])
    _relate(roots, names, entries, given, imported)
    imported.entries = list(entries.values())
    return imported


def _roots(
    given: ReqifSource, folder: Folder
) -> tuple[list[tuple[Element, Source]], dict[str, str]]:
    """Each document with its place, and the hashes of an archive's other members.

    A member is named like a sheet of a workbook.
    """
    content, file = folder.read(given.file, given.at("file")), file_name(given.file)
    parts, pictures = {"": content}, {}
    if content.startswith(b"PK"):
        with open_zip(content, file) as archive:
            names = [name for name in sorted(archive.namelist()) if not name.startswith("__MACOSX")]
            parts = {n: archive.read(n) for n in names if n.lower().endswith((".reqif", ".xml"))}
            pictures = {n: sha256(archive.read(n)) for n in names if n not in parts}
    roots = [
        (parse_xml(part, f"{file}:{name}" if name else file), Source(file, sheet=name))
        for name, part in parts.items()
    ]
    if not (roots := [(root, place) for root, place in roots if tag(root) == "REQ-IF"]):
        raise refusal(Source(file), "it holds no ReqIF document; export it again as ReqIF")
    return roots, pictures


def _digests(name: str, named_at: Source, members: dict[str, str]) -> list[str]:
    """The member at that path, or else every member of that base name."""
    for folder in (posixpath.dirname(named_at.sheet), ""):
        path = posixpath.normpath(posixpath.join(folder, name.replace("\\", "/"))).lstrip("/")
        if path in members:
            return [members[path]]
    base = posixpath.basename(name)
    return [digest for path, digest in members.items() if posixpath.basename(path) == base]


def _objects(roots: list[tuple[Element, Source]], names: dict[str, str]) -> dict[str, _Object]:
    defaults = {
        kind.get("IDENTIFIER"): _values(kind.iterfind(".//{*}DEFAULT-VALUE/*"), names)
        for root, _ in roots
        for kind in root.iter("{*}SPEC-OBJECT-TYPE")
    }
    objects: dict[str, _Object] = {}
    for root, place in roots:
        for element in root.iter("{*}SPEC-OBJECT"):
            kind, source = _reference(element, "TYPE"), replace(place, line=line(element))
            values = defaults.get(kind, {}) | _values(element.iterfind("{*}VALUES/*"), names)
            shown = [e.get("data") or e.get("src", "") for e in element.iter("{*}object", "{*}img")]
            pictures = [unquote(name) for name in shown]
            own = _Object(source, key(names.get(kind, "")), values, pictures)
            first = objects.setdefault(
                element.get("IDENTIFIER") or f"object-{len(objects) + 1}", own
            )
            if first.values != values:
                raise refusal(
                    source, f"another object at {first.source} has this IDENTIFIER; export again"
                )
    return objects


def _check_settings(given: ReqifSource, objects: dict[str, _Object]) -> None:
    attributes = sorted({name for own in objects.values() for name in own.values})
    for setting, wanted in (("columns", given.columns.values()), ("where", given.where)):
        for name in (name for name in wanted if key(name) not in attributes):
            message = f"{given.file} has no attribute '{name}'; {suggestion(name, attributes)}"
            raise refusal(given.at(setting), message)
    for name, values in given.where.items():
        present = sorted({choice for own in objects.values() for choice in own.choices(name)})
        for value in (value for value in values if key(value) not in present):
            message = f"no object has '{value}' as its '{name}'; {suggestion(value, present)}"
            raise refusal(value.source, message)


def _embedded(element: Element) -> str:
    value = element.find("{*}PROPERTIES/{*}EMBEDDED-VALUE")
    return "" if value is None else value.get("OTHER-CONTENT", "")


def _reference(element: Element, part: str) -> str:
    return (element.findtext(f"{{*}}{part}/*") or "").strip()


def _values(elements: Iterable[Element], names: dict[str, str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for value in elements:
        if (rich := value.find("{*}THE-VALUE")) is not None:
            text = plain_text(rich)
        else:
            chosen = value.iterfind("{*}VALUES/{*}ENUM-VALUE-REF")
            listed = "\n".join(names.get((ref.text or "").strip(), "") for ref in chosen)
            text = value.get("THE-VALUE", listed)
        name = key(names.get(_reference(value, "DEFINITION"), ""))
        values[name] = values.get(name) or tidy(text)
    return values


def _value(own: _Object, role: str, given: ReqifSource) -> str:
    names = [given.columns[role]] if role in given.columns else _USUAL[role]
    present = [own.values[key(name)] for name in names if key(name) in own.values]
    return next(filter(None, present), "")


def _why_left_out(own: _Object, given: ReqifSource) -> str:
    if key(own.values.get("reqif.foreigndeleted", "")) in ("true", "1"):
        return tr("flagged as deleted")
    has_text = bool(_value(own, "text", given))
    if own.type in _HEADING_TYPES or (not has_text and any(map(own.values.get, _HEADINGS))):
        return tr("headings")
    if not has_text:
        return tr("with no text")
    for name, wanted in given.where.items():
        if own.choices(name).isdisjoint(map(key, wanted)):
            return tr("not selected by ‘where’") if own.choices(name) else _UNSET
    return ""


def _entry(identifier: str, own: _Object, given: ReqifSource, imported: Imported) -> Keyed:
    texts = {role: text for role in _USUAL if (text := _value(own, role, given))}
    texts["id"] = given.prefix + texts.get("id", identifier)
    if "parent" in texts:
        texts["parent"] = given.prefix + texts["parent"]
    if STRUCK in texts["text"]:
        message = tr("Part of the text of {id} is struck out.", id=texts["id"])
        imported.findings.append(Finding("struck-text", "", message, own.source, texts["id"]))
    return Keyed.of(own.source, **{role: Written(t, own.source) for role, t in texts.items()})


def _hierarchy(root: Element) -> list[tuple[str, list[str]]]:
    """Each object in the order of its specification, with those above it, the nearest first."""
    return [
        (
            _reference(node, "OBJECT"),
            [_reference(above, "OBJECT") for above in node.iterancestors("{*}SPEC-HIERARCHY")],
        )
        for node in root.iter("{*}SPEC-HIERARCHY")
    ]


def _add_parent(entry: Keyed, parent: Keyed) -> None:
    before = entry.get("parent")
    parents = Items(before if isinstance(before, Items) else filter(None, [before]))
    parents.source = entry.source
    parents.append(Written(str(parent["id"]), entry.source))
    entry["parent"] = parents


def _relate(
    roots: list[tuple[Element, Source]],
    names: dict[str, str],
    entries: dict[str, Keyed],
    given: ReqifSource,
    imported: Imported,
) -> None:
    """Tools do not agree on what a relation means, so most are shown and decide nothing."""
    by_type = defaultdict(list)
    for root, _ in roots:
        for relation in root.iter("{*}SPEC-RELATION"):
            type = names.get(_reference(relation, "TYPE")) or "related to"
            by_type[type].append((_reference(relation, "SOURCE"), _reference(relation, "TARGET")))
    for name in given.parent_relations:
        if key(name) not in map(key, by_type):
            message = f"{given.file} has no relation '{name}'; {suggestion(name, by_type)}"
            raise refusal(name.source, message)
    upward, loose = {*_PARENT_TYPES, *map(key, given.parent_relations)}, list[str]()
    for type, pairs in by_type.items():
        for start, end in pairs:
            if start not in entries or end not in entries:
                loose += [str(entries[own]["id"]) for own in (start, end) if own in entries]
            elif key(type) in upward:
                _add_parent(entries[start], entries[end])
            else:
                imported.links.append((str(entries[start]["id"]), type, str(entries[end]["id"])))
    if loose:
        message = tr(
            "Relations of {ids} lead to no requirement of this file, and were not read.",
            ids=some(dict.fromkeys(loose)),
        )
        imported.findings.append(
            Finding("relation-not-read", "", message, Source(roots[0][1].file))
        )
