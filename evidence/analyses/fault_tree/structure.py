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


@dataclass
class Tree:
    top: str = ""
    gates: dict[str, Gate] = field(
        default_factory=dict
    )  # those under the top, each after its inputs
    events: dict[str, Event] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    places: dict[str, Source] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)
    loose: list[str] = field(default_factory=list)  # events that no gate names at all

    def shape(self) -> str:
        """A hash of the logic, whatever the gates are called and the order of their inputs."""
        hashes = {name: f"{name} {event.state}" for name, event in self.events.items()}
        for name, gate in self.gates.items():
            inputs = sorted(hashes[part] for part in gate.inputs)
            hashes[name] = sha256(json.dumps([gate.kind, gate.least, inputs]).encode())
        return hashes[self.top]

    def words(self, name: str) -> str:
        return self.labels.get(name) or name.replace("_", " ")

    def from_the_top(self) -> list[str]:
        found = [self.top]
        seen = {self.top}
        for name in found:
            inputs = self.gates[name].inputs if name in self.gates else ()
            found += [part for part in dict.fromkeys(inputs) if part not in seen]
            seen.update(inputs)
        return found


def read_tree(given: FaultTree, folder: Folder) -> Tree:
    gates, events = _definitions(given, folder)
    tree = Tree(events=events)
    problems = Problems()
    named = list[Written]()
    for name, event in events.items():
        tree.labels[name] = event.label or ""
        tree.places[name] = event.at()
        if name in gates:
            problems.add(event.at(), f"'{name}' is both a gate and an event; rename one")
    waiting = list(gates.items())
    for name, gate in waiting:
        ((kind, parts),) = gate.forms.items()
        inputs = []
        for number, part in enumerate(parts, 1):
            inputs.append(f"{name} ({number})" if isinstance(part, Keyed) else str(part))
            if isinstance(part, Written):
                named.append(part)
            elif inputs[-1] in gates or inputs[-1] in events:
                problems.add(part.source, f"'{inputs[-1]}' names this inner gate; rename the other")
            else:
                waiting.append((inputs[-1], GivenGate.read(flattened(part), part.source)))
        tree.gates[name] = Gate(kind, tuple(inputs), gate.atleast or 0)
        tree.labels[name] = gate.label or ""
        tree.places[name] = gate.at()
        if len(waiting) + len(events) > MOST_PARTS:
            raise refusal(
                given.at(), f"the tree has over {MOST_PARTS:,} gates and events; split it"
            )
    for name in [name for name in named if name not in tree.places][:20]:
        problems.add(
            name.source, f"there is no gate or event '{name}'; {suggestion(name, tree.places)}"
        )
    problems.refuse_if_any()
    _order(tree, given)
    return tree


def _definitions(given: FaultTree, folder: Folder) -> tuple[dict[str, GivenGate], dict[str, Event]]:
    """An event of the package replaces the file's of that name, so the ledger can feed the tree."""
    if not given.file:
        return given.gates, given.events
    from evidence.reading.exchange.open_psa.read import read_open_psa

    content = folder.read(given.file, given.at("file"), MOST_BYTES)
    gates, events = read_open_psa(content, file_name(given.file))
    if len(gates) + len(events) > MOST_PARTS:
        raise refusal(given.at(), f"the tree has over {MOST_PARTS:,} gates and events; split it")
    problems = Problems()
    own_gates = {}
    own_events = {}
    for name, data in gates.items():
        with problems.gather():
            own_gates[name] = GivenGate.read(data, gates.at(name))
            if name in given.gates:
                raise refusal(
                    given.gates[name].at(), f"'{name}' is also at {gates.at(name)}; keep one"
                )
    for name in (name for name in events if name not in given.events):
        with problems.gather():
            own_events[name] = Event.read(events[name], events.at(name))
    problems.refuse_if_any()
    return own_gates | given.gates, own_events | given.events


def _order(tree: Tree, given: FaultTree) -> None:
    try:
        order = list(TopologicalSorter({n: g.inputs for n, g in tree.gates.items()}).static_order())
    except CycleError as error:
        loop = error.args[1][::-1]
        message = f"the gates form a loop, {' -> '.join(loop)}; remove one input"
        raise refusal(tree.places[loop[0]], message) from error
    used = {name for gate in tree.gates.values() for name in gate.inputs}
    tops = [str(given.top)] if given.top else [name for name in tree.gates if name not in used]
    if len(tops) != 1:
        options = f"one of {', '.join(tops[:20])}" if tops else "a gate"
        raise refusal(given.at(), f"the top event cannot be told; add 'top' with {options}")
    if tops[0] not in tree.gates:
        raise refusal(
            given.at("top"), f"there is no gate '{tops[0]}'; {suggestion(tops[0], tree.gates)}"
        )
    tree.top = tops[0]
    under = set(tree.from_the_top())
    tree.unused = [name for name in tree.places if name not in under]
    tree.loose = [name for name in tree.events if name not in used]
    tree.gates = {name: tree.gates[name] for name in order if name in under and name in tree.gates}
    tree.events = {name: event for name, event in tree.events.items() if name in under}
