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
_FORM_FIELD = re.compile(r":|\b(by|date|notes?|legend|key)\b|작성|검토|승인")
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
    headings: list[Row] = []
    for written in records.rows:
        row = _without_dittos(written, modes)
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
            headings.append(written)
    records.rows = modes
    for row in summaries:
        if _sums_up(row, modes, at):
            others.append(row)
        else:
            rated.append(row)
    unanalysed = _unanalysed(headings, modes, at)
    others += [row for row in headings if row not in unanalysed]
    others.sort(key=lambda row: own_place(row).line)
    records.leave_out(others, tr("as describing no failure"), harmless=True)
    records.leave_out(rated, tr("as describing no failure, though it is rated"), harmless=False)
    reason = tr("as an item that has no failure mode yet")
    records.leave_out(unanalysed, reason, harmless=False)


def _without_dittos(written: Row, modes: list[Row]) -> Row:
    """A copy of the row, in which each ditto mark is the cell of the last mode."""
    row = list(written)
    for index, cell in enumerate(written):
        if modes and key(cell.text) in DITTO:
            row[index] = replace(modes[-1][index], merged=False)
    return row


def _unanalysed(rows: list[Row], modes: list[Row], at: dict[str, int]) -> list[Row]:
    """The rows that are filled in like a mode up to its failure, and that no mode follows up.

    An item that stands alone in its row cannot be told from a heading.
    """
    items = {_text(mode, "item", at) for mode in modes}
    functions = {_text(mode, "function", at) for mode in modes}
    ids = {_text(mode, "id", at) for mode in modes}
    unanalysed = []
    for row in rows:
        item, function, id = (_text(row, role, at) for role in ("item", "function", "id"))
        is_new = (item and item not in items) or (function and function not in functions)
        if not is_new or _FORM_FIELD.search(f"{id} {item}"):
            continue
        if _is_next_id(id, ids) or (item and function and item != function):
            unanalysed.append(row)
    return unanalysed


def _text(row: Row, role: str, at: dict[str, int]) -> str:
    if role not in at or row[at[role]].text in ("-", "–"):
        return ""
    return key(row[at[role]].text)


def _is_next_id(id: str, ids: set[str]) -> bool:
    """Whether it is built like the ids of the modes, and is not the start of one as 2 is of 2.1."""

    def shape(text: str) -> str:
        return re.sub(r"\d+", "0", text)

    if not id or shape(id) not in map(shape, ids):
        return False
    stem = re.escape(id.removesuffix(".0"))
    return not any(re.match(rf"{stem}\D", other) for other in ids)


def _holds_a_rating(row: Row, at: dict[str, int]) -> bool:
    """A class, or a rating after action, on a row that has no failure of its own."""
    cells = [row[at[role]] for role in (*AFTER_RATINGS, "severity_class") if role in at]
    return any(cell.text not in ("", "0", "-", "–") and not cell.merged for cell in cells)


def _is_header(row: Row, at: dict[str, int]) -> bool:
    """The header again, as at the top of a further page."""
    named = [role for role in RATINGS if role in at and role_of(row[at[role]].text[:40]) == role]
    return len(named) > 1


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
        numbers = list(filter(None, (stated_number(mode[index]) for mode in modes)))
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
    filled = [role for role, index in at.items() if not (row[index].blank or row[index].merged)]
    written = {role for role in filled if row[at[role]].text not in ("-", "–")}
    if written & {"mode", "cause", "effect", "mode_ratio", *RATINGS}:
        return True
    return "item" in written and bool(written & {"rpn", "failure_rate"} or row[at["mode"]].text)


def _fill(row: Row, at: dict[str, int], outer: list[int], context: dict[str, Cell]) -> None:
    """A blank repeats the cell above it, until something that it lies within changes."""
    is_new = False
    is_same_failure = all(row[at[role]].blank for role in ("mode", "effect") if role in at)
    for role in _LEVELS:
        if role not in at:
            continue
        cell = row[at[role]]
        above = context.get(role, Cell("", cell.source))
        if role == "item" and cell.blank:
            cell = _component(row, outer) or cell
        if cell.blank and role in context and not is_new:
            cell = above
        if role != "function" and key(cell.text) != key(above.text):
            is_new = True
        row[at[role]] = cell
        context[role] = cell
        if role == "item" and is_new:
            context.pop("failure_rate", None)
            context.pop("quantity", None)
    # Severity belongs to the effect. A count belongs to the item, as does a rate with mode ratios.
    repeats = {
        "severity": is_same_failure and not is_new,
        "failure_rate": "mode_ratio" in at,
        "quantity": True,
    }
    for role, does_repeat in repeats.items():
        if role not in at:
            continue
        if does_repeat and row[at[role]].blank and role in context:
            row[at[role]] = context[role]
        context[role] = row[at[role]]


def _component(row: Row, outer: list[int]) -> Cell | None:
    """A component with no parts of its own is the item. The innermost is taken."""
    for index in reversed(outer):
        if row[index].text and not row[index].merged:
            return row[index]
    return None
