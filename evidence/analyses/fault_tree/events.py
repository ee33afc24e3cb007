"""The probability of each basic event."""

import math
from collections.abc import Sequence
from dataclasses import replace

from evidence.analyses.fault_tree.inputs import EXPOSURE, Event
from evidence.analyses.fault_tree.joining import two_definitions
from evidence.analyses.fault_tree.laws import LawEvent, enter_law
from evidence.analyses.fault_tree.tree import Tree
from evidence.analyses.fault_tree.wording import doubt_wording
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Value
from evidence.ledger.source import Problems, Source, refusal
from evidence.ledger.words import joined, tr
from evidence.methods.zeros import zero_figure
from evidence.reading.tables.records import quoted

_FIGURES = ("rate", "probability", "worst")


def enter_events(tree: Tree, sheet: Sheet) -> dict[str, str]:
    """Gives the prefix of each basic event's values, which may be those of a joined tree."""
    problems = Problems()
    prefixes = {}
    basic = {name: event for name, event in tree.events.items() if event.state is None}
    own = {name: event for name, event in basic.items() if name not in tree.borrowed}
    for (name, event), part in zip(own.items(), part_names(own), strict=True):
        with problems.gather():
            _enter_event(name, tree, sheet.part(f"events.{part}", event.at()))
            prefixes[name] = sheet.new_id(f"events.{part}")
    problems.refuse_if_any()
    bare = [f"{prefixes[name]}.probability" for name in own if not own[name].is_quantified]
    # The top event's finding lists them all.
    sheet.told_elsewhere(*(id.removeprefix(f"{sheet.prefix}.") for id in bare))
    for name in basic:
        for other, prefix, at in tree.elsewhere.get(name, []):
            with problems.gather():
                first = prefixes.setdefault(name, prefix)
                if not are_alike(first, prefix, _FIGURES, sheet):
                    raise refusal(at, two_definitions(name, other))
                tree.repeats.append(f"{prefix}.probability")
                if f"{other}.flight_time" not in sheet.ledger:
                    _doubt_short_exposure(f"{prefix}.exposure", at, sheet)
    problems.refuse_if_any()
    return prefixes


def are_alike(one: str, other: str, figures: Sequence[str], sheet: Sheet) -> bool:
    """Whether the events with these prefixes agree in each figure, or both lack it."""
    for figure in figures:
        ids = [f"{one}.{figure}", f"{other}.{figure}"]
        known = [sheet[id] for id in ids if sheet.known(id)]
        if len(known) == 1 or (known and not math.isclose(*known)):
            return False
    return True


def _enter_event(name: str, tree: Tree, sheet: Sheet) -> None:
    event = tree.events[name]
    sheet.take(event, of=tree.words(name))
    label = joined([tree.words(name), tr("Probability")], ": ")
    if not event.is_quantified:
        id = sheet.new_id("probability")
        sheet.ledger.add(Value(id=id, value=None, label=label, symbol="q", source=event.at()))
        sheet.finding("no-probability", id, tr("The event has no probability."))
    if event.source:
        sheet.cite("rate" if event.rate else "probability", event.source)
    _doubt_zero(event, tree.words(name), sheet)
    if name in tree.rates_as_probabilities:
        _doubt_rate_as_probability(name, event, sheet)
    if isinstance(event, LawEvent):
        enter_law(event, tree.words(name), sheet)
        return
    if event.rate:
        _keep_exposure_of_file(name, tree, sheet)
        _enter_from_rate(event, label, sheet)
        _check_rate_of_another_tree(name, tree, sheet)
    doubt_wording(event, tree.words(name), sheet)


def _doubt_zero(event: Event, title: str, sheet: Sheet) -> None:
    """A typed zero takes every cut set with this event out of the result."""
    for field, written in (("rate", event.rate), ("probability", event.probability)):
        if written and not written.startswith("=") and sheet[field] == 0:
            sheet.finding("unusual-value", field, zero_figure(title), event.at(field))


def _keep_exposure_of_file(name: str, tree: Tree, sheet: Sheet) -> None:
    """A new rate does not change how long the failure can lie hidden."""
    exposure = tree.replaced_exposures.get(name)
    if exposure is None or tree.events[name].exposure:
        return
    try:
        hours = EXPOSURE.read(exposure)
    except ValueError:
        return  # it is no time above zero, so the flight is the longer
    if "flight_time" not in sheet or hours > sheet["flight_time"]:
        label = joined([tree.words(name), EXPOSURE.label], ": ")
        sheet.enter("exposure", exposure, replace(EXPOSURE, label=label), exposure.source)


def _has_exposure(sheet: Sheet) -> bool:
    return sheet.new_id("exposure") in sheet.ledger


def _enter_from_rate(event: Event, label: str, sheet: Sheet) -> None:
    """At a constant rate λ, the probability of a failure within the time t is 1 - exp(-λ t)."""
    if not _has_exposure(sheet):
        if "flight_time" not in sheet:
            raise refusal(event.at(), "a rate needs a time; give the tree its 'flight_time'")
        sheet.derive("probability", "1 - exp(-rate * flight_time)", label, "q")
        return
    sheet.derive("probability", "1 - exp(-rate * exposure)", label, "q")
    _doubt_short_exposure(sheet.new_id("exposure"), event.at("exposure"), sheet)


def _doubt_short_exposure(id: str, at: Source, sheet: Sheet) -> None:
    if sheet.known(id, "flight_time") and sheet[id] < sheet["flight_time"]:
        message = tr(
            "It is shorter than the flight, so the event counts for part of the flight only."
        )
        sheet.finding("short-exposure", id, message, at)


def _check_rate_of_another_tree(name: str, tree: Tree, sheet: Sheet) -> None:
    """The probability of an `and` of two rises with the square of the time, and not with a rate."""
    hours = sheet.value("rate").flight_hours
    if not (hours and _has_exposure(sheet) and sum(hours) < sheet["exposure"] * (1 - 1e-9)):
        return
    message = tr(
        "The rate of ‘{event}’ comes from a tree for a flight of {flight}, and is too low for an "
        "exposure of {exposure}. Write that tree’s gates in this one, and give each of its events "
        "the exposure.",
        event=tree.words(name),
        flight=with_unit(min(hours), "h"),
        exposure=with_unit(sheet["exposure"], "h"),
    )
    sheet.finding("flight-times-differ", "probability", message, tree.places[name])


def _doubt_rate_as_probability(name: str, event: Event, sheet: Sheet) -> None:
    """Over a flight of one hour or less, the rate per hour is no less than the probability."""
    message = tr(
        "The file gives ‘{event}’ a failure rate in place of a probability, with no time. Add "
        "{as_rate} to the tree if it is a rate, or {as_probability} if not.",
        event=name,
        as_rate=f"events: {{{quoted(name)}: {{rate: …}}}}",
        as_probability=f"events: {{{quoted(name)}: {{probability: …}}}}",
    )
    is_short = sheet.known("flight_time") and sheet["flight_time"] <= 1
    sheet.finding("doubtful-units", "probability", message, event.at(), harmless=is_short)
