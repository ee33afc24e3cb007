"""From one flight's log to its counted cycles. It needs no sheet or file, so it runs anywhere."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from evidence.analyses.load_spectrum.channels import ROLES, History, Recording
from evidence.analyses.load_spectrum.inputs import Flight, LoadSpectrum
from evidence.core.phases import find_phases
from evidence.core.rainflow import Cycles, count_cycles
from evidence.core.signals import suspects, thin
from evidence.ledger.entries import Finding, Value
from evidence.ledger.expression import Operand, compile_tree, names, parse
from evidence.ledger.source import InputError, Source, refusal
from evidence.ledger.words import tr
from evidence.reading.logs import Log

Span = tuple[str, float, float]
AUTOMATIC = (tr("take-off"), tr("cruise"), tr("descent"), tr("landing"))
WHOLE = "whole log"
_OUTSIDE = 255


@dataclass(frozen=True)
class Job:
    file: str
    open: Callable[[], Log]
    given: LoadSpectrum
    flight: Flight
    spans: list[Span]
    settings: dict[str, Value]  # by their names within the analysis


@dataclass(frozen=True)
class Counted:
    """What is kept of a flight besides its cycles."""

    file: str
    samples: int
    spans: list[Span]
    cycles: float
    peak: float
    digest: str  # of the samples that were read

    @property
    def seconds(self) -> float:
        return sum(end - start for _, start, end in self.spans)


@dataclass(frozen=True)
class Outcome:
    counted: Counted
    cycles: Cycles  # labelled with their places in `phases`
    phases: list[str]
    findings: list[Finding]
    histories: dict[str, History]  # thinned
    at_peak: dict[str, float]  # the channels at the moment of the highest load


def count_flight(job: Job) -> Outcome | InputError:
    """A refusal is handed back, so that those of all flights are told at once."""
    try:
        return _count(job)
    except InputError as error:
        return error.with_traceback(None)


def _count(job: Job) -> Outcome:
    recording = Recording(job.open(), job.given.used, job.settings)
    histories = recording.histories()
    load, moments = _load(job, histories, recording)
    rule, start, end = job.given.rule_for(job.flight), load.times[0], load.times[-1]
    spans = [(WHOLE, start, end)] if rule == "none" else job.spans
    if rule == "auto":
        altitude = histories["altitude"]
        sound = ~suspects(altitude.values)
        found = find_phases(altitude.times[sound], altitude.values[sound])
        spans = [(AUTOMATIC[phase], first, last) for phase, first, last in found]
    spans = [(n, max(a, start), min(b, end)) for n, a, b in spans if a < end and b > start]
    phases = list(AUTOMATIC if rule == "auto" else dict.fromkeys(name for name, _, _ in spans))
    labels = np.full(len(load.times), _OUTSIDE, np.uint8)
    for name, first, last in spans:
        inside = slice(load.times.searchsorted(first), load.times.searchsorted(last, "right"))
        labels[inside] = phases.index(name)
    # One count over all phases, so that the cycle from one phase's peak to another's is kept.
    inside_any = np.flatnonzero(labels != _OUTSIDE)
    if len(inside_any) < 2:
        message = tr("{file} has no time in any phase.", file=job.file)
        recording.remark("no-flight", Source(job.file), message)
        spans, inside_any = [], inside_any[:0]
    values = load.values[inside_any]
    cycles = count_cycles(values, labels[inside_any])
    peak, total = float(np.abs(values).max(initial=0)), float(cycles.counts.sum())
    counted = Counted(job.file, len(load.times), spans, total, peak, recording.digest)
    moment = inside_any[np.abs(values).argmax()] if spans else 0
    at_peak = {"time": load.times[moment]} | {role: v[moment] for role, v in moments.items()}
    thinned = {
        role: History(*thin(history.times, history.values), history.unit)
        for role, history in (histories | {"load": load}).items()
    }
    return Outcome(counted, cycles, phases, recording.findings, thinned, at_peak)


def _load(
    job: Job, histories: dict[str, History], recording: Recording
) -> tuple[History, dict[str, np.ndarray]]:
    """The load on the time base of its fastest channel, and each channel on that base."""
    if job.given.load_model == "measured":
        return histories["load"], {"load": histories["load"].values}
    tree = parse(job.given.formula)
    roles = [role for role in ROLES if role in names(tree) and role in histories]
    base = max((histories[role] for role in roles), key=lambda history: len(history.times))
    moments = {}
    for role in roles:
        own, step = histories[role], np.ptp(histories[role].times) / len(histories[role].times)
        is_same = np.array_equal(own.times, base.times)
        moments[role] = own.values if is_same else np.interp(base.times, own.times, own.values)
        if max(own.times[0] - base.times[0], base.times[-1] - own.times[-1]) > max(10 * step, 1):
            message = tr(
                "{file}: ‘{name}’ does not cover the flight; its end values were held.",
                file=job.file,
                name=job.given.used[role].name,
            )
            recording.remark("missing-samples", Source(job.file), message)
    constants = {name: job.settings[f"load.{name}"] for name in names(tree) if name not in moments}

    def operand(name: str) -> Operand:
        return Operand(histories[name].unit) if name in moments else constants[name].operand

    values = {name: value.plain for name, value in constants.items()}
    torque = compile_tree(tree, operand).to("N*m")(values | moments)
    if not np.isfinite(torque).all():
        raise refusal(job.given.at("load"), "the load is not a finite number; check its inputs")
    return replace(base, values=torque, unit="N*m"), moments
