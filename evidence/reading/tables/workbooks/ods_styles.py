"""The styles of an OpenDocument spreadsheet: fonts, and number styles as Excel's codes."""

import re

from evidence.reading.markup import Element, tag
from evidence.reading.tables.workbooks.rich import Font, is_symbol
from evidence.reading.typography import LOWERED, RAISED

OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
_FO = "{urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0}"
_SVG = "{urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0}"
_NUMBER_STYLES = [f"{_NUMBER}{kind}-style" for kind in ("number", "currency", "text", "percentage")]


class Styles:
    """The styles in some parts of the file. Those of a later part go before."""

    def __init__(self, *roots: Element) -> None:
        self.styles: dict[tuple[str, str], Element] = {}  # by family and name
        self.numbers: dict[str, Element] = {}
        self.faces: dict[str, str] = {}
        self.known_settings: dict[tuple[str, str], dict[str, str]] = {}
        self.codes: dict[str, str] = {}
        for root in roots:
            for element in root.iter(STYLE + "style"):
                self.styles[element.get(STYLE + "family", ""), element.get(STYLE + "name", "")] = (
                    element
                )
            for element in root.iter(*_NUMBER_STYLES):
                self.numbers[element.get(STYLE + "name", "")] = element
            for element in root.iter(STYLE + "font-face"):
                self.faces[element.get(STYLE + "name", "")] = element.get(_SVG + "font-family", "")

    def settings(self, family: str, name: str) -> dict[str, str]:
        """All that a style sets, with what it takes from its parents."""
        if (family, name) in self.known_settings:
            return self.known_settings[family, name]
        settings = self.known_settings[family, name] = {}
        style = self.styles.get((family, name), self.styles.get(("", name)))
        if style is not None:
            if parent := style.get(STYLE + "parent-style-name"):
                settings.update(self.settings(family, parent))
            for part in (
                style,
                *(element for element in style if tag(element).endswith("properties")),
            ):
                settings.update({str(key): str(value) for key, value in part.items()})
                if face := part.get(STYLE + "font-name"):
                    settings[_FO + "font-family"] = self.faces.get(face) or face
        return settings

    def font(self, family: str, name: str, outer: Font) -> Font:
        """The font of text in that style, inside text with the font `outer`."""
        settings = self.settings(family, name)
        font = outer
        lines = [settings.get(f"{STYLE}text-line-through-{trait}") for trait in ("style", "type")]
        if any(lines):
            font = font._replace(struck="none" not in lines)
        if position := settings.get(STYLE + "text-position", "").split():
            font = font._replace(shift=_shift(position[0]))
        if face := settings.get(_FO + "font-family"):
            font = font._replace(symbol=is_symbol(face))
        return font

    def code(self, cell_style: str) -> str:
        """The number format of cells in that style, or nothing."""
        name = self.settings("table-cell", cell_style).get(STYLE + "data-style-name", "")
        if name not in self.codes:
            self.codes[name] = ""
            if name in self.numbers:
                self.codes[name] = self._code(self.numbers[name])
        return self.codes[name]

    def _code(self, style: Element) -> str:
        """A style maps ranges of values to other styles, and serves the rest itself."""
        tests = []
        parts = []
        for element in style.iterfind(STYLE + "map"):
            test = element.get(STYLE + "condition", "").replace(" ", "").replace("!=", "<>")
            tests.append(test.removeprefix("value()"))
            parts.append(
                _section(self.numbers.get(element.get(STYLE + "apply-style-name", ""), style))
            )
        if tests not in ([">=0"], [">0", "<0"], [">0", "<0", "=0"], [">=0", "<0"]):
            parts = [f"[{test}]{part}" for test, part in zip(tests, parts, strict=True)]
        return ";".join([*parts, _section(style)])


def _shift(position: str) -> str:
    if position == "sub" or re.fullmatch(r"-[0.]*[1-9][\d.]*%", position):
        return LOWERED
    if position == "super" or re.fullmatch(r"\+?[0.]*[1-9][\d.]*%", position):
        return RAISED
    return ""


def _literal(text: str | None) -> str:
    return "".join("\\" + char for char in text or "")


def _section(style: Element) -> str:
    code = ""
    for part in style:
        if tag(part) == "text":
            code += _literal(part.text)
        elif tag(part) == "text-content":
            code += "@"
        elif tag(part) == "number":
            code += _digits(part)
        elif tag(part) in ("scientific-number", "fraction"):
            code += "General"
    return code


def _digits(number: Element) -> str:
    def count(name: str) -> int:
        return min(int(number.get(_NUMBER + name, 0)), 30)

    places = list("0" * count("min-integer-digits") or "#")
    for element in number.iterfind(_NUMBER + "embedded-text"):
        position = min(int(element.get(_NUMBER + "position", 0)), 30)  # in digits from the right
        if position >= 0:
            places = ["#"] * (position + 1 - len(places)) + places
            places[-position - 1] += _literal(element.text)
    code = "".join(places)
    if decimals := count("decimal-places"):
        code += "." + "0" * decimals
    factor = float(number.get(_NUMBER + "display-factor", 1))
    thousands = [1, 1e3, 1e6, 1e9, 1e12, 1e15, 1e18].index(factor)
    return code + "," * thousands  # each comma at the end divides by 1000
