"""FORM and SORM: the limit state taken as flat, or as a paraboloid, at its nearest point."""

import math
import warnings
from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize

from evidence.core.reliability.problem import Problem
from evidence.core.reliability.search import failed_points
from evidence.core.reliability.variables import FURTHEST, Floats

_STEP = 1e-4
_STARTS = 4


@dataclass(frozen=True)
class DesignPoint:
    u: Floats
    direction: Floats  # the unit normal, toward failure

    @property
    def index(self) -> float:
        """The reliability index, which is negative where the origin fails."""
        return float(self.direction @ self.u)


def gradient(problem: Problem, u: Floats) -> Floats:
    steps = _STEP * np.eye(problem.size)
    g = problem.g(u[:, None] + np.hstack([steps, -steps]))
    with np.errstate(all="ignore"):
        return np.asarray(np.subtract(*np.split(g, 2)) / (2 * _STEP))


def design_point(problem: Problem) -> DesignPoint | None:
    """The nearest of the points found from the origin and from the nearest failures."""
    failed = failed_points(problem, walkers=20, draws=8000)
    nearest = failed[:, np.argsort((failed**2).sum(axis=0))[:_STARTS]]
    starts = [np.zeros(problem.size), *nearest.T]
    found = [point for start in starts if (point := _from(problem, start))]
    best = min(found, key=lambda point: round(abs(point.index), 5), default=None)
    if best and best.index > 0 and nearest.size:
        return best if linalg.norm(nearest[:, 0]) > best.index - 1e-3 else None
    return best


def _from(problem: Problem, start: Floats) -> DesignPoint | None:
    def g(u: Floats) -> float:
        return float(problem.g(u[:, None])[0])

    slope = np.abs(gradient(problem, start)).max()
    if not 0 < slope < math.inf:
        return None
    constraint = {
        "type": "eq",
        "fun": lambda u: g(u) / slope,
        "jac": lambda u: gradient(problem, u) / slope,
    }
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        u = optimize.minimize(
            lambda u: (u @ u / 2, u),
            start,
            jac=True,
            method="SLSQP",
            constraints=constraint,
            options={"maxiter": 100, "ftol": 1e-12},
        ).x
        normal = gradient(problem, u) / slope
        length = float(np.sqrt(normal @ normal))
        point = DesignPoint(u, -normal / length)
        # It must lie on the surface, with the normal through the origin, and not on a step.
        aside = u - point.index * point.direction
        is_found = abs(g(u) / slope) < 1e-5 * length and aside @ aside < 1e-4 * max(u @ u, 1)
    is_turned = point.index * g(np.zeros(problem.size)) < 0 and abs(point.index) > 1e-6
    is_in_range = all(v.family == "normal" for v in problem.variables) or abs(u).max() < FURTHEST
    return point if is_found and is_in_range and not is_turned else None


def curvatures(problem: Problem, point: DesignPoint) -> Floats | None:
    """The principal curvatures, positive where the surface bends toward failure. None at a kink."""
    across = linalg.null_space(point.direction[None, :])
    length = linalg.norm(gradient(problem, point.u))

    def at_step(step: float) -> Floats:
        hessian = np.empty((across.shape[1],) * 2)
        for row, one in enumerate(across.T):
            moves = step * np.hstack([one[:, None] + across, one[:, None] - across])
            g = problem.g(point.u[:, None] + moves) + problem.g(point.u[:, None] - moves)
            hessian[row] = np.subtract(*np.split(g, 2)) / (4 * step**2 * length)
        return np.linalg.eigvalsh(hessian) if np.isfinite(hessian).all() else hessian[0] * np.nan

    fine, coarse = at_step(0.005), at_step(0.01)
    return fine if np.allclose(fine, coarse, rtol=0.05, atol=1e-3) else None


def breitung_factor(index: float, principal: Floats) -> float | None:
    """What the curvatures multiply the probability of the far side by (Breitung 1984)."""
    terms = 1 + index * principal
    return float(np.exp(-np.log(terms).sum() / 2)) if (terms > 0.01).all() else None
