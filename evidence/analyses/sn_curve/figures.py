"""The S-N diagram."""

import numpy as np

from evidence.analyses.sn_curve.specimens import Tests
from evidence.core.fatigue import Curve
from evidence.core.sn_fit import Mask
from evidence.engine.sheet import Sheet
from evidence.ledger.figures import Axis, Layer, Line, Points
from evidence.ledger.words import tr
from evidence.methods.sn_curves import OfferedCurve


def draw_given(offered: OfferedCurve, sheet: Sheet) -> None:
    """The curve over the lives that it holds for, or to well beyond its knee."""
    curve = offered.curve()
    longest = max(100 * curve.knee_cycles, 10 * sheet["fewest_cycles"])
    if "most_cycles" in sheet:
        longest = sheet["most_cycles"]
    lives = np.geomspace(sheet["fewest_cycles"], longest, 200)
    layers: list[Layer] = [Line(tr("Curve"), lives, curve.stress_at(lives), strong=True)]
    label = tr("Equivalent stress")
    if offered.form == "knee":
        label = tr("Amplitude")
        layers.append(Points(tr("Knee"), [curve.knee_cycles], [curve.knee_stress], strong=True))
    axes = Axis(tr("Cycles to failure"), log=True), Axis(label, offered.unit, log=True)
    sheet.figure("plot", tr("S-N curve"), *axes, layers, inputs=offered.rests_on)


def draw_fit(curve: Curve, tests: Tests, used: Mask, sheet: Sheet) -> None:
    """The specimens, with both lines between the stresses that were tested."""
    stresses = np.array([sheet["highest_amplitude"], sheet["lowest_amplitude"]])
    lives = curve.knee_cycles * (curve.knee_stress / stresses) ** curve.slope
    layers: list[Layer] = [Line(tr("Median curve"), lives, stresses, strong=True)]
    if sheet.known("lower_factor"):
        layers.append(Line(tr("Lower curve"), lives / sheet["lower_factor"], stresses))
    for label, chosen in (
        (tr("Failures"), used & tests.failed),
        (tr("Run-outs"), used & ~tests.failed),
        (tr("Not fitted"), ~used),
    ):
        if chosen.any():
            points = tests.cycles[chosen], tests.amplitudes[chosen]
            layers.append(Points(label, *points, strong=label == tr("Run-outs")))
    axes = Axis(tr("Cycles"), log=True), Axis(tr("Amplitude"), tests.unit, log=True)
    sheet.figure("plot", tr("The tests and the fitted curve"), *axes, layers, inputs=["slope"])
