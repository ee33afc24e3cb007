import numpy as np
import pytest
from scipy import optimize, stats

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
