"""The worked cases are those of a page-cited public transcription of NSWC-11."""

import json
import math

import pytest

from tests.reports import assert_whole
from tests.support import workbook

MOTOR = {"model": "nswc_motor", "type": "single_phase_ac"}
SPRING = {
    "model": "nswc_spring", "shear_modulus": "11.5e6 psi", "wire_diameter": "0.085 in",
    "coil_diameter": "0.58 in", "active_coils": 14, "tensile_strength": "245 ksi",
    "stroke": "1.07 in", "cycle_rate": "0.1 Hz",
}  # fmt: skip
CONSTANTS = (
    "family,source,lambda_ob [FPMH],lambda_eb [FPMH],lambda_tcb [FPMH],lambda_ind [FPMH],"
    "lambda_sjb [FPMH],beta,dc1_op,dc1_nonop,ea_op,ea_nonop,cr1,dt1\n"
    "switch,Made up,1,2,3,4,5,0.1,0.25,0.75,0.2,0.3,700,80\n"
)
PARTS = [
    (MOTOR | {"shaft": "0.5 FPMH", "bearings": "4 FPMH", "gears": "0.75 FPMH"}, "rate", 52.151),
    (MOTOR | {"ambient": "80 degC"}, "C_T", 16),
    (MOTOR | {"type": "polyphase_ac", "voltage_variation": "3 %"}, "C_V", 2.58),
    (MOTOR | {"altitude": "18000 ft"}, "C_alt", 2.176),
    (MOTOR | {"override": {"winding_base": "5.65 FPMH"}}, "winding", 5.65),
    (MOTOR | {"type": "brushed_dc", "brushes": 2}, "rate", 2.17 + 40.001 + 6.4),
    ({"model": "nswc_bearing", "type": "ball", "rating": "5 kN", "load": "1 kN",
      "speed": "1800 rpm", "reliability": "90 %", "cleanliness": "laboratory"}, "rate", 863.7),
    ({"model": "nswc_bearing", "type": "roller", "life": "50000 h"}, "rate", 10.25),
    ({"model": "nswc_gear", "speed": "100 rpm", "design_speed": "100 rpm", "load_ratio": 1,
      "misalignment": "0 deg"}, "rate", 60 * 51.6),
    ({"model": "nswc_fastener", "grade": "ISO 10.9", "loading": "torsion", "impact": "heavy",
      "vibration": "high", "thread": "cut", "temperature": "71 degC"}, "rate", 1.17648),
    (SPRING, "rate", 1.11),
    ({"model": "nswc_shaft", "cycles_to_failure": 1e9, "cycle_rate": "1 Hz", "finish": "forged",
      "tensile_strength": "150 ksi", "temperature": "780 degF", "force": "100 lbf",
      "modulus": "30e6 psi", "sections": [{"length": "4 in", "diameter": "1 in"}]},
     "rate", 3.6 * 2 * 0.0043 * 100 / (30e6 * 0.007) * 64 * 64 / math.pi),
    ({"model": "nswc_brake", "type": "drum", "material": "sintered_resin", "force": "10 lbf",
      "heat_curve": "sintered_metal", "sliding_speed": "10 in/s", "sliding_time": "1 s",
      "thickness": "1 in", "area": "1 in^2", "cycle_rate": "100 1/h", "temperature": "410 degF"},
     "lining", 0.303 * 1.25 * (1.42 - 1.54 + 1.38)),
    ({"model": "217plus", "family": "switch", "year": 2003, "duty_cycle": "25 %",
      "cycles_per_year": 1400, "ambient": "15 degC", "temperature_rise": "10 degC",
      "dormant": "25 degC", "humidity_factor": 0.5}, "rate", (2 / math.e + 4) / 0.25),
]  # fmt: skip


def rates(parts, **more):
    return "analyses: " + json.dumps({"r": {"kind": "failure_rates", "parts": parts, **more}})


@pytest.mark.parametrize(("part", "name", "expected"), PARTS)
def test_worked_cases(check, part, name, expected):
    results = check(rates({"p": part}, constants="c.csv"), {"c.csv": CONSTANTS})
    assert results.value(f"r.p.{name}") == pytest.approx(expected, rel=4e-3)


def test_all_models_in_one_report(check, html):
    parts = {f"p{n}": part | {"subsystem": "ab"[n % 2]} for n, (part, _, _) in enumerate(PARTS)}
    body, files = rates(parts, constants="c.csv"), {"c.csv": CONSTANTS}
    results = check(body, files)
    total = results.value("r.subsystems.a") + results.value("r.subsystems.b")
    assert results.value("r.mtbf") == pytest.approx(1e6 / total)
    assert results["values"]["r.p0.base_rate"]["second_hand"]
    assert_whole(html(body, files), results)


def test_what_is_left_out_or_out_of_range_is_told(check):
    results = check(rates({"p": MOTOR | {"ambient": "95 degC", "shaft": "0 FPMH"}}))
    assert results.about("outside-range") == results.about("terms-omitted") == ["r.p.rate"]
    assert "‘bearings’" in results.findings("terms-omitted")[0]["message"]


def test_parts_from_a_workbook(check):
    rows = [
        ["Part", "Qty", "Model", "Type", "Ambient [°F]", "Failure rate (FIT)", "Source", "Notes"],
        ["Max. fan", 2, "nswc_motor", "brushless DC", 122, None, None, "a"],
        ["DSP #1", 3, None, None, None, 17, "Supplier"],
        ["Total", 5],
    ]
    results = check(rates("p.xlsx"), {"p.xlsx": workbook(S=rows)})
    assert results.value("r.total") == pytest.approx(2 * 81.751 + 3 * 0.017)
    assert results["values"]["r.Max_fan.ambient"]["source"] == "p.xlsx:S!E2"
    assert results.findings("column-not-read")


def test_one_source_for_the_rows_that_give_none(check, refusal):
    files = {"p.csv": "name,rate [FIT],source\nR1,100,\nC1,150,Data sheet\n"}
    results = check(rates({"file": "p.csv", "source": "Report 7"}), files)
    cited = [results["values"][f"r.{part}.given.rate"]["citation"] for part in ("R1", "C1")]
    assert cited == ["Report 7", "Data sheet"]
    assert "p.csv:2: 'source' is missing" in refusal(rates("p.csv"), files)
    assert "for all rows" in refusal(rates("p.csv"), {"p.csv": "name,rate [FIT]\nR1,1\n"})


def test_columns_that_only_describe_a_part(check):
    table = "name,type,material,temperature,rate [FIT]\nR1,Resistor,Film,85C max,100\nC1,Cap,,,150"
    results = check(rates({"file": "p.csv", "source": "a"}), {"p.csv": table})
    assert results.value("r.total") == pytest.approx(0.25)
    assert [(f["code"], f["blocks"]) for f in results["findings"]] == [("column-not-read", False)]


def test_a_type_is_read_for_the_model_that_takes_it(check):
    table = "name,model,type,life,rate [FIT]\nB,nswc_bearing,roller,50000 h,\nR1,,Resistor,,750"
    results = check(rates({"file": "p.csv", "source": "a"}), {"p.csv": table})
    assert results.value("r.total") == pytest.approx(10.25 + 0.75, rel=4e-3)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("name,rate [FIT],bearings [FIT]\nM,100,50", "bearings"),
        ("name,model,type,temperature\nM,nswc_motor,brushless_dc,90 degC", "temperature"),
    ],
)
def test_a_column_that_could_raise_a_rate_is_never_passed_over(refusal, table, words):
    assert words in refusal(rates({"file": "p.csv", "source": "a"}), {"p.csv": table})


@pytest.mark.parametrize(
    ("part", "words"),
    [
        ({"rate": "1 FPMH"}, "'source' is missing"),
        ({"rate": "1 FPMH", "source": "a", "hours": "calendar"}, "duty_cycle"),
        ({"rate": "1", "source": "a"}, "no unit"),
        ({"model": "nswc_moter"}, "nswc_motor"),
        (MOTOR | {"override": {"CT": 2}}, "C_T"),
        (PARTS[-1][0], "no family"),
        (SPRING | {"coil_diameter": "1 mm"}, "no wider"),
    ],
)
def test_refusals(refusal, part, words):
    assert words in refusal(rates({"p": part}))
