"""Requirements in ReqIF and ReqIFz, as DOORS, Polarion and others export them.

Real exports bend the schema: a value may be of another type than its definition, parts come in
any order, and references lead nowhere. So elements are found by name, and nothing else is assumed.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Annotated

from pydantic import Field

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source, refusal, suggestion
from evidence.ledger.words import some, tr
from evidence.reading.folder import Folder, file_name
from evidence.reading.markup import Element, line, open_zip, parse_xml, tag
from evidence.reading.model import Located, Model, OneOrMore
from evidence.reading.text import key, tidy
from evidence.reading.yaml_file import Items, Keyed, Written

# role: the attributes that usually hold it, the likeliest first
_USUAL = {
    "id": ("ReqIF.ForeignID", "IE PUID", "PUID", "UID", "ID", "Identifier", "Object Identifier"),
    "text": ("ReqIF.Text", "Object Text", "Text", "Statement", "Requirement", "Description",
             "ReqIF.Description"),
    "source": (), "parent": (), "means": (), "criterion": (), "not_applicable": (),
}  # fmt: skip
_HEADINGS = ("reqif.chaptername", "object heading")
_HEADING_TYPES = ("heading", "section", "chapter", "folder")
_PARENT_TYPES = ("parent", "has parent")
_BLOCKS = {"p", "div", "br", "li", "tr", "ul", "ol", "table", "pre", "dt", "dd", "blockquote", "hr"}
_RAISED = {
    "sup": str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻"),
    "sub": str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"),
}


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
    findings: list[Finding] = field(default_factory=list)


@dataclass
class _Object:
    source: Source
    type: str
    values: dict[str, str]  # by the attribute's name as it is matched
    struck: bool


def read_reqif(given: ReqifSource, folder: Folder) -> Imported:
    roots = _roots(given, folder)
    names = {
        element.get("IDENTIFIER", ""): element.get("LONG-NAME") or _embedded(element)
        for root, _ in roots
        for element in root.iter()
        if "IDENTIFIER" in element.attrib
    }
    objects = {
        element.get("IDENTIFIER") or f"line {line(element)}": _object(element, names, place)
        for root, place in roots
        for element in root.iter("{*}SPEC-OBJECT")
    }
    attributes = {name for own in objects.values() for name in own.values}
    for name in (*given.columns.values(), *given.where):
        if key(name) not in attributes:
            message = (
                f"{given.file} has no attribute '{name}'; {suggestion(name, sorted(attributes))}"
            )
            raise refusal(
                given.at("columns" if name in given.columns.values() else "where"), message
            )
    tree = [pair for root, _ in roots for pair in _hierarchy(root)]
    imported, entries = Imported(), dict[str, Keyed]()
    for identifier in dict.fromkeys([*(own for own, _ in tree if own in objects), *objects]):
        if reason := _why_left_out(objects[identifier], given):
            imported.left_out[reason] += 1
        else:
            entries[identifier] = _entry(identifier, objects[identifier], given, imported)
    if not entries:
        raise refusal(
            given.at("file"),
            f"no object of {given.file} is a requirement with text; name its attribute with "
            f"columns: {{text: NAME}}, one of {', '.join(sorted(attributes)[:20])}",
        )
    for own, above in tree if given.hierarchy else ():
        if own in entries and (parent := next((a for a in above if a in entries), None)):
            _add_parent(entries[own], entries[parent])
    _relate(roots, names, entries, given, imported)
    imported.entries = list(entries.values())
    return imported


def _roots(given: ReqifSource, folder: Folder) -> list[tuple[Element, Source]]:
    """Each document, with its place. A member of an archive is named like a workbook's sheet."""
    content, file = folder.read(given.file, given.at("file")), file_name(given.file)
    parts = {"": content}
    if content.startswith(b"PK"):
        with open_zip(content, file) as archive:
            names = [
                n for n in sorted(archive.namelist()) if n.lower().endswith((".reqif", ".xml"))
            ]
            parts = {n: archive.read(n) for n in names if not n.startswith("__MACOSX")}
    roots = [(parse_xml(part, file), Source(file, sheet=name)) for name, part in parts.items()]
    if not (roots := [(root, place) for root, place in roots if tag(root) == "REQ-IF"]):
        raise refusal(Source(file), "it holds no ReqIF document; export it again as ReqIF")
    return roots


def _embedded(element: Element) -> str:
    value = element.find("{*}PROPERTIES/{*}EMBEDDED-VALUE")
    return "" if value is None else value.get("OTHER-CONTENT", "")


def _reference(element: Element, part: str) -> str:
    return (element.findtext(f"{{*}}{part}/*") or "").strip()


def _object(element: Element, names: dict[str, str], place: Source) -> _Object:
    values: dict[str, str] = {}
    struck = False
    for value in element.iterfind("{*}VALUES/*"):
        if (rich := value.find("{*}THE-VALUE")) is not None:
            text = re.sub(r" *\n[ \n]*", "\n", re.sub(" +", " ", _plain(rich)))
            struck = struck or ("[" in text and any(map(_is_struck, rich.iter())))
        else:
            chosen = value.iterfind("{*}VALUES/{*}ENUM-VALUE-REF")
            listed = ", ".join(names.get((ref.text or "").strip(), "") for ref in chosen)
            text = value.get("THE-VALUE", listed)
        name = key(names.get(_reference(value, "DEFINITION"), ""))
        values[name] = values.get(name) or tidy(text)
    source = Source(place.file, line(element), place.sheet)
    return _Object(source, key(names.get(_reference(element, "TYPE"), "")), values, struck)


def _is_struck(element: Element) -> bool:
    return tag(element) in ("del", "s", "strike") or "line-through" in element.get("style", "")


def _plain(element: Element) -> str:
    """XHTML as text that means the same: 10<sup>-9</sup> must not become 10-9."""
    name = tag(element)
    if name in ("script", "style"):
        return ""
    text = re.sub(r"\s+", " ", element.text or "")
    for number, part in enumerate(element, 1):
        mark = "" if tag(part) != "li" else f"\n{number}. " if name == "ol" else "\n• "
        inner = _plain(part)
        text += (mark + inner.lstrip() if mark else inner) + re.sub(r"\s+", " ", part.tail or "")
    if name in _RAISED and (text := text.strip()):
        small = text.translate(_RAISED[name])
        is_whole = all(ord(char) in _RAISED[name] for char in text)
        return small if is_whole else f"{'^' if name == 'sup' else '_'}({text})"
    if _is_struck(element) and text.strip():
        return f" [struck out: {text.strip()}] "
    if name in ("td", "th"):
        return " ".join(text.split()) + " | " * (element.getnext() is not None)
    if name in ("object", "img") and not text.strip():
        return element.get("alt") or " [picture] "
    return f"\n{text}\n" if name in _BLOCKS or re.fullmatch(r"h\d", name) else text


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
        if key(own.values.get(key(name), "")) not in map(key, wanted):
            return tr("not selected by ‘where’")
    return ""


def _entry(identifier: str, own: _Object, given: ReqifSource, imported: Imported) -> Keyed:
    texts = {role: text for role in _USUAL if (text := _value(own, role, given))}
    texts["id"] = given.prefix + texts.get("id", identifier)
    if "parent" in texts:
        texts["parent"] = given.prefix + texts["parent"]
    if own.struck and "[struck out" in texts["text"]:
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
