"""An accelerated life test and its verdict (Huh et al. 2016, sections 3.4 to 4.2)."""

import numpy as np

from evidence.analyses.life_test.acceleration import accelerate, check_gears
from evidence.analyses.life_test.causes import explain
from evidence.analyses.life_test.inputs import LifeTest
from evidence.analyses.life_test.record import chi_square, judge_record, leave_open
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import significant
from evidence.ledger.figures import Axis, Layer, Line, Points
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.papers import HUH

__all__ = ["explain", "run"]


def run(given: LifeTest, sheet: Sheet) -> None:
    """Plans the test, shortens it by a higher torque if asked, and judges its record."""
    sheet.take(given)
    _plan(given, sheet)
    if given.spectrum and given.heat_treatment:
        accelerate(given, given.spectrum, given.heat_treatment, sheet)
    else:
        sheet.derive("rig_time", "test_time", tr("Rig time"), "t_rig")
    if 0 < sheet["failures"] < sheet["specimens"]:
        # A specimen that fails at once adds no exposure, so the others must make it up.
        longest = "rig_time * (specimens / (specimens - failures))**(1 / shape)"
        label = tr("Rig time if the allowed failures come at once")
        sheet.derive("longest_rig_time", longest, label, "t_max")
    if given.record:
        judge_record(given.record, sheet)
    else:
        leave_open(sheet)


def afterwards(given: LifeTest, sheet: Sheet) -> None:
    """The gears are often rated for this test's torque and time, so they come after it."""
    if given.gears:
        check_gears(given.gears, sheet)


def _plan(given: LifeTest, sheet: Sheet) -> None:
    """The time in service that each specimen must last (eq. 7 to 9)."""
    if sheet["failures"] > sheet["specimens"]:
        raise refusal(given.at("failures"), "more failures are allowed than specimens; allow fewer")
    label = tr("Required Weibull scale")
    if given.mttf:
        sheet.derive("scale", "mttf / gamma(1 + 1 / shape)", label, "η", citation=f"{HUH}, eq. 7")
    else:
        sheet.derive("scale", "life / (-log(reliability))**(1 / shape)", label, "η")
    chi_square("chi_square", "failures", sheet)
    sheet.derive(
        "test_time",
        "scale * (chi_square / (2 * specimens))**(1 / shape)",
        tr("Test time in service, for each specimen"),
        "t",
        citation=f"{HUH}, eq. 8, 9",
    )
    if sheet.known("test_time"):
        _draw_plan(sheet)


def _draw_plan(sheet: Sheet) -> None:
    least = max(1, sheet["failures"])
    specimens = np.unique(np.linspace(least, max(least + 9, 2 * sheet["specimens"]), 40).round())
    layers: list[Layer] = [
        Line(
            tr("Shape {shape}", shape=significant(shape, 3)),
            specimens,
            sheet.sweep("test_time", specimens=specimens, shape=shape),
            strong=shape == sheet["shape"],
        )
        for shape in sorted({1.0, 2.0, 4.0, sheet["shape"]})
    ]
    sheet.figure(
        "plan",
        tr("Test time against the number of specimens and the Weibull shape"),
        Axis(tr("Specimens")),
        Axis(tr("Test time in service"), "h", log=True),
        [*layers, Points(tr("This test"), [sheet["specimens"]], [sheet["test_time"]], strong=True)],
        inputs=["test_time"],
    )
