"""From flight logs to counted cycles, one flight at a time."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from evidence.analyses.fields import Number
from evidence.analyses.load_spectrum.channels import ROLES, History, Recording
from evidence.analyses.load_spectrum.inputs import Flight, LoadSpectrum, Phases
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.analyses.progress import with_progress
from evidence.analyses.sheet import Sheet
from evidence.core.phases import find_phases
from evidence.core.rainflow import count_cycles
from evidence.core.signals import suspects, thin
from evidence.ledger.entries import Finding
from evidence.ledger.expression import Operand, compile_tree, names, parse
from evidence.ledger.source import Problems, Source, refusal
from evidence.reading.logs import find_logs, open_log

Span = tuple[str, float, float]
AUTOMATIC = ("take-off", "cruise", "descent", "landing")
WHOLE = "whole log"
_OUTSIDE = 255


@dataclass(frozen=True)
class Counted:
    """What is kept of a flight besides its cycles."""

    file: str
    samples: int
    spans: list[Span]
    cycles: float
    peak: float

    @property
    def seconds(self) -> float:
        return sum(end - start for _, start, end in self.spans)


@dataclass
class Fleet:
    given: LoadSpectrum
    sheet: Sheet
    store: CycleStore = field(default_factory=CycleStore)
    flights: list[Counted] = field(default_factory=list)
    phases: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    unit: str = "N*m"
    # Of the flight with the highest load: its thinned histories, and its channels at that moment.
    shown: Counted | None = None
    histories: dict[str, History] = field(default_factory=dict)
    at_peak: dict[str, float] = field(default_factory=dict)

    @property
    def formula(self) -> str:
        """The load at one moment (Huh et al. 2016, eq. 1)."""
        if self.given.load_model == "measured":
            return "load"
        if self.given.load_model == "proportional":
            return "max_torque * deflection / max_deflection"
        measured = "dynamic_pressure" in self.given.used
        pressure = "dynamic_pressure" if measured else "density * airspeed**2 / 2"
        return f"{pressure} * area * chord * (ch_alpha * alpha + ch_delta * deflection)"

    def count(self) -> None:
        given, folder, problems = self.given, self.sheet.workspace.folder, Problems()
        self._take_settings()
        files: list[tuple[str, Flight, list[Span]]] = []
        common = self._given_spans(given.phases, "phases")
        for number, flight in enumerate(given.flights or (), 1):
            with problems.gather():
                own = (
                    self._given_spans(flight.phases, f"flight_{number}")
                    if flight.phases
                    else common
                )
                files += [
                    (name, flight, own) for name in find_logs(flight.file, folder, flight.at())
                ]
        for name, flight, spans in with_progress(files, self.sheet.prefix, "flights"):
            with problems.gather():
                self._count_flight(name, flight, spans)
        problems.refuse_if_any()
        if not any(flight.spans for flight in self.flights):
            raise refusal(
                given.at("phases"),
                "no flight has any time in a phase; the altitude must show a climb of 2 m, "
                "and given "
                "phases must lie in the log's own time. 'phases: none' counts the whole log",
            )
        hashes = [folder.files[f.file].sha256 for f in self.flights if f.file in folder.files]
        sheets = [flight.sheet for _, flight, _ in files]
        if len(set(hashes)) < len(hashes) and not any(sheets):
            message = f"{len(hashes) - len(set(hashes))} flight(s) repeat another, and count again."
            self.findings.append(Finding("repeated-flight", "", message, given.at("flights")))

    def _take_settings(self) -> None:
        problems, load = Problems(), self.given.load
        for role, channel in self.given.used.items():
            with problems.gather():
                self.sheet.part(f"channels.{role}").take(channel, ROLES[role][0])
        if load:
            with problems.gather():
                self.sheet.part("load").take(load)
            if "density" in self.formula and not load.density:
                sea_level = Number("Air density, at sea level", "ρ", "kg/m^3")
                self.sheet.part("load").enter("density", "1.225 kg/m^3", sea_level, None)
        problems.refuse_if_any()

    def _given_spans(self, phases: Phases | None, part: str) -> list[Span]:
        spans = []
        for number, phase in enumerate(phases.spans if phases else (), 1):
            own = self.sheet.part(f"{part}.{number}")
            own.take(phase, f"Phase ‘{phase.name}’")
            if not own["start"] < own["end"]:
                raise refusal(phase.at(), f"'{phase.name}' does not end after it starts; swap them")
            spans.append((str(phase.name), own["start"], own["end"]))
        spans.sort(key=lambda span: span[1])
        for (earlier, _, end), (later, start, _) in pairwise(spans):
            if phases and start < end:
                raise refusal(phases.at(), f"'{later}' starts before '{earlier}' ends; move one")
        return spans

    def _count_flight(self, file: str, flight: Flight, spans: list[Span]) -> None:
        used, folder = self.given.used, self.sheet.workspace.folder
        log = open_log(file, folder, flight.at(), [c.name for c in used.values()], flight.sheet)
        recording = Recording(log, used, self.sheet)
        histories = recording.histories()
        load, moments = self._load(histories, recording)
        rule, start, end = self.given.rule_for(flight), load.times[0], load.times[-1]
        if rule == "auto":
            altitude = histories["altitude"]
            sound = ~suspects(altitude.values)
            found = find_phases(altitude.times[sound], altitude.values[sound])
            spans = [(AUTOMATIC[phase], first, last) for phase, first, last in found]
            self.phases += [name for name in AUTOMATIC if name not in self.phases]
        elif rule == "none":
            spans = [(WHOLE, start, end)]
        spans = [(n, max(a, start), min(b, end)) for n, a, b in spans if a < end and b > start]
        labels = np.full(len(load.times), _OUTSIDE, np.uint8)
        for name, first, last in spans:
            self.phases += [name] * (name not in self.phases)
            inside = slice(load.times.searchsorted(first), load.times.searchsorted(last, "right"))
            labels[inside] = self.phases.index(name)
        # One count over all phases, so that the cycle from one phase's peak to another's is kept.
        inside_any = np.flatnonzero(labels != _OUTSIDE)
        if len(inside_any) < 2:
            recording.remark("no-flight", Source(file), f"{file} has no time in any phase.")
            spans, inside_any = [], inside_any[:0]
        values = load.values[inside_any]
        cycles = count_cycles(values, labels[inside_any])
        self.store.add(cycles.ranges, cycles.means, cycles.counts, cycles.labels)
        peak = float(np.abs(values).max(initial=0))
        counted = Counted(file, len(load.times), spans, float(cycles.counts.sum()), peak)
        self.flights.append(counted)
        self.findings += recording.findings
        if spans and (self.shown is None or peak > self.shown.peak):
            moment = inside_any[np.abs(values).argmax()]
            self.shown, self.unit = counted, load.unit
            self.at_peak = {"time": load.times[moment]} | {r: v[moment] for r, v in moments.items()}
            self.histories = {
                role: History(*thin(history.times, history.values), history.unit)
                for role, history in (histories | {"load": load}).items()
            }

    def _load(
        self, histories: dict[str, History], recording: Recording
    ) -> tuple[History, dict[str, np.ndarray]]:
        """The load on the time base of its fastest channel, and each channel on that base."""
        if self.given.load_model == "measured":
            return histories["load"], {"load": histories["load"].values}
        tree, constants = parse(self.formula), self.sheet.part("load")
        roles = [role for role in ROLES if role in names(tree) and role in histories]
        base = max((histories[role] for role in roles), key=lambda history: len(history.times))
        moments = {}
        for role in roles:
            own, step = histories[role], np.ptp(histories[role].times) / len(histories[role].times)
            is_same = np.array_equal(own.times, base.times)
            moments[role] = own.values if is_same else np.interp(base.times, own.times, own.values)
            if max(own.times[0] - base.times[0], base.times[-1] - own.times[-1]) > max(
                10 * step, 1
            ):
                name, file = self.given.used[role].name, recording.log.file
                message = f"{file}: ‘{name}’ does not cover the flight; its end values were held."
                recording.remark("missing-samples", Source(file), message)

        def operand(name: str) -> Operand:
            return (
                Operand(histories[name].unit) if name in moments else constants.value(name).operand
            )

        values = {name: constants[name] for name in names(tree) if name not in moments}
        torque = compile_tree(tree, operand).to("N*m")(values | moments)
        if not np.isfinite(torque).all():
            raise refusal(
                self.given.at("load"), "the load is not a finite number; check its inputs"
            )
        return replace(base, values=torque, unit="N*m"), moments
