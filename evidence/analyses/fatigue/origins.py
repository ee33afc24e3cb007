"""Where the damage comes from: by size of cycle, phase, flight, mission and airframe."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from evidence.analyses.fatigue.sums import SIZES, Extremes, Shares
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Column
from evidence.ledger.figures import Axis, Bars
from evidence.ledger.words import tr
from evidence.methods.spectra import Record


def enter_origins(
    shares: Shares, extremes: Extremes, records: Sequence[Record], unit: str, sheet: Sheet
) -> None:
    """Tables of shares. Those with a single row are left out."""
    _enter_sizes(shares, extremes, unit, sheet)
    method = tr("A cycle is in the phase of its turning point that is further from zero.")
    label = tr("Damage by phase")
    _enter_shares("phase", label, tr("Phase"), shares.by_phase, method, sheet)
    by_mission: dict[str, float] = defaultdict(float)
    for record, damage in zip(records, shares.by_record, strict=True):
        by_mission[record.mission] += record.weight * damage
    method = tr("Each spectrum counts with its share of the mix.")
    _enter_shares("mission", tr("Damage by mission"), tr("Mission"), by_mission, method, sheet)
    _enter_flights(shares, records, sheet)


def _share_column(damages: Sequence[float] | np.ndarray, sheet: Sheet) -> Column:
    percents = np.round(100 * np.asarray(damages) / sheet["damage"], 4)
    return Column("share", tr("Share of the damage"), percents, "%", digits=3)


def _enter_sizes(shares: Shares, extremes: Extremes, unit: str, sheet: Sheet) -> None:
    width = 2 * extremes.amplitude / SIZES
    upper_edges = width * np.arange(1, SIZES + 1)
    share = _share_column(shares.by_size, sheet)
    columns = [
        Column("range", tr("Range of stress up to"), upper_edges, unit),
        Column("cycles", tr("Cycles"), shares.cycles_by_size),
        Column("damage", tr("Damage"), shares.by_size),
        share,
    ]
    method = tr("The bins are for the reader. Each cycle’s damage is from its own stresses.")
    label = tr("Damage by size of cycle")
    sheet.table("by_size", label, columns, method=method, inputs=["damage"])
    sheet.figure(
        "size_bars",
        label,
        Axis(tr("Range of stress"), unit),
        Axis(tr("Share of the damage"), "%"),
        [Bars("", upper_edges - width / 2, share.cells, width)],
        inputs=["by_size"],
    )


def _enter_shares(
    name: str, label: str, heading: str, damages: Mapping[str, float], method: str, sheet: Sheet
) -> None:
    if len(damages) < 2:
        return
    names = sorted(damages, key=damages.__getitem__, reverse=True)
    ordered = [damages[name] for name in names]
    columns = [
        Column(name, heading, names),
        Column("damage", tr("Damage"), ordered),
        _share_column(ordered, sheet),
    ]
    sheet.table(f"by_{name}", label, columns, method=method, inputs=["damage"])


def _enter_flights(shares: Shares, records: Sequence[Record], sheet: Sheet) -> None:
    pairs = zip(records, shares.by_record, strict=True)
    flights = [(record, damage) for record, damage in pairs if record.is_flight]
    if not flights:
        return
    flights.sort(key=lambda flight: -flight[0].weight * flight[1])
    columns = [
        Column("file", tr("Log"), [record.name for record, _ in flights]),
        Column("duration", tr("Time counted"), [record.hours for record, _ in flights], "h"),
        Column("damage", tr("Damage"), [damage for _, damage in flights]),
        _share_column([record.weight * damage for record, damage in flights], sheet),
    ]
    if any(record.airframe for record, _ in flights):
        columns.insert(1, Column("airframe", tr("Airframe"), [r.airframe for r, _ in flights]))
    method = tr("Each whole flight is closed on itself. The most damaging comes first.")
    sheet.table("by_flight", tr("Damage by flight"), columns, method=method, inputs=["damage"])


def enter_airframes(shares: Shares, records: Sequence[Record], sheet: Sheet) -> None:
    """The share of its safe life that each airframe has used, in the flights that are listed."""
    logs: dict[str, dict[str, tuple[float, float]]] = defaultdict(dict)  # hours and damage
    for record, damage in zip(records, shares.by_record, strict=True):
        if record.airframe:
            logs[record.airframe][record.name] = (record.hours, damage)
    if not logs:
        return
    sums = {name: np.sum(list(own.values()), axis=0) for name, own in logs.items()}
    names = sorted(sums, key=lambda name: -sums[name][1])
    hours, damages = np.array([sums[name] for name in names]).T
    used = damages * sheet["scatter_factor"] / sheet["damage_at_failure"]
    with np.errstate(divide="ignore", invalid="ignore"):
        lives = hours / used
    columns = [
        Column("airframe", tr("Airframe"), names),
        Column("flights", tr("Flights"), [len(logs[name]) for name in names]),
        Column("duration", tr("Time counted"), hours, "h"),
        Column("damage", tr("Damage"), damages),
        Column("used", tr("Safe life used"), 100 * used, "%"),
        Column("safe_life", tr("Safe life at this usage"), lives, "h"),
    ]
    sheet.table(
        "airframes",
        tr("Life used by each airframe"),
        columns,
        method=tr("The damage of its flights, times the scatter factor, over that at failure."),
        inputs=["damage", "scatter_factor", "damage_at_failure"],
    )
    sheet.record(
        "most_used",
        used[0],
        tr("Largest share of the safe life that is used"),
        "u_max",
        method=tr("That of {airframe}.", airframe=names[0]),
        inputs=["airframes"],
        percent=True,
    )
    if damages.any():
        hardest = int(np.nanargmin(lives))
        sheet.record(
            "shortest_safe_life",
            lives[hardest],
            tr("Safe life at the hardest usage"),
            "L_min",
            "h",
            method=tr("That of {airframe}.", airframe=names[hardest]),
            inputs=["airframes", "life"],
        )
        _remark_on_hard_usage(names[hardest], sheet)


def _remark_on_hard_usage(airframe: str, sheet: Sheet) -> None:
    """The fleet's average may meet the required life while one airframe does not."""
    if "required_life" not in sheet or not sheet.known("required_life", "safe_life"):
        return
    if sheet["shortest_safe_life"] < sheet["required_life"] <= sheet["safe_life"]:
        message = tr(
            "At the usage of {airframe} alone, the safe life is {life}, which is less than the "
            "required life.",
            airframe=airframe,
            life=with_unit(sheet["shortest_safe_life"], "h"),
        )
        sheet.finding("hard-usage", "safe_life", message)
