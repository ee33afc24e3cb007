"""One tree: its gates, its events and its common causes, with the place of each."""

import json
from dataclasses import dataclass, field
from typing import NamedTuple

from evidence.analyses.fault_tree.inputs import CommonCause, Event
from evidence.core.fault_tree.diagram import Gate
from evidence.ledger.source import Source
from evidence.reading.yaml_file import Written
from evidence.storage.shipped import sha256


class Group(NamedTuple):
    """Events with a common cause, once its factors are entered."""

    name: str
    label: str
    members: tuple[str, ...]
    prefix: str  # of its factors and shares
    splits_rate: bool  # an Open-PSA file splits the probability, even where there is a rate


class Elsewhere(NamedTuple):
    """The definition of an event in a joined tree."""

    tree: str
    prefix: str  # of its values
    at: Source  # where that tree is joined


@dataclass
class Tree:
    """The gates and events under the top event. Each gate comes after its inputs.

    The events include all members of a common cause, also those that no gate here uses.
    """

    top: str = ""
    gates: dict[str, Gate] = field(default_factory=dict)
    events: dict[str, Event] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    places: dict[str, Source] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)  # gates and events that are not under the top
    forgotten: list[str] = field(default_factory=list)  # those of them that seem meant to be
    # Common causes
    causes: dict[str, CommonCause] = field(default_factory=dict)  # those that this tree states
    groups: list[Group] = field(default_factory=list)
    group_places: dict[str, Source] = field(default_factory=dict)  # by their prefixes
    common: set[str] = field(default_factory=set)  # the events that stand for a common cause
    # Joined trees
    joins: dict[str, str] = field(default_factory=dict)  # by the name that stands for each
    borrowed: set[str] = field(default_factory=set)  # the gates and events that only they define
    elsewhere: dict[str, list[Elsewhere]] = field(default_factory=dict)  # by event
    repeats: list[str] = field(default_factory=list)  # the ids of second definitions
    # What an Open-PSA file says beyond that
    of_file: set[str] = field(default_factory=set)  # its common causes
    replaced_exposures: dict[str, Written] = field(default_factory=dict)
    rates_as_probabilities: list[str] = field(default_factory=list)

    @property
    def states(self) -> dict[str, bool]:
        """The house events, which are set and do not fail."""
        return {name: event.state for name, event in self.events.items() if event.state is not None}

    @property
    def is_coherent(self) -> bool:
        """Whether the top event can only become likelier as an event does."""
        return all(gate.kind in ("and", "or", "atleast") for gate in self.gates.values())

    @property
    def is_a_sum(self) -> bool:
        """Whether all its gates are `or`."""
        return all(gate.kind == "or" for gate in self.gates.values())

    def add_group(self, group: Group, at: Source) -> None:
        """A group may come in through several joined trees."""
        self.groups.append(group)
        self.group_places.setdefault(group.prefix, at)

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
