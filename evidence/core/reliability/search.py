"""Finds the regions where a limit state fails, with no regard to the slope of g.

Subset simulation and FORM go where g falls fastest, which may not be where it first fails. Here
only the sign of g counts: the scatter is widened until samples fail, and then narrowed again
while each of them walks within the failed region.
"""

from functools import partial

import numpy as np

from evidence.core.reliability.problem import Problem
from evidence.core.reliability.variables import Floats

WIDTHS = (1.5, 2, 3, 4, 6)
_STEPS = 150


def failed_points(problem: Problem, walkers: int = 500, draws: int = 60_000) -> Floats:
    """Up to `walkers` failed points for each width of the scatter, as columns of `u`."""
    found = problem.spread(partial(_search, problem, walkers, draws), range(len(WIDTHS)))
    return np.hstack(list(found))


def _search(problem: Problem, walkers: int, draws: int, index: int) -> Floats:
    random = problem.random(2, index)
    width = WIDTHS[index]
    u = np.empty((problem.size, 0))
    for _ in range(4):
        if u.shape[1] < walkers:
            drawn = width * random.standard_normal((problem.size, draws // 4))
            u = np.hstack([u, drawn[:, problem.margin(drawn) < 0]])[:, :walkers]
    if not u.size:
        return u
    stride = np.full(u.shape[1], 0.4)
    for step in range(_STEPS):
        scatter = width ** max(1 - 2 * step / _STEPS, 0)  # back to 1 after half of the steps
        trial = np.sqrt(1 - stride**2) * u + scatter * stride * random.standard_normal(u.shape)
        accepted = problem.margin(trial) < 0
        u = np.where(accepted, trial, u)
        stride = np.minimum(stride * np.where(accepted, 1.2, 0.93), 1)
    return u
