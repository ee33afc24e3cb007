"""Parts, and the constants of 217Plus, from tables."""

from collections.abc import Mapping
from dataclasses import dataclass

from pydantic.fields import FieldInfo

from evidence.analyses.failure_rates.electronics import Constants, Given
from evidence.analyses.failure_rates.notes import doubt_notes
from evidence.analyses.failure_rates.part import Part
from evidence.analyses.failure_rates.rate_column import refuse_without_rates, settle_rate_column
from evidence.analyses.failure_rates.row_counts import doubt_named_counts
from evidence.analyses.failure_rates.table_doubts import (
    doubt_columns,
    doubt_counts,
    doubt_zeros,
    note_unread,
)
from evidence.analyses.failure_rates.total_rows import leave_out_totals
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.entries import Finding
from evidence.ledger.source import Source, refusal
from evidence.ledger.words import some, tr
from evidence.reading.model import Located, Model
from evidence.reading.tables.headers import Role
from evidence.reading.tables.records import Records
from evidence.reading.tables.row_hashes import row_hashes
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Keyed

_HEADERS = {
    "name": ("part", "part name", "item", "component", "부품", "부품명", "품목"),
    "rate": ("failure rate", "고장률", "고장율"),
    "mtbf": ("mttf",),
    "quantity": ("qty", "count", "수량"),
    "subsystem": ("assembly", "하위 시스템"),
    "source": ("reference", "출처", "근거"),
    "model": ("모델",),
}
# Fields of some models, which for any other part only say what it is.
_DESCRIPTIVE = ("type", "family", "material", "grade", "finish")


class PartsTable(TableSource):
    """A table of parts, as the package names it."""

    source: Located | None = None  # of each row that gives none


@dataclass(frozen=True)
class Listed:
    """One part, as the package or a row of its table gives it."""

    data: Data
    at: Source
    row: str = ""  # the hash of that row


@dataclass(frozen=True)
class Family:
    """The constants of 217Plus for one family of parts, with the hash of their row."""

    constants: Constants
    row: str


def read_families(
    table: TableSource | None, sheet: Sheet, remarks: list[Finding]
) -> dict[str, Family]:
    """The rows of constants, by their family as it is matched."""
    if table is None:
        return {}
    records = sheet.read(table, _roles([Constants], "family"), screen=False)
    note_unread(records, [content.header.text for content in records.spare_columns()])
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
    """The parts, by the names that expressions use. Findings are added to `remarks`."""
    records = sheet.read(table, _roles(list(models.values()), "name"), screen=False)
    if table.file:
        _settle_rates(records)
    leave_out_totals(records)
    is_modelled = _is_modelled(records)
    if table.file and not is_modelled:
        _release_model_fields(records, models)
        refuse_without_rates(records)
    entries = records.entries()
    passed_over = _drop_descriptions(entries, models)
    doubt_columns(records, is_modelled)
    if table.file:
        doubt_named_counts(records)
        doubt_counts(records)
        doubt_notes(records)
    doubt_zeros(records)
    _note_descriptions(records, passed_over)
    remarks += records.remarks
    titles = [_complete(entry, table) for entry in entries]
    if table.file and "source" not in records and not table.source and not is_modelled:
        message = "'source' is missing; add that column, or one source: … for all rows of the table"
        raise refusal(records.layout.source, message)
    rows = zip(part_names(titles), entries, row_hashes(records), strict=True)
    return {name: Listed(entry, entry.source, row) for name, entry, row in rows}


def model_name(part: Keyed) -> str:
    """The part's model as `MODELS` spells it: `nswc_motor` for `NSWC motor`."""
    return key(str(part.get("model", "given"))).replace(" ", "_").replace("217_", "217")


def _complete(entry: Keyed, table: PartsTable) -> str:
    """Gives a row the table's source, and its name as its label. Returns that name."""
    if "name" not in entry:
        raise refusal(entry.source, "the part has no name; give it one")
    if table.source and "source" not in entry:
        entry["source"] = table.source
        entry.places["source"] = table.at("source")
    title = entry.pop("name")
    entry.setdefault("label", title)
    return str(title)


def _settle_rates(records: Records) -> None:
    """Beside parts with a model, a column is taken for given rates only under its plain name."""
    if not _is_modelled(records):
        settle_rate_column(records)
    elif "mtbf" not in records.table.columns:
        records.release("mtbf")


def _is_modelled(records: Records) -> bool:
    """Whether the rate of any part is predicted, and not given."""
    if "model" not in records:
        return False
    return any(key(cell.text) not in ("", "given") for cell in records.cells("model"))


def _number_marks(field: FieldInfo) -> list[Number]:
    return [mark for mark in field.metadata if isinstance(mark, Number)]


def _release_model_fields(records: Records, models: Mapping[str, type[Part]]) -> None:
    """Where every rate is given, a field of a model only describes the part.

    A term that is itself a rate, such as `bearings`, stays, and is refused: the sum would lack it.
    """
    terms = {
        name
        for model in models.values()
        for name, info in model.model_fields.items()
        if any(mark.unit == "FPMH" for mark in _number_marks(info))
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


def _roles(models: list[type[Model]], required: str) -> list[Role]:
    """A column for each field, under its own name or a usual one. The required one is first."""
    fields = [pair for model in models for pair in model.model_fields.items()]
    numeric = {name for name, info in fields if _number_marks(info)}
    names = {name for name, _ in fields} - {required, "override", "sections"}
    ordered = [required, *sorted(names, key=lambda name: (name != "rate", name))]
    return [
        Role(
            name,
            name,
            _HEADERS.get(name, ()),
            required=name == required,
            numeric=name in numeric,
            any_will_do=name == "mtbf",
        )  # a sheet may give it in hours and in years
        for name in ordered
    ]
