"""Whether the dates of a record leave room for its rig times."""

import re
from collections.abc import Sequence
from datetime import datetime
from itertools import product

from evidence.ledger.words import tr
from evidence.reading.tables.records import Records
from evidence.reading.text import key

_START = re.compile(r"start|begin|\bfrom\b|시작")
_END = re.compile(r"\bend|finish|complet|stop|\bto\b|종료")
_FORMATS = (
    "%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y",
    "%d %m %y", "%m %d %y", "%y %m %d", "%d %b %y",
)  # fmt: skip


def doubt_dates(records: Records, hours: Sequence[float]) -> None:
    """Blocks on a specimen that ran longer than from its first day to the end of its last."""
    contents = records.spare_columns()
    starts = [content for content in contents if _START.search(key(content.header.name))]
    ends = [content for content in contents if _END.search(key(content.header.name))]
    for start, end in product(starts, ends):
        rows = []
        for row, first, last, ran in zip(records.rows, start.texts, end.texts, hours, strict=True):
            spans = _spans_in_hours(first, last)
            if start is not end and spans and max(spans) < ran:
                rows.append(row)
        what = tr(
            "its rig time is longer than the time from ‘{start}’ to ‘{end}’. Correct one of them",
            start=start.header.text,
            end=end.header.text,
        )
        records.remark(rows, "doubtful-rows", what)


def _spans_in_hours(first: str, last: str) -> list[int]:
    """The hours in these days and all between, for each order of day and month that fits both."""
    spans = []
    for form in _FORMATS:
        try:
            days = (_day(last, form) - _day(first, form)).days + 1
        except ValueError:
            continue
        spans.append(24 * days)
    return spans


def _day(text: str, form: str) -> datetime:
    """The day of a cell, without its time of day."""
    parts = re.findall(r"\d+|[a-z]{3,}", key(text))
    return datetime.strptime(" ".join(parts[:3]), form)
