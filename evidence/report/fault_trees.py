"""One sheet of a fault tree, in the usual symbols. Lengths are in inches, from the top left."""

import re

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path

from evidence.ledger.figures import Fault
from evidence.report.diagrams import WIDTH, blank, box, line, wrapped
from evidence.report.numbers import as_text, digits_html

# The heights of a box, of a symbol, and of one level of the tree.
_BOX = 0.5
_SYMBOL = 0.3
_LEVEL = 1.08
_COMMANDS = {"M": Path.MOVETO, "L": Path.LINETO, "Q": Path.CURVE3}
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
    """Every leaf gets the same width, and each gate stands above the middle of its inputs."""
    canvas, axes = blank(_levels(root) * _LEVEL)
    step = min(WIDTH / _leaves(root), 1.7)
    _draw(root, axes, (WIDTH - step * _leaves(root)) / 2, 0.02, step)
    return canvas


def _levels(fault: Fault) -> int:
    return 1 + max(map(_levels, fault.inputs), default=0)


def _leaves(fault: Fault) -> int:
    return sum(map(_leaves, fault.inputs)) or 1


def _draw(fault: Fault, axes: Axes, left: float, top: float, step: float) -> float:
    """Draws a fault with all that is under it, and returns the x of the middle of its box."""
    middles = []
    edge = left
    for part in fault.inputs:
        middles.append(_draw(part, axes, edge, top + _LEVEL, step))
        edge += step * _leaves(part)
    y = top + _BOX + 0.06 + _SYMBOL / 2  # of the symbol
    bar = top + _LEVEL - 0.1  # the level line that joins the inputs
    if middles:
        x = (middles[0] + middles[-1]) / 2
        stem_end = bar
    else:
        x = left + step / 2
        stem_end = y
    width = min(step * min(_leaves(fault), 1.4), 1.9) - 0.08
    box(axes, x, top + _BOX / 2, (width, _BOX), wrapped(fault.label, int(width * 20.5), 4), 7.2)
    line(axes, [x, x], [top + _BOX, stem_end])
    for middle in middles:
        line(axes, [x, middle, middle], [bar, bar, top + _LEVEL])
    _draw_symbol(fault, axes, x, y)
    return x


def _draw_symbol(fault: Fault, axes: Axes, x: float, y: float) -> None:
    """With its mark inside. The probability stands beside a gate, and under an event."""
    if fault.symbol == "event":
        axes.add_patch(Circle((x, y), _SYMBOL / 2, **_STYLE))
    elif fault.symbol in _OUTLINES:
        axes.add_patch(PathPatch(_outline(fault.symbol, x, y), **_STYLE))
    if fault.mark:
        mark_y = y
        if fault.symbol == "transfer":
            mark_y += 0.05  # a triangle is wider below its middle
        axes.text(x, mark_y, fault.mark, ha="center", va="center", fontsize=7)
    if fault.probability:
        words = as_text(digits_html(fault.probability))
        if fault.inputs:
            axes.text(x + 0.19, y, words, ha="left", va="center", fontsize=7)
        else:
            axes.text(x, y + 0.23, words, ha="center", va="center", fontsize=7)


def _outline(symbol: str, x: float, y: float) -> Path:
    points = []
    codes = []
    for command, text in re.findall("([MLQ])([^MLQ]+)", _OUTLINES[symbol]):
        for dx, dy in re.findall(r"(\S+) (\S+)", text):
            points.append((x + float(dx) * _SYMBOL / 2, y + float(dy) * _SYMBOL / 2))
            codes.append(_COMMANDS[command])
    return Path(points, codes)
