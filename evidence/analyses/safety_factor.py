"""What a factor of safety means in failure probability and weight (Kim, Lee and Kim 2017)."""

import math
from typing import Annotated

import numpy as np

from evidence.analyses.fields import Analysis, Number
from evidence.analyses.regulations import KIM
from evidence.analyses.sheet import Sheet
from evidence.core import normal
from evidence.ledger.digits import significant
from evidence.ledger.figures import Axis, Layer, Line, Points, Rule
from evidence.ledger.source import refusal
from evidence.ledger.words import tr

_PER_FLIGHT = "multiply a target per flight hour by the flight time"


class SafetyFactor(Analysis):
    factor: Annotated[str, Number(tr("Factor of safety"), "SF", above=0, at_most=100)]
    stress_cv: Annotated[
        str,
        Number(tr("Coefficient of variation of stress"), "ν_σ", at_least=0, below=1, percent=True),
    ]
    strength_cv: Annotated[
        str,
        Number(
            tr("Coefficient of variation of strength"), "ν_R", at_least=0, below=1, percent=True
        ),
    ]
    allowable_ratio: Annotated[
        str, Number(tr("Allowable over mean strength"), "r", above=0, at_most=1)
    ] = "1"
    target: Annotated[
        str | None,
        Number(
            tr("Target failure probability"),
            "P_t",
            above=0,
            below=0.5,
            hint=_PER_FLIGHT,
            unsafe="lower",
        ),
    ] = None
    reference_factor: Annotated[str, Number(tr("Reference factor of safety"), "SF_0", above=0)] = (
        "1.5"
    )


def run(given: SafetyFactor, sheet: Sheet) -> None:
    """Normal stress against normal strength."""
    sheet.take(given)
    if sheet["stress_cv"] == sheet["strength_cv"] == 0:
        message = "with no scatter there is no probability; give stress_cv or strength_cv above 0"
        raise refusal(given.at("stress_cv"), message)
    sheet.derive(
        "central_factor", "factor / allowable_ratio", tr("Central factor of safety"), "n_c"
    )
    sheet.derive(
        "reliability_index",
        "(central_factor - 1) / sqrt(stress_cv**2 + (strength_cv * central_factor)**2)",
        tr("Reliability index"),
        "β",
        citation=f"{KIM}, eq. 11",
    )
    sheet.derive("failure_probability", "Phi(-reliability_index)", tr("Failure probability"), "P_f")
    if given.target:
        sheet.derive("meets_target", "failure_probability <= target", tr("Target is met"))
        _required_factor(sheet)
    sheet.derive(
        "weight_ratio",
        "(factor / reference_factor)**0.604",
        tr("Wing weight ratio"),
        "w",
        citation=f"{KIM}, section 2.2.4",
    )
    if sheet.known("failure_probability", "weight_ratio"):
        _draw_probability(sheet)
        _draw_densities(sheet)
        _draw_weight(sheet)


def _required_factor(sheet: Sheet) -> None:
    """The reliability index solved for the factor. The index never reaches 1 / strength_cv."""
    index = sheet.derive("target_index", "-Phi_inv(target)", tr("Target reliability index"), "β_t")
    label, symbol = tr("Required factor of safety"), "SF_req"
    if index * sheet["strength_cv"] >= 1:
        floor = math.erfc(1 / sheet["strength_cv"] / math.sqrt(2)) / 2
        sheet.record(
            "required_factor",
            None,
            label,
            symbol,
            method=tr(
                "The reliability index stays below the reciprocal of the strength’s "
                "coefficient of variation at any factor, so the equation has no solution."
            ),
            inputs=["target_index", "strength_cv"],
            unless=(
                "target-unreachable",
                tr(
                    "No factor of safety reaches the target. With this scatter of strength the "
                    "failure probability stays above {floor}; reduce the scatter.",
                    floor=significant(floor),
                ),
            ),
        )
        return
    sheet.derive(
        "required_factor",
        "allowable_ratio * (1 + target_index * sqrt(stress_cv**2 + strength_cv**2"
        " - (target_index * stress_cv * strength_cv)**2)) / (1 - (target_index * strength_cv)**2)",
        label,
        symbol,
    )


def _factors(sheet: Sheet) -> np.ndarray:
    marked = [sheet[name] for name in ("factor", "required_factor") if sheet.known(name)]
    return np.linspace(min(1, 0.95 * min(marked)), max(2, 1.05 * min(max(marked), 100)), 200)


def _draw_probability(sheet: Sheet) -> None:
    factors, own, design = (
        _factors(sheet),
        sheet["stress_cv"],
        max(sheet["failure_probability"], 1e-299),
    )
    layers: list[Layer] = [
        Line(
            tr("Stress CV {cv} %", cv=significant(cv * 100, 3)),
            factors,
            sheet.sweep("failure_probability", factor=factors, stress_cv=cv),
            strong=cv == own,
        )
        for cv in sorted({0.05, 0.10, 0.15, 0.20, own})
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
        is_spread = std > 1e-9
        curve = Line(label, x, normal.density(x, mean, std), filled=True) if is_spread else None
        layers.append(curve or Rule(label, x=mean))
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
