"""Loads that are no torque, the forms of a table, and mixes."""

import pytest

GEAR_TEST = """
  t: {kind: life_test, spectrum: s, mttf: 1000 h, confidence: 90 %, shape: 2, specimens: 2,
      heat_treatment: case_carburized, test_torque: 30 Nm, frequency: 1 Hz}
"""


def ready(more="", table="t.csv"):
    return f"analyses:\n  s: {{kind: load_spectrum, table: {table}, duration: 10 h, {more}}}\n"


def blocking(results):
    return {finding["code"] for finding in results.blocking()}


@pytest.mark.parametrize(
    ("text", "more"),
    [
        ("Amplitude [MPa],Mean [MPa],Cycles\n40,60,7", ""),
        ("Stress range [MPa],Mean stress [GPa],Occurrences\n80,0.06,7", ""),
        ("Smax [MPa],Smin [MPa],n\n100,20,7", ""),
        ("Peak [MPa],Valley [MPa],Count\n100,20,7", ""),
        ("Max [MPa],R,Cycles per 10 h\n100,0.2,7", ""),
        ("Max [MPa],Min [MPa],Range [MPa],Mean [MPa],Cycles\n100,20,80,60,7", ""),
        ("응력 진폭 [MPa],횟수\n40,7", "mean_load: 60 MPa"),
        ("Stress [MPa],Cycles per flight\n100,7", "base_load: 20 MPa, flight_count: 1"),
        ("Stress [MPa],Exceedances\n100,7\n20,7", "base_load: 20 MPa, levels: steps"),
    ],
)
def test_each_form_gives_the_same_cycles(check, text, more):
    results = check(ready(more), {"t.csv": text})
    found = [results.value(f"s.{name}") for name in ("lowest_load", "highest_load", "cycles")]
    assert found == pytest.approx([20, 100, 7])
    assert results["findings"] == []


@pytest.mark.parametrize(
    ("written", "load", "unit"),
    [("kNm", 2000, "N*m"), ("kN", 2000, "N"), ("GPa", 2000, "MPa"), ("um/m", 2, "ue"),
     ("g", 2, "g0"), ("ft/s^2", 0.6096 / 9.80665, "g0"), ("%", 0.02, ""), ("-", 2, "")],
)  # fmt: skip
def test_any_load_from_a_table_or_a_log(check, refusal, written, load, unit):
    files = {
        "t.csv": f"Max [{written}],Min [{written}],Cycles\n2,1,5\n",
        "f.csv": f"Time [s],x [{written}]\n0,1\n1,2\n2,1\n",
    }
    logged = "analyses:\n  s: {kind: load_spectrum, flights: f.csv, channels: {load: x}}\n"
    if written == "-":
        logged = logged.replace("load: x", "load: {name: x, unit: '-'}")
    for body in (ready(), logged):
        results = check(body, files)
        assert (results.value("s.max_load"), results.unit("s.max_load")) == (
            pytest.approx(load),
            unit,
        )
        if unit != "N*m":
            assert "the test needs torques" in refusal(body + GEAR_TEST, files)


def test_a_capital_g_is_gravity_too(check):
    results = check(ready("base_load: 1 g"), {"t.csv": "NZ [G],CYCLES\n3,5"})
    assert (results.value("s.max_range"), results.unit("s.max_range")) == (2, "g0")


def test_peaks_and_valleys_of_equal_rank_are_paired(check):
    text = "Load [kN],Cumulative cycles\n30,1\n20,10\n5,4\n-10,1\n"
    results = check(ready("base_load: 10 kN, levels: steps"), {"t.csv": text})
    assert results.column("s.ranges", "range") == [10e3, 15e3, 40e3]
    assert results.column("s.ranges", "cycles") == [6, 3, 1]


@pytest.mark.parametrize("header", ["Gust load factor", "Incremental load factor"])
def test_levels_that_may_be_half_of_each_cycle_block(check, header):
    body = ready("base_load: 1 g", f"{{file: t.csv, columns: {{level: {header}}}}}")
    files = {"t.csv": f"{header} [g],Exceedances\n3,0\n1.5,90"}
    assert blocking(check(body, files)) == {"doubtful-column"}


def test_a_multiple_in_the_header_of_the_cycles_counts(check, refusal):
    body = ready(table="{file: t.csv, columns: {cycles: NAME}}")
    text = "Max [kN],Min [kN],NAME\n9,1,5"
    for name, cycles in (("kilocycles", 5e3), ("Megacycles", 5e6)):
        results = check(body.replace("NAME", name), {"t.csv": text.replace("NAME", name)})
        assert results.value("s.cycles") == cycles
    assert "logarithm" in refusal(
        body.replace("NAME", "log N"), {"t.csv": text.replace("NAME", "log N")}
    )


def test_a_level_that_is_exceeded_is_not_the_peak(check):
    body = ready("mean_load: 0") + "requirements: [{id: R, text: T., criterion: s.max_load < 6 kN}]"
    text = "Amplitude [kN],Exceedances\n1,900\n3,40\n5,{}\n"
    assert check(body, {"t.csv": text.format(2)}).status("R") == "open"
    assert check(body, {"t.csv": text.format(0)}).status("R") == "compliant"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Min [kN],Max [kN],Cycles\n0,10,900\n10,20,50\n20,30,4", "doubtful-column"),
        ("Max [kN],Min [kN],Range [kN],Mean [kN],Cycles\n9,1,4,5,7", "doubtful-rows"),
        ("Max [kN],Min [kN],Cycles,Dynamic factor\n9,1,7,1.3", "column-not-read"),
        ("Max [kN],Min [kN],Cycles,Flights\n9,1,7,200000", "column-not-read"),
        ("Max [MPa],Min [MPa],At the hole [MPa],Cycles\n9,1,25,7", "column-not-read"),
        ("Max [kN],Min [kN],Count\n9,1,0.1\n5,1,0.9", "doubtful-units"),
        ("Amplitude [kN],Static [kN],Cycles\n9,4,7", "column-not-read"),
        ("Range [Nm],Ratio,Cycles\n9,3,7", "doubtful-column"),
        ("Cycles per flight\nMax [kN],Min [kN],Cycles\n9,1,7", "doubtful-units"),
        ("Max [kN],Min [kN],Cycles per block\n9,1,7", "doubtful-column"),
        ("Amplitude [kN],Mean [kN],Probability of exceedance\n9,0,0.1\n1,0,1", "doubtful-units"),
    ],
)
def test_what_blocks(check, text, code):
    assert code in blocking(check(ready(), {"t.csv": text}))


@pytest.mark.parametrize(
    ("text", "more", "words"),
    [
        ("Max [kN],Min [kN],Cycles per 1000 h\n9,1,7", "", "give duration: 1000 h"),
        ("Max [kN],Min [kN],Cycles per flight\n9,1,7", "", "give flight_count: 1"),
        ("Amplitude [kN],Exceedances\n1,5\n2,50", "", "t.csv:2: each level"),
        ("Amplitude [lb],Cycles\n1,5", "", "lbf"),
        (
            "Max [%],Min,Cycles\n50,10,5",
            "",
            "'Min' has no unit",
        ),
        ("Max [kN],Min [kN],Cycles\n9,1,7", "mean_load: 1 kN", "does not use 'mean_load'"),
        ("Range [kN],Cycles\n9,7", "mean_load: 1 MPa", "does not convert"),
        ("Max [kN],Min [kN],Cycles\n9,1,7", "ground_load: 0", "'flight_count' is missing"),
        ("Speed [m/s],Cycles\n9,7", "", "the table needs"),
    ],
)
def test_refusals(refusal, text, more, words):
    assert words in refusal(ready(more), {"t.csv": text})


MIX = """
analyses:
  a: {kind: load_spectrum, table: [{torque: 10 Nm, cycles: 6}], duration: 2 h, flight_count: 1}
  b: {kind: load_spectrum, table: [{torque: 20 Nm, cycles: 5}], duration: 1 h, flight_count: 2}
  s: {kind: load_spectrum, mix: {a: 75 %, b: 25 %}}
"""


def test_a_mix_by_hours_or_by_flights(check):
    assert check(MIX).value("s.cycle_rate") == pytest.approx(0.75 * 3 + 0.25 * 5)
    by_flights = check(MIX.replace("25 %}", "25 %}, share_of: flights"))
    hours = 0.75 * 2 + 0.25 * 0.5
    assert by_flights.value("s.cycle_rate") == pytest.approx((0.75 * 6 + 0.25 * 2.5) / hours)
    assert by_flights.value("s.flight_count") == pytest.approx(1000 / hours)


def test_a_gear_test_takes_a_mix_as_it_does_the_same_table(check):
    rows = "[{torque: 10 Nm, cycles: 22.5}, {torque: 20 Nm, cycles: 12.5}]"
    expected = check(ready(table=rows) + GEAR_TEST).value("t.rig_time")
    assert check(MIX + GEAR_TEST).value("t.rig_time") == pytest.approx(expected)


def test_a_mix_keeps_the_doubts_of_its_spectra(check):
    body = MIX.replace("torque", "range")
    body += "requirements: [{id: R, text: T., criterion: s.max_load < 99 Nm}]"
    assert check(body).status("R") == "open"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [("25 %", "15 %", "add up to 90 %"), ("20 Nm", "20 N", "mix spectra of one load"),
     ("b: 25", "s: 25", "circular"), ("b: 25", "c: 25", "no load_spectrum named 'c'")],
)  # fmt: skip
def test_refusals_of_a_mix(refusal, old, new, words):
    assert words in refusal(MIX.replace(old, new))
