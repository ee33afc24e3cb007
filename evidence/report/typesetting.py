"""Lays out a parse tree as HTML, with the brackets that a reader needs.

HTML rather than a picture, so that each number is a link, long lines wrap, and the text can be
searched. Fractions, roots and tall brackets are drawn by `templates/equations.css`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from markupsafe import Markup, escape

from evidence.ledger.expression import Node
from evidence.ledger.expression.tree import (
    Binding,
    Constant,
    Literal,
    Name,
    Operation,
    Text,
    binding,
)
from evidence.report.language import say
from evidence.report.numbers import with_unit_html
from evidence.report.outline import anchor
from evidence.report.vocabulary import word

_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "*": "×"}
_FUNCTIONS = {
    "Phi": "Φ", "Phi_inv": Markup("Φ<sup>−1</sup>"), "gamma": "Γ", "log": "ln",
    "log10": Markup("log<sub>10</sub>"), "asin": "arcsin", "acos": "arccos", "atan": "arctan",
}  # fmt: skip
_FRACTION = Markup(
    '<span class="fraction"><span class="above">{}</span>'
    '<span class="bar">\u00a0</span><span class="below">{}</span></span>'
)
_CASES = Markup(
    '<span class="cases"><span class="case">{1} <span class="if">{3}</span> {0}</span>'
    '<span class="case">{2} <span class="if">{4}</span></span></span>'
)


@dataclass(frozen=True)
class Box:
    """A piece of an equation, with how tightly it holds together."""

    html: Markup
    binding: Binding = Binding.ATOM
    tall: bool = False  # higher than a line of text, as a fraction is

    def bracketed(self) -> "Box":
        """In brackets of its own height."""
        if self.tall:
            return Box(Markup('<span class="brackets">{}</span>').format(self.html), tall=True)
        return Box(Markup("({})").format(self.html))

    def within(self, least: int) -> "Box":
        """In brackets if it binds less tightly than `least`."""
        if self.binding < least:
            return self.bracketed()
        return self


def number_box(html: Markup) -> Box:
    """A sign makes a number as loose as a sum, and a unit or a power of ten as a product."""
    if html.startswith("−"):
        return Box(html, Binding.SUM)
    if "\u00a0" in html:
        return Box(html, Binding.PRODUCT)
    return Box(html)


def typeset(node: Node, name: Callable[[str], Box], flat: bool = False) -> Box:
    """`name` typesets each id. `flat` writes a division with a slash, as in a sentence."""
    match node:
        case Literal(quantity):
            box = number_box(with_unit_html(quantity.digits, quantity.unit))
            return replace(box, html=Markup('<span class="n">{}</span>').format(box.html))
        case Text(text):
            return Box(escape(f"‘{text}’"))
        case Constant("pi"):
            return Box(Markup("π"))
        case Constant(constant):
            return Box(escape(word(constant)))
        case Name(id):
            return name(id)
    if node.operator == "**":
        base, exponent = node.operands
        return _power(typeset(base, name, flat), typeset(exponent, name, flat=True))
    return _operation(node, [typeset(part, name, flat) for part in node.operands], flat)


def _power(base: Box, exponent: Box) -> Box:
    shape = Markup("{}<sup>{}</sup>")
    if base.tall:
        shape = Markup('{}<sup class="high">{}</sup>')
    html = shape.format(base.within(Binding.ATOM).html, exponent.html)
    return Box(html, Binding.POWER, base.tall)


def _operation(node: Operation, parts: list[Box], flat: bool) -> Box:
    level = binding(node)
    tall = any(part.tall for part in parts)
    htmls = [part.html for part in parts]
    match node.operator:
        case "/" if not flat:
            return Box(_FRACTION.format(*htmls), Binding.POWER, tall=True)
        case "neg":
            # As loose as a sum, so that it is bracketed after any other sign.
            return Box("−" + parts[0].within(Binding.PRODUCT).html, Binding.SUM, tall)
        case "not":
            denied = parts[0].within(Binding.ATOM).html
            return Box(Markup(say("not {part}", part=denied)), level, tall)
        case "sqrt":
            return Box(Markup('<span class="root">{}</span>').format(*htmls), Binding.POWER, tall)
        case "abs":
            return Box(Markup('<span class="absolute">{}</span>').format(*htmls), tall=tall)
        case "where":
            return Box(_CASES.format(*htmls, say("if"), say("otherwise")), Binding.OR, tall=True)
        case function if level == Binding.ATOM:
            name = _function_name(function)
            arguments = Box(Markup(", ").join(htmls), tall=tall).bracketed()
            return Box(name + arguments.html, Binding.POWER, tall)
    return Box(_in_a_row(node, parts), level, tall)


def _function_name(function: str) -> Markup:
    """A lookup goes by its short name, and links to its table."""
    if "." not in function:
        return escape(_FUNCTIONS.get(function, function))
    words = function.rpartition(".")[2].replace("_", " ")
    return Markup('<a class="word" href="#{}">{}</a>').format(anchor("value", function), words)


def _in_a_row(node: Operation, parts: list[Box]) -> Markup:
    """The operands with their signs between them: `a + b`, `a × b`, `a ≤ b ≤ c`."""
    level = binding(node)
    least = level + 1
    if level <= Binding.AND:
        least = Binding.NOT  # `a and b or c` is clearer with its brackets
    first, *others = parts
    least_for_first = level if _reads_from_the_left(node) else least
    html = first.within(least_for_first).html
    signs = node.signs or [node.operator] * len(others)
    for sign, part in zip(signs, others, strict=False):
        shown = _SIGNS.get(sign) or word(sign)
        html += Markup(" {}\u00a0{}").format(shown, part.within(least).html)
    return html


def _reads_from_the_left(node: Operation) -> bool:
    """Whether a first operand of the same level needs no brackets, as in `a − b + c`."""
    left = node.operands[0]
    if binding(node) == Binding.SUM:
        return not (isinstance(left, Operation) and left.signs)
    if binding(node) == Binding.PRODUCT:
        # `a / b × c` can be read two ways.
        return not (isinstance(left, Operation) and left.operator == "/")
    return False
