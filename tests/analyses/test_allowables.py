import numpy as np
import pytest
from scipy import stats

from tests.reports import assert_whole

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
    assert "Compliance is not yet shown" in html(body)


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


def flow(fields=""):
    return f"analyses:\n  a: {{kind: allowables, data: c.csv, {fields}}}\n"


def quantiles(distribution, n):
    values = distribution.ppf((np.arange(n) + 0.5) / n)
    return np.random.default_rng(0).permutation(values)


@pytest.mark.parametrize(
    ("values", "method"),
    [
        (quantiles(stats.norm(100, 5), 30), "normal"),
        (quantiles(stats.weibull_min(30, scale=100), 120), "weibull"),
        (quantiles(stats.lognorm(0.5, scale=100), 120), "lognormal"),
        (
            np.r_[quantiles(stats.norm(90, 1), 15), quantiles(stats.norm(110, 1), 15)],
            "nonparametric",
        ),
        (quantiles(stats.norm(100, 1), 30) + np.arange(30) % 3 * 5, "anova"),
    ],
)
def test_the_flow_chooses_and_a_forced_method_is_questioned(check, html, values, method):
    results = check(flow(), specimens(values))
    assert results.value("a.method") == method
    assert results.value("a.a_basis") < results.value("a.b_basis") < np.quantile(values, 0.1)
    assert_whole(html(flow(), specimens(values)), results)
    forced = check(flow("method: normal"), specimens(values))
    assert bool(forced.findings("method-rejected")) == (method != "normal")


def test_an_outlier_is_reported_at_its_line_and_kept(check):
    results = check(flow(), specimens([*quantiles(stats.norm(100, 2), 20), 70]))
    assert [finding["source"] for finding in results.findings("outlier")] == ["c.csv:22"]
    assert results.value("a.n") == 21


def conditions(**samples):
    rows = (f"{n % 3},{name},{x}\n" for name, xs in samples.items() for n, x in enumerate(xs))
    return {"c.csv": "Batch,Condition,Strength [MPa]\n" + "".join(rows).replace("cold", "-55 °C")}


@pytest.mark.parametrize(
    ("hot", "method"),
    [
        (stats.norm(30, 5), "pooled_sd"),
        (stats.norm(20, 1), "pooled_cv"),
        (stats.norm(50, 0.2), "by_condition"),
    ],
)
def test_conditions_are_pooled_only_where_they_scatter_alike(check, html, hot, method):
    cold = quantiles(stats.norm(100 if method != "pooled_sd" else 40, 5), 21)
    files = conditions(cold=cold, hot=(warm := quantiles(hot, 21)))
    results = check(flow(), files)
    assert results.value("a.method") == method
    freedom, cold_std = 20 if method == "by_condition" else 40, cold.std(ddof=1)
    k = stats.nct.ppf(0.95, freedom, stats.norm.ppf(0.9) * 21**0.5) / 21**0.5
    assert results.value("a.minus_55_C.b_basis") == pytest.approx(cold.mean() - k * cold_std)
    assert results.value("a.b_basis") == results.value("a.hot.b_basis") < warm.mean()
    assert_whole(html(flow(), files), results)


@pytest.mark.parametrize(("cv", "modified"), [(0.02, 0.06), (0.06, 0.07), (0.1, 0.1)])
def test_the_modified_cv(check, cv, modified):
    results = check(
        allowables(f"modified_cv: true, summary: {{mean: 1 GPa, std: {cv} GPa, n: 18}}")
    )
    assert results.value("a.b_basis") == pytest.approx(1 - 1.974 * modified, rel=1e-4)


def test_a_blank_batch_is_refused(refusal):
    assert "c.csv:3" in refusal(flow(), {"c.csv": "Batch,Strength [MPa]\n1,5\n,6\n2,7\n"})
