"""Word's named styles. One that the template lacks is made from the report's style sheets.

Text is formatted directly only where it differs from the usual look of its style. So a company's
fonts, sizes and colours come through, while a verdict keeps its own colour.
"""

import copy
from dataclasses import dataclass
from functools import cached_property

from evidence.report.word.look import Border, Look
from evidence.report.word.markup import Element, named, number_in, put, shading, twips, xml
from evidence.report.word.roles import BODY, CELL, FRONT_HEADING, HEAD_CELL, HEADINGS, LIST, Role
from evidence.report.word.style_sheets import StyleSheets

CELL_MARGIN = 4  # points, at the left and at the right
_KOREAN_FONT = "Malgun Gothic"
_ALIGNMENTS = {"right": "right", "end": "right", "center": "center", "justify": "both"}


@dataclass(frozen=True, eq=False)
class Style:
    """`look` is the usual look of its role, and `size` the size in points that Word gives that."""

    id: str
    look: Look
    size: float


class Styles:
    """The styles of one document. `element` is the root of its part."""

    def __init__(self, element: Element, sheets: StyleSheets, language: str) -> None:
        self.element = element
        self.sheets = sheets
        self._in_use: dict[Role, Style] = {}
        self._runs: dict[tuple[Look, Style], Element] = {}
        plain = sheets.sample("")
        normal = self._find("Normal")
        if normal is None:
            normal = self._add("Normal", "paragraph", xml("w:qFormat"), _normal_text(plain))
            normal.set(named("w:default"), "1")
        self.normal = Style(normal.get(named("w:styleId"), ""), plain, self._size_of(normal))
        if language == "ko":
            self._set_korean()

    def of(self, role: Role) -> Style:
        """The style for that role. It is added to the document if need be."""
        if role not in self._in_use:
            look = self.sheets.sample(role.sample)
            style = self._find(role.name)
            if style is None and role is FRONT_HEADING:
                style = self._add_front_heading()
            elif style is None:
                style = self._add_paragraph_style(role, look)
            self._in_use[role] = Style(style.get(named("w:styleId")), look, self._size_of(style))
        return self._in_use[role]

    def run_properties(self, look: Look, style: Style) -> Element:
        """What makes text of that style look so. It may be empty."""
        if (look, style) not in self._runs:
            self._runs[look, style] = _differences(look, style)
        return copy.deepcopy(self._runs[look, style])

    @cached_property
    def table(self) -> str:
        """The id of the style of tables."""
        style = self._find("Report Table")
        if style is None:
            style = self._add("Report Table", "table", *self._table_properties())
            style.set(named("w:customStyle"), "1")
        return str(style.get(named("w:styleId")))

    def _table_properties(self) -> list[Element]:
        rule = self.sheets.sample(CELL.sample).border("bottom")
        head = self.sheets.sample(HEAD_CELL.sample)
        margins = {"top": 2, "left": CELL_MARGIN, "bottom": 2, "right": CELL_MARGIN}
        within = [xml(f"w:{side}", w=twips(size), type="dxa") for side, size in margins.items()]
        lines = xml("w:tblBorders", line("bottom", rule), line("insideH", rule))
        under_head = xml("w:tcBorders", line("bottom", head.border("bottom")))
        first_row = xml("w:tcPr", under_head, shading(head.background))
        return [
            xml("w:tblPr", lines, xml("w:tblCellMar", *within)),
            xml("w:tblStylePr", first_row, type="firstRow"),
        ]

    def _find(self, name: str) -> Element | None:
        """By its name, since Word translates the ids: `heading 1` has the id `1` in Korea."""
        for style in self.element.iterchildren(named("w:style")):
            written = style.find(named("w:name"))
            if written is None or not style.get(named("w:styleId")):
                continue
            if written.get(named("w:val"), "").casefold() == name.casefold():
                return style
        return None

    def _by_id(self) -> dict[str, Element]:
        return {style.get(named("w:styleId")): style for style in self.element}

    def _add(self, name: str, kind: str, *children: Element) -> Element:
        id = name.title().replace(" ", "").replace("Toc", "TOC")
        while id in self._by_id():
            id += "0"
        style = xml("w:style", xml("w:name", val=name), *children, type=kind, styleId=id)
        self.element.append(style)
        return style

    def _add_front_heading(self) -> Element:
        parent = xml("w:basedOn", val=self.of(HEADINGS["h1"]).id)
        outside_outline = xml("w:pPr", xml("w:outlineLvl", val=9))
        return self._add(FRONT_HEADING.name, "paragraph", parent, outside_outline)

    def _add_paragraph_style(self, role: Role, look: Look) -> Element:
        spacing = xml("w:spacing", before=twips(role.before), after=twips(role.after))
        paragraph = put(xml("w:pPr"), spacing)
        base = self.normal
        if role not in (BODY, LIST):  # these keep the template's indent and line spacing
            spacing.set(named("w:line"), "240")
            spacing.set(named("w:lineRule"), "auto")
            put(paragraph, xml("w:ind", left=0, firstLine=0), alignment(look))
        if role in (CELL, HEAD_CELL):  # the columns are reckoned for this size
            base = Style(base.id, base.look, base.look.size)
            put(paragraph, xml("w:snapToGrid", val=0))
        if role.level is not None:
            put(paragraph, xml("w:outlineLvl", val=role.level))
            put(paragraph, xml("w:keepNext"), xml("w:keepLines"))
            if rule := look.border("bottom"):
                put(paragraph, xml("w:pBdr", line("bottom", rule, space=2)))
        text = _differences(look, base)
        parent = xml("w:basedOn", val=base.id)
        style = self._add(role.name, "paragraph", parent, xml("w:qFormat"), paragraph, text)
        if role.is_own:
            style.set(named("w:customStyle"), "1")
        return style

    def _size_of(self, style: Element) -> float:
        """Its own size, or that of the style that it is based on, or the default."""
        by_id = self._by_id()
        size = f"{named('w:rPr')}/{named('w:sz')}"
        while style is not None and style.find(size) is None:
            parent = style.find(named("w:basedOn"))
            if parent is None:
                break
            style = by_id.pop(parent.get(named("w:val"), ""), None)  # so that a loop ends
        default = self.element.find(f"{named('w:docDefaults')}/*/{size}")
        half_points = number_in(default, "w:val", 20)
        if style is not None:
            half_points = number_in(style.find(size), "w:val", half_points)
        return max(half_points, 2) / 2

    def _set_korean(self) -> None:
        """Names a font for Hangul unless the template has, and sets no gap before a particle."""
        defaults = _child(self.element, "w:docDefaults")
        paragraph = _child(_child(defaults, "w:pPrDefault", at=len(defaults)), "w:pPr")
        put(paragraph, xml("w:autoSpaceDE", val=0), xml("w:autoSpaceDN", val=0))
        text = _child(_child(defaults, "w:rPrDefault"), "w:rPr")
        language = text.find(named("w:lang"))
        if language is not None and language.get(named("w:eastAsia")) == "ko-KR":
            return
        put(text, xml("w:lang", val="en-GB", eastAsia="ko-KR"))
        fonts = _child(text, "w:rFonts")
        fonts.attrib.pop(named("w:eastAsiaTheme"), None)
        fonts.set(named("w:eastAsia"), _KOREAN_FONT)


def _child(parent: Element, name: str, at: int = 0) -> Element:
    """The child of that name, which is added if it is missing."""
    if parent.find(named(name)) is None:
        parent.insert(at, xml(name))
    return parent.find(named(name))


def _normal_text(look: Look) -> Element:
    return xml("w:rPr", xml("w:color", val=look.colour or "auto"), _size(look.size))


def _size(points: float) -> Element:
    return xml("w:sz", val=max(2, round(2 * points)))


def _differences(look: Look, style: Style) -> Element:
    usual = style.look
    properties = xml("w:rPr")
    if look.is_bold != usual.is_bold:
        put(properties, xml("w:b", val=int(look.is_bold)))
    if look.is_italic != usual.is_italic:
        put(properties, xml("w:i", val=int(look.is_italic)))
    if look.colour != usual.colour:
        put(properties, xml("w:color", val=look.colour or "auto"))
    if "underline" in look["text-decoration"]:
        put(properties, xml("w:u", val="single"))
    if "line-through" in look["text-decoration"]:
        put(properties, xml("w:strike"))
    if look.background and not look.is_block:
        put(properties, shading(look.background))
    if script := look["--script"]:  # which Word makes smaller by itself
        put(properties, xml("w:vertAlign", val=script))
    elif look.size != usual.size:
        put(properties, _size(style.size * look.size / (usual.size or look.size)))
    return properties


def alignment(look: Look) -> Element:
    """Of a paragraph."""
    return xml("w:jc", val=_ALIGNMENTS.get(look["text-align"], "left"))


def line(side: str, border: Border | None, space: float = 0) -> Element:
    """A border of a cell or a paragraph, or the lack of one."""
    if border is None:
        return xml(f"w:{side}", val="nil")
    eighths = min(96, max(2, round(8 * border.points)))
    return xml(f"w:{side}", val="single", sz=eighths, space=round(space), color=border.colour)
