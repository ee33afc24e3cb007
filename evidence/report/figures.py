"""Draws the ledger's figures with matplotlib, as SVG."""

import atexit
import io
import shutil
import tempfile
import textwrap
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import cycle
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure as Canvas
from matplotlib.layout_engine import TightLayoutEngine

from evidence.ledger.figures import (
    Axis,
    Band,
    Bars,
    Branches,
    Cells,
    Fault,
    Figure,
    Layer,
    Line,
    Points,
    Rows,
    Rule,
)
from evidence.report import diagrams
from evidence.report.axes import label_axis
from evidence.report.fault_trees import fault_tree
from evidence.report.fonts import FALLBACKS, TEXT, whole_font

# Okabe and Ito's colours, which the colour-blind can tell apart. Dashes do it in grey print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
DASHES = ("-", (0, (5, 1.5)), (0, (5, 1.5, 1, 1.5)), (0, (1, 1.2)), (0, (3, 1, 1, 1, 1, 1)))
INK = "#1d2733"
DENSE = 1500  # points; more than this cost seconds as vectors

_STYLE: dict[Any, Any] = {
    "svg.hashsalt": "evidence",
    "svg.fonttype": "path",
    "text.parse_math": False,  # "$5 to $10" is text
    "font.size": 9,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": "#6b7785",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e3e7ec",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
}


def figure_svg(figure: Figure) -> bytes:
    """The user's own matplotlib settings play no part."""
    with mpl.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `fonts` has said so
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE | {"font.family": _families()})
        if isinstance(figure.layers[0], Branches):
            canvas = diagrams.breakdown(figure.layers[0])
        elif isinstance(figure.layers[0], Fault):
            canvas = fault_tree(figure.layers[0])
        else:
            canvas = _chart(figure)
        content = io.BytesIO()
        canvas.savefig(content, format="svg", dpi=200, metadata={"Date": None, "Creator": None})
    return content.getvalue()


def warm_up() -> None:
    """The first chart takes twice as long as the next, since it loads the fonts and the parser."""
    axis = Axis("x", log=True)
    line = Line("y", [1, 10], [1, 10])
    figure_svg(Figure(id="", caption="", inputs=(), x=axis, y=axis, layers=(line,)))


def _chart(figure: Figure) -> Canvas:
    """Measures the labels once, where a layout left to `savefig` would go over them four times."""
    height = _height(figure)
    canvas = Canvas(figsize=(diagrams.WIDTH, height), dpi=72)
    FigureCanvasSVG(canvas)
    # Nearly the final size, so that the ticks which are measured are those which are drawn.
    canvas.subplots_adjust(left=0.08, right=0.9, bottom=0.45 / height, top=1 - 0.06 / height)
    _plot(figure, canvas.add_subplot())
    TightLayoutEngine(pad=0.45).execute(canvas)
    return canvas


def _height(figure: Figure) -> float:
    """In inches. A chart of level bars grows with their number."""
    rows = [layer for layer in figure.layers if isinstance(layer, Rows)]
    if not rows:
        return 2.5
    return 0.75 + len(rows[0].lengths) * (0.12 + 0.07 * len(rows))


@cache
def _families() -> list[str]:
    """Tells matplotlib of the report's fonts. It reads a font only from a file."""
    scratch = Path(tempfile.mkdtemp(prefix="evidence-"))
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    paths = {face: face.path for face in FALLBACKS}
    paths[TEXT] = scratch / "text.ttf"
    paths[TEXT].write_bytes(whole_font(TEXT))
    for face, path in paths.items():
        entry = font_manager.FontEntry(fname=str(path), name=face.family, size="scalable")
        font_manager.fontManager.ttflist.append(entry)
    return [face.family for face in (TEXT, *FALLBACKS)]


@dataclass
class _Pens:
    """Hands out the next colour and dash, for each sort of layer."""

    bars: list[Bars | Rows]
    series: Iterator[tuple[str, Any]] = field(
        default_factory=lambda: zip(cycle(COLOURS), cycle(DASHES))
    )
    rules: Iterator[Any] = field(default_factory=lambda: cycle(DASHES[1:]))
    bands: Iterator[str] = field(default_factory=lambda: cycle(COLOURS))

    def places(self, layer: Bars | Rows, middles: Any, room: float) -> tuple[Any, float]:
        """Where a layer's bars stand beside those of the others, and how wide they are."""
        width = 0.8 * room / len(self.bars)
        index = next(index for index, other in enumerate(self.bars) if other is layer)
        from_middle = index - (len(self.bars) - 1) / 2
        return np.asarray(middles) + from_middle * width, width


def _plot(figure: Figure, axes: Axes) -> None:
    if figure.x.log:
        axes.set_xscale("log")
    if figure.y.log:
        axes.set_yscale("log")
    pens = _Pens(bars=[layer for layer in figure.layers if isinstance(layer, Bars | Rows)])
    handles = []
    labels = []
    for layer in figure.layers:
        handle = _draw(layer, axes, pens)
        if handle and layer.label:
            handles.append(handle)
            labels.append(layer.label)
    label_axis(figure.x, axes.xaxis, axes.set_xlim)
    label_axis(figure.y, axes.yaxis, axes.set_ylim)
    if any(isinstance(layer, Rows) for layer in figure.layers):
        axes.invert_yaxis()
    if handles:
        _legend(axes, handles, labels)


def _legend(axes: Axes, handles: list[Any], labels: list[str]) -> None:
    blanks = [""] * len(labels)
    legend = axes.legend(
        handles, blanks, loc="upper left", bbox_to_anchor=(1.01, 1), handlelength=2.6
    )
    # Set afterwards, since matplotlib hides a label that starts with an underscore.
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(textwrap.fill(label, 26, max_lines=3))


def _draw(layer: Layer, axes: Axes, pens: _Pens) -> Any:
    """Draws one layer, and returns what stands for it in the legend, if anything does."""
    match layer:
        case Line():
            return _line(layer, axes, pens)
        case Points():
            return _points(layer, axes, pens)
        case Bars():
            axes.grid(False, axis="x")
            places, width = pens.places(layer, layer.x, layer.width)
            colour, _ = next(pens.series)
            return axes.bar(places, layer.y, width, color=colour)
        case Rows():
            axes.grid(False, axis="y")
            places, width = pens.places(layer, range(len(layer.lengths)), 1)
            colour, _ = next(pens.series)
            return axes.barh(places, layer.lengths, width, color=colour)
        case Band():
            style: dict[str, Any] = {"color": next(pens.bands), "alpha": 0.18, "linewidth": 0}
            patches = [axes.axvspan(*span, **style) for span in layer.spans]
            return patches[-1]
        case Cells(numbered=True):
            _numbered_cells(layer, axes)
            return None
        case Cells():
            _coloured_cells(layer, axes)
            return None
        case Rule():
            dash = next(pens.rules)
            if layer.x is not None:
                return axes.axvline(layer.x, color=INK, linestyle=dash, linewidth=0.9)
            return axes.axhline(layer.y or 0, color=INK, linestyle=dash, linewidth=0.9)


def _line(layer: Line, axes: Axes, pens: _Pens) -> Any:
    colour, dash = next(pens.series)
    if layer.filled:
        axes.fill_between(layer.x, layer.y, color=colour, alpha=0.12, linewidth=0)
    style: dict[str, Any] = {"linewidth": 1.1, "linestyle": dash, "color": colour}
    if layer.fine:
        style.update(linewidth=0.5, color=INK)
    if layer.strong:
        style.update(linewidth=2.2)
    [handle] = axes.plot(layer.x, layer.y, rasterized=len(layer.x) > DENSE, **style)
    return handle


def _points(layer: Points, axes: Axes, pens: _Pens) -> Any:
    style: dict[str, Any]
    if layer.strong:
        style = {"marker": "D", "markersize": 6, "color": INK}
    else:
        colour, _ = next(pens.series)
        style = {"marker": "o", "markersize": 5, "color": colour}
    style.update(linestyle="none", markeredgecolor="white", markeredgewidth=0.5, zorder=4)
    [handle] = axes.plot(layer.x, layer.y, rasterized=len(layer.x) > DENSE, **style)
    return handle


def _coloured_cells(layer: Cells, axes: Axes) -> None:
    """On a logarithmic scale of at least one decade. An empty cell stays white."""
    counts = np.ma.masked_equal(layer.counts, 0)
    scale = LogNorm(counts.min(), max(counts.max(), 10 * counts.min()))
    mesh = axes.pcolormesh(layer.x, layer.y, counts, norm=scale, cmap="viridis_r")
    key = axes.figure.colorbar(mesh, ax=axes)
    label_axis(Axis(layer.label, log=True), key.ax.yaxis, key.ax.set_ylim)


def _numbered_cells(layer: Cells, axes: Axes) -> None:
    """Even the darkest cell is light enough for its number."""
    axes.grid(False)
    if layer.shades is None:
        shades = np.ma.masked_equal(layer.counts, 0)
        most = layer.counts.max()
        style = {"cmap": "Blues", "vmin": -most / 3, "vmax": 2 * most, "edgecolor": "#e3e7ec"}
    else:
        shades = np.ma.asarray(layer.shades)
        most = layer.shades.max() or 1
        style = {"cmap": "Oranges", "vmin": -most / 12, "vmax": 1.6 * most, "edgecolor": "white"}
    axes.pcolormesh(layer.x, layer.y, shades, linewidth=0.3, **style)
    for (row, column), count in np.ndenumerate(layer.counts):
        axes.text(column, row, str(count or ""), ha="center", va="center")
