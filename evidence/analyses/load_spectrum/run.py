"""A load spectrum, counted from logs (Huh et al. 2016, section 3.2), taken ready, or mixed."""

from dataclasses import replace

from evidence.analyses.load_spectrum.figures import draw_histories, draw_spectrum
from evidence.analyses.load_spectrum.fleet import Fleet
from evidence.analyses.load_spectrum.inputs import ROLES, LoadSpectrum
from evidence.analyses.load_spectrum.loads import in_unit
from evidence.analyses.load_spectrum.mix import mix_spectra
from evidence.analyses.load_spectrum.ready import read_ready
from evidence.analyses.load_spectrum.spans import WHOLE
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.analyses.load_spectrum.totals import Totals
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column, Finding, Table
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import joined, tr
from evidence.methods.heat_treatments import EXPONENTS
from evidence.methods.spectra import RelativeDamage, Spectrum
from evidence.reading.tables.source import TableSource
from evidence.reading.yaml_file import Written
from evidence.storage.shipped import sha256

_PEAKS = ("max_load", "highest_load", "lowest_load", "spectrum")


def run(given: LoadSpectrum, sheet: Sheet) -> None:
    """Enters the cycles with their totals and bins, and leaves them for other analyses."""
    sheet.take(given)
    if not sheet.known("bins"):
        raise refusal(given.at("bins"), "bins: the expression gives no number; give one")
    if given.table:
        store, spectrum = _sum_up_table(given, given.table, sheet)
    elif given.mix:
        store, spectrum = _sum_up_mix(given, given.mix, sheet)
    else:
        store, spectrum = _sum_up_flights(Fleet(given, sheet), sheet)
    if not store.max_peak or not store.total:
        _report_no_cycles(store, sheet)
    elif sheet.known("duration"):
        draw_spectrum(store, sheet.ledger.tables[sheet.id("spectrum")], sheet)
    # A life test needs no more of the cycles than this, so the cache need not keep them.
    damages = [(exponent, store.relative_damage(float(exponent))) for exponent in EXPONENTS]
    sheet.offer(RelativeDamage(damages))
    sheet.leave(spectrum)


def _sum_up_table(
    given: LoadSpectrum, source: TableSource, sheet: Sheet
) -> tuple[CycleStore, Spectrum]:
    ready = read_ready(given, source, sheet)
    spectrum = ready.spectrum
    totals = Totals(ready.store, spectrum.unit, "table", sheet)
    totals.enter(ready.method, has_ranges=bool(spectrum.records))
    table = sheet.ledger.tables[sheet.id("table")]
    at = table.header or table.source
    peaks = [name for name in _PEAKS if name in sheet]
    if spectrum.records and not spectrum.has_means:
        message = tr(
            "No mean is given, so each cycle is taken to reverse fully about zero. Any other mean "
            "would give a higher peak load."
        )
        sheet.finding("mean-assumed", "table", message, at, bears_on=peaks)
        spectrum = replace(spectrum, means_rest_on=[sheet.id("spectrum")])
    if ready.is_cut_off:
        message = tr("The highest level of the table is exceeded, so the peak load is not known.")
        peaks = [name for name in (*_PEAKS, "max_range") if name != "spectrum" and name in sheet]
        sheet.finding("spectrum-cut-off", "max_load", message, at, if_used=True, bears_on=peaks)
    return ready.store, spectrum


def _sum_up_mix(
    given: LoadSpectrum, shares: dict[str, Written], sheet: Sheet
) -> tuple[CycleStore, Spectrum]:
    store, spectrum, parts = mix_spectra(given, shares, sheet)
    totals = Totals(store, spectrum.unit, "mix", sheet, parts=parts)
    totals.enter(tr("The cycles of each spectrum, times its repeats."), bool(spectrum.records))
    return store, spectrum


def _sum_up_flights(fleet: Fleet, sheet: Sheet) -> tuple[CycleStore, Spectrum]:
    fleet.count()
    _enter_flights(fleet, sheet)
    draw_histories(fleet, sheet)
    method = tr("Rainflow count of each flight; what does not close counts as half cycles.")
    Totals(fleet.store, fleet.unit, "flights", sheet, fleet.phases).enter(method, has_ranges=True)
    records = fleet.whole.records
    if fleet.given.ground_load:
        ground = in_unit(sheet.value("ground_load"), fleet.unit, fleet.given.at("ground_load"))
        records = [replace(record, ground=ground) for record in records]
    method = tr("Each log with time in a phase is one flight.")
    flown = sum(record.hours > 0 for record in records)
    label = tr("Number of flights")
    sheet.record("flight_count", flown, label, "F_s", method=method, inputs=["flights"], exact=True)
    return fleet.store, Spectrum(
        fleet.unit,
        fleet.store,
        records,
        rests_on=[sheet.id("flights"), sheet.id("duration")],
        flight_count=sheet.id("flight_count"),
        doubts=fleet.whole.all_doubts(fleet.unit),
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
    elif finding.code == "load-left-out":  # fatigue counts that load too
        bears_on = ("cycles", "max_range", "ranges", *_PEAKS)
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
