"""The gates and events of the package and of its file, joined into one checked tree."""

import json
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from evidence.analyses.fault_tree.inputs import Event, FaultTree, GivenGate, flattened
from evidence.core.fault_tree.diagram import Gate
from evidence.ledger.source import Problems, Source, refusal, suggestion
from evidence.reading.folder import Folder, file_name
from evidence.reading.yaml_file import Keyed, Written
from evidence.storage.shipped import sha256

MOST_PARTS = 10_000  # gates and events
MOST_BYTES = 50_000_000  # of a file
_MOST_TOLD = 20  # names in one refusal


@dataclass
class Tree:
    """The gates and events under the top event. Each gate comes after its inputs."""

    top: str = ""
    gates: dict[str, Gate] = field(default_factory=dict)
    events: dict[str, Event] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    places: dict[str, Source] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)  # gates and events that are not under the top
    forgotten: list[str] = field(default_factory=list)  # those of them that seem meant to be
    # What an Open-PSA file says beyond that
    replaced_exposures: dict[str, Written] = field(default_factory=dict)
    rates_as_probabilities: list[str] = field(default_factory=list)

    def shape(self) -> str:
        """A hash of the logic, whatever the gates are called and the order of their inputs."""
        hashes = {name: f"{name} {event.state}" for name, event in self.events.items()}
        for name, gate in self.gates.items():
            inputs = sorted(hashes[part] for part in gate.inputs)
            hashes[name] = sha256(json.dumps([gate.kind, gate.least, inputs]).encode())
        return hashes[self.top]

    def words(self, name: str) -> str:
        """What the report calls a gate or an event."""
        return self.labels.get(name) or name.replace("_", " ")

    def beneath(self, *tops: str) -> list[str]:
        """These gates and everything under them, level by level."""
        names = list(tops)
        seen = set(tops)
        for name in names:  # the list grows as it is walked
            if name not in self.gates:
                continue
            for part in self.gates[name].inputs:
                if part not in seen:
                    seen.add(part)
                    names.append(part)
        return names


def read_tree(given: FaultTree, folder: Folder) -> Tree:
    """Refuses a tree with an unknown name, a loop, or no clear top event."""
    tree = Tree()
    gates = given.gates
    if given.file:
        gates = _read_file(given.file, given, folder, tree) | given.gates
    tree.events |= given.events
    problems = Problems()
    for name, event in tree.events.items():
        tree.labels[name] = event.label or ""
        tree.places[name] = event.at()
        if name in gates:
            problems.add(event.at(), f"'{name}' is both a gate and an event; rename one")
    references = _add_gates(gates, given, tree, problems)
    unknown = [name for name in references if name not in tree.places]
    for name in unknown[:_MOST_TOLD]:
        hint = suggestion(name, tree.places)
        problems.add(name.source, f"there is no gate or event '{name}'; {hint}")
    problems.refuse_if_any()
    order = _inputs_first(tree)
    tree.top = _top(tree, given)
    _keep_what_is_under_the_top(tree, order, given)
    return tree


def _read_file(file: Written, given: FaultTree, folder: Folder, tree: Tree) -> dict[str, GivenGate]:
    """Gives the file's gates, and adds to the tree the events that the package does not replace."""
    from evidence.reading.exchange.open_psa.read import read_open_psa

    content = folder.read(file, given.at("file"), MOST_BYTES)
    in_file = read_open_psa(content, file_name(file))
    _check_size(len(in_file.gates) + len(in_file.events), given)
    problems = Problems()
    gates = {}
    for name, data in in_file.gates.items():
        at = in_file.gates.at(name)
        with problems.gather():
            gates[name] = GivenGate.read(data, at)
            if name in given.gates:
                raise refusal(given.gates[name].at(), f"'{name}' is also at {at}; keep one")
    for name, data in in_file.events.items():
        if name not in given.events:
            with problems.gather():
                tree.events[name] = Event.read(data, in_file.events.at(name))
        elif isinstance(data, Keyed) and isinstance(exposure := data.get("exposure"), Written):
            tree.replaced_exposures[name] = exposure
    problems.refuse_if_any()
    tree.rates_as_probabilities = [
        name for name in in_file.rates_as_probabilities if name not in given.events
    ]
    return gates


def _check_size(count: int, given: FaultTree) -> None:
    if count > MOST_PARTS:
        raise refusal(given.at(), f"the tree has over {MOST_PARTS:,} gates and events; split it")


def _add_gates(
    gates: dict[str, GivenGate], given: FaultTree, tree: Tree, problems: Problems
) -> list[Written]:
    """Gives the names that the gates refer to. A gate inside `top` is named like `top (2)`."""
    references = []
    waiting = list(gates.items())
    for name, gate in waiting:  # the list grows by the inner gates
        ((kind, parts),) = gate.forms.items()
        inputs = []
        for number, part in enumerate(parts, 1):
            if isinstance(part, Written):
                inputs.append(str(part))
                references.append(part)
                continue
            inner = f"{name} ({number})"
            inputs.append(inner)
            if inner in gates or inner in tree.events:
                problems.add(part.source, f"'{inner}' names this inner gate; rename the other")
            else:
                waiting.append((inner, GivenGate.read(flattened(part), part.source)))
        tree.gates[name] = Gate(kind, tuple(inputs), gate.atleast or 0)
        tree.labels[name] = gate.label or ""
        tree.places[name] = gate.at()
        _check_size(len(waiting) + len(tree.events), given)
    return references


def _inputs_first(tree: Tree) -> list[str]:
    inputs = {name: gate.inputs for name, gate in tree.gates.items()}
    try:
        return list(TopologicalSorter(inputs).static_order())
    except CycleError as error:
        loop = list(reversed(error.args[1]))
        message = f"the gates form a loop, {' -> '.join(loop)}; remove one input"
        raise refusal(tree.places[loop[0]], message) from error


def _inputs_of_any_gate(tree: Tree) -> set[str]:
    return {name for gate in tree.gates.values() for name in gate.inputs}


def _top(tree: Tree, given: FaultTree) -> str:
    """The gate that the package names, or else the one gate that no other gate uses."""
    if given.top:
        if given.top not in tree.gates:
            hint = suggestion(given.top, tree.gates)
            raise refusal(given.at("top"), f"there is no gate '{given.top}'; {hint}")
        return str(given.top)
    used = _inputs_of_any_gate(tree)
    tops = [name for name in tree.gates if name not in used]
    if len(tops) != 1:
        options = f"one of {', '.join(tops[:_MOST_TOLD])}" if tops else "a gate"
        raise refusal(given.at(), f"the top event cannot be told; add 'top' with {options}")
    return tops[0]


def _keep_what_is_under_the_top(tree: Tree, order: list[str], given: FaultTree) -> None:
    under = set(tree.beneath(tree.top))
    tree.unused = [name for name in tree.places if name not in under]
    tree.forgotten = _forgotten(tree, order, given)
    tree.gates = {name: tree.gates[name] for name in order if name in under and name in tree.gates}
    tree.events = {name: event for name, event in tree.events.items() if name in under}


def _forgotten(tree: Tree, order: list[str], given: FaultTree) -> list[str]:
    """Events that no gate uses, and branches of the package's own that are joined to nothing.

    A file may hold several trees, and `top` may name one branch of a larger tree.
    """
    above = {tree.top}
    for name in order:
        if name in tree.gates and above.intersection(tree.gates[name].inputs):
            above.add(name)
    joined = set(tree.beneath(*above))
    used = _inputs_of_any_gate(tree)
    events = [name for name in tree.events if name not in used]
    return [name for name in given.gates if name not in joined] + events
