"""The spectrum, drawn on the S-N curve."""

import math

import numpy as np

from evidence.analyses.fatigue.detail import Detail
from evidence.analyses.fatigue.sums import LEVELS, Extremes, Shares
from evidence.engine.sheet import Sheet
from evidence.ledger.figures import Axis, Layer, Line, Rule
from evidence.ledger.words import tr
from evidence.methods.sn_curves import OfferedCurve


def draw_on_curve(
    detail: Detail,
    shares: Shares,
    extremes: Extremes,
    offered: OfferedCurve,
    loads: str,
    sheet: Sheet,
) -> None:
    """How often each equivalent stress is reached in a safe life, beside the life at it."""
    if not 0 < extremes.equivalent < math.inf:
        return
    repeats = 1.0
    label = tr("Spectrum")
    if sheet.known("safe_life"):
        repeats = sheet["safe_life"] / sheet[f"{loads}.duration"]
        label = tr("Spectrum of one safe life")
    stresses = np.flip(np.arange(1, LEVELS + 1) / LEVELS * extremes.equivalent)
    reached = repeats * np.flip(shares.cycles_by_level).cumsum()
    if not 1e-30 < reached[0] <= reached[-1] < 1e30:
        return
    # Steps: along each level to the cycles that reach it, and then down to the next.
    edges = np.concatenate([[reached[0] / 10], reached])
    steps = np.column_stack([edges[:-1], edges[1:]]).ravel()
    shortest = min(float(1 / detail.curve.damage(1.3 * stresses[:1]).clip(1e-30)[0]), 1e4)
    lives = np.geomspace(shortest, max(10 * reached[-1], 1e8), 200)
    on_curve = detail.curve.stress_at(lives)
    layers: list[Layer] = [
        Line(tr("S-N curve"), lives, on_curve, strong=True),
        Line(label, steps, np.repeat(stresses, 2), filled=True),
    ]
    if offered.lowest:
        layers.append(Rule(tr("Lowest stress tested"), y=offered.lowest))
    top = 1.05 * max(float(on_curve[0]), extremes.equivalent)
    sheet.figure(
        "plot",
        tr("The spectrum on the S-N curve"),
        Axis(tr("Cycles at this stress or above, and cycles to failure"), log=True),
        Axis(tr("Equivalent stress"), offered.unit, limits=(0, top)),
        layers,
        inputs=["damage"],
    )
