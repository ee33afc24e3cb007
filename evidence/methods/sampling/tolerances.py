"""Reads a tolerance as a drawing writes it: `0.2 mm`, `±0.1 mm`, `+0.3 mm` or `+0.3/-0.1 mm`."""

import re

from evidence.ledger.quantity import NUMBER, Quantity, parse_quantity
from evidence.ledger.units import UnitError

_BOTH_SIDES = re.compile(r"±|∓|\+\s*/?\s*-|-\s*/?\s*\+")
_PAIR = re.compile(
    rf"""
    (?P<first> [-+]? (?>{NUMBER}) ) \s* (?P<first_unit> [^-+\s\d/] [^-+\s]*? )? (?<!\^)
    (?: \s*/\s* | \s+ | (?=[-+]) )
    (?P<second> [-+]? (?>{NUMBER}) ) \s* (?P<second_unit> .* )
    """,
    re.VERBOSE,
)


def tolerance_fields(written: str) -> dict[str, str]:
    """The fields of a variable that mean what `tolerance: written` does.

    A number with no sign is the full band. A sign makes it a deviation from the nominal value,
    and where there is only one deviation, the other is zero.
    """
    text = written.strip().replace("−", "-")
    if sign := _BOTH_SIDES.match(text):
        return {"plus_minus": text[sign.end() :].strip()}
    text = re.sub(r"([-+])\s+", r"\1", text)
    try:
        deviations = _deviations(text)
    except UnitError:
        deviations = None  # it is refused as a tolerance, where its line is known
    if deviations is None:
        return {"tolerance": written}
    lower, upper = deviations
    return {"upper_deviation": str(upper), "lower_deviation": str(lower)}


def _deviations(text: str) -> list[Quantity] | None:
    """The lower and the upper, if each has a sign or is zero."""
    if pair := _PAIR.fullmatch(text):
        first = parse_quantity(f"{pair['first']} {pair['first_unit'] or pair['second_unit']}")
        second = parse_quantity(f"{pair['second']} {pair['second_unit'] or first.unit}")
    else:
        first = parse_quantity(text)
        second = Quantity("0", first.unit)
    sized = [part for part in (first, second) if part.value != 0]
    if not sized or not all(part.digits.startswith(("+", "-")) for part in sized):
        return None
    return sorted((first, second), key=lambda part: part.to(first.unit))
