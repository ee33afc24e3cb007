"""Failure rates that free text quotes, as `datasheet MTBF 50,000 h` does."""

import re

from evidence.ledger import units
from evidence.reading.text import key

ROUNDING = 1.05  # a quoted figure may have been rounded by this much

# For texts as `key` gives them. A comma before three digits groups them, and is else a point.
NUMBER = r"(?<![\w.,^-])((?:[1-9]\d{0,2}(?:[, ]\d{3})+(?!\d)|\d+)(?:[.,]\d+)?(?:e[-+]?\d{1,2})?)"
HOURS = r"(?:(?:flight|flying|operating)[ -])?(?:hours?|hrs?|h|fh)\b"
_RATE_UNITS = {  # each in FPMH
    r"fits?\b": 1e-3,
    r"fpmh\b": 1.0,
    rf"(?:failures ?)?(?:per |/ ?)(?:million|10\^?6|1e6) ?{HOURS}": 1.0,
    rf"% ?(?:per |/ ?)1,?000 ?{HOURS}": 10.0,
}
_PER_HOUR = rf"(?:failures ?)?(?:per |1?/ ?){HOURS}"
_TIMES = {"": 1.0, "k": 1e3, "m": 1e6, "million": 1e6}
_TIME = rf"{NUMBER} ?(k|m|million|) ?({HOURS}|years?\b|yrs?\b|시간)"
_MTBF = (rf"\bmt[bt]f\b[^\d;]{{0,20}}{_TIME}", rf"{_TIME} mt[bt]f\b")
_POWER = re.compile(r" ?[x×*] ?10\^?[-−](?=\d)")


def number(text: str) -> float:
    """The value of a match of `NUMBER`."""
    text = re.sub(r"(?<!^0),(?=\d{3}(?!\d))| ", "", text)
    return float(text.replace(",", "."))


def rates_in(text: str) -> list[float]:
    """Each rate or MTBF that the text quotes with its unit, as a rate in FPMH."""
    text = _POWER.sub("e-", key(text))
    rates = []
    for unit, in_fpmh in _RATE_UNITS.items():
        rates += [number(found) * in_fpmh for found in re.findall(f"{NUMBER} ?{unit}", text)]
    per_hour = map(number, re.findall(f"{NUMBER} ?{_PER_HOUR}", text))
    rates += [rate * 1e6 for rate in per_hour if rate < 0.1]  # more are cycles, or a price
    for pattern in _MTBF:
        for digits, times, unit in re.findall(pattern, text):
            hours = number(digits) * _TIMES[times]
            if unit.startswith("y"):
                hours = units.convert(hours, "yr", "h")
            if hours:
                rates.append(1e6 / hours)
    return rates


def rate_units_in(text: str) -> list[float]:
    """The units of failure rates that stand with no number, each in FPMH: 1 for `in FPMH`."""
    found = []
    for unit, in_fpmh in _RATE_UNITS.items():
        if re.search(rf"(?<![\w%])(?<![\d%] )(?<!from ){unit}", key(text)):
            found.append(in_fpmh)
    return found
