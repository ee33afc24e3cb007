import json
import runpy
import shutil

import pytest

import evidence
from evidence.build import open_package
from evidence.engine.kinds import KINDS
from evidence.programme import assess_folder
from evidence.storage.cache import Cache
from tests.reports import assert_whole, pages, words
from tests.support import ROOT, checked, edit, example

INPUTS = ROOT / "inputs"


@pytest.mark.parametrize("name", sorted(path.name for path in INPUTS.iterdir()))
def test_every_example_builds_whole_and_without_a_warning(name, tmp_path):
    """The PDF is slow, and those of these two hold every kind of chapter, in both languages."""
    is_printed = name in ("uav", "korean")
    results = evidence.build(
        INPUTS / name, tmp_path, formats=["html"] + ["pdf"] * is_printed, allow=[INPUTS]
    )
    html = (tmp_path / "report.html").read_text("utf-8")
    assert_whole(html, results)
    assert "illustrative" in words(html.partition("</header>")[0])
    if is_printed:
        texts = pages(tmp_path / "report.pdf")
        marking = "Not for certification" if name == "uav" else "인증에 사용할 수 없음"
        assert all(marking in text for text in texts)
        assert texts[1].startswith("1 ")
        assert "....." in texts[2]  # the contents, so the summary is one page


def test_one_coupon_changes_the_aircrafts_verdict_and_only_the_reviews_above_it(tmp_path):
    shutil.copytree(INPUTS / "uav", package := tmp_path / "uav")
    before = example("uav")
    assert {chapter.given.kind for chapter in before.chapters} == set(KINDS)
    assert before.verdicts["SAF-1"].status == "compliant"
    assert before.verdicts["UAV-1"].status == "open"
    signed = {"by": "A", "when": "2026-12-21", "decision": "accept"}
    reviews = [
        {"id": id, "fingerprint": before.grounds.fingerprint(id)} | signed for id in before.verdicts
    ]
    (package / "reviews.yaml").write_text(json.dumps({"format": 1, "reviews": reviews}))
    edit(package / "data" / "coupons.csv", "A1,A,962", "A1,A,1962")
    after = assess_folder(open_package(package), Cache.of_user())
    assert after.reran == ["coupons", "spar", "wing", "budget"]
    assert after.verdicts["SAF-1"].status == after.verdicts["UAV-1"].status == "not compliant"
    assert {id for id, verdict in after.verdicts.items() if verdict.review != "current"} == {
        "UAV-1", "SAF-1", "SAF-1.1", "SAF-2", "STR-1", "STR-1.1", "STR-1.1.1", "STR-1.1.2",
        "STR-1.2",
    }  # fmt: skip


def test_the_actuator_passes_and_the_papers_figures_are_reproduced():
    results = checked(INPUTS / "actuator-life")
    assert results.value("test.passed") is True
    stated = {claim["stated"] for claim in results["claims"] if claim["agrees"]}
    assert stated >= {"34961 h", "368.8 h", "291.6 h"}


def test_the_illustrative_flights_are_those_of_their_script(tmp_path):
    runpy.run_path(INPUTS / "actuator-life" / "make_flights.py")["write_flights"](tmp_path)
    kept = {path.name: path.read_bytes() for path in (INPUTS / "actuator-life/flights").iterdir()}
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == kept
