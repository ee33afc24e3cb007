"""One failure condition that stands on several rows, as a rule one for each phase of flight."""

import math
from collections import defaultdict

from evidence.analyses.safety_budget.conditions import EVERY_PHASE
from evidence.analyses.safety_budget.inputs import Condition
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.digits import with_unit
from evidence.ledger.words import tr
from evidence.reading.text import key

Rows = dict[str, Condition]


def split_conditions(conditions: Rows) -> list[Rows]:
    """The rows of one severity that share an id, or share a function and a name."""
    alike: dict[tuple[str, ...], Rows] = defaultdict(dict)
    for name, row in conditions.items():
        if not row.probability or key(row.phase or "") in EVERY_PHASE:
            continue
        if row.name:
            alike[row.severity, key(row.function or ""), key(row.name)][name] = row
        if row.id:
            alike[row.severity, key(row.id)][name] = row
    groups = {tuple(rows): rows for rows in alike.values() if len(_terms(rows)) > 1}
    return list(groups.values())


def _terms(rows: Rows) -> list[str]:
    """The ids of the rates to add. A merged cell, or a result that is named again, counts once."""
    terms: dict[object, str] = {}
    for name, row in rows.items():
        written = row.probability or ""
        figure: object = name
        if written.startswith("="):
            figure = str(written)
        elif row.at("probability").line < row.at().line:
            continue
        terms.setdefault(figure, f"conditions.{name}.rate")
    return list(terms.values())


def parts_of_flight(name: str, groups: list[Rows], sheet: Sheet) -> list[str]:
    """The rates that surely add up with this row's: those per flight, each of another phase."""
    for rows in groups:
        if name in rows and _do_add_up(rows, sheet):
            return [sheet.new_id(term) for term in _terms(rows)]
    return []


def _do_add_up(rows: Rows, sheet: Sheet) -> bool:
    called = {(key(row.id or ""), key(row.name or "")) for row in rows.values()}
    phases = {key(row.phase) for row in rows.values() if row.phase}
    given = [sheet.value(f"conditions.{name}.probability") for name in rows]
    is_per_flight = not any(units.dimension(value.unit) for value in given)
    return len(called) == 1 and len(phases) == len(rows) and is_per_flight


def doubt_sum(rows: Rows, sheet: Sheet) -> None:
    """A figure per hour may hold within its phase, or be that phase's share of the whole flight."""
    parts = [f"conditions.{name}" for name in rows]
    if not sheet.known(*(f"{part}.allowed" for part in parts)):
        return
    if any(sheet.value(f"{part}.met").value is False for part in parts):
        return
    total = math.fsum(sheet[term] for term in _terms(rows) if sheet.known(term))
    limits = [sheet[f"{part}.allowed"] for part in parts]
    limit = limits[0]
    if len(set(limits)) > 1:  # each row has its own allocation
        of_severity = sheet.value(f"{parts[0]}.allowed").inputs
        whole = [sheet[id] for id in of_severity if id.endswith(_first(rows).severity)]
        limit = min(whole, default=math.fsum(limits))
    if total <= limit * (1 + 1e-9):
        return
    message = tr(
        "‘{condition}’ stands on {count} rows. Together they come to {total}, and its limit is "
        "{limit}.",
        condition=_first(rows).name or _first(rows).id,
        count=len(rows),
        total=with_unit(total, "1/h"),
        limit=with_unit(limit, "1/h"),
    )
    bears_on = [f"{part}.{name}" for part in parts for name in ("rate", "met")]
    sheet.finding("split-condition", bears_on[0], message, _first(rows).at(), bears_on=bears_on)


def _first(rows: Rows) -> Condition:
    return next(iter(rows.values()))
