"""Enters the result that is taken, with the reason, and says how far it can be trusted."""

from evidence.core.reliability.problem import PRECISE, Estimate
from evidence.core.reliability.sampling import PLAIN, Sampled
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import significant
from evidence.ledger.words import tr
from evidence.methods.sampling.inputs import METHODS

_APPROXIMATIONS = ("sorm", "form", "pearson")  # the better first


def _reason(sampled: Sampled, estimate: Estimate) -> str:
    if sampled.overruled:
        return tr("Plain sampling saw more failures than the rare-event samplers allow.")
    if not estimate.probability:
        return tr("No sample failed, and this sampler gives the closest bound.")
    if len(sampled.estimates) == 1 and not estimate.is_precise:
        return tr("It is the only sampler that the package asks for.")
    if sampled.chosen == PLAIN:
        if estimate.is_precise:
            return tr("Plain sampling assumes nothing about g, and saw enough failures.")
        return tr("Plain sampling assumes nothing about g, and no other converged.")
    return tr(
        "Plain sampling saw too few failures. Of the rare-event samplers the more "
        "precise is taken, or the higher where they differ."
    )


def _best_approximation(sheet: Sheet) -> str:
    """The best that has a result. If none has, the first method that ran."""
    for name in _APPROXIMATIONS:
        if sheet.known(f"{name}.failure_probability"):
            return name
    return next(name for name in METHODS if f"{name}.failure_probability" in sheet)


def conclude(sampled: Sampled, sheet: Sheet) -> None:
    """Takes a sampler's result. An approximation is taken only where there is none, and blocks."""
    estimate = sampled.estimates.get(sampled.chosen)
    if estimate:
        method = sampled.chosen
        why = _reason(sampled, estimate)
    else:
        method = _best_approximation(sheet)
        why = tr("No sampler was asked for, or converged.")
    taken = f"{method}.failure_probability"
    sheet.record("method", method, tr("Method taken"), method=why, inputs=[taken], is_choice=True)
    label = tr("Upper bound of the failure probability")
    bound = ""
    if estimate:
        sheet.derive("upper_bound", f"{method}.upper_bound", label, "P_upper")
        bound = sheet.id("upper_bound")
    else:
        unless = "not-sampled", tr("An approximation has no bound; add a sampler to ‘methods’.")
        sheet.record("upper_bound", None, label, method=why, inputs=["method"], unless=unless)
    label = tr("Failure probability")
    sheet.derive("failure_probability", taken, label, "P_f", chosen_by=["method"], bound=bound)
    sheet.derive("reliability_index", "-Phi_inv(failure_probability)", tr("Reliability index"), "β")
    sheet.told_elsewhere("reliability_index", "reliability_index.at_bound")
    _note_precision(method, estimate, sheet)


def _note_precision(method: str, estimate: Estimate | None, sheet: Sheet) -> None:
    if not estimate:
        message = tr(
            "It is the approximation of {methods}, which no sampling has checked.",
            methods=METHODS[method],
        )
        sheet.finding("not-sampled", "failure_probability", message)
    elif not estimate.probability:
        message = tr(
            "None of {samples} samples failed. That shows no more than that the probability is "
            "below {estimate}.",
            samples=f"{estimate.samples:,}",
            estimate=significant(estimate.upper_bound),
        )
        sheet.finding("no-failure-seen", "failure_probability", message)
    elif not estimate.is_precise:
        message = tr(
            "Its sampling error is {estimate} % (one standard deviation), above the usual "
            "{precise} %. Rely on the upper bound.",
            estimate=f"{100 * estimate.cv:.1f}",
            precise=f"{100 * PRECISE:g}",
        )
        sheet.finding("imprecise", "failure_probability", message)
