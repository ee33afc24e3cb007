import math

import pytest
import yaml
from openpyxl.styles import Font

from tests.support import checked, edit, started, workbook, write_package

BODY = """
parameters:
  least: 700 MPa
  other: 1 kg
analyses:
  a: {kind: allowables, method: normal, data: {file: c.csv, where: {Cure: oven}}}
requirements:
  - {id: TOP, text: Be fit.}
  - {id: MID, parent: TOP, text: Be strong., means: MC4, criterion: a.mean >= least,
     evidence: [d.txt, d.xlsx]}
  - {id: LOW, parent: MID, text: Be even., criterion: a.cv < 20 %}
  - {id: BESIDE, parent: TOP, text: Be light., criterion: other < 2 kg}
"""
ROWS = "Specimen,Cure,Strength [MPa],Note\n1,oven,800,\n2,oven,820,\n3,oven,790,\n4,press,900,\n"
SHEET = [["Load", 5], ["Held", "yes"]]
FILES = {"c.csv": ROWS, "d.txt": "It held.\nNo cracks.\n", "d.xlsx": workbook(S=SHEET)}


@pytest.fixture
def reviewed(tmp_path, cli):
    package = write_package(tmp_path / "p", BODY, FILES)
    assert checked(package).status("MID") == "open"
    cli("review", "p", "MID", "--by", "검토자", "--note", 'a: "b" # c\nd')
    return package


def standing(package):
    return checked(package)["requirements"]["MID"]["reviews"][0]


def test_a_review_is_recorded_and_shows_the_documents(reviewed, cli):
    own = standing(reviewed)
    assert (own["by"], own["state"], own["note"]) == ("검토자", "current", 'a: "b" # c\nd')
    cli("check", "p", "--strict")
    assert (
        "no requirement 'MIX'; did you mean 'MID'"
        in cli("review", "p", "TOP", "MIX", "--by", "A", code=2).err
    )
    assert checked(reviewed)["requirements"]["TOP"]["review"] == "none"


@pytest.mark.parametrize(
    ("file", "old", "new", "part", "name"),
    [
        ("package.yaml", "Be strong", "Be stiff", "text", ""),
        ("package.yaml", "a.mean >=", "a.mean >", "criterion", ""),
        ("package.yaml", "means: MC4", "not_applicable: Not fitted", "criterion", ""),
        ("package.yaml", "Be fit", "Be safe", "parents", "TOP"),
        ("package.yaml", "Be even", "Be level", "children", "LOW"),
        ("package.yaml", "BESIDE, parent: TOP", "BESIDE, parent: MID", "children", "BESIDE"),
        ("package.yaml", "700 MPa", "700.00001 MPa", "values", "least"),
        ("c.csv", "1,oven,800", "1,oven,801", "tables", "a.data"),
        ("c.csv", "800,\n2,oven,820", "820,\n2,oven,800", "tables", "a.data"),
        ("c.csv", "4,press", "4,oven", "tables", "a.data"),
        ("c.csv", "820,", "820,Chipped", "tables", "a.data"),
        ("package.yaml", "means: MC4", "means: [MC4, MC6]", "means", "MID"),
        ("d.txt", "No cracks", "Cracks", "documents", "d.txt"),
    ],
)
def test_what_makes_it_stale_is_named(reviewed, cli, file, old, new, part, name):
    edit(reviewed / file, old, new)
    assert standing(reviewed)["changed"][0] == {"part": part, "name": name}
    assert checked(reviewed).status("MID") != "compliant"
    assert "Stale reviews: MID" in cli("check", "p", "--strict", code=1).err


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("package.yaml", "parameters:", "# A comment\n\nparameters:"),
        ("package.yaml", "a.mean >= least", "(a.mean>=least)"),
        ("package.yaml", "700 MPa", "0.7 GPa"),
        ("package.yaml", "other: 1 kg", "other: 1.5 kg"),
        ("package.yaml", "Be light", "Be lighter"),
        ("c.csv", "4,press,900", "4,press,100\n5,press,200"),
        ("c.csv", "1,oven,800,\n2,oven,820", "2,oven,820.0,\n\n1,oven,800"),
        ("c.csv", "[MPa]", "[N/mm²]"),
        ("package.yaml", "means: MC4, ", ""),
    ],
)
def test_what_leaves_it_current(reviewed, file, old, new):
    edit(reviewed / file, old, new)
    assert standing(reviewed)["changed"] == []


def test_files_saved_again_leave_it_current_until_a_cell_changes(reviewed):
    for name in ("package.yaml", "c.csv", "d.txt", "reviews.yaml"):
        text = (reviewed / name).read_text("utf-8")
        (reviewed / name).write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    again = workbook(lambda book: setattr(book.properties, "creator", "Another"), S=SHEET)
    (reviewed / "d.xlsx").write_bytes(again)
    assert standing(reviewed)["state"] == "current"
    (reviewed / "d.xlsx").write_bytes(workbook(S=[["Load", 5], ["Held", "no"]]))
    assert standing(reviewed)["changed"] == [{"part": "documents", "name": "d.xlsx"}]


@pytest.mark.parametrize(
    ("factor", "state"), [(math.nextafter(1, 2) ** 50, "current"), (1.001, "stale")]
)
def test_rounding_noise_from_another_machine(reviewed, factor, state):
    data = yaml.safe_load((reviewed / "reviews.yaml").read_bytes())
    data["reviews"][0]["fingerprint"]["values"]["a.mean"] = f"{2410 / 3 * factor!r} MPa"
    (reviewed / "reviews.yaml").write_text(yaml.safe_dump(data))
    assert standing(reviewed)["state"] == state


def test_a_sample_of_a_flight_counts_and_an_unused_channel_does_not(tmp_path, cli):
    body = """
        analyses: {l: {kind: load_spectrum, flights: f.csv, channels: {load: T}}}
        requirements: [{id: MID, text: Low., criterion: l.max_load < 9 Nm}]
        """
    package = write_package(
        tmp_path / "p", body, {"f.csv": "Time [s],T [Nm],V\n0,0,1\n1,5,1\n2,1,1\n3,3,1\n4,0,1\n"}
    )
    cli("review", "p", "MID", "--by", "A")
    edit(package / "f.csv", "2,1,1", "2,1,7")
    assert standing(package)["state"] == "current"
    edit(package / "f.csv", "2,1,7", "2,2,7")
    assert standing(package)["changed"] == [{"part": "tables", "name": "l.flights"}]


def test_a_rejection_stands_until_its_author_lifts_it(reviewed, cli):
    cli("review", "p", "MID", "--by", "B", "--reject")
    cli("review", "p", "MID", "--by", "C")
    results = checked(reviewed)
    assert (results["requirements"]["MID"]["review"], results.status("TOP")) == (
        "rejected",
        "not compliant",
    )
    cli("review", "p", "MID", "--by", "b")
    assert checked(reviewed).status("TOP") == "compliant"


def test_a_stale_rejection_keeps_the_requirement_open(reviewed, cli):
    cli("review", "p", "LOW", "--by", "B", "--reject")
    edit(reviewed / "package.yaml", "Be strong", "Be stronger")
    assert checked(reviewed).status("LOW") == "open"
    assert "still stands" in cli("review", "p", "LOW", "--by", "C").out
    assert checked(reviewed).status("LOW") == "open"
    edit(reviewed / "package.yaml", "Be even.,", "Be even., not_applicable: Not fitted,")
    assert checked(reviewed).status("LOW") == "open"


def test_overruling_needs_a_name_and_a_note_and_the_report_shows_both(reviewed, cli, tmp_path):
    cli("review", "p", "LOW", "--by", "B", "--reject", "--note", "Too few coupons")
    overrule = ("review", "p", "LOW", "--by", "C", "--overrule")
    assert "--note" in cli(*overrule, "B", code=2).err
    assert "no rejection" in cli(*overrule, "D", "--note", "Three are agreed", code=2).err
    cli(*overrule, "B", "--note", "Three are agreed")
    assert checked(reviewed).status("LOW") == "compliant"
    cli("build", "p", "--format", "html", "--out", "out")
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "“Too few coupons”" in page
    assert "“Three are agreed”" in page
    cli("review", "p", "LOW", "--by", "B", "--reject")
    assert checked(reviewed).status("LOW") == "not compliant"


@pytest.mark.parametrize(("day", "status"), [("01", "not compliant"), ("03", "compliant")])
def test_the_later_time_counts_and_not_the_later_line(reviewed, cli, day, status):
    cli("review", "p", "LOW", "--by", "B", "--reject")
    cli("review", "p", "LOW", "--by", "B")
    data = yaml.safe_load((reviewed / "reviews.yaml").read_bytes())
    data["reviews"][1]["when"] = "2026-01-02T10:00:00Z"
    data["reviews"][2]["when"] = f"2026-01-{day}T10:00:00Z"
    (reviewed / "reviews.yaml").write_text(yaml.safe_dump(data))
    assert checked(reviewed).status("LOW") == status


def test_a_new_id_does_not_shed_a_rejection(reviewed, cli):
    cli("review", "p", "BESIDE", "--by", "B", "--reject")
    edit(reviewed / "package.yaml", "id: BESIDE", "id: NEW")
    assert [checked(reviewed).status(id) for id in ("TOP", "NEW")] == ["open", "open"]
    assert "review-orphaned" in cli("check", "p", "--strict", code=1).err
    cli("review", "p", "BESIDE", "--by", "B")
    cli("check", "p", "--strict")


def strike(book):
    book["S"]["B2"].font = Font(strike=True)


def hide(book):
    book["S"].row_dimensions[2].hidden = True


def head(book):
    book["S"].oddHeader.center.text = "Withdrawn"


@pytest.mark.parametrize("change", [strike, hide, head])
def test_what_an_evidence_workbook_shows_counts(reviewed, change):
    (reviewed / "d.xlsx").write_bytes(workbook(change, S=SHEET))
    assert standing(reviewed)["changed"] == [{"part": "documents", "name": "d.xlsx"}]


def test_an_acceptance_shows_nothing_by_itself(tmp_path, cli):
    body = "requirements: [{id: A, text: T.}, {id: B, text: T., criterion: 1 > 2, evidence: d.txt}]"
    package = write_package(tmp_path / "p", body, FILES)
    cli("review", "p", "A", "B", "--by", "A")
    assert [checked(package).status(id) for id in "AB"] == ["open", "not compliant"]


def test_the_users_comments_and_reviews_of_removed_requirements_are_kept(reviewed, cli):
    edit(reviewed / "reviews.yaml", "reviews:", "reviews:\n# mine")
    edit(reviewed / "reviews.yaml", "id: MID", "id: GONE")
    before = (reviewed / "reviews.yaml").read_bytes()
    cli("review", "p", "LOW", "--by", "A")
    assert (reviewed / "reviews.yaml").read_bytes().startswith(before)
    assert checked(reviewed).findings("review-orphaned")


def test_a_damaged_file_is_refused_and_not_overwritten(reviewed, cli):
    edit(reviewed / "reviews.yaml", "decision: accept", "decision: [")
    before = (reviewed / "reviews.yaml").read_bytes()
    assert cli("review", "p", "LOW", "--by", "A", code=2).err.startswith("reviews.yaml:")
    assert (reviewed / "reviews.yaml").read_bytes() == before


def test_reviews_written_at_once_all_survive(tmp_path):
    package = write_package(tmp_path / "p", "requirements: [{id: R, text: T.}]")
    runs = [started("review", "p", "R", "--by", name, cwd=tmp_path) for name in "ABCD"]
    assert all("accepted" in run.communicate()[0] for run in runs)
    assert sorted(own["by"] for own in checked(package)["requirements"]["R"]["reviews"]) == list(
        "ABCD"
    )


def test_a_formula_counts_and_the_order_of_a_gates_inputs_does_not(tmp_path, cli):
    body = """
        parameters: {a: 0.1, b: 0.1}
        analyses:
          t:
            kind: fault_tree
            gates: {top: {and: [x, y]}}
            events: {x: {probability: =a / b}, y: {probability: 0.1}}
        requirements: [{id: MID, text: T., criterion: t.probability < 1}]
        """
    package = write_package(tmp_path / "p", body)
    cli("review", "p", "MID", "--by", "A")
    edit(package / "package.yaml", "[x, y]", "[y, x]")
    assert standing(package)["changed"] == []
    edit(package / "package.yaml", "a / b", "b / a")
    assert standing(package)["changed"] == [{"part": "formulas", "name": "t.events.x.probability"}]
