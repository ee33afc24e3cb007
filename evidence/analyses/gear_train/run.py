"""The load capacity of a train of external spur or helical gears, to ISO 6336:2006 method B.

Huh et al. 2016, section 3.3, rate an actuator's gears so before they test them. The formulas are
from public transcriptions and worked examples; no official copy of the standard was read.
"""

from evidence.analyses.gear_train.bending import rate_bending
from evidence.analyses.gear_train.causes import explain
from evidence.analyses.gear_train.geometry import work_out_geometry
from evidence.analyses.gear_train.inputs import GearTrain
from evidence.analyses.gear_train.load_factors import work_out_load_factors
from evidence.analyses.gear_train.mesh import Mesh
from evidence.analyses.gear_train.pitting import contact_ratio_factor, rate_pitting
from evidence.analyses.gear_train.summary import sum_up
from evidence.engine.sheet import Sheet
from evidence.ledger.source import Problems
from evidence.ledger.words import tr

__all__ = ["explain", "run"]


def run(given: GearTrain, sheet: Sheet) -> None:
    """Follows the torque through the train, rates each stage, and finds the weakest gears."""
    problems = Problems()
    meshes = [Mesh(name, stage, sheet.part(name)) for name, stage in given.stages.items()]
    with problems.gather():
        sheet.take(given)
    for mesh in meshes:
        if mesh.name in sheet:
            problems.add(
                mesh.given.at(), f"'{mesh.name}' is a field of the train; rename the stage"
            )
        with problems.gather():
            mesh.take()
    problems.refuse_if_any()
    _drive(given, meshes, sheet)
    for mesh in meshes:
        with problems.gather():
            work_out_geometry(mesh)
            _load(mesh)
            contact_ratio_factor(mesh)
            work_out_load_factors(mesh)
            rate_pitting(mesh)
            rate_bending(mesh, given.loading)
    problems.refuse_if_any()
    sum_up(meshes, sheet)


def _drive(given: GearTrain, meshes: list[Mesh], sheet: Sheet) -> None:
    """Torque and speed from shaft to shaft. The pinion is the gear nearer the input."""
    for mesh in meshes:
        mesh.sheet.derive("ratio", "wheel.teeth / pinion.teeth", tr("Gear ratio"), "u")
    ratios = " * ".join(mesh.sheet.id("ratio") for mesh in meshes)
    sheet.derive("overall_ratio", ratios, tr("Overall ratio"), "i")
    losses = "".join(f" * {m.sheet.id('efficiency')}" for m in meshes if m.given.efficiency)
    if given.input_torque:
        sheet.derive(
            "output_torque", f"input_torque * overall_ratio{losses}", tr("Output torque"), "T_out"
        )
    else:
        sheet.derive(
            "input_torque", f"output_torque / (overall_ratio{losses})", tr("Input torque"), "T_in"
        )
    if given.input_speed:
        sheet.derive("output_speed", "input_speed / overall_ratio", tr("Output speed"), "n_out")
    else:
        sheet.derive("input_speed", "output_speed * overall_ratio", tr("Input speed"), "n_in")
    torque = "input_torque"
    speed = "input_speed"
    for mesh in meshes:
        pinion, wheel = mesh.gears
        pinion.derive("torque", torque, tr("Torque"), "T")
        pinion.derive("rotation", speed, tr("Speed"), "n")
        passed_on = "mate.torque * ratio"
        if mesh.given.efficiency:
            passed_on += " * efficiency"
        wheel.derive("torque", passed_on, tr("Torque"), "T")
        wheel.derive("rotation", "mate.rotation / ratio", tr("Speed"), "n")
        torque = wheel.sheet.id("torque")
        speed = wheel.sheet.id("rotation")


def _load(mesh: Mesh) -> None:
    mesh.sheet.derive(
        "force", "2 * pinion.torque / pinion.diameter", tr("Tangential force"), "F_t", "N"
    )
    mesh.sheet.derive(
        "speed",
        "pi * pinion.diameter * pinion.rotation / (1 rev)",
        tr("Pitch line speed"),
        "v",
        "m/s",
    )
    for gear in mesh.gears:
        if "load_cycles" not in gear.sheet:
            gear.derive("load_cycles", "rotation * life / (1 rev)", tr("Load cycles"), "N_L", "")
