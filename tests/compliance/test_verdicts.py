import itertools

import pytest

PARAMETERS = "parameters: {x: 1, lost: =1 / 0}\n"
CHILD = {
    "compliant": "criterion: x > 0",
    "not compliant": "criterion: x < 0",
    "open": "means: MC5",
    "not applicable": "not_applicable: Not fitted.",
}
OWN = {
    "none": "",
    "holds": "criterion: x > 0",
    "fails": "criterion: x < 0",
    "null": "criterion: lost > 0",
}


def test_every_combination_of_a_criterion_and_two_children(check):
    cases = list(itertools.product(OWN, CHILD, CHILD))
    lines = []
    for number, (own, *children) in enumerate(cases):
        lines.append(f"- {{id: P{number}, text: a, {OWN[own]}}}")
        for letter, child in zip("ab", children, strict=True):
            lines.append(f"- {{id: {letter}{number}, parent: P{number}, text: a, {CHILD[child]}}}")
    results = check(PARAMETERS + "requirements:\n" + "\n".join(lines))
    for number, (own, *children) in enumerate(cases):
        if own == "fails" or "not compliant" in children:
            expected = "not compliant"
        elif (
            own != "null" and "open" not in children and (own == "holds" or "compliant" in children)
        ):
            expected = "compliant"
        else:
            expected = "open"
        assert results.status(f"P{number}") == expected, (own, children)
        assert results.status(f"a{number}") == children[0]


def test_documents_keep_a_requirement_open_until_reviewed(check):
    body = PARAMETERS + "requirements: [{id: R, text: a, criterion: x > 0, evidence: test.txt}]"
    results = check(body, {"test.txt": "abc"})
    assert results.status("R") == "open"
    assert results["files"]["test.txt"]["sha256"].startswith("ba7816bf8f01cfea")  # FIPS 180-2


def test_comparisons_are_unrounded_and_printed_so_that_they_follow(check, html):
    body = (
        "parameters: {m: =150.0001 kg / 3}\nrequirements: [{id: R, text: a, criterion: m <= 50 kg}]"
    )
    assert check(body).status("R") == "not compliant"
    assert "50.00003\u00a0kg" in html(body)


@pytest.mark.parametrize(
    ("criterion", "relation", "margin"),
    [("m <= 50 kg", "<=", 2), ("50000 g >= m", "<=", 2000), ("not m < 50 kg", ">=", -2)],
)
def test_margins(check, criterion, relation, margin):
    body = f"parameters: {{m: 48 kg}}\nrequirements: [{{id: R, text: a, criterion: {criterion}}}]"
    (comparison,) = check(body)["requirements"]["R"]["comparisons"]
    assert (comparison["relation"], comparison["margin"]) == (relation, margin)


@pytest.mark.parametrize(("value", "criterion"), [("30 K", "x <= 20 °C"), ("15 %", "x < 10")])
def test_units_that_convert_but_were_not_meant_show_nothing(check, value, criterion):
    body = f"parameters: {{x: {value}}}\nrequirements: [{{id: R, text: a, criterion: {criterion}}}]"
    results = check(body)
    assert (results.status("R"), results.about("doubtful-units")) == ("open", ["R"])


def test_a_truth_shows_the_comparison_behind_it(check):
    body = "parameters: {x: 1, ok: =x < 3}\nrequirements: [{id: R, text: a, criterion: ok}]"
    assert check(body)["requirements"]["R"]["comparisons"][0]["margin"] == 2


def test_findings_reach_every_statement_above_them(check):
    results = check(
        """
        parameters: {x: 1, y: =2 * x, z: 3}
        requirements:
          - {id: P, text: a}
          - {id: Y, parent: P, text: a, criterion: y > 0}
          - {id: Z, text: a, criterion: z > 0}
        claims: [{value: x, stated: 5}]
        """
    )
    findings = {id: entry["findings"] for id, entry in results["requirements"].items()}
    assert findings == {"P": [0], "Y": [0], "Z": []}


def test_what_passes_too_easily_is_reported(check):
    results = check(
        """
        parameters: {x: 1}
        requirements:
          - {id: A, text: a, criterion: 1 < 2}
          - {id: B, text: a, not_applicable: Not fitted.}
          - {id: C, parent: B, text: a, criterion: x < 0}
        """
    )
    assert results.about("constant-criterion") == ["A"]
    assert results.about("failure-set-aside") == ["B"]


@pytest.mark.parametrize(
    ("value", "claim", "agrees"),
    [
        ("67.12 MPa", "stated: 67.1 MPa", True),
        ("67.12 MPa", "stated: 67.10 MPa", False),
        ("67.16 MPa", "stated: 67.1 MPa", False),
        ("67.12 MPa", "stated: 0.067 GPa", True),
        ("0.0667", "stated: 6.7 %", True),
        ("2.6e-5", "stated: 3e-5", True),
        ("2.6e-5", "stated: 3.0e-5", False),
        ("101 h", "stated: 100 h, tolerance: 1 %", True),
        ("101.1 h", "stated: 100 h, tolerance: 1 %", False),
        ("101 h", "stated: 100 h, tolerance: 90 min", True),
        ("45 °C", "stated: 40 °C, tolerance: 2 °C", False),
        ("=1 / 0", "stated: 1", None),
    ],
)
def test_claims(check, value, claim, agrees):
    results = check(f"parameters: {{x: {value}}}\nclaims: [{{value: x, {claim}}}]")
    assert results["claims"][0]["agrees"] is agrees
    assert bool(results.findings("claim-differs")) == (agrees is False)


def test_a_claim_needs_the_right_unit(refusal):
    assert "state it in MPa" in refusal("parameters: {x: 5 MPa}\nclaims: [{value: x, stated: 5}]")


def family(second):
    return f"""
        parameters: {{x: 1}}
        requirements:
          - {{id: S-1, text: T.}}
          - {{id: S-1.1, parent: S-1, text: T., criterion: x > 0}}
          - {{id: S-1.2, text: T., {second}}}
        """


@pytest.mark.parametrize(
    ("reason", "status"),
    [
        ("No - applies to all variants", "open"),
        ("Not yet assessed", "open"),
        ("TBC with the authority", "open"),
        ("Open", "open"),
        ("No passengers are carried", "compliant"),
        ("Open rotors only", "compliant"),
        ("Applies to seaplanes only", "compliant"),
    ],
)
def test_a_reason_that_decides_nothing_sets_nothing_aside(check, reason, status):
    assert check(family(f"parent: S-1, not_applicable: {reason}")).status("S-1") == status


@pytest.mark.parametrize(("criterion", "status"), [("x > 5", "open"), ("x < 5", "compliant")])
def test_a_child_that_has_lost_its_parent(check, criterion, status):
    assert check(family(f"criterion: {criterion}")).status("S-1") == status
