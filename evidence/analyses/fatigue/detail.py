"""The detail that is assessed: how its stress follows from the load, and its curve."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from evidence.analyses.fatigue.inputs import Fatigue
from evidence.core.fatigue import Curve, Floats, MeanStress
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.sn_curves import OfferedCurve
from evidence.methods.spectra import Chunk


@dataclass(frozen=True)
class Detail:
    """Its stress is `gain * load + offset`, in the unit of its curve."""

    gain: float
    offset: float
    mean_stress: MeanStress
    curve: Curve

    def stresses(self, cycles: Chunk) -> tuple[Floats, Floats]:
        """The amplitude and the signed mean of each cycle."""
        return abs(self.gain) / 2 * cycles["range"], self.gain * cycles["mean"] + self.offset

    def equivalent(self, cycles: Chunk) -> Floats:
        """The stress at which the curve is read for each cycle."""
        return self.mean_stress.equivalent(*self.stresses(cycles))

    def damage(self, cycles: Chunk) -> Floats:
        """n / N of each entry."""
        return np.asarray(cycles["count"] * self.curve.damage(self.equivalent(cycles)))

    def scaled(self, factor: float) -> "Detail":
        """The same detail with all its stresses multiplied."""
        return replace(self, gain=factor * self.gain, offset=factor * self.offset)


def detail_of(given: Fatigue, load_unit: str, offered: OfferedCurve, sheet: Sheet) -> Detail | None:
    """Refuses inputs that do not suit the spectrum or the curve. None if one has no number."""
    if given.basis == "lower" and offered.form != "fit":
        message = "basis: only a curve that is fitted to 'data' has a lower curve; delete it"
        raise refusal(given.at("basis"), message)
    gain = _gain(given, load_unit, offered.unit, sheet)
    offset = _stress("stress_at_zero_load", 0, given, offered.unit, sheet)
    mean_stress = _mean_stress(given, offered, sheet)
    concentration = 1.0
    if given.concentration_factor:
        concentration = sheet["concentration_factor"]
    divisor = 1.0
    if given.basis == "lower":
        divisor = sheet[f"{given.curve_name}.lower_factor"]
    numbers = (gain, offset, concentration, divisor, mean_stress.ultimate, mean_stress.exponent)
    if not offered.constants or any(map(math.isnan, numbers)):
        return None
    return Detail(concentration * gain, concentration * offset, mean_stress, offered.curve(divisor))


def _gain(given: Fatigue, load_unit: str, stress_unit: str, sheet: Sheet) -> float:
    """The stress for one unit of the load."""
    if not given.stress_per_load:
        sheet.enter("stress_per_load", "1", Number(tr("Stress per unit of load"), "c"), None)
    per_load = sheet.value("stress_per_load")
    if per_load.value == 0:
        raise refusal(given.at("stress_per_load"), "stress_per_load: 0 gives no stress; give one")
    try:
        unit, into_it = units.product((per_load.unit, Fraction(1)), (load_unit, Fraction(1)))
        if units.dimension(unit) != units.dimension(stress_unit):
            raise units.UnitError(unit)
        return units.convert(into_it.number(sheet["stress_per_load"]), unit, stress_unit)
    except units.UnitError as error:
        example = stress_unit
        if units.dimension(load_unit):
            example = units.spell(f"{stress_unit or 1}/({load_unit})")
        raise refusal(
            given.at("stress_per_load"),
            f"the load is {units.describe(load_unit)}, and the curve is for "
            f"{units.describe(stress_unit)}; give stress_per_load in {example} or the like",
        ) from error


def _stress(name: str, default: float, given: Fatigue, unit: str, sheet: Sheet) -> float:
    if name not in sheet:
        return default
    try:
        return units.convert(sheet[name], sheet.value(name).unit, unit)
    except units.UnitError as error:
        raise refusal(given.at(name), f"{name}: {error}") from error


def _mean_stress(given: Fatigue, offered: OfferedCurve, sheet: Sheet) -> MeanStress:
    ultimate = _stress("ultimate", math.inf, given, offered.unit, sheet)
    method = given.mean_stress or "none"
    if offered.form == "handbook":
        if method != "none":
            message = "the handbook's curve allows for the mean stress itself; delete 'mean_stress'"
            raise refusal(given.at("mean_stress"), message)
        return MeanStress("handbook", ultimate, sheet[f"{given.curve_name}.a3"])
    if method != "none" and not -1 <= offered.ratio < 1:
        raise refusal(
            given.at("mean_stress"),
            f"the curve's tests had a compressive mean, from which '{method}' cannot correct; "
            "use a curve with a stress ratio from -1 to 1, or mean_stress: none",
        )
    exponent = 0.5
    if given.walker_exponent:
        exponent = sheet["walker_exponent"]
    return MeanStress(method, ultimate, exponent, offered.ratio, given.compressive_mean == "credit")
