"""A mission mix: several spectra, each for its share of the hours or of the flights."""

import math
from dataclasses import replace

from evidence.analyses.load_spectrum.ground import doubt_missions
from evidence.analyses.load_spectrum.inputs import LoadSpectrum
from evidence.analyses.load_spectrum.store import CycleStore
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Column
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.spectra import Spectrum
from evidence.reading.yaml_file import Written

_DURATION = "1000 h"
_ROUNDING = 0.002  # three shares of 33.3 % will do


def mix_spectra(
    given: LoadSpectrum, shares: dict[str, Written], sheet: Sheet
) -> tuple[CycleStore, Spectrum, list[str]]:
    """Enters how often each spectrum occurs. Gives their cycles, and those with a share."""
    for name, share in shares.items():
        sheet.analysis(Written(name, share.source), "load_spectrum")
    if not given.duration:
        mark = Number(tr("Time that the spectrum stands for"), "t_s", "h")
        sheet.enter("duration", _DURATION, mark, None)
    _enter_shares(given, shares, sheet)
    parts = {name: sheet.left_by(name, Spectrum) for name in shares}
    unit = _common_unit(parts, shares)
    weights = _enter_weights(given, parts, shares, sheet)
    _enter_table(given, weights, sheet)
    used = {name: part for name, part in parts.items() if weights[name] > 0}

    store = CycleStore()
    for name, part in used.items():
        for cycles in part.counted:
            store.add(cycles["range"], cycles["mean"], weights[name] * cycles["count"])
        store.max_peak = max(store.max_peak, sheet[f"{name}.max_load"])
    records = [
        replace(record, mission=name, weight=weights[name] * record.weight)
        for name, part in used.items()
        for record in part.records
    ]
    if not all(part.records for part in used.values()):
        records = []
    rests_on = [sheet.id("mix"), *(id for part in used.values() for id in part.rests_on)]
    # A spectrum with no load has a finding of its own, and would thin out the others.
    rests_on += [f"{n}.cycles" for n in used if not sheet[f"{n}.cycles"] * sheet[f"{n}.max_load"]]
    doubts = [doubt for part in used.values() for doubt in part.doubts]
    doubts += doubt_missions(records, given.at("mix"))
    spectrum = Spectrum(
        unit,
        store,
        records,
        rests_on=rests_on,
        means_rest_on=[id for part in used.values() for id in part.means_rest_on],
        has_means=all(part.has_means for part in used.values()),
        flight_count=_enter_flight_count(used, sheet),
        doubts=list(dict.fromkeys(doubts)),
    )
    return store, spectrum, list(used)


def _enter_shares(given: LoadSpectrum, shares: dict[str, Written], sheet: Sheet) -> None:
    for name, share in shares.items():
        label = tr("Share of ‘{name}’", name=name)
        mark = Number(label, "w", at_least=0, at_most=1, percent=True)
        sheet.part(f"missions.{name}").enter("share", share, mark, share.source)
    total = sum(sheet[f"missions.{name}.share"] for name in shares)
    if not abs(total - 1) <= _ROUNDING:
        message = f"the shares add up to {100 * total:.4g} %; they must add up to 100 %"
        raise refusal(given.at("mix"), message)


def _common_unit(parts: dict[str, Spectrum], shares: dict[str, Written]) -> str:
    first = next(iter(parts))
    unit = parts[first].unit
    for name, part in parts.items():
        if part.unit != unit:
            raise refusal(
                shares[name].source,
                f"'{name}' is {units.describe(part.unit)}, and '{first}' is "
                f"{units.describe(unit)}; mix spectra of one load",
            )
    return unit


def _enter_weights(
    given: LoadSpectrum, parts: dict[str, Spectrum], shares: dict[str, Written], sheet: Sheet
) -> dict[str, float]:
    """The shares are divided by their sum, so that the hours add up to the duration."""
    portions = {}
    for name, part in parts.items():
        portions[name] = sheet.id(f"missions.{name}.share")
        if given.share_of == "flights":
            if not part.flight_count:
                message = f"'{name}' does not say how many flights it holds; give it 'flight_count'"
                raise refusal(shares[name].source, message)
            portions[name] += f" * {name}.duration / {part.flight_count}"
    chosen_by = sorted(given.model_fields_set & {"share_of"})
    weights = {}
    for name in parts:
        weights[name] = sheet.part(f"missions.{name}").derive(
            "repeats",
            f"{portions[name]} / ({' + '.join(portions.values())}) "
            f"* {sheet.new_id('duration')} / {name}.duration",
            tr("Repeats of ‘{name}’ in the duration", name=name),
            "r",
            "",
            chosen_by,
        )
        if math.isnan(weights[name]):
            raise refusal(
                shares[name].source, f"the duration of '{name}' or of the mix is not known"
            )
    return weights


def _enter_table(given: LoadSpectrum, weights: dict[str, float], sheet: Sheet) -> None:
    def column(name: str, label: str, pattern: str) -> Column:
        return Column.of(name, label, [sheet.value(pattern.format(part)) for part in weights])

    shares = [100 * sheet[f"missions.{name}.share"] for name in weights]
    method = tr("The shares are of the hours.")
    if given.share_of == "flights":
        method = tr("The shares are of the flights.")
    sheet.table(
        "mix",
        tr("Mission mix"),
        [
            Column("spectrum", tr("Spectrum"), list(weights)),
            Column("share", tr("Share"), shares, "%"),
            column("duration", tr("Time counted"), "{}.duration"),
            column("repeats", tr("Repeats"), "missions.{}.repeats"),
        ],
        method=method,
        inputs=[f"missions.{name}.repeats" for name in weights],
    )


def _enter_flight_count(parts: dict[str, Spectrum], sheet: Sheet) -> str:
    if not all(part.flight_count for part in parts.values()):
        return ""
    terms = [f"missions.{name}.repeats * {part.flight_count}" for name, part in parts.items()]
    sheet.derive("flight_count", " + ".join(terms), tr("Number of flights"), "F_s", "")
    return sheet.id("flight_count")
