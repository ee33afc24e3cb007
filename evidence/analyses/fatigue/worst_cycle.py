"""The steps from load to life, printed for the one cycle with the highest equivalent stress."""

import math

from evidence.analyses.fatigue.detail import Detail
from evidence.analyses.fatigue.inputs import Fatigue
from evidence.analyses.fatigue.sums import Extremes
from evidence.engine.sheet import Sheet
from evidence.ledger.words import tr
from evidence.methods.sn_curves import OfferedCurve
from evidence.methods.spectra import Spectrum

_REVERSED = {
    "goodman": "amplitude / (1 - max(mean, 0) / ultimate)",
    "goodman with credit": "amplitude / (1 - mean / ultimate)",
    "gerber": "amplitude / (1 - (mean / ultimate)**2)",
    "swt": "sqrt((mean + amplitude) * amplitude)",
    "walker": "amplitude * ((mean + amplitude) / amplitude)**(1 - walker_exponent)",
}
# The same correction backward, to the ratio R of the curve's tests
_AT_RATIO = {
    "goodman": "reversed / (1 + (1 + {R}) / (1 - {R}) * reversed / ultimate)",
    "gerber": "2 * reversed / (1 + sqrt(1 + 4 * ((1 + {R}) / (1 - {R}) * reversed / ultimate)**2))",
    "swt": "reversed * sqrt((1 - {R}) / 2)",
    "walker": "reversed * ((1 - {R}) / 2)**(1 - walker_exponent)",
}


def enter_worst_cycle(
    given: Fatigue,
    detail: Detail,
    extremes: Extremes,
    spectrum: Spectrum,
    offered: OfferedCurve,
    sheet: Sheet,
) -> None:
    """Also enters the highest and the lowest stress."""
    unit = offered.unit
    with_means = ["damage", *spectrum.means_rest_on]
    for name, stress, label, symbol in (
        ("max_stress", extremes.highest, tr("Highest stress"), "S_max"),
        ("min_stress", extremes.lowest, tr("Lowest stress"), "S_min"),
    ):
        method = tr("Of any cycle, with any concentration factor.")
        sheet.record(name, stress, label, symbol, unit, method=method, inputs=with_means)
    if not 0 < extremes.equivalent < math.inf:
        return
    worst = sheet.part("worst")
    method = tr("In {file}, of the cycle with the highest equivalent stress.", file=extremes.file)
    for name, load, label, symbol in (
        ("load_range", extremes.load_range, tr("Range of the load"), "ΔP"),
        ("load_mean", extremes.load_mean, tr("Mean of the load"), "P_m"),
    ):
        worst.record(name, load, label, symbol, spectrum.unit, method=method, inputs=["damage"])
    amplitude = "abs(stress_per_load) * load_range / 2"
    mean = "stress_per_load * load_mean"
    if given.stress_at_zero_load:
        mean = f"(stress_at_zero_load + {mean})"
    if given.concentration_factor:
        amplitude = f"concentration_factor * {amplitude}"
        mean = f"concentration_factor * {mean}"
    worst.derive("amplitude", amplitude, tr("Amplitude of the stress"), "S_a", unit)
    worst.derive("mean", mean, tr("Mean stress"), "S_m", unit)
    formula = _equivalent(given, offered, worst)
    worst.derive("equivalent_stress", formula, tr("Equivalent stress"), "S_eq", unit)
    if extremes.equivalent > detail.curve.fatigue_limit:
        formula = offered.formula
        if given.basis == "lower":
            formula += f" / {given.curve_name}.lower_factor"
        worst.derive("cycles", formula, tr("Cycles to failure"), "N", "")


def _equivalent(given: Fatigue, offered: OfferedCurve, worst: Sheet) -> str:
    curve = given.curve_name
    if offered.form == "handbook":
        return f"(mean + amplitude) * (1 - (mean - amplitude) / (mean + amplitude))**{curve}.a3"
    method = given.mean_stress or "none"
    if method == "none":
        return "amplitude"
    formula = _REVERSED[method]
    if given.compressive_mean == "credit":
        formula = _REVERSED["goodman with credit"]
    if offered.ratio == -1:
        return formula
    worst.derive("reversed", formula, tr("Amplitude with no mean"), "S_ar", offered.unit)
    return _AT_RATIO[method].format(R=f"{curve}.ratio")
