"""A fault tree in the Open-PSA Model Exchange Format, as the keys that a package would write.

Whatever could change the result and is not understood is refused, never passed over.
"""

from collections.abc import Mapping
from typing import NamedTuple

from evidence.ledger.source import Problems, Source, refusal
from evidence.reading.exchange.open_psa.expressions import DEEPEST, Expressions, only_part, parts_of
from evidence.reading.exchange.open_psa.files import Files
from evidence.reading.exchange.open_psa.groups import distribution_of, members_of, read_group
from evidence.reading.exchange.open_psa.laws import read_probability
from evidence.reading.exchange.open_psa.names import Names
from evidence.reading.markup import Element, tag
from evidence.reading.text import tidy
from evidence.reading.yaml_file import Data, Items, Keyed, Written

_NAMES = ("gate", "basic-event", "house-event", "event")
_UNREAD = ("define-substitution", "define-alignment")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event")


class OpenPsaTree(NamedTuple):
    """What the files define."""

    gates: Keyed
    events: Keyed
    groups: Keyed  # of events with a common cause
    rates_as_probabilities: list[str]  # the events whose probability has the unit of a rate


def read_open_psa(contents: Mapping[str, bytes]) -> OpenPsaTree:
    """Reads every tree in these files. Names are checked later, with those of the package."""
    return _Reader(Files(contents), Source(next(iter(contents)))).read()


class _Reader:
    def __init__(self, files: Files, first: Source) -> None:
        self._files = files
        self._at = files.at
        self._text = files.text
        self._problems = Problems()
        parameters = Names(files.elements("define-parameter"), files, self._problems)
        self._expressions = Expressions(parameters, files)
        self._definitions = list(files.elements(*_DEFINITIONS))
        self._groups = list(files.elements("define-CCF-group"))
        members = [member for group in self._groups for member in members_of(group)]
        self._names = Names([*self._definitions, *members], files, self._problems)
        self._group_names = Names(self._groups, files, self._problems)
        self._tree = OpenPsaTree(Keyed(first), Keyed(first), Keyed(first), [])

    def read(self) -> OpenPsaTree:
        """Refuses with all the problems that it finds."""
        for element in self._files.elements(*_UNREAD):
            message = f"<{tag(element)}> is not read; write it out as gates"
            self._problems.add(self._at(element), message)
        for element in self._files.elements("include"):
            with self._problems.gather():
                self._files.check_include(element)
        for element in self._definitions:
            with self._problems.gather():
                self._define(element)
        for element in self._groups:
            with self._problems.gather():
                self._define_group(element)
        self._problems.refuse_if_any()
        return self._tree

    def _define(self, element: Element) -> None:
        name = self._names.title(element)
        if tag(element) == "define-gate":
            gate = self._formula(only_part(element, self._files))
            self._add(name, gate, element, self._tree.gates)
        else:
            self._add(name, self._event(name, element), element, self._tree.events)

    def _define_group(self, element: Element) -> None:
        group = read_group(element, self._names, self._expressions, self._files)
        self._add(self._group_names.title(element), group, element, self._tree.groups)
        distribution = distribution_of(element, self._files)
        for member in members_of(element):
            name = self._names.title(member)
            self._add(name, self._probability(name, distribution), member, self._tree.events)

    def _add(self, name: str, entry: Keyed, element: Element, entries: Keyed) -> None:
        entry.source = self._at(element)
        if label := tidy(element.findtext("{*}label") or ""):
            entry["label"] = self._text(" ".join(label.split()), element)
        is_taken = name in self._tree.gates or name in self._tree.events
        if is_taken and entries is not self._tree.groups:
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

    def _event(self, name: str, element: Element) -> Keyed:
        at = self._at(element)
        parts = parts_of(element)
        if tag(element) == "define-house-event":
            state = parts[0].get("value") if parts else "false"
            return Keyed.of(at, state=self._text(state, element))
        if not parts:
            return Keyed(at)  # the package may give it
        return self._probability(name, only_part(element, self._files))

    def _probability(self, name: str, expression: Element) -> Keyed:
        keys = read_probability(expression, self._expressions, self._files)
        if self._expressions.is_a_rate(expression):
            self._tree.rates_as_probabilities.append(name)
        return keys
