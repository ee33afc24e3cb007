"""A shear pin that must hold in service and break in a crash (Lee et al., table 1)."""

from dataclasses import replace
from typing import Annotated

import numpy as np
from threadpoolctl import threadpool_limits

from evidence.analyses.fields import Number
from evidence.analyses.limit_state import figures
from evidence.analyses.limit_state.inputs import Probabilistic
from evidence.analyses.limit_state.solve import solve
from evidence.analyses.limit_state.variables import Model, enter_variables, note_unused
from evidence.analyses.sheet import Sheet
from evidence.core.reliability import subset
from evidence.ledger.digits import significant, with_unit
from evidence.ledger.expression.tree import Name
from evidence.ledger.figures import Axis, Band, Layer, Line, Rule
from evidence.ledger.source import refusal
from evidence.ledger.words import tr

_CONDITIONS = {"normal": tr("Shears in service"), "crash": tr("Holds in a crash")}
_RANDOM = ("diameter", "undercut", "bore", "shear_strength", "normal_load", "crash_load", "area")
_STEPS = ("stress", "g", "spare_diameter")


class FusePin(Probabilistic):
    diameter: Annotated[str, Number(tr("Outer diameter"), "D", "mm", above=0)]
    undercut: Annotated[
        str | None, Number(tr("Diameter at the undercut"), "D_u", "mm", above=0)
    ] = None
    bore: Annotated[str, Number(tr("Bore"), "d", "mm", at_least=0)] = "0 mm"
    shear_planes: Annotated[str, Number(tr("Shear planes"), "m", at_least=1, at_most=2, whole=True)]
    shear_strength: Annotated[str, Number(tr("Ultimate shear strength"), "F_us", "MPa", above=0)]
    normal_load: Annotated[str, Number(tr("Largest load in service"), "L_n", "kN", above=0)]
    crash_load: Annotated[str, Number(tr("Load in a crash"), "L_c", "kN", above=0)]
    target: Annotated[
        str | None,
        Number(
            tr("Target for both conditions together"),
            "P_t",
            at_least=1e-14,
            below=1,
            unsafe="lower",
        ),
    ] = None

    @property
    def section(self) -> str:
        """The diameter at which it shears."""
        return "undercut" if self.undercut else "diameter"


def run(given: FusePin, sheet: Sheet) -> None:
    steps = [*_RANDOM, *(f"{name}.{step}" for name in _CONDITIONS for step in _STEPS)]
    model = replace(enter_variables(given, sheet), through=set(map(sheet.new_id, steps)))
    model.sheet.take(given)
    area = f"shear_planes * pi * ({given.section}**2 - bore**2) / 4"
    sheet.derive("area", area, tr("Area in shear"), "A", "mm^2")
    _check_geometry(given, model, sheet)
    for name in _CONDITIONS:
        _state(name, given, sheet.part(name))
    note_unused(given, model, *(sheet.id(f"{name}.g") for name in _CONDITIONS))
    for name in _CONDITIONS:
        part = sheet.part(name)
        if problem := solve(given, model, part, given.at(f"{name}_load")):
            used = model.problem(part.id("g"))[1]
            sides = {
                tr("Shear stress"): part.id("stress"),
                tr("Strength"): sheet.id("shear_strength"),
            }
            figures.distributions(
                problem,
                {label: model.function(Name(id), used) for label, id in sides.items()},
                Axis(tr("Stress"), "MPa"),
                tr(
                    "Shear stress {service}, and strength",
                    service=tr("in service") if name == "normal" else tr("in a crash"),
                ),
                part,
            )
        part.qualify(_CONDITIONS[name], "failure_probability", "upper_bound")
    label = tr("probability that the pin does not act as designed")
    both = "min(normal.upper_bound + crash.upper_bound, 1)"
    sheet.derive("upper_bound", both, tr("Upper bound of the {label}", label=label), "P_upper")
    bound = sheet.id("upper_bound") if sheet.known("upper_bound") else ""
    both = "min(normal.failure_probability + crash.failure_probability, 1)"
    sheet.derive(
        "failure_probability",
        both,
        tr("Probability that the pin does not act as designed"),
        "P_f",
        bound=bound,
    )
    if sheet.known("failure_probability"):
        _window(given, model, sheet)


def _state(name: str, given: FusePin, sheet: Sheet) -> None:
    """In forces, which stay meaningful where a wall in the far tail has no area left."""
    load, when = f"abs({name}_load)", tr("in service") if name == "normal" else tr("in a crash")
    needed = f"sqrt(bore**2 + 4 * {load} / (shear_planes * pi * abs(shear_strength)))"
    strong, weak = ("shear_strength * area", load), (given.section, needed)
    g, spare = (" - ".join(sides[:: 1 if name == "normal" else -1]) for sides in (strong, weak))
    sheet.derive(
        "stress", f"{load} / area", tr("Shear stress {when}, at the means", when=when), "τ", "MPa"
    )
    sheet.derive("g", g, tr("Limit state {when}, at the means", when=when), "g", "kN")
    sheet.derive(
        "spare_diameter", spare, tr("Diameter to spare {when}, at the means", when=when), "Δ", "mm"
    )


def _check_geometry(given: FusePin, model: Model, sheet: Sheet) -> None:
    pairs = [("bore", given.section), *[("undercut", "diameter")] * bool(given.undercut)]
    for inner, outer in pairs:
        if sheet[inner] > sheet[outer] or (inner == "bore" and sheet[inner] == sheet[outer]):
            sizes = [with_unit(sheet[name], "mm") for name in (inner, outer)]
            message = f"{inner}: {sizes[0]} is not less than the {outer}, {sizes[1]}; make it less"
            raise refusal(given.at(inner), message)
    if set(model.sheet.local.values()).intersection(sheet.value("shear_planes").inputs):
        raise refusal(given.at("shear_planes"), "shear_planes: it cannot be random; give 1 or 2")
    if model.variables:
        problem, _ = model.problem(sheet.id("area"))
        if (problem.g(problem.random(8).standard_normal((problem.size, 20_000))) <= 0).any():
            message = "bore: within their scatter, it breaks through the pin; leave a thicker wall"
            raise refusal(given.at("bore"), message)


def _window(given: FusePin, model: Model, sheet: Sheet) -> None:
    """A pin thicker by x fails in service where it had less than -x to spare, and so on.

    So the lower tail of the diameter to spare gives the probability at every diameter at once.
    """
    floor = min(1e-9, sheet["target"] / 100) if sheet.known("target") else 1e-9
    spares = [sheet.id(f"{name}.spare_diameter") for name in _CONDITIONS]
    with threadpool_limits(1):
        service, crash = (subset.lower_tail(model.problem(id)[0], floor) for id in spares)
    ends = [-np.median(service[0].levels[:12]), -service[0].levels[-1]]
    ends += [np.median(crash[0].levels[:12]), crash[0].levels[-1], 0]
    if not np.isfinite(ends).all():
        return
    margin = 0.03 * np.ptp(ends) + 1e-9
    change = np.linspace(min(ends) - margin, max(ends) + margin, 20_001)
    shears = subset.probability_below(service, -change, sheet["confidence"])
    holds = subset.probability_below(crash, change, sheet["confidence"])
    diameters, label = sheet[given.section] + change, sheet.value(given.section).label
    layers: list[Layer] = [
        Line(words, diameters[::25], np.where(curve > floor, curve, np.nan)[::25])
        for words, (curve, _) in zip(_CONDITIONS.values(), (shears, holds), strict=True)
    ]
    layers.append(Rule(tr("As designed"), x=sheet[given.section]))
    if sheet.known("target"):
        total, inputs = shears[1] + holds[1], [*spares, "variables", "seed", "confidence", "target"]
        inside, best = diameters[total <= sheet["target"]], total.argmin()
        why = tr(
            "No diameter meets the target. The best, {diameters}, gives {total}; narrow the "
            "scatter, or set the loads further apart.",
            diameters=with_unit(diameters[best], "mm"),
            total=significant(total[best]),
        )
        for name, words, end in (("min", tr("Least"), np.min), ("max", tr("Largest"), np.max)):
            sheet.record(
                f"{name}_diameter",
                end(inside) if inside.size else None,
                tr("{words} mean diameter that meets the target", words=words),
                f"D_{name}",
                "mm",
                method=tr(
                    "Where the sum of the two upper bounds crosses the target, from subset "
                    "simulation of the diameter to spare."
                ),
                inputs=inputs,
                unless=("no-window", why),
            )
        sheet.told_elsewhere("max_diameter")
        layers.append(Rule(tr("Target"), y=sheet["target"]))
        layers += [Band(tr("Meets the target"), [(inside[0], inside[-1])])] if inside.size else []
    sheet.figure(
        "window",
        tr("The probability of each condition against the diameter"),
        Axis(tr("{label}, mean", label=label), "mm"),
        Axis(tr("Probability"), log=True, limits=(floor, 2)),
        layers,
        inputs=[*spares, "variables"],
    )
