"""The least safety factors of a train, with a table and a figure for each mode of failure."""

from typing import NamedTuple

from evidence.analyses.gear_train.mesh import GEARS, Gear, Mesh
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.expression import Type
from evidence.ledger.figures import Axis, Bars, Layer, Names, Rule
from evidence.ledger.words import tr


class _Mode(NamedTuple):
    name: str  # as in `pitting_safety`
    place: str  # as in `contact_stress`
    words: str
    symbol: str


_MODES = (
    _Mode("pitting", "contact", tr("pitting"), "S_Hmin"),
    _Mode("bending", "root", tr("breakage"), "S_Fmin"),
)


def sum_up(meshes: list[Mesh], sheet: Sheet) -> None:
    """Enters `min_pitting_safety` and `min_bending_safety`, and names the gear that has each."""
    gears = [(mesh.name, gear) for mesh in meshes for gear in mesh.gears]
    for mode in _MODES:
        _enter_weakest(mode, gears, sheet)
        _tabulate(mode, gears, sheet)
        if sheet.known(f"min_{mode.name}_safety"):
            _draw(mode, meshes, sheet)


def _enter_weakest(mode: _Mode, gears: list[tuple[str, Gear]], sheet: Sheet) -> None:
    safety = f"{mode.name}_safety"
    least = f"min_{safety}"
    ids = ", ".join(gear.sheet.id(safety) for _, gear in gears)
    label = tr("Least safety against {words}", words=mode.words)
    sheet.derive(least, f"min({ids})", label, mode.symbol)
    weakest = None
    if sheet.known(least):
        safeties = [gear.sheet[safety] for _, gear in gears]
        stage, gear = gears[safeties.index(min(safeties))]
        weakest = tr("{name} of stage {stage}", name=gear.name, stage=stage)
    sheet.record(
        f"weakest_in_{mode.name}",
        weakest,
        tr("Gear with the least safety against {words}", words=mode.words),
        method=tr("Picked from the safety factors."),
        inputs=[least],
        type=Type.TEXT,
    )


def _tabulate(mode: _Mode, gears: list[tuple[str, Gear]], sheet: Sheet) -> None:
    columns = [
        Column("stage", tr("Stage"), [stage for stage, _ in gears]),
        Column("gear", tr("Gear"), [gear.name for _, gear in gears]),
    ]
    for name, label in (
        ("load_cycles", tr("Load cycles")),
        (f"{mode.place}_stress", tr("Stress")),
        (f"{mode.place}_strength", tr("Limit")),
        (f"{mode.name}_safety", tr("Safety factor")),
    ):
        values = [gear.sheet.value(name) for _, gear in gears]
        cells = [value.value for value in values]
        ids = [value.id for value in values]
        columns.append(Column(name, label, cells, values[0].unit, ids=ids))
    sheet.table(
        f"{mode.name}_table",
        tr("Safety against {words}", words=mode.words),
        columns,
        method="",
        inputs=[f"min_{mode.name}_safety"],
    )


def _draw(mode: _Mode, meshes: list[Mesh], sheet: Sheet) -> None:
    layers: list[Layer] = []
    for gear in GEARS:
        safeties = [mesh.sheet[f"{gear}.{mode.name}_safety"] for mesh in meshes]
        layers.append(Bars(gear, range(len(meshes)), safeties))
    layers.append(Rule(tr("Stress at its limit"), y=1))
    sheet.figure(
        f"{mode.name}_figure",
        tr("Safety factors against {words}, by stage", words=mode.words),
        Names.of([mesh.name for mesh in meshes], tr("Stage")),
        Axis(tr("Safety factor")),
        layers,
        inputs=[f"min_{mode.name}_safety"],
    )
