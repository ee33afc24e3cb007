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
    samples = 2_000_000 // (problem.size + 9)  # fewer where there are many variables
    values = problem.draw(problem.random(9), np.empty((problem.size, samples)))
    layers: list[Layer] = []
    for label, side in sides.items():
        drawn = np.atleast_1d(side(values))
        drawn = drawn[np.isfinite(drawn)]
        if not drawn.size:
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
    """The estimate and its upper bound against the samples. An estimate of 0 is not drawn."""
    samples, probability, bound = estimate.history.T
    caption = tr("{method}: the upper bound as the samples grow", method=method)
    layers: list[Layer] = [Line(tr("Upper bound"), samples, bound)]
    if estimate.probability:
        layers.insert(0, Line(tr("Estimate"), samples, np.where(probability, probability, np.nan)))
        caption = tr(
            "{method}: the estimate and its upper bound as the samples grow", method=method
        )
    sheet.figure(
        "convergence",
        caption,
        Axis(tr("Samples"), log=True),
        Axis(tr("Failure probability"), log=True),
        layers,
        inputs=["failure_probability", "upper_bound"],
    )
