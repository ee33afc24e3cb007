"""Days in cells, whose order of day, month and year is not known."""

import re
from contextlib import suppress
from datetime import datetime

from evidence.reading.text import key

_FORMATS = (
    "%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y",
    "%d %m %y", "%m %d %y", "%y %m %d", "%d %b %y",
)  # fmt: skip


def days_between(first: str, last: str) -> list[int]:
    """The days from one date to another, for each order of day and month that fits both."""
    firsts = readings_of(first)
    lasts = readings_of(last)
    return [(lasts[form] - firsts[form]).days for form in firsts if form in lasts]


def readings_of(text: str) -> dict[str, datetime]:
    """The day of a cell, without its time of day, in each format that fits."""
    parts = " ".join(re.findall(r"\d+|[a-z]{3,}", key(text))[:3])
    readings = {}
    for form in _FORMATS:
        with suppress(ValueError):
            readings[form] = datetime.strptime(parts, form)
    return readings
