"""The Weibull probability plot, on which the fitted distribution is a straight line."""

import numpy as np

from evidence.core.weibull import Fit, Floats, plotting_positions
from evidence.engine.sheet import Sheet
from evidence.ledger.figures import Axis, Layer, Line, Points
from evidence.ledger.words import tr

_MARKED_SHARES = np.array([1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 0.632, 0.9, 0.999])
_B10_HEIGHT = -2.2  # about that of a share of 10 %


def draw_plot(fit: Fit, unit: str, sheet: Sheet) -> None:
    """The failures, the fit and its bounds. The lines reach past the B10 life."""
    times, shares = plotting_positions(fit.lives)
    heights = _height(shares)
    span = _share(np.linspace(heights[0] - 1, max(heights[-1], _B10_HEIGHT) + 0.5, 12))
    fitted = fit.scale * (-np.log1p(-span)) ** (1 / fit.shape)
    layers: list[Layer] = [Line(tr("Fit"), fitted, _height(span), strong=True)]
    if sheet.known("confidence"):
        layers.append(_bounds(fit, span, sheet["confidence"]))
    layers.append(Points(tr("Failures"), times, heights))
    marks = _MARKED_SHARES[(span[0] <= _MARKED_SHARES) & (span[-1] >= _MARKED_SHARES)]
    ticks = [(y, f"{100 * share:g}") for y, share in zip(_height(marks), marks, strict=True)]
    sheet.figure(
        "plot",
        tr("Weibull probability plot"),
        Axis(tr("Life"), unit, log=True),
        Axis(tr("Failed"), "%", ticks=ticks),
        layers,
        inputs=["shape", "scale"],
    )


def _height(share: Floats) -> Floats:
    """ln(-ln(1 - F)), where F is the share of units that have failed."""
    return np.asarray(np.log(-np.log1p(-share)))


def _share(height: Floats) -> Floats:
    return np.asarray(np.minimum(-np.expm1(-np.exp(height)), 1 - 1e-9))


def _bounds(fit: Fit, shares: Floats, confidence: float) -> Line:
    """Both bounds as one line, with a break between them."""
    lower, upper = np.array([fit.life_bounds(share, confidence) for share in shares]).T
    lives = np.concatenate([lower, [np.nan], upper])
    heights = np.concatenate([_height(shares), [np.nan], _height(shares)])
    return Line(tr("Bounds"), lives, heights)
