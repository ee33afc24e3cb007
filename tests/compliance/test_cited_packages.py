"""A requirement of another package as evidence, and the build of a whole programme."""

import pytest

import evidence
from tests.support import checked, edit, refused, write_package

STRESS = """
parameters: {margin: 0.12, load: 2 kN, other: 1}
requirements:
  - {id: S-1, text: It shall hold., means: MC2, criterion: margin >= 0 and load < 3 kN}
  - {id: S-2, text: It shall be tested.}
  - {id: S-3, text: It shall float., not_applicable: It is a landplane}
"""


def citing(package, id="S-1", keys="", entry=""):
    cited = f"{{package: {package}, requirement: {id}{entry}}}"
    return f"requirements: [{{id: R, text: t, evidence: [{cited}]{keys}}}]"


@pytest.fixture
def top(tmp_path):
    write_package(tmp_path / "top/stress", STRESS)
    return write_package(tmp_path / "top", citing("stress"))


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (citing("stress"), "compliant"),
        (citing("./stress/package.yaml"), "compliant"),
        (citing("stress", "S-2"), "open"),
        (citing("stress", "S-3"), "open"),
        (citing("stress", keys=", means: MC5"), "open"),
        (citing("stress", keys=", means: MC5", entry=", means: MC5"), "open"),
        (citing("stress", entry=", revision: A"), "compliant"),
        (citing("stress", entry=", revision: B"), "open"),
    ],
)
def test_the_verdict_is_the_other_packages(body, status, top, cli):
    write_package(top, body)
    cli("review", top, "R", "--by", "A")
    assert checked(top).status("R") == status


def test_a_failure_is_told_with_its_numbers_and_cannot_be_set_aside(top):
    edit(top / "stress/package.yaml", "0.12", "-0.12")
    failed = checked(top)["requirements"]["R"]
    assert (failed["status"], failed["causes"]) == ("not compliant", ["stress: S-1"])
    assert "0.12" in failed["reasons"][0]
    write_package(top, citing("stress", keys=", not_applicable: It is not fitted"))
    assert checked(top).findings("failure-set-aside")


@pytest.mark.parametrize(
    ("old", "new", "review"),
    [("0.12", "0.120001", "stale"), ("shall hold", "shall not hold", "stale"),
     ("load < 3", "load < 4", "stale"), ("other: 1", "other: 2", "current"),
     ("2 kN", "2000 N", "current"), ("revision: A", "revision: B", "current")],
)  # fmt: skip
def test_a_review_goes_stale_with_what_lies_beneath(old, new, review, top, cli, tmp_path):
    write_package(tmp_path, citing("top", "R"))
    cli("review", ".", "R", "--by", "A")
    edit(top / "stress/package.yaml", old, new)
    assert checked(tmp_path)["requirements"]["R"]["review"] == review


def test_refusals_name_the_line_in_the_other_package(top):
    edit(top / "stress/package.yaml", "margin >= 0", "margn >= 0")
    assert refused(top).startswith("stress/package.yaml:5: ")
    write_package(top / "stress", citing("..", "R"))
    assert refused(top).startswith("stress/package.yaml:3: the packages cite each other in a loop")


def test_a_package_outside_needs_allow(top, tmp_path):
    beside = write_package(tmp_path / "beside", citing("../top/stress"))
    assert "--allow" in refused(beside)
    results = evidence.check(beside, allow=[tmp_path])
    assert results["requirements"]["R"]["status"] == "compliant"
    evidence.build(beside, tmp_path / "out", allow=[tmp_path], formats=["xlsx"])
    assert (tmp_path / "out/packages/stress/compliance.xlsx").is_file()


def test_one_build_keeps_the_programme_up_to_date(top, cli, tmp_path):
    write_package(top / "loads", STRESS)
    edit(top / "package.yaml", "S-1}", "S-1}, {package: loads, requirement: S-1}")
    build = ("build", "top", "--format", "html", "--out", "out")
    verify = ("verify", "out", "--package", "top")
    assert cli(*build).out.count("Rebuilt") == 2
    report = (tmp_path / "out/report.html").read_text("utf-8")
    assert 'href="packages/stress/report.html#requirement-S-1"' in report
    assert 'id="requirement-S-1"' in (tmp_path / "out/packages/stress/report.html").read_text(
        "utf-8"
    )
    assert "Nothing has changed" in cli(*build).out
    cli(*verify)

    cli("review", "top/loads", "S-1", "--by", "A", "--reject")
    assert "loads/reviews.yaml is new" in cli(*verify, code=1).err
    assert "R: compliant -> not compliant  (from loads: S-1)" in cli("diff", "out", "top").out
    printed = cli(*build).out
    assert (printed.count("Rebuilt"), "T-1: 1 not compliant" in printed) == (1, True)
    cli("build", "top", "--format", "html", "--out", "cold", "--no-cache")
    for name in ("manifest.json", "packages/loads/manifest.json"):
        assert (tmp_path / "out" / name).read_bytes() == (tmp_path / "cold" / name).read_bytes()

    cli("build", "top", "--format", "xlsx", "--out", "out")
    cli(*verify)
    edit(tmp_path / "out/packages/loads/report.html", "not compliant", "compliant")
    assert "packages/loads/report.html has changed" in cli(*verify, code=1).err


def test_a_package_that_is_cited_by_many_paths_is_judged_once(tmp_path):
    """Each level cites the next two, which would be thousands of visits."""
    write_package(tmp_path / "p17", STRESS.replace("S-1", "R"))
    write_package(tmp_path / "p16", citing("../p17", "R"))
    for level in range(16):
        second = f"}}, {{package: ../p{level + 2}, requirement: R"
        write_package(tmp_path / f"p{level}", citing(f"../p{level + 1}", "R", entry=second))
    results = evidence.check(tmp_path / "p0", allow=[tmp_path])
    assert results["requirements"]["R"]["status"] == "compliant"
    assert len(results["files"]) == 18


@pytest.mark.parametrize(("revision", "status"), [("A", "compliant"), ("B", "open")])
def test_a_document_has_one_revision_in_the_whole_programme(revision, status, cli, tmp_path):
    entry = "{file: d, document: LOADS, revision: A}"
    write_package(
        tmp_path / "a/b", f"requirements: [{{id: R, text: t, evidence: {entry}}}]", {"d": "d"}
    )
    write_package(tmp_path / "a", citing("b", "R"))
    own = f"}}, {{file: d, document: LOADS, revision: {revision}"
    top = write_package(tmp_path, citing("a", "R", entry=own), {"d": "d"})
    for name, package in (("T-2", "a"), ("T-3", "a/b")):
        edit(tmp_path / package / "package.yaml", "T-1", name)
    for package in ("a/b", "."):
        cli("review", package, "R", "--by", "A")
    assert checked(top).status("R") == status


def test_a_stale_review_and_a_new_revision_in_a_cited_package_are_seen(top, cli):
    cli("review", "top/stress", "S-1", "--by", "A")
    cli("build", "top", "--format", "xlsx", "--out", "out")
    edit(top / "stress/package.yaml", "0.12", "0.13")
    edit(top / "stress/package.yaml", "revision: A", "revision: B")
    assert checked(top)["requirements"]["R"]["with_reservations"]
    assert "revision B" in cli("diff", "out", "top").out
