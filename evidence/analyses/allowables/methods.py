"""The basis values of one condition, by each method."""

from collections.abc import Callable

import numpy as np

from evidence.analyses.allowables.specimens import Sample
from evidence.core import basis, sample_tests
from evidence.engine.sheet import Sheet
from evidence.ledger.words import tr

BASES = {"B": basis.B_BASIS, "A": basis.A_BASIS}
# Below these a basis value is an estimate (CMH-17, second-hand).
LEAST_SPECIMENS = 18
LEAST_BATCHES = 3
LEAST_BATCHES_FOR_ANOVA = 5

Formula = Callable[[str], str]  # from the letter of the basis; it may enter steps of its own


def basis_values(method: str, sample: Sample | None, sheet: Sheet) -> None:
    can_be_fitted = sheet.known("std") and (method != "weibull" or "shape" in sheet)
    if sample and method != "normal":
        formula = SINGLE[method](sample, sheet) if can_be_fitted else None
    else:
        formula = _normal(None, sheet)
    enter_bases(formula, sample, sheet)


def enter_bases(formula: Formula | None, sample: Sample | None, sheet: Sheet) -> None:
    for letter in BASES:
        name, unit = f"{letter.lower()}_basis", sheet.value("mean").unit
        label, symbol = tr("{letter}-basis value", letter=letter), f"F_{letter}"
        if expression := formula(letter) if formula else "":
            sheet.derive(name, expression, label, symbol, unit, chosen_by=["method"])
        else:
            why = "no-scatter", tr("The results are too much alike for this method.")
            inputs = ["std", "method"]
            sheet.record(
                name, None, label, symbol, unit, method=tr("None."), inputs=inputs, unless=why
            )
        _qualify(name, letter, len(sample.by("batch")) if sample else 0, sheet)


def tolerance_factor(name: str, letter: str, count: str, freedom: str, sheet: Sheet) -> str:
    """Enters the factor for `count` results, and gives its name."""
    proportion, index = BASES[letter], name.removeprefix("k")
    sheet.record(
        name := f"{name}_{letter.lower()}",
        basis.normal_tolerance_factor(
            sheet[count], proportion, sheet[freedom] if freedom else None
        ),
        tr("Tolerance factor for the {letter}-basis", letter=letter)
        if count == "n"
        else tr("Tolerance factor for the {letter}-basis, by the batches", letter=letter),
        f"k_{index}{letter}",
        method=tr(
            "The 95 % quantile of the noncentral t distribution with {freedom} degrees of freedom "
            "and noncentrality Φ⁻¹({proportion}) √n, divided by √n.",
            freedom="ν" if freedom else "n − 1",
            proportion=f"{proportion:.2f}",
        ),
        inputs=[count, *filter(None, [freedom])],
    )
    return name


def _normal(_: Sample | None, sheet: Sheet) -> Formula:
    shape = "mean * (1 - {} * cv_star)" if "cv_star" in sheet else "mean - {} * std"
    return lambda letter: shape.format(tolerance_factor("k", letter, "n", "", sheet))


def _lognormal(sample: Sample, sheet: Sheet) -> Formula:
    logs, how = np.log(sample.values), tr("Of the natural logarithms of the results.")
    median, label = np.exp(logs.mean()), tr("Geometric mean")
    sheet.record("geometric_mean", median, label, "x_g", sample.unit, method=how, inputs=["data"])
    label = tr("Standard deviation of the logarithms")
    sheet.record("log_std", logs.std(ddof=1), label, "s_ln", method=how, inputs=["data"])
    shape = "geometric_mean * exp(-{} * log_std)"
    return lambda letter: shape.format(tolerance_factor("k", letter, "n", "", sheet))


def _weibull(sample: Sample, sheet: Sheet) -> Formula:
    def formula(letter: str) -> str:
        sheet.record(
            name := f"t_{letter.lower()}",
            basis.weibull_factor(sample.values, sheet["shape"], sheet["scale"], BASES[letter]),
            tr("Tolerance factor for the {letter}-basis", letter=letter),
            f"t_{letter}",
            method=tr("Exact, by Lawless’s conditional method."),
            inputs=["data", "shape", "scale"],
        )
        return f"scale * exp(-{name} / shape)"

    return formula


def _nonparametric(sample: Sample, sheet: Sheet) -> Formula:
    ordered, n, unit = np.sort(sample.values), len(sample), sample.unit
    sheet.record(
        "lowest", ordered[0], tr("Lowest result"), "x_1", unit, method=tr("Read."), inputs=["data"]
    )

    def formula(letter: str) -> str:
        rank_name, result, exponent = (f"{name}_{letter.lower()}" for name in ("rank", "x", "z"))
        proportion = BASES[letter]
        rank = by_rank = basis.rank_of_bound(n, proportion)
        how = tr("The highest that gives 95 % confidence, by the binomial distribution.")
        if not by_rank:
            rank = n if letter == "A" else basis.hanson_koopmans_rank(n, proportion)
            how = tr(
                "The results are too few for a rank alone, so Hanson and Koopmans’s bound is used."
            )
        label = tr("Rank for the {letter}-basis", letter=letter)
        sheet.record(rank_name, rank, label, f"j_{letter}", method=how, inputs=["n"])
        label, how, inputs = (
            tr("Result of that rank"),
            tr("Counted from the lowest."),
            ["data", rank_name],
        )
        sheet.record(
            result, ordered[rank - 1], label, f"x_{letter}", unit, method=how, inputs=inputs
        )
        if by_rank:
            return result
        z, label = (
            basis.hanson_koopmans_exponent(n, rank, proportion),
            tr("Hanson–Koopmans exponent"),
        )
        how = tr("By numerical integration, for 95 % confidence.")
        sheet.record(exponent, z, label, f"z_{letter}", method=how, inputs=["n", rank_name])
        return (
            f"{result} * (lowest / {result})**{exponent}" if ordered[rank - 1] > ordered[0] else ""
        )

    return formula


def _anova(sample: Sample, sheet: Sheet) -> Formula:
    groups, data = [batch.values for batch in sample.by("batch")], ["data"]
    sheet.record("batches", len(groups), tr("Batches"), "r", method=tr("Counted."), inputs=data)
    squares, label = sum(len(group) ** 2 for group in groups), tr("Sum of the squared batch sizes")
    sheet.record("size_squares", squares, label, "S_nn", method=tr("Counted."), inputs=data)
    unit, how = sheet.value("sum_of_squares").unit, tr("One-way analysis of variance.")
    between, within = sample_tests.mean_squares(groups)
    sheet.record(
        "msb", between, tr("Mean square between batches"), "MSB", unit, method=how, inputs=data
    )
    sheet.record(
        "mse", within, tr("Mean square within batches"), "MSE", unit, method=how, inputs=data
    )
    significance, label = (
        sample_tests.levene_significance(groups),
        tr("Significance of equal variances"),
    )
    sheet.record(
        "levene", significance, label, "p", method=tr("Levene, about medians."), inputs=data
    )
    if significance <= sample_tests.SIGNIFICANCE:
        message = tr(
            "The batches scatter unequally, so the ANOVA method may give too high a value."
        )
        sheet.finding("method-rejected", "method", message)
    size = "(n - size_squares / n) / (batches - 1)"
    sheet.derive("batch_size", size, tr("Effective batch size"), "n′")
    pooled = "sqrt(msb / batch_size + (batch_size - 1) / batch_size * mse)"
    sheet.derive(
        "population_std", pooled, tr("Standard deviation of the population"), "S", sample.unit
    )
    weight = "sqrt(max(msb, mse) / (max(msb, mse) + (batch_size - 1) * mse))"
    sheet.derive("weight", weight, tr("Weight of the batches"), "w")

    def formula(letter: str) -> str:
        k0 = tolerance_factor("k0", letter, "n", "", sheet)
        k1 = tolerance_factor("k1", letter, "batches", "", sheet)
        top = f"{k0} - {k1} / sqrt(batch_size) + ({k1} - {k0}) * weight"
        name, label = (
            f"k_{letter.lower()}",
            tr("ANOVA factor for the {letter}-basis", letter=letter),
        )
        sheet.derive(name, f"({top}) / (1 - 1 / sqrt(batch_size))", label, f"T_{letter}")
        return f"mean - {name} * population_std"

    return formula


def _qualify(name: str, letter: str, batches: int, sheet: Sheet) -> None:
    least = LEAST_BATCHES_FOR_ANOVA if sheet.value("method").value == "anova" else LEAST_BATCHES
    if sheet["n"] < LEAST_SPECIMENS or 0 < batches < least:
        origin = tr(" from {count} batch(es)", count=batches) if batches else ""
        sheet.finding(
            "few-specimens",
            name,
            tr(
                "With {value} specimens{origin}, the {letter}-basis value is an estimate. A design "
                "value needs {least_specimens} specimens from {least} batches, or more.",
                value=f"{sheet['n']:.0f}",
                origin=origin,
                letter=letter,
                least_specimens=LEAST_SPECIMENS,
                least=least,
            ),
        )
    if sheet[name] <= 0:
        message = tr("The scatter is too large for so few specimens: the value is not above zero.")
        sheet.finding("no-usable-basis", name, message)


SINGLE: dict[str, Callable[[Sample, Sheet], Formula]] = {
    "normal": _normal,
    "weibull": _weibull,
    "lognormal": _lognormal,
    "nonparametric": _nonparametric,
    "anova": _anova,
}
