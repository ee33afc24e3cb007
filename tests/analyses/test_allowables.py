import numpy as np
import pytest
from scipy import stats

OVEN = "[793.4 MPa, 729.5 MPa, 696.3 MPa, 621.1 MPa, 767.0 MPa]"


def allowables(fields):
    return f"analyses:\n  a: {{kind: allowables, method: normal, {fields}}}\n"


def specimens(values, batches=3):
    rows = "".join(f"{index % batches},{value}\n" for index, value in enumerate(values))
    return {"c.csv": "Batch,Strength [ksi]\n" + rows}


def test_the_papers_oven_coupons(check):
    """Kim, Lee and Kim 2017, table 4."""
    results = check(allowables(f"data: {OVEN}"))
    assert results.value("a.std") == pytest.approx(67.1, abs=0.05)
    assert results.value("a.cv") == pytest.approx(0.0930, abs=5e-5)
    assert results.value("a.b_basis") == pytest.approx(493, abs=0.5)
    assert results.about("few-specimens") == ["a.cv", "a.b_basis", "a.a_basis"]


def test_the_papers_summary_in_mixed_units(check):
    results = check(allowables("summary: {mean: 945.2 MPa, std: 0.0644 GPa, n: 6}"))
    assert results.value("a.b_basis") == pytest.approx(751.4, abs=0.3)
    assert results.unit("a.std") == "MPa"


def test_against_scipy_in_the_unit_of_the_data(check):
    values = np.random.default_rng(1).normal(140, 6, 18)
    results = check(allowables("data: c.csv"), specimens(values))
    k = stats.nct.ppf(0.95, 17, stats.norm.ppf(0.99) * 18**0.5) / 18**0.5
    assert results.value("a.a_basis") == pytest.approx(values.mean() - k * values.std(ddof=1))
    assert results.unit("a.a_basis") == "ksi"
    assert not results.findings("few-specimens")
    assert check(allowables("data: c.csv"), specimens(values, 2)).findings("few-specimens")


def test_a_strain_stays_in_per_cent(check):
    results = check(allowables("data: [1.0 %, 1.1 %, 1.2 %]"))
    assert (results.value("a.std"), results.unit("a.b_basis")) == (pytest.approx(0.1), "%")


def test_a_basis_value_below_zero_shows_nothing(check, html):
    body = allowables("summary: {mean: 700 MPa, std: 200 MPa, n: 4}")
    body += "requirements: [{id: R, text: a, criterion: 400 MPa / a.b_basis <= 1}]"
    assert check(body).status("R") == "open"
    assert "keeps that from showing compliance" in html(body)


def test_equal_results_establish_no_basis(check, html):
    body = allowables("data: [5 MPa, 5 MPa]")
    results = check(body)
    assert results.value("a.b_basis") is None
    assert results.findings("no-scatter")
    assert "not established" in html(body)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ("data: [5 MPa]", "at least 2"),
        ("summary: {mean: 5 MPa, std: 1 MPa, n: 2.5}", "whole number"),
        ("summary: {mean: 5 MPa, std: 1, n: 5}", "std"),
        ("summary: {mean: 5, std: 1, n: 5}", "unit"),
        (f"data: {OVEN}, summary: {{mean: 5 MPa, std: 1 MPa, n: 5}}", "not both"),
    ],
)
def test_refusals(refusal, fields, words):
    assert words in refusal(allowables(fields))
