"""Tables from CSV, a workbook or the package itself. No row is left out without a word."""

import re
from collections import Counter
from collections.abc import Sequence

from evidence.ledger.entries import Finding
from evidence.ledger.source import Problems, refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.folder import Folder
from evidence.reading.tables.grid import MOST_CELLS, Cell
from evidence.reading.tables.headers import Header, Role, named
from evidence.reading.tables.layout import Finder, Layout, find_layout
from evidence.reading.tables.near_misses import is_slip
from evidence.reading.tables.numbers import looks_numeric
from evidence.reading.tables.records import Records
from evidence.reading.tables.screening import marked_rows
from evidence.reading.tables.source import TableSource
from evidence.reading.tables.summary_rows import Row, sort_rows
from evidence.reading.tables.unit_columns import unit_in
from evidence.reading.text import key

DITTO = {'"', "''", "〃", "”", "↑", "ditto", "as above", "same as above", "상동", "동상"}


def read_table(
    table: TableSource,
    roles: Sequence[Role],
    folder: Folder,
    finder: Finder | None = None,
    screen: bool = True,
) -> Records:
    """With `screen`, a table of numbers is one of measurements, in which each row counts.

    In any other table, such as a list of parts, a row too many errs on the safe side.
    """
    layout = find_layout(table, roles, folder, finder)
    records = Records(table, {role.name: role for role in roles}, layout, _even_rows(layout))
    numeric = [layout.columns[r.name].index for r in roles if r.numeric and r.name in records]
    is_measured = screen and bool(numeric)
    if table.file is not None:
        _drop_repeated_headers(records)
        if numeric and records.rows and _is_unit_row(records.rows[0], numeric):
            records.unit_row = records.rows.pop(0)
        if is_measured:
            _drop_statistics(records, numeric)
    for name, values in table.where.items():
        _select(records, name, values)
    if not records.rows:
        raise refusal(layout.source, "there are no rows under this header; add the data")
    _note_marks(records, is_measured)
    return records


def _even_rows(layout: Layout) -> list[Row]:
    """The rows at the header's width. A longer row has shifted its cells, so it is refused."""
    problems, rows = Problems(), []
    width, delimiter = len(layout.grid.rows[layout.header_row]), layout.grid.delimiter
    if width * len(layout.body) > MOST_CELLS:
        raise refusal(layout.source, f"the table spans more than {MOST_CELLS:,} cells; split it")
    headed = layout.headers[-1].index + 1
    for row in layout.body:
        source = row[0].source
        if delimiter and re.match(r"# \D", row[0].text) and not any(map(looks_numeric, row)):
            continue  # a comment
        if delimiter == "," and width == 1 and len(row) == 2 and not row[1].blank:
            row = [Cell(",".join(cell.text for cell in row), source)]  # a decimal comma
        is_split = delimiter == "," and len(row) > headed and row[headed].text.isdigit()
        if delimiter and (is_split or not all(cell.blank for cell in row[width:])):
            problems.add(
                source,
                f"the row has more cells than the header's {headed}; put quotes round a cell "
                f"that holds '{delimiter}', or write numbers with a decimal point",
            )
        rows.append((row + [Cell("", source)] * width)[:width])
    problems.refuse_if_any()
    return rows


def _drop_repeated_headers(records: Records) -> None:
    header = [cell.text for cell in records.layout.grid.rows[records.layout.header_row]]
    again = [row for row in records.rows if [cell.text for cell in row] == header]
    what = tr("the header again; all its sections are pooled")
    records.remark(again, "doubtful-rows", what, harmless=True)
    records.breaks += again
    records.drop(again)


def _is_unit_row(row: Row, numeric: Sequence[int]) -> bool:
    cells = [row[index] for index in numeric]
    has_unit = any(unit_in(cell) or cell.merged for cell in cells)
    if all(unit_in(cell) == "" for cell in row if not cell.blank):  # all dashes
        return True
    return has_unit and not any(looks_numeric(cell) for cell in row)


def _drop_statistics(records: Records, numeric: list[int]) -> None:
    columns = records.layout.columns
    own = [header.index for role, header in columns.items() if records.roles[role].is_own]
    found = sort_rows(records.rows, numeric, own, records.number_in)
    reason = tr("left out, as not a result of its own")
    records.remark(found.shown, "rows-left-out", reason, harmless=True)
    by_label = tr("left out for its label, though its number is no such statistic of the others")
    by_number = tr("left out as a statistic of the rows above it, though its label names none")
    for rows, code, what in (
        (found.by_label, "rows-left-out", by_label),
        (found.by_number, "rows-left-out", by_number),
        (found.kept, "doubtful-rows", tr("used, though its label names a statistic")),
    ):
        wanted = [row for row in rows if not _is_out_anyway(row, records)]
        records.remark(wanted, code, what)
    records.breaks += found.shown
    records.drop([*found.shown, *found.by_label, *found.by_number])


def _is_plainly_other(row: Row, name: str, records: Records) -> bool:
    """Whether this test of `where` leaves the row out beyond doubt."""
    text = row[named(records.layout.headers, name)[0].index].text
    if not text or key(text) in DITTO:
        return False
    values = records.table.where[name]
    return not any(key(text) == key(value) or is_slip(text, value, True) for value in values)


def _is_out_anyway(row: Row, records: Records, but: str = "") -> bool:
    tests = [name for name in records.table.where if name != but]
    return any(_is_plainly_other(row, name, records) for name in tests)


def _select(records: Records, name: str, values: Sequence[str]) -> None:
    """Keeps the rows that `where` asks for. Those that it cannot judge are doubts."""
    index = named(records.layout.headers, name)[0].index
    problems = Problems()
    for row in records.rows:
        if row[index].fault:
            problems.add(row[index].source, f"'{name}' cannot be used: {row[index].fault}")
    present = {key(row[index].text): row[index].text for row in records.rows if row[index].text}
    for value in values:
        if key(value) not in present:
            hint = suggestion(value, present.values())
            message = f"no row of {records.source} has '{value}' under '{name}'; {hint}"
            problems.add(records.table.at("where"), message)
    problems.refuse_if_any()

    wanted = {key(value) for value in values}
    others = [row for row in records.rows if key(row[index].text) not in wanted]
    records.drop(others)
    others = [row for row in others if not _is_out_anyway(row, records, but=name)]
    blank = [row for row in others if row[index].blank or key(row[index].text) in DITTO]
    what = tr("left out, as ‘{name}’ is blank", name=name)
    records.remark(
        [row for row in blank if not records.is_whole(row)], "rows-left-out", what, harmless=True
    )
    records.remark([row for row in blank if records.is_whole(row)], "rows-left-out", what)

    counts = Counter(key(row[index].text) for row in others)
    for text in sorted(counts.keys() - {"", *DITTO}):
        is_rare = counts[text] <= 2
        if meant := next((value for value in values if is_slip(text, value, is_rare)), None):
            rows = [row for row in others if key(row[index].text) == text]
            what = tr(
                "left out, as ‘{found}’ is not quite ‘{meant}’", found=present[text], meant=meant
            )
            records.remark(rows, "rows-left-out", what)


def _note_marks(records: Records, is_measured: bool) -> None:
    """What a workbook shows besides its numbers, and the words with which results are struck."""
    hidden = [row for row in records.rows if any(cell.hidden for cell in row)]
    what = tr("used, though hidden in the workbook")
    records.remark(hidden, "hidden-rows", what, harmless=not is_measured)
    used = [header.index for header in records.layout.columns.values()]
    used += [named(records.layout.headers, name)[0].index for name in records.table.where]
    stale = [row for row in records.rows if any(row[index].maybe_stale for index in used)]
    what = tr("holds results of formulas, which the workbook does not keep up to date")
    records.remark(stale, "stale-formulas", what)
    for role, header in records.layout.columns.items():
        if role not in records.table.columns and records.rows[0][header.index].hidden_column:
            message = tr(
                "‘{header}’ of {file} is hidden in the workbook, and was read as ‘{role}’.",
                header=header.text,
                file=records.source,
                role=records.roles[role].label,
            )
            records.remarks.append(Finding("hidden-columns", "", message, records.layout.source))
    if is_measured:
        for rows, why in marked_rows(records.rows, used, _unignored(records)):
            records.remark(rows, "doubtful-rows", tr("used, though {why}", why=why))


def _unignored(records: Records) -> list[Header]:
    ignored = records.layout.ignored(records.table)
    return [header for header in records.unread if header not in ignored]
