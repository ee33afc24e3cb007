"""What can make a sum over the rows wrong: totals among them, counts, and assemblies."""

from evidence.analyses.calculation.cases import Cases
from evidence.analyses.calculation.steps import Working
from evidence.ledger.words import tr
from evidence.methods.part_counts import is_for_each, worded_count
from evidence.reading.tables.records import ignore_setting


def doubt_sums(working: Working, cases: Cases) -> None:
    """Each finding is dropped unless a criterion rests on a sum."""
    sheet = working.sheet
    sums = [id for name, id in working.ids.items() if name.endswith(".sum")]
    if not sums:
        return
    for row in cases.total_rows:
        name = cases.names[row]
        message = tr("‘{row}’ looks like a total, and is added up with the rows.", row=name)
        at = cases.table.row_sources[row]
        sheet.finding("doubtful-rows", "rows", message, at, if_used=True, bears_on=sums)
    for row in cases.statistic_rows:
        name = cases.names[row]
        message = tr("‘{row}’ looks like a statistic, and is added up with the rows.", row=name)
        at = cases.table.row_sources[row]
        sheet.finding("doubtful-rows", "rows", message, at, if_used=True, bears_on=sums)
    _doubt_counts(sums, cases, working)
    _doubt_levels(sums, cases, working)


def _doubt_counts(sums: list[str], cases: Cases, working: Working) -> None:
    """A sum takes each row once, though a column or a name may give it a count."""
    sheet = working.sheet
    for header in cases.unread_counts:
        message = tr(
            "‘{header}’ was not read, and may be a count. A sum takes each row once. Multiply by "
            "that column in a step, or add {ignoring} to the table.",
            header=header,
            ignoring=ignore_setting(header),
        )
        at = cases.table.source
        sheet.finding("column-not-read", "rows", message, at, if_used=True, bears_on=sums)
    for row, name in enumerate(cases.names):
        count = worded_count(name)
        is_uncounted = count > 1 and all(own.cells[row] != count for own in cases.columns.values())
        if is_uncounted or (is_for_each(name) and not cases.has_counts):
            message = tr("‘{row}’ names several parts, and a sum takes it once.", row=name)
            at = cases.table.row_sources[row]
            sheet.finding("doubtful-rows", "rows", message, at, if_used=True, bears_on=sums)


def _doubt_levels(sums: list[str], cases: Cases, working: Working) -> None:
    for header in cases.unread_levels:
        message = tr(
            "‘{header}’ may tell assemblies from their parts, and a sum takes both. Choose one "
            "level with ‘where’, or add {ignoring} to the table.",
            header=header,
            ignoring=ignore_setting(header),
        )
        at = cases.table.source
        working.sheet.finding("column-not-read", "rows", message, at, if_used=True, bears_on=sums)
