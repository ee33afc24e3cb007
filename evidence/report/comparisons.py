"""Comparisons and other sentences with numbers, as HTML. Each number links to its value."""

from markupsafe import Markup, escape

from evidence.compliance import wording
from evidence.compliance.criteria import Comparison
from evidence.ledger import units
from evidence.ledger.digits import signed_margin
from evidence.ledger.ledger import Ledger
from evidence.ledger.sentences import Amount, Formula, Sentence
from evidence.ledger.words import filled
from evidence.report.equations import in_words
from evidence.report.language import look_up, translated
from evidence.report.numbers import digits_html, quantity_html
from evidence.report.outline import anchor


def sentence_html(sentence: Sentence, ledger: Ledger) -> Markup:
    """In the report's language."""
    arguments = {}
    for name, argument in sentence.arguments.items():
        if isinstance(argument, Amount):
            arguments[name] = _linked(argument)
        elif isinstance(argument, Formula):
            arguments[name] = in_words(argument.tree, ledger, opens_sentence=True)
        else:
            arguments[name] = escape(translated(argument))
    return Markup(filled(escape(look_up(sentence.pattern)), arguments))


def compared_html(comparison: Comparison, digits: int, ledger: Ledger) -> Markup:
    """Both sides must be established."""
    return sentence_html(Sentence.of(wording.compared(comparison, digits, ledger)), ledger)


def _linked(amount: Amount) -> Markup:
    if amount.id:
        link = Markup('<a class="n" href="#{}">{}</a>')
        return link.format(anchor("value", amount.id), _amount_html(amount))
    return Markup('<span class="n">{}</span>').format(_amount_html(amount))


def _amount_html(amount: Amount) -> Markup:
    if amount.is_margin:
        return digits_html(signed_margin(amount.number, amount.digits))
    if amount.unit and not units.is_unit(amount.unit):  # a test may have one such as HRC
        return quantity_html(amount.number, "", amount.digits) + f"\u00a0{amount.unit}"
    return quantity_html(amount.number, amount.unit, amount.digits)


def side_html(comparison: Comparison, which: str, digits: int, ledger: Ledger) -> Markup:
    """`which` is "actual" or "limit"."""
    if getattr(comparison, which) is None:
        return quantity_html(None)
    return _amount_html(wording.side(comparison, which, digits, ledger))


def margin_to_limit(comparison: Comparison, ledger: Ledger) -> Markup:
    """With its sign. It is positive on the allowed side."""
    if wording.is_margin_of_safety(comparison, ledger):
        return side_html(comparison, "actual", 0, ledger)
    distance = comparison.margin or 0.0
    unit = comparison.margin_unit
    if unit == comparison.unit:
        unit = wording.shown_unit(comparison, ledger)
        distance = units.convert(distance, comparison.unit, unit)
    if distance > 0:
        return "+" + quantity_html(distance, unit)
    return quantity_html(distance, unit)
