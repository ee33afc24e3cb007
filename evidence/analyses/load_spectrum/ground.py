"""Whether a spectrum comes back to the ground about once in each flight."""

from collections.abc import Sequence

import numpy as np

from evidence.analyses.load_spectrum.loads import could_be_load_factor
from evidence.core.exceedance import Floats
from evidence.ledger.entries import Finding
from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.methods.spectra import Record

_LEAST_SHARE = 0.5  # of the flights
_LONG_FLIGHT = 10  # hours, where the number of flights is not known
_LEVEL_FLIGHT = 0.9  # the least load factor that counts as such
_NEAR = 0.25  # of the way from the ground to the usual load
_ROUNDING = 1e-9


def doubt_ground(
    record: Record, unit: str, are_exceedances: bool, has_means: bool, at: Source
) -> list[Finding]:
    """Load factors, and exceedances about a steady load, are as a rule those of flight alone."""
    ranges, means, counts = _cycles_of(record)
    if record.ground is not None or not counts.sum():
        return []
    past_zero = ranges / 2 - np.abs(means)
    rounding = _ROUNDING * ranges.max()
    usual_loads = ((means.min() + means.max()) / 2, np.average(means, weights=counts))
    if any(could_be_load_factor(unit, float(load)) for load in usual_loads):
        is_from_ground = past_zero > rounding
        if np.abs(means).max() > _LEVEL_FLIGHT / 2:
            is_from_ground &= np.abs(means) + ranges / 2 >= _LEVEL_FLIGHT
        is_missing = are_exceedances or not has_means or _is_rare(counts[is_from_ground], record)
    else:
        is_from_ground = past_zero >= -rounding
        is_rare = not is_from_ground.all() and _is_rare(counts[is_from_ground], record)
        is_missing = are_exceedances and is_rare
    if not is_missing:
        return []
    message = tr(
        "The table seems to hold only loads in flight, and no cycle from the ground. Give the "
        "spectrum its ‘ground_load’ and ‘flight_count’."
    )
    return [Finding("ground-missing", "", message, at)]


def doubt_missions(records: Sequence[Record], at: Source) -> list[Finding]:
    """If one mission of a mix has a load on the ground, the others must reach it too."""
    grounds = {record.ground for record in records if record.ground is not None}
    if not grounds:
        return []
    lacking = [
        record.mission
        for record in records
        if record.ground is None and not any(_reaches(ground, record) for ground in grounds)
    ]
    doubts = []
    for mission in dict.fromkeys(lacking):
        message = tr(
            "Another mission has a ‘ground_load’, and ‘{name}’ does not reach that load in each "
            "flight. Give it a ‘ground_load’ too.",
            name=mission,
        )
        doubts.append(Finding("ground-missing", "", message, at))
    return doubts


def _reaches(ground: float, record: Record) -> bool:
    ranges, means, counts = _cycles_of(record)
    if not counts.sum():
        return True  # it has a finding of its own
    way = abs(np.average(means, weights=counts) - ground)
    comes_near = np.abs(means - ground) <= ranges / 2 + _NEAR * way
    return not _is_rare(counts[comes_near & (ranges >= way / 2)], record)


def _is_rare(counts: Floats, record: Record) -> bool:
    flights = record.flights or record.hours / _LONG_FLIGHT
    if record.is_flight:
        flights = 1
    return bool(counts.sum() < _LEAST_SHARE * flights)


def _cycles_of(record: Record) -> tuple[Floats, Floats, Floats]:
    chunks = list(record.cycles())
    ranges, means, counts = (
        np.concatenate([np.empty(0), *(chunk[field] for chunk in chunks)])
        for field in ("range", "mean", "count")
    )
    return ranges, means, counts
