"""A- and B-basis values, by the flow of CMH-17."""

from evidence.analyses.allowables import figures, flow, methods, pooling
from evidence.analyses.allowables.causes import explain
from evidence.analyses.allowables.inputs import Allowables, Summary
from evidence.analyses.allowables.specimens import Sample, by_name, describe, read_specimens
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Column
from evidence.ledger.source import refusal
from evidence.ledger.words import tr

__all__ = ["explain", "run"]


def run(given: Allowables, sheet: Sheet) -> None:
    """From a summary by the normal method, or from the results of each condition by the tests."""
    sheet.take(given)
    choice = flow.Choice(given.method, bool(given.modified_cv), given.at("method"))
    if given.summary:
        _take_summary(given.summary, sheet)
        flow.scatter(choice, sheet)
        if not given.method:
            how = tr("A summary allows no other.")
            sheet.record("method", "normal", tr("Method"), method=how, inputs=["summary.n"])
        methods.basis_values("normal", None, sheet)
        figures.fitted_normal(None, sheet)
    elif given.data:
        sample = read_specimens(given.data, sheet)
        conditions = sample.by("condition")
        if len(conditions) > 1:
            _by_condition(by_name(conditions), choice, sheet)
        elif given.method in pooling.POOLED:
            message = (
                f"{given.method} pools conditions; give data with a 'condition' column "
                "that names two or more"
            )
            raise refusal(given.at("method"), message)
        else:
            describe(sample, sheet)
            flow.screen(sample, choice, sheet)
            flow.finish(sample, choice, sheet)
        figures.specimens(sample, sheet)


def _by_condition(conditions: dict[str, Sample], choice: flow.Choice, sheet: Sheet) -> None:
    for name, sample in conditions.items():
        describe(sample, sheet.part(name))
        flow.screen(sample, choice, sheet.part(name))
    if not pooling.pool(conditions, choice, sheet):
        for name, sample in conditions.items():
            flow.finish(sample, choice, sheet.part(name))
    labels = {
        "n": tr("Specimens"), "mean": tr("Mean"), "cv": "CV", "method": tr("Method"),
        "b_basis": tr("B-basis"), "a_basis": tr("A-basis"),
    }  # fmt: skip
    columns = [
        Column("condition", tr("Condition"), [sample.name for sample in conditions.values()])
    ]
    for result, label in labels.items():
        values = [sheet.part(name).value(result) for name in conditions]
        columns.append(Column.of(result, label, values))
    inputs = [id for column in columns for id in column.ids]
    sheet.table("conditions", tr("Basis values by condition"), columns, method="", inputs=inputs)
    for name, sample in conditions.items():
        sheet.part(name).qualify(sample.name, "b_basis", "a_basis", "cv", "mean")
    for letter in methods.BASES:
        name = f"{letter.lower()}_basis"
        lowest = f"min({', '.join(sheet.id(f'{part}.{name}') for part in conditions)})"
        sheet.derive(name, lowest, tr("Lowest {letter}-basis value", letter=letter), f"F_{letter}")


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
        wanted = None if name == "n" else unit
        sheet.derive(name, stated.id, stated.label, stated.symbol, wanted)
