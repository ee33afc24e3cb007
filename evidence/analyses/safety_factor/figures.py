"""The figures of a factor of safety."""

import numpy as np

from evidence.core import normal
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import significant
from evidence.ledger.figures import Axis, Layer, Line, Points, Rule
from evidence.ledger.words import tr


def draw(sheet: Sheet) -> None:
    """The probability and the weight against the factor, and the two distributions."""
    _draw_probability(sheet)
    _draw_densities(sheet)
    _draw_weight(sheet)


def _factors(sheet: Sheet) -> np.ndarray:
    marked = [sheet[name] for name in ("factor", "required_factor") if sheet.known(name)]
    return np.linspace(min(1, 0.95 * min(marked)), max(2, 1.05 * min(max(marked), 100)), 200)


def _draw_probability(sheet: Sheet) -> None:
    factors = _factors(sheet)
    given_cv = sheet["stress_cv"]
    design = max(sheet["failure_probability"], 1e-299)
    layers: list[Layer] = [
        Line(
            tr("Stress CV {cv} %", cv=significant(cv * 100, 3)),
            factors,
            sheet.sweep("failure_probability", factor=factors, stress_cv=cv),
            strong=cv == given_cv,
        )
        for cv in sorted({0.05, 0.10, 0.15, 0.20, given_cv})
    ]
    marks = [design]
    if sheet.known("target"):
        layers.append(Rule(tr("Target"), y=sheet["target"]))
        marks.append(sheet["target"])
    layers.append(Points(tr("This design"), [sheet["factor"]], [design], strong=True))
    sheet.figure(
        "probability",
        tr("Failure probability against factor of safety"),
        Axis(tr("Factor of safety")),
        Axis(tr("Failure probability"), log=True, limits=(max(min(*marks, 1e-5) / 1e3, 1e-300), 1)),
        layers,
        inputs=["failure_probability"],
    )


def _draw_densities(sheet: Sheet) -> None:
    central = sheet["central_factor"]
    curves = {
        tr("Stress"): (1, sheet["stress_cv"]),
        tr("Strength"): (central, sheet["strength_cv"] * central),
    }
    layers: list[Layer] = []
    for label, (mean, std) in curves.items():
        x = np.linspace(mean - 4.5 * std, mean + 4.5 * std, 200)
        if std > 1e-9:
            layers.append(Line(label, x, normal.density(x, mean, std), filled=True))
        else:
            layers.append(Rule(label, x=mean))
    if sheet["allowable_ratio"] != 1:
        layers.append(Rule(tr("Allowable"), x=sheet["factor"]))
    sheet.figure(
        "densities",
        tr("Distributions of stress and strength"),
        Axis(tr("Multiple of the mean stress")),
        Axis(tr("Probability density")),
        layers,
        inputs=["central_factor", "stress_cv", "strength_cv"],
    )


def _draw_weight(sheet: Sheet) -> None:
    factors = _factors(sheet)
    sheet.figure(
        "weight",
        tr("Wing weight against factor of safety"),
        Axis(tr("Factor of safety")),
        Axis(tr("Weight ratio")),
        [
            Line(tr("Weight ratio"), factors, sheet.sweep("weight_ratio", factor=factors)),
            Rule(tr("Reference factor"), x=sheet["reference_factor"]),
            Points(tr("This design"), [sheet["factor"]], [sheet["weight_ratio"]], strong=True),
        ],
        inputs=["weight_ratio"],
    )
