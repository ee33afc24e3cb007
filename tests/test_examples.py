import runpy

import pytest

import evidence
from tests.reports import assert_whole, pages
from tests.support import ROOT, checked

INPUTS = ROOT / "inputs"


@pytest.mark.parametrize("name", sorted(path.name for path in INPUTS.iterdir()))
def test_every_example_builds_whole_and_without_a_warning(name, tmp_path):
    results = evidence.build(INPUTS / name, tmp_path)
    assert_whole((tmp_path / "report.html").read_text("utf-8"), results)
    texts = pages(tmp_path / "report.pdf")
    assert "illustrative" in texts[0]
    assert "Certification basis and assumptions" in texts[3]


def test_the_actuator_passes_and_the_papers_figures_are_reproduced():
    results = checked(INPUTS / "actuator-life")
    assert results.value("test.passed") is True
    stated = {claim["stated"] for claim in results["claims"] if claim["agrees"]}
    assert stated >= {"34961 h", "368.8 h", "291.6 h"}


def test_the_illustrative_flights_are_those_of_their_script(tmp_path):
    runpy.run_path(INPUTS / "actuator-life" / "make_flights.py")["write_flights"](tmp_path)
    kept = {path.name: path.read_bytes() for path in (INPUTS / "actuator-life/flights").iterdir()}
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == kept
