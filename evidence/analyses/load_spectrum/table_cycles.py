"""From the numbers of a ready spectrum to its cycles, each with a range and a signed mean."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evidence.core.exceedance import Branch, Floats, largest, slices
from evidence.ledger.source import refusal
from evidence.reading.tables.records import Records


@dataclass(frozen=True)
class TableCycles:
    """A peak with no range is kept as the mean of a cycle whose range is 0."""

    ranges: Floats
    means: Floats
    counts: Floats
    is_past_the_table: NDArray[np.bool_] | bool = False  # it exceeds the highest level


def ranges_and_means(
    cells: dict[str, Floats], mean: float, base: float | None, records: Records
) -> tuple[Floats, Floats]:
    """Of each row. `mean` and `base` stand for a column that the table lacks."""
    peaks = next((cells[role] for role in ("max", "torque", "level") if role in cells), None)
    ranges = cells.get("range")
    if "amplitude" in cells:
        ranges = 2 * cells["amplitude"]
    if ranges is not None:
        return ranges, _means(ranges, peaks, cells, mean, records)
    assert peaks is not None
    if "min" in cells:
        others = cells["min"]
    elif "mean" in cells:
        others = 2 * cells["mean"] - peaks
    elif "ratio" in cells:
        others = cells["ratio"] * peaks
    elif base is not None:
        others = np.full(len(peaks), base)
    else:
        return np.zeros(len(peaks)), peaks
    return np.abs(peaks - others), (peaks + others) / 2


def _means(
    ranges: Floats, peaks: Floats | None, cells: dict[str, Floats], mean: float, records: Records
) -> Floats:
    if "mean" in cells:
        return cells["mean"]
    if peaks is not None:
        return peaks - ranges / 2
    if "min" in cells:
        return cells["min"] + ranges / 2
    if "ratio" in cells:
        for row in np.flatnonzero(cells["ratio"] == 1):
            raise refusal(
                records.row_sources[row], "with the ratio 1 the mean is not known; give it"
            )
        return ranges / 2 * (1 + cells["ratio"]) / (1 - cells["ratio"])
    return np.full(len(ranges), mean)


def from_exceedances(
    rows: TableCycles, base: float | None, as_steps: bool, records: Records
) -> TableCycles:
    """`rows` has the exceedances in place of counts.

    With a `base`, the levels above it and those below it are two branches.
    """
    highs = rows.means + rows.ranges / 2
    lows = rows.means - rows.ranges / 2
    if base is not None:
        is_up = rows.means > base
        is_down = rows.means < base
        is_at_base = ~(is_up | is_down)  # such a row ends each branch that there is
        is_up |= is_at_base & is_up.any()
        is_down |= is_at_base & is_down.any()
        upper = _branch(highs, rows.ranges, rows.counts, is_up, base, records)
        lower = _branch(lows, rows.ranges, rows.counts, is_down, base, records)
    else:
        severity = rows.ranges
        if not rows.ranges.any():
            severity = highs = lows = np.abs(rows.means)
        every = np.ones(len(highs), bool)
        upper = _branch(highs, severity, rows.counts, every, np.nan, records)
        lower = _branch(lows, severity, rows.counts, every, np.nan, records)
    ranks, counts = slices(rows.counts, as_steps)
    if as_steps:
        highs = upper.in_steps(ranks)
        lows = lower.in_steps(ranks)
        return TableCycles(highs - lows, (highs + lows) / 2, counts)
    highs = upper.on_curve(ranks)
    lows = lower.on_curve(ranks)
    past = max(branch.exceedances[:1].sum() for branch in (upper, lower))
    return TableCycles(highs - lows, (highs + lows) / 2, counts, ranks < past)


def _branch(
    levels: Floats,
    severity: Floats,
    exceedances: Floats,
    chosen: NDArray[np.bool_],
    rest: float,
    records: Records,
) -> Branch:
    rows = np.flatnonzero(chosen)
    rows = rows[np.argsort(-severity[rows], kind="stable")]
    is_wrong = (np.diff(exceedances[rows]) < 0) | (np.diff(severity[rows]) == 0)
    for row in rows[1:][is_wrong]:
        raise refusal(
            records.row_sources[row],
            "each level needs one row, and a higher level cannot be exceeded more often; choose "
            "one curve with 'where', or give the 'base_load' if there are levels on both sides",
        )
    return Branch(levels[rows], exceedances[rows], rest)


def ground_air_ground(cycles: TableCycles, ground: float, flights: float) -> TableCycles:
    """One cycle for each flight, from the ground to that flight's furthest load.

    No two of the furthest loads are taken to be in one flight, which does the most damage.
    A flight with no cycle in the table goes to the mean load.
    """
    usual = float(np.average(cycles.means, weights=cycles.counts))
    sign = math.copysign(1, usual - ground)
    furthest = sign * cycles.means + cycles.ranges / 2
    nearest = np.minimum(furthest - cycles.ranges, sign * ground)
    counts = largest(furthest, cycles.counts, flights)
    furthest = np.append(np.maximum(furthest, sign * ground), sign * usual)
    nearest = np.append(nearest, sign * ground)
    counts = np.append(counts, max(flights - cycles.counts.sum(), 0))
    return TableCycles(furthest - nearest, sign * (furthest + nearest) / 2, counts)
