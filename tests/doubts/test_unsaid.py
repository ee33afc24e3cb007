"""Tables that leave something out: a condition, a steady load, or the time between inspections."""

import pytest

COUPONS = "Specimen,Strength [MPa],Condition\n" + "".join(
    f"C{number},{strength},RTD\n" for number, strength in enumerate([951, 962, 940, 948, 972, 935])
)


@pytest.mark.parametrize(
    ("row", "where", "blocks"),
    [
        ("C7,,ETW", "", True),
        ("C7,,RTD", "", False),
        ("C7,,ETW", ", where: {Condition: RTD}", False),
    ],
)
def test_a_condition_with_no_result(check, row, where, blocks):
    body = f"analyses: {{a: {{kind: allowables, data: {{file: c.csv{where}}}}}}}"
    assert bool(check(body, {"c.csv": COUPONS + row}).blocking()) is blocks


@pytest.mark.parametrize(
    ("title", "blocks"),
    [
        ("Plus a steady preload of 15 Nm", True),
        ("A preload of 15 Nm is included", False),
        ("Rig rated at 50 Nm", False),
        ("Steady temperature of 20 K", False),
    ],
)
def test_a_load_in_the_title_of_a_spectrum(check, title, blocks):
    body = "analyses: {a: {kind: load_spectrum, duration: 1 h, table: d.csv}}"
    table = f"{title}\nTorque [Nm],Cycles\n10,1000\n25,100"
    assert bool(check(body, {"d.csv": table}).blocking()) is blocks


@pytest.mark.parametrize(
    ("table", "blocks"),
    [
        ("Hours,Failed,Count\n200,1,6\n600,1,15\n900,1,11\n1200,1,17\n1200,0,60", True),
        ("Hours,Failed,Count\n200,1,1\n600,1,2\n900,1,1\n1200,1,2\n1200,0,60", False),
        ("Inspected every 500 h\nUnit,Hours\nA,500\nB,1000\nC,1000\nD,1500\nE,2000", True),
        ("Unit,Hours\nA,500\nB,1000\nC,1000\nD,1500\nE,2000", False),
        ("Hours,Last inspection [h],Count\n200,200,6\n600,600,15\n900,900,11", False),
    ],
)
def test_failures_that_may_have_been_found_at_inspections(check, table, blocks):
    results = check("analyses: {a: {kind: life_data, data: d.csv}}", {"d.csv": table})
    assert bool(results.findings("doubtful-rows")) is blocks


def test_where_takes_a_whole_number_however_it_is_written(check):
    table = "R,Strength [MPa]\n-1.00,900\n-1.00,920\n0.10,500"
    body = "analyses: {a: {kind: allowables, data: {file: c.csv, where: {R: -1}}}}"
    results = check(body, {"c.csv": table})
    assert (results.value("a.mean"), results.findings("rows-left-out")) == (910, [])


@pytest.mark.parametrize(("header", "unit"), [("Kilocycles", "kcycle"), ("Months", "month")])
def test_a_header_that_is_a_unit(check, header, unit):
    results = check(
        "analyses: {a: {kind: life_data, data: d.csv}}", {"d.csv": f"{header}\n3\n5\n9"}
    )
    assert results.unit("a.scale") == unit


@pytest.mark.parametrize(
    ("text", "blocks"),
    [("The unit shall reject invalid frames.", False), ("The unit rejected the frame.", True)],
)
def test_the_text_of_a_requirement_is_no_remark_on_its_test(check, text, blocks):
    body = "analyses: {a: {kind: test_results, results: t.csv}}"
    results = check(body, {"t.csv": f"Test,Wording,Result\nT1,{text},Pass"})
    assert bool(results.findings("column-not-read")) is blocks


def test_periods_that_go_on_from_the_row_above_are_ages_at_entry(check):
    table = "Q,Hours,Failed\n0,460,1\n460,730,0\n0,360,1\n360,500,1\n500,730,0\n0,730,0"
    results = check("analyses: {a: {kind: life_data, data: d.csv}}", {"d.csv": table})
    assert "came under observation" in results.findings("column-not-read")[0]["message"]


def test_a_rule_under_the_header_is_no_row(check):
    table = "Strength [MPa]\n--------\n900\n920"
    results = check("analyses: {a: {kind: allowables, data: c.csv}}", {"c.csv": table})
    assert results.value("a.mean") == 910


@pytest.mark.parametrize(
    ("title", "blocks"),
    [
        ("Number of specimens: 30", True),
        ("Spar cap (n = 30)", True),
        ('"Summary\nTotal specimens: 30\nSpecimens accepted: 6"', True),
        ("Total specimens,30,Operator", True),
        ("30 bars were tested", True),
        ("Number of specimens: 6", False),
        ("Speed n = 3000 rpm", False),
        ("Specimens 30 mm wide", False),
    ],
)
def test_a_title_that_counts_more_than_the_table_holds(check, title, blocks):
    body = "analyses: {a: {kind: allowables, data: c.csv}}"
    assert bool(check(body, {"c.csv": f"{title}\n{COUPONS}"}).blocking()) is blocks


def test_columns_that_are_set_apart_by_spaces(check, refusal):
    body = "analyses: {a: {kind: life_data, data: d.txt}}"
    table = "Hours  Failed Count\n90 1 2\n150   1 1\n200 0 4\n"
    results = check(body, {"d.txt": table})
    assert (results.value("a.units"), results.value("a.failures")) == (7, 3)
    assert "no column" in refusal(body, {"d.txt": table + "1 200 0 4\n"})


@pytest.mark.parametrize("first", ["800", "23"])
def test_a_table_with_no_header_does_not_lose_its_first_row(check, refusal, first):
    files = {"c.csv": f"{first}\n950\n960\n955"}
    body = "analyses: {a: {kind: allowables, data: {file: c.csv, units: {value: MPa}}}}"
    assert "has no header" in refusal(body, files)
    named = body.replace("c.csv", f"c.csv, columns: {{value: '{first}'}}")
    assert [finding["code"] for finding in check(named, files).blocking()] == ["rows-left-out"]


def test_spaced_columns_under_a_preamble(check):
    table = "Lives of rig 2, March\nNumber of rows = 3\n Hours Failed\n------\n 90 1\n150 1\n200 0"
    results = check("analyses: {a: {kind: life_data, data: d.txt}}", {"d.txt": table})
    assert (results.value("a.units"), results.value("a.failures")) == (3, 2)


@pytest.mark.parametrize(("names", "blocks"), [(["Kim", "Lee"], False), (["0", "1"], True)])
def test_operators_whose_units_last_alike(check, names, blocks):
    lives = [410, 450, 620, 580, 760, 790, 900, 860]
    rows = [f"{life},{name}" for life, name in zip(lives, names * 4, strict=True)]
    files = {"d.csv": "\n".join(["Hours,Operator", *rows])}
    results = check("analyses: {a: {kind: life_data, data: d.csv}}", files)
    assert bool(results.findings("column-not-read")) is blocks


@pytest.mark.parametrize(
    ("between", "last", "blocks"),
    [
        ("Rig,Life [min]", "A", True),
        ("Stand,Duration (min)", "A", True),
        (",[min]", "A", True),
        ("Rig,Life [min]", "B", False),
        ("RIG,life (h)", "A", False),
        ("B,not tested", "A", False),
    ],
)
def test_where_does_not_hide_the_header_of_a_second_table(check, between, last, blocks):
    table = f"Rig,Life [h]\nA,410\nA,620\nB,700\n{between}\n{last},530\n{last},480"
    body = "analyses: {a: {kind: life_data, data: {file: d.csv, where: {Rig: A}}}}"
    assert bool(check(body, {"d.csv": table}).findings("data-not-read")) is blocks


@pytest.mark.parametrize(("header", "blocks"), [("log10 life", True), ("Logged life", False)])
def test_a_header_that_names_a_logarithm(check, header, blocks):
    data = f"{{file: d.csv, columns: {{time: {header}}}}}"
    body = f"analyses: {{a: {{kind: life_data, data: {data}}}}}"
    results = check(body, {"d.csv": f"{header} [h]\n2.6\n2.8\n2.9"})
    assert bool(results.findings("doubtful-units")) is blocks


@pytest.mark.parametrize(
    ("header", "power", "blocks"), [("Strain", -1, True), ("Q", -1, True), ("Cost", 1, False)]
)
def test_lives_that_fall_with_a_measured_load(check, header, power, blocks):
    lives = [round(100 * 1.15**step) for step in range(20)]
    rows = [f"{life},1,{50.5 + power * 2 * step}" for step, life in enumerate(lives)]
    files = {"d.csv": "\n".join([f"Hours,Failed,{header}", *rows])}
    results = check("analyses: {a: {kind: life_data, data: d.csv}}", files)
    assert any("were pooled" in found["message"] for found in results.blocking()) is blocks


@pytest.mark.parametrize("first", ["Hours Failed\n20 1\n30 1", "Life State\n20 1\n30 1"])
def test_an_earlier_spaced_table_is_not_lost_as_titles(refusal, first):
    table = f"{first}\nThe second rig\nHours Failed\n900 1\n950 1\n990 1"
    assert "d.txt" in refusal("analyses: {a: {kind: life_data, data: d.txt}}", {"d.txt": table})
