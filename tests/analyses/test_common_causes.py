"""Common causes, joined trees, latent failures, and the laws of an Open-PSA file."""

import math
import random
import re
from contextlib import suppress
from itertools import combinations, product

import pytest

from evidence.ledger.source import InputError


def tree(name="t", **keys):
    lines = [f"    {key}: {value}\n" for key, value in ({"kind": "fault_tree"} | keys).items()]
    return f"  {name}:\n{''.join(lines)}"


def package(*analyses, criterion=""):
    requirements = f"requirements: [{{id: R, text: T., criterion: '{criterion}'}}]"
    return f"analyses:\n{''.join(analyses)}{requirements if criterion else ''}"


def shares(model, factors, n):
    """Q_k / Q by size, as the Open-PSA format gives them."""
    if model == "beta":
        return {1: 1 - factors[0], n: factors[0]}
    if model == "mgl":
        rho = [1, *factors, 0]
        of_size = {k: math.prod(rho[:k]) * (1 - rho[k]) for k in range(1, n + 1)}
    else:
        total = sum(i * alpha for i, alpha in enumerate(factors, 1))
        of_size = {k: k * factors[k - 1] / total for k in range(1, n + 1)}
    return {k: share / math.comb(n - 1, k - 1) for k, share in of_size.items()}


def occurs(gate, failed):
    if isinstance(gate, str):
        return gate in failed
    parts = gate.get("of") or gate.get("and") or gate["or"]
    least = gate.get("atleast") or (len(parts) if "and" in gate else 1)
    return sum(occurs(part, failed) for part in parts) >= least


def random_gate(names, chance, depth=2):
    parts = [
        random_gate(names, chance, depth - 1) if depth and chance.random() < 0.5 else name
        for name in chance.sample(names, 3)
    ]
    return chance.choice([{"and": parts[:2]}, {"or": parts}, {"atleast": 2, "of": parts}])


@pytest.mark.parametrize("seed", range(24))
def test_random_trees_with_common_causes_agree_with_enumeration(check, seed):
    """Odd seeds have rates, one of them latent. Each tree is half joined from another."""
    chance = random.Random(seed)
    members = {"g": ["a", "b", "c"], "h": ["d", "e"]}
    names = ["a", "b", "c", "d", "e", "f"]
    halves = [random_gate(names, chance), random_gate(names, chance)]
    kind = chance.choice(["and", "or"])
    figures = dict.fromkeys("abc", 0.11) | dict.fromkeys("de", 0.05) | {"f": 0.2}
    groups, causes = {}, [(("f",), figures["f"])]
    for group, own in members.items():
        model = chance.choice(["beta", "mgl", "alpha"])
        count = {"beta": 1, "mgl": len(own) - 1, "alpha": len(own)}[model]
        factors = [chance.randint(1, 9) / 10 for _ in range(count)]
        groups[group] = {"members": own, "model": model, "factors": factors}
        for size, share in shares(model, factors, len(own)).items():
            causes += [(subset, share * figures[own[0]]) for subset in combinations(own, size)]
    events = {name: {"probability": figure} for name, figure in figures.items()}
    if seed % 2:
        events = {name: {"rate": f"{figure} 1/h"} for name, figure in figures.items()}
        events["d"]["exposure"] = events["e"]["exposure"] = "3 h"

    states = list(product([False, True], repeat=len(causes)))
    cuts = []
    for state in states:
        failed = {
            name for (subset, _), on in zip(causes, state, strict=True) if on for name in subset
        }
        if occurs({kind: halves}, failed):
            cuts.append(state)

    def enumerated(age):
        chances = [figure for _, figure in causes]
        if seed % 2:
            chances = [-math.expm1(-q * (age if own[0] in "de" else 1)) for own, q in causes]
        return sum(
            math.prod(q if on else 1 - q for q, on in zip(chances, cut, strict=True))
            for cut in cuts
        )

    known = set(cuts)
    minimal = [
        cut
        for cut in cuts
        if not any(on and (*cut[:i], False, *cut[i + 1 :]) in known for i, on in enumerate(cut))
    ]
    results = check(
        package(
            tree("half", flight_time="1 h", gates={"top": halves[0]}, events=events),
            tree(
                gates={"top": {kind: ["joined", halves[1]]}},
                events=events | {"joined": {"tree": "half"}},
                common_causes=groups,
            ),
        )
    )
    assert results.value("t.probability") == pytest.approx(enumerated(3), rel=1e-10)
    mean = sum(map(enumerated, (1, 2, 3))) / 3
    assert results.value("t.average_rate") == pytest.approx(mean, rel=1e-10)
    assert results.value("t.cut_set_count") == len(minimal)
    assert results.value("t.single_points") == sum(sum(cut) == 1 for cut in minimal)


PAIR = {
    "flight_time": "1 h",
    "gates": "{top: {and: [a, b]}}",
    "events": "{a: {rate: 1e-4 1/h}, b: {rate: 1e-4 1/h}}",
    "common_causes": "{pair: {members: [a, b], model: beta, factors: [10 %]}}",
}


def test_a_common_cause_shows_in_the_cut_sets_the_importance_and_the_report(check, html):
    results = check(package(tree(**PAIR)))
    assert results.column("t.cut_sets", "events") == ["pair (all)", "a, b"]
    assert results.column("t.importance", "event")[0] == "pair (all)"
    assert "Common cause: pair" in html(package(tree(**PAIR)))


def test_a_common_cause_takes_the_longest_exposure(check):
    events = "{a: {rate: 1e-4 1/h}, b: {rate: 1e-4 1/h, exposure: 50 h}}"
    results = check(package(tree(**PAIR | {"events": events})))
    assert results.column("t.cut_sets", "probability")[0] == pytest.approx(-math.expm1(-5e-4))


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("b: {rate: 1e-4 1/h}", "b: {rate: 2e-4 1/h}", "'b' differs from 'a'"),
        ("b: {rate: 1e-4 1/h}", "b: {probability: 1e-4}", "'b' differs from 'a'"),
        ("b: {rate: 1e-4 1/h}", "b: {}", "'b' differs from 'a'"),
        ("members: [a, b]", "members: [a, top]", "'top' is not a basic event"),
        ("members: [a, b]", "members: [a, a]", "each once"),
        ("beta", "alpha", "takes 2"),
        ("10 %", "10", "out of range"),
        ("%]}", "%]}, more: {members: [b, a], model: beta, factors: 0.1}", "is in both"),
    ],
)
def test_a_wrong_group_is_refused(refusal, old, new, said):
    assert said in refusal(package(tree(**PAIR)).replace(old, new))


@pytest.mark.parametrize("new", ["beta, factors: [0]", "alpha, factors: [0.9, 0.01]"])
def test_factors_that_look_like_a_slip_block(check, new):
    body = package(tree(**PAIR), criterion="t.rate < 1 / (1 h)")
    assert check(body).status("R") == "compliant"
    assert check(body.replace("beta, factors: [10 %]", new)).status("R") == "open"


LEFT = tree(
    "left",
    flight_time="1 h",
    gates="{top: {or: [a, power]}}",
    events="{a: {rate: 1e-4 1/h}, power: {label: Bus, rate: 1e-6 1/h}}",
)
JOINED = package(
    LEFT,
    LEFT.replace("left", "right").replace("[a,", "[b,").replace("{a:", "{b:").replace("Bus", "bus"),
    tree(gates="{top: {and: [l, r]}}", events="{l: {tree: left}, r: {tree: right}}"),
    criterion="t.rate < 1e-5 / (1 h)",
)


def test_a_shared_event_counts_once_and_is_listed(check):
    results = check(JOINED)
    assert results.status("R") == "compliant"
    assert results.value("t.rate") == pytest.approx(1e-6 + 1e-8, rel=1e-5)
    assert results.column("t.shared", "event") == ["power"]


def test_a_common_cause_carries_into_the_tree_that_joins_it(check):
    outer = tree(gates="{top: {or: [inner]}}", events="{inner: {tree: pair}}")
    results = check(package(tree("pair", **PAIR), outer))
    assert results.value("t.rate") == pytest.approx(1e-5 + 9e-5**2, rel=1e-4)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("bus, rate: 1e-6 1/h", "bus, rate: 1e-6 1/h, exposure: 9 h", "'power' has another"),
        ("bus, rate: 1e-6 1/h", "bus", "'power' has another"),
        ("bus, rate: 1e-6 1/h", "bus, state: false", "'power' has another"),
        ("label: bus", "label: Other bus", "'power' has another"),
        ("[l, r]}}", "[l, r, a]}, a: {or: [l]}}", "'a' is a gate, and an event"),
        ("{l: {tree", "{top2: {}, l: {exposure: 9 h, tree", "does not use 'exposure'"),
        ("tree: right", "tree: left", "joined twice"),
        ("tree: right", "tree: t", "circular"),
        ("tree: right", "tree: rihgt", "no fault_tree named 'rihgt'"),
        (
            "    gates: {top: {and",
            "    flight_time: 2 h\n    gates: {top: {and",
            "same 'flight_time'",
        ),
    ],
)
def test_trees_that_do_not_fit_together_are_refused(refusal, old, new, said):
    assert said in refusal(JOINED.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("{b: {rate", "{lost: {rate: 1 FPMH}, b: {rate", "not-in-tree"),
        ("[l, r]", "[l, a]", "not-in-tree"),
        ("{b: {rate: 1e-4", "{b: {rate: 0", "unusual-value"),
        ("{b: {rate", "{b: {label: A, rate", "shared-events"),
    ],
)
def test_a_doubt_in_a_joined_tree_blocks(check, old, new, code):
    results = check(JOINED.replace(old, new))
    assert results.status("R") != "compliant"
    assert code in [finding["code"] for finding in results.blocking()]


def latent(name="t", a=2, b=500, **more):
    events = {
        f"{name}_a": {"rate": "1e-4 1/h", "exposure": f"{a} h"},
        f"{name}_b": {"rate": "2e-5 1/h", "exposure": f"{b} h"},
    }
    gates = {"top": {"and": list(events)}}
    return tree(name, flight_time="2 h", gates=gates, events=events, **more)


def test_the_longest_interval_is_the_last_that_meets_the_objective(check):
    (row,) = check(package(latent(objective="2e-7 1/h")))["tables"]["t.latent"]["rows"]
    for result, longest in (("average_rate", "longest"), ("rate", "longest_in_worst_flight")):
        assert check(package(latent(b=row[longest]))).value(f"t.{result}") <= 2e-7
        assert check(package(latent(b=row[longest] + 2))).value(f"t.{result}") > 2e-7


def test_checks_that_drift_apart_only_after_a_lifetime_need_the_service_life(check):
    criterion = "t.average_rate < 7e-5 / (1 h)"
    assert check(package(latent(a=502), criterion=criterion)).status("R") == "open"
    results = check(package(latent(a=502, service_life="5000 h"), criterion=criterion))
    assert results.status("R") == "not compliant"


@pytest.mark.parametrize("through", ["inner.average_rate", "middle.rate"])
def test_an_average_is_not_multiplied(check, through):
    def user(name, kind, rate):
        events = {f"{name}_x": {"rate": f"={rate}"}, f"{name}_y": {"rate": "1 FPMH"}}
        return tree(name, flight_time="2 h", gates={"top": {kind: list(events)}}, events=events)

    trees = latent("inner"), user("middle", "or", "inner.average_rate")
    for kind, status in (("or", "compliant"), ("and", "open")):
        body = package(*trees, user("t", kind, through), criterion="t.rate < 1 / (1 h)")
        assert check(body).status("R") == status


@pytest.mark.parametrize(("sign", "status"), [("+", "compliant"), ("* (1 h) *", "open")])
def test_averages_add_in_a_criterion_and_do_not_multiply(check, sign, status):
    criterion = f"t.average_rate {sign} u.average_rate < 1 / (1 h)"
    assert check(package(latent(), latent("u"), criterion=criterion)).status("R") == status


def test_a_negated_latent_failure_is_worst_when_it_is_new(check):
    body = package(latent(), criterion="t.rate < 1 / (1 h)")
    assert check(body.replace("['t_a', 't_b']", "[t_a, {not: t_b}]")).status("R") == "open"


def law(tag, *arguments, time="<system-mission-time/>"):
    numbers = "".join(f'<float value="{number}"/>' for number in arguments)
    return f"<{tag}>{numbers}{time}</{tag}>"


def files(data, inputs="a"):
    names = "".join(f'<event name="{name}"/>' for name in inputs)
    gate = f'<define-gate name="top"><and>{names}</and></define-gate>'
    return {
        "gates.xml": f'<opsa-mef><define-fault-tree name="T">{gate}</define-fault-tree></opsa-mef>',
        "data.xml": f"<opsa-mef>\n{data}</opsa-mef>",
    }


def event(expression):
    return files(f'<define-basic-event name="a">{expression}</define-basic-event>')


def imported(hours, criterion="", **more):
    analysis = tree(file="[gates.xml, data.xml]", flight_time=f"{hours} h", **more)
    return package(analysis, criterion=criterion)


@pytest.mark.parametrize(
    ("expression", "hours", "expected"),
    [
        (law("GLM", 0.01, 1e-3, 0.1), 20, 0.0099141243),
        (law("Weibull", 1000, 2, 100), 600, 0.2211992169),
        (law("Weibull", 1000, 2, 100), 50, 0),
        (law("Weibull", 1000, 2, 100, time='<int value="600"/>'), 1, 0.2211992169),
        (law("periodic-test", 0.1, 1, 2), 5, 0.0951625820),
        (law("periodic-test", 7e-4, 4e-4, 120, 4740), 8760, 0.6453771),
        (
            law("periodic-test", 7e-4, 6e-4, 4e-4, 120, 4740, 0.01, 20, 1, 0.9, 0.01),
            8760,
            0.6683157,
        ),
    ],
)
def test_a_law_of_time_gives_the_formats_value(check, expression, hours, expected):
    results = check(imported(hours), event(expression))
    assert results.value("t.probability") == pytest.approx(expected, rel=1e-6)


def test_a_test_interval_beyond_the_flight_is_a_latent_failure(check, html):
    given = event(law("periodic-test", 1e-5, 100, 0))
    results = check(imported(2), given)
    assert results.value("t.probability") == pytest.approx(-math.expm1(-2e-5))
    assert results.value("t.rate") == pytest.approx(-math.expm1(-1e-3) / 2)
    assert results.value("t.average_rate") == pytest.approx(1e-5 * 51 / 2, rel=1e-3)
    assert "Probability in the worst flight" in html(imported(2), given)
    replaced = check(imported(2, events="{a: {rate: 2e-5 1/h}}"), given)
    assert replaced.value("t.rate") == pytest.approx(-math.expm1(-2e-3) / 2)


@pytest.mark.parametrize(
    "expression",
    [law("Weibull", 1000, 3, 0), law("periodic-test", 1e-5, 1.99, 0), law("GLM", 0, 1e-5, 0.01)],
)
def test_a_moment_that_is_not_the_worst_passes_no_rate(check, expression):
    assert check(imported(2, "t.rate < 1 / (1 h)"), event(expression)).status("R") == "open"
    assert check(imported(2, "t.probability < 1"), event(expression)).status("R") == "compliant"


def test_the_first_flight_does_not_stand_for_all_in_another_tree(check):
    user = tree("u", gates="{top: {or: [x]}}", events="{x: {probability: =t.probability}}")
    body = imported(2) + user + "requirements: [{id: R, text: T., criterion: u.probability < 1}]"
    assert check(body, event(law("periodic-test", 1e-5, 100, 0))).status("R") == "open"


def group(model, factors, distribution='<float value="0.1"/>'):
    members = "".join(f'<basic-event name="{name}"/>' for name in "abc")
    listed = "".join(
        f'<factor {level}><float value="{value}"/></factor>' for level, value in factors
    )
    return files(
        f'<define-CCF-group name="g" model="{model}"><members>{members}</members>'
        f"<distribution>{distribution}</distribution><factors>{listed}</factors></define-CCF-group>",
        "abc",
    )


def test_a_files_group_splits_the_probability_by_its_levels(check):
    given = group("MGL", [('level="3"', 0.1), ('level="2"', 0.2)], law("exponential", 0.1))
    results = check(imported(5), given)
    rows = {row["event"]: row["probability"] for row in results["tables"]["t.importance"]["rows"]}
    whole = -math.expm1(-0.5)
    assert [rows["a"], rows["g (a + b)"], rows["g (all)"]] == pytest.approx(
        [0.8 * whole, 0.09 * whole, 0.02 * whole]
    )


def test_a_group_that_lacks_its_top_level_blocks(check):
    assert check(imported(1, "t.probability < 1"), group("MGL", [("", 0.2)])).status("R") == "open"


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (group("MGL", [('level="3"', 0.1)]), "data.xml:2: the group has no factor of level 2"),
        (group("beta-factor", [('level="2"', 0.1)]), "cannot have the level '2'"),
        (group("gamma", [("", 0.1)]), "model is not known"),
        (event(law("GLM", 0, 1e-3)), "data.xml:2: <GLM> takes 4 arguments"),
        (event(law("Weibull", -1, 2, 0)), "out of range"),
        (files('<include file="more.xml"/>'), "add 'more.xml' to the list"),
        (files('<define-gate name="top"><event name="a"/></define-gate>'), "defined twice"),
        (
            files(
                '<define-parameter name="p" unit="years"><int value="2"/></define-parameter>'
                '<define-basic-event name="a"><Weibull><parameter name="p"/><int value="2"/>'
                '<int value="0"/><int value="1"/></Weibull></define-basic-event>'
            ),
            "converts its own units",
        ),
    ],
)
def test_a_wrong_file_is_refused(refusal, given, said):
    assert said in refusal(imported(1), given)


def test_a_damaged_group_or_law_is_read_or_refused(check):
    chance = random.Random(2)
    full = law("periodic-test", 7e-4, 6e-4, 4e-4, 120, 4740, 0.01, 20, 1, 0.9, 0.01)
    read = 0
    for expression in (full, law("Weibull", 1000, 2, 1), law("GLM", 0.01, 1e-3, 0.1)) * 25:
        given = group("alpha-factor", [("", 0.7), ("", 0.2), ("", 0.1)], expression)
        words = re.split(r'(?<=[<>"])', given["data.xml"])
        places = [place for place, word in enumerate(words) if word.endswith('"')]
        odd = ['-1"', '0"', 'nan"', '1e999"', '1e300"', '1e-300"', '"', chance.choice(words)]
        words[chance.choice(places)] = chance.choice(odd)
        with suppress(InputError):
            results = check(imported(8), given | {"data.xml": "".join(words)})
            assert 0 <= (results.value("t.probability") or 0) <= 1
            read += 1
    assert 0 < read < 75
