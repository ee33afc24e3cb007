"""The probability of the top event per flight hour: in the worst flight, and on average."""

from typing import Any

from evidence.analyses.fault_tree.expansion import Basic
from evidence.analyses.fault_tree.inputs import FaultTree
from evidence.analyses.fault_tree.latent import (
    enter_average,
    schedule_of,
    tabulate_latent,
    timing_of,
)
from evidence.analyses.fault_tree.tree import Tree
from evidence.core.fault_tree.diagram import Diagram
from evidence.engine.sheet import Sheet
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.trees import Latent


def enter_rates(
    given: FaultTree,
    tree: Tree,
    diagram: Diagram,
    basics: dict[str, Basic],
    latent: list[Latent],
    doubts: list[str],
    sheet: Sheet,
) -> tuple[Any, ...]:
    """`doubts` say why a rate may be too low. Gives the `Timing`, if intervals can be searched."""
    if "flight_time" not in sheet:
        for name in sorted(given.model_fields_set & {"objective", "service_life"}):
            raise refusal(given.at(name), f"'{name}' needs a time; give the tree its 'flight_time'")
        return ()
    _enter_rate(tree, diagram, basics, sheet)
    for message in doubts:
        sheet.finding("understated", "rate", message, if_used=True)
    schedule = None
    if latent and sheet.known("rate"):
        schedule = schedule_of(diagram, basics, latent, sheet)
    enter_average(tree, schedule, sheet)
    if not tree.is_coherent:
        schedule = None  # a longer interval may be the safer one
    if latent:
        tabulate_latent(latent, schedule, sheet)
    if schedule is None:
        return ()
    return timing_of(tree, schedule)


def _enter_rate(tree: Tree, diagram: Diagram, basics: dict[str, Basic], sheet: Sheet) -> None:
    """Under `or` alone the rate is the same for a flight of any length, if its events' are."""
    probability = "probability"
    if any(basic.worst != basic.id for basic in basics.values()):
        probability = "worst_probability"
        _enter_worst(diagram, basics, tree.is_coherent, sheet)
    label = tr("Probability per flight hour")
    sheet.derive("rate", f"{probability} / flight_time", label, "Q_h", "1/h")
    if tree.is_a_sum and not any(sheet.value(basic.id).flight_hours for basic in basics.values()):
        sheet.amend("rate", flight_hours=())


def _enter_worst(
    diagram: Diagram, basics: dict[str, Basic], is_coherent: bool, sheet: Sheet
) -> None:
    ids = [basics[name].worst for name in diagram.events]
    worst = None
    if sheet.known("probability"):
        worst = min(diagram.probabilities([sheet[id] for id in ids])[diagram.top], 1.0)
    sheet.record(
        "worst_probability",
        worst,
        tr("Probability in the worst flight"),
        "Q_w",
        method=tr("Each event that is tested less often than once a flight is at its worst."),
        inputs=["probability", *ids],
    )
    message = tr(
        "The probability is that at the mission time, when every item is nearly new. The "
        "probability per flight hour is that of the worst flight between the tests."
    )
    sheet.finding("first-flight", "probability", message)
    if not is_coherent:
        message = tr("With NOT or XOR gates, a tree may not be at its worst when its events are.")
        sheet.finding("understated", "worst_probability", message, if_used=True)
