"""Workbooks, in which text stays text whatever it starts with."""

import datetime
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from evidence.compliance.assessment import Assessment
from evidence.compliance.attached_reports import keywords_of
from evidence.compliance.causes import reasons
from evidence.compliance.verdicts import Verdict
from evidence.ledger.entries import Finding, Scalar, Table, Value
from evidence.ledger.expression import write
from evidence.reading.text import key
from evidence.report.language import say, translated
from evidence.report.vocabulary import word

Sheet = tuple[Sequence[str], Iterable[Sequence[Scalar]]]  # the header, and the rows
_LONGEST = 32_767  # characters that Excel holds in a cell


def workbook(sheets: Mapping[str, Sheet], date: datetime.date, keywords: str = "") -> bytes:
    """The bytes of an xlsx file. It is stamped with `date`, so each build gives the same."""
    import xlsxwriter

    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options) as book:
        created = datetime.datetime(date.year, date.month, date.day)
        book.set_properties({"created": created, "keywords": keywords})
        head = book.add_format({"bold": True, "bg_color": "#F2F5F8", "bottom": 1})
        body = book.add_format({"text_wrap": True, "valign": "top"})
        for name, (header, rows) in sheets.items():
            _fill(book.add_worksheet(name), header, list(rows), head, body)
    return content.getvalue()


def _fill(
    sheet: Any, header: Sequence[str], rows: list[Sequence[Scalar]], head: Any, body: Any
) -> None:
    """`head` and `body` are the formats of the header and of the other rows."""
    _write_row(sheet, 0, header, head)
    for number, row in enumerate(rows, 1):
        _write_row(sheet, number, row, body)
    for column, title in enumerate(header):
        cells = [row[column] for row in rows]
        lengths = [len(cell) + 1 for cell in cells if isinstance(cell, str)]
        width = max(12, len(title) + 3, *lengths)
        sheet.set_column(column, column, min(width, 60))
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(header) - 1)


def _write_row(sheet: Any, number: int, row: Sequence[Scalar], style: Any) -> None:
    for column, cell in enumerate(row):
        if cell is None or cell == "":
            continue
        if isinstance(cell, str):
            if len(cell) > _LONGEST:
                cell = cell[: _LONGEST - 1] + "…"
            sheet.write_string(number, column, cell, style)
        else:
            sheet.write(number, column, cell, style)


def table_workbook(table: Table, date: datetime.date) -> bytes:
    """One table of the ledger, with the source of each row in a last column."""
    header = []
    for column in table.columns:
        if column.unit:
            header.append(f"{column.label} [{column.unit}]")
        else:
            header.append(column.label)
    rows = [list(row.values()) for row in table.rows()]
    if table.row_sources:
        header.append(say("Source"))
        rows = [[*row, str(source)] for row, source in zip(rows, table.row_sources, strict=True)]
    return workbook({say("Table"): (header, rows)}, date)


def compliance_workbook(assessment: Assessment) -> bytes:
    """`compliance.xlsx`: the matrix, all values and findings, and any documents and comments."""
    ledger = assessment.ledger
    numbers = ledger.finding_numbers()
    values: Sheet = (
        [say("Id"), say("Quantity"), say("Value"), say("Unit"), say("Equation or method"),
         say("Made from"), say("Source")],
        [_value_row(value) for value in ledger.values.values()],
    )  # fmt: skip
    findings: Sheet = (
        [say("No."), say("Code"), say("About"), say("Finding"), say("Source"), say("Blocks"),
         say("Justification")],
        [_finding_row(finding, number) for finding, number in numbers.items()],
    )  # fmt: skip
    sheets = {say("Matrix"): _matrix(assessment), say("Values"): values, say("Findings"): findings}
    if assessment.register:
        sheets[say("Documents")] = _register(assessment)
    if assessment.comments:
        sheets[say("Comments")] = _comments(assessment)
    keywords = keywords_of(verdict.status for verdict in assessment.verdicts.values())
    return workbook(sheets, assessment.document.date, keywords)


def _matrix(assessment: Assessment) -> Sheet:
    """The user's own columns come last. One that could pass for a computed column is marked."""
    numbers = assessment.ledger.finding_numbers()
    listed = assessment.grounds.listed
    header = [
        say("Id"), say("Requirement"), say("Parent"), say("Means"), say("Criterion"),
        say("Actual"), say("Limit"), say("Margin"), say("Unit"), say("Documents"), say("Status"),
        say("Review"), say("Reviewed by"), say("Findings"), say("Source"), say("Tests"),
        say("Causes"), say("The applicant’s statement"), say("Citation"),
    ]  # fmt: skip
    own_headers = listed.headers()
    taken = set(map(key, header))
    for name in own_headers:
        header.append(say("{header} (as listed)", header=name) if key(name) in taken else name)
    rows = []
    for id, verdict in assessment.verdicts.items():
        cells = listed.cells(id)
        row = [*_matrix_row(verdict, numbers), _causes(id, assessment)]
        row += [verdict.requirement.statement, verdict.requirement.source]
        rows.append(row + [cells.get(name) for name in own_headers])
    return header, rows


def _register(assessment: Assessment) -> Sheet:
    """A row for each entry of `evidence`."""
    header = [
        say("Document"), say("Revision"), say("Title"), say("File"), say("Section"), say("Means"),
        say("Supports"),
    ]  # fmt: skip
    rows = []
    for document in assessment.register.values():
        names = [document.first(part) for part in ("document", "revision", "title")]
        for id, entry in document.uses:
            place = entry.name if entry.file or entry.package else ""
            rows.append([*names, place, entry.section, ", ".join(entry.means), id])
    return header, rows


def _comments(assessment: Assessment) -> Sheet:
    header = [say("No."), say("About"), say("Reviewer"), say("Date"), say("Comment"), say("Answer")]
    rows = []
    for comment in assessment.comments:
        remark = comment.remark
        answers = "\n".join(f"{answer.by}: {answer.text}" for answer in comment.answers)
        rows.append([comment.id, remark.about, remark.by, remark.when[:10], remark.text, answers])
    return header, rows


def _causes(id: str, assessment: Assessment) -> str:
    return " ".join(translated(reasons(id, assessment.verdicts, assessment.causes)))


def _value_row(value: Value) -> list[Scalar]:
    shown = value.value
    if shown is None:
        shown = say("not established")
    how = value.method
    if value.equation:
        how = write(value.equation)
    inputs = ", ".join(value.inputs)
    return [value.id, value.label, shown, value.unit, how, inputs, str(value.source or "")]


def _finding_row(finding: Finding, number: int) -> list[Scalar]:
    return [
        f"F{number}",
        finding.code,
        finding.requirement or finding.about,
        finding.message,
        str(finding.source or ""),
        finding.blocks,
        finding.justification,
    ]


def _deciding_figures(verdict: Verdict) -> list[Scalar]:
    """Actual, limit, margin and unit of the first comparison that came out as the criterion did."""
    if verdict.criterion:
        for comparison in verdict.criterion.comparisons:
            if comparison.holds == verdict.criterion.holds:
                return [comparison.actual, comparison.limit, comparison.margin, comparison.unit]
    return [None, None, None, None]


def _matrix_row(verdict: Verdict, numbers: Mapping[Finding, int]) -> list[Scalar]:
    requirement = verdict.requirement
    criterion = verdict.criterion
    return [
        verdict.id,
        requirement.text,
        ", ".join(requirement.parents),
        ", ".join(requirement.means),
        criterion.text if criterion else requirement.not_applicable,
        *_deciding_figures(verdict),
        ", ".join(str(entry.file or entry.name) for entry in requirement.evidence),
        word(verdict.status),
        word(verdict.review),
        ", ".join(standing.review.by for standing in verdict.reviews),
        ", ".join(f"F{numbers[finding]}" for finding in verdict.findings if finding in numbers),
        str(requirement.id.source),
        "\n".join(f"{test.id}: {word(test.state)}" for _, test in verdict.tests),
    ]
