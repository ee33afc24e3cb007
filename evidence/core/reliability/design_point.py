"""FORM and SORM: the limit state taken as flat, or as a paraboloid, at its nearest point."""

import math
import warnings
from dataclasses import dataclass

import numpy as np

from evidence.core.late_scipy import linalg, optimize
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
    """Of g in standard normal space, by central differences."""
    steps = _STEP * np.eye(problem.size)
    ahead, behind = np.split(problem.g(u[:, None] + np.hstack([steps, -steps])), 2)
    with np.errstate(all="ignore"):
        return np.asarray((ahead - behind) / (2 * _STEP))


def design_point(problem: Problem) -> DesignPoint | None:
    """The nearest of the points found from the origin and from the nearest failures."""
    failed = failed_points(problem, walkers=20, draws=8000)
    nearest = failed[:, np.argsort((failed**2).sum(axis=0))[:_STARTS]]
    starts = [np.zeros(problem.size), *nearest.T]
    results = [_from(problem, start) for start in starts]
    points = [point for point in results if point]
    best = min(points, key=lambda point: round(abs(point.index), 5), default=None)
    if best and best.index > 0 and nearest.size:
        is_nearest = linalg.norm(nearest[:, 0]) > best.index - 1e-3
        if not is_nearest:  # a failed sample lies nearer the origin
            return None
    return best


def _from(problem: Problem, start: Floats) -> DesignPoint | None:
    """Minimises |u|² / 2 on the surface g = 0, from one start."""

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
    if is_found and is_in_range and not is_turned:
        return point
    return None


def curvatures(problem: Problem, point: DesignPoint) -> Floats | None:
    """The principal curvatures, positive where the surface bends toward failure. None at a kink."""
    across = linalg.null_space(point.direction[None, :])
    length = linalg.norm(gradient(problem, point.u))

    def at_step(step: float) -> Floats:
        hessian = np.empty((across.shape[1],) * 2)
        for row, one in enumerate(across.T):
            moves = step * np.hstack([one[:, None] + across, one[:, None] - across])
            g = problem.g(point.u[:, None] + moves) + problem.g(point.u[:, None] - moves)
            along_sums, along_differences = np.split(g, 2)
            hessian[row] = (along_sums - along_differences) / (4 * step**2 * length)
        if not np.isfinite(hessian).all():
            return np.full(len(hessian), np.nan)
        return np.linalg.eigvalsh(hessian)

    fine = at_step(0.005)
    coarse = at_step(0.01)
    if not np.allclose(fine, coarse, rtol=0.05, atol=1e-3):
        return None
    return fine


def breitung_factor(index: float, principal: Floats) -> float | None:
    """The product of 1 / √(1 + β κ) over the curvatures κ (Breitung 1984).

    It multiplies the probability of the far side. None where the surface curves too strongly.
    """
    terms = 1 + index * principal
    if not (terms > 0.01).all():
        return None
    return float(np.exp(-np.log(terms).sum() / 2))
