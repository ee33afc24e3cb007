"""What a table of coupons may hide: batches, slipped results, second results and copies."""

import numpy as np
import pytest
from scipy import stats

from evidence.analyses.allowables.hidden_groups import significance_of_means

BODY = "analyses: {a: {kind: allowables, data: {file: c.csv, }}}"
APART = [951.2, 962.5, 957.1, 948.8, 902.3, 911.6, 897.4, 906.9]
MIXED = [951.2, 902.3, 962.5, 911.6, 957.1, 897.4, 906.9, 948.8]
NUMBERS = range(1, 9)
DAYS = [f"{day}.{month}.2026" for month in (1, 3) for day in (13, 14, 16, 17)]


def table(header, *columns, more=""):
    rows = (",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))
    return {"c.csv": f"{header}\n{''.join(rows)}{more}"}


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("Specimen", [f"{batch}{n}" for batch in "PQ" for n in range(4)]),
        ("Specimen", [f"T-{n + 4 * (c == 'ETW')}-{c}" for c in ("RTD", "ETW") for n in range(4)]),
        ("Specimen", [101, 102, 103, 104, 201, 202, 203, 204]),
        ("Made", DAYS),
    ],
)
def test_groups_within_a_column_block_only_if_they_differ(check, header, labels):
    files = table(f"{header},Strength [MPa]", labels, APART)
    assert f"ignore: [{header}]" in check(BODY, files).blocking()[0]["message"]
    assert not check(BODY.replace(", }", f", ignore: {header}}}"), files).blocking()
    assert not check(BODY, table(f"{header},Strength [MPa]", labels, MIXED)).blocking()


@pytest.mark.parametrize("pause", ["# next panel\n", "\n"])
@pytest.mark.parametrize(("values", "blocks"), [(APART, True), (MIXED, False)])
def test_comments_and_empty_lines_divide_a_table(check, pause, values, blocks):
    content = table("Specimen,Strength [MPa]", NUMBERS, values)["c.csv"]
    results = check(BODY, {"c.csv": content.replace("\n5,", f"\n{pause}5,")})
    assert bool(results.blocking()) == blocks


def test_the_test_of_means_is_the_analysis_of_variance():
    groups = [np.array(MIXED[:3]), np.array(MIXED[3:])]
    assert significance_of_means([groups]) == pytest.approx(stats.f_oneway(*groups).pvalue)


def test_ids_of_one_population_hardly_ever_block(check):
    generator = np.random.default_rng(2)
    ids = [f"{panel}{side}-{n}" for panel in "ABC" for side in (1, 2) for n in (1, 2, 3)]
    blocked = 0
    for _ in range(50):
        files = table("Specimen,Strength [MPa]", ids, generator.normal(950, 30, 18).round())
        blocked += bool(check(BODY, files).blocking())
    assert blocked <= stats.binom.ppf(0.99, 50, 0.005)


@pytest.mark.parametrize(
    ("row", "blocks"),
    [
        ("9,820.4", True),
        ("9;25.0;19.1;820", True),
        ("C9 820", True),
        ("820", True),
        ("9,25.01,17.5,", True),
        ("9,25.01,,", False),
        ("9", False),
        ("Panel 905", False),
        ("Cured at 450 K to ASTM D790 on 2026-01-05", False),
    ],
)
def test_a_row_with_no_result_blocks_if_it_may_have_one(check, row, blocks):
    widths = [25.0, 25.02, 24.98, 25.01, 24.99, 24.97, 25.03, 25.02]
    loads = [round(value / 40, 2) for value in MIXED]
    header = "Specimen,Width [mm],Load [kN],Strength [MPa]"
    results = check(BODY, table(header, NUMBERS, widths, loads, MIXED, more=row))
    assert (results.value("a.n"), bool(results.blocking())) == (8, blocks)


@pytest.mark.parametrize(
    ("header", "cells", "blocks"),
    [
        ("Rework", ["", "", 801.5, "", "", "", "", ""], True),
        ("At 60 % fibre", [round(0.93 * value, 1) for value in MIXED], True),
        ("At 60 % fibre", [round(1.07 * value, 1) for value in MIXED], False),
        ("Same [ksi]", [round(value / 6.894757, 2) for value in MIXED], False),
        ("Yield [MPa]", [round(0.8 * value, 1) for value in MIXED], False),
        ("Wanted [MPa]", [850] * 8, False),
    ],
)
def test_a_second_column_of_results_blocks_if_it_is_worse(check, header, cells, blocks):
    files = table(f"Strength [MPa],{header}", MIXED, cells)
    assert bool(check(BODY, files).findings("column-not-read")) == blocks


@pytest.mark.parametrize(
    ("values", "blocks"),
    [
        (MIXED + MIXED[2:6], True),
        (sorted(MIXED * 2), True),
        (MIXED + MIXED[2:3], False),
        ([94, 95, 96, 97, 98, 93, 95, 96, 97, 98, 99], False),
    ],
)
def test_results_that_were_pasted_twice_and_renumbered(check, values, blocks):
    files = table("Specimen,Strength [MPa]", range(len(values)), values)
    assert bool(check(BODY, files).findings("doubtful-rows")) == blocks


def test_a_batch_may_be_named_on_its_first_row_only(check, refusal):
    header = "Batch,Strength [MPa]"
    results = check(BODY, table(header, ["P", "", "", "", "Q", "", "", ""], APART))
    assert results.column("a.data", "batch") == list("PPPPQQQQ")
    assert (results.value("a.method"), results.findings("doubtful-rows")[0]["blocks"]) == (
        "anova",
        False,
    )
    assert "blank" in refusal(BODY, table(header, ["P", "P", "P", "", "Q", "Q", "Q", "Q"], APART))
    assert "blank" in refusal(BODY, table(header, ["", "P", "", "", "", "Q", "", ""], APART))


@pytest.mark.parametrize(
    ("fields", "odd"),
    [
        ("stress_cv: 0.1 %", ["s.stress_cv"]),
        ("stress_cv: 0.1, allowable_ratio: 0.85 %", ["s.allowable_ratio"]),
        ("stress_cv: 0, allowable_ratio: 85 %", []),
    ],
)
def test_a_stray_per_cent_sign_in_a_factor_of_safety(check, fields, odd):
    body = f"analyses: {{s: {{kind: safety_factor, factor: 1.5, strength_cv: 2 %, {fields}}}}}"
    assert check(body).about("unusual-value") == odd
