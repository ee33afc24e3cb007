"""What is to be worked out: the calculation, joined with the method that it names."""

import posixpath
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from evidence.analyses.calculation.inputs import Calculation, Method, MethodInput, Step
from evidence.engine.parameters import Parameter
from evidence.ledger.expression import ExpressionError, Node, parse
from evidence.ledger.expression.evaluate import FUNCTIONS
from evidence.ledger.source import Problems, Source, refusal, suggestion
from evidence.reading.folder import Folder, file_name
from evidence.reading.model import Model
from evidence.reading.package.sections import name_problem
from evidence.reading.tables.source import TableSource
from evidence.reading.text import decode
from evidence.reading.yaml_file import Data, Keyed, Written, load_yaml

MOST_BYTES = 1_000_000  # of a method's file
# Entries that every calculation may have, beside its steps
RESERVED = (
    "rows", "given_rows", "critical_row", "margins", "lowest_margin", "method", "valid_ranges",
    "examples", "name", "source", "cells",
)  # fmt: skip


@dataclass(frozen=True)
class Plan:
    """The names are unique across inputs, lookups and steps."""

    steps: dict[str, Step]
    lookups: dict[str, TableSource]
    given: dict[str, Parameter] = field(default_factory=dict)
    method: Method | None = None

    @property
    def inputs(self) -> dict[str, MethodInput]:
        """What the method needs, from `given` or from the rows."""
        if self.method is None:
            return {}
        return self.method.inputs

    def is_of_method(self, name: str) -> bool:
        """Whether the step is written in the method's file."""
        return self.method is not None and name in self.method.steps

    def trees(self, in_scope: set[str]) -> Iterator[Node]:
        """The expression of each step, with its short names. One that is wrong is refused later."""
        for step in self.steps.values():
            if step.value and step.value.startswith("="):
                try:
                    yield parse(step.value.removeprefix("="), in_scope)
                except ExpressionError:
                    continue


def plan_of(given: Calculation, folder: Folder) -> Plan:
    """Reads the method, if there is one, and checks the names."""
    if given.method is None:
        _check_names([given.lookups, given.steps])
        return Plan(given.steps, given.lookups)
    method = _read_method(given.method, folder)
    _check_names([method.inputs, method.lookups, method.steps, given.lookups, given.steps])
    check_given(given.given, method)
    return Plan(method.steps | given.steps, method.lookups | given.lookups, given.given, method)


def check_given(given: dict[str, Parameter], method: Method) -> None:
    """Refuses what is given to a method that has no such input."""
    problems = Problems()
    for name, value in given.items():
        if name not in method.inputs:
            hint = suggestion(name, method.inputs)
            problems.add(value.at(), f"the method has no input '{name}'; {hint}")
    problems.refuse_if_any()


def _read_method(name: Written, folder: Folder) -> Method:
    file = file_name(name)
    problems = Problems()
    data = load_yaml(decode(folder.read(name, name.source, MOST_BYTES), file), file, problems)
    problems.refuse_if_any()
    if not isinstance(data, Keyed):
        raise refusal(Source(file), "a method has the keys 'title', 'inputs' and 'steps'")
    for section in ("lookups", "steps"):
        entries = data.get(section)
        if isinstance(entries, Keyed):
            for key, entry in entries.items():
                entries[key] = _beside(file, entry, is_file=section == "lookups")
    return Method.read(data, Source(file))


def _beside(method: str, entry: Data, is_file: bool) -> Data:
    """A method names files from its own folder. With `is_file`, a bare entry is such a name."""
    if isinstance(entry, Keyed) and "file" in entry:
        moved = Keyed.of(entry.source, **entry)
        moved.places = entry.places
        moved["file"] = _beside(method, entry["file"], is_file=True)
        return moved
    if isinstance(entry, Written) and is_file:
        name = posixpath.normpath(posixpath.join(posixpath.dirname(method), file_name(entry)))
        return Written(name, entry.source)
    return entry


def check_name(name: str, at: Source) -> None:
    """Refuses a name that an expression could not use."""
    if name in RESERVED:
        raise refusal(at, f"'{name}' is a result of every calculation; choose another name")
    if message := name_problem(name):
        raise refusal(at, message)


def _check_names(sections: list[Mapping[str, Model]]) -> None:
    problems = Problems()
    places: dict[str, Source] = {}
    for section in sections:
        for name, entry in section.items():
            with problems.gather():
                check_name(name, entry.at())
            if name in places:
                problems.add(entry.at(), f"'{name}' is also at {places[name]}; rename one")
            if isinstance(entry, TableSource) and name in FUNCTIONS:
                problems.add(entry.at(), f"'{name}' is a function; give the lookup another name")
            places[name] = entry.at()
    problems.refuse_if_any()
