"""What users stored with the first release must open in every later one. Never regenerate it."""

import json

from tests.support import ROOT, checked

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
