"""The table of lives: when each unit failed, or how long it has run without failing."""

import re

import numpy as np
from numpy.typing import NDArray

from evidence.analyses.sheet import Sheet
from evidence.core.weibull import Lives
from evidence.ledger.entries import Column
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.contents import Content
from evidence.reading.headers import Role
from evidence.reading.records import Records
from evidence.reading.table_source import TableSource
from evidence.reading.text import key

Floats = NDArray[np.float64]

_ROLES = (
    Role("time", tr("Life"), ("hours", "age", "cycles", "time to failure", "operating time",
                              "시간", "수명", "고장 시간"), required=True, numeric=True),
    Role("failed", tr("Failed"), ("failure", "event", "고장", "고장 여부"),
         weak=("status", "state", "상태"), is_own=True),
    Role("censored", tr("Still running"), ("suspended", "suspension", "관측 중단"),
         weak=("censor",), is_own=True),
    Role("count", tr("Units"), ("quantity", "qty", "수량", "개수"),
         weak=("n", "number", "frequency"), numeric=True, is_own=True),
    Role("after", tr("Last seen sound"), ("last inspection", "last inspected"), numeric=True),
    Role("unit", tr("Unit"), ("serial", "serial number", "serial no", "sn", "specimen", "id",
                              "일련번호"), any_will_do=True, is_own=True),
)  # fmt: skip
_FAILED = ("failed", "failure", "fail", "f", "고장", "파손")
_RUNNING = ("s", "c", "suspended", "suspension", "censored", "running", "survived", "정상", "중단")
_SOUND = re.compile(
    r"run.?out|running|suspen|censor|surviv|(no|not|un).?fail|in service|intact|정상|중단"
)


def read_lives(source: TableSource, sheet: Sheet) -> tuple[Lives, str]:
    """The lives, and their unit."""
    records = sheet.read(source, _ROLES)
    if "failed" in records and "censored" in records:
        message = "both 'failed' and 'censored' are given; keep one column"
        raise refusal(records.layout.source, message)
    _check_weak_headers(records)
    records.doubt("time", "unit")
    columns, problems = _columns(records), Problems()
    cells = {role: np.array(column.cells, float) for role, column in columns.items()}
    time, ones = cells["time"], np.ones(len(records))
    failed = cells.get("failed", ones - cells.get("censored", 0)) == 1
    count, after = cells.get("count", ones), cells.get("after", ones * np.nan)
    for index in np.flatnonzero(failed & (count > 0) & ((time == 0) | (after > time))):
        message = "a failure must come after zero, and after it was last seen sound"
        problems.add(records.row_sources[index], message)
    problems.refuse_if_any()

    for content in records.spare_columns():
        _doubt_column(content, records, time, columns["time"].unit)
    sheet.keep("data", tr("Lives"), records, columns.values())
    if "failed" not in records and "censored" not in records:
        message = tr("No column says which units failed, so all are taken as failed.")
        sheet.finding("all-failed", "data", message)
    used = (count > 0) & (time > 0)
    after = np.where(after == time, np.nan, after)
    return Lives(time[used], failed[used], count[used], after[used]), columns["time"].unit


def _columns(records: Records) -> dict[str, Column]:
    columns, problems = dict[str, Column](), Problems()
    with problems.gather():
        columns["time"] = records.numbers("time", at_least=0)
        if "after" in records:
            unit = columns["time"].unit
            columns["after"] = records.numbers("after", unit, at_least=0, blanks=True)
    with problems.gather():
        if "failed" in records:
            columns["failed"] = records.truths("failed", _FAILED, _RUNNING)
        elif "censored" in records:
            columns["censored"] = records.truths("censored", _RUNNING, _FAILED)
    with problems.gather():
        if "count" in records:
            columns["count"] = records.numbers("count", "", at_least=0, whole=True)
    problems.refuse_if_any()
    return columns


def _check_weak_headers(records: Records) -> None:
    """`Number` may be a serial number, and a `Status` of 1 may mean that the unit still works."""
    if records.is_weak("count"):
        content = records.content(records.layout.columns["count"])
        different = len(set(content.texts))
        if content.is_running and len(records) > 4:
            records.release("count")
        elif content.is_serial or different == len(records):
            records.doubt_role("count", tr("it may only number the rows"))
        elif different == 1 and np.any(content.filled > 1):
            records.doubt_role("count", tr("it is the same in every row"))
    for role in ("failed", "censored"):
        if records.is_weak(role):
            words = {key(cell.text) for cell in records.cells(role)}
            if words.isdisjoint({*_FAILED, *_RUNNING}) or words == {"t", "f"}:
                records.doubt_role(role, tr("nothing says which of its answers is a failure"))


def _doubt_column(content: Content, records: Records, time: Floats, unit: str) -> None:
    if "failed" not in records and "censored" not in records and _could_be_status(content):
        records.doubt_column(content.header, "failed", tr("it could say which units failed"))
    elif "count" not in records and content.could_be_counts and np.ptp(content.filled):
        records.doubt_column(content.header, "count", tr("it could be a count of units"))
    elif "after" not in records and _could_bound(content, time, unit):
        why = tr("it could be one end of an interval in which a unit failed")
        records.doubt_column(content.header, "after", why)


def _could_be_status(content: Content) -> bool:
    """A few different entries, or any word for a unit that has not failed."""
    words = [key(text) for text in content.texts]
    if any(word in _RUNNING or _SOUND.search(word) for word in words):
        return True
    if content.unit:
        return False
    most = 3 if content.is_numeric else max(3, len(words) // 2)
    return 2 <= len(set(words)) <= min(most, len(words) - 1)


def _could_bound(content: Content, time: Floats, unit: str) -> bool:
    """Times that all lie on one side of the lives, and rise with them."""
    numbers = content.in_unit(unit)
    if numbers is None or content.is_serial:
        return False
    known = np.isfinite(numbers)
    ours, theirs = time[known], numbers[known]
    if np.allclose(ours, theirs, rtol=0.01) or not (all(theirs <= ours) or all(theirs >= ours)):
        return False
    if content.unit or len(ours) < 3 or not (np.ptp(ours) and np.ptp(theirs)):
        return bool(content.unit or np.ptp(theirs))
    return bool(np.corrcoef(ours, theirs)[0, 1] > 0.5)
