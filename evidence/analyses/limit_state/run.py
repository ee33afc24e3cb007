"""The probability that an expression of random variables is below zero (Lee et al., eq. 2)."""

from dataclasses import replace

from evidence.analyses.limit_state.directions import doubt_directions
from evidence.analyses.limit_state.inputs import LimitState
from evidence.analyses.limit_state.negative_loads import negative_loads
from evidence.analyses.limit_state.signs import cannot_fail
from evidence.core.reliability.problem import Problem
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.expression.tree import Name, Operation
from evidence.ledger.figures import Axis
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.sampling import figures
from evidence.methods.sampling.solve import solve
from evidence.methods.sampling.variables import RandomInputs, enter_variables, note_unused


def run(given: LimitState, sheet: Sheet) -> None:
    """Enters the variables and g, doubts the signs in g, and solves it."""
    sheet.take(given)
    randoms = replace(enter_variables(given, sheet), through={sheet.new_id("g")})
    mark = Number(tr("Limit state, at the means"), "g", None)
    randoms.sheet.enter("g", "=" + given.g.removeprefix("="), mark, given.g.source)
    if not randoms.used_by(Name(sheet.id("g"))):
        raise refusal(given.g.source, "g: it uses no random variable; write one like R - S")
    if units.has_offset(sheet.value("g").unit):
        raise refusal(given.g.source, "g: it is a temperature; subtract one from its limit")
    note_unused(given, randoms, sheet.id("g"))
    _doubt_signs(given, randoms, sheet)
    if problem := solve(given, randoms, sheet, given.g.source):
        _draw(problem, randoms, sheet)


def _doubt_signs(given: LimitState, randoms: RandomInputs, sheet: Sheet) -> None:
    tree = sheet.value("g").equation
    if tree is None or not randoms.variables:
        return
    if cannot_fail(tree, randoms, sheet):
        message = tr(
            "Failure means that g is below zero. As it is written, g cannot be below zero."
        )
        sheet.finding("cannot-fail", "g", message, given.g.source)
    for name in negative_loads(tree, randoms, sheet):
        message = tr(
            "{name} is below zero, so a larger {name} makes g safer. If it is a compressive or "
            "reversed load, write abs({name}) in g.",
            name=name,
        )
        sheet.finding("negative-load", "g", message, given.g.source)
    doubt_directions(given, tree, randoms, sheet)


def _draw(problem: Problem, randoms: RandomInputs, sheet: Sheet) -> None:
    """In a difference, what is added resists and what is subtracted loads."""
    g = sheet.value("g")
    tree = g.equation
    if isinstance(tree, Operation) and "-" in tree.signs and not units.is_temperature(g.unit):
        used = randoms.used_by(Name(g.id))
        sides = {
            tr("Resistance"): randoms.function(_terms_with("+", tree), used, g.unit),
            tr("Load"): randoms.function(_terms_with("-", tree), used, g.unit),
        }
        caption = tr("Distributions of resistance and load")
        axis = Axis(tr("Value"), g.unit)
    else:
        sides = {"g": problem.function, "Failure": lambda _: 0.0}
        caption = tr("Distribution of g, which fails below zero")
        axis = Axis("g", g.unit)
    figures.distributions(problem, sides, axis, caption, sheet)


def _terms_with(wanted: str, total: Operation) -> Operation:
    """The sum of the terms that have this sign before them."""
    terms = zip("+" + total.signs, total.operands, strict=True)
    parts = tuple(part for sign, part in terms if sign == wanted)
    return Operation("+", parts, "+" * (len(parts) - 1))
