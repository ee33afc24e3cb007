"""What each row says of a life: that it ended at a time, between two, or has not ended.

A blank start is left-censored: the unit failed at some time before the end. A blank end is
right-censored: it was sound at the start, and nothing more is known.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from evidence.core.weibull import Floats
from evidence.ledger.entries import Column
from evidence.ledger.source import Problems
from evidence.ledger.words import tr
from evidence.reading.tables.headers import squeeze
from evidence.reading.tables.records import Records


class Status(Enum):
    """What the column of the status says of a unit."""

    FAILED = auto()  # which leaves open how well its time is known
    EXACT = auto()
    LEFT = auto()
    INTERVAL = auto()
    RUNNING = auto()


_WORDS = {
    Status.FAILED: ("failed", "failure", "fail", "f", "고장", "파손"),
    Status.EXACT: ("exact", "uncensored", "notcensored"),
    Status.LEFT: ("left", "leftcensored", "lcensored", "좌측중단"),
    Status.INTERVAL: ("interval", "intervalcensored", "구간중단"),
    Status.RUNNING: ("s", "c", "suspended", "suspension", "censored", "running", "survived",
                     "runout", "right", "rightcensored", "rcensored", "정상", "중단", "우측중단",
                     "런아웃"),
}  # fmt: skip
NOT_OK = ("nok", "notok", "ng")
PASSED = ("pass", "passed")
# Headers that call a column the start of an interval, and not the time of some inspection.
_STARTS = ("start", "starttime", "intervalstart", "from", "left", "lower", "lowerbound", "시작")


def status_of(text: str, role: str = "") -> Status | None:
    """What a word means in the column of that role. Yes and no are not among these words."""
    word = squeeze(text)
    if word == "none" and role == "censored":
        return Status.EXACT
    return next((status for status, words in _WORDS.items() if word in words), None)


def is_ok_or_not(words: Iterable[str]) -> bool:
    """Whether a column holds OK and NOK, and nothing else. OK alone may only mean a valid test."""
    said = {squeeze(word) for word in words}
    return "ok" in said and len(said) > 1 and said <= {"ok", *NOT_OK}


def is_pass_or_fail(words: Iterable[str]) -> bool:
    """Whether a column holds both Pass and Fail, and nothing else."""
    said = {squeeze(word) for word in words}
    others = said - set(PASSED)
    return bool(others) and others != said and others <= {"fail", "failed"}


@dataclass(frozen=True)
class Censoring:
    """Each row as in `Lives`. Where `after` is 0, the row is left-censored."""

    time: Floats
    failed: NDArray[np.bool_]
    after: Floats
    is_interpreted: bool  # some time is not the one that stands in its cell

    def in_words(self) -> list[str]:
        """How each row was read."""
        words = []
        for failed, after in zip(self.failed, self.after, strict=True):
            if not failed:
                words.append(tr("not failed"))
            elif math.isnan(after):
                words.append(tr("failed at that time"))
            elif after == 0:
                words.append(tr("failed by that time"))
            else:
                words.append(tr("failed in between"))
        return words


def read_censoring(records: Records, columns: Mapping[str, Column]) -> Censoring:
    """Refuses a row whose status and times disagree, and doubts one that has two readings."""
    ends = np.array(columns["time"].cells, float)
    starts = np.full(len(ends), np.nan)
    if "after" in columns:
        starts = np.array(columns["after"].cells, float)
    statuses = _settled(_statuses(records, columns, ends), starts, ends, records)
    problems = Problems()
    for index, status in enumerate(statuses):
        if fault := _fault(status, starts[index], ends[index], "after" in columns):
            problems.add(records.row_sources[index], fault)
    problems.refuse_if_any()
    _doubt_withdrawals(statuses, starts, ends, records)

    failed = np.array([status is not Status.RUNNING for status in statuses])
    is_left = np.array([status is Status.LEFT for status in statuses])
    time = np.where(np.isnan(ends), starts, ends)
    after = np.where(failed & (starts != ends), starts, np.nan)
    after[is_left] = 0
    return Censoring(time, failed, after, bool(is_left.any() or np.isnan(ends).any()))


def _statuses(records: Records, columns: Mapping[str, Column], ends: Floats) -> list[Status]:
    """As the column of the status has them. Without one, a row with an end has failed."""
    has_failed = list(~np.isnan(ends))
    words: list[Status | None] = [None] * len(ends)
    for role in filter(columns.__contains__, ("failed", "censored")):
        has_failed = [bool(cell) == (role == "failed") for cell in columns[role].cells]
        if role in records:
            words = [status_of(cell.text, role) for cell in records.cells(role)]
    statuses = []
    for failed, word in zip(has_failed, words, strict=True):
        if not failed:
            statuses.append(Status.RUNNING)
        elif word in (Status.EXACT, Status.LEFT, Status.INTERVAL):
            statuses.append(word)
        else:
            statuses.append(Status.FAILED)
    return statuses


def _settled(
    statuses: list[Status], starts: Floats, ends: Floats, records: Records
) -> list[Status]:
    """Decides what a failure with a blank start is: left-censored, unless the table says otherwise.

    A list of failures and suspensions may leave its last inspection blank where a failure was seen
    as it happened. Only a table that writes such failures in another way rules that out.
    """
    is_blank = np.isnan(starts)
    settled = list(statuses)
    for index in np.flatnonzero(is_blank):
        if statuses[index] is Status.INTERVAL and "after" in records:
            settled[index] = Status.LEFT
    is_failure = np.array([status is Status.FAILED for status in statuses])
    unsettled = np.flatnonzero(is_failure & is_blank)
    has_own_words = Status.LEFT in statuses or Status.INTERVAL in statuses
    if "after" not in records or has_own_words:
        return settled
    has_status = "failed" in records or "censored" in records
    shows_intervals = np.isnan(ends).any() or (is_failure & (starts == ends)).any()
    if is_blank.all() and not _is_start(records):
        return settled  # an empty column of a form
    if not is_blank.all() and (not has_status or shows_intervals or _is_start(records)):
        for index in unsettled:
            settled[index] = Status.LEFT
        return settled
    why = tr(
        "taken to have failed exactly at its time, though a blank start may mean at any time "
        "before. Write that time as its start, or else 0"
    )
    records.remark([records.rows[index] for index in unsettled], "doubtful-rows", why)
    return settled


def _is_start(records: Records) -> bool:
    return "after" in records and squeeze(records.layout.columns["after"].name) in _STARTS


def _fault(status: Status, start: float, end: float, has_starts: bool) -> str:
    """Why a row cannot be read, if it cannot."""
    if math.isnan(end) and math.isnan(start):
        return "the row has neither a start nor an end; give one"
    if math.isnan(end) and status is not Status.RUNNING:
        return "the unit has failed, and its time is blank; give the time by which it had failed"
    if status is Status.INTERVAL and not has_starts:
        return "an interval needs its start; name that column with columns: {after: HEADER}"
    if status is Status.LEFT and start > 0 and start != end:
        return "a left-censored life has no start; delete it, or write 'interval'"
    if status is Status.EXACT and not math.isnan(start) and start != end:
        return "an exact life has one time; delete the start, or write 'interval'"
    return ""


def _doubt_withdrawals(
    statuses: list[Status], starts: Floats, ends: Floats, records: Records
) -> None:
    """A unit that was withdrawn within an interval is known to have survived only its start."""
    if _is_start(records):
        rows = [
            row
            for row, status, start, end in zip(records.rows, statuses, starts, ends, strict=True)
            if status is Status.RUNNING and 0 < start < end
        ]
        why = tr(
            "taken to have survived to the end of its interval. Keep only the time at which it "
            "was last known to be sound"
        )
        records.remark(rows, "doubtful-rows", why)
