"""Reads a company's .docx or .dotx, and makes of it the document that the report is put into.

Only the parts that give the look are copied. Macros, embedded objects and links to other files
stay behind.
"""

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote

from docx.opc.constants import CONTENT_TYPE
from lxml import etree

from evidence.ledger.source import InputError, Source, refusal
from evidence.reading.markup import open_zip, parse_xml
from evidence.reading.package.document import Document
from evidence.report.word import placeholders
from evidence.report.word.cleaning import clean, used_relations
from evidence.report.word.markup import Element, local_name, named, xml
from evidence.report.word.packing import CONTENT_TYPES, zipped
from evidence.report.word.placeholders import PLACEHOLDER, is_place_of_report, text_of

MOST_UNPACKED = 100_000_000  # bytes, in all
MOST_XML = 10_000_000  # bytes, of one part
_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml."
# By the last word of the type of their relation: the parts that are copied, and their roots.
_WORD_PARTS = {
    "officeDocument": "document", "styles": "styles", "numbering": "numbering",
    "settings": "settings", "fontTable": "fonts", "footnotes": "footnotes", "endnotes": "endnotes",
    "header": "hdr", "footer": "ftr",
}  # fmt: skip
_DATA_PARTS = ("theme", "customXml", "customXmlProps", "custom-properties")
_ONLY_IF_USED = ("header", "footer", "image", "hdphoto", "font", "hyperlink")
_WEB_LINK = re.compile(r"https?://|mailto:", re.IGNORECASE)
_PICTURE_OR_FONT = re.compile(r"image/|application/(x-font|.*obfuscatedFont)")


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
        if isinstance(error, InputError):
            raise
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
        self.types: dict[str, str] = {}  # of the copies
        self.removed: set[str] = set()
        self.has_body = False
        self.listed = self._xml(CONTENT_TYPES)

    def template(self) -> Template:
        """The copy."""
        self._copy_related("", self._relations(""))
        if not self.has_body:
            raise _not_a_template(self.file)
        types = etree.Element(self.listed.tag)
        override = self.listed.tag.replace("Types", "Override")
        for name, kind in self.types.items():
            etree.SubElement(types, override, PartName=f"/{name}", ContentType=kind)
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

    def _relations(self, part: str) -> Element:
        """Those of its relations that may be kept."""
        if _relations_name(part).casefold() not in self.names:
            return etree.Element("none")
        relations = self._xml(_relations_name(part))
        for relation in list(relations):
            if _kind(relation) == "vbaProject":
                self.removed.add("macros")
            if not self._may_keep(part, relation):
                relations.remove(relation)
        return relations

    def _may_keep(self, part: str, relation: Element) -> bool:
        kind = _kind(relation)
        if not relation.get("Id") or local_name(relation) != "Relationship":
            return False
        if relation.get("TargetMode") == "External":
            return kind == "hyperlink" and bool(_WEB_LINK.match(relation.get("Target", "")))
        if kind in ("image", "hdphoto", "font"):
            return bool(_PICTURE_OR_FONT.match(self._type_of(_target(part, relation))))
        return kind in _WORD_PARTS or kind in _DATA_PARTS

    def _copy_related(self, part: str, relations: Element) -> None:
        for relation in relations:
            if relation.get("TargetMode") != "External":
                name = _target(part, relation)
                relation.set("Target", f"/{name}")
                if name not in self.files:
                    self._copy(name, _kind(relation))
        if len(relations):
            self.files[_relations_name(part)] = etree.tostring(relations)

    def _copy(self, name: str, kind: str) -> None:
        self.types[name] = self._type_of(name)
        self.files[name] = self._read(name)
        if kind in _ONLY_IF_USED and kind not in _WORD_PARTS:
            return
        root = self._xml(name)
        relations = self._relations(name)
        if kind in _WORD_PARTS:
            if root.tag != named(f"w:{_WORD_PARTS[kind]}"):
                raise _not_a_template(self.file)
            self.types[name] = f"{_WORD}{kind}+xml"
            if kind == "officeDocument":
                self.types[name] = CONTENT_TYPE.WML_DOCUMENT_MAIN
                marker = self._cut(root)
            placeholders.fill(root, self.values, self.file)
        elif self.types[name].startswith(_WORD):
            raise _not_a_template(self.file)
        self.removed |= clean(root, {relation.get("Id") for relation in relations})
        if kind == "officeDocument":
            self.made.place = marker.getparent().index(marker)
            marker.getparent().remove(marker)
        used = used_relations(root)
        for relation in list(relations):
            if _kind(relation) in _ONLY_IF_USED and relation.get("Id") not in used:
                relations.remove(relation)
        self.files[name] = etree.tostring(root, encoding="UTF-8", standalone=True)
        self._copy_related(name, relations)

    def _cut(self, root: Element) -> Element:
        """Leaves the cover in the body, and returns an empty paragraph in the report's place."""
        body = root.find(named("w:body"))
        if body is None or self.has_body:
            raise _not_a_template(self.file)
        self.has_body = True
        if body.find(named("w:sectPr")) is None:
            body.append(xml("w:sectPr"))
        _inherit_margins(body)
        blocks = [block for block in body if block.tag != named("w:sectPr")]
        marker = xml("w:p")
        asked = next(filter(is_place_of_report, blocks), None)
        if asked is not None:
            asked.addprevious(marker)
            if asked.find(f".//{named('w:sectPr')}") is None:
                body.remove(asked)
            else:
                asked[:] = asked.findall(named("w:pPr"))
            return marker
        rest = blocks[_length_of_cover(blocks) :]
        if words := " ".join(filter(None, (text_of(block).strip() for block in rest))):
            self._warn(
                f"its text from '{words[:40]}' on is left out; "
                "to keep it, type {{report}} on the line where the report goes"
            )
        # The report gets the pages of the section in which the rest began.
        ends = [end for block in rest for end in block.iter(named("w:sectPr"))]
        if ends:
            body.replace(body.find(named("w:sectPr")), ends[0])
        for block in rest:
            body.remove(block)
        body.find(named("w:sectPr")).addprevious(marker)
        return marker


def _inherit_margins(body: Element) -> None:
    """A section that names no header or footer has those of the one before. Now it names them."""
    in_force: dict[tuple[str, str], Any] = {}
    for section in body.iter(named("w:sectPr")):
        own = {
            (reference.tag, reference.get(named("w:type"))): dict(reference.attrib)
            for reference in section
            if local_name(reference) in ("headerReference", "footerReference")
        }
        for (tag, kind), attributes in in_force.items():
            if (tag, kind) not in own:
                section.insert(0, section.makeelement(tag, attributes))
        in_force |= own


def _length_of_cover(blocks: list[Element]) -> int:
    """Up to the first break. Without one, it is a cover only if it has a placeholder."""
    for index, block in enumerate(blocks):
        if index and block.find(f".//{named('w:pageBreakBefore')}") is not None:
            return index
        if ends_page(block):
            return index + 1
    if any(PLACEHOLDER.search(text_of(block)) for block in blocks):
        return len(blocks)
    return 0


def ends_page(block: Element) -> bool:
    """Whether it holds the end of a page or of a section."""
    if any(mark.get(named("w:type")) == "page" for mark in block.iter(named("w:br"))):
        return True
    return block.find(f".//{named('w:sectPr')}") is not None


def _kind(relation: Element) -> str:
    return str(relation.get("Type", "")).rpartition("/")[2]


def _target(part: str, relation: Element) -> str:
    path = posixpath.join("/", posixpath.dirname(part), unquote(relation.get("Target", "")))
    return posixpath.normpath(path).lstrip("/")


def _relations_name(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
