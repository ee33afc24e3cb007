"""What a fault tree offers to budgets and to other trees, and how a value follows from trees."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from evidence.core.fault_tree.diagram import Gate, build
from evidence.core.fault_tree.flights import Ageing, Schedule
from evidence.core.fault_tree.intervals import longest_interval
from evidence.engine.sheet import Sheet
from evidence.ledger.words import tr

RESULTS = ("probability", "worst_probability", "rate", "average_rate")
LONGEST_MEANS = tr(
    "The longest interval meets the limit if all other intervals stay as they are. A total or a "
    "tighter requirement may need a shorter one. At 0, not even a check before each flight meets "
    "the limit. The search ends at 100,000 h."
)
_MOST_SEARCHED = 200_000  # latent failures times nodes, for the longest intervals


class Latent(NamedTuple):
    """A failure that can lie hidden for longer than a flight."""

    name: str
    label: str
    prefix: str  # of its `rate` and `exposure`
    checked_with: Sequence[str]  # the items whose intervals change as one; none if it is fixed


class Timing(NamedTuple):
    """All that is needed to work a tree out again with other intervals, as plain data."""

    top: str
    gates: Sequence[tuple[str, str, tuple[str, ...], int]]  # name, kind, inputs and least
    states: Sequence[tuple[str, bool]]
    chances: Sequence[tuple[str, float]]
    ageing: Sequence[tuple[Any, ...]]
    intervals: Sequence[tuple[str, float]]
    flight_time: float
    life: float

    def schedule(self) -> Schedule:
        """Builds the diagram again."""
        gates = {name: Gate(kind, inputs, least) for name, kind, inputs, least in self.gates}
        diagram = build(gates, self.top, dict(self.states))
        chances = dict(self.chances)
        return Schedule(
            diagram,
            [chances[event] for event in diagram.events],
            [Ageing(*fields) for fields in self.ageing],
            dict(self.intervals),
            self.flight_time,
            self.life,
        )


class TreeOffer(NamedTuple):
    """Named tuples within it come back from the cache as plain ones."""

    singles: Sequence[str]  # the labels of its single points of failure
    events: Sequence[tuple[str, str, str]]  # the name, label and prefix of each
    latent: Sequence[tuple[Any, ...]]  # each a `Latent`
    is_for_one_moment: bool  # its `probability` is lower than that of other flights
    timing: tuple[Any, ...]  # a `Timing`, or empty if no interval can be searched for
    structure: tuple[Any, ...]  # for another tree that joins it


def results_beneath(id: str, sheet: Sheet) -> list[str]:
    """The results of trees that a value is made from, without those beneath them in turn."""
    trees = sheet.all_offered(TreeOffer)
    results = []
    walked = [id]
    seen = {id}
    for entry in walked:  # the list grows as it is walked
        owner, _, name = entry.partition(".")
        if owner in trees and name in RESULTS:
            results.append(entry)
            continue
        new = [part for part in dict.fromkeys(sheet.ledger[entry].inputs) if part not in seen]
        walked += new
        seen.update(new)
    # The cache must know of all that was looked at.
    sheet.workspace.wait_for([*walked, *map(tree_of, results)], sheet.source)
    return results


def tree_of(result: str) -> str:
    """The name of the tree that a result belongs to."""
    return result.partition(".")[0]


def trees_beneath(id: str, sheet: Sheet) -> dict[str, TreeOffer]:
    """Every tree that a value rests on, also through the events of another."""
    results_beneath(id, sheet)
    beneath = sheet.ledger.beneath([id])
    trees = {
        name: offer
        for name, offer in sheet.all_offered(TreeOffer).items()
        if any(f"{name}.{result}" in beneath for result in RESULTS)
    }
    sheet.workspace.wait_for(list(trees), sheet.source)
    return trees


def value_with(id: str, results: Mapping[str, float], sheet: Sheet) -> float | None:
    """The value if the trees gave these results, or None if no equations lead from them to it."""
    ledger = sheet.ledger
    between = ledger.beneath([id]) - ledger.beneath(results)
    opaque = [entry for entry in between if not getattr(ledger[entry], "equation", None)]
    if not ledger.beneath(opaque).isdisjoint(results):
        return None
    return float(ledger.sweep(id, results))


def sufficient_results(id: str, sheet: Sheet) -> list[str]:
    """The results that raise a value by themselves: the terms of a sum, and no factor of two."""
    results = results_beneath(id, sheet)
    if len(results) < 2:
        return results
    none = dict.fromkeys(results, 0.0)
    base = value_with(id, none, sheet)
    sufficient = []
    for result in results:
        of_its_tree = {other: 0.5 for other in results if tree_of(other) == tree_of(result)}
        if base is None or value_with(id, none | of_its_tree, sheet) != base:
            sufficient.append(result)
    return sufficient


def singles_beneath(id: str, sheet: Sheet) -> list[str]:
    """The single points of failure of the trees that a probability follows from."""
    trees = dict.fromkeys(map(tree_of, sufficient_results(id, sheet)))
    return [label for name in trees for label in sheet.offered(name, TreeOffer).singles]


def understatements(id: str, sheet: Sheet) -> Iterator[str]:
    """Why a probability that follows from trees may be too low for the flights of an aircraft."""
    for result in results_beneath(id, sheet):
        tree, _, name = result.partition(".")
        if name == "probability" and sheet.offered(tree, TreeOffer).is_for_one_moment:
            yield tr(
                "The probability of the tree ‘{tree}’ is that at its mission time, and is higher "
                "at other times. Use its ‘rate’.",
                tree=tree,
            )


def longest_intervals(
    schedule: Schedule,
    latent: Iterable[Latent],
    limits: Mapping[str, float],
    result: str,
    sheet: Sheet,
) -> dict[str, float]:
    """For each latent failure that has a limit on the tree's `result`, per flight hour.

    A large tree gets them only for the failures that matter most.
    """
    is_average = result.endswith(".average_rate")
    now = sheet[f"{tree_of(result)}.rate"]
    most = _MOST_SEARCHED // schedule.nodes
    if is_average:
        now = sheet[result]
        most //= 10
    items = {failure.name: tuple(failure.checked_with) for failure in latent}
    found: dict[tuple[tuple[str, ...], float], float] = {}  # by the items and their limit
    longest = {}
    for name in filter(limits.__contains__, schedule.intervals):
        search = (items[name], limits[name])
        if search not in found and len(found) < most:
            found[search] = longest_interval(schedule, *search, is_average)
        if search not in found:
            continue
        longest[name] = found[search]
        if now <= limits[name]:  # the search is cautious, and the present interval is exact
            longest[name] = max(longest[name], schedule.intervals[name])
    return longest
