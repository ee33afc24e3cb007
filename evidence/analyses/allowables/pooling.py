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
    """Pools the conditions if the package asks for it, or if the tests of CMH-17 allow it.

    It says whether they were pooled, and so have their basis values.
    """
    if choice.method and choice.method not in POOLED:
        return False
    _test(conditions, choice, sheet)
    if choice.method:
        method = choice.method
        for objection in _objections(method, conditions, sheet):
            message = tr("The conditions are pooled, though {objection}.", objection=objection)
            sheet.finding("method-rejected", "method", message, choice.at)
    else:
        method = _choose(conditions, sheet)
    if method:
        _basis_values(method, conditions, sheet)
    return bool(method)


def _choose(conditions: dict[str, Sample], sheet: Sheet) -> str:
    """The first pooled method to which no test objects. Empty if there is none."""
    objections = {method: _objections(method, conditions, sheet) for method in POOLED}
    method = next((name for name in POOLED if not objections[name]), "")
    why = tr("The tests allow pooling.")
    if not method:
        against = dict.fromkeys(reason for reasons in objections.values() for reason in reasons)
        why = tr("No pooling, since {against}.", against=joined(against))
    tests = ["pooled_osl", *(test for test, _ in POOLED.values())]
    of_batches = [f"{name}.same_population" for name in conditions]
    tests += [test for test in of_batches if test in sheet]
    sheet.record(
        "method", method or "by_condition", tr("Method"), method=why, inputs=tests, is_choice=True
    )
    return method


def _test(conditions: dict[str, Sample], choice: Choice, sheet: Sheet) -> None:
    """Whether the results are normal together, and scatter alike by Levene's test."""
    groups = [sample.values for sample in conditions.values()]
    modified = ""
    if choice.modified_cv:
        groups = list(map(sample_tests.with_modified_cv, groups))
        modified = tr(", at the modified CV")
    normalised = [group / group.mean() for group in groups]
    every = np.concatenate(normalised)
    normality = 0.0
    if np.ptp(every):
        normality = sample_tests.normal_significance(every)
    sheet.record(
        "pooled_osl",
        normality,
        tr("Significance of the normal fit, pooled"),
        "OSL",
        method=tr(
            "Anderson–Darling, on each result over the mean of its condition{modified}.",
            modified=modified,
        ),
        inputs=["data"],
    )
    for (name, what), tested in zip(POOLED.values(), (groups, normalised), strict=True):
        significance = sample_tests.levene_significance(tested)
        label = tr("Significance of equal {what}", what=what)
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
    """The squared scatters are averaged, each weighted by its n - 1 (CMH-17)."""
    parts = [sheet.part(name) for name in conditions]
    terms = [f"({part.id('n')} - 1) * {_scatter(method, part)}**2" for part in parts]
    counts = " + ".join(part.id("n") for part in parts)
    sheet.derive("freedom", f"{counts} - {len(parts)}", tr("Degrees of freedom"), "ν", exact=True)
    pooled = f"sqrt(({' + '.join(terms)}) / freedom)"
    if method == "pooled_sd":
        sheet.derive("pooled_std", pooled, tr("Pooled standard deviation"), "S_p")
    else:
        sheet.derive(
            "pooled_cv", pooled, tr("Pooled coefficient of variation"), "CV_p", percent=True
        )
    for part, sample in zip(parts, conditions.values(), strict=True):
        methods.enter_bases(partial(_formula, method, part), sample, part)


def _scatter(method: str, part: Sheet) -> str:
    """The expression for the scatter of one condition: a CV, or a standard deviation."""
    is_modified = "cv_star" in part
    if method == "pooled_cv" and is_modified:
        return part.id("cv_star")
    if method == "pooled_cv":
        return part.id("cv")
    if is_modified:
        return f"({part.id('cv_star')} * {part.id('mean')})"
    return part.id("std")


def _formula(method: str, sheet: Sheet, letter: str) -> str:
    k = methods.tolerance_factor("k", letter, "n", "freedom", sheet)
    if method == "pooled_sd":
        return f"mean - {k} * pooled_std"
    return f"mean * (1 - {k} * pooled_cv)"
