"""A column that is not read is judged by its content."""

import io
import statistics

import numpy as np
import pytest
import xlsxwriter

HIGH, LOW = [951, 962, 957, 948, 955], [902, 911, 897, 906, 904]


def coupons(settings="", criterion="a.mean >= 800 MPa", file="c.csv"):
    return f"""
        analyses: {{a: {{kind: allowables, data: {{file: {file}, {settings}}}}}}}
        requirements: [{{id: R, text: T., criterion: {criterion}}}]
        """


def table(header, labels, values=HIGH + LOW):
    rows = (f"{value},{label}\n" for value, label in zip(values, labels, strict=True))
    return {"c.csv": f"Strength [MPa],{header}\n" + "".join(rows)}


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("Furnace", "PPPPPQQQQQ"),
        ("Xyzzy", ["2026-01-05"] * 5 + ["2026-03-09"] * 5),
        ("T", [22.9, 23.1, 23.0, 22.8, 23.2, 81.8, 82.2, 82.0, 81.9, 82.1]),
        ("Plate", ["P", "", "", "", "", "Q", "", "", "", ""]),
    ],
)
def test_groups_that_differ_block_until_named_or_ignored(check, header, labels):
    results = check(coupons(), table(header, labels))
    assert results.status("R") == "open"
    assert f"ignore: [{header}]" in results.blocking()[0]["message"]
    ignored = check(coupons(f"ignore: [{header}]"), table(header, labels))
    assert ignored.status("R") == "compliant"


def test_a_named_batch_gives_the_method_for_batches(check):
    results = check(coupons("columns: {batch: Furnace}"), table("Furnace", "PPPPPQQQQQ"))
    assert (results.value("a.method"), results.findings("column-not-read")) == ("anova", [])


def test_a_column_with_no_header_goes_by_its_letter(check):
    files = table("", "PPPPPQQQQQ")
    files["c.csv"] = files["c.csv"].replace(",", ";").replace("MPa];", "MPa];;Note")
    assert check(coupons(), files).status("R") == "open"
    assert not check(coupons("ignore: column B"), files).findings("column-not-read")


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("Operator", "ABABABABAB"),
        ("Width", [25.01, 24.98, 25.03, 25.0, 24.97, 25.02, 24.99, 25.04, 24.96, 25.05]),
        ("Seq", range(1, 11)),
        ("Tag", range(40211, 40221)),
        ("Rig", "1111111111"),
    ],
)
def test_a_column_that_makes_no_difference_does_not_block(check, header, labels):
    values = [951, 902, 911, 962, 930, 927, 940, 921, 915, 944]
    assert check(coupons(), table(header, labels, values)).status("R") == "compliant"


def test_few_columns_that_sort_by_chance_block(check):
    """The three tests together have a level of at most 0.025 + 0.025 + 0.01."""
    generator, blocked = np.random.default_rng(1), 0
    for _ in range(60):
        files = table("Operator", "ABC" * 6, generator.normal(950, 30, 18).round(1))
        blocked += bool(check(coupons("", "a.n > 1"), files).findings("column-not-read"))
    assert blocked <= 8  # the 99th percentile of the binomial distribution at 0.06


def test_ignore_must_name_a_column(refusal):
    assert "Furnace" in refusal(coupons("ignore: Furnac"), table("Furnace", "PPPPPQQQQQ"))


def test_coupons_may_be_grouped_with_a_count(check):
    values, counts = [880, 910, 940, 970], [9, 6, 2, 1]
    every = np.repeat(values, counts).tolist()
    results = check(coupons(), table("Count", counts, values))
    assert results.value("a.n") == 18
    assert results.value("a.std") == pytest.approx(statistics.stdev(every))
    assert check(coupons(), table("Xyzzy", counts, values)).status("R") == "open"


def test_counts_under_the_header_of_another_role_block(check):
    files = table("Lot", [9, 6, 2, 1], [880, 910, 940, 970])
    assert "doubtful-column" in [
        own["code"] for own in check(coupons("", "2 > 1"), files).blocking()
    ]


def test_a_running_number_is_no_count(check):
    results = check(coupons(), table("Count", range(1, 11), [951, 902, 911, 962, 930] * 2))
    assert results.value("a.n") == 10


LIVES = """
    analyses: {l: {kind: life_data, data: l.csv}}
    requirements: [{id: R, text: T., criterion: l.shape > 0.1}]
    """
HOURS = [120, 340, 410, 560, 700, 820, 900, 1100, 1300, 1500, 1700, 2100]


@pytest.mark.parametrize(
    "cells",
    [
        ["F", "S", "F"] * 4,
        [1, 0, 1] * 4,
        [7, 3, 1, 12, 2, 2, 5, 1, 1, 9, 4, 1],
        [f"{hours - 100} h" for hours in HOURS],
    ],
    ids=["status", "flags", "count", "start"],
)
def test_what_lives_may_hide(check, cells):
    rows = "".join(f"{hours},{cell}\n" for hours, cell in zip(HOURS, cells, strict=True))
    results = check(LIVES, {"l.csv": "Life [h],Xyzzy\n" + rows})
    assert results.status("R") == "open"
    assert [own["code"] for own in results.blocking()] == ["column-not-read"]


def test_an_unread_mean_load_blocks(check):
    body = """
        analyses: {s: {kind: load_spectrum, table: s.csv, duration: 1 h}}
        requirements: [{id: R, text: T., criterion: s.max_load <= 20 Nm}]
        """
    results = check(body, {"s.csv": "Range [Nm],Offset [Nm],Cycles\n10,25,900\n20,30,40\n"})
    assert results.status("R") == "open"


def test_an_unread_parent_keeps_only_that_parent_open(check):
    body = "parameters: {x: 1}\nrequirements: [{file: r.csv}]"
    rows = "ID,Text,Criterion,Xyzzy\nA-1,T.,x > 0,\nA-2,T.,x > 0,\nB-1,T.,x > 5,A-1\n"
    results = check(body, {"r.csv": rows})
    assert [results.status(id) for id in ("A-1", "A-2")] == ["open", "compliant"]


@pytest.mark.parametrize(("mode", "status"), [("manual", "open"), ("auto", "compliant")])
def test_stored_results_under_manual_calculation(check, mode, status):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        book.set_calc_mode(mode)
        book.calc_on_load = False  # as in a workbook that Excel has saved
        sheet = book.add_worksheet()
        sheet.write("A1", "Strength [MPa]")
        for row, value in enumerate(HIGH, 1):
            sheet.write_formula(row, 0, f"={value}/2", None, value)
    assert check(coupons(file="c.xlsx"), {"c.xlsx": content.getvalue()}).status("R") == status


def test_a_column_of_units_gives_each_row_its_own(check):
    files = table("Unit", ["MPa", "GPa", "ksi"], [950, 0.96, 140])
    files["c.csv"] = files["c.csv"].replace(" [MPa]", "")
    results = check(coupons(), files)
    assert results.column("a.data", "value") == pytest.approx([950, 960, 965.266])
    assert results.status("R") == "compliant"


@pytest.mark.parametrize(("unit", "status"), [("psi", "open"), ("N/mm²", "compliant")])
def test_a_column_of_units_must_agree_with_the_header(check, unit, status):
    assert check(coupons(), table("Units", [unit] * 5, HIGH)).status("R") == status


@pytest.mark.parametrize(
    ("header", "labels", "status"),
    [
        ("Valid", ["yes", "no", "yes", "yes", "yes"], "open"),
        ("Excluded?", ["", "x", "", "", ""], "open"),
        ("Valid", ["yes"] * 5, "compliant"),
        ("Condition", ["ETW", "ETW", "ETW", "ETW*", "ETW*"], "open"),
        ("Condition", ["55", "55", "55", "-55", "-55"], "compliant"),
    ],
)
def test_marks_beside_a_result(check, header, labels, status):
    results = check(coupons("", "a.b_basis > 1 MPa"), table(header, labels, HIGH))
    assert results.status("R") == status


def test_a_second_block_of_results_blocks(check):
    rows = "".join(f"{one};;{other - 300}\n" for one, other in zip(HIGH, LOW, strict=True))
    results = check(coupons(), {"c.csv": "Strength [MPa];;;Note\n" + rows})
    assert "in place of" in results.blocking()[0]["message"]


def test_rows_that_were_pasted_twice_block(check):
    content = "Strength [MPa]\n" + "".join(f"{value}\n" for value in HIGH * 2)
    assert check(coupons("", "a.n >= 10"), {"c.csv": content}).status("R") == "open"


@pytest.mark.parametrize(
    ("header", "cell", "status"),
    [
        ("After review", "Catastrophic", "open"),
        ("After review", "Minor", "compliant"),
        ("Revised probability [1/h]", "2e-3", "open"),
        ("Unit", "per flight", "open"),
    ],
)
def test_a_worse_reading_beside_a_condition_blocks(check, header, cell, status):
    body = """
        analyses:
          t: {kind: safety_target, basis: FAR 25}
          b: {kind: safety_budget, target: t, conditions: b.csv}
        requirements: [{id: R, text: T., criterion: b.each_met}]
        """
    rows = f"Name,Limit [1/h],Severity,Probability [1/h],{header}\nFire,,Major,1e-6,{cell}\n"
    assert check(body, {"b.csv": rows}).status("R") == status
