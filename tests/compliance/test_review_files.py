"""The file that a reviewer saves, as untrusted input; comments and their answers."""

import json
import random

import pytest

import evidence
from evidence.cli import main
from tests.support import checked, edit, write_package

BODY = "parameters: {x: 1}\nrequirements: [{id: R, text: t, criterion: x > 0, evidence: d}]"
WHEN = "2026-01-02T10:00:00Z"


@pytest.fixture
def saved(tmp_path):
    """As the page saves it, with the fingerprint that the page holds."""
    evidence.build(write_package(tmp_path / "p", BODY, {"d": "d"}), tmp_path, formats=["html"])
    page = (tmp_path / "report.html").read_text("utf-8")
    data = json.loads(page.split('id="trace-data">')[1].split("</script>")[0])
    fingerprint = data["requirements"][0]["fingerprint"]
    return {
        "format": 1,
        "document": "T-1",
        "by": "Checker",
        "decisions": [{"id": "R", "when": WHEN, "decision": "accept", "fingerprint": fingerprint}],
        "comments": [
            {"on": "value", "about": "x", "when": WHEN, "text": "<b>Why</b>\n- {{ 1 }}: 😀?"}
        ],
    }


@pytest.fixture
def imported(cli, tmp_path):
    def run(content, *options, code=0):
        (tmp_path / "r.json").write_text(json.dumps(content, indent=1, ensure_ascii=False), "utf-8")
        return cli("review", "p", "--import", "r.json", *options, code=code)

    return run


def test_a_file_is_merged_once_and_its_comment_needs_an_answer(saved, imported, cli, tmp_path):
    assert "R: accepted by Checker" in imported(saved).out
    before = [path.read_bytes() for path in sorted((tmp_path / "p").iterdir())]
    assert "nothing new" in imported(saved).out
    assert [path.read_bytes() for path in sorted((tmp_path / "p").iterdir())] == before
    results = checked(tmp_path / "p")
    assert results.status("R") == "compliant"
    assert results["comments"][0]["text"] == saved["comments"][0]["text"]
    assert "Unanswered comments: C1" in cli("check", "p", "--strict", code=1).err
    cli("review", "p", "--by", "Author", "--answer", "See the drawing.", "C1")
    cli("build", "p", "--strict", "--format", "html", "--out", "out")
    page = (tmp_path / "out/report.html").read_text("utf-8")
    assert "&lt;b&gt;Why&lt;/b&gt;\n- {{ 1 }}" in page
    assert "See the drawing." in page


def test_a_file_of_plain_ascii_keeps_every_character(saved, cli, tmp_path):
    text = "😀 is written \\ud83d\\ude00, and \\😀"
    saved["comments"][0]["text"] = text
    (tmp_path / "r.json").write_text(json.dumps(saved, ensure_ascii=True), "ascii")
    cli("review", "p", "--import", "r.json")
    assert checked(tmp_path / "p")["comments"][0]["text"] == text


def test_a_decision_on_an_older_report_arrives_stale(saved, imported, tmp_path):
    edit(tmp_path / "p/package.yaml", "x: 1", "x: 2")
    assert "stale, since this has changed: the value x" in imported(saved).out
    assert checked(tmp_path / "p").status("R") == "open"


def test_an_old_acceptance_does_not_answer_a_later_rejection(saved, imported, cli, tmp_path):
    cli("review", "p", "R", "--by", "checker", "--reject")
    imported(saved)
    assert checked(tmp_path / "p").status("R") == "not compliant"


@pytest.mark.parametrize(
    ("of_file", "of_decision", "words"),
    [
        ({"document": "T-2"}, {}, "r.json:3: this is a review of T-2"),
        ({"format": 2}, {}, "install a newer"),
        ({"by": " "}, {}, "by"),
        ({}, {"when": "2999-01-01T00:00:00Z"}, "dated after now"),
        ({}, {"when": "0001-01-01T00:00:00+14:00"}, "is not a time"),
        ({}, {"overrules": ["Other"], "note": "No."}, "'overrules' is not a key"),
        ({}, {"signature": "AAAA"}, "'signature' is not a key"),
        ({}, {"fingerprint": {}}, "'text' is missing"),
        ({}, {"note": "x" * 10_001}, "note"),
        ({"filler": "x" * 20_000_000}, {}, "larger than 20 MB"),
    ],
)
def test_a_bad_file_is_refused_whole(of_file, of_decision, words, saved, imported, tmp_path):
    saved["decisions"][0] |= of_decision
    assert words in imported(saved | of_file, code=2).err
    assert sorted(path.name for path in (tmp_path / "p").iterdir()) == ["d", "package.yaml"]


def test_a_key_signs_only_for_the_person_who_says_that_the_file_is_theirs(saved, imported):
    assert "give your name" in imported(saved, "--key", "key", code=2).err
    assert "not by 'Author'" in imported(saved, "--key", "key", "--by", "Author", code=2).err


def test_a_damaged_file_never_damages_the_package(saved, tmp_path):
    whole = json.dumps(saved, ensure_ascii=False).encode()
    chance = random.Random(16)
    codes = []
    for _ in range(60):
        damaged = bytearray(whole)
        start = chance.randrange(len(whole))
        damaged[start : start + chance.choice([0, 1, 1, 30])] = chance.choice(
            [b"", b"7", b'"', b"\xff"]
        )
        (tmp_path / "r.json").write_bytes(damaged)
        codes.append(main(["review", str(tmp_path / "p"), "--import", str(tmp_path / "r.json")]))
    assert set(codes) == {0, 2}
    assert checked(tmp_path / "p")["requirements"]["R"]["reviews"]


def test_an_answer_to_no_comment_is_refused_with_its_line(cli, saved, tmp_path):
    cli("review", "p", "R", "x", "--by", "Checker", "--comment", "Why?")
    assert "no comment 'C3'" in cli("review", "p", "C3", "--by", "A", "--answer", "So.", code=2).err
    cli("review", "p", "C2", "--by", "A", "--answer", "So.")
    edit(tmp_path / "p/review-comments.yaml", "answers: C2", "answers: C9")
    assert "review-comments.yaml:19: there is no comment 'C9'" in cli("check", "p", code=2).err
