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
from evidence.methods.papers import LEE
from evidence.methods.sampling.inputs import Probabilistic, RandomVariable

_BANDS = {"machining": 6, "assembly": 3}  # standard deviations in a tolerance


@dataclass(frozen=True)
class RandomInputs:
    """The variables of one analysis. The values in `through` are functions of them."""

    sheet: Sheet
    variables: dict[str, Variable]  # empty where a parameter is not established
    scores: Floats  # their correlation
    through: Container[str] = ()

    def used_by(self, tree: Node) -> list[str]:
        ids, waiting = set[str](), list(names(tree))
        while waiting:
            ids.add(id := waiting.pop())
            waiting += self.sheet.ledger[id].inputs if id in self.through else ()
        return [name for name, id in self.sheet.local.items() if id in ids]

    def function(
        self, tree: Node, used: list[str], unit: str | None = None
    ) -> Callable[[Any], Any]:
        evaluate = self.sheet.ledger.function(tree, self.through, unit)
        ids = [self.sheet.local[name] for name in used]
        return lambda values: evaluate(dict(zip(ids, values, strict=True)))

    def problem(self, id: str) -> tuple[Problem, list[str]]:
        """For the value `id` as a limit state, with the names of the variables that it uses."""
        sheet, every = self.sheet, list(self.variables)
        used = self.used_by(Name(id)) or every
        rows = [every.index(name) for name in used]
        scores = self.scores[np.ix_(rows, rows)]
        problem = Problem(
            [self.variables[name] for name in used],
            self.function(Name(id), used),
            None if np.array_equal(scores, np.eye(len(used))) else np.linalg.cholesky(scores),
            int(sheet["seed"]),
            sheet["confidence"],
            cost=sum(1 for _ in walk(sheet.ledger.values[id].equation or Name(id))) // 8,
            spread=sheet.workspace.spread,
        )
        return problem, used


def enter_variables(given: Probabilistic, sheet: Sheet) -> RandomInputs:
    problems, variables = Problems(), {}
    for name, variable in given.variables.items():
        with problems.gather():
            try:
                variables[name] = _enter(name, variable, sheet.part(name))
            except (ExpressionError, units.UnitError) as error:
                raise refusal(variable.at(), f"{name}: {error}") from error
    problems.refuse_if_any()
    known = {name: variable for name, variable in variables.items() if variable}
    known = known if len(known) == len(variables) else {}
    scores = _correlate(given, known, sheet)
    _tabulate(given, sheet)
    local = {name: sheet.new_id(f"{name}.mean") for name in variables}
    return RandomInputs(replace(sheet, local=local), known, scores)


def note_unused(given: Probabilistic, randoms: RandomInputs, *ids: str) -> None:
    used = {name for id in ids for name in randoms.used_by(Name(id))}
    if unused := [name for name in given.variables if name not in used]:
        listed = some(unused)
        message = tr("No limit state uses {listed}, so that scatter has no effect.", listed=listed)
        randoms.sheet.finding(
            "unused-variable", "variables", message, given.variables[unused[0]].at()
        )


def _enter(name: str, given: RandomVariable, sheet: Sheet) -> Variable | None:
    title = given.label or name
    sheet.take(given, of=title)
    mean, std = (
        (tr("{title}: mean", title=title), name),
        (tr("{title}: standard deviation", title=title), "σ"),
    )
    if given.nominal:
        _dimension(given, title, sheet)
        sheet.derive("mean", "nominal", *mean)
        bands = _BANDS[str(given.type)]
        unit = units.difference(sheet.value("mean").unit)
        sheet.derive("std", f"{_band(given)} / {bands}", *std, unit, ["type"], citation=LEE.name)
    elif given.low:
        sheet.derive("std", "(high - low) / sqrt(12)", *std)
        sheet.derive("mean", "low + (high - low) / 2", *mean, sheet.value("low").unit)
        if sheet["std"] <= 0:
            raise refusal(given.at("high"), "high: it is not above 'low'; exchange them")
    elif given.shape:
        sheet.derive("mean", "scale * gamma(1 + 1 / shape)", *mean)
        sheet.derive("std", "scale * sqrt(gamma(1 + 2 / shape) - gamma(1 + 1 / shape)**2)", *std)
    else:
        values, id = sheet.ledger.values, sheet.new_id("mean")
        values[id] = replace(values[id], symbol=name)
        if not given.std:
            if units.has_offset(values[id].unit) or values[id].value == 0:
                raise refusal(given.at(), f"{name}: this mean gives no scatter; give 'std'")
            sheet.derive("std", "cv * abs(mean)" if given.cv else "mean", *std, values[id].unit)
    if not sheet.known("mean", "std"):
        return None
    unit, own = sheet.value("mean").unit, sheet.value("std").unit
    spread = units.convert(sheet["std"], units.difference(own), units.difference(unit))
    if own == "%" and not unit:
        raise refusal(given.at("std"), "std: in % it can be read two ways; give 'cv', or a number")
    if spread <= 0 or (given.distribution in ("lognormal", "weibull") and sheet["mean"] <= 0):
        message = f"mean: a {given.distribution} variable is above zero; give a mean that is"
        raise refusal(given.at("mean"), message)
    if given.distribution in ("lognormal", "weibull") and spread > 1e3 * sheet["mean"]:
        raise refusal(
            given.at(), f"{name}: the scatter is over 1000 times the mean; check its unit"
        )
    return Variable.of(given.distribution, sheet["mean"], spread)


def _band(given: RandomVariable) -> str:
    return "tolerance" if given.tolerance else "(2 * plus_minus)"


def _dimension(given: RandomVariable, title: str, sheet: Sheet) -> None:
    unit, half = sheet.value("nominal").unit, "tolerance / 2" if given.tolerance else "plus_minus"
    if sheet.value(half.split()[0]).unit == "%" != unit:
        raise units.UnitError("give the tolerance in the unit of the nominal value, not in %")
    sheet.derive(
        "lower_limit", f"nominal - {half}", tr("{title}: lower limit", title=title), "x_min", unit
    )
    sheet.derive(
        "upper_limit", f"nominal + {half}", tr("{title}: upper limit", title=title), "x_max", unit
    )


def _correlate(given: Probabilistic, variables: dict[str, Variable], sheet: Sheet) -> Floats:
    order, scores = list(given.variables), np.eye(len(given.variables))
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
        row, column = order.index(one), order.index(other)
        scores[row, column] = scores[column, row] = rho
    if np.linalg.eigvalsh(scores)[0] < 1e-12:
        message = "correlation: these coefficients contradict each other; weaken or complete them"
        raise refusal(given.at("correlation"), message)
    return scores


def _tabulate(given: Probabilistic, sheet: Sheet) -> None:
    def column(name: str, label: str) -> Column:
        values = [sheet.ledger.values.get(sheet.new_id(f"{n}.{name}")) for n in given.variables]
        return Column.of(name, label, values)

    columns = [
        Column("name", tr("Variable"), list(given.variables)),
        Column("label", tr("Meaning"), [variable.label for variable in given.variables.values()]),
        column("distribution", tr("Distribution")),
        column("mean", tr("Mean")),
        column("std", tr("Standard deviation")),
        column("lower_limit", tr("Lower limit")),
        column("upper_limit", tr("Upper limit")),
    ]
    pairs = [f"correlation.{one}.{other}" for one, other, _ in given.correlation]
    sheet.table(
        "variables",
        tr("Random variables"),
        [column for column in columns if any(cell is not None for cell in column.cells)],
        method=tr("Correlated by the Nataf model.") if pairs else tr("Independent of each other."),
        inputs=[*(id for column in columns[2:5] for id in column.ids), *pairs],
    )
