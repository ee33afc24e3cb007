import math
import os
import random
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from evidence.core.fault_tree import copying, cut_sets, diagram, minimal, search
from evidence.core.fault_tree.circuit import Circuit
from evidence.core.fault_tree.cut_sets import CutSets
from evidence.core.fault_tree.diagram import Gate, TooLargeError, build
from evidence.core.fault_tree.modules import Module, independent_gates, split
from evidence.core.fault_tree.orders import orders
from evidence.core.fault_tree.simplify import simplified

COHERENT = ["and", "and", "or", "or", "atleast"]
ANY = [*COHERENT, "not", "not", "xor"]
HOUSES = {"on": True, "off": False}


@pytest.fixture
def in_modules(monkeypatch):
    """Takes even a small tree the way of a large one."""
    monkeypatch.setattr(diagram, "_as_written", lambda *_: None)
    monkeypatch.setattr(cut_sets, "_FEW", 0)


def random_tree(seed, kinds):
    """Branches over events of their own, with some repeats across them, under one top."""
    draw = random.Random(seed)
    gates = {}

    def grow(names, count):
        names = list(names)
        unused = list(names)
        for _ in range(count):
            kind = draw.choice(kinds)
            size = 1 if kind == "not" else draw.randint(2, 4)
            inputs = [unused.pop(0) for _ in range(min(len(unused), draw.randint(1, size)))]
            inputs += draw.choices(names, k=size - len(inputs))
            if size > 1 and draw.random() < 0.05:
                inputs.append(draw.choice(list(HOUSES)))
            least = draw.randint(1, len(inputs)) if kind == "atleast" else 0
            name = f"g{len(gates)}"
            gates[name] = Gate(kind, tuple(inputs), least)
            names.append(name)
            unused.append(name)
        return name

    inner = grow("abc", draw.randint(1, 3))
    middle = grow([inner, "d", "e"], draw.randint(1, 3))
    other = grow("fg", draw.randint(1, 2))
    shared = draw.sample(["a", "f", inner], draw.randint(0, 1))
    top = grow([middle, other, "h", "i", "j", *shared], draw.randint(3, 8))
    under = {top}
    for name in reversed(gates):
        under.update(gates[name].inputs if name in under else ())
    return {name: gate for name, gate in gates.items() if name in under}, top


def truth_table(gates, events):
    """For each gate and event, whether it occurs in each state. Bit n of a state is event n."""
    states = np.arange(2 ** len(events))
    table = {name: (states >> bit) % 2 == 1 for bit, name in enumerate(events)}
    table |= {name: np.full(len(states), value) for name, value in HOUSES.items()}
    for name, gate in gates.items():
        count = np.sum([table[part] for part in gate.inputs], axis=0)
        least = {"and": len(gate.inputs), "or": 1}.get(gate.kind, gate.least)
        table[name] = {"not": count == 0, "xor": count % 2 == 1}.get(gate.kind, count >= least)
    return table


def assert_agrees_with_enumeration(gates, top, seed):
    found = build(gates, top, HOUSES)
    events = found.events
    table = truth_table(gates, events)
    draw = random.Random(seed)
    numbers = [draw.choice([0.0, 1.0, 1e-9, *[draw.random()] * 9]) for _ in events]
    chances = dict(zip(events, numbers, strict=True))

    def probability(name, given):
        weights = np.prod([np.where(table[n], q, 1 - q) for n, q in given.items()], axis=0)
        return np.sum(weights * table[name])

    true = found.probabilities(numbers)
    assert found.gates[top] == found.top
    assert found.without_gates().probabilities(numbers)[found.top] == true[found.top]
    for name, node in found.gates.items():
        assert true[node] == pytest.approx(probability(name, chances), rel=1e-12, abs=0)
    slopes = [
        probability(top, chances | {n: 1}) - probability(top, chances | {n: 0}) for n in events
    ]
    assert found.birnbaum(numbers, true) == pytest.approx(slopes)
    smallest = []
    for state in np.flatnonzero(table[top]).tolist():  # a set comes after all its subsets
        if not any(other & state == other for other in smallest):
            smallest.append(state)
    expected = [[name for name in events if table[name][state]] for state in smallest]
    sets = CutSets(found)
    listed = sets.largest(numbers, 1000)
    assert sets.count() == len(expected)
    assert sorted(names for _, names in listed) == sorted(expected)
    products = sorted((math.prod(map(chances.get, names)) for names in expected), reverse=True)
    assert [value for value, _ in listed] == pytest.approx(products, rel=1e-12, abs=0)
    assert found.least_order() == min(map(len, expected), default=None)
    assert found.single_points() == [names[0] for names in expected if len(names) == 1]
    return found


@pytest.mark.parametrize("kinds", [COHERENT, ANY])
def test_trees_as_written_agree_with_enumeration(kinds):
    for seed in range(60):
        gates, top = random_tree(seed, kinds)
        found = assert_agrees_with_enumeration(gates, top, seed)
        assert found.gates.keys() == gates.keys()


@pytest.mark.usefixtures("in_modules")
@pytest.mark.parametrize("kinds", [COHERENT, ANY])
def test_simplified_trees_in_modules_agree_with_enumeration(kinds):
    found = [assert_agrees_with_enumeration(*random_tree(n, kinds), n) for n in range(200)]
    assert sum(len(one.modules) > 2 for one in found) > 20


@pytest.mark.usefixtures("in_modules")
@pytest.mark.parametrize("place", range(1, 6))
def test_every_order_gives_the_same_results(place, monkeypatch):
    def only_that_order(module):
        choices = list(orders(module))
        yield choices[place % len(choices)]

    monkeypatch.setattr(search, "orders", only_that_order)
    for seed in range(1000, 1030):
        assert_agrees_with_enumeration(*random_tree(seed, ANY), seed)


@pytest.mark.usefixtures("in_modules")
def test_a_module_that_cannot_occur_is_in_no_cut_set():
    gates = {
        "one": Gate("xor", ("a", "b")),
        "both": Gate("atleast", ("a", "b", "b"), 3),
        "never": Gate("atleast", ("one", "both", "both"), 3),
        "two": Gate("atleast", ("never", "c", "d"), 2),
    }
    found = assert_agrees_with_enumeration(gates, "two", 0)
    assert CutSets(found).count() == 1


@pytest.mark.usefixtures("in_modules")
def test_the_negation_of_a_nearly_certain_module_keeps_its_digits():
    gates = {
        "any": Gate("or", tuple("abcdefghij")),
        "top": Gate("xor", ("any", "certain")),
    }
    found = build(gates, "top", {})
    chances = [1.0 if name == "certain" else 0.99 for name in found.events]
    assert found.probabilities(chances)[found.top] == pytest.approx(1e-20, rel=1e-12, abs=0)


def circuit_of(events, **gates):
    circuit = Circuit(len(events))
    written = {name: Gate(kind, tuple(inputs.split())) for name, (kind, inputs) in gates.items()}
    parts = circuit.add_tree(written, events, {})
    circuit.top = parts["top"]
    return circuit, parts


def test_modules_are_the_gates_that_share_nothing_beneath_them():
    for seed in range(200):
        gates, top = random_tree(seed, ANY)
        circuit = Circuit(10)
        circuit.top = circuit.add_tree(gates, "abcdefghij", HOUSES)[top]
        logic = circuit.under_top()
        beneath = {}
        for number, gate in logic.items():
            beneath[number] = set(gate.parts).union(*(beneath.get(n, ()) for n in gate.parts))
        expected = {
            number
            for number, inside in beneath.items()
            if not any(inside & set(logic[n].parts) for n in logic.keys() - inside - {number})
        }
        assert independent_gates(logic) == expected


def test_a_common_factor_is_taken_out_so_that_no_event_is_repeated():
    circuit, _ = circuit_of("abc", x=("and", "a b"), y=("and", "a c"), top=("or", "x y"))
    assert len(split(circuit)) == 1
    assert [len(module.gates) for module in split(simplified(circuit)).values()] == [1, 1]


def test_an_event_absorbs_the_branches_that_need_it():
    circuit, _ = circuit_of("abc", x=("or", "b c"), y=("and", "a x"), top=("or", "a y"))
    assert split(simplified(circuit)) == {3: Module(0, {})}


def channels(pairs):
    """Two channels must fail, each by any pair of its parts. Like parts have a common cause."""
    gates = {}
    for side in "lr":
        for n in range(2 * pairs):
            gates[f"{side} part {n}"] = Gate("or", (f"{side}{n}", f"common{n}"))
        for n in range(pairs):
            parts = f"{side} part {2 * n}", f"{side} part {2 * n + 1}"
            gates[f"{side} pair {n}"] = Gate("and", parts)
        gates[side] = Gate("or", tuple(f"{side} pair {n}" for n in range(pairs)))
    return gates | {"top": Gate("and", ("l", "r"))}


def test_channels_with_common_causes_are_interleaved():
    """One channel after the other would take over 2⁴⁰ nodes."""
    found = build(channels(40), "top", {})
    q = 0.01
    pair = (1 - (1 - q) ** 2) ** 2
    both_pairs = (q + (1 - q) * q**2) ** 2
    expected = 1 - 2 * (1 - pair) ** 40 + (1 - 2 * pair + both_pairs) ** 40
    true = found.probabilities([q] * len(found.events))
    assert true[found.top] == pytest.approx(expected, rel=1e-9)
    assert true[found.gates["l"]] == pytest.approx(1 - (1 - pair) ** 40)
    assert found.top < 2000


def test_a_row_of_neighbours_is_solved_in_whatever_order_it_is_written():
    """Of the 2ⁿ states of a row, Fibonacci's F(n + 2) have no two failed neighbours."""
    count = 300
    gates = {f"g{n}": Gate("and", (f"x{n}", f"x{n + 1}")) for n in range(count - 1)}
    shuffled = random.Random(1).sample(list(gates), len(gates))
    gates |= {"any": Gate("or", tuple(shuffled)), "top": Gate("not", ("any",))}
    found = build(gates, "top", {})
    before, fibonacci = 1, 1
    for _ in range(count):
        before, fibonacci = fibonacci, before + fibonacci
    true = found.probabilities([0.5] * count)
    assert true[found.top] == pytest.approx(fibonacci / 2**count, rel=1e-9, abs=0)


def assert_same_nodes(one, other):
    for name in ("level", "high", "low"):
        assert np.array_equal(getattr(one, name), getattr(other, name))


def test_a_large_tree_gives_the_same_diagram_each_time():
    assert_same_nodes(build(channels(20), "top", {}), build(channels(20), "top", {}))


def test_arrays_of_probabilities_give_the_result_of_each_case():
    found = build(channels(20), "top", {})
    cases = np.array([0.1, 0.2, 0.3])
    chances = [cases if name.startswith("common") else 0.05 for name in found.events]
    true = found.probabilities(chances)
    slopes = found.birnbaum(chances, true)
    for case in range(3):
        numbers = [np.broadcast_to(chance, 3)[case] for chance in chances]
        by_node = [0.0, 1.0]
        for node in range(2, found.top + 1):
            q = numbers[found.level[node]]
            by_node.append(q * by_node[found.high[node]] + (1 - q) * by_node[found.low[node]])
        assert true[found.top][case] == by_node[found.top]
        alone = found.birnbaum(numbers, found.probabilities(numbers))
        assert [slope[case] for slope in slopes] == pytest.approx(alone)


@pytest.mark.usefixtures("in_modules")
def test_modules_may_be_nested_deeper_than_python_recurses():
    gates = {"g0": Gate("or", ("x0", "y"))}
    for n in range(1, 1200):
        gates[f"g{n}"] = Gate("and" if n % 2 else "or", (f"g{n - 1}", f"x{n}"))
    found = build(gates, "g1199", {})
    assert len(found.modules) == 1200
    assert found.probabilities([0.5] * 1201)[found.top] == pytest.approx(1 / 3)


def half_of(count):
    return {"top": Gate("atleast", tuple(map(str, range(count))), count // 2)}


def test_cut_sets_are_counted_without_being_listed():
    assert CutSets(build(half_of(100), "top", {})).count() == math.comb(100, 50)


def test_only_the_likeliest_cut_sets_are_listed():
    found = build(half_of(14), "top", {})
    chances = [0.9**n for n in range(14)]
    expected = sorted(map(math.prod, combinations(chances, 7)), reverse=True)[:20]
    assert [value for value, _ in CutSets(found).largest(chances, 20)] == pytest.approx(expected)


@pytest.mark.usefixtures("in_modules")
def test_a_module_past_its_room_is_refused(monkeypatch):
    monkeypatch.setattr(search, "_ROUNDS", ((2500, 6),))
    with pytest.raises(TooLargeError):
        build(half_of(120), "top", {})


@pytest.mark.usefixtures("in_modules")
def test_modules_that_fit_are_refused_if_they_do_not_fit_once_joined(monkeypatch):
    monkeypatch.setattr(diagram, "MOST_NODES", 1000)
    gates = {str(n): Gate("or", tuple(f"{n}.{k}" for k in range(20))) for n in range(20)}
    with pytest.raises(TooLargeError):
        build(gates | half_of(20), "top", {})


@pytest.mark.parametrize("kind", ["or", "xor"])
def test_cut_sets_past_their_limit_are_refused(kind, monkeypatch):
    monkeypatch.setattr(minimal, "MOST_NODES", 100)
    monkeypatch.setattr(minimal, "MOST_STEPS", 100)
    found = build(half_of(40) | {"above": Gate(kind, ("top", "x"))}, "above", {})
    with pytest.raises(TooLargeError):
        CutSets(found)


@pytest.mark.usefixtures("in_modules")
@pytest.mark.parametrize("kinds", [COHERENT, ANY])
def test_diagrams_copied_through_a_scratch_file_agree_with_enumeration(kinds, monkeypatch):
    monkeypatch.setattr(copying, "_FEW", -1)
    monkeypatch.setattr(copying, "_walked", None)
    for seed in range(2000, 2040):
        assert_agrees_with_enumeration(*random_tree(seed, kinds), seed)


def test_a_full_disk_changes_nothing(monkeypatch):
    expected = build(half_of(100), "top", {})
    check_whole = copying._check_whole
    cut_short = []

    def on_a_full_disk(path):
        os.truncate(path, Path(path).stat().st_size - len("1\n.end\n"))
        cut_short.append(path)
        check_whole(path)

    monkeypatch.setattr(copying, "_check_whole", on_a_full_disk)
    found = build(half_of(100), "top", {})
    assert cut_short
    assert_same_nodes(found, expected)
    assert CutSets(found).count() == math.comb(100, 50)
