import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest

from tests import logs
from tests.support import workbook

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]  # the example of ASTM E1049
OTHER = [0, 20, 0, 20, 0, 20, 0, 20, 0]
SECONDS = list(range(9))
PLAIN = logs.csv(time_s=SECONDS, torque=ASTM)
AVIONICS = (
    '#airframe_info, log_version="1.00", airframe_name="Test"\n#yyy-mm-dd, hh:mm:ss, in\n'
    "  Lcl Date, Lcl Time,   torque, Mode\n"
    + "".join(
        f"2026-01-02, {23 * (n < 4):02}:{59 * (n < 4):02}:{(56 + n) % 60:02}, {v:8.2f}, GPS\n"
        for n, v in enumerate(ASTM)
    )
    + "2026-01-03, 00:00:05,       99"
)


def spectrum(flights="[f]", channels="load: {name: torque, unit: Nm}", more=""):
    fields = f"flights: {flights}, channels: {{{channels}}}, {more}"
    return f"analyses:\n  s: {{kind: load_spectrum, {fields}}}\n"


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("torque", {"f": PLAIN}),
        ("torque", {"f": "# a, comment, with, commas\n" + PLAIN.replace("\n3,", "\n# note\n\n3,")}),
        ("torque", {"f": PLAIN.replace("time_s,torque", "time,torque\ns,Nm")}),
        ("torque", {"f": PLAIN.replace(",", ";").replace("\n", ",0\n").replace("e,0", "e")}),
        ("torque", {"f": PLAIN.replace(",", "\t").encode("utf-16")}),
        ("torque", {"f": PLAIN.replace(",", "   ")}),
        ("torque", {"f": PLAIN.replace("\n", ",\n")}),
        ("torque", {"f": "# " + PLAIN}),
        ("torque", {"f": AVIONICS}),
        ("torque", {"f": workbook(S=[["Flight 7"], ["Time [s]", "Torque"], *enumerate(ASTM)])}),
        ("torque", {"f": logs.parquet({"time_ms": np.arange(9) * 1000, "torque": np.int8(ASTM)})}),
        (
            "torque",
            {
                "f": logs.parquet(
                    {"time": pd.date_range("2026-01-02", periods=9, freq="s"), "torque": ASTM}
                )
            },
        ),
        ("a.b.torque", {"f": logs.matlab(a={"time_s": SECONDS, "b": {"torque": np.int8(ASTM)}})}),
        ("TORQ", {"f": logs.matlab(TORQ={"data": ASTM, "Rate": 1, "Units": "NM*"})}),
        ("m[1]", {"f": logs.matlab(t_s=SECONDS, m=np.array([OTHER, ASTM]).T)}),
        ("log.torque", {"f": logs.matlab_hdf5(time_s=SECONDS, torque=ASTM)}),
        ("servo.output[1]", {"f": logs.ulog([ASTM, OTHER])}),
        ("servo_1.output[1]", {"f": logs.ulog([OTHER, ASTM])}),
        ("SRV.Pos", {"f": logs.dataflash([ASTM, OTHER])}),
        ("SRV[1].Pos", {"f": logs.dataflash([OTHER, ASTM])}),
        (
            "servo.x",
            {
                "f/log_7_servo_0.csv": logs.csv(timestamp=np.arange(9) * 10**6, x=ASTM),
                "f/log_7_servo_1.csv": logs.csv(timestamp=np.arange(9) * 10**6, x=OTHER),
                "f/log_7_other_servo_0.csv": logs.csv(timestamp=np.arange(9) * 10**6, x=OTHER),
            },
        ),
    ],
)
def test_every_format_gives_the_astm_count_and_its_own_time(check, name, files):
    results = check(spectrum(channels=f"load: {{name: '{name}', unit: Nm}}"), files)
    assert results.column("s.ranges", "range") == [3, 4, 6, 8, 9]
    assert results.column("s.ranges", "cycles") == [0.5, 1.5, 0.5, 1, 0.5]
    assert results.value("s.duration") == pytest.approx(8 / 3600)


def test_a_missing_library_is_named_with_its_command(refusal, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyulog", None)
    assert "pip install pyulog" in refusal(spectrum(), {"f": logs.ulog([ASTM])})


@pytest.mark.parametrize(
    ("body", "content", "words"),
    [
        (spectrum(channels="load: {name: torqe, unit: Nm}"), PLAIN, "did you mean 'torque'"),
        (spectrum(channels="load: torque"), PLAIN, "has no unit"),
        (spectrum(channels="load: {name: torque, unit: m}"), PLAIN, "does not convert"),
        (spectrum(), PLAIN.replace("torque", "torque [kNm]"), "kN*m"),
        (spectrum(), PLAIN.replace("3,5", "3,5,5"), "f:5: the line has more cells"),
        (spectrum(), PLAIN.replace("3,5", "3,five"), "f:5: 'five'"),
        (spectrum(), PLAIN.replace("time_s", "x"), "'rate'"),
        (spectrum(), logs.csv(time=np.arange(9) * 20, torque=ASTM), "has no unit"),
        (spectrum(), "time_s,torque\n", "no samples"),
        (spectrum(), b"PAR1 broken", "Parquet"),
        (spectrum(), b"ULog broken", "ULog"),
        (spectrum("['*.csv']"), PLAIN, "no file matches"),
        (spectrum(more="phases: auto"), PLAIN, "altitude"),
        (spectrum(more="phases: {a: [0 s, 5 s], b: [4 s, 8 s]}"), PLAIN, "before 'a' ends"),
        (spectrum(more="phases: {a: [50 s, 60 s]}"), PLAIN, "no flight has any time"),
        (spectrum(more="load: {model: proportional}"), PLAIN, "max_torque"),
    ],
)
def test_refusals(refusal, body, content, words):
    assert words in refusal(body, {"f": content})


def test_the_hinge_moment_of_channels_at_different_rates(check, html):
    files = {"f": logs.matlab(d=[1000, 1000, 1010, 1000, 1000], a=[2, 2, 2], v=[10, 30])}
    body = spectrum(
        channels="deflection: {name: d, zero: 1000, scale: 0.5, unit: deg, rate: 4 Hz}, "
        "alpha: {name: a, unit: deg, rate: 2 Hz}, airspeed: {name: v, unit: m/s, rate: 1 Hz}",
        more="load: {model: hinge_moment, area: 0.5 m^2, chord: 200 mm, "
        "ch_alpha: -0.01 1/deg, ch_delta: -0.02 1/deg}",
    )
    results = check(body, files)
    expected = 1.225 * 20**2 / 2 * 0.5 * 0.2 * (0.01 * 2 + 0.02 * 5)
    assert results.value("s.max_load") == pytest.approx(expected)
    assert results.value("s.load.torque") == pytest.approx(-expected)
    assert "hinge moment" in html(body, files)


def test_faults_are_reported_and_only_invalid_samples_are_dropped(check):
    time = np.arange(400) / 10
    torque = np.sin(time)
    torque[[0, 1, 200]], torque[50], time[300:] = -90, np.nan, time[300:] + 5
    files = {"f": logs.csv(time_s=time, torque=torque)}
    kept = check(spectrum(), files)
    assert kept.value("s.max_load") == 90
    assert [f["source"] for f in kept.findings("missing-samples")] == ["f:52", "f:301"]
    assert "3 of 400" in kept.findings("suspect-samples")[0]["message"]
    dropped = check(spectrum(channels="load: {name: torque, unit: Nm, valid: [-2, 2 Nm]}"), files)
    assert dropped.value("s.max_load") == pytest.approx(1, abs=0.01)
    assert "dropped" in dropped.findings("suspect-samples")[0]["message"]


def test_sound_signals_raise_no_finding(check):
    time, noise = np.arange(5000) / 10, np.random.default_rng(1).normal(size=5000)
    for torque in (noise, np.sin(time), 1.0 * (time % 100 > 90), np.cumsum(noise)):
        assert check(spectrum(), {"f": logs.csv(time_s=time, torque=torque)})["findings"] == []


def test_the_cycle_across_phases_is_kept_and_the_ground_is_left_out(check):
    time = np.arange(1000.0)
    altitude = np.interp(time, [0, 100, 200, 700, 900, 999], [50, 50, 550, 550, 50, 50])
    torque = np.interp(
        time, [0, 50, 60, 140, 150, 160, 870, 880, 890], [0, 99, 0, 0, 7, 0, 0, -8, 0]
    )
    channels = "load: {name: torque, unit: Nm}, altitude: {name: h, unit: m}"
    results = check(
        spectrum(channels=channels), {"f": logs.csv(time_s=time, torque=torque, h=altitude)}
    )
    assert results.value("s.max_range") == 15
    assert results.value("s.duration") == pytest.approx(800 / 3600, rel=0.01)
    assert results.column("s.phases", "phase") == ["take-off", "cruise", "descent", "landing"]
    assert sum(results.column("s.spectrum", "landing")) == 1


def test_phases_by_hand_for_all_flights_or_for_one(check):
    flights = "[f, {file: g, phases: {late: [6 s, 8 s]}}]"
    body = spectrum(flights, more="phases: {early: [0 s, 2 s], late: [2 s, 4 s]}")
    results = check(body, {"f": PLAIN, "g": PLAIN + "\n"})
    assert results.column("s.flights", "duration") == [4, 2]
    assert results.column("s.flights", "cycles") == [2, 1]


@pytest.mark.parametrize("bins", [1, 3, 7, 10, 49])
def test_exactly_the_bins_asked_for_and_no_cycle_lost(check, bins):
    results = check(spectrum(more=f"bins: {bins}"), {"f": PLAIN})
    counts = results.column("s.spectrum", "cycles")
    assert (len(counts), sum(counts)) == (bins, 4)
    assert counts[-1] >= 1


def test_a_constant_load_has_no_cycles(check, html):
    files = {"f": logs.csv(time_s=SECONDS, torque=[3] * 9)}
    assert check(spectrum(), files).value("s.cycles") == 0
    assert "no cycles" in html(spectrum(), files)


def test_memory_does_not_grow_with_the_flights(check):
    def peak(flights):
        noise = np.random.default_rng(1).normal(size=(flights, 400_000))
        files = {f"{flights}/{n}": logs.matlab(torque=row) for n, row in enumerate(noise)}
        body = spectrum(f"['{flights}/*']", "load: {name: torque, unit: Nm, rate: 1 Hz}")
        tracemalloc.start()
        assert check(body, files).value("s.cycles") == pytest.approx(noise.size / 3, rel=0.01)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(16) < 1.2 * peak(4)
