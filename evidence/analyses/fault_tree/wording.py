"""Words in an event's label or source that give it a higher probability than its figures do."""

import math
import re

from evidence.analyses.fault_tree.inputs import Event
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.digits import with_unit
from evidence.ledger.words import tr
from evidence.methods.stated_rates import HOURS, NUMBER, ROUNDING, number, rates_in
from evidence.reading.text import key

_LATENT = re.compile(
    r"(?<!not )(?<!non-)(?<!no )(?<!never )\b(latent(ly)?|dormant|hidden (failure|fault))\b"
    r"|\(hidden\b|잠재 ?고장"
)
_CHECK = r"(?:check|test|inspect)\w*"
_TIME = rf"{NUMBER}[ -]?({HOURS}|(?:day|week|month|year|flight)s?\b)"
_INTERVALS = (
    re.compile(rf"{_CHECK}(?: \w+)? (?:every|each|interval(?: of|:| =)?) {_TIME}"),
    re.compile(rf"{_TIME} (?:check|inspection|(?:test|check) interval)"),
)
_RARELY = re.compile(
    rf"{_CHECK} (?:annually|yearly|monthly|weekly|(?:every|each|once a) (?:year|month|week))"
    r"|(?:annual|yearly|monthly|weekly) (?:check|inspection)|never (?:checked|tested|inspected)"
)
_EACH_FLIGHT = re.compile(r"pre-?flight|(?:every|each) flight\b|power-?(?:up|on)|비행 전")
_PER_HOUR = re.compile(rf"(?:\bper |\b1/){HOURS}|/ ?fh\b|시간당")
_PER_FLIGHT = re.compile(
    rf"\bper (?!{HOURS})(?:flight|mission|demand)|[×*]|\b(?:x|times|multiplied)\b"
)


def doubt_wording(event: Event, title: str, sheet: Sheet) -> None:
    """Blocks on a latent failure that lacks its exposure, and on a rate given as a probability."""
    if not sheet.known("flight_time"):
        return
    words = key("; ".join(filter(None, [title, event.source])))
    if event.rate and _lies_hidden_for_longer(words, sheet):
        message = tr(
            "The label or source of ‘{event}’ suggests that it can lie hidden for longer than the "
            "{time} that it was counted for. Give the time between its checks as its ‘exposure’.",
            event=title,
            time=with_unit(_counted_hours(sheet), "h"),
        )
        sheet.finding("exposure-missing", "probability", message, event.at())
    is_typed = event.probability and not event.probability.startswith("=")
    if is_typed and _is_for_one_hour(words, sheet):
        message = tr(
            "The label or source of ‘{event}’ gives its figure per hour, and it was taken for the "
            "whole flight of {flight}. Give it as ‘rate’, in 1/h.",
            event=title,
            flight=with_unit(sheet["flight_time"], "h"),
        )
        sheet.finding("doubtful-units", "probability", message, event.at("probability"))


def _counted_hours(sheet: Sheet) -> float:
    exposure = sheet.new_id("exposure")
    if exposure in sheet.ledger:
        return sheet[exposure]
    return sheet["flight_time"]


def _lies_hidden_for_longer(words: str, sheet: Sheet) -> bool:
    """The shortest check that the words name decides. With none, any exposure is believed."""
    if _EACH_FLIGHT.search(words):
        return False
    intervals = [
        _in_hours(number(digits), unit, sheet)
        for pattern in _INTERVALS
        for digits, unit in pattern.findall(words)
    ]
    if sheet.new_id("exposure") in sheet.ledger:
        # An aircraft flies for only some of the hours of a month.
        is_calendar = re.search(r"day|week|month|year", words)
        return not is_calendar and min(intervals, default=0) > _counted_hours(sheet) * ROUNDING
    if intervals:
        return min(intervals) > sheet["flight_time"] * ROUNDING
    return bool(_LATENT.search(words) or _RARELY.search(words))


def _in_hours(count: float, unit: str, sheet: Sheet) -> float:
    if re.fullmatch(HOURS, unit):
        return count
    if unit.startswith("flight"):
        return count * sheet["flight_time"]
    return units.convert(count, units.spell(unit), "h")


def _is_for_one_hour(words: str, sheet: Sheet) -> bool:
    """A quoted rate shows whether the probability is that of an hour, or of the whole flight."""
    hours = sheet["flight_time"]
    if hours <= 1:
        return False
    rates = [rate / 1e6 for rate in rates_in(words)]
    if not rates:
        return bool(_PER_HOUR.search(words)) and not _PER_FLIGHT.search(words)
    given = sheet["probability"]
    for rate in rates:
        is_as_quoted = math.isclose(given, rate)
        if is_as_quoted or rate / ROUNDING <= given < -math.expm1(-rate * hours) / ROUNDING:
            return True
    return False
