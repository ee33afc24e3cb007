"""Loads that pass a limit only because they are negative, as a compressive stress does."""

from collections.abc import Iterator

from evidence.ledger import units
from evidence.ledger.doubts.parts import factors, number_of, operations, shown, unit_of
from evidence.ledger.expression import Node
from evidence.ledger.expression.tree import Name
from evidence.ledger.ledger import Ledger
from evidence.ledger.words import tr

_LOADS = ("N", "Pa", "N*m", "N/m")


def sign_doubts(tree: Node, ledger: Ledger) -> Iterator[str]:
    """A sentence for each comparison that would fail if a load were taken by its size."""
    for comparison in operations(tree, "<", "<=", ">", ">="):
        lower, higher = comparison.operands
        if comparison.operator in (">", ">="):
            higher, lower = comparison.operands
        if not _has_negative_load(lower, ledger):
            continue
        actual = number_of(lower, ledger)
        limit = number_of(higher, ledger)
        if actual is None or limit is None or limit <= 0:
            continue
        if -actual > units.convert(limit, unit_of(higher, ledger), unit_of(lower, ledger)):
            yield tr(
                "‘{part}’ is within its limit only because it is negative. Its size is beyond "
                "the limit.",
                part=shown(lower),
            )


def _has_negative_load(product: Node, ledger: Ledger) -> bool:
    loads = [units.dimension(unit) for unit in _LOADS]
    for part, _ in factors(product):
        is_load = isinstance(part, Name) and units.dimension(unit_of(part, ledger)) in loads
        if is_load and (number_of(part, ledger) or 0) < 0:
            return True
    return False
