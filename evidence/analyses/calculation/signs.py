"""Margins and checks that hold only because a load is negative, as a compressive one is.

The steps are worked once more with each load taken by its size. That is left out for a load whose
sign the steps deal with themselves, as `abs(load)` and `where(load < 0, ...)` do.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from evidence.analyses.calculation.steps import Working
from evidence.ledger.doubts.parts import number_of, operations
from evidence.ledger.doubts.sizes import Sizes, is_load
from evidence.ledger.entries import MARGIN, Value
from evidence.ledger.expression import Node, Type, names
from evidence.ledger.expression.columns import Columns
from evidence.ledger.expression.tree import Operation
from evidence.ledger.words import some, tr


def doubt_signs(working: Working) -> None:
    """Raises `doubtful-sign` for each margin or check that would then fail."""
    ledger = working.sheet.ledger
    steps = [working.value(name) for name in working.plan.steps]
    steps = [step for step in steps if step.equation and step.type is not Type.TEXT]
    dealt_with = ledger.beneath(id for step in steps for id in _by_sign(step.equation, working))
    by_size: dict[str, Any] = {}
    for step in steps:
        assert step.equation is not None
        for id in names(step.equation):
            cells = by_size.get(id, _cells(ledger.values[id], working))
            if is_load(ledger.values[id].unit) and id not in dealt_with:
                cells = np.abs(cells)
            by_size[id] = cells
        by_size[step.id] = ledger.compile(step.equation).to(step.unit)(Columns(by_size))
        flipped = _holds(step, _cells(step, working)) & _fails(step, by_size[step.id])
        if np.any(flipped):
            _doubt(step, np.flatnonzero(flipped), working)


def note_sizes(working: Working) -> None:
    """Keeps what the ends of each column are with the loads by size, for the criteria."""
    ledger = working.sheet.ledger
    for name in working.plan.steps:
        step = working.value(name)
        if f"{name}.min" not in working.ids or step.equation is None or MARGIN in step.tags:
            continue
        sizes = Sizes(ledger, lambda id: _cells(ledger.values[id], working))
        cells = sizes.of(step.equation, step.unit)
        has_negative_limit = any(np.ndim(load) == 0 and load < 0 for load in sizes.loads)
        is_one_load = len(sizes.loads) == 1  # a criterion on one end of it is judged as such
        if has_negative_limit or is_one_load or not sizes.has_both_signs:
            continue
        for end, number in (("min", np.min(cells)), ("max", np.max(cells))):
            id = working.ids[f"{name}.{end}"]
            if np.isfinite(number):
                ledger.values[id] = replace(ledger.values[id], by_size=float(number))


def _cells(value: Value, working: Working) -> Any:
    return working.columns.get(value.id, value.plain)


def _by_sign(tree: Node | None, working: Working) -> list[str]:
    """The loads whose sign the expression looks at, or takes away."""
    if tree is None:
        return []
    ids: list[str] = []
    for node in operations(tree, "abs", "neg", "<", "<=", ">", ">="):
        if node.operator in ("abs", "neg") or _has_zero_or_less(node, working):
            ids += [id for id in names(node) if is_load(working.sheet.value(id).unit)]
    return ids


def _has_zero_or_less(comparison: Operation, working: Working) -> bool:
    """Whether one side is a fixed limit that is not above zero."""
    fixed = [side for side in comparison.operands if not names(side)]
    return any((number_of(side, working.sheet.ledger) or 0) <= 0 for side in fixed)


def _holds(step: Value, cells: Any) -> Any:
    if step.type is Type.TRUTH:
        return np.equal(cells, 1)
    return np.greater_equal(cells, 0) & (MARGIN in step.tags)


def _fails(step: Value, cells: Any) -> Any:
    if step.type is Type.TRUTH:
        return np.equal(cells, 0)
    return np.less(cells, 0)


def _doubt(step: Value, rows: Any, working: Working) -> None:
    message = tr("It holds only because a load is negative. With the size of that load, it fails.")
    at = None
    if working.cases and step.id in working.columns:
        listed = some((f"‘{working.cases.names[row]}’" for row in rows), 6)
        message = tr("{message} The rows are {rows}.", message=message, rows=listed)
        at = working.cases.table.row_sources[rows[0]]
    already = (own for own in working.sheet.ledger.findings if own.code == "doubtful-sign")
    if not any(finding.about == step.id for finding in already):
        working.sheet.finding("doubtful-sign", step.id, message, at)
