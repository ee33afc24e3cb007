"""An equation of the ledger as HTML: in symbols, in words, or with the numbers put in."""

import math
from collections import Counter
from dataclasses import replace

from markupsafe import Markup, escape

from evidence.ledger import units
from evidence.ledger.digits import DIGITS, fewest_digits, rounded, signed_margin
from evidence.ledger.entries import MARGIN, Value
from evidence.ledger.expression import Node, names
from evidence.ledger.expression.tree import COMPARISONS, Binding, Operation, binding, walk
from evidence.ledger.ledger import Ledger
from evidence.report.language import say
from evidence.report.numbers import lower_first, operand_html, quantity_html, symbol_html
from evidence.report.outline import anchor
from evidence.report.shapes import shaped
from evidence.report.typesetting import Box, number_box, typeset


def in_symbols(tree: Node, ledger: Ledger, beside: Value | None = None) -> Markup:
    """`beside` is the left-hand side, whose symbol must differ from the others too."""
    shown = symbols(tree, ledger, beside)
    return typeset(tree, lambda id: Box(_link(id, shown[id]))).html


def in_words(tree: Node, ledger: Ledger, opens_sentence: bool = False) -> Markup:
    """With the label of each value. Where two share a label, their owners tell them apart."""
    labels = Counter(ledger.values[id].label for id in names(tree))

    def named(id: str) -> Box:
        label = ledger.values[id].label
        words = lower_first(label)
        if opens_sentence and id == names(tree)[0]:
            words = label
        if labels[label] > 1:
            words = say("{label} of {owner}", label=words, owner=_owner(id))
        return Box(_link(id, escape(words)))

    return typeset(tree, named, flat=True).html


def in_numbers(tree: Node, ledger: Ledger, digits: int = DIGITS) -> Markup:
    """With each value and its unit in place of its name."""
    is_truth = binding(tree) <= Binding.COMPARISON  # `6.7 % ≤ 8 %` reads better in per cent

    def number(id: str) -> Box:
        value = ledger.values[id]
        html = operand_html(value, digits, as_fraction=not is_truth)
        if isinstance(value.value, int | float):
            return replace(number_box(html), html=_link(id, html))
        return Box(_link(id, html))

    return typeset(tree, number).html


def looked_up(value: Value, ledger: Ledger) -> list[Markup]:
    """Each call of a lookup in the value's equation, with what it gave."""
    if value.equation is None:
        return []
    results = []
    for call in dict.fromkeys(walk(value.equation)):
        if isinstance(call, Operation) and call.operator in ledger.tables:
            program = ledger.compile(call)
            result = quantity_html(ledger.evaluate(program), program.unit, DIGITS + 2)
            results.append(shaped("{} = {}", in_numbers(call, ledger), result))
    return results


def is_logic(tree: Node) -> bool:
    """Whether it only joins true and false values. Numbers put in would add nothing to that."""
    operators = {node.operator for node in walk(tree) if isinstance(node, Operation)}
    return bool(operators) and operators <= {"and", "or", "not"}


def has_arithmetic(tree: Node) -> bool:
    """Whether a criterion does more than compare values."""
    operators = {node.operator for node in walk(tree) if isinstance(node, Operation)}
    return not operators <= {"and", "or", "not", *COMPARISONS}


def symbols(tree: Node, ledger: Ledger, beside: Value | None = None) -> dict[str, Markup]:
    """A different symbol for each value: where two share one, their owners tell them apart."""
    values = [ledger.values[id] for id in names(tree)]
    both_sides = list(values)
    if beside:
        both_sides.append(beside)
    counts = Counter(value.symbol or value.label for value in both_sides)
    analyses = {value.id.partition(".")[0] for value in both_sides}

    def qualifier(value: Value) -> str:
        if counts[value.symbol or value.label] == 1:
            return ""
        if len(analyses) == 1 and value.id.count(".") > 1:
            _, _, within_analysis = value.id.partition(".")
            return _owner(within_analysis)
        return _owner(value.id)

    return {value.id: symbol_of(value, qualifier(value)) for value in values}


def symbol_of(value: Value, qualifier: str = "") -> Markup:
    """Its symbol, or its label if it has none, with the qualifier as a subscript."""
    if value.symbol:
        return symbol_html(value.symbol, qualifier)
    html = shaped('<span class="word">{}</span>', lower_first(value.label))
    if qualifier:
        html += shaped("<sub>{}</sub>", qualifier)
    return html


def digits_for(value: Value, ledger: Ledger) -> int:
    """The fewest digits with which a checker's calculator gives the printed result."""
    if value.equation is None or value.value is None or isinstance(value.value, str):
        return DIGITS
    program = ledger.compile(value.equation).to(value.unit)
    result = value.value

    def printed(number: float) -> object:
        if MARGIN in value.tags:
            return signed_margin(number, value.digits)
        shown = units.convert(number, value.unit, value.shown_unit or value.unit)
        return rounded(shown, value.digits or DIGITS)

    def are_enough(digits: int) -> bool:
        again = ledger.evaluate(program, ledger.as_printed(value.inputs, digits))
        if again is None:
            return False
        # A result right on the edge between two roundings would take any number of digits.
        least = max(DIGITS, value.digits)
        is_close = digits > least + 1 and math.isclose(float(again), result, rel_tol=10**-least)
        return is_close or printed(float(again)) == printed(result)

    return fewest_digits(are_enough)


def _owner(id: str) -> str:
    """`left wing` for `left_wing.load`. A parameter is its own owner."""
    owner = id.rpartition(".")[0] or id
    return owner.replace("_", " ").replace(".", " ")


def _link(id: str, html: Markup) -> Markup:
    return shaped('<a class="n" href="#{}">{}</a>', anchor("value", id), html)
