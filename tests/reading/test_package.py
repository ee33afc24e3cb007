import datetime

import pytest

import evidence
from tests.support import HEAD, refused, workbook, write_package


def test_ids_stay_text(check):
    def edit(book):
        book["S"]["A2"].number_format = "0.00"
        book["S"]["A3"].number_format = "000"

    results = check(
        """
        requirements:
          - {id: 1.10, text: a}
          - {id: 1.1, text: a}
          - {id: NO, text: a}
          - {id: 007, text: a, parent: 1.10}
          - {file: r.csv}
          - {file: r.xlsx}
        """,
        {
            "r.csv": "ID,Text\n010,a\nNA,b\n",
            "r.xlsx": workbook(edit, S=[["ID", "Text"], [2.1, "a"], [8, "b"]]),
        },
    )
    assert list(results["requirements"]) == ["1.10", "1.1", "NO", "007", "010", "NA", "2.10", "008"]


def test_an_id_that_became_a_date_is_refused(refusal):
    content = workbook(S=[["ID", "Text"], [datetime.date(2026, 1, 10), "a"]])
    assert "r.xlsx:S!A2" in refusal("requirements: [{file: r.xlsx}]", {"r.xlsx": content})


def test_verification_joins_a_criterion_to_a_listed_requirement(check, refusal):
    body = """
        parameters: {mass: 48 kg}
        requirements: [{file: r.csv}]
        verification: {R1: {means: analysis, criterion: mass <= 50 kg}}
        """
    files = {"r.csv": "요구사항 ID,내용\nR1,가벼워야 한다\nR2,\n".encode("cp949")}
    results = check(body, files)
    assert (results.status("R1"), results.status("R2")) == ("compliant", "open")
    assert results["requirements"]["R1"]["means"] == ["analysis"]
    assert results.about("no-text") == ["R2"]
    assert "no requirement 'R3'" in refusal(body.replace("{R1", "{R3"), files)


def test_a_column_of_parents_is_read_or_reported(check):
    body, rows = "requirements: [{file: r.csv}]", "\nR1,a,\nR2,b,R1\n"
    results = check(body, {"r.csv": "ID,Text,Parent requirement" + rows})
    assert results["requirements"]["R1"]["children"] == ["R2"]
    assert check(body, {"r.csv": "ID,Text,Traces to" + rows}).findings("column-not-read")


def test_all_problems_are_told_at_once_and_once_each(refusal):
    message = refusal(
        """
        parameters:
          time: 1 fortnight
          double: =2 * time
        analyses:
          target: {kind: safety_target, basis: STANAG 4703, mtow: 50}
          coupons: {kind: allowables, data: c.csv}
          spar:
            kind: safety_factor
            factor: 1,3
            stres_cv: 10 %
            strength_cv: =coupons.cv
          other: {kind: safety_factr}
        requirements:
          - {id: A, text: a, criterion: spar.factor > 1}
          - {id: A, text: a, criterion: nothing > 1}
          - {id: B, text: a, parent: C}
        claim: []
        """,
        {"c.csv": "Strength [MPa]\n1\nbroken\n"},
    )
    places = [line.split(": ")[0] for line in message.splitlines()]
    lines = (4, 7, 11, 12, 14, 17, 17, 18, 19)
    assert places == ["c.csv:3", *(f"package.yaml:{line}" for line in lines)]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("parameters: {a: 1, a: 2}", "package.yaml:3: 'a' is already given"),
        ("parameters:\n  a: =b\n  b: =a", "a -> b -> a"),
        ("parameters: {a: =a}", "a -> a"),
        ("parameters: {wing-spar: 1}", "wing_spar"),
        ("parameters: {pi: 3}", "own meaning"),
        ("parameters:\n\ta: 1", "not tabs"),
        ("parameters: [1]", "wrong shape"),
        ("parameters: {a: !!python/object/apply:os.system [x]}", "no meaning"),
        ("parameters: {a: 2 * 3}", "start an expression with ="),
        ("---\nparameters: {}", "second document"),
        ("requirements: [{id: A, text: one, two}]", "quotes"),
        ("requirements: [{id: A, text: a, means: MC12}]", "MC2 (calculation or analysis)"),
        ("requirements: [{id: A, text: a, not_applicable: false}]", "not a reason"),
        ("requirements: [{id: A, text: a, parent: B}, {id: B, text: b, parent: A}]", "A -> B -> A"),
        ("requirements: [{id: A, text: a, criterion: 1 + 1}]", "compare it"),
        ("requirements: [{id: A, text: a, evidence: none.pdf}]", "no file 'none.pdf'"),
        (
            "requirements:\n- id: A\n  text: Rib #3 shall hold",
            "package.yaml:5: ' #' starts a comment",
        ),
        ("requirements: [text]", "package.yaml:3"),
        ("a: " + "[" * 200 + "]" * 200, "levels"),
    ],
)
def test_refusals(refusal, body, words):
    assert words in refusal(body)


@pytest.mark.parametrize(
    ("head", "words"),
    [
        (HEAD.replace("format: 1", "format: 2"), "format 1"),
        (HEAD.replace("2026-01-02", "01/02/2026"), "year-month-day"),
        (HEAD.replace("A,", "A, signatories: {prepared: X, checked: x},"), "someone else"),
        ("", "format: 1"),
    ],
)
def test_refusals_in_the_head(tmp_path, head, words):
    assert words in refused(write_package(tmp_path, "", head=head))


def test_parameters_may_come_in_any_order_and_any_number(check):
    chain = "\n".join(f"  p{n}: =p{n + 1} + 1 mm" for n in range(1500))
    results = check(f"parameters:\n{chain}\n  p1500: {{value: 1 mm, source: Drawing 7}}")
    assert (results.value("p0"), results.unit("p0")) == (1501, "mm")
    assert results["values"]["p1500"]["citation"] == "Drawing 7"


def test_paths_stay_inside_the_package_unless_allowed(tmp_path):
    (tmp_path / "outside.csv").write_text("ID,Text\nR,a\n")
    package = write_package(tmp_path / "p", "requirements: [{file: ../outside.csv}]")
    assert "outside the package" in refused(package)
    assert "R" in evidence.check(package, allow=[tmp_path])["requirements"]
    write_package(package, "requirements: [{file: link.csv}]")
    (package / "link.csv").symlink_to(tmp_path / "outside.csv")
    assert "outside the package" in refused(package)
