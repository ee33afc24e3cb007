"""FORM, SORM and the Pearson system. Each gives its result, or says why it has none."""

import math
from collections.abc import Sequence

from evidence.core.late_scipy import special
from evidence.core.reliability import design_point, pearson
from evidence.core.reliability.design_point import DesignPoint
from evidence.core.reliability.problem import Problem
from evidence.engine.sheet import Sheet
from evidence.ledger.words import tr

INPUTS = ("g", "variables")


def first_order(point: DesignPoint | None, sheet: Sheet) -> None:
    """FORM: P = Φ(-β), where β is the distance to the design point."""
    sheet.record(
        "reliability_index",
        point.index if point else None,
        tr("FORM: reliability index"),
        "β",
        method=tr(
            "The distance in standard normal space to the nearest point of g = 0, by "
            "sequential quadratic programming from several starts."
        ),
        inputs=INPUTS,
        unless=(
            "not-converged",
            tr("No nearest point was found: g has a corner or step, or no zero."),
        ),
    )
    sheet.derive("failure_probability", "Phi(-reliability_index)", tr("FORM: probability"), "P_f")


def second_order(problem: Problem, point: DesignPoint | None, sheet: Sheet) -> None:
    """SORM: the probability of FORM, times the correction of Breitung 1984."""
    sheet.record(
        "correction",
        _correction(problem, point),
        tr("SORM: correction for curvature"),
        "C",
        method=tr("Breitung’s product of 1 / √(1 + β κ) over the principal curvatures κ."),
        inputs=[*INPUTS, "form.reliability_index"],
        unless=("not-converged", tr("At the design point g has a corner, or curves too strongly.")),
    )
    expression = "Phi(-form.reliability_index) * correction"
    if point and point.index < 0:  # the origin fails, so the far side is the safe one
        expression = "1 - Phi(form.reliability_index) * correction"
    sheet.derive("failure_probability", expression, tr("SORM: probability"), "P_f")


def _correction(problem: Problem, point: DesignPoint | None) -> float | None:
    if point is None:
        return None
    principal = design_point.curvatures(problem, point)
    if principal is None:
        return None
    factor = design_point.breitung_factor(point.index, principal)
    if factor and factor * special.ndtr(-abs(point.index)) < 1:
        return factor
    return None


def by_moments(problem: Problem, sheet: Sheet) -> None:
    """The area below zero of the Pearson curve that has the first four moments of g."""
    moments = pearson.moments(problem)
    how = _design(moments)
    inputs: Sequence[str] = INPUTS
    kind = ""
    probability = math.nan
    if 0 < moments.std < math.inf:
        zero = -moments.mean / moments.std  # in standard deviations from the mean
        kind, probability = pearson.below(zero, moments.skewness, moments.kurtosis)
    if kind:
        inputs = _record_moments(moments, sheet)
        how = tr(
            "The area below zero of the Pearson curve with these moments, of type {kind}.",
            kind=kind,
        )
    sheet.record(
        "failure_probability",
        probability,
        tr("Pearson: probability"),
        "P_f",
        method=how,
        inputs=inputs,
        unless=("not-converged", tr("No Pearson curve has the moments that the design gives.")),
    )


def _design(moments: pearson.Moments) -> str:
    levels = moments.levels
    if moments.is_factorial:
        return tr("A full factorial design at {levels} Gauss–Hermite levels.", levels=levels)
    return tr(
        "One variable at a time, at {levels} levels; interactions are left out.", levels=levels
    )


def _record_moments(moments: pearson.Moments, sheet: Sheet) -> list[str]:
    """Returns their names. Rounding keeps the skewness of a symmetric g at exactly 0."""
    unit_of_g = sheet.value("g").unit
    rows = [
        ("mean", float(moments.mean), tr("mean of g"), "μ_g", unit_of_g),
        ("std", float(moments.std), tr("standard deviation of g"), "σ_g", unit_of_g),
        ("skewness", round(float(moments.skewness), 10), tr("skewness of g"), "γ_1", ""),
        ("kurtosis", round(float(moments.kurtosis), 10), tr("kurtosis of g"), "β_2", ""),
    ]
    for name, value, words, symbol, unit in rows:
        label = tr("Pearson: {label}", label=words)
        sheet.record(name, value, label, symbol, unit, method=_design(moments), inputs=INPUTS)
    return [name for name, *_ in rows]
