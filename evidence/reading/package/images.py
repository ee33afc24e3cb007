"""A package's pictures, checked and embedded, so that the report never has to fetch one."""

import base64
import io
import re
import warnings

from evidence.ledger.source import Source, refusal
from evidence.reading.folder import Folder, file_name

MOST_BYTES = 20_000_000
MOST_PIXELS = 50_000_000


def image_uri(name: str, folder: Folder, at: Source) -> str:
    """The picture as a data URI. Refuses an address, and a file that is no whole picture."""
    if re.match(r"[a-zA-Z][a-zA-Z+.-]+:|//", name):
        raise refusal(at, f"'{name[:80]}' is an address; put the picture in the package")
    content = folder.read(name, at, MOST_BYTES)
    if name.lower().endswith(".svg"):
        media_type = _svg_type(content, file_name(name))
    else:
        media_type = _raster_type(content)
    if not media_type:
        limit = f"{MOST_PIXELS // 10**6} megapixels"
        raise refusal(
            at, f"'{name}' is not a whole PNG, JPEG or SVG of up to {limit}; save it as one"
        )
    return f"data:image/{media_type};base64,{base64.b64encode(content).decode()}"


def _raster_type(content: bytes) -> str:
    """`png` or `jpeg`, or nothing if the picture is damaged or too large."""
    from PIL import Image

    try:
        with (
            warnings.catch_warnings(action="error"),
            Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image,
        ):
            if image.width * image.height > MOST_PIXELS:
                return ""
            image.load()
            return "png" if image.format == "PNG" else "jpeg"
    except Exception:  # Pillow lets the errors of every decoder through
        return ""


def _svg_type(content: bytes, file: str) -> str:
    """`svg+xml`, or nothing if it is other XML. Refuses one that needs another file."""
    from evidence.reading.markup import line, parse_xml, tag

    root = parse_xml(content, file)
    for element in root.iter():
        links = []
        if tag(element) != "a":  # a hyperlink is not fetched
            links = [str(value) for name, value in element.items() if str(name).endswith("href")]
        styles = " ".join([*map(str, element.attrib.values()), element.text or ""])
        links += re.findall(r"""(?:url\(|@import)\s*['"]?([^)\s]*)""", styles)
        for link in links:
            if not link.startswith(("#", "data:")):
                message = f"it refers to '{link[:80]}'; embed that, or save the picture as PNG"
                raise refusal(Source(file, line(element)), message)
    if tag(root) != "svg":
        return ""
    return "svg+xml"
