"""Ranks the variables by how much their scatter adds to the failure probability."""

import numpy as np

from evidence.core.reliability import subset
from evidence.core.reliability.design_point import DesignPoint, gradient
from evidence.core.reliability.problem import Problem
from evidence.core.reliability.sampling import Sampled, scatter_effects
from evidence.core.reliability.variables import Floats
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.figures import Axis, Names, Rows
from evidence.ledger.words import tr

_SHOWN = 12


def _weights(problem: Problem, point: DesignPoint | None, sampled: Sampled) -> tuple[Floats, str]:
    """A weight for each variable, from the best source that there is, and that source in words."""

    def squared(direction: Floats) -> Floats:
        if problem.mixing is not None:
            direction = np.linalg.solve(problem.mixing.T, direction)
        largest = np.abs(direction).max() or 1
        return np.asarray((direction / largest) ** 2)

    if point:
        return squared(point.direction), tr("The squared direction cosines at the design point.")
    estimate = sampled.estimates.get(sampled.chosen)
    if estimate and 0 < estimate.probability < 0.2:
        failed = estimate.failed
        if not failed.size:
            failed = np.hstack([subset.simulate(problem, index).failed for index in range(8)])
        if failed.size:
            how = tr(
                "From the failed samples: how the probability changes with each one’s scatter."
            )
            return np.abs(scatter_effects(problem, failed)), how
    slopes = np.nan_to_num(gradient(problem, np.zeros(problem.size)), posinf=0, neginf=0)
    how = tr("Each one’s share of the variance of g, to first order at the medians.")
    return squared(slopes), how


def rank_variables(
    problem: Problem, used: list[str], point: DesignPoint | None, sampled: Sampled, sheet: Sheet
) -> None:
    """Enters the table of importance, its figure, and the variable that matters most."""
    weights, method = _weights(problem, point, sampled)
    if not weights.any():
        return
    order = np.argsort(-weights.round(9), kind="stable")
    names = [used[index] for index in order]
    variables = sheet.ledger.tables[sheet.id("variables")].rows()
    labels = {row["name"]: str(row.get("label") or row["name"]) for row in variables}
    words = [labels[name] for name in names]
    shares = 100 * weights[order] / weights.sum()
    columns = [
        Column("rank", tr("Rank"), range(1, len(used) + 1)),
        Column("variable", tr("Variable"), names, words=words),
        Column("importance", tr("Importance"), shares.round(2), "%", is_as_written=True),
    ]
    if point:
        values = np.array(problem.values(point.u[:, None]))[order, 0]
        units = [sheet.value(f"{name}.mean").unit for name in names]
        columns.append(Column("design_point", tr("At the design point"), values, units=units))
    inputs = ["g", "variables"]
    sheet.table(
        "sensitivities", tr("Which scatter matters most"), columns, method=method, inputs=inputs
    )
    label = tr("Most important variable")
    how = tr("The first in rank.")
    sheet.record("most_important", names[0], label, method=how, inputs=["sensitivities"])
    caption = tr("Importance of the variables")
    if len(used) > _SHOWN:
        caption = tr("The {count} most important variables", count=_SHOWN)
    sheet.figure(
        "importance",
        caption,
        Axis(tr("Importance"), "%"),
        Names.of(words[:_SHOWN]),
        [Rows("", shares[:_SHOWN])],
        inputs=["sensitivities"],
    )
