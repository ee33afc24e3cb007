"""Conditions that scatter alike share one estimate of their scatter."""

from functools import partial

import numpy as np

from evidence.analyses.allowables import figures, methods
from evidence.analyses.allowables.flow import Choice, batches_differ
from evidence.analyses.allowables.specimens import Sample
from evidence.core import sample_tests
from evidence.core.sample_tests import SIGNIFICANCE
from evidence.engine.sheet import Sheet
from evidence.ledger.words import joined, tr

# method: the test that it needs, and what that test is of
POOLED = {
    "pooled_sd": ("levene", tr("variances")),
    "pooled_cv": ("normalised_levene", tr("coefficients of variation")),
}


def pool(conditions: dict[str, Sample], choice: Choice, sheet: Sheet) -> bool:
    """Whether the conditions were pooled, and so have their basis values."""
    if choice.method and choice.method not in POOLED:
        return False
    _test(conditions, choice, sheet)
    objections = {method: _objections(method, conditions, sheet) for method in POOLED}
    method = choice.method or next((name for name in POOLED if not objections[name]), "")
    if choice.method:
        for objection in objections[choice.method]:
            message = tr("The conditions are pooled, though {objection}.", objection=objection)
            sheet.finding("method-rejected", "method", message, choice.at)
    else:
        against = joined(dict.fromkeys(o for found in objections.values() for o in found))
        why = (
            tr("The tests allow pooling.")
            if method
            else tr("No pooling, since {against}.", against=against)
        )
        tests = ["pooled_osl", *(test for test, _ in POOLED.values())]
        tests += [id for name in conditions if (id := f"{name}.same_population") in sheet]
        sheet.record(
            "method",
            method or "by_condition",
            tr("Method"),
            method=why,
            inputs=tests,
            is_choice=True,
        )
    if method:
        _basis_values(method, conditions, sheet)
    return bool(method)


def _test(conditions: dict[str, Sample], choice: Choice, sheet: Sheet) -> None:
    groups, modified = [sample.values for sample in conditions.values()], ""
    if choice.modified_cv:
        groups, modified = (
            list(map(sample_tests.with_modified_cv, groups)),
            tr(", at the modified CV"),
        )
    normalised = [group / group.mean() for group in groups]
    every = np.concatenate(normalised)
    sheet.record(
        "pooled_osl",
        sample_tests.normal_significance(every) if np.ptp(every) else 0.0,
        tr("Significance of the normal fit, pooled"),
        "OSL",
        method=tr(
            "Anderson–Darling, on each result over the mean of its condition{modified}.",
            modified=modified,
        ),
        inputs=["data"],
    )
    for (name, what), tested in zip(POOLED.values(), (groups, normalised), strict=True):
        significance, label = (
            sample_tests.levene_significance(tested),
            tr("Significance of equal {what}", what=what),
        )
        how = tr("Levene, about medians{modified}.", modified=modified)
        sheet.record(name, significance, label, "p", method=how, inputs=["data"])
    figures.pooled_plot(every, sheet)


def _objections(method: str, conditions: dict[str, Sample], sheet: Sheet) -> list[str]:
    test, what = POOLED[method]
    differing = [s.name for name, s in conditions.items() if batches_differ(sheet.part(name))]
    reasons = {
        tr("the batches of {names} differ", names=joined(differing)): bool(differing),
        tr("the pooled results are not normal"): sheet["pooled_osl"] <= SIGNIFICANCE,
        tr("their {what} are not equal", what=what): sheet[test] <= SIGNIFICANCE,
    }
    return [reason for reason, holds in reasons.items() if holds]


def _basis_values(method: str, conditions: dict[str, Sample], sheet: Sheet) -> None:
    parts = [sheet.part(name) for name in conditions]
    terms = []
    for part in parts:
        scatter = part.id("cv_star" if "cv_star" in part else "cv")
        if method == "pooled_sd":
            scatter = f"({scatter} * {part.id('mean')})" if "cv_star" in part else part.id("std")
        terms.append(f"({part.id('n')} - 1) * {scatter}**2")
    counts = " + ".join(part.id("n") for part in parts)
    sheet.derive("freedom", f"{counts} - {len(parts)}", tr("Degrees of freedom"), "ν", exact=True)
    pooled = f"sqrt(({' + '.join(terms)}) / freedom)"
    if method == "pooled_sd":
        sheet.derive("pooled_std", pooled, tr("Pooled standard deviation"), "S_p")
    else:
        sheet.derive(
            "pooled_cv", pooled, tr("Pooled coefficient of variation"), "CV_p", percent=True
        )
    shape = "mean - {} * pooled_std" if method == "pooled_sd" else "mean * (1 - {} * pooled_cv)"
    for part, sample in zip(parts, conditions.values(), strict=True):
        methods.enter_bases(partial(_formula, shape, part), sample, part)


def _formula(shape: str, sheet: Sheet, letter: str) -> str:
    return shape.format(methods.tolerance_factor("k", letter, "n", "freedom", sheet))
