"""Numbers, units and symbols as HTML."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache

from markupsafe import Markup, escape

from evidence.ledger import units
from evidence.ledger.digits import ALL_DIGITS, DIGITS, significant
from evidence.ledger.entries import Column, Scalar, Value, scalar
from evidence.report.language import say
from evidence.report.outline import anchor
from evidence.report.vocabulary import word

_UNIT_SIGNS = {
    "degC": "°C", "degF": "°F", "degR": "°R", "delta_degC": "K", "delta_degF": "Δ°F",
    "um": "µm", "us": "µs", "ue": "µε", "uF": "µF", "urad": "µrad", "ohm": "Ω",
}  # fmt: skip
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


@cache
def unit_html(unit: str) -> Markup:
    """`N·m`, `m/s²`, `h⁻¹`."""
    factors = units.powers(unit)
    has_numerator = any(exponent > 0 for _, exponent in factors)
    html = Markup()
    for name, exponent in factors:
        divides = has_numerator and exponent < 0
        shown = str(-exponent if divides else exponent).replace("-", "−")
        html += ("/" if divides else "·" if html else "") + _UNIT_SIGNS.get(name, name)
        html += Markup("<sup>{}</sup>").format(shown) if shown != "1" else ""
    return html


def as_text(html: Markup) -> str:
    """The same in plain characters, for the labels of figures."""

    def raised(match: re.Match[str]) -> str:
        exponent = match[1].replace("−", "-")
        return f"^({exponent})" if "/" in exponent else exponent.translate(_SUPERSCRIPTS)

    return Markup(re.sub("<sup>(.*?)</sup>", raised, html)).unescape()


def digits_html(digits: str) -> Markup:
    """`-2.8e-6` as −2.8 × 10⁻⁶."""
    mantissa, _, exponent = digits.lower().replace("-", "−").partition("e")
    if not exponent or not re.fullmatch(r"[−+]?\d+", exponent):
        return escape(digits.replace("-", "−"))
    power = str(int(exponent.replace("−", "-"))).replace("-", "−")
    return Markup("{}\u00a0×\u00a010<sup>{}</sup>").format(mantissa, power)


@lru_cache(1 << 12)
def with_unit_html(digits: str, unit: str) -> Markup:
    return digits_html(digits) + ("\u00a0" + unit_html(unit) if unit else "")


def quantity_html(value: Scalar, unit: str = "", digits: int = DIGITS) -> Markup:
    if value is None:
        return escape(say("not established"))
    if isinstance(value, bool):
        return escape(say("yes") if value else say("no"))
    if isinstance(value, str):
        return escape(value)
    return with_unit_html(
        str(value) if isinstance(value, int) else significant(value, digits), unit
    )


def value_html(value: Value, digits: int = DIGITS, as_fraction: bool = False) -> Markup:
    """An input in full and a result to `digits`."""
    if isinstance(value.value, str) and value.is_choice:
        return escape(word(value.value))
    if not isinstance(value.value, float):
        return quantity_html(value.value, value.unit)
    digits = ALL_DIGITS if value.is_as_written else digits
    if value.percent and not as_fraction:
        return quantity_html(units.convert(value.value, "", "%"), "%", digits)
    return quantity_html(value.value, value.unit, digits)


def rows_html(columns: Sequence[Column], last: int | None = None) -> list[tuple[Markup, ...]]:
    if last:
        columns = [replace(column, cells=column.cells[-last:]) for column in columns]

    def linked(column: Column) -> list[Markup]:
        link, cells = Markup('<a href="#{}">{}</a>'), _cells_html(column)
        pairs = zip(column.ids, cells, strict=False)
        return [link.format(anchor("value", id), c) if id else c for id, c in pairs] or cells

    return list(zip(*map(linked, columns), strict=True))


def _cells_html(column: Column) -> list[Markup]:
    """Numbers that were read print in full, and with their decimal points in line."""
    cells = [scalar(cell) for cell in column.cells]
    if column.is_choice:
        cells = [word(cell) if isinstance(cell, str) else cell for cell in cells]
    if column.units:
        pairs = zip(cells, column.units, strict=True)
        return [Markup("–") if cell is None else quantity_html(cell, unit) for cell, unit in pairs]
    if column.is_as_written:
        exact = [cell for cell in cells if isinstance(cell, float)]
        texts = [
            f"{x:.0f}" if x.is_integer() and x < 1e12 else significant(x, ALL_DIGITS) for x in exact
        ]
        decimals = max((len(text.partition(".")[2]) for text in texts), default=0)
        if decimals <= 4 and not any("e" in text for text in texts):
            return [digits_html("–" if cell is None else f"{cell:.{decimals}f}") for cell in cells]
    digits = ALL_DIGITS if column.is_as_written else DIGITS
    return [Markup("–") if cell is None else quantity_html(cell, "", digits) for cell in cells]


def symbol_html(symbol: str, qualifier: str = "") -> Markup:
    """`P_f` with a lowered f. A single letter leans, and an abbreviation stands upright."""
    base, _, subscript = symbol.partition("_")
    letters = base.replace("\u0304", "")
    html = Markup("<i>{}</i>").format(letters) if len(letters) == 1 else escape(letters)
    if letters != base:
        html = Markup('<span class="overbar">{}</span>').format(html)
    below = ", ".join(filter(None, [subscript, qualifier]))
    return html + (Markup("<sub>{}</sub>").format(below) if below else "")


def lower_first(label: str) -> str:
    """A label inside a sentence. `B-basis` and `MTTF` keep their capitals."""
    return (
        label[0].lower() + label[1:]
        if re.match(
            r"(?!Weibull|Poisson|Brinell|Pearson|Monte|Anderson|Levene|Hanson)[A-Z][a-z]{2}", label
        )
        else label
    )
