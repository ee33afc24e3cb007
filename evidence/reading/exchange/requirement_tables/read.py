"""Requirements in a table, as people keep them and as DOORS, Jira and others export them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Annotated

from pydantic import Field

from evidence.ledger.entries import Finding
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.exchange.requirement_tables.columns import (
    LINKS,
    ROLES,
    find_header,
    is_certain,
)
from evidence.reading.exchange.requirement_tables.headings import drop_headings, headings_with_ids
from evidence.reading.exchange.requirement_tables.links import link_columns
from evidence.reading.exchange.requirement_tables.other_cells import all_cells, other_cells
from evidence.reading.folder import Folder
from evidence.reading.means import plain_means
from evidence.reading.model import Located, OneOrMore
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.read import read_table
from evidence.reading.tables.records import Records
from evidence.reading.tables.source import TableSource
from evidence.reading.tables.summary_rows import Row
from evidence.reading.yaml_file import Keyed, Written


class RequirementTable(TableSource):
    """How a package names a table of requirements."""

    outside: Annotated[list[Located], OneOrMore] = Field(default_factory=list)


@dataclass
class Tabled:
    """What a table gives. Its links are read later, once every id of the package is known."""

    given: RequirementTable
    records: Records
    entries: list[Keyed] = field(default_factory=list)
    headings: dict[str, Row] = field(default_factory=dict)  # entries that go unless they are used
    means: dict[str, list[str]] = field(default_factory=dict)  # these give way to `verification`
    columns: dict[str, dict[str, str]] = field(default_factory=dict)  # by id and header
    other_cells: dict[str, dict[str, str]] = field(default_factory=dict)  # those that reviews cover
    findings: list[Finding] = field(default_factory=list)


def read_requirement_table(given: RequirementTable, folder: Folder) -> Tabled:
    """The rows, as if they were written in the package."""
    records = read_table(given, ROLES, folder, find_header)
    _join_texts(records)
    drop_headings(records)
    if not records.rows:
        raise refusal(records.layout.source, "there are only headings here; add the requirements")
    tabled = Tabled(given, records, headings=headings_with_ids(records))
    tabled.columns = all_cells(records)
    tabled.other_cells = other_cells(records)
    problems = Problems()
    columns = records.layout.columns
    if "means" in columns and not is_certain("means", columns["means"], given):
        tabled.means = _usual_means(records)
        del columns["means"]
    links = link_columns(records)
    for row in records.rows:
        with problems.gather():
            _check_cells([(role, row[header.index]) for header, role in links.items()])
            cells = {role: row[header.index] for role, header in columns.items()}
            tabled.entries.append(_entry(cells, tabled))
    problems.refuse_if_any()
    return tabled


def _join_texts(records: Records) -> None:
    """Under a header that is merged across several columns, the text is that of them all."""
    headers = records.layout.grid.rows[records.layout.header_row]
    first = records.layout.columns["text"].index
    further = [
        index
        for index, cell in enumerate(headers)
        if index > first and cell.merged and cell.source == headers[first].source
    ]
    for row in records.rows:
        others = {row[index].source: row[index] for index in further}  # merged cells count once
        others.pop(row[first].source, None)
        if not all(cell.blank for cell in others.values()):
            row[first] = _joined([row[first], *others.values()])


def _joined(cells: list[Cell]) -> Cell:
    filled = [cell for cell in cells if not cell.blank]
    text = "\n".join(cell.text for cell in filled)
    fault = next((cell.fault for cell in filled if cell.fault), "")
    is_struck = any(cell.struck for cell in filled)
    return Cell(text, filled[-1].source, fault=fault, struck=is_struck)


def _usual_means(records: Records) -> dict[str, list[str]]:
    """By id. Under a header that only suggests means, a word that is none is no refusal."""
    means: dict[str, list[str]] = {}
    unknown = []
    for id, cell, row in zip(
        records.cells("id"), records.cells("means"), records.rows, strict=True
    ):
        means[id.text] = []
        if not cell.struck:
            means[id.text] = plain_means(cell.text)
        if cell.text not in ("", "-") and not means[id.text]:
            unknown.append(row)
    header = records.layout.columns["means"].text
    what = tr("‘{header}’ names no known means, and was not read", header=header)
    records.remark(unknown, "column-not-read", what, harmless=True)
    return means


def _check_cells(cells: Iterable[tuple[str, Cell]]) -> None:
    for role, cell in cells:
        if cell.fault:
            raise refusal(cell.source, f"the {role} cannot be used: {cell.fault}")
        if cell.is_date and role in ("id", *LINKS):
            raise refusal(
                cell.source,
                f"the {role} has become the date {cell.text}; retype it in a text cell",
            )


def _entry(cells: dict[str, Cell], tabled: Tabled) -> Keyed:
    _check_cells(cells.items())
    entry = Keyed(cells["id"].source)
    for role, cell in cells.items():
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
