"""Rewrites a circuit by the laws of Boolean algebra, so that fewer events are repeated.

The top event keeps its truth table. Each law is written for `and`, and so covers `or` as well.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable

from evidence.core.fault_tree.circuit import ALWAYS, NEVER, Circuit, plain
from evidence.core.fault_tree.modules import independent_gates

_MOST_PASSES = 6
_WIDEST = 100  # inputs of a gate that is copied into those above it

# Adds to the new circuit what takes the place of an `and` gate, given its old number and new inputs
_Law = Callable[[Circuit, int, list[int]], int]


def simplified(circuit: Circuit) -> Circuit:
    """One law makes room for another, so they are applied until the size stays the same."""
    for _ in range(_MOST_PASSES):
        before = _size(circuit)
        circuit = _rewritten(circuit, _merge)
        circuit = _absorbed(circuit)
        circuit = _rewritten(circuit, _factor)
        if _size(circuit) == before:
            break
    return _grouped(_rewritten(circuit, _merge))


def _size(circuit: Circuit) -> int:
    return sum(len(gate.inputs) for gate in circuit.under_top().values())


def _rewritten(old: Circuit, law: _Law) -> Circuit:
    new = Circuit(old.event_count)
    replaced: dict[int, int] = {}
    for number, gate in old.under_top().items():
        inputs = [replaced.get(part, part) for part in gate.inputs]
        if gate.kind == "and":
            replaced[number] = law(new, number, inputs)
        else:
            replaced[number] = new.add(gate.kind, inputs, gate.least)
        replaced[~number] = ~replaced[number]
    new.top = replaced.get(old.top, old.top)
    return new


def _merge(circuit: Circuit, _: int, inputs: list[int]) -> int:
    """a (b c) = a b c"""
    merged: list[int] = []
    for part in inputs:
        factors = circuit.factors(part)
        if len(factors) <= _WIDEST:
            merged += factors
        else:
            merged.append(part)
    return circuit.all_of(merged)


def _factor(circuit: Circuit, _: int, inputs: list[int]) -> int:
    """a b + a c = a (b + c). The `and` of the inputs is the negated sum of their negations."""
    terms = {~part: circuit.factors(~part) for part in inputs}
    holders = defaultdict(list)  # the terms that hold each factor
    for term, factors in terms.items():
        for factor in factors:
            holders[factor].append(term)
    joined: dict[int, int] = {}
    for sharing in sorted(holders.values(), key=len, reverse=True):
        free = [term for term in sharing if term not in joined]
        if len(free) < 2:
            continue
        common = set(terms[free[0]]).intersection(*(terms[term] for term in free))
        rests = [circuit.all_of(f for f in terms[term] if f not in common) for term in free]
        product = circuit.all_of([*sorted(common), circuit.any_of(rests)])
        joined |= dict.fromkeys(free, product)
    return ~circuit.any_of(joined.get(term, term) for term in terms)


def _absorbed(circuit: Circuit) -> Circuit:
    """a f(a) = a f(true), where each way from the top down to the gate f passes an `and` with a."""
    gates = circuit.under_top()
    holding: dict[int, frozenset[int]] = {}  # what is true of the events wherever a gate matters
    settled: dict[int, dict[int, int]] = {}  # the inputs of each gate that this makes constant
    for number in reversed(gates):
        gate = gates[number]
        known = holding.pop(number, frozenset())
        settled[number] = {part: ALWAYS for part in gate.inputs if part in known}
        settled[number] |= {part: NEVER for part in gate.inputs if ~part in known}
        if gate.kind == "and":
            known = known.union(part for part in gate.inputs if plain(part) not in gates)
        for part in gate.parts:
            if part in gates:
                holding[part] = known & holding.get(part, known)

    def settle(new: Circuit, number: int, inputs: list[int]) -> int:
        return new.all_of(settled[number].get(part, part) for part in inputs)

    return _rewritten(circuit, settle)


def _grouped(circuit: Circuit) -> Circuit:
    """a b c + a b d = g c + g d with g = a b: inputs that always go together get their own gate.

    Those that share no event with the rest are kept apart, since their gate is then a module.
    """
    gates = circuit.under_top()
    independent = independent_gates(gates)
    users = defaultdict(list)
    for number, gate in gates.items():
        for part in gate.inputs:
            users[part].append(number)
    kinds: dict[Hashable, int] = {}
    kind_of = {}
    for part, numbers in users.items():
        is_alone = plain(part) in independent or plain(part) not in gates
        is_alone = is_alone and ~part not in users
        kind_of[part] = kinds.setdefault((is_alone, *numbers), len(kinds))

    def group(new: Circuit, number: int, inputs: list[int]) -> int:
        together = defaultdict(list)
        for old_part, part in zip(gates[number].inputs, inputs, strict=True):
            together[kind_of[old_part]].append(part)
        return new.all_of([new.all_of(parts) for parts in together.values()])

    return _rewritten(circuit, group)
