"""The parts of an xlsx file: how they are found, and the styles and strings that sheets share.

Elements are found by name in any namespace, so Strict Open XML reads as the usual kind does.
"""

import posixpath
import re
from typing import NamedTuple
from urllib.parse import unquote
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from evidence.reading.markup import Element, parse_xml, tag
from evidence.reading.tables.workbooks.rich import PLAIN, Font, Run, is_symbol
from evidence.reading.typography import LOWERED, RAISED

# Built-in formats whose codes depend on the language: East Asian and Thai dates, and Thai per cent.
_LOCAL_FORMATS = dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd")
_LOCAL_FORMATS |= {67: "0%", 68: "0.00%"}
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")

# Text with the font of each run, or with none where it is that of the cell.
StoredText = list[tuple[str, Font | None]]


class Link(NamedTuple):
    kind: str  # such as worksheet, styles or image
    target: str


class Style(NamedTuple):
    code: str = "General"
    is_date: bool = False
    font: Font = PLAIN


class Parts:
    """The members of the archive. Their names count in any letter case."""

    def __init__(self, archive: ZipFile, file: str) -> None:
        self.archive = archive
        self.file = file
        self.names = {_folded(name): name for name in archive.namelist()}

    def __contains__(self, path: str) -> bool:
        return _folded(path) in self.names

    def read(self, path: str) -> bytes:
        """The bytes of a part."""
        return self.archive.read(self.names[_folded(path)])

    def xml(self, path: str) -> Element:
        """The root of a part."""
        return parse_xml(self.read(path), f"{self.file}:{path}")

    def links(self, path: str) -> dict[str, Link]:
        """The parts that a part refers to, by id. The empty path is the archive itself."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", name + ".rels")
        if listing not in self:
            return {}
        links = {}
        for link in self.xml(listing):
            target = link.get("Target", "").replace("\\", "/")
            if link.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
            links[link.get("Id", "")] = Link(link.get("Type", "").rpartition("/")[2], target)
        return links

    def linked(self, path: str, kind: str, usual: str) -> str:
        """The path of the one part of that kind, or else its usual path."""
        found = [link.target for link in self.links(path).values() if link.kind == kind]
        if found:
            return found[0]
        return usual


def _folded(path: str) -> str:
    return unquote(path).replace("\\", "/").lstrip("/").casefold()


def is_set(element: Element, attribute: str, default: str = "0") -> bool:
    """The value of an attribute that is true or false."""
    return element.get(attribute, default).strip().lower() in ("1", "true", "on")


def link_id(element: Element, name: str = "id") -> str:
    """The id by which an element refers to another part."""
    ids = [value for key, value in element.items() if str(key).endswith("}" + name)]
    if ids:
        return str(ids[0])
    return ""


def read_styles(root: Element) -> list[Style]:
    """The styles of cells, by their numbers."""
    codes = _LOCAL_FORMATS | dict(BUILTIN_FORMATS)
    for element in root.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(element.get("numFmtId", ""))] = element.get("formatCode", "")
    fonts = [_font(_chosen(element)) for element in root.iterfind("{*}fonts/*")] or [PLAIN]
    styles = []
    for element in map(_chosen, root.iterfind("{*}cellXfs/*")):
        code = codes.get(int(element.get("numFmtId", 0)), "General")
        styles.append(Style(code, is_date_format(code), fonts[int(element.get("fontId", 0))]))
    return styles


def _chosen(element: Element) -> Element:
    """Hancom Office wraps a style in a choice between its own form and the standard one."""
    standard = element.find("{*}Fallback/*")
    if standard is None:
        return element
    return standard


def _font(element: Element) -> Font:
    font = PLAIN
    for part in element:
        name = tag(part)
        value = part.get("val", "")
        if name == "strike":
            font = font._replace(struck=is_set(part, "val", "1"))
        elif name == "vertAlign":
            font = font._replace(shift={"superscript": RAISED, "subscript": LOWERED}.get(value, ""))
        elif name in ("name", "rFont"):
            font = font._replace(symbol=is_symbol(value))
    return font


def stored_text(element: Element) -> StoredText:
    """The runs of a string. Its phonetic guide is no part of it."""
    runs: StoredText = []
    for part in element:
        name = tag(part)
        if name == "t":
            runs.append((unescaped(part.text or ""), None))
        elif name == "r":
            properties = part.find("{*}rPr")
            font = None
            if properties is not None:
                font = _font(properties)
            runs.append((unescaped(part.findtext("{*}t") or ""), font))
    return runs


def in_font(text: StoredText, font: Font) -> list[Run]:
    """The runs of a string in a cell with that font."""
    return [Run(words, run_font or font) for words, run_font in text]


def unescaped(text: str) -> str:
    """`_x000A_` stands for a character. Carriage returns are dropped."""
    if "_x" not in text:
        return text
    text = text.replace("_x005F_x000D_", "").replace("_x000D_", "")  # some escape it twice
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
