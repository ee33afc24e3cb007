"""The text of a Word document that is flattened into one XML file, as EASA's exports are."""

import posixpath
import re
from collections.abc import Iterator

from evidence.reading.exchange.rule_texts.rules import one_line, table_text
from evidence.reading.markup import Element, tag
from evidence.reading.typography import LOWERED, RAISED, in_symbol_font, shifted, struck_out
from evidence.storage.shipped import sha256

WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_PACKAGE = "{http://schemas.microsoft.com/office/2006/xmlPackage}"
_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_HASH_LENGTH = 12

_CHARACTERS = {"tab": " ", "ptab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_NOT_SHOWN = {"del", "moveFrom", "instrText", "Fallback"}
_PICTURES = {"drawing": "picture", "pict": "picture", "object": "formula or picture"}
_SHIFTS = {"superscript": RAISED, "subscript": LOWERED}
_FORMULAS = {
    "f": "({num})/({den})",
    "sSup": "{e}^({sup})",
    "sSub": "{e}_({sub})",
    "sSubSup": "{e}_({sub})^({sup})",
    "func": "{fName}({e})",
}


class WordText:
    """Gives an element as text. What has no text is marked, with a hash that changes with it."""

    def __init__(self, root: Element) -> None:
        self.parts = {part.get(f"{_PACKAGE}name", ""): part for part in root}
        self.targets = {
            relation.get("Id", ""): relation.get("Target", "")
            for relation in self._elements("/word/_rels/document.xml.rels", "{*}Relationship")
        }
        self.notes = {
            (tag(note), note.get(f"{WORD}id")): note
            for kind in ("footnote", "endnote")
            for note in self._elements(f"/word/{kind}s.xml", WORD + kind)
        }

    def _elements(self, part: str, name: str) -> Iterator[Element]:
        if part in self.parts:
            yield from self.parts[part].iter(name)

    def of(self, element: Element) -> str:
        """All that the element shows, on one line."""
        return one_line(self._text(element))

    def _text(self, element: Element) -> str:
        name = tag(element)
        if name in _NOT_SHOWN or name.endswith("Pr"):
            return ""
        if name == "t":
            return element.text or ""
        if name in _CHARACTERS:
            return _CHARACTERS[name]
        if name in _PICTURES or name == "altChunk":
            return self._picture(element)
        if name in ("footnoteReference", "endnoteReference"):
            return self._note(element)
        if name == "sym":
            return _symbol(element)
        if name == "tbl":
            return self._table(element)
        if element.tag == f"{WORD}r":
            return _in_its_font(element, self._inside(element))
        if name == "p":
            return f"{self._inside(element)} "
        if name == "oMath":
            return f" [formula: {self._inside(element)}] "
        if "/math}" in str(element.tag):
            return self._formula(element)
        return self._inside(element)

    def _inside(self, element: Element) -> str:
        return "".join(map(self._text, element))

    def _table(self, table: Element) -> str:
        rows = []
        for row in _nearest(table, "tr"):
            cells = []
            for cell in _nearest(row, "tc"):
                cells.append(self.of(cell))
                span = setting(cell, "tcPr/gridSpan")
                if re.fullmatch(r"\d\d?", span):
                    cells += [""] * (int(span) - 1)
            rows.append(cells)
        return f" {table_text(rows)} "

    def _note(self, reference: Element) -> str:
        kind = tag(reference).removesuffix("Reference")
        note = self.notes.get((kind, reference.get(f"{WORD}id")))
        if note is None or any(above in self.notes.values() for above in reference.iterancestors()):
            return " [footnote] "
        return f" [footnote: {self.of(note)}] "

    def _picture(self, picture: Element) -> str:
        """The hash is of the image. For a drawing of shapes, it is of their kinds and sizes."""
        contents = [
            self._content(id)
            for element in picture.iter()
            for name, id in element.attrib.items()
            if str(name).startswith(_RELATION) and tag(element) != "OLEObject"
        ]
        if not contents:
            contents = [_shape(element) for element in picture.iter()]
        digest = sha256(" ".join(contents).encode())[:_HASH_LENGTH]
        mark = f"{_PICTURES.get(tag(picture), 'embedded document')} {digest}"
        words = " ".join(self.of(box) for box in _nearest(picture, "txbxContent"))
        if words:
            return f" [{mark}: {words}] "
        return f" [{mark}] "

    def _content(self, id: str | bytes) -> str:
        target = self.targets.get(str(id), "")
        part = self.parts.get(posixpath.normpath(posixpath.join("/word", target)))
        if part is None:
            return target
        return "".join("".join(map(str, part.itertext())).split())

    def _formula(self, element: Element) -> str:
        """Office Math on one line. A construct with no plain spelling is given by its name."""
        name = tag(element)
        parts = [child for child in element if not tag(child).endswith("Pr")]
        texts = [self._text(part) for part in parts]
        by_name = dict(zip(map(tag, parts), texts, strict=True))
        if name in _FORMULAS:
            blank = dict.fromkeys(("e", "num", "den", "sub", "sup", "fName"), "")
            return _FORMULAS[name].format_map(blank | by_name)
        if name == "rad":
            return f"{shifted(by_name.get('deg', ''), RAISED)}√({by_name.get('e', '')})"
        signs = {
            tag(sign): "".join(map(str, sign.attrib.values()))
            for sign in element.iterfind(f"{{*}}{name}Pr/*")
            if tag(sign) in ("begChr", "endChr", "sepChr", "chr")
        }
        if name == "d":
            inside = signs.get("sepChr", "|").join(texts)
            return signs.get("begChr", "(") + inside + signs.get("endChr", ")")
        if name == "nary":
            limits = f"_({by_name.get('sub', '')})^({by_name.get('sup', '')})"
            return f"{signs.get('chr', '∫')}{limits} {by_name.get('e', '')}"
        if name in ("r", "e", "num", "den", "sub", "sup", "deg", "fName", "lim", "oMathPara"):
            return "".join(texts)
        return f"{name}{signs.get('chr', '')}({', '.join(texts)})"


def setting(element: Element, path: str) -> str:
    """The value of a property, such as `pPr/pStyle`. It is `true` if it is there with none."""
    found = element.find("/".join(WORD + step for step in path.split("/")))
    if found is None:
        return ""
    return found.get(f"{WORD}val", "true")


def _nearest(element: Element, name: str) -> Iterator[Element]:
    """The elements of that name below, without those inside another of them."""
    for child in element:
        if tag(child) == name:
            yield child
        elif tag(child) not in _NOT_SHOWN:
            yield from _nearest(child, name)


def _shape(element: Element) -> str:
    geometry = [element.get(name, "") for name in ("x", "y", "cx", "cy", "prst", "style", "path")]
    return " ".join([tag(element), *geometry])


def _symbol(element: Element) -> str:
    code = element.get(f"{WORD}char", "")
    font = element.get(f"{WORD}font", "")
    if font == "Symbol" and re.fullmatch("(00|F0)[0-9A-F]{2}", code.upper()):
        return in_symbol_font(chr(int(code, 16)))
    return f"[symbol {font} {code}]"


def _in_its_font(run: Element, text: str) -> str:
    if not text.strip() or text.startswith(" ["):  # a mark is not raised with its footnote's number
        return text
    fonts = run.find(f"{WORD}rPr/{WORD}rFonts")
    if fonts is not None and fonts.get(f"{WORD}ascii") == "Symbol":
        text = in_symbol_font(text)
    if shift := _SHIFTS.get(setting(run, "rPr/vertAlign")):
        after = " " * (len(text) - len(text.rstrip()))
        text = shifted(text.rstrip(), shift) + after
    if {setting(run, "rPr/strike"), setting(run, "rPr/dstrike")} & {"true", "1", "on"}:
        return struck_out(text)
    return text
