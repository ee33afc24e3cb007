"""What a whole column gives. With a row that has no result, the column has none."""

import math
from typing import Any

import numpy as np

from evidence.analyses.calculation.cases import Cases
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import MARGIN, Scalar, Value
from evidence.ledger.expression import Type
from evidence.ledger.expression.columns import on_paper
from evidence.ledger.words import tr

_TYPES = {"min_row": Type.TEXT, "max_row": Type.TEXT, "all": Type.TRUTH}


def enter_totals(value: Value, cells: Any, cases: Cases, sheet: Sheet) -> list[str]:
    """`value` is the entered row's, and `sheet` the column's own. Gives the names entered."""
    if value.type is Type.TEXT:
        return []
    if value.type is Type.TRUTH:
        totals = _of_truths(value, cells)
    else:
        totals = _of_numbers(value, cells, cases.names)
    method = tr("Over all {count} rows, each worked out as the critical row is.", count=len(cases))
    for name, (label, result) in totals.items():
        sheet.record(
            name,
            result,
            label,
            method=method,
            inputs=[cases.table.id, value.id],
            type=_TYPES.get(name, Type.NUMBER),
        )
        if name in ("min", "max", "sum"):
            sheet.amend(name, unit=value.unit, digits=value.digits, percent=value.percent)
        if name in ("min", "max") and MARGIN in value.tags:
            sheet.amend(name, tags=(MARGIN,))
    if "max" in totals and _is_highest_in_a_total(cells, cases):
        sheet.amend("max", may_be=("lower",))  # so it shows no least size
    sheet.told_elsewhere(*totals)
    return list(totals)


def _is_highest_in_a_total(cells: Any, cases: Cases) -> bool:
    others = np.delete(cells, cases.total_rows)
    return bool(len(others) and np.max(others) < np.max(cells))


def _of_numbers(value: Value, cells: Any, names: list[str]) -> dict[str, tuple[str, Scalar]]:
    lowest = float(np.min(cells))  # NaN if any row has no result
    highest = float(np.max(cells))
    label = value.label
    totals: dict[str, tuple[str, Scalar]] = {
        "min": (tr("{label}, lowest", label=label), lowest),
        "min_row": (tr("{label}, row of the lowest", label=label), _name(cells == lowest, names)),
        "max": (tr("{label}, highest", label=label), highest),
        "max_row": (tr("{label}, row of the highest", label=label), _name(cells == highest, names)),
    }
    if not units.has_offset(value.unit):
        totals["sum"] = (tr("{label}, sum", label=label), _sum(cells))
    return totals


def _sum(cells: Any) -> float:
    """The same in any order of the rows. Loads in balance add up to exactly zero."""
    try:
        total = math.fsum(cells)
        sizes = math.fsum(np.abs(cells))
    except OverflowError:
        return math.nan
    return float(on_paper(np.array([total]), np.array([sizes]))[0])


def _of_truths(value: Value, cells: Any) -> dict[str, tuple[str, Scalar]]:
    """One row that fails is enough to know that not all hold."""
    failing: int | None = int(np.sum(cells == 0))
    all_hold: bool | None = not failing
    if np.isnan(cells).any():
        failing = None
        if all_hold:
            all_hold = None
    return {
        "all": (tr("{label}, in every row", label=value.label), all_hold),
        "failing": (tr("{label}, rows that fail", label=value.label), failing),
    }


def first_by_name(chosen: Any, names: list[str]) -> int | None:
    """One of the chosen rows. It is the same one in any order of the rows."""
    rows = np.flatnonzero(chosen).tolist()
    return min(rows, key=names.__getitem__, default=None)


def _name(chosen: Any, names: list[str]) -> str | None:
    row = first_by_name(chosen, names)
    if row is None:
        return None
    return names[row]
