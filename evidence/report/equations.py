"""Typesets a parse tree as HTML: in symbols, in words, or with the numbers put in.

HTML rather than a picture, so that each number is a link, long lines wrap, and the text can be
searched. Fractions, roots and tall brackets are drawn by `templates/equations.css`.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

from markupsafe import Markup, escape

from evidence.ledger.digits import DIGITS, fewest_digits, rounded
from evidence.ledger.entries import Value
from evidence.ledger.expression import Node, names
from evidence.ledger.expression.tree import (
    Binding,
    Constant,
    Literal,
    Name,
    Operation,
    Text,
    binding,
)
from evidence.ledger.ledger import Ledger
from evidence.report.language import say
from evidence.report.numbers import lower_first, symbol_html, value_html, with_unit_html
from evidence.report.outline import anchor
from evidence.report.vocabulary import word

_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "*": "×"}
_FUNCTIONS = {
    "Phi": "Φ", "Phi_inv": Markup("Φ<sup>−1</sup>"), "gamma": "Γ", "log": "ln",
    "log10": Markup("log<sub>10</sub>"), "asin": "arcsin", "acos": "arccos", "atan": "arctan",
}  # fmt: skip


@dataclass(frozen=True)
class _Box:
    html: Markup
    binding: Binding = Binding.ATOM
    tall: bool = False

    def bracketed(self) -> "_Box":
        shape = '<span class="brackets">{}</span>' if self.tall else "({})"
        return _Box(Markup(shape).format(self.html), tall=self.tall)

    def within(self, least: int) -> "_Box":
        return self.bracketed() if self.binding < least else self


def in_symbols(tree: Node, ledger: Ledger, beside: Value | None = None) -> Markup:
    """`beside` is the left-hand side, whose symbol must differ from the others too."""
    shown = symbols(tree, ledger, beside)
    return _typeset(tree, lambda id: _Box(_link(id, shown[id]))).html


def in_words(tree: Node, ledger: Ledger) -> Markup:
    labels = Counter(ledger.values[id].label for id in names(tree))

    def named(id: str) -> _Box:
        label = ledger.values[id].label
        owned = say("{label} of {owner}", label=lower_first(label), owner=_owner(id))
        return _Box(_link(id, escape(owned if labels[label] > 1 else lower_first(label))))

    return _typeset(tree, named, flat=True).html


def in_numbers(tree: Node, ledger: Ledger, digits: int = DIGITS) -> Markup:
    is_truth = binding(tree) <= Binding.COMPARISON  # `6.7 % ≤ 8 %` reads better in per cent

    def number(id: str) -> _Box:
        value = ledger.values[id]
        html = value_html(value, digits, as_fraction=not is_truth)
        is_number = isinstance(value.value, int | float)
        return replace(_number_box(html) if is_number else _Box(html), html=_link(id, html))

    return _typeset(tree, number).html


def symbols(tree: Node, ledger: Ledger, beside: Value | None = None) -> dict[str, Markup]:
    """A different symbol for each value: where two share one, their owners tell them apart."""
    values = [ledger.values[id] for id in names(tree)]
    counts = Counter(value.symbol or value.label for value in [*values, *filter(None, [beside])])
    analyses = {value.id.partition(".")[0] for value in [*values, *filter(None, [beside])]}

    def qualifier(value: Value) -> str:
        is_part = len(analyses) == 1 and value.id.count(".") > 1
        owner = _owner(value.id.partition(".")[2] if is_part else value.id)
        return owner if counts[value.symbol or value.label] > 1 else ""

    return {value.id: symbol_of(value, qualifier(value)) for value in values}


def symbol_of(value: Value, qualifier: str = "") -> Markup:
    if value.symbol:
        return symbol_html(value.symbol, qualifier)
    below = Markup("<sub>{}</sub>").format(qualifier) if qualifier else ""
    return Markup('<span class="word">{}</span>').format(lower_first(value.label)) + below


def digits_for(value: Value, ledger: Ledger) -> int:
    """The fewest digits with which a checker's calculator gives the printed result."""
    if value.equation is None or value.value is None or isinstance(value.value, str):
        return DIGITS
    program, result = ledger.compile(value.equation).to(value.unit), value.value

    def are_enough(digits: int) -> bool:
        again = ledger.evaluate(program, ledger.as_printed(value.inputs, digits))
        if again is None:
            return False
        # A result right on the edge between two roundings would take any number of digits.
        is_close = digits > DIGITS + 1 and math.isclose(float(again), result, rel_tol=1e-4)
        return is_close or rounded(float(again)) == rounded(result)

    return fewest_digits(are_enough)


def _owner(id: str) -> str:
    return (id.rpartition(".")[0] or id).replace("_", " ").replace(".", " ")


def _link(id: str, html: Markup) -> Markup:
    return Markup('<a class="n" href="#{}">{}</a>').format(anchor("value", id), html)


def _number_box(html: Markup) -> _Box:
    """A sign, a power of ten or a unit makes a number as loose as a product."""
    if html.startswith("−"):
        return _Box(html, Binding.SUM)
    return _Box(html, Binding.PRODUCT if "\u00a0" in html else Binding.ATOM)


def _typeset(node: Node, name: Callable[[str], _Box], flat: bool = False) -> _Box:
    """`flat` writes a division with a slash, as in an exponent or a sentence."""
    match node:
        case Literal(quantity):
            box = _number_box(with_unit_html(quantity.digits, quantity.unit))
            return replace(box, html=Markup('<span class="n">{}</span>').format(box.html))
        case Text(text):
            return _Box(escape(f"‘{text}’"))
        case Constant(constant):
            return _Box(escape("π" if constant == "pi" else word(constant)))
        case Name(id):
            return name(id)
    if node.operator == "**":
        base, exponent = _typeset(node.operands[0], name, flat), node.operands[1]
        shape = '{}<sup class="high">{}</sup>' if base.tall else "{}<sup>{}</sup>"
        html = Markup(shape).format(
            base.within(Binding.ATOM).html, _typeset(exponent, name, True).html
        )
        return _Box(html, Binding.POWER, base.tall)
    return _operation(node, [_typeset(part, name, flat) for part in node.operands], flat)


def _operation(node: Operation, parts: list[_Box], flat: bool) -> _Box:
    level, tall = binding(node), any(part.tall for part in parts)
    htmls = [part.html for part in parts]
    match node.operator:
        case "/" if not flat:
            shape = (
                '<span class="fraction"><span class="above">{}</span>'
                '<span class="bar">\u00a0</span><span class="below">{}</span></span>'
            )
            return _Box(Markup(shape).format(*htmls), Binding.POWER, tall=True)
        case "neg":
            # As loose as a sum, so that it is bracketed after any other sign.
            return _Box("−" + parts[0].within(Binding.PRODUCT).html, Binding.SUM, tall)
        case "not":
            return _Box(
                Markup(say("not {part}", part=parts[0].within(Binding.ATOM).html)), level, tall
            )
        case "sqrt":
            return _Box(Markup('<span class="root">{}</span>').format(*htmls), Binding.POWER, tall)
        case "abs":
            return _Box(Markup('<span class="absolute">{}</span>').format(*htmls), tall=tall)
        case "where":
            shape = (
                '<span class="cases"><span class="case">{1} <span class="if">{3}</span> {0}</span>'
                '<span class="case">{2} <span class="if">{4}</span></span></span>'
            )
            return _Box(
                Markup(shape).format(*htmls, say("if"), say("otherwise")), Binding.OR, tall=True
            )
        case function if level == Binding.ATOM:
            arguments = _Box(Markup(", ").join(htmls), tall=tall).bracketed()
            return _Box(
                escape(_FUNCTIONS.get(function, function)) + arguments.html, Binding.POWER, tall
            )
    return _Box(_in_a_row(node, parts), level, tall)


def _in_a_row(node: Operation, parts: list[_Box]) -> Markup:
    level, first = binding(node), parts[0]
    # `a / b × c` can be read two ways, and `a and b or c` is clearer with its brackets.
    is_slash = isinstance(left := node.operands[0], Operation) and left.operator == "/"
    least = Binding.NOT if level <= Binding.AND else level + 1
    opens_row = level == Binding.SUM and not (isinstance(left, Operation) and left.signs)
    html = first.within(
        level if opens_row or (level == Binding.PRODUCT and not is_slash) else least
    ).html
    for sign, part in zip(node.signs or [node.operator] * len(parts), parts[1:], strict=False):
        html += Markup(" {}\u00a0{}").format(
            _SIGNS.get(sign) or word(sign), part.within(least).html
        )
    return html
