"""Draws the ledger's figures with matplotlib, as SVG."""

import io
import math
import textwrap
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import cycle
from typing import Any

import matplotlib as mpl
import numpy as np
from markupsafe import Markup
from matplotlib import font_manager, ticker
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure as Canvas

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
    Names,
    Points,
    Rows,
    Rule,
)
from evidence.report import diagrams
from evidence.report.fault_trees import fault_tree
from evidence.report.fonts import FALLBACKS, TEXT
from evidence.report.numbers import as_text, unit_html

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
            canvas = Canvas(figsize=(diagrams.WIDTH, _height(figure)), layout="constrained")
            _plot(figure, canvas.add_subplot())
        content = io.BytesIO()
        canvas.savefig(content, format="svg", dpi=200, metadata={"Date": None, "Creator": None})
    return content.getvalue()


def _height(figure: Figure) -> float:
    """In inches."""
    rows = [layer for layer in figure.layers if isinstance(layer, Rows)]
    return 0.75 + len(rows[0].lengths) * (0.12 + 0.07 * len(rows)) if rows else 2.5


@cache
def _families() -> list[str]:
    for face in (TEXT, *FALLBACKS):
        entry = font_manager.FontEntry(fname=str(face.path), name=face.family, size="scalable")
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
        place = [other is layer for other in self.bars].index(True) - (len(self.bars) - 1) / 2
        return np.asarray(middles) + place * width, width


def _plot(figure: Figure, axes: Axes) -> None:
    axes.set_xscale("log" if figure.x.log else "linear")
    axes.set_yscale("log" if figure.y.log else "linear")
    pens = _Pens(bars=[layer for layer in figure.layers if isinstance(layer, Bars | Rows)])
    handles = [_draw(layer, axes, pens) for layer in figure.layers]
    _label(figure.x, axes.xaxis, axes.set_xlim)
    _label(figure.y, axes.yaxis, axes.set_ylim)
    if any(isinstance(layer, Rows) for layer in figure.layers):
        axes.invert_yaxis()
    labelled = [
        (h, layer.label)
        for h, layer in zip(handles, figure.layers, strict=True)
        if layer.label and h
    ]
    if labelled:
        legend = axes.legend(
            [handle for handle, _ in labelled],
            [""] * len(labelled),
            loc="upper left",
            bbox_to_anchor=(1.01, 1),
            handlelength=2.6,
        )
        # Set afterwards, since matplotlib hides a label that starts with an underscore.
        for text, (_, label) in zip(legend.get_texts(), labelled, strict=True):
            text.set_text(textwrap.fill(label, 26, max_lines=3))


def _draw(layer: Layer, axes: Axes, pens: _Pens) -> Any:
    match layer:
        case Line():
            colour, dash = next(pens.series)
            if layer.filled:
                axes.fill_between(layer.x, layer.y, color=colour, alpha=0.12, linewidth=0)
            width = 2.2 if layer.strong else 0.5 if layer.fine else 1.1
            style = {"linewidth": width, "linestyle": dash, "color": INK if layer.fine else colour}
            return axes.plot(layer.x, layer.y, rasterized=len(layer.x) > DENSE, **style)[0]
        case Points():
            colour = INK if layer.strong else next(pens.series)[0]
            return axes.plot(
                layer.x,
                layer.y,
                linestyle="none",
                marker="D" if layer.strong else "o",
                markersize=6 if layer.strong else 5,
                markeredgecolor="white",
                markeredgewidth=0.5,
                color=colour,
                zorder=4,
                rasterized=len(layer.x) > DENSE,
            )[0]
        case Bars():
            axes.grid(False, axis="x")
            places, width = pens.places(layer, layer.x, layer.width)
            return axes.bar(places, layer.y, width, color=next(pens.series)[0])
        case Rows():
            axes.grid(False, axis="y")
            places, width = pens.places(layer, range(len(layer.lengths)), 1)
            return axes.barh(places, layer.lengths, width, color=next(pens.series)[0])
        case Band():
            colour = next(pens.bands)
            return [
                axes.axvspan(*span, color=colour, alpha=0.18, linewidth=0) for span in layer.spans
            ][-1]
        case Cells(numbered=True):
            _numbered_cells(layer, axes)
            return None
        case Cells():
            counts = np.ma.masked_equal(layer.counts, 0)
            scale = LogNorm(counts.min(), max(counts.max(), 10 * counts.min()))
            mesh = axes.pcolormesh(layer.x, layer.y, counts, norm=scale, cmap="viridis_r")
            key = axes.figure.colorbar(mesh, ax=axes)
            _label(Axis(layer.label, log=True), key.ax.yaxis, key.ax.set_ylim)
            return None
        case Rule():
            colour, dash = INK, next(pens.rules)
            if layer.x is not None:
                return axes.axvline(layer.x, color=colour, linestyle=dash, linewidth=0.9)
            return axes.axhline(layer.y or 0, color=colour, linestyle=dash, linewidth=0.9)


def _numbered_cells(layer: Cells, axes: Axes) -> None:
    """Even the darkest cell is light enough for its number."""
    axes.grid(False)
    if layer.shades is None:
        shades, most = np.ma.masked_equal(layer.counts, 0), layer.counts.max()
        style = {"cmap": "Blues", "vmin": -most / 3, "vmax": 2 * most, "edgecolor": "#e3e7ec"}
    else:
        shades, most = np.ma.asarray(layer.shades), layer.shades.max() or 1
        style = {"cmap": "Oranges", "vmin": -most / 12, "vmax": 1.6 * most, "edgecolor": "white"}
    axes.pcolormesh(layer.x, layer.y, shades, linewidth=0.3, **style)
    for (row, column), count in np.ndenumerate(layer.counts):
        axes.text(column, row, str(count or ""), ha="center", va="center")


def _label(axis: Axis, drawn: Any, set_limits: Any) -> None:
    unit = f" [{as_text(unit_html(axis.unit))}]" if axis.unit else ""
    drawn.set_label_text(axis.label + unit)
    if axis.limits:
        set_limits(*axis.limits)
    if axis.ticks is not None:
        most = 48 if drawn.axis_name == "y" else max(100 // max(len(axis.ticks), 1), 4)
        labels = [_cut(text, most) if isinstance(axis, Names) else text for _, text in axis.ticks]
        drawn.set_ticks([at for at, _ in axis.ticks], labels)
        drawn.set_minor_locator(ticker.NullLocator())
    elif axis.log:
        low, high = sorted(drawn.get_view_interval())
        steps = (1.0,) if high > 100 * low else (1.0, 2.0, 5.0)
        locator = ticker.LogLocator(subs=steps) if high > 5 * low else ticker.AutoLocator()
        drawn.set_major_locator(locator)
        wide = low < 1e-3 or high > 1e5
        drawn.set_major_formatter(lambda value, _: _power_of_ten(value) if wide else f"{value:g}")
        drawn.set_minor_formatter(ticker.NullFormatter())


def _cut(text: str, most: int) -> str:
    line = " ".join(text.split())
    most = most if line.isascii() else most * 2 // 3
    return line if len(line) <= most else line[: most - 1] + "…"


def _power_of_ten(value: float) -> str:
    if value <= 0:
        return ""
    exponent = math.floor(math.log10(value) + 1e-9)
    lead = f"{value / 10.0**exponent:.3g}"
    power = as_text(Markup("10<sup>{}</sup>").format(exponent))
    return lead if not exponent else power if lead == "1" else f"{lead}×{power}"
