"""Steps over the rows of a table. No row is skipped, and each gives what it would give alone."""

import random

import numpy as np
import pytest

from tests.reports import words
from tests.support import workbook

LOADS = """Part,Case,Material,Load [kN],Area [mm^2],e/D
A,Max gust,Al,10,100,1.5
A,Total loss of lift,Al,20,100,1.5
B,Average,Ti,30,100,2
"""
BODY = """
analyses:
  c:
    kind: calculation
    rows:
      file: loads
      columns: {name: [Part, Case], material: Material, load: Load, area: Area, edge: e/D}
    lookups:
      ultimate: [{key: Al, value: 400 MPa}, {key: Ti, value: 0.9 GPa}]
      efficiency: [{x: 1, y: 0.5}, {x: 2, y: 1}]
    steps:
      stress: =load / area
      margin: {value: =efficiency(edge) * ultimate(material) / stress - 1, margin: true}
      holds: =margin >= 0
      share: =load / load.sum
requirements:
  - {id: R, text: T., criterion: c.holds.all}
  - {id: M, text: T., criterion: c.margin.min >= 0}
  - {id: F, text: T., criterion: c.holds.failing == 0}
"""


def over(rows, steps, criterion="true"):
    return (
        f"analyses:\n  c: {{kind: calculation, rows: {rows}, steps: {steps}}}\n"
        f"requirements: [{{id: R, text: T., criterion: '{criterion}'}}]\n"
    )


@pytest.mark.parametrize("as_workbook", [False, True])
def test_every_row_counts_whatever_its_name(check, as_workbook):
    content = LOADS
    if as_workbook:
        content = workbook(S=[line.split(",") for line in LOADS.splitlines()])
    results = check(BODY, {"loads": content})
    assert results.column("c.rows", "margin") == [2, 0.5, 2]
    assert results.column("c.rows", "share") == pytest.approx([1 / 6, 2 / 6, 3 / 6])
    assert results.value("c.margin.min_row") == "A, Total loss of lift"
    assert results.value("c.critical_row.name") == "A, Total loss of lift"
    assert results.value("c.critical_row.stress") == 200
    assert (results.value("c.stress.max"), results.unit("c.stress.max")) == (300, "MPa")
    assert results.column("c.margins", "part") == ["A", "B"]
    assert results.column("c.rows", "source")[2].endswith("4")
    assert [results.status(id) for id in "RMF"] == ["compliant"] * 3


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("Ti,30", "Ti,", "‘Load’ is blank"),
        ("Ti,30", ",30", "‘Material’ is blank"),
        ("Ti,30", "ti,30", "no row for ‘ti’"),
        ("100,2", "100,2.01", "2.01 is beyond ‘Efficiency’, which goes from 1 to 2"),
        ("30,100", "30,0", "‘Stress’ does not give a finite number"),
    ],
)
def test_a_row_that_cannot_be_worked_out_is_never_skipped(check, old, new, why):
    results = check(BODY, {"loads": LOADS.replace(old, new)})
    assert [results.status(id) for id in "RMF"] == ["open"] * 3
    told = [own for own in results["findings"] if own["source"] == "loads:4"]
    assert why in told[0]["message"]


def test_one_failing_row_decides_though_another_has_no_result(check):
    results = check(BODY, {"loads": LOADS.replace("Al,20", "Al,90").replace("Ti,30", "X,30")})
    assert results.status("R") == "not compliant"


def test_a_column_gives_what_single_values_give_on_paper(check):
    """Each load is exactly at its limit, which floating point would miss for many."""
    rng = random.Random(1)
    loads = [rng.randint(1, 9999) for _ in range(300)]
    rows = "".join(f"{load / 100},{load * 115 / 10}\n" for load in loads)
    steps = "{m: {value: =allowed / (1.15 * load) - 1, margin: true}, ok: =1.15 * load <= allowed}"
    results = check(over("t.csv", steps), {"t.csv": "load [kN],allowed [N]\n" + rows})
    assert (results.value("c.m.min"), results.value("c.m.max")) == (0, 0)
    assert results.value("c.ok.all") is True


def test_a_curve_agrees_with_numpy(check):
    rng = np.random.default_rng(2)
    x = np.sort(rng.choice(1000, 12, replace=False))[::-1]
    y = rng.integers(-50, 50, 12)
    asked = [*x, *rng.integers(x[-1], x[0], 40)]
    files = {
        "curve.csv": "x [mm],y [N]\n" + "".join(f"{a},{b}\n" for a, b in zip(x, y, strict=True)),
        "t.csv": "at [m]\n" + "".join(f"{own / 1000}\n" for own in asked),
    }
    results = check(over("t.csv, lookups: {f: curve.csv}", "{z: =f(at)}"), files)
    assert results.column("c.rows", "z") == pytest.approx(np.interp(asked, x[::-1], y[::-1]))


def test_keys_that_are_numbers_convert_and_do_not_interpolate(check):
    lookups = "lookups: {f: [{key: 0.25 in, value: 1}, {key: 0.5 in, value: 2}]}"
    results = check(over(f"[{{d: 6.35 mm}}, {{d: 8 mm}}], {lookups}", "{z: =f(d)}"))
    assert results.column("c.rows", "z") == [1, None]


def test_texts_and_truths_in_columns(check):
    table = "Case,Kind,Fitting,Load [N]\na,limit,yes,10\nb,ultimate,no,14\n"
    steps = """{u: '=where(kind == "limit", 1.5, 1) * where(fitting, 1.2, 1) * load'}"""
    results = check(over("t.csv", steps), {"t.csv": table})
    assert results.column("c.rows", "u") == [18, 14]
    assert results.value("c.u.max_row") == "a"


@pytest.mark.parametrize(
    ("table", "steps", "criterion", "code"),
    [
        (
            "s [MPa]\n100\n90\n-600\n",
            "{ok: =s <= 500 MPa, t: =1 MPa / s}",
            "c.ok.all",
            "doubtful-sign",
        ),
        ("s [MPa]\n100\n-600\n", "{t: =s}", "c.s.max <= 500 MPa", "doubtful-sign"),
        ("name,m [kg]\na,1\nb,2\nTotal,3\n", "{t: =m}", "c.m.sum >= 5 kg", "doubtful-rows"),
        ("s [MPa],k\n100,3\n", "{k: 1, t: =k * s}", "c.t.max < 200 MPa", "column-not-read"),
        (
            "s [MPa]\n1\n9\n2\n",
            "{t: {value: =1 / s, valid: [0.2 1/MPa, any]}}",
            "c.t.min > 0",
            "outside-range",
        ),
    ],
    ids=range(5),
)
def test_doubts_that_one_row_does_not_show(check, table, steps, criterion, code):
    results = check(over("t.csv", steps, criterion), {"t.csv": table})
    assert results.status("R") == "open"
    assert {own["code"] for own in results.blocking()} == {code}


def test_both_signs_checked_is_no_doubt(check):
    criterion = "c.s.max <= 500 MPa and c.s.min >= -700 MPa"
    results = check(over("t.csv", "{t: =s}", criterion), {"t.csv": "s [MPa]\n100\n-600\n"})
    assert results.status("R") == "compliant"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{key: Ti,", "{key: Al,", "'Al' has another value"),
        ("{x: 2, y: 1}", "{x: 2, y: 1}, {x: 1.5, y: 2}", "must rise, or fall"),
        ("{x: 1, y: 0.5}, ", "", "two points"),
        ("efficiency(edge)", "efficiency(area)", "do not fit"),
        ("load: Load,", "stress: Load,", "names a column and a step"),
        ("c.holds.all", "c.efficiency(1.5) > 0", "call a lookup in its own steps"),
    ],
)
def test_refusals(refusal, old, new, message):
    assert message in refusal(BODY.replace(old, new), {"loads": LOADS})


def test_a_cell_that_is_no_number_is_refused_at_its_line(refusal):
    assert refusal(BODY, {"loads": LOADS.replace("Ti,30", "Ti,TBD")}).startswith("loads:4: 'TBD'")


def test_a_review_ignores_the_order_of_rows_and_sees_any_other_change(cli, check):
    check(BODY, {"loads": LOADS})
    cli("review", "package", "M", "--by", "A")
    head, *rows = LOADS.splitlines(keepends=True)

    def review(body, table):
        return check(body, {"loads": table})["requirements"]["M"]["review"]

    assert review(BODY, head + "".join(reversed(rows))) == "current"
    assert review(BODY, LOADS.replace("Ti,30", "Ti,31")) == "stale"
    assert review(BODY.replace("0.9 GPa", "0.8 GPa"), LOADS) == "stale"
    assert review(BODY.replace("=load / area", "=abs(load) / area"), LOADS) == "stale"


def test_the_report_opens_with_the_margins_and_keeps_users_text_as_text(html):
    page = html(BODY, {"loads": LOADS.replace("Al,20", "Al,30.1").replace("B,", "<b>B,")})
    text = words(page)
    assert "<b>B" not in page.partition("<script")[0]
    summary = text.partition("Summary of margins of safety")[2]
    assert summary.index("−0.01") < summary.index("+2.00")


MARGIN = "m: {value: '=%s', margin: true}"


@pytest.mark.parametrize(
    ("steps", "criterion", "status"),
    [
        (MARGIN % "1 - load / (20 kN)", "c.m.min >= 0", "open"),
        (MARGIN % "20 kN / max(load, 1 kN) - 1", "c.m.min >= 0", "open"),
        ("u: =load / (20 kN)", "c.u.max <= 1", "open"),
        ("u: =load", "c.critical_row.u <= 5 kN", "open"),
        (MARGIN % "20 kN / abs(load) - 1", "c.m.max >= 0", "open"),
        ("ms: =20 kN / abs(load)", "c.ms.min >= 0", "open"),
        (MARGIN % "1 - load / (40 kN)", "c.m.min >= 0", "compliant"),
        (MARGIN % "where(load < 0, -40 kN, 20 kN) / load - 1", "c.m.min >= 0", "compliant"),
    ],
)
def test_a_load_of_minus_30_kn(check, steps, criterion, status):
    table = "name,load [kN]\nA,10\nB,-30\n"
    assert check(over("t.csv", f"{{{steps}}}", criterion), {"t.csv": table}).status("R") == status


@pytest.mark.parametrize(
    ("cell", "status"),
    [
        ("Limit", "open"),
        ("lim", "open"),
        ("limt", "open"),
        ("〃", "open"),
        ("ultimate", "compliant"),
    ],
)
def test_a_text_that_is_nearly_that_of_the_step(check, cell, status):
    steps = """{u: '=where(kind == "limit", 1.5, 1) * load'}"""
    table = f"kind,load [kN]\nlimit,1\n{cell},9\n"
    assert check(over("t.csv", steps, "c.u.max < 10 kN"), {"t.csv": table}).status("R") == status


@pytest.mark.parametrize(
    ("header", "status"), [("load RH [kN]", "open"), ("Factor", "open"), ("Node", "compliant")]
)
def test_an_unread_column_of_numbers(check, header, status):
    body = over("t.csv", "{u: =load}", "c.u.max < 10 kN")
    assert check(body, {"t.csv": f"load [kN],{header}\n1,25\n"}).status("R") == status


def test_a_failed_check_that_no_criterion_uses_is_a_reservation(check):
    body = over("[{e: 1.5}]", "{u: =2 * e, ok: =e >= 2}", "c.u.max < 9")
    assert check(body)["requirements"]["R"]["with_reservations"] is True


def test_the_report_gives_what_a_lookup_returned(html):
    assert "efficiency(1.5) = 0.75" in words(html(BODY, {"loads": LOADS}))
