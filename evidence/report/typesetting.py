"""Lays out a parse tree as HTML, with the brackets that a reader needs.

HTML rather than a picture, so that each number is a link, and the text can be searched. Fractions,
roots and tall brackets are drawn by `templates/equations.css`, and no line ends within them.

A long equation breaks before its top-level operators, and within a term only if that is itself too
long. A fraction, root or modulus that would not fit a line is written as `(a) / (b)`, `√(a)` or
`abs(a)`, which can break.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from html import unescape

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
from evidence.report.shapes import shaped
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


# The widest piece that is kept on one line, in letters. It fits the narrowest column of working.
WIDEST = 48
_BREAK = Markup("<break> ")  # is replaced before the HTML leaves this module
_TAG = re.compile("<[^>]*>")
_HANGUL = re.compile("[가-힣]")


@dataclass(frozen=True)
class Box:
    """A piece of an equation, with how tightly it holds together.

    A line may end only at a `_BREAK` in its HTML, and only a box wider than `WIDEST` has any.
    """

    html: Markup
    binding: Binding = Binding.ATOM
    tall: bool = False  # higher than a line of text, as a fraction is
    stacked: int = 0  # letters that take no width, since they stand over or under others

    @property
    def width(self) -> int:
        """In letters. Hangul is twice as wide."""
        return _letters(self.html) - self.stacked

    @property
    def is_long(self) -> bool:
        """Whether it may need more than one line."""
        return self.width > WIDEST

    def bracketed(self) -> "Box":
        """In brackets of its own height. A line may end between those of a long box."""
        shape = Markup("({})")
        if self.tall and self.is_long:
            shape = Markup(
                '<span class="high-bracket">(</span>{}<span class="high-bracket">)</span>'
            )
        elif self.tall:
            shape = Markup('<span class="brackets">{}</span>')
        return replace(self, html=shaped(shape, self.html), binding=Binding.ATOM)

    def within(self, least: int) -> "Box":
        """In brackets if it binds less tightly than `least`."""
        if self.binding < least:
            return self.bracketed()
        return self


@lru_cache(1 << 12)
def _letters(html: str) -> int:
    text = unescape(_TAG.sub("", html))
    return len(text) + len(_HANGUL.findall(text))


def number_box(html: Markup) -> Box:
    """A sign makes a number as loose as a sum, and a unit or a power of ten as a product."""
    if html.startswith("−"):
        return Box(html, Binding.SUM)
    if "\u00a0" in html:
        return Box(html, Binding.PRODUCT)
    return Box(html)


def typeset(node: Node, name: Callable[[str], Box], flat: bool = False) -> Box:
    """`name` typesets each id. `flat` writes a division with a slash, and wraps as a sentence."""
    box = _typeset(node, name, flat)
    if flat:
        return replace(box, html=box.html.replace(_BREAK, " "))
    return replace(box, html=_in_terms(box))


def _in_terms(box: Box) -> Markup:
    """A long box as pieces that each stay on one line."""
    if not box.is_long:
        return box.html
    terms = []
    for html in box.html.split(_BREAK):
        if 'class="word"' in html and 'class="fraction"' not in html and Box(html).is_long:
            terms.append(html)  # a long label wraps between its words
        else:
            terms.append(shaped('<span class="term">{}</span>', html))
    return shaped('<span class="long">{}</span>', Markup(" ").join(terms))


def _typeset(node: Node, name: Callable[[str], Box], flat: bool = False) -> Box:
    match node:
        case Literal(quantity):
            box = number_box(with_unit_html(quantity.digits, quantity.unit))
            return replace(box, html=shaped('<span class="n">{}</span>', box.html))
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
        return _power(_typeset(base, name, flat), _typeset(exponent, name, flat=True))
    return _operation(node, [_typeset(part, name, flat) for part in node.operands], flat)


def _power(base: Box, exponent: Box) -> Box:
    shape = Markup("{}<sup>{}</sup>")
    if base.tall:
        shape = Markup('{}<sup class="high">{}</sup>')
    html = shaped(shape, base.within(Binding.ATOM).html, exponent.html.replace(_BREAK, " "))
    return Box(html, Binding.POWER, base.tall, base.stacked)


def _operation(node: Operation, parts: list[Box], flat: bool) -> Box:
    level = binding(node)
    first = parts[0]
    tall = any(part.tall for part in parts)
    stacked = sum(part.stacked for part in parts)
    is_long = any(part.is_long for part in parts)
    match node.operator:
        case "/" if not flat and not is_long:
            html = shaped(_FRACTION, *(part.html for part in parts))
            return Box(html, Binding.POWER, True, stacked + min(part.width for part in parts))
        case "where":
            html = shaped(_CASES, *map(_in_terms, parts), say("if"), say("otherwise"))
            return Box(html, Binding.OR, True, stacked)
        case "neg":
            # As loose as a sum, so that it is bracketed after any other sign.
            html = "−" + first.within(Binding.PRODUCT).html
            level = Binding.SUM
        case "not":
            html = Markup(say("not {part}", part=first.within(Binding.ATOM).html))
        case "sqrt":
            html = "√" + first.bracketed().html
            if not is_long:
                html = _drawn("root", first)
            level = Binding.POWER
        case "abs" if not is_long:
            html = _drawn("absolute", first)
        case function if level == Binding.ATOM:
            arguments = _joined([part.html for part in parts], ",", stacked)
            html = _function_name(function) + Box(arguments, level, tall, stacked).bracketed().html
            level = Binding.POWER
        case _:
            html = _joined(_in_a_row(node, parts), "", stacked)
    return Box(html, level, tall, stacked)


def _drawn(shape: str, inside: Box) -> Markup:
    """Only a tall shape needs a block of its own, which is slow to lay out."""
    if inside.tall:
        return shaped('<span class="{} tall">{}</span>', shape, inside.html)
    return shaped('<span class="{}">{}</span>', shape, inside.html)


def _joined(pieces: list[Markup], mark: str, stacked: int) -> Markup:
    """With the mark and a space between them. If that is long, a line may end at those spaces."""
    html = Markup(f"{mark} ").join(pieces)
    if Box(html, stacked=stacked).is_long:
        return (mark + _BREAK).join(pieces)
    return html


def _function_name(function: str) -> Markup:
    """A lookup goes by its short name, and links to its table."""
    if "." not in function:
        return escape(_FUNCTIONS.get(function, function))
    words = function.rpartition(".")[2].replace("_", " ")
    return shaped('<a class="word" href="#{}">{}</a>', anchor("value", function), words)


def _in_a_row(node: Operation, parts: list[Box]) -> list[Markup]:
    """The operands, each but the first after its sign: `a`, `+ b`, `− c`."""
    level = binding(node)
    least = level + 1
    if level <= Binding.AND:
        least = Binding.NOT  # `a and b or c` is clearer with its brackets
    first, *others = parts
    least_for_first = level if _reads_from_the_left(node) else least
    pieces = [first.within(least_for_first).html]
    signs = node.signs or [node.operator] * len(others)
    for sign, part in zip(signs, others, strict=False):
        shown = _SIGNS.get(sign) or word(sign)
        pieces.append(shaped("{}\u00a0{}", shown, part.within(least).html))
    return pieces


def _reads_from_the_left(node: Operation) -> bool:
    """Whether a first operand of the same level needs no brackets, as in `a − b + c`."""
    left = node.operands[0]
    if binding(node) == Binding.SUM:
        return not (isinstance(left, Operation) and left.signs)
    if binding(node) == Binding.PRODUCT:
        # `a / b × c` can be read two ways.
        return not (isinstance(left, Operation) and left.operator == "/")
    return False
