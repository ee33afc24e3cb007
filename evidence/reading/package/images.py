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
    if re.match(r"[a-zA-Z][a-zA-Z+.-]+:|//", name):
        raise refusal(at, f"'{name[:80]}' is an address; put the picture in the package")
    content = folder.read(name, at, MOST_BYTES)
    kind = _svg(content, file_name(name)) if name.lower().endswith(".svg") else _raster(content)
    if not kind:
        limit = f"{MOST_PIXELS // 10**6} megapixels"
        raise refusal(
            at, f"'{name}' is not a whole PNG, JPEG or SVG of up to {limit}; save it as one"
        )
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _raster(content: bytes) -> str:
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


def _svg(content: bytes, file: str) -> str:
    from evidence.reading.markup import line, parse_xml, tag

    root = parse_xml(content, file)
    for element in root.iter():
        links = [str(value) for name, value in element.attrib.items() if str(name).endswith("href")]
        styles = " ".join([*map(str, element.attrib.values()), element.text or ""])
        links = [] if tag(element) == "a" else links
        links += re.findall(r"""(?:url\(|@import)\s*['"]?([^)\s]*)""", styles)
        if outside := [link for link in links if not link.startswith(("#", "data:"))]:
            message = f"it refers to '{outside[0][:80]}'; embed that, or save the picture as PNG"
            raise refusal(Source(file, line(element)), message)
    return "svg+xml" if tag(root) == "svg" else ""
