"""A column, a title, a remark or another sheet that changes what the numbers mean.

Each input that blocks stands beside an ordinary one that looks like it.
"""

import pytest

from evidence.reading.package.reasons import shows_not_applicable
from tests.support import workbook

STRENGTHS = (951, 962, 940, 948, 957, 944)


@pytest.fixture
def judge(check):
    """The results of one analysis `a`, whose criterion holds."""

    def run(analysis, criterion, content="", name="d.csv"):
        body = f"analyses:\n  a: {analysis}\n"
        body += f"requirements: [{{id: R, text: T., criterion: {criterion}}}]"
        return check(body, {name: content})

    return run


def assert_blocks(results, words):
    """With no words, nothing may block."""
    messages = [finding["message"] for finding in results.blocking()]
    if words:
        assert results.status("R") == "open"
        assert any(words in message for message in messages), messages
    else:
        assert (results.status("R"), messages) == ("compliant", [])


@pytest.mark.parametrize(
    ("drop", "setting", "words"),
    [
        (300, "", "groups of ‘Test’"),
        (300, "where: {Test: T}", ""),
        (300, "ignore: [Test]", ""),
        (0, "", ""),
    ],
)
def test_a_third_grouping_of_coupons(judge, drop, setting, words):
    rows = ["Test,Batch,Condition,Strength [MPa]"]
    for condition, loss in (("RTD", 0), ("ETW", 100.5)):
        for test, less in (("T", 0), ("C", drop + 0.25)):
            for index, strength in enumerate(STRENGTHS):
                rows.append(f"{test},{index // 3},{condition},{strength - loss - less}")
    analysis = f"{{kind: allowables, data: {{file: d.csv, {setting}}}}}"
    assert_blocks(judge(analysis, "a.RTD.mean > 1 MPa", "\n".join(rows)), words)


@pytest.mark.parametrize(
    ("head", "ids", "others", "words"),
    [
        ("Specimen,Average strength [MPa],Note", "123456", "------", "mean of several"),
        ("Specimen,Strength [MPa],CoV (%)", "123456", "354682", "may be a scatter"),
        ("Specimen,Strength [MPa],Spread [MPa]", "123456", "354682", "may be a scatter"),
        ("Means of 5 coupons\nSpecimen,Strength [MPa],Note", "123456", "------", "are means"),
        ("Specimen,Strength [MPa],Note", "ABCABC", "------", "same id"),
        ("Specimen,Strength [MPa],Panel", "ABCBCA", "PPPQQQ", ""),
        ("Specimen,Strength [MPa],Elongation (%)", "123456", "354682", ""),
        ("Specimen,Strength [MPa],SD [MPa]", "123456", "888888", ""),
    ],
)
def test_rows_that_are_not_single_coupons(judge, head, ids, others, words):
    rows = [",".join(map(str, row)) for row in zip(ids, STRENGTHS, others, strict=True)]
    table = "\n".join([head, *rows])
    assert_blocks(judge("{kind: allowables, data: d.csv}", "a.n > 1", table), words)


@pytest.mark.parametrize(
    ("cure", "words"), [("?", "does not say"), ("same", "does not say"), ("press", "")]
)
def test_an_unknown_value_under_where(judge, cure, words):
    table = "Cure,Strength [MPa]\n" + "".join(f"oven,{s}\n" for s in STRENGTHS) + f"{cure},780"
    analysis = "{kind: allowables, data: {file: d.csv, where: {Cure: oven}}}"
    assert_blocks(judge(analysis, "a.n > 1", table), words)


MODES = "Item,Failure mode,Severity class,Failure rate (FPMH),{}\nA,Open,I,10,{}\nB,Stuck,I,5,{}"


@pytest.mark.parametrize(
    ("column", "words"),
    [
        (("Latent for (h)", 2, 500), "longer operating time"),
        (("Time (h)", 2, 1), ""),
        (("MTTR (h)", 8, 8), ""),
        (("Cm", "2e-5", "2.5e-3"), "higher criticality"),
        (("Cm", 20, 2500), "higher criticality"),
        (("Cm", "2e-5", "1e-5"), ""),
        (("Mode ratio (%)", 0.6, 0.4), "no number in it is above 1"),
        (("Mode ratio (%)", 60, 0.4), ""),
    ],
)
def test_an_fmea_that_implies_a_higher_criticality(judge, column, words):
    analysis = "{kind: fmea, worksheet: d.csv, mission_time: 2 h}"
    results = judge(analysis, "a.class_I.total_criticality < 1", MODES.format(*column))
    assert_blocks(results, words)


def test_the_named_time_gives_the_criticality(judge):
    analysis = "{kind: fmea, worksheet: {file: d.csv, columns: {time: t}}, mission_time: 2 h}"
    results = judge(analysis, "a.class_I.total_criticality < 1", MODES.format("t (h)", 2, 500))
    assert_blocks(results, "")
    assert results.value("a.class_I.total_criticality") == pytest.approx(10e-6 * 2 + 5e-6 * 500)


PARTS = "Part,Qty,Failure rate (FIT)"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (f"Level,{PARTS}\n.1,Arm,4,10\n..2,Motor,1,120", "multiplied"),
        (f"No.,{PARTS}\n1.0,Arm,4,10\n1.1,Motor,1,120", "multiplied"),
        (f"ID,Parent,{PARTS}\nP7,,Arm,4,10\nP9,P7,Motor,1,120", "multiplied"),
        (f"Assembly,{PARTS}\nUAV,Arm,4,10\nArm,Motor,1,120", "multiplied"),
        (f"Subsystem,{PARTS}\nArm (x4),Motor,1,120", "multiplied"),
        (f"Boards per aircraft: 4\n{PARTS}\nCPU,1,120", "multiplied"),
        (f"{PARTS}\nCPU,1,120\nCap,200,0.00", "is zero"),
        (f"Level,{PARTS}\n1,Arm,1,0\n2,Motor,4,120", ""),
        (f"Subsystem,{PARTS}\nArm (x4),Motor,4,120\nArm (x4),Blade,8,3", ""),
        (f"Subsystem,{PARTS}\nMotor,Motor,4,120\nMotor,ESC,4,30", ""),
        (f"Part count: 3\n{PARTS}\nCPU,1,120\nCap,2,3\nSpare,0,0", ""),
    ],
)
def test_assemblies_and_zeros_among_parts(judge, table, words):
    analysis = "{kind: failure_rates, parts: {file: d.csv, source: S}}"
    assert_blocks(judge(analysis, "a.total < 9 FPMH", table), words)


def test_a_zero_rate_in_the_package(judge):
    analysis = (
        "{kind: failure_rates, parts: {p: {rate: 0 FIT, source: S}, q: {rate: 1 FIT, source: S}}}"
    )
    assert_blocks(judge(analysis, "a.total < 9 FPMH"), "is zero")


@pytest.mark.parametrize(
    ("gate", "other", "more", "words"),
    [
        ("and", "y", "probability: 0.0000", "is zero"),
        ("and", "Bus_1", "probability: 0.1", "called alike"),
        ("and", "y", "probability: 0.1, label: Bus fails", "called alike"),
        ("or", "y", "probability: 0.1, label: Bus fails", ""),
        ("and", "bus2", "probability: 0.1", ""),
    ],
)
def test_zeros_and_namesakes_in_a_tree(judge, gate, other, more, words):
    events = f"{{bus1: {{probability: 0.1, label: Bus fails}}, {other}: {{{more}}}}}"
    analysis = (
        f"{{kind: fault_tree, gates: {{top: {{{gate}: [bus1, {other}]}}}}, events: {events}}}"
    )
    assert_blocks(judge(analysis, "a.probability < 0.5"), words)


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("Rotors", "Rotor lost,Catastrophic,1e-7,4", "one of several"),
        ("Remarks", "Rotor lost (x4),Catastrophic,1e-7,", "one of several"),
        ("Remarks", "Fire,Catastrophic,1e-7,per landing", "another basis"),
        ("Remarks", "Fire,Hazardous (I),1e-7,", "code of its severity"),
        ("Remarks", "Fire,Hazardous (II),1e-7,per flight hour; per ARP4761", ""),
        ("Phase", "Fire,Catastrophic,1e-7,4", ""),
    ],
)
def test_counts_and_bases_in_a_budget(judge, header, row, words):
    table = f"Condition,Severity,Probability [1/h],{header}\nPitch,Catastrophic (I),1e-7,\n{row}"
    analysis = (
        "{kind: safety_budget, target: t, limits: {hazardous: 1e-4 1/h}, conditions: {file: d.csv}}"
        "\n  t: {kind: safety_target, basis: STANAG 4703, mtow: 50 kg}"
    )
    assert_blocks(judge(analysis, "a.met", table), words)


@pytest.mark.parametrize(
    ("reason", "is_accepted"),
    [
        ("Doesn't fully meet it", False),
        ("Failed in the March test", False),
        ("No test results exist", False),
        ("The laboratory has not answered", False),
        ("No data link is fitted", True),
        ("The mass does not exceed 25 kg", True),
        ("It does not meet the definition of a seaplane", True),
        ("No failure condition is catastrophic", True),
    ],
)
def test_an_admission_is_no_reason(reason, is_accepted):
    assert shows_not_applicable(reason) is is_accepted


@pytest.mark.parametrize(("parent", "status"), [("", "open"), ("AIR-1", "compliant")])
def test_a_parent_under_source(check, parent, status):
    table = f"ID,Parent,Text,Source\nSYS-1,,T.,\nAIR-1,SYS-1,T.,\nSTR-1,{parent},T.,SYS-1"
    body = """
        parameters: {m: 48 kg}
        requirements: [{file: d.csv}]
        verification: {AIR-1: {criterion: m < 50 kg}, STR-1: {criterion: m < 49 kg}}
        """
    assert check(body, {"d.csv": table}).status("SYS-1") == status


LIFE_TEST = (
    "{kind: life_test, mttf: 1000 h, shape: 2, confidence: 90 %, specimens: 2, "
    "record: {allowed_backlash: 0.5 deg, specimens: {file: d.xlsx}}}"
)


@pytest.mark.parametrize(
    ("end", "other", "words"),
    [
        ("2026-04-21", [["Report", "T-7"]], "rig time is longer"),  # 52 days are 1248 h
        ("2026-04-22", [["Day", "Event"], [9, "gear cracked"]], "sheet: Record"),
        ("2026-04-22", [["Report", "T-7"], ["Issue", "B"]], ""),
    ],
)
def test_dates_and_other_sheets_of_a_life_test(judge, end, other, words):
    record = [["Serial", "Rig time [h]", "Operates", "Damaged", "Backlash [deg]", "Start", "End"]]
    record += [[serial, 1250, "yes", "no", 0.2, "2026-03-01", end] for serial in ("A1", "A2")]
    book = workbook(Record=record, Other=other)
    assert_blocks(judge(LIFE_TEST, "a.passed", book, "d.xlsx"), words)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("U20 (x6),300,Fail,", "more units"),
        ("U20-U25,300,Fail,", "more units"),
        ("U20,40,suspended,stopped running", "counted as not failed"),
        ("U20,40,suspended,end of test", ""),
        ("U20,1500,Pass,\nU21,1500,Pass,", ""),
        ("U20,1500,Pass,\nU21,1720,Pass,", "passed may have failed"),
    ],
)
def test_rows_of_life_data(judge, rows, words):
    lives = (510, 620, 700, 790, 850, 930, 1010, 1100, 1250, 1400)
    failures = "".join(f"U{index},{life},Fail,\n" for index, life in enumerate(lives))
    table = f"Unit,Days,Status,Remarks\n{failures}{rows}"
    assert_blocks(judge("{kind: life_data, data: d.csv}", "a.shape > 0", table), words)


SAMPLES = "0,1,\n1,-2,\n2,3,\n3,-1,\n4,2,\n5,0,\n"
NAMES = "Time [s],Torque [Nm],Status\n"


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (f"Gain = 2.5\n{NAMES}{SAMPLES}", "add scale: 1"),
        (f"Values in 1/100 Nm\n{NAMES}{SAMPLES}", "add scale: 1"),
        (f"{NAMES}{SAMPLES}6,,Over range\n7,1,\n", "overload"),
        (f"{NAMES}{SAMPLES}6,-inf,\n7,1,\n", "infinite"),
        (NAMES + "".join(f"1766570000{n}00,{n % 3},\n" for n in range(8)), "too large"),
        (NAMES + "".join(f"176657000{n},{n % 3},\n" for n in range(8)), ""),
        (f"Scale: 1.0\nGauge factor: 2.1\nFull scale: 50\n{NAMES}{SAMPLES}", ""),
    ],
)
def test_scales_and_overloads_in_a_log(judge, log, words):
    analysis = "{kind: load_spectrum, flights: [{file: d.csv}], channels: {load: Torque}}"
    assert_blocks(judge(analysis, "a.max_load < 99 Nm", log), words)


def test_a_row_of_factors_is_no_sample(judge):
    log = "Name,Time,Torque\nUnit,s,Nm\nFactor,1,10\n,0,1\n,1,-2\n,2,3\n,3,0\n"
    channels = "channels: {load: {name: Torque, scale: 10}}"
    analysis = f"{{kind: load_spectrum, flights: [{{file: d.csv}}], {channels}}}"
    results = judge(analysis, "a.max_load < 99 Nm", log)
    assert_blocks(results, "")
    assert results.value("a.max_load") == pytest.approx(3 * 10)


@pytest.mark.parametrize(("top", "words"), [(45, "0 cycles"), (30, "")])
def test_a_peak_with_no_cycles(judge, top, words):
    table = f"Torque [Nm],Cycles\n10,1000\n20,130\n{top},0"
    analysis = "{kind: load_spectrum, duration: 1 h, table: {file: d.csv}}"
    assert_blocks(judge(analysis, "a.max_load < 99 Nm", table), words)
