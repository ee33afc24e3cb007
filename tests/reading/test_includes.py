import pytest


def test_sources_name_the_included_file_and_its_line(check):
    files = {
        "parts/a.yaml": "parameters:\n  x: =2 * y\ninclude: b.yaml\n",
        "b.yaml": "\n\nrequirements:\n  - {id: R, text: T., criterion: x > y}\n",
    }
    results = check("include: [parts/*.yaml]\nparameters: {y: 1 kg}", files)
    assert results["values"]["x"]["source"] == "parts/a.yaml:2"
    assert (results["requirements"]["R"]["source"], results.status("R")) == (
        "b.yaml:4",
        "compliant",
    )


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("parameters:\n  y: 2", "a.yaml:2: 'y' is already given at package.yaml:4"),
        ("include: package.yaml", "a.yaml:1: 'package.yaml' is already part"),
        ("include: ../x.yaml", "outside the package"),
        ("\nanalysis: {}", "a.yaml:2: 'analysis' is not a key"),
        ("parameters: [y]", "another shape"),
        ("- x", "holds sections"),
    ],
)
def test_refusals(refusal, content, said):
    assert said in refusal("include: a.yaml\nparameters: {y: 1}", {"a.yaml": content})
