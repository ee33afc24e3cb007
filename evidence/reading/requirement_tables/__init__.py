"""Requirements in a table, as people keep them and as DOORS, Jira and others export them."""

from dataclasses import dataclass, field
from typing import Annotated

from pydantic import Field

from evidence.ledger.entries import Finding
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.folder import Folder
from evidence.reading.grid import Cell
from evidence.reading.means import read_means
from evidence.reading.model import Located, OneOrMore
from evidence.reading.records import Records
from evidence.reading.requirement_tables.columns import LINKS, ROLES, find_header, is_certain
from evidence.reading.requirement_tables.headings import drop_headings, headings_with_ids
from evidence.reading.summary_rows import Row
from evidence.reading.table_source import TableSource
from evidence.reading.tables import read_table
from evidence.reading.yaml_file import Keyed, Written


class RequirementTable(TableSource):
    outside: Annotated[list[Located], OneOrMore] = Field(default_factory=list)


@dataclass
class Tabled:
    """What a table gives. Its links are read later, once every id of the package is known."""

    given: RequirementTable
    records: Records
    entries: list[Keyed] = field(default_factory=list)
    headings: dict[str, Row] = field(default_factory=dict)  # entries that go unless they are used
    findings: list[Finding] = field(default_factory=list)


def read_requirement_table(given: RequirementTable, folder: Folder) -> Tabled:
    """The rows, as if they were written in the package."""
    records = read_table(given, ROLES, folder, find_header)
    drop_headings(records)
    if not records.rows:
        raise refusal(records.layout.source, "there are only headings here; add the requirements")
    tabled, problems = Tabled(given, records, headings=headings_with_ids(records)), Problems()
    columns, unknown_means = records.layout.columns, []
    is_means_certain = "means" in records and is_certain("means", columns["means"], given)
    for row in records.rows:
        cells = {role: row[header.index] for role, header in columns.items()}
        if "means" in cells and not is_means_certain and not _holds_means(cells["means"]):
            del cells["means"]
            unknown_means.append(row)
        with problems.gather():
            tabled.entries.append(_entry(cells, tabled))
    problems.refuse_if_any()
    if unknown_means:
        what = tr("‘{header}’ names no known means, and was not read", header=columns["means"].text)
        records.remark(unknown_means, "column-not-read", what, harmless=True)
    return tabled


def _holds_means(cell: Cell) -> bool:
    try:
        read_means([] if cell.text == "-" else [cell.text])
    except ValueError:
        return False
    return not cell.fault


def _entry(cells: dict[str, Cell], tabled: Tabled) -> Keyed:
    entry = Keyed(cells["id"].source)
    for role, cell in cells.items():
        if cell.fault:
            raise refusal(cell.source, f"the {role} cannot be used: {cell.fault}")
        if cell.is_date and role in ("id", *LINKS):
            raise refusal(
                cell.source,
                f"the {role} has become the date {cell.text}; retype it in a text cell",
            )
        if cell.text and (cell.text != "-" or role == "id"):
            entry.places[role] = cell.source
            if role not in LINKS:
                entry[role] = Written(cell.text, cell.source)
    if "id" not in entry:
        raise refusal(entry.source, "the row has no id; give it one, or leave it out with 'where'")
    if "text" not in entry:
        entry["text"] = Written("(no text)", entry.source)
        message = tr("Requirement {entry} has no text.", entry=entry["id"])
        tabled.findings.append(Finding("no-text", "", message, entry.source, cells["id"].text))
    return entry
