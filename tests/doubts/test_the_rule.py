"""Renaming a header or a label, or adding a column, never turns a failing package compliant."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import evidence
from evidence.core.weibull import Fit
from tests.support import write_package


def package(analysis, criterion):
    return (
        f"analyses: {{a: {analysis}}}\nrequirements: [{{id: R, text: T., criterion: {criterion}}}]"
    )


# Each fails, and would pass without its second column or its last row.
FAILING = {
    "batches": (
        package("{kind: allowables, data: t.csv}", "a.b_basis >= 800 MPa"),
        ["Specimen", "Batch", "Strength [MPa]"],
        [[f"C{n}", "AB"[n // 5], value] for n, value in enumerate(
            [951, 962, 937, 948, 975, 902, 921, 887, 916, 931])],
    ),
    "a low coupon": (
        package("{kind: allowables, data: t.csv}", "a.mean >= 940 MPa"),
        ["Specimen", "Strength [MPa]"],
        [[f"C{n}", value] for n, value in enumerate([951, 962, 937, 948, 975, 820])],
    ),
    "counted coupons": (
        package("{kind: allowables, data: t.csv}", "a.mean >= 915 MPa"),
        ["Class", "Count", "Strength [MPa]"],
        [["K1", 9, 880], ["K2", 6, 910], ["K3", 2, 940], ["K4", 1, 970]],
    ),
    "a mean load": (
        package("{kind: load_spectrum, table: t.csv, duration: 1 h}", "a.max_load <= 30 Nm"),
        ["Case", "Mean [Nm]", "Range [Nm]", "Cycles"],
        [["Taxi", 2, 6, 900], ["Cruise", 8, 14, 250], ["Turn", 9, 11, 70], ["Gust", 20, 32, 4]],
    ),
    "counted lives": (
        package("{kind: life_data, data: t.csv}", "a.scale >= 600 h"),
        ["Group", "Count", "Life [h]"],
        [["G1", 30, 200], ["G2", 12, 500], ["G3", 3, 900], ["G4", 1, 1400], ["G5", 2, 1600]],
    ),
    "a quantity of parts": (
        package("{kind: failure_rates, parts: t.csv}", "a.total <= 20 FPMH"),
        ["Name", "Quantity", "Rate [FPMH]", "Source"],
        [["lamp", 1, 2, "S"], ["fuse", 4, 1, "S"], ["relay", 6, 3, "S"]],
    ),
    "a child": (
        "parameters: {x: 1}\nrequirements: [{file: t.csv}]",
        ["ID", "Parent", "Text", "Criterion"],
        [["R", "", "Be fit.", "x > 0"], ["R-1", "R", "Be strong.", "x > 5"]],
    ),
}  # fmt: skip

WORDS = [
    "Heat", "Lot", "No.", "N", "Qty", "Number", "Count", "Type", "Group", "Set", "Remarks", "Note",
    "Offset", "Level", "Status", "Result", "Source", "Link", "ID", "Item", "Date", "Max", "Min",
    "Mean", "Average", "Total", "Sum", "Max gust", "SD", "Spec min", "n", "Unit", "Serial", "Batch",
    "Condition", "Specimen", "평균", "비고", "번호", "",
]  # fmt: skip
words = st.sampled_from(WORDS) | st.text("abcdexyz ", max_size=8)


@st.composite
def changed(draw, header, rows):
    header, rows = list(header), [list(row) for row in rows]
    for _ in range(draw(st.integers(1, 2))):
        change = draw(st.sampled_from(["header", "label", "column"]))
        if change == "header":
            index = draw(st.integers(0, len(header) - 1))
            unit = header[index].partition(" ")[2] if header[index].endswith("]") else ""
            header[index] = f"{draw(words)} {unit}".strip()
        elif change == "label" and "Text" not in header and "ID" not in header:
            draw(st.sampled_from(rows))[0] = draw(words)
        else:
            header.append(draw(words))
            cells = draw(st.sampled_from([["x"], ["A", "B"], [1], [0.5, 0.7, 0.6], range(1, 99)]))
            for number, row in enumerate(rows):
                row.append(cells[number % len(cells)])
    return header, rows


def status(folder, body, header, rows):
    content = "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])
    try:
        results = evidence.check(write_package(folder, body, {"t.csv": content}))
    except evidence.InputError:
        return "refused"
    return results["requirements"].get("R", {"status": "refused"})["status"]


@pytest.fixture(autouse=True)
def bounds_worked_out_once(monkeypatch):
    """Most changes leave the lives as they are, and their bounds take nearly all the time."""
    life_bounds, known = Fit.life_bounds, {}

    def remembered(fit, failed, confidence):
        key = pickle.dumps((fit, failed, confidence))
        if key not in known:
            known[key] = life_bounds(fit, failed, confidence)
        return known[key]

    monkeypatch.setattr(Fit, "life_bounds", remembered)


@pytest.mark.parametrize("name", FAILING)
def test_a_failing_package_stays_unpassed(tmp_path, name):
    body, header, rows = FAILING[name]
    assert status(tmp_path, body, header, rows) == "not compliant"
    seen = []

    @settings(max_examples=60)
    @given(changed(header, rows))
    def stays_unpassed(table):
        seen.append(status(tmp_path, body, *table))
        assert seen[-1] != "compliant"

    stays_unpassed()
    assert seen.count("refused") < 0.7 * len(seen)
