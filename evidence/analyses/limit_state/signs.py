"""Limit states that are so written that they cannot fall below zero, as `R / S` is."""

from collections.abc import Callable

import numpy as np

from evidence.engine.sheet import Sheet
from evidence.ledger.expression import Node
from evidence.ledger.expression.tree import Constant, Literal, Name, Operation
from evidence.methods.sampling.variables import RandomInputs


def cannot_fail(tree: Node, randoms: RandomInputs, sheet: Sheet) -> bool:
    """A variable alone, or a sum, may be meant to fail where a variable changes its sign."""
    if not isinstance(tree, Operation) or tree.operator == "+":
        return False
    variables = {randoms.sheet.local[name]: own for name, own in randoms.variables.items()}

    def is_positive(id: str) -> bool:
        """A variable is so, if it is at two standard deviations below its middle."""
        if id in variables:
            return bool(variables[id].at(np.array([-2.0]))[0] >= 0)
        return float(sheet.ledger.values[id].plain) >= 0

    return _is_never_negative(tree, is_positive)


def _is_never_negative(tree: Node, is_positive: Callable[[str], bool]) -> bool:
    if isinstance(tree, Name):
        return is_positive(tree.id)
    if isinstance(tree, Literal):
        return tree.quantity.value >= 0
    if not isinstance(tree, Operation):
        return tree == Constant("pi")
    operands = tree.operands[1:] if tree.operator == "where" else tree.operands
    parts = [_is_never_negative(part, is_positive) for part in operands]
    match tree.operator:
        case "abs" | "sqrt" | "exp" | "Phi":
            return True
        case "max":
            return any(parts)
        case "**":
            power = operands[1]
            return parts[0] or (isinstance(power, Literal) and power.quantity.value % 2 == 0)
        case "+" | "*" | "/" | "min" | "where":
            return all(parts) and "-" not in tree.signs
    return False
