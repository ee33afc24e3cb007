from contextlib import suppress

import numpy as np
import pytest
from scipy import optimize, stats

from evidence.ledger.source import InputError
from tests import logs

BODY = "analyses:\n  w: {kind: life_data, data: {file: d.csv, units: {time: h}}}\n"


@pytest.mark.parametrize(("shape", "scale"), [(0.6, 1e-2), (2.5, 700), (30, 1e9)])
def test_censored_and_grouped_lives_against_scipy(check, shape, scale):
    random = np.random.default_rng(1)
    lives, count = random.weibull(shape, 25), random.integers(1, 4, 25)
    failed, time = lives < 1.01, np.minimum(lives, 1.01)
    data = stats.CensoredData.right_censored(time.repeat(count), ~failed.repeat(count))
    expected, _, size = stats.weibull_min.fit(data, floc=0)
    states = np.where(failed, "F", "S")
    results = check(BODY, {"d.csv": logs.csv(time=time * scale, state=states, count=count)})
    assert results.value("w.shape") == pytest.approx(expected, rel=1e-3)
    assert results.value("w.b10_life") == pytest.approx(
        stats.weibull_min.ppf(0.1, expected, 0, size * scale), rel=1e-3
    )
    assert results.value("w.failures") == count[failed].sum()


def test_inspection_intervals_against_scipy(check):
    rows = "time,last inspection [h],failed,count\n1,0,1,3\n2,1,1,8\n3,2,1,6\n3,,0,10\n"
    data = stats.CensoredData(left=[1] * 3, interval=[[1, 2]] * 8 + [[2, 3]] * 6, right=[3] * 10)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    results = check(BODY, {"d.csv": rows})
    assert [results.value("w.shape"), results.value("w.scale")] == pytest.approx(
        [shape, scale], rel=1e-3
    )


def test_the_bounds_lie_where_the_profile_likelihood_has_fallen(check):
    time = np.random.default_rng(2).weibull(2, 15) * 100
    results = check(BODY, {"d.csv": logs.csv(time=time, failed=[1] * 15)})

    def likelihood(shape, scale):
        return stats.weibull_min.logpdf(time, shape, 0, scale).sum()

    peak = likelihood(results.value("w.shape"), results.value("w.scale"))
    for side in ("lower", "upper"):
        scale, shape = results.value(f"w.scale_{side}"), results.value(f"w.shape_{side}")
        over_shape = optimize.minimize_scalar(lambda x, s=scale: -likelihood(x, s), bounds=(0.1, 9))
        over_scale = optimize.minimize_scalar(lambda x, s=shape: -likelihood(s, x), bounds=(9, 999))
        for best in (over_shape, over_scale):
            assert 2 * (peak + best.fun) == pytest.approx(stats.chi2.ppf(0.9, 1), rel=1e-4)


@pytest.mark.parametrize("rows", ["5,0\n6,0\n", "5,1\n6,0\n", "5,1\n5,1\n4,0\n"])
def test_data_that_give_no_fit_say_why(check, html, rows):
    files = {"d.csv": "time,failed\n" + rows}
    results = check(BODY, files)
    assert results.value("w.b10_life") is None
    assert results.about("no-fit") == ["w.shape", "w.scale"]
    assert "The data give no fit" in html(BODY, files)


@pytest.mark.parametrize("row", ["0,1,1", "-5,0,1", "5,maybe,1", "5,1,1.5", ",1,1"])
def test_bad_rows_are_refused(refusal, row):
    assert "d.csv:3" in refusal(BODY, {"d.csv": f"time,failed,count\n4,1,1\n{row}\n6,1,1\n"})


OPEN = BODY.replace("units: {time: h}", "columns: {after: start, time: end}")
WORDED = (
    "time,last inspection [h],status\n"
    "4,,Left\n6,,left-censored\n9,,Failed\n12,7,Interval\n15,,{}\n11,,Right censored\n"
)


def assert_fits(results, **lives):
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(**lives), floc=0)
    found = [results.value("w.shape"), results.value("w.scale")]
    assert found == pytest.approx([shape, scale], rel=1e-3)


def doubts(results):
    return [own["source"] for own in results.findings("doubtful-rows") if own["blocks"]]


@pytest.mark.parametrize(("start", "end"), [("", ""), ("*", "*"), ("NA", "Inf"), ("0", "∞")])
def test_a_blank_start_is_left_censored_and_a_blank_end_right_censored(check, html, start, end):
    files = {"d.csv": f"start [h],end [h]\n{start},4\n{start},6\n9,9\n7,12\n15,{end}\n11,{end}\n"}
    results = check(OPEN, files)
    assert_fits(results, left=[4, 6], uncensored=[9], interval=[[7, 12]], right=[15, 11])
    assert (results.value("w.failures"), results.value("w.units")) == (4, 6)
    assert [own["code"] for own in results["findings"]] == ["few-failures"]
    assert "failed by that time" in html(OPEN, files)


@pytest.mark.parametrize("word", ["Run-out", "RUN OUT", "runout", "right", "Suspended"])
@pytest.mark.parametrize("header", ["status", "censoring"])
def test_words_for_each_kind_of_censoring(check, word, header):
    results = check(BODY, {"d.csv": WORDED.format(word).replace("status", header)})
    assert_fits(results, left=[4, 6], uncensored=[9], interval=[[7, 12]], right=[15, 11])
    assert [own["code"] for own in results["findings"]] == ["few-failures"]


def test_units_that_were_each_inspected_once(check):
    rows = "time,status,count\n5,left,2\n5,right,8\n10,left,6\n10,right,4\n"
    # Two points of the distribution fix both of its parameters.
    shape = np.log(np.log(0.4) / np.log(0.8)) / np.log(2)
    assert check(BODY, {"d.csv": rows}).value("w.shape") == pytest.approx(shape, rel=1e-5)


def test_a_blank_inspection_beside_a_plain_failure_has_two_readings(check):
    rows = "time,last inspection [h],failed\n4,,1\n12,7,1\n9,3,1\n15,,0\n"
    results = check(BODY, {"d.csv": rows})
    assert_fits(results, uncensored=[4], interval=[[7, 12], [3, 9]], right=[15])
    assert doubts(results) == ["d.csv:2"]
    for start in "04":
        assert doubts(check(BODY, {"d.csv": rows.replace("4,,", f"4,{start},")})) == []
    assert doubts(check(BODY, {"d.csv": rows.replace(",7,", ",,").replace(",3,", ",,")})) == []


def test_a_unit_withdrawn_within_an_interval_is_a_doubt(check):
    rows = "start [h],end [h],failed\n,4,1\n4,8,1\n4,8,0\n8,,0\n"
    results = check(OPEN, {"d.csv": rows})
    assert_fits(results, left=[4], interval=[[4, 8]], right=[8, 8])
    assert doubts(results) == ["d.csv:4"]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (",,right", "neither a start nor an end"),
        ("5,,failed", "its time is blank"),
        ("5,8,left", "has no start"),
        ("5,8,exact", "has one time"),
        ("8,5,interval", "after it was last seen sound"),
    ],
)
def test_a_status_that_its_times_contradict_is_refused(refusal, row, said):
    found = refusal(OPEN, {"d.csv": f"start [h],end [h],status\n1,2,interval\n{row}\n"})
    assert "d.csv:3" in found
    assert said in found


def test_an_interval_needs_its_start(refusal):
    assert "after: HEADER" in refusal(BODY, {"d.csv": "time,status\n4,interval\n5,failed\n"})


def test_a_status_written_with_decimals(check):
    assert check(BODY, {"d.csv": "time,event\n4,1.00\n5,0.00\n7,1.00\n"}).value("w.failures") == 2


@pytest.mark.parametrize(
    ("header", "cells", "is_doubted"),
    [
        ("entry", ("3.5", "0", "0.5", "0"), True),
        ("entry", ("0", "0", "0", "0"), False),
        ("censoring", ("left", "right", "none", "none"), True),
        ("side", ("left", "right", "left", "right"), False),
        ("run-out", ("no", "yes", "no", "no"), False),
    ],
)
def test_an_unread_column_that_changes_what_a_time_means(check, header, cells, is_doubted):
    rows = logs.csv(time=[4, 5, 7, 9], failed=[1, 0, 1, 1], **{header: cells})
    assert bool(check(BODY, {"d.csv": rows}).findings("column-not-read")) == is_doubted


def test_any_mix_of_times_and_words_is_fitted_or_refused(check):
    random = np.random.default_rng(1)
    times, words = ["", "0", "5", "9", "Inf"], ["1", "0", "left", "right", "interval", "exact"]
    for _ in range(25):
        row = ",".join([*random.choice(times, 2), random.choice(words)])
        with suppress(InputError):
            results = check(OPEN, {"d.csv": f"start [h],end [h],failed\n2,4,1\n6,,0\n{row}\n"})
            assert results.value("w.failures") == 1 + (not row.endswith((",0", "right")))
