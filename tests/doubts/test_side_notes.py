"""What a file says beside the cells that are read, and the ordinary look-alike of each."""

import math

import pytest

TESTS = "analyses: {a: {kind: test_results, results: t.csv}}\nrequirements: [{id: R-1, text: T.}]"


def judged(check, analysis, table, criterion):
    body = (
        f"analyses:\n  a: {analysis}\nrequirements: [{{id: R, text: T., criterion: {criterion}}}]"
    )
    return check(body, {"t.csv": table})


def sheet(headers, cells, above="", name="Proof load", measured=41):
    return (
        f"{above}Test ID,Test,Requirement,Measured,Min,Max,Unit,{headers}\n"
        f"T1,{name},R-1,{measured},40,,kN,{cells}\n"
    )


@pytest.mark.parametrize(
    ("headers", "bad", "good"),
    [
        ("+70 °C", "39", "42"),
        ("At 28 V", "3", "45"),
        ("Second", "39", "3"),
        ("Remarks", "Crack found at lug", '"No cracks, leaks or permanent deformation"'),
        ("Remarks", "No leak; seal damaged", "No evidence of cracking after test"),
        ("Remarks", "Load cell out of calibration", "Load cell calibrated in March"),
        ("Remarks", "Only 2 of 5 cycles completed", "Held at stall torque per issue 2"),
        ("Observations", "Bearing seized", "Wear within limits"),
        ("Samples,Failures", "10,2", "10,0"),
        ("Samples,Passed", "10,8", "10,10"),
        ("No. of defects,Cycles to failure", "1,90000", "0,90000"),
        ("Test date,Cal due", "2026-11-01,2026-03-01", "2026-11-01,2026-11-01"),
        ("Date,Calibration valid until", "25/11/2026,1 Mar 2026", "25/11/2026,1 Mar 2027"),
        ("Date,Cal date,Calibrated", "2026-11-01,2026-03-01,No", "2026-11-01,2026-03-01,Yes"),
    ],
)
def test_a_column_speaks_against_a_pass(check, headers, bad, good):
    assert check(TESTS, {"t.csv": sheet(headers, bad)}).status("R-1") == "open"
    assert check(TESTS, {"t.csv": sheet(headers, good)}).status("R-1") == "compliant"


def test_a_leak_test_may_speak_of_leaks(check):
    for remark, status in (("Leakage by helium", "compliant"), ("Leak observed", "open")):
        table = sheet("Remarks", remark, name="Leak test")
        assert check(TESTS, {"t.csv": table}).status("R-1") == status


@pytest.mark.parametrize(
    ("bad", "good"),
    [
        ("UUT Result:,Failed", "UUT Result:,Passed"),
        ("Overall status: ABORTED", "Result: Pass/Fail"),
        ("Failures:,2", "Failures:,0"),
        ("Test date: 2027-01-05", "Test date: 2026-01-05"),
    ],
)
def test_a_line_above_the_table(check, bad, good):
    for line, status in ((bad, "open"), (good, "compliant")):
        table = sheet("Cal due", "2026-06-01", above=line + "\n\n")
        assert check(TESTS, {"t.csv": table}).status("R-1") == status


@pytest.mark.parametrize(
    ("number", "status"), [("9.9E+37", "open"), ("+9.91E+37", "open"), ("9.9E+9", "compliant")]
)
def test_an_instruments_code_is_no_reading(check, number, status):
    assert check(TESTS, {"t.csv": sheet("By", "Lab", measured=number)}).status("R-1") == status
    analysis = "{kind: calculation, rows: t.csv, steps: {x: =f}}"
    table = f"name,f [N]\nA,3\nB,{number}\n"
    assert judged(check, analysis, table, "a.x.min > 1 N").status("R") == status


@pytest.mark.parametrize(
    ("header", "usual", "mark", "load", "status"),
    [
        ("Status", "OK", "ERROR", 0, "open"),
        ("Status", "OK", "INVALID", None, "open"),
        ("Status", "OK", "E17", 0, "open"),
        ("Valid", "1", "0", 0, "open"),
        ("TorqueError", "0", "1", None, "open"),
        ("GPS status", "OK", "ERROR", 0, "open"),
        ("Mode", "A", "A", "9.91E+37", "open"),
        ("GPS status", "OK", "ERROR", None, "compliant"),
        ("Status", "OK", "CRUISE", None, "compliant"),
        ("State", "RUN", "IDLE", 0, "compliant"),
        ("Error", "0", "0", None, "compliant"),
    ],
)
def test_samples_marked_as_not_valid(check, header, usual, mark, load, status):
    lines = [f"Time [s],Torque [Nm],{header}"]
    for index in range(200):
        cells = [index / 10, round(3 * math.sin(index / 2.3) + math.sin(index), 3), usual]
        if 50 <= index < 130:
            cells[2] = mark
            if load is not None:
                cells[1] = load
        lines.append(",".join(map(str, cells)))
    analysis = "{kind: load_spectrum, flights: [t.csv], channels: {load: Torque}}"
    assert judged(check, analysis, "\n".join(lines), "a.max_load > 1 Nm").status("R") == status


@pytest.mark.parametrize(
    ("header", "steps", "status"),
    [
        ("Quantity", "{total: =mass.sum}", "open"),
        ("Quantity", "{each: =mass * Quantity, total: =each.sum}", "compliant"),
        ("Quantity", "{total: =mass.max}", "compliant"),
        ("Zone", "{total: =mass.sum}", "compliant"),
    ],
)
def test_a_sum_and_its_counts(check, header, steps, status):
    table = f"name,{header},mass [kg]\nMotor,4,2\nFrame,1,5\nESC,4,0.2\n"
    analysis = f"{{kind: calculation, rows: t.csv, steps: {steps}}}"
    assert judged(check, analysis, table, "a.total <= 20 kg").status("R") == status


@pytest.mark.parametrize(
    ("row", "status"),
    [
        ("Driver,1,145,per channel; 4 channels", "open"),
        ("8-channel driver,1,145,rate per channel", "open"),
        ("Driver,4,145,per channel; 4 channels", "compliant"),
        ("Driver,1,145,4 channels; per data sheet", "compliant"),
    ],
)
def test_a_rate_per_channel(check, row, status):
    table = f"Part,Qty,Failure rate (FIT),Notes\nCPU,1,120,\n{row}\n"
    analysis = "{kind: failure_rates, parts: {file: t.csv, source: Supplier}}"
    assert judged(check, analysis, table, "a.total <= 5 FPMH").status("R") == status


def test_the_legend_of_a_status(check):
    def lives(title, header, columns=""):
        rows = "".join(f"{time},1\n" for time in (310, 480, 620, 790, 850, 930, 1010, 1100))
        table = f"{title}\nTime [h],{header}\n{rows}1250,0\n1400,0\n"
        analysis = f"{{kind: life_data, data: {{file: t.csv{columns}}}}}"
        return judged(check, analysis, table, "a.b10_life > 1 h")

    plain = lives("Lives", "Failed").value("a.b10_life")
    for title in ("Code: 1 = failure; 0 = suspension", "censored = 0; failed = 1"):
        for header in ("Censored", "Failed"):
            results = lives(title, header)
            assert (results.value("a.b10_life"), results.status("R")) == (plain, "compliant")
    assert lives("1 = suspension", "Censored").value("a.b10_life") != plain
    named = lives("1 = failure", "Censored", ", columns: {censored: Censored}")
    assert named.findings("doubtful-column")
