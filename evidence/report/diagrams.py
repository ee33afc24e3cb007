"""Figures of boxes and lines. Lengths are in inches, from the top left."""

import unicodedata

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Rectangle

from evidence.ledger.figures import Branches
from evidence.ledger.words import some

WIDTH = 6.7
_EDGE, _TINT = "#56616e", "#f2f5f8"
_MOST_BRANCHES = 14


def blank(height: float) -> tuple[Canvas, Axes]:
    canvas = Canvas(figsize=(WIDTH, height))
    axes = canvas.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(height, 0))
    axes.set_axis_off()
    return canvas, axes


def wrapped(text: str, letters: int, most: int) -> list[str]:
    """In lines of about that many Latin letters. Hangul is twice as wide."""

    def width(part: str) -> float:
        return sum(1.9 if unicodedata.east_asian_width(char) == "W" else 1 for char in part)

    lines = [""]
    for word in text.split():
        if lines[-1] and width(f"{lines[-1]} {word}") > letters:
            lines.append("")
        for char in " " * bool(lines[-1]) + word:
            if width(lines[-1] + char) > letters:
                lines.append("")
            lines[-1] += char
    return lines if len(lines) <= most else [*lines[: most - 1], lines[most - 1][:-1] + "…"]


def box(
    axes: Axes, x: float, y: float, size: tuple[float, float], lines: list[str], points: float = 8.5
) -> None:
    """`x` and `y` are its middle."""
    corner = x - size[0] / 2, y - size[1] / 2
    axes.add_patch(Rectangle(corner, *size, facecolor=_TINT, edgecolor=_EDGE, linewidth=0.6))
    axes.text(x, y, "\n".join(lines), ha="center", va="center", fontsize=points, linespacing=1.05)


def line(axes: Axes, xs: list[float], ys: list[float]) -> None:
    axes.plot(xs, ys, color=_EDGE, linewidth=0.6, zorder=0)


def breakdown(tree: Branches) -> Canvas:
    parts = list(tree.parts)
    if len(parts) > _MOST_BRANCHES:
        parts[_MOST_BRANCHES - 1 :] = [("…", [name for name, _ in parts[_MOST_BRANCHES - 1 :]])]
    rows = [(wrapped(name, 26, 2), wrapped(some(items, 40), 62, 3)) for name, items in parts]
    heights = [0.14 * max(len(name), len(items)) + 0.2 for name, items in rows]
    canvas, axes = blank(height := max(sum(heights), 0.7))
    box(axes, 0.6, height / 2, (1.15, 0.6), wrapped(tree.label, 18, 4))
    top = (height - sum(heights)) / 2
    for (name, items), room in zip(rows, heights, strict=True):
        middle, top = top + room / 2, top + room
        line(axes, [1.1, 1.33, 1.33, 1.6], [height / 2, height / 2, middle, middle])
        box(axes, 2.3, middle, (1.6, 0.14 * len(name) + 0.12), name or [""])
        if items[0]:
            line(axes, [3, 3.25], [middle, middle])
            axes.text(3.3, middle, "\n".join(items), va="center", fontsize=8, linespacing=1.1)
    return canvas
