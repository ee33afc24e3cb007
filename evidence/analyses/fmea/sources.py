"""The sheets that make up one FMEA."""

from typing import Annotated

from pydantic import Field, PlainValidator

from evidence.analyses.fmea.header import HeaderFinder
from evidence.analyses.fmea.roles import RATINGS, ROLES
from evidence.analyses.fmea.rows import select_modes
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Finding
from evidence.ledger.source import InputError, Problems, refusal
from evidence.ledger.words import tr
from evidence.reading.model import Located, LooksLike, OneOrMore
from evidence.reading.tables.layout import Layout
from evidence.reading.tables.records import Records, quoted
from evidence.reading.tables.source import TableSource
from evidence.reading.yaml_file import Items, Keyed


class Workbook(TableSource):
    """A table whose `sheet` may be a list. It is only described here; `_tables` splits it."""

    sheet: Annotated[list[Located], OneOrMore] = Field(default_factory=list)  # type: ignore[assignment]


def _tables(data: object) -> list[TableSource]:
    """A list is one of tables if its entries name files, and else one of rows."""
    if isinstance(data, Items) and any(isinstance(own, Keyed) and "file" in own for own in data):
        return [table for own in data for table in _tables(own)]
    if not (isinstance(data, Keyed) and isinstance(names := data.get("sheet"), Items) and names):
        return [TableSource.model_validate(data)]
    tables = []
    for name in names:
        one = Keyed(data.source)
        one.update(data, sheet=name)
        one.places.update(data.places)
        tables.append(TableSource.model_validate(one))
    return tables


Worksheets = Annotated[
    list[TableSource], PlainValidator(_tables), LooksLike(TableSource, Workbook, list[Workbook])
]


def read_sheets(tables: list[TableSource], sheet: Sheet) -> dict[str, Records]:
    """The rows that describe failures, by the name that each sheet has in the ledger."""
    problems = Problems()
    found = dict[str, Records]()
    for number, table in enumerate(tables, 1):
        with problems.gather():
            records = _read(table, sheet)
            rows = {source for other in found.values() for source in other.row_sources}
            if table.file and not rows.isdisjoint(records.row_sources):
                raise refusal(table.at(), f"{records.source} is listed twice; keep one")
            found["worksheet" if number == 1 else f"worksheet_{number}"] = records
    problems.refuse_if_any()
    return found


def _read(table: TableSource, sheet: Sheet) -> Records:
    finder = HeaderFinder()
    try:
        records = sheet.read(table, ROLES, finder, screen=False)
    except InputError as error:
        if len(names := _sheet_names(finder.found)) < 2:
            raise
        message = (
            f"several sheets hold failure modes; add {' or '.join(f'sheet: {n}' for n in names)}, "
            f"or sheet: [{', '.join(names)}] to read them as one FMEA"
        )
        raise refusal(table.at("file"), message) from error
    select_modes(records)
    if not records.rows:
        raise refusal(records.layout.source, "no row under this header describes a failure")
    _doubt_other_sheets(records, finder.found)
    return records


def _sheet_names(layouts: list[Layout]) -> list[str]:
    return [quoted(own.grid.source.sheet) for own in layouts if own.grid.source.sheet]


def _doubt_other_sheets(records: Records, layouts: list[Layout]) -> None:
    """A sheet with few known columns is no rival, and may yet hold the worst mode."""
    for other in layouts:
        is_rated = any(other.candidates[role] for role in (*RATINGS, "severity_class"))
        if is_rated and other.grid.source != records.source:
            names = _sheet_names([records.layout, other])
            message = tr(
                "{other} also holds rated failure modes, and was not read. Add {both} to the "
                "table if they belong to this FMEA, or {one} if not.",
                other=other.grid.source,
                both=f"sheet: [{', '.join(names)}]",
                one=f"sheet: {names[0]}",
            )
            records.remarks.append(Finding("rows-left-out", "", message, other.source))
