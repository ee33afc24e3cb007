"""A row is left out only when it is shown not to be data."""

import statistics

import pytest

from tests.support import workbook

STRENGTHS = [951.0, 903.5, 988.2, 921.7, 936.4, 969.9]
HEADER = "Specimen,Strength [MPa]\n"
COUPONS = HEADER + "".join(f"C{n},{value}\n" for n, value in enumerate(STRENGTHS, 1))
SPECTRUM = """
    analyses: {s: {kind: load_spectrum, table: s.csv, duration: 1 h}}
    requirements: [{id: R, text: T., criterion: s.max_load <= 20 Nm}]
    """


def coupons(table="c.csv"):
    return f"""
        analyses: {{a: {{kind: allowables, method: normal, data: {table}}}}}
        requirements: [{{id: R, text: T., criterion: a.mean >= 900 MPa}}]
        """


@pytest.mark.parametrize(
    ("label", "figure"),
    [
        ("Mean", statistics.mean(STRENGTHS)),
        ("Avg.", statistics.mean(STRENGTHS)),
        ("Median", statistics.median(STRENGTHS)),
        ("Total", sum(STRENGTHS)),
        ("Std dev", statistics.stdev(STRENGTHS)),
        ("CV", 100 * statistics.stdev(STRENGTHS) / statistics.mean(STRENGTHS)),
        ("Minimum", min(STRENGTHS)),
        ("최댓값", max(STRENGTHS)),
        ("n", len(STRENGTHS)),
    ],
)
def test_a_statistic_by_label_and_by_number_is_left_out(check, label, figure):
    results = check(coupons(), {"c.csv": f"{COUPONS}{label},{figure:.1f}\n"})
    assert (results.value("a.n"), results.status("R")) == (6, "compliant")
    assert [own["blocks"] for own in results.findings("rows-left-out")] == [False]


@pytest.mark.parametrize(
    "row", ["Mean,500", "Min,500", "Max gust,500", f"Overall,{statistics.mean(STRENGTHS):.1f}"]
)
def test_a_statistic_by_label_or_by_number_alone_blocks(check, row):
    results = check(coupons().replace("900", "800"), {"c.csv": f"{COUPONS}{row}\n"})
    assert results.status("R") == "open"
    assert results.blocking()[0]["source"] == "c.csv:8"


def test_the_mean_of_each_batch_is_shown_by_its_own_rows(check):
    content = "Specimen,Batch,Strength [MPa]\n1,A,950\n2,A,920\n3,A,935\nMean,A,935\n"
    content += "4,B,960\n5,B,910\n6,B,941\nMean,B,937\n"
    results = check(coupons(), {"c.csv": content})
    assert (results.value("a.n"), results.status("R")) == (6, "compliant")


@pytest.mark.parametrize("label", ["Max gust", "Maximum", "Total rudder", "Mean wind", "최대"])
def test_a_load_case_with_its_own_count_is_data(check, label):
    table = f"Case,Torque [Nm],Cycles\nTaxi,6,900\nCruise,14,250\nTurn,11,70\n{label},32,4\n"
    results = check(SPECTRUM, {"s.csv": table})
    assert (results.value("s.max_load"), results.status("R")) == (32, "not compliant")


def test_a_condition_named_like_a_statistic_is_data(check):
    rows = [
        f"{n},{name},{base + n}" for name, base in (("Min", 950), ("Max", 700)) for n in (1, 5, 9)
    ]
    content = "Specimen,Condition,Strength [MPa]\n" + "\n".join(rows)
    results = check(coupons().replace("a.mean", "a.Max.mean"), {"c.csv": content})
    assert (results.value("a.Min.mean"), results.value("a.Max.mean")) == (955, 705)


@pytest.mark.parametrize("typed", ["ovne", "oven cure", "Oven.", ""])
@pytest.mark.parametrize("times", [1, 7])
def test_where_reports_near_misses_however_many(check, typed, times):
    rows = [f"{n},oven,{value}" for n, value in enumerate(STRENGTHS, 1)]
    rows += [f"{10 + n},{typed},{600 + n}" for n in range(times)]
    content = "Specimen,Cure,Strength [MPa]\n" + "\n".join(rows)
    results = check(coupons("{file: c.csv, where: {Cure: oven}}"), {"c.csv": content})
    assert results.status("R") == "open"
    assert [own["code"] for own in results.blocking()] == ["rows-left-out"]


@pytest.mark.parametrize(("wanted", "other"), [("ETW", "ETW2"), ("Lot A", "Lot B"), ("23", "82")])
def test_the_next_of_a_series_is_no_near_miss(check, wanted, other):
    rows = [f"{n},{wanted},{value}" for n, value in enumerate(STRENGTHS, 1)]
    content = "Specimen,Set,Strength [MPa]\n" + "\n".join([*rows, f"7,{other},600"])
    results = check(coupons(f"{{file: c.csv, where: {{Set: {wanted}}}}}"), {"c.csv": content})
    assert results.status("R") == "compliant"


def test_a_hidden_result_is_used_and_blocks(check):
    def hide(book):
        book["S"].row_dimensions[3].hidden = True

    rows = [["Strength [MPa]"], *([value] for value in STRENGTHS)]
    results = check(coupons("c.xlsx"), {"c.xlsx": workbook(hide, S=rows)})
    assert (results.value("a.n"), results.status("R")) == (6, "open")


@pytest.mark.parametrize(
    ("second", "third", "status"),
    [("", "", "open"), ("power", "power", "open"), ("Power", "", "compliant")],
)
def test_parts_that_may_be_missing_from_a_subsystem(check, second, third, status):
    body = """
        analyses: {r: {kind: failure_rates, parts: {file: p.csv, source: S}}}
        requirements: [{id: R, text: T., criterion: r.subsystems.Power <= 10 FPMH}]
        """
    rows = f"Subsystem,Part,Rate [FPMH]\nPower,Cell,4\n{second},Fuse,3\n{third},Lamp,9\n"
    assert check(body, {"p.csv": rows}).status("R") == status
