"""Worksheets whose ratings, counts, rows or sheets may mean more than was read."""

import pytest

from tests.support import workbook

HEAD = "Item,Failure mode,Severity,Occurrence,Detection"
FIRST = [HEAD.split(","), ["Fan", "Stops", 6, 3, 2], ["Duct", "Splits", 4, 2, 7]]
AFTER = f"{HEAD},Action,New S,New O,New D\nFan,Stops,6,3,2,Guard,6,2,"


def package(criterion="f.max_rpn < 999", worksheet="f.csv", more=""):
    return f"""
        analyses:
          f: {{kind: fmea, worksheet: {worksheet}, {more}}}
        requirements: [{{id: R, text: T., criterion: {criterion}}}]
        """


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (f"{HEAD} (1 = never found)\nFan,Stops,6,3,2", "doubtful-scale"),
        (f"{HEAD} (higher is better)\nFan,Stops,6,3,2", "doubtful-scale"),
        (f"{HEAD}\nFan,Stops,6,3,8 - Easy", "doubtful-scale"),
        (f"D: 10 = obvious,,,,\n\n{HEAD}\nFan,Stops,6,3,2", "doubtful-scale"),
        (f"{HEAD}\nFan,Stops,6,3,2\nSeverity: 1 = catastrophic,,,,", "doubtful-scale"),
        (f"{HEAD},Final occurrence\nFan,Stops,6,3,2,7", "doubtful-column"),
        (f"{HEAD},RPN\nFan,Stops,6,3,2,100+", "rpn-differs"),
        (f"{HEAD}\nFan,Stops,6,3 (estimate),2", "unrated"),
        (f"No.,{HEAD}\nA1,Fan,Stops,6,3,2\nA2,Duct,,,,", "rows-left-out"),
    ],
)
def test_a_doubt_about_the_ratings_blocks(check, table, code):
    results = check(package(), {"f.csv": table})
    assert [finding["code"] for finding in results.blocking()] == [code]
    assert results.status("R") == "open"


@pytest.mark.parametrize(
    "table",
    [
        f"{HEAD} (1 = cannot be missed; 10 = not always found)\nFan,Stops,6,3,2",
        f"{HEAD}\nFan,Stops,6 - Moderate,3 - Low,2 - Almost certain",
        f"{HEAD}\nFan,Stops,6,3,2\nOccurrence: 1 = remote. Detection: 1 = certain; 10 = none,,,,",
        f"{HEAD},New occurrence\nFan,Stops,6,3,2,2",
        f"{HEAD},RPN\nFan,Stops,6,3,2,<100",
        f"{HEAD},RPN\nFan,Stops,6,3,2,>30",
        f"No.,{HEAD}\n1,Cooling,,,,\n1.1,Fan,Stops,6,3,2\nChecked by,A. N.,,,,",
        AFTER + "TBD",
    ],
)
def test_an_ordinary_sheet_is_not_blocked(check, table):
    results = check(package(), {"f.csv": table})
    assert (results.status("R"), results.value("f.max_rpn")) == ("compliant", 6 * 3 * 2)


def test_a_reversed_detection_is_mirrored(check):
    body = package(more="scales: {detection: {best: 10, worst: 1}}")
    results = check(body, {"f.csv": f"{HEAD} (1 = never found)\nFan,Stops,6,3,2"})
    assert (results.status("R"), results.value("f.max_rpn")) == ("compliant", 6 * 3 * 9)


@pytest.mark.parametrize(
    ("cell", "status"),
    [("TBD", "open"), ("?", "open"), ("2 tbc", "open"), ("", "compliant"), ("n/a", "compliant")],
)
def test_a_rating_after_action_that_is_still_to_come(check, cell, status):
    results = check(package("f.after_action.max_rpn < 999"), {"f.csv": AFTER + cell})
    assert results.status("R") == status


def test_a_count_of_items_multiplies_the_criticality(check):
    head = "Item,Fitted,Failure mode,Severity class,Failure rate (FPMH),Mode ratio"
    files = {"f.csv": f"{head}\nPin,8,Shears,I,3,0.5\n,,Bends,I,,0.25"}
    criterion = "f.class_I.total_criticality < 1"
    results = check(package(criterion, more="mission_time: 2 h"), files)
    assert results.status("R") == "open"
    assert "columns: {quantity: Fitted}" in results.blocking()[0]["message"]
    named = "{file: f.csv, columns: {quantity: Fitted}}"
    results = check(package(criterion, named, "mission_time: 2 h"), files)
    assert results.status("R") == "compliant"
    assert results.value("f.class_I.total_criticality") == pytest.approx(8 * 0.75 * 3e-6 * 2)


@pytest.mark.parametrize(("count", "status"), [(2, "compliant"), (40, "open")])
def test_a_count_blocks_the_ranking_only_if_it_would_raise_an_occurrence(check, count, status):
    """Level 5 runs up to 2.7 FPMH."""
    table = f"{HEAD},Qty,Failure rate (FPMH)\nFan,Stops,6,5,2,{count},1"
    assert check(package(), {"f.csv": table}).status("R") == status


@pytest.mark.parametrize(
    ("rows", "status"),
    [
        ([["Valve", "Sticks", 9, 5, 6]], "open"),
        ([["Unit", "Threat", "Why", "S", "O", "D"], ["Valve", "Sticks", "Dirt", 9, 5, 6]], "open"),
        ([["Item", "Failure mode"], ["Valve", "Sticks"]], "open"),
        ([["Item", "Failure mode", "Owner"], ["Fan", "Stops", "Design"]], "compliant"),
        ([["Top risk"], ["Duct", "Splits", 4, 2, 7]], "compliant"),
        ([["Task", "Owner", "New S", "New O", "New D"], ["Guard", "Design", 6, 2, 1]], "compliant"),
        ([["Words", "More words", level, level, level] for level in range(1, 11)], "compliant"),
    ],
)
def test_a_second_sheet_that_may_hold_modes(check, rows, status):
    files = {"f.xlsx": workbook(One=FIRST, Two=rows)}
    assert check(package(worksheet="f.xlsx"), files).status("R") == status
    assert check(package(worksheet="{file: f.xlsx, sheet: One}"), files).status("R") == "compliant"
