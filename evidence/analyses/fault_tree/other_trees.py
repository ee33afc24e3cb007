"""What other trees of the package declare for the same events: common causes and exposures."""

from collections.abc import Iterator

from evidence.analyses.fault_tree.joining import Structure
from evidence.analyses.fault_tree.tree import Group
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.expression import Type
from evidence.ledger.words import some, tr
from evidence.methods.trees import (
    RESULTS,
    Latent,
    TreeOffer,
    results_beneath,
    sufficient_results,
    tree_of,
)
from evidence.reading.text import key

_ROUNDING = 1 + 1e-9


def compare_with_others(sheet: Sheet) -> None:
    """Blocks the results of a tree that is kinder to its events than another tree is."""
    offers = sheet.all_offered(TreeOffer)
    ours = offers.pop(sheet.prefix)
    messages: dict[str, str] = {}  # by the prefix of what the other tree declares
    for other, theirs in offers.items():
        same = _same_events(ours, theirs)
        for prefix, message in _exposures(ours, theirs, other, same, sheet):
            messages.setdefault(prefix, message)
        for prefix, message in _common_causes(ours, theirs, other, same, sheet):
            messages.setdefault(prefix, message)
    results = [name for name in RESULTS if name in sheet]
    for message in messages.values():
        sheet.finding("trees-differ", "probability", message, bears_on=results)


def doubt_products(sheet: Sheet) -> None:
    """Blocks a product of results of trees, whose events this tree gives a common cause."""
    trees = sheet.all_offered(TreeOffer)
    for group in (Group(*fields) for fields in Structure(*trees[sheet.prefix].structure).groups):
        if tree_of(group.prefix) != sheet.prefix:
            continue
        members = set(group.members)
        blocked: set[str] = set()
        for id, value in list(sheet.ledger.values.items()):
            if tree_of(id) in trees or len(members.intersection(value.events)) < 2:
                continue
            if not blocked.isdisjoint(value.inputs):
                blocked.add(id)
            elif value.type is Type.NUMBER and _multiplies(id, members, sheet):
                blocked.add(id)
                message = tr(
                    "It multiplies results as if they were independent, and the tree “{other}” "
                    "gives their events the common cause ‘{group}’. Join the trees.",
                    other=sheet.prefix,
                    group=group.label,
                )
                sheet.finding("trees-differ", id, message)


def _multiplies(id: str, members: set[str], sheet: Sheet) -> bool:
    factors = set(results_beneath(id, sheet)) - set(sufficient_results(id, sheet))
    return sum(not members.isdisjoint(sheet.value(factor).events) for factor in factors) > 1


def _same_events(ours: TreeOffer, theirs: TreeOffer) -> dict[str, str]:
    """Our name for each of their events. Two labels decide, and otherwise the name does."""
    labels = {key(name): (name, key(label)) for name, label, _ in ours.events}
    by_label = {key(label): name for name, label, _ in ours.events if label}
    same = {}
    for name, label, *_ in Structure(*theirs.structure).events:
        own_name, own_label = labels.get(key(name), ("", ""))
        if own_name and (not label or own_label in ("", key(label))):
            same[name] = own_name
        elif key(label) in by_label:
            same[name] = by_label[key(label)]
    return same


def _exposures(
    ours: TreeOffer, theirs: TreeOffer, other: str, same: dict[str, str], sheet: Sheet
) -> Iterator[tuple[str, str]]:
    prefixes = {name: prefix for name, _, prefix in ours.events}
    for failure in (Latent(*fields) for fields in theirs.latent):
        if failure.name in same and _is_less_exposed(prefixes[same[failure.name]], failure, sheet):
            message = tr(
                "‘{event}’ has an exposure of {exposure} in the tree “{other}”, and this tree "
                "counts less.",
                other=other,
                event=failure.label,
                exposure=with_unit(sheet[f"{failure.prefix}.exposure"], "h"),
            )
            yield failure.prefix, message


def _is_less_exposed(prefix: str, failure: Latent, sheet: Sheet) -> bool:
    if f"{prefix}.rate" not in sheet.ledger:
        return sheet[f"{prefix}.probability"] * _ROUNDING < sheet[f"{failure.prefix}.probability"]
    times = [sheet[id] for id in (f"{prefix}.exposure", "flight_time") if sheet.known(id)]
    return max(times, default=0) * _ROUNDING < sheet[f"{failure.prefix}.exposure"]


def _common_causes(
    ours: TreeOffer, theirs: TreeOffer, other: str, same: dict[str, str], sheet: Sheet
) -> Iterator[tuple[str, str]]:
    structure = Structure(*ours.structure)
    own_groups = [Group(*fields) for fields in structure.groups]
    for group in (Group(*fields) for fields in Structure(*theirs.structure).groups):
        members = {same[name] for name in group.members if name in same}
        if any(_covers(own, members, group, sheet) for own in own_groups if members):
            continue
        holders = {name: {name} for name in members}
        for name, _, prefix in ours.events:  # an event may be the result of a tree with a member
            if inherited := set(group.members) & set(sheet.value(f"{prefix}.probability").events):
                holders[name] = inherited
        if _must_fail_together(holders, structure):
            message = tr(
                "The tree “{other}” gives {events} the common cause “{group}”. This tree has none "
                "for them, or a smaller one.",
                other=other,
                events=some(f"‘{name}’" for name in sorted(holders)),
                group=group.label,
            )
            yield group.prefix, message


def _covers(own: Group, members: set[str], group: Group, sheet: Sheet) -> bool:
    """Whether our group has these members, with no smaller a share that fails them all."""
    if not members <= set(own.members):
        return False
    ours, theirs = (sheet[f"{one.prefix}.share_{len(one.members)}"] for one in (own, group))
    return ours * _ROUNDING >= theirs


def _must_fail_together(holders: dict[str, set[str]], structure: Structure) -> bool:
    """Whether two members meet under a gate other than `or`, where independence is not safe."""
    beneath = dict(holders)
    is_coherent = all(kind in ("and", "or", "atleast") for _, _, kind, _, _ in structure.gates)
    for name, _, kind, inputs, _ in structure.gates:  # each comes after its inputs
        branches = [beneath[part] for part in inputs if beneath.get(part)]
        beneath[name] = set().union(*branches)
        if len(branches) > 1 and len(beneath[name]) > 1 and (kind != "or" or not is_coherent):
            return True
    return False
