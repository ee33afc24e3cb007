import pytest

SMALL, LARGE = "STANAG 4703, mtow: 50 kg", "STANAG 4671"  # 3e-5 in all; 1e-6 each and 1e-5 in all


def budget(basis, *conditions, more=""):
    rows = ", ".join(f"c{n}: {{severity: {text}}}" for n, text in enumerate(conditions))
    return f"""
        analyses:
          t: {{kind: safety_target, basis: {basis}}}
          b: {{kind: safety_budget, target: t, conditions: {{{rows}}}, {more}}}
        requirements: [{{id: R, text: T., criterion: b.met}}]
        """


def worst(rate):
    return f"catastrophic, probability: {rate} 1/h"


@pytest.mark.parametrize(
    ("basis", "conditions", "status"),
    [
        (SMALL, [worst(1e-5), worst(1.9e-5)], "compliant"),
        (SMALL, [worst(2e-5), worst(2e-5)], "not compliant"),
        (SMALL, [worst(1e-5), "catastrophic"], "open"),
        (SMALL, [worst(4e-5), "catastrophic"], "not compliant"),
        (SMALL, [worst(1e-5), "major, probability: 1e-9 1/h"], "open"),
        (SMALL, [worst(1e-5), "major, probability: 1e-9 1/h, limit: 1e-4 1/h"], "compliant"),
        (SMALL, [worst(1e-5), "no safety effect"], "compliant"),
        (SMALL, [worst(4e-5) + ", limit: 1e-3 1/h"], "not compliant"),
        (LARGE, [worst(2e-6)], "not compliant"),
        (LARGE, [worst(9e-7)] * 11, "compliant"),
        (LARGE, [worst(9e-7)] * 13, "not compliant"),
        (LARGE, ["minor, probability: 1e-4 1/h"], "open"),
        ("FAR 25", [worst(9e-10)] * 3, "compliant"),
    ],
)
def test_verdicts(check, basis, conditions, status):
    results = check(budget(basis, *conditions))
    assert results.status("R") == status
    assert not results.findings("whole-aircraft-budget")


def test_a_table_with_probabilities_per_flight(check, refusal):
    body = """
        analyses:
          t: {kind: safety_target, basis: STANAG 4703, mtow: 50 kg}
          b: {kind: safety_budget, target: t, conditions: c.csv, flight_time: 2 h}
        parameters: {p: 3e-5}
        """
    rows = "Failure condition,Severity,Probability (per flight)\n"
    rows += "Wing,Catastrophic,1e-5\nPitch,CAT,=p\nLink,Major,TBD\n"
    results = check(body, {"c.csv": rows})
    assert [results.value(f"b.{name}") for name in ("total", "margin")] == pytest.approx(
        [2e-5, 1e-5]
    )
    assert results.column("b.summary", "share") == pytest.approx([25, 75, None])
    assert "c.csv:2: probability" in refusal(
        body.replace(", flight_time: 2 h", ""), {"c.csv": rows}
    )
    assert "per flight or per" in refusal(body, {"c.csv": rows.replace(" (per flight)", "")})


@pytest.mark.parametrize(
    "header",
    [
        "Probability (per flight hour)",
        "Probability per flight hour",
        "Rate [1/FH]",
        "Probability per FH",
    ],
)
def test_a_header_per_flight_hour_is_not_divided_again(check, header):
    body = f"""
        analyses:
          t: {{kind: safety_target, basis: {SMALL}}}
          b: {{kind: safety_budget, target: t, conditions: c.csv, flight_time: 10 h}}
        """
    results = check(body, {"c.csv": f"Name,Severity,{header},Goal\nWing,Catastrophic,2e-4,1e-6\n"})
    assert (results.value("b.total"), results.value("b.met")) == (2e-4, False)
    assert "Goal" in results.findings("column-not-read")[0]["message"]
