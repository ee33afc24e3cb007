"""Finds a load that is written below zero where g takes it to be above zero.

With S = -200 MPa for a compression, `R - S` grows with the load, and all but never fails. Three
things must hold for a value to be doubted:

1. It is below zero. A variable is so if it is still below at one standard deviation up.
2. With its sign turned, g would be lower. So `abs(S)` and `R + S` are not doubted.
3. No value below zero makes g fail by growing. In `S - Rc` or `min(Rt - S, S + Rc)` one does,
   which shows that g was written for signed loads.
"""

from collections.abc import Iterator

import numpy as np

from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.expression import Node
from evidence.ledger.expression.tree import Name, Operation
from evidence.methods.sampling.variables import RandomInputs

_FAR_LARGER = 1000  # times a load, which any structure fails under


def negative_loads(tree: Node, randoms: RandomInputs, sheet: Sheet) -> list[str]:
    """The doubted values in the limit state `tree`, by the names that it uses for them."""
    function = sheet.ledger.function(tree, ())

    def g_with(id: str, factor: float) -> float:
        number = np.float64(sheet.ledger.values[id].plain)
        return float(function({id: factor * number}))

    negative = [id for id in dict.fromkeys(_outside_exponents(tree)) if _is_negative(id, randoms)]
    signed = [id for id in negative if g_with(id, -1) != g_with(id, 1)]
    if any(g_with(id, _FAR_LARGER) < 0 for id in signed):
        return []
    short_names = {id: name for name, id in randoms.sheet.local.items()}
    return [short_names.get(id, id) for id in signed if g_with(id, -1) < g_with(id, 1)]


def _outside_exponents(tree: Node) -> Iterator[str]:
    """The ids that could be loads. An exponent below zero, as of an S-N curve, is ordinary."""
    if isinstance(tree, Name):
        yield tree.id
    elif isinstance(tree, Operation) and tree.operator == "**":
        base, _ = tree.operands
        yield from _outside_exponents(base)
    elif isinstance(tree, Operation) and tree.operator != "exp":
        for operand in tree.operands:
            yield from _outside_exponents(operand)


def _is_negative(id: str, randoms: RandomInputs) -> bool:
    value = randoms.sheet.ledger.values[id]
    if units.has_offset(value.unit):  # -20 °C has no direction
        return False
    for name, variable in randoms.variables.items():
        if randoms.sheet.local[name] == id:
            return bool(variable.at(np.array(1.0)) < 0)
    return isinstance(value.value, int | float) and value.value < 0
