"""A tree's logic in a form that is easy to rewrite.

Events and gates are numbered, the events first. An input is such a number n, or ~n for its
negation. So `not` is no gate, and `or` is a negated `and` of negated inputs (De Morgan). Gates with
the same inputs are one gate, and no gate has a constant input.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

ALWAYS = 1 << 30  # the number of no event or gate
NEVER = ~ALWAYS


@dataclass(frozen=True)
class Gate:
    """A gate as the user writes it."""

    kind: str  # and, or, atleast, not, xor
    inputs: tuple[str, ...]
    least: int = 0


class Logic(NamedTuple):
    """A gate of a circuit."""

    kind: str  # and, atleast, xor
    inputs: tuple[int, ...]
    least: int = 0

    @property
    def parts(self) -> list[int]:
        """The events and gates under it, whether negated or not."""
        return [plain(part) for part in self.inputs]


Gates = dict[int, Logic]  # each after its inputs


def plain(part: int) -> int:
    """The number of an input, without its negation."""
    if part < 0:
        return ~part
    return part


def uses(gates: Gates) -> Counter[int]:
    """How often each event and gate is an input."""
    return Counter(part for gate in gates.values() for part in gate.parts)


class Circuit:
    """Each method that adds a gate gives the input that stands for it."""

    def __init__(self, event_count: int) -> None:
        self.event_count = event_count
        self.gates: Gates = {}
        self.top = NEVER
        self._numbers: dict[Logic, int] = {}

    def add_tree(
        self, gates: Mapping[str, Gate], events: Sequence[str], constants: Mapping[str, bool]
    ) -> dict[str, int]:
        """Gives the input that stands for each of the `gates`."""
        parts = {name: number for number, name in enumerate(events)}
        parts |= {name: ALWAYS if is_true else NEVER for name, is_true in constants.items()}
        for name, gate in gates.items():
            parts[name] = self.add(gate.kind, [parts[part] for part in gate.inputs], gate.least)
        return {name: parts[name] for name in gates}

    def add(self, kind: str, inputs: Sequence[int], least: int = 0) -> int:
        """A gate of any kind."""
        if kind == "and":
            return self.all_of(inputs)
        if kind == "or":
            return self.any_of(inputs)
        if kind == "not":
            return ~inputs[0]
        if kind == "xor":
            return self._odd(inputs)
        return self._at_least(least, inputs)

    def all_of(self, inputs: Iterable[int]) -> int:
        """An `and` gate."""
        parts = dict.fromkeys(inputs)  # a set that keeps its order
        parts.pop(ALWAYS, None)
        if NEVER in parts or any(~part in parts for part in parts):
            return NEVER
        if len(parts) <= 1:
            return next(iter(parts), ALWAYS)
        return self._number(Logic("and", tuple(parts)))

    def any_of(self, inputs: Iterable[int]) -> int:
        """An `or` gate."""
        return ~self.all_of(~part for part in inputs)

    def factors(self, part: int) -> tuple[int, ...]:
        """The inputs of an `and` gate. Anything else is its own only factor."""
        if part in self.gates and self.gates[part].kind == "and":
            return self.gates[part].inputs
        return (part,)

    def under_top(self) -> Gates:
        """The gates on which the top event depends."""
        needed = {plain(self.top)}
        for number in reversed(self.gates):
            if number in needed:
                needed.update(self.gates[number].parts)
        return {number: gate for number, gate in self.gates.items() if number in needed}

    def _at_least(self, least: int, inputs: Sequence[int]) -> int:
        parts = [part for part in inputs if plain(part) != ALWAYS]
        least -= inputs.count(ALWAYS)
        if least <= 0:
            return ALWAYS
        if least > len(parts):
            return NEVER
        if least == 1:
            return self.any_of(parts)
        if least == len(parts):
            return self.all_of(parts)
        return self._number(Logic("atleast", tuple(parts), least))

    def _odd(self, inputs: Sequence[int]) -> int:
        parts = [part for part in inputs if plain(part) != ALWAYS]
        if len(parts) <= 1:
            result = next(iter(parts), NEVER)
        else:
            result = self._number(Logic("xor", tuple(parts)))
        if inputs.count(ALWAYS) % 2:
            return ~result
        return result

    def _number(self, gate: Logic) -> int:
        in_any_order = Logic(gate.kind, tuple(sorted(gate.inputs)), gate.least)
        number = self._numbers.setdefault(in_any_order, self.event_count + len(self.gates))
        self.gates.setdefault(number, gate)
        return number
