"""Time stamps as seconds: the time of day, its date and its offset from UTC."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import islice
from typing import NamedTuple

import numpy as np

from evidence.ledger.source import refusal
from evidence.reading.logs.cells import MISSING, MONTHS, WEEKDAYS, narrow
from evidence.reading.logs.log import Floats
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header, squeeze

_HOUR = 3600
_DAY = 86_400
_TIME = re.compile(
    r"(?:(?P<half_before>오전|오후|[ap]m)\s*)?(?<![\d:])(?:(?P<day>\d{3}):(?=\d\d:\d\d:))?"
    r"(?P<hours>\d{1,6}):(?P<minutes>[0-5]\d)"
    r"(?::(?P<seconds>[0-6]\d(?:[.,]\d+|:\d{3})?))?(?![\d:]|[.,]\d)"
    r"(?:\s*(?P<half_after>[ap]m)\b)?"
    r"(?:\s*(?:utc|gmt)?(?P<sign>[-+−])(?P<shift>\d\d?)(?::?(?P<shift_minutes>\d\d))?(?![-\d/.])"
    r"|\s*(?P<utc>z|utc|gmt)\b)?"
)
_STOPWATCH = re.compile(r"(\d{1,4}):([0-5]\d[.,]\d+)")  # minutes, and seconds with decimals
_DATE_COLUMNS = ("date", "lcldate", "localdate", "utcdate", "datum", "날짜", "일자")
_EXAMPLE = "write it as 13:05:59 or 2026-03-29T13:05:59+09:00"


class _Stamp(NamedTuple):
    seconds: float  # since the midnight of its date, on the clock that wrote it
    offset: int | None  # seconds ahead of UTC
    rest: str  # the date, if there is one
    has_seconds: bool


def holds_stamps(cells: Sequence[Cell]) -> bool:
    """Whether a column holds times of day. A stamp at midnight may be a bare date."""
    filled = (cell.text for cell in cells if cell.text not in MISSING)
    return any(re.search(r"\d:\d\d", narrow(text)) for text in islice(filled, 2))


def date_column(headers: Sequence[Header], clock: Header) -> Header | None:
    """The column beside a time of day that holds its date."""
    for index in (clock.index - 1, clock.index + 1):
        for header in headers:
            if (
                header.index == index
                and squeeze(re.split(r"[(\[]", header.text)[0]) in _DATE_COLUMNS
            ):
                return header
    return None


def _parse(cell: Cell, header: Header) -> _Stamp:
    text = narrow(cell.text).lower()
    if re.fullmatch(r"\d{4}-\d\d-\d\d|\d\d?-[a-z]{3}-\d{4}|\d\d?[/.]\d\d?[/.]\d{4}", text):
        return _Stamp(0, None, text, True)
    parts = _TIME.search(text)
    rest = ""
    if parts:
        rest = f"{text[: parts.start()].removesuffix('t')} {text[parts.end() :]}".strip(" ,_[]")
    # Without a date, 12:30 could be hours and minutes, or minutes and seconds.
    if not parts or not (parts["seconds"] or re.search(r"\d", rest)):
        raise refusal(cell.source, f"'{cell.text}' under '{header.text}' is not a time; {_EXAMPLE}")
    hours = int(parts["hours"])
    if half := parts["half_before"] or parts["half_after"]:
        hours %= 12
        if half in ("pm", "오후"):
            hours += 12
    if parts["day"]:  # IRIG time starts with the day of the year
        rest = f"day {parts['day']}"
    seconds = float(re.sub("[,:]", ".", parts["seconds"] or "0"))
    offset = None
    if parts["utc"]:
        offset = 0
    elif parts["sign"]:
        offset = 3600 * int(parts["shift"]) + 60 * int(parts["shift_minutes"] or 0)
        if parts["sign"] != "+":
            offset = -offset
    of_day = 3600 * hours + 60 * int(parts["minutes"]) + seconds
    return _Stamp(of_day, offset, rest, bool(parts["seconds"]))


def _day(text: str, order: str) -> int | None:
    """The number of the day that a date means, with its parts in an order such as `dmy`."""
    figures = re.findall(r"\d{1,8}", text)
    months = [MONTHS.index(word[:3]) + 1 for word in _words(text) if word[:3] in MONTHS]
    if text.startswith("day ") and figures:
        return int(figures[0])
    if len(figures) == 1 and len(figures[0]) == 8:
        figures = [figures[0][:4], figures[0][4:6], figures[0][6:]]
    if months:
        figures.insert(order.index("m"), str(months[0]))
    if len(figures) != 3:
        return None
    parts = dict(zip(order, figures, strict=True))
    is_dotted = re.search(r"\d\.\d+\.\d", text)
    if len(parts["y"]) not in (2, 4) or len(parts["d"]) > 2 or (is_dotted and order == "mdy"):
        return None
    year = int(parts["y"])
    if len(parts["y"]) == 2:
        year += 2000
    try:
        return date(year, int(parts["m"]), int(parts["d"])).toordinal()
    except ValueError:
        return None


def _words(text: str) -> list[str]:
    return re.findall("[a-z]{2,}", text)


def _zone(text: str) -> list[str]:
    """The words of a stamp that are no part of its date, such as CET."""
    return [word for word in _words(text) if word[:3] not in MONTHS + WEEKDAYS]


def _offsets(stamps: list[_Stamp], cells: list[Cell]) -> Floats:
    """How far each stamp's clock is ahead of UTC. They must all say, or all be on one clock."""
    zones = {rest: _zone(rest) for rest in {stamp.rest for stamp in stamps}}
    first = stamps[0]
    for stamp, cell in zip(stamps, cells, strict=True):
        is_other_zone = stamp.offset is None and zones[stamp.rest] != zones[first.rest]
        if is_other_zone or (stamp.offset is None) != (first.offset is None):
            message = f"'{cell.text}' is not in the time zone of '{cells[0].text}'"
            raise refusal(cell.source, f"{message}; give every stamp its offset, such as +09:00")
    return np.array([stamp.offset or 0 for stamp in stamps], np.float64)


def _days(dates: list[str], of_day: Floats, cells: list[Cell]) -> Floats:
    """The day of each stamp. 01/02/2026 is read only where the column shows which is meant."""
    distinct = list(dict.fromkeys(dates))
    possible = []
    stumbles = []
    for order in ("ymd", "dmy", "mdy"):
        days = {text: _day(text, order) for text in distinct}
        if unread := [text for text, day in days.items() if day is None]:
            stumbles.append(dates.index(unread[0]))
        else:
            possible.append(np.array([days[text] for text in dates], np.float64))
    if not possible and len(distinct) == 1:
        return np.zeros(len(dates))
    if not possible:
        cell = cells[max(stumbles)]
        raise refusal(cell.source, f"the date of '{cell.text}' cannot be read; {_EXAMPLE}")
    if all(np.array_equal(np.diff(days), np.diff(possible[0])) for days in possible):
        return possible[0]
    # A log that runs through midnight in one reading does not leap by a month in another.
    for days_read in possible:
        steps = np.diff(of_day + _DAY * days_read)[np.diff(days_read) != 0]
        if (np.abs(steps) < _DAY / 2).all():
            return days_read
    cell = cells[dates.index(distinct[1])]
    message = f"in the date of '{cell.text}' the day cannot be told from the month"
    raise refusal(cell.source, f"{message}; write dates as 2026-03-29")


def _has_figures(texts: list[str]) -> bool:
    return any(re.search(r"\d", text) for text in set(texts))


def _stopwatch_times(cells: list[Cell]) -> Floats | None:
    """Times like 09:59.8, if all are so. Excel writes them without the hours."""
    times = []
    for cell in cells:
        parts = _STOPWATCH.fullmatch(narrow(cell.text))
        if parts is None:
            return None
        times.append(60 * int(parts[1]) + float(parts[2].replace(",", ".")))
    if max(times) < _HOUR:
        return np.unwrap(times, period=_HOUR)
    return np.array(times)


class Stamps:
    """Reads the columns of time of one log, in seconds from the first stamp that it read."""

    def __init__(self) -> None:
        self.origin: tuple[float, float] | None = None  # a day, and the seconds into it

    def seconds(self, cells: Sequence[Cell], header: Header, dates: Sequence[Cell] = ()) -> Floats:
        """NaN where a stamp is missing. `dates` is the column of dates, if they have their own."""
        known = [index for index, cell in enumerate(cells) if cell.text not in MISSING]
        filled = [cells[index] for index in known]
        times = _stopwatch_times(filled)
        if times is None:
            beside = [narrow(dates[index].text).lower() for index in known if dates]
            times = self._times_of_day(filled, header, beside)
        values = np.full(len(cells), np.nan)
        values[known] = times
        return values

    def _times_of_day(self, cells: list[Cell], header: Header, beside: list[str]) -> Floats:
        stamps = [_parse(cell, header) for cell in cells]
        times = np.array([stamp.seconds for stamp in stamps]) - _offsets(stamps, cells)
        dates = [stamp.rest for stamp in stamps]
        lacks_a_date = bool(set(beside) & {text.lower() for text in MISSING})
        if beside and not lacks_a_date and not _has_figures(dates):
            dates = beside
        days = np.zeros(len(times))
        if _has_figures(dates):
            days = _days(dates, times, cells)
        elif times.max() < _DAY or any(stamp.offset for stamp in stamps):
            times = np.unwrap(times, period=_DAY)  # with no date, a step back of hours is midnight
        # Day 0 stands for no date. Columns with dates and without cannot share an origin.
        if self.origin is None or (self.origin[0] == 0) != (days[0] == 0):
            self.origin = days[0], times[0]
        first_day, first_time = self.origin
        times = times + _DAY * (days - first_day) - first_time
        for index in np.flatnonzero(np.diff(times) == 0):
            if not stamps[index].has_seconds:
                message = f"'{cells[index].text}' is the time of several samples"
                raise refusal(cells[index].source, f"{message}; export the stamps with seconds")
        return np.asarray(times)
