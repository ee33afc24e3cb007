"""Units that convert, but hardly as they were meant."""

import math

import pytest

from evidence.ledger.quantity import parse_quantity

PARAMETERS = """
parameters:
  range: 40 km
  roughness: 0.4 um
  angle: 30
  tilt: 30 deg
  scatter: 8 %
  most: 5
  speed: 3000 rpm
  rotor: 50 Hz
  k: 4000 N/m
  m: 1 kg
  v: 30 m/s
  r: 0.3 m
  torque: 10 Nm
  force: 50 kN
  area: 100 mm^2
  thousand: 1000
  compression: -620 MPa
  omega: =sqrt(k / m)
"""


def judged(check, criterion):
    return check(f"{PARAMETERS}requirements: [{{id: R, text: T., criterion: '{criterion}'}}]")


@pytest.mark.parametrize(
    "criterion",
    [
        "range >= 30 nm",
        "cos(angle) > 0.1",
        "sin(2 * angle) < 0.9",
        "scatter <= most",
        "scatter < 5",
        "speed / 60 < 1 Hz",
        "speed * pi / 30 < 200 rad/s",
        "sqrt(k / m) > rotor",
        "omega > 1.1 * speed",
        "2 * pi * rotor > 1000 rad/s",
        "v / r > 5000 rpm",
        "torque * rotor < 1 kW",
        "(3000 1/min) * r < 20 m/s",
        "force * 1000 / area >= 600 MPa",
        "force / area / 1e6 <= 400 MPa",
        "pi * (r / 1000)**2 < area",
        "(force / (48 kN) - 1) * 100 >= 10 %",
    ],
)
def test_a_doubt_never_passes(check, criterion):
    results = judged(check, criterion)
    assert results.status("R") == "open"
    assert {own["code"] for own in results.blocking()} == {"doubtful-units"}


@pytest.mark.parametrize(
    "criterion",
    [
        "range >= 20 NM",
        "roughness <= 800 nm",
        "cos(tilt) > 0.8",
        "cos(pi / 6) > scatter",
        "scatter <= 0.1",
        "100 * scatter > most",
        "speed <= rotor",
        "2 * pi * torque * rotor > 3 kW",
        "torque * (v / r) < 2 kW",
        "sqrt(k / m) / (2 * pi) < rotor",
        "sqrt(k / m) * (1 rad) < rotor",
        "force * thousand / area >= 600 MPa",
        "1000 * rotor > speed",
        "compression <= 700 MPa",
        "compression >= -700 MPa",
        "compression <= 0",
    ],
)
def test_what_is_plainly_written_passes(check, criterion):
    assert judged(check, criterion).status("R") == "compliant"


@pytest.mark.parametrize(
    "criterion",
    ["compression <= 500 MPa", "0.5 GPa > compression", "compression / (500 MPa) <= 1"],
)
def test_a_load_that_passes_by_its_sign(check, criterion):
    results = judged(check, criterion)
    assert results.status("R") == "open"
    assert {own["code"] for own in results.blocking()} == {"doubtful-sign"}


def test_an_angular_frequency_is_converted_once(check):
    results = judged(check, "sqrt(k / m) * (1 rad) > rotor")
    comparison = results["requirements"]["R"]["comparisons"][0]
    assert comparison["actual"] / comparison["limit"] == pytest.approx(4000**0.5 / (100 * math.pi))


def test_a_doubt_in_a_parameter_reaches_the_criterion(check):
    body = "parameters: {a: 30, b: =cos(a)}\nrequirements: [{id: R, text: T., criterion: b > 0}]"
    assert check(body).status("R") == "open"


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [("10 Mcycles", "", 1e7), ("2 Mcycle", "", 2e6), ("3 Mhours", "h", 3e6), ("5 Meters", "m", 5)],
)
def test_m_is_mega(text, unit, value):
    assert parse_quantity(text).to(unit) == value


@pytest.mark.parametrize("text", ["10 mcycles", "1 MSEC", "4 mhr"])
def test_what_could_be_milli_or_mega_is_refused(text):
    with pytest.raises(ValueError, match=text.split()[1]):
        parse_quantity(text)
