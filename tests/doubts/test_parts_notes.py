"""Counts in shorthand, and notes that give a part a higher rate than its column does."""

import pytest

from evidence.methods.count_shorthand import count_in_name, count_in_note
from evidence.methods.stated_rates import rates_in

PACKAGE = """
    analyses: {r: {kind: failure_rates, parts: {file: p.csv, source: S}}}
    requirements: [{id: R, text: T., criterion: r.total <= 1000 FPMH}]
    """
HEAD = "Part,Qty,Rate (FIT),Notes\n"


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("R5-16", 12), ("Q2,3,7", 3), ("U3 thru U9", 7), ("D1/D2/D3", 3), ("Diodes D1-4", 4),
        ("C1-4, C9-12", 8), ("Fans 1-6", 6), ("Fans 5 to 8", 4), ("Fans 1 & 2", 2),
        ("Relays (14)", 14), ("Flap drive LH/RH", 2), ("Lamps, left and right", 2),
        ("LM317-5", 0), ("AN3-5", 0), ("Screws M3-10", 0), ("Screws 4-40", 0), ("Harness 1-2", 0),
        ("GPS antenna L1/L2", 0), ("Resistor (0603)", 0), ("Sensors 4-20 mA", 0),
        ("Left wing", 0), ("L/R/C network", 0), ("Connector D38999/20", 0),
    ],
)  # fmt: skip
def test_the_count_in_a_name(name, count):
    assert count_in_name(name) == count


@pytest.mark.parametrize(
    ("note", "count"),
    [
        ("Qty: 8", 8), ("6 places", 6), ("Three fitted", 3), ("one each side", 2), ("L/R", 2),
        ("price at qty 100", 0), ("rounded to 2 places", 0), ("Drives left and right flaps", 0),
    ],
)  # fmt: skip
def test_the_count_in_a_note(note, count):
    assert count_in_note(note) == count


@pytest.mark.parametrize(
    ("text", "rates"),
    [
        ("MTBF = 40,000 hrs", [25]), ("250 kh MTTF", [4]), ("0,125 FPMH or 30 FIT", [0.03, 0.125]),
        ("2 × 10⁻⁵ per flight hour", [20]), ("MIL-HDBK-217 FIT, 60 per hour", []),
    ],
)  # fmt: skip
def test_the_rates_in_a_text(text, rates):
    assert rates_in(text) == pytest.approx(rates)


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (HEAD + "Relays (6),1,30,", "parts-not-counted"),
        (HEAD + "Relay,2,30,six fitted", "parts-not-counted"),
        ("Part,Ref Des,Rate (FIT)\nClock,U1,5\nPull-up,R5-16,3", "parts-not-counted"),
        ("Part,Ref Des,Qty,Rate (FIT)\nClock,U1,1,5\nPull-up,R5-R9,0,3", "parts-not-counted"),
        ("Part,Qty,Rate (FIT),Total (FIT)\nClock,1,5,5\nRelay,0,30,30", "parts-not-counted"),
        ("Total: 0.2 FPMH\n" + HEAD + "Relay,2,30,", "parts-not-counted"),
        ("Predicted MTBF (h),1000000\n" + HEAD + "Relay,2,30,", "parts-not-counted"),
        (HEAD + "Relay,2,30,this one is in FPMH", "doubtful-units"),
        (HEAD + "Relay,2,30,failures per million operations", "doubtful-units"),
        (HEAD + "Plug,1,30,per contact", "doubtful-units"),
        (HEAD + "Relay,2,30,maker gives MTBF 80000 h", "doubtful-units"),
        ("Part,MTBF (h),Source\nRelay,900000,Data sheet: 5 FPMH", "doubtful-units"),
        ("Ground benign; multiply by 6 for flight\n" + HEAD + "Relay,2,30,", "doubtful-units"),
    ],
)
def test_a_cell_or_a_title_that_tells_of_more_blocks(check, table, code):
    results = check(PACKAGE, {"p.csv": table})
    assert [finding["code"] for finding in results.blocking()] == [code]
    assert results.status("R") == "open"


@pytest.mark.parametrize(
    "table",
    [
        HEAD + "Relays (6),6,30,six fitted\nServo (1),1,30,\nServo (2),1,30,",
        "Part,P/N,Rate (FIT)\nClock,A100-120,5\nRegulator,LM317-5,3",
        "Part,Ref Des,Qty,Rate (FIT),Notes\nClock,U1,0,5,\nPull-up,R5-R9,0,3,DNP\nFET,Q1,1,2,",
        "Part,Qty,Rate (FIT),Total (FIT),Total cost\nClock,1,5,5,1.5\nRelay,0,30,0,2.5",
        "Total: 60 FIT; required MTBF 100000 h\n" + HEAD + "Relay,2,30,",
        "Base rates multiplied by 6 for flight\n" + HEAD + "Relay,2,30,",
        HEAD + "Relay,2,30,converted from FPMH\nPin,1,3,press fit\nFan,1,2,per flight hour",
        HEAD + "Relay,2,30,10 cycles per flight\nPlug,9,3,per contact\nFan,1,2,per MIL-HDBK-217",
        HEAD + "Fan,1,12500,MTBF 80000 h\nFET,2,30,30 FIT at 55 C; 90 FIT at 85 C\nLED,4,5,20 FIT",
    ],
)
def test_ordinary_names_and_notes_do_not_block(check, table):
    assert check(PACKAGE, {"p.csv": table}).blocking() == []


@pytest.mark.parametrize(("rate", "status"), [("25 FIT", "open"), ("25 FPMH", "compliant")])
def test_the_source_of_a_named_part(check, rate, status):
    parts = f"fan: {{rate: {rate}, source: MTBF 40000 h}}"
    assert check(PACKAGE.replace("file: p.csv, source: S", parts)).status("R") == status
