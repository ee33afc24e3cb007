"""What the row of each requirement holds besides the cells that are read."""

from evidence.reading.exchange.other_cells import is_bookkeeping, says_more_than_means
from evidence.reading.exchange.requirement_tables.columns import is_doorstop
from evidence.reading.exchange.requirement_tables.links import link_columns
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header, squeeze
from evidence.reading.tables.records import Records
from evidence.reading.typography import struck_out


def other_cells(records: Records) -> dict[str, dict[str, str]]:
    """For each id, the text of its other filled cells by their headers."""
    means = records.layout.columns.get("means")
    headers = _other_headers(records)
    by_id = {}
    for id, row in zip(records.cells("id"), records.rows, strict=True):
        cells: dict[str, str] = {}
        for header in headers:
            text = _as_shown(row[header.index])
            if not text or (header == means and not says_more_than_means(text)):
                continue
            if header.text in cells:  # Jira repeats a header for each of several values
                text = f"{cells[header.text]}; {text}"
            cells[header.text] = text
        by_id[id.text] = cells
    return by_id


def _other_headers(records: Records) -> list[Header]:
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
