"""Enters what each sampler has found."""

from evidence.core.reliability.problem import Estimate
from evidence.core.reliability.sampling import IMPORTANCE, PLAIN, SUBSET
from evidence.engine.sheet import Notes, Sheet
from evidence.ledger.words import tr
from evidence.methods.sampling import approximations
from evidence.methods.sampling.inputs import METHODS

INPUTS = (*approximations.INPUTS, "seed")


_HOW = {
    SUBSET: tr(
        "The mean of independent runs, each through levels that hold a tenth of the one before."
    ),
    IMPORTANCE: tr("The weighted share of failures among samples drawn round the failed regions."),
}
_HOW_BOUNDED = {
    SUBSET: tr("One-sided, by Student’s t from the scatter of the runs."),
    IMPORTANCE: tr("One-sided, from the scatter of the weights."),
}


def record_estimate(method: str, estimate: Estimate | None, sheet: Sheet) -> None:
    """The samples, both bounds and the probability. With no estimate, the sampler has failed."""
    label = tr("{title}: probability", title=METHODS[method])
    if estimate is None:
        why = tr("The sampler found no failed region, or its estimate did not settle.")
        sheet.record(
            "failure_probability",
            None,
            label,
            method=_HOW[method],
            inputs=INPUTS,
            unless=("not-converged", why),
        )
        return
    _record_counts(method, estimate, sheet)
    _record_bounds(method, estimate, sheet)
    bounds: Notes = {"bound": sheet.id("upper_bound"), "lower_bound": sheet.id("lower_bound")}
    if method == PLAIN:
        sheet.derive("failure_probability", "failures / samples", label, "P_f", **bounds)
    else:
        sheet.record(
            "failure_probability",
            estimate.probability,
            label,
            "P_f",
            method=_HOW[method],
            inputs=["samples"],
            **bounds,
        )


def _record_counts(method: str, estimate: Estimate, sheet: Sheet) -> None:
    title = METHODS[method]
    how = tr("Set by the precision that is needed.")
    inputs = list(INPUTS)
    if "samples" in sheet:
        inputs.append("samples")
        if method == PLAIN:
            how = tr("As asked for.")
    label = tr("{title}: samples", title=title)
    sheet.record("samples", estimate.samples, label, "N", method=how, inputs=inputs)
    if method == PLAIN:
        failures = round(estimate.probability * estimate.samples)
        label = tr("{title}: failures", title=title)
        how = tr("The samples with g < 0.")
        sheet.record("failures", failures, label, "n", method=how, inputs=["samples"])


def _record_bounds(method: str, estimate: Estimate, sheet: Sheet) -> None:
    inputs = ["samples", "confidence"]
    if method == PLAIN:
        inputs.append("failures")
        how_upper = tr("One-sided, after Clopper and Pearson.")
        how_lower = how_upper
    else:
        how_upper = _HOW_BOUNDED[method]
        how_lower = tr("As many times below the estimate as the upper bound is above it.")
    label = tr("{title}: upper bound", title=METHODS[method])
    sheet.record(
        "upper_bound", estimate.upper_bound, label, "P_upper", method=how_upper, inputs=inputs
    )
    label = tr("{title}: lower bound", title=METHODS[method])
    sheet.record(
        "lower_bound", estimate.lower_bound, label, "P_lower", method=how_lower, inputs=inputs
    )
