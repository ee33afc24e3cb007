"""Which rows of a worksheet are failure modes, and what their blanks stand for."""

import math
import re
from dataclasses import replace
from statistics import fmean

from evidence.analyses.fmea.ratings import stated_number
from evidence.analyses.fmea.roles import AFTER_RATINGS, RATINGS
from evidence.analyses.fmea.vocabulary import role_of
from evidence.ledger.words import tr
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.read import DITTO
from evidence.reading.tables.records import Records, own_place
from evidence.reading.tables.summary_rows import Row
from evidence.reading.text import key

_LEVELS = ("subsystem", "item", "function", "mode", "effect")  # each lies within the one before
_SUMMARY = re.compile(
    r"((grand|sub) ?)?(total|sum|average|avg|mean|max(imum)?|합계|총계|소계|평균|최대)"
    r"( (of )?rpns?)?:?"
)


def select_modes(records: Records) -> None:
    """Leaves the rows that describe a failure, with what "as above" stands for filled in."""
    at = {role: header.index for role, header in records.layout.columns.items()}
    outer = [
        header.index
        for header in records.unread
        if header.index < at.get("item", 0) and role_of(header.text) in ("item", "subsystem")
    ]
    context: dict[str, Cell] = {}
    modes: list[Row] = []
    others: list[Row] = []
    rated: list[Row] = []
    summaries: list[Row] = []
    for written in records.rows:
        row = [
            replace(modes[-1][index], merged=False) if modes and key(cell.text) in DITTO else cell
            for index, cell in enumerate(written)
        ]
        if _is_summary(row):
            summaries.append(written)
            continue
        if _is_header(row, at) or _is_banner(row, at):
            others.append(written)
            continue
        is_mode = _describes_failure(row, at)
        if records.table.file:
            _fill(row, at, outer, context)
        if is_mode:
            modes.append(row)
        elif _holds_a_rating(written, at):
            rated.append(written)
        else:
            others.append(written)
    records.rows = modes
    for row in summaries:
        (others if _sums_up(row, modes, at) else rated).append(row)
    others.sort(key=lambda row: own_place(row).line)
    records.leave_out(others, tr("as describing no failure"), harmless=True)
    records.leave_out(rated, tr("as describing no failure, though it is rated"), harmless=False)


def _holds_a_rating(row: Row, at: dict[str, int]) -> bool:
    """A class, or a rating after action, on a row that has no failure of its own."""
    cells = [row[at[role]] for role in (*AFTER_RATINGS, "severity_class") if role in at]
    return any(cell.text not in ("", "0", "-", "–") and not cell.merged for cell in cells)


def _is_header(row: Row, at: dict[str, int]) -> bool:
    return sum(role_of(row[at[role]].text[:40]) == role for role in RATINGS if role in at) > 1


def _is_banner(row: Row, at: dict[str, int]) -> bool:
    """A heading or a note that is merged across the table, with no rating beside it."""
    mode = row[at["mode"]]
    if sum(cell.merged and cell.source == mode.source for cell in row) < 2:
        return False
    covered = [role for role, index in at.items() if row[index].source == mode.source]
    ratings = [role for role in (*RATINGS, "severity_class") if role in at and role not in covered]
    return len(covered) > 1 and all(row[at[role]].blank for role in ratings)


def _sums_up(row: Row, modes: list[Row], at: dict[str, int]) -> bool:
    """Whether each rating of a row labelled Total or the like is a statistic of the modes'."""
    for index in (at[role] for role in RATINGS if role in at):
        stated = stated_number(row[index])
        numbers = [number for mode in modes if (number := stated_number(mode[index]))]
        if stated and numbers and stated % 1 == 0 and stated <= max(10, *numbers):
            statistics = (math.fsum(numbers), max(numbers), fmean(numbers))
            if all(abs(stated - statistic) > 0.5 for statistic in statistics):
                return False
    return True


def _is_summary(row: Row) -> bool:
    texts = {
        cell.text for cell in row if any(char.isalpha() for char in cell.text) and not cell.fault
    }
    return bool(texts) and all(_SUMMARY.fullmatch(key(text)) for text in texts)


def _describes_failure(row: Row, at: dict[str, int]) -> bool:
    filled = (role for role, index in at.items() if not (row[index].blank or row[index].merged))
    own = {role for role in filled if row[at[role]].text not in ("-", "–")}
    if own & {"mode", "cause", "effect", "mode_ratio", *RATINGS}:
        return True
    return "item" in own and bool(own & {"rpn", "failure_rate"} or row[at["mode"]].text)


def _fill(row: Row, at: dict[str, int], outer: list[int], context: dict[str, Cell]) -> None:
    """A blank repeats the cell above it, until something that it lies within changes."""
    is_new = False
    is_same_failure = all(row[at[role]].blank for role in ("mode", "effect") if role in at)
    for role in (role for role in _LEVELS if role in at):
        cell = row[at[role]]
        above = context.get(role)
        if role == "item" and cell.blank:  # a component with no parts of its own is the item
            cell = next(
                (row[i] for i in reversed(outer) if row[i].text and not row[i].merged), cell
            )
        if cell.blank and above and not is_new:
            cell = above
        is_new = is_new or (
            role != "function" and key(cell.text) != key(above.text if above else "")
        )
        row[at[role]] = context[role] = cell
        if role == "item" and is_new:
            context.pop("failure_rate", None)
    # Severity belongs to the effect, and a rate that has mode ratios to the item.
    repeats = {"severity": is_same_failure and not is_new, "failure_rate": "mode_ratio" in at}
    for role in (role for role in repeats if role in at):
        if row[at[role]].blank and repeats[role]:
            row[at[role]] = context.get(role, row[at[role]])
        context[role] = row[at[role]]
