"""From a tree to its unit and to a function that works on numbers and on arrays alike.

Units are settled once, before any number is seen, so a wrong unit is refused even where a value
is missing. At run time everything is a float: true is 1, false is 0, and NaN is "not
established". NaN survives every operation, except that `false and NaN` is false, `true or NaN`
is true, and `where` ignores the branch that it does not take.
"""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np

from evidence.ledger import units
from evidence.ledger.expression.columns import Columns, settled
from evidence.ledger.expression.lookup import Lookup
from evidence.ledger.expression.radians import has_its_angle, raised
from evidence.ledger.expression.tree import (
    COMPARISONS,
    Constant,
    ExpressionError,
    Literal,
    Name,
    Node,
    Operation,
    Text,
    names,
    write,
)
from evidence.ledger.source import suggestion


class Type(Enum):
    NUMBER = "a number"
    TRUTH = "true or false"
    TEXT = "text"


@dataclass(frozen=True)
class Operand:
    """What is known of a name before its value is."""

    unit: str = ""
    type: Type = Type.NUMBER


Values = Mapping[str, Any]
Function = Callable[[Values], Any]


@dataclass(frozen=True)
class Program:
    """An expression that is ready to run on values, with the unit and type of its result."""

    tree: Node
    run: Function
    unit: str = ""
    type: Type = Type.NUMBER
    argument: Function | None = None  # of exp

    def __call__(self, values: Values) -> Any:
        with np.errstate(all="ignore"):
            return self.run(values)

    def to(self, unit: str) -> "Program":
        """The same value in another unit. A bare 0 is zero in any unit but a temperature."""
        if unit == self.unit:
            return self
        if self._is_bare_zero and not units.has_offset(unit):
            return Program(self.tree, self.run, unit)
        convert = units.conversion(self.unit, unit)
        run = self.run
        return Program(self.tree, lambda values: settled(convert(run(values)), values), unit)

    @property
    def _is_bare_zero(self) -> bool:
        return isinstance(self.tree, Literal) and not (self.unit or self.tree.quantity.value)


def _special(name: str) -> Callable[[Any], Any]:
    def function(x: Any) -> Any:
        from scipy import special  # slow to import, and most criteria do without it

        return getattr(special, name)(x)

    return function


def _in_decimals(exact: Callable[[Any, Any], Any], fast: np.ufunc) -> Callable[[Any, Any], Any]:
    """Short decimals are worked as on paper, so that `3 * 1.1 <= 3.3` holds."""

    def is_short(number: object) -> bool:
        return (
            isinstance(number, float)
            and 1e-99 < abs(number) < 1e99
            and float(f"{number:.14g}") == number
        )

    def step(a: Any, b: Any) -> Any:
        if is_short(a) and is_short(b):
            return float(exact(Fraction(f"{a:.14g}"), Fraction(f"{b:.14g}")))
        return fast(a, b)

    return step


_ARITHMETIC = {
    "+": _in_decimals(operator.add, np.add),
    "-": _in_decimals(operator.sub, np.subtract),
    "*": _in_decimals(operator.mul, np.multiply),
    "/": _in_decimals(operator.truediv, np.divide),
}
# name: (function, unit of the argument, unit of the result)
_PLAIN: dict[str, tuple[Callable[[Any], Any], str, str]] = {
    "exp": (np.exp, "", ""),
    "log": (np.log, "", ""),
    "log10": (np.log10, "", ""),
    "sin": (np.sin, "rad", ""),
    "cos": (np.cos, "rad", ""),
    "tan": (np.tan, "rad", ""),
    "asin": (np.arcsin, "", "rad"),
    "acos": (np.arccos, "", "rad"),
    "atan": (np.arctan, "", "rad"),
    "Phi": (_special("ndtr"), "", ""),
    "Phi_inv": (_special("ndtri"), "", ""),
    "gamma": (_special("gamma"), "", ""),
}
_LEVEL_SUMS = {
    ("dBm", "+", "dB"): "dBm",
    ("dBm", "-", "dB"): "dBm",
    ("dB", "+", "dBm"): "dBm",
    ("dBm", "-", "dBm"): "dB",
    ("dB", "+", "dB"): "dB",
    ("dB", "-", "dB"): "dB",
}
_ARGUMENTS = dict.fromkeys([*_PLAIN, "sqrt", "abs"], 1) | {"where": 3}
FUNCTIONS = (*_ARGUMENTS, "min", "max")
RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne,
}  # fmt: skip


def compile_tree(
    tree: Node, operand: Callable[[str], Operand], lookup: Callable[[str], Lookup] | None = None
) -> Program:
    """Checks types and units, and gives the program. `operand` tells those of each name."""
    match tree:
        case Literal(quantity):
            number = quantity.value
            return Program(tree, lambda _: number, quantity.unit)
        case Text(text):
            return Program(tree, lambda _: text, type=Type.TEXT)
        case Constant("pi"):
            return Program(tree, lambda _: math.pi)
        case Constant(word):
            return Program(tree, lambda _: float(word == "true"), type=Type.TRUTH)
        case Name(name):
            known = operand(name)
            return Program(tree, operator.itemgetter(name), known.unit, known.type)
    parts = [compile_tree(part, operand, lookup) for part in tree.operands]
    if tree.operator in ("+", *COMPARISONS) and any(not part.unit for part in parts):
        parts = [_beside_a_number(part, operand, lookup) for part in parts]
    try:
        if lookup and "." in tree.operator:
            program = _looked_up(tree, parts, lookup(tree.operator))
        else:
            program = _operation(tree, parts)
    except units.UnitError as error:
        raise ExpressionError(f"the units in '{write(tree)[:200]}' do not fit: {error}") from error
    return Program(tree, _finite(program.run), program.unit, program.type, program.argument)


def _beside_a_number(
    term: Program, operand: Callable[[str], Operand], lookup: Callable[[str], Lookup] | None
) -> Program:
    """A term per angle is a plain number, if the angle is among its factors as a ratio."""
    if units.dimension(term.unit) != units.dimension("1/rad"):
        return term
    if has_its_angle(term.tree, lambda node: compile_tree(node, operand, lookup).unit):
        return replace(term.to("1/rad"), unit="")
    return term


def _finite(run: Function) -> Function:
    """A single value that overflows is lost for good, so that `1 / (1 / 0)` is not zero."""

    def checked(values: Values) -> Any:
        result = run(values)
        if isinstance(result, np.ndarray) and result.ndim:
            return settled(result, values)
        if not math.isfinite(result):
            return math.nan
        return float(result)

    return checked


def _operation(tree: Operation, parts: list[Program]) -> Program:
    name = tree.operator
    if name in COMPARISONS:
        return _comparison(tree, parts)
    if name in ("and", "or", "not"):
        return _logic(tree, parts)
    if name == "ln":
        raise ExpressionError("'ln' is not a function; the natural logarithm is log")
    if name not in (*FUNCTIONS, "+", "*", "/", "**", "neg"):
        raise ExpressionError(f"'{name}' is not a function; {suggestion(name, FUNCTIONS)}")
    if len(parts) != _ARGUMENTS.get(name, len(parts)):
        raise ExpressionError(f"{name} takes {_ARGUMENTS[name]} argument(s), not {len(parts)}")
    if name == "where":
        return _where(tree, parts)
    _require(Type.NUMBER, parts)
    match name:
        case "+":
            return _sum(tree, parts)
        case "*" | "/":
            return _product(tree, parts)
        case "**" | "sqrt":
            return _power(tree, parts)
        case "min" | "max":
            return _extreme(tree, parts)
        case "abs" | "neg":
            return _sign(tree, parts)
        case "exp":
            return replace(_plain(tree, parts[0]), argument=parts[0].to("").run)
    return _plain(tree, parts[0])


def _looked_up(tree: Operation, parts: list[Program], table: Lookup) -> Program:
    if len(parts) != 1:
        raise ExpressionError(f"{tree.operator} takes 1 argument, not {len(parts)}")
    (argument,) = parts
    if table.takes_text:
        _require(Type.TEXT, parts)
    else:
        _require(Type.NUMBER, parts)
        argument = argument.to(table.key_unit)
    return Program(tree, lambda values: table(argument.run(values)), table.unit)


def _require(wanted: Type, parts: Sequence[Program]) -> None:
    for part in parts:
        if part.type is not wanted:
            raise ExpressionError(
                f"'{write(part.tree)}' is {part.type.value} where {wanted.value} is needed"
            )


def alike(parts: Sequence[Program]) -> list[Program]:
    """The parts in one unit: that of the first that has a dimension."""
    unit = next((part.unit for part in parts if units.dimension(part.unit)), parts[0].unit)
    return [part.to(unit) for part in parts]


def _comparison(tree: Operation, parts: list[Program]) -> Program:
    relation = RELATIONS[tree.operator]
    if tree.operator in ("==", "!="):
        _require(parts[0].type, parts)
    else:
        _require(Type.NUMBER, parts)
    left, right = (part.run for part in alike(parts))

    def two_texts(a: object, b: object) -> float:
        if isinstance(a, str) and isinstance(b, str):
            return float(relation(a, b))
        return math.nan

    def texts(values: Values) -> Any:
        return np.vectorize(two_texts, otypes=[float])(left(values), right(values))

    def numbers(values: Values) -> Any:
        a, b = left(values), right(values)
        return np.where(np.isfinite(a) & np.isfinite(b), relation(a, b), math.nan)

    if parts[0].type is Type.TEXT:
        return Program(tree, texts, type=Type.TRUTH)
    return Program(tree, numbers, type=Type.TRUTH)


def _logic(tree: Operation, parts: list[Program]) -> Program:
    _require(Type.TRUTH, parts)
    deciding = float(tree.operator == "or")

    def run(values: Values) -> Any:
        truths = [part.run(values) for part in parts]
        if tree.operator == "not":
            return 1 - truths[0]
        decided = reduce(np.logical_or, (truth == deciding for truth in truths))
        return np.where(decided, deciding, reduce(np.minimum, truths))

    return Program(tree, run, type=Type.TRUTH)


def _where(tree: Operation, parts: list[Program]) -> Program:
    condition, *branches = parts
    _require(Type.TRUTH, [condition])
    if branches[0].type is Type.TRUTH:
        _require(Type.TRUTH, branches)
    else:
        _require(Type.NUMBER, branches)
    yes, no = alike(branches)

    def run(values: Values) -> Any:
        truth = condition.run(values)
        return np.where(truth == 1, yes.run(values), np.where(truth == 0, no.run(values), math.nan))

    return Program(tree, run, yes.unit, yes.type)


def _sum(tree: Operation, parts: list[Program]) -> Program:
    if any(units.is_temperature(part.unit) for part in parts):
        return reduce(_temperature_sum, zip(tree.signs, parts[1:], strict=True), parts[0])
    if any(part.unit == "dBm" for part in parts):
        return reduce(_level_sum, zip(tree.signs, parts[1:], strict=True), parts[0])
    match tree:
        case Operation(operands=(Literal(one), Operation("exp")), signs="-") if str(one) == "1":
            if exponent := parts[1].argument:  # subtracted as written, 1 - exp(-1e-17) would be 0
                return Program(tree, lambda values: -np.expm1(exponent(values)) + 0.0)
    first, *others = _in_plainest_unit(parts)
    steps = [(_ARITHMETIC[sign], part.run) for sign, part in zip(tree.signs, others, strict=True)]

    def run(values: Values) -> Any:
        total = first.run(values)
        for step, term in steps:
            addend = term(values)
            if isinstance(values, Columns):
                sizes = np.maximum(np.abs(total), np.abs(addend))
                total = settled(step(total, addend), values, sizes)
            else:
                total = step(total, addend)
        return total

    return Program(tree, run, first.unit)


def _in_plainest_unit(terms: list[Program]) -> list[Program]:
    """The terms in one unit. `stress * area - force` is in the unit of `force`, such as kN."""
    # What an angle counts for depends on the target, so terms that differ by one keep the first's.
    is_one_kind = len({units.dimension(term.unit) for term in terms}) == 1
    is_product = isinstance(terms[0].tree, Operation) and len(units.powers(terms[0].unit)) > 1
    single = [term.unit for term in terms if len(units.powers(term.unit)) == 1]
    if is_one_kind and is_product and single:
        return [term.to(single[0]) for term in terms]
    return alike(terms)


def _temperature_sum(left: Program, term: tuple[str, Program]) -> Program:
    """Two temperatures have a difference but no sum; a difference moves a temperature."""
    sign, right = term
    tree = Operation("+", (left.tree, right.tree), sign)
    if sign == "+" and units.has_offset(right.unit):
        left, right = right, left
    if sign == "+" and units.has_offset(right.unit):
        raise units.UnitError("two temperatures have no sum; write a rise in K, as in 10 K")
    unit = left.unit
    is_step = sign == "+" or right.unit.startswith("delta_")
    is_step |= units.has_offset(unit) and isinstance(right.tree, Literal)  # 85 °C - 10 K
    if units.has_offset(right.unit) or not (is_step or units.has_offset(unit)):
        right = right.to(unit)
        unit = units.difference(unit)
    elif is_step:
        right = right.to(units.difference(unit))
    else:
        raise units.UnitError(
            f"'{write(right.tree)}' could be a temperature or a difference; "
            "give it in °C or in delta_degC"
        )
    step = _ARITHMETIC[sign]
    return Program(tree, lambda values: step(left.run(values), right.run(values)), unit)


def _level_sum(left: Program, term: tuple[str, Program]) -> Program:
    """A gain or loss in dB moves a power in dBm, and two powers differ by so many dB."""
    sign, right = term
    unit = _LEVEL_SUMS.get((left.unit, sign, right.unit))
    if unit is None:
        raise units.UnitError("to a power in dBm, add or subtract dB; subtract two to get dB")
    tree = Operation("+", (left.tree, right.tree), sign)
    step = _ARITHMETIC[sign]
    return Program(tree, lambda values: step(left.run(values), right.run(values)), unit)


def _product(tree: Operation, parts: list[Program]) -> Program:
    left, right = parts
    step = _ARITHMETIC[tree.operator]
    exponent = {"*": 1, "/": -1}[tree.operator]
    unit, convert = units.product((left.unit, Fraction(1)), (right.unit, Fraction(exponent)))
    return Program(tree, lambda values: convert(step(left.run(values), right.run(values))), unit)


def _power(tree: Operation, parts: list[Program]) -> Program:
    base = parts[0]
    if not units.dimension(base.unit):
        base = base.to("")  # a percentage becomes a plain number
    if tree.operator == "sqrt":
        unit, convert = raised(base.unit, Fraction(1, 2))
        return Program(tree, lambda values: convert(np.sqrt(base.run(values))), unit)
    exponent = parts[1].to("")
    if not names(exponent.tree) and math.isfinite(fixed := exponent({})) and fixed:
        ratio = Fraction(fixed).limit_denominator(10**6)
        unit, convert = raised(base.unit, ratio)
        if unit and not ratio:
            raise units.UnitError(f"{base.unit} cannot be raised to {fixed:g}")
        return Program(tree, lambda values: convert(np.asarray(base.run(values)) ** fixed), unit)
    if base.unit:
        raise units.UnitError(
            f"{units.describe(base.unit)} can only be raised to a fixed power; "
            f"divide it by 1 {base.unit} first"
        )

    def run(values: Values) -> Any:
        a, b = base.run(values), exponent.run(values)
        return np.where(np.isnan(a) | np.isnan(b), math.nan, np.power(a, b))  # NaN**0 would be 1

    return Program(tree, run)


def _plain(tree: Operation, part: Program) -> Program:
    function, takes, gives = _PLAIN[tree.operator]
    if not units.dimension(part.unit):
        takes = ""  # a bare angle is in radians
    argument = part.to(takes).run
    return Program(tree, lambda values: function(argument(values)), gives)


def _extreme(tree: Operation, parts: list[Program]) -> Program:
    pick = {"min": np.minimum, "max": np.maximum}[tree.operator]
    same = alike(parts)
    return Program(tree, lambda values: reduce(pick, (p.run(values) for p in same)), same[0].unit)


def _sign(tree: Operation, parts: list[Program]) -> Program:
    (part,) = parts
    function = {"abs": np.abs, "neg": np.negative}[tree.operator]
    return Program(tree, lambda values: function(part.run(values)), part.unit)
