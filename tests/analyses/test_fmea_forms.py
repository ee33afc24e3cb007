"""Merged ratings, risk matrices, scales, Action Priority, and one FMEA on several sheets."""

import pytest

from tests import workbooks
from tests.analyses.test_fmea_columns import blocking, package
from tests.reports import assert_whole
from tests.support import workbook

HEADER = ["Item", "Failure mode", "Effect", "Sev", "Occ", "Det", "RPN"]


def down(*columns):
    return [(2, 3, column, column) for column in columns]


@pytest.mark.parametrize("save", [workbooks.xlsx, workbooks.xls, workbooks.ods])
def test_merged_ratings_count_once_at_the_highest_severity(check, save):
    rows = [
        HEADER,
        ["Valve", "Leaks", "Pressure falls", 5, 2, 3, 48],
        [None, None, "Fire", 8],
        ["Pump", "Stalls", "No flow", 6, 5, 2, 60],
    ]
    results = check(package(), {"w": save(rows, down(1, 2, 5, 6, 7))})
    assert [results.value(f"f.{name}") for name in ("modes", "total_rpn")] == [2, 108]
    assert results.column("f.worksheet", "effect") == ["Pressure falls", "Fire", "No flow"]
    assert results["findings"] == []


def test_two_modes_under_merged_ratings_are_listed_and_add_once(check):
    rows = [HEADER, ["Valve", "Leaks", "a", 9, 2, 3, 54], [None, "Sticks", "b"]]
    results = check(package(), {"w": workbooks.xlsx(rows, down(1, 4, 5, 6, 7))})
    names = ("modes", "high_severity_modes", "total_rpn")
    assert [results.value(f"f.{name}") for name in names] == [2, 2, 54]


@pytest.mark.parametrize(
    ("row", "merged", "total"),
    [
        ([None, None, "b", None, 4], (1, 2, 4, 6), 54 + 108),
        ([None, None, "b", 7, None, None, 42], (1, 2, 5, 6), 54 + 42),
    ],
)
def test_a_row_with_a_rating_or_an_rpn_of_its_own_counts(check, row, merged, total):
    rows = [HEADER, ["Valve", "Leaks", "a", 9, 2, 3, 54], row]
    assert (
        check(package(), {"w": workbooks.xlsx(rows, down(*merged))}).value("f.total_rpn") == total
    )


def test_an_unrated_effect_under_merged_ratings_is_not_lost(check):
    rows = [HEADER, ["Valve", "Leaks", "a", 6, 2, 3, 36], [None, None, "Fire", "TBD"]]
    assert check(package(), {"w": workbooks.xlsx(rows, down(1, 2, 5, 6, 7))}).status("R") == "open"


def test_a_rated_mode_that_is_merged_across_columns_is_no_heading(check):
    rows = [
        ["Failure mode", "Cause", "Effect", "S", "O", "D"],
        ["Hydraulics"],
        ["Leaks", "a", "b", 6, 2, 2],
        ["Bursts", None, None, 9, 5, 5],
    ]
    results = check(package(), {"w": workbooks.xlsx(rows, [(2, 2, 1, 6), (4, 4, 1, 3)])})
    assert (results.value("f.modes"), results.value("f.max_rpn")) == (2, 225)


def test_a_row_named_like_a_statistic_must_be_one(check):
    sheet = "Failure mode,S,O,D\nLeaks,6,2,3\nSticks,4,4,1\nMax,"
    assert check(package(), {"w": sheet + "6,4,3"}).status("R") == "compliant"
    assert blocking(check(package(), {"w": sheet + "9,9,9"})) == ["rows-left-out"]


RISK = "f.max_risk <= 8"
MATRIX = "Item,Failure mode,Likelihood,Severity\nBattery,Short,1,4\nCamera,Fogs,3,2\n"


def test_severity_times_likelihood(check, html):
    sheet = MATRIX.replace("Severity", "Severity,New likelihood").replace("3,2", "3,2,1")
    body = package(RISK, more="scales: {severity: {best: 1, worst: 5}}")
    results = check(body, {"w": sheet})
    assert results.column("f.ranking", "risk") == [6, 4]
    assert (results.value("f.total_risk"), results.value("f.after_action.max_risk")) == (10, 4)
    assert (results.value("f.critical_item"), results.status("R")) == ("Camera", "compliant")
    report = html(body, {"w": sheet})
    assert_whole(report, results)
    assert "Risk matrix" in report


def test_a_criterion_on_the_rpn_of_a_risk_sheet_stays_open(check):
    assert check(package(), {"w": MATRIX.replace("1,4", "1,9")}).status("R") == "open"


@pytest.mark.parametrize(
    ("sheet", "status"),
    [
        (MATRIX, "open"),
        (MATRIX.replace("Severity", "Severity class"), "open"),
        (MATRIX.replace("1,4", "1,Critical").replace("3,2", "3,Minor"), "open"),
        ("Failure mode,Likelihood,Severity,Risk\na,1,4,4\nb,3,2,6", "open"),
        ("Failure mode,Likelihood,Severity,Risk\na,2,1,High\nb,2,4,Low", "open"),
        ("Failure mode,Likelihood,Severity,Risk\na,2,4,High\nb,2,1,Low", "compliant"),
        (MATRIX.replace("1,4", "1,7"), "compliant"),
        (MATRIX.replace("1,4", "1,4 - Hazardous").replace("3,2", "3,2 - Minor"), "compliant"),
        (MATRIX.replace("1,4", "1,Minor (4)").replace("3,2", "3,Hazardous (2)"), "open"),
        (MATRIX.replace("Severity", "Severity (5 = worst)"), "compliant"),
        (MATRIX.replace("Severity", "Severity (1 = worst)").replace("1,4", "1,7"), "open"),
        ("Level,Severity\n1,Minor\n2,Moderate\n3,Major\n" + MATRIX, "compliant"),
    ],
)
def test_the_direction_is_a_doubt_unless_the_file_shows_it(check, sheet, status):
    results = check(package("f.max_risk <= 12"), {"w": sheet})
    assert results.status("R") == status
    assert blocking(results) == ([] if status == "compliant" else ["doubtful-scale"])


def test_a_legend_on_another_sheet_may_reverse_an_rpn(check):
    rows = [["Failure mode", "S", "O", "D"], ["Leaks", 1, 2, 1]]
    falling = [[1, "Very high"], [2, "High"], [3, "Medium"], [4, "Low"]]
    assert check(package(), {"w": workbook(S=rows, Terms=falling)}).status("R") == "open"
    assert check(package(), {"w": workbook(S=rows, Detection=falling)}).status("R") == "compliant"


def scaled(severity, occurrence="{best: 1, worst: 5}", more=""):
    return package(RISK, more=f"scales: {{severity: {severity}, occurrence: {occurrence}}}, {more}")


WORDS = "[{level: Lo, meaning: a, counts_as: 1}, {level: Hi, meaning: Grave, counts_as: 9}]"


@pytest.mark.parametrize(
    ("scale", "cells", "risks"),
    [
        ("{best: 4, worst: 1}", ("1", "4"), [8, 3]),
        ("{best: IV, worst: I}", ("I", "Marginal"), [8, 6]),
        ("{best: A, worst: E}", ("e", "B - slight"), [10, 6]),
        ("{best: E, worst: A}", ("A", "E"), [10, 3]),
        ("{best: 0, worst: 1, step: 0.1}", ("0.9", "0"), [1.8, 0]),
        ("[{level: 0.5, meaning: a}, {level: 2.5, meaning: b}]", ("2.5", "0.5"), [5, 1.5]),
        (WORDS, ("Grave", "lo"), [18, 3]),
    ],
)
def test_letter_fractional_and_reversed_scales(check, scale, cells, risks):
    files = {"w": "Failure mode,Likelihood,Severity\na,2,{}\nb,3,{}".format(*cells)}
    results = check(scaled(scale), files)
    assert results.column("f.ranking", "risk") == risks
    assert (results.value("f.high_severity_modes"), blocking(results)) == (1, [])


def test_the_threshold_is_a_level_as_the_sheet_writes_it(check, refusal):
    sheet = "Failure mode,Likelihood,Severity\na,1,1\nb,1,3\nc,1,4"
    results = check(scaled("{best: 4, worst: 1}", more="severity_threshold: 3"), {"w": sheet})
    assert results.column("f.high_severity", "mode") == ["a", "b"]
    files = {"w": "Failure mode,Likelihood,Severity\na,1,I\nb,1,III\nc,1,IV"}
    body = scaled("{best: IV, worst: I}", more="severity_threshold: III")
    assert check(body, files).column("f.high_severity", "mode") == ["a", "b"]
    assert "from IV to I" in refusal(body.replace("III", "3"), files)


def test_a_scale_whose_meanings_fall_is_a_doubt(check):
    meanings = enumerate(("Catastrophic", "Critical", "Major", "Minor"), 1)
    scale = str([{"level": level, "meaning": meaning} for level, meaning in meanings])
    assert blocking(check(scaled(scale), {"w": MATRIX})) == ["doubtful-scale"]


def test_a_likelihood_may_fall_where_the_severity_does(check):
    body = package(RISK, more="scales: {severity: {best: 4, worst: 1}}")
    assert blocking(check(body, {"w": MATRIX})) == ["doubtful-scale"]


def test_letters_with_no_scale_ask_for_one(check, html):
    files = {"w": "Failure mode,Probability,Severity\na,B,6\nb,C,TBD"}
    results = check(package(RISK), files)
    assert_whole(html(package(RISK), files), results)
    assert "best: A, worst: E" in results.findings("doubtful-scale")[0]["message"]
    assert results.status("R") == "open"


@pytest.mark.parametrize(
    ("scale", "words"),
    [
        ("{best: 1}", "'worst' is missing"),
        ("{best: 1, worst: 1}", "no scale from 1 to 1"),
        ("{best: 0, worst: 1, step: 0.3}", "steps of 0.3"),
        ("{best: A, worst: 5}", "no scale from A to 5"),
        ("[{level: A, meaning: a}]", "counts_as"),
        ("{best: 1, worst: 3}", "w:2: severity: '4' is not on the scale"),
    ],
)
def test_scales_that_are_refused(refusal, scale, words):
    assert words in refusal(scaled(scale), {"w": MATRIX})


# Made up for these tests, and not the handbook's.
PRIORITIES = "S,O,D,AP\n7-10,3-10,1-10,H\n,1-2,5 to 10,M\n,,1-4,L\n6-1,1-9,1-10,Low\n"
FORM = (
    "1. Next Higher Level,2. Focus Element,Severity (S) of FE,"
    "2. Failure Mode (FM) of the Focus Element,Occurrence (O) of FC,Detection (D) of FC/FM,"
    "DFMEA AP,Prevention Action,Severity (S),Occurrence (O),Detection (D),DFMEA AP\n"
    "Actuator,Gearbox,8,Jams,3,5,H,Wider face,8,2,3,L\n"
    "Actuator,Seal,4,Leaks,9,9,L,,,,,\n"
)
BY_PRIORITY = package("f.after_action.high_priority_modes == 0", more="action_priority: ap")


def test_action_priority_from_the_users_table(check, html):
    files = {"w": FORM, "ap": PRIORITIES}
    results = check(BY_PRIORITY, files)
    assert results.column("f.priorities", "item") == ["Gearbox", "Seal"]
    assert results.column("f.priorities", "priority") == ["H", "L"]
    assert results.value("f.after_action.low_priority_modes") == 2
    assert (results.status("R"), results["findings"]) == ("compliant", [])
    assert_whole(html(BY_PRIORITY, files), results)


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [("9,9,L", "10,9,L", "unrated"), ("9,9,L", "9,,L", "unrated"), ("3,L", "3,H", "rpn-differs")],
)
def test_a_priority_that_is_unknown_or_disputed_blocks(check, old, new, code):
    results = check(BY_PRIORITY, {"w": FORM.replace(old, new), "ap": PRIORITIES})
    assert (results.status("R"), blocking(results)) == ("open", [code])


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("8,3,1,L", "two priorities"),
        ("1,10,1-11,L", "no level or range"),
        ("1,10,1,X", "H, M or L"),
    ],
)
def test_tables_of_priority_that_are_refused(refusal, row, words):
    assert words in refusal(BY_PRIORITY, {"w": FORM, "ap": PRIORITIES + row})


BOOK = {
    "Drive": [HEADER, ["Motor", "Short", "Stops", 9, 2, 2, 36]],
    "Board": [["Failure mode", "D", "O", "S"], ["Resets", 6, 5, 4]],
    "Blank form": [HEADER, [*[None] * 6, 0]],
}


@pytest.mark.parametrize(
    "worksheet",
    ["{file: w, sheet: [Drive, Board]}", "[{file: w, sheet: Drive}, {file: w, sheet: Board}]"],
)
def test_one_fmea_over_several_sheets(check, html, worksheet):
    body, files = package().replace("{file: w, }", worksheet), {"w": workbook(**BOOK)}
    results = check(body, files)
    assert results.column("f.ranking", "source") == ["w:Board!A2", "w:Drive!A2"]
    assert (results.value("f.total_rpn"), results.status("R")) == (156, "not compliant")
    assert_whole(html(body, files), results)


def test_no_sheet_of_modes_is_passed_over(check, refusal):
    assert "sheet: [Drive, Board]" in refusal(package(), {"w": workbook(**BOOK)})
    sparse = {"w": workbook(**BOOK | {"Board": [["Failure mode", "S"], ["Burns", 10]]})}
    assert blocking(check(package(), sparse)) == ["rows-left-out"]
    assert check(package(table="sheet: Drive"), sparse).status("R") == "compliant"
    assert "listed twice" in refusal(package(table="sheet: [Drive, drive]"), sparse)
