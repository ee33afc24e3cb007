"""The ledger: every entry of one package, and the paths between them."""

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from evidence.ledger import units
from evidence.ledger.digits import rounded
from evidence.ledger.entries import LOOKUP, Finding, Scalar, Table, Value, scalar
from evidence.ledger.expression import (
    ExpressionError,
    Node,
    Operand,
    Program,
    Type,
    compile_tree,
    names,
)
from evidence.ledger.expression.lookup import Lookup
from evidence.ledger.figures import Figure
from evidence.ledger.source import suggestion


@dataclass
class Ledger:
    """Entries stand in the order they were made, so each comes after its inputs."""

    values: dict[str, Value] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    figures: dict[str, Figure] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def __contains__(self, id: object) -> bool:
        return id in self.values or id in self.tables

    def __getitem__(self, id: str) -> Value | Table:
        if id in self.values:
            return self.values[id]
        return self.tables[id]

    def add(self, entry: Value | Table) -> None:
        """Adds an entry. It must have a source, or inputs that are in the ledger already."""
        if entry.id in self:
            raise KeyError(f"{entry.id} is already in the ledger")
        if not (entry.source or entry.inputs) or any(id not in self for id in entry.inputs):
            raise KeyError(f"{entry.id} does not lead back to a source")
        if isinstance(entry, Value):
            self.values[entry.id] = entry
        else:
            self.tables[entry.id] = entry

    def finding_numbers(self) -> dict[Finding, int]:
        """F1, F2 and so on. A finding that only passes another on has no number."""
        shown = dict.fromkeys(finding for finding in self.findings if not finding.repeats)
        return {finding: number for number, finding in enumerate(shown, 1)}

    def mark(self) -> tuple[int, ...]:
        """A point to which `roll_back` can return."""
        return len(self.values), len(self.tables), len(self.figures), len(self.findings)

    def roll_back(self, mark: tuple[int, ...]) -> None:
        """Forgets all that was added since `mark`."""
        sections: list[dict[str, Any]] = [self.values, self.tables, self.figures]
        for entries, count in zip(sections, mark, strict=False):
            while len(entries) > count:
                entries.popitem()
        del self.findings[mark[-1] :]

    def without(self, owner: str) -> "Ledger":
        """A copy of the values and tables, without those of one analysis."""
        start = owner + "."
        values = {id: value for id, value in self.values.items() if not id.startswith(start)}
        tables = {id: table for id, table in self.tables.items() if not id.startswith(start)}
        return Ledger(values, tables)

    def beneath(self, ids: Iterable[str]) -> set[str]:
        """These entries and all that they rest on."""
        found = set(ids)
        waiting = list(found)
        while waiting:
            new = set(self[waiting.pop()].inputs) - found
            found |= new
            waiting += new
        return found

    def operand(self, id: str) -> Operand:
        """The unit and type of a value. Raises `ExpressionError` if there is no such value."""
        if id in self.values:
            return self.values[id].operand
        if id in self.tables:
            raise ExpressionError(f"'{id}' is a table; name one value")
        own = [known for known in self.values if known.startswith(id + ".")]
        raise ExpressionError(f"there is no value '{id}'; {suggestion(id, own or self.values)}")

    def compile(self, tree: Node) -> Program:
        """Checks the units of an expression, and gives the function that evaluates it."""
        return compile_tree(tree, self.operand, self.lookup)

    def lookup(self, id: str) -> Lookup:
        """The function that a lookup table stands for."""
        table = self.tables.get(id)
        if table is None or LOOKUP not in table.tags:
            raise ExpressionError(f"'{id}' is not a function")
        keys, values = table.columns
        numbers = [float(cell or 0) for cell in values.cells]
        return Lookup(list(keys.cells), keys.unit, numbers, values.unit, keys.name == "x")

    def evaluate(self, program: Program, instead: Mapping[str, Any] | None = None) -> Scalar:
        """The program's result from the ledger's values, or from those given `instead`."""
        values = {id: self.values[id].plain for id in names(program.tree)} | dict(instead or {})
        result = scalar(program(values))
        if program.type is Type.TRUTH and result is not None:
            return bool(result)
        return result

    def function(
        self, tree: Node, through: Container[str], unit: str | None = None
    ) -> Callable[[Mapping[str, Any]], Any]:
        """For many calls with arrays. The values in `through` are worked out anew in each."""
        steps: dict[str, Program] = {}
        fixed: dict[str, Any] = {}

        def gather(part: Node) -> None:
            for id in names(part):
                value = self.values[id]
                if id not in through or value.equation is None:
                    fixed[id] = value.plain
                elif id not in steps:
                    gather(value.equation)
                    steps[id] = self.compile(value.equation).to(value.unit)

        gather(tree)
        last = self.compile(tree)
        if unit is not None:
            last = last.to(unit)

        def evaluate(instead: Mapping[str, Any]) -> Any:
            values = {**fixed, **instead}
            for id, program in steps.items():
                values[id] = program(values)
            return last(values)

        return evaluate

    def as_printed(self, ids: Iterable[str], digits: int) -> dict[str, float]:
        """The worked-out numbers among `ids` as a reader sees them. Inputs print in full."""
        values = (self.values[id] for id in ids if id in self.values)
        return {
            value.id: _as_printed(value, value.value, digits)
            for value in values
            if isinstance(value.value, float) and not value.is_as_written
        }

    def sweep(self, id: str, instead: Mapping[str, Any]) -> Any:
        """What the equations give for `id` when some of the values beneath it are arrays."""
        known = dict(instead)

        def worked_out(name: str) -> Any:
            if name not in known:
                value = self.values[name]
                if value.equation is None or self.beneath([name]).isdisjoint(instead):
                    return value.plain
                program = self.compile(value.equation).to(value.unit)
                known[name] = program({part: worked_out(part) for part in names(value.equation)})
            return known[name]

        return worked_out(id)


def _as_printed(value: Value, number: float, digits: int) -> float:
    """It is rounded in the unit that it is printed in."""
    unit = value.shown_unit or value.unit
    printed = rounded(units.convert(number, value.unit, unit), digits)
    return units.convert(printed, unit, value.unit)
