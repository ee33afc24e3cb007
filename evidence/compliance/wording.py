"""A comparison or a test, in words and with its numbers."""

from evidence.compliance.criteria import Comparison
from evidence.ledger import units
from evidence.ledger.entries import FAILED, MARGIN, TestResult
from evidence.ledger.expression import Node, names, rename, write
from evidence.ledger.expression.tree import Name, Operation
from evidence.ledger.ledger import Ledger
from evidence.ledger.plain_units import plainest
from evidence.ledger.sentences import Amount, Formula
from evidence.ledger.words import joined, tr

# They fit a label in the singular and one in the plural.
_COMPARED = {
    "<=": tr("{what}: {actual}, where at most {limit} is allowed."),
    "<": tr("{what}: {actual}, where less than {limit} is required."),
    ">=": tr("{what}: {actual}, where at least {limit} is required."),
    ">": tr("{what}: {actual}, where more than {limit} is required."),
    "==": tr("{what}: {actual}, where exactly {limit} is required."),
    "!=": tr("{what}: {actual}, where {limit} is not allowed."),
}
_MEASURED_DIGITS = 8


def compared(comparison: Comparison, digits: int, ledger: Ledger, what: str = "") -> str:
    """Both sides must be established. `what` replaces the label of the actual value."""
    return tr(
        _COMPARED[comparison.relation],
        what=what or subject(comparison.actual_tree, ledger),
        actual=side(comparison, "actual", digits, ledger),
        limit=side(comparison, "limit", digits, ledger),
    )


def subject(tree: Node, ledger: Ledger) -> object:
    """The label of a value, or an expression with labels in place of its ids."""
    if isinstance(tree, Name):
        return ledger.values[tree.id].label
    return Formula(tree, write(rename(tree, lambda id: ledger.values[id].label)))


def side(comparison: Comparison, which: str, digits: int, ledger: Ledger) -> Amount:
    """`which` is "actual" or "limit"."""
    tree = getattr(comparison, f"{which}_tree")
    id = ""
    if isinstance(tree, Name):
        id = tree.id
    if which == "actual" and is_margin_of_safety(comparison, ledger):
        return Amount.of(ledger.values[id])
    unit = shown_unit(comparison, ledger)
    return Amount(
        units.convert(getattr(comparison, which), comparison.unit, unit), unit, digits, id
    )


def is_margin_of_safety(comparison: Comparison, ledger: Ledger) -> bool:
    """Whether it is `margin >= 0`. There, a margin that is rounded down cannot mislead."""
    tree = comparison.actual_tree
    if not isinstance(tree, Name) or comparison.relation != ">=" or comparison.limit != 0:
        return False
    return MARGIN in ledger.values[tree.id].tags


def shown_unit(comparison: Comparison, ledger: Ledger) -> str:
    """The plainest one, where arithmetic has made the unit of the comparison."""
    sides = (comparison.actual_tree, comparison.limit_tree)
    for tree in sides:
        if isinstance(tree, Name) and ledger.values[tree.id].unit == comparison.unit:
            return ledger.values[tree.id].shown_unit or comparison.unit
    if any(isinstance(tree, Operation) and names(tree) for tree in sides):
        return plainest(comparison.unit)
    return comparison.unit


def title_of(test: TestResult) -> str:
    """`T5 Case temperature`. The id of a JUnit test holds its name already."""
    if test.id.endswith(test.name):
        return test.id
    return joined([test.id, test.name], " ")


def measured(test: TestResult) -> str:
    """A test that has a measurement, against its nearest limit."""
    assert test.nearest is not None
    number, relation, limit, unit = test.nearest
    return tr(
        _COMPARED[relation],
        what=title_of(test),
        actual=Amount(number, unit, _MEASURED_DIGITS),
        limit=Amount(limit, unit, _MEASURED_DIGITS),
    )


def not_passed(test: TestResult) -> str:
    """Of a test that failed or was not run."""
    if test.outcome != FAILED:
        return tr("The test ‘{test}’ was not run.", test=title_of(test))
    return tr("The test ‘{test}’ failed.", test=title_of(test))
