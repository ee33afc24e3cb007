"""The sheets that make up one FMEA."""

from typing import Annotated

from pydantic import Field, PlainValidator

from evidence.analyses.fmea.header import HeaderFinder
from evidence.analyses.fmea.other_sheets import doubt_other_sheets
from evidence.analyses.fmea.roles import ROLES
from evidence.analyses.fmea.rows import select_modes
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Finding
from evidence.ledger.source import InputError, Problems, refusal
from evidence.reading.model import Located, LooksLike, OneOrMore
from evidence.reading.tables.records import Records, quoted
from evidence.reading.tables.source import TableSource
from evidence.reading.yaml_file import Data, Items, Keyed


class Workbook(TableSource):
    """A table whose `sheet` may be a list. It is only described here; `_tables` splits it."""

    sheet: Annotated[list[Located], OneOrMore] = Field(default_factory=list)  # type: ignore[assignment]


def _tables(data: object) -> list[TableSource]:
    """A list is one of tables if its entries name files, and else one of rows."""
    if isinstance(data, Items) and any(_names_a_file(entry) for entry in data):
        return [table for entry in data for table in _tables(entry)]
    if isinstance(data, Keyed):
        names = data.get("sheet")
        if isinstance(names, Items) and names:
            return [_one_sheet(data, name) for name in names]
    return [TableSource.model_validate(data)]


def _names_a_file(entry: Data) -> bool:
    return isinstance(entry, Keyed) and "file" in entry


def _one_sheet(workbook: Keyed, name: Data) -> TableSource:
    table = Keyed(workbook.source)
    table.update(workbook, sheet=name)
    table.places.update(workbook.places)
    return TableSource.model_validate(table)


Worksheets = Annotated[
    list[TableSource], PlainValidator(_tables), LooksLike(TableSource, Workbook, list[Workbook])
]


def read_sheets(tables: list[TableSource], sheet: Sheet) -> dict[str, Records]:
    """The rows that describe failures, by the name that each sheet has in the ledger."""
    problems = Problems()
    sheets: dict[str, Records] = {}
    finders = [HeaderFinder() for _ in tables]
    for number, (table, finder) in enumerate(zip(tables, finders, strict=True), 1):
        with problems.gather():
            records = _read(table, finder, sheet)
            rows = {source for other in sheets.values() for source in other.row_sources}
            if table.file and not rows.isdisjoint(records.row_sources):
                raise refusal(table.at(), f"{records.source} is listed twice; keep one")
            sheets["worksheet" if number == 1 else f"worksheet_{number}"] = records
    problems.refuse_if_any()
    read = {records.source for records in sheets.values()}
    for records, finder in zip(sheets.values(), finders, strict=True):
        doubt_other_sheets(records, finder, read)
    return sheets


def _read(table: TableSource, finder: HeaderFinder, sheet: Sheet) -> Records:
    try:
        records = sheet.read(table, ROLES, finder, screen=False)
    except InputError as error:
        names = [quoted(name) for name in finder.sheets_with_modes]
        if len(names) < 2:
            raise
        each = " or ".join(f"sheet: {name}" for name in names)
        message = (
            f"several sheets hold failure modes; add {each}, "
            f"or sheet: [{', '.join(names)}] to read them as one FMEA"
        )
        raise refusal(table.at("file"), message) from error
    # `other_sheets.py` tells a sheet of modes from one of actions or scales, which looks alike.
    records.remarks[:] = [
        remark
        for remark in records.remarks
        if remark.code != "data-not-read" or _is_on(remark, records.source.sheet)
    ]
    select_modes(records)
    if not records.rows:
        raise refusal(records.layout.source, "no row under this header describes a failure")
    return records


def _is_on(remark: Finding, sheet: str) -> bool:
    return remark.source is not None and remark.source.sheet == sheet
