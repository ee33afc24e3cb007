"""The figures of a load spectrum."""

import numpy as np

from evidence.analyses.load_spectrum.fleet import Fleet
from evidence.analyses.load_spectrum.inputs import ROLES
from evidence.analyses.load_spectrum.spans import WHOLE
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Table
from evidence.ledger.figures import Axis, Band, Bars, Cells, Layer, Line
from evidence.ledger.words import tr


def draw_histories(fleet: Fleet, sheet: Sheet) -> None:
    """The channels of the flight with the highest load, over its phases."""
    if fleet.shown is None:
        return
    spans = [span for span in fleet.shown.spans if span[0] != WHOLE]
    bands: list[Layer] = [
        Band(name, [(start, end) for other, start, end in spans if other == name])
        for name in dict.fromkeys(name for name, _, _ in spans)
    ]
    for role in ("altitude", "deflection", "load"):
        if history := fleet.histories.get(role):
            label = ROLES[role].label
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
    """The bins, the exceedance curve and, where cycles have ranges, the rainflow matrix."""
    unit = spectrum.columns[1].unit
    _draw_bars(spectrum, unit, sheet)
    if unit == "N*m" or not store.max_range or "highest_load" not in sheet:
        _draw_exceedance(store, unit, sheet)
    else:
        _draw_signed_exceedance(store, unit, sheet)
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


def _draw_bars(spectrum: Table, unit: str, sheet: Sheet) -> None:
    _, peaks, *phases, _ = spectrum.columns
    upper_edges = np.asarray(peaks.cells)
    width = upper_edges[0]
    centres = upper_edges - width / 2
    bars = [Bars("", centres, spectrum["cycles"].cells, width)]
    if len(phases) > 1:
        bars = [Bars(phase.label, centres, phase.cells, width) for phase in phases]
    sheet.figure(
        "spectrum_bars",
        tr("Load spectrum"),
        Axis(tr("Peak load"), unit),
        Axis(tr("Cycles"), log=True),
        bars,
        inputs=["spectrum"],
    )


def _draw_signed_exceedance(store: CycleStore, unit: str, sheet: Sheet) -> None:
    """Each branch is drawn from its extreme to the level that is crossed most often."""
    levels = np.linspace(store.lowest, store.highest, 201)
    up, down = store.passing(levels)
    crossings = np.minimum(up, down)
    meeting = int(np.median(np.flatnonzero(crossings >= 0.999 * crossings.max())))
    upper = slice(meeting, None)
    lower = slice(meeting + 1)
    sheet.figure(
        "exceedance",
        tr("Exceedance: how often each load is reached"),
        Axis(tr("Cycles per hour that reach the load"), log=True),
        Axis(tr("Load"), unit),
        [
            Line(tr("Peaks"), up[upper] / sheet["duration"], levels[upper]),
            Line(tr("Valleys"), down[lower] / sheet["duration"], levels[lower]),
        ],
        inputs=["spectrum", "duration"],
    )


def _draw_exceedance(store: CycleStore, unit: str, sheet: Sheet) -> None:
    bins = 200
    counts = store.by_peak(bins, phases=256).sum(axis=0)
    in_this_bin_or_higher = np.flip(np.flip(counts).cumsum())
    lower_edges = np.arange(bins) / bins * store.max_peak
    sheet.figure(
        "exceedance",
        tr("Exceedance: how often a peak load is passed"),
        Axis(tr("Cycles per hour with a higher peak"), log=True),
        Axis(tr("Peak load"), unit, limits=(0, 1.05 * store.max_peak)),
        [Line("", in_this_bin_or_higher / sheet["duration"], lower_edges)],
        inputs=["spectrum", "duration"],
    )
