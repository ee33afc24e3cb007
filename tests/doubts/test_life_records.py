"""What the record of a life test, or a table of lives, holds besides the columns that are read."""

import pytest

TEST = """
    analyses:
      s: {kind: load_spectrum, table: s.csv, duration: 1000 h}
      t:
        {kind: life_test, spectrum: s, mttf: 1000 h, shape: 2, confidence: 90 %, specimens: 2,
         heat_treatment: case_carburized, test_torque: 20 Nm, frequency: 2 Hz,
         record: {allowed_backlash: 0.5 deg, specimens: {file: r.csv}}}
    requirements:
      - {id: R, text: T., criterion: t.passed}
      - {id: N, text: T., criterion: s.cycles >= 1}
    """
SPECTRUM = "Torque [Nm],Cycles\n15,1000000\n"


def record(header="Remarks", first="", second="", serials=("U1", "U2"), title=""):
    text = (
        f"{title}Serial,Rig time [h],Operates,Damaged,Backlash [deg],{header}\n"
        f'{serials[0]},100,yes,no,0.1,"{first}"\n{serials[1]},100,yes,no,0.2,"{second}"\n'
    )
    return {"r.csv": text, "s.csv": SPECTRUM}


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("Failed", "no", "yes"),
        ("Pass", "yes", "no"),
        ("Teardown OK", "Y", ""),
        ("Result", "Pass", "see report"),
        ("Number of cracks", "0", "1"),
        ("Remarks", "leak check passed", "output shaft sheared"),
        ("Remarks", "No cracks, pitting or wear found.", "no output"),
        ("Notes", "crack inspection OK", "OK after a new motor"),
        ("Notes", "test completed, no damage", "not OK"),
        ("Notes", "-", "retest passed"),
        ("비고", "이상 없음", "기어 교체"),
        ("Operator", "J. Park", "J. Park (gear cracked)"),
        ("End date", "2026-03-01", "aborted"),
        ("Date of failure", "", "2026-03-01"),
        ("After test [arcmin]", "29", "31"),
        ("Completed [h]", "100", "60"),
        ("Downtime [h]", "0", "100"),
        ("Cycles", "720000", "360000"),  # 100 h at 2 Hz
        ("Load [%]", "100", "90"),
        ("Torque [kNm]", "0.02", "0.018"),
        ("Zustand", "", "defekt"),
    ],
)
def test_an_unread_column_of_a_record_blocks_unless_it_is_harmless(check, header, good, bad):
    assert check(TEST, record(header, good, good)).status("R") == "compliant"
    assert check(TEST, record(header, good, bad)).status("R") == "open"
    ignoring = TEST.replace("r.csv}", f"r.csv, ignore: ['{header}']}}")
    assert check(ignoring, record(header, good, bad)).status("R") == "compliant"


@pytest.mark.parametrize(
    ("title", "status"),
    [
        ("Endurance test at 20 Nm and 2 Hz\n", "compliant"),
        ("Rated torque: 12 Nm\n", "compliant"),
        ("Run at 18 N·m\n", "open"),
        ("Frequency [Hz],1\n", "open"),
        ("# U3 seized and was taken off\n", "open"),
        ("U2 got a fresh motor halfway\n", "open"),
        ("# U3 gave up\n", "open"),
        ("U1 and U2 ran without the brake\n", "open"),
        ("Expected results\n", "open"),
        ("Test not yet started\n", "open"),
        ("Life test of U1 and U2\n", "compliant"),
        ("U2: no damage found\n", "compliant"),
        ("Rig U7 at Sacheon\n", "compliant"),
        ("Planned duration: 100 h\n", "compliant"),
    ],
)
def test_the_title_of_a_record_must_agree_with_the_plan(check, title, status):
    assert check(TEST, record(title=title)).status("R") == status


@pytest.mark.parametrize(
    ("serials", "status"),
    [
        (("U1", "U10"), "compliant"),
        (("U1A", "U1B"), "compliant"),
        (("U1", "U1R"), "open"),
        (("U-001", "u1"), "open"),
        (("U1 (run 1)", "U1 (run 2)"), "open"),
    ],
)
def test_one_specimen_does_not_count_twice(check, serials, status):
    assert check(TEST, record(serials=serials)).status("R") == status


def test_a_missing_mean_blocks_only_what_it_could_change(check):
    assumed = check(TEST, record() | {"s.csv": "Range [Nm],Cycles\n30,1000000\n"})
    assert (assumed.status("R"), assumed.status("N")) == ("open", "compliant")
    given = check(TEST, record() | {"s.csv": "Range [Nm],Mean [Nm],Cycles\n30,0,1000000\n"})
    assert given.status("R") == "compliant"


LIVES = "analyses: {d: {kind: life_data, data: d.csv}}"


def lives(header, failed, running, last=None):
    """Ten failures, and three units that have not failed."""
    rows = [f"{100 + 7 * n * n}{failed}" for n in range(10)]
    rows += [f"800{running}", f"830{running}", f"900{last or running}"]
    return {"d.csv": "\n".join([f"Life [h]{header}", *rows, ""])}


@pytest.mark.parametrize(
    "table",
    [
        (",Run-out", ",", ",x"),
        (",Failed", ",x", ","),
        (",Status", ",NOK", ",OK"),
        ("", "", "+"),
        (",Failed,Failure mode", ",yes,pitting", ",no,"),
        (",Failed,Remarks", ",yes,cracked", ",no,no cracks found"),
        (",Failed,Remarks", ",yes,", ",no,removed at end of test"),
        (",Failed,Site", ",yes,Sacheon", ",no,Sacheon"),
    ],
)
def test_ways_to_mark_a_unit_that_has_not_failed(check, table):
    plain = check(LIVES, lives(",Failed", ",yes", ",no"))
    results = check(LIVES, lives(*table))
    assert results.value("d.failures") == 10
    assert results.value("d.scale") == plain.value("d.scale")
    assert results.blocking() == []


@pytest.mark.parametrize(
    "table",
    [
        (",Failed,Befund", ",yes,Zahnbruch", ",no,", ",no,Zahnbruch"),
        (",Failed,Failure mode", ",yes,pitting", ",no,", ",no,open circuit"),
        (",Failed,Remarks", ",yes,", ",no,", ",no,tooth broken"),
    ],
)
def test_a_survivor_with_a_fault_blocks(check, table):
    assert [f["source"] for f in check(LIVES, lives(*table)).blocking()] == ["d.csv:14"]


def test_a_plus_sign_must_agree_with_the_status(refusal):
    assert "correct one" in refusal(LIVES, lives(",Failed", ",yes", ",no", "+,yes"))


@pytest.mark.parametrize("header", ["Failures", "Ausfälle"])
def test_counts_that_look_like_a_numbering_block(check, header):
    table = f"Time [h],{header}\n50,2\n100,4\n150,5\n200,3\n250,1\n"
    assert check(LIVES, {"d.csv": table}).findings("column-not-read")


@pytest.mark.parametrize(
    ("labels", "backlash", "status"),
    [
        (("Soll", "U2"), "0.1", "open"),
        (("Example 1", "U2"), "0.1", "open"),
        (("TS-104", "U2"), "0.5", "open"),
        (("TS-104", "U2"), "0.1", "compliant"),
        (("V1", "U2"), "0.5", "compliant"),
        (("Left", "Right"), "0.5", "compliant"),
        (("Spec 1", "Spec 2"), "0.1", "compliant"),
    ],
)
def test_a_row_of_limits_or_an_example_is_no_specimen(check, labels, backlash, status):
    files = record(serials=labels)
    files["r.csv"] = files["r.csv"].replace("no,0.1", f"no,{backlash}")
    assert check(TEST, files).status("R") == status


@pytest.mark.parametrize(
    ("header", "blocks"),
    [("Failure date", True), ("Removal date", False), ("Failure or removal date", False)],
)
def test_a_survivor_with_a_date_of_failure_blocks(check, header, blocks):
    table = lives(f",Failed,{header}", ",yes,2025-03-01", ",no,", ",no,2025-04-01")
    assert bool(check(LIVES, table).blocking()) is blocks


@pytest.mark.parametrize(
    ("remark", "blocks"),
    [
        ("time in minutes", True),
        ("900 min", True),
        ("last OK at 20 h", True),
        ("failed between 300 and 900 h", True),
        ("found failed", True),
        ("found failed; last OK at 899 h", False),
        ("hours", False),
        ("repaired in 30 minutes", False),
        ("running at 80 °C", False),
        ("noise from 850 h", False),
    ],
)
def test_a_remark_that_puts_a_time_of_failure_in_doubt(check, remark, blocks):
    table = lives(",Failed,Remarks", ",yes,", ",no,", f",yes,{remark}")
    assert bool(check(LIVES, table).blocking()) is blocks
