"""The exact probability of a fault tree's top event, its cut sets, and what matters most."""

import math

from evidence.analyses.fault_tree.dependence import check_dependence, check_flight_times, lineage
from evidence.analyses.fault_tree.drawing import draw_tree
from evidence.analyses.fault_tree.inputs import Event, FaultTree
from evidence.analyses.fault_tree.structure import Tree, read_tree
from evidence.core.fault_tree.cut_sets import CutSets
from evidence.core.fault_tree.diagram import MOST_NODES, Diagram, TooLargeError, build
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.entries import Column, Value
from evidence.ledger.figures import Axis, Names, Rows
from evidence.ledger.source import Problems, Source, refusal
from evidence.ledger.words import joined, some, tr

LISTED = 50  # cut sets


def run(given: FaultTree, sheet: Sheet) -> None:
    sheet.take(given)
    tree = read_tree(given, sheet.workspace.folder)
    ids = _enter_events(tree, sheet)
    states = {name: event.state for name, event in tree.events.items() if event.state is not None}
    try:
        diagram = build(tree.gates, tree.top, states)
    except TooLargeError as error:
        raise refusal(
            given.at(),
            f"the decision diagram of '{tree.top}' passes {MOST_NODES:,} nodes; work out branches "
            "that share no event as trees of their own, and give their probabilities as events",
        ) from error
    chances = [sheet[ids[name]] for name in diagram.events]
    is_known = not any(map(math.isnan, chances))
    true = diagram.probabilities(chances)
    of_gates = {name: true[node] for name, node in diagram.gates.items() if is_known}
    _enter_gates(tree, states, given, sheet)
    sheet.record(
        "probability",
        min(true[diagram.top], 1.0) if is_known else None,
        tr("Probability of the top event"),
        "Q",
        method=tr("Exact, from the binary decision diagram."),
        inputs=["gates", *ids.values()],
    )
    if missing := [name for name, event in tree.events.items() if not event.is_quantified]:
        message = tr(
            "These events have no probability: {names}. The cut sets follow from the gates alone.",
            names=some(missing),
        )
        sheet.finding("no-probability", "probability", message, tree.places[missing[0]])
    check_dependence(tree, ids, sheet)
    check_flight_times(tree, ids, sheet)
    events, hours = lineage(tree, ids, sheet)
    sheet.amend("probability", events=events, flight_hours=hours)
    if given.flight_time:
        sheet.derive(
            "rate", "probability / flight_time", tr("Probability per flight hour"), "Q_h", "1/h"
        )
        if _is_a_sum_of_rates(tree):
            sheet.amend("rate", flight_hours=())
    _cut_sets(tree, diagram, chances if is_known else None, sheet)
    if is_known and sheet["probability"]:
        _importance(tree, diagram, ids, diagram.birnbaum(chances, true), sheet)
    shown = {name: sheet[id] for name, id in ids.items() if sheet.known(id)}
    draw_tree(tree, shown | of_gates, sheet)


def _is_a_sum_of_rates(tree: Tree) -> bool:
    """The top event's rate is then the same for a flight of any length."""
    return all(gate.kind == "or" for gate in tree.gates.values())


def _enter_events(tree: Tree, sheet: Sheet) -> dict[str, str]:
    """Gives the id of each basic event's probability."""
    problems = Problems()
    ids = {}
    basic = {name: event for name, event in tree.events.items() if event.state is None}
    for (name, event), part in zip(basic.items(), part_names(basic), strict=True):
        with problems.gather():
            _enter_event(event, tree.words(name), sheet.part(f"events.{part}", event.at()))
            ids[name] = sheet.new_id(f"events.{part}.probability")
    problems.refuse_if_any()
    bare = [ids[name] for name, event in basic.items() if not event.is_quantified]
    # The top event's finding lists them all.
    sheet.told_elsewhere(*(id.removeprefix(f"{sheet.prefix}.") for id in bare))
    return ids


def _enter_event(event: Event, words: str, sheet: Sheet) -> None:
    sheet.take(event, of=words)
    label = joined([words, tr("Probability")], ": ")
    if not event.is_quantified:
        id = sheet.new_id("probability")
        sheet.ledger.add(Value(id=id, value=None, label=label, symbol="q", source=event.at()))
        sheet.finding("no-probability", id, tr("The event has no probability."))
    if event.source:
        sheet.cite("rate" if event.rate else "probability", event.source)
    if not event.rate:
        return
    if not event.exposure and "flight_time" not in sheet:
        raise refusal(event.at(), "a rate needs a time; give the tree its 'flight_time'")
    time = "exposure" if event.exposure else "flight_time"
    sheet.derive("probability", f"1 - exp(-rate * {time})", label, "q")
    if event.exposure and "flight_time" in sheet and sheet["exposure"] < sheet["flight_time"]:
        message = tr(
            "It is shorter than the flight, so the event counts for part of the flight only."
        )
        sheet.finding("short-exposure", "exposure", message, event.at("exposure"))


def _enter_gates(tree: Tree, states: dict[str, bool], given: FaultTree, sheet: Sheet) -> None:
    names = [name for name in tree.from_the_top() if name in tree.gates or name in states]
    places = [tree.places[name] for name in names]
    gates = [tree.gates.get(name) for name in names]
    kinds = [
        (f"{g.least}/{len(g.inputs)}" if g.least else g.kind.upper())
        if g
        else str(states[name]).upper()
        for name, g in zip(names, gates, strict=True)
    ]
    inputs = [", ".join(gate.inputs) if gate else "" for gate in gates]
    unordered = [", ".join(sorted(gate.inputs)) if gate else "" for gate in gates]
    columns = [
        Column("name", tr("Gate"), names, sources=places),
        Column("label", tr("Meaning"), [tree.labels[name] for name in names]),
        Column("type", tr("Type"), kinds, sources=places),
        Column("inputs", tr("Inputs"), inputs, sources=places, formulas=unordered),
    ]
    sheet.table(
        "gates",
        tr("Gates, from the top event down"),
        [column for column in columns if any(column.cells)],
        method="",
        inputs=[],
        source=Source(places[0].file) if given.file else given.at("gates"),
        row_sources=places,
        content_hash=tree.shape(),
    )
    if tree.unused:
        message = tr(
            "These are not under the top event, and count for nothing: {names}.",
            names=some(tree.unused),
        )
        place = tree.places[tree.unused[0]]
        is_meant = bool(given.top) and not tree.loose
        sheet.finding("not-in-tree", "gates", message, place, harmless=is_meant)


def _cut_sets(tree: Tree, diagram: Diagram, chances: list[float] | None, sheet: Sheet) -> None:
    order = diagram.least_order()
    singles = diagram.single_points()
    never = "cannot-occur", tr("No set of events brings the top event about. Check the gates.")
    method = tr("The fewest events that bring the top event about.")
    sheet.record(
        "min_order",
        order,
        tr("Order of the smallest cut set"),
        method=method,
        inputs=["gates"],
        unless=never,
    )
    method = tr("Events that bring the top event about by themselves.")
    always = "always-occurs", tr("The top event occurs with no failure at all. Check the gates.")
    count = len(singles) if order != 0 else None
    sheet.record(
        "single_points",
        count,
        tr("Single points of failure"),
        method=method,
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
            Column("label", tr("Meaning"), list(map(tree.words, singles))),
        ]
        sheet.table(
            "single_events", tr("Single points of failure"), columns, method="", inputs=["gates"]
        )
    try:
        sets = CutSets(diagram)
    except TooLargeError:
        sets = None
    sheet.record(
        "cut_set_count",
        sets.count() if sets else None,
        tr("Minimal cut sets"),
        method=tr("Counted exactly, with no cut-off."),
        inputs=["gates"],
        unless=(
            "not-established",
            tr("The cut sets are too involved to count. The probability is exact."),
        ),
    )
    if sets and order and chances is None:
        _smallest_sets(sets, sheet)
    elif sets and order and chances is not None:
        _largest_sets(sets, chances, sheet)


def _smallest_sets(sets: CutSets, sheet: Sheet) -> None:
    """Where all events are as likely, the likeliest sets are those with the fewest."""
    found = [sorted(names) for _, names in sets.largest([0.5] * len(sets.events), LISTED)]
    found.sort(key=lambda names: (len(names), names))
    columns = [
        Column("events", tr("Events"), [", ".join(names) for names in found]),
        Column("order", tr("Order"), [len(names) for names in found]),
    ]
    label = tr("The smallest minimal cut sets")
    method = tr("Those with the fewest events first.")
    sheet.table("cut_sets", label, columns, method=method, inputs=["gates"])


def _largest_sets(sets: CutSets, chances: list[float], sheet: Sheet) -> None:
    largest = sets.largest(chances, LISTED)
    whole = sheet["probability"] or math.nan
    columns = [
        Column("events", tr("Events"), [", ".join(names) for _, names in largest]),
        Column("order", tr("Order"), [len(names) for _, names in largest]),
        Column("probability", tr("Probability"), [product for product, _ in largest]),
        Column("share", tr("Share"), [100 * product / whole for product, _ in largest], "%"),
    ]
    method = tr(
        "Each is the product of its events. Cut sets overlap, so the shares can exceed the whole."
    )
    label = tr("The largest minimal cut sets")
    sheet.table("cut_sets", label, columns, method=method, inputs=["probability"])


def _importance(
    tree: Tree, diagram: Diagram, ids: dict[str, str], slopes: list[float], sheet: Sheet
) -> None:
    birnbaum = dict(zip(diagram.events, slopes, strict=True))
    shares = {name: birnbaum[name] * sheet[id] / sheet["probability"] for name, id in ids.items()}
    order = sorted(shares, key=lambda name: -float(f"{shares[name]:.9g}"))
    columns = [
        Column("event", tr("Event"), order),
        Column.of("probability", tr("Probability"), [sheet.value(ids[name]) for name in order]),
        Column("birnbaum", tr("Birnbaum"), [birnbaum[name] for name in order]),
        Column("fussell_vesely", tr("Fussell-Vesely"), [shares[name] for name in order]),
    ]
    method = tr(
        "Birnbaum’s is the derivative of the top probability by the event’s. Fussell and Vesely’s "
        "is the share of the top probability that would go if the event could not occur."
    )
    sheet.table(
        "importance", tr("Importance of the events"), columns, method=method, inputs=["probability"]
    )
    layer = Rows("", [shares[name] for name in order[:12]])
    x = Axis(tr("Fussell-Vesely importance"))
    y = Names.of(list(map(tree.words, order[:12])))
    sheet.figure("ranking", tr("The events that matter most"), x, y, [layer], inputs=["importance"])
    for name, id in ids.items():
        if birnbaum[name] < 0 and sheet.value(id).may_be:
            message = tr(
                "This event lowers the top probability, so its upper bound is not the safe side."
            )
            sheet.finding("understated", id, message, tree.places[name])
