"""What the checker must know about a calculation that could be read and run."""

import math
from typing import Any

import numpy as np

from evidence.analyses.calculation.cases import Cases
from evidence.analyses.calculation.lookups import why_not_in
from evidence.analyses.calculation.steps import Working
from evidence.analyses.calculation.sums import doubt_sums
from evidence.ledger import units
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Value
from evidence.ledger.expression import Type
from evidence.ledger.expression.tree import Operation, walk
from evidence.ledger.ledger import Ledger
from evidence.ledger.quantity import parse_quantity
from evidence.ledger.source import refusal
from evidence.ledger.words import some, tr
from evidence.reading.yaml_file import Written

_MOST_TOLD = 20  # rows with no result that get a finding of their own


def check_ranges(working: Working) -> None:
    """Each input and step that has a `valid` range must be within it, in every row."""
    plan = working.plan
    ranges = {name: input.valid for name, input in plan.inputs.items()}
    ranges |= {name: step.valid for name, step in plan.steps.items()}
    for name, ends in ranges.items():
        if ends:
            _check_range(name, ends, working)


def _check_range(name: str, ends: list[Written], working: Working) -> None:
    value = working.value(name)
    low = _end(ends[0], value, -math.inf)
    high = _end(ends[1], value, math.inf)
    if low > high:
        raise refusal(ends[0].source, "valid: give the lowest value first")
    cells = working.column(name)
    if cells is None:
        cells = np.array([value.plain])
    outside = np.flatnonzero((cells < low) | (cells > high))
    if not len(outside):
        return
    message = tr(
        "It is {number}, and the calculation is valid from {low} to {high}.",
        number=with_unit(float(cells[outside[0]]), value.unit, 6),
        low=str(ends[0]),
        high=str(ends[1]),
    )
    at = ends[0].source
    if working.cases and working.column(name) is not None:
        rows = some((f"‘{working.cases.names[row]}’" for row in outside), 6)
        message = tr("{message} The rows outside it are {rows}.", message=message, rows=rows)
        at = working.cases.table.row_sources[outside[0]]
    # The method is not valid there, whether or not a result is made from this very value.
    working.sheet.finding("outside-range", value.id, message, at, bears_on=results_of(working))


def _end(written: Written, value: Value, unbounded: float) -> float:
    if value.type is not Type.NUMBER:
        raise refusal(written.source, f"valid: the step is {value.type.value}, and has no range")
    if written.lower() == "any":
        return unbounded
    try:
        return parse_quantity(written).to(value.unit)
    except units.UnitError as error:
        raise refusal(written.source, f"valid: {error}") from error


def results_of(working: Working) -> list[str]:
    """The values of all steps. Each total of a column is made from one of them."""
    return [working.ids[name] for name in working.plan.steps]


def explain_missing(working: Working) -> None:
    """Says why a step, or a row, has no result. No row is ever skipped."""
    _explain_lookups(working)
    cases = working.cases
    if cases is None:
        return
    sheet = working.sheet
    lacking = rows_without_result(working)
    ids = [id for id, cells in working.columns.items() if cells.dtype != object]
    missing = [id for id in ids if np.isnan(working.columns[id]).any()]
    for row in np.flatnonzero(lacking)[:_MOST_TOLD].tolist():
        why = _why_missing(row, cases, working)
        message = tr("‘{row}’ cannot be worked out: {why}.", row=cases.names[row], why=why)
        at = cases.table.row_sources[row]
        sheet.finding("not-established", "rows", message, at, bears_on=missing)
    if (more := int(lacking.sum()) - _MOST_TOLD) > 0:
        message = tr("{count} more rows cannot be worked out.", count=more)
        sheet.finding("not-established", "rows", message, cases.table.source, bears_on=missing)


def rows_without_result(working: Working) -> Any:
    """For each row, whether any of its numbers is missing."""
    assert working.cases is not None
    lacking = np.zeros(len(working.cases), bool)
    for cells in working.columns.values():
        if cells.dtype != object:
            lacking |= np.isnan(cells)
    return lacking


def _why_missing(row: int, cases: Cases, working: Working) -> str:
    if blanks := cases.blanks_in(row):
        return tr("‘{column}’ is blank", column=blanks[0].label)
    instead = {id: cells[row] for id, cells in working.columns.items()}
    for name in working.plan.steps:
        value = working.value(name)
        cell = instead.get(value.id, value.plain)
        if isinstance(cell, float) and math.isnan(cell):
            unfinished = tr("‘{step}’ does not give a finite number", step=value.label)
            return _missed_lookup(value, working.sheet.ledger, instead) or unfinished
    return ""


def _explain_lookups(working: Working) -> None:
    """For a single value, the sheet has said only that it is not finite."""
    ledger = working.sheet.ledger
    for name in working.plan.steps:
        value = working.value(name)
        if value.value is None and (why := _missed_lookup(value, ledger, {})):
            working.sheet.told_elsewhere(value.id.removeprefix(working.sheet.prefix + "."))
            message = tr("It cannot be worked out: {why}.", why=why)
            working.sheet.finding(
                "not-established", value.id, message, working.plan.steps[name].at()
            )


def _missed_lookup(value: Value, ledger: Ledger, instead: dict[str, Any]) -> str:
    """Which lookup of the step does not hold its argument, if any."""
    if value.equation is None:
        return ""
    for node in walk(value.equation):
        if not isinstance(node, Operation) or node.operator not in ledger.tables:
            continue
        table = ledger.tables[node.operator]
        argument = ledger.compile(node.operands[0])
        if argument.type is Type.NUMBER:
            argument = argument.to(table.columns[0].unit)
        key = ledger.evaluate(argument, instead)
        if key is not None and ledger.evaluate(ledger.compile(node), instead) is None:
            return why_not_in(table, key)
    return ""


def doubt_columns(working: Working, cases: Cases) -> None:
    """Doubts that the critical row alone does not show."""
    sheet = working.sheet
    for name in working.plan.steps:
        value = working.value(name)
        if value.equation is None or working.column(name) is None:
            continue
        if value.bound:
            message = tr("It follows from sampling, and the rows are worked without its bounds.")
            sheet.finding("understated", value.id, message)
    doubt_sums(working, cases)


def tell_failed_checks(working: Working) -> None:
    """A criterion may leave a check out. What rests on the calculation then has a reservation."""
    steps = [working.value(name) for name in working.plan.steps]
    used = {id for step in steps for id in step.inputs}  # a condition of `where` is no check
    for name, step in zip(working.plan.steps, steps, strict=True):
        if step.type is not Type.TRUTH or step.equation is None or step.id in used:
            continue
        if np.any(np.equal(working.columns.get(step.id, step.plain), 0)):
            id = working.ids.get(f"{name}.all", step.id)
            message = tr("The check ‘{label}’ fails.", label=step.label)
            at = working.plan.steps[name].at()
            working.sheet.finding("check-fails", id, message, at, bears_on=results_of(working))
