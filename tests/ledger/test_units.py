import math

import pint
import pytest

from evidence.ledger import units
from evidence.ledger.digits import significant
from evidence.ledger.quantity import parse_quantity


@pytest.mark.parametrize(
    ("written", "unit", "value"),
    [
        ("100 Nm", "N*m", 100),
        ("2 kN·m", "N*m", 2000),
        ("1 kt", "m/s", 1852 / 3600),
        ("60 rpm", "Hz", 1),
        ("60 rpm", "rad/s", 2 * math.pi),
        ("1 Hz", "rad/s", 2 * math.pi),
        ("122 °F", "degC", 50),
        ("40 ℃", "K", 313.15),
        ("3e-5/FH", "1/h", 3e-5),
        ("1e-6 per FH", "FPMH", 1),
        ("17 FIT", "FPMH", 0.017),
        ("945 N/mm²", "MPa", 945),
        ("945 ㎫", "MPa", 945),
        ("945 MPA", "MPa", 945),
        ("1 mPa", "MPa", 1e-9),
        ("5%", "", 0.05),
        ("−0.25 1/rad", "1/deg", -0.25 * math.pi / 180),
        ("1e-5 1/°F", "1/K", 1.8e-5),
    ],
)
def test_units_mean_what_an_aircraft_engineer_means(written, unit, value):
    assert parse_quantity(written).to(unit) == pytest.approx(value, rel=1e-14)


def test_every_definition_agrees_with_pints_own():
    theirs = pint.UnitRegistry()
    pairs = {
        "in": "m", "ft": "m", "yd": "m", "mi": "m", "nmi": "m", "thou": "m", "gal": "m^3",
        "L": "m^3", "kt": "m/s", "mph": "m/s", "lb": "kg", "oz": "kg", "t": "kg", "slug": "kg",
        "lbf": "N", "kgf": "N", "ozf": "N", "kip": "N", "psi": "Pa", "ksi": "Pa", "bar": "Pa",
        "atm": "Pa", "inHg": "Pa", "hp": "W", "Wh": "J", "eV": "J", "cSt": "m^2/s", "cP": "Pa*s",
        "day": "s", "week": "s", "year": "s", "month": "s", "deg": "rad", "arcmin": "rad",
        "degF": "K", "degR": "K", "g0": "m/s^2",
    }  # fmt: skip
    for unit, base in pairs.items():
        expected = theirs.Quantity(3, unit).to(base).magnitude
        assert units.convert(3, units.spell(unit), base) == pytest.approx(expected, rel=1e-12), unit


def test_decimal_conversions_are_exact():
    assert units.convert(110, "mm", "m") == 0.11
    assert units.convert(7, "%", "") == 0.07


@pytest.mark.parametrize(
    "text", ["1,5", "nan", "inf", "1e999", "1e-999", "1 zork", "1 W/m K", "1/3"]
)
def test_what_is_not_a_quantity_is_refused(text):
    with pytest.raises(units.UnitError):
        parse_quantity(text)


@pytest.mark.parametrize(
    ("one", "other"), [("deg", ""), ("1/h", ""), ("N*m*rpm", "W"), ("lb", "N")]
)
def test_what_could_mislead_does_not_convert(one, other):
    with pytest.raises(units.UnitError):
        units.conversion(one, other)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (957.38, "957.4"),
        (34960.56, "34961"),
        (1.3, "1.3"),
        (1.30004, "1.300"),
        (2.82322e-6, "2.823e-6"),
        (-0.0117146, "-0.01171"),
        (4.198e8, "4.198e8"),
        (999.96, "1000"),
        (100.0, "100"),
    ],
)
def test_four_significant_digits(value, text):
    assert significant(value) == text
