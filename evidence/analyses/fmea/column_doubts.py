"""Columns that may have been taken for the wrong rating, or left unread though they are one."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise

from evidence.analyses.fmea.measures import RISK, RPN, is_borne_out
from evidence.analyses.fmea.ratings import (
    Holds,
    holds,
    is_grade,
    is_placeholder,
    is_product,
    stated_number,
)
from evidence.analyses.fmea.roles import AFTER_RATINGS, LABELS, RATINGS, STATED
from evidence.analyses.fmea.vocabulary import Fit, meanings, mentions, role_of, says_after
from evidence.engine.sheet import Sheet
from evidence.ledger.words import tr
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header
from evidence.reading.tables.records import Records
from evidence.reading.text import key

_ALL = ("ranking", "unrated_modes")
_AFTER = ("after_action.critical_item", "after_action.priorities")
_HIGHEST_RATING = 10
_ACTION = re.compile(r"action|recommend|mitigat|measure|조치|대책|권고")
_NUMBERING = re.compile(r"\b(no|nr|id|num|number|index|ref|line|row|rank)\b|#|번호|순번")


def doubt_columns(name: str, records: Records, sheet: Sheet) -> None:
    """Each doubt is about the table `name`, and bears on the results that it could change."""
    if records.table.file is None:
        return
    for results in chain(_first_set(records), _second_set(records)):
        remark = records.remarks.pop()
        entries = tuple(sheet.id(result) for result in results if result in sheet)
        sheet.ledger.findings.append(replace(remark, about=sheet.id(name), entries=entries))


def _first_set(records: Records) -> Iterator[tuple[str, ...]]:
    """Adds one remark at a time to the records, and gives the results that it bears on."""
    present = [rating for rating in RATINGS if rating in records]
    is_proven = tuple(present) in (RPN.ratings, RISK.ratings) and any(
        is_borne_out(records, stated, present) for stated in ("rpn", "risk")
    )
    for rating in () if is_proven else present:
        if _is_weak(rating, records) and _numbers_the_rows(records.cells(rating), 4):
            records.doubt_role(rating, tr("it only counts up from row to row"))
            yield _ALL
    missing = [rating for rating in RATINGS if rating not in present]
    if "severity_class" in records and "severity" in missing:
        missing.remove("severity")
    for header, cells in (*_spare(records), *_labels(records)):
        named = [rating for rating in RATINGS if _names(header, rating)]
        if is_proven and not set(named) & set(missing):
            continue
        if missing and _could_be_rating(header, cells, bool(named), records):
            role = next((rating for rating in named if rating in missing), missing[0])
            why = tr("it could be the rating ‘{role}’", role=LABELS[role])
            records.doubt_column(header, role, why)
            yield _ALL
        elif rival := next((r for r in named if _outdoes(header, cells, r, records)), None):
            why = tr("it could be a higher rating for ‘{role}’", role=LABELS[rival])
            records.doubt_column(header, rival, why)
            yield _ALL


def _second_set(records: Records) -> Iterator[tuple[str, ...]]:
    columns = records.layout.columns
    present = [role for role in AFTER_RATINGS if role in records]
    for role in present:
        if not _is_known_as_after(role, records):
            records.doubt_role(role, tr("nothing shows that it is rated after an action"))
            first = role.removeprefix("after_")
            is_higher = first in records and _is_higher(records.cells(role), records.cells(first))
            could_be_first = any(rating not in records for rating in RATINGS)
            yield _ALL if is_higher or could_be_first else _AFTER
    missing = [f"after_{r}" for r in RATINGS if r in records and f"after_{r}" not in records]
    if not (present and missing):
        return
    factors = [f"after_{r}" if f"after_{r}" in records else r for r in RATINGS if r in records]
    if is_borne_out(records, "after_rpn", factors):
        return
    for header, cells in _spare(records):
        is_beside = any(abs(header.index - columns[role].index) < 3 for role in present)
        if is_beside and _could_be_rating(header, cells, False, records):
            why = tr("it could be the rating ‘{role}’", role=LABELS[missing[0]])
            records.doubt_column(header, missing[0], why)
            yield _AFTER


def _is_known_as_after(role: str, records: Records) -> bool:
    """By the package, by its header, or as one of a whole second set that follows the actions."""
    columns = records.layout.columns
    if role in records.table.columns or says_after(columns[role].text):
        return True
    if _only_rises(role, records):  # the sets may stand the other way round
        return False
    second = [own for name, own in columns.items() if name.startswith("after_")]
    first = [columns[rating].index for rating in RATINGS if rating in columns]
    between = range(max(first, default=0), min(header.index for header in second) + 1)
    follows_action = any(
        header == columns.get("action") or _ACTION.search(key(header.text))
        for header in records.layout.headers
        if header.index in between
    )
    return len(second) > 1 and (follows_action or says_after(second[0].text))


def _only_rises(role: str, records: Records) -> bool:
    """Whether no action lowered any rating, and one raised this."""
    pairs = {
        own: [
            (stated_number(first) or 0, stated_number(second) or 0)
            for first, second in zip(records.cells(rating), records.cells(own), strict=True)
        ]
        for rating, own in zip(RATINGS, AFTER_RATINGS, strict=True)
        if rating in records and own in records
    }
    falls = any(0 < second < first for own in pairs.values() for first, second in own)
    return not falls and any(second > first for first, second in pairs.get(role, []))


def _spare(records: Records) -> list[tuple[Header, list[Cell]]]:
    headers = [content.header for content in records.spare_columns()]
    return [(header, [row[header.index] for row in records.rows]) for header in headers]


def _labels(records: Records) -> list[tuple[Header, list[Cell]]]:
    """The columns of numbers that were taken, unasked, as mere text."""
    roles = [role for role in ("id", "subsystem", "function", "controls") if role in records]
    return [
        (records.layout.columns[role], records.cells(role))
        for role in roles
        if role not in records.table.columns and holds(records.cells(role)) is Holds.NUMBERS
    ]


def _names(header: Header, rating: str) -> bool:
    return mentions(header.text, rating) or any(m.role == rating for m in meanings(header.name))


def _is_weak(rating: str, records: Records) -> bool:
    name = records.layout.columns[rating].name
    is_vague = len(name) < 3 or not any(m.fit > Fit.WEAK for m in meanings(name))
    return is_vague and rating not in records.table.columns


def _numbers_the_rows(cells: list[Cell], at_least: int) -> bool:
    """1, 2, 3 and so on. A number may be merged or left blank over the rows of its mode."""
    numbers = [stated_number(cell) or 0 for cell in cells if cell.text and not cell.merged]
    return len(numbers) >= at_least and all(b - a == 1 for a, b in pairwise(numbers))


def _is_numbering(header: Header, cells: list[Cell]) -> bool:
    """Its header or its place says so, and its numbers never fall; or there are many of them."""
    numbers = [stated_number(cell) or 0 for cell in cells if cell.text]
    if _NUMBERING.search(key(header.text)) and not any(mentions(header.text, r) for r in RATINGS):
        return numbers == sorted(numbers) or sorted(numbers) == list(range(1, len(numbers) + 1))
    return _numbers_the_rows(cells, 1 if header.index == 0 else 5)


def _could_be_rating(header: Header, cells: list[Cell], is_named: bool, records: Records) -> bool:
    is_verdict = re.search("priority|criticality|risk", key(header.text))
    if role_of(header.name) in STATED or (is_verdict and holds(cells) is not Holds.NUMBERS):
        return False
    filled = [cell for cell in cells if not is_placeholder(cell.text)]
    if holds(filled) is Holds.GRADES:
        return is_named or 2 * sum(is_grade(cell.text) for cell in filled) > len(filled)
    if holds(filled) is not Holds.NUMBERS:
        words = {key(cell.text) for cell in filled}  # such as Easy and Hard
        is_scale = 0 < len(words) <= 5 and not any(" " in word for word in words)
        return is_named and is_scale and not role_of(header.name)
    if is_named:
        return True
    numbers = [stated_number(cell) for cell in filled]
    fitting = sum(number is not None and 0 < number <= _HIGHEST_RATING for number in numbers)
    if 3 * fitting < 2 * len(numbers) or _is_numbering(header, cells):
        return False
    factors = [records.cells(rating) for rating in RATINGS if rating in records]
    return not (len(factors) > 1 and is_product(cells, factors))


def _outdoes(header: Header, cells: list[Cell], rating: str, records: Records) -> bool:
    """Whether it is a second column for the rating, and higher than the one that was read."""
    if rating not in records or rating in records.table.columns or says_after(header.text):
        return False
    numbers = [stated_number(cell) or 0 for cell in cells]
    is_rating = holds(cells) is Holds.NUMBERS and max(numbers) <= _HIGHEST_RATING
    return is_rating and _is_higher(cells, records.cells(rating))


def _is_higher(cells: list[Cell], others: list[Cell]) -> bool:
    """Letters and words cannot be compared here, so any that differs may be higher."""
    for cell, other in zip(cells, others, strict=True):
        number = stated_number(cell)
        known = stated_number(other)
        if number is None:
            if not is_placeholder(cell.text) and key(cell.text) != key(other.text):
                return True
        elif number > (known or 0):
            return True
    return False
