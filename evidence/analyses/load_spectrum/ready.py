"""A spectrum that is given as a table of loads, with their cycles or their exceedances."""

from dataclasses import dataclass, replace

import numpy as np

from evidence.analyses.load_spectrum.ground import doubt_ground
from evidence.analyses.load_spectrum.inputs import LoadSpectrum
from evidence.analyses.load_spectrum.loads import as_load, in_unit
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.analyses.load_spectrum.table_columns import (
    choose_form,
    load_columns,
    read_records,
    stated_unit,
)
from evidence.analyses.load_spectrum.table_counts import count_column
from evidence.analyses.load_spectrum.table_cycles import (
    TableCycles,
    from_exceedances,
    ground_air_ground,
    ranges_and_means,
)
from evidence.analyses.load_spectrum.table_doubts import doubt_base, doubt_table
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Column
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.spectra import GROUND_AIR_GROUND, PAST_THE_TABLE, Record, Spectrum
from evidence.reading.tables.source import TableSource

_LOADS = ("mean_load", "base_load", "ground_load")
_PEAKS_ALONE = (("torque",), ("max",), ("level",))
_RANGES_ALONE = (("range",), ("amplitude",))


@dataclass(frozen=True)
class Ready:
    """A table that has been read."""

    store: CycleStore
    spectrum: Spectrum
    method: str  # by which its cycles were found
    is_cut_off: bool  # its highest level is exceeded


def read_ready(given: LoadSpectrum, table: TableSource, sheet: Sheet) -> Ready:
    """Enters the table, and gives its cycles."""
    records = read_records(table, sheet)
    form, others = choose_form(records)
    _check_keys(given, form, "exceedances" in records)
    columns = load_columns(form, records)
    unit = columns[form[0]].unit
    counts, repeats = count_column(records, sheet)
    loads = {n: in_unit(sheet.value(n), unit, given.at(n)) for n in _LOADS if getattr(given, n)}
    cells = {role: np.asarray(column.cells, float) for role, column in columns.items()}
    base = loads.get("base_load")
    ranges, means = ranges_and_means(cells, loads.get("mean_load", 0), base, records)
    rows = TableCycles(ranges, means, np.asarray(counts.cells, float))
    written_in = as_load(stated_unit(form[0], records) or unit)
    others = {role: np.asarray(units.conversion(written_in, unit)(n)) for role, n in others.items()}
    doubt_table(records, rows, others, unit, has_means=len(form) > 1 or "mean_load" in loads)
    if base is not None:
        doubt_base(records, form[0], rows, base)
    settings = [sheet.id(n) for n in ("mean_load", "base_load", "levels") if getattr(given, n)]
    shown = [*columns.values(), counts]
    if np.any(repeats != 1):
        rows = replace(rows, counts=rows.counts * repeats)
        shown.append(Column("in_duration", tr("In the duration"), rows.counts.tolist()))
        settings += [sheet.id(name) for name in ("duration", "flight_count") if name in sheet]
    sheet.keep("table", tr("Spectrum as given"), records, shown, settings)

    cycles = rows
    method = tr("The sum of the table’s cycles.")
    if "exceedances" in records:
        cycles = from_exceedances(rows, base, given.levels == "steps", records)
        method = tr("The exceedances of the lowest level.")
    store = CycleStore()
    store.add(cycles.ranges, cycles.means, cycles.counts)
    for_fatigue = []
    if form not in _PEAKS_ALONE or base is not None:
        for_fatigue = [_record(str(records.source), cycles, loads.get("ground_load"), sheet)]
    has_means = form not in _RANGES_ALONE or "mean_load" in loads
    rests_on = ["table", "duration"]
    if given.ground_load:
        rests_on += ["ground_load", "flight_count"]
    doubts = []
    for record in for_fatigue:
        doubts += doubt_ground(record, unit, "exceedances" in records, has_means, given.at("table"))
    spectrum = Spectrum(
        unit,
        store,
        for_fatigue,
        rests_on=list(map(sheet.id, rests_on)),
        has_means=has_means,
        flight_count=sheet.find("flight_count") or "",
        doubts=doubts,
    )
    return Ready(store, spectrum, method, bool(np.any(cycles.is_past_the_table)))


def _check_keys(given: LoadSpectrum, form: tuple[str, ...], are_exceedances: bool) -> None:
    written = given.model_fields_set
    columns = "a table with " + " and ".join(f"'{role}'" for role in form)
    if form not in _RANGES_ALONE:
        given.forbid(written & {"mean_load"}, columns)
    elif given.ground_load:
        given.require(["mean_load"], "'ground_load'")
    if form not in _PEAKS_ALONE:
        given.forbid(written & {"base_load"}, columns)
    elif given.ground_load:
        given.require(["base_load"], "'ground_load'")
    if not are_exceedances:
        given.forbid(written & {"levels"}, "a table of cycles")


def _record(name: str, cycles: TableCycles, ground: float | None, sheet: Sheet) -> Record:
    """The table's cycles, and the ground-air-ground cycles if the package asks for them."""
    store = CycleStore()
    phases = [tr("cycles of the table")]
    store.add(cycles.ranges, cycles.means, cycles.counts, cycles.is_past_the_table)
    if np.any(cycles.is_past_the_table):
        phases.append(PAST_THE_TABLE)
    if ground is not None and store.total:
        if not sheet.known("flight_count"):
            raise refusal(sheet.source, "flight_count: the expression gives no number; give one")
        added = ground_air_ground(cycles, ground, sheet["flight_count"])
        store.add(added.ranges, added.means, added.counts, len(phases))
        phases.append(GROUND_AIR_GROUND)
    flights = 0.0
    if sheet.known("flight_count"):
        flights = sheet["flight_count"]
    return Record(name, store.__iter__, phases, sheet["duration"], ground=ground, flights=flights)
