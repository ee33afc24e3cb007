"""Criticality numbers, by task 102 of MIL-STD-1629A. Classes are never added to each other."""

import math
from collections import defaultdict

from evidence.analyses.fmea.modes import Mode
from evidence.analyses.fmea.ratings import CLASSES, severity_class
from evidence.analyses.fmea.roles import LABELS
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.figures import Axis, Names, Points
from evidence.ledger.source import Problems
from evidence.ledger.words import tr
from evidence.reading.text import key

_FACTORS = {"effect_probability": "β", "mode_ratio": "α", "failure_rate": "λ", "time": "t"}


def _item(mode: Mode) -> tuple[str, str]:
    return key(mode.text("subsystem")), key(mode.item)


def _own(modes: list[Mode]) -> list[Mode]:
    """Further causes of one mode share its ratio, which counts once."""

    def is_further_cause(mode: Mode) -> bool:
        ratio = mode.cells.get("mode_ratio")
        is_repeated = mode.cells["mode"].source.line < mode.source.line
        return bool(ratio and is_repeated and (ratio.merged or ratio.blank))

    return [mode for mode in modes if not is_further_cause(mode)]


def check_ratios(modes: list[Mode]) -> None:
    problems = Problems()
    items = defaultdict(list)
    for mode in _own(modes):
        items[_item(mode)].append(mode)
    for own in items.values():
        if (total := math.fsum(mode.numbers.get("mode_ratio", 0) for mode in own)) > 1 + 1e-9:
            message = (
                f"the mode ratios of '{own[0].item}' add up to {total:g}; they may add up to 1"
            )
            problems.add(own[0].at("mode_ratio"), message)
    problems.refuse_if_any()


def assess_criticality(modes: list[Mode], tables: list[str], sheet: Sheet) -> None:
    modes = _own(modes)
    defaults = {"effect_probability": 1.0, "mode_ratio": 1.0}
    defaults |= {"time": sheet["mission_time"]} if sheet.known("mission_time") else {}
    factors = [[(defaults | mode.numbers).get(role) for role in _FACTORS] for mode in modes]
    classes = [severity_class(mode.text("severity_class")) for mode in modes]
    numbers = [None if None in row else math.prod(x or 0 for x in row) / 1e6 for row in factors]
    columns = [
        Column("item", LABELS["item"], [mode.item for mode in modes]),
        Column("mode", LABELS["mode"], [mode.text("mode") for mode in modes]),
        Column("severity_class", tr("Class"), classes),
    ]
    for (role, symbol), cells in zip(_FACTORS.items(), zip(*factors, strict=True), strict=True):
        columns.append(
            Column(role, symbol, cells, {"failure_rate": "FPMH", "time": "h"}.get(role, ""))
        )
    sheet.table(
        "mode_criticality",
        tr("Criticality of each mode"),
        [*columns, Column("criticality", tr("Criticality"), numbers)],
        method=tr("The product β α λ t. A blank β or α counts as 1."),
        inputs=[*tables, "mission_time"] if "mission_time" in sheet else tables,
        row_sources=[mode.source for mode in modes],
    )
    sums: dict[tuple[str, tuple[str, str]], list[float]] = defaultdict(list)
    first = {_item(mode): mode for mode in reversed(modes)}
    for mode, name, number in zip(modes, classes, numbers, strict=True):
        if name and number is not None:
            sums[name, _item(mode)].append(number)
        else:
            message = tr("‘{mode}’ lacks its class, rate or time.", mode=mode.title)
            sheet.finding("unrated", "mode_criticality", message, mode.source)
    rows = [(name, first[item], math.fsum(parts)) for (name, item), parts in sums.items()]
    _by_item(sorted(rows, key=lambda row: (list(CLASSES).index(row[0]), -row[2])), sheet)


def _by_item(rows: list[tuple[str, Mode, float]], sheet: Sheet) -> None:
    subsystems = [mode.text("subsystem") for _, mode, _ in rows]
    columns = [
        *[Column("subsystem", LABELS["subsystem"], subsystems)] * any(subsystems),
        Column("item", LABELS["item"], [mode.item for _, mode, _ in rows]),
        Column("severity_class", tr("Class"), [name for name, _, _ in rows]),
        Column("criticality", tr("Criticality"), [number for _, _, number in rows]),
    ]
    how = tr("The sum over an item’s modes within one class.")
    inputs = ["mode_criticality"]
    sheet.table("criticality", tr("Criticality of each item"), columns, method=how, inputs=inputs)
    for name in CLASSES:
        own = [number for each, _, number in rows if each == name]
        part = sheet.part(f"class_{name}")
        inputs = ["criticality"]
        how = tr("Of the items of this class.")
        label = tr("Class {name}: highest criticality", name=name)
        part.record("max_criticality", max(own, default=0.0), label, method=how, inputs=inputs)
        label = tr("Class {name}: sum of the criticalities", name=name)
        part.record("total_criticality", math.fsum(own), label, method=how, inputs=inputs)
    if shown := [row for row in rows if row[2] > 0]:
        order = list(reversed(CLASSES))
        layers = [
            Points(mode.item, [order.index(name)], [number]) for name, mode, number in shown[:6]
        ]
        if rest := shown[6:]:
            layers.append(
                Points(
                    tr("Others"),
                    [order.index(r[0]) for r in rest],
                    [r[2] for r in rest],
                    strong=True,
                )
            )
        sheet.figure(
            "criticality_matrix",
            tr("Criticality matrix. The need for action grows toward the top right"),
            Names.of(order, tr("Severity class")),
            Axis(tr("Criticality of the item"), log=True),
            layers,
            inputs=["criticality"],
        )
