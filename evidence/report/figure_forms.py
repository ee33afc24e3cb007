"""Turns the SVG that matplotlib writes into a PDF form, many times faster than WeasyPrint does.

WeasyPrint lays out a blank picture of the same size, and the form then takes its place. Only the
few parts of SVG that our figures use are known here. A figure with any other is left to WeasyPrint.
"""

import base64
import io
import math
import re
import zlib
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element, fromstring

import pydyf
from PIL import Image

_SVG_PICTURE = re.compile(r'(?<=<img src=")data:image/svg\+xml;base64,([^"]*)')
_HREF = "{http://www.w3.org/1999/xlink}href"
_PIXELS_PER_POINT = 96 / 72
# Every property that is understood, with the value that it has unless it is given.
_DEFAULTS = {
    "fill": "#000000",
    "fill-opacity": "1",
    "opacity": "1",
    "stroke": "none",
    "stroke-dasharray": "",
    "stroke-dashoffset": "0",
    "stroke-linecap": "butt",
    "stroke-linejoin": "round",
    "stroke-opacity": "1",
    "stroke-width": "1",
}
_CAPS = {"butt": 0, "round": 1, "square": 2}
_JOINS = {"miter": 0, "round": 1, "bevel": 2}
# PDF's operator for a path, by whether it is filled and whether it is stroked.
_PAINT = {(True, True): "B", (True, False): "f", (False, True): "S", (False, False): "n"}


class UnknownSvgError(Exception):
    """The figure uses a part of SVG that is not known here."""


class Forms:
    """The figures of one document. `figures` are the addresses of those that matplotlib drew."""

    def __init__(self, figures: frozenset[str]) -> None:
        self.figures = figures
        self.drawings: dict[bytes, _Drawing] = {}  # by the blank that stands for each

    def with_blanks(self, html: str) -> str:
        """The HTML with a blank JPEG for each figure. A PDF holds a JPEG byte for byte."""
        return _SVG_PICTURE.sub(self._blank_for, html)

    def _blank_for(self, picture: re.Match[str]) -> str:
        if picture.group() in self.figures:
            with suppress(UnknownSvgError):
                drawing = _Drawing(fromstring(base64.b64decode(picture.group(1))))
                blank = _blank(drawing, len(self.drawings))
                self.drawings[blank] = drawing
                return "data:image/jpeg;base64," + base64.b64encode(blank).decode()
        return picture.group()

    def put_in(self, pdf: pydyf.PDF) -> None:
        """Makes each blank in the PDF the form of its figure."""
        for stream in list(pdf.objects):
            if isinstance(stream, pydyf.Stream) and stream.extra.get("Filter") == "/DCTDecode":
                drawing = self.drawings.get(stream.stream[0].data)
                if drawing is not None:
                    drawing.replace(stream, pdf)


def _blank(drawing: "_Drawing", number: int) -> bytes:
    size = (round(drawing.width * _PIXELS_PER_POINT), round(drawing.height * _PIXELS_PER_POINT))
    content = io.BytesIO()
    Image.new("L", size, "white").save(content, "JPEG", comment=f"evidence figure {number}")
    return content.getvalue()


class _Drawing:
    """One figure as PDF operators, with the transparencies and pictures that they name."""

    def __init__(self, svg: Element) -> None:
        _, _, self.width, self.height = map(float, svg.attrib["viewBox"].split())
        self.defined = {element.get("id"): element for element in svg.iter()}
        self.outlines: dict[Element, str] = {}  # a letter is used many times
        self.opacities: dict[tuple[float, float], str] = {}  # of fill and stroke, to a name
        self.pictures: list[Image.Image] = []
        # A picture fills a square of side 1, and in SVG y counts downwards.
        self.operators = [f"{1 / self.width:.9f} 0 0 {-1 / self.height:.9f} 0 1 cm 4 M"]
        for element in svg:
            self._draw(element, _DEFAULTS)

    def _draw(self, element: Element, inherited: dict[str, str]) -> None:
        tag = element.tag.rpartition("}")[2]
        if tag in ("defs", "metadata"):
            return
        style = inherited | _style(element)
        self.operators.append("q")
        self.operators += _transforms(element.get("transform", ""))
        if "clip-path" in element.attrib:
            self._clip(element.attrib["clip-path"])
        if tag == "g":
            for child in element:
                self._draw(child, style)
        elif tag == "use":
            if "x" in element.attrib:
                self.operators.append(f"1 0 0 1 {element.get('x')} {element.get('y')} cm")
            self._draw(self.defined[element.attrib[_HREF].removeprefix("#")], style)
        elif tag == "path":
            self._path(element, style)
        elif tag == "image":
            self._picture(element)
        else:
            raise UnknownSvgError(tag)
        self.operators.append("Q")

    def _clip(self, address: str) -> None:
        [shape] = self.defined[address.removeprefix("url(#").removesuffix(")")]
        if not shape.tag.endswith("rect"):
            raise UnknownSvgError(shape.tag)
        self.operators.append("{x} {y} {width} {height} re W n".format_map(shape.attrib))

    def _path(self, path: Element, style: dict[str, str]) -> None:
        if path not in self.outlines:
            self.outlines[path] = _outline(path.get("d", ""))
        if not self.outlines[path]:  # as of a space
            return
        is_filled = style["fill"] != "none"
        is_stroked = style["stroke"] != "none" and float(style["stroke-width"]) > 0
        if is_filled:
            self.operators.append(f"{_colour(style['fill'])} rg")
        if is_stroked:
            self.operators.append(_pen(style))
        whole = float(style["opacity"])
        opacity = (whole * float(style["fill-opacity"]), whole * float(style["stroke-opacity"]))
        if opacity != (1, 1):
            name = self.opacities.setdefault(opacity, f"opacity{len(self.opacities)}")
            self.operators.append(f"/{name} gs")
        self.operators += [self.outlines[path], _PAINT[is_filled, is_stroked]]

    def _picture(self, image: Element) -> None:
        """A colour scale, or a layer with too many points for vectors."""
        x, y, width, height = (float(image.attrib[name]) for name in ("x", "y", "width", "height"))
        self.operators.append(f"{width:f} 0 0 {-height:f} {x:f} {y + height:f} cm")
        self.operators.append(f"/picture{len(self.pictures)} Do")
        png = base64.b64decode(image.attrib[_HREF].partition(",")[2])
        self.pictures.append(Image.open(io.BytesIO(png)).convert("RGBA"))

    def replace(self, blank: pydyf.Stream, pdf: pydyf.PDF) -> None:
        """Rewrites the blank's object, so that each page which shows it shows the figure."""
        opacities = pydyf.Dictionary()
        for (fill, stroke), name in self.opacities.items():
            opacities[name] = pydyf.Dictionary({"ca": fill, "CA": stroke})
        pictures = pydyf.Dictionary()
        for number, picture in enumerate(self.pictures):
            mask = _add_picture(pdf, picture.getchannel("A"), ColorSpace="/DeviceGray")
            pictures[f"picture{number}"] = _add_picture(
                pdf, picture.convert("RGB"), ColorSpace="/DeviceRGB", SMask=mask
            )
        blank.stream = [zlib.compress("\n".join(self.operators).encode())]
        blank.extra = {
            "Type": "/XObject",
            "Subtype": "/Form",
            "BBox": pydyf.Array([0, 0, 1, 1]),
            "Resources": pydyf.Dictionary({"ExtGState": opacities, "XObject": pictures}),
            "Filter": "/FlateDecode",
        }


def _add_picture(pdf: pydyf.PDF, picture: Image.Image, **entries: object) -> Any:
    entries |= {"Type": "/XObject", "Subtype": "/Image", "BitsPerComponent": 8}
    entries |= {"Width": picture.width, "Height": picture.height, "Filter": "/FlateDecode"}
    stream = pydyf.Stream([zlib.compress(picture.tobytes())], entries)
    pdf.add_object(stream)
    return stream.reference


def _style(element: Element) -> dict[str, str]:
    style = dict(re.findall(r"([\w-]+): ([^;]+)", element.get("style", "")))
    if not style.keys() <= _DEFAULTS.keys():
        raise UnknownSvgError(element.get("style"))
    return style


def _colour(text: str) -> str:
    """`#ff0000` as `1.000 0.000 0.000`."""
    if not text.startswith("#"):
        raise UnknownSvgError(text)
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(text.removeprefix("#")))


def _pen(style: dict[str, str]) -> str:
    dashes = style["stroke-dasharray"].replace(",", " ")
    return (
        f"{_colour(style['stroke'])} RG {style['stroke-width']} w "
        f"{_CAPS[style['stroke-linecap']]} J {_JOINS[style['stroke-linejoin']]} j "
        f"[{dashes}] {style['stroke-dashoffset']} d"
    )


def _transforms(text: str) -> list[str]:
    operators = []
    for name, arguments in re.findall(r"(\w+)\(([^)]*)\)", text):
        match name, arguments.split():
            case "translate", [x, y]:
                operators.append(f"1 0 0 1 {x} {y} cm")
            case "scale", [both]:
                operators.append(f"{both} 0 0 {both} 0 0 cm")
            case "scale", [x, y]:
                operators.append(f"{x} 0 0 {y} 0 0 cm")
            case "rotate", [degrees]:
                angle = math.radians(float(degrees))
                cos = math.cos(angle)
                sin = math.sin(angle)
                operators.append(f"{cos:f} {sin:f} {-sin:f} {cos:f} 0 0 cm")
            case _:
                raise UnknownSvgError(text)
    return operators


def _outline(path: str) -> str:
    """SVG names the step before its points, and PDF after them."""
    operators = []
    current: list[str] = []
    for command, text in re.findall("([A-Za-z])([^A-Za-z]*)", path):
        numbers = text.split()
        if command in "MLC":
            operators += [*numbers, command.lower()]
        elif command == "Q":
            operators.append(_cubic(*map(float, current + numbers)))
        elif command == "z":
            operators.append("h")
        else:
            raise UnknownSvgError(command)
        current = numbers[-2:]
    return " ".join(operators)


def _cubic(x0: float, y0: float, x1: float, y1: float, x2: float, y2: float) -> str:
    """PDF has no quadratic curve. The equal cubic has its controls 2/3 of the way to the one."""
    controls = ((x0 + 2 * x1) / 3, (y0 + 2 * y1) / 3, (x2 + 2 * x1) / 3, (y2 + 2 * y1) / 3)
    return " ".join(f"{number:.2f}" for number in (*controls, x2, y2)) + " c"
