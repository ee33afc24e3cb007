"""The phases of one flight: given, or found from its altitude."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from evidence.analyses.load_spectrum.channels import Floats, History, Recording
from evidence.analyses.load_spectrum.job import Job, Span
from evidence.analyses.load_spectrum.losses import Flown
from evidence.core.phases import find_phases
from evidence.core.signals import suspects
from evidence.ledger.source import Source
from evidence.ledger.words import tr

AUTOMATIC = (tr("take-off"), tr("cruise"), tr("descent"), tr("landing"))
WHOLE = "whole log"
OUTSIDE = 255
_QUIET = 0.25  # of the scatter of the load in flight


def phase_labels(times: Floats, spans: list[Span], phases: list[str]) -> NDArray[np.uint8]:
    """For each sample, the place of its phase in `phases`."""
    labels = np.full(len(times), OUTSIDE, np.uint8)
    for name, first, last in spans:
        labels[times.searchsorted(first) : times.searchsorted(last, "right")] = phases.index(name)
    return labels


def phases_of(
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


def time_flown(job: Job, rule: str, histories: dict[str, History]) -> Flown:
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


def overlap(stretches: Iterable[tuple[float, float]], spans: list[Span]) -> float:
    """The time that the stretches have in common with the spans."""
    return sum(
        max(0.0, min(end, last) - max(start, first))
        for start, end in stretches
        for _, first, last in spans
    )


def found_in(altitude: History) -> list[tuple[int, float, float]]:
    """The phases that the altitude shows, with no high and level stretch taken for the ground."""
    sound = ~suspects(altitude.values)
    return find_phases(altitude.times[sound], altitude.values[sound], high_ground=False)
