import math
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from evidence.core.fault_tree import diagram
from evidence.core.fault_tree.cut_sets import CutSets
from evidence.core.fault_tree.diagram import Gate, TooLargeError, build


@st.composite
def trees(draw):
    names, gates = list("abcdef"), {}
    for number in range(draw(st.integers(1, 7))):
        kind = draw(st.sampled_from(["and", "or", "or", "atleast", "not", "xor"]))
        size = {"not": 1, "xor": 2}.get(kind) or draw(st.integers(1, 4))
        inputs = draw(
            st.lists(st.sampled_from(names[::-1]), min_size=size, max_size=size, unique=True)
        )
        gates[f"g{number}"] = Gate(
            kind, tuple(inputs), draw(st.integers(1, size)) * (kind == "atleast")
        )
        names.append(f"g{number}")
    under = {names[-1]}
    for name in reversed(gates):
        under.update(gates[name].inputs if name in under else ())
    return {name: gate for name, gate in gates.items() if name in under}, names[-1]


def occurs(name, gates, failed):
    if name not in gates:
        return name in failed
    gate = gates[name]
    count = sum(occurs(part, gates, failed) for part in gate.inputs)
    least = {"and": len(gate.inputs), "or": 1}.get(gate.kind, gate.least)
    return {"not": count == 0, "xor": count == 1}.get(gate.kind, count >= least)


@given(trees(), st.lists(st.floats(0, 1, allow_subnormal=False), min_size=6, max_size=6))
def test_against_the_truth_table(tree, numbers):
    gates, top = tree
    found = build(gates, top, {})
    chances = dict(zip(found.events, numbers, strict=False))
    states = [
        {n for n, on in zip(chances, bits, strict=True) if on}
        for bits in product((0, 1), repeat=len(chances))
    ]
    failing = [state for state in states if occurs(top, gates, state)]

    def probability(given):
        return sum(
            math.prod(q if n in state else 1 - q for n, q in given.items()) for state in failing
        )

    true = found.probabilities(numbers)
    assert true[found.top] == pytest.approx(probability(chances))
    slopes = [probability(chances | {n: 1}) - probability(chances | {n: 0}) for n in chances]
    assert found.birnbaum(numbers, true) == pytest.approx(slopes)
    minimal = [state for state in failing if not any(other < state for other in failing)]
    sets = CutSets(found)
    listed = sets.largest(numbers, 100)
    assert sets.count() == len(minimal)
    assert sorted(sorted(names) for _, names in listed) == sorted(map(sorted, minimal))
    products = sorted((math.prod(map(chances.get, state)) for state in minimal), reverse=True)
    assert [value for value, _ in listed] == pytest.approx(products)
    assert found.least_order() == min(map(len, minimal), default=None)
    assert set(found.single_points()) == {
        name for state in minimal if len(state) == 1 for name in state
    }


def test_cut_sets_are_counted_without_being_listed():
    found = build({"top": Gate("atleast", tuple(map(str, range(100))), 50)}, "top", {})
    assert CutSets(found).count() == math.comb(100, 50)


def test_a_diagram_past_its_room_is_refused(monkeypatch):
    monkeypatch.setattr(diagram, "_ROOM", (1000,))
    with pytest.raises(TooLargeError):
        build({"top": Gate("atleast", tuple(map(str, range(100))), 50)}, "top", {})
