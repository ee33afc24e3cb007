import json
import math

import pytest

from tests.reports import assert_whole

# Example 1 of ISO/TR 6336-30:2017
TR30_TRAIN = {
    "input_torque": "9000 Nm",
    "input_speed": "360 rpm",
    "life": "50000 h",
    "oil_viscosity": "320 mm^2/s",
}
MATERIAL = {
    "heat_treatment": "case_carburized",
    "contact_limit": "1500 MPa",
    "root_limit": "430 MPa",
    "root_roughness": "20 um",
}
FACTORS = {"K_A": 1, "K_v": 1.003, "K_Hbeta": 1.16, "K_Halpha": 1, "Y_M": 1}
TR30 = MATERIAL | {
    "module": "8 mm", "teeth": [17, 103], "profile_shift": [0.145, 0], "helix_angle": "15.8 deg",
    "face_width": "100 mm", "centre_distance": "500 mm", "tip_diameter": ["159.66 mm", "872.35 mm"],
    "rack": {"dedendum": 1.4, "root_radius": 0.39}, "flank_roughness": "6 um", "factors": FACTORS,
}  # fmt: skip
SPUR = MATERIAL | {
    "module": "2 mm",
    "teeth": [20, 60],
    "face_width": "20 mm",
    "flank_roughness": "3 um",
    "factors": FACTORS,
}


def train(stages, **changes):
    fields = {key: value for key, value in (TR30_TRAIN | changes).items() if value}
    return "analyses: " + json.dumps({"g": {"kind": "gear_train", **fields, "stages": stages}})


def assert_close(results, expected, rel):
    for name, value in expected.items():
        assert results.value(f"g.s.{name}") == pytest.approx(value, rel=rel), name


def test_the_example_of_iso_tr_6336_30(check):
    expected = {
        "force": 127352, "Z_H": 2.39533, "Z_E": 189.8117, "Z_beta": 1.01944, "Z_L": 1.04739,
        "Z_v": 0.96911, "Z_R": 0.96599, "pinion.contact_stress": 1301.353,
        "pinion.contact_strength": 1338.4805, "wheel.pitting_safety": 1.08696,
    }  # fmt: skip
    assert_close(check(train({"s": TR30})), expected, 1e-4)


def test_a_kisssoft_report_with_computed_load_factors(check, html):
    """A wind turbine's third stage, rated by KISSsoft 2017 to the 2006 edition."""
    stage = MATERIAL | {
        "module": "14 mm", "teeth": [24, 95], "profile_shift": [0.48, 0.6691],
        "helix_angle": "10 deg", "face_width": "360 mm", "centre_distance": "861 mm",
        "tip_diameter": ["380.747 mm", "1395.376 mm"], "bore": ["179.10 mm", "1193.32 mm"],
        "web_ratio": [1, 0.25], "rim_thickness": "70 mm", "flank_roughness": "4.8 um",
        "pitch_deviation": "15.9 um", "profile_deviation": "22 um", "tip_relief": "2 um",
        "factors": {"K_A": 1.25, "K_Hbeta": 1.15, "Y_M": 1},
    }  # fmt: skip
    body = train(
        {"s": stage},
        input_torque="40953 Nm",
        input_speed="1165.9 rpm",
        life="175200 h",
        oil_viscosity="220 mm^2/s",
    )
    expected = {
        "single_stiffness": 13.832, "reduced_mass": 0.36503, "resonance": 2843, "K_v": 1.092,
        "K_Halpha": 1.069, "K_Fbeta": 1.136, "pinion.Y_F": 1.18, "wheel.Y_S": 2.35,
        "pinion.root_stress": 195.64, "wheel.root_stress": 211.85, "wheel.root_strength": 654.72,
        "pinion.pitting_safety": 1.81, "wheel.bending_safety": 3.09,
    }  # fmt: skip
    results = check(body)
    assert_close(results, expected, 2e-3)
    assert_whole(html(body), results)


def test_a_standard_spur_pair_in_closed_form(check):
    results = check(train({"s": SPUR}))
    angle = math.radians(20)
    path = sum(math.sqrt((z / 2 + 1) ** 2 - (z / 2 * math.cos(angle)) ** 2) for z in (20, 60))
    ratio = (path - 40 * math.sin(angle)) / (math.pi * math.cos(angle))
    assert_close(results, {"centre_distance": 80, "contact_ratio": ratio}, 1e-9)
    # Hertz, at the pinion's inner point of single contact
    inner = 2 * (math.sqrt(11**2 - (10 * math.cos(angle)) ** 2) - math.pi * math.cos(angle))
    curvature = 1 / inner + 1 / (80 * math.sin(angle) - inner)
    load = 2 * 9e6 / 40 / math.cos(angle) / 20 * (4 - ratio) / 3 * 1.003 * 1.16
    hertz = math.sqrt(load * curvature * 206000 / (2 * math.pi * (1 - 0.3**2)))
    assert_close(results, {"pinion.contact_stress": hertz}, 1e-9)


@pytest.mark.parametrize(
    ("treatment", "static", "knee"),
    [
        ("case_carburized", 1.6, 5e7),
        ("through_hardened", 1.6, 5e7),
        ("nitrided", 1.3, 2e6),
        ("nitro_carburized", 1.1, 2e6),
    ],
)
def test_limited_life_is_a_straight_line_in_log_log(check, treatment, static, knee):
    def limit(cycles):
        stage = SPUR | {"heat_treatment": treatment, "load_cycles": cycles}
        return check(train({"s": stage})).value("g.s.wheel.contact_strength")

    assert limit(10) == limit(1e5) == pytest.approx(static * 1500)
    assert limit(math.sqrt(1e5 * knee)) == pytest.approx(math.sqrt(limit(1e5) * limit(knee)))
    assert limit(1e11) == pytest.approx(0.85 * limit(knee))


def test_reversed_bending_is_never_silently_ignored(check):
    stage = SPUR | {"factors": {k: v for k, v in FACTORS.items() if k != "Y_M"}}
    one_way, unsaid = (check(train({"s": stage}, loading=way)) for way in ("one_way", None))
    assert unsaid.value("g.min_bending_safety") == pytest.approx(
        0.7 * one_way.value("g.min_bending_safety")
    )
    assert unsaid.findings("reversal-assumed")


def test_torque_and_cycles_pass_from_stage_to_stage(check, html):
    soft = {
        "heat_treatment": ["nitrided", "through_hardened"],
        "hardness": [600, 250],
        "helix_deviation": "6 um",
        "factors": {"K_A": [1, 1.2], "K_v": 1, "K_Halpha": 1},
    }
    stages = {
        "a": SPUR,
        "b": SPUR | soft | {"teeth": [20, 40], "efficiency": "90 %"},
        "c": SPUR | {"teeth": [60, 20]},
    }
    body = train(stages, input_torque=None, output_torque="90 Nm")
    results = check(body)
    assert results.value("g.input_torque") == pytest.approx(90 / 2 / 0.9)
    assert results.value("g.b.wheel.load_cycles") == pytest.approx(360 * 60 * 50000 / 6)
    safeties = results.column("g.pitting_table", "pitting_safety")
    assert (len(safeties), results.value("g.min_pitting_safety")) == (6, min(safeties))
    assert results.about("unverified-method") == ["g.b.K_Hbeta"]
    assert_whole(html(body), results)


def test_a_life_test_reports_gears_that_it_overloads(check):
    gears = json.loads(
        train({"s": SPUR}, input_torque=None, output_torque="=t.test_torque", life="=t.rig_time")[
            10:
        ]
    )
    others = {
        "loads": {
            "kind": "load_spectrum", "table": [{"torque": "900 Nm", "cycles": 1e9}],
            "duration": "1 h",
        },
        "t": {
            "kind": "life_test", "spectrum": "loads", "mttf": "1 h", "shape": 2, "confidence": 0.9,
            "heat_treatment": "case_carburized", "test_torque": "2 kNm", "frequency": "1 Hz",
            "gears": "g",
        },
    }  # fmt: skip
    assert check("analyses: " + json.dumps(gears | others)).findings("gears-overloaded")


def test_interference_keeps_a_requirement_open(check):
    body = train({"s": SPUR | {"teeth": [11, 60]}}, input_torque="1 Nm")
    results = check(
        body + "\nrequirements: [{id: R, text: a, criterion: g.min_bending_safety > 1}]"
    )
    assert results.findings("interference")
    assert results.status("R") == "open"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"centre_distance": "79 mm"}, "jam"),
        ({"centre_distance": "82 mm"}, "contact ratio"),
        ({"tip_diameter": ["45.5 mm", "124 mm"]}, "hit"),
        ({"profile_shift": [1.5, 0]}, "point"),
        ({"module": ["2 mm", "3 mm"]}, "same"),
        ({"teeth": [20, 30, 40]}, "[pinion, wheel]"),
        ({"teeth": [20.5, 40]}, "whole"),
        ({"rim_thickness": "2 mm"}, "not rated"),
        ({"factors": {"K_A": 1}}, "'K_v' is missing"),
        ({"factors": {"K_v": 1}}, "'K_A' is missing"),
        ({"factors": FACTORS | {"K_v": 0.9}}, "at least 1"),
    ],
)
def test_refusals(refusal, changes, words):
    assert words in refusal(train({"s": SPUR | changes}))


def test_swapped_limits_look_like_a_slip(check):
    assert not check(train({"s": SPUR})).findings("unusual-value")
    swapped = SPUR | {"contact_limit": "430 MPa", "root_limit": "1500 MPa"}
    assert check(train({"s": swapped})).findings("unusual-value")
