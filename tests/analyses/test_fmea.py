import pypdf
import pytest

import evidence
from tests import workbooks
from tests.reports import assert_whole, pages
from tests.support import workbook, write_package

BODY = """
analyses: {f: {kind: fmea, worksheet: w}}
requirements: [{id: R, text: a, criterion: f.max_rpn <= 500}]
"""
HEADER = "Item,Failure mode,Cause,Failure rate [FPMH],S,O,D,RPN\n"
TWO_ROWS = [
    ["Design FMEA"],
    ["Item", "Potential Failure Mode", "Effects", None, "Now", None, None, None, "Action results"],
    [None, None, "Local", "End", "Sev", "Occ", "Det", "RPN", "Sev", "Occ", "Det"],
    ["Motor", "Short", "Hot", "Stops", 9, 5, "7", 315, 9, 2, 4],
    [None, "Seized", "Drag", "Jams", 10, 3, 6, 180],
    ["Sensor", "Open", "None", "Lost", 8, 4, 3, 96, None, None, 2],
    ["Total", None, None, None, None, None, None, 591],
]
MERGED = [(2, 3, 1, 1), (2, 3, 2, 2), (2, 2, 3, 4), (2, 2, 5, 8), (2, 2, 9, 11), (4, 5, 1, 1)]


def as_csv(rows, _merged):
    return "\n".join(";".join(str(cell or "") for cell in row) for row in rows)


@pytest.mark.parametrize("save", [as_csv, workbooks.xlsx, workbooks.xls, workbooks.ods])
def test_two_header_rows_in_every_format(check, save):
    results = check(BODY, {"w": save(TWO_ROWS, MERGED)})
    assert results.column("f.worksheet", "item") == ["Motor", "Motor", "Sensor"]
    assert results.column("f.worksheet", "effect") == ["Stops", "Jams", "Lost"]
    assert results.column("f.ranking", "after_rpn") == [72, 180, 64]
    assert (results.value("f.total_rpn"), results.value("f.after_action.max_rpn")) == (591, 180)
    assert [finding["code"] for finding in results["findings"]] == ["rows-left-out"]


@pytest.mark.parametrize(
    "header",
    [
        "Part name,Failure Mode(s),Severity (1-10),Occurrence (O),Detection method,Detection "
        "rating",
        "Item / Function,Mode,SEV.,PROB,Current Design Controls Detection,DET",
        "부품명,잠재적 고장 형태,심각도(S),발생도(O),검출 방법,검출도(D)",
        "ProcessStep,FailureMode,S,O,DetectionMeasure,D",
    ],
)
def test_headers_as_people_write_them(check, header):
    results = check(BODY, {"w": header + "\nPump,Leaks,7 - High,3.0,By eye,2\n"})
    assert (results.value("f.critical_item"), results.value("f.max_rpn")) == ("Pump", 42)


def test_blanks_mean_as_above_until_the_item_changes(check):
    rows = "A,Leaks,x,,8,2,2,\n,,y,,,3,2,48\n〃,Sticks,z,,5,1,1,\nB,,,,,,,\n,Cracks,w,,,4,4,\n"
    results = check(BODY, {"w": HEADER + rows})
    assert results.column("f.ranking", "rpn") == [48, 32, 5, None]
    assert results.column("f.ranking", "item") == ["A", "A", "A", "B"]
    assert [finding["source"] for finding in results.findings("unrated")] == ["w:6"]
    assert results.status("R") == "open"


def test_the_audit_the_ties_and_high_severity(check, html):
    rows = "A,a,,2.7,4,5,3,61\nB,b,,2.71,6,5,2,60\nC,c,,400,10,,1,\nD,d,,,9,1,1,9\n"
    results = check(BODY, {"w": HEADER + rows})
    assert results.column("f.ranking", "item") == ["C", "B", "A", "D"]
    assert results.column("f.high_severity", "item") == ["C", "D"]
    assert [(f["code"], f["source"]) for f in results["findings"]] == [
        ("rpn-differs", "w:2"),
        ("occurrence-understated", "w:3"),
    ]
    assert_whole(html(BODY, {"w": HEADER + rows}), results)


@pytest.mark.parametrize("rating", ["0", "11", "7.5", "7-8", "-3", "7 or 9"])
def test_a_rating_off_the_scale_is_refused(refusal, rating):
    assert "w:2: severity" in refusal(BODY, {"w": HEADER + f"A,a,,,{rating},1,1,\n"})


@pytest.mark.parametrize("save", [workbooks.xlsx, workbooks.xls, workbooks.ods])
def test_a_formula_error_is_never_a_blank(refusal, save):
    rows = [HEADER.split(","), ["A", "a", None, 1, 9, "#DIV/0!", 1]]
    assert "w:Sheet!F2: the occurrence cannot be used" in refusal(BODY, {"w": save(rows, [])})


def test_an_rpn_that_was_never_calculated_is_worked_out(check):
    rows = [HEADER.split(","), ["A", "a", None, None, 9, 2, 3, "=E2*F2*G2"]]
    results = check(BODY, {"w": workbook(S=rows)})
    assert (results.value("f.max_rpn"), len(results.findings("rpn-unusable"))) == (54, 1)


def test_the_packages_own_scale(check, refusal):
    scale = "[{level: 1, meaning: a, rate: 1 FPMH}, {level: 2, meaning: b, rate: 9 FPMH}]"
    body = BODY.replace("worksheet: w", f"worksheet: w, scales: {{occurrence: {scale}}}")
    assert check(body, {"w": HEADER + "A,a,,5,3,,3,\n"}).value("f.max_rpn") == 18
    assert "from 1 to 2" in refusal(body, {"w": HEADER + "A,a,,5,3,3,3,\n"})


def test_criticality_within_each_class(check, html, refusal):
    sheet = (
        "Item,Failure mode,Severity,λp (per 10^6 h),α,β\n"
        "A,a,II Critical,617,0.35,0.75\n,b,Catastrophic,,10%,\n,c,II,,0.55,0.1\n"
    )
    body = "analyses: {f: {kind: fmea, worksheet: w, mission_time: 5.28 h}}"
    results = check(body, {"w": sheet})
    assert results.column("f.mode_criticality", "criticality")[0] == pytest.approx(0.000855162)
    expected = [617e-6 * 5.28 * share for share in (0.1, 0.35 * 0.75 + 0.055)]
    assert results.column("f.criticality", "criticality") == pytest.approx(expected)
    assert_whole(html(body, {"w": sheet}), results)
    assert "'A' add up to 1.1" in refusal(body, {"w": sheet.replace("0.55", "0.65")})


def test_a_wide_and_long_worksheet_loses_nothing_in_print(tmp_path):
    extra = [f"Extra{n:02}" for n in range(22)]
    lines = [
        ",".join([HEADER.strip(), *extra]),
        ",".join(["A,a,,,1,1,1,1", *map(str.lower, extra)]),
    ]
    package = write_package(tmp_path / "p", BODY, {"w": "\n".join(lines + ["B,b,,,2,2,2,8"] * 31)})
    evidence.build(package, tmp_path)
    text = "".join(pages(tmp_path / "report.pdf")).replace(" ", "")
    assert [name for name in extra if name.lower() not in text] == []
    reader = pypdf.PdfReader(tmp_path / "report.pdf")
    assert any(page.mediabox.width > page.mediabox.height for page in reader.pages)
    assert list(reader.attachments) == ["f.ranking.xlsx"]
