"""How a higher torque shortens a life test of gears (Huh et al. 2016, eq. 12 and 13)."""

import numpy as np

from evidence.analyses.life_test.inputs import LifeTest
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.digits import significant, with_unit
from evidence.ledger.expression import Type
from evidence.ledger.figures import Axis, Layer, Line, Points, Rule
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.heat_treatments import TREATMENTS, LifeCurve
from evidence.methods.papers import HUH
from evidence.methods.spectra import RelativeDamage
from evidence.reading.yaml_file import Written

MODES = {tr("pitting"): "H", tr("bending"): "F"}


def accelerate(given: LifeTest, spectrum: Written, treatment: str, sheet: Sheet) -> None:
    """The time on the rig that does the same damage as that time in service."""
    loads = sheet.analysis(spectrum, "load_spectrum")
    if (unit := sheet.value(f"{loads}.max_load").unit) != "N*m":
        message = f"the load of '{loads}' is {units.describe(unit)}; the test needs torques"
        raise refusal(spectrum.source, message)
    sheet.derive(
        "service_cycles",
        f"{loads}.cycles * test_time / {loads}.duration",
        tr("Cycles in that time of service"),
        "N_test",
        citation=f"{HUH}, table 4",
    )
    for mode in MODES:
        _accelerate_mode(mode, getattr(TREATMENTS[treatment], mode), loads, given.counting, sheet)
    sheet.derive("rig_time", "max(pitting.rig_time, bending.rig_time)", tr("Rig time"), "t_rig")
    sheet.derive("rig_cycles", "rig_time * frequency", tr("Rig periods"), "N_rig")
    governing = None
    if sheet.known("rig_time"):
        governing = max(MODES, key=lambda mode: sheet[f"{mode}.rig_time"])
    sheet.record(
        "governing",
        governing,
        tr("Governing mode"),
        method=tr("The mode with the longer rig time."),
        inputs=["rig_time"],
        type=Type.TEXT,
    )
    if governing and sheet["rig_time"] > 0:
        _check_torque(given, loads, getattr(TREATMENTS[treatment], governing), sheet)
        _draw_rig_time(loads, sheet)


def _accelerate_mode(mode: str, curve: LifeCurve, loads: str, counting: str, sheet: Sheet) -> None:
    """The equivalent torque (eq. 12) and the acceleration factor (eq. 13) of one mode."""
    part = sheet.part(mode)
    index = MODES[mode]
    part.constant(
        "exponent",
        curve.exponent,
        tr("Life exponent for {mode}", mode=mode),
        f"p_{index}",
        chosen_by=["heat_treatment"],
        citation=f"{HUH}, table 2",
    )
    part.record(
        "damage",
        dict(sheet.offered(loads, RelativeDamage).by_exponent)[curve.exponent],
        tr("Cycles at the largest load that do the same {mode} damage", mode=mode),
        f"D_{index}",
        method=tr("Each cycle’s peak over the largest, raised to the exponent, and summed."),
        inputs=[f"{loads}.cycles", f"{loads}.max_load", "exponent"],
        unless=("no-cycles", tr("The spectrum has no load, so there is nothing to accelerate.")),
    )
    part.derive(
        "equivalent_torque",
        f"{loads}.max_load * (damage / {loads}.cycles)**(1 / exponent)",
        tr("Equivalent torque for {mode}", mode=mode),
        f"T_eq{index}",
        citation=f"{HUH}, eq. 12",
    )
    part.derive(
        "acceleration_factor",
        "(test_torque / equivalent_torque)**exponent",
        tr("Acceleration factor for {mode}", mode=mode),
        f"AF_{index}",
        citation=f"{HUH}, eq. 13",
    )
    # A period loads each flank once: that is one full cycle, or two applications of load.
    worth = "(2 * acceleration_factor)" if counting == "applications" else "acceleration_factor"
    part.derive(
        "cycles",
        f"service_cycles / {worth}",
        tr("Rig periods for {mode}", mode=mode),
        f"N_{index}",
        chosen_by=["counting"],
    )
    part.derive(
        "rig_time", "cycles / frequency", tr("Rig time for {mode}", mode=mode), f"t_{index}", "h"
    )


def _check_torque(given: LifeTest, loads: str, curve: LifeCurve, sheet: Sheet) -> None:
    torque = with_unit(sheet["test_torque"], "N*m")
    at = given.at("test_torque")
    for mode in MODES:
        if sheet[f"{mode}.acceleration_factor"] <= 1:
            equivalent = with_unit(sheet[f"{mode}.equivalent_torque"], "N*m")
            message = tr(
                "{torque} is not above the equivalent torque of {equivalent}, so it accelerates "
                "nothing.",
                torque=torque,
                equivalent=equivalent,
            )
            sheet.finding("no-acceleration", f"{mode}.acceleration_factor", message, at)
    if sheet["test_torque"] < sheet[f"{loads}.max_load"]:
        peak = with_unit(sheet[f"{loads}.max_load"], "N*m")
        message = tr(
            "The test at {torque} never reaches the largest load in service, {peak}.",
            torque=torque,
            peak=peak,
        )
        sheet.finding("below-service-peak", "rig_time", message, at)
    if sheet["rig_cycles"] < float(curve.static_cycles):
        sheet.finding(
            "test-too-short",
            "rig_time",
            tr(
                "{rig_cycles} periods are fewer than the {curve} at which the life curve begins. "
                "Such a torque tests static strength, and may overload the gears.",
                rig_cycles=significant(sheet["rig_cycles"]),
                curve=f"{float(curve.static_cycles):.0f}",
            ),
            at,
        )


def check_gears(name: Written, sheet: Sheet) -> None:
    """Advises where the gears were rated for less than the test torque, or fail at it."""
    gears = sheet.analysis(name, "gear_train")
    torque = with_unit(sheet["test_torque"], "N*m")
    rated = sheet[f"{gears}.output_torque"]
    if rated < sheet["test_torque"] * (1 - 1e-6):
        message = tr(
            "The gears are rated for {rated} at the output, not for {torque}.",
            rated=with_unit(rated, "N*m"),
            torque=torque,
        )
        sheet.finding("gears-not-rated", "test_torque", message, name.source)
    for mode in MODES:
        safety = sheet[f"{gears}.min_{mode}_safety"]
        if safety < 1:
            message = tr(
                "The gears’ safety factor against {mode} is {safety}, so the test may break sound "
                "gears.",
                mode=mode,
                safety=significant(safety),
            )
            sheet.finding("gears-overloaded", "test_torque", message, name.source)


def _draw_rig_time(loads: str, sheet: Sheet) -> None:
    torque = sheet["test_torque"]
    time = sheet["rig_time"]
    torques = np.linspace(0.6 * torque, 1.4 * torque, 100)
    layers: list[Layer] = [
        Line(mode, torques, sheet.sweep(f"{mode}.rig_time", test_torque=torques)) for mode in MODES
    ]
    peak = sheet[f"{loads}.max_load"]
    if torques[0] < peak < torques[-1]:
        layers.append(Rule(tr("Largest load in service"), x=peak))
    sheet.figure(
        "acceleration",
        tr("Rig time against test torque"),
        Axis(tr("Test torque"), "N*m"),
        Axis(tr("Rig time"), "h", log=True, limits=(time / 100, time * 100)),
        [*layers, Points(tr("This test"), [torque], [time], strong=True)],
        inputs=["rig_time"],
    )
