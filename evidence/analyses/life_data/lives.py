"""The table of lives: when each unit failed, or how long it has run without failing."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from evidence.analyses.life_data.censoring import Status, read_censoring, status_of
from evidence.analyses.sheet import Sheet
from evidence.core.weibull import Lives
from evidence.ledger.entries import Column, Finding
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.contents import Content
from evidence.reading.headers import Role, squeeze
from evidence.reading.records import Records, quoted
from evidence.reading.table_source import TableSource
from evidence.reading.text import key

Floats = NDArray[np.float64]

_ROLES = (
    Role("time", tr("Life"), ("hours", "age", "cycles", "time to failure", "operating time",
                              "state end time", "time to f or s", "interval end", "시간", "수명",
                              "고장 시간"),
         required=True, numeric=True),
    Role("failed", tr("Failed"), ("failure", "event", "state f or s", "고장", "고장 여부"),
         weak=("status", "state", "상태"), is_own=True),
    Role("censored", tr("Still running"), ("suspended", "suspension", "run-out", "관측 중단"),
         weak=("censor", "censoring", "censoring type", "censoring indicator"), is_own=True),
    Role("count", tr("Units"), ("quantity", "qty", "number in state", "수량", "개수"),
         weak=("n", "number", "frequency"), numeric=True, is_own=True),
    Role("after", tr("Last seen sound"), ("last inspection", "last inspected", "interval start"),
         numeric=True),
    Role("unit", tr("Unit"), ("serial", "serial number", "serial no", "sn", "specimen", "id",
                              "일련번호"), any_will_do=True, is_own=True),
)  # fmt: skip
_OPEN_END = ("*", "-", "–", ".", "na", "n/a", "nan", "inf", "+inf", "-inf", "infinity", "∞")
_ENTRY = re.compile(r"^entry( (age|time))?$|(age|time) (at|of) entry|truncat")
_SOUND = re.compile(
    r"run.?out|running|suspen|censor|surviv|(no|not|un).?fail|in service|intact|정상|중단"
)


def read_lives(source: TableSource, sheet: Sheet) -> tuple[Lives, str]:
    """The lives, and their unit."""
    records = sheet.read(source, _ROLES)
    if "failed" in records and "censored" in records and _is_second_status(records):
        records.release("censored")
    if "failed" in records and "censored" in records:
        message = "both 'failed' and 'censored' are given; keep one column"
        raise refusal(records.layout.source, message)
    _check_weak_headers(records)
    if "after" in records:
        _blank_open_ends(records)
    _doubt_rows(records)
    columns = _columns(records)
    rows = read_censoring(records, columns)
    time, failed, after = rows.time, rows.failed, rows.after
    count = np.ones(len(records))
    if "count" in columns:
        count = np.array(columns["count"].cells, float)
    problems = Problems()
    for index in np.flatnonzero(failed & (count > 0) & ((time == 0) | (after > time))):
        message = "a failure must come after zero, and after it was last seen sound"
        problems.add(records.row_sources[index], message)
    problems.refuse_if_any()

    unit, shown = columns["time"].unit, list(columns.values())
    for content in records.spare_columns():
        _doubt_column(content, records, time, unit)
    if rows.is_interpreted:
        shown.append(Column("reading", tr("Read as"), rows.in_words()))
    sheet.keep("data", tr("Lives"), records, shown)
    if "failed" not in records and "censored" not in records and failed.all():
        message = tr("No column says which units failed, so all are taken as failed.")
        sheet.finding("all-failed", "data", message)
    used = (count > 0) & (time > 0)
    return Lives(time[used], failed[used], count[used], after[used]), unit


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
    columns, problems = dict[str, Column](), Problems()
    has_intervals = "after" in records
    with problems.gather():
        columns["time"] = records.numbers("time", at_least=0, blanks=has_intervals)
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
    return columns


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
    ones = [word for word in said if re.fullmatch(r"1[.,]0+", word)]
    zeros = [word for word in said if re.fullmatch(r"0[.,]0+", word)]
    if role == "failed":
        return records.truths(role, failed + ones, running + zeros)
    return records.truths(role, running + ones, failed + zeros)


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
            if not any(status_of(word, role) for word in words) or words == {"t", "f"}:
                records.doubt_role(role, tr("nothing says which of its answers is a failure"))


def _doubt_column(content: Content, records: Records, time: Floats, unit: str) -> None:
    lacks_status = "failed" not in records and "censored" not in records
    if _ENTRY.search(key(content.header.name)) and content.filled.any():
        _doubt_entry(content, records)
    elif lacks_status and _could_be_status(content, records):
        records.doubt_column(content.header, "failed", tr("it could say which units failed"))
    elif _tells_censoring(content):
        why = tr("it could say which failures have no exact time")
        records.doubt_column(content.header, "failed", why)
    elif "count" not in records and content.could_be_counts and np.ptp(content.filled):
        records.doubt_column(content.header, "count", tr("it could be a count of units"))
    elif "after" not in records and _could_bound(content, time, unit):
        why = tr("it could be one end of an interval in which a unit failed")
        records.doubt_column(content.header, "after", why)


def _doubt_entry(content: Content, records: Records) -> None:
    """Units that failed before anyone watched them are missing, so the others look too good."""
    message = tr(
        "‘{header}’ of {file} may be the age at which a unit came under observation. The fit takes "
        "each unit as watched from new, and then gives too long a life. Add {ignoring} to the "
        "table if all were.",
        header=content.header.text,
        file=records.source,
        ignoring=f"ignore: [{quoted(content.header.text)}]",
    )
    records.remarks.append(Finding("column-not-read", "", message, records.layout.source))


def _tells_censoring(content: Content) -> bool:
    """A bare `left` is more often the side of the aircraft."""
    words = {key(text) for text in content.texts}
    found = [word for word in words if status_of(word) in (Status.LEFT, Status.INTERVAL)]
    return bool(found) and (found != ["left"] or "censor" in key(content.header.name))


def _could_be_status(content: Content, records: Records) -> bool:
    """A few different entries, or any word for a unit that has not failed."""
    words = [key(text) for text in content.texts]
    if any(status_of(word) is Status.RUNNING or _SOUND.search(word) for word in words):
        return True
    if content.unit or any(cell.blank for cell in records.cells("time")):
        return False  # blank ends have told which units are running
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
