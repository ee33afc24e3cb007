"""The figures of a load spectrum."""

import numpy as np

from evidence.analyses.load_spectrum.channels import ROLES
from evidence.analyses.load_spectrum.fleet import Fleet
from evidence.analyses.load_spectrum.flight import WHOLE
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Table
from evidence.ledger.figures import Axis, Band, Bars, Cells, Layer, Line
from evidence.ledger.words import tr


def draw_histories(fleet: Fleet, sheet: Sheet) -> None:
    if fleet.shown is None:
        return
    spans = [span for span in fleet.shown.spans if span[0] != WHOLE]
    bands: list[Layer] = [
        Band(name, [(start, end) for other, start, end in spans if other == name])
        for name in dict.fromkeys(name for name, _, _ in spans)
    ]
    for role in ("altitude", "deflection", "load"):
        if history := fleet.histories.get(role):
            label = ROLES[role][0]
            sheet.figure(
                f"{role}_history",
                tr(
                    "{label} in {file}, the flight with the highest load",
                    label=label,
                    file=fleet.shown.file,
                ),
                Axis(tr("Time in the log"), "s"),
                Axis(label, history.unit),
                [Line("", history.times, history.values, fine=True), *bands],
                inputs=["flights"],
            )


def draw_spectrum(store: CycleStore, spectrum: Table, sheet: Sheet) -> None:
    unit, edges = spectrum["torque"].unit, np.asarray(spectrum["torque"].cells)
    phases = spectrum.columns[2:-1] or spectrum.columns[-1:]
    sheet.figure(
        "spectrum_bars",
        tr("Load spectrum"),
        Axis(tr("Peak load"), unit),
        Axis(tr("Cycles"), log=True),
        [
            Bars(c.label if len(phases) > 1 else "", edges - edges[0] / 2, c.cells, edges[0])
            for c in phases
        ],
        inputs=["spectrum"],
    )
    fine = store.by_peak(200, 256).sum(axis=0)
    sheet.figure(
        "exceedance",
        tr("Exceedance: how often a peak load is passed"),
        Axis(tr("Cycles per hour with a higher peak"), log=True),
        Axis(tr("Peak load"), unit, limits=(0, 1.05 * store.max_peak)),
        [
            Line(
                "",
                fine[::-1].cumsum()[::-1] / sheet["duration"],
                np.arange(200) / 200 * store.max_peak,
            )
        ],
        inputs=["spectrum", "duration"],
    )
    if "max_range" in sheet and store.max_range:
        counts, means, ranges = store.by_range_and_mean(24)
        sheet.figure(
            "matrix",
            tr("Cycles by range and mean"),
            Axis(tr("Mean"), unit),
            Axis(tr("Range"), unit),
            [Cells(tr("Cycles"), means, ranges, counts)],
            inputs=["cycles"],
        )
