"""A Weibull distribution fitted to lives, some of which have not ended."""

import math

import numpy as np

from evidence.analyses.life_data.inputs import LifeData
from evidence.analyses.life_data.lives import read_lives
from evidence.core.weibull import Fit, fit_weibull, plotting_positions
from evidence.engine.sheet import Sheet
from evidence.ledger.figures import Axis, Layer, Line, Points
from evidence.ledger.words import tr

FEW_FAILURES = 10
_BOUNDED = {"shape": 0, "scale": -math.expm1(-1), "b10_life": 0.1}  # the share failed at each life


def run(given: LifeData, sheet: Sheet) -> None:
    sheet.take(given)
    lives, unit = read_lives(given.data, sheet)
    failures = int(lives.count @ lives.failed)
    sheet.record(
        "units", int(lives.count.sum()), tr("Units"), "N", method=tr("Counted."), inputs=["data"]
    )
    sheet.record("failures", failures, tr("Failures"), "r", method=tr("Counted."), inputs=["data"])
    fit = fit_weibull(lives) if failures >= 2 else None
    why = (
        tr(
            "Two parameters cannot be fitted to {failures} failure(s). Assume a shape in a life "
            "test.",
            failures=failures,
        )
        if failures < 2
        else tr(
            "The data have no most likely shape, as when all failures are at one time that no "
            "unit outlasts."
        )
    )
    for name, label, symbol, own in (
        ("shape", tr("Weibull shape"), "β", ""),
        ("scale", tr("Weibull scale"), "η", unit),
    ):
        value, method = getattr(fit, name, None), tr("Maximum likelihood.")
        sheet.record(
            name, value, label, symbol, own, method=method, inputs=["data"], unless=("no-fit", why)
        )
    sheet.derive("b10_life", "scale * (-log(1 - 10 %))**(1 / shape)", tr("B10 life"), "B_10", unit)
    sheet.derive("mttf", "scale * gamma(1 + 1 / shape)", tr("Mean time to failure"), "MTTF", unit)
    _bounds(fit if sheet.known("confidence") else None, sheet)
    if fit:
        if failures < FEW_FAILURES:
            message = tr(
                "It rests on {failures} failures, so its bounds are approximate and may be too "
                "narrow.",
                failures=failures,
            )
            bounds = [f"{name}_{side}" for name in _BOUNDED for side in ("lower", "upper")]
            sheet.finding("few-failures", "shape", message, bears_on=bounds)
        _draw(fit, unit, sheet)


def _bounds(fit: Fit | None, sheet: Sheet) -> None:
    for name, share in _BOUNDED.items():
        value, confidence, bounds = sheet.value(name), sheet["confidence"], (math.nan, math.nan)
        if fit:
            bounds = fit.life_bounds(share, confidence) if share else fit.shape_bounds(confidence)
        for side, bound in zip((tr("lower"), tr("upper")), bounds, strict=True):
            sheet.record(
                f"{name}_{side}",
                bound,
                tr("{label}, {side} bound", label=value.label, side=side),
                unit=value.unit,
                method=tr("Likelihood ratio, one-sided."),
                inputs=[name, "confidence"],
                unless=("no-bound", tr("The data put no bound on this side.")),
            )


def _draw(fit: Fit, unit: str, sheet: Sheet) -> None:
    def height(share: np.ndarray) -> np.ndarray:
        return np.asarray(np.log(-np.log1p(-share)))

    times, shares = plotting_positions(fit.lives)
    span = -np.expm1(
        -np.exp(np.linspace(height(shares[:1])[0] - 1, max(height(shares[-1:])[0], -2.2) + 0.5, 12))
    )
    span = np.minimum(span, 1 - 1e-9)
    layers: list[Layer] = [
        Line(
            tr("Fit"), fit.scale * (-np.log1p(-span)) ** (1 / fit.shape), height(span), strong=True
        )
    ]
    if sheet.known("confidence"):
        bounds = np.array([fit.life_bounds(share, sheet["confidence"]) for share in span])
        both = np.concatenate([bounds[:, 0], [np.nan], bounds[:, 1]])
        layers.append(
            Line(tr("Bounds"), both, np.concatenate([height(span), [np.nan], height(span)]))
        )
    marks = np.array([1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 0.632, 0.9, 0.999])
    marks = marks[(marks >= span[0]) & (marks <= span[-1])]
    sheet.figure(
        "plot",
        tr("Weibull probability plot"),
        Axis(tr("Life"), unit, log=True),
        Axis(
            tr("Failed"),
            "%",
            ticks=[(y, f"{100 * m:g}") for y, m in zip(height(marks), marks, strict=True)],
        ),
        [*layers, Points(tr("Failures"), times, height(shares))],
        inputs=["shape", "scale"],
    )
