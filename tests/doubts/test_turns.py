"""No spelling of a textbook formula may gain or lose 2π in silence."""

import random
from math import pi, sqrt

import pytest

import evidence

# Each spelling of a speed of rotation, with its size in rad/s
SPEEDS = {"rad/s": 1, "deg/s": pi / 180, "rpm": pi / 30, "rev/s": 2 * pi, "Hz": 2 * pi,
          "1/s": 2 * pi, "1/min": pi / 30}  # fmt: skip
# The ways in which people put that speed where a formula has ω
OMEGAS = ["n", "(2 * pi * n)", "(n / (1 rad))", "(2 * pi * n / (1 rad))", "(n / (1 rev))",
          "(2 * pi * n / (1 rev))", "(6.283 * n)", "(pi * n / 30)", "named"]  # fmt: skip
GIVEN = {"T": (10, "Nm"), "P": (3000, "W"), "m": (2, "kg"), "r": (0.3, "m"), "J": (0.1, "kg*m^2"),
         "L": (0.002, "ohm*s"), "F": (50, "N"),
         "V": (40, "m/s"), "rho": (1.2, "kg/m^3")}  # fmt: skip
# The formula, its unit, and its closed form
FORMULAS = [
    ("T * {w}", "W", lambda w: 10 * w),
    ("F * r * {w}", "W", lambda w: 50 * 0.3 * w),
    ("P / {w}", "Nm", lambda w: 3000 / w),
    ("m * r * {w}**2", "N", lambda w: 2 * 0.3 * w**2),
    ("r * {w} * {w}", "m/s^2", lambda w: 0.3 * w**2),
    ("J * {w}**2 / 2", "J", lambda w: 0.1 * w**2 / 2),
    ("m * r**2 * {w}**2 / 4", "J", lambda w: 2 * 0.09 * w**2 / 4),
    ("J * {w} / T", "s", lambda w: 0.1 * w / 10),
    ("J * {w}**2", "Nm/rad", lambda w: 0.1 * w**2),
    ("L * {w}", "ohm", lambda w: 0.002 * w),
    ("r * {w}", "m/s", lambda w: 0.3 * w),
    ("r * {w} / V", "'%'", lambda w: 0.3 * w / 40),
    ("rho * pi * r**2 * (r * {w})**2", "N", lambda w: 1.2 * pi * 0.09 * (0.3 * w) ** 2),
]


def worked(check, parameters, formula, unit):
    """The value and whether it is in doubt. None if it is refused."""
    lines = "".join(f"  {name}: {text}\n" for name, text in parameters.items())
    try:
        results = check(
            f"parameters:\n{lines}  x: {{value: '={formula}', unit: {unit}}}\n"
            "requirements: [{id: R, text: T., criterion: x > 0}]"
        )
    except evidence.InputError:
        return None
    return results.value("x"), results.status("R") != "compliant"


@pytest.mark.parametrize(("formula", "unit", "closed_form"), FORMULAS)
def test_a_formula_is_right_or_blocked_or_refused(check, formula, unit, closed_form):
    draw = random.Random(formula)
    parameters = {
        name: f"{number} {own}" for name, (number, own) in GIVEN.items() if name in formula
    }
    right = set()
    for speed, size in SPEEDS.items():
        for omega in OMEGAS:
            if omega == "(n / (1 rev))" and formula.startswith(("r * {w}", "rho")):
                continue  # it says turns, as the formula of a lead screw or a propeller does
            number = draw.randint(20, 5000)
            given = parameters | {"n": f"{number} {speed}", "named": "=2 * pi * n"}
            outcome = worked(check, given, formula.format(w=omega), unit)
            if outcome and not outcome[1]:
                assert outcome[0] == pytest.approx(closed_form(number * size), 1e-3), (speed, omega)
                right.add(speed)
    assert right == set(SPEEDS)  # each has a way that passes


@pytest.mark.parametrize(("stiffness", "size"), [("Nm/rad", 1), ("Nm/deg", 180 / pi), ("Nm", 1)])
@pytest.mark.parametrize(
    ("unit", "per"), [("Hz", 2 * pi), ("rpm", pi / 30), ("rad/s", 1), ("1/min", pi / 30)]
)
def test_a_torsional_frequency(check, stiffness, size, unit, per):
    given = {"k": f"10000 {stiffness}", "J": "0.1 kg*m^2"}
    passed = []
    for root in ("sqrt(k / J)", "(k / J)**0.5", "sqrt(k) / sqrt(J)"):
        for rest in ("", " / (2 * pi)", " * (1 rad)", " * (1 rad) / (2 * pi)", " * 60 / (2 * pi)"):
            outcome = worked(check, given, root + rest, unit)
            if outcome and not outcome[1] and "60" not in rest:
                passed.append(outcome[0])
            assert "60" not in rest or not outcome or outcome[1], root + rest
    assert passed
    assert passed == pytest.approx([sqrt(1e5 * size) / per] * len(passed))


@pytest.mark.parametrize(
    ("given", "formula", "unit", "value"),
    [
        ("k: 10000 Nm/rad; J: 0.1 kg*m^2", "sqrt(k / J) / (2 * pi)", "Hz", 50.329),
        ("T: 10 Nm; n: 3000 rpm", "2 * pi * T * n / (1 rev)", "kW", pi),
        ("T: 10 Nm; J: 0.1 kg*m^2", "T / J", "rad/s^2", 100),
        ("T: 10 Nm; c: 0.1 Nm*s/rad", "T / c", "rad/s", 100),
        ("Kv: 1000 rpm/V; U: 12 V", "Kv * U", "rpm", 12000),
        ("f: 50 Hz", "1 / f", "s", 0.02),
        ("w: 100 rad/s", "2 * pi / w * (1 rad)", "s", pi / 50),
        ("f: 50 Hz; span: 1 h", "f * span", "cycle", 180000),
        ("c: 300 m/s; f: 50 Hz", "c / f", "m", 6),
        ("E: 2 J; f: 50 Hz", "E * f", "W", 100),
        ("P: 100 W; f: 50 Hz", "P / f", "J", 2),
        ("d: 0.1 m; s: 0.1 m; f: 4 Hz", "pi * d**2 / 4 * s * f", "L/s", pi),
        ("p: 5 mm/rev; n: 3000 rpm", "p * n", "mm/s", 250),
        ("p: 5 mm; n: 3000 rpm", "p * n / (1 rev)", "mm/s", 250),
        ("d: 1 m; n: 50 Hz; round: =pi * d", "round * n", "m/s", 50 * pi),
        ("rho: 1 kg/m^3; n: 6000 rpm; D: 1 m", "0.1 * rho * (n / (1 rev))**2 * D**4", "N", 1000),
        ("f: 100 Hz; S: 0.04 g0^2/Hz", "sqrt(pi / 2 * f * 10 * S)", "g0", sqrt(20 * pi)),
        ("d: 1 m; tau: 16 Pa; w: 10 rad/s", "pi * d**3 * tau / 16 * w", "W", 10 * pi),
        ("a: 5 1/rad; rho: 1 kg/m^3; U: 15 m/s; V: 50 m/s; S: 500 Pa",
         "1 + 0.8 * rho * U * V * a / (2 * S)", "cycle", 4),
        ("k: 3 W/mK; Q: 30 W; d: 2 mm; A: 200 mm^2", "Q * d / (k * A)", "K", 100),
        ("Q: 3 W; rise: 1 mK", "Q / rise", "W/K", 3000),
        ("T: 300 K", "sqrt(1.4 * 287 J/(kg*K) * T)", "m/s", sqrt(1.4 * 287 * 300)),
        ("U: 100 V; I: 20 A", "U * I", "kVA", 2),
        ("size: 2 MB; rate: 8 Mbps", "size / rate", "s", 2),
        ("p: 100 psig", "p / (1 psig) * (1 psi) + 14.7 psi", "psia", 114.7),
    ],
)  # fmt: skip
def test_an_ordinary_formula_passes(check, given, formula, unit, value):
    parameters = dict(pair.split(": ") for pair in given.split("; "))
    assert worked(check, parameters, formula, unit) == (pytest.approx(value, 1e-4), False)


@pytest.mark.parametrize(
    "criterion",
    ["100 psig <= 110 psia", "1 barg <= 3 bar", "1 + 5 1/rad * 3 > 0", "50 Hz/s > 1 rad/s^2"],
)
def test_what_has_two_readings_is_refused(refusal, criterion):
    assert "convert" in refusal(f"requirements: [{{id: R, text: T., criterion: {criterion}}}]")


def test_apparent_power_is_not_real_power(check):
    body = "parameters: {S: 100 VA}\nrequirements: [{id: R, text: T., criterion: %s}]"
    assert check(body % "S >= 80 W").status("R") == "open"
    assert check(body % "0.9 * S >= 80 W").status("R") == "compliant"
