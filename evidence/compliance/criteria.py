"""A criterion worked out, and taken apart into what is compared with what."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from evidence.engine.workspace import Workspace
from evidence.ledger import bounds, units
from evidence.ledger.digits import fewest_digits, rounded
from evidence.ledger.entries import LIMIT
from evidence.ledger.expression import (
    ExpressionError,
    Node,
    Program,
    Type,
    names,
    parse,
    write,
)
from evidence.ledger.expression.evaluate import RELATIONS, alike
from evidence.ledger.expression.tree import COMPARISONS, OPPOSITES, Literal, Name, Operation
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Source, refusal
from evidence.reading.yaml_file import Written

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}


@dataclass(frozen=True)
class Comparison:
    """`actual relation limit`, both in `unit`. Any `not` round it is already in the relation."""

    actual_tree: Node
    relation: str
    limit_tree: Node
    actual: float | None
    limit: float | None
    unit: str
    holds: bool | None

    @property
    def margin(self) -> float | None:
        """How far the actual value is on the allowed side of the limit."""
        if self.actual is None or self.limit is None or self.relation in ("==", "!="):
            return None
        margin = (self.actual - self.limit) * (1 if ">" in self.relation else -1)
        return margin + 0.0 if math.isfinite(margin) else None

    @property
    def margin_unit(self) -> str:
        return units.difference(self.unit) if units.has_offset(self.unit) else self.unit

    @property
    def factor(self) -> float | None:
        """How many times the one is the other, where that says more than a percentage."""
        if self.relative_margin is None or not (self.actual and self.limit):
            return None
        ratio = max(self.actual / self.limit, self.limit / self.actual)
        return ratio if 3 <= ratio < math.inf else None

    @property
    def relative_margin(self) -> float | None:
        if self.margin is None or not self.limit or units.has_offset(self.unit):
            return None
        share = self.margin / abs(self.limit)
        return share if math.isfinite(share * 100) else None


@dataclass(frozen=True)
class Criterion:
    text: str
    source: Source
    tree: Node
    holds: bool | None
    comparisons: tuple[Comparison, ...]
    digits: int  # enough for a reader to see that the verdict follows
    at_bounds: Node | None = (
        None  # with sampled probabilities at their upper bounds, or where it fails
    )
    holds_at_bounds: bool = True

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*names(self.tree), *names(self.at_bounds or self.tree)]))


def work_out(text: Written, workspace: Workspace) -> Criterion:
    ledger = workspace.ledger
    try:
        tree = parse(text.removeprefix("="), workspace.parameters)
        program = workspace.compile(tree, text.source)
    except ExpressionError as error:
        raise refusal(text.source, f"criterion: {error}") from error
    if program.type is not Type.TRUTH:
        raise refusal(
            text.source,
            f"criterion: '{write(tree)}' is {program.type.value}; "
            "compare it with its limit, as in mass <= 50 kg",
        )
    holds = ledger.evaluate(program)
    comparisons = tuple(_comparisons(tree, ledger))
    digits = _digits(program, comparisons, ledger)
    truth = None if holds is None else bool(holds)
    criterion = Criterion(str(text), text.source, tree, truth, comparisons, digits)
    return _with_bounds(criterion, ledger)


def _with_bounds(criterion: Criterion, ledger: Ledger) -> Criterion:
    """It must hold at every corner, since a probability may stand on either side of it."""
    trees = bounds.corners(criterion.tree, ledger)
    if not trees:
        return criterion
    failing = [tree for tree in trees if not ledger.evaluate(ledger.compile(tree))]
    shown = failing[0] if failing and criterion.holds else trees[0]
    digits = _digits(ledger.compile(shown), tuple(_comparisons(shown, ledger)), ledger)
    return replace(
        criterion,
        at_bounds=shown,
        holds_at_bounds=shown not in failing,
        digits=max(digits, criterion.digits),
    )


def _comparisons(tree: Node, ledger: Ledger, negated: bool = False) -> Iterator[Comparison]:
    if isinstance(tree, Name) and (equation := ledger.values[tree.id].equation):
        yield from _comparisons(equation, ledger, negated)  # a truth that was itself a comparison
    if not isinstance(tree, Operation):
        return
    if tree.operator in ("and", "or", "not"):
        for part in tree.operands:
            yield from _comparisons(part, ledger, negated != (tree.operator == "not"))
    elif tree.operator in COMPARISONS:
        sides = alike([ledger.compile(side) for side in tree.operands])
        if sides[0].type is not Type.NUMBER:
            return
        relation = OPPOSITES[tree.operator] if negated else tree.operator
        if _is_limit(sides[0].tree, ledger) > _is_limit(sides[1].tree, ledger):
            sides, relation = sides[::-1], _MIRRORED[relation]
        actual, limit = (_number(side, ledger) for side in sides)
        holds = None if actual is None or limit is None else RELATIONS[relation](actual, limit)
        unit = sides[0].unit
        if not unit and any(_is_percentage(side.tree, ledger) for side in sides):
            unit, (actual, limit) = "%", (_number(side.to("%"), ledger) for side in sides)
        yield Comparison(sides[0].tree, relation, sides[1].tree, actual, limit, unit, holds)


def _is_percentage(tree: Node, ledger: Ledger) -> bool:
    if isinstance(tree, Name):
        return ledger.values[tree.id].percent
    return isinstance(tree, Literal) and tree.quantity.unit == "%"


def _number(program: Program, ledger: Ledger) -> float | None:
    result = ledger.evaluate(program)
    return None if result is None else float(result)


def _is_limit(tree: Node, ledger: Ledger) -> int:
    """How much a side looks like the limit: a fixed number most, then a figure from a standard."""
    values = [ledger.values[id] for id in names(tree)]
    if not values:
        return 2
    return int(any(value.second_hand or LIMIT in value.tags for value in values))


def _digits(program: Program, comparisons: tuple[Comparison, ...], ledger: Ledger) -> int:
    """The fewest digits at which the printed numbers are ordered as the exact ones are."""

    def order(a: float, b: float) -> int:
        return (a > b) - (a < b)

    verdict = ledger.evaluate(program)
    sides = [side for c in comparisons for side in (c.actual_tree, c.limit_tree)]
    ids = [id for tree in (program.tree, *sides) for id in names(tree)]
    pairs = [
        (c.actual, c.limit) for c in comparisons if c.actual is not None and c.limit is not None
    ]

    def are_enough(digits: int) -> bool:
        shown = ledger.as_printed(ids, digits)
        return (
            ledger.evaluate(program, shown) == verdict
            and all(order(rounded(a, digits), rounded(b, digits)) == order(a, b) for a, b in pairs)
            and all(_follows(comparison, shown, ledger) for comparison in comparisons)
        )

    return fewest_digits(are_enough)


def _follows(comparison: Comparison, shown: dict[str, float], ledger: Ledger) -> bool:
    """Whether the sides are still apart, the right way, with the printed numbers put in."""
    if comparison.actual == comparison.limit or comparison.holds is None:
        return True
    is_below = (comparison.actual or 0) < (comparison.limit or 0)
    tree = Operation("<" if is_below else ">", (comparison.actual_tree, comparison.limit_tree))
    return bool(ledger.evaluate(ledger.compile(tree), shown))
