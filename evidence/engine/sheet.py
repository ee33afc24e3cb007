"""The calculation sheet: an analysis writes each step on it once, and the ledger keeps it."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, TypedDict, TypeVar, Unpack

from evidence.engine.fields import Number, Word
from evidence.engine.workspace import Offer, Workspace
from evidence.engine.written import from_expression, from_quantity
from evidence.ledger import bounds
from evidence.ledger.entries import DEFAULT, Column, Finding, Scalar, Table, Value, scalar
from evidence.ledger.expression import ExpressionError, Type, names, parse, rename
from evidence.ledger.expression.tree import Name
from evidence.ledger.figures import Axis, Figure, Layer
from evidence.ledger.ledger import Ledger
from evidence.ledger.quantity import parse_quantity
from evidence.ledger.references import reference_for
from evidence.ledger.source import Problems, Source, refusal, suggestion
from evidence.ledger.words import joined, some, tr
from evidence.reading.model import Model
from evidence.reading.package.prose import parse_prose
from evidence.reading.tables.headers import Role
from evidence.reading.tables.layout import Finder
from evidence.reading.tables.read import read_table
from evidence.reading.tables.records import Records
from evidence.reading.tables.row_hashes import row_hashes
from evidence.reading.tables.source import TableSource
from evidence.reading.yaml_file import Written
from evidence.storage.shipped import sha256

_Result = TypeVar("_Result", bound=tuple[Any, ...])
_Bulk = TypeVar("_Bulk")


class Notes(TypedDict, total=False):
    """Fields of `Value` that only some steps need."""

    citation: str
    second_hand: bool
    percent: bool
    exact: bool
    tags: tuple[str, ...]
    bound: str
    lower_bound: str
    is_choice: bool


def part_names(titles: Iterable[str]) -> list[str]:
    """A different name for each title, that can stand in an expression: `minus_55_C`."""
    names: dict[str, None] = {}
    for number, title in enumerate(titles, 1):
        name = re.sub(r"\W+", "_", re.sub("^[-−]", "minus_", title)).replace("π", "pi").strip("_")
        while not name or name in names:
            name += f"_{number}"
        names[name] = None
    return list(names)


def marked_fields(given: Model) -> list[tuple[str, Any, Number | Word, Source | None]]:
    """Name, value, mark and line of each input. A default has no line."""
    fields = []
    for attribute, info in type(given).model_fields.items():
        marks = [mark for mark in info.metadata if isinstance(mark, Number | Word)]
        data = getattr(given, attribute)
        if not marks or data is None:
            continue
        name = info.alias or attribute
        at = None
        if attribute in given.model_fields_set:
            at = given.at(name)
        fields.append((name, data, marks[0], at))
    # Expressions last, so that one may refer to a plain field of its own analysis.
    return sorted(fields, key=lambda entry: str(entry[1]).startswith("="))


@dataclass(frozen=True)
class Sheet:
    """Short names are looked up in this part of the analysis, then in the parts around it."""

    workspace: Workspace
    prefix: str
    source: Source
    local: Mapping[str, str] = field(default_factory=dict)  # names that the package may use here

    @property
    def ledger(self) -> Ledger:
        """The ledger of the whole package."""
        return self.workspace.ledger

    def part(self, name: str, at: Source | None = None) -> "Sheet":
        """The sheet of one part of the analysis, such as a gear. Its ids start with `name`."""
        return replace(self, prefix=self.new_id(name), source=at or self.source)

    def new_id(self, name: str) -> str:
        """The full id that an entry of this name gets on this sheet."""
        if not self.prefix:
            return name
        return f"{self.prefix}.{name}"

    def find(self, name: str) -> str | None:
        """The full id of a short name, if the analysis has such an entry."""
        steps = self.prefix.split(".")
        ids = (".".join([*steps[:depth], name]) for depth in range(len(steps), 0, -1))
        return next((id for id in ids if id in self.ledger), None)

    def id(self, name: str) -> str:
        """The full id of a short name, or of another analysis's entry."""
        return self.find(name) or self.ledger[name].id

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self.find(name) is not None

    def __getitem__(self, name: str) -> float:
        """A number, which is NaN where it is not established."""
        return float(self.value(name).plain)

    def value(self, name: str) -> Value:
        """The whole entry, with its label and unit."""
        return self.ledger.values[self.id(name)]

    def known(self, *names: str) -> bool:
        """Whether all these values exist and are established."""
        ids = (self.find(name) or name for name in names)
        return all(getattr(self.ledger.values.get(id), "value", None) is not None for id in ids)

    # What the package gives

    def take(self, given: Model, of: str = "") -> None:
        """Enters each field that is marked as a `Number` or a `Word`. `of` opens their labels."""
        problems = Problems()
        for name, data, mark, at in marked_fields(given):
            with problems.gather():
                label = mark.label
                if of:
                    label = joined([of, mark.label], ": ")
                self.enter(name, data, replace(mark, label=label), at)
        problems.refuse_if_any()

    def analysis(self, written: Written, kind: str) -> str:
        """The name of another analysis, once that has been worked out."""
        name = written.removeprefix("=").strip()
        kinds = self.workspace.kinds
        if kinds.get(name) not in (kind, ""):
            hint = suggestion(name, [other for other in kinds if kinds[other] == kind])
            raise refusal(written.source, f"there is no {kind} named '{name}'; {hint}")
        self.workspace.wait_for([name], written.source)
        return name

    def offer(self, result: tuple[Any, ...]) -> None:
        """Leaves a named tuple for other analyses, with results that the report does not print."""
        self.workspace.offers[self.prefix] = Offer(type(result).__name__, tuple(result))

    def offered(self, name: str, kind: type[_Result]) -> _Result:
        """What the analysis `name` has offered."""
        return self.all_offered(kind)[name]

    def leave(self, bulk: object) -> None:
        """Leaves a result for other analyses that is too large for the cache."""
        self.workspace.bulk[self.prefix] = bulk

    def left_by(self, name: str, kind: type[_Bulk]) -> _Bulk:
        """What the analysis `name` has left. It is worked out again if need be."""
        bulk = self.workspace.bulk_of(name)
        assert isinstance(bulk, kind)
        return bulk

    def all_offered(self, kind: type[_Result]) -> dict[str, _Result]:
        """All offers of this kind, by the names of their analyses, in the order written."""
        offers = self.workspace.offers
        found = {}
        for name in self.workspace.kinds:
            if name in offers and offers[name].kind == kind.__name__:
                found[name] = kind(*offers[name].fields)
        return found

    def enter(self, name: str, data: str | bool, mark: Number | Word, at: Source | None) -> None:
        """Enters one input. With no place `at`, it is a default."""
        entry = Value(id=self.new_id(name), value=data, label=mark.label, source=at or DEFAULT)
        if isinstance(mark, Word):
            self._add(replace(entry, type=_type_of(data), tags=mark.tags, is_choice=True))
            return
        text = str(data)
        place = at or self.source
        try:
            if text.startswith("="):
                entry = from_expression(entry, text[1:], mark, place, self.workspace, self.local)
            else:
                entry = from_quantity(entry, text, mark, place, self.ledger)
            if entry.value is not None and entry.type is Type.NUMBER:
                mark.check(float(entry.value))
                if oddity := mark.oddity(float(entry.value)):
                    self.ledger.findings.append(Finding("unusual-value", entry.id, oddity, place))
                if mark.whole:
                    entry = replace(entry, value=int(entry.value))
        except ValueError as error:
            raise refusal(place, f"{name}: {error}") from error
        self._add(replace(entry, symbol=mark.symbol, percent=mark.percent or entry.percent))

    def check_text(self, text: Written) -> None:
        """Refuses Markdown whose pictures cannot be read, or whose `{{ id }}` is no value."""
        for id in parse_prose(text, text.source, self.workspace.folder).ids:
            try:
                self.workspace.compile(Name(id), text.source)
            except ExpressionError as error:
                raise refusal(text.source, str(error)) from error

    def read(
        self,
        table: TableSource,
        roles: Sequence[Role],
        finder: Finder | None = None,
        screen: bool = True,
    ) -> Records:
        """Reads a table and finds the columns of its `roles`. `keep` then enters it."""
        return read_table(table, roles, self.workspace.folder, finder, screen)

    def keep(
        self,
        name: str,
        label: str,
        records: Records,
        columns: Iterable[Column],
        inputs: Sequence[str] = (),
    ) -> Table:
        """Enters a table that was read, and what there is to say about its rows."""
        columns = tuple(columns)
        header = None
        if records.table.file:
            header = records.layout.source
        table = Table(
            id=self.new_id(name),
            label=label,
            columns=columns,
            content_hash=sha256("".join(sorted(row_hashes(records, columns))).encode()),
            source=records.source,
            method=records.description,
            row_sources=records.row_sources,
            header=header,
            inputs=tuple(inputs),
        )
        self.ledger.add(table)
        self.ledger.findings += [replace(remark, about=table.id) for remark in records.remarks]
        return table

    # What the analysis works out

    def constant(
        self,
        name: str,
        quantity: str,
        label: str,
        symbol: str = "",
        *,
        chosen_by: Sequence[str] = (),
        **notes: Unpack[Notes],
    ) -> None:
        """A figure from the document in `citation`."""
        written = parse_quantity(quantity)
        unit = written.unit
        if unit == "%":
            unit = ""
        self._add(
            Value(
                id=self.new_id(name),
                value=written.to(unit),
                unit=unit,
                label=label,
                symbol=symbol,
                source=notes["citation"],
                inputs=tuple(map(self.id, chosen_by)),
                written=written,
                **notes,
            )
        )

    def derive(
        self,
        name: str,
        expression: str,
        label: str,
        symbol: str = "",
        unit: str | None = None,
        chosen_by: Sequence[str] = (),
        **notes: Unpack[Notes],
    ) -> float:
        """A closed-form step. The expression that is evaluated is the one that is printed.

        `chosen_by` names the inputs that decided which expression applies.
        """
        tree = rename(parse(expression, self), self.id)
        program = self.ledger.compile(tree)
        if unit is not None:
            program = program.to(unit)
        entry = Value(
            id=self.new_id(name),
            value=self.ledger.evaluate(program),
            unit=program.unit,
            type=program.type,
            label=label,
            symbol=symbol,
            equation=tree,
            inputs=(*names(tree), *map(self.id, chosen_by)),
            **notes,
        )
        self._add(entry)
        if isinstance(entry.value, str):
            return math.nan
        return float(entry.plain)

    def record(
        self,
        name: str,
        value: Scalar,
        label: str,
        symbol: str = "",
        unit: str = "",
        *,
        method: str,
        inputs: Sequence[str],
        type: Type | None = None,
        unless: tuple[str, str] | None = None,
        **notes: Unpack[Notes],
    ) -> None:
        """A result of iterative or array work. `unless` is the finding if it is not established."""
        value = scalar(value)
        entry = Value(
            id=self.new_id(name),
            value=value,
            unit=unit,
            type=type or _type_of(value),
            label=label,
            symbol=symbol,
            method=method,
            inputs=tuple(map(self.id, inputs)),
            **notes,
        )
        self._add(entry, unless)

    def table(
        self,
        name: str,
        label: str,
        columns: Iterable[Column],
        *,
        method: str,
        inputs: Sequence[str],
        source: Source | None = None,
        row_sources: Sequence[Source] = (),
        samples_hash: str = "",
        content_hash: str = "",
    ) -> Table:
        """Enters a table that was worked out."""
        table = Table(
            id=self.new_id(name),
            label=label,
            columns=tuple(columns),
            method=method,
            inputs=tuple(map(self.id, inputs)),
            source=source,
            row_sources=row_sources,
            samples_hash=samples_hash,
            content_hash=content_hash,
        )
        self.ledger.add(table)
        return table

    def sweep(self, name: str, **instead: Any) -> Any:
        """A curve for a figure, from the same equations with arrays put in."""
        return self.ledger.sweep(self.id(name), {self.id(k): v for k, v in instead.items()})

    def figure(
        self,
        name: str,
        caption: str,
        x: Axis,
        y: Axis,
        layers: Iterable[Layer],
        *,
        inputs: Sequence[str],
    ) -> None:
        """Enters a figure as data. The report draws it."""
        id = self.new_id(name)
        ids = tuple(map(self.id, inputs))
        self.ledger.figures[id] = Figure(
            id=id, caption=caption, inputs=ids, x=x, y=y, layers=tuple(layers)
        )

    def finding(
        self,
        code: str,
        about: str,
        message: str,
        source: Source | None = None,
        *,
        harmless: bool = False,
        if_used: bool = False,
        bears_on: Sequence[str] = (),
    ) -> None:
        """Something the checker must see. `bears_on` names its values, if not just `about`."""
        self.ledger.findings.append(
            Finding(
                code,
                self.id(about),
                message,
                source or self.source,
                harmless=harmless,
                if_used=if_used,
                entries=tuple(map(self.id, bears_on)),
            )
        )

    def told_elsewhere(self, *names: str) -> None:
        """Another finding already says why these were not established, if they were not."""
        ids = set(map(self.new_id, names))
        findings = self.ledger.findings
        for index, finding in enumerate(findings):
            if finding.about in ids:
                findings[index] = replace(finding, repeats=True)

    def cite(self, name: str, citation: str) -> None:
        """Says where the package has an input from."""
        self.amend(name, citation=citation)

    def amend(self, name: str, **notes: Any) -> None:
        """Changes what is noted of a value, before anything is made from it."""
        self.ledger.values[self.id(name)] = replace(self.value(name), **notes)

    def from_row(self, row: str, first: int) -> None:
        """The values since the ledger had `first` are those of one table row, with this hash.

        Their ids may follow the order of the rows, so a review rests on the row and not on them.
        """
        if not row:
            return
        values = self.ledger.values
        for id in list(islice(reversed(values), len(values) - first)):
            values[id] = replace(values[id], row=row)

    def qualify(self, words: str, *names: str) -> None:
        """Adds to the labels of values whose part would otherwise not be known from them."""
        for value in map(self.value, names):
            self.ledger.values[value.id] = replace(
                value, label=tr("{label} ({part})", label=value.label, part=words)
            )

    def _add(self, entry: Value, unless: tuple[str, str] | None = None) -> None:
        if entry.citation and reference_for(entry.citation) is None:
            raise KeyError(f"'{entry.citation}' is cited, and is in no kind's references.py")
        for value in bounds.with_twins(self._with_lineage(entry), self.ledger):
            self.ledger.add(value)
            self._explain(value, unless)

    def _with_lineage(self, entry: Value) -> Value:
        """A result follows from the events and the bounds that its inputs follow from."""
        if not entry.inputs:
            return entry
        inputs = [value for id in entry.inputs if (value := self.ledger.values.get(id))]
        ways = {*entry.may_be}
        if entry.equation:
            ways.update(bounds.may_be(entry.equation, self.ledger))
        elif entry.type is Type.NUMBER:  # a sum, or a probability that rises with its inputs
            ways.update(way for value in inputs for way in value.may_be)
        return replace(
            entry,
            may_be=tuple(sorted(ways)),
            events=tuple(sorted({event for value in inputs for event in value.events})),
            flight_hours=tuple(sorted({hours for v in inputs for hours in v.flight_hours})),
        )

    def _explain(self, entry: Value, unless: tuple[str, str] | None) -> None:
        """Every value that is not established has a finding that says why."""
        if entry.value is not None:
            return
        place = self.source
        if isinstance(entry.source, Source):
            place = entry.source
        beneath = (self.ledger.values.get(id) for id in entry.inputs)
        missing = [
            tr("‘{label}’", label=value.label) for value in beneath if value and value.value is None
        ]
        code = "not-established"
        if missing:
            message = tr("It needs {missing}, which is not established.", missing=some(missing, 4))
        elif unless:
            code, message = unless
        else:
            message = tr("Its calculation does not give a finite number.")
        self.ledger.findings.append(Finding(code, entry.id, message, place, repeats=bool(missing)))


def _type_of(value: Scalar) -> Type:
    if isinstance(value, str):
        return Type.TEXT
    if isinstance(value, bool):
        return Type.TRUTH
    return Type.NUMBER
