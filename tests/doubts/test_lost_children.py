"""A child that fails must not be lost to its parent. Ordinary lists must not be doubted."""

import pytest

from tests.reqif import item, node, relation, reqif

HOLDS, FAILS = "mass < 70 kg", "mass < 50 kg"


def body(settings="", file="r.csv"):
    return f"parameters: {{mass: 60 kg}}\nrequirements: [{{file: {file}, {settings}}}]\n"


def table(*rows, more=""):
    return {"r.csv": "\n".join([f"ID,Parent,Criterion,Text{more}", *rows]) + "\n"}


@pytest.mark.parametrize(
    ("parent", "state", "settings", "status"),
    [
        ("T-1", "Draft", "", "open"),
        ("T-1", "Draft", ", outside: [B-2]", "compliant"),
        ("T-1", "Obsolete", "", "compliant"),
        ("T-2", "Draft", "", "compliant"),
    ],
)
def test_where_drops_a_child_of_a_kept_parent(check, parent, state, settings, status):
    rows = ["T-1,,,t,Agreed", "T-2,,,t,Draft", f"B-1,T-1,{HOLDS},t,Agreed"]
    files = table(*rows, f"B-2,{parent},{FAILS},t,{state}", more=",Stage")
    assert check(body("where: {Stage: Agreed}" + settings), files).status("T-1") == status


def test_a_child_that_another_entry_takes_in_is_not_lost(check):
    files = table("T-1,,,t,One", f"B-1,T-1,{HOLDS},t,Two", more=",Stage")
    results = check(body("where: {Stage: One}}, {file: r.csv, where: {Stage: Two}"), files)
    assert (results.status("T-1"), results.blocking()) == ("compliant", [])


def test_a_withdrawn_row_does_not_cut_off_a_kept_one_below_it(check):
    rows = [f"T-1,,{HOLDS},t,Agreed", "M-1,T-1,,t,Obsolete", f"B-1,M-1,{FAILS},t,Agreed"]
    settings = "where: {Stage: Agreed}, outside: [M-1]"
    assert check(body(settings), table(*rows, more=",Stage")).status("T-1") == "open"


@pytest.mark.parametrize(
    ("link", "text", "state", "status"),
    [
        (relation("b", "a", "Parent"), "It shall b.", "Draft", "open"),
        (relation("b", "a", "Parent"), "It shall b.", "Withdrawn", "compliant"),
        (relation("b", "a"), "It shall b.", "Draft", "open"),
        (relation("b", "a", "See also"), "It shall b.", "Draft", "compliant"),
        (node("a", node("b")), "It shall b.", "Draft", "open"),
        (node("a", node("b")), "An explanation.", "Draft", "compliant"),
    ],
)
def test_where_drops_a_child_in_reqif(check, link, text, state, status):
    top = item("a", id="A", text="It shall a.", state="Agreed")
    files = {"r.reqif": reqif(top, item("b", id="B", text=text, state=state), link)}
    package = body("where: {Status: Agreed}", "r.reqif")
    package += f"verification: {{A: {{criterion: {HOLDS}}}}}"
    assert check(package, files).status("A") == status


@pytest.mark.parametrize(("first", "second"), [("T-1a", "T-1b"), ("B-4.1", "B-4.2"), ("B1", "B2")])
@pytest.mark.parametrize(
    ("parent", "criterion", "status"),
    [("", FAILS, "open"), ("", "", "open"), ("", HOLDS, "compliant"), ("none", FAILS, "compliant")],
)
def test_a_blank_parent_in_a_series_of_children(check, first, second, parent, criterion, status):
    files = table("T-1,,,t", f"{first},T-1,{HOLDS},t", f"{second},{parent},{criterion},t")
    assert check(body(), files).status("T-1") == status


@pytest.mark.parametrize(("last", "status"), [("R-1", "open"), ("", "compliant")])
def test_in_a_plain_list_only_a_gap_between_two_children_is_a_doubt(check, last, status):
    files = table("R-1,,,t", f"R-2,R-1,{HOLDS},t", f"R-3,,{FAILS},t", f"R-4,{last},{HOLDS},t")
    assert check(body(), files).status("R-1") == status


@pytest.mark.parametrize(
    ("header", "cell", "status"),
    [
        ("Flows from", "T-2", "open"),
        ("Flows from", "T-1..3", "open"),
        ("Notes", "Also derived from T-2", "open"),
        ("Notes", "Compare T-2", "compliant"),
        ("See also", "T-2", "compliant"),
    ],
)
def test_a_second_column_of_ids(check, header, cell, status):
    rows = ["T-1,,,t,", f"T-2,,{HOLDS},t,", "T-3,,,t,", f"B-1,T-1,{FAILS},t,{cell}"]
    assert check(body(), table(*rows, more=f",{header}")).status("T-2") == status


@pytest.mark.parametrize(
    ("parents", "status"),
    [("T-1 – T-3", "open"), ("T-1 to 3", "open"), ("T-1~T-3", "open"), ("T-1 T-3", "compliant")],
)
def test_a_range_of_parents_takes_in_those_between(check, parents, status):
    rows = (
        f"ID,Upstream,Criterion,Text\nT-1,,,t\nT-2,,{HOLDS},t\nT-3,,,t\nB-1,{parents},{FAILS},t\n"
    )
    assert check(body(), {"r.csv": rows}).status("T-2") == status


@pytest.mark.parametrize(
    ("reason", "status"),
    [
        ("Mandatory", "open"),
        ("적용", "open"),
        ("With supplier", "open"),
        ("Not tested", "open"),
        ("Deferred to the second issue", "open"),
        ("Exemption requested from the authority", "open"),
        ("Not required", "not applicable"),
        ("Withdrawn", "not applicable"),
        ("해당 없음", "not applicable"),
        ("The aircraft is a landplane", "not applicable"),
        ("No night flight is planned", "not applicable"),
        ("Not approved for icing", "not applicable"),
    ],
)
def test_a_status_is_no_reason_not_to_apply(check, reason, status):
    files = table(f"R-1,,,t,{reason}", more=",Not applicable")
    assert check(body(), files).status("R-1") == status
