"""What the row of each requirement holds besides the cells that are read."""

from collections import defaultdict

from evidence.reading.exchange.other_cells import is_bookkeeping, says_more_than_means
from evidence.reading.exchange.requirement_tables.columns import is_doorstop
from evidence.reading.exchange.requirement_tables.links import link_columns
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header, squeeze
from evidence.reading.tables.records import Records
from evidence.reading.typography import struck_out


def all_cells(records: Records) -> dict[str, dict[str, str]]:
    """For each id, its cells in the columns that have no role, by their headers."""
    layout = records.layout
    with_roles = {header for role, header in layout.columns.items() if role != "means"}
    headers = [*layout.headers, *layout.unheaded]
    return _cells(records, [header for header in headers if header not in with_roles])


def other_cells(records: Records) -> dict[str, dict[str, str]]:
    """Of the same cells, the filled ones that a review covers."""
    return {
        id: {header: text for header, text in row.items() if text}
        for id, row in _cells(records, _covered_headers(records)).items()
    }


def _cells(records: Records, headers: list[Header]) -> dict[str, dict[str, str]]:
    means = records.layout.columns.get("means")
    by_id = {}
    for id, row in zip(records.cells("id"), records.rows, strict=True):
        texts = defaultdict(list)  # Jira repeats a header for each of several values
        for header in headers:
            text = _as_shown(row[header.index])
            if header != means or (text and says_more_than_means(text)):
                texts[header.text].append(text)
        by_id[id.text] = {name: "; ".join(filter(None, texts[name])) for name in texts}
    return by_id


def _covered_headers(records: Records) -> list[Header]:
    layout = records.layout
    left_out = {header for role, header in layout.columns.items() if role != "means"}
    left_out.update(link_columns(records), layout.ignored(records.table))
    if is_doorstop(layout.headers):  # its `level` is the place in the outline
        left_out.update(header for header in layout.headers if squeeze(header.text) == "level")
    headers = [*layout.headers, *layout.unheaded]
    return [h for h in headers if h not in left_out and not is_bookkeeping(h.text)]


def _as_shown(cell: Cell) -> str:
    text = " ".join(cell.text.split())
    if text and cell.shown_unit not in text:
        text += f" {cell.shown_unit}"
    if text and cell.struck:
        return struck_out(text)
    return text
