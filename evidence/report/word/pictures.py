"""Pictures in a Word document. An SVG becomes a PNG of print quality, which every Word can show."""

import base64
import io
import math
import re
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import unquote_to_bytes

import resvg_py
from docx.oxml.shape import CT_Inline
from lxml import etree
from PIL import ExifTags, Image, ImageOps

from evidence.reading.markup import parse_xml
from evidence.report.word.look import points
from evidence.report.word.markup import Element, legal, xml
from evidence.report.word.tree import Node
from evidence.storage.cache import Cache
from evidence.storage.shipped import sha256

DOTS_PER_INCH = 300
_EMU = 12700  # Word's units to a point
_PIXEL = 0.75  # points
_FIRST_ID = 100_000  # of a drawing; well away from those of a template
_FETCHES = "a report fetches nothing; embed it with image()"


class Pictures:
    """Makes the drawings of one document."""

    def __init__(self, cache: Cache) -> None:
        self.cache = cache
        self._last_id = _FIRST_ID

    def drawing(self, node: Node, part: Any, room: tuple[float, float]) -> Element:
        """For an `img` or an `svg`, in a part of the document. `room` is a width and a height."""
        content, is_svg = _source(node)
        if is_svg:
            svg: Element = parse_xml(content, "a picture")
            width, height = _fitted(node, _svg_size(svg), room)
            key = ["word picture", sha256(content), width, height, DOTS_PER_INCH]
            content = self.cache.fetch(key, lambda: _png(svg, width, height))
        else:
            content, size = _upright(content)
            width, height = _fitted(node, size, room)
        relation, image = part.get_or_add_image(io.BytesIO(content))
        self._last_id += 1
        extent: Any = (round(width * _EMU), round(height * _EMU))
        inline: Element = CT_Inline.new_pic_inline(self._last_id, relation, image.filename, *extent)
        inline.docPr.set("descr", legal(node.attributes.get("alt", "")))
        for side in ("distT", "distB", "distL", "distR"):
            inline.set(side, "0")
        return xml("w:drawing", inline)


def _source(node: Node) -> tuple[bytes, bool]:
    """Its bytes, and whether they are SVG."""
    if node.tag == "svg":
        return node.content.encode(), True
    kind, _, data = node.attributes.get("src", "").partition(",")
    if not kind.startswith("data:"):
        raise ValueError(f"{_FETCHES} ({kind[:80]})")
    if kind.endswith(";base64"):
        return base64.b64decode(data), "svg" in kind
    return unquote_to_bytes(data), "svg" in kind


def _upright(content: bytes) -> tuple[bytes, tuple[float, float]]:
    """A PNG or a plain JPEG, turned as its camera says, and its size in points."""
    with Image.open(io.BytesIO(content)) as image:
        is_turned = image.getexif().get(ExifTags.Base.Orientation, 1) != 1
        is_plain = image.format == "PNG" or content.startswith(b"JFIF", 6)
        if is_plain and not is_turned:
            return content, (image.width * _PIXEL, image.height * _PIXEL)
        turned = ImageOps.exif_transpose(image)
        saved = io.BytesIO()
        if image.format in ("JPEG", "MPO"):
            turned.convert("RGB").save(saved, "JPEG", quality=95)
        else:
            turned.convert("RGBA").save(saved, "PNG")
    return saved.getvalue(), (turned.width * _PIXEL, turned.height * _PIXEL)


def _svg_size(svg: Element) -> tuple[float, float]:
    """In points. One that gives only its shape fills the width of a page."""
    width = points(svg.get("width", ""), em=10) or 0
    height = points(svg.get("height", ""), em=10) or 0
    if width > 0 and height > 0:
        return width, height
    shape = 0.5  # as a browser takes it
    numbers = svg.get("viewBox", "").replace(",", " ").split()
    box = [points(number, em=10) or 0 for number in numbers]
    if len(box) == 4 and box[2] > 0 and box[3] > 0:
        shape = box[3] / box[2]
    width = max(width, height / shape, 0) or 1000
    return width, width * shape


def _fitted(
    node: Node, size: tuple[float, float], room: tuple[float, float]
) -> tuple[float, float]:
    """As large as the style sheets ask, within the room and with its shape kept."""
    width, height = size
    room_across, room_down = room
    look = node.look
    asked = look.length("width", room_across) or points(node.attributes.get("width", ""), 10)
    scale = 1.0
    if asked and asked > 0:
        scale = asked / width
    elif look.length("height") > 0:
        scale = look.length("height") / height
    widest = min(look.length("max-width", room_across) or math.inf, room_across)
    highest = min(look.length("max-height") or math.inf, room_down)
    scale = min(scale, widest / width, highest / height)
    return max(1, round(width * scale, 2)), max(1, round(height * scale, 2))


def _png(svg: Element, width: float, height: float) -> bytes:
    """The machine's own fonts play no part, so that every machine gives the same bytes."""
    for element in svg.iter():
        for name, address in element.items():
            is_link = etree.QName(element).localname == "a"
            if name.endswith("href") and not is_link and not address.startswith(("#", "data:")):
                raise ValueError(f"{_FETCHES} ({address[:80]})")
    if svg.get("viewBox") is None:
        across, down = _svg_size(svg)
        svg.set("viewBox", f"0 0 {across / _PIXEL} {down / _PIXEL}")
    svg.set("width", str(math.ceil(width * DOTS_PER_INCH / 72)))
    svg.set("height", str(math.ceil(height * DOTS_PER_INCH / 72)))
    text = etree.tostring(svg, encoding="unicode")
    with tempfile.TemporaryDirectory() as folder:
        fonts: dict[str, Any] = {}
        if re.search(r"<(\w+:)?text\b", text):
            fonts = _fonts(Path(folder))
        return bytes(resvg_py.svg_to_bytes(text, dpi=96, skip_system_fonts=True, **fonts))


def _fonts(folder: Path) -> dict[str, Any]:
    """The report's fonts stand in for any that a drawing names."""
    from fontTools.ttLib import TTFont

    from evidence.report.fonts import FALLBACKS, TEXT, whole_font

    files = []
    for weight in (400, 700):
        files.append(folder / f"{weight}.ttf")
        files[-1].write_bytes(whole_font(replace(TEXT, weight=weight)))
    with TTFont(files[0]) as font:
        family = font["name"].getBestFamilyName()
    files += [face.path for face in FALLBACKS]
    kinds = ("font", "serif", "sans_serif", "cursive", "fantasy", "monospace")
    return {f"{kind}_family": family for kind in kinds} | {"font_files": list(map(str, files))}
