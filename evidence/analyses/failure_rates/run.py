"""Predicted failure rates of parts, and their sums. Every result is per operating hour."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from evidence.analyses.failure_rates.electronics import Given, Plus217
from evidence.analyses.failure_rates.inputs import MODELS, FailureRates
from evidence.analyses.failure_rates.listing import (
    Family,
    Listed,
    PartsTable,
    model_name,
    read_families,
    read_parts,
)
from evidence.analyses.failure_rates.part import Part, Steps
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.entries import Column, Finding
from evidence.ledger.expression import ExpressionError
from evidence.ledger.figures import Axis, Names, Rows
from evidence.ledger.source import Problems, Source, refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.package.sections import name_problem
from evidence.reading.tables.headers import squeeze
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Keyed, Written

_WRITTEN_OUT = 12  # terms of a sum that are printed as an equation


def run(given: FailureRates, sheet: Sheet) -> None:
    problems = Problems()
    parts = dict[str, Part]()
    remarks = list[Finding]()
    families = read_families(given.constants, sheet, remarks)
    for name, listed in _listed(given, sheet, remarks).items():
        with problems.gather():
            parts[name] = _part(listed.data, listed.at)
            _work_out(name, parts[name], families, sheet.part(name), listed.row)
    problems.refuse_if_any()
    _sum("total", tr("Total failure rate"), list(parts), sheet)
    sheet.derive("mtbf", "1 / total", tr("Mean time between failures"), "MTBF", "h")
    _tabulate(parts, sheet)
    for remark in remarks:
        rates = [f"{name}.rate" for name in parts]
        sheet.ledger.findings.append(
            replace(remark, about=sheet.id("total"), entries=tuple(map(sheet.id, rates)))
        )


def _listed(given: FailureRates, sheet: Sheet, remarks: list[Finding]) -> dict[str, Listed]:
    listed = given.parts
    if isinstance(listed, Keyed) and listed and not isinstance(listed.get("file"), Written):
        for name in filter(name_problem, listed):
            raise refusal(listed.at(name), f"{name_problem(name)}, with its words under 'label'")
        return {name: Listed(data, listed.at(name)) for name, data in listed.items()}
    table = PartsTable.read(listed, given.at("parts"))
    return read_parts(table, MODELS, sheet, remarks)


def _part(data: Data, at: Source) -> Part:
    if not isinstance(data, Keyed):
        raise refusal(at, "a part has keys, as in {model: given, rate: 5 FPMH, source: ...}")
    name = model_name(data)
    if name not in MODELS:
        raise refusal(data.at("model"), f"'{name}' is not a model; {suggestion(name, MODELS)}")
    return MODELS[name].read(data, at)


def _work_out(name: str, part: Part, families: dict[str, Family], sheet: Sheet, row: str) -> None:
    first = len(sheet.ledger.values)
    if isinstance(part, Given):
        sheet.part("given").take(part)
        sheet.cite("given.rate", part.source)
    else:
        sheet.take(part)
    if isinstance(part, Plus217):
        if key(part.family) not in families:
            hint = suggestion(part.family, [str(own.constants.family) for own in families.values()])
            message = f"the table 'constants' has no family '{part.family}'; {hint}"
            raise refusal(part.family.source, message)
        family = families[key(part.family)]
        sheet.take(family.constants)
        sheet.cite("lambda_ob", family.constants.source)
        if row:
            row += family.row
    steps = Steps(sheet, part)
    try:
        part.work_out(steps)
    except ExpressionError as error:
        raise refusal(part.at(), f"{name}: {error}") from error
    steps.refuse_unused_overrides()
    count = "given.quantity" if isinstance(part, Given) else "quantity"
    sheet.derive("total", f"{count} * rate", tr("Rate of all such parts"), "λ_all", "FPMH")
    sheet.qualify(part.label or name, "rate", "total")
    sheet.from_row(row, first)


def _sum(name: str, label: str, parts: list[str], sheet: Sheet) -> None:
    ids = [sheet.new_id(f"{part}.total") for part in parts]
    if len(ids) <= _WRITTEN_OUT:
        sheet.derive(name, " + ".join(ids), label, "λ", "FPMH")
    else:
        total = math.fsum(sheet[id] for id in ids)
        sheet.record(name, total, label, "λ", "FPMH", method=tr("Added up."), inputs=ids)


def _sum_subsystems(parts: dict[str, Part], sheet: Sheet) -> None:
    """A sum is a doubt where parts may be missing from it: under another spelling, or none."""
    groups = defaultdict(list)
    for name, part in parts.items():
        groups[part.subsystem or ""].append(name)
    if not any(groups):
        return
    names = [f"subsystems.{name}" for name in part_names(title or "other" for title in groups)]
    is_named_once = all(len(members) == 1 for title, members in groups.items() if title)
    following = dict(pairwise(parts))
    for name, (title, members) in zip(names, groups.items(), strict=True):
        _sum(name, title or tr("In no subsystem"), members, sheet)
        twins = [other for other in groups if other != title and squeeze(other) == squeeze(title)]
        after = following.get(members[-1], "")
        if twins:
            message = tr(
                "‘{title}’ and ‘{other}’ are summed apart. Spell them alike if they are one.",
                title=title,
                other=twins[0],
            )
            sheet.finding("doubtful-rows", name, message, parts[members[0]].at())
        elif title and is_named_once and after in groups.get("", ()):
            message = tr(
                "The parts after ‘{title}’ name no subsystem, and are not in its sum. Give each "
                "part its subsystem.",
                title=title,
            )
            sheet.finding("doubtful-rows", name, message, parts[after].at())


def _tabulate(parts: dict[str, Part], sheet: Sheet) -> None:
    order = sorted(parts, key=lambda name: -sheet[f"{name}.total"] if sheet.known("total") else 0)
    titles = [parts[name].label or name for name in order]
    whole = sheet["total"] or math.nan
    totals = [sheet.value(f"{name}.total") for name in order]
    counts = [f"{name}.{'given.' * isinstance(parts[name], Given)}quantity" for name in order]
    columns = [
        Column("part", tr("Part"), titles),
        Column("model", tr("Model"), [parts[name].model for name in order], is_choice=True),
        Column.of("quantity", tr("Count"), list(map(sheet.value, counts))),
        Column.of("rate", tr("Each"), [sheet.value(f"{name}.rate") for name in order]),
        Column.of("total", tr("All"), totals),
        Column("share", tr("Share"), [100 * sheet[value.id] / whole for value in totals], "%"),
    ]
    inputs = [value.id for value in totals]
    sheet.table("parts", tr("The parts, by their share"), columns, method="", inputs=inputs)
    _sum_subsystems(parts, sheet)
    if sheet.known("total"):
        rates = [sheet[value.id] for value in totals[:15]]
        x = Axis(tr("Failure rate"), "FPMH")
        y = Names.of(titles[:15])
        sheet.figure(
            "pareto", tr("The largest contributors"), x, y, [Rows("", rates)], inputs=["parts"]
        )
