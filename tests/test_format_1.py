"""What users stored with the first release must open in every later one. Never regenerate it."""

import json
import shutil

from tests.support import ROOT, checked, edit

STORED = ROOT / "tests" / "format_1"


def test_the_package_opens_and_its_reviews_still_hold():
    results = checked(STORED / "package")
    assert {id: (own["status"], own["review"]) for id, own in results["requirements"].items()} == {
        "TOP": ("compliant", "current"),
        "MAT": ("compliant", "current"),
        "DOC": ("compliant", "current"),
        "LOAD": ("compliant", "current"),
        "TREE": ("not compliant", "rejected"),
    }


def test_the_outputs_are_verified_and_compared(cli):
    cli("verify", STORED / "outputs")
    changes = json.loads(cli("diff", STORED / "outputs", STORED / "package", "--json").out)
    assert changes["inputs"] == changes["verdicts"] == changes["reviews"] == []


def test_every_field_of_the_stored_results_is_still_given():
    def fields(data, path=""):
        parts = (
            data.items()
            if isinstance(data, dict)
            else [("", own) for own in data]
            if isinstance(data, list)
            else ()
        )
        return {path}.union(*(fields(part, f"{path}/{key}") for key, part in parts))

    stored = json.loads((STORED / "outputs" / "results.json").read_bytes())
    assert fields(stored) <= fields(checked(STORED / "package"))


def test_a_stored_review_covers_what_it_covered_and_no_more(tmp_path):
    """Its fingerprint has no version, so it holds neither the means nor other cells of a row."""
    package = shutil.copytree(STORED / "package", tmp_path / "package")
    edit(package / "package.yaml", "means: MC4", "means: [MC4, MC6]")
    assert checked(package)["requirements"]["MAT"]["review"] == "current"
    edit(package / "package.yaml", "700 MPa", "690 MPa")
    assert checked(package)["requirements"]["MAT"]["review"] == "stale"
