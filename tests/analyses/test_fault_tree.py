import math
import re
from contextlib import suppress

import numpy as np
import pytest

from evidence.build import open_package
from evidence.ledger.source import InputError
from evidence.programme import assess_folder
from tests.support import write_package


def tree(gates, events, more="flight_time: 2 h"):
    keys = "kind: fault_tree", f"gates: {gates}", f"events: {events}", more
    return "analyses:\n  t:\n" + "".join(f"    {key}\n" for key in keys)


def test_a_shared_event_counts_once_and_a_latent_one_for_its_exposure(check):
    gates = "{top: {and: [{or: [a, power]}, {or: [b, power]}]}}"
    events = (
        "{a: {rate: 1e-3 1/h}, b: {rate: 1000 FPMH, exposure: 100 h}, power: {probability: 1e-5}}"
    )
    results = check(tree(gates, events))
    a, b = 1 - math.exp(-0.002), 1 - math.exp(-0.1)
    assert results.value("t.rate") == pytest.approx((1e-5 + (1 - 1e-5) * a * b) / 2, rel=1e-12)
    assert results.column("t.cut_sets", "events") == ["a, b", "power"]
    assert results.column("t.single_events", "event") == ["power"]
    assert results.column("t.importance", "birnbaum")[-1] == pytest.approx(1 - a * b)


def test_a_tiny_rate_does_not_vanish(check):
    results = check(tree("{top: {or: [a]}}", "{a: {rate: 1e-19 1/h}}"))
    assert results.value("t.probability") == pytest.approx(2e-19, rel=1e-12, abs=0)


def test_an_event_that_is_not_established_leaves_the_cut_sets(check):
    results = check(
        tree("{top: {atleast: [2, a, b, c]}}", "{a: &e {probability: =0 / 0}, b: *e, c: *e}")
    )
    assert [
        results.value(f"t.{name}") for name in ("probability", "cut_set_count", "min_order")
    ] == [None, 3, 2]


def test_a_top_event_that_cannot_occur_shows_nothing(check):
    body = tree("{top: {and: [a, {not: a}]}}", "{a: {probability: 0.1}, spare: {probability: 0.1}}")
    results = check(body + "requirements: [{id: R, text: T., criterion: t.probability < 1e-9}]")
    assert results.status("R") == "open"
    assert "spare" in results.findings("not-in-tree")[0]["message"]


@pytest.mark.parametrize(
    ("gates", "said"),
    [
        ("{top: {or: [a, g]}, g: {and: [top]}}", "top -> g -> top"),
        ("{top: {or: [a, aa]}}", "package.yaml:6: there is no gate or event 'aa'"),
        ("{top: {or: [a]}, other: {or: [a]}}", "add 'top' with one of top, other"),
        ("{top: {atleast: 2, of: [a, a]}}", "stands twice"),
        ("{top: {atleast: 2, of: [a]}}", "from 1 to 1"),
        ("{top: {or: [a], and: [a]}}", "give one of"),
        ("{top: {or: []}}", "expected the names"),
        ("{a: {or: [a]}}", "both a gate and an event"),
    ],
)
def test_refusals(refusal, gates, said):
    assert said in refusal(tree(gates, "{a: {probability: 0.1}}"))


XML = """<opsa-mef><define-fault-tree name="f">
<define-gate name="top"><label>Lost</label><or><nor><event name="a"/><house-event name="h"/></nor>
<atleast min="2"><basic-event name="a"/><basic-event name="b-1"/>
<event name="c"/></atleast></or></define-gate>
</define-fault-tree><model-data>
<define-house-event name="h"><constant value="true"/></define-house-event>
<define-parameter name="r" unit="years-1">
<mul><int value="2"/><float value="4.38"/></mul></define-parameter>
<define-basic-event name="a">
<exponential><parameter name="r"/><system-mission-time/></exponential></define-basic-event>
<define-basic-event name="b-1"><float value="0.2"/></define-basic-event>
<define-basic-event name="c"/>
</model-data></opsa-mef>"""
IMPORTED = tree("{}", "{c: {probability: 0.3}}") + "    file: t.xml"


def test_an_open_psa_file_fed_by_the_package(check):
    results, a = check(IMPORTED, {"t.xml": XML}), 1 - math.exp(-0.002)
    assert results.value("t.probability") == pytest.approx(0.06 + a * (0.2 * 0.7 + 0.8 * 0.3))
    assert results["values"]["t.events.b_1.probability"]["source"].startswith("t.xml:")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "<model-data>",
            '<define-alignment name="g"/><model-data>',
            "<define-alignment> is not read",
        ),
        ('<float value="0.2"/>', "<histogram/>", "<histogram> is not read"),
        ('value="0.2"', 'value="1.2"', "out of range"),
        ('<int value="2"/>', '<parameter name="r"/>', "is in years-1 and made of others"),
        ('unit="years-1">\n<mul>', '>\n<mul><parameter name="r"/>', "circular"),
    ],
)
def test_what_is_not_understood_is_refused(refusal, old, new, said):
    assert said in refusal(IMPORTED, {"t.xml": XML.replace(old, new)})


def test_every_event_of_a_wide_and_deep_tree_is_drawn_on_some_sheet(tmp_path):
    gates = {f"g{n}": {"or": [f"e{n}", f"g{n + 1}"]} for n in range(12)}
    gates["g12"] = {"and": [f"e{n}" for n in range(12, 32)]}
    body = tree(gates, {f"e{n}": {"probability": 0.1} for n in range(32)})
    figures = assess_folder(open_package(write_package(tmp_path, body))).ledger.figures
    sheets = {id.split(".")[-1]: own.layers[0] for id, own in figures.items() if ".sheets." in id}

    def leaves(fault):
        return [leaf for part in fault.inputs for leaf in leaves(part)] or [fault]

    every = [leaf for root in sheets.values() for leaf in leaves(root)]
    assert {leaf.label for leaf in every if leaf.symbol == "event"} == {f"e{n}" for n in range(32)}
    assert all(sheets[leaf.mark].label == leaf.label for leaf in every if leaf.symbol == "transfer")
    assert max(len(leaves(root)) for root in sheets.values()) <= 7


@pytest.mark.parametrize("given", ["{}", "{probability: 0.1}"])
def test_a_tree_with_no_probabilities_has_cut_sets(check, html, given):
    gates = "{top: {or: [{and: [a, b, c]}, {and: [d, {or: [a, e]}]}]}}"
    body = tree(gates, f"{{a: {given}, b: {{label: Bolt}}, c: {{}}, d: {{}}, e: {{}}}}") + (
        "requirements:\n"
        "  - {id: R1, text: Rare., criterion: t.rate < 1 / (1 h)}\n"
        "  - {id: R2, text: Tolerant., criterion: t.single_points == 0}\n"
    )
    results = check(body)
    assert results.column("t.cut_sets", "events") == ["a, d", "d, e", "a, b, c"]
    assert (results.value("t.probability"), results.value("t.min_order")) == (None, 2)
    assert (results.status("R1"), results.status("R2")) == ("open", "compliant")
    assert "t.probability" in results.about("no-probability")
    assert "top event is not established" in html(body)


def test_a_file_past_its_limit_is_refused_unread(refusal, monkeypatch):
    monkeypatch.setattr("evidence.analyses.fault_tree.file.MOST_BYTES", 10)
    assert "is larger than" in refusal(IMPORTED, {"t.xml": XML})


def test_a_damaged_file_is_read_or_refused(check):
    random = np.random.default_rng(1)
    words = re.split(r'(?<=[<>"])', XML)
    for _ in range(60):
        changed = list(words)
        changed[random.integers(len(words))] = random.choice([*words, '-1"', 'nan"', '1e999"', ""])
        with suppress(InputError):
            assert (
                0 <= (check(IMPORTED, {"t.xml": "".join(changed)}).value("t.probability") or 0) <= 1
            )
