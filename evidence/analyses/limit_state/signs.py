"""Limit states that are so written that they cannot fall below zero, as `R / S` is."""

from collections.abc import Callable

import numpy as np

from evidence.engine.sheet import Sheet
from evidence.ledger.expression import Node
from evidence.ledger.expression.tree import Constant, Literal, Name, Operation
from evidence.methods.sampling.variables import RandomInputs


def cannot_fail(tree: Node, randoms: RandomInputs, sheet: Sheet) -> bool:
    """Whether the form of g keeps it at or above zero, while its inputs are.

    A variable alone, or a sum, is let pass. It may be meant to fail where a variable changes sign.
    """
    if not isinstance(tree, Operation) or tree.operator == "+":
        return False
    variables = {
        randoms.sheet.local[name]: variable for name, variable in randoms.variables.items()
    }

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
    operands = tree.operands
    if tree.operator == "where":
        operands = operands[1:]  # the first is the condition
    parts = [_is_never_negative(part, is_positive) for part in operands]
    match tree.operator:
        case "abs" | "sqrt" | "exp" | "Phi":
            return True
        case "max":
            return any(parts)
        case "**":
            _, power = operands
            is_base_positive, _ = parts
            is_even = isinstance(power, Literal) and power.quantity.value % 2 == 0
            return is_even or is_base_positive
        case "+" | "*" | "/" | "min" | "where":
            return all(parts) and "-" not in tree.signs
    return False
