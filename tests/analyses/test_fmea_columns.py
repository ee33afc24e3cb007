"""Which column of a worksheet is taken for what, and when that is a doubt."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import evidence
from tests import workbooks
from tests.support import checked, workbook, write_package


def package(criterion="f.max_rpn <= 100", table="", more=""):
    return (
        f"analyses: {{f: {{kind: fmea, worksheet: {{file: w, {table}}}, {more}}}}}\n"
        f"requirements: [{{id: R, text: a, criterion: {criterion}}}]"
    )


def blocking(results):
    return sorted({finding["code"] for finding in results["findings"] if finding["blocks"]})


@pytest.mark.parametrize(
    ("headers", "role", "place"),
    [
        (["Safety mechanism", "Cause"], "cause", 1),
        (["Failure mechanism"], "cause", 0),
        (["Effect of the cause", "Cause of the failure mode"], "cause", 1),
        (["Local effect", "Next higher effect", "Global effect"], "effect", 2),
        (["Local effect", "Next higher effect"], "effect", 1),
        (["Effectiveness", "Effect"], "effect", 1),
        (["Current design mitigations", "Recommended actions"], "action", 1),
        (["Action owner", "Actions taken", "Corrective action"], "action", 2),
        (["Component ID", "Component"], "item", 1),
        (["Part number", "Part name"], "item", 1),
        (["Item", "Component"], "item", 1),
        (["Functional unit", "Function"], "function", 1),
    ],
)
def test_the_best_header_wins_wherever_it_stands(check, headers, role, place):
    cells = [f"text {index}" for index in range(len(headers))]
    sheet = f"Failure mode,S,O,D,{','.join(headers)}\nLeaks,8,3,2,{','.join(cells)}"
    results = check(package(), {"w": sheet})
    assert results.column("f.worksheet", role) == [cells[place]]
    assert results["findings"] == []


@pytest.mark.parametrize(
    "header",
    [
        "S. No.,Failure mode,Severity,Occurrence,Detection",
        "P. No.,Failure mode,Consequence,Occurrence,Detection",
        "Sl. No.,Type of failiure,Severety,Probability of occurance,Likelihood of detection",
        "D No,Failure mode,심각도 Severity,발생도 Occurrence,검출도 Detection",
        "Nr,Modo de Falha,Gravidade (G),Ocorrência,Como se acha (D)",
        "Failure mode ID,Failure mode,S_before,O_before,D_before",
    ],
)
def test_a_numbering_is_no_rating(check, header):
    results = check(package(), {"w": header + "\n1,Short,9,3,2\n2,Leaks,6,2,5\n"})
    assert (results.value("f.total_rpn"), results.value("f.critical_mode")) == (54 + 60, "Leaks")
    assert results["findings"] == []


def test_a_vague_header_over_a_running_number_is_a_doubt(check):
    sheet = "P,Failure mode,S,D\n1,a,8,2\n2,b,8,2\n3,c,7,2\n4,d,6,1"
    assert blocking(check(package(), {"w": sheet})) == ["doubtful-column"]
    assert check(package(table="columns: {occurrence: P}"), {"w": sheet}).status("R") == "compliant"


HEADER = ["Item", "Failure mode", "Severity", "Occurrence", "Detection"]


@pytest.mark.parametrize(
    "above",
    [
        [["Severity table", "Meaning"], [5, "Injury likely"]],
        [["Key", "Effect", "Final"], [], []],
        [["S = severity", "O = occurrence", "Revised: May", "D = detection"]],
        [["Part No.", "X-12", "Revised by", "Kim", "Date"]],
    ],
)
def test_a_legend_or_a_title_block_is_no_part_of_the_header(check, above):
    results = check(package(), {"w": workbook(S=[*above, HEADER, ["Pump", "Leaks", 8, 3, 2]])})
    assert results.value("f.max_rpn") == 48
    assert (
        "Item from ‘Item’, Failure mode from ‘Failure mode’"
        in (results["tables"]["f.worksheet"]["method"])
    )


def test_a_package_that_names_a_column_with_its_legend_still_reads(check):
    rows = [["Key", "Injury likely"], [], ["Item", "Kind", "S", "O", "D"], ["a", "Leaks", 8, 3, 2]]
    body = package(table="columns: {mode: Injury likely Kind}")
    assert check(body, {"w": workbook(S=rows)}).value("f.critical_mode") == "Leaks"


def test_a_column_of_units_is_no_item(check):
    results = check(package(), {"w": "Failure mode,Failure rate,Unit,S,O,D\nLeaks,500,FIT,8,5,2"})
    assert results.column("f.worksheet", "failure_rate") == [pytest.approx(0.5)]
    assert results.value("f.critical_item") == "Leaks"


def test_recommended_controls_are_actions(check):
    sheet = ",,,,Current controls,Recommended controls\n"
    sheet += "Mode,S,O,D,Preventive controls,Detective controls"
    results = check(package(), {"w": sheet + "\nLeaks,8,3,2,Seal,Add a gauge"})
    assert results.column("f.worksheet", "action") == ["Add a gauge"]


def test_a_header_of_four_rows_with_words_written_downward(check):
    rows = [
        ["Item", "Failure mode", "Severity", "Occurrence", "Detection", "Action results"],
        [*[None] * 5, "S", "O"],
        [*[None] * 5, "e", "c"],
        [*[None] * 5, "v", "c"],
        ["Pump", "Leaks", 8, 3, 2, 7, 1],
    ]
    merged = [*((1, 4, column, column) for column in range(1, 6)), (1, 1, 6, 7)]
    results = check(package(), {"w": workbooks.xlsx(rows, merged)})
    assert (results.value("f.modes"), results.value("f.after_action.max_rpn")) == (1, 14)


AFTER = "f.after_action.max_rpn <= 100"


@pytest.mark.parametrize(
    "second",
    ["Action,Severity,Occurrence", "Control measures,S2,O2", "Note,New severity,Residual O"],
)
def test_a_second_set_that_is_shown_to_be_after_action(check, second):
    sheet = f"Failure mode,Severity,Occurrence,Detection,{second}\na,9,8,3,Seal,9,2\nb,5,2,2,,0,0"
    results = check(package(AFTER), {"w": sheet})
    assert results.column("f.ranking", "after_rpn") == [54, 20]
    assert (results.status("R"), results["findings"]) == ("compliant", [])


def test_a_second_severity_is_not_silently_after_action(check):
    sheet = "Failure mode,Severity,Occurrence,Detection,Severity\nLeaks,6,4,4,{}"
    higher = check(package(), {"w": sheet.format(9)})
    assert (higher.status("R"), blocking(higher)) == ("open", ["doubtful-column"])
    assert check(package(), {"w": sheet.format(2)}).status("R") == "compliant"
    assert check(package(AFTER), {"w": sheet.format(2)}).status("R") == "open"
    for table, status in (
        ("columns: {after_severity: Severity (column E)}", "compliant"),
        ("ignore: [Severity (column E)]", "compliant"),
        ("columns: {severity: E}", "not compliant"),
    ):
        assert check(package(table=table), {"w": sheet.format(9)}).status("R") == status


def test_two_sets_that_may_stand_the_other_way_round(check):
    sheet = "Failure mode,S,O,D,Action,S,O,D\nLeaks,8,2,2E+00,Seal,8,5,4"
    results = check(package(), {"w": sheet})
    assert (results.status("R"), blocking(results)) == ("open", ["doubtful-column"])


def test_two_severities_of_equal_standing_are_refused(refusal):
    sheet = "Failure mode,Severity (local),Severity (system),O,D\nLeaks,3,9,4,4"
    assert "several columns could be 'severity'" in refusal(package(), {"w": sheet})


@pytest.mark.parametrize("header", ["System severity", "Impact"])
def test_an_unread_severity_blocks_only_if_it_is_higher(check, header):
    sheet = f"Failure mode,Severity,O,D,{header}\nLeaks,6,4,4,"
    assert blocking(check(package(), {"w": sheet + "9"})) == ["column-not-read"]
    assert check(package(), {"w": sheet + "5"})["findings"] == []


def test_an_unread_second_rating_blocks_only_what_is_after_action(check):
    sheet = "Failure mode,S,O,D,New S,New O,Find\nLeaks,8,4,2,8,2,9"
    assert check(package(AFTER), {"w": sheet}).status("R") == "open"
    assert check(package(), {"w": sheet}).status("R") == "compliant"


def test_a_test_named_post_is_no_rating_after_action(check):
    sheet = "Failure mode,POST detect,S,O,D,RPN\nHangs,1,7,3,4,84\nResets,10,6,2,2,24"
    results = check(package(), {"w": sheet})
    assert "f.after_action.max_rpn" not in results["values"]
    assert results["findings"] == []


RISK = "f.max_risk <= 30"


@pytest.mark.parametrize(
    "column",
    [
        ("Findability", 7, 2),
        ("Nachweis", 1, 2),
        ("Detection difficulty", "Hard", "Easy"),
        ("No.", 7, 2),
        ("Risk of escape", 7, 2),
        ("Controls", "7 - Low", "2 - High"),
        ("Seen", "High", "Low"),
        ("X", "C", "A"),
    ],
)
def test_an_unknown_detection_does_not_make_a_passing_risk_sheet(check, column):
    sheet = "Failure mode,Severity,Occurrence,{}\nShort,9,3,{}\nLeaks,6,2,{}".format(*column)
    results = check(package(RISK), {"w": sheet})
    assert (results.status("R"), blocking(results)) == ("open", ["column-not-read"])
    settled = package(RISK, f"ignore: [{column[0]}]")
    assert check(settled, {"w": sheet}).status("R") == "compliant"


def test_a_column_with_no_header_could_be_the_detection(check):
    files = {"w": workbook(S=[["Failure mode", "S", "O"], ["Short", 9, 3, 7]])}
    assert blocking(check(package(RISK), files)) == ["column-not-read"]
    assert check(package(table="columns: {detection: column D}"), files).value("f.max_rpn") == 189


@pytest.mark.parametrize("column", [("Detection", "", ""), ("Det", "TBD", "?"), ("RPN", 54, 60)])
def test_a_sheet_that_tells_of_a_detection_has_no_risk(check, column):
    sheet = "Failure mode,Severity,Occurrence,{}\nShort,9,3,{}\nLeaks,6,2,{}".format(*column)
    results = check(package(), {"w": sheet})
    assert "f.max_risk" not in results["values"]
    assert (results.status("R"), results.value("f.unrated_modes")) == ("open", 2)


@pytest.mark.parametrize(
    "column",
    [
        ("Line no.", 1, 2),
        ("S x O", 9, 6),
        ("Cost", 1200, 80),
        ("Detection", "Seen on the rig", "Found by the monitor"),
        ("Error signal", "None", "None"),
        ("Risk level", "High", "Low"),
    ],
)
def test_ordinary_columns_raise_no_doubt(check, column):
    sheet = "Failure mode,Severity,Occurrence,{}\nShort,9,1,{}\nLeaks,6,1,{}".format(*column)
    results = check(package(RISK), {"w": sheet})
    assert (results.status("R"), blocking(results)) == ("compliant", [])


def test_the_sheets_own_rpn_shows_which_column_is_the_third_rating(check):
    sheet = "Failure mode,S,O,Qty,Find,RPN\nShort,9,3,4,2,54\nLeaks,6,2,1,5,60"
    results = check(package(), {"w": sheet})
    assert (results.value("f.total_rpn"), results["findings"]) == (114, [])


def test_one_header_over_a_method_and_its_rating(check):
    rows = [
        ["Failure mode", "S", "O", "Detection"],
        ["Short", 9, 3, "Seen on the rig", 7],
        ["Leaks", 6, 2, "Found by eye", 2],
    ]
    assert check(package(), {"w": workbooks.xlsx(rows, [(1, 1, 4, 5)])}).value("f.max_rpn") == 189


HEADERS = ["Severity", "S", "New D", "Detection", "Impact", "Note", "No.", "RPN", "Cause", "Qty"]


@settings(max_examples=60)
@given(st.integers(1, 3), st.sampled_from(HEADERS), st.booleans())
def test_no_header_turns_a_failing_sheet_compliant(tmp_path_factory, place, header, is_added):
    rows = [["Failure mode", "Severity", "Occurrence", "Detection"], ["a", 9, 6, 7], ["b", 6, 2, 3]]
    if is_added:
        for row, cell in zip(rows, (header, 1, 1), strict=True):
            row.insert(place, cell)
    else:
        rows[0][place] = header
    folder, files = tmp_path_factory.mktemp("p"), {"w": workbook(S=rows)}
    for criterion in ("f.max_rpn <= 100", "f.max_risk <= 100"):
        try:
            results = checked(write_package(folder, package(criterion), files))
        except evidence.InputError:
            continue
        assert results.status("R") != "compliant"
