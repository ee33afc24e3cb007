"""What can make a computed life longer than the true one."""

import math
from dataclasses import replace

import numpy as np

from evidence.analyses.fatigue.detail import Detail
from evidence.analyses.fatigue.inputs import Fatigue
from evidence.analyses.fatigue.sums import (
    Extremes,
    Shares,
    damage_where,
    extremes_of,
    occurs,
    total_damage,
)
from evidence.core.sn_fit import Mask
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.digits import with_unit
from evidence.ledger.words import tr
from evidence.methods.sn_curves import OfferedCurve
from evidence.methods.spectra import PAST_THE_TABLE, Chunk, Spectrum, is_strain

_NEGLIGIBLE = 0.01  # of the damage
_MOST_PAST_THE_TABLE = 0.1
_ROUNDING = 1e-6
_LEAST_SCATTER_FACTOR = 2  # on a curve that half of all parts fall short of
_MODULI = (100, 2e6)  # MPa, from a soft plastic to well above any fibre
_TINY = 0.02  # of the curve's stress at a million cycles
_NEAR_LIMIT = 1.05
_OF_PEAKS = ("max_stress", "min_stress", "limit_factor", "worst.load_range", "worst.load_mean")


def doubt_inputs(given: Fatigue, spectrum: Spectrum, offered: OfferedCurve, sheet: Sheet) -> None:
    """Passes on the doubts of the spectrum, and adds those about the analysis's own keys."""
    is_mix = any(record.mission for record in spectrum.records)
    for doubt in spectrum.doubts:
        about = ["damage"]
        if doubt.code == "ground-time" and not is_mix:  # the hours of a mix set its damage too
            about = ["life", "required_life"]
        ids = tuple(sheet.id(name) for name in about if name in sheet)
        at = doubt.source or given.at("spectrum")
        sheet.ledger.findings.append(replace(doubt, about=ids[0], entries=ids, source=at))
    is_best_fit = offered.form != "knee" and given.basis != "lower"
    if is_best_fit and sheet["scatter_factor"] < _LEAST_SCATTER_FACTOR:
        message = tr(
            "Half of all parts fail before the life of a best-fit curve, and a scatter factor "
            "below 2 hardly changes that."
        )
        sheet.finding("scatter-not-applied", "scatter_factor", message, given.at("scatter_factor"))
    if offered.is_notched and given.concentration_factor and sheet["concentration_factor"] > 1:
        message = tr("The curve seems to be for notched specimens, and so for the nominal stress.")
        at = given.at("concentration_factor")
        sheet.finding("notch-twice", "concentration_factor", message, at)
    per_load = sheet.value("stress_per_load")
    if is_strain(spectrum.unit) and units.dimension(per_load.unit) == units.dimension("MPa"):
        modulus = abs(units.convert(sheet["stress_per_load"], per_load.unit, "MPa"))
        if not _MODULI[0] <= modulus <= _MODULI[1]:
            message = tr(
                "The stress per strain is {modulus}, which is no elastic modulus. For each "
                "microstrain, write it like 0.07 MPa/ue.",
                modulus=with_unit(modulus, "MPa"),
            )
            sheet.finding("doubtful-units", "stress_per_load", message, given.at("stress_per_load"))


def doubt_stresses(
    given: Fatigue,
    detail: Detail,
    extremes: Extremes,
    shares: Shares,
    spectrum: Spectrum,
    offered: OfferedCurve,
    sheet: Sheet,
) -> None:
    """Findings about the damage, from the stresses that the cycles turn out to have."""
    damage = sheet["damage"]
    for code, message in _beyond_the_curve(detail, extremes, damage, spectrum, offered):
        sheet.finding(code, "damage", message)
    _doubt_ratios(given.curve_name, detail, spectrum, sheet)
    if detail.mean_stress.method == "none":
        _doubt_means(given, detail, extremes, spectrum, offered, sheet)
    else:
        _doubt_sign(detail, extremes, spectrum, offered.unit, sheet)
    _doubt_size(detail, extremes, offered.unit, sheet)
    _doubt_limit(detail, spectrum, sheet)
    if any(PAST_THE_TABLE in record.phases for record in spectrum.records):
        _doubt_cut_off(shares.by_phase.get(PAST_THE_TABLE, 0), damage, sheet)


def _doubt_cut_off(past_the_table: float, damage: float, sheet: Sheet) -> None:
    """Cycles above the highest level of a table were counted at that level."""
    message = tr("The highest level of the table is exceeded, so the peak load is not known.")
    peaks = [name for name in _OF_PEAKS if name in sheet]
    if not past_the_table:  # they may well be above the fatigue limit
        peaks.insert(0, "damage")
    sheet.finding("spectrum-cut-off", peaks[0], message, if_used=True, bears_on=peaks)
    if past_the_table > _MOST_PAST_THE_TABLE * damage:
        message = tr(
            "{share} of the damage is from cycles that exceed the highest level of the table. "
            "They were counted at that level.",
            share=_percent(past_the_table / damage),
        )
        sheet.finding("spectrum-cut-off", "damage", message)


def doubt_stress_factor(
    raised: Detail, spectrum: Spectrum, offered: OfferedCurve, sheet: Sheet
) -> None:
    """A factor above 1 may lift the stresses out of the curve's range."""
    extremes = extremes_of(raised, spectrum.records)
    for code, message in _beyond_the_curve(raised, extremes, 0, spectrum, offered):
        message = tr("With the factor on the stress: {message}", message=message)
        sheet.finding(code, "stress_factor", message, if_used=True)


def _beyond_the_curve(
    detail: Detail, extremes: Extremes, damage: float, spectrum: Spectrum, offered: OfferedCurve
) -> list[tuple[str, str]]:
    found = []
    unit = offered.unit
    peak = max(extremes.highest, -extremes.lowest)
    if peak >= detail.mean_stress.ultimate:
        message = tr(
            "The stress reaches {stress}, and the ultimate strength is {ultimate}.",
            stress=with_unit(peak, unit),
            ultimate=with_unit(detail.mean_stress.ultimate, unit),
        )
        found.append(("above-ultimate", message))
    if offered.highest * (1 + _ROUNDING) < extremes.equivalent < math.inf:
        message = tr(
            "A cycle has an equivalent stress of {stress}, and the curve holds up to {highest}.",
            stress=with_unit(extremes.equivalent, unit),
            highest=with_unit(offered.highest, unit),
        )
        found.append(("beyond-tests", message))
    if offered.lowest and damage:
        lowest = offered.lowest * (1 - _ROUNDING)
        below = damage_where(lambda c: detail.equivalent(c) < lowest, detail, spectrum.records)
        if below > _NEGLIGIBLE * damage:
            message = tr(
                "{share} of the damage is from cycles below {lowest}, where the curve was not "
                "tested. It was extended with its own slope.",
                share=_percent(below / damage),
                lowest=with_unit(offered.lowest, unit),
            )
            found.append(("beyond-tests", message))
    return found


def _doubt_ratios(curve: str, detail: Detail, spectrum: Spectrum, sheet: Sheet) -> None:
    limits = [-math.inf, math.inf]
    for index, name in enumerate((f"{curve}.lowest_ratio", f"{curve}.highest_ratio")):
        if sheet.known(name):
            limits[index] = sheet[name]
    if limits == [-math.inf, math.inf]:
        return

    def is_outside(cycles: Chunk) -> Mask:
        amplitudes, means = detail.stresses(cycles)
        with np.errstate(divide="ignore", invalid="ignore"):
            ratios = (means - amplitudes) / (means + amplitudes)
        return (ratios < limits[0] - _ROUNDING) | (ratios > limits[1] + _ROUNDING)

    outside = damage_where(is_outside, detail, spectrum.records)
    if outside > _NEGLIGIBLE * sheet["damage"]:
        message = tr(
            "{share} of the damage is from cycles whose stress ratio was not tested.",
            share=_percent(outside / sheet["damage"]),
        )
        sheet.finding("beyond-tests", "damage", message)


def _doubt_means(
    given: Fatigue,
    detail: Detail,
    extremes: Extremes,
    spectrum: Spectrum,
    offered: OfferedCurve,
    sheet: Sheet,
) -> None:
    tested = (1 + offered.ratio) / (1 - offered.ratio)  # the mean over the amplitude

    def has_more_tension(cycles: Chunk) -> Mask:
        amplitudes, means = detail.stresses(cycles)
        is_large = amplitudes > extremes.amplitude / 10
        return is_large & (means - tested * amplitudes > 0.02 * extremes.amplitude)

    is_meant = bool(given.mean_stress) and tested >= 0
    if spectrum.has_means and occurs(has_more_tension, spectrum.records):
        message = tr("Some cycles have more tension than the curve’s tests, and are not corrected.")
        sheet.finding("mean-ignored", "damage", message, harmless=is_meant)
    elif not spectrum.has_means and not is_meant:
        message = tr("The spectrum gives no means, and the package does not say what they do.")
        sheet.finding("mean-ignored", "damage", message)


def _doubt_sign(
    detail: Detail, extremes: Extremes, spectrum: Spectrum, unit: str, sheet: Sheet
) -> None:
    if -extremes.lowest <= 1.5 * extremes.highest:
        return
    if total_damage(detail.scaled(-1), spectrum.records) > 1.25 * sheet["damage"]:
        message = tr(
            "The stress runs from {lowest} to {highest}, and so is mostly compressive. With the "
            "opposite sign, the life would be shorter.",
            lowest=with_unit(extremes.lowest, unit),
            highest=with_unit(extremes.highest, unit),
        )
        sheet.finding("mostly-compressive", "damage", message)


def _doubt_size(detail: Detail, extremes: Extremes, unit: str, sheet: Sheet) -> None:
    """A slip from kN to N, or from per cent to a share, makes a life almost endless."""
    strength = float(detail.curve.stress_at(1e6))
    if extremes.amplitude < _TINY * strength:
        message = tr(
            "The largest amplitude is only {amplitude}, and the curve allows {strength} for a "
            "million cycles. Check the units of the load and of ‘stress_per_load’.",
            amplitude=with_unit(extremes.amplitude, unit),
            strength=with_unit(strength, unit),
        )
        sheet.finding("unusual-value", "damage", message)
    ultimate = detail.mean_stress.ultimate
    if strength > ultimate or math.inf > ultimate > 50 * strength:
        message = tr(
            "The ultimate strength of {ultimate} does not suit a curve that allows {strength} "
            "for a million cycles. Check the units of both.",
            ultimate=with_unit(ultimate, unit),
            strength=with_unit(strength, unit),
        )
        sheet.finding("unusual-value", "ultimate", message)


def _doubt_limit(detail: Detail, spectrum: Spectrum, sheet: Sheet) -> None:
    """Where the curve is flat, a factor on life is no margin at all on stress."""
    if not detail.curve.fatigue_limit:
        return
    raised = total_damage(detail.scaled(_NEAR_LIMIT), spectrum.records)
    usual_rise = _NEAR_LIMIT**detail.curve.slope
    if raised > max(sheet["scatter_factor"], 2) * usual_rise * sheet["damage"]:
        message = tr(
            "With 5 % more stress the damage would be {raised} in place of {damage}, since cycles "
            "lie close to the fatigue limit.",
            raised=with_unit(raised, "", 3),
            damage=with_unit(sheet["damage"], "", 3),
        )
        sheet.finding("near-fatigue-limit", "damage", message)


def _percent(share: float) -> str:
    return with_unit(100 * share, "%", 3)
