"""Units as text in one spelling (`N*m`, `1/h`, `m/s^2`), with pint behind them.

Scales are exact fractions, so `110 mm` is `0.11 m` to the last bit and a criterion cannot turn
on the rounding of a conversion.
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pint
from numpy.typing import NDArray

Powers = tuple[tuple[str, Fraction], ...]
Numbers = float | NDArray[np.float64]

# Kelvin at the zero of each scale, and the unit of a difference on it.
_ZEROS = {"degC": Fraction("273.15"), "degF": Fraction("459.67") * 5 / 9}
_DIFFERENCES = {"degC": "delta_degC", "degF": "delta_degF"}
_PRODUCTS = {
    "Nm": "N*m", "kNm": "kN*m", "mNm": "mN*m", "MNm": "MN*m", "daNm": "daN*m", "Nmm": "N*mm",
    "Ncm": "N*cm", "ftlbf": "ft*lbf", "inlbf": "in*lbf", "Pas": "Pa*s", "mPas": "mPa*s",
}  # fmt: skip
# Spellings that mean one thing in any letter case. An exact spelling (`mPa`) comes first.
_ANY_CASE = (
    "MPa GPa kPa hPa ksi psi Msi bar kg kN lb lbf kgf rpm Hz deg rad FPMH FIT FH ft kt kts mm"
)
_CASELESS = {name.casefold(): name for name in [*_ANY_CASE.split(), "degC", "degF"]}
# `mcycles` and `mhr` are millions that have lost their capital, and `mt` is a metric ton.
_NEVER_MILLI = {
    "cycle",
    "hour",
    "flight_hour",
    "revolution",
    "tonne",
    "pound_force_per_square_inch",
}
_USUALLY_MILLI = {"s", "rad", "bar", "A", "Ah", "L"}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SIGNS = {"°C": "degC", "°F": "degF", "°R": "degR", "°": "deg", "−": "-", "**": "^"}
# In `in-lb` and `lb-ft` a pound is a force. With `*` it stays a mass, as results spell that.
_POUND_TORQUE = re.compile(r"(?i)^(?:(?P<arm>in|ft)[-. ·]?lbs?|lbs?[-. ·](?P<after>in|ft))$")
# In `W/mK` and `um/mK`, as data sheets write them, the m is a metre.
_METRE_KELVIN = re.compile(r"(?<=[Wm])\s*/\s*(?:mK|\(mK\))$")
_FACTOR = re.compile(
    r"(?P<joint>\s*[*/·⋅∙×]\s*|\s*\bper\s+|[-.]|\s*)"
    r"(?:\((?P<group>[^()]+)\)|(?P<one>1(?!\d))|(?P<name>g0|[^\W\d]+|%))"
    r"(?:\s*\^\s*(?P<power>[-+]?\d{1,2}(?:\.\d{1,9})?|\(-?\d{1,2}(?:/[1-9]\d?)?\))"
    r"|(?P<digit>-?[1-4](?![\d/])|[2-4](?=/)))?"
)
_KINDS = {
    "a mass": "kg", "a length": "m", "an area": "m^2", "a time": "s", "an angle": "rad",
    "a rate (per unit of time)": "1/s", "a speed of rotation": "rpm", "a speed": "m/s",
    "a force": "N", "a torque": "N*m", "a stress or pressure": "Pa", "a temperature": "K",
    "an acceleration": "m/s^2",
}  # fmt: skip


class UnitError(ValueError):
    """A unit is unknown, or does not suit its use."""


@cache
def _registry() -> Any:
    return pint.UnitRegistry(str(Path(__file__).with_suffix(".txt")), non_int_type=Fraction)


@cache
def _symbol(name: str) -> str | None:
    """The one spelling of a single unit. Only words have plurals: `kNs` is not kilonewtons."""
    found = _registry().parse_unit_name(name)
    if found and (name.islower() or found != _registry().parse_unit_name(name[:-1])):
        prefix, unit, _ = found[0]
        if prefix == "milli" and unit in _NEVER_MILLI:
            return None
        return str(_registry().get_symbol(prefix + unit))
    if name.casefold() in _CASELESS:
        return _symbol(_CASELESS[name.casefold()])
    if len(name) <= 3 or name == name.lower():
        return None
    plain = _registry().parse_unit_name(name.lower())
    is_spelt_out = name.lower().startswith("milli")
    if name[0] != "M" or is_spelt_out or (plain and plain[0][0] != "milli"):  # Meters, Microns
        return _symbol(name.lower())
    return _mega(name[1:])


def _mega(name: str) -> str | None:
    """M is mega before any name, as in `Mcycles` and `MOhm`. `MSEC` is unclear, and refused."""
    symbol = _symbol(name) or _symbol(name.lower())
    if symbol is None or symbol in _USUALLY_MILLI:
        return None
    found = _registry().parse_unit_name("M" + symbol)
    if found and found[0][0] == "mega":
        return "M" + symbol
    return None


def _pint_name(symbol: str) -> str:
    return str(_registry().get_name(symbol))


def is_unit(name: str) -> bool:
    """Whether the text is a unit that the tool knows."""
    try:
        return bool(spell(name))
    except UnitError:
        return False


@cache
def powers(text: str) -> Powers:
    """The single units in `text`, each with its exponent, in the order written."""
    plain = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), text.strip())
    plain = unicodedata.normalize("NFKC", plain.replace("º", "°").replace("˚", "°"))
    for sign, word in _SIGNS.items():
        plain = plain.replace(sign, word)
    plain = _POUND_TORQUE.sub(lambda m: f"{m['arm'] or m['after']}*lbf".lower(), plain)
    plain = _METRE_KELVIN.sub("/m/K", plain)
    if plain in ("", "-"):
        return ()
    found: list[tuple[str, Fraction]] = []
    position = 0
    divided = False
    while position < len(plain):
        match = _FACTOR.match(plain, position)
        if not match or (match["one"] and (position or match["digit"])):
            raise UnitError(f"'{text}' is not a unit; write one like MPa, N*m, m/s^2 or 1/h")
        joint = match["joint"].strip()
        if not position and joint not in ("", "/", "per"):
            raise UnitError(f"'{text}' is not a unit; write one like MPa, N*m, m/s^2 or 1/h")
        if divided and joint not in ("/", "per"):
            raise UnitError(f"'{text}' can be read two ways; bracket the divisor, as in W/(m*K)")
        divided = joint in ("/", "per")
        exponent = Fraction((match["power"] or match["digit"] or "1").strip("()"))
        if divided:
            exponent = -exponent
        found += [(name, power * exponent) for name, power in _factor(match, text)]
        position = match.end()
    if len(found) > 1 or any(exponent != 1 for _, exponent in found):
        found = [(_DIFFERENCES.get(name, name), exponent) for name, exponent in found]
    return _collect(found)


def _factor(match: re.Match[str], text: str) -> Powers:
    if match["one"]:
        return ()
    if inner := match["group"] or _PRODUCTS.get(match["name"]):
        return powers(inner)
    if symbol := _symbol(match["name"]):
        return ((symbol, Fraction(1)),)
    raise UnitError(f"'{text}' is not a known unit; write one like MPa, N*m, °C, m/s^2 or 1/h")


def _collect(factors: Iterable[tuple[str, Fraction]]) -> Powers:
    total: dict[str, Fraction] = {}
    for name, exponent in factors:
        total[name] = total.get(name, Fraction(0)) + exponent
    if any(abs(exponent) > 400 for exponent in total.values()):
        raise UnitError("the power of a unit is too large; divide by a value in that unit first")
    return tuple((name, exponent) for name, exponent in total.items() if exponent)


def _write(factors: Powers) -> str:
    def raised(name: str, exponent: Fraction) -> str:
        if exponent.denominator > 99 or exponent > 99:
            raise UnitError(f"{name} cannot be raised to {float(exponent):g}; divide by 1 {name}")
        if exponent == 1:
            return name
        if exponent.denominator == 1:
            return f"{name}^{exponent}"
        return f"{name}^({exponent})"

    above = "*".join(raised(name, exponent) for name, exponent in factors if exponent > 0)
    below = "".join("/" + raised(name, -exponent) for name, exponent in factors if exponent < 0)
    below = re.sub("/mK$", "/millikelvin", below)  # which is not read as a metre and a kelvin
    if below and not above:
        return "1" + below
    return above + below


def spell(text: str) -> str:
    """The unit in its one spelling: `Nm` and `N·m` are `N*m`."""
    return _write(powers(text))


@cache
def dimension(unit: str) -> Powers:
    """The base dimensions with their exponents. Empty for a plain number."""
    bases = []
    for name, exponent in powers(unit):
        for base, count in _registry().get_dimensionality(_pint_name(name)).items():
            bases.append((base, Fraction(count) * exponent))
    return tuple(sorted(_collect(bases)))


@cache
def _scale(unit: str) -> Fraction:
    scale = Fraction(1)
    for name, exponent in powers(unit):
        factor, _ = _registry().get_root_units(_pint_name(name))
        scale *= Fraction(Fraction(factor) ** exponent)
    return scale


def has_offset(unit: str) -> bool:
    """Whether the unit is a temperature scale whose zero is not absolute zero."""
    return unit in _ZEROS


def is_temperature(unit: str) -> bool:
    """Also true for a difference of temperatures."""
    return dimension(unit) == dimension("K")


def difference(unit: str) -> str:
    """The unit of the difference between two values in `unit`."""
    if unit == "K":
        return "delta_degC"
    return _DIFFERENCES.get(unit, unit)


def describe(unit: str) -> str:
    """For a message: "a force in kN"."""
    if not dimension(unit):
        return "a plain number"
    for words, example in _KINDS.items():
        if dimension(example) == dimension(unit):
            return f"{words} in {unit}"
    return f"a quantity in {unit}"


@dataclass(frozen=True)
class Conversion:
    """Multiplies by `scale`, and then adds `shift`."""

    scale: Fraction = Fraction(1)
    shift: Fraction = Fraction(0)

    def __call__(self, value: Numbers) -> Numbers:
        if self.scale == 1 and not self.shift:
            return value
        if isinstance(value, np.ndarray):
            return value * float(self.scale) + float(self.shift)
        return self.number(value)

    def number(self, value: float) -> float:
        """Converts the decimal that `value` stands for, and rounds once."""
        if not math.isfinite(value):
            return value
        if self.scale == 1 and not self.shift:
            return float(value) + 0.0  # which makes −0 a plain 0
        try:
            return float(Fraction(repr(float(value))) * self.scale + self.shift)
        except OverflowError:
            return math.nan


@cache
def conversion(source: str, target: str) -> Conversion:
    """Raises `UnitError` if the units are not of one kind."""
    if source == target:
        return Conversion()
    scale = _scale(source) / _scale(target)
    if dimension(source) != dimension(target):
        return Conversion(scale * _angle_factor(source, target))
    if has_offset(source) or has_offset(target):
        if source.startswith("delta_") or target.startswith("delta_"):
            raise UnitError(
                "a temperature and a difference of temperatures do not mix; "
                "write a difference in K, as in 10 K"
            )
        zero = _ZEROS.get(source, Fraction(0)) - _ZEROS.get(target, Fraction(0))
        return Conversion(scale, zero / _scale(target))
    return Conversion(scale)


def _angle_factor(source: str, target: str) -> Fraction:
    """What an angle counts for where only one side has one.

    A turn is one cycle (60 rpm is 1 Hz) and an arc is its radius times radians. A bare angle is
    never a plain number, and `rpm` times anything else could mean turns or radians.
    """
    ours = dict(dimension(source))
    theirs = dict(dimension(target))
    our_angle = ours.pop("[angle]", Fraction(0))
    their_angle = theirs.pop("[angle]", Fraction(0))
    names = {name for name, _ in powers(source) + powers(target)}
    turns = bool(names & {"rev", "rpm"})
    has_hertz = any(name.endswith("Hz") for name in names)
    if ours == theirs:
        is_speed = ours == {"[time]": -1} and {our_angle, their_angle} == {0, 1}
        if (is_speed and (turns or has_hertz)) or (turns and not ours):
            return Fraction(_scale("rev") ** (their_angle - our_angle))
        is_acceleration = ours == {"[time]": -2} and not has_hertz  # a torque over an inertia
        angled = [unit for unit in (source, target) if "[angle]" in dict(dimension(unit))]
        in_turns = any(name in ("rev", "rpm") for unit in angled for name, _ in powers(unit))
        if not in_turns and (is_acceleration or set(ours) - {"[time]"}):
            return Fraction(1)
    hints = {
        "lb": "; a force in pounds is lbf",
        "g": "; g is the gram, and gravity is g0",
        "rpm": "; if the formula has its own pi or counts turns, divide the speed by 1 rev, as in "
        "2 * pi * torque * speed / (1 rev); if it needs radians per second, divide by 1 rad",
        "grms": "; grms is a level of random vibration, and no peak in g0",
        "dBm": "; dBm is a level, so write a power as 1 mW * 10^(level / (10 dBm))",
    }
    for airspeed in ("KEAS", "KCAS", "KIAS", "KTAS"):
        hints[airspeed] = (
            "; kinds of airspeed do not convert by themselves. For a speed in a formula, "
            f"write speed / (1 {airspeed}) * (1 kt)"
        )
    for gauge, absolute in (("psig", "psi"), ("barg", "bar")):
        hints[gauge] = (
            "; a gauge pressure is not an absolute one. For the pressure above the ambient one, "
            f"write pressure / (1 {gauge}) * (1 {absolute})"
        )
    if not ours and not theirs:
        hints["rad"] = "; where a formula takes the radian as 1, multiply or divide by 1 rad"
    hint = next((hint for name, hint in hints.items() if name in names), "")
    raise UnitError(f"{describe(source)} does not convert to {describe(target)}{hint}")


def in_base_units(value: float, unit: str) -> str:
    """A quantity as text that is the same however its unit is spelt: for `1 MPa` and `1 N/mm^2`."""
    exact = value * float(_scale(unit)) + float(_ZEROS.get(unit, 0))
    return f"{exact:.12g}" + "".join(f" {base}^{power}" for base, power in dimension(unit))


def is_same(one: str, other: str) -> bool:
    """Whether two spellings mean one unit, as `MPa` and `N/mm^2` do."""
    try:
        return conversion(one, other) == Conversion()
    except UnitError:
        return False


def convert(value: float, source: str, target: str) -> float:
    """One number in another unit."""
    return conversion(source, target).number(value)


@cache
def product(*factors: tuple[str, Fraction]) -> tuple[str, Conversion]:
    """The simplest unit for a product of powers, and the conversion into it.

    Units of one dimension merge into the first (`mm*m` is `mm^2`), and `%` leaves.
    """
    if any(has_offset(unit) for unit, _ in factors):
        raise UnitError(
            "a temperature in °C or °F cannot be multiplied, divided or raised to a power; "
            "subtract another temperature first, or give it in K"
        )
    raw = _collect((n, p * exponent) for unit, exponent in factors for n, p in powers(unit))
    first: dict[Powers, str] = {}
    merged = _collect((first.setdefault(dimension(n), n), p) for n, p in raw if dimension(n))
    unit = _write(merged)
    if not dimension(unit):
        unit = ""
    elif dimension(unit) == dimension("rad") and any(name == "rpm" for name, _ in merged):
        unit = "rev"
    return unit, Conversion(_scale(_write(raw)) / _scale(unit))
