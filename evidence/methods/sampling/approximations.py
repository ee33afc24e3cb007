"""FORM, SORM and the Pearson system. Each gives its result, or says why it has none."""

import math

from scipy import special

from evidence.core.reliability import design_point, pearson
from evidence.core.reliability.design_point import DesignPoint
from evidence.core.reliability.problem import Problem
from evidence.engine.sheet import Sheet
from evidence.ledger.words import tr

INPUTS = ("g", "variables")


def first_order(point: DesignPoint | None, sheet: Sheet) -> None:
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
    principal = design_point.curvatures(problem, point) if point else None
    factor = None
    if point and principal is not None:
        factor = design_point.breitung_factor(point.index, principal)
        factor = factor if factor and factor * special.ndtr(-abs(point.index)) < 1 else None
    sheet.record(
        "correction",
        factor,
        tr("SORM: correction for curvature"),
        "C",
        method=tr("Breitung’s product of 1 / √(1 + β κ) over the principal curvatures κ."),
        inputs=[*INPUTS, "form.reliability_index"],
        unless=("not-converged", tr("At the design point g has a corner, or curves too strongly.")),
    )
    tail = "1 - Phi({0}) * correction" if point and point.index < 0 else "Phi(-{0}) * correction"
    expression = tail.format("form.reliability_index")
    sheet.derive("failure_probability", expression, tr("SORM: probability"), "P_f")


def by_moments(problem: Problem, sheet: Sheet) -> None:
    found, unit = pearson.moments(problem), sheet.value("g").unit
    design = (
        tr("A full factorial design at {levels} Gauss–Hermite levels.", levels=found.levels)
        if found.is_factorial
        else tr(
            "One variable at a time, at {levels} levels; interactions are left out.",
            levels=found.levels,
        )
    )
    kind, probability = "", math.nan
    if 0 < found.std < math.inf:
        kind, probability = pearson.below(-found.mean / found.std, found.skewness, found.kurtosis)
    moments = {
        "mean": (tr("mean of g"), "μ_g", unit),
        "std": (tr("standard deviation of g"), "σ_g", unit),
        "skewness": (tr("skewness of g"), "γ_1", ""),
        "kurtosis": (tr("kurtosis of g"), "β_2", ""),
    }
    for name, (label, symbol, own) in moments.items() if kind else ():
        value = float(getattr(found, name))
        value = value if own or name in ("mean", "std") else round(value, 10)
        sheet.record(
            name,
            value,
            tr("Pearson: {label}", label=label),
            symbol,
            own,
            method=design,
            inputs=INPUTS,
        )
    sheet.record(
        "failure_probability",
        probability,
        tr("Pearson: probability"),
        "P_f",
        method=tr(
            "The area below zero of the Pearson curve with these moments, of type {kind}.",
            kind=kind,
        )
        if kind
        else design,
        inputs=list(moments) if kind else INPUTS,
        unless=("not-converged", tr("No Pearson curve has the moments that the design gives.")),
    )
