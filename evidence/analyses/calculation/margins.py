"""Margins of safety. Each belongs to one part, one load case and one mode of failure."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evidence.analyses.calculation.cases import Cases
from evidence.analyses.calculation.inputs import Calculation
from evidence.analyses.calculation.steps import Working
from evidence.ledger.digits import signed_margin
from evidence.ledger.entries import MARGIN, MARGINS, Column, Value
from evidence.ledger.expression import Node, Type
from evidence.ledger.expression.tree import Name, Operation
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Source
from evidence.ledger.words import tr

_NAMED_LIKE_ONE = re.compile(r"(?i)(^|_)(ms|mos|margin)(_|$)")


class _Margin(NamedTuple):
    part: str
    case: str
    mode: str
    number: float  # NaN where it is not established
    id: str  # of the value that holds it, if one does
    at: Source


def enter_margins(given: Calculation, working: Working) -> None:
    """The lowest margin of all, and the table that goes into the report's summary."""
    sheet = working.sheet
    steps = [name for name, step in working.plan.steps.items() if step.margin]
    _doubt_unmarked(given, working)
    if not steps:
        return
    margins = []
    lowest_ids = []
    for name in steps:
        own = _margins_of(name, given, working)
        lowest = working.ids.get(f"{name}.min", working.ids[name])
        _doubt(working.value(name), own, lowest, working)
        margins += own
        lowest_ids.append(lowest)
    expression = lowest_ids[0]
    if len(lowest_ids) > 1:
        expression = f"min({', '.join(lowest_ids)})"
    sheet.derive(
        "lowest_margin", expression, tr("Lowest margin of safety"), "MS_min", tags=(MARGIN,)
    )
    decimals = max(working.value(name).digits for name in steps)
    sheet.amend("lowest_margin", digits=decimals)
    margins.sort(key=_lowest_first)
    columns = [
        Column("part", tr("Part"), [margin.part for margin in margins]),
        Column("case", tr("Load case"), [margin.case for margin in margins]),
        Column("mode", tr("Mode"), [margin.mode for margin in margins]),
        Column(
            "margin",
            tr("Margin of safety"),
            [margin.number for margin in margins],
            ids=[margin.id for margin in margins],
            digits=decimals,
            is_margin=True,
        ),
    ]
    table = sheet.table(
        "margins",
        tr("Margins of safety"),
        columns,
        method=tr("The lowest margin of each part, in each mode."),
        inputs=lowest_ids,
        row_sources=[margin.at for margin in margins],
    )
    sheet.ledger.tables[table.id] = replace(table, tags=(MARGINS,))


def _doubt_unmarked(given: Calculation, working: Working) -> None:
    """A plain number that is named like a margin is doubted like one, though it is not marked."""
    for name, step in working.plan.steps.items():
        value = working.value(name)
        is_plain = value.type is Type.NUMBER and not value.unit
        if is_plain and not step.margin and _NAMED_LIKE_ONE.search(name):
            lowest = working.ids.get(f"{name}.min", value.id)
            _doubt(value, _margins_of(name, given, working), lowest, working)


def _lowest_first(margin: _Margin) -> tuple[float, str, str, str]:
    """A margin that is not established may be the worst, so it comes first."""
    number = margin.number
    if math.isnan(number):
        number = -math.inf
    return number, margin.part, margin.case, margin.mode


def _margins_of(name: str, given: Calculation, working: Working) -> list[_Margin]:
    """Of one step. With rows, it is the lowest of each part."""
    step = working.plan.steps[name]
    value = working.value(name)
    part = step.part or given.part or ""
    case = step.case or given.case or ""
    mode = step.mode or step.label or ""
    if not mode and name.lower() not in ("margin", "ms"):
        mode = value.label
    cases = working.cases
    cells = working.column(name)
    if cases is None or cells is None:
        return [_Margin(part, case, mode, float(value.plain), value.id, step.at())]
    lowest: dict[tuple[str, str], _Margin] = {}
    for row, number in enumerate(np.asarray(cells).tolist()):
        own = _place_of(row, cases)
        margin = _Margin(
            own.get("part", part),
            own.get("case", case),
            own.get("mode", mode),
            number,
            value.id if row == working.row else "",
            cases.table.row_sources[row],
        )
        place = (margin.part, margin.mode)
        lowest[place] = min(margin, lowest.get(place, margin), key=_lowest_first)
    return list(lowest.values())


def _place_of(row: int, cases: Cases) -> dict[str, str]:
    """The part, case and mode that a row gives itself.

    Columns of those names give them. Else the last column of the row's name is the load case,
    and any before it are the part.
    """
    place = {"case": cases.names[row]}
    if len(cases.name_parts) > 1:
        *part, case = (str(column.cells[row]) for column in cases.name_parts)
        place = {"part": ", ".join(part), "case": case}
    for key in ("part", "case", "mode"):
        if key in cases.columns:
            place[key] = str(cases.columns[key].cells[row] or "").removesuffix(".0")
    return place


def _doubt(value: Value, margins: list[_Margin], lowest_id: str, working: Working) -> None:
    sheet = working.sheet
    if value.equation and _is_bare_ratio(value.equation, sheet.ledger):
        message = tr("It is a ratio with nothing subtracted. A margin is allowable / load − 1.")
        at = value.source if isinstance(value.source, Source) else None
        sheet.finding("doubtful-margin", value.id, message, at)
    negative = [margin for margin in margins if margin.number < 0]
    if negative:
        worst = min(negative, key=_lowest_first)
        place = ", ".join(filter(None, [worst.part, worst.case, worst.mode])) or value.label
        margin = signed_margin(worst.number, value.digits)
        message = tr("The margin of ‘{place}’ is {margin}.", place=place, margin=margin)
        results = [working.ids[name] for name in working.plan.steps]
        sheet.finding("negative-margin", lowest_id, message, worst.at, bears_on=results)


def _is_bare_ratio(tree: Node, ledger: Ledger) -> bool:
    """Whether the expression is a quotient, also where a step or `min` only passes one on."""
    if isinstance(tree, Name):
        equation = ledger.values[tree.id].equation
        return equation is not None and _is_bare_ratio(equation, ledger)
    if not isinstance(tree, Operation):
        return False
    if tree.operator in ("min", "max", "abs"):
        return any(_is_bare_ratio(part, ledger) for part in tree.operands)
    if tree.operator == "where":
        return any(_is_bare_ratio(part, ledger) for part in tree.operands[1:])
    return tree.operator in ("/", "*", "**", "sqrt") and not _starts_with_difference(tree, ledger)


def _starts_with_difference(tree: Node, ledger: Ledger) -> bool:
    """As `(allowable - load) / load` does."""
    if isinstance(tree, Name):
        value = ledger.values[tree.id]
        if value.equation is None or value.unit:  # `(w - d) * t * strength` is an allowable
            return MARGIN in value.tags
        return _starts_with_difference(value.equation, ledger)
    if not isinstance(tree, Operation):
        return False
    if tree.operator in ("/", "*"):
        return _starts_with_difference(tree.operands[0], ledger)
    return "-" in tree.signs
