"""The load capacity of a train of external spur or helical gears, to ISO 6336:2006 method B.

Huh et al. 2016, section 3.3, rate an actuator's gears so before they test them. The formulas are
from public transcriptions and worked examples; no official copy of the standard was read.
"""

from evidence.analyses.gear_train.bending import rate_bending
from evidence.analyses.gear_train.geometry import work_out_geometry
from evidence.analyses.gear_train.inputs import GearTrain
from evidence.analyses.gear_train.load_factors import work_out_load_factors
from evidence.analyses.gear_train.mesh import GEARS, Mesh
from evidence.analyses.gear_train.pitting import contact_ratio_factor, rate_pitting
from evidence.analyses.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.expression import Type
from evidence.ledger.figures import Axis, Bars, Rule
from evidence.ledger.source import Problems

__all__ = ["GearTrain", "run"]

_MODES = {"pitting": ("pitting", "S_Hmin"), "bending": ("breakage", "S_Fmin")}


def run(given: GearTrain, sheet: Sheet) -> None:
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
    for mode in _MODES:
        _sum_up(mode, meshes, sheet)


def _drive(given: GearTrain, meshes: list[Mesh], sheet: Sheet) -> None:
    """Torque and speed from shaft to shaft. The pinion is the gear nearer the input."""
    for mesh in meshes:
        mesh.sheet.derive("ratio", "wheel.teeth / pinion.teeth", "Gear ratio", "u")
    ratios = " * ".join(mesh.sheet.id("ratio") for mesh in meshes)
    sheet.derive("overall_ratio", ratios, "Overall ratio", "i")
    losses = "".join(f" * {m.sheet.id('efficiency')}" for m in meshes if m.given.efficiency)
    if given.input_torque:
        sheet.derive(
            "output_torque", f"input_torque * overall_ratio{losses}", "Output torque", "T_out"
        )
    else:
        sheet.derive(
            "input_torque", f"output_torque / (overall_ratio{losses})", "Input torque", "T_in"
        )
    if given.input_speed:
        sheet.derive("output_speed", "input_speed / overall_ratio", "Output speed", "n_out")
    else:
        sheet.derive("input_speed", "output_speed * overall_ratio", "Input speed", "n_in")
    torque, speed = "input_torque", "input_speed"
    for mesh in meshes:
        pinion, wheel = mesh.gears
        pinion.derive("torque", torque, "Torque", "T")
        pinion.derive("rotation", speed, "Speed", "n")
        wheel.derive(
            "torque",
            "mate.torque * ratio" + " * efficiency" * bool(mesh.given.efficiency),
            "Torque",
            "T",
        )
        wheel.derive("rotation", "mate.rotation / ratio", "Speed", "n")
        torque, speed = wheel.sheet.id("torque"), wheel.sheet.id("rotation")


def _load(mesh: Mesh) -> None:
    mesh.sheet.derive(
        "force", "2 * pinion.torque / pinion.diameter", "Tangential force", "F_t", "N"
    )
    mesh.sheet.derive(
        "speed", "pi * pinion.diameter * pinion.rotation / (1 rev)", "Pitch line speed", "v", "m/s"
    )
    for gear in mesh.gears:
        if "load_cycles" not in gear.sheet:
            gear.derive("load_cycles", "rotation * life / (1 rev)", "Load cycles", "N_L", "")


def _sum_up(mode: str, meshes: list[Mesh], sheet: Sheet) -> None:
    words, symbol = _MODES[mode]
    place = "contact" if mode == "pitting" else "root"
    gears = [(mesh.name, gear) for mesh in meshes for gear in mesh.gears]
    ids = [gear.sheet.id(f"{mode}_safety") for _, gear in gears]
    least = f"min_{mode}_safety"
    sheet.derive(least, f"min({', '.join(ids)})", f"Least safety against {words}", symbol)
    stage, weakest = min(gears, key=lambda pair: pair[1].sheet[f"{mode}_safety"])
    sheet.record(
        f"weakest_in_{mode}",
        f"{weakest.name} of stage {stage}" if sheet.known(least) else None,
        f"Gear with the least safety against {words}",
        method="Picked from the safety factors.",
        inputs=[least],
        type=Type.TEXT,
    )
    columns = [
        Column("stage", "Stage", [stage for stage, _ in gears]),
        Column("gear", "Gear", [gear.name for _, gear in gears]),
    ]
    for name, label in (
        ("load_cycles", "Load cycles"),
        (f"{place}_stress", "Stress"),
        (f"{place}_strength", "Limit"),
        (f"{mode}_safety", "Safety factor"),
    ):
        values = [gear.sheet.value(name) for _, gear in gears]
        columns.append(
            Column(
                name, label, [v.value for v in values], values[0].unit, ids=[v.id for v in values]
            )
        )
    sheet.table(f"{mode}_table", f"Safety against {words}", columns, method="", inputs=[least])
    if sheet.known(least):
        sheet.figure(
            f"{mode}_figure",
            f"Safety factors against {words}, by stage",
            Axis("Stage", ticks=[(index, mesh.name) for index, mesh in enumerate(meshes)]),
            Axis("Safety factor"),
            [
                *(
                    Bars(
                        name.capitalize(),
                        range(len(meshes)),
                        [m.sheet[f"{name}.{mode}_safety"] for m in meshes],
                    )
                    for name in GEARS
                ),
                Rule("Stress at its limit", y=1),
            ],
            inputs=[least],
        )
