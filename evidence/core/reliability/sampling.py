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

PLAIN = "monte_carlo"
SUBSET = "subset"
IMPORTANCE = "importance_sampling"
SAMPLERS = (PLAIN, SUBSET, IMPORTANCE)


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
    plain = PlainSampling(problem, watch)
    wants_plain = methods is None or PLAIN in methods
    if not wants_plain:
        plain.run_to_about(1)  # which finds where g is not a number
    elif samples:
        plain.run_exactly(samples)
    else:
        plain.run_until_precise()
    is_enough = wants_plain and plain.estimate().is_precise

    if methods is None:
        methods = () if is_enough else SAMPLERS
    estimates = _rare_event_estimates(problem, methods, design_point)
    chosen = _better(estimates.get(IMPORTANCE), estimates.get(SUBSET))
    rare = estimates.get(chosen)
    if wants_plain:
        if not (is_enough or samples):
            plain.run_as_check(rare.probability if rare else 0)
        estimates = {PLAIN: plain.estimate(), **estimates}
        if rare is None or is_enough:
            return Sampled(estimates, PLAIN)
    if rare and plain.is_surely_above(rare.probability or rare.upper_bound):
        return Sampled({PLAIN: plain.estimate(), **estimates}, PLAIN, overruled=True)
    return Sampled(estimates, chosen)


def _rare_event_estimates(
    problem: Problem, methods: Collection[str], design_point: Floats | None
) -> dict[str, Estimate | None]:
    """Subset simulation runs for either sampler, since it shows the other where to draw."""
    estimates: dict[str, Estimate | None] = {}
    if SUBSET not in methods and IMPORTANCE not in methods:
        return estimates
    subset = subset_simulation(problem)
    if SUBSET in methods:
        estimates[SUBSET] = subset
    if IMPORTANCE in methods:
        groups = [failed_points(problem)]
        if subset:
            groups.append(subset.failed)
        if design_point is not None:
            groups.append(np.tile(design_point[:, None], 2000))
        estimates[IMPORTANCE] = importance_sampling(problem, groups)
    return estimates


def _better(importance: Estimate | None, subset: Estimate | None) -> str:
    """The rare-event sampler to believe, or nothing if neither has a result.

    Either errs low when it misses a region, so where they differ the higher is believed.
    """
    if importance is None and subset is None:
        return ""
    if importance is None:
        return SUBSET
    if subset is None or importance.exceeds(subset):
        return IMPORTANCE
    if not subset.probability:
        return IMPORTANCE if importance.is_precise else SUBSET
    if subset.exceeds(importance) or importance.cv > subset.cv:
        return SUBSET
    if subset.is_precise and importance.cv > 0.6 * subset.cv:  # nearly as precise will do
        return SUBSET
    return IMPORTANCE


def scatter_effects(problem: Problem, failed: Floats) -> Floats:
    """The per cent that the probability gains from one per cent more scatter in each variable."""
    duals = failed
    if problem.mixing is not None:
        duals = np.linalg.solve(problem.mixing.T, failed)
    return np.asarray((problem.scores(failed) * duals).mean(axis=1) - 1)
