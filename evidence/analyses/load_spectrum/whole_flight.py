"""A flight as fatigue needs it: with its time on the ground, and closed on itself.

The cycle from the load on the ground to the highest in flight often does most of the damage. So
this also looks for the ways in which a log can lack it.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evidence.analyses.load_spectrum.channels import History
from evidence.analyses.load_spectrum.job import Span
from evidence.analyses.load_spectrum.loads import could_be_load_factor
from evidence.analyses.load_spectrum.losses import BRIEF
from evidence.analyses.load_spectrum.sensor import sensor_doubt
from evidence.analyses.load_spectrum.spans import WHOLE, overlap
from evidence.core.rainflow import Cycles, count_repeating
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Finding
from evidence.ledger.source import Source
from evidence.ledger.words import tr

Stretch = tuple[float, float]

_AT_REST = 0.05  # of the range of the load
_LEAST_GROUND = 5.0  # seconds at each end
_LEAST_STOP = 300.0  # seconds at rest between two flights
_LEAST_SAMPLES = 10  # that show it


@dataclass(frozen=True)
class WholeFlight:
    """Its cycles are labelled with their phases, then the time outside them, then the largest."""

    cycles: Cycles
    idle_seconds: float  # that count, and are not flight
    doubts: list[Finding]


@dataclass(frozen=True)
class Logged:
    """What is known of one log."""

    file: str
    load: History
    is_measured: bool
    counted: list[Span]
    airborne: list[Stretch] | None  # each of its flights, if it has an altitude
    ground_load: float | None
    is_cut_off: bool  # and no altitude shows that this was after the landing


def close_flight(log: Logged, labels: NDArray[np.uint8], phases: int) -> WholeFlight:
    """`labels` gives each sample its phase, or a higher number if it has none."""
    values = log.load.values
    labels = np.minimum(labels, np.uint8(phases))
    if log.ground_load is not None:
        take_offs = [start for start, _ in log.airborne or ()] or [-np.inf]
        places = log.load.times.searchsorted(take_offs)
        values = np.insert(values, places, log.ground_load)
        labels = np.insert(labels, places, phases)
    cycles = count_repeating(values, labels)
    if cycles.labels is not None and len(cycles.labels):
        cycles.labels[-1] = phases + 1
    doubts = [*_ground_doubts(log), *_doubts_outside_phases(log), *_doubt_sampling(log)]
    return WholeFlight(cycles, _idle_seconds(log), doubts)


def joined_stretches(spans: Iterable[tuple[object, float, float]]) -> list[Stretch]:
    """Phases that follow each other with no break are one flight."""
    flights: list[Stretch] = []
    for _, start, end in spans:
        if flights and start <= flights[-1][1]:
            flights[-1] = (flights[-1][0], end)
        else:
            flights.append((start, end))
    return flights


def _ground_doubts(log: Logged) -> list[Finding]:
    at = Source(log.file)
    usual = float(log.load.values.mean())
    is_load_factor = could_be_load_factor(log.load.unit, usual)
    doubts = []
    if log.airborne and len(log.airborne) > 1:
        message = tr(
            "{file} seems to hold {count} flights, and counts as one. That is on the safe side.",
            file=log.file,
            count=len(log.airborne),
        )
        doubts.append(Finding("ground-time", "", message, at, harmless=True))
    if log.ground_load is not None:
        if is_load_factor and usual < min(log.ground_load, -0.5) and log.ground_load <= 0:
            message = tr(
                "The load factor in {file} is negative in flight, and so is ‘ground_load’. If the "
                "sensor points down, give the channel scale: -1.",
                file=log.file,
            )
            doubts.append(Finding("ground-missing", "", message, at))
    elif is_load_factor:
        message = tr(
            "The load is a load factor, which is 1 both on the ground and in level flight. So it "
            "does not show that a wing is unloaded between flights."
        )
        doubts.append(Finding("ground-missing", "", message))
    elif log.airborne is not None and not _has_ground(log.load, log.airborne):
        message = tr("{file} does not seem to start and end on the ground.", file=log.file)
        doubts.append(Finding("ground-missing", "", message, at))
    return doubts


def _has_ground(load: History, airborne: list[Stretch]) -> bool:
    """Low and level flight looks like the ground in the altitude, and not in the load."""
    if not airborne:
        return False
    take_off = airborne[0][0]
    landing = airborne[-1][1]
    if min(take_off - load.times[0], load.times[-1] - landing) < _LEAST_GROUND:
        return False
    is_between = (load.times >= take_off) & (load.times <= landing)
    if not is_between.any():
        return False
    flown = load.values[is_between]
    ends = load.values[~is_between]
    is_as_lively = ends.std() > 0.5 * flown.std()
    return not (is_as_lively and abs(ends.mean() - flown.mean()) < 0.5 * flown.std())


def _doubts_outside_phases(log: Logged) -> list[Finding]:
    """Faults on the ground do no harm to the spectrum in flight, and can to the whole flight."""
    at = Source(log.file)
    doubts = []
    unseen = [gap for gap in log.load.gaps if np.ptp(gap) - overlap([gap], log.counted) > BRIEF]
    if unseen:
        message = tr(
            "{file} has a gap outside its phases, from {time}. Fatigue counts that time too.",
            file=log.file,
            time=with_unit(float(unseen[0][0]), "s"),
        )
        doubts.append(Finding("missing-samples", "", message, at))
    is_all_counted = log.counted == [(WHOLE, log.load.times[0], log.load.times[-1])]
    if log.is_cut_off and not is_all_counted:
        message = tr("{file} is cut off, and may lack the landing.", file=log.file)
        doubts.append(Finding("missing-samples", "", message, at))
    if log.is_measured and not is_all_counted:
        values = log.load.values
        if message := sensor_doubt(values, log.file, log.load.unit, may_rest=True):
            doubts.append(Finding("suspect-samples", "", message, at))
    return doubts


def _doubt_sampling(log: Logged) -> list[Finding]:
    """Advice only, since a list of peaks and valleys looks the same."""
    values = log.load.values
    if len(values) < 100 or np.diff(values).std() <= values.std():
        return []
    message = tr(
        "The load in {file} jumps from sample to sample. If it was sampled too slowly, peaks are "
        "missing and the life is too long.",
        file=log.file,
    )
    return [Finding("suspect-samples", "", message, Source(log.file), harmless=True)]


def _idle_seconds(log: Logged) -> float:
    """The time that counts, and that is on the ground."""
    if log.airborne is None:
        return overlap(_at_rest(log.load), log.counted)
    return sum(end - start for _, start, end in log.counted) - overlap(log.airborne, log.counted)


def _at_rest(load: History) -> list[Stretch]:
    """Where the load stays as it starts or ends: at those ends, or for long in between."""
    times = load.times
    band = _AT_REST * np.ptp(load.values)
    is_at_rest = np.abs(load.values - load.values[0]) <= band
    is_at_rest |= np.abs(load.values - load.values[-1]) <= band
    edges = np.flatnonzero(np.diff(is_at_rest, prepend=False, append=False))
    firsts = edges[0::2]
    lasts = edges[1::2] - 1
    is_stop = (times[lasts] - times[firsts] > _LEAST_STOP) & (lasts - firsts > _LEAST_SAMPLES)
    kept = is_stop | (firsts == 0) | (lasts == len(times) - 1)
    return list(zip(times[firsts[kept]], times[lasts[kept]], strict=True))
