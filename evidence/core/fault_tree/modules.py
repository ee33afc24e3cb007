"""Splits a circuit into modules: gates that share nothing beneath them with the rest of the tree.

A module is worked out by itself, and the gates above it take it as one event.
"""

from typing import NamedTuple

from evidence.core.fault_tree.circuit import Circuit, Gates, Logic, plain


class Module(NamedTuple):
    """Its variables are the inputs that are not among its gates: events and other modules."""

    top: int
    gates: Gates

    def is_coherent(self) -> bool:
        """Whether no way down leaves a variable negated, so that none can prevent the top."""
        met = {self.top}
        for number, gate in reversed(self.gates.items()):
            if gate.kind == "xor":
                return False
            if number in met:
                met.update(gate.inputs)
            if ~number in met:
                met.update(~part for part in gate.inputs)
        return all(part >= 0 or ~part in self.gates for part in met)


def independent_gates(gates: Gates) -> set[int]:
    """The gates that are modules. The last of `gates` is the top.

    A walk goes down from the top, into each gate once, and notes the time of each meeting. A gate
    is a module if all that is beneath it is met only between the walk's entering and leaving it.
    """
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    waiting = [(max(gates), False)] if gates else []
    time = 0
    while waiting:
        number, is_leaving = waiting.pop()
        time += 1
        last[number] = time
        if is_leaving:
            left[number] = time
        elif number not in first:
            first[number] = time
            if number in gates:
                waiting.append((number, True))
                waiting += [(part, False) for part in gates[number].parts]
    independent = set()
    for number, gate in gates.items():
        earliest = min(first[part] for part in gate.parts)
        latest = max(last[part] for part in gate.parts)
        if first[number] < earliest and latest < left[number]:
            independent.add(number)
        # From here on, the times of this gate include those of all that is beneath it.
        first[number] = min(first[number], earliest)
        last[number] = max(last[number], latest)
    return independent


def split(circuit: Circuit) -> dict[int, Module]:
    """The modules by their numbers, each after those that it uses. The last is the top event.

    A module that is true while no event has occurred is replaced by its negation. So it occurs
    only through failures, as an event does, and its cut sets can take its place in those above it.
    """
    gates = circuit.under_top()
    top = plain(circuit.top)
    if top not in gates:
        return {circuit.event_count: Module(circuit.top, {})}
    independent = independent_gates(gates)
    negated = (independent - {top}) & _true_at_rest(gates)
    home = {top: top}  # the module of each gate
    for number in reversed(gates):
        for part in gates[number].parts:
            home[part] = part if part in independent else home[number]
    modules = {number: Module(number, {}) for number in sorted(independent)}
    modules |= {number: Module(~number, {}) for number in negated}
    modules[top] = Module(circuit.top, {})
    for number, gate in gates.items():
        inputs = tuple(~part if plain(part) in negated else part for part in gate.inputs)
        modules[home[number]].gates[number] = Logic(gate.kind, inputs, gate.least)
    return modules


def _true_at_rest(gates: Gates) -> set[int]:
    """The gates that are true while no event has occurred."""
    true: set[int] = set()
    for number, gate in gates.items():
        count = sum((plain(part) in true) != (part < 0) for part in gate.inputs)
        if gate.kind == "and":
            is_true = count == len(gate.inputs)
        elif gate.kind == "xor":
            is_true = count % 2 == 1
        else:
            is_true = count >= gate.least
        if is_true:
            true.add(number)
    return true
