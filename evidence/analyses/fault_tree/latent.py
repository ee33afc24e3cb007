"""Failures that lie hidden between checks, and the average probability per flight hour."""

import numpy as np

from evidence.analyses.fault_tree.expansion import Basic
from evidence.analyses.fault_tree.tree import Tree
from evidence.core.fault_tree.diagram import Diagram
from evidence.core.fault_tree.flights import Ageing, Cycle, Floats, Schedule, highest_running_mean
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import AVERAGE, Column
from evidence.ledger.figures import Axis, Layer, Line, Rule
from evidence.ledger.words import joined, some, tr
from evidence.methods.trees import LONGEST_MEANS, Latent, Timing, longest_intervals

_LABEL = tr("Average probability per flight hour")
_ROUNDING = 1 + 1e-9
_NOTICEABLE = 1.01
_SHORT_LIFE = 10_000  # hours. A cycle of checks that is no longer is taken to be flown in full.
_MOST_DRAWN = 1200  # flights


def latent_failures(written: Tree, prefixes: dict[str, str], sheet: Sheet) -> list[Latent]:
    """The events with an exposure above the flight time. Like members are checked together."""
    if not sheet.known("flight_time"):
        return []
    hours = {
        name: sheet[f"{prefix}.exposure"]
        for name, prefix in prefixes.items()
        if f"{prefix}.exposure" in sheet.ledger
        and sheet[f"{prefix}.exposure"] > sheet["flight_time"] * _ROUNDING
    }
    fellows = {member: group.members for group in written.groups for member in group.members}
    latent = []
    for name in hours:
        together = [own for own in fellows.get(name, [name]) if hours.get(own) == hours[name]]
        if any(f"{prefixes[own]}.repair_rate" in sheet.ledger for own in together):
            together = []  # its probability does not follow from the time since its check
        latent.append(Latent(name, written.words(name), prefixes[name], together))
    return latent


def schedule_of(
    diagram: Diagram, basics: dict[str, Basic], latent: list[Latent], sheet: Sheet
) -> Schedule:
    """The tree with its checks. The items that add most to the top event come first."""
    chances = [sheet[basics[name].worst] for name in diagram.events]
    slopes = diagram.birnbaum(chances, diagram.probabilities(chances))
    prefixes = {failure.name: failure.prefix for failure in latent if failure.checked_with}
    fixed = {failure.name for failure in latent} - prefixes.keys()
    weights = dict.fromkeys(prefixes, 0.0)
    ageing = []
    for name, chance, slope in zip(diagram.events, chances, slopes, strict=True):
        basic = basics[name]
        items = tuple(member for member in basic.members if member in prefixes)
        if not items or fixed.intersection(basic.members):
            continue
        rate = sheet[f"{prefixes[items[0]]}.rate"]
        share = 1.0
        if basic.share:
            share = sheet[basic.share]
        if basic.splits_rate:
            ageing.append(Ageing(name, share * rate, items))
        else:
            ageing.append(Ageing(name, rate, items, share))
        for item in items:
            weights[item] += abs(chance * slope)
    order = sorted(weights, key=lambda item: -float(f"{weights[item]:.9g}"))
    intervals = {item: sheet[f"{prefixes[item]}.exposure"] for item in order}
    life = 0.0
    if sheet.known("service_life"):
        life = sheet["service_life"]
    return Schedule(diagram.without_gates(), chances, ageing, intervals, sheet["flight_time"], life)


def timing_of(tree: Tree, schedule: Schedule) -> Timing:
    """The same as plain data, for a budget to try other intervals."""
    return Timing(
        tree.top,
        [(name, gate.kind, gate.inputs, gate.least) for name, gate in tree.gates.items()],
        list(tree.states.items()),
        list(zip(schedule.diagram.events, schedule.chances, strict=True)),
        schedule.ageing,
        list(schedule.intervals.items()),
        schedule.flight_time,
        schedule.life,
    )


def enter_average(tree: Tree, schedule: Schedule | None, sheet: Sheet) -> None:
    """With no latent failure, or no probability, it is the same as `rate`."""
    if schedule is None:
        sheet.derive("average_rate", "rate", _LABEL, "Q_avg", "1/h")
        return
    cycle = schedule.cycle()
    rates = schedule.probabilities(schedule.exposures(cycle), cycle.flights) / schedule.flight_time
    inputs = ["rate"]
    if "service_life" in sheet:
        inputs.append("service_life")
    sheet.record(
        "averaged_flights",
        cycle.flights,
        tr("Flights in the average"),
        method=tr("Those until the checks coincide again, or those of the service life."),
        inputs=inputs,
        exact=True,
    )
    method = tr("The tree is worked out for each flight. The mean is divided by the flight time.")
    average = float(rates.mean())
    inputs.append("averaged_flights")
    sheet.record(
        "average_rate",
        average,
        _LABEL,
        "Q_avg",
        "1/h",
        method=method,
        inputs=inputs,
        tags=(AVERAGE,),
    )
    if cycle.held:
        message = tr(
            "The flights until all checks coincide are too many, so these take their whole "
            "interval in each flight: {events}.",
            events=some(map(tree.words, cycle.held)),
        )
        if tree.is_coherent:
            sheet.finding("held-at-worst", "average_rate", message)
        else:
            sheet.finding("understated", "average_rate", message)
    _doubt_average(rates, cycle, schedule, sheet)
    _draw_flights(rates, sheet)


def _doubt_average(rates: Floats, cycle: Cycle, schedule: Schedule, sheet: Sheet) -> None:
    if rates.max() > sheet["rate"] * _ROUNDING:
        message = tr(
            "With its NOT or XOR gates, the tree is worst in another flight than the last before "
            "a check. It then comes to {rate}.",
            rate=with_unit(float(rates.max()), "1/h"),
        )
        sheet.finding("understated", "rate", message)
    if 0 < schedule.life < max(schedule.intervals.values(), default=0):
        message = tr("The service life is shorter than the interval of a check.")
        sheet.finding("unusual-value", "service_life", message)
    hours = cycle.flights * schedule.flight_time
    kept = [interval for item, interval in schedule.intervals.items() if item not in cycle.held]
    if hours <= _SHORT_LIFE or not kept or cycle.flights == schedule.flights_in(schedule.life):
        return
    # Checks at 500 h and 502 h fall nearly together for longer than an aircraft lives.
    highest = highest_running_mean(rates, schedule.flights_in(max(kept)))
    if highest > _NOTICEABLE * sheet["average_rate"]:
        message = tr(
            "The checks coincide again only after {hours}. Over a shorter life the average can "
            "be {rate}. Give the tree its ‘service_life’.",
            hours=with_unit(hours, "h"),
            rate=with_unit(highest, "1/h"),
        )
        sheet.finding("understated", "average_rate", message, if_used=True)


def _draw_flights(rates: Floats, sheet: Sheet) -> None:
    """Of many flights, each point is the worst of those around it."""
    if len(rates) < 2 or not rates.any():
        return
    starts = np.arange(0, len(rates), -(-len(rates) // _MOST_DRAWN))
    hours = (starts + 1) * sheet["flight_time"]
    layers: list[Layer] = [
        Line(tr("Each flight"), hours, np.maximum.reduceat(rates, starts), filled=True),
        Rule(tr("Average"), y=sheet["average_rate"]),
    ]
    x = Axis(tr("Time in service"), "h")
    y = Axis(tr("Probability"), "1/h", limits=(0, 1.1 * float(rates.max())))
    caption = tr("The probability per flight hour rises between the checks")
    sheet.figure("flights", caption, x, y, layers, inputs=["average_rate"])


def tabulate_latent(latent: list[Latent], schedule: Schedule | None, sheet: Sheet) -> None:
    """With an `objective`, it has the longest intervals. They need a `schedule`."""

    def column(name: str, label: str) -> Column:
        return Column.of(name, label, [sheet.value(f"{own.prefix}.{name}") for own in latent])

    names = [failure.name for failure in latent]
    columns = [
        Column("event", tr("Event"), names, words=[failure.label for failure in latent]),
        column("rate", tr("Failure rate")),
        column("exposure", tr("Interval")),
    ]
    inputs = ["rate"]
    method = tr("Each interval is a requirement for the maintenance plan.")
    if schedule and sheet.known("objective"):
        inputs += ["average_rate", "objective"]
        limits = dict.fromkeys(names, sheet["objective"])
        for name, result, label in (
            ("longest", "average_rate", tr("Longest, on average")),
            ("longest_in_worst_flight", "rate", tr("Longest, in the worst flight")),
        ):
            longest = longest_intervals(schedule, latent, limits, sheet.id(result), sheet)
            columns.append(Column(name, label, [longest.get(own) for own in names], "h"))
        method = joined([method, LONGEST_MEANS], " ")
    sheet.table("latent", tr("Latent failures"), columns, method=method, inputs=inputs)
