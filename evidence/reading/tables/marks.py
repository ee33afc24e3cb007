"""Cells of a workbook that are used, though the sheet strikes them out or comments on them."""

from evidence.ledger.words import tr
from evidence.reading.tables.records import Records


def doubt_marks(records: Records) -> None:
    """For a table in which every cell that is read can decide a verdict."""
    used = [header.index for header in records.layout.columns.values()]
    struck = [row for row in records.rows if any(row[index].struck for index in used)]
    records.remark(struck, "doubtful-rows", tr("used, though a cell is struck out"))
    told = {id(row) for rows in records.remarked.values() for row in rows}
    commented = [row for row in records.rows if any(row[index].comment for index in used)]
    untold = [row for row in commented if id(row) not in told]
    records.remark(untold, "doubtful-rows", tr("used, though a cell has a comment"))
