"""The two forms of curve whose constants the package gives."""

import math
import re

from evidence.analyses.sn_curve.inputs import SnCurve
from evidence.core.fatigue import Curve
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.digits import with_unit
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.sn_curves import OfferedCurve

_FEWEST_CYCLES = "1000"  # in shorter lives the part yields, and stress alone does not tell the life
_MILLION = 1e6
# In MPa at 100,000 cycles. More is taken for a slip of the unit.
_STRONGEST = 1500
_STRONGEST_ALUMINIUM = 600
_ALUMINIUM = re.compile(r"(?i)alumin|알루미늄|\b[267]\d{3}-T\d")


def knee_curve(given: SnCurve, sheet: Sheet) -> OfferedCurve:
    """N = N_D (S / S_D)^-k, with one of Miner's three rules below the knee (Haibach 2006)."""
    if given.knee_range:
        sheet.derive("knee_amplitude", "knee_range / 2", tr("Amplitude at the knee"), "S_D")
    unit = sheet.value("knee_amplitude").unit
    if not unit and sheet["knee_amplitude"] >= 1:
        name = "knee_range" if given.knee_range else "knee_amplitude"
        raise refusal(given.at(name), f"{name}: it has no unit; give one, such as MPa")
    own = sheet.prefix
    slope = f"{own}.slope"
    slope_below = sheet["slope"]
    if given.below_knee == "no_damage":
        slope_below = math.inf
    elif given.below_knee == "haibach":
        label = tr("Slope below the knee")
        slope_below = sheet.derive(
            "slope_below",
            "2 * slope - 1",
            label,
            "k_2",
            "",
            ["below_knee"],
            citation="Haibach 2006",
        )
        slope = f"where(equivalent_stress >= {own}.knee_amplitude, {slope}, {own}.slope_below)"
    curve = Curve(sheet["slope"], sheet["knee_amplitude"], sheet["knee_cycles"], slope_below)
    formula = f"{own}.knee_cycles * ({own}.knee_amplitude / equivalent_stress)**{slope}"
    _doubt_strength(given, curve, unit, "knee_amplitude", sheet)
    return _offered(given, curve, unit, formula, sheet)


def handbook_curve(given: SnCurve, unit: str, sheet: Sheet) -> OfferedCurve:
    """log N = A1 + A2 log(Seq - A4), with Seq = Smax (1 - R)^A3 in `unit`."""
    mark = Number(tr("Unit of stress that the constants are for"), "S_1", None)
    sheet.enter("unit", f"1 {unit}", mark, given.at("unit"))
    own = sheet.prefix
    a4 = sheet.value("a4")
    excess = f"(equivalent_stress - {own}.a4) / {own}.unit"
    if not a4.unit:
        excess = f"equivalent_stress / {own}.unit - {own}.a4"
    try:
        threshold = units.convert(sheet["a4"], a4.unit or unit, unit)
    except units.UnitError as error:
        raise refusal(given.at("a4"), f"a4: {error}") from error
    if threshold and not units.is_same(a4.unit or unit, unit):
        message = tr(
            "A4 is given in {own}, and the constants are said to be for {unit}. Give A4 as its "
            "source prints it, and the unit of that source.",
            own=a4.unit,
            unit=unit,
        )
        sheet.finding("doubtful-units", "unit", message, given.at("unit"))
    slope = -sheet["a2"]
    at_a_million = 10 ** ((sheet["a1"] - math.log10(_MILLION)) / slope)
    curve = Curve(slope, at_a_million, _MILLION, slope, threshold)
    _doubt_strength(given, curve, unit, "unit", sheet)
    formula = f"10**({own}.a1 + {own}.a2 * log10({excess}))"
    return _offered(given, curve, unit, formula, sheet)


def _doubt_strength(given: SnCurve, curve: Curve, unit: str, about: str, sheet: Sheet) -> None:
    """Constants for MPa that are read in ksi make the material seven times too strong."""
    if units.dimension(unit) != units.dimension("MPa"):
        return
    strength = units.convert(float(curve.stress_at(1e5)), unit, "MPa")
    most = _STRONGEST
    if _ALUMINIUM.search(f"{given.source} {given.title}"):
        most = _STRONGEST_ALUMINIUM
    if strength > most:
        message = tr(
            "The curve allows {strength} for 100,000 cycles, which is more than such a "
            "material bears. Check that its constants are for {unit}.",
            strength=with_unit(strength, "MPa"),
            unit=unit,
        )
        sheet.finding("unusual-value", about, message)


def _offered(given: SnCurve, curve: Curve, unit: str, formula: str, sheet: Sheet) -> OfferedCurve:
    for name in given.model_fields_set:
        if name in sheet:
            sheet.cite(name, given.source or "")
    if not given.fewest_cycles:
        mark = Number(tr("Shortest life that the curve holds for"), "N_min")
        sheet.enter("fewest_cycles", _FEWEST_CYCLES, mark, None)
    lowest = 0.0
    if given.most_cycles:
        if sheet["most_cycles"] <= sheet["fewest_cycles"]:
            raise refusal(given.at("most_cycles"), "most_cycles must be above fewest_cycles")
        lowest = float(curve.stress_at(sheet["most_cycles"]))
    ratio = -1.0
    if given.ratio:
        ratio = sheet["ratio"]
    return OfferedCurve(
        form=given.form,
        unit=unit,
        constants=OfferedCurve.constants_of(curve),
        formula=formula,
        rests_on=[id for id in sheet.ledger.values if id.startswith(sheet.prefix + ".")],
        ratio=ratio,
        lowest=lowest,
        highest=float(curve.stress_at(sheet["fewest_cycles"])),
    )
