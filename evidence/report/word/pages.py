"""The pages of the document: their size, which of them are turned, and their header and footer."""

import copy
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import tinycss2

from evidence.report.word.blocks import Flow
from evidence.report.word.look import SIDES, Look, points
from evidence.report.word.markup import (
    TWIPS,
    Element,
    format_paragraph,
    is_paragraph,
    named,
    number_in,
    put,
    remove,
    spacer,
    twips,
    xml,
)
from evidence.report.word.places import Place
from evidence.report.word.roles import FOOTER, HEADER
from evidence.report.word.runs import Runs, Tools
from evidence.report.word.tree import Node, Printed

_PAPERS = {"a4": (595.3, 841.9), "a3": (841.9, 1190.6), "letter": (612, 792), "legal": (612, 1008)}
_COUNTERS = {"page": "PAGE", "pages": "NUMPAGES"}
_LEAST_ROOM = 144  # points


@dataclass
class Section:
    is_turned: bool
    blocks: list[Element]


def stock_page(printed: Printed) -> Element:
    """The properties of a section with the paper and the margins that `@page` gives."""
    page = Look().of_child(printed.sheets.page[""].items())
    words = page["size"].lower().split()
    width, height = next((_PAPERS[word] for word in words if word in _PAPERS), _PAPERS["a4"])
    lengths = [points(word, page.size) or 0 for word in words]
    if len(lengths) == 2 and all(lengths):
        width, height = lengths
    margins = {side: twips(page.length(f"margin-{side}") or 56) for side in SIDES}
    section = xml(
        "w:sectPr",
        xml("w:pgSz", w=twips(width), h=twips(height)),
        xml("w:pgMar", **margins, header=twips(26), footer=twips(22), gutter=0),
    )
    if "landscape" in words:
        return turned(section)
    return section


def _paper(section: Element) -> tuple[int, int]:
    size = section.find(named("w:pgSz"))
    width, height = _PAPERS["a4"]
    return number_in(size, "w:w", twips(width)), number_in(size, "w:h", twips(height))


def turned(section: Element) -> Element:
    """The same in landscape."""
    sides = _paper(section)
    size = xml("w:pgSz", w=max(sides), h=min(sides), orient="landscape")
    return put(copy.deepcopy(section), size)


def room(section: Element) -> tuple[float, float]:
    """The width and the height between the margins, in points."""
    width, height = _paper(section)
    margins = section.find(named("w:pgMar"))
    top, left, bottom, right = (abs(number_in(margins, f"w:{side}", 1440)) for side in SIDES)
    across = width - left - right - number_in(margins, "w:gutter", 0)
    return max(across / TWIPS, _LEAST_ROOM), max((height - top - bottom) / TWIPS, _LEAST_ROOM)


class Body(Flow):
    """The report's text, in a new section wherever the pages turn."""

    def __init__(self, tools: Tools, upright: Element) -> None:
        super().__init__(tools)
        self._rooms = {False: room(upright), True: room(turned(upright))}
        self._sections = [Section(False, self.blocks)]

    def sections(self, root: Node) -> list[Section]:
        """Writes the whole report."""
        place = Place(self._rooms[False][0])
        self.add_content(root, place)
        self.finish(place)
        return [section for section in self._sections if section.blocks] or self._sections[:1]

    def add(self, node: Node, place: Place) -> None:
        """A block of the class `landscape` or `turned` gets pages of its own."""
        turns = node.look["page"] == "landscape" or node.has_class("landscape", "turned")
        if not turns or self._sections[-1].is_turned:
            super().add(node, place)
            return
        self.finish(place)
        self._start(is_turned=True)
        super().add(node, replace(place, width=self._rooms[True][0]))
        self.finish(place)
        self._start(is_turned=False)

    def _start(self, is_turned: bool) -> None:
        self.blocks = []
        self._sections.append(Section(is_turned, self.blocks))
        self.tools = replace(self.tools, page_height=self._rooms[is_turned][1])


def close(blocks: list[Element], section: Element) -> None:
    """Ends a section. Word keeps its properties in its last paragraph."""
    if not blocks or not is_paragraph(blocks[-1]):
        blocks.append(spacer(1))
    format_paragraph(blocks[-1], section)


def as_later_section(section: Element) -> Element:
    """A copy that starts a new page, has no title page, and goes on counting the pages."""
    later = copy.deepcopy(section)
    remove(later, "titlePg", "type")
    for numbers in later.findall(named("w:pgNumType")):
        numbers.attrib.pop(named("w:start"), None)
    return later


def add_margins(section: Element, printed: Printed, tools: Tools) -> None:
    """Gives the section the header and the footer that `@page` describes."""
    width, _ = room(section)
    remove(section, "headerReference", "footerReference")
    edges = (
        ("bottom", FOOTER, "w:footerReference", tools.part.add_footer_part),
        ("top", HEADER, "w:headerReference", tools.part.add_header_part),
    )
    for edge, role, name, add_part in edges:
        part, relation = add_part()
        runs = Runs(replace(tools, part=part), tools.styles.of(role), width)
        for place in ("left", "center", "right"):
            if place != "left":
                runs.mark("w:tab")
            _fill_box(runs, printed, printed.sheets.page[f"{edge}-{place}"])
        format_paragraph(runs.paragraph, xml("w:tabs", *_stops(tools, runs, width)))
        part.element[:] = [runs.finished()]
        reference = xml(name, type="default")
        reference.set(named("r:id"), relation)
        section.insert(0, reference)


def _stops(tools: Tools, runs: Runs, width: float) -> Iterator[Element]:
    """In the middle and at the right, instead of those of the style."""
    for style in tools.styles.element:
        if style.get(named("w:styleId")) == runs.style.id:
            for stop in style.iter(named("w:tab")):
                yield xml("w:tab", val="clear", pos=number_in(stop, "w:pos", 0))
    yield xml("w:tab", val="center", pos=twips(width / 2))
    yield xml("w:tab", val="right", pos=twips(width))


def _fill_box(runs: Runs, printed: Printed, box: dict[str, str]) -> None:
    look = Look().of_child([*printed.sheets.page[""].items(), *box.items()])
    token: Any
    for token in tinycss2.parse_component_value_list(look["content"]):
        if token.type == "string":
            runs.text(token.value, look)
        elif token.type == "function":
            name = tinycss2.serialize(token.arguments).partition(",")[0].strip()
            if token.lower_name == "counter" and name in _COUNTERS:
                runs.field(_COUNTERS[name], "1", look)
            elif token.lower_name == "string":
                runs.text(printed.strings.get(name, ""), look)
            elif token.lower_name == "element" and name in printed.running:
                runs.add(printed.running[name].children)
