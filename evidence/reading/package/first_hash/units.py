"""The unit that a number format prints, in the spelling that the first hash holds."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

import pint

Powers = tuple[tuple[str, Fraction], ...]

_DIFFERENCES = {"degC": "delta_degC", "degF": "delta_degF"}
_PRODUCTS = {
    "Nm": "N*m", "kNm": "kN*m", "mNm": "mN*m", "MNm": "MN*m", "daNm": "daN*m", "Nmm": "N*mm",
    "Ncm": "N*cm", "ftlbf": "ft*lbf", "inlbf": "in*lbf", "Pas": "Pa*s", "mPas": "mPa*s",
}  # fmt: skip
# Spellings that mean one thing in any letter case. An exact spelling (`mPa`) comes first.
_ANY_CASE = "MPa GPa kPa hPa ksi psi Msi kg kN lb lbf kgf rpm Hz deg rad FPMH FIT FH ft kt kts mm"
_CASELESS = {name.casefold(): name for name in [*_ANY_CASE.split(), "degC", "degF"]}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SIGNS = {"°C": "degC", "°F": "degF", "°R": "degR", "°": "deg", "−": "-", "**": "^"}
_FACTOR = re.compile(
    r"(?P<joint>\s*[*/·⋅∙×]\s*|\s*\bper\s+|[-.]|\s*)"
    r"(?:\((?P<group>[^()]+)\)|(?P<one>1(?!\d))|(?P<name>g0|[^\W\d]+|%))"
    r"(?:\s*\^\s*(?P<power>[-+]?\d{1,2}(?:\.\d{1,9})?|\(-?\d{1,2}(?:/[1-9]\d?)?\))"
    r"|(?P<digit>-?[1-4](?![\d/])|[2-4](?=/)))?"
)


@cache
def _registry() -> Any:
    return pint.UnitRegistry(str(Path(__file__).with_suffix(".txt")), non_int_type=Fraction)


@cache
def _symbol(name: str) -> str | None:
    """The one spelling of a single unit. Only words have plurals: `kNs` is not kilonewtons."""
    found = _registry().parse_unit_name(name)
    if found and (name.islower() or found != _registry().parse_unit_name(name[:-1])):
        prefix, unit, _ = found[0]
        return str(_registry().get_symbol(prefix + unit))
    if name.casefold() in _CASELESS:
        return _symbol(_CASELESS[name.casefold()])
    return _symbol(name.lower()) if len(name) > 3 and name != name.lower() else None


@cache
def powers(text: str) -> Powers:
    """The single units in `text`, each with its exponent, in the order written."""
    plain = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), text.strip())
    plain = unicodedata.normalize("NFKC", plain.replace("º", "°").replace("˚", "°"))
    for sign, word in _SIGNS.items():
        plain = plain.replace(sign, word)
    if plain in ("", "-"):
        return ()
    found: list[tuple[str, Fraction]] = []
    position, divided = 0, False
    while position < len(plain):
        match = _FACTOR.match(plain, position)
        if not match or (match["one"] and (position or match["digit"])):
            raise ValueError(text)
        joint = match["joint"].strip()
        if not position and joint not in ("", "/", "per"):
            raise ValueError(text)
        if divided and joint not in ("/", "per"):
            raise ValueError(text)
        divided = joint in ("/", "per")
        exponent = Fraction((match["power"] or match["digit"] or "1").strip("()"))
        found += [(n, p * exponent * (-1 if divided else 1)) for n, p in _factor(match, text)]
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
    raise ValueError(text)


def _collect(factors: Iterable[tuple[str, Fraction]]) -> Powers:
    total: dict[str, Fraction] = {}
    for name, exponent in factors:
        total[name] = total.get(name, Fraction(0)) + exponent
    if any(abs(exponent) > 400 for exponent in total.values()):
        raise ValueError(total)
    return tuple((name, exponent) for name, exponent in total.items() if exponent)


def _write(factors: Powers) -> str:
    def raised(name: str, exponent: Fraction) -> str:
        if exponent.denominator > 99 or exponent > 99:
            raise ValueError(name)
        if exponent == 1:
            return name
        return f"{name}^{exponent}" if exponent.denominator == 1 else f"{name}^({exponent})"

    above = "*".join(raised(name, exponent) for name, exponent in factors if exponent > 0)
    below = "".join("/" + raised(name, -exponent) for name, exponent in factors if exponent < 0)
    return (above or "1") + below if below else above


def spelling(text: str) -> str:
    """The unit in its one spelling, or nothing where the text is no unit."""
    try:
        return _write(powers(text))
    except ValueError:
        return ""
