"""A- and B-basis allowables of a normally distributed strength."""

import math
import statistics
from typing import Annotated

import numpy as np

from evidence.analyses.fields import Analysis, Number, Word
from evidence.analyses.sheet import Sheet
from evidence.core import normal
from evidence.core.basis import A_BASIS, B_BASIS, normal_tolerance_factor
from evidence.ledger import units
from evidence.ledger.entries import Table
from evidence.ledger.figures import Axis, Layer, Line, Points, Rule
from evidence.ledger.source import Problems, refusal
from evidence.reading.headers import Role
from evidence.reading.model import Model, one_of
from evidence.reading.table_source import TableSource

# Below these a basis value is an estimate (CMH-17, second-hand).
LEAST_SPECIMENS = 18
LEAST_BATCHES = 3

_ROLES = (
    Role(
        "value",
        "Strength",
        ("result", "stress", "failure stress", "ultimate stress", "uts", "값", "측정값", "응력"),
        required=True,
        numeric=True,
        within=("strength", "강도"),
    ),
    Role(
        "specimen",
        "Specimen",
        ("specimen id", "specimen no", "coupon", "coupon id", "coupon no", "sample", "sample id",
         "id", "no", "시편", "시편 번호", "시편 no", "시편 id", "번호"),
        any_will_do=True,
    ),
    Role("batch", "Batch", ("lot", "lot no", "lot number"), within=("batch", "배치", "로트")),
    Role("condition", "Condition", ("env", "test condition", "조건", "시험 조건"),
         within=("environment", "환경")),
)  # fmt: skip


class Summary(Model):
    mean: Annotated[str, Number("Mean", "x̄", None, above=0)]
    std: Annotated[str, Number("Standard deviation", "s", None, above=0)]
    n: Annotated[str, Number("Number of specimens", "n", at_least=2, at_most=1e6, whole=True)]


class Allowables(Analysis):
    data: TableSource | None = None
    summary: Summary | None = None
    method: Annotated[str, one_of("normal"), Word("Distribution")] = "normal"

    def check(self) -> None:
        self.require_one("data", "summary")


def run(given: Allowables, sheet: Sheet) -> None:
    sheet.take(given)
    data = _read_specimens(given.data, sheet) if given.data else None
    if data:
        _describe(data, sheet)
    elif given.summary:
        _take_summary(given.summary, sheet)
    sheet.derive("cv", "std / mean", "Coefficient of variation", "CV", percent=True)
    if sheet["n"] < LEAST_SPECIMENS:
        message = f"It is estimated from only {sheet['n']:.0f} specimens, and so is uncertain."
        sheet.finding("few-specimens", "cv", message)
    for letter, proportion in (("B", B_BASIS), ("A", A_BASIS)):
        name = letter.lower()
        sheet.record(
            f"k_{name}",
            normal_tolerance_factor(sheet["n"], proportion),
            f"Tolerance factor for the {letter}-basis",
            f"k_{letter}",
            method="The 95 % quantile of the noncentral t distribution with n − 1 degrees of "
            f"freedom and noncentrality Φ⁻¹({proportion:.2f}) √n, divided by √n.",
            inputs=["n", "method"],
        )
        label, unit = f"{letter}-basis value", sheet.value("mean").unit
        sheet.derive(f"{name}_basis", f"mean - k_{name} * std", label, f"F_{letter}", unit)
        _qualify(f"{name}_basis", letter, data, sheet)
    if sheet.known("mean", "std", "n"):
        _draw(data, sheet)


def _read_specimens(source: TableSource, sheet: Sheet) -> Table:
    records = sheet.read(source, _ROLES)
    index = records.layout.columns["value"].index
    records.leave_out(lambda row: row[index].blank, "rows-left-out", "as there is no result")
    records.doubt("value", "specimen")
    strengths, problems = records.numbers("value"), Problems()
    for strength, place in zip(strengths.cells, strengths.sources, strict=True):
        if isinstance(strength, float) and not 1e-100 < strength < 1e100:
            message = f"the result {strength:g} is not a strength; give its size, above zero"
            problems.add(place, message)
    if units.has_offset(strengths.unit):
        problems.add(records.layout.source, "a scatter in °C or °F has no CV; give the data in K")
    if len(records) < 2:
        problems.add(source.at(), f"{len(records)} result has no scatter; give at least 2")
    problems.refuse_if_any()
    labels = [records.texts(role.name) for role in _ROLES[1:] if role.name in records]
    return sheet.keep("data", "Specimens", records, [*labels, strengths])


def _describe(data: Table, sheet: Sheet) -> None:
    strengths, unit = np.asarray(data["value"].cells, float).tolist(), data["value"].unit
    sheet.record(
        "n", len(data), "Number of specimens", "n", method="The count of results.", inputs=["data"]
    )
    sheet.record(
        "sum",
        math.fsum(strengths),
        "Sum of results",
        "S_x",
        unit,
        method="Added up.",
        inputs=["data"],
    )
    sheet.derive("mean", "sum / n", "Mean", "x̄", unit)
    sheet.record(
        "sum_of_squares",
        statistics.pvariance(strengths) * len(data) or None,
        "Sum of squares",
        "S_xx",
        units.spell(f"({unit})^2") if unit else "",
        method="The squared deviations from the mean, summed.",
        inputs=["data"],
        unless=("no-scatter", "All results are equal, so they say nothing about the scatter."),
    )
    sheet.derive("std", "sqrt(sum_of_squares / (n - 1))", "Standard deviation", "s", unit)
    if len(conditions := _distinct(data, "condition")) > 1:
        sheet.finding(
            "mixed-conditions",
            "data",
            f"Specimens of the conditions {', '.join(conditions)} are treated as one sample. "
            "Choose one condition with ‘where’.",
        )


def _take_summary(summary: Summary, sheet: Sheet) -> None:
    sheet.part("summary").take(summary)
    unit = sheet.value("summary.mean").unit
    if not unit or units.has_offset(unit):
        raise refusal(summary.at("mean"), "mean: give it a unit of strength, as in 945.2 MPa")
    try:
        units.conversion(sheet.value("summary.std").unit, unit)
    except units.UnitError as error:
        raise refusal(summary.at("std"), f"std: {error}; give it in {unit}") from error
    for name in ("n", "mean", "std"):
        stated = sheet.value(f"summary.{name}")
        sheet.derive(name, stated.id, stated.label, stated.symbol, None if name == "n" else unit)


def _distinct(data: Table | None, role: str) -> list[str]:
    columns = [column for column in (data.columns if data else ()) if column.name == role]
    return list(dict.fromkeys(str(cell) for column in columns for cell in column.cells if cell))


def _qualify(name: str, letter: str, data: Table | None, sheet: Sheet) -> None:
    batches = len(_distinct(data, "batch"))
    if sheet["n"] < LEAST_SPECIMENS or 0 < batches < LEAST_BATCHES:
        origin = f" from {batches} batch{'es' * (batches > 1)}" if batches else ""
        sheet.finding(
            "few-specimens",
            name,
            f"With {sheet['n']:.0f} specimens{origin}, the {letter}-basis value is an estimate. "
            f"A design value needs {LEAST_SPECIMENS} specimens from {LEAST_BATCHES} batches, "
            "or more.",
        )
    if sheet[name] <= 0:
        message = "The scatter is too large for so few specimens: the value is not above zero."
        sheet.finding("no-usable-basis", name, message, blocks=True)


def _draw(data: Table | None, sheet: Sheet) -> None:
    mean, std = sheet["mean"], sheet["std"]
    strength = np.linspace(min(mean - 4 * std, sheet["a_basis"] - std / 2), mean + 4 * std, 300)
    layers: list[Layer] = [
        Line(
            "Fitted normal distribution", strength, normal.density(strength, mean, std), filled=True
        ),
        Rule("B-basis", x=sheet["b_basis"]),
        Rule("A-basis", x=sheet["a_basis"]),
    ]
    if data:
        layers.append(Points("Specimens", np.asarray(data["value"].cells), np.zeros(len(data))))
    unit = sheet.value("mean").unit
    sheet.figure(
        "distribution",
        f"{'Specimens, fitted' if data else 'Fitted'} distribution and basis values",
        Axis("Strength", unit),
        Axis("Probability density", units.spell(f"1/({unit})") if unit else ""),
        layers,
        inputs=["b_basis", "a_basis"],
    )
