"""A method's own account of itself: its inputs, and its examples worked out again."""

from typing import NamedTuple

from evidence.analyses.calculation.inputs import Example, Method, MethodInput, Step
from evidence.analyses.calculation.plan import Plan, check_given
from evidence.analyses.calculation.steps import work_out
from evidence.engine.fields import Word
from evidence.engine.parameters import named
from evidence.engine.sheet import Sheet
from evidence.engine.stated import Agreement, compare_stated
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Column
from evidence.ledger.source import Source, refusal, suggestion
from evidence.ledger.words import tr


class _Result(NamedTuple):
    example: str
    given: str
    label: str
    stated: str
    computed: str
    agrees: bool
    at: Source


def enter_method(method: Method, sheet: Sheet) -> None:
    """Its title and source, and the ranges in which it is valid."""
    sheet.enter("method", method.title, Word(tr("Method")), method.at("title"))
    sheet.amend("method", is_choice=False, citation=method.source or "")
    entries: dict[str, MethodInput | Step] = {**method.inputs, **method.steps}
    ranged = [
        (named(name, entry.label, None)[0], entry.valid)
        for name, entry in entries.items()
        if entry.valid
    ]
    if ranged:
        sheet.table(
            "valid_ranges",
            tr("Where the method is valid"),
            [
                Column("quantity", tr("Quantity"), [label for label, _ in ranged]),
                Column("lowest", tr("Lowest"), [_end(ends[0]) for _, ends in ranged]),
                Column("highest", tr("Highest"), [_end(ends[1]) for _, ends in ranged]),
            ],
            method="",
            inputs=(),
            source=method.at("inputs"),
            row_sources=[ends[0].source for _, ends in ranged],
        )


def _end(written: str) -> str | None:
    if written.lower() == "any":
        return None
    return str(written)


def check_examples(method: Method, results: list[str], sheet: Sheet) -> None:
    """An example that differs blocks all the `results` that the method has given."""
    if not method.examples:
        message = tr("No worked example checks this method.")
        sheet.finding("no-example", "method", message, method.at("title"), bears_on=results)
        return
    rows: list[_Result] = []
    for number, example in enumerate(method.examples, 1):
        rows += _work_example(example, example.source or str(number), method, sheet)
    sheet.table(
        "examples",
        tr("Examples of the method, worked out again"),
        [
            Column("example", tr("Example"), [row.example for row in rows]),
            Column("given", tr("Given"), [row.given for row in rows]),
            Column("quantity", tr("Quantity"), [row.label for row in rows]),
            Column("stated", tr("Stated"), [row.stated for row in rows]),
            Column("computed", tr("Computed"), [row.computed for row in rows]),
            Column("agrees", tr("Agrees"), [row.agrees for row in rows]),
        ],
        method=tr("They agree to the last digit stated, or within the example’s tolerance."),
        inputs=(),
        source=method.at("examples"),
        row_sources=[row.at for row in rows],
    )
    for row in rows:
        if not row.agrees:
            message = tr(
                "For ‘{label}’, the example states {stated}, and the method gives {computed}.",
                label=row.label,
                stated=row.stated,
                computed=row.computed,
            )
            sheet.finding("example-differs", "examples", message, row.at, bears_on=results)


def _work_example(example: Example, title: str, method: Method, sheet: Sheet) -> list[_Result]:
    """Its steps are entered as any others are, and taken out of the ledger again."""
    check_given(example.given, method)
    plan = Plan(method.steps, method.lookups, example.given, method)
    mark = sheet.ledger.mark()
    working = work_out(plan, sheet.part("examples", example.at()))
    given = [f"{name} = {value.value or value.cell}" for name, value in example.given.items()]
    results: list[_Result] = []
    for name, stated in example.stated.items():
        if name not in method.steps:
            hint = suggestion(name, method.steps)
            raise refusal(stated.source, f"the method has no step '{name}'; {hint}")
        value = working.value(name)
        found = compare_stated(value, stated, example.tolerance)
        results.append(
            _Result(
                title,
                "" if results else ", ".join(given),
                value.label,
                str(stated),
                _computed(found),
                bool(found.agrees),
                stated.source,
            )
        )
    sheet.ledger.roll_back(mark)
    return results


def _computed(found: Agreement) -> str:
    if found.computed is None:
        return tr("not established")
    if found.stated and isinstance(found.computed, float):
        return with_unit(found.computed, found.stated.unit, found.digits)
    return str(found.computed).lower()
