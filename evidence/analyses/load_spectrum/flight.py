"""From one flight's log to its counted cycles. It needs no sheet or file, so it runs anywhere."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from evidence.analyses.load_spectrum.channels import Floats, History, Recording
from evidence.analyses.load_spectrum.inputs import ROLES, Flight, LoadSpectrum
from evidence.analyses.load_spectrum.loads import in_unit
from evidence.analyses.load_spectrum.losses import BRIEF, NOTICED, Flown
from evidence.analyses.load_spectrum.repeats import Signature, signature_of
from evidence.analyses.load_spectrum.sensor import sensor_doubt
from evidence.analyses.load_spectrum.whole_flight import (
    Logged,
    WholeFlight,
    close_flight,
    joined_stretches,
)
from evidence.core.phases import find_phases
from evidence.core.rainflow import Cycles, count_cycles
from evidence.core.signals import suspects, thin
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Finding, Value
from evidence.ledger.expression import Operand, compile_tree, names, parse
from evidence.ledger.source import InputError, Source, refusal
from evidence.ledger.words import joined, tr
from evidence.reading.logs.log import Log

Span = tuple[str, float, float]
AUTOMATIC = (tr("take-off"), tr("cruise"), tr("descent"), tr("landing"))
WHOLE = "whole log"
_OUTSIDE = 255
_QUIET = 0.25  # of the scatter of the load in flight


@dataclass(frozen=True)
class Job:
    """All that is needed to count one flight."""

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
    seconds: float  # in the phases, without the gaps
    peak_outside: float  # the largest load that is in no phase
    rule: str  # by which the phases were set
    signature: Signature


@dataclass(frozen=True)
class Outcome:
    """What a job hands back."""

    counted: Counted
    cycles: Cycles  # labelled with their places in `phases`
    phases: list[str]
    findings: list[Finding]
    histories: dict[str, History]  # thinned
    at_peak: dict[str, float]  # the channels at the moment of the highest load
    whole: WholeFlight


def count_flight(job: Job) -> Outcome | InputError:
    """A refusal is handed back, so that those of all flights are told at once."""
    try:
        return _count(job)
    except InputError as error:
        return error.with_traceback(None)


def _count(job: Job) -> Outcome:
    recording = Recording(job.open(), job.given.used, job.settings)
    histories = recording.histories()
    load, channels = _load(job, histories, recording)
    rule = job.given.rule_for(job.flight)
    spans = _spans(job, rule, load, histories, recording)
    phases = list(dict.fromkeys(name for name, _, _ in spans))
    if rule == "auto":
        phases = list(AUTOMATIC)
    labels = _labels(load.times, spans, phases)
    in_flight = np.flatnonzero(labels != _OUTSIDE)
    if len(in_flight) < 2:
        message = tr("{file} has no time in any phase.", file=job.file)
        recording.remark("no-flight", Source(job.file), message)
        spans = []
        in_flight = np.empty(0, np.intp)
    values = load.values[in_flight]
    if job.given.load_model == "measured" and (doubt := sensor_doubt(values, job.file, load.unit)):
        recording.remark("suspect-samples", Source(job.file), doubt)
    # One count over all phases, so that the cycle from one phase's peak to another's is kept.
    cycles = count_cycles(values, labels[in_flight])
    counted = Counted(
        file=job.file,
        samples=len(load.times),
        spans=spans,
        cycles=float(cycles.counts.sum()),
        peak=float(np.abs(values).max(initial=0)),
        digest=recording.digest,
        seconds=sum(last - first for _, first, last in spans) - _overlap(load.gaps, spans),
        peak_outside=float(np.abs(load.values[labels == _OUTSIDE]).max(initial=0)),
        rule=rule,
        signature=signature_of(values, recording.clock_resets),
    )
    _report_gaps(job, spans, histories, recording)
    _report_outages(job, rule, spans, load, histories, recording)
    if recording.log.losses:
        recording.report_losses(_flown(job, rule, histories))

    highest = 0
    if spans:
        highest = int(in_flight[np.abs(values).argmax()])
    at_peak = {"time": load.times[highest]}
    for role, samples in channels.items():
        at_peak[role] = samples[highest]
    thinned = {
        role: History(*thin(history.times, history.values), history.unit)
        for role, history in (histories | {"load": load}).items()
    }
    whole = close_flight(_logged(job, rule, spans, load, histories, recording), labels, len(phases))
    return Outcome(counted, cycles, phases, recording.findings, thinned, at_peak, whole)


def _logged(
    job: Job,
    rule: str,
    spans: list[Span],
    load: History,
    histories: dict[str, History],
    recording: Recording,
) -> Logged:
    counted = [(first, last) for _, first, last in spans]
    airborne = None
    if rule == "auto":
        airborne = joined_stretches(counted)
    elif altitude := histories.get("altitude"):
        found = _found_in(altitude, high_ground=False)
        airborne = joined_stretches([(first, last) for _, first, last in found])
    ground_load = None
    if setting := job.settings.get("ground_load"):
        ground_load = in_unit(setting, load.unit, job.given.at("ground_load"))
    is_cut_off = airborne is None and any(loss.is_end for loss in recording.log.losses)
    is_measured = job.given.load_model == "measured"
    return Logged(job.file, load, is_measured, counted, airborne, ground_load, is_cut_off)


def _found_in(altitude: History, *, high_ground: bool) -> list[tuple[int, float, float]]:
    sound = ~suspects(altitude.values)
    return find_phases(altitude.times[sound], altitude.values[sound], high_ground)


def _labels(times: Floats, spans: list[Span], phases: list[str]) -> NDArray[np.uint8]:
    """For each sample, the place of its phase in `phases`."""
    labels = np.full(len(times), _OUTSIDE, np.uint8)
    for name, first, last in spans:
        labels[times.searchsorted(first) : times.searchsorted(last, "right")] = phases.index(name)
    return labels


def _spans(
    job: Job, rule: str, load: History, histories: dict[str, History], recording: Recording
) -> list[Span]:
    """The phases of the flight, cut to the time for which there is a load."""
    start = load.times[0]
    end = load.times[-1]
    if rule == "none":
        return [(WHOLE, start, end)]
    spans = job.spans
    if rule == "auto":
        spans = _found_spans(job.file, load, histories["altitude"], recording)
    return [
        (name, max(first, start), min(last, end))
        for name, first, last in spans
        if first < end and last > start
    ]


def _found_spans(file: str, load: History, altitude: History, recording: Recording) -> list[Span]:
    """A high, level start or end of the log is an airfield only if the load is quiet there."""
    sound = ~suspects(altitude.values)
    times = altitude.times[sound]
    heights = altitude.values[sound]
    found = find_phases(times, heights)
    in_the_air = find_phases(times, heights, high_ground=False)
    is_flown = _within(load.times, found)
    flown = load.values[is_flown]
    level = load.values[_within(load.times, in_the_air) & ~is_flown]
    if len(flown) and len(level) > 1 and level.std() > _QUIET * flown.std():
        found = in_the_air
        message = tr(
            "{file} starts or ends high and level, and the load goes on there. That was counted "
            "as flight.",
            file=file,
        )
        # Time that is as hard as the rest cannot thin the spectrum out.
        is_as_hard = level.std() >= 0.95 * flown.std()
        recording.remark("doubtful-phases", Source(file), message, harmless=bool(is_as_hard))
    return [(AUTOMATIC[phase], first, last) for phase, first, last in found]


def _flown(job: Job, rule: str, histories: dict[str, History]) -> Flown:
    """The time in which a load would count, also where the log has none.

    Only the altitude can show that a log with no given phases went on until after the landing.
    """
    if rule == "given":
        return Flown([(first, last) for _, first, last in job.spans], is_given=True)
    found = []
    if altitude := histories.get("altitude"):
        sound = ~suspects(altitude.values)
        times = altitude.times[sound]
        phases = find_phases(times, altitude.values[sound], high_ground=False)
        found = _open_ended(phases, times)
    if found and rule != "none":
        return Flown(found, is_given=False)
    landing = max((last for _, last in found), default=np.inf)
    last_sample = min(history.times[-1] for history in histories.values())
    return Flown([(-np.inf, max(landing, last_sample))], is_given=False)


def _open_ended(phases: list[tuple[int, float, float]], times: Floats) -> list[tuple[float, float]]:
    """A phase that the log starts in has no known start, and one that it ends in no known end."""
    stretches = [[first, last] for _, first, last in phases]
    if stretches and stretches[0][0] <= times[0]:
        stretches[0][0] = -np.inf
    if stretches and stretches[-1][1] >= times[-1]:
        stretches[-1][1] = np.inf
    return [(first, last) for first, last in stretches]


def _within(times: Floats, spans: Iterable[tuple[object, float, float]]) -> NDArray[np.bool_]:
    inside = np.zeros(len(times), bool)
    for _, first, last in spans:
        inside[times.searchsorted(first) : times.searchsorted(last, "right")] = True
    return inside


def _overlap(stretches: Iterable[tuple[float, float]], spans: list[Span]) -> float:
    """The time that the stretches have in common with the spans."""
    return sum(
        max(0.0, min(end, last) - max(start, first))
        for start, end in stretches
        for _, first, last in spans
    )


def _report_gaps(
    job: Job, spans: list[Span], histories: dict[str, History], recording: Recording
) -> None:
    """A gap is not flight time. It blocks if it could hide a manoeuvre in flight."""
    for role, history in histories.items():
        if history.first_gap is None:
            continue
        gaps = history.gaps
        message = tr(
            "{file}: ‘{name}’ has {gaps} gap(s) of {lost} in all, from {times}. They are "
            "not counted as flight time.",
            file=job.file,
            name=history.name,
            gaps=len(gaps),
            lost=with_unit(float(sum(end - start for start, end in gaps)), "s"),
            times=with_unit(gaps[0][0], "s"),
        )
        is_of_load = role in names(parse(job.given.formula))
        blocks = is_of_load and any(_overlap([gap], spans) > BRIEF for gap in gaps)
        if blocks:
            message = joined([message, tr("The load in that time is not known.")], " ")
        recording.remark("missing-samples", history.first_gap, message, harmless=not blocks)


def _report_outages(
    job: Job,
    rule: str,
    spans: list[Span],
    load: History,
    histories: dict[str, History],
    recording: Recording,
) -> None:
    """Where a channel of the load is lost while the flight goes on, the peak may be lost too."""
    if rule == "none":
        spans = [(WHOLE, -np.inf, np.inf)]
    elif rule == "given":
        spans = job.spans
    roles = [role for role in names(parse(job.given.formula)) if role in histories]
    for role in roles:
        history = histories[role]
        lost = _overlap(history.outages, spans)
        if not np.array_equal(history.times, load.times):  # its gaps were bridged by straight lines
            bridged = _overlap(history.gaps, spans) - _overlap(load.gaps, spans)
            lost = max(lost, bridged)
        if lost > NOTICED * np.ptp(load.times):
            message = tr(
                "{file}: ‘{name}’ is lost for {lost} while the log goes on, so the load in that "
                "time is not known.",
                file=job.file,
                name=job.given.used[role].name,
                lost=with_unit(lost, "s"),
            )
            recording.remark("missing-samples", Source(job.file), message)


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
        history = histories[role]
        moments[role] = history.values
        if not np.array_equal(history.times, base.times):
            moments[role] = np.interp(base.times, history.times, history.values)
        step = np.ptp(history.times) / len(history.times)
        uncovered = max(history.times[0] - base.times[0], base.times[-1] - history.times[-1])
        if uncovered > max(10 * step, 1):
            message = tr(
                "{file}: ‘{name}’ does not cover the flight; its end values were held.",
                file=job.file,
                name=job.given.used[role].name,
            )
            recording.remark("missing-samples", Source(job.file), message)
    constants = {name: job.settings[f"load.{name}"] for name in names(tree) if name not in moments}

    def operand(name: str) -> Operand:
        if name in moments:
            return Operand(histories[name].unit)
        return constants[name].operand

    values = {name: value.plain for name, value in constants.items()}
    torque = compile_tree(tree, operand).to("N*m")(values | moments)
    if not np.isfinite(torque).all():
        raise refusal(job.given.at("load"), "the load is not a finite number; check its inputs")
    return replace(base, values=torque, unit="N*m"), moments
