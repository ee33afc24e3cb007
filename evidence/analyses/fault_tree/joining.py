"""An event such as `{tree: left}` stands for the whole of another tree.

That tree's gates come in under its name, as in `left.both_motors`. Its events keep their names,
so that an event of one name counts once.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from evidence.analyses.fault_tree.inputs import FLIGHT_TIME, Event
from evidence.analyses.fault_tree.tree import Elsewhere, Group, Tree
from evidence.core.fault_tree.diagram import Gate
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Column
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import tr
from evidence.methods.trees import TreeOffer
from evidence.reading.text import key
from evidence.reading.yaml_file import Keyed, Written


class Structure(NamedTuple):
    """A tree as it is written, before its common causes become events."""

    top: str
    gates: Sequence[tuple[str, str, str, tuple[str, ...], int]]  # name, label, kind, inputs, least
    events: Sequence[tuple[str, str, str, bool | None]]  # name, label, prefix, state
    groups: Sequence[tuple[Any, ...]]
    repeats: Sequence[str]


def structure_of(tree: Tree, prefixes: dict[str, str], name: str) -> tuple[Any, ...]:
    """What the tree `name` offers to those that join it."""

    def outside(part: str) -> str:
        if part in tree.gates and part not in tree.borrowed:
            return f"{name}.{part}"
        return part

    gates = [
        (outside(own), tree.words(own), gate.kind, tuple(map(outside, gate.inputs)), gate.least)
        for own, gate in tree.gates.items()
    ]
    events = [
        (own, tree.labels[own], prefixes.get(own, ""), event.state)
        for own, event in tree.events.items()
    ]
    return Structure(outside(tree.top), gates, events, tree.groups, tree.repeats)


def join_trees(tree: Tree, sheet: Sheet) -> None:
    """Puts the gates and events of each joined tree in the place of the event that names it."""
    joins = {name: event for name, event in tree.events.items() if event.tree}
    for name, event in joins.items():
        assert event.tree is not None
        other = sheet.analysis(event.tree, "fault_tree")
        if other in tree.joins.values():
            message = f"the tree '{other}' is joined twice, and counts once; use one name for it"
            raise refusal(event.at(), f"{message}, or write a second tree with other events")
        tree.joins[name] = other
        del tree.events[name]
    for name, other in tree.joins.items():
        at = joins[name].at()
        structure = Structure(*sheet.offered(other, TreeOffer).structure)
        _share_flight_time(other, at, sheet)
        _add_gates(structure, name, at, tree)
        _add_events(structure, other, at, tree)
        for fields in structure.groups:
            tree.add_group(Group(*fields), at)
        tree.repeats += structure.repeats
    for gate in tree.borrowed.intersection(tree.gates):
        other, _, name = gate.partition(".")
        if name in tree.events:
            message = f"'{name}' is an event, and a gate in the tree '{other}'; rename one"
            raise refusal(tree.places[name], message)


def _share_flight_time(other: str, at: Source, sheet: Sheet) -> None:
    """A tree with no flight time takes that of the trees that it joins."""
    theirs = f"{other}.flight_time"
    if theirs not in sheet.ledger:
        return
    if "flight_time" not in sheet:
        sheet.enter("flight_time", f"={theirs}", FLIGHT_TIME, at)
    elif sheet.known("flight_time", theirs) and not math.isclose(
        sheet["flight_time"], sheet[theirs]
    ):
        raise refusal(
            at,
            f"the tree '{other}' is for a flight of {with_unit(sheet[theirs], 'h')}, and this one "
            f"for {with_unit(sheet['flight_time'], 'h')}; give both the same 'flight_time'",
        )


def _add_gates(structure: Structure, joined_as: str, at: Source, tree: Tree) -> None:
    for name, label, kind, inputs, least in structure.gates:
        if name == structure.top:
            tree.gates[joined_as] = Gate(kind, inputs, least)
            if not tree.labels[joined_as] and label != name.partition(".")[2].replace("_", " "):
                tree.labels[joined_as] = label
            continue
        if name in tree.places and name not in tree.borrowed:
            raise refusal(tree.places[name], f"'{name}' names a gate of a joined tree; rename it")
        tree.gates[name] = Gate(kind, inputs, least)
        tree.labels[name] = label
        tree.places.setdefault(name, at)
        tree.borrowed.add(name)


def _add_events(structure: Structure, other: str, at: Source, tree: Tree) -> None:
    """The figures of two definitions are compared later, once they are worked out."""
    for name, label, prefix, state in structure.events:
        if name in tree.gates or name in tree.joins:
            message = f"'{name}' is a gate, and an event in the tree '{other}'; rename one"
            raise refusal(tree.places[name], message)
        if name not in tree.events:
            keys = Keyed(at)
            if state is not None:
                keys["state"] = Written(str(state), at)
            tree.events[name] = Event.read(keys, at)
            tree.labels[name] = ""
            tree.places[name] = at
            tree.borrowed.add(name)
        ours = tree.labels[name] or label
        if state != tree.events[name].state or (label and key(label) != key(ours)):
            raise refusal(at, two_definitions(name, other))
        tree.labels[name] = ours
        if prefix:
            tree.elsewhere.setdefault(name, []).append(Elsewhere(other, prefix, at))


def two_definitions(name: str, other: str) -> str:
    """The refusal of an event whose label, state or figures differ between two trees."""
    return (
        f"'{name}' has another definition in the tree '{other}'; if it is one event, give it the "
        "same label and figures in each, and if not, rename one"
    )


def tabulate_shared(tree: Tree, sheet: Sheet) -> None:
    """The checker must see which names were taken as one event, since two parts may share one."""
    counts = {
        name: len(definitions)
        for name, definitions in tree.elsewhere.items()
        if name in tree.events
    }
    for name in counts.keys() - tree.borrowed:
        counts[name] += 1  # this tree defines it too
    shared = [name for name, count in counts.items() if count > 1]
    if shared:
        columns = [
            Column("event", tr("Event"), shared, words=[tree.words(name) for name in shared]),
            Column("trees", tr("Trees that have it"), [counts[name] for name in shared]),
        ]
        label = tr("Events that the joined trees share")
        method = tr("Each is one part, and counts once.")
        sheet.table("shared", label, columns, method=method, inputs=["gates"])
