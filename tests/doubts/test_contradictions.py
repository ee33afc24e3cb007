"""An input that says two things, of which the worse was not used, and its ordinary look-alike."""

import pytest

STRENGTHS = [951, 962, 940, 948, 957, 944, 966, 953]


def codes(results):
    return {finding["code"] for finding in results.blocking()}


@pytest.mark.parametrize(
    ("text", "criterion", "status"),
    [
        ("The mass shall be 45 kg or less.", "m <= 54 kg", "open"),
        ("The mass shall not exceed 100 lb.", "54 kg >= m", "open"),
        ("It shall weigh no more than 45,000 g.", "m < 54 kg", "open"),
        ("The mass shall be at least 50.5 kg.", "m >= 40 kg", "open"),
        ("It shall weigh not less than 50 kg at take-off.", "m >= 40 kg", "open"),
        ("질량은 45 kg 이하여야 한다.", "m <= 54 kg", "open"),
        ("The mass shall be 50 kg or less.", "m <= 54 kg", "compliant"),
        ("The mass shall not exceed 40 kg empty or 54 kg full.", "m <= 54 kg", "compliant"),
        ("The mass shall not be less than 45 kg.", "m <= 54 kg", "compliant"),
        ("It shall be light with a payload of at most 5 kg.", "m <= 54 kg", "compliant"),
        ("If the payload is below 5 kg, it shall be light.", "m <= 54 kg", "compliant"),
        ("It shall carry at most 5 kg.", "m <= 54 kg and m / 10 <= 5 kg", "compliant"),
        ("The span shall be 3 m or less.", "m <= 54 kg", "compliant"),
        ("The mass shall be 45 kg or less.", "m <= 46 kg", "not compliant"),
    ],
)
def test_the_limit_in_the_text_counts_too(check, text, criterion, status):
    body = "parameters: {m: 48 kg}\n"
    body += f"requirements: [{{id: R, text: '{text}', criterion: {criterion}}}]"
    assert check(body).status("R") == status


@pytest.mark.parametrize(
    ("header", "cell", "status"),
    [
        ("Verification status", "Failed", "open"),
        ("Test result", "Not met", "open"),
        ("Verification status", "Passed", "compliant"),
        ("State of the sensor", "Failed", "compliant"),
    ],
)
def test_a_row_that_says_failed_stays_open(check, header, cell, status):
    body = (
        "parameters: {m: 1}\nrequirements: [{file: r.csv}]\nverification: {R: {criterion: m > 0}}"
    )
    files = {"r.csv": f"ID,Text,{header}\nR,It shall hold.,{cell}\n"}
    assert check(body, files).status("R") == status


@pytest.mark.parametrize(
    ("load", "g", "blocks"),
    [
        ("mean: 400 MPa", "stress - strength", True),
        ("mean: 100 MPa", "strength - stress", False),
        ("mean: -150 MPa, distribution: gumbel", "strength - abs(stress)", True),
        ("mean: -150 MPa, distribution: gumbel", "strength + stress", True),
        ("mean: 150 MPa, distribution: gumbel", "strength - abs(stress)", False),
        ("mean: -150 MPa", "strength - abs(stress)", False),
    ],
)
def test_a_limit_state_that_points_away_from_failure(check, load, g, blocks):
    variables = f"{{strength: {{mean: 200 MPa, cv: 5 %}}, stress: {{{load}, std: 30 MPa}}}}"
    results = check(f"analyses: {{a: {{kind: limit_state, variables: {variables}, g: {g}}}}}")
    assert ("doubtful-direction" in codes(results)) == blocks


def coupons(check, headers, cells, below="", where=""):
    rows = [f"C{n},{value},{cells(n, value)}\n" for n, value in enumerate(STRENGTHS)]
    table = f"Specimen,Strength [MPa],{headers}\n{''.join(rows)}{below}"
    body = f"analyses: {{a: {{kind: allowables, data: {{file: c.csv, {where}}}}}}}"
    return codes(check(body, {"c.csv": table}))


@pytest.mark.parametrize(
    ("thickness", "area_loaded", "blocks"),
    [(2, 20, False), (2, 15, True), (1.5, 15, False), (2, 25, False)],
)
def test_a_strength_must_follow_from_its_load_and_size(check, thickness, area_loaded, blocks):
    def cells(n, strength):
        if n == 3:
            return f"10,{thickness},{strength * area_loaded / 1000:.2f}"
        width = 10 + (n % 3 - 1) / 5
        return f"{width},2,{strength * width * 2 / 1000:.2f}"

    found = coupons(check, "Width [mm],Thickness [mm],Max load [kN]", cells)
    assert ("doubtful-rows" in found) == blocks


@pytest.mark.parametrize(
    ("remark", "below", "blocks"),
    [
        ("retest; first result 780", "", True),
        ("estimated - not tested", "", True),
        ("", "# C11 failed at 610 MPa and was excluded\n", True),
        ("", "C9,,failed during proof load\n", True),
        ("failed at 948 MPa in the gauge", "", False),
        ("failed at 12 mm from the tab", "", False),
        ("", "# The specification asks for 850 MPa\n", False),
        ("", "C9,,broke during machining\n", False),
    ],
)
def test_a_lower_result_in_a_remark(check, remark, below, blocks):
    assert bool(coupons(check, "Remarks", lambda n, _: remark * (n == 3), below)) == blocks


@pytest.mark.parametrize(
    ("wanted", "other", "blocks"),
    [
        ("Tension", "Tensile", True),
        ("RT", "23 °C", True),
        ("RT", "Ambient", True),
        ("73 F", "RT", True),
        ("Tension", "Torsion", False),
        ("RT", "82 °C", False),
    ],
)
def test_where_does_not_drop_another_word_for_the_same(check, wanted, other, blocks):
    found = coupons(
        check, "Test", lambda *_: wanted, f"C9,610,{other}\n", f"where: {{Test: {wanted}}}"
    )
    assert ("rows-left-out" in found) == blocks


@pytest.mark.parametrize(
    ("title", "factor", "blocks"),
    [
        ("Loads to be multiplied by 1.5", 1, True),
        ("One block; repeated 20 times", 1, True),
        ("Loads include inertia and are to be multiplied by 1.5", 1, True),
        ("Loads have not been multiplied by 1.5; inertia is included", 1, True),
        ("Elevator", 1.5, True),
        ("Loads have been multiplied by 1.5", 1, False),
        ("Elevator", 1, False),
    ],
)
def test_a_factor_that_a_spectrum_has_still_to_get(check, title, factor, blocks):
    table = f"{title}\nTorque [Nm],Cycles,Dynamic factor\n10,1000,{factor}\n25,10,{factor}\n"
    body = "analyses: {a: {kind: load_spectrum, table: s.csv, duration: 1 h}}"
    assert bool(codes(check(body, {"s.csv": table}))) == blocks


@pytest.mark.parametrize(
    ("header", "strengths", "blocks"),
    [
        ("n", STRENGTHS, True),
        ("Xyzzy", range(900, 980, 10), True),
        ("Xyzzy", STRENGTHS, False),
    ],
)
def test_a_table_of_frequencies_blocks_even_where_the_mean_hardly_moves(
    check, header, strengths, blocks
):
    counts = [21, 25, 32, 38, 36, 30, 27, 20]
    rows = [f"{strength},{count}" for strength, count in zip(strengths, counts, strict=True)]
    files = {"c.csv": "\n".join([f"Strength [MPa],{header}", *rows])}
    assert bool(codes(check("analyses: {a: {kind: allowables, data: c.csv}}", files))) == blocks


@pytest.mark.parametrize(("volts", "blocks"), [((1, 2, 3, 4, 5), True), ((3, 1, 5, 4, 2), False)])
def test_lives_that_fall_step_by_step_with_a_level(check, volts, blocks):
    rows = [
        f"{200 + 50 * level},{round(life * 0.84**step)}"
        for step, level in enumerate(volts)
        for life in (520, 760, 930, 1100, 1390)
    ]
    files = {"l.csv": "\n".join(["Voltage [V],Life [h]", *rows])}
    assert bool(codes(check("analyses: {a: {kind: life_data, data: l.csv}}", files))) == blocks


def test_an_index_with_gaps_is_no_count_of_units(check):
    rows = [f"{n},{life}" for n, life in zip((2, 3, 4, 17, 18, 19, 33, 34), STRENGTHS, strict=True)]
    body = "analyses: {a: {kind: life_data, data: l.csv}}"
    for header, blocks in (("rownames", False), ("Xyzzy", True)):
        files = {"l.csv": "\n".join([f"{header},Life [h]", *rows])}
        assert ("column-not-read" in codes(check(body, files))) == blocks


@pytest.mark.parametrize(
    ("header", "factor", "blocks"),
    [("Base", 0.2, True), ("Base", 0.95, False), ("Failure mode", 0.2, False)],
)
def test_groups_of_any_name_whose_lives_differ(check, header, factor, blocks):
    lives = (520, 640, 760, 850, 930, 1100, 1210, 1390)
    groups = {"North": 1, "South": factor, "East": 1.02}
    rows = [f"{name},{life * share:.0f},failed" for name, share in groups.items() for life in lives]
    files = {"l.csv": "\n".join([f"{header},Life [h],Status", *rows])}
    assert bool(codes(check("analyses: {a: {kind: life_data, data: l.csv}}", files))) == blocks


def test_a_header_with_a_multiplier_takes_the_unit_of_the_package(check):
    table = "{file: l.csv, columns: {time: Thousands of cycles}, units: {time: kcycles}}"
    files = {"l.csv": "Thousands of cycles\n1.5\n2\n4\n"}
    results = check(f"analyses: {{a: {{kind: life_data, data: {table}}}}}", files)
    assert results.value("a.failures") == 3


def test_a_header_that_is_a_unit_is_not_advised_to_be_hours(refusal):
    body = "analyses: {a: {kind: life_data, data: {file: l.csv, columns: {time: Years}}}}"
    assert "units: {time: years}" in refusal(body, {"l.csv": "Years\n1.5\n2\n4\n"})


@pytest.mark.parametrize(
    ("header", "cycles"),
    [("CyclesPerFlight", 7000), ("cyclesperflight", 7000), ("CyclesPerFlightHour", 14000)],
)
def test_a_basis_in_a_header_with_no_spaces(check, header, cycles):
    table = f"{{file: s.csv, columns: {{cycles: {header}}}}}"
    body = f"analyses: {{a: {{kind: load_spectrum, table: {table}, duration: 2000 h, "
    results = check(body + "flight_count: 1000}}", {"s.csv": f"Torque [Nm],{header}\n10,5\n25,2\n"})
    assert results.value("a.cycles") == cycles


def test_a_price_is_no_count_of_parts(check):
    body = "analyses: {a: {kind: failure_rates, parts: {file: p.csv, source: S}}}"
    for header, blocks in (("Unit_Cost_EUR", False), ("Qty for cost", True), ("Xyzzy", True)):
        files = {"p.csv": f"Part,Rate [FPMH],{header}\nPump,3,40\nValve,5,12\n"}
        assert bool(codes(check(body, files))) == blocks
