"""What a table's cycles are counted in, whether it holds the ground, and damaged tables."""

import random
from contextlib import suppress

import pytest

import evidence
from tests.analyses.test_safe_life import KNEE, LIMIT, NONE, package
from tests.analyses.test_sn_curve import table as specimens
from tests.analyses.test_spectrum_forms import blocking
from tests.reading.test_damaged_files import VALUES, with_bad_bytes
from tests.support import write_package

TABLE = "table: t.csv, duration: 1000 h"
FLOWN = TABLE + ", flight_count: 500"
HEAD = "Amplitude [MPa],Mean [MPa],Cycles"
PLAIN = f"{HEAD}\n100,0,3\n"
UNITS = "Amplitude,Mean,Cycles\nMPa,MPa,{}\n100,0,3\n"
BASES = f"{HEAD},Basis\n100,0,3,per 1000 h\n100,0,2,per flight\n100,0,1,100 h\n"


@pytest.mark.parametrize(
    ("text", "cycles"),
    [
        (UNITS.format("per flight"), 1500),
        (UNITS.format("per hour"), 3000),
        (UNITS.format("[1/h]"), 3000),
        (UNITS.format("cycles/100 h"), 30),
        (UNITS.format("비행당"), 1500),
        (UNITS.format("-"), 3),
        (UNITS.format("n"), 3),
        (PLAIN.replace("Cycles", "Cycles/h"), 3000),
        (PLAIN.replace("Cycles", "Cycles per 10 flights"), 150),
        (PLAIN.replace("Amplitude", "Half range"), 3),
        (BASES, 3 + 1000 + 10),
        (f"{HEAD},Remarks\n100,0,1000,2 per flight\n100,0,3,at 200 km/h", 1003),
        (f"{HEAD},Time\n100,0,3,20 h", 3),
        (f"Spectrum for 1000 flight hours (500 flights)\n{PLAIN}", 3),
        (f"Design life 20000 h\n{PLAIN}", 3),
        (f"Type 172H flight 12 at 200 km/h; 2 h per flight; 14:30 h\n{PLAIN}", 3),
    ],
)
def test_cycles_are_counted_as_the_table_says(check, text, cycles):
    results = check(package(FLOWN), {"t.csv": text})
    assert results.value("f.damage") == pytest.approx(cycles / 1e6)  # all are at the knee
    assert results.status("R") == "compliant"


@pytest.mark.parametrize("header", ["Cycles in 100 h", "N (50 flights)", "cycles_per_100_h"])
def test_a_table_of_torques_is_counted_so_too(check, header):
    source = f"{{file: t.csv, columns: {{cycles: {header}}}}}"
    body = f"analyses:\n  s: {{kind: load_spectrum, {FLOWN.replace('t.csv', source)}}}\n"
    assert check(body, {"t.csv": f"Torque [Nm],{header}\n5,3"}).value("s.cycles") == 30


@pytest.mark.parametrize(
    "text",
    [
        f"Duration: 100 h\n{PLAIN}",
        f"Duration [h],100\n{PLAIN}",
        f"# One 100-hour block\n{PLAIN}",
        f"Spectrum for one flight\n{PLAIN}",
        f"Cycles per landing\n{PLAIN}",
        UNITS.format("per block"),
        UNITS.format("per year"),
        UNITS.format("x1000"),
        f"{HEAD},Remarks\n100,0,3,\n100,0,1,once per flight",
        f"{HEAD},Basis\n100,0,3,\n100,0,1,flight",
        f"{HEAD},Basis\n100,0,3,per 1000 h\n100,0,1,per landing",
    ],
)
def test_another_basis_that_is_not_read_blocks(check, text):
    assert blocking(check(package(FLOWN), {"t.csv": text})) == {"doubtful-units"}


def test_a_basis_that_cannot_be_met_is_refused(refusal):
    assert "give flight_count: 1" in refusal(package(TABLE), {"t.csv": UNITS.format("per flight")})
    both = BASES.replace("Cycles", "Cycles per hour")
    assert "two different bases" in refusal(package(FLOWN), {"t.csv": both})


@pytest.mark.parametrize(
    ("spectrum", "row", "status"),
    [
        (FLOWN, "2,-0.1,1", "open"),
        (TABLE, "2,-0.1,1", "open"),
        (FLOWN, "0.1,-0.5,9000", "open"),  # taxiing, and no cycle up to flight
        (FLOWN, "1.5,-0.3,500", "compliant"),
        (TABLE, "1.5,-0.3,500", "compliant"),
    ],
)
def test_the_ground_is_reached_about_once_a_flight(check, spectrum, row, status):
    body = package(spectrum, KNEE, f"{NONE}, stress_per_load: 80 MPa/g0")
    results = check(body, {"t.csv": f"Max [g],Min [g],Cycles\n{row}\n1.5,0.7,10000"})
    assert results.status("R") == status


def test_one_rare_level_below_zero_is_not_the_ground(check):
    text = "Stress [MPa],Exceedances\n200,0\n90,9000\n50,9000\n-10,1\n-20,0"
    results = check(package(FLOWN + ", base_load: 70 MPa"), {"t.csv": text})
    assert blocking(results) == {"ground-missing"}


@pytest.mark.parametrize(
    ("low", "more", "codes"),
    [(30, "", {"ground-missing"}), (30, ", ground_load: -40 MPa", set()), (-45, "", set())],
)
def test_each_mission_needs_the_ground(check, low, more, codes):
    mission = (
        "  {}: {{kind: load_spectrum, table: [{{max: 150 MPa, min: {} MPa, cycles: 2}}], "
        "duration: 1 h, flight_count: 2{}}}\n"
    )
    missions = mission.format("a", 40, ", ground_load: -50 MPa") + mission.format("b", low, more)
    assert blocking(check(package("mix: {a: 70 %, b: 30 %}", more=missions))) == codes


@pytest.mark.parametrize(
    "criterion",
    ["f.limit_factor > 2", "f.max_stress < 45 MPa", "f.min_stress > -45 MPa", "f.damage < 1"],
)
def test_a_table_that_is_cut_off_gives_no_peak_stress(check, criterion):
    body = package(TABLE + ", mean_load: 0", LIMIT, criterion=criterion)
    text = "Amplitude [MPa],Exceedances\n40,{}\n30,5000\n20,50000"
    assert check(body, {"t.csv": text.format(500)}).status("R") == "open"
    assert check(body, {"t.csv": text.format(0)}).status("R") == "compliant"


LEVELS = "Stress [MPa],Exceedances per 100 h\n200,0\n90,900\n50,900\n-10,1\n-20,0"
SAMPLES = {
    "bases": (package(FLOWN), "Loads in 1000 h\n" + BASES),
    "units": (package(FLOWN), UNITS.format("per 10 flights")),
    "ratio": (package(FLOWN), "Max [MPa],R,Cycles\n100,0.2,7\n150,-1,2"),
    "levels": (package(FLOWN + ", base_load: 70 MPa, ground_load: -30 MPa"), LEVELS),
    "specimens": (
        package("table: [{max: 300 MPa, min: -300 MPa, cycles: 1}], duration: 1 h", "data: t.csv"),
        specimens("Max [MPa],R,Cycles,Status", "{s},-1,{n},Failure", "200,-1,4e6,Run-out")["t.csv"],
    ),
}


def with_bad_cell(content, chance):
    rows = [line.split(b",") for line in content.splitlines()]
    row = chance.choice(rows)
    row[chance.randrange(len(row))] = chance.choice([*VALUES, b"1", b"per 0 h", b"0 per flight"])
    return b"\n".join(map(b",".join, rows))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_table_is_refused_or_read(tmp_path, name):
    body, text = SAMPLES[name]
    chance, accepted, rounds = random.Random(name), 0, 40
    for _ in range(rounds):
        content = chance.choice([with_bad_bytes, with_bad_cell])(text.encode(), chance)
        with suppress(evidence.InputError):
            accepted += bool(evidence.check(write_package(tmp_path, body, {"t.csv": content})))
    assert 0 < accepted < rounds
