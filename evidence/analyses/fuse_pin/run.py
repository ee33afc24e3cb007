"""A shear pin that must hold in service and break in a crash (Lee et al., table 1)."""

from dataclasses import replace

from evidence.analyses.fuse_pin.conditions import CONDITIONS, Condition
from evidence.analyses.fuse_pin.inputs import FusePin
from evidence.analyses.fuse_pin.window import find_window
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.expression.tree import Name
from evidence.ledger.figures import Axis
from evidence.ledger.source import InputError, refusal
from evidence.ledger.words import tr
from evidence.methods.sampling import figures
from evidence.methods.sampling.solve import solve
from evidence.methods.sampling.variables import RandomInputs, enter_variables, note_unused

# The values that follow the random variables: of the pin, and of each condition.
_RANDOM = ("diameter", "undercut", "bore", "shear_strength", "normal_load", "crash_load", "area")
_RANDOM_IN_EACH = ("stress", "g", "spare_diameter")


def run(given: FusePin, sheet: Sheet) -> None:
    """Solves the limit state of each condition, and adds the two probabilities."""
    random = list(_RANDOM)
    for condition in CONDITIONS:
        random += [f"{condition.name}.{step}" for step in _RANDOM_IN_EACH]
    randoms = replace(enter_variables(given, sheet), through=set(map(sheet.new_id, random)))
    randoms.sheet.take(given)
    area = f"shear_planes * pi * ({given.section}**2 - bore**2) / 4"
    sheet.derive("area", area, tr("Area in shear"), "A", "mm^2")
    _check_geometry(given, randoms, sheet)

    for condition in CONDITIONS:
        _enter_limit_state(condition, given, sheet.part(condition.name))
    note_unused(given, randoms, sheet.id("normal.g"), sheet.id("crash.g"))
    for condition in CONDITIONS:
        _solve(condition, given, randoms, sheet.part(condition.name))
    _add_up(sheet)
    if sheet.known("failure_probability"):
        find_window(given, randoms, sheet)


def _enter_limit_state(condition: Condition, given: FusePin, sheet: Sheet) -> None:
    when = condition.when
    label = tr("Shear stress {when}, at the means", when=when)
    sheet.derive("stress", condition.stress, label, "τ", "MPa")
    label = tr("Limit state {when}, at the means", when=when)
    sheet.derive("g", condition.limit_state, label, "g", "kN")
    label = tr("Diameter to spare {when}, at the means", when=when)
    spare = condition.spare_diameter.format(diameter=given.section)
    sheet.derive("spare_diameter", spare, label, "Δ", "mm")


def _solve(condition: Condition, given: FusePin, randoms: RandomInputs, sheet: Sheet) -> None:
    problem = solve(given, randoms, sheet, given.at(f"{condition.name}_load"))
    if problem:
        _, used = randoms.problem(sheet.id("g"))
        sides = {
            tr("Shear stress"): randoms.function(Name(sheet.id("stress")), used),
            tr("Strength"): randoms.function(Name(sheet.id("shear_strength")), used),
        }
        caption = tr("Shear stress {service}, and strength", service=condition.when)
        figures.distributions(problem, sides, Axis(tr("Stress"), "MPa"), caption, sheet)
    sheet.qualify(condition.title, "failure_probability", "upper_bound")


def _add_up(sheet: Sheet) -> None:
    """The sum is at least the probability that either condition occurs."""
    words = tr("probability that the pin does not act as designed")
    sheet.derive(
        "upper_bound",
        "min(normal.upper_bound + crash.upper_bound, 1)",
        tr("Upper bound of the {label}", label=words),
        "P_upper",
    )
    bound = ""
    if sheet.known("upper_bound"):
        bound = sheet.id("upper_bound")
    sheet.derive(
        "failure_probability",
        "min(normal.failure_probability + crash.failure_probability, 1)",
        tr("Probability that the pin does not act as designed"),
        "P_f",
        bound=bound,
    )


def _check_geometry(given: FusePin, randoms: RandomInputs, sheet: Sheet) -> None:
    def too_large(inner: str, outer: str) -> InputError:
        size = with_unit(sheet[inner], "mm")
        limit = with_unit(sheet[outer], "mm")
        message = f"{inner}: {size} is not less than the {outer}, {limit}; make it less"
        return refusal(given.at(inner), message)

    if sheet["bore"] >= sheet[given.section]:
        raise too_large("bore", given.section)
    if given.undercut and sheet["undercut"] > sheet["diameter"]:
        raise too_large("undercut", "diameter")
    if set(randoms.sheet.local.values()).intersection(sheet.value("shear_planes").inputs):
        raise refusal(given.at("shear_planes"), "shear_planes: it cannot be random; give 1 or 2")
    if randoms.variables:
        area, _ = randoms.problem(sheet.id("area"))
        scores = area.random(8).standard_normal((area.size, 20_000))
        if (area.g(scores) <= 0).any():
            message = "bore: within their scatter, it breaks through the pin; leave a thicker wall"
            raise refusal(given.at("bore"), message)
