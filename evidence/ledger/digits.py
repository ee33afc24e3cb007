"""Numbers as text, to a count of significant digits."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

DIGITS = 4
ALL_DIGITS = 17
MARGIN_DECIMALS = 2


def significant(value: float, digits: int = DIGITS) -> str:
    """`957.4`, `34961`, `2.823e-6`. Zeros at the end stay unless the number ends there."""
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return "not established"
    if 10**digits <= abs(value) < 1e7:
        return f"{value:.0f}"
    if digits >= ALL_DIGITS:
        number = Decimal(repr(float(value)))
    else:
        number = Decimal(f"{value:.{digits - 1}e}")
    if math.isclose(float(number), value, rel_tol=1e-15):
        number = number.normalize()
    if -3 <= number.adjusted() < 7:
        return f"{number:f}"
    return f"{number:e}".replace("+", "")


def rounded(value: float, digits: int = DIGITS) -> float:
    """The number that a reader sees."""
    if not math.isfinite(value):
        return value
    return float(significant(value, digits))


def rounded_up(value: float) -> float:
    """For a least value that a reader will act on, such as the length of a test."""
    return float(Context(DIGITS, ROUND_CEILING).create_decimal(repr(value)))


def signed_margin(margin: float, decimals: int = 0) -> str:
    """With its sign, and rounded down: -0.004 is -0.01, and never 0.00."""
    place = Decimal(1).scaleb(-(decimals or MARGIN_DECIMALS))
    if abs(margin) >= 1e7:
        return f"{Context(DIGITS, ROUND_FLOOR).create_decimal(repr(margin)):+e}".replace("e+", "e")
    # 1.15 - 1 is 0.1499999999999999 in floating point, and is meant as 0.15.
    on_paper = Decimal(f"{margin + 0.0:.13g}")
    return f"{on_paper.quantize(place, ROUND_FLOOR):+f}"


def with_unit(value: float, unit: str = "", digits: int = DIGITS) -> str:
    """For a sentence: `80 °C`, `100 N·m`."""
    shown = unit.replace("degC", "°C").replace("degF", "°F").replace("*", "·")
    return f"{significant(value, digits)} {shown}".rstrip()


def fewest_digits(are_enough: Callable[[int], bool], least: int = DIGITS) -> int:
    """The fewest significant digits, from `least` up, that pass the test. Else all of them."""
    for digits in range(least, ALL_DIGITS):
        if are_enough(digits):
            return digits
    return ALL_DIGITS


def digits_apart(*values: object) -> int:
    """The fewest digits at which different numbers look different."""
    numbers = {value for value in values if isinstance(value, float)}
    return fewest_digits(lambda digits: len({rounded(x, digits) for x in numbers}) == len(numbers))
