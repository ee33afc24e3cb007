"""Reads a company's .docx or .dotx, and makes of it the document that the report is put into.

Only the parts that give the look are copied. Macros, embedded objects and links to other files
stay behind.
"""

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from urllib.parse import unquote

from docx.opc.constants import CONTENT_TYPE, NAMESPACE
from lxml import etree

from evidence.ledger.source import InputError, Source, refusal
from evidence.reading.markup import open_zip, parse_xml
from evidence.reading.package.document import Document
from evidence.report.word import placeholders
from evidence.report.word.cleaning import clean, used_relations
from evidence.report.word.cover import make_room
from evidence.report.word.markup import Element, named
from evidence.report.word.packing import CONTENT_TYPES, zipped

MOST_UNPACKED = 100_000_000  # bytes, in all
MOST_XML = 10_000_000  # bytes, of one part
MOST_PARTS = 200
_PAGES = ("default", "first", "even")  # that a header may be for
_OFFICE = "application/vnd.openxmlformats-officedocument."
# By the last word of the type of their relation: the parts of Word that are copied, with their
# roots, and the other parts of XML, with their types.
_WORD_PARTS = {
    "officeDocument": "document", "styles": "styles", "numbering": "numbering",
    "settings": "settings", "fontTable": "fonts", "footnotes": "footnotes", "endnotes": "endnotes",
    "header": "hdr", "footer": "ftr",
}  # fmt: skip
_DATA_PARTS = {
    "theme": f"{_OFFICE}theme+xml",
    "customXml": "application/xml",
    "customXmlProps": f"{_OFFICE}customXmlProperties+xml",
    "custom-properties": f"{_OFFICE}custom-properties+xml",
}
_BINARY_PARTS = ("image", "hdphoto", "font")
_ONLY_IF_USED = ("header", "footer", "hyperlink", *_BINARY_PARTS)
_RELATION_TYPE = re.compile(
    r"http://schemas\.(openxmlformats\.org/officeDocument/2006|microsoft\.com/office/\d+)"
    r"/relationships/([\w-]+)"
)
_WEB_LINK = re.compile(r"https?://|mailto:", re.IGNORECASE)
_PICTURE_OR_FONT = re.compile(r"image/|application/(x-font|.*obfuscatedFont)")
_RELATIONS = f"{{{NAMESPACE.OPC_RELATIONSHIPS}}}Relationships"
_RELATION = f"{{{NAMESPACE.OPC_RELATIONSHIPS}}}Relationship"


@dataclass
class Template:
    """`content` is a .docx, in whose body the report goes before the block at `place`."""

    content: bytes = b""
    place: int = 0
    warnings: list[str] = field(default_factory=list)


def read_template(content: bytes, file: str, document: Document) -> Template:
    """With the placeholders filled in. A file that Word could not open is refused."""
    if not content.startswith(b"PK"):
        raise _not_a_template(file)
    try:
        with open_zip(content, file) as archive:
            if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
                limit = f"{MOST_UNPACKED // 10**6} MB"
                raise refusal(Source(file), f"it unpacks to more than {limit}; make it smaller")
            return _Copier(archive, file, document).template()
    except (ValueError, OSError, OverflowError) as error:  # of a damaged archive
        raise _not_a_template(file) from error


def _not_a_template(file: str) -> InputError:
    message = "it is damaged, locked or of another kind; save it in Word as a plain .docx or .dotx"
    return refusal(Source(file), message)


class _Copier:
    """Follows the relations from the root of the archive, and copies what they lead to."""

    def __init__(self, archive: zipfile.ZipFile, file: str, document: Document) -> None:
        self.archive = archive
        self.names = {name.casefold(): name for name in archive.namelist()}
        self.file = file
        self.values = placeholders.values_of(document)
        self.made = Template()
        self.files: dict[str, bytes] = {}
        self.kinds: dict[str, str] = {}  # of the copies, such as `header`
        self.removed: set[str] = set()
        self.listed = self._xml(CONTENT_TYPES)

    def template(self) -> Template:
        """The copy."""
        self._copy_related("", self._relations(""))
        if list(self.kinds.values()).count("officeDocument") != 1:
            raise _not_a_template(self.file)
        space = NAMESPACE.OPC_CONTENT_TYPES
        types = etree.Element(f"{{{space}}}Types")
        for name, kind in self.kinds.items():
            entry = {"PartName": f"/{name}", "ContentType": self._type_of_copy(name, kind)}
            etree.SubElement(types, f"{{{space}}}Override", entry)
        self.made.content = zipped(self.files | {CONTENT_TYPES: etree.tostring(types)})
        if self.removed:
            self._warn(f"these were not carried into the report: {', '.join(sorted(self.removed))}")
        return self.made

    def _warn(self, message: str) -> None:
        self.made.warnings.append(f"{self.file}: {message}")

    def _read(self, name: str) -> bytes:
        if name.casefold() not in self.names:
            raise _not_a_template(self.file)
        return self.archive.read(self.names[name.casefold()])

    def _xml(self, name: str) -> Element:
        content = self._read(name)
        if len(content) > MOST_XML:
            limit = f"{MOST_XML // 10**6} MB"
            raise refusal(Source(self.file), f"its {name} has more than {limit}; delete some text")
        try:
            return parse_xml(content, self.file)
        except InputError as error:
            raise _not_a_template(self.file) from error

    def _type_of(self, name: str) -> str:
        by_name = {entry.get("PartName", "").casefold(): entry for entry in self.listed}
        by_ending = {entry.get("Extension", "").casefold(): entry for entry in self.listed}
        entry = by_ending.get(name.rpartition(".")[2].casefold(), {})
        return str(by_name.get(f"/{name.casefold()}", entry).get("ContentType", ""))

    def _type_of_copy(self, name: str, kind: str) -> str:
        if kind == "officeDocument":  # also of a template, or of a document with macros
            return CONTENT_TYPE.WML_DOCUMENT_MAIN
        if kind in _WORD_PARTS:
            return f"{_OFFICE}wordprocessingml.{kind}+xml"
        return _DATA_PARTS.get(kind) or self._type_of(name)

    def _relations(self, part: str) -> Element:
        """Those of its relations that may be kept."""
        if _relations_name(part).casefold() not in self.names:
            return etree.Element(_RELATIONS)
        relations = self._xml(_relations_name(part))
        ids = {relation.get("Id") for relation in relations}
        if relations.tag != _RELATIONS or len(ids) < len(relations):
            raise _not_a_template(self.file)
        for relation in list(relations):
            if _kind(relation) == "vbaProject":
                self.removed.add("macros")
            if not self._may_keep(part, relation):
                relations.remove(relation)
        return relations

    def _may_keep(self, part: str, relation: Element) -> bool:
        kind = _kind(relation)
        if not relation.get("Id") or relation.tag != _RELATION:
            return False
        if relation.get("TargetMode") == "External":
            return kind == "hyperlink" and bool(_WEB_LINK.match(relation.get("Target", "")))
        if kind in _BINARY_PARTS:
            return bool(_PICTURE_OR_FONT.match(self._type_of(_target(part, relation))))
        return kind in _WORD_PARTS or kind in _DATA_PARTS

    def _copy_related(self, part: str, relations: Element) -> None:
        kinds = [_kind(relation) for relation in relations]
        if any(kinds.count(kind) > 1 for kind in ("styles", "numbering", "settings")):
            raise _not_a_template(self.file)
        for relation, kind in zip(relations, kinds, strict=True):
            if kind == "hyperlink":
                continue
            name = _target(part, relation)
            relation.set("Target", posixpath.relpath(f"/{name}", f"/{posixpath.dirname(part)}"))
            if name not in self.kinds:
                self._copy(name, kind)
            elif self.kinds[name] != kind:
                raise _not_a_template(self.file)
        if len(relations):
            self.files[_relations_name(part)] = etree.tostring(relations)

    def _copy(self, name: str, kind: str) -> None:
        self.kinds[name] = kind
        if len(self.kinds) > MOST_PARTS:
            raise refusal(
                Source(self.file), f"it has more than {MOST_PARTS} parts; make it simpler"
            )
        if kind in _BINARY_PARTS:
            self.files[name] = self._read(name)
            return
        root = self._xml(name)
        relations = self._relations(name)
        if kind in _WORD_PARTS and root.tag != named(f"w:{_WORD_PARTS[kind]}"):
            raise _not_a_template(self.file)
        if kind == "officeDocument":
            self._prepare_body(root, relations)
        else:
            self._prepare(root, relations)
        self.files[name] = etree.tostring(root, encoding="UTF-8", standalone=True)
        self._copy_related(name, relations)

    def _prepare(self, root: Element, relations: Element) -> None:
        placeholders.fill(root, self.values, self.file)
        self.removed |= clean(root, {relation.get("Id") for relation in relations})
        used = used_relations(root)
        for relation in list(relations):
            if _kind(relation) in _ONLY_IF_USED and relation.get("Id") not in used:
                relations.remove(relation)

    def _prepare_body(self, root: Element, relations: Element) -> None:
        body = root.find(named("w:body"))
        if body is None:
            raise _not_a_template(self.file)
        marker, left_out = make_room(body)
        if left_out:
            self._warn(
                f"its text from '{left_out[:40]}' on is left out; "
                "to keep it, type {{report}} on the line where the report goes"
            )
        self._prepare(root, relations)
        self.made.place = body.index(marker)
        body.remove(marker)
        kinds = {relation.get("Id"): _kind(relation) for relation in relations}
        for kind in ("header", "footer"):
            for reference in body.iter(named(f"w:{kind}Reference")):
                pages = reference.get(named("w:type"))
                if kinds.get(reference.get(named("r:id"))) != kind or pages not in _PAGES:
                    raise _not_a_template(self.file)


def _kind(relation: Element) -> str:
    """The last word of its type, or nothing if that is not of Office."""
    found = _RELATION_TYPE.fullmatch(relation.get("Type", ""))
    if found is None:
        return ""
    return found[2]


def _target(part: str, relation: Element) -> str:
    path = posixpath.join("/", posixpath.dirname(part), unquote(relation.get("Target", "")))
    return posixpath.normpath(path).lstrip("/")


def _relations_name(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
