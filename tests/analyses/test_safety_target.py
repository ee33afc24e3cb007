import pytest


def target(fields):
    return f"analyses:\n  t: {{kind: safety_target, {fields}}}\n"


@pytest.mark.parametrize(
    ("fields", "catastrophic"),
    [
        # Kim, Lee and Kim 2017, tables 1 and 2
        ("basis: STANAG 4703, mtow: 14.9 kg", 1e-4),
        ("basis: STANAG 4703, mtow: 15 kg", 1e-4),
        ("basis: stanag4703, mtow: 50000 g", 3e-5),
        ("basis: STANAG 4671, mtow: 150 kg", 1e-6),
        ("basis: FAR-23, class: I, mtow: 6000 lb", 1e-6),
        ("basis: FAR 23, class: 2", 1e-7),
        ("basis: FAR 23, class: III", 1e-8),
        ("basis: FAR 23, class: IV", 1e-9),
        ("basis: FAR 25", 1e-9),
        # MOC VTOL.2510
        ("basis: SC-VTOL, class: enhanced", 1e-9),
        ("basis: SC-VTOL, class: basic, passengers: 1", 1e-7),
        ("basis: SC-VTOL, class: basic, passengers: 2", 1e-8),
        ("basis: SC-VTOL, class: basic, passengers: 6", 1e-8),
        ("basis: SC-VTOL, class: basic, passengers: 7", 1e-9),
    ],
)
def test_targets(check, fields, catastrophic):
    results = check(target(fields))
    assert results.value("t.catastrophic") == pytest.approx(catastrophic, rel=1e-12, abs=0)
    assert results.unit("t.catastrophic") == "1/h"
    assert results["values"]["t.catastrophic"]["second_hand"]
    assert results.value("t.factor_of_safety") == 1.5


@pytest.mark.parametrize(
    ("fields", "factor"),
    [
        ("basis: JSSG-2006, class: unmanned", 1.25),
        ("basis: JSSG-2006, class: unmanned critical", 1.5),
        ("basis: missile", 1.25),
        ("basis: manned launch vehicle", 1.4),
    ],
)
def test_bases_with_a_factor_only(check, fields, factor):
    results = check(target(fields))
    assert results.value("t.factor_of_safety") == factor
    assert "t.catastrophic" not in results["values"]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ("basis: STANAG 4703", "mtow"),
        ("basis: STANAG 4703, mtow: 150 kg", "below 150 kg"),
        ("basis: STANAG 4703, mtow: 0 kg", "above 0"),
        ("basis: STANAG 4671, mtow: 149 kg", "from 150 kg"),
        ("basis: STANAG 4671, mtow: 21 t", "20,000"),
        ("basis: FAR 23, class: I, mtow: 6001 lb", "6,000 lb"),
        ("basis: FAR 23, class: III, mtow: 6000 lb", "6,000 lb"),
        ("basis: FAR 25, class: I", "no classes"),
        ("basis: SC-VTOL, class: basic", "passengers"),
        ("basis: SC-VTOL, class: basic, passengers: 10", "at most 9"),
        ("basis: FAR 27", "FAR 25"),
        ("basis: FAR 25, agreed: {catastrophic: 1e-8 1/h}", "source"),
    ],
)
def test_refusals(refusal, fields, words):
    assert words in refusal(target(fields))


def test_an_agreed_figure_replaces_the_published_one_and_both_are_shown(check, html):
    body = target("basis: STANAG 4703, mtow: 50 kg, agreed: {catastrophic: 5e-5/FH, source: CRI 7}")
    results = check(body)
    assert results.value("t.catastrophic") == results.value("t.cumulative") == 5e-5
    assert results.value("t.published.catastrophic") == pytest.approx(3e-5)
    assert "second_hand" not in results["values"]["t.catastrophic"]
    assert results.about("agreed-figure") == ["t.catastrophic"]
    assert "CRI 7" in html(body)


@pytest.mark.parametrize(
    ("fields", "criterion", "expected"),
    [
        ("basis: STANAG 4703, mtow: 50 kg", "part <= t.catastrophic", 1),
        ("basis: STANAG 4703, mtow: 50 kg", "t.catastrophic <= 1e-4/h", 0),
        ("basis: STANAG 4671", "part <= t.catastrophic", 0),
        ("basis: STANAG 4671", "part <= t.cumulative", 1),
    ],
)
def test_one_part_against_the_whole_aircraft(check, fields, criterion, expected):
    rest = (
        f"parameters: {{part: 1e-7/h}}\nrequirements: [{{id: R, text: a, criterion: {criterion}}}]"
    )
    assert len(check(target(fields) + rest).findings("whole-aircraft-budget")) == expected
