"""One sheet of a fault tree, in the usual symbols. Lengths are in inches, from the top left."""

import re

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path

from evidence.ledger.figures import Fault
from evidence.report.diagrams import WIDTH, blank, box, line, wrapped
from evidence.report.numbers import as_text, digits_html

_BOX, _SYMBOL, _LEVEL = 0.5, 0.3, 1.08  # heights
_STYLE = {"facecolor": "white", "edgecolor": "#1d2733", "linewidth": 0.8}
# Outlines in a square of side 2 about the symbol's middle: M moves, L draws, Q curves.
_OR = "M -1 1 Q -1 -.4 0 -1 Q 1 -.4 1 1 Q 0 .3 -1 1"
_OUTLINES = {
    "and": "M -1 1 L -1 0 Q -1 -1 0 -1 Q 1 -1 1 0 L 1 1 L -1 1",
    "or": _OR,
    "atleast": _OR,
    "xor": _OR + " M -1 1.3 Q 0 .6 1 1.3 Q 0 .6 -1 1.3",
    "not": "M -.8 1 L 0 -.5 L .8 1 L -.8 1 M 0 -1 Q -.5 -.75 0 -.5 Q .5 -.75 0 -1",
    "transfer": "M -1.1 1 L 0 -1 L 1.1 1 L -1.1 1",
    "house": "M -.8 1 L -.8 -.3 L 0 -1 L .8 -.3 L .8 1 L -.8 1",
}


def fault_tree(root: Fault) -> Canvas:
    canvas, axes = blank(_levels(root) * _LEVEL)
    step = min(WIDTH / _leaves(root), 1.7)
    _draw(root, axes, (WIDTH - step * _leaves(root)) / 2, 0.02, step)
    return canvas


def _levels(fault: Fault) -> int:
    return 1 + max(map(_levels, fault.inputs), default=0)


def _leaves(fault: Fault) -> int:
    return sum(map(_leaves, fault.inputs)) or 1


def _draw(fault: Fault, axes: Axes, left: float, top: float, step: float) -> float:
    """Gives the middle of its box."""
    middles, edge = [], left
    for part in fault.inputs:
        middles.append(_draw(part, axes, edge, top + _LEVEL, step))
        edge += step * _leaves(part)
    x = (middles[0] + middles[-1]) / 2 if middles else left + step / 2
    width = min(step * min(_leaves(fault), 1.4), 1.9) - 0.08
    box(axes, x, top + _BOX / 2, (width, _BOX), wrapped(fault.label, int(width * 20.5), 4), 7.2)
    y, bar = top + _BOX + 0.06 + _SYMBOL / 2, top + _LEVEL - 0.1
    line(axes, [x, x], [top + _BOX, bar if middles else y])
    for middle in middles:
        line(axes, [x, middle, middle], [bar, bar, top + _LEVEL])
    if fault.symbol == "event":
        axes.add_patch(Circle((x, y), _SYMBOL / 2, **_STYLE))
    elif fault.symbol in _OUTLINES:
        axes.add_patch(PathPatch(_outline(fault.symbol, x, y), **_STYLE))
    if fault.mark:
        axes.text(
            x,
            y + 0.05 * (fault.symbol == "transfer"),
            fault.mark,
            ha="center",
            va="center",
            fontsize=7,
        )
    if fault.probability:
        place = (x + 0.19, y, "left") if middles else (x, y + 0.23, "center")
        words = as_text(digits_html(fault.probability))
        axes.text(place[0], place[1], words, ha=place[2], va="center", fontsize=7)
    return x


def _outline(symbol: str, x: float, y: float) -> Path:
    points, codes = [], []
    for command, text in re.findall("([MLQ])([^MLQ]+)", _OUTLINES[symbol]):
        numbers = [float(number) * _SYMBOL / 2 for number in text.split()]
        for dx, dy in zip(numbers[::2], numbers[1::2], strict=True):
            points.append((x + dx, y + dy))
            codes.append({"M": Path.MOVETO, "L": Path.LINETO, "Q": Path.CURVE3}[command])
    return Path(points, codes)
