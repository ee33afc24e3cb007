"""From cumulative exceedances to cycles.

A branch gives, for each level of load, how many cycles reach it. The cycles are ranked from the
most severe, so that the cycle of rank E has the level that is reached E times. Peaks and valleys of
the same rank make one cycle, which is the most damaging way to pair them.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_SLICES = 50  # between two rows; the damage is then within 0.1 % of the integral


@dataclass(frozen=True)
class Branch:
    """Levels from the most severe down, and their exceedances, which therefore never fall."""

    levels: Floats
    exceedances: Floats
    rest: float = math.nan  # the level of the cycles that the branch does not count

    def in_steps(self, ranks: Floats) -> Floats:
        """Each cycle is exactly at the most severe level that it reaches."""
        return np.append(self.levels, self.rest)[np.searchsorted(self.exceedances, ranks)]

    def on_curve(self, ranks: Floats) -> Floats:
        """The level is linear in log rank between rows, and in rank up to a row with 0."""
        first = int(np.sum(self.exceedances == 0))
        if first == len(self.levels):
            return np.full(len(ranks), self.rest)
        counts = self.exceedances[first:]
        with np.errstate(divide="ignore"):
            levels = np.interp(np.log(ranks), np.log(counts), self.levels[first:], right=self.rest)
        if first:
            to_zero = np.interp(ranks, [0, counts[0]], self.levels[first - 1 : first + 1])
            levels = np.where(ranks < counts[0], to_zero, levels)
        return np.asarray(levels)


def slices(exceedances: Floats, as_steps: bool) -> tuple[Floats, Floats]:
    """The rank in the middle of each slice of the cycles, and the number of cycles in it."""
    rows = np.unique(np.append(exceedances, 0))
    if as_steps or len(rows) < 2:
        return (rows[:-1] + rows[1:]) / 2, np.diff(rows)
    parts = [np.linspace(0, rows[1], _SLICES + 1)]
    parts += [np.geomspace(low, high, _SLICES + 1)[1:] for low, high in pairwise(rows[1:])]
    edges = np.concatenate(parts)
    middles = (edges[:-1] + edges[1:]) / 2
    middles[0] = 0  # so that the most severe level occurs
    return middles, np.diff(edges)


def largest(peaks: Floats, counts: Floats, wanted: float) -> Floats:
    """How many of each entry are among the `wanted` cycles with the highest peaks."""
    order = np.argsort(-peaks, kind="stable")
    higher = np.cumsum(counts[order]) - counts[order]
    taken = np.empty(len(peaks))
    taken[order] = np.clip(wanted - higher, 0, counts[order])
    return taken
