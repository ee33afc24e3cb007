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
    """Enters the B- and A-basis values by this method. A summary has no `sample`."""
    can_be_fitted = sheet.known("std") and (method != "weibull" or "shape" in sheet)
    formula = None
    if not sample or method == "normal":
        formula = _normal(None, sheet)
    elif can_be_fitted:
        formula = SINGLE[method](sample, sheet)
    enter_bases(formula, sample, sheet)


def enter_bases(formula: Formula | None, sample: Sample | None, sheet: Sheet) -> None:
    """Enters both values. With no formula, or an empty one, they are not established."""
    batches = 0
    if sample:
        batches = len(sample.by("batch"))
    for letter in BASES:
        name = f"{letter.lower()}_basis"
        unit = sheet.value("mean").unit
        label = tr("{letter}-basis value", letter=letter)
        symbol = f"F_{letter}"
        expression = formula and formula(letter)
        if expression:
            sheet.derive(name, expression, label, symbol, unit, chosen_by=["method"])
        else:
            why = "no-scatter", tr("The results are too much alike for this method.")
            inputs = ["std", "method"]
            sheet.record(
                name, None, label, symbol, unit, method=tr("None."), inputs=inputs, unless=why
            )
        _qualify(name, letter, batches, sheet)


def tolerance_factor(name: str, letter: str, count: str, freedom: str, sheet: Sheet) -> str:
    """Enters the one-sided normal tolerance factor, and gives its full name, such as `k_b`.

    `count` names the number of results. `freedom` names the degrees of freedom of a pooled
    scatter, and is empty where they are n - 1.
    """
    proportion = BASES[letter]
    inputs = [count]
    degrees = None
    degrees_shown = "n − 1"
    if freedom:
        inputs.append(freedom)
        degrees = sheet[freedom]
        degrees_shown = "ν"
    label = tr("Tolerance factor for the {letter}-basis", letter=letter)
    if count != "n":
        label = tr("Tolerance factor for the {letter}-basis, by the batches", letter=letter)
    full_name = f"{name}_{letter.lower()}"
    sheet.record(
        full_name,
        basis.normal_tolerance_factor(sheet[count], proportion, degrees),
        label,
        f"k_{name.removeprefix('k')}{letter}",
        method=tr(
            "The 95 % quantile of the noncentral t distribution with {freedom} degrees of freedom "
            "and noncentrality Φ⁻¹({proportion}) √n, divided by √n.",
            freedom=degrees_shown,
            proportion=f"{proportion:.2f}",
        ),
        inputs=inputs,
    )
    return full_name


def _normal(_: Sample | None, sheet: Sheet) -> Formula:
    """The mean less k standard deviations (CMH-17)."""

    def formula(letter: str) -> str:
        k = tolerance_factor("k", letter, "n", "", sheet)
        if "cv_star" in sheet:
            return f"mean * (1 - {k} * cv_star)"
        return f"mean - {k} * std"

    return formula


def _lognormal(sample: Sample, sheet: Sheet) -> Formula:
    """The normal method on the logarithms of the results (CMH-17)."""
    logs = np.log(sample.values)
    how = tr("Of the natural logarithms of the results.")
    median = np.exp(logs.mean())
    label = tr("Geometric mean")
    sheet.record("geometric_mean", median, label, "x_g", sample.unit, method=how, inputs=["data"])
    label = tr("Standard deviation of the logarithms")
    sheet.record("log_std", logs.std(ddof=1), label, "s_ln", method=how, inputs=["data"])

    def formula(letter: str) -> str:
        k = tolerance_factor("k", letter, "n", "", sheet)
        return f"geometric_mean * exp(-{k} * log_std)"

    return formula


def _weibull(sample: Sample, sheet: Sheet) -> Formula:
    """A bound on the percentile of the fitted distribution, by Lawless's conditional method."""

    def formula(letter: str) -> str:
        name = f"t_{letter.lower()}"
        sheet.record(
            name,
            basis.weibull_factor(sample.values, sheet["shape"], sheet["scale"], BASES[letter]),
            tr("Tolerance factor for the {letter}-basis", letter=letter),
            f"t_{letter}",
            method=tr("Exact, by Lawless’s conditional method."),
            inputs=["data", "shape", "scale"],
        )
        return f"scale * exp(-{name} / shape)"

    return formula


def _nonparametric(sample: Sample, sheet: Sheet) -> Formula:
    """The result of a rank, or else the Hanson-Koopmans bound x_j (x_1 / x_j)^z (Vangel 1994)."""
    ordered = np.sort(sample.values)
    n = len(sample)
    unit = sample.unit
    sheet.record(
        "lowest", ordered[0], tr("Lowest result"), "x_1", unit, method=tr("Read."), inputs=["data"]
    )

    def formula(letter: str) -> str:
        rank_name = f"rank_{letter.lower()}"
        result = f"x_{letter.lower()}"
        exponent = f"z_{letter.lower()}"
        proportion = BASES[letter]
        rank = basis.rank_of_bound(n, proportion)
        by_rank = rank > 0
        how = tr("The highest that gives 95 % confidence, by the binomial distribution.")
        if not by_rank:
            rank = n if letter == "A" else basis.hanson_koopmans_rank(n, proportion)
            how = tr(
                "The results are too few for a rank alone, so Hanson and Koopmans’s bound is used."
            )
        label = tr("Rank for the {letter}-basis", letter=letter)
        sheet.record(rank_name, rank, label, f"j_{letter}", method=how, inputs=["n"])
        label = tr("Result of that rank")
        how = tr("Counted from the lowest.")
        inputs = ["data", rank_name]
        sheet.record(
            result, ordered[rank - 1], label, f"x_{letter}", unit, method=how, inputs=inputs
        )
        if by_rank:
            return result
        z = basis.hanson_koopmans_exponent(n, rank, proportion)
        label = tr("Hanson–Koopmans exponent")
        how = tr("By numerical integration, for 95 % confidence.")
        sheet.record(exponent, z, label, f"z_{letter}", method=how, inputs=["n", rank_name])
        if ordered[rank - 1] == ordered[0]:
            return ""
        return f"{result} * (lowest / {result})**{exponent}"

    return formula


def _anova(sample: Sample, sheet: Sheet) -> Formula:
    """The mean less T S, where S and T allow for the scatter between batches (CMH-17)."""
    groups = [batch.values for batch in sample.by("batch")]
    data = ["data"]
    sheet.record("batches", len(groups), tr("Batches"), "r", method=tr("Counted."), inputs=data)
    squares = sum(len(group) ** 2 for group in groups)
    label = tr("Sum of the squared batch sizes")
    sheet.record("size_squares", squares, label, "S_nn", method=tr("Counted."), inputs=data)
    unit = sheet.value("sum_of_squares").unit
    how = tr("One-way analysis of variance.")
    between, within = sample_tests.mean_squares(groups)
    sheet.record(
        "msb", between, tr("Mean square between batches"), "MSB", unit, method=how, inputs=data
    )
    sheet.record(
        "mse", within, tr("Mean square within batches"), "MSE", unit, method=how, inputs=data
    )
    significance = sample_tests.levene_significance(groups)
    label = tr("Significance of equal variances")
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
        name = f"k_{letter.lower()}"
        label = tr("ANOVA factor for the {letter}-basis", letter=letter)
        sheet.derive(name, f"({top}) / (1 - 1 / sqrt(batch_size))", label, f"T_{letter}")
        return f"mean - {name} * population_std"

    return formula


def _qualify(name: str, letter: str, batches: int, sheet: Sheet) -> None:
    """Says where a value rests on too few specimens or batches, or is not above zero."""
    least = LEAST_BATCHES
    if sheet.value("method").value == "anova":
        least = LEAST_BATCHES_FOR_ANOVA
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
