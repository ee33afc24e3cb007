"""Parts, and the constants of 217Plus, from tables."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from evidence.analyses.failure_rates.electronics import Constants, Given
from evidence.analyses.failure_rates.part import Part
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.entries import Finding
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import some, tr
from evidence.reading.model import Located, Model
from evidence.reading.tables.contents import Content
from evidence.reading.tables.headers import Role
from evidence.reading.tables.records import Records
from evidence.reading.tables.row_hashes import row_hashes
from evidence.reading.tables.source import TableSource
from evidence.reading.tables.summary_rows import Row
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Keyed

_HEADERS = {
    "name": ("part", "part name", "item", "component", "부품", "부품명", "품목"),
    "rate": ("failure rate", "고장률", "고장율"),
    "quantity": ("qty", "count", "수량"),
    "subsystem": ("assembly", "하위 시스템"),
    "source": ("reference", "출처", "근거"),
    "model": ("모델",),
}
# Fields of some models, which for any other part only say what it is.
_DESCRIPTIVE = ("type", "family", "material", "grade", "finish")


class PartsTable(TableSource):
    source: Located | None = None  # of each row that gives none


@dataclass(frozen=True)
class Listed:
    """One part, as the package or a row of its table gives it."""

    data: Data
    at: Source
    row: str = ""  # the hash of that row


@dataclass(frozen=True)
class Family:
    constants: Constants
    row: str


def read_families(
    table: TableSource | None, sheet: Sheet, remarks: list[Finding]
) -> dict[str, Family]:
    """The rows of constants, by their family as it is matched."""
    if table is None:
        return {}
    records = sheet.read(table, _roles([Constants], "family"), screen=False)
    _note_unread(records, [content.header.text for content in records.spare_columns()])
    entries = records.entries()
    remarks += records.remarks
    families: dict[str, Family] = {}
    for entry, row in zip(entries, row_hashes(records), strict=True):
        constants = Constants.read(entry, entry.source)
        if key(constants.family) in families:
            raise refusal(entry.source, f"the family '{constants.family}' stands twice; keep one")
        families[key(constants.family)] = Family(constants, row)
    return families


def read_parts(
    table: PartsTable, models: Mapping[str, type[Part]], sheet: Sheet, remarks: list[Finding]
) -> dict[str, Listed]:
    """The parts, by the names that expressions use."""
    records = sheet.read(table, _roles(list(models.values()), "name"), screen=False)
    _leave_out_totals(records)
    if table.file and not _is_modelled(records):
        _release_model_fields(records, models)
    entries = records.entries()
    passed_over = _drop_descriptions(entries, models)
    _doubt_columns(records)
    _note_descriptions(records, passed_over)
    remarks += records.remarks
    for entry in entries:
        if "name" not in entry:
            raise refusal(entry.source, "the part has no name; give it one")
        if table.source and "source" not in entry:
            entry["source"] = table.source
            entry.places["source"] = table.at("source")
    if table.file and "source" not in records and not table.source and not _is_modelled(records):
        message = "'source' is missing; add that column, or one source: … for all rows of the table"
        raise refusal(records.layout.source, message)
    titles = [entry.pop("name") for entry in entries]
    for entry, title in zip(entries, titles, strict=True):
        entry.setdefault("label", title)
    rows = zip(part_names(map(str, titles)), entries, row_hashes(records), strict=True)
    return {name: Listed(entry, entry.source, row) for name, entry, row in rows}


def model_name(part: Keyed) -> str:
    return key(str(part.get("model", "given"))).replace(" ", "_").replace("217_", "217")


def _is_modelled(records: Records) -> bool:
    return "model" in records and any(
        key(cell.text) not in ("", "given") for cell in records.cells("model")
    )


def _release_model_fields(records: Records, models: Mapping[str, type[Part]]) -> None:
    """Where every rate is given, a field of a model only describes the part.

    A term that is itself a rate, such as `bearings`, stays, and is refused: the sum would lack it.
    """
    terms = {
        name
        for model in models.values()
        for name, info in model.model_fields.items()
        if any(isinstance(mark, Number) and mark.unit == "FPMH" for mark in info.metadata)
    }
    needed = {"name", *Given.model_fields, *terms, *records.table.columns}
    for role in records.layout.columns.keys() - needed:
        records.release(role)


def _drop_descriptions(entries: list[Keyed], models: Mapping[str, type[Part]]) -> list[str]:
    """Takes from each row the words that its own model has no use for, and gives their roles."""
    dropped = []
    for entry in entries:
        model = models.get(model_name(entry))
        for role in _DESCRIPTIVE:
            if model and role in entry and role not in model.model_fields:
                del entry[role]
                dropped.append(role)
    return list(dict.fromkeys(dropped))


def _note_descriptions(records: Records, roles: list[str]) -> None:
    if roles:
        message = tr(
            "The columns {names} were read only for the parts whose model takes them.",
            names=some(f"‘{records.layout.columns[role].text}’" for role in roles),
        )
        source = records.layout.source
        records.remarks.append(Finding("column-not-read", "", message, source, harmless=True))


def _roles(models: list[type[Model]], *first: str) -> list[Role]:
    """A column for each field, under its own name or a usual one."""
    fields = [pair for model in models for pair in model.model_fields.items()]
    numeric = {n for n, info in fields if any(isinstance(mark, Number) for mark in info.metadata)}
    names = dict.fromkeys([*first, *(name for name, _ in fields)]).keys() - {"override", "sections"}
    return [
        Role(name, name, _HEADERS.get(name, ()), required=name in first, numeric=name in numeric)
        for name in sorted(names, key=lambda name: (name not in first, name != "rate", name))
    ]


def _leave_out_totals(records: Records) -> None:
    name = records.layout.columns["name"].index
    totals = [row for row in records.rows if key(row[name].text) in ("total", "sum", "합계")]
    records.drop(totals)
    shown = [row for row in totals if _is_the_sum(row, records)]
    records.leave_out(shown, tr("as the sum of the others"), harmless=True)
    reason = tr("for its label, though its rate is not the sum of the others")
    records.leave_out([row for row in totals if row not in shown], reason, harmless=False)


def _is_the_sum(row: Row, records: Records) -> bool:
    if "rate" not in records:
        return True
    header = records.layout.columns["rate"]
    stated = records.number_in(row[header.index])
    if stated is None:
        return True
    rates = records.content(header).numbers
    counts = np.ones(len(records))
    if "quantity" in records:
        counts = np.nan_to_num(records.content(records.layout.columns["quantity"]).numbers, nan=1)
        own = records.number_in(row[records.layout.columns["quantity"].index])
        if own not in (None, 1, counts.sum()):
            return False  # a row with a count of its own is a part
    sums = (np.nansum(rates), np.nansum(rates * counts))
    return any(math.isclose(stated, total, rel_tol=0.01) for total in sums)


def _doubt_columns(records: Records) -> None:
    """A field that has a default is taken at it when its column is not read."""
    is_modelled = _is_modelled(records)
    harmless = []
    for content in records.spare_columns():
        if "quantity" not in records and _could_be_quantities(content):
            records.doubt_column(content.header, "quantity", tr("it could be a count of parts"))
        elif "hours" not in records and any("calendar" in key(text) for text in content.texts):
            records.doubt_column(content.header, "hours", tr("it tells of calendar hours"))
        elif is_modelled and _could_be_a_field(content):
            records.doubt_column(content.header, "FIELD", tr("it could be a field of a model"))
        else:
            harmless.append(content.header.text)
    _note_unread(records, harmless)


def _could_be_quantities(content: Content) -> bool:
    """A short list cannot show that 1, 2, 3 is a numbering. `2 pcs` and `x4` are counts too."""
    is_short = content.is_whole and len(content.texts) < 5 and content.filled.max() <= 100
    is_count = content.could_be_counts or is_short or (content.is_whole and _repeats(content))
    is_worded = any(
        re.fullmatch(r"[x×] ?\d+|\d+ ?(x|×|pcs?|ea|off|개)", key(t)) for t in content.texts
    )
    return is_worded or (is_count and bool(np.any(content.filled > 1)))


def _repeats(content: Content) -> bool:
    return len(set(content.filled)) < len(content.filled) and content.filled.max() <= 100


def _could_be_a_field(content: Content) -> bool:
    """A number, or a choice of a few words such as `heavy impact`."""
    if content.is_numeric:
        return not content.is_serial
    return any(re.search("impact|shock|severe|dirt|heavy|high", key(t)) for t in content.texts)


def _note_unread(records: Records, headers: list[str]) -> None:
    if headers:
        message = tr("The columns {names} were not read.", names=some(f"‘{h}’" for h in headers))
        source = records.layout.source
        records.remarks.append(Finding("column-not-read", "", message, source, harmless=True))
