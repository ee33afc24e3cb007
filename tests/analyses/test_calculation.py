"""Steps, parameters and methods. The expected values are closed forms or published examples."""

import json
import math

import pytest
from openpyxl.styles import Font

from evidence.ledger.digits import signed_margin
from evidence.ledger.plain_units import plainest
from tests.reports import words
from tests.support import ROOT, checked, workbook

METHOD = """
title: Tension
inputs:
  load: {unit: kN, valid: [0 kN, 50 kN]}
  area: mm^2
  material: {type: text}
lookups:
  strength: strengths.csv
steps:
  stress: {value: =load / area, text: Over the *net* area.}
  margin: {value: =strength(material) / stress - 1, margin: true}
examples:
  - {given: {load: 10 kN, area: 50 mm^2, material: A}, stated: {stress: 200 MPa, margin: 1.00}}
"""
FILES = {"m/tension.yaml": METHOD, "m/strengths.csv": "key,value [MPa]\nA,400\nB,500\n"}
GIVEN = "{load: 20 kN, area: 1 cm^2, material: B}"


def sheet(steps, criterion="", more=""):
    text = f"{more}analyses:\n  c: {{kind: calculation, steps: {steps}}}\n"
    if criterion:
        text += f"requirements: [{{id: R, text: T., criterion: '{criterion}'}}]\n"
    return text


def with_method(given=GIVEN):
    return (
        f"analyses:\n  c: {{kind: calculation, method: m/tension.yaml, given: {given}}}\n"
        "requirements: [{id: R, text: T., criterion: c.margin >= 0}]\n"
    )


def test_steps_go_by_their_short_names_and_get_plain_units(check):
    steps = "{E: 70 GPa, I: 1000 mm^4, L: 0.5 m, load: =pi**2 * E * I / L**2, s: =load / 20 mm^2}"
    results = check(sheet(steps))
    assert results.unit("c.load") == "kN"
    assert results.value("c.load") == pytest.approx(math.pi**2 * 70 * 1000 / 500**2)
    assert results.unit("c.s") == "MPa"
    assert results["values"]["c.s"]["from"] == ["c.load"]


@pytest.mark.parametrize(
    ("unit", "plain"),
    [
        ("GPa*mm^2", "kN"),
        ("ksi*in^2", "kip"),
        ("psi*in^2", "lbf"),
        ("kN/mm^2", "MPa"),
        ("kip/in^2", "ksi"),
        ("MPa*mm^3", "N*mm"),
        ("kg*g0", "N"),
        ("lb*g0", "lbf"),
        ("kg*m^2/s^2", "J"),
        ("V*A", "W"),
        ("m*kN", "m*kN"),
        ("MPa*m^(1/2)", "MPa*m^(1/2)"),
    ],
)
def test_the_plainest_unit(unit, plain):
    assert plainest(unit) == plain


def test_a_parameter_keeps_its_unit_in_the_results_and_prints_plainly(check, html):
    body = "parameters: {p: =70 GPa * 100 mm^2, q: {value: =p / 3, digits: 2, unit: MN}}\n"
    body += "requirements: [{id: R, text: T., criterion: p > 1 kN}]"
    assert check(body).unit("p") == "GPa*mm^2"
    text = words(html(body))
    assert "p: 7000 kN, where more than 1 kN is required" in text
    assert "2.3 MN" in text


@pytest.mark.parametrize(
    ("margin", "text"),
    [(-0.004, "-0.01"), (0.0, "+0.00"), (0.069, "+0.06"), (1.15 - 1, "+0.15"), (-1e-17, "-0.01")],
)
def test_a_margin_is_rounded_down(margin, text):
    assert signed_margin(margin) == text


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ("{a: =b, b: 1}", "'b', which comes later"),
        ("{a: =a + 1}", "there is no value 'a'"),
        ("{area: 1, b: =aera}", "did you mean 'area'"),
        ("{a: {value: =2 kN, unit: MPa}}", "a force in kN"),
        ("{a: {value: 2 kN, margin: true}}", "give a plain number"),
        ("{a: {value: =1 > 0, margin: true}}", "give a number"),
        ("{a: {value: =1 > 0, unit: kN}}", "a number is needed"),
        ("{a: {value: 1, mode: Shear}}", "without 'margin: true'"),
        ("{rows: 1}", "result of every calculation"),
        ("{a: {value: 1, text: '{{ b }}'}}", "no value 'b'"),
        ("{a: {value: 1, text: '![x](no.png)'}}", "no file 'no.png'"),
        ("{a: {value: 1 m, valid: [1 kg, 2 kg]}}", "valid: "),
        ("{}", "nothing to work out"),
    ],
)
def test_refusals(refusal, steps, message):
    found = refusal(sheet(steps))
    assert message in found
    assert found.startswith("package.yaml:4")


@pytest.mark.parametrize(
    ("margin", "status"),
    [
        ("F / s", "open"),
        ("ratio", "open"),
        ("min(ratio, ratio - 0.1)", "open"),
        ("(F - 1 MPa) * 1 mm^2 / (s * 1 mm^2) - 1", "compliant"),
        ("(F - s) / s", "compliant"),
        ("ratio - 1", "compliant"),
    ],
)
def test_a_reserve_factor_is_no_margin(check, margin, status):
    steps = f"{{F: 300 MPa, s: 200 MPa, ratio: =F / s, m: {{value: '={margin}', margin: true}}}}"
    assert check(sheet(steps, "c.m >= 0")).status("R") == status


def test_the_lowest_margin_covers_every_mode(check):
    steps = "{x: 2, a: {value: =x - 1, margin: true}, b: {value: =1 / x - 1, margin: true}}"
    results = check(sheet(steps, "c.lowest_margin >= 0"))
    assert results.value("c.lowest_margin") == -0.5
    assert results.status("R") == "not compliant"
    assert results.about("negative-margin") == ["c.b"]


def test_a_method_reads_its_lookups_from_its_own_folder(check):
    results = check(with_method(), FILES)
    assert results.value("c.area") == 100
    assert results.value("c.margin") == 1.5
    assert results.status("R") == "compliant"
    assert results.column("c.examples", "agrees") == [True, True]


@pytest.mark.parametrize(
    ("given", "old", "new", "code"),
    [
        (GIVEN, "margin: 1.00", "margin: 1.01", "example-differs"),
        (GIVEN, "material: A}", "material: C}", "example-differs"),
        (GIVEN.replace("20 kN", "-1 kN"), "", "", "outside-range"),
        (GIVEN.replace("1 cm^2", "9 cm^2").replace("20 kN", "12 kip"), "", "", "outside-range"),
        (GIVEN.replace("B", "b"), "", "", "not-established"),
    ],
)
def test_a_method_that_cannot_be_trusted_here(check, given, old, new, code):
    results = check(with_method(given), FILES | {"m/tension.yaml": METHOD.replace(old, new)})
    assert results.status("R") != "compliant"
    assert results.findings(code)


@pytest.mark.parametrize(
    ("given", "old", "new", "message"),
    [
        ("{load: 1 kN, area: 1 mm^2}", "", "", "needs 'material'"),
        (GIVEN.replace("20 kN", "20"), "", "", "load: it has no unit"),
        (GIVEN.replace("load", "lode"), "", "", "did you mean 'load'"),
        (GIVEN, "=load / area", "=p * load / area", "tension.yaml:10: stress: a method cannot"),
        (GIVEN, "stress: 200", "strain: 200", "tension.yaml:13: the method has no step"),
        (GIVEN, "title:", "#" * 10**6 + "\ntitle:", "larger than 1 MB"),
    ],
    ids=range(6),
)
def test_refusals_of_a_method(refusal, given, old, new, message):
    files = FILES | {"m/tension.yaml": METHOD.replace(old, new)}
    assert message in refusal("parameters: {p: 2}\n" + with_method(given), files)


def test_a_method_is_printed_once(html):
    use = f"{{kind: calculation, method: m/tension.yaml, given: {GIVEN}}}"
    page = html(f"analyses: {{a: {use}, b: {use}}}", FILES).partition("<script")[0]
    assert page.count("Over the <em>net</em> area.") == 1
    assert words(page).count("Examples of the method") == 1
    assert "The method is that of Chapter 4" in words(page)


def test_a_review_goes_stale_when_the_method_or_a_lookup_changes(tmp_path, cli, check):
    check(with_method(), FILES)
    cli("review", "package", "R", "--by", "A")
    for name, old, new in (
        ("m/strengths.csv", "B,500", "B,510"),
        ("m/tension.yaml", "- 1", "- 1.0001"),
    ):
        changed = FILES | {name: FILES[name].replace(old, new)}
        assert check(with_method(), changed)["requirements"]["R"]["review"] == "stale"
    assert check(with_method(), FILES)["requirements"]["R"]["review"] == "current"


def test_the_stress_note_gives_its_published_examples():
    """AISC design examples E.1A and J.3, and AFFDL-TR-69-42, section 9.6."""
    results = checked(ROOT / "inputs" / "stress-note")
    stated = [
        s
        for n in ("column", "floor_bolts", "lugs")
        for s in results.column(f"{n}.examples", "stated")
    ]
    assert stated == ["893 kip", "33.9 kip", "77000 lbf", "72400 lbf", "30100 lbf"]
    assert results["findings"] == []
    # L3 in the pull-up: 36 kN on a pin of 12 mm, with an arm of 3.5 + 1 + 3 mm
    bending = math.pi * 1.56 * 12**3 * 860 / (16 * 7.5)
    assert results.value("lugs.lowest_margin") == pytest.approx(bending / 36e3 - 1)


CELLS = [
    ["Case", "Load [kN]", None],
    ["Gust", 12.5, None],
    ["Roll", "3 kip", None],
    ["Yaw", 4, "lbf"],
]


def from_cell(keys):
    requirement = "requirements: [{id: R, text: T., criterion: p > 0}]"
    return f"parameters:\n  p: {{file: b.xlsx, {keys}}}\n{requirement}"


@pytest.mark.parametrize(
    ("keys", "value", "status"),
    [
        ("cell: B2, unit: kN, next_to: Gust", 12.5, "compliant"),
        ("cell: $b$2, sheet: s, unit: kN, next_to: Load", 12.5, "compliant"),
        ("cell: B3, unit: lbf", 3000, "compliant"),
        ("cell: B2, unit: N", 12.5, "open"),
        ("cell: B2", 12.5, "open"),
        ("cell: B4, unit: kN", 4, "open"),
    ],
)
def test_a_cell_of_a_workbook(check, keys, value, status):
    results = check(from_cell(keys), {"b.xlsx": workbook(S=CELLS)})
    assert (results.value("p"), results.status("R")) == (value, status)
    assert results["values"]["p"]["source"].startswith("b.xlsx:S!B")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("cell: B2, next_to: Roll", "not next to 'Roll'"),
        ("cell: A2", "b.xlsx:S!A2: 'Gust'"),
        ("cell: C2", "b.xlsx:S!C2: the cell is empty"),
        ("cell: B2:B3", "not a cell"),
        ("cell: B2, sheet: T", "no sheet 'T'"),
        ("cell: B2, value: 1", "not both"),
    ],
)
def test_refusals_of_a_cell(refusal, keys, message):
    assert message in refusal(from_cell(keys), {"b.xlsx": workbook(S=CELLS)})


def test_a_link_budget_in_decibels(check):
    results = check(sheet("{tx: 27 dBm, rx: =tx + 3 dB - 110 dB, spare: =rx - (-92 dBm)}"))
    assert (results.value("c.rx"), results.unit("c.rx")) == (-80, "dBm")
    assert (results.value("c.spare"), results.unit("c.spare")) == (12, "dB")


@pytest.mark.parametrize(
    ("criterion", "message"),
    [
        ("130 KEAS > 120 KCAS", "kinds of airspeed"),
        ("130 KTAS > 120 kt", "kinds of airspeed"),
        ("6 grms > 5 g0", "no peak"),
        ("3 g > 20 m/s^2", "g0"),
        ("27 dBm + 27 dBm > 30 dBm", "subtract two"),
        ("27 dBm < 1 W", "dBm is a level"),
    ],
)
def test_units_that_do_not_convert(refusal, criterion, message):
    assert message in refusal(
        f"requirements: [{{id: R, text: T., criterion: {json.dumps(criterion)}}}]"
    )


@pytest.mark.parametrize(
    ("rows", "status"),
    [
        ([["x", "y"], ["kip", 10]], "open"),
        ([["x", "y"], ["Jack", 10, "limit", "kip"]], "open"),
        ([["x", "kip"], ["Jack", 10]], "open"),
        ([["All loads in kip"], ["Jack", 10]], "open"),
        ([["x", "Load [1000 N]"], ["Jack", 10]], "open"),
        ([["x", "y"], ["Load at pin (A)", 10]], "compliant"),
        ([["Lengths in mm"], ["Jack load [kN]:", 10]], "compliant"),
    ],
)
def test_wherever_a_sheet_gives_the_unit_of_a_cell(check, rows, status):
    body = from_cell("cell: B2, unit: kN")
    assert check(body, {"b.xlsx": workbook(S=rows)}).status("R") == status


def test_a_cell_that_is_struck_out(check):
    def strike(book):
        book["S"]["B2"].font = Font(strike=True)

    files = {"b.xlsx": workbook(strike, S=CELLS)}
    assert check(from_cell("cell: B2, unit: kN"), files).status("R") == "open"
