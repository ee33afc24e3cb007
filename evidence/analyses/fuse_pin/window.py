"""The window of mean diameters in which a pin meets its target.

A pin that is thicker by x shears in service where it had less than -x to spare, and holds in a
crash where it had less than x to spare. So the lower tail of each diameter to spare gives the
probability at every diameter at once.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evidence.analyses.fuse_pin.conditions import CONDITIONS, IN_A_CRASH, IN_SERVICE
from evidence.analyses.fuse_pin.inputs import FusePin
from evidence.core.parallel import one_blas_thread
from evidence.core.reliability import subset
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import significant, with_unit
from evidence.ledger.figures import Axis, Band, Layer, Line, Rule
from evidence.ledger.words import tr
from evidence.methods.sampling.variables import RandomInputs

Floats = NDArray[np.float64]

_POINTS = 20_001
_DRAWN = slice(None, None, 25)  # every 25th point is enough for the figure


@dataclass(frozen=True)
class _Curves:
    """Probabilities against the mean diameter."""

    diameters: Floats
    shears: Floats
    holds: Floats
    summed_bounds: Floats


def find_window(given: FusePin, randoms: RandomInputs, sheet: Sheet) -> None:
    """Draws both probabilities against the diameter. With a target, enters the window's ends."""
    floor = 1e-9
    if sheet.known("target"):
        floor = min(floor, sheet["target"] / 100)
    spares = [sheet.id(f"{condition.name}.spare_diameter") for condition in CONDITIONS]
    curves = _curves(sheet[given.section], spares, floor, randoms, sheet)
    if curves is None:
        return

    layers: list[Layer] = []
    for condition, curve in ((IN_SERVICE, curves.shears), (IN_A_CRASH, curves.holds)):
        above_floor = np.where(curve > floor, curve, np.nan)
        layers.append(Line(condition.title, curves.diameters[_DRAWN], above_floor[_DRAWN]))
    layers.append(Rule(tr("As designed"), x=sheet[given.section]))
    if sheet.known("target"):
        inside = curves.diameters[curves.summed_bounds <= sheet["target"]]
        _enter_ends(inside, curves, spares, sheet)
        layers.append(Rule(tr("Target"), y=sheet["target"]))
        if inside.size:
            layers.append(Band(tr("Meets the target"), [(inside[0], inside[-1])]))
    sheet.figure(
        "window",
        tr("The probability of each condition against the diameter"),
        Axis(tr("{label}, mean", label=sheet.value(given.section).label), "mm"),
        Axis(tr("Probability"), log=True, limits=(floor, 2)),
        layers,
        inputs=[*spares, "variables"],
    )


def _curves(
    designed: float, spares: list[str], floor: float, randoms: RandomInputs, sheet: Sheet
) -> _Curves | None:
    """They span the design, and each probability from about a half down to `floor`."""
    with one_blas_thread():
        service, crash = [_lower_tail(id, floor, randoms) for id in spares]
    # To shear in service the pin must be thinner, and to hold in a crash it must be thicker.
    ends = [*-_span(service[0]), *_span(crash[0]), 0]
    if not np.isfinite(ends).all():
        return None
    margin = 0.03 * np.ptp(ends) + 1e-9
    change = np.linspace(min(ends) - margin, max(ends) + margin, _POINTS)
    shears, shears_bound = subset.probability_below(service, -change, sheet["confidence"])
    holds, holds_bound = subset.probability_below(crash, change, sheet["confidence"])
    return _Curves(designed + change, shears, holds, shears_bound + holds_bound)


def _lower_tail(id: str, floor: float, randoms: RandomInputs) -> list[subset.Run]:
    problem, _ = randoms.problem(id)
    return subset.lower_tail(problem, floor)


def _span(run: subset.Run) -> Floats:
    """A usual diameter to spare, from the first stage of a run, and the least that it reached."""
    first_stage = run.levels[:12]
    return np.array([np.median(first_stage), run.levels[-1]])


def _enter_ends(inside: Floats, curves: _Curves, spares: list[str], sheet: Sheet) -> None:
    best = curves.summed_bounds.argmin()
    why_none = tr(
        "No diameter meets the target. The best, {diameters}, gives {total}; narrow the "
        "scatter, or set the loads further apart.",
        diameters=with_unit(curves.diameters[best], "mm"),
        total=significant(curves.summed_bounds[best]),
    )
    least = largest = None
    if inside.size:
        least = inside.min()
        largest = inside.max()
    for name, words, end in (("min", tr("Least"), least), ("max", tr("Largest"), largest)):
        sheet.record(
            f"{name}_diameter",
            end,
            tr("{words} mean diameter that meets the target", words=words),
            f"D_{name}",
            "mm",
            method=tr(
                "Where the sum of the two upper bounds crosses the target, from subset "
                "simulation of the diameter to spare."
            ),
            inputs=[*spares, "variables", "seed", "confidence", "target"],
            unless=("no-window", why_none),
        )
    sheet.told_elsewhere("max_diameter")
