"""Criticality numbers, by task 102 of MIL-STD-1629A. Classes are never added to each other."""

import math
from collections import defaultdict
from typing import NamedTuple

from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import CLASSES, severity_class
from evidence.analyses.fmea.roles import LABELS
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.figures import Axis, Names, Points
from evidence.ledger.source import Problems
from evidence.ledger.words import tr
from evidence.reading.text import key

_SYMBOLS = {
    "effect_probability": "β",
    "mode_ratio": "α",
    "failure_rate": "λ",
    "time": "t",
    "quantity": "N",
}
_UNITS = {"failure_rate": "FPMH", "time": "h"}
_NAMED_IN_FIGURE = 6  # items


class _ItemSum(NamedTuple):
    """The criticality of one item within one class."""

    severity_class: str
    first_mode: Mode
    criticality: float


def _item(mode: Mode) -> tuple[str, str]:
    return key(mode.text("subsystem")), key(mode.item)


def _is_further_cause(mode: Mode) -> bool:
    """Further causes of one mode share its ratio, which counts once."""
    ratio = mode.cells.get("mode_ratio")
    is_repeated = mode.cells["mode"].source.line < mode.source.line
    return bool(ratio and is_repeated and (ratio.merged or ratio.blank))


def modes_by_item(modes: list[Mode]) -> list[list[Mode]]:
    """The modes of each item, without the rows that only give a further cause."""
    items = defaultdict(list)
    for mode in modes:
        if not _is_further_cause(mode):
            items[_item(mode)].append(mode)
    return list(items.values())


def check_ratios(modes: list[Mode]) -> None:
    """Refuses an item whose modes make up more than all of its failures."""
    problems = Problems()
    for of_item in modes_by_item(modes):
        total = math.fsum(mode.numbers.get("mode_ratio", 0) for mode in of_item)
        if total > 1 + 1e-9:
            first = of_item[0]
            message = f"the mode ratios of '{first.item}' add up to {total:g}; they may add up to 1"
            problems.add(first.at("mode_ratio"), message)
    problems.refuse_if_any()


def assess_criticality(modes: list[Mode], tables: list[str], sheet: Sheet) -> None:
    """MIL-STD-1629A, task 102: a mode has β α λ t, and an item the sum over its modes."""
    modes = [mode for mode in modes if not _is_further_cause(mode)]
    numbers = _enter_modes(modes, tables, sheet)
    sums = _sum_by_item(modes, numbers, sheet)
    _enter_items(sums, sheet)
    for name in CLASSES:
        _enter_class(name, [row.criticality for row in sums if row.severity_class == name], sheet)
    _draw([row for row in sums if row.criticality > 0], sheet)


def _class_of(mode: Mode) -> str:
    return severity_class(mode.text("severity_class"))


def _criticality(factors: dict[str, float]) -> float | None:
    if "failure_rate" not in factors or "time" not in factors:
        return None
    return math.prod(factors[role] for role in _SYMBOLS) / 1e6  # λ is per million hours


def _factors(mode: Mode, sheet: Sheet) -> dict[str, float]:
    """The mode's own numbers, and the defaults for those that it lacks."""
    defaults = {"effect_probability": 1.0, "mode_ratio": 1.0, "quantity": 1}
    if sheet.known("mission_time"):
        defaults["time"] = sheet["mission_time"]
    return defaults | mode.numbers


def criticality_of(mode: Mode, sheet: Sheet) -> float | None:
    """β α λ t times the number of items, if the mode has a rate and a time."""
    return _criticality(_factors(mode, sheet))


def _enter_modes(modes: list[Mode], tables: list[str], sheet: Sheet) -> list[float | None]:
    """Gives the criticality of each mode, where it has a rate and a time."""
    factors = [_factors(mode, sheet) for mode in modes]
    numbers = [_criticality(of_mode) for of_mode in factors]
    columns = [
        Column("item", LABELS["item"], [mode.item for mode in modes]),
        Column("mode", LABELS["mode"], [mode.text("mode") for mode in modes]),
        Column("severity_class", tr("Class"), [_class_of(mode) for mode in modes]),
    ]
    has_counts = any("quantity" in mode.cells for mode in modes)
    for role, symbol in _SYMBOLS.items():
        if role != "quantity" or has_counts:
            cells = [of_mode.get(role) for of_mode in factors]
            columns.append(Column(role, symbol, cells, _UNITS.get(role, "")))
    columns.append(Column("criticality", tr("Criticality"), numbers))
    method = tr("The product β α λ t. A blank β or α counts as 1.")
    if has_counts:
        method = tr("The product β α λ t, times the number N of items. A blank β, α or N is 1.")
    inputs = list(tables)
    if "mission_time" in sheet:
        inputs.append("mission_time")
    sheet.table(
        "mode_criticality",
        tr("Criticality of each mode"),
        columns,
        method=method,
        inputs=inputs,
        row_sources=[mode.source for mode in modes],
    )
    return numbers


def _sum_by_item(modes: list[Mode], numbers: list[float | None], sheet: Sheet) -> list[_ItemSum]:
    """The worst class comes first, and within it the most critical item."""
    terms = defaultdict(list)
    first_modes: dict[tuple[str, str], Mode] = {}
    for mode, number in zip(modes, numbers, strict=True):
        first_modes.setdefault(_item(mode), mode)
        if _class_of(mode) and number is not None:
            terms[_class_of(mode), _item(mode)].append(number)
        else:
            message = tr("‘{mode}’ lacks its class, rate or time.", mode=mode.title)
            sheet.finding("unrated", "mode_criticality", message, mode.source)
    sums = [
        _ItemSum(name, first_modes[item], math.fsum(of_item))
        for (name, item), of_item in terms.items()
    ]
    return sorted(sums, key=lambda row: (list(CLASSES).index(row.severity_class), -row.criticality))


def _enter_items(sums: list[_ItemSum], sheet: Sheet) -> None:
    columns = [
        Column("item", LABELS["item"], [row.first_mode.item for row in sums]),
        Column("severity_class", tr("Class"), [row.severity_class for row in sums]),
        Column("criticality", tr("Criticality"), [row.criticality for row in sums]),
    ]
    subsystems = [row.first_mode.text("subsystem") for row in sums]
    if any(subsystems):
        columns.insert(0, Column("subsystem", LABELS["subsystem"], subsystems))
    how = tr("The sum over an item’s modes within one class.")
    label = tr("Criticality of each item")
    sheet.table("criticality", label, columns, method=how, inputs=["mode_criticality"])


def _enter_class(name: str, numbers: list[float], sheet: Sheet) -> None:
    part = sheet.part(f"class_{name}")
    inputs = ["criticality"]
    how = tr("Of the items of this class.")
    label = tr("Class {name}: highest criticality", name=name)
    part.record("max_criticality", max(numbers, default=0.0), label, method=how, inputs=inputs)
    label = tr("Class {name}: sum of the criticalities", name=name)
    part.record("total_criticality", math.fsum(numbers), label, method=how, inputs=inputs)


def _draw(sums: list[_ItemSum], sheet: Sheet) -> None:
    if not sums:
        return
    order = list(reversed(CLASSES))
    layers = [
        Points(row.first_mode.item, [order.index(row.severity_class)], [row.criticality])
        for row in sums[:_NAMED_IN_FIGURE]
    ]
    if others := sums[_NAMED_IN_FIGURE:]:
        across = [order.index(row.severity_class) for row in others]
        layers.append(
            Points(tr("Others"), across, [row.criticality for row in others], strong=True)
        )
    sheet.figure(
        "criticality_matrix",
        tr("Criticality matrix. The need for action grows toward the top right"),
        Names.of(order, tr("Severity class")),
        Axis(tr("Criticality of the item"), log=True),
        layers,
        inputs=["criticality"],
    )
