"""Turns common causes into events.

Each set of k members gets an event of its own, which takes a share of a member's rate or
probability. A member is then the `or` of all the events that hold it.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from evidence.analyses.fault_tree.common_causes import share_ids
from evidence.analyses.fault_tree.inputs import Event
from evidence.analyses.fault_tree.laws import worst_id
from evidence.analyses.fault_tree.tree import Group, Tree
from evidence.core.fault_tree.diagram import Gate
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import joined, tr
from evidence.reading.yaml_file import Keyed


class Basic(NamedTuple):
    """An event of the diagram."""

    id: str  # of its probability
    worst: str  # the same, in its worst flight
    members: tuple[str, ...]  # the events as they are written that it makes occur
    share: str = ""  # the id of its share of a member's figure
    splits_rate: bool = False


def expand(written: Tree, prefixes: dict[str, str], sheet: Sheet) -> tuple[Tree, dict[str, Basic]]:
    """The tree with its common causes as events, and each basic event of that tree."""
    used = set(written.beneath(written.top))
    basics = {
        name: Basic(f"{prefix}.probability", worst_id(prefix, sheet), (name,))
        for name, prefix in prefixes.items()
        if name in used
    }
    if not written.groups:
        return written, basics
    tree = replace(written, gates={}, labels=dict(written.labels), places=dict(written.places))
    tree.events = {name: event for name, event in written.events.items() if name in used}
    tree.common = set()
    causes: dict[str, list[str]] = {}  # by member
    split: dict[str, Basic] = {}
    for group in written.groups:
        for members, share in _sets(group, used, sheet):
            name = _add_event(group, members, written, tree)
            split[name] = Basic("", "", members, share, group.splits_rate)
            for member in used.intersection(members):
                causes.setdefault(member, []).append(name)
    for (name, basic), part in zip(split.items(), part_names(split), strict=True):
        title = tree.words(name)
        basics[name] = _enter_split(basic, title, prefixes, sheet.part(f"split_events.{part}"))
    gate_of = {member: f"{member} (any cause)" for member in prefixes if member in causes}
    for member, name in gate_of.items():
        _claim(name, written.words(member), written.places[member], tree)
        tree.gates[name] = Gate("or", tuple(causes[member]))
    for name, gate in written.gates.items():
        inputs = tuple(gate_of.get(part, part) for part in gate.inputs)
        tree.gates[name] = Gate(gate.kind, inputs, gate.least)
    return tree, basics


def _sets(group: Group, used: set[str], sheet: Sheet) -> Iterator[tuple[tuple[str, ...], str]]:
    """The sets of members that can fail together and bear on the tree, each with its share."""
    for size, share in share_ids(group, sheet).items():
        if size > 1 and sheet[share] == 0:
            continue
        for members in combinations(group.members, size):
            if not used.isdisjoint(members):
                yield members, share


def _add_event(group: Group, members: tuple[str, ...], written: Tree, tree: Tree) -> str:
    """A member that fails by itself keeps its name."""
    if len(members) == 1:
        tree.labels[members[0]] = tr("{event}, by itself", event=written.words(members[0]))
        return members[0]
    name = f"{group.name} (all)"
    label = tr("Common cause: {group}", group=group.label)
    if len(members) < len(group.members):
        name = f"{group.name} ({' + '.join(members)})"
        label = tr("Common cause: {group}", group=joined(map(written.words, members), " + "))
    at = written.group_places[group.prefix]
    _claim(name, label, at, tree)
    tree.events[name] = Event.read(Keyed(at), at)
    tree.common.add(name)
    return name


def _claim(name: str, label: str, at: Source, tree: Tree) -> None:
    if name in tree.places:
        raise refusal(tree.places[name], f"'{name}' names a part of a common cause; rename it")
    tree.labels[name] = label
    tree.places[name] = at


def _enter_split(basic: Basic, title: str, prefixes: dict[str, str], sheet: Sheet) -> Basic:
    """Where the members' exposures differ, a common cause takes the longest."""
    ledger = sheet.ledger
    of_members = [prefixes[member] for member in basic.members]
    member = max(of_members, key=lambda prefix: sheet[worst_id(prefix, sheet)])
    has_plain_rate = f"{member}.rate" in ledger and f"{member}.law" not in ledger
    splits_rate = basic.splits_rate and has_plain_rate
    formula = f"{basic.share} * {member}.probability"
    if splits_rate:
        time = "flight_time"
        if f"{member}.exposure" in ledger:
            time = f"{member}.exposure"
        formula = f"1 - exp(-{basic.share} * {member}.rate * {time})"
    sheet.derive("probability", formula, joined([title, tr("Probability")], ": "), "q")
    worst = id = sheet.new_id("probability")
    if worst_id(member, sheet) != f"{member}.probability":
        label = joined([title, tr("Probability at the worst time")], ": ")
        sheet.derive("worst", f"{basic.share} * {member}.worst", label, "q_max")
        worst = sheet.new_id("worst")
    return basic._replace(id=id, worst=worst, splits_rate=splits_rate)
