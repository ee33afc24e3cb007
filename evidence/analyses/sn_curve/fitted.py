"""The curve that is fitted to tests, and the lower curve beneath it."""

import math

import numpy as np

from evidence.analyses.sn_curve.doubts import doubt_fit, doubt_left_out, doubt_sections, doubt_table
from evidence.analyses.sn_curve.figures import draw_fit
from evidence.analyses.sn_curve.inputs import SnCurve
from evidence.analyses.sn_curve.specimens import Tests, read_tests
from evidence.core.fatigue import Curve
from evidence.core.sn_checks import chance_of_straight
from evidence.core.sn_fit import Fit, Mask, Specimens, fit_line
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Column
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.sn_curves import OfferedCurve
from evidence.reading.tables.source import TableSource

_SAME_RATIO = 0.1  # of the mean over the amplitude, about; laboratories round both


def fitted_curve(given: SnCurve, data: TableSource, sheet: Sheet) -> OfferedCurve:
    """Fits log life on log amplitude (ASTM E739), with the run-outs censored."""
    _enter_defaults(given, sheet)
    tests = read_tests(data, sheet)
    used = _used(given, tests, sheet)
    specimens = Specimens(np.log10(tests.amplitudes), np.log10(tests.cycles), tests.failed)
    fit = fit_line(specimens.only(used))
    if fit and fit.slope <= 0.1:
        fit = None
    if fit:
        doubt_table(fit, tests.records, used)
        doubt_sections(fit, tests.records, tests.amplitudes, used)
        doubt_left_out(fit, specimens, tests.records, used)
    columns = list(tests.columns)
    if not used.all():
        columns.append(Column("fitted", tr("Fitted"), used.tolist()))
    settings = [sheet.id(name) for name in ("fit_above", "ratio") if name in sheet]
    sheet.keep("data", tr("Fatigue tests"), tests.records, columns, settings)
    ratio = _enter_ratio(tests, used, sheet)
    _enter_counts(tests.failed[used], sheet)
    _enter_fit(fit, tests.unit, sheet)
    own = sheet.prefix
    names = ("slope", "strength", "lowest_amplitude", "highest_amplitude", "ratio")
    offered = OfferedCurve(
        form="fit",
        unit=tests.unit,
        constants=(),
        formula=f"1e6 * ({own}.strength / equivalent_stress)**{own}.slope",
        rests_on=[sheet.id(name) for name in names if name in sheet],
        ratio=ratio,
    )
    if fit is None:
        return offered
    doubt_fit(fit, tests.unit, sheet)
    curve = Curve(fit.slope, sheet["strength"], 1e6, fit.slope)
    draw_fit(curve, tests, used, sheet)
    return offered._replace(
        constants=OfferedCurve.constants_of(curve),
        lowest=sheet["lowest_amplitude"],
        highest=sheet["highest_amplitude"],
    )


def _enter_defaults(given: SnCurve, sheet: Sheet) -> None:
    if not given.survival:
        mark = Number(tr("Survival on the lower curve"), "P_s", percent=True)
        sheet.enter("survival", "95 %", mark, None)
    if not given.confidence:
        mark = Number(tr("Confidence of the lower curve"), "CL", percent=True)
        sheet.enter("confidence", "95 %", mark, None)


def _used(given: SnCurve, tests: Tests, sheet: Sheet) -> Mask:
    if not given.fit_above:
        return np.ones(len(tests.cycles), bool)
    try:
        least = units.convert(sheet["fit_above"], sheet.value("fit_above").unit, tests.unit)
    except units.UnitError as error:
        raise refusal(given.at("fit_above"), f"fit_above: {error}") from error
    used = np.abs(tests.written) > least * (1 + 1e-9)
    if not used.any():
        raise refusal(given.at("fit_above"), "fit_above: no specimen is above it; give less")
    return used


def _enter_ratio(tests: Tests, used: Mask, sheet: Sheet) -> float:
    """The ratio of the tests with the least tension, so that no mean is corrected too little."""
    if tests.means is None:
        return -1.0
    means = tests.means[used]
    amplitudes = tests.amplitudes[used]
    if not np.isfinite(means).all():
        raise refusal(tests.records.layout.source, "a stress with the ratio 1 has no amplitude")
    shares = means / amplitudes
    least = float(shares.min())
    ratio = -1e9  # from zero into compression
    if least != -1:
        ratio = round((least - 1) / (least + 1), 9)
    allowed = _SAME_RATIO * max(1, abs(least))
    has_one_mean = np.ptp(means) <= 0.02 * amplitudes.min()
    if np.ptp(shares) > allowed and not has_one_mean:
        message = tr("The specimens have different stress ratios, and are fitted as one group.")
        sheet.finding("mixed-tests", "data", message)
    if "ratio" not in sheet:
        method = tr("The lowest over the highest stress, in the test with the least tension.")
        label = tr("Stress ratio of the tests")
        sheet.record("ratio", ratio, label, "R", method=method, inputs=["data"])
    elif abs((1 + sheet["ratio"]) / (1 - sheet["ratio"]) - least) > allowed:
        message = tr(
            "The table gives the stress ratio {ratio}, and the package another.",
            ratio=f"{ratio:.3g}",
        )
        sheet.finding("mixed-tests", "ratio", message)
    return ratio


def _enter_counts(failed: Mask, sheet: Sheet) -> None:
    for name, label, count in (
        ("specimens", tr("Specimens"), len(failed)),
        ("failures", tr("Failures"), int(failed.sum())),
        ("run_outs", tr("Run-outs"), int((~failed).sum())),
    ):
        sheet.record(name, count, label, method=tr("Counted."), inputs=["data"], exact=True)


def _enter_fit(fit: Fit | None, unit: str, sheet: Sheet) -> None:
    method = tr("Least squares of log life on log amplitude.")
    if sheet["run_outs"]:
        method = tr("Maximum likelihood of log life on log amplitude, with the run-outs censored.")
    no_curve = tr(
        "A line needs three failures, at two stresses or more, and a life that falls as the "
        "stress rises."
    )
    slope = getattr(fit, "slope", None)
    unless = ("no-curve", no_curve)
    sheet.record("slope", slope, tr("Slope"), "k", method=method, inputs=["data"], unless=unless)

    def record(name: str, value: float, label: str, symbol: str, unit: str, method: str) -> None:
        sheet.record(name, value, label, symbol, unit, method=method, inputs=["slope"])

    intercept = scatter = strength = lowest = highest = factor = math.nan
    if fit:
        intercept = fit.intercept
        scatter = fit.scatter
        strength = 10 ** ((intercept - 6) / fit.slope)
        lowest, highest = (float(f"{10**stress:.12g}") for stress in fit.tested)
        factor = fit.tolerance_factor(sheet["survival"], sheet["confidence"])
    record("intercept", intercept, tr("Log life at an amplitude of 1"), "A", "", method)
    record("strength", strength, tr("Amplitude of the line at 10⁶ cycles"), "S_6", unit, method)
    record("scatter", scatter, tr("Standard deviation of log life"), "s", "", method)
    tested = tr("Of the failures, and of the run-outs that outlasted the line.")
    record("lowest_amplitude", lowest, tr("Lowest amplitude tested"), "S_low", unit, tested)
    record("highest_amplitude", highest, tr("Highest amplitude tested"), "S_high", unit, tested)
    if fit and not math.isnan(chance := chance_of_straight(fit)):
        method = tr("The line is tested against a parabola, the mean of each level, and two zones.")
        record("fit_chance", chance, tr("Chance of so poor a fit, if straight"), "p", "", method)
    sheet.record(
        "tolerance_factor",
        factor,
        tr("Tolerance factor"),
        "q",
        method=tr("Noncentral t, at the tested stress where the line is least certain."),
        inputs=["slope", "survival", "confidence"],
    )
    label = tr("Median life over that on the lower curve")
    sheet.derive("lower_factor", "10**(tolerance_factor * scatter)", label, "f_L")
