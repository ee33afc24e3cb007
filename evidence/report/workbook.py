"""Workbooks, in which text stays text whatever it starts with."""

import datetime
import io
from collections.abc import Iterable, Mapping, Sequence

from evidence.compliance.assessment import Assessment
from evidence.compliance.verdicts import Verdict
from evidence.ledger.entries import Finding, Scalar, Table
from evidence.ledger.expression import write
from evidence.report.language import say
from evidence.report.vocabulary import word

Sheet = tuple[Sequence[str], Iterable[Sequence[Scalar]]]  # the header, and the rows
_LONGEST = 32_767  # characters that Excel holds in a cell


def workbook(sheets: Mapping[str, Sheet], date: datetime.date) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options) as book:
        book.set_properties({"created": datetime.datetime(date.year, date.month, date.day)})
        head = book.add_format({"bold": True, "bg_color": "#F2F5F8", "bottom": 1})
        body = book.add_format({"text_wrap": True, "valign": "top"})
        for name, (header, rows) in sheets.items():
            sheet, widths, count = book.add_worksheet(name), [len(text) + 3 for text in header], 0
            for count, row in enumerate([header, *rows]):
                for column, cell in enumerate(row):
                    if cell == "":
                        continue
                    if isinstance(cell, str):
                        text = cell if len(cell) <= _LONGEST else cell[: _LONGEST - 1] + "…"
                        sheet.write_string(count, column, text, body if count else head)
                        widths[column] = max(widths[column], len(cell) + 1)
                    elif cell is not None:
                        sheet.write(count, column, cell, body)
            for column, width in enumerate(widths):
                sheet.set_column(column, column, min(max(width, 12), 60))
            sheet.freeze_panes(1, 1)
            sheet.autofilter(0, 0, count, len(header) - 1)
    return content.getvalue()


def table_workbook(table: Table, date: datetime.date) -> bytes:
    header = [column.label + f" [{column.unit}]" * bool(column.unit) for column in table.columns]
    rows = [list(row.values()) for row in table.rows()]
    if table.row_sources:
        header.append(say("Source"))
        rows = [[*row, str(source)] for row, source in zip(rows, table.row_sources, strict=True)]
    return workbook({say("Table"): (header, rows)}, date)


def compliance_workbook(assessment: Assessment) -> bytes:
    ledger, verdicts = assessment.ledger, assessment.verdicts.values()
    numbers = ledger.finding_numbers()
    matrix: Sheet = (
        [say("Id"), say("Requirement"), say("Parent"), say("Means"), say("Criterion"),
         say("Actual"), say("Limit"), say("Margin"), say("Unit"), say("Documents"), say("Status"),
         say("Review"), say("Reviewed by"), say("Findings"), say("Source")],
        [_matrix_row(verdict, numbers) for verdict in verdicts],
    )  # fmt: skip
    values: Sheet = (
        [say("Id"), say("Quantity"), say("Value"), say("Unit"), say("Equation or method"),
         say("Made from"), say("Source")],
        [
            [v.id, v.label, say("not established") if v.value is None else v.value, v.unit,
             write(v.equation) if v.equation else v.method, ", ".join(v.inputs),
             str(v.source or "")]
            for v in ledger.values.values()
        ],
    )  # fmt: skip
    findings: Sheet = (
        [
            say("No."),
            say("Code"),
            say("About"),
            say("Finding"),
            say("Source"),
            say("Blocks"),
            say("Justification"),
        ],
        [
            [
                f"F{n}",
                f.code,
                f.requirement or f.about,
                f.message,
                str(f.source or ""),
                f.blocks,
                f.justification,
            ]
            for f, n in numbers.items()
        ],
    )
    sheets = {say("Matrix"): matrix, say("Values"): values, say("Findings"): findings}
    return workbook(sheets, assessment.document.date)


def _matrix_row(verdict: Verdict, numbers: Mapping[Finding, int]) -> list[Scalar]:
    """Of several comparisons it shows the first that came out as the criterion did."""
    requirement, criterion = verdict.requirement, verdict.criterion
    deciding = [c for c in criterion.comparisons if c.holds == criterion.holds] if criterion else []
    figures: list[Scalar] = [None] * 4
    if deciding:
        figures = [deciding[0].actual, deciding[0].limit, deciding[0].margin, deciding[0].unit]
    return [
        verdict.id,
        requirement.text,
        ", ".join(requirement.parents),
        ", ".join(requirement.means),
        criterion.text if criterion else requirement.not_applicable,
        *figures,
        ", ".join(requirement.evidence),
        word(verdict.status),
        word(verdict.review),
        ", ".join(standing.review.by for standing in verdict.reviews),
        ", ".join(f"F{numbers[finding]}" for finding in verdict.findings if finding in numbers),
        str(requirement.id.source),
    ]
