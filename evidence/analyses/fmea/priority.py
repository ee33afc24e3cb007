"""Action Priority, as on the AIAG-VDA form. The handbook's table is licensed: the user gives it."""

import re
from dataclasses import dataclass
from itertools import combinations

from evidence.analyses.fmea.audit import of_mode
from evidence.analyses.fmea.measures import RPN, Rated
from evidence.analyses.fmea.ratings import number_in
from evidence.analyses.fmea.risk import has_second_ratings, mode_columns
from evidence.analyses.fmea.roles import LABELS, RATINGS, label_at_stage, role_at_stage
from evidence.analyses.fmea.scales import Scale
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.source import Problems, Source, refusal
from evidence.ledger.words import tr
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Role
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key

_ROLES = (
    Role("severity", LABELS["severity"], ("s", "sev", "심각도"), required=True),
    Role("occurrence", LABELS["occurrence"], ("o", "occ", "발생도"), required=True),
    Role("detection", LABELS["detection"], ("d", "det", "검출도"), required=True),
    Role("priority", LABELS["priority"], ("ap", "조치 우선순위"), required=True),
)
_SPELLINGS = {"H": ("h", "high", "높음"), "M": ("m", "medium", "중간"), "L": ("l", "low", "낮음")}
_COUNTS = {
    "H": ("high_priority_modes", tr("Modes of high priority")),
    "M": ("medium_priority_modes", tr("Modes of medium priority")),
    "L": ("low_priority_modes", tr("Modes of low priority")),
}
_ORDER = ("H", "M", "L", None)


@dataclass(frozen=True)
class _Rule:
    """One row of the table: the levels of each rating that it covers."""

    levels: tuple[set[float], ...]
    priority: str
    source: Source


def assess_priority(
    table: TableSource, every: list[Rated], scales: dict[str, Scale], sheet: Sheet
) -> None:
    """Looks each mode up in the package's table, before action and after it."""
    rules = _read_rules(table, scales, sheet)
    _look_up(rules, every, False, sheet)
    if has_second_ratings(every):
        _look_up(rules, every, True, sheet.part("after_action"))


def _priority(text: str) -> str | None:
    return next((name for name, words in _SPELLINGS.items() if key(text) in words), None)


def _read_rules(table: TableSource, scales: dict[str, Scale], sheet: Sheet) -> list[_Rule]:
    records = sheet.read(table, _ROLES, screen=False)
    columns = [records.texts(role.name) for role in _ROLES]
    problems = Problems()
    rules = list[_Rule]()
    above: dict[str, Cell] = {}
    for *cells, last in zip(*(records.cells(role.name) for role in _ROLES), strict=True):
        with problems.gather():
            for rating, cell in zip(RATINGS, cells, strict=True):
                is_repeated = cell.blank and rating != "detection" and table.file
                if not (is_repeated and rating in above):
                    above[rating] = cell
            levels = tuple(_levels(above[rating], rating, scales[rating]) for rating in RATINGS)
            priority = _priority(last.text)
            if not priority:
                raise refusal(last.source, f"'{last.text}' is not a priority; give H, M or L")
            rules.append(_Rule(levels, priority, last.source))
    problems.refuse_if_any()
    for one, other in combinations(rules, 2):
        if one.priority != other.priority and all(map(set.intersection, one.levels, other.levels)):
            message = f"this row and {one.source} give the same ratings two priorities; mend one"
            raise refusal(other.source, message)
    sheet.keep("action_priority", tr("Table of Action Priority"), records, columns)
    return rules


def _levels(cell: Cell, rating: str, scale: Scale) -> set[float]:
    """What `7`, `7-8` or `8 to 7` covers."""
    ends = []
    for text in re.split(r"\s*(?:[-–~]|\bto\b)\s*", cell.text):
        number = number_in(text)
        if number is None:
            ends.append(scale.of_words(text))
        else:
            ends.append(scale.of_number(number))
    known = [end for end in ends if end is not None]
    if cell.is_date or len(known) < len(ends) or len(ends) > 2:
        message = f"{rating}: '{cell.text}' is no level or range of the scale; write one like 7-8"
        if cell.is_date:
            message += ", as text and not as a date"
        raise refusal(cell.source, message)
    return {level.value for level in scale.levels if min(known) <= level.value <= max(known)}


def _look_up(rules: list[_Rule], every: list[Rated], is_after: bool, sheet: Sheet) -> None:
    rows = [Rated(each.mode, each.stage(is_after), each.after) for each in every]
    rows.sort(key=lambda row: (_ORDER.index(_priority_of(row, rules)), row.order))
    priorities = [_priority_of(row, rules) for row in rows]
    sheet.table(
        "priorities",
        label_at_stage(tr("Action Priority of each mode"), is_after),
        [*mode_columns(rows, RPN), Column("priority", "AP", priorities)],
        method=tr("Looked up by severity, occurrence and detection."),
        inputs=["ranking", "action_priority"],
        row_sources=[row.mode.source for row in rows],
    )
    for level, (name, words) in _COUNTS.items():
        label = label_at_stage(words, is_after)
        count = priorities.count(level)
        sheet.record(name, count, label, method=tr("Counted."), inputs=["priorities"])
    for priority, row in zip(priorities, rows, strict=True):
        _check(priority, row, role_at_stage("priority", is_after), sheet)


def _priority_of(row: Rated, rules: list[_Rule]) -> str | None:
    for rule in rules:
        if all(rating in levels for rating, levels in zip(row.ratings, rule.levels, strict=True)):
            return rule.priority
    return None


def _check(priority: str | None, row: Rated, role: str, sheet: Sheet) -> None:
    mode = row.mode
    stated = _priority(row.mode.text(role))
    ratings = ", ".join(map(str, row.ratings))
    if priority is None and row.score is not None:
        message = tr("the table of Action Priority has no row for {ratings}.", ratings=ratings)
        sheet.finding("unrated", "priorities", of_mode(mode, message), mode.source)
    elif priority and stated and stated != priority:
        message = tr(
            "{name} is given as {stated}, and the table has {priority} for {ratings}.",
            name=LABELS[role],
            stated=stated,
            priority=priority,
            ratings=ratings,
        )
        is_lower = _ORDER.index(stated) > _ORDER.index(priority)
        message = of_mode(mode, message)
        sheet.finding("rpn-differs", "priorities", message, mode.at(role), harmless=is_lower)
