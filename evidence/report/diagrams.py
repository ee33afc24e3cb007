"""Figures of boxes and lines. Lengths are in inches, from the top left."""

import unicodedata

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Rectangle

from evidence.ledger.figures import Branches
from evidence.ledger.words import some

WIDTH = 6.7
_EDGE = "#56616e"
_TINT = "#f2f5f8"
_LINE_HEIGHT = 0.14
_MOST_BRANCHES = 14


def blank(height: float) -> tuple[Canvas, Axes]:
    """A canvas as wide as the page, on which y counts downwards."""
    canvas = Canvas(figsize=(WIDTH, height))
    axes = canvas.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(height, 0))
    axes.set_axis_off()
    return canvas, axes


def wrapped(text: str, letters: int, most: int) -> list[str]:
    """The text in at most `most` lines, each about as wide as that many Latin letters."""
    lines = [""]
    for word in text.split():
        if lines[-1] and _width(f"{lines[-1]} {word}") > letters:
            lines.append("")
        if lines[-1]:
            lines[-1] += " "
        for char in word:  # a word that is longer than a line is broken
            if _width(lines[-1] + char) > letters:
                lines.append("")
            lines[-1] += char
    if len(lines) > most:
        lines = lines[:most]
        lines[-1] = lines[-1][:-1] + "…"
    return lines


def _width(text: str) -> float:
    """In Latin letters. Hangul is nearly twice as wide."""
    return sum(1.9 if unicodedata.east_asian_width(char) == "W" else 1 for char in text)


def box(
    axes: Axes, x: float, y: float, size: tuple[float, float], lines: list[str], points: float = 8.5
) -> None:
    """Draws a box with text in it. `x` and `y` are its middle."""
    width, height = size
    corner = (x - width / 2, y - height / 2)
    axes.add_patch(Rectangle(corner, *size, facecolor=_TINT, edgecolor=_EDGE, linewidth=0.6))
    axes.text(x, y, "\n".join(lines), ha="center", va="center", fontsize=points, linespacing=1.05)


def line(axes: Axes, xs: list[float], ys: list[float]) -> None:
    """Draws a line behind the boxes, so that its ends need not be exact."""
    axes.plot(xs, ys, color=_EDGE, linewidth=0.6, zorder=0)


def breakdown(tree: Branches) -> Canvas:
    """The whole at the left, its parts in a column, and the items of each part beside it."""
    parts = list(tree.parts)
    if len(parts) > _MOST_BRANCHES:
        shown = _MOST_BRANCHES - 1
        other_names = [name for name, _ in parts[shown:]]
        parts = [*parts[:shown], ("…", other_names)]
    rows = [(wrapped(name, 26, 2), wrapped(some(items, 40), 62, 3)) for name, items in parts]
    heights = [_LINE_HEIGHT * max(len(name), len(items)) + 0.2 for name, items in rows]
    height = max(sum(heights), 0.7)
    canvas, axes = blank(height)
    box(axes, 0.6, height / 2, (1.15, 0.6), wrapped(tree.label, 18, 4))
    top = (height - sum(heights)) / 2
    for (name, items), room in zip(rows, heights, strict=True):
        middle = top + room / 2
        line(axes, [1.1, 1.33, 1.33, 1.6], [height / 2, height / 2, middle, middle])
        box(axes, 2.3, middle, (1.6, _LINE_HEIGHT * len(name) + 0.12), name)
        if items[0]:
            line(axes, [3, 3.25], [middle, middle])
            axes.text(3.3, middle, "\n".join(items), va="center", fontsize=8, linespacing=1.1)
        top += room
    return canvas
