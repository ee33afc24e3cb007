"""Which event of a condition's trees stands for each mode, and whether its rate is enough."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.digits import with_unit
from evidence.ledger.source import Source
from evidence.ledger.words import some, tr
from evidence.methods.safety import LedTo
from evidence.methods.trees import trees_beneath
from evidence.reading.text import key

_ROUNDING = 1.005  # of a rate that is copied with three digits
_RESULTS = ["rate", "met"]


class _Event(NamedTuple):
    name: str
    words: str
    prefix: str  # of its values
    hourly: float  # its rate, or NaN if it has none


def plain(text: str) -> str:
    """Only letters and digits count, but `FC 1.1` is not `FC 11`."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(re.findall(r"[^\W_]+", key(text))))


def place_of(mode: LedTo, sheet: Sheet) -> Source:
    """The mode's row in its worksheet."""
    return sheet.ledger.tables[mode.table].row_sources[mode.row]


def check_condition(modes: list[LedTo], title: str, sheet: Sheet) -> Iterator[tuple[str, str, str]]:
    """Gives the mode, the condition and the event, for each mode that leads to the condition."""
    events = _events(sheet)
    beneath = {
        event: sheet.ledger.beneath([f"{event.prefix}.rate"])
        for event in events
        if f"{event.prefix}.rate" in sheet.ledger
    }
    modes_of = defaultdict(list)
    for mode, named in zip(modes, _by_name(modes, events), strict=True):
        found = named or [
            event
            for event, ids in beneath.items()
            if mode.rates and ids.issuperset(mode.rates) and _holds_all(event, mode, sheet)
        ]
        if found:
            modes_of[tuple(found)].append(mode)
            yield mode.title, title, found[0].words
            continue
        message = tr(
            "‘{mode}’ leads to “{condition}”, and is in no tree of that condition.",
            mode=mode.title,
            condition=title,
        )
        sheet.finding("mode-not-in-tree", "rate", message, place_of(mode, sheet), bears_on=_RESULTS)
        yield mode.title, title, tr("In no tree")
    for matched, own in modes_of.items():
        _compare_rates(own, matched, sheet)


def _events(sheet: Sheet) -> list[_Event]:
    """With no tree, the condition's own probability may hold the rates of its modes."""
    events = {}
    for tree, offer in trees_beneath(sheet.new_id("rate"), sheet).items():
        for name, label, prefix in offer.events:
            words = label or name.replace("_", " ")
            events[prefix] = _Event(name, words, prefix, _hourly(prefix, tree, sheet))
    if not events:
        return [_Event("", tr("Its rate is in the probability"), sheet.prefix, sheet["rate"])]
    return list(events.values())


def _hourly(prefix: str, tree: str, sheet: Sheet) -> float:
    """A probability q in a flight of length t stands for the rate -ln(1 - q) / t."""
    if f"{prefix}.rate" in sheet.ledger:
        return _per_hour(f"{prefix}.rate", sheet)
    chance = sheet[f"{prefix}.probability"]
    times = [id for id in (f"{tree}.flight_time", "flight_time") if sheet.known(id)]
    if not times or chance >= 1:
        return math.nan
    return -math.log1p(-chance) / sheet[times[0]]


def _per_hour(id: str, sheet: Sheet) -> float:
    return float(units.convert(sheet[id], sheet.value(id).unit, "1/h"))


def _by_name(modes: list[LedTo], events: list[_Event]) -> list[list[_Event]]:
    """An event that fits modes of several subsystems counts only for the rows that name it."""
    called = defaultdict(list)
    for event in events:
        if event.name:
            for name in {plain(event.name), plain(event.words)}:
                called[name].append(event)
    of_item = Counter((_home(mode), mode.item) for mode in modes)
    fitting = []
    homes = defaultdict(set)
    for mode in modes:
        names = list(mode.names)
        if mode.item and of_item[_home(mode), mode.item] == 1:  # then the item's event is this mode
            names += [mode.item, f"{mode.subsystem} {mode.item}"]
        fits = list(dict.fromkeys(event for name in names for event in called[plain(name)]))
        fitting.append(fits)
        for event in fits:
            homes[event].add(_home(mode))
    named = []
    for mode, fits in zip(modes, fitting, strict=True):
        own = [event for event in fits if not mode.item or len(homes[event]) == 1]
        # Of several definitions, the one with the lowest rate must be enough.
        named.append(sorted(own, key=lambda event: event.hourly)[:1])
    return named


def _home(mode: LedTo) -> str:
    """Its subsystem, or else its worksheet."""
    return plain(mode.subsystem) or mode.table


def _holds_all(event: _Event, mode: LedTo, sheet: Sheet) -> bool:
    """A share of a part's rate may be that of another of its modes."""
    return event.hourly >= sum(_per_hour(id, sheet) for id in mode.rates) * (1 - 1e-9)


def _compare_rates(modes: list[LedTo], events: tuple[_Event, ...], sheet: Sheet) -> None:
    figures: dict[tuple[str, str], float] = defaultdict(float)
    for mode in modes:
        figure = (_home(mode), mode.figure)
        figures[figure] = max(figures[figure], mode.hourly)
    of_modes = math.fsum(figures.values())
    of_events = math.fsum(event.hourly for event in events)
    if of_modes > of_events * _ROUNDING:
        message = tr(
            "The FMEA gives {higher} for {modes}. The rate that stands for that is only {lower}: "
            "{events}.",
            higher=with_unit(of_modes, "1/h"),
            modes=some(dict.fromkeys(f"‘{mode.title}’" for mode in modes)),
            lower=with_unit(of_events, "1/h"),
            events=some(event.words for event in events),
        )
        at = place_of(modes[0], sheet)
        sheet.finding("rate-below-fmea", "rate", message, at, bears_on=_RESULTS)
