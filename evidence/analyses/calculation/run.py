"""The engineer's own steps, worked once or for every row of a table."""

import numpy as np

from evidence.analyses.calculation import doubts
from evidence.analyses.calculation.cases import Cases, read_cases
from evidence.analyses.calculation.causes import explain
from evidence.analyses.calculation.criteria import on_criterion
from evidence.analyses.calculation.examples import check_examples, enter_method
from evidence.analyses.calculation.inputs import Calculation
from evidence.analyses.calculation.lookups import enter_lookup
from evidence.analyses.calculation.margins import enter_margins
from evidence.analyses.calculation.plan import Plan, plan_of
from evidence.analyses.calculation.signs import doubt_signs, note_sizes
from evidence.analyses.calculation.spellings import doubt_spellings
from evidence.analyses.calculation.steps import Working, work_out
from evidence.analyses.calculation.texts import enter_texts
from evidence.analyses.calculation.totals import first_by_name
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import MARGIN, Column, Scalar
from evidence.ledger.expression import Type
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr

__all__ = ["explain", "on_criterion", "run"]


def run(given: Calculation, sheet: Sheet) -> None:
    """Enters the method, the lookups and the steps, and then what is to be said of them."""
    plan = plan_of(given, sheet.workspace.folder)
    if plan.method:
        enter_method(plan.method, sheet)
    problems = Problems()
    for name, table in plan.lookups.items():
        with problems.gather():
            enter_lookup(name, table, sheet)
    problems.refuse_if_any()
    if given.rows is None:
        working = work_out(plan, sheet)
    else:
        working = _work_rows(plan, read_cases(given.rows, given.at("rows"), plan, sheet), sheet)
    doubts.explain_missing(working)
    doubts.check_ranges(working)
    doubts.tell_failed_checks(working)
    doubt_signs(working)
    note_sizes(working)
    doubt_spellings(working)
    enter_margins(given, working)
    enter_texts(working)
    if plan.method:
        check_examples(plan.method, doubts.results_of(working), sheet)


def _work_rows(plan: Plan, cases: Cases, sheet: Sheet) -> Working:
    """The critical row is known only when all rows are. So the steps are worked twice."""
    complete = next((row for row in range(len(cases)) if not cases.blanks_in(row)), None)
    if complete is None:
        blank = cases.blanks_in(0)[0]
        raise refusal(blank.sources[0], f"{blank.name}: the cell is blank; fill it in")
    mark = sheet.ledger.mark()
    row, reason = _critical_row(work_out(plan, sheet, cases, complete), cases)
    sheet.ledger.roll_back(mark)
    sheet.record(
        "critical_row.name",
        cases.names[row],
        tr("Critical row"),
        method=reason,
        inputs=[cases.table.id],
    )
    working = work_out(plan, sheet, cases, row)
    _tabulate(working, cases)
    doubts.doubt_columns(working, cases)
    return working


def _critical_row(working: Working, cases: Cases) -> tuple[int, str]:
    """The row to work in full, and why it is that one. It is one that can be worked out."""
    is_whole = np.array([not cases.blanks_in(row) for row in range(len(cases))])
    is_whole &= ~doubts.rows_without_result(working)
    steps = [name for name in working.plan.steps if working.column(name) is not None]
    margins = [name for name in steps if MARGIN in working.value(name).tags]
    checks = [name for name in steps if working.value(name).type is Type.TRUTH]
    numbers = [name for name in steps if working.value(name).type is Type.NUMBER]
    if not is_whole.any():
        return working.row, tr("No row can be worked out to its end.")
    chosen = is_whole
    reason = tr("The first row by name.")
    failing = is_whole & np.any([working.column(name) == 0 for name in checks], axis=0)
    if margins:
        lowest = np.min([working.column(name) for name in margins], axis=0)
        chosen = is_whole & (lowest == lowest[is_whole].min())
        reason = tr("The row with the lowest margin of safety.")
    elif failing.any():
        chosen = failing
        reason = tr("A row that fails a check.")
    elif numbers:
        sizes = np.abs(working.column(numbers[-1]))
        chosen = is_whole & (sizes == sizes[is_whole].max())
        label = working.value(numbers[-1]).label
        reason = tr("The row in which ‘{label}’ is largest in size.", label=label)
    return first_by_name(chosen, cases.names) or 0, reason


def _tabulate(working: Working, cases: Cases) -> None:
    """Every row, with its cells as they were read and the result of each step."""
    columns = [Column("name", tr("Name"), cases.names), *cases.columns.values()]
    inputs = [cases.table.id]
    for name in working.plan.steps:
        if working.column(name) is not None:
            columns.append(_result_column(name, working))
            inputs.append(working.ids[name])
    working.sheet.table(
        "rows",
        tr("All rows"),
        columns,
        method=tr("Each row is worked out as the critical row is."),
        inputs=inputs,
        row_sources=cases.table.row_sources,
    )


def _result_column(name: str, working: Working) -> Column:
    value = working.value(name)
    cells = working.column(name)
    if value.type is Type.TRUTH:
        truths: dict[float, Scalar] = {0.0: False, 1.0: True}
        cells = [truths.get(cell) for cell in cells.tolist()]
    is_margin = MARGIN in value.tags
    return Column(name, value.label, cells, value.unit, digits=value.digits, is_margin=is_margin)
