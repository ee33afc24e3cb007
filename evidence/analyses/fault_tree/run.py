"""The exact probability of a fault tree's top event, its cut sets, and what matters most."""

import math

from evidence.analyses.fault_tree.causes import explain
from evidence.analyses.fault_tree.common_causes import enter_groups
from evidence.analyses.fault_tree.cut_sets import enter_cut_sets
from evidence.analyses.fault_tree.dependence import (
    check_dependence,
    check_flight_times,
    check_namesakes,
    check_results_used,
    lineage,
)
from evidence.analyses.fault_tree.drawing import draw_tree
from evidence.analyses.fault_tree.events import enter_events
from evidence.analyses.fault_tree.expansion import Basic, expand
from evidence.analyses.fault_tree.inputs import FaultTree
from evidence.analyses.fault_tree.joining import structure_of, tabulate_shared
from evidence.analyses.fault_tree.latent import latent_failures
from evidence.analyses.fault_tree.moments import doubt_moments
from evidence.analyses.fault_tree.other_trees import compare_with_others, doubt_products
from evidence.analyses.fault_tree.per_hour import enter_rates
from evidence.analyses.fault_tree.singles import enter_single_failures, on_criterion
from evidence.analyses.fault_tree.structure import read_tree
from evidence.analyses.fault_tree.tree import Tree
from evidence.core.fault_tree.diagram import MOST_NODES, Diagram, TooLargeError, build
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.figures import Axis, Names, Rows
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import some, tr
from evidence.methods.trees import TreeOffer

__all__ = ["afterwards", "explain", "on_criterion", "run"]

_DRAWN = 12  # events in the figure of importance


def run(given: FaultTree, sheet: Sheet) -> None:
    """Works the tree out on its binary decision diagram, in which a repeated event counts once."""
    sheet.take(given)
    written = read_tree(given, sheet)
    prefixes = enter_events(written, sheet)
    enter_groups(written, prefixes, sheet)
    tree, basics = expand(written, prefixes, sheet)
    ids = {name: basic.id for name, basic in basics.items()}
    diagram = _diagram(tree, given)
    chances = [sheet[ids[name]] for name in diagram.events]
    is_known = not any(map(math.isnan, chances))
    of_nodes = diagram.probabilities(chances)
    _enter_gates(tree, given, sheet)
    tabulate_shared(written, sheet)
    as_written = {name: f"{prefix}.probability" for name, prefix in prefixes.items()}
    _enter_top(
        min(of_nodes[diagram.top], 1.0) if is_known else None, written, as_written, basics, sheet
    )
    latent = latent_failures(written, prefixes, sheet)
    doubts = list(doubt_moments(written, prefixes, diagram, basics, sheet))
    timing = enter_rates(given, tree, diagram, basics, latent, doubts, sheet)
    enter_cut_sets(tree, diagram, chances if is_known else None, sheet)
    shown = {name: sheet[id] for name, id in ids.items() if sheet.known(id)}
    if is_known:
        shown |= {name: of_nodes[node] for name, node in diagram.gates.items()}
        if sheet["probability"]:
            _importance(tree, diagram, ids, diagram.birnbaum(chances, of_nodes), sheet)
    draw_tree(tree, shown, sheet)
    offer = TreeOffer(
        singles=enter_single_failures(tree, diagram, basics, sheet),
        events=[(name, written.labels[name], prefixes[name]) for name in ids if name in prefixes],
        latent=latent,
        is_for_one_moment=bool(doubts) or "worst_probability" in sheet,
        timing=timing,
        structure=structure_of(written, prefixes, sheet.prefix),
    )
    sheet.offer(offer)


def afterwards(given: FaultTree, sheet: Sheet) -> None:
    """Sets the tree against the other trees of the package."""
    compare_with_others(sheet)
    doubt_products(sheet)


def _diagram(tree: Tree, given: FaultTree) -> Diagram:
    try:
        return build(tree.gates, tree.top, tree.states)
    except TooLargeError as error:
        raise refusal(
            given.at(),
            f"the decision diagram of '{tree.top}' passes {MOST_NODES:,} nodes; too many events "
            "are repeated in different branches, so divide the top event into narrower ones",
        ) from error


def _enter_top(
    probability: float | None,
    tree: Tree,
    ids: dict[str, str],
    basics: dict[str, Basic],
    sheet: Sheet,
) -> None:
    """`tree` and `ids` are as they are written, before the common causes are split off."""
    inputs = ["gates", *ids.values(), *tree.repeats, *(basic.id for basic in basics.values())]
    sheet.record(
        "probability",
        probability,
        tr("Probability of the top event"),
        "Q",
        method=tr("Exact, from the binary decision diagram."),
        inputs=list(dict.fromkeys(inputs)),
    )
    missing = [name for name, id in ids.items() if not (sheet.known(id) or sheet.value(id).inputs)]
    if missing:
        message = tr(
            "These events have no probability: {names}. The cut sets follow from the gates alone.",
            names=some(missing),
        )
        sheet.finding("no-probability", "probability", message, tree.places[missing[0]])
    check_dependence(tree, ids, sheet)
    check_namesakes(tree, ids, sheet)
    check_flight_times(tree, ids, sheet)
    check_results_used(tree, ids, sheet)
    events, hours = lineage(tree, ids, sheet)
    sheet.amend("probability", events=events, flight_hours=hours)


def _enter_gates(tree: Tree, given: FaultTree, sheet: Sheet) -> None:
    """The table has a row for each gate and each house event."""
    states = tree.states
    names = [name for name in tree.beneath(tree.top) if name in tree.gates or name in states]
    places = [tree.places[name] for name in names]
    inputs = [_inputs_of(name, tree) for name in names]
    as_written = [", ".join(parts) for parts in inputs]
    in_any_order = [", ".join(sorted(parts)) for parts in inputs]
    columns = [
        Column("name", tr("Gate"), names, sources=places),
        Column("label", tr("Meaning"), [tree.labels[name] for name in names]),
        Column("type", tr("Type"), [_type_of(name, tree) for name in names], sources=places),
        Column("inputs", tr("Inputs"), as_written, sources=places, formulas=in_any_order),
    ]
    rests_on = [f"{other}.gates" for other in tree.joins.values()]
    if tree.groups:
        rests_on.append("groups")
    sheet.table(
        "gates",
        tr("Gates, from the top event down"),
        [column for column in columns if any(column.cells)],
        method="",
        inputs=rests_on,
        source=Source(places[0].file) if given.file else given.at("gates"),
        row_sources=places,
        content_hash=tree.shape(),
    )
    if unused := tree.forgotten or tree.unused:
        message = tr(
            "These are not under the top event, and count for nothing: {names}.",
            names=some(unused),
        )
        place = tree.places[unused[0]]
        sheet.finding("not-in-tree", "gates", message, place, harmless=not tree.forgotten)


def _inputs_of(name: str, tree: Tree) -> tuple[str, ...]:
    if name not in tree.gates:
        return ()
    return tree.gates[name].inputs


def _type_of(name: str, tree: Tree) -> str:
    """`AND` or `2/3` for a gate, and `TRUE` or `FALSE` for a house event."""
    if name not in tree.gates:
        return str(tree.events[name].state).upper()
    gate = tree.gates[name]
    if gate.least:
        return f"{gate.least}/{len(gate.inputs)}"
    return gate.kind.upper()


def _importance(
    tree: Tree, diagram: Diagram, ids: dict[str, str], slopes: list[float], sheet: Sheet
) -> None:
    """Birnbaum's importance is ∂Q/∂q. Fussell and Vesely's is that times q / Q."""
    birnbaum = dict(zip(diagram.events, slopes, strict=True))
    shares = {name: birnbaum[name] * sheet[id] / sheet["probability"] for name, id in ids.items()}
    # Rounded, so that events of equal importance keep the order in which they are written.
    order = sorted(shares, key=lambda name: -float(f"{shares[name]:.9g}"))
    columns = [
        Column("event", tr("Event"), order, words=[tree.words(name) for name in order]),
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
    drawn = order[:_DRAWN]
    layer = Rows("", [shares[name] for name in drawn])
    x = Axis(tr("Fussell-Vesely importance"))
    y = Names.of([tree.words(name) for name in drawn])
    sheet.figure("ranking", tr("The events that matter most"), x, y, [layer], inputs=["importance"])
    for name, id in ids.items():
        if birnbaum[name] < 0 and sheet.value(id).may_be:
            message = tr(
                "This event lowers the top probability, so its upper bound is not the safe side."
            )
            sheet.finding("understated", id, message, tree.places[name])
