"""Groups of like events that can fail from one cause.

Each set of k members gets an event of its own, which takes a share of a member's rate or
probability. A member is then the `or` of all the events that hold it.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from evidence.analyses.fault_tree.events import are_alike
from evidence.analyses.fault_tree.inputs import FACTOR, CommonCause, Event
from evidence.analyses.fault_tree.laws import worst_id
from evidence.analyses.fault_tree.tree import Group, Tree
from evidence.core.fault_tree.diagram import Gate
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.digits import significant
from evidence.ledger.entries import Column
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import joined, tr
from evidence.reading.yaml_file import Keyed

_CITATION = "Open-PSA, meta-logical layer"
_MODELS = {
    "beta": tr("Beta factor"),
    "mgl": tr("Multiple Greek letters"),
    "alpha": tr("Alpha factors"),
    "phi": tr("Phi factors"),
}
_SUM_TOLERANCE = 0.005  # published factors are rounded


class Basic(NamedTuple):
    """An event of the diagram."""

    id: str  # of its probability
    worst: str  # the same, in its worst flight
    members: tuple[str, ...]  # the events as they are written that it makes occur
    share: str = ""  # the id of its share of a member's figure
    splits_rate: bool = False


def enter_groups(tree: Tree, prefixes: dict[str, str], sheet: Sheet) -> None:
    """Enters the factors and shares of the tree's own groups, and checks every group's members."""
    for (name, given), part in zip(tree.causes.items(), part_names(tree.causes), strict=True):
        own = sheet.part(f"common_causes.{part}", given.at())
        label = given.label or name.replace("_", " ")
        _enter_factors(given, label, own)
        for size, formula in _shares(given).items():
            words = tr("Share for {count} of the members together", count=size)
            words = joined([label, words], ": ")
            own.derive(
                f"share_{size}", formula, words, f"s_{size}", "", ["model"], citation=_CITATION
            )
        members = tuple(map(str, given.members))
        tree.add_group(
            Group(name, label, members, own.prefix, name not in tree.of_file), given.at()
        )
    tree.groups = _each_once(tree, sheet)
    for group in tree.groups:
        _check_members(group, prefixes, tree, sheet)


def _check_members(group: Group, prefixes: dict[str, str], tree: Tree, sheet: Sheet) -> None:
    """The models are for like items. Only their exposures may differ."""
    first, *others = group.members
    for name in others:
        pair = (prefixes[first], prefixes[name])
        figures = ["rate", "probability", "worst"]
        if all(f"{own}.rate" in sheet.ledger and f"{own}.law" not in sheet.ledger for own in pair):
            figures = ["rate"]
        if not are_alike(*pair, figures, sheet):
            raise refusal(
                tree.places[name],
                f"'{name}' differs from '{first}'; give the members of '{group.name}' the same "
                "rate, or the same probability",
            )


def _enter_factors(given: CommonCause, label: str, sheet: Sheet) -> None:
    sheet.take(given, of=label)
    for number, factor in enumerate(given.factors, 1):
        words = joined([label, tr("Factor {number}", number=number)], ": ")
        mark = replace(FACTOR, label=words, symbol=f"f_{number}")
        sheet.enter(f"factor_{number}", factor, mark, getattr(factor, "source", given.at()))
        sheet.cite(f"factor_{number}", given.source or "")
    factors = [sheet[f"factor_{number}"] for number in range(1, len(given.factors) + 1)]
    if factors[-1] == 0 or (given.model == "mgl" and 0 in factors):
        message = tr(
            "A factor of ‘{group}’ is zero or missing, so no one cause makes all its members fail.",
            group=label,
        )
        sheet.finding("unusual-value", "model", message, given.at("factors"))
    if given.model in ("alpha", "phi") and abs(sum(factors) - 1) > _SUM_TOLERANCE:
        message = tr(
            "The factors of ‘{group}’ add up to {total}, and not to 1.",
            group=label,
            total=significant(sum(factors)),
        )
        sheet.finding("unusual-value", "model", message, given.at("factors"))


def _shares(given: CommonCause) -> dict[int, str]:
    """Q_k / Q for each size k of a set, with n members and C = binomial(n - 1, k - 1).

    Beta: 1 - β for one member, and β for all. Multiple Greek letters: ρ_2 ⋯ ρ_k (1 - ρ_k+1) / C.
    Alpha: k α_k / (C Σ i α_i). These are from the Open-PSA format, which gives no formula for phi.
    That one is φ_k, as in SCRAM.
    """
    count = len(given.members)
    if given.model == "beta":
        return {1: "1 - factor_1", count: "factor_1"}
    weighted = " + ".join(["factor_1", *(f"{i} * factor_{i}" for i in range(2, count + 1))])
    shares = {}
    for size in range(1, count + 1):
        if given.model == "mgl":
            terms = [f"factor_{number}" for number in range(1, size)]
            if size < count:
                terms.append(f"(1 - factor_{size})")
            formula = " * ".join(terms)
        elif given.model == "alpha":
            formula = f"{size} * factor_{size} / ({weighted})"
        else:
            formula = f"factor_{size}"
        sets = math.comb(count - 1, size - 1)
        if sets > 1 and given.model != "phi":
            formula += f" / {sets}"
        shares[size] = formula
    return shares


def _share_ids(group: Group, sheet: Sheet) -> dict[int, str]:
    ids = {size: f"{group.prefix}.share_{size}" for size in range(1, len(group.members) + 1)}
    return {size: id for size, id in ids.items() if id in sheet.ledger}


def _each_once(tree: Tree, sheet: Sheet) -> list[Group]:
    """Joined trees may each state the same group. Otherwise an event is in one group at most."""

    def definition(group: Group) -> tuple[object, ...]:
        shares = [(size, f"{sheet[id]:.9g}") for size, id in _share_ids(group, sheet).items()]
        return sorted(group.members), shares, group.splits_rate

    by_name: dict[str, Group] = {}
    homes: dict[str, str] = {}
    for group in tree.groups:
        at = tree.group_places[group.prefix]
        first = by_name.setdefault(group.name, group)
        if definition(first) != definition(group):
            message = (
                f"the common cause '{group.name}' has two definitions; keep one, or rename one"
            )
            raise refusal(at, message)
        if first.prefix != group.prefix:
            tree.repeats += _share_ids(group, sheet).values()
        for member in group.members:
            if homes.setdefault(member, group.name) != group.name:
                message = f"'{member}' is in both '{homes[member]}' and '{group.name}'"
                raise refusal(at, f"{message}; write one of these causes as an event in the gates")
    return list(by_name.values())


def expand(written: Tree, prefixes: dict[str, str], sheet: Sheet) -> tuple[Tree, dict[str, Basic]]:
    """The tree with its common causes as events, and each basic event of that tree."""
    used = set(written.beneath(written.top))
    basics = {
        name: Basic(f"{prefix}.probability", worst_id(prefix, sheet), (name,))
        for name, prefix in prefixes.items()
        if name in used
    }
    if not written.groups:
        return written, basics
    tree = replace(written, gates={}, labels=dict(written.labels), places=dict(written.places))
    tree.events = {name: event for name, event in written.events.items() if name in used}
    tree.common = set()
    causes: dict[str, list[str]] = {}  # by member
    split: dict[str, Basic] = {}
    for group in written.groups:
        for members, share in _sets(group, used, sheet):
            name = _add_event(group, members, written, tree)
            split[name] = Basic("", "", members, share, group.splits_rate)
            for member in used.intersection(members):
                causes.setdefault(member, []).append(name)
    for (name, basic), part in zip(split.items(), part_names(split), strict=True):
        title = tree.words(name)
        basics[name] = _enter_split(basic, title, prefixes, sheet.part(f"split_events.{part}"))
    gate_of = {member: f"{member} (any cause)" for member in prefixes if member in causes}
    for member, name in gate_of.items():
        _claim(name, written.words(member), written.places[member], tree)
        tree.gates[name] = Gate("or", tuple(causes[member]))
    for name, gate in written.gates.items():
        inputs = tuple(gate_of.get(part, part) for part in gate.inputs)
        tree.gates[name] = Gate(gate.kind, inputs, gate.least)
    _tabulate(written, sheet)
    return tree, basics


def _sets(group: Group, used: set[str], sheet: Sheet) -> Iterator[tuple[tuple[str, ...], str]]:
    """The sets of members that can fail together and bear on the tree, each with its share."""
    for size, share in _share_ids(group, sheet).items():
        if size > 1 and sheet[share] == 0:
            continue
        for members in combinations(group.members, size):
            if not used.isdisjoint(members):
                yield members, share


def _add_event(group: Group, members: tuple[str, ...], written: Tree, tree: Tree) -> str:
    """A member that fails by itself keeps its name."""
    if len(members) == 1:
        tree.labels[members[0]] = tr("{event}, by itself", event=written.words(members[0]))
        return members[0]
    name = f"{group.name} (all)"
    label = tr("Common cause: {group}", group=group.label)
    if len(members) < len(group.members):
        name = f"{group.name} ({' + '.join(members)})"
        label = tr("Common cause: {group}", group=joined(map(written.words, members), " + "))
    at = written.group_places[group.prefix]
    _claim(name, label, at, tree)
    tree.events[name] = Event.read(Keyed(at), at)
    tree.common.add(name)
    return name


def _claim(name: str, label: str, at: Source, tree: Tree) -> None:
    if name in tree.places:
        raise refusal(tree.places[name], f"'{name}' names a part of a common cause; rename it")
    tree.labels[name] = label
    tree.places[name] = at


def _enter_split(basic: Basic, title: str, prefixes: dict[str, str], sheet: Sheet) -> Basic:
    """Where the members' exposures differ, a common cause takes the longest."""
    ledger = sheet.ledger
    of_members = [prefixes[member] for member in basic.members]
    member = max(of_members, key=lambda prefix: sheet[worst_id(prefix, sheet)])
    has_plain_rate = f"{member}.rate" in ledger and f"{member}.law" not in ledger
    splits_rate = basic.splits_rate and has_plain_rate
    formula = f"{basic.share} * {member}.probability"
    if splits_rate:
        time = f"{member}.exposure" if f"{member}.exposure" in ledger else "flight_time"
        formula = f"1 - exp(-{basic.share} * {member}.rate * {time})"
    sheet.derive("probability", formula, joined([title, tr("Probability")], ": "), "q")
    worst = id = sheet.new_id("probability")
    if worst_id(member, sheet) != f"{member}.probability":
        label = joined([title, tr("Probability at the worst time")], ": ")
        sheet.derive("worst", f"{basic.share} * {member}.worst", label, "q_max")
        worst = sheet.new_id("worst")
    return basic._replace(id=id, worst=worst, splits_rate=splits_rate)


def _tabulate(tree: Tree, sheet: Sheet) -> None:
    groups = tree.groups
    models = [_MODELS[str(sheet.value(f"{group.prefix}.model").value)] for group in groups]
    members = [joined(map(tree.words, group.members), "; ") for group in groups]
    together = [sheet.value(f"{group.prefix}.share_{len(group.members)}") for group in groups]
    columns = [
        Column(
            "name",
            tr("Group"),
            [group.name for group in groups],
            words=[group.label for group in groups],
        ),
        Column(
            "members", tr("Members"), [", ".join(group.members) for group in groups], words=members
        ),
        Column("model", tr("Model"), models),
        Column.of("share", tr("Share that fails them all"), together),
    ]
    shares = [id for group in groups for id in _share_ids(group, sheet).values()]
    sheet.table("groups", tr("Common causes"), columns, method="", inputs=shares)
