"""A fault tree in the Open-PSA Model Exchange Format, as the keys that a package would write.

Whatever could change the result and is not understood is refused, never passed over.
"""

from typing import NamedTuple

from evidence.ledger.source import Problems, Source, refusal
from evidence.reading.exchange.open_psa.expressions import DEEPEST, Expressions, only_part, parts_of
from evidence.reading.exchange.open_psa.names import Names
from evidence.reading.exchange.open_psa.units import (
    PLAIN,
    RATE,
    rate_and_time,
)
from evidence.reading.markup import Element, line, parse_xml, tag
from evidence.reading.text import tidy
from evidence.reading.yaml_file import Data, Items, Keyed, Written

_NAMES = ("gate", "basic-event", "house-event", "event")
_UNREAD = ("define-CCF-group", "define-substitution", "define-alignment", "include")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event")


class OpenPsaTree(NamedTuple):
    """What a file defines."""

    gates: Keyed
    events: Keyed
    rates_as_probabilities: list[str]  # the events whose probability has the unit of a rate


def read_open_psa(content: bytes, file: str) -> OpenPsaTree:
    """Reads every tree in the file. Names are checked later, with those of the package."""
    return _Reader(parse_xml(content, file), file).read()


class _Reader:
    def __init__(self, root: Element, file: str) -> None:
        self._root = root
        self._file = file
        self._problems = Problems()
        parameters = Names(root.iter("{*}define-parameter"), file, self._problems)
        self._expressions = Expressions(parameters, file)
        self._definitions = [element for element in root.iter() if tag(element) in _DEFINITIONS]
        self._names = Names(self._definitions, file, self._problems)
        self._tree = OpenPsaTree(Keyed(Source(file)), Keyed(Source(file)), [])

    def read(self) -> OpenPsaTree:
        """Refuses with all the problems that it finds."""
        if tag(self._root) != "opsa-mef":
            raise refusal(self._at(self._root), "this is not Open-PSA; it starts with <opsa-mef>")
        for element in self._root.iter():
            if tag(element) in _UNREAD:
                message = f"<{tag(element)}> is not read; write it out as gates"
                self._problems.add(self._at(element), message)
        for element in self._definitions:
            with self._problems.gather():
                self._define(element)
        self._problems.refuse_if_any()
        return self._tree

    def _at(self, element: Element) -> Source:
        return Source(self._file, line(element))

    def _text(self, text: object, element: Element) -> Written:
        return Written(tidy(str(text)), self._at(element))

    def _define(self, element: Element) -> None:
        if tag(element) == "define-gate":
            entry = self._formula(only_part(element, self._file))
            entries = self._tree.gates
        else:
            entry = self._event(element)
            entries = self._tree.events
        entry.source = self._at(element)
        if label := tidy(element.findtext("{*}label") or ""):
            entry["label"] = self._text(" ".join(label.split()), element)
        name = self._names.title(element)
        if name in self._tree.gates or name in self._tree.events:
            raise refusal(self._at(element), f"'{name}' is defined twice; rename one")
        entries[name] = entry
        entries.places[name] = self._at(element)

    def _reference(self, element: Element) -> Written:
        """The name of the gate or event that is meant. The package may give one the file lacks."""
        definition = self._names.find(element)
        if definition is None:
            return self._text(element.get("name", ""), element)
        return self._text(self._names.title(definition), element)

    def _gate(self, kind: str, inputs: list[Data], element: Element) -> Keyed:
        at = self._at(element)
        items = Items(inputs)
        items.source = at
        if kind == "atleast":
            return Keyed.of(at, atleast=self._text(element.get("min", ""), element), of=items)
        return Keyed.of(at, **{kind: items})

    def _formula(self, element: Element, depth: int = 0) -> Keyed:
        """A formula as a gate. Those that a package does not have are written with `not`."""
        kind = tag(element)
        if depth > DEEPEST // 2:
            raise refusal(self._at(element), "this is nested too deeply; define a gate for it")
        if kind in _NAMES:
            return self._gate("or", [self._reference(element)], element)
        inputs = [self._input(part, depth) for part in parts_of(element)]
        if kind in ("and", "or", "not", "atleast") or (kind == "xor" and len(inputs) <= 2):
            return self._gate(kind, inputs, element)
        if kind in ("nand", "nor") or (kind == "iff" and len(inputs) == 2):
            opposite = {"nand": "and", "nor": "or", "iff": "xor"}[kind]
            return self._gate("not", [self._gate(opposite, inputs, element)], element)
        if kind == "imply" and len(inputs) == 2:
            premise, conclusion = inputs
            return self._gate("or", [self._gate("not", [premise], element), conclusion], element)
        message = f"<{kind}> is not read here; write it with and, or, atleast, not, and xor of two"
        raise refusal(self._at(element), message)

    def _input(self, element: Element, depth: int) -> Data:
        if tag(element) in _NAMES:
            return self._reference(element)
        return self._formula(element, depth + 1)

    def _event(self, element: Element) -> Keyed:
        at = self._at(element)
        parts = parts_of(element)
        if tag(element) == "define-house-event":
            state = parts[0].get("value") if parts else "false"
            return Keyed.of(at, state=self._text(state, element))
        if not parts:
            return Keyed(at)  # the package may give it
        expression = only_part(element, self._file)
        arguments = parts_of(expression)
        with self._expressions.refusing_doubtful_units(expression):
            if tag(expression) == "exponential" and len(arguments) == 2:
                return self._exponential(arguments[0], arguments[1], at)
            probability = self._expressions.amount(expression).settled(PLAIN)
        if self._expressions.is_a_rate(expression):
            self._tree.rates_as_probabilities.append(self._names.title(element))
        return Keyed.of(at, probability=self._text(repr(probability), expression))

    def _exponential(self, rate: Element, time: Element, at: Source) -> Keyed:
        """The mission time is the flight time. Any other time is the event's exposure."""
        amount = self._expressions.amount
        if tag(time) == "system-mission-time":
            per_hour = amount(rate).settled(RATE)
            return Keyed.of(at, rate=self._text(f"{per_hour!r} 1/h", rate))
        per_hour, hours = rate_and_time(amount(rate), amount(time))
        return Keyed.of(
            at,
            rate=self._text(f"{per_hour!r} 1/h", rate),
            exposure=self._text(f"{hours!r} h", time),
        )
