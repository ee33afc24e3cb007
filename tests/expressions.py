"""Random expressions, with a value worked out by plain Python as the peer."""

import math

from hypothesis import strategies as st

from evidence.ledger.entries import Value
from evidence.ledger.expression.tree import Constant, Literal, Name, Operation
from evidence.ledger.ledger import Ledger
from evidence.ledger.quantity import Quantity

# id: value, unit, and the size of the unit in SI
VALUES = {
    "a": (2.5, "", 1),
    "b": (-3.0, "", 1),
    "box.first.c": (4e-7, "", 1),
    "d": (12.0, "mm", 1e-3),
    "e": (-1.5e-5, "m", 1),
    "f": (3e-5, "1/h", 1 / 3600),
}
SIZES = {"": 1, "%": 0.01, "mm": 1e-3, "m": 1, "h": 3600, "1/h": 1 / 3600, "m/s^2": 1, "m^2": 1}


def ledger():
    book = Ledger()
    for id, (value, unit, _) in VALUES.items():
        symbol = id.rpartition(".")[2]
        book.add(Value(id=id, value=value, unit=unit, label=id, symbol=symbol, source="test"))
    return book


def operation(name, *operands):
    return st.tuples(*operands).map(lambda parts: Operation(name, parts))


def _grow(parts):
    signs = st.text("+-", min_size=1, max_size=2)
    sums = signs.flatmap(
        lambda s: st.tuples(*[parts] * (len(s) + 1)).map(lambda p: Operation("+", p, s))
    )
    relation = st.sampled_from(["<", "<=", ">", ">="]).flatmap(lambda r: operation(r, parts, parts))
    truth = st.one_of(
        relation,
        operation("not", relation),
        operation("and", relation, operation("or", relation, relation)),
        operation("or", operation("not", operation("and", relation, relation)), relation),
    )
    return st.one_of(
        sums,
        *(operation(name, parts, parts) for name in ("*", "/", "**", "min", "max")),
        *(operation(name, parts) for name in ("neg", "sqrt", "abs", "exp", "log", "Phi")),
        operation("**", parts, operation("neg", st.just(Literal(Quantity("2", ""))))),
        operation("where", truth, parts, parts),
    )


_digits = st.sampled_from(["2", "3", "0.5", "1.25e-3", "4e2"])
_units = st.sampled_from(["", "", "", "", *SIZES])
trees = st.recursive(
    st.one_of(
        st.builds(Literal, st.builds(Quantity, _digits, _units)),
        st.sampled_from(list(VALUES)).map(Name),
        st.just(Constant("pi")),
    ),
    _grow,
    max_leaves=7,
)

_FUNCTIONS = {
    "*": lambda a, b: a * b, "/": lambda a, b: a / b, "**": math.pow, "neg": lambda a: -a,
    "min": min, "max": max, "sqrt": math.sqrt, "abs": abs, "exp": math.exp, "log": math.log,
    "Phi": lambda a: math.erfc(-a / math.sqrt(2)) / 2, "where": lambda c, a, b: a if c else b,
    "<": lambda a, b: a < b, "<=": lambda a, b: a <= b, ">": lambda a, b: a > b,
    ">=": lambda a, b: a >= b, "not": lambda a: not a, "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
}  # fmt: skip


def in_si(tree):
    """The value with every quantity in SI units, so that no unit needs tracking."""
    if isinstance(tree, Literal):
        return tree.quantity.value * SIZES[tree.quantity.unit]
    if isinstance(tree, Name):
        return VALUES[tree.id][0] * VALUES[tree.id][2]
    if isinstance(tree, Constant):
        return math.pi
    parts = [in_si(part) for part in tree.operands]
    if tree.operator == "+":
        return sum(x if s == "+" else -x for s, x in zip("+" + tree.signs, parts, strict=True))
    return _FUNCTIONS[tree.operator](*parts)
