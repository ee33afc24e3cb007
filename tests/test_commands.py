"""`trace`, `diff`, `verify` and `--watch`."""

import json
import signal

import openpyxl
import pytest

from tests.reports import assert_whole, words
from tests.support import edit, started, write_package

BODY = """
parameters:
  least: 800 MPa
  spare: 1 kg
analyses:
  a: {kind: allowables, method: normal, data: c.csv}
requirements:
  - {id: TOP, text: =1+1}
  - {id: R, parent: TOP, text: Be strong., criterion: a.mean >= least}
  - {id: S, text: Be there.}
"""
HTML = "--format", "html"


@pytest.fixture
def package(tmp_path):
    return write_package(tmp_path / "p", BODY, {"c.csv": "Strength [MPa]\n800\n820\n790\n"})


def test_trace_goes_down_to_the_line_and_up_to_the_verdicts(package, cli):
    down, up = cli("trace", "p", "a.mean").out.split("What rests on it")
    assert "c.csv:3: 820 MPa" in down
    assert "TOP: compliant" in up
    assert "S: open" not in up
    assert "least = 800 MPa  [package.yaml:4]" in cli("trace", "p", "TOP").out
    assert "did you mean 'a.mean'" in cli("trace", "p", "a.meen", code=2).err


def test_diff_gives_the_cause_and_then_what_it_did(package, cli, tmp_path):
    cli("review", "p", "R", "S", "--by", "A")
    cli("build", "p", "--format", "xlsx", "--out", "old")
    edit(package / "package.yaml", "parameters:", "# moved\nparameters:")
    assert "No input, value, verdict or review has changed" in cli("diff", "old", "p").out
    edit(package / "c.csv", "820", "720")
    edit(package / "package.yaml", "1 kg", "2 kg")
    found = json.loads(cli("diff", "old", "p", "--json").out)
    assert [own["id"] for own in found["inputs"]] == ["spare", "a.data"]
    assert found["inputs"][1]["rows"] == [
        {"change": "changed", "source": "c.csv:3", "old": {"value": 820}, "new": {"value": 720}}
    ]
    assert next(v for v in found["values"] if v["id"] == "a.mean")["new"]["value"] == 770
    flipped = {"old": "compliant", "new": "not compliant", "because": ["a.data"]}
    assert found["verdicts"] == [{"id": "TOP"} | flipped, {"id": "R"} | flipped]
    assert [(own["id"], own["new"]) for own in found["reviews"]] == [("R", "stale")]
    text = cli("diff", "old", "p").out
    assert text.index("820 MPa -> 720 MPa") < text.index("a.mean") < text.index("not compliant")

    edit(package / "package.yaml", "id: S, text: Be there.", "id: NEW, text: Be here.")
    edit(package / "package.yaml", "Be strong", "Be <i>tough")
    cli("build", "p", "--since", "old", "--out", "new")
    html = (tmp_path / "new" / "report.html").read_text("utf-8")
    assert_whole(html, json.loads((tmp_path / "new" / "results.json").read_bytes()))
    assert "Changes since revision A" in html
    assert all(
        part in words(html) for part in ("820 MPa", "Be <i>tough", "Changed since: its text")
    )


@pytest.mark.parametrize(
    "content",
    [
        "",
        "[]",
        '{"format": 2}',
        '{"document": {}, "values": {"a": 1}, "tables": {}, "requirements": {}}',
    ],
)
def test_results_that_are_not_ours_are_refused(package, cli, tmp_path, content):
    (tmp_path / "results.json").write_text(content)
    assert "results.json" in cli("diff", ".", "p", code=2).err


def test_verify_names_each_mismatch(package, cli, tmp_path):
    cli("build", "p", "--format", "xlsx", "--out", "o")
    cli("build", "p", *HTML, "--out", "o")
    cli("verify", "o", "--package", "p")
    cli("review", "p", "R", "--by", "A")
    edit(package / "c.csv", "820", "821")
    cli("verify", "o")
    told = cli("verify", "o", "--package", "p", code=1).err
    assert "c.csv has changed" in told
    assert "reviews.yaml is new" in told
    assert "compliance.xlsx is from an earlier build" in cli("build", "p", *HTML, "--out", "o").err
    edit(tmp_path / "o" / "report.html", "Be strong", "Be weak")
    (tmp_path / "o" / "results.json").unlink()
    assert cli("verify", "o", code=1).err.splitlines() == [
        "o: report.html has changed",
        "o: compliance.xlsx is not of this build",
        "o: results.json is missing",
    ]


def test_outputs_of_other_code_are_untouched_and_not_current(package, cli, monkeypatch):
    cli("build", "p", "--format", "xlsx", "--out", "o")
    monkeypatch.setattr("evidence.manifest.source_hash", lambda: "of other code")
    cli("verify", "o")
    assert "other code" in cli("verify", "o", "--package", "p", code=1).err


def test_the_workbook_has_filters_and_keeps_text_as_text(package, cli, tmp_path):
    cli("build", "p", "--format", "xlsx", "--out", "o")
    book = openpyxl.load_workbook(tmp_path / "o" / "compliance.xlsx")
    assert book.sheetnames == ["Matrix", "Values", "Findings"]
    assert all(sheet.auto_filter.ref and sheet.freeze_panes == "B2" for sheet in book)
    assert (book["Matrix"]["B2"].value, book["Matrix"]["B2"].data_type) == ("=1+1", "s")
    row = dict(zip(*list(book["Matrix"].values)[:3:2], strict=True))
    assert (row["Actual"], row["Limit"], row["Status"]) == (
        pytest.approx(2410 / 3),
        800,
        "compliant",
    )


def test_watch_keeps_the_last_good_report(tmp_path):
    body = "parameters: {x: 1}\nrequirements: [{id: R, text: T., criterion: x < 2}]"
    package = write_package(tmp_path / "p", body)
    with started("build", "p", *HTML, "--watch", "--out", "p/out", cwd=tmp_path) as run:

        def next_build():
            said = ""
            while "Watching" not in (line := run.stdout.readline()):
                assert line, said
                said += line
            return said

        try:
            assert "1 compliant" in next_build()
            good = (package / "out" / "report.html").read_bytes()
            (package / "~$book.xlsx").write_bytes(b"lock")
            (package / "package.yaml").write_text("format: 1\ndocument: {number: ")
            assert "last good report is kept" in next_build()
            assert (package / "out" / "report.html").read_bytes() == good
            write_package(package, body.replace("x: 1", "x: 3"))
            while "not compliant" not in (said := next_build()):
                assert "last good report is kept" in said
        finally:
            run.send_signal(signal.SIGTERM)


def test_an_input_is_never_overwritten(tmp_path, cli):
    body = "requirements: [{id: R, text: T., evidence: report.html}]"
    write_package(tmp_path / "p", body, {"report.html": "From the laboratory."})
    assert "would be overwritten" in cli("build", "p", *HTML, "--out", "p", code=2).err
    assert (tmp_path / "p" / "report.html").read_text() == "From the laboratory."
