"""The parse tree, and its form as plain text."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum

from evidence.ledger.quantity import Quantity


class ExpressionError(ValueError):
    """An expression cannot be read, or its parts do not fit together."""


@dataclass(frozen=True)
class Literal:
    quantity: Quantity


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Constant:
    name: str  # pi, true or false


@dataclass(frozen=True)
class Name:
    id: str


@dataclass(frozen=True)
class Operation:
    """An operator or function with its operands.

    `operator` is one of `+ * / ** neg not and or`, a comparison, a function's name, or the id of
    a lookup table. A sum has any number of terms, and `signs`
    holds the `+` or `-` before each but the first.
    """

    operator: str
    operands: tuple["Node", ...]
    signs: str = ""


Node = Literal | Text | Constant | Name | Operation

OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
COMPARISONS = frozenset(OPPOSITES)


class Binding(IntEnum):
    """How tightly an operator holds its operands."""

    OR = 1
    AND = 2
    NOT = 3
    COMPARISON = 4
    SUM = 5
    PRODUCT = 6
    SIGN = 7
    POWER = 8
    ATOM = 9


_BINDINGS = {
    "or": Binding.OR, "and": Binding.AND, "not": Binding.NOT, "+": Binding.SUM,
    "*": Binding.PRODUCT, "/": Binding.PRODUCT, "neg": Binding.SIGN, "**": Binding.POWER,
} | dict.fromkeys(COMPARISONS, Binding.COMPARISON)  # fmt: skip


def binding(node: Node) -> Binding:
    """How tightly the node holds together. A function, a name and a number are atoms."""
    if isinstance(node, Operation):
        return _BINDINGS.get(node.operator, Binding.ATOM)
    return Binding.ATOM


def walk(node: Node) -> Iterator[Node]:
    """Every node, each before its operands, from left to right."""
    waiting = [node]
    while waiting:
        current = waiting.pop()
        yield current
        if isinstance(current, Operation):
            waiting.extend(reversed(current.operands))


def factors(tree: Node, power: int = 1) -> list[tuple[Node, int]]:
    """The factors of a product, each with 1, or with -1 if it divides."""
    if isinstance(tree, Operation) and tree.operator in ("*", "/"):
        left, right = tree.operands
        if tree.operator == "*":
            return factors(left, power) + factors(right, power)
        return factors(left, power) + factors(right, -power)
    return [(tree, power)]


def names(node: Node) -> tuple[str, ...]:
    """The ids that the expression uses, in the order written."""
    return tuple(dict.fromkeys(part.id for part in walk(node) if isinstance(part, Name)))


def rename(node: Node, full_id: Callable[[str], str]) -> Node:
    """The same expression, with `full_id(name)` in place of each name."""
    if isinstance(node, Name):
        return Name(full_id(node.id))
    if isinstance(node, Operation):
        return replace(node, operands=tuple(rename(part, full_id) for part in node.operands))
    return node


def calls(node: Node) -> tuple[str, ...]:
    """The ids of the tables that the expression calls like functions. Only an id has a dot."""
    operators = (part.operator for part in walk(node) if isinstance(part, Operation))
    return tuple(dict.fromkeys(operator for operator in operators if "." in operator))


def with_calls(node: Node, tables: Mapping[str, str]) -> Node:
    """The same expression, with the id of each of `tables` in place of its short name."""
    if not isinstance(node, Operation):
        return node
    operands = tuple(with_calls(part, tables) for part in node.operands)
    return replace(node, operator=tables.get(node.operator, node.operator), operands=operands)


def write(node: Node) -> str:
    """Text that `parse` reads back as the same tree."""
    match node:
        case Literal(quantity):
            return str(quantity)
        case Text(text) if '"' in text:
            return f"'{text}'"
        case Text(text):
            return f'"{text}"'
        case Constant(word) | Name(word):
            return word
        case Operation():
            return _write_operation(node)


def _write_operation(node: Operation) -> str:
    level = binding(node)

    def operand(part: Node, least: int) -> str:
        # Without brackets, what follows `2 mm` could be read as more of its unit.
        has_unit = isinstance(part, Literal) and bool(part.quantity.unit)
        if binding(part) < least or (has_unit and level >= Binding.PRODUCT):
            return f"({write(part)})"
        return write(part)

    first, *others = node.operands
    match node.operator:
        case "neg" if isinstance(first, Literal):
            return "-" + write(first)
        case "neg":
            return "-" + operand(first, level)
        case "not":
            return "not " + operand(first, level)
        case "**":
            return f"{operand(first, Binding.ATOM)}**{operand(others[0], Binding.SIGN)}"
        case function if level == Binding.ATOM:
            return f"{function}({', '.join(map(write, node.operands))})"
    if level == Binding.PRODUCT:
        text = operand(first, level)  # products are read from the left, and need no brackets there
    else:
        text = operand(first, level + 1)
    signs = node.signs or [node.operator] * len(others)
    for sign, part in zip(signs, others, strict=True):
        text += f" {sign} {operand(part, level + 1)}"
    return text
