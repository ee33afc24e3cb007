"""Works the steps in the order written: once for a single case, or on whole columns.

With rows, one row is entered step by step, as on a calculation sheet. The equation that each step
has in the ledger is then run on the whole column. So what is printed is what is evaluated.
"""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from evidence.analyses.calculation.cases import Cases
from evidence.analyses.calculation.inputs import MethodInput, Step
from evidence.analyses.calculation.plan import Plan
from evidence.analyses.calculation.totals import enter_totals
from evidence.engine.fields import Word
from evidence.engine.parameters import Parameter, enter_parameter, mark_of, named
from evidence.engine.sheet import Sheet
from evidence.engine.written import resolved
from evidence.ledger import units
from evidence.ledger.entries import MARGIN, Column, Value
from evidence.ledger.expression import ExpressionError, Node, Type, names
from evidence.ledger.expression.columns import Columns, on_paper
from evidence.ledger.source import Source, refusal, suggestion

_LIKE_A_SYMBOL = re.compile(r"[A-Z][b-df-hj-np-z][a-z]")  # Pcr, Ftu


@dataclass
class Working:
    """The steps that have been worked so far."""

    plan: Plan
    sheet: Sheet
    cases: Cases | None = None
    row: int = 0  # the one that is entered in full
    ids: dict[str, str] = field(default_factory=dict)  # of all short names
    columns: dict[str, Any] = field(default_factory=dict)  # by the id of the entered row's value

    def value(self, name: str) -> Value:
        """The entry of a step or an input. With rows, it is that of the entered row."""
        return self.sheet.ledger.values[self.ids[name]]

    def column(self, name: str) -> Any:
        """An array with one element for each row. None if the value is the same for all."""
        return self.columns.get(self.ids[name])

    def evaluate(self, tree: Node, unit: str | None = None) -> Any:
        """An expression of entered values, for every row. NaN is "not established"."""
        ledger = self.sheet.ledger
        program = ledger.compile(tree)
        if unit is not None and program.type is Type.NUMBER:
            program = program.to(unit)
        constants = {id: ledger.values[id].plain for id in names(tree)}
        return program(Columns(constants | self.columns))


def work_out(plan: Plan, sheet: Sheet, cases: Cases | None = None, row: int = 0) -> Working:
    """Enters the inputs and the steps. `sheet.find` must know the lookups."""
    working = Working(plan, sheet, cases, row, {name: sheet.id(name) for name in plan.lookups})
    if cases:
        for name, column in cases.columns.items():
            _enter_cell(name, column, working)
    for name, input in plan.inputs.items():
        if name in plan.given:
            _enter_given(name, plan.given[name], input, sheet)
            working.ids[name] = sheet.new_id(name)
        elif name not in working.ids:
            raise refusal(sheet.source, f"the method needs '{name}'; add it under 'given'")
    for name, step in plan.steps.items():
        _enter_step(name, step, working)
    return working


def _enter_given(name: str, given: Parameter, input: MethodInput, sheet: Sheet) -> None:
    """It is kept in the method's unit. A bare number is not assumed to be in that unit."""
    label, symbol = named(name, given.label or input.label, given.symbol or input.symbol)
    if input.type == "text" and given.value and not given.value.startswith("="):
        sheet.enter(name, given.value, Word(label), given.value.source)
        sheet.amend(name, is_choice=False)
        return
    enter_parameter(name, given.model_copy(update={"label": label, "symbol": symbol}), sheet)
    if input.type == "number":
        _convert(sheet.value(name), input.unit, given.at(), sheet)


def _convert(value: Value, unit: str, at: Source, sheet: Sheet) -> None:
    """Keeps an entered number, and its twins at the sampling bounds, in another unit."""
    name = value.id.rpartition(".")[2]
    mark = mark_of("", value.label, value.symbol, unit)
    if value.type is not Type.NUMBER:
        raise refusal(at, f"{name}: it is {value.type.value}; give a number")
    try:
        unit = mark.unit_for(value.unit)
    except units.UnitError as error:
        raise refusal(at, f"{name}: {error}") from error
    values = sheet.ledger.values
    for id in filter(None, (value.id, value.bound, value.lower_bound)):
        number = values[id].value
        if isinstance(number, float):
            number = units.convert(number, value.unit, unit)
        percent = mark.percent or value.percent
        values[id] = replace(values[id], value=number, unit=unit, shown_unit="", percent=percent)


def _enter_cell(name: str, column: Column, working: Working) -> None:
    """The entered row's cell is a value like any other input."""
    sheet = working.sheet.part("critical_row")
    input = working.plan.inputs.get(name)
    cell = column.cells[working.row]
    at = column.sources[working.row]
    label, symbol = named(name, column.label, input.symbol if input else None)
    if isinstance(cell, str | bool):
        sheet.enter(name, cell, Word(label), at)
        sheet.amend(name, is_choice=False)
    else:
        written = f"{str(cell).removesuffix('.0')} {column.unit}"
        sheet.enter(name, written, mark_of(written, label, symbol, None), at)
    if input and input.type == "number":
        _convert(sheet.value(name), input.unit, at, sheet)
    value = sheet.value(name)
    if value.type is Type.TEXT:
        cells = np.array(column.cells, object)
    else:
        cells = np.array(column.cells, float)
        cells = on_paper(np.asarray(units.conversion(column.unit, value.unit)(cells)))
    _keep_column(name, value, cells, working)


def _enter_step(name: str, step: Step, working: Working) -> None:
    tree = _tree_of(name, step, working)
    varies = tree is not None and any(id in working.columns for id in names(tree))
    sheet = replace(working.sheet, local=working.ids)
    if varies:
        sheet = sheet.part("critical_row")
    if not step.symbol and not step.label and _LIKE_A_SYMBOL.fullmatch(name):
        step = step.model_copy(update={"symbol": name})
    enter_parameter(name, step, sheet)
    if plainer := sheet.value(name).shown_unit:
        _convert(sheet.value(name), plainer, step.at(), sheet)
    if step.margin:
        _convert(sheet.value(name), "", step.at("margin"), sheet)
        sheet.amend(name, tags=(MARGIN,), percent=False)
    value = sheet.value(name)
    if tree is not None and varies:
        _keep_column(name, value, working.evaluate(tree, value.unit), working)
    else:
        working.ids[name] = value.id


def _tree_of(name: str, step: Step, working: Working) -> Node | None:
    """The step's expression with full ids. Refuses a name that is not known at this point."""
    if step.value is None or not step.value.startswith("="):
        return None
    workspace = working.sheet.workspace
    try:
        tree = resolved(step.value.removeprefix("="), workspace, working.ids)
    except ExpressionError as error:
        raise refusal(step.value.source, f"{name}: {error}") from error
    own_ids = set(working.ids.values())
    for id in names(tree):
        owner = id.partition(".")[0]
        is_outside = owner in workspace.parameters or (id != owner and owner in workspace.kinds)
        if id in own_ids:
            continue
        if owner in working.plan.steps and owner != name and owner not in working.ids:
            message = f"it uses '{owner}', which comes later; move that step above this one"
        elif is_outside and working.plan.is_of_method(name):
            message = f"a method cannot use '{id}' of the package; add it to the method's inputs"
        elif not is_outside or owner == working.sheet.prefix:
            hint = suggestion(id, [*working.ids, *sorted(workspace.parameters)])
            message = f"there is no value '{id}' above this step; {hint}"
        else:
            continue
        raise refusal(step.value.source, f"{name}: {message}")
    return tree


def _keep_column(name: str, value: Value, cells: Any, working: Working) -> None:
    """Later steps may use the column, and its totals such as `load.sum`."""
    assert working.cases is not None
    working.ids[name] = value.id
    working.columns[value.id] = cells
    for total in enter_totals(value, cells, working.cases, working.sheet.part(name)):
        working.ids[f"{name}.{total}"] = working.sheet.new_id(f"{name}.{total}")
