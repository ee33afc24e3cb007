"""Works out one limit state by every method, sets them side by side, and takes one."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from evidence.core.reliability.design_point import design_point
from evidence.core.reliability.plain import UndefinedError
from evidence.core.reliability.problem import PRECISE, Estimate, Problem
from evidence.core.reliability.sampling import IMPORTANCE, PLAIN, SAMPLERS, SUBSET, Sampled, sample
from evidence.engine.progress import with_progress
from evidence.engine.sheet import Notes, Sheet
from evidence.ledger.digits import significant, with_unit
from evidence.ledger.entries import Column
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import joined, tr
from evidence.methods.sampling import approximations, figures
from evidence.methods.sampling.inputs import METHODS, Probabilistic
from evidence.methods.sampling.sensitivities import rank_variables
from evidence.methods.sampling.variables import RandomInputs

AGREEMENT = 1.5  # an approximation that is off by more than this factor disagrees
_APPROXIMATIONS = ("sorm", "form", "pearson")  # the better first
_SAMPLED = (*approximations.INPUTS, "seed")
_HOW = {
    SUBSET: (
        tr(
            "The mean of independent runs, each through levels that hold a tenth of the one before."
        ),
        tr("One-sided, by Student’s t from the scatter of the runs."),
    ),
    IMPORTANCE: (
        tr("The weighted share of failures among samples drawn round the failed regions."),
        tr("One-sided, from the scatter of the weights."),
    ),
}


def solve(given: Probabilistic, randoms: RandomInputs, sheet: Sheet, at: Source) -> Problem | None:
    """`sheet` holds the limit state `g`, which is written `at` that line."""
    if not (randoms.variables and _has_its_inputs(randoms, sheet)):
        for name, label in (
            ("upper_bound", tr("Upper bound")),
            ("failure_probability", tr("Failure probability")),
            ("reliability_index", tr("Reliability index")),
        ):
            sheet.record(name, None, label, method=tr("Not worked out."), inputs=_SAMPLED)
        return None
    problem, used = randoms.problem(sheet.id("g"))
    wanted = set(given.methods or METHODS)
    with threadpool_limits(1):  # the samplers have their own threads, and results must repeat
        point = design_point(problem) if wanted & {IMPORTANCE, "form", "sorm"} else None
        try:
            samples = int(randoms.sheet["samples"]) if given.samples else None
            sampled = sample(problem, given.methods, samples, point.u if point else None, _watch)
            _refuse_undefined(problem, sampled)
        except UndefinedError as error:
            raise refusal(at, _undefined(error, used, randoms, sheet)) from error
        for method, estimate in sampled.estimates.items():
            _record(method, estimate, sheet.part(method))
        if wanted & {"form", "sorm"}:
            approximations.first_order(point, sheet.part("form"))
        if "sorm" in wanted:
            approximations.second_order(problem, point, sheet.part("sorm"))
        if "pearson" in wanted:
            approximations.by_moments(problem, sheet.part("pearson"))
        _conclude(sampled, sheet)
        disagreeing = _compare(sampled, sheet)
        rank_variables(problem, used, None if "form" in disagreeing else point, sampled, sheet)
    if estimate := sampled.estimates.get(sampled.chosen):
        figures.convergence(estimate, METHODS[sampled.chosen], sheet)
    return problem


def _has_its_inputs(randoms: RandomInputs, sheet: Sheet) -> bool:
    """`g` itself may have no value at the means, and one everywhere else."""
    steps = sheet.ledger.beneath([sheet.id("g")])
    fixed = {id for step in steps if step in randoms.through for id in sheet.ledger[step].inputs}
    settings = [name for name in ("seed", "confidence", "samples") if name in sheet]
    unknown = [id for id in fixed if id not in randoms.through and sheet.value(id).value is None]
    return sheet.known(*settings) and not unknown


def _watch(pieces: Iterable[Any]) -> Iterator[Any]:
    return with_progress(pieces, "Sampling", "blocks")


def _refuse_undefined(problem: Problem, sampled: Sampled) -> None:
    """Far in the tails such samples count as failed, which will do only while they are few."""
    estimate = sampled.estimates.get(sampled.chosen)
    if estimate and estimate.failed.size and estimate.probability > 1e-12:
        undefined = estimate.failed[:, np.isnan(problem.g(estimate.failed))]
        if undefined.size > 0.05 * estimate.failed.size:
            raise UndefinedError([row[0] for row in problem.values(undefined)])


def _undefined(error: UndefinedError, used: list[str], randoms: RandomInputs, sheet: Sheet) -> str:
    values = [
        f"{name} = {with_unit(value, sheet.value(randoms.sheet.local[name]).unit)}"
        for name, value in list(zip(used, error.values, strict=True))[:12]
    ]
    return (
        f"the limit state of '{sheet.prefix}' is not a number for some samples, such as "
        f"{', '.join(values)}; guard it with max() or where(), or choose distributions that "
        "stay in its range"
    )


def _record(method: str, estimate: Estimate | None, sheet: Sheet) -> None:
    title, bound = METHODS[method], sheet.new_id("upper_bound")
    label, bound_label = (
        tr("{title}: probability", title=title),
        tr("{title}: upper bound", title=title),
    )
    if estimate is None:
        why = (
            "not-converged",
            tr("The sampler found no failed region, or its estimate did not settle."),
        )
        how = _HOW[method][0]
        sheet.record("failure_probability", None, label, method=how, inputs=_SAMPLED, unless=why)
        return
    asked = ["samples"] if "samples" in sheet else []
    how = (
        tr("As asked for.")
        if asked and method == PLAIN
        else tr("Set by the precision that is needed.")
    )
    samples = estimate.samples
    sheet.record(
        "samples",
        samples,
        tr("{title}: samples", title=title),
        "N",
        method=how,
        inputs=[*_SAMPLED, *asked],
    )
    if method == PLAIN:
        failures, how = round(estimate.probability * samples), tr("The samples with g < 0.")
        sheet.record(
            "failures",
            failures,
            tr("{title}: failures", title=title),
            "n",
            method=how,
            inputs=["samples"],
        )
    how, inputs = tr("One-sided, after Clopper and Pearson."), ["samples", "confidence", "failures"]
    lower_how = how
    if method != PLAIN:
        how, inputs = _HOW[method][1], inputs[:2]
        lower_how = tr("As many times below the estimate as the upper bound is above it.")
    upper, lower = estimate.upper_bound, estimate.lower_bound
    sheet.record("upper_bound", upper, bound_label, "P_upper", method=how, inputs=inputs)
    lower_label = tr("{title}: lower bound", title=title)
    sheet.record("lower_bound", lower, lower_label, "P_lower", method=lower_how, inputs=inputs)
    bounds: Notes = {"bound": bound, "lower_bound": sheet.id("lower_bound")}
    if method == PLAIN:
        sheet.derive("failure_probability", "failures / samples", label, "P_f", **bounds)
    else:
        value, how = estimate.probability, _HOW[method][0]
        sheet.record(
            "failure_probability", value, label, "P_f", method=how, inputs=["samples"], **bounds
        )


def _reason(sampled: Sampled, estimate: Estimate) -> str:
    if sampled.overruled:
        return tr("Plain sampling saw more failures than the rare-event samplers allow.")
    if not estimate.probability:
        return tr("No sample failed, and this sampler gives the closest bound.")
    if len(sampled.estimates) == 1 and not estimate.is_precise:
        return tr("It is the only sampler that the package asks for.")
    if sampled.chosen == PLAIN:
        return (
            tr("Plain sampling assumes nothing about g, and saw enough failures.")
            if estimate.is_precise
            else tr("Plain sampling assumes nothing about g, and no other converged.")
        )
    return tr(
        "Plain sampling saw too few failures. Of the rare-event samplers the more "
        "precise is taken, or the higher where they differ."
    )


def _conclude(sampled: Sampled, sheet: Sheet) -> None:
    ran = [name for name in METHODS if f"{name}.failure_probability" in sheet]
    estimate = sampled.estimates.get(sampled.chosen)
    usable = [name for name in _APPROXIMATIONS if sheet.known(f"{name}.failure_probability")]
    method = sampled.chosen or (usable or ran)[0]
    why = _reason(sampled, estimate) if estimate else tr("No sampler was asked for, or converged.")
    taken = f"{method}.failure_probability"
    sheet.record("method", method, tr("Method taken"), method=why, inputs=[taken], is_choice=True)
    label, bound = tr("Upper bound of the failure probability"), ""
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


def _differs(method: str, sampled: Sampled, sheet: Sheet) -> bool:
    own, taken = sampled.estimates.get(method), sampled.estimates.get(sampled.chosen)
    value, probability = sheet[f"{method}.failure_probability"], sheet["failure_probability"]
    if own and taken and own.probability and not 1 / 1.1 < value / (probability or 1) < 1.1:
        return own.exceeds(taken) or taken.exceeds(own)
    if own:
        return not own.probability and probability > 3 * own.upper_bound
    slack = 1 + 3 * min(taken.cv, 1e6) if taken and not taken.is_precise else 1
    highest = taken.upper_bound if taken else probability
    return value > AGREEMENT * highest or value < probability / AGREEMENT / slack


def _compare(sampled: Sampled, sheet: Sheet) -> list[str]:
    ran = [name for name in METHODS if f"{name}.failure_probability" in sheet]
    differing = [name for name in ran if _differs(name, sampled, sheet)]
    estimates = [sampled.estimates.get(name) for name in ran]
    results = [sheet.value(f"{name}.failure_probability") for name in ran]
    notes = [
        tr("taken") if name == sheet.value("method").value
        else tr("disagrees") if name in differing
        else tr("did not converge") if result.value is None else tr("agrees")
        for name, result in zip(ran, results, strict=True)
    ]  # fmt: skip
    errors = [round(100 * e.cv, 1) if e and e.probability else None for e in estimates]
    sheet.table(
        "methods",
        tr("The methods side by side"),
        [
            Column("method", tr("Method"), [METHODS[name] for name in ran]),
            Column.of("failure_probability", tr("Probability"), results),
            Column(
                "upper_bound", tr("Upper bound"), [e.upper_bound if e else None for e in estimates]
            ),
            Column("cv", tr("Sampling error"), errors, "%", is_as_written=True),
            Column("samples", tr("Samples"), [e.samples if e else None for e in estimates]),
            Column("note", tr("Result"), notes),
        ],
        method=tr(
            "An approximation disagrees when it is off by a factor of over {agreement}, and a "
            "sampler when it is off by more than its scatter explains.",
            agreement=AGREEMENT,
        ),
        inputs=[result.id for result in results],
    )
    if differing:
        others = joined(
            joined([METHODS[name], significant(sheet[f"{name}.failure_probability"])], " ")
            for name in differing
        )
        taken = METHODS[str(sheet.value("method").value)]
        message = tr(
            "{taken} gives {failure_probability}, and {others}.",
            taken=taken,
            failure_probability=significant(sheet["failure_probability"]),
            others=others,
        )
        sheet.finding("methods-disagree", "failure_probability", message)
    for name in differing:
        id, message = f"{name}.failure_probability", tr("The method that is taken gives more.")
        if sheet[id] < sheet["failure_probability"]:
            about = "form.reliability_index" if name == "form" else id
            about = f"{name}.samples" if name in SAMPLERS else about
            sheet.finding("understated", about, message, if_used=True)
    return differing
