"""The table of lives: when each unit failed, or how long it has run without failing."""

import re
from dataclasses import replace

import numpy as np

from evidence.analyses.life_data.censoring import (
    NOT_OK,
    PASSED,
    Status,
    is_ok_or_not,
    is_pass_or_fail,
    read_censoring,
    status_of,
)
from evidence.analyses.life_data.doubts import (
    check_weak_headers,
    doubt_columns,
    doubt_serials,
    doubt_several_units,
    take_pass_or_fail,
)
from evidence.analyses.life_data.groups import doubt_sections
from evidence.analyses.life_data.inspections import doubt_inspections
from evidence.analyses.life_data.legend import follow_legend
from evidence.analyses.life_data.repairs import doubt_repairs
from evidence.core.weibull import Lives
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.methods.remarks import TICKS
from evidence.reading.tables.headers import Role, squeeze
from evidence.reading.tables.records import Records
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key

_ROLES = (
    Role("time", tr("Life"), ("hours", "age", "cycles", "time to failure", "operating time",
                              "state end time", "time to f or s", "interval end", "시간", "수명",
                              "고장 시간"),
         last_resort=("days", "weeks", "months", "kilocycles", "kcycles", "life span", "lifetime",
                      "life time", "service life", "operating hours", "running hours", "ttf"),
         required=True, numeric=True),
    Role("failed", tr("Failed"), ("failure", "event", "state f or s", "고장", "고장 여부"),
         weak=("status", "state", "상태"), is_own=True),
    Role("censored", tr("Still running"), ("suspended", "suspension", "run-out", "survived",
                                           "not failed", "관측 중단"),
         weak=("censor", "censoring", "censoring type", "censoring indicator"), is_own=True),
    Role("count", tr("Units"), ("quantity", "qty", "number in state", "수량", "개수"),
         weak=("n", "number", "frequency"), numeric=True, is_own=True),
    Role("after", tr("Last seen sound"), ("last inspection", "last inspected", "interval start"),
         numeric=True),
    Role("unit", tr("Unit"), ("serial", "serial number", "serial no", "sn", "specimen", "id",
                              "일련번호"), any_will_do=True, is_own=True),
)  # fmt: skip
_OPEN_END = ("*", "-", "–", ".", "na", "n/a", "nan", "inf", "+inf", "-inf", "infinity", "∞")
_LONGER_THAN = re.compile(r"> ?(\d.*)|(\d.*?) ?\+")  # >597 and 597+


def read_lives(source: TableSource, sheet: Sheet) -> tuple[Lives, str]:
    """Enters the table. Gives the lives that count, and the unit of their times."""
    records = sheet.read(source, _ROLES)
    _keep_one_status(records)
    take_pass_or_fail(records)
    check_weak_headers(records)
    follow_legend(records)
    if "after" in records:
        _blank_open_ends(records)
    _doubt_rows(records)
    columns = _columns(records)
    rows = read_censoring(records, columns)
    count = np.ones(len(records))
    if "count" in columns:
        count = np.array(columns["count"].cells, float)
    lives = Lives(rows.time, rows.failed, count, rows.after)
    _check_failure_times(lives, records)

    unit = columns["time"].unit
    doubt_columns(records, lives, unit)
    doubt_serials(records)
    doubt_repairs(records, lives)
    doubt_sections(records, lives)
    doubt_several_units(records, count)
    used = (count > 0) & (lives.time > 0)
    counted = Lives(lives.time[used], lives.failed[used], count[used], lives.after[used])
    doubt_inspections(records, counted)
    shown = list(columns.values())
    if rows.is_interpreted:
        shown.append(Column("reading", tr("Read as"), rows.in_words()))
    sheet.keep("data", tr("Lives"), records, shown)
    if "failed" not in records and "censored" not in records and lives.failed.all():
        message = tr("No column says which units failed, so all are taken as failed.")
        sheet.finding("all-failed", "data", message)
    return counted, unit


def _keep_one_status(records: Records) -> None:
    if "failed" not in records or "censored" not in records:
        return
    if not _is_second_status(records):
        message = "both 'failed' and 'censored' are given; keep one column"
        raise refusal(records.layout.source, message)
    records.release("censored")


def _check_failure_times(lives: Lives, records: Records) -> None:
    is_impossible = (lives.time == 0) | (lives.after > lives.time)
    problems = Problems()
    for index in np.flatnonzero(lives.failed & (lives.count > 0) & is_impossible):
        message = "a failure must come after zero, and after it was last seen sound"
        problems.add(records.row_sources[index], message)
    problems.refuse_if_any()


def _is_second_status(records: Records) -> bool:
    """Beside a column of failures, one that tells the kind of censoring only adds to it."""
    name = squeeze(records.layout.columns["censored"].name)
    return "censored" not in records.table.columns and name.startswith(("censoring", "runout"))


def _doubt_rows(records: Records) -> None:
    """A row with a blank start lacks no label, so it is judged as if it started at 0."""
    rows = list(records.rows)
    if "after" in records:
        column = records.layout.columns["after"].index
        for index, row in enumerate(rows):
            if row[column].blank:
                rows[index] = [*row[:column], replace(row[column], text="0"), *row[column + 1 :]]
    replace(records, rows=rows).doubt("time", "unit")


def _columns(records: Records) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    problems = Problems()
    has_intervals = "after" in records
    plain, outlasted = _without_plus_signs(records)
    with problems.gather():
        columns["time"] = plain.numbers("time", at_least=0, blanks=has_intervals, like="h")
        if has_intervals:
            unit = columns["time"].unit
            columns["after"] = records.numbers("after", unit, at_least=0, blanks=True)
    for role in filter(records.__contains__, ("failed", "censored")):
        with problems.gather():
            columns[role] = _truths(records, role)
    with problems.gather():
        if "count" in records:
            columns["count"] = records.numbers("count", "", at_least=0, whole=True)
    problems.refuse_if_any()
    if any(outlasted):
        _take_plus_signs(outlasted, columns, records)
    return columns


def _without_plus_signs(records: Records) -> tuple[Records, list[bool]]:
    """The table with 597 for `597+`, and for each row whether its time had such a sign."""
    column = records.layout.columns["time"].index
    rows = []
    outlasted = []
    for row in records.rows:
        plain = list(row)
        signed = _LONGER_THAN.fullmatch(row[column].text)
        if signed:
            plain[column] = replace(row[column], text=signed[1] or signed[2])
        rows.append(plain)
        outlasted.append(signed is not None)
    if not any(outlasted):
        return records, outlasted
    return replace(records, rows=rows), outlasted


def _take_plus_signs(outlasted: list[bool], columns: dict[str, Column], records: Records) -> None:
    """A time such as `597+` is that of a unit that had not failed. A status must say the same."""
    if "failed" in columns:
        has_failed = [bool(cell) for cell in columns["failed"].cells]
    elif "censored" in columns:
        has_failed = [not cell for cell in columns["censored"].cells]
    else:
        columns["censored"] = Column("censored", tr("Still running"), outlasted)
        return
    problems = Problems()
    for source, is_signed, failed in zip(records.row_sources, outlasted, has_failed, strict=True):
        if is_signed and failed:
            message = "the time says that the unit had not failed, and the status that it had"
            problems.add(source, f"{message}; correct one of them")
    problems.refuse_if_any()


def _blank_open_ends(records: Records) -> None:
    """Statistical programs write the open end of an interval as *, NA or Inf."""
    for index in (records.layout.columns[role].index for role in ("after", "time")):
        for row in records.rows:
            if key(row[index].text) in _OPEN_END:
                row[index] = replace(row[index], text="")


def _truths(records: Records, role: str) -> Column:
    """The column of the status as yes and no, whatever its words."""
    said = {key(cell.text): status_of(cell.text, role) for cell in records.cells(role)}
    running = [word for word, status in said.items() if status is Status.RUNNING]
    failed = [word for word, status in said.items() if status and word not in running]
    ones = [word for word in said if re.fullmatch(r"1[.,]0*", word)]
    zeros = [word for word in said if re.fullmatch(r"0[.,]0*", word)]
    if is_ok_or_not(said):
        failed += [word for word in said if squeeze(word) in NOT_OK]
        running += [word for word in said if squeeze(word) == "ok"]
    if role == "failed" and is_pass_or_fail(said):
        running += [word for word in said if squeeze(word) in PASSED]
    filled = [word for word in said if word]
    if "" in said and len(filled) == 1:  # one mark, and blanks for the other units
        is_run_out = role == "censored" and filled[0] in (*running, "yes", "y")
        if filled[0] in TICKS or is_run_out:
            return records.truths(role, filled, [""])
    if role == "failed":
        return records.truths(role, failed + ones, running + zeros)
    return records.truths(role, running + ones, failed + zeros)
