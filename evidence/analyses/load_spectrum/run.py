"""A load spectrum, counted from flight logs or taken ready (Huh et al. 2016, section 3.2)."""

import re
from dataclasses import replace

import numpy as np

from evidence.analyses.load_spectrum.figures import draw_histories, draw_spectrum
from evidence.analyses.load_spectrum.fleet import Fleet
from evidence.analyses.load_spectrum.flight import WHOLE
from evidence.analyses.load_spectrum.inputs import ROLES, LoadSpectrum
from evidence.analyses.load_spectrum.ready import read_ready
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column, Finding, Table
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import joined, tr
from evidence.methods.heat_treatments import EXPONENTS
from evidence.methods.spectra import RelativeDamage
from evidence.storage.shipped import sha256


def run(given: LoadSpectrum, sheet: Sheet) -> None:
    """Enters the cycles with their totals and bins, and offers their damage to a life test."""
    sheet.take(given)
    if not sheet.known("bins"):
        raise refusal(given.at("bins"), "bins: the expression gives no number; give one")
    if given.table:
        store = read_ready(given.table, sheet)
        spectrum = _sum_up_table(store, sheet)
    else:
        fleet = Fleet(given, sheet)
        fleet.count()
        store = fleet.store
        spectrum = _sum_up_flights(fleet, sheet)
    if not store.max_peak or not store.total:
        _report_no_cycles(store, sheet)
    elif sheet.known("duration"):
        draw_spectrum(store, spectrum, sheet)
    # A life test needs no more of the cycles than this, so the cache need not keep them.
    damages = [(exponent, store.relative_damage(float(exponent))) for exponent in EXPONENTS]
    sheet.offer(RelativeDamage(damages))


def _sum_up_table(store: CycleStore, sheet: Sheet) -> Table:
    table = sheet.ledger.tables[sheet.id("table")]
    roles = [column.name for column in table.columns]
    _enter_totals(store, tr("The sum of the table’s cycles."), "table", "N*m", sheet)
    if "range" in roles:
        _enter_ranges(store, "table", "N*m", sheet)
    spectrum = _enter_bins(store, [], "table", "N*m", sheet)
    if "range" in roles and "mean" not in roles:
        message = tr(
            "No mean is given, so each cycle is taken to reverse fully about zero. Any other mean "
            "would give a higher peak load."
        )
        at = table.header or table.source
        sheet.finding("mean-assumed", "table", message, at, bears_on=["max_load", "spectrum"])
    return spectrum


def _sum_up_flights(fleet: Fleet, sheet: Sheet) -> Table:
    _enter_flights(fleet, sheet)
    draw_histories(fleet, sheet)
    method = tr("Rainflow count of each flight; what does not close counts as half cycles.")
    _enter_totals(fleet.store, method, "flights", fleet.unit, sheet)
    _enter_ranges(fleet.store, "flights", fleet.unit, sheet)
    return _enter_bins(fleet.store, fleet.phases, "flights", fleet.unit, sheet)


def _enter_totals(store: CycleStore, method: str, origin: str, unit: str, sheet: Sheet) -> None:
    """`origin` names the table that the cycles come from, and `method` says how."""
    sheet.record(
        "cycles", store.total, tr("Cycles"), "N_s", method=method, inputs=[origin], exact=True
    )
    sheet.record(
        "max_load",
        store.max_peak,
        tr("Largest peak load"),
        "T_max",
        unit,
        method=tr("The largest |mean| + range / 2 of any cycle, or any higher steady load."),
        inputs=[origin],
    )


def _report_no_cycles(store: CycleStore, sheet: Sheet) -> None:
    message = tr("The load has no cycles. Check that it is the right channel.")
    bears_on = [name for name in ("cycles", "max_range") if name in sheet]
    if not store.max_peak:
        bears_on.append("max_load")
    sheet.finding("no-cycles", "cycles", message, bears_on=bears_on)


def _enter_flights(fleet: Fleet, sheet: Sheet) -> None:
    flights = fleet.flights
    settings = [id for id in sheet.ledger.values if id.startswith(sheet.prefix + ".")]
    table = sheet.table(
        "flights",
        tr("Flights"),
        [
            Column("file", tr("Log"), [flight.file for flight in flights]),
            Column("samples", tr("Samples"), [flight.samples for flight in flights]),
            Column("duration", tr("Time counted"), [flight.seconds for flight in flights], "s"),
            Column(
                "cycles", tr("Cycles"), [flight.cycles for flight in flights], is_as_written=True
            ),
            Column("max_load", tr("Peak load"), [flight.peak for flight in flights], fleet.unit),
        ],
        method=tr(
            "Channels: {channels}.",
            channels=joined(
                tr("{role} from ‘{header}’", role=ROLES[role].label, header=channel.name)
                for role, channel in fleet.given.used.items()
            ),
        ),
        inputs=[id for id in settings if id != sheet.id("bins")],
        source=fleet.given.at("flights"),
        row_sources=[Source(flight.file) for flight in flights],
        samples_hash=sha256("".join(sorted(flight.digest for flight in flights)).encode()),
    )
    sheet.ledger.findings += [_placed(finding, table, fleet, sheet) for finding in fleet.findings]
    _enter_phases(fleet, sheet)
    hours = sum(flight.seconds for flight in flights) / 3600
    method = tr("The time in all phases of all flights, without the gaps in their logs.")
    sheet.record(
        "duration", hours, tr("Time counted"), "t_s", "h", method=method, inputs=["flights"]
    )
    if fleet.shown and fleet.given.load_model != "measured":
        _enter_peak(fleet, fleet.shown.file, sheet.part("load"))


def _enter_phases(fleet: Fleet, sheet: Sheet) -> None:
    rows = []
    for flight in fleet.flights:
        rows += [
            (flight.file, name, start, end) for name, start, end in flight.spans if name != WHOLE
        ]
    if not rows:
        return
    files, names, starts, ends = zip(*rows, strict=True)
    columns = [
        Column("file", tr("Log"), files),
        Column("phase", tr("Phase"), names),
        Column("start", tr("Start"), starts, "s"),
        Column("end", tr("End"), ends, "s"),
    ]
    method = tr("Times are on the log’s own clock.")
    sheet.table("phases", tr("Phases"), columns, method=method, inputs=["flights"])


def _placed(finding: Finding, table: Table, fleet: Fleet, sheet: Sheet) -> Finding:
    """A doubt about how long was flown, or how often, leaves the largest load as it is."""
    bears_on: tuple[str, ...] = ()
    if finding.code in ("unit-assumed", "rate-differs") and fleet.given.rules == {"none"}:
        bears_on = ("duration",)
    elif finding.code in ("repeated-flight", "doubtful-phases"):
        bears_on = ("duration", "cycles")
    return replace(finding, about=table.id, entries=tuple(map(sheet.new_id, bears_on)))


def _enter_peak(fleet: Fleet, file: str, sheet: Sheet) -> None:
    """The load's equation is printed once, with the samples of the moment of the highest load."""
    for role, value in fleet.at_peak.items():
        label, symbol, unit = ROLES[role]
        method = tr("In {file}, at the highest load.", file=file)
        sheet.record(role, value, label, symbol, unit, method=method, inputs=["flights"])
    sheet.derive(
        "torque",
        fleet.given.formula,
        tr("Load at that moment"),
        "T",
        "N*m",
        citation="Huh et al. 2016, eq. 1",
    )


def _enter_ranges(store: CycleStore, origin: str, unit: str, sheet: Sheet) -> None:
    method = tr("The largest range of any cycle.")
    sheet.record(
        "max_range",
        store.max_range,
        tr("Largest range"),
        "ΔT_max",
        unit,
        method=method,
        inputs=[origin],
    )
    ranges, counts, exact = store.distinct_ranges()
    method = tr("Each range that occurs.")
    if not exact:
        method = tr(
            "There are too many ranges to list, so here they are rounded up to three digits."
        )
    sheet.table(
        "ranges",
        tr("Cycles by range"),
        [
            Column("range", tr("Range"), ranges, unit),
            Column("cycles", tr("Cycles"), counts, is_as_written=True),
        ],
        method=method,
        inputs=[origin],
    )


def _enter_bins(
    store: CycleStore, phases: list[str], origin: str, unit: str, sheet: Sheet
) -> Table:
    """The rate of cycles, and table 1 of the paper: cycles by phase, in equal bins of load."""
    sheet.derive("cycle_rate", "cycles / duration", tr("Cycles per hour"), "ṅ", "1/h")
    bins = int(sheet["bins"])
    counts = store.by_peak(bins, max(len(phases), 1))
    numbers = np.arange(1, bins + 1)
    columns = [
        Column("bin", tr("Bin"), numbers),
        Column("torque", tr("Peak load up to"), store.max_peak * numbers / bins, unit),
    ]
    if phases != [WHOLE]:
        for index, phase in enumerate(phases):
            name = re.sub(r"\W+", "_", phase.lower())
            if name == "cycles" or any(column.name == name for column in columns):
                name = f"{name}_{index}"
            columns.append(Column(name, phase, counts[index], is_as_written=True))
    columns.append(Column("cycles", tr("All cycles"), counts.sum(axis=0), is_as_written=True))
    method = tr("A cycle is in the bin of its peak, and in the phase in which that peak occurs.")
    return sheet.table(
        "spectrum", tr("Load spectrum"), columns, method=method, inputs=[origin, "bins"]
    )
