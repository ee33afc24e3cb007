"""Runs the samplers that a problem needs, and says which of them to believe."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from evidence.core.reliability.importance import importance_sampling
from evidence.core.reliability.plain import PlainSampling
from evidence.core.reliability.problem import Estimate, Problem
from evidence.core.reliability.search import failed_points
from evidence.core.reliability.subset import subset_simulation
from evidence.core.reliability.variables import Floats

PLAIN, SUBSET, IMPORTANCE = SAMPLERS = ("monte_carlo", "subset", "importance_sampling")


@dataclass(frozen=True)
class Sampled:
    estimates: dict[str, Estimate | None]  # None where a sampler ran and did not converge
    chosen: str  # empty where none converged
    overruled: bool = False  # plain sampling saw more failures than the rare-event samplers allow


def sample(
    problem: Problem,
    methods: Collection[str] | None = None,
    samples: int | None = None,
    design_point: Floats | None = None,
    watch: Callable[[Iterable[Any]], Iterator[Any]] = iter,
) -> Sampled:
    """With no `methods`, plain sampling, and the others where that cannot be made precise."""
    plain, estimates = PlainSampling(problem, watch), dict[str, Estimate | None]()
    if methods is not None and PLAIN not in methods:
        plain.run_to_about(1)  # which finds where g is not a number
    else:
        plain.run_exactly(samples) if samples else plain.run_until_precise()
        estimates[PLAIN] = plain.estimate()
    is_enough = PLAIN in estimates and plain.estimate().is_precise
    if methods is None:
        methods = () if is_enough else SAMPLERS
    if {SUBSET, IMPORTANCE}.intersection(methods):
        subset = subset_simulation(problem)
        estimates |= {SUBSET: subset} if SUBSET in methods else {}
        if IMPORTANCE in methods:
            groups = [failed_points(problem), *([subset.failed] if subset else [])]
            groups += [] if design_point is None else [np.tile(design_point[:, None], 2000)]
            estimates[IMPORTANCE] = importance_sampling(problem, groups)
    rare = _better(estimates.get(IMPORTANCE), estimates.get(SUBSET))
    if PLAIN in estimates and not (is_enough or samples):
        plain.run_as_check(rare[1].probability if rare else 0)
        estimates[PLAIN] = plain.estimate()
    if rare is None or is_enough:
        return Sampled(estimates, PLAIN if PLAIN in estimates else "")
    if plain.is_surely_above(rare[1].probability or rare[1].upper_bound):
        return Sampled({PLAIN: plain.estimate()} | estimates, PLAIN, overruled=True)
    return Sampled(estimates, rare[0])


def _better(importance: Estimate | None, subset: Estimate | None) -> tuple[str, Estimate] | None:
    """Either errs low when it misses a region, so where they differ the higher is believed."""
    if importance is None or subset is None:
        return (IMPORTANCE, importance) if importance else (SUBSET, subset) if subset else None
    if importance.exceeds(subset):
        return IMPORTANCE, importance
    if not subset.probability:
        return (IMPORTANCE, importance) if importance.is_precise else (SUBSET, subset)
    is_subset = subset.exceeds(importance) or (
        importance.cv > 0.6 * subset.cv and subset.is_precise
    )
    return (SUBSET, subset) if is_subset or importance.cv > subset.cv else (IMPORTANCE, importance)


def scatter_effects(problem: Problem, failed: Floats) -> Floats:
    """The per cent that the probability gains from one per cent more scatter in each variable."""
    duals = failed if problem.mixing is None else np.linalg.solve(problem.mixing.T, failed)
    return np.asarray((problem.scores(failed) * duals).mean(axis=1) - 1)
