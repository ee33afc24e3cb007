"""Numbers, units and symbols as HTML."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache

from markupsafe import Markup, escape

from evidence.ledger import units
from evidence.ledger.digits import ALL_DIGITS, DIGITS, signed_margin, significant
from evidence.ledger.entries import MARGIN, Column, Scalar, Value, scalar
from evidence.report.language import say
from evidence.report.outline import anchor
from evidence.report.shapes import shaped
from evidence.report.vocabulary import word

_UNIT_SIGNS = {
    "degC": "°C", "degF": "°F", "degR": "°R", "delta_degC": "K", "delta_degF": "Δ°F",
    "um": "µm", "us": "µs", "ue": "µε", "uF": "µF", "urad": "µrad", "ohm": "Ω",
}  # fmt: skip
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "epsilon": "ε", "eta": "η",
    "theta": "θ", "lambda": "λ", "mu": "μ", "nu": "ν", "rho": "ρ", "sigma": "σ", "tau": "τ",
    "phi": "φ", "omega": "ω",
}  # fmt: skip
_EMPTY_CELL = Markup("–")
_MOST_DECIMALS = 4
_ORDINARY_WORD = re.compile(
    r"(?!Weibull|Poisson|Brinell|Pearson|Monte|Anderson|Levene|Hanson)[A-Z][a-z]{2}"
)
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


@cache
def unit_html(unit: str) -> Markup:
    """`N·m`, `m/s²`, `h⁻¹`."""
    factors = units.powers(unit)
    has_numerator = any(exponent > 0 for _, exponent in factors)
    html = Markup()
    for name, exponent in factors:
        if has_numerator and exponent < 0:
            html += "/"
            exponent = -exponent
        elif html:
            html += "·"
        html += _UNIT_SIGNS.get(name, name)
        if exponent != 1:
            html += shaped("<sup>{}</sup>", str(exponent).replace("-", "−"))
    return html


def as_text(html: Markup) -> str:
    """The same in plain characters, for the labels of figures."""

    def raised(match: re.Match[str]) -> str:
        exponent = match[1].replace("−", "-")
        if "/" in exponent:
            return f"^({exponent})"
        return exponent.translate(_SUPERSCRIPTS)

    return Markup(re.sub("<sup>(.*?)</sup>", raised, html)).unescape()


def digits_html(digits: str) -> Markup:
    """`-2.8e-6` as −2.8 × 10⁻⁶."""
    mantissa, _, exponent = digits.lower().replace("-", "−").partition("e")
    if not exponent or not re.fullmatch(r"[−+]?\d+", exponent):
        return escape(digits.replace("-", "−"))
    power = str(int(exponent.replace("−", "-"))).replace("-", "−")
    return shaped("{}\u00a0×\u00a010<sup>{}</sup>", mantissa, power)


@lru_cache(1 << 12)
def with_unit_html(digits: str, unit: str) -> Markup:
    """The digits as they are given, and the unit after a space that does not break."""
    if not unit:
        return digits_html(digits)
    return digits_html(digits) + "\u00a0" + unit_html(unit)


def quantity_html(value: Scalar, unit: str = "", digits: int = DIGITS) -> Markup:
    """Any value. A count is printed in full, and another number to `digits` digits."""
    if value is None:
        return escape(say("not established"))
    if isinstance(value, bool):
        return escape(say("yes") if value else say("no"))
    if isinstance(value, str):
        return escape(value)
    if isinstance(value, int):
        return with_unit_html(str(value), unit)
    return with_unit_html(significant(value, digits), unit)


def value_html(value: Value, digits: int = DIGITS) -> Markup:
    """A value by itself: as the package wants it printed, unless more `digits` are asked for."""
    if isinstance(value.value, float) and digits == DIGITS:
        if MARGIN in value.tags:
            return digits_html(signed_margin(value.value, value.digits))
        if value.digits:
            return operand_html(replace(value, written=None), value.digits)
    return operand_html(value, digits)


def operand_html(value: Value, digits: int, as_fraction: bool = False) -> Markup:
    """A value in an equation: an input in full, and a result to `digits`."""
    if isinstance(value.value, str) and value.is_choice:
        return escape(word(value.value))
    if not isinstance(value.value, float):
        return quantity_html(value.value, value.unit)
    if value.is_as_written:
        digits = ALL_DIGITS
    if value.percent and not as_fraction:
        return quantity_html(units.convert(value.value, "", "%"), "%", digits)
    unit = value.shown_unit or value.unit
    return quantity_html(units.convert(value.value, value.unit, unit), unit, digits)


def rows_html(columns: Sequence[Column], last: int | None = None) -> list[tuple[Markup, ...]]:
    """The cells of a table, row by row. With `last`, only that many rows from its end."""
    if last:
        columns = [replace(column, cells=column.cells[-last:]) for column in columns]
    return list(zip(*map(_linked_cells, columns), strict=True))


def _linked_cells(column: Column) -> list[Markup]:
    """A cell that shows a value of the ledger links to it."""
    cells = _cells_html(column)
    if not column.ids:
        return cells
    linked = []
    for id, cell in zip(column.ids, cells, strict=False):
        if id:
            cell = shaped('<a href="#{}">{}</a>', anchor("value", id), cell)
        linked.append(cell)
    return linked


def _cells_html(column: Column) -> list[Markup]:
    """Numbers that were read print in full, and with their decimal points in line."""
    cells = [scalar(cell) for cell in column.words or column.cells]
    if column.is_choice:
        cells = [word(cell) if isinstance(cell, str) else cell for cell in cells]
    if column.units:
        pairs = zip(cells, column.units, strict=True)
        return [_cell_html(cell, unit, DIGITS) for cell, unit in pairs]
    if column.is_margin:
        return [margin_html(cell, column.digits) for cell in cells]
    if not column.is_as_written:
        return [_cell_html(cell, "", column.digits or DIGITS) for cell in cells]
    decimals = _common_decimals(cells)
    if decimals is None:
        return [_cell_html(cell, "", ALL_DIGITS) for cell in cells]
    return [_aligned_cell_html(cell, decimals) for cell in cells]


def margin_html(margin: Scalar, decimals: int = 0) -> Markup:
    """With its sign, and rounded down. One below zero, or not established, stands out."""
    if not isinstance(margin, float):
        return shaped('<b class="differs">{}</b>', say("not established"))
    html = digits_html(signed_margin(margin, decimals))
    if margin < 0:
        return shaped('<b class="differs">{}</b>', html)
    return html


def _cell_html(cell: Scalar, unit: str, digits: int) -> Markup:
    if cell is None:
        return _EMPTY_CELL
    return quantity_html(cell, unit, digits)


def _aligned_cell_html(cell: Scalar, decimals: int) -> Markup:
    if cell is None:
        return _EMPTY_CELL
    return digits_html(f"{cell:.{decimals}f}")


def _common_decimals(cells: list[Scalar]) -> int | None:
    """The decimal places that show every number in full, if a few are enough."""
    decimals = 0
    for cell in cells:
        if not isinstance(cell, float) or (cell.is_integer() and cell < 1e12):
            continue
        text = significant(cell, ALL_DIGITS)
        _, _, fraction = text.partition(".")
        if "e" in text or len(fraction) > _MOST_DECIMALS:
            return None
        decimals = max(decimals, len(fraction))
    return decimals


def symbol_html(symbol: str, qualifier: str = "") -> Markup:
    """`P_f` with a lowered f. A single letter leans, and an abbreviation stands upright."""
    base, _, subscript = symbol.partition("_")
    base = _GREEK.get(base, base)
    letters = base.replace("\u0304", "")  # the bar over a mean
    html = escape(letters)
    if len(letters) == 1:
        html = shaped("<i>{}</i>", html)
    if letters != base:
        html = shaped('<span class="overbar">{}</span>', html)
    below = ", ".join(part for part in (subscript, qualifier) if part)
    if below:
        html += shaped("<sub>{}</sub>", below)
    return html


def lower_first(label: str) -> str:
    """A label inside a sentence. `B-basis`, `MTTF` and `Weibull` keep their capitals."""
    if _ORDINARY_WORD.match(label):
        return label[0].lower() + label[1:]
    return label
