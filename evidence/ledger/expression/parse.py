"""From text to a tree, by recursive descent. Nothing here is handed to Python to run."""

import re
from collections.abc import Callable, Container
from itertools import pairwise

from evidence.ledger import units
from evidence.ledger.expression.tree import (
    Constant,
    ExpressionError,
    Literal,
    Name,
    Node,
    Operation,
    Text,
    walk,
)
from evidence.ledger.quantity import NUMBER, Quantity, in_range

MAX_LENGTH = 50_000
MAX_BRACKETS = 40
MAX_DEPTH = 120
KEYWORDS = frozenset({"and", "or", "not", "pi", "true", "false"})

_SIGNS = str.maketrans({"−": "-", "×": "*", "≤": "<=", "≥": ">=", "≠": "!=", "π": "pi"})
_NAME = r"[^\W\d]\w*(?:\.\w+)*"
_UNIT = r"(%|[°º][CFR]?|[℃℉]|[^\W\d]\w*)(?!\w|\.\w|\s*\()"
_UNIT_POWER = r"(?:\^|\*\*)(?:-?\d+(?:\.\d+)?(?![\w.])|\(-?\d+(?:/\d+)?\))"


def parse(text: str, in_scope: Container[str] = ()) -> Node:
    """Reads an expression. `in_scope` tells `2/h` with a value named `h` from two per hour."""
    if len(text) > MAX_LENGTH:
        raise ExpressionError(f"the expression is longer than {MAX_LENGTH} characters; split it")
    parser = _Parser(text, in_scope)
    tree = parser.disjunction()
    if parser.rest:
        raise parser.unexpected("an operator")
    level = [tree]
    for _ in range(MAX_DEPTH):
        level = [part for node in level if isinstance(node, Operation) for part in node.operands]
    if level:
        raise ExpressionError(f"the expression is more than {MAX_DEPTH} steps deep; split it")
    return tree


class _Parser:
    """One method for each level of binding, from the loosest, `or`, to the tightest."""

    def __init__(self, text: str, in_scope: Container[str]) -> None:
        # Quoted text is left as it is.
        pieces = re.split(r"""("[^"]*"|'[^']*')""", text)
        for index in range(0, len(pieces), 2):  # every second piece is quoted
            pieces[index] = pieces[index].translate(_SIGNS)
        self.text = "".join(pieces).strip()
        self.in_scope = in_scope
        self.position = 0
        self.depth = 0

    @property
    def rest(self) -> str:
        """The text that has not been read yet."""
        return self.text[self.position :].strip()

    def peek(self, pattern: str) -> re.Match[str] | None:
        """Matches `pattern` here, without moving on."""
        return re.compile(pattern).match(self.text, self.position)

    def accept(self, pattern: str) -> str:
        """Moves past `pattern` and gives its text, or gives nothing."""
        match = self.peek(rf"\s*({pattern})")
        if not match:
            return ""
        self.position = match.end()
        return match[1]

    def unexpected(self, wanted: str) -> ExpressionError:
        """The error for text that is not what the grammar wants here."""
        if not self.rest:
            return ExpressionError(f"the expression ends where {wanted} should follow")
        hints = {"=": "; equality is written ==", "&": "; write 'and'", "|": "; write 'or'"}
        hint = hints.get(self.rest[0], "")
        if self.rest[:2] in ("=<", "=>"):
            hint = f"; write {self.rest[1]}="
        if re.match(r",\d", self.rest):
            hint = "; numbers take a decimal point and no thousands separator"
        return ExpressionError(f"expected {wanted} at '{self.rest[:30]}'{hint}")

    def nested(self, rule: Callable[[], Node]) -> Node:
        """Reads by `rule`, one level deeper."""
        self.depth += 1
        if self.depth > MAX_BRACKETS:
            raise ExpressionError(f"the expression is nested more than {MAX_BRACKETS} deep")
        node = rule()
        self.depth -= 1
        return node

    def joined(self, word: str, rule: Callable[[], Node]) -> Node:
        """One or more parts that `rule` reads, with `word` between them."""
        parts = [rule()]
        while self.accept(rf"{word}\b"):
            parts.append(rule())
        if len(parts) == 1:
            return parts[0]
        return Operation(word, tuple(parts))

    def disjunction(self) -> Node:
        """A whole expression: `a and b or c`."""
        return self.joined("or", lambda: self.joined("and", self.negation))

    def negation(self) -> Node:
        """`not a`."""
        if self.accept(r"not\b"):
            return Operation("not", (self.nested(self.negation),))
        return self.comparison()

    def comparison(self) -> Node:
        """`a < b <= c` is `a < b and b <= c`."""
        sides = [self.sum()]
        operators = []
        while operator := self.accept("<=|>=|==|!=|<>|<|>"):
            operators.append(operator.replace("<>", "!="))
            sides.append(self.sum())
        links = [Operation(*link) for link in zip(operators, pairwise(sides), strict=True)]
        if len(links) > 1:
            # A middle term is used twice, so chains within chains would double at every level.
            inner = (part for side in sides[1:-1] for part in walk(side))
            if any(isinstance(part, Operation) and part.operator == "and" for part in inner):
                raise ExpressionError("write this chain of comparisons with 'and'")
            return Operation("and", tuple(links))
        if links:
            return links[0]
        return sides[0]

    def sum(self) -> Node:
        """`a + b - c`."""
        terms = [self.product()]
        signs = ""
        while sign := self.accept("[-+]"):
            signs += sign
            terms.append(self.product())
        if not signs:
            return terms[0]
        return Operation("+", tuple(terms), signs)

    def product(self) -> Node:
        """`a * b / c`, from left to right."""
        node = self.signed()
        while operator := self.accept("[*/]"):
            node = Operation(operator, (node, self.signed(divisor=operator == "/")))
        return node

    def signed(self, divisor: bool = False) -> Node:
        """A power binds tighter than a sign on its left: `-2**2` is -4, and `2**-1` is 0.5."""
        if sign := self.accept("[-+]"):
            operand = self.nested(lambda: self.signed(divisor))
            if sign == "-":
                return Operation("neg", (operand,))
            return operand
        base = self.atom(divisor)
        if self.accept(r"\*\*|\^"):
            return Operation("**", (base, self.nested(lambda: self.signed(divisor=True))))
        return base

    def atom(self, divisor: bool) -> Node:
        """A number, a text, a name, a call or a bracket. In a `divisor`, `2 / h` is no rate."""
        if digits := self.accept(NUMBER):
            if not in_range(digits):
                raise ExpressionError(f"{digits} is too large or too small a number")
            return Literal(Quantity(digits, self.unit(divisor)))
        if quoted := self.accept(r""""[^"]*"|'[^']*'"""):
            return Text(quoted[1:-1])
        if self.accept(r"\("):
            return self.closed(self.nested(self.disjunction))
        if self.peek(r"\s*(and|or|not)\b") or not (name := self.accept(_NAME)):
            raise self.unexpected("a number, a name or a bracket")
        if name in KEYWORDS:
            return Constant(name)
        if not self.accept(r"\("):
            return Name(name)
        if name == "neg":
            raise ExpressionError("'neg' is not a function; write a minus sign")
        arguments = [self.nested(self.disjunction)]
        while self.accept(","):
            arguments.append(self.nested(self.disjunction))
        return self.closed(Operation(name, tuple(arguments)))

    def closed(self, node: Node) -> Node:
        """The node, once the bracket round it has been closed."""
        if not self.accept(r"\)"):
            raise self.unexpected("a closing bracket")
        return node

    def unit(self, divisor: bool) -> str:
        """The unit after a number: `50 kg`, `9.81 m/s^2`, `3e-5 1/h`, `1e-6 / FH`."""
        first = self.peek(rf"\s*{_UNIT}")
        if first and first[1] not in ("and", "or"):
            if first[1] in self.in_scope and not units.is_unit(first[1]):
                raise ExpressionError(f"write * between the number and '{first[1]}'")
            self.position = first.end()
            written = first[1] + self.unit_power(first[1])
        elif self.accept(r"1(?=/)"):
            if not (written := self.more_unit(after_unit=True)):
                raise self.unexpected("a unit, as in 1/h,")
        elif divisor or not (written := self.more_unit(after_unit=False)):
            return ""
        while more := self.more_unit(after_unit=True):
            written += more
        try:
            return units.spell(written)
        except units.UnitError as error:
            raise ExpressionError(str(error)) from error

    def more_unit(self, after_unit: bool) -> str:
        """The next factor of a unit with its joint, such as `/s^2`. Empty if none follows."""
        joint = r"(\s*/\s*)"
        if after_unit:
            joint = r"(\s*/\s*|[*·])"
            if divisor := self.bracketed_divisor():
                return divisor
        match = self.peek(joint + _UNIT)
        if not match or not units.is_unit(match[2]):
            return ""
        if match[2] in self.in_scope:
            if after_unit and len(match[1]) == 1:
                raise ExpressionError(
                    f"'{match[2]}' is both a unit and a name here; put spaces round "
                    f"'{match[1]}' for the name, or spell the unit out"
                )
            return ""
        self.position = match.end()
        return match[1].strip() + match[2] + self.unit_power(match[2])

    def bracketed_divisor(self) -> str:
        """The `/(kg*K)` of `287 J/(kg*K)`. Empty if the bracket holds anything but units."""
        match = self.peek(r"\s*/\s*\(([^\W\d][^()]*)\)(?!\s*(\^|\*\*))")
        if not match or not units.is_unit(match[1]):
            return ""
        words = re.findall(_NAME, match[1])
        if "-" in match[1] or any(word in self.in_scope or "." in word for word in words):
            return ""
        self.position = match.end()
        return f"/({match[1]})"

    def unit_power(self, unit: str) -> str:
        """`2 mm^2` is an area. Any other power after a unit could also be meant for the number."""
        if not self.peek(r"\s*(\^|\*\*)"):
            return ""
        power = self.peek(_UNIT_POWER)
        if not power or unit == "%":
            raise ExpressionError(
                f"the power after '{unit}' can be read two ways; write 2 mm^2 for a unit, "
                "or (2 mm)^2 for the whole quantity"
            )
        self.position = power.end()
        return power[0]
