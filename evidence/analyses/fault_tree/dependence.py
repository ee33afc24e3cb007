"""Events that are results of other trees: whether they are independent, and for this flight."""

import re
from collections import defaultdict

from evidence.analyses.fault_tree.tree import Tree
from evidence.engine.sheet import Sheet
from evidence.ledger.doubts.trees import another_flight, in_common, is_averaged, product_of_averages
from evidence.ledger.words import tr
from evidence.methods.trees import understatements
from evidence.reading.text import key

Beneath = dict[str, set[str]]  # a basic event of any tree: the events of this one that rest on it


def check_dependence(tree: Tree, ids: dict[str, str], sheet: Sheet) -> None:
    """Two events that rest on one fail together more often than their product says.

    Under `or` alone, taking them as independent errs on the safe side.
    """
    inherited = {name: sheet.value(id).events for name, id in ids.items()}
    others = {event for events in inherited.values() for event in events}
    if not others:
        return
    beneath: dict[str, Beneath] = {}
    for name, events in inherited.items():
        beneath[name] = {event: {name} for event in others.intersection(events or [name])}
    for (one, other), shared in _pairs_that_meet(tree, beneath).items():
        message = in_common(tree.words(one), tree.words(other), shared)
        sheet.finding("shared-events", "gates", message, tree.places[other])


def check_namesakes(tree: Tree, ids: dict[str, str], sheet: Sheet) -> None:
    """Two events with one label, or with names such as `Power` and `power`, may be one event."""
    events_called = defaultdict(set)
    for name in ids:
        for text in (name, tree.words(name)):
            events_called[" ".join(re.findall(r"[-+]$|\d+|[^\W\d_]+", key(text)))].add(name)
    beneath: dict[str, Beneath] = defaultdict(dict)
    for words, names in events_called.items():
        if len(names) > 1:
            for name in names:
                beneath[name][words] = {name}
    if not beneath:
        return
    for one, other in _pairs_that_meet(tree, beneath):
        message = tr(
            "The events ‘{one}’ and ‘{other}’ are called alike, and were taken as independent. If "
            "they are one event, use one name. If not, give them names and labels that differ.",
            one=one,
            other=other,
        )
        sheet.finding("shared-events", "gates", message, tree.places[other])


def _pairs_that_meet(tree: Tree, of_events: dict[str, Beneath]) -> dict[tuple[str, str], set[str]]:
    """The pairs of events that share something under a gate where it matters, and what that is."""
    is_coherent = tree.is_coherent
    beneath = dict(of_events)
    pairs: dict[tuple[str, str], set[str]] = {}
    for name, gate in tree.gates.items():  # each comes after its inputs
        joined: Beneath = {}
        for part in gate.inputs:
            for event, users in beneath.get(part, {}).items():
                earlier = joined.setdefault(event, set())
                is_safe = gate.kind == "or" and is_coherent
                if earlier and len(earlier | users) > 1 and not is_safe:
                    one, other = sorted(earlier | users)[:2]
                    pairs.setdefault((one, other), set()).add(event)
                earlier |= users
        beneath[name] = joined
    return pairs


def check_flight_times(tree: Tree, ids: dict[str, str], sheet: Sheet) -> None:
    """What another tree gives for a shorter flight is too low for this one."""
    if not sheet.known("flight_time"):
        return
    for name, id in ids.items():
        hours = sheet.value(id).flight_hours
        if hours and sum(hours) < sheet["flight_time"] * (1 - 1e-9):
            message = another_flight(tree.words(name), min(hours), sheet["flight_time"])
            sheet.finding("flight-times-differ", id, message, tree.places[name])


def check_results_used(tree: Tree, ids: dict[str, str], sheet: Sheet) -> None:
    """An average, or a probability at one moment, is too low for the flights that matter."""
    for name, id in ids.items():
        if not sheet.value(id).events:
            continue
        messages = list(understatements(id, sheet))
        if not tree.is_a_sum and is_averaged([id], sheet.ledger):
            messages.append(product_of_averages(tree.words(name)))
        for message in messages:
            sheet.finding("understated", id, message, tree.places[name])


def lineage(
    tree: Tree, ids: dict[str, str], sheet: Sheet
) -> tuple[tuple[str, ...], tuple[float, ...]]:
    """The basic events beneath the top event, also through other trees, and its flight times."""
    events = {event for name, id in ids.items() for event in sheet.value(id).events or [name]}
    hours = {time for id in ids.values() for time in sheet.value(id).flight_hours}
    if sheet.known("flight_time"):
        hours = {sheet["flight_time"]}
    return tuple(sorted(events)), tuple(sorted(hours))
