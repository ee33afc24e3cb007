"""The figures of one build as addresses for `<img>`, from the cache or drawn anew."""

import base64
import re
from collections.abc import Callable, Iterable

from evidence.ledger.codec import encode
from evidence.ledger.figures import Figure
from evidence.report.second_core import DRAWS, SecondCore
from evidence.storage.cache import Cache

_MANY = 12  # figures; fewer are drawn before a second process would be ready
_FEW = 6  # figures; the helper draws as many while this process would import matplotlib
_PICTURE = re.compile(
    r'<img src="data:image/svg\+xml;base64,(?P<opening>[^"]{400})[^"]*"(?![^>]*style=)'
)
_STAND_IN = re.compile(r' src="figure:(\d+)')


class Pictures:
    """`expected` are the ledger's figures. Those that the cache lacks are `missing`."""

    def __init__(self, expected: Iterable[Figure], cache: Cache) -> None:
        self.cache = cache
        self.uris: dict[str, str] = {}  # by the id of a figure in the ledger
        self.missing: list[Figure] = []
        self.drawing: Callable[[], list[bytes]] | None = None
        for figure in expected:
            svg = cache.get(_key(figure))
            if svg is None:
                self.missing.append(figure)
            else:
                self.uris[figure.id] = _uri(svg)

    def begin(self, second_core: SecondCore) -> None:
        """Starts to draw those that are missing. The templates may run meanwhile."""
        if len(self.missing) >= _MANY:
            second_core.start(DRAWS)
        self.drawing = second_core.begin(_draw, self.missing, left_over=_FEW)

    def finish(self) -> None:
        """Draws the rest, and keeps them all in the cache."""
        if self.drawing is None:
            return
        for figure, svg in zip(self.missing, self.drawing(), strict=True):
            self.cache.put(_key(figure), svg)
            self.uris[figure.id] = _uri(svg)
        self.drawing = None

    def uri(self, figure: Figure) -> str:
        """What a template calls as `figure_uri`. One that is still being drawn gets a stand-in."""
        if figure.id in self.uris:
            return self.uris[figure.id]
        for number, missing in enumerate(self.missing):
            if missing.id == figure.id:
                return f"figure:{number}"
        return _uri(self.cache.fetch(_key(figure), lambda: _draw(figure)))  # not in the ledger

    def filled_in(self, html: str) -> str:
        """With each figure in place of its stand-in."""
        if self.drawing is None or not self.missing:
            return html
        self.finish()
        uris = [self.uris[figure.id] for figure in self.missing]
        return _STAND_IN.sub(lambda found: f' src="{uris[int(found[1])]}', html)


def drawn_when_seen(html: str) -> str:
    """A browser is to read a figure only as it comes into view, and keep its room till then."""

    def with_size(picture: re.Match[str]) -> str:
        opening = base64.b64decode(picture["opening"]).decode(errors="replace")
        size = re.search(r'viewBox="0 0 ([\d.]+) ([\d.]+)"', opening)
        if size is None:
            return picture.group()
        return f'{picture.group()} loading="lazy" style="aspect-ratio: {size[1]} / {size[2]}"'

    return _PICTURE.sub(with_size, html)


def _key(figure: Figure) -> object:
    return ["figure", encode([figure.x, figure.y, figure.layers])]


def _uri(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def _draw(figure: Figure) -> bytes:
    from evidence.report.figures import figure_svg  # matplotlib is slow to import

    return figure_svg(figure)
