"""The tests on one condition, and the method that they lead to."""

from dataclasses import dataclass

import numpy as np

from evidence.analyses.allowables import figures, methods
from evidence.analyses.allowables.specimens import Sample
from evidence.core import sample_tests
from evidence.core.sample_tests import LEAST_FOR_FIT, SIGNIFICANCE
from evidence.core.weibull import Lives, fit_weibull
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import significant, with_unit
from evidence.ledger.entries import Column
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import joined, tr

GROSS = 1.5  # times the median: no scatter of a material, and it would raise the mean
FITS = {
    "normal": tr("normal"),
    "weibull": tr("Weibull"),
    "lognormal": tr("lognormal"),
}  # in the order tried


@dataclass(frozen=True)
class Choice:
    """What the package asks for."""

    method: str | None
    modified_cv: bool
    at: Source


def scatter(choice: Choice, sheet: Sheet) -> None:
    """Enters the CV and, if the package asks, the modified CV of CMH-17."""
    sheet.derive("cv", "std / mean", tr("Coefficient of variation"), "CV", percent=True)
    if sheet["n"] < methods.LEAST_SPECIMENS:
        message = tr(
            "It is estimated from only {value} specimens, and so is uncertain.",
            value=f"{sheet['n']:.0f}",
        )
        sheet.finding("few-specimens", "cv", message)
    if choice.modified_cv:
        raised = "max(cv, cv / 2 + 4 %, 6 %)"
        why = ["modified_cv"]
        sheet.derive("cv_star", raised, tr("Modified CV"), "CV*", "", why, percent=True)


def screen(sample: Sample, choice: Choice, sheet: Sheet) -> None:
    """The tests that come before the choice of a method: for outliers, and between batches."""
    scatter(choice, sheet)
    batches = sample.by("batch")
    _outliers(sample, batches, sheet)
    if has_batches(sample) and len(sample) >= 4 and sheet.known("std"):
        _compare_batches(batches, choice, sheet)


def _compare_batches(batches: list[Sample], choice: Choice, sheet: Sheet) -> None:
    """The k-sample Anderson-Darling test (Scholz and Stephens 1987)."""
    groups = [batch.values for batch in batches]
    how = tr("Anderson–Darling for k samples")
    if choice.modified_cv:
        groups = sample_tests.batches_with_modified_cv(groups)
        how = tr("{how}, at the modified CV", how=how)
    sheet.record(
        "adk",
        sample_tests.k_sample_statistic(groups),
        tr("Difference between the batches"),
        "ADK",
        method=tr("{how}.", how=how),
        inputs=["data"],
    )
    sheet.record(
        "adk_critical",
        sample_tests.k_sample_limit([len(group) for group in groups]),
        tr("Its critical value"),
        "ADC",
        method=tr("At a significance of 2.5 %."),
        inputs=["data"],
    )
    sheet.derive("same_population", "adk <= adk_critical", tr("The batches are one population"))


def has_batches(sample: Sample) -> bool:
    """Whether there are several batches, and some batch has more than one result."""
    return 1 < len(sample.by("batch")) < len(sample)


def batches_differ(sheet: Sheet) -> bool:
    """Whether the batches were tested, and are not one population."""
    return "same_population" in sheet and not sheet["same_population"]


def _outliers(sample: Sample, batches: list[Sample], sheet: Sheet) -> None:
    """The maximum normed residual, among all specimens and in each batch of three or more."""
    groups = {tr("All specimens"): sample}
    if len(batches) > 1:
        groups |= {tr("Batch {name}", name=batch.name): batch for batch in batches}
    groups = {name: group for name, group in groups.items() if len(group) >= 3}
    if groups:
        _report_outliers(sample, list(groups.values()), sheet)
        _tabulate_residuals(groups, sheet)


def _report_outliers(sample: Sample, groups: list[Sample], sheet: Sheet) -> None:
    found: dict[int, list[str]] = {}  # the groups in which each result is an outlier
    for group in groups:
        where = tr("in batch {name}", name=group.name)
        if group is sample:
            where = tr("among all of {name}", name=sample.name or tr("the specimens"))
        for index in sample_tests.outliers(group.values):
            found.setdefault(sample.rows.index(group.rows[index]), []).append(where)
    for index, places in found.items():
        result = with_unit(sample.values[index], sample.unit, 7)
        message = tr(
            "The result {result} at {sample} is an outlier {places}. It is used; leave it out only "
            "for a physical cause.",
            result=result,
            sample=sample.source(index),
            places=joined(places),
        )
        is_gross = sample.values[index] > GROSS * np.median(sample.values)
        sheet.finding("outlier", "data", message, sample.source(index), harmless=not is_gross)


def _tabulate_residuals(groups: dict[str, Sample], sheet: Sheet) -> None:
    tests = [sample_tests.normed_residual(group.values) for group in groups.values()]
    residuals = [residual for _, residual, _ in tests]
    limits = [limit for _, _, limit in tests]
    columns = [
        Column("sample", tr("Sample"), list(groups)),
        Column("n", tr("Specimens"), list(map(len, groups.values()))),
        Column("residual", tr("Largest residual"), residuals),
        Column("critical", tr("Critical value"), limits),
        Column("outlier", tr("Outlier"), [residual > limit for _, residual, limit in tests]),
    ]
    how = tr("The maximum normed residual, in standard deviations, at a significance of 5 %.")
    sheet.table("outliers", tr("Screening for outliers"), columns, method=how, inputs=["data"])


def finish(sample: Sample, choice: Choice, sheet: Sheet) -> None:
    """The basis values of a condition on its own."""
    if choice.method == "anova" and not has_batches(sample):
        message = "anova needs two or more batches, and more specimens than batches; give 'batch'"
        raise refusal(choice.at, message)
    _fit(sample, sheet)
    if choice.method:
        _question(choice, sample, sheet)
    else:
        _choose(sheet)
    method = str(sheet.value("method").value)
    if choice.modified_cv and method != "normal":
        message = tr(
            "The modified CV is for normal data, and does not apply to the {method} method.",
            method=method,
        )
        sheet.finding("modified-cv-unused", "method", message)
    methods.basis_values(method, sample, sheet)
    if method == "normal":
        figures.fitted_normal(sample, sheet)
    figures.probability_plot(sample, sheet)


def _fit(sample: Sample, sheet: Sheet) -> None:
    """Fits each distribution, and enters its observed significance level (OSL)."""
    values = sample.values
    if not sheet.known("std"):
        return
    fit = fit_weibull(Lives.complete(values))
    if fit:
        how = tr("Maximum likelihood.")
        sheet.record("shape", fit.shape, tr("Weibull shape"), "β", method=how, inputs=["data"])
        scale = fit.scale
        unit = sample.unit
        sheet.record("scale", scale, tr("Weibull scale"), "α", unit, method=how, inputs=["data"])
    if len(sample) < LEAST_FOR_FIT:
        return
    weibull = 0.0
    if fit:
        weibull = sample_tests.weibull_significance(values, fit.shape, fit.scale)
    significances = {
        "normal": sample_tests.normal_significance(values),
        "weibull": weibull,
        "lognormal": sample_tests.normal_significance(np.log(values)),
    }
    for name, significance in significances.items():
        verdict = tr("fits") if significance > SIGNIFICANCE else tr("does not fit")
        sheet.record(
            f"{name}_osl",
            significance,
            tr("Significance of the {fits} fit", fits=FITS[name]),
            "OSL",
            method=tr(
                "Anderson–Darling. It needs more than {significance}, so it {verdict}.",
                significance=SIGNIFICANCE,
                verdict=verdict,
            ),
            inputs=["data"],
        )


def _choose(sheet: Sheet) -> None:
    """The order of CMH-17: ANOVA, normal, Weibull, lognormal, and last no distribution."""
    possible = ["same_population", *(f"{name}_osl" for name in FITS)]
    tests = [name for name in possible if sheet.find(name) == sheet.new_id(name)]  # of this part
    fitting = [
        name for name in FITS if f"{name}_osl" in tests and sheet[f"{name}_osl"] > SIGNIFICANCE
    ]
    if batches_differ(sheet):
        method = "anova"
        why = tr("The batches are not one population.")
    elif "normal_osl" not in tests:
        method = "normal"
        why = tr("The results allow no test of a distribution, so this is assumed.")
    elif fitting:
        method = fitting[0]
        why = tr("The first of normal, Weibull and lognormal that fits.")
    else:
        method = "nonparametric"
        why = tr("None of normal, Weibull and lognormal fits.")
    sheet.record(
        "method", method, tr("Method"), method=why, inputs=tests or ["data"], is_choice=True
    )


def _question(choice: Choice, sample: Sample, sheet: Sheet) -> None:
    """A method that the package sets is used, also against the tests."""
    of = f" ({sample.name})" if sample.name else ""
    if choice.method != "anova" and batches_differ(sheet):
        message = tr(
            "The batches{of} are not one population, which calls for the ANOVA method.", of=of
        )
        sheet.finding("method-rejected", "method", message, choice.at)
    test = f"{choice.method}_osl"
    if test in sheet and sheet[test] <= SIGNIFICANCE:
        message = tr(
            "The {fits} distribution does not fit the results{of}: its significance is {test}, and "
            "should exceed {significance}.",
            fits=FITS[str(choice.method)],
            of=of,
            test=significant(sheet[test]),
            significance=SIGNIFICANCE,
        )
        sheet.finding("method-rejected", "method", message, choice.at)
