"""Works out one limit state by every method, sets them side by side, and takes one."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from evidence.core.parallel import one_blas_thread
from evidence.core.reliability.design_point import DesignPoint, design_point
from evidence.core.reliability.plain import UndefinedError
from evidence.core.reliability.problem import Problem
from evidence.core.reliability.sampling import IMPORTANCE, Sampled, sample
from evidence.engine.progress import with_progress
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import tr
from evidence.methods.sampling import approximations, figures, samplers
from evidence.methods.sampling.comparison import compare
from evidence.methods.sampling.conclusion import conclude
from evidence.methods.sampling.inputs import METHODS, Probabilistic
from evidence.methods.sampling.sensitivities import rank_variables
from evidence.methods.sampling.variables import RandomInputs


def solve(given: Probabilistic, randoms: RandomInputs, sheet: Sheet, at: Source) -> Problem | None:
    """Enters the probability that `g` on this sheet is below zero. `g` is written `at` that line.

    Returns the problem that was solved, or None if one of its inputs is not established.
    """
    if not (randoms.variables and _has_its_inputs(randoms, sheet)):
        _record_no_result(sheet)
        return None
    problem, used = randoms.problem(sheet.id("g"))
    wanted = set(given.methods or METHODS)
    with one_blas_thread():  # the samplers have their own threads, and results must repeat
        point = None
        if wanted & {IMPORTANCE, "form", "sorm"}:
            point = design_point(problem)
        try:
            sampled = _sample(given, randoms, problem, point)
        except UndefinedError as error:
            raise refusal(at, _undefined(error, used, randoms, sheet)) from error
        for method, estimate in sampled.estimates.items():
            samplers.record_estimate(method, estimate, sheet.part(method))
        if wanted & {"form", "sorm"}:
            approximations.first_order(point, sheet.part("form"))
        if "sorm" in wanted:
            approximations.second_order(problem, point, sheet.part("sorm"))
        if "pearson" in wanted:
            approximations.by_moments(problem, sheet.part("pearson"))
        conclude(sampled, sheet)
        disagreeing = compare(sampled, sheet)
        if "form" in disagreeing:
            point = None  # it does not show where g fails, so it cannot rank the variables
        rank_variables(problem, used, point, sampled, sheet)
    if estimate := sampled.estimates.get(sampled.chosen):
        figures.convergence(estimate, METHODS[sampled.chosen], sheet)
    return problem


def _sample(
    given: Probabilistic, randoms: RandomInputs, problem: Problem, point: DesignPoint | None
) -> Sampled:
    samples = None
    if given.samples:
        samples = int(randoms.sheet["samples"])
    sampled = sample(problem, given.methods, samples, point.u if point else None, _watch)
    _refuse_undefined(problem, sampled)
    return sampled


def _record_no_result(sheet: Sheet) -> None:
    for name, label in (
        ("upper_bound", tr("Upper bound")),
        ("failure_probability", tr("Failure probability")),
        ("reliability_index", tr("Reliability index")),
    ):
        sheet.record(name, None, label, method=tr("Not worked out."), inputs=samplers.INPUTS)


def _has_its_inputs(randoms: RandomInputs, sheet: Sheet) -> bool:
    """`g` itself may have no value at the means, and one everywhere else."""
    needed = [name for name in ("seed", "confidence", "samples") if name in sheet]
    for step in sheet.ledger.beneath([sheet.id("g")]):
        if step in randoms.through:
            needed += [id for id in sheet.ledger[step].inputs if id not in randoms.through]
    return sheet.known(*needed)


def _watch(pieces: Iterable[Any]) -> Iterator[Any]:
    return with_progress(pieces, "Sampling", "blocks")


def _refuse_undefined(problem: Problem, sampled: Sampled) -> None:
    """Far in the tails such samples count as failed, which will do only while they are few."""
    estimate = sampled.estimates.get(sampled.chosen)
    if estimate and estimate.failed.size and estimate.probability > 1e-12:
        undefined = estimate.failed[:, np.isnan(problem.g(estimate.failed))]
        if undefined.size > 0.05 * estimate.failed.size:
            raise UndefinedError([row[0] for row in problem.values(undefined)])


def _undefined(error: UndefinedError, used: list[str], randoms: RandomInputs, sheet: Sheet) -> str:
    values = []
    for name, value in zip(used, error.values, strict=True):
        unit = sheet.value(randoms.sheet.local[name]).unit
        values.append(f"{name} = {with_unit(value, unit)}")
    return (
        f"the limit state of '{sheet.prefix}' is not a number for some samples, such as "
        f"{', '.join(values[:12])}; guard it with max() or where(), or choose distributions that "
        "stay in its range"
    )
