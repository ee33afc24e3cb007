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
_LEAST_FACTOR = 3  # below this, a percentage is easier to read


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
        if self.relation in (">", ">="):
            margin = self.actual - self.limit
        else:
            margin = self.limit - self.actual
        if not math.isfinite(margin):
            return None
        return margin + 0.0  # this turns -0.0 into 0.0

    @property
    def margin_unit(self) -> str:
        """The unit of a difference: K for a comparison in °C."""
        if units.has_offset(self.unit):
            return units.difference(self.unit)
        return self.unit

    @property
    def factor(self) -> float | None:
        """How many times the one is the other, where that says more than a percentage."""
        if self.relative_margin is None or not (self.actual and self.limit):
            return None
        ratio = max(self.actual / self.limit, self.limit / self.actual)
        if _LEAST_FACTOR <= ratio < math.inf:
            return ratio
        return None

    @property
    def relative_margin(self) -> float | None:
        """The margin as a share of the limit. A temperature in °C has none."""
        if self.margin is None or not self.limit or units.has_offset(self.unit):
            return None
        share = self.margin / abs(self.limit)
        if not math.isfinite(share * 100):
            return None
        return share


@dataclass(frozen=True)
class Criterion:
    """A criterion as it was written, and whether it holds. That is `None` if a value is missing."""

    text: str
    source: Source
    tree: Node
    holds: bool | None
    comparisons: tuple[Comparison, ...]
    digits: int  # enough for a reader to see that the verdict follows
    # The same with sampled probabilities at their upper bounds, or at the bounds where it fails.
    at_bounds: Node | None = None
    holds_at_bounds: bool = True

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """The ids of the values that it names, and of their bounds."""
        return tuple(dict.fromkeys([*names(self.tree), *names(self.at_bounds or self.tree)]))


def work_out(text: Written, workspace: Workspace) -> Criterion:
    """Evaluates a criterion. Refuses one that is not true or false."""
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
    outcome = ledger.evaluate(program)
    holds = None if outcome is None else bool(outcome)
    comparisons = tuple(comparisons_in(tree, ledger))
    digits = _digits(program, comparisons, ledger)
    criterion = Criterion(str(text), text.source, tree, holds, comparisons, digits)
    return _with_bounds(criterion, ledger)


def _with_bounds(criterion: Criterion, ledger: Ledger) -> Criterion:
    """It must hold at every corner, since a probability may stand on either side of it."""
    trees = bounds.corners(criterion.tree, ledger)
    if not trees:
        return criterion
    failing = [tree for tree in trees if not ledger.evaluate(ledger.compile(tree))]
    shown = trees[0]
    if failing and criterion.holds:
        shown = failing[0]
    digits = _digits(ledger.compile(shown), tuple(comparisons_in(shown, ledger)), ledger)
    return replace(
        criterion,
        at_bounds=shown,
        holds_at_bounds=shown not in failing,
        digits=max(digits, criterion.digits),
    )


def comparisons_in(tree: Node, ledger: Ledger, negated: bool = False) -> Iterator[Comparison]:
    """The comparisons of numbers in a criterion. `negated` says that a `not` stands round it."""
    if isinstance(tree, Name):
        equation = ledger.values[tree.id].equation
        if equation:  # a true or false value may itself be a comparison
            yield from comparisons_in(equation, ledger, negated)
    elif isinstance(tree, Operation):
        if tree.operator == "not":
            negated = not negated
        if tree.operator in ("and", "or", "not"):
            for part in tree.operands:
                yield from comparisons_in(part, ledger, negated)
        elif tree.operator in COMPARISONS:
            left, right = alike([ledger.compile(side) for side in tree.operands])
            relation = OPPOSITES[tree.operator] if negated else tree.operator
            if left.type is Type.NUMBER:
                yield _comparison(left, relation, right, ledger)


def _comparison(left: Program, relation: str, right: Program, ledger: Ledger) -> Comparison:
    """Puts the limit on the right, and gives both sides in % if either is written so."""
    if _likeness_to_limit(left.tree, ledger) > _likeness_to_limit(right.tree, ledger):
        return _comparison(right, _MIRRORED[relation], left, ledger)
    actual = _number(left, ledger)
    limit = _number(right, ledger)
    holds = None
    if actual is not None and limit is not None:
        holds = RELATIONS[relation](actual, limit)
    unit = left.unit
    if not unit and (_is_percentage(left.tree, ledger) or _is_percentage(right.tree, ledger)):
        unit = "%"
        actual = _number(left.to(unit), ledger)
        limit = _number(right.to(unit), ledger)
    return Comparison(left.tree, relation, right.tree, actual, limit, unit, holds)


def _is_percentage(tree: Node, ledger: Ledger) -> bool:
    if isinstance(tree, Name):
        return ledger.values[tree.id].percent
    return isinstance(tree, Literal) and tree.quantity.unit == "%"


def _number(program: Program, ledger: Ledger) -> float | None:
    result = ledger.evaluate(program)
    return None if result is None else float(result)


def _likeness_to_limit(tree: Node, ledger: Ledger) -> int:
    """How much a side looks like the limit: a fixed number most, then a figure from a standard."""
    values = [ledger.values[id] for id in names(tree)]
    if not values:
        return 2
    if any(value.second_hand or LIMIT in value.tags for value in values):
        return 1
    return 0


def _digits(program: Program, comparisons: tuple[Comparison, ...], ledger: Ledger) -> int:
    """The fewest digits at which the printed numbers are ordered as the exact ones are."""
    outcome = ledger.evaluate(program)
    ids = list(names(program.tree))
    for comparison in comparisons:
        ids += [*names(comparison.actual_tree), *names(comparison.limit_tree)]

    def are_enough(digits: int) -> bool:
        shown = ledger.as_printed(ids, digits)
        return (
            ledger.evaluate(program, shown) == outcome
            and all(_stays_apart(comparison, digits) for comparison in comparisons)
            and all(_follows(comparison, shown, ledger) for comparison in comparisons)
        )

    return fewest_digits(are_enough)


def _stays_apart(comparison: Comparison, digits: int) -> bool:
    """Whether two sides that differ still differ when each is rounded."""
    if comparison.actual is None or comparison.limit is None:
        return True
    if comparison.actual == comparison.limit:
        return True
    return rounded(comparison.actual, digits) != rounded(comparison.limit, digits)


def _follows(comparison: Comparison, shown: dict[str, float], ledger: Ledger) -> bool:
    """Whether the sides are still apart, the right way, with the printed numbers put in."""
    if comparison.actual == comparison.limit or comparison.holds is None:
        return True
    relation = ">"
    if (comparison.actual or 0) < (comparison.limit or 0):
        relation = "<"
    tree = Operation(relation, (comparison.actual_tree, comparison.limit_tree))
    return bool(ledger.evaluate(ledger.compile(tree), shown))
