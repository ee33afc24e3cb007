"""The probability that an expression of random variables is below zero (Lee et al., eq. 2)."""

from dataclasses import replace

from evidence.analyses.limit_state.inputs import LimitState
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
    sheet.take(given)
    randoms = replace(enter_variables(given, sheet), through={sheet.new_id("g")})
    mark = Number(tr("Limit state, at the means"), "g", None)
    randoms.sheet.enter("g", "=" + given.g.removeprefix("="), mark, given.g.source)
    if not randoms.used_by(Name(sheet.id("g"))):
        raise refusal(given.g.source, "g: it uses no random variable; write one like R - S")
    if units.has_offset(sheet.value("g").unit):
        raise refusal(given.g.source, "g: it is a temperature; subtract one from its limit")
    note_unused(given, randoms, sheet.id("g"))
    g = sheet.value("g")
    if g.equation and randoms.variables and cannot_fail(g.equation, randoms, sheet):
        message = tr("As it is written, g does not fall below zero, and that is where it fails.")
        sheet.finding("cannot-fail", "g", message, given.g.source)
    if problem := solve(given, randoms, sheet, given.g.source):
        _draw(problem, randoms, sheet)


def _draw(problem: Problem, randoms: RandomInputs, sheet: Sheet) -> None:
    """In a difference, what is added resists and what is subtracted loads."""
    g = sheet.value("g")
    tree, used = g.equation, randoms.used_by(Name(g.id))
    caption, x = tr("Distribution of g, which fails below zero"), Axis("g", g.unit)
    sides = {"g": problem.function, "Failure": lambda _: 0.0}
    if isinstance(tree, Operation) and "-" in tree.signs and not units.is_temperature(g.unit):
        terms = list(zip("+" + tree.signs, tree.operands, strict=True))
        sides, caption = {}, tr("Distributions of resistance and load")
        for label, wanted in ((tr("Resistance"), "+"), (tr("Load"), "-")):
            parts = tuple(part for sign, part in terms if sign == wanted)
            side = Operation("+", parts, "+" * (len(parts) - 1))
            sides[label], x = randoms.function(side, used, g.unit), Axis(tr("Value"), g.unit)
    figures.distributions(problem, sides, x, caption, sheet)
