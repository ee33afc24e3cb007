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
    sheet.derive("cv", "std / mean", tr("Coefficient of variation"), "CV", percent=True)
    if sheet["n"] < methods.LEAST_SPECIMENS:
        message = tr(
            "It is estimated from only {value} specimens, and so is uncertain.",
            value=f"{sheet['n']:.0f}",
        )
        sheet.finding("few-specimens", "cv", message)
    if choice.modified_cv:
        raised, why = "max(cv, cv / 2 + 4 %, 6 %)", ["modified_cv"]
        sheet.derive("cv_star", raised, tr("Modified CV"), "CV*", "", why, percent=True)


def screen(sample: Sample, choice: Choice, sheet: Sheet) -> None:
    scatter(choice, sheet)
    batches = sample.by("batch")
    _outliers(sample, batches, sheet)
    if has_batches(sample) and len(sample) >= 4 and sheet.known("std"):
        groups, how = [batch.values for batch in batches], tr("Anderson–Darling for k samples")
        if choice.modified_cv:
            groups, how = (
                sample_tests.batches_with_modified_cv(groups),
                tr("{how}, at the modified CV", how=how),
            )
        adk, label = sample_tests.k_sample_statistic(groups), tr("Difference between the batches")
        sheet.record("adk", adk, label, "ADK", method=tr("{how}.", how=how), inputs=["data"])
        limit, how = (
            sample_tests.k_sample_limit(list(map(len, groups))),
            tr("At a significance of 2.5 %."),
        )
        sheet.record(
            "adk_critical", limit, tr("Its critical value"), "ADC", method=how, inputs=["data"]
        )
        sheet.derive("same_population", "adk <= adk_critical", tr("The batches are one population"))


def has_batches(sample: Sample) -> bool:
    return 1 < len(sample.by("batch")) < len(sample)


def batches_differ(sheet: Sheet) -> bool:
    return "same_population" in sheet and not sheet["same_population"]


def _outliers(sample: Sample, batches: list[Sample], sheet: Sheet) -> None:
    groups = {tr("All specimens"): sample} | {
        tr("Batch {name}", name=b.name): b for b in batches if len(batches) > 1
    }
    if not (groups := {name: group for name, group in groups.items() if len(group) >= 3}):
        return
    found: dict[int, list[str]] = {}
    for name, group in groups.items():
        for index in sample_tests.outliers(group.values):
            among = tr("among all of {name}", name=sample.name or tr("the specimens"))
            where = (
                among
                if group is sample
                else tr("in batch {name}", name=name.removeprefix("Batch "))
            )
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
    _, residuals, limits = zip(
        *(sample_tests.normed_residual(group.values) for group in groups.values()), strict=True
    )
    columns = [
        Column("sample", tr("Sample"), list(groups)),
        Column("n", tr("Specimens"), list(map(len, groups.values()))),
        Column("residual", tr("Largest residual"), residuals),
        Column("critical", tr("Critical value"), limits),
        Column("outlier", tr("Outlier"), [a > b for a, b in zip(residuals, limits, strict=True)]),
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
    values = sample.values
    fit = fit_weibull(Lives.complete(values)) if sheet.known("std") else None
    if fit:
        how = tr("Maximum likelihood.")
        sheet.record("shape", fit.shape, tr("Weibull shape"), "β", method=how, inputs=["data"])
        scale, unit = fit.scale, sample.unit
        sheet.record("scale", scale, tr("Weibull scale"), "α", unit, method=how, inputs=["data"])
    if len(sample) < LEAST_FOR_FIT or not sheet.known("std"):
        return
    found = {
        "normal": sample_tests.normal_significance(values),
        "weibull": sample_tests.weibull_significance(values, fit.shape, fit.scale) if fit else 0.0,
        "lognormal": sample_tests.normal_significance(np.log(values)),
    }
    for name, significance in found.items():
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
    tests = [name for name in ("same_population", *(f"{f}_osl" for f in FITS)) if name in sheet]
    tests = [name for name in tests if sheet.id(name) == sheet.new_id(name)]
    fitting = [
        name for name in FITS if f"{name}_osl" in tests and sheet[f"{name}_osl"] > SIGNIFICANCE
    ]
    if batches_differ(sheet):
        method, why = "anova", tr("The batches are not one population.")
    elif "normal_osl" not in tests:
        method, why = (
            "normal",
            tr("The results allow no test of a distribution, so this is assumed."),
        )
    elif fitting:
        method, why = fitting[0], tr("The first of normal, Weibull and lognormal that fits.")
    else:
        method, why = "nonparametric", tr("None of normal, Weibull and lognormal fits.")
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
    if (test := f"{choice.method}_osl") in sheet and sheet[test] <= SIGNIFICANCE:
        message = tr(
            "The {fits} distribution does not fit the results{of}: its significance is {test}, and "
            "should exceed {significance}.",
            fits=FITS[str(choice.method)],
            of=of,
            test=significant(sheet[test]),
            significance=SIGNIFICANCE,
        )
        sheet.finding("method-rejected", "method", message, choice.at)
