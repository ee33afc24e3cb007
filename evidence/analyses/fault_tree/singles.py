"""The single points of failure that count against a catastrophic condition."""

from collections.abc import Iterator
from itertools import compress

from evidence.analyses.fault_tree.expansion import Basic
from evidence.analyses.fault_tree.tree import Tree
from evidence.core.fault_tree.diagram import Diagram, build
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column, Finding, Value
from evidence.ledger.expression import Type
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Source
from evidence.ledger.words import some, tr
from evidence.methods.safety import NO_SINGLE_FAILURE, single_failure_message
from evidence.methods.trees import RESULTS, results_beneath, singles_beneath, value_with


def enter_single_failures(
    tree: Tree, diagram: Diagram, basics: dict[str, Basic], sheet: Sheet
) -> list[str]:
    """Gives their labels, and enters them where they are not just the cut sets of one event.

    An event that is certain is no second failure. An event that is the result of another tree
    counts as that tree's single points.
    """
    certain = [float(sheet[basics[name].worst] == 1) for name in diagram.events]
    of_gates = diagram.single_points()
    names = list(of_gates)
    if any(certain):
        slopes = diagram.birnbaum(certain, diagram.probabilities(certain))
        for name, slope, is_certain in zip(diagram.events, slopes, certain, strict=True):
            if slope == 1 and not is_certain and name not in names:
                names.append(name)
        _doubt_counts_of_gates(tree, diagram, certain, len(names) > len(of_gates), sheet)
    labels = []
    for name in names:
        id = basics[name].id
        if sheet.value(id).events:
            labels += singles_beneath(id, sheet)
        if name in tree.common or not _is_only_a_result(id, sheet):
            labels.append(tree.words(name))
    labels = list(dict.fromkeys(labels))
    if labels != [tree.words(name) for name in of_gates]:
        method = tr(
            "An event that is certain counts as no failure. One that is the result of another "
            "tree counts as the single failures of that tree."
        )
        _enter_failures(labels, method, sheet)
    return labels


def _doubt_counts_of_gates(
    tree: Tree, diagram: Diagram, certain: list[float], hides_singles: bool, sheet: Sheet
) -> None:
    """`single_points` and `min_order` follow from the gates, where a certain event is a failure."""
    names = list(compress(diagram.events, certain))
    order = diagram.least_order()
    true_order = build(tree.gates, tree.top, tree.states | dict.fromkeys(names, True)).least_order()
    message = tr(
        "These events are certain, and were counted as failures: {events}. So fewer failures bring "
        "the top event about than this result says.",
        events=some(map(tree.words, names)),
    )
    at = tree.places[names[0]]
    if hides_singles or true_order == 0:
        sheet.finding("certain-event", "single_points", message, at, if_used=True)
    if order and true_order is not None and true_order < order:
        sheet.finding("certain-event", "min_order", message, at, if_used=True)


def _is_only_a_result(id: str, sheet: Sheet) -> bool:
    """Whether the event could not occur if the top events of other trees could not."""
    if not sheet.value(id).events:
        return False
    results = results_beneath(id, sheet)
    return bool(results) and value_with(id, dict.fromkeys(results, 0), sheet) == 0


def _enter_failures(labels: list[str], method: str, sheet: Sheet) -> None:
    label = tr("Single failures")
    sheet.record("single_failures", len(labels), label, method=method, inputs=["probability"])
    if labels:
        column = Column("label", tr("Meaning"), labels)
        sheet.table("lone_failures", label, [column], method=method, inputs=["single_failures"])


def on_criterion(
    id: str, named: set[str], beneath: set[str], at: Source, ledger: Ledger
) -> Iterator[Finding]:
    """A tree that a criterion sets against the catastrophic target is a catastrophic condition."""
    values = _compared(named, beneath, ledger)
    is_against_target = any(_is_catastrophic_limit(value.id, ledger) for value in values)
    owners = {
        value.id.partition(".")[0] for value in values if value.id.partition(".")[2] in RESULTS
    }
    for tree in sorted(owners):
        if not (is_against_target or _is_catastrophic_limit(f"{tree}.objective", ledger)):
            continue
        table = ledger.tables.get(f"{tree}.single_events")
        if f"{tree}.single_failures" in ledger:
            table = ledger.tables.get(f"{tree}.lone_failures")
        if table:
            message = single_failure_message(tree, table["label"].cells)
            yield Finding("single-failure", table.id, message, at, id)


def _is_catastrophic_limit(id: str, ledger: Ledger) -> bool:
    """Whether it is that target, or a number that is made from it and from no tree."""
    waiting = [id]
    seen = {id}
    while waiting:
        value = ledger.values.get(waiting.pop())
        if value is None or value.events or value.type is not Type.NUMBER:
            continue
        if NO_SINGLE_FAILURE in value.tags:
            return True
        is_another_target = f"{value.id.partition('.')[0]}.basis" in ledger
        if not is_another_target:
            waiting += set(value.inputs) - seen
            seen.update(value.inputs)
    return False


def _compared(named: set[str], beneath: set[str], ledger: Ledger) -> list[Value]:
    """The values that the criterion names, and those that only a parameter passes on to it."""
    used = {part for entry in beneath if "." in entry for part in ledger[entry].inputs}
    return [ledger.values[entry] for entry in named | (beneath - used) if entry in ledger.values]
