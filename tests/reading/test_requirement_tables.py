"""Tables of requirements. Each expected value is what the file's own cells say."""

import random
import time

import pytest

from tests.support import workbook

BODY = "parameters: {mass: 60 kg}\nrequirements: [{file: r.csv}]\n"
# A holds by itself and B fails, so A is compliant only if B is not its child.
JUDGED = BODY + "verification: {A-1: {criterion: mass < 70 kg}, B-1: {criterion: mass < 50 kg}}"


def setting(body, text):
    return body.replace("r.csv}", f"r.csv, {text}}}")


def each(results, name):
    return {id: own[name] for id, own in results["requirements"].items()}


def blocking(results):
    return [finding["code"] for finding in results["findings"] if finding["blocks"]]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Object Identifier,Object Heading,Object Text", "A-1,,It works."),
        ("Absolute Number,IE PUID,Object Text", "7,A-1,It works."),
        ("id,Artifact Type,Name,Primary Text", "A-1,Requirement,Flap,It works."),
        ("Summary,Issue key,Issue id,Description", "Flap,A-1,10001,It works."),
        ("Summary,Issue key", "It works.,A-1"),
        ("Issue key,Custom field (Requirement ID),Description", "J-9,A-1,It works."),
        ("ID,Global ID,Name,Description", "A-1,GID-4,Flap,It works."),
        ("ID,Title,Description,Linked Work Items", "A-1,Flap,It works.,"),
        ("uid,level,text,ref,links,active", "A-1,1.1,It works.,,,True"),
        ("번호,요구사항 ID,요구사항명,상세 설명", "1,A-1,플랩,It works."),
        ("요구사항 고유번호,요구사항 명칭,세부내용", "A-1,플랩,It works."),
        ("Requirement #,Requirement Description", "A-1,It works."),
        ("No.,Spec ID,Requirement", "1,A-1,It works."),
        ("ID,Requirement,Description", "A-1,Flap,It works."),
    ],
)
def test_usual_headers(check, header, row):
    results = check(BODY, {"r.csv": f"Exported today\n{header}\n{row}\n"})
    assert (each(results, "text"), blocking(results)) == ({"A-1": "It works."}, [])


def test_a_column_taken_for_its_content_is_told(check):
    results = check(BODY, {"r.csv": "ID,Wording,Rationale\nA-1,It shall fly.,It must be so.\n"})
    assert each(results, "text") == {"A-1": "It shall fly."}
    assert "‘Wording’" in results.findings("doubtful-column")[0]["message"]


def test_two_texts_need_a_choice(refusal):
    rows = "ID,Requirement,Description\nA-1,It shall fly.,It shall land.\n"
    assert "several columns could be 'text'" in refusal(BODY, {"r.csv": rows})


def test_a_title_read_as_the_text_is_a_doubt(check):
    files = {
        "r.csv": "ID,Requirement,Details\nA-1,Mass,It shall be light.\nB-1,Size,It shall fit.\n"
    }
    assert check(JUDGED, files).status("A-1") == "open"
    assert check(setting(JUDGED, "columns: {text: Details}"), files).status("A-1") == "compliant"


def test_no_sheet_of_requirements_is_passed_over(check, refusal):
    body = "requirements: [{file: r.xlsx}]"
    plain = [["ID", "Text", "Parent", "Source", "Means", "Criterion"], ["A", "It flies."]]
    terms = [["Key", "Description"], ["MTOW", "Greatest mass"]]
    more = [["Key", "Description"], ["B", "It shall land."]]
    assert list(check(body, {"r.xlsx": workbook(One=plain, Two=terms)})["requirements"]) == ["A"]
    assert "several sheets" in refusal(body, {"r.xlsx": workbook(One=plain, Two=more)})


def test_the_text_is_all_that_stands_under_a_merged_header(check):
    def merge(book):
        book["S"].merge_cells("B1:C1")
        book["S"].merge_cells("B2:C2")

    rows = [["ID", "Text"], ["A", "Wide."], ["B", "Keys", "They click."], ["C", None, "They glow."]]
    results = check("requirements: [{file: r.xlsx}]", {"r.xlsx": workbook(merge, S=rows)})
    assert each(results, "text") == {"A": "Wide.", "B": "Keys\nThey click.", "C": "They glow."}


@pytest.mark.parametrize(
    ("header", "of_a", "of_b"),
    [
        ("Parent", "None", "A-1"),
        ("Parent", "", '"C-1; A-1"'),
        ("Parent", "", "C-1 A-1"),
        ("Parent 1,Parent 2", ",", "C-1,A-1"),
        ("Parent,Parent", ",", "C-1,A-1"),
        ("Issue id,Parent id,Parent summary", "100,,", "101,100,Top"),
        ("Upstream IDs", "", "A-1"),
        ("Children", "B-1", ""),
        ("Parent of", "B-1", ""),
        ("하위 요구사항", "B-1", ""),
        ("Linked Work Items", "", '"relates to: C-1, has parent: A-1 - Light, and small"'),
        ("Linked Work Items", "is refined by: wing/B-1", ""),
    ],
)
def test_a_failing_child_fails_its_parent(check, header, of_a, of_b):
    rows = f"ID,Text,{header}\nA-1,a,{of_a}\nB-1,b,{of_b}\nC-1,c\n"
    results = check(JUDGED, {"r.csv": rows})
    assert (results.status("A-1"), blocking(results)) == ("not compliant", [])


@pytest.mark.parametrize(
    ("header", "of_a", "of_b"),
    [
        ("Traceability", "", "A-1"),
        ("Traceability", "B-1", ""),
        ("Satisfied by", "B-1", ""),
        ("Parent,Satisfied by", "C-1,B-1", ","),
        ("Parent,Trace", "-,", "-,A-1"),
        ("Outward issue link (Hierarchy)", "B-1", ""),
        ("Linked Work Items", "depends on: B-1", ""),
        ("Linked Work Items", "", "A-1"),
        ("Linked Work Items", "", "has parent -> A-1"),
        ("Linked Work Items", '"relates to: X-1 - Title, père de: B-1"', ""),
        ("Parent/Child", "B-1", ""),
        ("Parent", "", "Spec: A-01"),
        ("Upstream", "", "a_01"),
        ("Upstream", "", "A-7"),
        ("Upstream", "", "A-1 (partly)"),
        ("Children", "D-1", ""),
        ("Check", "mass < 50 kg", ""),
    ],
)
def test_what_may_hide_a_failure_blocks(check, header, of_a, of_b):
    rows = f"ID,Text,{header}\nA-1,a,{of_a}\nB-1,b,{of_b}\nC-1,c\n"
    assert check(JUDGED, {"r.csv": rows}).status("A-1") == "open"


@pytest.mark.parametrize(
    ("header", "of_a", "of_b"),
    [
        ("Upstream", "", "HAZ-3"),
        ("Linked Work Items", "is verified by: TC-4", "relates to: A-1"),
        ("Acceptance", "Delay < 5 ms", "The mass shall be < 5 kg"),
        ("Parent,Notes", ",", "C-1,see A-1"),
        ("Verification Method", "By eye", "TBD"),
    ],
)
def test_ordinary_columns_do_not_block(check, header, of_a, of_b):
    results = check(JUDGED, {"r.csv": f"ID,Text,{header}\nA-1,a,{of_a}\nB-1,b,{of_b}\nC-1,c\n"})
    assert (results.status("A-1"), blocking(results)) == ("compliant", [])


def test_doorstop(check):
    rows = (
        "uid,level,text,links,header,normative\n"
        "H-1,1.0,Overview,,,False\n"
        'B-1,1.2,b,"A-1:1PvBLmy0xmdK_zLK-u1au0wlIw=\nSYS1:abc123",,True\n'
    )
    body = JUDGED.replace("r.csv}", "r.csv}, {id: A-1, text: a}")
    results = check(body, {"r.csv": rows})
    assert each(results, "parents") == {"B-1": ["A-1"], "A-1": []}
    assert (results["outside"], blocking(results)) == ({"B-1": ["SYS1"]}, [])


def test_outside(check, refusal, html):
    files = {"r.csv": 'ID,Text,Parent\nA-1,a,ConOps\nB-1,b,"HAZ-3, A-1"\n'}
    assert "outside: [ConOps]" in refusal(JUDGED, files)
    assert "'HAZ-3'" in refusal(setting(JUDGED, "outside: conops"), files)
    for names in ("[ConOps, HAZ-*]", "['*']", "[ConOps, HAZ-3, A-1]"):
        results = check(setting(JUDGED, f"outside: {names}"), files)
        assert results["outside"] == {"A-1": ["ConOps"], "B-1": ["HAZ-3"]}
        assert (results.status("A-1"), blocking(results)) == ("not compliant", [])
    assert "HAZ-3" in html(setting(JUDGED, "outside: ['*']"), files)


@pytest.mark.parametrize("typed", ["A-01", "a-1", "A1", "A-2", "A-1 and ConOps"])
def test_a_pattern_does_not_swallow_a_mistyped_id(check, typed):
    files = {"r.csv": f"ID,Text,Parent\nA-1,a,\nB-1,b,{typed}\n"}
    assert check(setting(JUDGED, "outside: ['*']"), files).status("A-1") == "open"


@pytest.mark.parametrize(
    ("cell", "means"),
    [
        ("Test", ["Test"]),
        ("D, T", ["D", "T"]),
        ("T/A", ["T", "A"]),
        ("I A", ["I", "A"]),
        ("RoD", ["RoD"]),
        ("Review of Design and inspection", ["Review of Design", "inspection"]),
        ("Analysis (A): by a beam model, with gusts; Test: on the rig", ["Analysis", "Test"]),
        ("Unit test", ["Unit test"]),
        ("시험 및 해석", ["시험", "해석"]),
        ("MoC 2 + flight test", ["MC2", "MC6"]),
        ("N/A", []),
        ("No test", []),
        ("2", []),
    ],
)
def test_means_keep_their_words(check, cell, means):
    results = check(BODY, {"r.csv": f'ID,Text,Verification Method\nA-1,a,"{cell}"\n'})
    assert each(results, "means") == {"A-1": means}
    assert bool(results.findings("column-not-read")) == (not means)


def test_the_package_has_the_last_word_on_means(check, refusal, html):
    files = {"r.csv": "ID,Text,Verification Method\nA-1,a,Test\nB-1,b,D\nC-1,c,Hope\n"}
    body = BODY + "verification: {A-1: {means: MC4}}"
    assert each(check(body, files), "means") == {"A-1": ["MC4"], "B-1": ["D"], "C-1": []}
    assert "D: demonstration" in html(body, files)
    named = setting(BODY, "columns: {means: Verification Method}")
    assert "'Hope' is not a means" in refusal(named, files)


@pytest.mark.parametrize(
    "row",
    ["Structure,,,", ",Structure,,", "H-1,,Structure,", "H-1,Structure,,Folder", "TXT-4,Loads,,"],
)
def test_headings_are_left_out_and_told(check, row):
    rows = f"ID,Text,Object Heading,Type\nA-1,It shall fly.,,\n{row}\nB-1,It shall land.,,\n"
    results = check(BODY, {"r.csv": rows})
    assert (list(results["requirements"]), blocking(results)) == (["A-1", "B-1"], [])
    assert [finding["source"] for finding in results["findings"]] == ["r.csv:3"]
    assert results["imports"][0]["requirements"] == 2


def test_a_heading_that_is_used_or_worded_as_a_requirement_stays(check):
    rows = "ID,Text,Type,Parent\nA-1,Loads,Folder,\nB-1,Mass,Folder,\nC-1,It shall fit.,Folder,\n"
    rows += "D-1,Top,Heading,\nE-1,e,,D-1\n"
    assert len(check(JUDGED, {"r.csv": rows})["requirements"]) == 5


@pytest.mark.parametrize("row", [",It shall land.,", ",and below 5 kg,", ",Landing,A-1"])
def test_a_requirement_with_no_id_is_refused(refusal, row):
    rows = f"ID,Text,Parent\nA-1,It shall fly.,\n{row}\n"
    assert "r.csv:3: the row has no id" in refusal(BODY, {"r.csv": rows})


def test_a_legend_below_the_table_is_left_out(check):
    rows = "ID,Text,Priority\nA-1,a,1\n\n,Highest,1\n,Lowest,5\n"
    assert list(check(BODY, {"r.csv": rows})["requirements"]) == ["A-1"]


@pytest.mark.parametrize("seed", range(20))
def test_no_header_lets_a_failing_child_go_unseen(check, seed):
    chance = random.Random(seed)
    words = ["Link", "Parent", "Child", "Upstream", "Related", "Source", "Notes", "ID", "연결"]
    header = " ".join(chance.sample(words, 2))
    results = check(JUDGED, {"r.csv": f"ID,Text,{header}\nA-1,a,\nB-1,b,A-1\n"})
    is_reversed = results["requirements"]["A-1"]["parents"] == ["B-1"]
    says_so = is_reversed or header in ("Child Link", "Child ID")
    assert results.status("A-1") != "compliant" or says_so


def test_many_unknown_parents_take_no_longer_than_known_ones(check):
    def seconds(parent):
        rows = "".join(f"A-{n},a,{parent(n)}\n" for n in range(1, 2000))
        start = time.process_time()
        check(BODY, {"r.csv": "ID,Text,Upstream\nA-0,a,\n" + rows})
        return time.process_time() - start

    assert seconds(lambda n: f"A-{n + 5000}") < 5 * seconds(lambda n: "A-0") + 1
