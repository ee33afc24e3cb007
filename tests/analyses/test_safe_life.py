import runpy
import tracemalloc

import numpy as np
import pytest

from evidence.build import assess_folder, open_package
from evidence.storage.cache import Cache
from tests import logs
from tests.support import ROOT, edit, write_package

KNEE = "slope: 5, knee_amplitude: 100 MPa, knee_cycles: 1e6, below_knee: same_slope, source: S"
LIMIT = KNEE.replace("same_slope", "no_damage")
HANDBOOK = "a1: 9.2, a2: -3.33, a3: 0.68, a4: 12.3 ksi, unit: ksi, source: S"
FITTED = "data: [{}]".format(
    ", ".join(
        f"{{amplitude: {stress} MPa, cycles: {1e6 * (100 / stress) ** 5 * factor:.0f}}}"
        for stress in (90, 120, 160)
        for factor in (1 / 1.5, 1, 1.5)
    )
)
LOG = "flights: f.csv, channels: {load: x, altitude: h}"
NO_ALTITUDE = "flights: f.csv, channels: {load: x}"
NONE = "mean_stress: none"


def rows(*cycles, unit="MPa"):
    listed = (f"{{max: {high} {unit}, min: {low} {unit}, cycles: {n}}}" for high, low, n in cycles)
    return f"table: [{', '.join(listed)}], duration: 1 h"


def package(spectrum, curve=KNEE, fatigue=NONE, criterion="f.safe_life >= 1 h", more=""):
    return (
        f"analyses:\n  s: {{kind: load_spectrum, {spectrum}}}\n  c: {{kind: sn_curve, {curve}}}\n"
        f"  f: {{kind: fatigue, spectrum: s, curve: c, scatter_factor: 4, {fatigue}}}\n{more}"
        f"requirements: [{{id: R, text: T., criterion: {criterion}}}]\n"
    )


def flight(ground=-40, level=80, peak=160, unit="MPa", seconds=(0, 1000), noise=0):
    """800 s in the air, with one pull-up from level flight."""
    time = np.arange(*seconds, dtype=float)
    altitude = np.interp(time, [0, 100, 200, 700, 900, 999], [50, 50, 550, 550, 50, 50])
    corners = [0, 80, 90, 400, 410, 420, 910, 920]
    load = np.interp(time, corners, [ground, ground, level, level, peak, level, level, ground])
    load += np.random.default_rng(1).uniform(-noise, noise, len(time))
    lines = (f"{t},{h},{x}\n" for t, h, x in zip(time, altitude, load, strict=True))
    return f"Time [s],h [m],x [{unit}]\n" + "".join(lines)


@pytest.mark.parametrize(
    ("constants", "cycles", "life"),
    [
        ("a1: 11.1, a2: -3.97, a3: 0.56, a4: 15.8", [(40, 0, 1)], 403_881),
        ("a1: 11.1, a2: -3.97, a3: 0.56, a4: 15.8 ksi", [(30, -30, 1)], 213_119),
        ("a1: 14.86, a2: -5.80, a3: 0.49, a4: 0", [(40, 4, 1)], 498_993),
        ("a1: 10, a2: -3.96, a3: 0.64, a4: 0", [(10.49, 0, 1), (5.25, 0, 10), (1.75, 0, 100)],
         524_968),
    ],
)  # fmt: skip
def test_handbook_curves_as_fatpack_has_them(check, constants, cycles, life):
    results = check(package(rows(*cycles, unit="ksi"), f"{constants}, unit: ksi, source: S", ""))
    assert results.value("f.life") == pytest.approx(life, rel=1e-5)
    assert results.status("R") == "compliant"


@pytest.mark.parametrize(
    ("curve", "fatigue"),
    [
        (HANDBOOK, "concentration_factor: 1.3"),
        (KNEE.replace("same_slope", "haibach"), NONE),
        (KNEE, "mean_stress: goodman, ultimate: 70 ksi, compressive_mean: credit"),
        (KNEE + ", ratio: 0.1", "mean_stress: goodman, ultimate: 480 MPa"),
        (KNEE + ", ratio: 0.1", "mean_stress: gerber, ultimate: 480 MPa"),
        (KNEE + ", ratio: 0.1", "mean_stress: swt, concentration_factor: 1.3"),
        (FITTED + ", ratio: 0", "mean_stress: walker, walker_exponent: 0.7, basis: lower"),
    ],
)
def test_the_printed_steps_give_the_life_that_is_summed(check, curve, fatigue):
    fatigue += ", stress_per_load: -10 MPa/kN, stress_at_zero_load: 3 ksi"
    results = check(package(rows((2, -14, 3), unit="kN"), curve, fatigue))
    assert results.value("f.damage") == pytest.approx(3 / results.value("f.worst.cycles"))


@pytest.mark.parametrize(
    ("unit", "per_load"), [("ue", "100 GPa"), ("ue", "0.1 MPa/ue"), ("Nm", "100 MPa/kNm")]
)
def test_any_load_becomes_a_stress(check, unit, per_load):
    fatigue = f"{NONE}, stress_per_load: {per_load}"
    assert check(package(rows((1000, -1000, 1), unit=unit), KNEE, fatigue)).value(
        "f.life"
    ) == pytest.approx(1e6)


def test_lives_and_the_stress_factor_of_a_power_law(check):
    spectrum = rows((200, -200, 10)) + ", flight_count: 2"
    results = check(
        package(spectrum, KNEE, f"{NONE}, damage_at_failure: 0.5, required_flights: 50")
    )
    assert results.value("f.safe_life") == pytest.approx(1e6 / 32 / 10 * 0.5 / 4)
    assert results.value("f.safe_flights") == pytest.approx(2 * results.value("f.safe_life"))
    assert results.value("f.stress_factor") ** 5 == pytest.approx(781.25 / 50)


def test_the_ground_counts_though_the_phases_leave_it_out(check, html):
    files = {"f.csv": flight()}
    results = check(package(LOG), files)
    assert results.value("s.max_range") == 80
    assert results.value("f.flights") == pytest.approx(1e6)  # one cycle from -40 to 160 MPa
    assert results.value("f.life") == pytest.approx(1e6 * 800 / 3600, rel=0.02)
    assert results.column("f.by_phase", "phase")[0] == "ground-air-ground cycle"
    assert results.status("R") == "compliant"
    assert "safe life is" in html(package(LOG), files)


def test_a_landing_gear_has_its_highest_load_on_the_ground(check):
    results = check(package(LOG), {"f.csv": flight(ground=200, level=0, peak=10)})
    assert results.value("f.flights") == pytest.approx(1e6)
    assert results.status("R") == "compliant"


@pytest.mark.parametrize(
    ("spectrum", "text", "fatigue"),
    [
        (NO_ALTITUDE + ", ground_load: -40 MPa", flight(seconds=(250, 650)), ""),
        (LOG + ", ground_load: -0.5 g", flight(1, 1, 2, "g"), ", stress_per_load: 80 MPa/g0"),
        ("table: f.csv, duration: 1 h, flight_count: 1, base_load: 80 MPa, ground_load: -40 MPa",
         "Stress [MPa],Cycles\n160,1\n81,5", ""),
    ],
)  # fmt: skip
def test_a_ground_load_gives_the_missing_cycle(check, spectrum, text, fatigue):
    results = check(package(spectrum, KNEE, NONE + fatigue, "f.safe_flights > 1"), {"f.csv": text})
    assert results.value("f.flights") == pytest.approx(1e6, rel=0.011)
    assert results.status("R") == "compliant"


GUSTS = "table: f.csv, duration: 1 h, mean_load: 0"
TWO = "flights: [f.csv, g.csv], channels: {load: x, altitude: h}"
ONE_IS_DEAD = f"""
  a: {{kind: load_spectrum, {rows((99, -99, 1))}}}
  b: {{kind: load_spectrum, {NO_ALTITUDE}}}
"""
WITH_GAP = flight().replace("\n".join(flight().split("\n")[20:70]) + "\n", "")


@pytest.mark.parametrize(
    ("body", "files", "code"),
    [
        (package(LOG), [flight(seconds=(150, 850))], "ground-missing"),
        (package(LOG + ", phases: none"), [flight(seconds=(0, 600))], "ground-missing"),
        (package(LOG, KNEE, f"{NONE}, stress_per_load: 80 MPa/g0"), [flight(1, 1, 2, "g")],
         "ground-missing"),
        (package(LOG + ", ground_load: -0.3 g", KNEE, f"{NONE}, stress_per_load: 80 MPa/g0"),
         [flight(-1, -1, -2, "g")], "ground-missing"),
        (package(LOG), [flight(80, 80, 80, noise=50)], "ground-missing"),
        (package(TWO), [flight(), flight(200, 320, 400)], "ground-missing"),
        (package(GUSTS.replace("load: 0", "load: 90 MPa")),
         ["Amplitude [MPa],Exceedances\n20,900\n80,0"], "ground-missing"),
        (package(LOG + ", phases: none"), [flight()], "ground-time"),
        (package(NO_ALTITUDE), [flight()], "ground-time"),
        (package(LOG), [WITH_GAP], "missing-samples"),
        (package(TWO), [flight(), flight(0, 1, 2)], "suspect-samples"),
        (package(TWO), [flight(), flight()], "repeated-flight"),
        (package(GUSTS), ["Amplitude [MPa],Exceedances\n50,900\n120,200"], "spectrum-cut-off"),
        (package(rows((170, -170, 1)), FITTED), [], "beyond-tests"),
        (package(rows((120, -120, 1), (60, -60, 9)), FITTED), [], "beyond-tests"),
        (package(rows((450, -450, 1))), [], "beyond-tests"),
        (package(rows((250, 150, 1)), HANDBOOK + ", highest_ratio: 0.5", ""), [], "beyond-tests"),
        (package(rows((120, -120, 1)), FITTED, f"{NONE}, required_life: 1 h",
                 "f.stress_factor > 2"), [], "beyond-tests"),
        (package(rows((490, 480, 0.001)), KNEE, "mean_stress: goodman, ultimate: 480 MPa"), [],
         "above-ultimate"),
        (package(rows((200, 0, 1)), KNEE, ""), [], "mean-ignored"),
        (package(rows((90, -90, 1)), KNEE + ", ratio: 10"), [], "mean-ignored"),
        (package("table: [{range: 90 MPa, cycles: 1}], duration: 1 h", KNEE, ""), [],
         "mean-ignored"),
        (package("table: [{range: 300 MPa, cycles: 1}], duration: 1 h", HANDBOOK, ""), [],
         "mean-assumed"),
        (package(rows((20, -200, 1)), KNEE, "mean_stress: swt"), [], "mostly-compressive"),
        (package(rows((101, -101, 1), (99, -99, 1000)), LIMIT), [], "near-fatigue-limit"),
        (package(rows((9, -9, 1), unit="N"), KNEE, f"{NONE}, stress_per_load: 10 MPa/kN"), [],
         "unusual-value"),
        (package(rows((9e4, 0, 1), unit="ue"), KNEE, f"{NONE}, stress_per_load: 70 MPa"), [],
         "doubtful-units"),
        (package(rows((200, 0, 1)), KNEE, "mean_stress: goodman, ultimate: 480 GPa"), [],
         "unusual-value"),
        (package(rows((99, -99, 1)), criterion="f.life > 1 h"), [], "scatter-not-applied"),
        (package(rows((99, -99, 1)), FITTED).replace("factor: 4", "factor: 1"), [],
         "scatter-not-applied"),
        (package(NO_ALTITUDE, criterion="f.damage < 1"), [flight(5, 5, 5)], "no-cycles"),
        (package("mix: {a: 50 %, b: 50 %}", more=ONE_IS_DEAD), [flight(5, 5, 5)], "no-cycles"),
    ],
)  # fmt: skip
def test_a_life_in_doubt_does_not_pass(check, body, files, code):
    results = check(body, dict(zip(("f.csv", "g.csv"), files, strict=False)))
    assert code in {finding["code"] for finding in results.blocking()}
    assert results.status("R") == "open"


def test_time_on_the_ground_does_not_change_the_flights(check):
    body = package(NO_ALTITUDE, criterion="f.safe_flights > 1")
    assert check(body, {"f.csv": flight()}).status("R") == "compliant"


def test_with_no_damage_the_margin_is_on_stress(check, html):
    body = package(rows((50, -50, 1e9)), LIMIT)
    assert check(body).status("R") == "open"
    assert "sets no limit" in html(body)
    results = check(body.replace("f.safe_life >= 1 h", "f.limit_factor >= 1.5"))
    assert results.value("f.limit_factor") == pytest.approx(2)
    assert results.status("R") == "compliant"


def test_a_mix_of_three_usages(check):
    """Lives of 50,000, 6500 and 1000 h, for 40, 15 and 5 minutes of each hour."""
    parts = {"a": 50_000, "b": 6500, "d": 1000}
    more = "".join(
        f"  {name}: {{kind: load_spectrum, {rows((100, -100, 1e6 / life))}}}\n"
        for name, life in parts.items()
    )
    results = check(package("mix: {a: =40 / 60, b: 25 %, d: =5 / 60}", more=more))
    assert results.value("f.life") == pytest.approx(7400.38, abs=0.01)
    assert results.column("f.by_mission", "mission") == ["d", "b", "a"]


def test_each_airframe_has_the_damage_of_its_own_flights(check):
    listed = "{file: 'a*', airframe: SN 1}, {file: b, airframe: SN2}, {file: c, airframe: sn-1}"
    peaks = {"a1": 160, "a2": 260, "b": 360, "c": 200}
    files = {name: flight(peak=peak) for name, peak in peaks.items()}
    body = package(LOG.replace("f.csv", f"[{listed}]"), criterion="f.most_used < 1e-4")
    results = check(body, files)
    assert results.column("f.airframes", "airframe") == ["SN2", "SN 1"]
    assert results.column("f.airframes", "damage") == pytest.approx(
        [2**5 / 1e6, (1 + 1.5**5 + 1.2**5) / 1e6]
    )
    assert results.value("f.most_used") == pytest.approx(4 * 2**5 / 1e6)
    assert "That of SN2." in results["requirements"]["R"]["reasons"]


@pytest.mark.parametrize("is_noted", [False, True])
def test_an_airframe_that_falls_short_of_the_fleet_is_named(check, is_noted):
    logs = LOG.replace("f.csv", "[{file: a, airframe: SN1}, {file: b, airframe: SN2}]")
    files = {"a": flight(peak=160), "b": flight(peak=360)}
    first = check(package(logs), files)
    hardest, fleet = first.value("f.shortest_safe_life"), first.value("f.safe_life")
    assert fleet / hardest == pytest.approx(2 * 2**5 / (1 + 2**5))
    hours = (hardest + fleet) / 2 if is_noted else hardest / 2
    results = check(package(logs, KNEE, f"{NONE}, required_life: {hours} h"), files)
    noted = [finding for finding in results["findings"] if finding["code"] == "hard-usage"]
    assert ["SN2" in finding["message"] for finding in noted] == [True] * is_noted


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (
            package(rows((9, 0, 1))).replace("scatter_factor: 4, ", ""),
            "'scatter_factor' is missing",
        ),
        (package(rows((9, 0, 1), unit="kN")), "give stress_per_load in MPa/N"),
        (package(rows((2, 0, 1), unit="g"), KNEE, "stress_per_load: 60 MPa/g"), "in MPa/g0"),
        (package(rows((9, 0, 1)), HANDBOOK, "mean_stress: swt"), "allows for the mean stress"),
        (package(rows((9, 0, 1)), KNEE, "mean_stress: goodman"), "'ultimate' is missing"),
        (package(rows((9, 0, 1)), KNEE, "basis: lower"), "only a curve that is fitted"),
        (package(rows((9, 0, 1)), KNEE, "required_flights: 9"), "give it 'flight_count'"),
        (package(rows((9, 0, 1)), KNEE + ", ratio: 10", "mean_stress: swt"), "compressive mean"),
        (package("table: [{stress: 9 MPa, cycles: 1}], duration: 1 h"), "peak loads and no ranges"),
        (package(LOG.replace("f.csv", "[a, {file: b, airframe: X}]")), "have an 'airframe'"),
    ],
)
def test_refusals(refusal, body, words):
    assert words in refusal(body)


def test_a_spectrum_from_the_cache_gives_its_cycles_again(tmp_path):
    more = f"  a: {{kind: load_spectrum, {LOG}}}\n"
    body = package("mix: {a: 100 %}", more=more)
    folder = write_package(tmp_path / "p", body, {"f.csv": flight()})

    def flights(reran):
        assessment = assess_folder(open_package(folder), Cache(tmp_path / "cache"))
        assert assessment.reran == reran
        return assessment.ledger.values["f.flights"].value

    assert flights(["a", "s", "c", "f"]) == flights([]) == pytest.approx(1e6)
    edit(folder / "package.yaml", NONE, f"{NONE}, concentration_factor: 2")
    assert flights(["f"]) == pytest.approx(1e6 / 2**5)
    (folder / "f.csv").write_text(flight(ground=60))
    assert flights(["a", "s", "f"]) == pytest.approx(1e6)


def test_memory_does_not_grow_with_the_fleet(check):
    def peak(flights):
        noise = np.random.default_rng(1).normal(0, 40, size=(flights, 200_000))
        files = {f"{flights}/{n}": logs.matlab(x=row) for n, row in enumerate(noise)}
        channels = "channels: {load: {name: x, unit: MPa, rate: 1 Hz}}"
        tracemalloc.start()
        results = check(package(f"flights: '{flights}/*', {channels}"), files)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert len(results.column("f.by_flight", "file")) == flights
        return most

    assert peak(9) < 1.2 * peak(3)


def test_the_spars_data_are_those_of_their_script(tmp_path):
    data = ROOT / "inputs" / "uav" / "data"
    runpy.run_path(data / "make_spar_data.py")["write_data"](data / "flights", tmp_path)
    kept = {path.name: path.read_bytes() for path in (data / "spar").iterdir()}
    assert {path.name: path.read_bytes() for path in (tmp_path / "spar").iterdir()} == kept
