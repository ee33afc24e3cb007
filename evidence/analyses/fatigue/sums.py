"""Sums over every cycle of a spectrum. The cycles are read a chunk at a time, and never binned."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from evidence.analyses.fatigue.detail import Detail
from evidence.core.fatigue import Floats
from evidence.core.sn_fit import Mask
from evidence.methods.spectra import Chunk, Record

SIZES = 10  # bins of range, for the reader
LEVELS = 200  # of equivalent stress, for the figure


@dataclass
class Extremes:
    """The ends of the stresses, and the cycle with the highest equivalent stress."""

    highest: float = -math.inf
    lowest: float = math.inf
    amplitude: float = 0.0
    equivalent: float = -math.inf
    load_range: float = 0.0  # of that cycle
    load_mean: float = 0.0
    file: str = ""


@dataclass
class Shares:
    """Where the damage comes from. All but `by_record` are weighted as the mix says."""

    by_record: list[float] = field(default_factory=list)
    by_phase: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    by_size: Floats = field(default_factory=lambda: np.zeros(SIZES))
    cycles_by_size: Floats = field(default_factory=lambda: np.zeros(SIZES))
    cycles_by_level: Floats = field(default_factory=lambda: np.zeros(LEVELS))


def _chunks(records: Sequence[Record]) -> Iterator[tuple[Record, Chunk]]:
    for record in records:
        for cycles in record.cycles():
            yield record, cycles


def total_damage(detail: Detail, records: Sequence[Record]) -> float:
    """Miner's sum, for the duration of the spectrum."""
    return math.fsum(
        record.weight * detail.damage(cycles).sum() for record, cycles in _chunks(records)
    )


def damage_where(
    is_chosen: Callable[[Chunk], Mask], detail: Detail, records: Sequence[Record]
) -> float:
    """The part of the sum that is from the chosen cycles."""
    return math.fsum(
        record.weight * detail.damage(cycles[is_chosen(cycles)]).sum()
        for record, cycles in _chunks(records)
    )


def occurs(is_chosen: Callable[[Chunk], Mask], records: Sequence[Record]) -> bool:
    """Whether there is any such cycle."""
    return any(is_chosen(cycles).any() for _, cycles in _chunks(records))


def extremes_of(detail: Detail, records: Sequence[Record]) -> Extremes:
    """One pass over the cycles."""
    found = Extremes()
    for record, cycles in _chunks(records):
        amplitudes, means = detail.stresses(cycles)
        found.highest = max(found.highest, float((means + amplitudes).max()))
        found.lowest = min(found.lowest, float((means - amplitudes).min()))
        found.amplitude = max(found.amplitude, float(amplitudes.max()))
        stresses = detail.mean_stress.equivalent(amplitudes, means)
        worst = int(stresses.argmax())
        if stresses[worst] > found.equivalent:
            found.equivalent = float(stresses[worst])
            found.load_range = float(cycles["range"][worst])
            found.load_mean = float(cycles["mean"][worst])
            found.file = record.name
    return found


def shares_of(detail: Detail, records: Sequence[Record], extremes: Extremes) -> Shares:
    """One more pass, once the extremes have set the bins."""
    shares = Shares()
    for record in records:
        own = []
        for cycles in record.cycles():
            amplitudes, means = detail.stresses(cycles)
            stresses = detail.mean_stress.equivalent(amplitudes, means)
            damages = cycles["count"] * detail.curve.damage(stresses)
            own.append(damages.sum())
            damages *= record.weight
            counts = record.weight * cycles["count"]
            by_phase = np.bincount(cycles["phase"], damages, len(record.phases))
            for phase, damage in zip(record.phases, by_phase, strict=True):
                shares.by_phase[phase] += float(damage)
            sizes = _bins(amplitudes, extremes.amplitude, SIZES)
            shares.by_size += np.bincount(sizes, damages, SIZES)
            shares.cycles_by_size += np.bincount(sizes, counts, SIZES)
            if 0 < extremes.equivalent < math.inf:
                levels = _bins(stresses, extremes.equivalent, LEVELS)
                shares.cycles_by_level += np.bincount(levels, counts, LEVELS)
        shares.by_record.append(math.fsum(own))
    return shares


def _bins(values: Floats, largest: float, bins: int) -> np.ndarray:
    """A bin holds its upper edge, and the last ends at the largest value."""
    return np.asarray(np.clip(np.ceil(values / largest * bins - 1e-9) - 1, 0, bins - 1), int)
