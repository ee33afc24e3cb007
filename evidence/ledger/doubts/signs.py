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


def is_load(unit: str) -> bool:
    """Whether the unit is that of a force, a stress, a moment or a running load."""
    return any(units.dimension(unit) == units.dimension(load) for load in _LOADS)


def _has_negative_load(product: Node, ledger: Ledger) -> bool:
    names = [part for part, _ in factors(product) if isinstance(part, Name)]
    loads = [name for name in names if is_load(unit_of(name, ledger))]
    return any((number_of(load, ledger) or 0) < 0 for load in loads)
