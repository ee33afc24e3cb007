"""The minimal cut sets of a tree, and its single points of failure."""

import math
from collections.abc import Sequence

from evidence.analyses.fault_tree.tree import Tree
from evidence.core.fault_tree.cut_sets import CutSets
from evidence.core.fault_tree.diagram import Diagram, TooLargeError
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.words import joined, tr

LISTED = 50  # cut sets


def enter_cut_sets(tree: Tree, diagram: Diagram, chances: list[float] | None, sheet: Sheet) -> None:
    """`chances` are the probabilities of the diagram's events, if all of them are known."""
    order = diagram.least_order()
    _enter_smallest(tree, order, diagram.single_points(), sheet)
    count = None
    try:
        sets = CutSets(diagram)
    except TooLargeError:
        sets = None
    if sets:
        count = sets.count()
    why = tr("The cut sets are too involved to count. The probability is exact.")
    sheet.record(
        "cut_set_count",
        count,
        tr("Minimal cut sets"),
        method=tr("Counted exactly, with no cut-off."),
        inputs=["gates"],
        unless=("not-established", why),
    )
    if not (sets and order):
        return
    if chances is None:
        _list_smallest(tree, sets, sheet)
    else:
        _list_likeliest(tree, sets, chances, sheet)


def _enter_smallest(tree: Tree, order: int | None, singles: list[str], sheet: Sheet) -> None:
    """The order is 0 if the top event always occurs, and None if it never does."""
    never = "cannot-occur", tr("No combination of events causes the top event. Check the gates.")
    always = "always-occurs", tr("The top event occurs with no failure at all. Check the gates.")
    sheet.record(
        "min_order",
        order,
        tr("Order of the smallest cut set"),
        method=tr("The fewest events that bring the top event about."),
        inputs=["gates"],
        unless=never,
    )
    sheet.record(
        "single_points",
        None if order == 0 else len(singles),
        tr("Single points of failure"),
        method=tr("Events that bring the top event about by themselves."),
        inputs=["gates"],
        unless=always,
    )
    if not order:
        sheet.told_elsewhere("min_order", "single_points")
        code, message = always if order == 0 else never
        sheet.finding(code, "gates", message)
    if singles:
        columns = [
            Column("event", tr("Event"), singles),
            Column("label", tr("Meaning"), [tree.words(name) for name in singles]),
        ]
        label = tr("Single points of failure")
        sheet.table("single_events", label, columns, method="", inputs=["gates"])


def _events_column(tree: Tree, sets: Sequence[Sequence[str]]) -> Column:
    """The results have the names of the events, and the report their labels."""
    words = [joined(map(tree.words, names), " & ") for names in sets]
    return Column("events", tr("Events"), [", ".join(names) for names in sets], words=words)


def _list_smallest(tree: Tree, sets: CutSets, sheet: Sheet) -> None:
    """Where all events are as likely, the likeliest sets are those with the fewest."""
    equal_chances = [0.5] * len(sets.events)
    smallest = [sorted(names) for _, names in sets.largest(equal_chances, LISTED)]
    smallest.sort(key=lambda names: (len(names), names))
    columns = [
        _events_column(tree, smallest),
        Column("order", tr("Order"), [len(names) for names in smallest]),
    ]
    label = tr("The smallest minimal cut sets")
    method = tr("Those with the fewest events first.")
    sheet.table("cut_sets", label, columns, method=method, inputs=["gates"])


def _list_likeliest(tree: Tree, sets: CutSets, chances: list[float], sheet: Sheet) -> None:
    largest = sets.largest(chances, LISTED)
    whole = sheet["probability"] or math.nan
    columns = [
        _events_column(tree, [names for _, names in largest]),
        Column("order", tr("Order"), [len(names) for _, names in largest]),
        Column("probability", tr("Probability"), [product for product, _ in largest]),
        Column("share", tr("Share"), [100 * product / whole for product, _ in largest], "%"),
    ]
    method = tr(
        "Each is the product of its events. Cut sets overlap, so the shares can exceed the whole."
    )
    label = tr("The largest minimal cut sets")
    sheet.table("cut_sets", label, columns, method=method, inputs=["probability"])
