"""The safe life: the life at which Miner's sum is spent, over a scatter factor."""

import math

from evidence.analyses.fatigue.causes import WITHOUT_SCATTER, explain, on_criterion
from evidence.analyses.fatigue.detail import Detail, detail_of
from evidence.analyses.fatigue.doubts import doubt_inputs, doubt_stress_factor, doubt_stresses
from evidence.analyses.fatigue.figures import draw_on_curve
from evidence.analyses.fatigue.inputs import Fatigue
from evidence.analyses.fatigue.origins import enter_airframes, enter_origins
from evidence.analyses.fatigue.sums import extremes_of, shares_of, total_damage
from evidence.analyses.fatigue.worst_cycle import enter_worst_cycle
from evidence.core.fatigue import factor_at_damage
from evidence.engine.sheet import Sheet
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.sn_curves import OfferedCurve
from evidence.methods.spectra import Spectrum

__all__ = ["explain", "on_criterion", "run"]

_OF_LIFE = ("scatter_factor", "damage_at_failure", "required_life", "required_flights")


def run(given: Fatigue, sheet: Sheet) -> None:
    """Enters the damage, the lives that follow from it, and where it comes from."""
    loads = sheet.analysis(given.spectrum, "load_spectrum")
    curve = sheet.analysis(given.curve, "sn_curve")
    sheet.take(given)
    if given.scatter_source:
        sheet.cite("scatter_factor", given.scatter_source)
    spectrum = sheet.left_by(loads, Spectrum)
    _check_spectrum(given, loads, spectrum)
    offered = sheet.offered(curve, OfferedCurve)
    detail = detail_of(given, spectrum.unit, offered, sheet)
    inputs = _inputs_of_damage(given, spectrum, curve, offered, sheet)

    damage = math.nan
    if detail and sheet.known(f"{loads}.duration"):
        damage = total_damage(detail, spectrum.records)
    method = tr("Miner’s sum of n / N over every cycle of the spectrum.")
    sheet.record("damage", damage, tr("Damage of the spectrum"), "D", method=method, inputs=inputs)
    _enter_lives(loads, spectrum, sheet)
    doubt_inputs(given, spectrum, offered, sheet)
    factor = _enter_stress_factor(given, loads, detail, spectrum, sheet)
    if detail is None or math.isnan(damage):
        return
    extremes = extremes_of(detail, spectrum.records)
    if not extremes.amplitude:
        message = tr("The load has no cycles. Check that it is the right channel.")
        sheet.finding("no-cycles", "damage", message)
        return
    enter_worst_cycle(given, detail, extremes, spectrum, offered, sheet)
    _enter_limit_factor(detail, spectrum, sheet)
    shares = shares_of(detail, spectrum.records, extremes)
    doubt_stresses(given, detail, extremes, shares, spectrum, offered, sheet)
    if factor > 1:
        doubt_stress_factor(detail.scaled(factor), spectrum, offered, sheet)
    if damage:
        enter_origins(shares, extremes, spectrum.records, offered.unit, sheet)
    enter_airframes(shares, spectrum.records, sheet)
    draw_on_curve(detail, shares, extremes, offered, loads, sheet)


def _check_spectrum(given: Fatigue, loads: str, spectrum: Spectrum) -> None:
    if not spectrum.records:
        raise refusal(
            given.at("spectrum"),
            f"'{loads}' gives peak loads and no ranges; give its table 'min', 'amplitude' or "
            "'range', or give it the 'base_load' that each cycle starts from",
        )
    if given.required_flights and not spectrum.flight_count:
        message = f"'{loads}' does not say how many flights it stands for; give it 'flight_count'"
        raise refusal(given.at("required_flights"), message)


def _inputs_of_damage(
    given: Fatigue, spectrum: Spectrum, curve: str, offered: OfferedCurve, sheet: Sheet
) -> list[str]:
    """A doubt about the means of the cycles bears on the damage only if the means count."""
    own = [id for id in sheet.ledger.values if id.startswith(sheet.prefix + ".")]
    inputs = [*spectrum.rests_on, *offered.rests_on]
    inputs += [id for id in own if id not in map(sheet.new_id, _OF_LIFE)]
    if offered.form == "handbook" or given.mean_stress not in (None, "none"):
        inputs += spectrum.means_rest_on
    if given.basis == "lower":
        inputs.append(f"{curve}.lower_factor")
    return list(dict.fromkeys(inputs))


def _enter_lives(loads: str, spectrum: Spectrum, sheet: Sheet) -> None:
    _enter_life("life", f"{loads}.duration", tr("Life with no scatter factor"), "L", "h", sheet)
    sheet.derive("safe_life", "life / scatter_factor", tr("Safe life"), "L_safe", "h")
    if spectrum.flight_count:
        label = tr("Flights with no scatter factor")
        _enter_life("flights", spectrum.flight_count, label, "F", "", sheet)
        label = tr("Safe life in flights")
        sheet.derive("safe_flights", "flights / scatter_factor", label, "F_safe")
    sheet.amend("damage", tags=(WITHOUT_SCATTER,))


def _enter_life(name: str, usage: str, label: str, symbol: str, unit: str, sheet: Sheet) -> None:
    if sheet["damage"] != 0:
        formula = f"{usage} * damage_at_failure / damage"
        sheet.derive(name, formula, label, symbol, unit, tags=(WITHOUT_SCATTER,))
        return
    why = tr("No cycle does damage, so the curve sets no limit to the life.")
    inputs = [usage, "damage"]
    sheet.record(
        name, None, label, symbol, unit, method=why, inputs=inputs, unless=("no-damage", why)
    )


def _enter_stress_factor(
    given: Fatigue, loads: str, detail: Detail | None, spectrum: Spectrum, sheet: Sheet
) -> float:
    """The factor on all stresses at which the safe life is just the required one."""
    if given.required_life:
        repeats = f"required_life / {loads}.duration"
    elif given.required_flights:
        repeats = f"required_flights / {spectrum.flight_count}"
    else:
        return math.nan
    label = tr("Damage of the spectrum that the required life allows")
    formula = f"damage_at_failure / (scatter_factor * ({repeats}))"
    allowed = sheet.derive("allowed_damage", formula, label, "D_allow", "")
    factor = math.nan
    if detail and sheet.known("damage", "allowed_damage"):
        factor = factor_at_damage(
            lambda factor: total_damage(detail.scaled(factor), spectrum.records), allowed
        )
    sheet.record(
        "stress_factor",
        factor,
        tr("Factor on the stress that just gives the required life"),
        "λ",
        method=tr("All stresses are multiplied, until the damage is that which is allowed."),
        inputs=["damage", "allowed_damage"],
    )
    return factor


def _enter_limit_factor(detail: Detail, spectrum: Spectrum, sheet: Sheet) -> None:
    """How far the worst cycle is from the stress below which nothing does damage."""
    if not detail.curve.fatigue_limit:
        return

    def worst_at(factor: float) -> float:
        return min(extremes_of(detail.scaled(factor), spectrum.records).equivalent, 1e300)

    factor = math.nan
    if worst_at(1) > 0:
        factor = factor_at_damage(worst_at, detail.curve.fatigue_limit)
    sheet.record(
        "limit_factor",
        factor,
        tr("Factor on the stress at which damage begins"),
        "λ_0",
        method=tr("All stresses are multiplied, until one cycle is at the fatigue limit."),
        inputs=["damage"],
    )
