"""Subset simulation (Au and Beck 2001), with adaptive conditional sampling.

A rare event is reached through levels that each hold a tenth of the one before. The error is
taken from the scatter of independent runs, since the samples within one run are not independent.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from evidence.core.late_scipy import special
from evidence.core.reliability.problem import CONVERGED, PRECISE, Estimate, Problem
from evidence.core.reliability.variables import Floats

CHAINS = 2000
STEPS = 10
FLOOR = 1e-16  # a run that gets this far without a failure gives a bound only
LEAST_RUNS = 12
MOST_RUNS = 96
_BUDGET = 1.5e9  # samples times their cost
_ACCEPTANCE = 0.44


@dataclass(frozen=True)
class Run:
    reached: float  # the probability of g < 0, or of the last level if no sample failed
    failed: Floats
    samples: int
    levels: Floats  # values of g, falling
    shares: Floats  # the probability of g below each


def simulate(problem: Problem, index: int, until: float = 0, floor: float = FLOOR) -> Run:
    """One run, which ends where g is below `until`, at the `floor`, or on a flat stretch of g."""
    random = problem.random(1, index)
    u = random.standard_normal((problem.size, CHAINS * STEPS))
    g = problem.margin(u)
    share = 1.0  # the probability of the current level
    step = 0.6  # the first stride of the chains
    curve: list[tuple[Floats, Floats]] = []
    while True:
        ordered = np.sort(g)
        ranks = np.geomspace(len(g) - 1, CHAINS, 12).astype(int)
        if curve:
            ranks = ranks[1:]  # the highest is where the level before ended
        curve.append((ordered[ranks], share * np.searchsorted(ordered, ordered[ranks]) / len(g)))
        level = ordered[CHAINS]
        if ordered[0] == level:  # a step in g: go down to it, if anything lies above
            level = np.nextafter(level, np.inf)
        inside = np.flatnonzero(g < level)
        if level <= until or share < floor or len(inside) > 0.95 * len(g):
            break
        share *= len(inside) / len(g)
        seeds = np.resize(random.permutation(inside), CHAINS)
        u, g, step = _wander(problem, random, u[:, seeds], g[seeds], level, step)
    failed = np.flatnonzero(g < until)
    counted = len(failed) or len(g)  # with no failure, the whole of the last level
    reached = share * counted / len(g)
    levels = np.concatenate([part for part, _ in curve])
    shares = np.concatenate([part for _, part in curve])
    typical = u[:, random.permutation(failed)[:400]]
    return Run(reached, typical, len(curve) * len(g), levels, shares)


def _wander(
    problem: Problem, random: np.random.Generator, u: Floats, g: Floats, level: float, step: float
) -> tuple[Floats, Floats, float]:
    """Markov chains that keep the normal distribution, and stay below the level."""
    points = []
    margins = []
    spread = u.std(axis=1, keepdims=True) + 1e-100
    # In coarse steps: a stride that follows the chains' own scatter closely would bias them.
    spread = 4.0 ** np.round(np.log(spread / spread.max()) / math.log(4))
    for _ in range(STEPS):
        width = np.minimum(step * spread, 1)
        trial = np.sqrt(1 - width**2) * u + width * random.standard_normal(u.shape)
        trial_g = problem.margin(trial)
        accepted = trial_g < level
        u, g = np.where(accepted, trial, u), np.where(accepted, trial_g, g)
        step = min(step * math.exp(accepted.mean() - _ACCEPTANCE), 1e3)
        points.append(u)
        margins.append(g)
    return np.hstack(points), np.concatenate(margins), step


def mean_and_bound(results: Floats, confidence: float) -> tuple[Floats, Floats, Floats]:
    """Over the first axis: the mean, its coefficient of variation, and its upper bound."""
    mean = results.mean(axis=0)
    runs = len(results)
    cv = (results / mean).std(axis=0, ddof=1) / math.sqrt(runs)
    return mean, cv, np.minimum(mean * np.exp(special.stdtrit(runs - 1, confidence) * cv), 1)


def subset_simulation(problem: Problem) -> Estimate | None:
    """Nothing where g is flat, so that the levels lead nowhere, or where the runs differ widely."""
    runs: list[Run] = []
    wanted = LEAST_RUNS
    while len(runs) < wanted:
        runs += problem.spread(partial(simulate, problem), range(len(runs), wanted))
        if any(not run.failed.size and run.reached >= FLOOR for run in runs):
            return None
        reached = np.array([run.reached for run in runs])
        mean, cv, bound = map(float, mean_and_bound(reached, problem.confidence))
        if cv > PRECISE and mean > FLOOR:
            affordable = _BUDGET / (runs[0].samples * (problem.size + problem.cost + 1))
            wanted = int(min(1.3 * len(runs) * (cv / PRECISE) ** 2, MOST_RUNS, affordable))
    samples = np.cumsum([run.samples for run in runs])
    history = _history(samples, reached, problem.confidence)
    if not all(run.failed.size for run in runs):  # only the bound is known
        history[:, 1] = 0
        mean = 0
        cv = math.inf
    elif cv > CONVERGED:
        return None
    failed = np.hstack([run.failed for run in runs])
    return Estimate(mean, bound, cv, int(samples[-1]), history, failed)


def _history(samples: Floats, reached: Floats, confidence: float) -> Floats:
    """The samples, the estimate and its bound after each run from the second on."""
    rows = []
    for count in range(2, len(reached) + 1):
        mean, _, bound = mean_and_bound(reached[:count], confidence)
        rows.append((samples[count - 1], mean, bound))
    return np.array(rows)


def lower_tail(problem: Problem, floor: float) -> list[Run]:
    """Runs that follow the distribution of g down to the probability `floor`."""
    run = partial(simulate, problem, until=-math.inf, floor=floor)
    return list(problem.spread(run, range(MOST_RUNS, MOST_RUNS + LEAST_RUNS)))


def probability_below(runs: list[Run], levels: Floats, confidence: float) -> tuple[Floats, Floats]:
    """Of g below each level, and its upper bound. Past the end of a run, its last value stands."""
    curves = []
    for run in runs:
        rising = np.flip(run.levels)
        log_shares = np.log(np.maximum(np.flip(run.shares), 1e-99))
        curves.append(np.exp(np.interp(levels, rising, log_shares)))
    mean, _, bound = mean_and_bound(np.array(curves), confidence)
    return mean, bound
