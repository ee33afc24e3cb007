"""Enters the random variables. In an equation, each stands as its mean."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from evidence.core.reliability.problem import Problem
from evidence.core.reliability.variables import Floats, Variable, score_correlation
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Column
from evidence.ledger.expression import ExpressionError, Node, names
from evidence.ledger.expression.tree import Name, walk
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import some, tr
from evidence.methods.sampling.inputs import Probabilistic
from evidence.methods.sampling.parameters import enter_variable


@dataclass(frozen=True)
class RandomInputs:
    """The variables of one analysis. The values in `through` are functions of them."""

    sheet: Sheet
    variables: dict[str, Variable]  # empty where a parameter is not established
    scores: Floats  # their correlation
    through: Container[str] = ()

    def used_by(self, tree: Node) -> list[str]:
        """The names of the variables that an expression depends on, in the package's order."""
        ids = set()
        waiting = list(names(tree))
        while waiting:
            id = waiting.pop()
            ids.add(id)
            if id in self.through:
                waiting += self.sheet.ledger[id].inputs
        return [name for name, id in self.sheet.local.items() if id in ids]

    def function(
        self, tree: Node, used: list[str], unit: str | None = None
    ) -> Callable[[Any], Any]:
        """The expression as a function of an array with a row for each variable in `used`."""
        evaluate = self.sheet.ledger.function(tree, self.through, unit)
        ids = [self.sheet.local[name] for name in used]
        return lambda values: evaluate(dict(zip(ids, values, strict=True)))

    def problem(self, id: str) -> tuple[Problem, list[str]]:
        """For the value `id` as a limit state, with the names of the variables that it uses."""
        sheet = self.sheet
        every = list(self.variables)
        used = self.used_by(Name(id)) or every
        rows = [every.index(name) for name in used]
        scores = self.scores[np.ix_(rows, rows)]
        mixing = None
        if not np.array_equal(scores, np.eye(len(used))):
            mixing = np.linalg.cholesky(scores)
        nodes = list(walk(sheet.ledger.values[id].equation or Name(id)))
        problem = Problem(
            [self.variables[name] for name in used],
            self.function(Name(id), used),
            mixing,
            int(sheet["seed"]),
            sheet["confidence"],
            cost=len(nodes) // 8,
            spread=sheet.workspace.spread,
        )
        return problem, used


def enter_variables(given: Probabilistic, sheet: Sheet) -> RandomInputs:
    """Enters each variable, their correlation, and the table of them all."""
    problems = Problems()
    variables = {}
    for name, variable in given.variables.items():
        with problems.gather():
            try:
                variables[name] = enter_variable(name, variable, sheet.part(name))
            except (ExpressionError, units.UnitError) as error:
                raise refusal(variable.at(), f"{name}: {error}") from error
    problems.refuse_if_any()
    known = {name: variable for name, variable in variables.items() if variable}
    if len(known) < len(variables):
        known = {}
    scores = _correlate(given, known, sheet)
    _tabulate(given, sheet)
    local = {name: sheet.new_id(f"{name}.mean") for name in variables}
    return RandomInputs(replace(sheet, local=local), known, scores)


def note_unused(given: Probabilistic, randoms: RandomInputs, *ids: str) -> None:
    """Blocks if a variable is in none of the limit states `ids`."""
    used = {name for id in ids for name in randoms.used_by(Name(id))}
    if unused := [name for name in given.variables if name not in used]:
        listed = some(unused)
        message = tr("No limit state uses {listed}, so that scatter has no effect.", listed=listed)
        randoms.sheet.finding(
            "unused-variable", "variables", message, given.variables[unused[0]].at()
        )


def _correlate(given: Probabilistic, variables: dict[str, Variable], sheet: Sheet) -> Floats:
    """The correlation matrix of the standard normal scores, by the Nataf model."""
    order = list(given.variables)
    scores = np.eye(len(given.variables))
    for one, other, written in given.correlation:
        name = f"correlation.{one}.{other}"
        mark = Number(
            tr("Correlation of {one} and {other}", one=one, other=other), "ρ", above=-1, below=1
        )
        sheet.enter(name, written, mark, written.source)
        if not variables:
            continue
        rho = score_correlation(variables[one], variables[other], sheet[name])
        if rho is None or not sheet.known(name):
            message = f"correlation: these distributions of {one} and {other} cannot have {written}"
            raise refusal(written.source, f"{message}; give a weaker one")
        row = order.index(one)
        column = order.index(other)
        scores[row, column] = scores[column, row] = rho
    if np.linalg.eigvalsh(scores)[0] < 1e-12:
        message = "correlation: these coefficients contradict each other; weaken or complete them"
        raise refusal(given.at("correlation"), message)
    return scores


def _tabulate(given: Probabilistic, sheet: Sheet) -> None:
    def column(name: str, label: str) -> Column:
        values = [sheet.ledger.values.get(sheet.new_id(f"{n}.{name}")) for n in given.variables]
        return Column.of(name, label, values)

    parameters = [
        column("distribution", tr("Distribution")),
        column("mean", tr("Mean")),
        column("std", tr("Standard deviation")),
    ]
    columns = [
        Column("name", tr("Variable"), list(given.variables)),
        Column("label", tr("Meaning"), [variable.label for variable in given.variables.values()]),
        *parameters,
        column("lower_limit", tr("Lower limit")),
        column("upper_limit", tr("Upper limit")),
    ]
    pairs = [f"correlation.{one}.{other}" for one, other, _ in given.correlation]
    method = tr("Independent of each other.")
    if pairs:
        method = tr("Correlated by the Nataf model.")
    sheet.table(
        "variables",
        tr("Random variables"),
        [column for column in columns if any(cell is not None for cell in column.cells)],
        method=method,
        inputs=[*(id for column in parameters for id in column.ids), *pairs],
    )
