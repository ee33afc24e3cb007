"""The figures of a limit state."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from evidence.core.reliability.problem import Estimate, Problem
from evidence.engine.sheet import Sheet
from evidence.ledger.figures import Axis, Layer, Line, Rule
from evidence.ledger.words import tr


def distributions(
    problem: Problem, sides: Mapping[str, Callable[[Any], Any]], x: Axis, caption: str, sheet: Sheet
) -> None:
    """The density of each side, from samples. A side with no scatter is a line."""
    values = problem.draw(
        problem.random(9), np.empty((problem.size, 2_000_000 // (problem.size + 9)))
    )
    layers: list[Layer] = []
    for label, side in sides.items():
        drawn = np.atleast_1d(side(values))
        if not (drawn := drawn[np.isfinite(drawn)]).size:
            return
        low, high = np.quantile(drawn, [1e-4, 1 - 1e-4])
        if high - low <= 1e-9 * abs(high):
            layers.append(Rule(label, x=float(low)))
            continue
        density, edges = np.histogram(drawn, 50, (low, high), density=True)
        layers.append(Line(label, (edges[1:] + edges[:-1]) / 2, density, filled=True))
    y = Axis(tr("Probability density"), ticks=[])
    sheet.figure("distributions", caption, x, y, layers, inputs=["g", "variables"])


def convergence(estimate: Estimate, method: str, sheet: Sheet) -> None:
    samples, probability, bound = estimate.history.T
    layers: list[Layer] = [Line(tr("Upper bound"), samples, bound)]
    if estimate.probability:
        layers.insert(0, Line(tr("Estimate"), samples, np.where(probability, probability, np.nan)))
    sheet.figure(
        "convergence",
        tr("{method}: the estimate and its upper bound as the samples grow", method=method)
        if len(layers) > 1
        else tr("{method}: the upper bound as the samples grow", method=method),
        Axis(tr("Samples"), log=True),
        Axis(tr("Failure probability"), log=True),
        layers,
        inputs=["failure_probability", "upper_bound"],
    )
