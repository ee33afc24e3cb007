"""Keeps in the cache how many digits a step is printed with, where finding that needs SciPy.

Without it, a build whose analyses all come from the cache would import SciPy for this alone.
"""

from dataclasses import replace

from evidence.ledger.codec import encode
from evidence.ledger.entries import Value
from evidence.ledger.expression import Node
from evidence.ledger.expression.tree import Operation
from evidence.ledger.ledger import Ledger
from evidence.report.equations import digits_for
from evidence.storage.cache import Cache

_FROM_SCIPY = ("Phi", "Phi_inv", "gamma")


def known_digits(value: Value, ledger: Ledger, cache: Cache) -> int:
    """What `digits_for` gives."""
    uses_a_table = any(id not in ledger.values for id in value.inputs)
    if uses_a_table or not _needs_scipy(value.equation):
        return digits_for(value, ledger)
    values = [value, *(ledger.values[id] for id in value.inputs)]
    key = ["digits", encode([replace(each, source=None) for each in values])]
    return int(cache.fetch(key, lambda: b"%d" % digits_for(value, ledger)))


def _needs_scipy(node: Node | None) -> bool:
    if not isinstance(node, Operation):
        return False
    return node.operator in _FROM_SCIPY or any(map(_needs_scipy, node.operands))
