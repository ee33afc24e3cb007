"""What stands outside a table, and bears on it: other sheets, blocks above it, titles, comments."""

import pytest
from openpyxl.comments import Comment

from tests.support import workbook

STRENGTHS = [951.0, 903.5, 988.2, 921.7, 936.4, 969.9]
COUPONS = [["Specimen", "Batch", "Strength [MPa]"]]
COUPONS += [[f"C{n}", "AB"[n % 2], value] for n, value in enumerate(STRENGTHS, 1)]
PARTS = [["Subsystem", "Part", "Rate [FPMH]"], ["Power", "Cell", 4], ["Power", "Fuse", 3],
         ["Drive", "Motor", 2]]  # fmt: skip
MODES = [["Item", "Failure mode", "Effect", "S", "O", "D"], ["Pump", "Leaks", "Fire", 7, 2, 3],
         ["Pump", "Seizes", "No flow", 5, 3, 2], ["Fan", "Stops", "Heat", 4, 2, 2]]  # fmt: skip
NEEDS = [["ID", "Text", "Criterion"], ["N-1", "It shall be short.", "span < 4 m"],
         ["N-2", "It shall be long.", "span > 2 m"]]  # fmt: skip
COVER = [["Test report"], ["Project", "Heron"], ["Revision", 2], ["Pages", 900], ["By", "Lab"]]
HISTORY = [["Rev", "Date", "Change"], [1, "2026-01-05", "First"], [2, "2026-02-01", "Second"]]
TABLES = {
    "coupons": (COUPONS, "analyses: {a: {kind: allowables, data: {file: w, }}}"),
    "parts": (PARTS, "analyses: {a: {kind: failure_rates, parts: {file: w, source: S, }}}"),
    "modes": (MODES, "analyses: {a: {kind: fmea, worksheet: {file: w, }}}"),
    "needs": (NEEDS, "parameters: {span: 3 m}\nrequirements: [{file: w, }]"),
}


def codes(results):
    return {finding["code"] for finding in results.blocking()}


@pytest.mark.parametrize(
    ("table", "other"),
    [
        ("coupons", [["C7", "A", 811.0]]),
        ("coupons", [["Second series"], ["Ftu [ksi]", "Tag"], [118.0, "x1"], [121.5, "x2"]]),
        ("coupons", [["Specimen", "Fcu"], ["C1", 811.0], ["C2", 820.5]]),
        ("coupons", [[811.0], [820.5], [799.1]]),
        ("parts", [["Designator", "FIT"], ["Pump", 20000]]),
        ("parts", [["Cooling", "Pump", 200], ["Cooling", "Fan", 90]]),
        ("modes", [["Valve", "Sticks", "Fire", 9, 5, 6]]),
        ("modes", [["Unit", "Hazard", "Result", "A", "B", "C"], ["Valve", "Jam", "Fire", 9, 5, 6]]),
        ("modes", [["Item", "Failure mode", "Effect"], ["Valve", "Sticks", "Fire"]]),
        ("needs", [["N-3", "It shall be tiny.", "span < 1 m"]]),
        ("needs", [["N-3", "It shall be tiny."], ["N-4", "It shall be red."]]),
        ("needs", [["From", "To"], ["N-1", "N-2"]]),
    ],
)
def test_more_of_the_table_on_another_sheet_blocks_until_the_sheet_is_named(check, table, other):
    rows, body = TABLES[table]
    files = {"w": workbook(First=rows, Other=other)}
    code = "rows-left-out" if table == "modes" else "data-not-read"  # an FMEA has its own search
    assert code in codes(check(body, files))
    assert not codes(check(body.replace(", }", ", sheet: First}"), files))


@pytest.mark.parametrize(
    ("table", "other"),
    [
        *((table, other) for table in TABLES for other in (COVER, HISTORY)),
        ("coupons", [["Mean", 945.1], ["Minimum", 903.5], ["n", 6]]),
        ("coupons", [["Batch", "Specimens", "Ftu [MPa]"], ["A", 3, 931.7], ["B", 3, 958.5]]),
        (
            "coupons",
            [["Specimen", "Width [mm]", "Modulus [GPa]"], ["C1", 25.1, 131], ["C2", 25, 9]],
        ),
        ("coupons", [["Specimen", "Ftu [MPa]"], ["C2", 903.5]]),
        ("parts", [["Subsystem", "λ sum [FPMH]"], ["Power", 7], ["Drive", 2], ["Total", 9]]),
        ("parts", [["Bought", "Supplier", "Mass [kg]"], ["Cell", "X", 2], ["Fuse", "Y", 0.1]]),
        (
            "modes",
            [["Rating", "S", "O", "D"], [1, "None", "Rare", "Sure"], [9, "Bad", "Oft", "No"]],
        ),
        ("modes", [["Worst modes"], ["Pump", "Leaks", "Fire", 7, 2, 3]]),
        ("needs", [["Term", "Meaning", "Source"], ["UAV", "Unmanned aircraft", "Own"]]),
        ("needs", [["ID", "Test", "State"], ["N-1", "T-1", "Done"], ["N-2", "T-2", "Done"]]),
    ],
)
def test_covers_legends_and_summaries_do_not_block(check, table, other):
    rows, body = TABLES[table]
    assert not codes(check(body, {"w": workbook(Other=other, First=rows)}))


def text(rows):
    return {"w": "".join(",".join(map(str, row)) + "\n" for row in rows)}


@pytest.mark.parametrize(
    ("above", "blocking"),
    [
        ("No,Fcu [MPa]\n7,820.4\nSecond series", {"data-not-read"}),
        ("C7,A,820.4\nC8,B,811.0", {"data-not-read"}),
        ("Material,T700\nGauge length,900\nSpec min,850", set()),
        ("Results in ksi", {"doubtful-units"}),
        ("Units:,lbf,in,psi", {"doubtful-units"}),
        ("# Compression (GPa)", {"doubtful-units"}),
        ("Strength x 1000", {"doubtful-units"}),
        ("Results in N/mm²; modulus in GPa", set()),
        ("Tested in air to at least 120 ksi (batch A) on 25 x 1000 strips", set()),
    ],
)
def test_what_stands_above_the_header(check, above, blocking):
    assert codes(check(TABLES["coupons"][1], text([[above], *COUPONS]))) == blocking


@pytest.mark.parametrize(
    ("title", "blocks"),
    [
        ("Counts in thousands", True),
        ("단위: 천 회", True),
        ("For 2 million cycles in 1000 h", False),
    ],
)
def test_a_title_may_scale_plain_numbers(check, title, blocks):
    body = "analyses: {s: {kind: load_spectrum, table: w, duration: 1000 h}}"
    results = check(body, {"w": f"{title}\nTorque [Nm],Cycles\n12,400\n25,3\n"})
    assert bool(codes(results)) == blocks


@pytest.mark.parametrize(
    ("table", "cell", "comment", "blocks"),
    [
        ("coupons", "C3", "Slipped in the grip", True),
        ("coupons", "A3", "Invalid", True),
        ("coupons", "A3", "See photo", False),
        ("parts", "C2", "Supplier now says 40", True),
        ("parts", "C2", "From DS-12 of 2026-01-05", False),
    ],
)
def test_a_comment_on_a_cell(check, table, cell, comment, blocks):
    def annotate(book):
        book["First"][cell].comment = Comment(comment, "Lab")

    rows, body = TABLES[table]
    assert bool(codes(check(body, {"w": workbook(annotate, First=rows)}))) == blocks


@pytest.mark.parametrize(
    ("header", "wanted", "other", "blocks"),
    [
        ("Temp", "82", "81.6", True),
        ("Temp [°C]", "23", "25", True),
        ("Temp", "-55 °C", "-54 °C", True),
        ("Temp [°C]", "23", "82", False),
        ("Panel", "2301", "2302", False),
        ("Ply", "1.1", "1.2", False),
    ],
)
def test_where_doubts_a_setting_as_it_was_measured(check, header, wanted, other, blocks):
    rows = [["Strength [MPa]", header], *([value, wanted] for value in STRENGTHS), [700, other]]
    body = TABLES["coupons"][1].replace(", }", f', where: {{"{header}": {wanted}}}}}')
    assert bool(codes(check(body, text(rows)))) == blocks
