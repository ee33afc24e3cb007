"""The probability of a basic event: a number, or a law of time with its arguments."""

from itertools import product

from evidence.ledger.source import refusal
from evidence.reading.exchange.open_psa.expressions import Expressions, parts_of
from evidence.reading.exchange.open_psa.files import Files
from evidence.reading.exchange.open_psa.units import (
    PLAIN,
    RATE,
    TIME,
    Amount,
    UnitsInDoubtError,
    rate_and_time,
)
from evidence.reading.markup import Element, tag
from evidence.reading.yaml_file import Keyed

# The arguments of each form, in their order. The time follows them.
_FORMS: dict[str, list[tuple[str, ...]]] = {
    "exponential": [("rate",)],
    "GLM": [("on_demand", "rate", "repair_rate")],
    "Weibull": [("scale", "shape", "shift")],
    "periodic-test": [
        ("rate", "interval", "first_test"),
        ("rate", "repair_rate", "interval", "first_test"),
        ("rate", "rate_in_test", "repair_rate", "interval", "first_test", "failed_by_test",
         "test_duration", "available_in_test", "coverage", "bad_restart"),
    ],
}  # fmt: skip
_RATES = ("rate", "repair_rate", "rate_in_test")
_TIMES = ("scale", "shift", "interval", "first_test", "test_duration", "exposure", "time")


def read_probability(expression: Element, expressions: Expressions, files: Files) -> Keyed:
    """The keys of an event. Only an exponential or a number has no `law`.

    The mission time is the flight time. Another time is an exponential's `exposure`, and
    another law's `time`.
    """
    at = files.at(expression)
    law = expressions.meant_by(expression)
    with expressions.refusing_doubtful_units(expression):
        if tag(law) not in _FORMS:
            probability = expressions.amount(expression).settled(PLAIN)
            return Keyed.of(at, probability=files.text(repr(probability), expression))
        arguments = _arguments(law, expressions, files)
        amounts = {name: expressions.amount(element) for name, element in arguments.items()}
        _check_units(amounts)
        texts = {
            name: files.text(_in_hours(name, amounts[name]), arguments[name]) for name in amounts
        }
    if tag(law) != "exponential":
        texts["law"] = files.text(tag(law), law)
    keys = Keyed.of(at, **texts)
    keys.places.update({name: text.source for name, text in texts.items()})
    return keys


def _arguments(law: Element, expressions: Expressions, files: Files) -> dict[str, Element]:
    parts = parts_of(law)
    forms = {len(names) + 1: names for names in _FORMS[tag(law)]}
    if len(parts) not in forms:
        counts = " or ".join(map(str, forms))
        raise refusal(files.at(law), f"<{tag(law)}> takes {counts} arguments; correct it")
    *others, time = parts
    arguments = dict(zip(forms[len(parts)], others, strict=True))
    if tag(expressions.meant_by(time)) == "system-mission-time":
        return arguments
    if tag(law) == "exponential":
        return arguments | {"exposure": time}
    return arguments | {"time": time}


def _check_units(amounts: dict[str, Amount]) -> None:
    """Beside an argument that is in years, a bare number could be in years too."""
    rates = [amount for name, amount in amounts.items() if name in _RATES and amount.written]
    times = [amount for name, amount in amounts.items() if name in _TIMES and amount.written]
    for rate, time in product(rates, times):
        rate_and_time(rate, time)
    for alike in (rates, times):
        if any(one.is_in_years for one in alike) and not all(one.has_unit for one in alike):
            raise UnitsInDoubtError


def _in_hours(name: str, amount: Amount) -> str:
    if name in _RATES:
        return f"{amount.settled(RATE)!r} 1/h"
    if name in _TIMES:
        return f"{amount.settled(TIME)!r} h"
    return repr(amount.settled(PLAIN))
