"""The two sides of a criterion's comparison, and the distance between them, as HTML."""

from markupsafe import Markup

from evidence.compliance.criteria import Comparison
from evidence.ledger import units
from evidence.ledger.entries import MARGIN, Value
from evidence.ledger.expression.tree import Name, Operation
from evidence.ledger.ledger import Ledger
from evidence.ledger.plain_units import plainest
from evidence.report.numbers import quantity_html, value_html


def side_html(comparison: Comparison, which: str, digits: int, ledger: Ledger) -> Markup:
    """`which` is "actual" or "limit"."""
    if which == "actual" and (margin := _margin_of_safety(comparison, ledger)):
        return value_html(margin)
    number = getattr(comparison, which)
    unit = _unit(comparison, ledger)
    if number is not None:
        number = units.convert(number, comparison.unit, unit)
    return quantity_html(number, unit, digits)


def margin_to_limit(comparison: Comparison, ledger: Ledger) -> Markup:
    """With its sign. It is positive on the allowed side."""
    if margin := _margin_of_safety(comparison, ledger):
        return value_html(margin)
    distance = comparison.margin or 0.0
    unit = comparison.margin_unit
    if unit == comparison.unit:
        unit = _unit(comparison, ledger)
        distance = units.convert(distance, comparison.unit, unit)
    if distance > 0:
        return "+" + quantity_html(distance, unit)
    return quantity_html(distance, unit)


def _margin_of_safety(comparison: Comparison, ledger: Ledger) -> Value | None:
    """The value, if the comparison is `margin >= 0`. Rounding down cannot mislead there."""
    tree = comparison.actual_tree
    if not isinstance(tree, Name) or comparison.relation != ">=" or comparison.limit != 0:
        return None
    if MARGIN not in ledger.values[tree.id].tags:
        return None
    return ledger.values[tree.id]


def _unit(comparison: Comparison, ledger: Ledger) -> str:
    """The plainest one, where arithmetic has made the unit of the comparison."""
    for tree in (comparison.actual_tree, comparison.limit_tree):
        if isinstance(tree, Name) and ledger.values[tree.id].unit == comparison.unit:
            return ledger.values[tree.id].shown_unit or comparison.unit
    if any(isinstance(tree, Operation) for tree in (comparison.actual_tree, comparison.limit_tree)):
        return plainest(comparison.unit)
    return comparison.unit
