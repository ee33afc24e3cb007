"""The failure conditions, as the package or a table gives them."""

import re
from dataclasses import replace

from evidence.analyses.safety_budget.inputs import (
    _SPELLINGS,
    Condition,
    SafetyBudget,
)
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import tr
from evidence.methods.safety import SEVERITIES
from evidence.reading.tables.contents import Content
from evidence.reading.tables.headers import Role, squeeze
from evidence.reading.tables.records import Records
from evidence.reading.tables.row_hashes import row_hashes
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Keyed, Written

WORDS = {
    str(own): own
    for own in (
        tr("minor"),
        tr("major"),
        tr("hazardous"),
        tr("catastrophic"),
        tr("no safety effect"),
    )
}
_ROLES = (
    Role("name", tr("Condition"), ("failure condition", "description", "고장 조건", "고장 상태"),
         required=True),
    Role("id", tr("Identifier"), ("식별자",)),
    Role("severity", tr("Severity"), ("classification", "class", "심각도"), required=True),
    Role("probability", tr("Probability"),
         ("rate", "failure rate", "probability per flight", "probability (per flight)", "확률"),
         numeric=True),
    Role("limit", tr("Limit"), ("limits", "allocation", "safety objective", "한계"),
         numeric=True),
    Role("source", tr("Source"), ("reference", "출처", "근거")),
)  # fmt: skip
MOST_CONDITIONS = 1000


def title_of(name: str, condition: Condition) -> str:
    return condition.name or name.replace("_", " ")


def read_conditions(
    given: SafetyBudget, sheet: Sheet
) -> tuple[dict[str, Condition], dict[str, str]]:
    """The conditions by name, and for those from a table the hash of each one's row."""
    listed = given.conditions
    at = given.at("conditions")
    problems = Problems()
    found = {}
    rows: dict[str, Data]
    hashes: dict[str, str] = {}
    if isinstance(listed, Keyed) and listed and not listed.keys() & {"file", "rows"}:
        rows = dict(zip(part_names(listed), listed.values(), strict=True))
    else:
        rows, hashes = _rows(TableSource.read(listed, at), sheet)
    if len(rows) > MOST_CONDITIONS:
        raise refusal(at, f"there are over {MOST_CONDITIONS} conditions; join some")
    for name, data in rows.items():
        with problems.gather():
            found[name] = Condition.read(data, at)
    problems.refuse_if_any()
    return found, hashes


def _rows(table: TableSource, sheet: Sheet) -> tuple[dict[str, Data], dict[str, str]]:
    records = sheet.read(table, _ROLES, screen=False)
    entries = records.entries()
    for row in entries:
        if "name" not in row:
            raise refusal(row.source, "the condition has no name; give it one")
        if str(row.get("probability")).upper() in ("TBD", "TBC"):
            del row["probability"]
    if table.file:
        _screen(records, entries)
    texts = [records.texts(role) for role in ("id", "name", "severity") if role in records]
    titles = [str(row.get("id") or row["name"]) for row in entries]
    each = [f"conditions.{name}.severity" for name in part_names(titles)]
    bears_on = tuple(map(sheet.new_id, ["table", *each]))
    records.remarks = [replace(remark, entries=bears_on) for remark in records.remarks]
    sheet.keep("table", tr("The conditions as given"), records, texts)
    names = part_names(titles)
    return dict(zip(names, entries, strict=True)), dict(
        zip(names, row_hashes(records), strict=True)
    )


def _screen(records: Records, entries: list[Keyed]) -> None:
    for content in records.spare_columns():
        _doubt_column(content, records)
    if "probability" not in records:
        return
    read = records.content(records.layout.columns["probability"])
    for content in records.namesakes("probability"):
        if content.is_numeric and (
            content.unit != read.unit or any(content.numbers > read.numbers)
        ):
            records.doubt_rival(content.header, "probability")
    header = records.layout.columns["probability"]
    merged = [row for row in records.rows if row[header.index].merged]
    records.remark(
        merged,
        "doubtful-rows",
        tr("used, though {why}", why=tr("sharing one merged result")),
        harmless=True,
    )
    if not squeeze(header.text).endswith("perflight") and "probability" not in records.table.units:
        for text in (row.get("probability") for row in entries):
            if isinstance(text, Written) and re.fullmatch(r"[\d.eE+-]+", text):
                message = (
                    "could be per flight or per flight hour; head it with [1/h] or (per flight)"
                )
                raise refusal(text.source, f"{text} under '{header.text}' {message}")


def _doubt_column(content: Content, records: Records) -> None:
    """A limit that is not read cannot tighten that of the basis."""
    # Limits are also written like `< 1e-7` and `1 × 10⁻⁷`.
    has_powers = any(re.search(r"\d[eE]-\d|10 ?\^?[-⁻−]", text) for text in content.texts)
    is_small = content.is_numeric and not content.is_whole
    empty = [role for role in ("probability", "limit") if role not in records]
    if empty and (has_powers or is_small):
        why = tr("it could hold probabilities or limits")
        records.doubt_column(content.header, empty[0], why)
    pairs = zip(content.texts, records.cells("severity"), strict=True)
    is_worse = any(_rank(text) > _rank(cell.text) for text, cell in pairs)
    if is_worse and "severity" not in records.table.columns:
        records.doubt_rival(content.header, "severity")


def _rank(text: str) -> int:
    """Higher for a worse severity; -1 for any other text."""
    severity = _SPELLINGS.get(key(text), key(text))
    return SEVERITIES.index(severity) if severity in SEVERITIES else -1
