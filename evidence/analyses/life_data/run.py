"""A Weibull distribution fitted to lives, some of which have not ended."""

import math

from evidence.analyses.life_data.figures import draw_plot
from evidence.analyses.life_data.inputs import LifeData
from evidence.analyses.life_data.lives import read_lives
from evidence.core.weibull import Fit, fit_weibull
from evidence.engine.sheet import Sheet
from evidence.ledger.words import tr

FEW_FAILURES = 10
_BOUNDED = ("shape", "scale", "b10_life")
_SHARE_FAILED = {"scale": -math.expm1(-1), "b10_life": 0.1}  # by each of these lives


def run(given: LifeData, sheet: Sheet) -> None:
    """Enters the most likely shape and scale, the lives that follow, and their bounds."""
    sheet.take(given)
    lives, unit = read_lives(given.data, sheet)
    failures = int(lives.count @ lives.failed)
    counted = tr("Counted.")
    sheet.record("units", int(lives.count.sum()), tr("Units"), "N", method=counted, inputs=["data"])
    sheet.record("failures", failures, tr("Failures"), "r", method=counted, inputs=["data"])
    fit = None
    if failures >= 2:
        fit = fit_weibull(lives)
    _enter_fit(fit, failures, unit, sheet)
    sheet.derive("b10_life", "scale * (-log(1 - 10 %))**(1 / shape)", tr("B10 life"), "B_10", unit)
    sheet.derive("mttf", "scale * gamma(1 + 1 / shape)", tr("Mean time to failure"), "MTTF", unit)
    for name in _BOUNDED:
        _enter_bounds(name, fit, sheet)
    if fit is None:
        return
    if failures < FEW_FAILURES:
        message = tr(
            "It rests on {failures} failures, so its bounds are approximate and may be too narrow.",
            failures=failures,
        )
        bounds = [f"{name}_{side}" for name in _BOUNDED for side in ("lower", "upper")]
        sheet.finding("few-failures", "shape", message, bears_on=bounds)
    draw_plot(fit, unit, sheet)


def _enter_fit(fit: Fit | None, failures: int, unit: str, sheet: Sheet) -> None:
    for name, label, symbol, its_unit in (
        ("shape", tr("Weibull shape"), "β", ""),
        ("scale", tr("Weibull scale"), "η", unit),
    ):
        sheet.record(
            name,
            getattr(fit, name, None),
            label,
            symbol,
            its_unit,
            method=tr("Maximum likelihood."),
            inputs=["data"],
            unless=("no-fit", _why_no_fit(failures)),
        )


def _why_no_fit(failures: int) -> str:
    if failures < 2:
        return tr(
            "Two parameters cannot be fitted to {failures} failure(s). Assume a shape in a life "
            "test.",
            failures=failures,
        )
    return tr(
        "The data have no most likely shape, as when all failures are at one time that no "
        "unit outlasts."
    )


def _bounds(name: str, fit: Fit | None, confidence: float) -> tuple[float, float]:
    if fit is None or math.isnan(confidence):
        return math.nan, math.nan
    if name == "shape":
        return fit.shape_bounds(confidence)
    return fit.life_bounds(_SHARE_FAILED[name], confidence)


def _enter_bounds(name: str, fit: Fit | None, sheet: Sheet) -> None:
    value = sheet.value(name)
    bounds = _bounds(name, fit, sheet["confidence"])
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
