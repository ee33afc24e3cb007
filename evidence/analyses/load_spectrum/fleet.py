"""All the flights of a spectrum, counted one at a time or on a cluster."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from evidence.analyses.load_spectrum.channels import History
from evidence.analyses.load_spectrum.flight import Counted, Outcome, count_flight
from evidence.analyses.load_spectrum.inputs import ROLES, Flight, LoadSpectrum, Phases
from evidence.analyses.load_spectrum.job import Job, Span
from evidence.analyses.load_spectrum.repeats import overlapping
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.analyses.load_spectrum.whole_fleet import WholeFlights
from evidence.core.parallel import in_threads
from evidence.engine.fields import Number
from evidence.engine.progress import with_progress
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Finding
from evidence.ledger.source import InputError, Problems, Source, refusal
from evidence.ledger.words import tr
from evidence.reading.logs.read import fetch_log, find_logs
from evidence.reading.tables.headers import squeeze

# Per radian. A slope per degree is 57 times smaller, and so falls below it.
_LEAST_HINGE_SLOPE = 0.03


@dataclass
class Fleet:
    """What is kept of all the flights, once each has been counted."""

    given: LoadSpectrum
    sheet: Sheet
    store: CycleStore = field(default_factory=CycleStore)
    flights: list[Counted] = field(default_factory=list)
    phases: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    unit: str = "N*m"
    whole: WholeFlights = field(default_factory=WholeFlights)
    # Of the flight with the highest load: its thinned histories, and its channels at that moment.
    shown: Counted | None = None
    histories: dict[str, History] = field(default_factory=dict)
    at_peak: dict[str, float] = field(default_factory=dict)

    def count(self) -> None:
        """Counts every flight into the store. The problems of all are refused together."""
        problems = Problems()
        self._take_settings()
        files = self._files(problems)
        airframes = _airframes(files, problems)
        jobs = self._jobs(files, problems)
        for outcome in self._outcomes(jobs):
            if isinstance(outcome, InputError):
                problems += outcome.problems
            elif self.flights and outcome.histories["load"].unit != self.unit:
                message = f"its load is of another sort than that of {self.flights[0].file}"
                problems.add(Source(outcome.counted.file), f"{message}; correct the unit")
            else:
                self._add(outcome)
                self.whole.add(outcome, airframes[outcome.counted.file])
        problems.refuse_if_any()
        if not any(flight.seconds for flight in self.flights):
            raise refusal(
                self.given.at("phases"),
                "no flight has any time in a phase; the altitude must show a climb of 2 m, "
                "and given phases must lie in the log's own time. 'phases: none' counts the "
                "whole log",
            )
        self._check_peaks()
        self._check_repeats()

    def _outcomes(self, jobs: Iterator[Job]) -> Iterable[Outcome | InputError]:
        """On one machine, logs that are open side by side would only take more memory."""
        spread = self.sheet.workspace.spread
        if spread is in_threads:
            return map(count_flight, jobs)
        return spread(count_flight, jobs)

    def _files(self, problems: Problems) -> list[tuple[str, Flight, list[Span]]]:
        """Each log, with its entry in the package and the phases that are given for it."""
        files = []
        common = self._given_spans(self.given.phases, "phases")
        for number, flight in enumerate(self.given.flights or (), 1):
            with problems.gather():
                self.sheet.part(f"flight_{number}").take(flight, str(flight.file))
                spans = common
                if flight.phases:
                    spans = self._given_spans(flight.phases, f"flight_{number}")
                for name in find_logs(flight.file, self.sheet.workspace.folder, flight.at()):
                    files.append((name, flight, spans))
        return files

    def _check_repeats(self) -> None:
        """A flight that counts twice makes the record look longer than it is."""
        messages = []
        if again := len(self.flights) - len({flight.digest for flight in self.flights}):
            messages.append(tr("{count} flight(s) repeat another, and count again.", count=again))
        different = list({flight.digest: flight for flight in self.flights}.values())
        for first, second in overlapping([flight.signature for flight in different]):
            message = tr(
                "{first} and {second} have a stretch of samples in common, which counts twice.",
                first=different[first].file,
                second=different[second].file,
            )
            messages.append(message)
        for flight in different:
            if flight.signature.repeats_itself:
                message = tr("{file} holds the same stretch of samples twice.", file=flight.file)
                messages.append(message)
        for message in messages:
            self.findings.append(Finding("repeated-flight", "", message, self.given.at("flights")))

    def _check_peaks(self) -> None:
        """A steady load has no cycle, and is still a load. So is one outside the phases."""
        peak = max(flight.peak for flight in self.flights)
        for flight in self.flights:
            if flight.spans and not flight.cycles:
                self.store.max_peak = max(self.store.max_peak, flight.peak)
                if self.store.total:
                    message = tr("The load in {file} never changes.", file=flight.file)
                    self.findings.append(Finding("no-cycles", "", message, Source(flight.file)))
            if flight.peak_outside > peak:
                message = tr(
                    "{file} has a load of {outside} outside the phases of flight, which was left "
                    "out. The peak within them is {peak}.",
                    file=flight.file,
                    outside=with_unit(flight.peak_outside, self.unit),
                    peak=with_unit(peak, self.unit),
                )
                is_meant = flight.rule == "given"
                self.findings.append(
                    Finding("load-left-out", "", message, Source(flight.file), harmless=is_meant)
                )

    def _take_settings(self) -> None:
        problems = Problems()
        load = self.given.load
        for role, channel in self.given.used.items():
            with problems.gather():
                self.sheet.part(f"channels.{role}").take(channel, ROLES[role].label)
        if load:
            with problems.gather():
                self.sheet.part("load").take(load)
            if "density" in self.given.formula and not load.density:
                sea_level = Number(tr("Air density, at sea level"), "ρ", "kg/m^3")
                self.sheet.part("load").enter("density", "1.225 kg/m^3", sea_level, None)
        problems.refuse_if_any()
        if load and load.model == "hinge_moment":
            _check_slope(self.sheet.part("load"), load.at("ch_delta"))

    def _given_spans(self, phases: Phases | None, part: str) -> list[Span]:
        if phases is None:
            return []
        spans = []
        for number, phase in enumerate(phases.spans, 1):
            times = self.sheet.part(f"{part}.{number}")
            times.take(phase, tr("Phase ‘{name}’", name=phase.name))
            if not times["start"] < times["end"]:
                raise refusal(phase.at(), f"'{phase.name}' does not end after it starts; swap them")
            spans.append((str(phase.name), times["start"], times["end"]))
        spans.sort(key=lambda span: span[1])
        for (earlier, _, end), (later, start, _) in pairwise(spans):
            if start < end:
                raise refusal(phases.at(), f"'{later}' starts before '{earlier}' ends; move one")
        return spans

    def _jobs(
        self, files: list[tuple[str, Flight, list[Span]]], problems: Problems
    ) -> Iterator[Job]:
        sheet = self.sheet
        start = self.sheet.prefix + "."
        values = sheet.ledger.values.items()
        settings = {id.removeprefix(start): value for id, value in values if id.startswith(start)}
        wanted = [channel.name for channel in self.given.used.values()]
        for name, flight, spans in with_progress(files, sheet.prefix, "flights"):
            with problems.gather():
                log = fetch_log(
                    name,
                    sheet.workspace.folder,
                    flight.at(),
                    wanted,
                    flight.sheet,
                    decimal=flight.decimal or self.given.decimal,
                    encoding=flight.encoding or self.given.encoding,
                )
                yield Job(name, log, self.given, flight, spans, settings)

    def _add(self, outcome: Outcome) -> None:
        counted = outcome.counted
        cycles = outcome.cycles
        self.phases += [name for name in outcome.phases if name not in self.phases]
        places = np.array([self.phases.index(name) for name in outcome.phases], np.uint8)
        self.store.add(cycles.ranges, cycles.means, cycles.counts, places[cycles.labels])
        self.flights.append(counted)
        self.unit = outcome.histories["load"].unit
        self.findings += outcome.findings
        if counted.spans and (self.shown is None or counted.peak > self.shown.peak):
            self.shown = counted
            self.at_peak = outcome.at_peak
            self.histories = outcome.histories


def _airframes(files: list[tuple[str, Flight, list[Span]]], problems: Problems) -> dict[str, str]:
    """The airframe of each log. `SN-7` and `sn 7` are one airframe."""
    spellings: dict[str, str] = {}
    airframes: dict[str, str] = {}
    for name, flight, _ in files:
        written = flight.airframe or ""
        airframe = spellings.setdefault(squeeze(written), str(written))
        if airframes.setdefault(name, airframe) != airframe:
            problems.add(flight.at(), f"{name} is also listed for '{airframes[name]}'; keep one")
    return airframes


def _check_slope(sheet: Sheet, at: Source) -> None:
    """A slope per degree that is written as 1/rad makes every load 57 times too small."""
    if 0 < abs(sheet["ch_delta"]) < _LEAST_HINGE_SLOPE:
        message = tr(
            "The hinge moment slope of {slope} is unusually small. If the slopes are per degree, "
            "write them in 1/deg.",
            slope=with_unit(sheet["ch_delta"], "1/rad"),
        )
        sheet.finding("unusual-value", "ch_delta", message, at)
