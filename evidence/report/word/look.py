"""How an element looks on paper: its CSS properties, once the cascade has chosen among them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache

from tinycss2.color3 import parse_color

SIDES = ("top", "left", "bottom", "right")
_INHERITED = (
    "--", "color", "font-style", "font-weight", "text-align", "text-decoration", "white-space",
    "list-style-type",
)  # fmt: skip
_POINTS = {"pt": 1, "px": 0.75, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72, "rem": 10}
_LENGTH = re.compile(r"(-?\d*\.?\d+)([a-z%]*)")
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,([^()]*))?\)")
_WORD = re.compile(r"[\w-]+\([^)]*\)|\S+")


@dataclass(frozen=True)
class Border:
    points: float
    colour: str


@dataclass(frozen=True, eq=False)
class Look:
    """Elements that look alike share one. A property that is not set is empty."""

    values: Mapping[str, str] = field(default_factory=dict)
    size: float = 10  # of the font, in points

    def __getitem__(self, name: str) -> str:
        return self.values.get(name, "")

    def of_child(self, declarations: Iterable[tuple[str, str]]) -> "Look":
        """The look of a child with these declarations, of which a later one wins."""
        declarations = list(declarations)
        values = {name: value for name, value in self.values.items() if name.startswith(_INHERITED)}
        values |= {name: value for name, value in declarations if name.startswith("--")}

        def variable(found: re.Match[str]) -> str:
            return values.get(found[1], found[2] or "")

        for name, written in declarations:
            value = _VARIABLE.sub(variable, written).strip()
            if value == "inherit":
                value = self[name]
            values.update(_longhands(name, value))
        size = points(values.get("font-size", ""), self.size, whole=self.size)
        if size is None:
            size = self.size
        return Look(values, size)

    @property
    def is_block(self) -> bool:
        """Whether it starts a line of its own."""
        return not self["display"].startswith("inline") and self["display"] not in ("", "contents")

    @property
    def is_bold(self) -> bool:
        """Word knows only two weights."""
        return self["font-weight"] in ("bold", "bolder", "600", "700", "800", "900")

    @property
    def is_italic(self) -> bool:
        """Or oblique."""
        return self["font-style"] in ("italic", "oblique")

    @property
    def colour(self) -> str:
        """Of the text, such as `1D2733`."""
        return _colour(self["color"])

    @property
    def background(self) -> str:
        """Its own colour, or nothing."""
        return _colour(self["background-color"])

    def length(self, name: str, whole: float = 0) -> float:
        """In points, or 0 if it is not a length. A percentage is of `whole`."""
        return points(self[name], self.size, whole) or 0

    def border(self, side: str) -> Border | None:
        """The line along that side, if there is one."""
        words = _WORD.findall(self[f"border-{side}"])
        if not {"solid", "dashed", "dotted", "double"}.intersection(words):
            return None
        lengths = (points(word, self.size) for word in words)
        width = next((length for length in lengths if length is not None), 1)
        colour = next(filter(None, map(_colour, words)), self.colour or "000000")
        if width <= 0:
            return None
        return Border(width, colour)


def points(text: str, em: float, whole: float = 0) -> float | None:
    """A CSS length in points. None if it is something else, such as `auto`."""
    length = _LENGTH.fullmatch(text)
    if length is None:
        return None
    units = _POINTS | {"em": em, "%": whole / 100, "": _POINTS["px"]}
    if length[2] not in units:
        return None
    return float(length[1]) * units[length[2]]


@cache
def _colour(text: str) -> str:
    """As it shows on white paper."""
    colour = parse_color(text)
    if colour is None or isinstance(colour, str) or not colour.alpha:
        return ""
    *channels, alpha = colour
    shares = [min(1, max(0, 1 - alpha + alpha * channel)) for channel in channels]
    return "".join(f"{round(255 * share):02X}" for share in shares)


def _longhands(name: str, value: str) -> Iterator[tuple[str, str]]:
    words = _WORD.findall(value)
    if name in ("margin", "padding") and words:
        given = dict(zip(("top", "right", "bottom", "left"), words, strict=False))
        given.setdefault("right", given["top"])
        given.setdefault("bottom", given["top"])
        given.setdefault("left", given["right"])
        for side, length in given.items():
            yield f"{name}-{side}", length
    elif name == "border":
        for side in SIDES:
            yield f"border-{side}", value
    elif name == "background":
        yield "background-color", next(filter(_colour, words), "")
    elif name == "list-style":
        yield "list-style-type", value
    elif name.startswith("page-break-"):
        yield name.removeprefix("page-"), value.replace("always", "page")
    else:
        yield name, value
