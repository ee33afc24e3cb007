"""Reads failure conditions from a table, with the doubts about its columns."""

import re
from dataclasses import replace

from evidence.analyses.safety_budget import hazards, objectives
from evidence.analyses.safety_budget.assurance import needed_level
from evidence.analyses.safety_budget.basis_doubts import doubt_bases
from evidence.analyses.safety_budget.inputs import NO_EFFECT, SPELLINGS
from evidence.analyses.safety_budget.remarks import doubt_remarks
from evidence.engine.sheet import Sheet, part_names
from evidence.ledger.source import InputError, refusal
from evidence.ledger.words import tr
from evidence.methods.safety import SEVERITIES
from evidence.reading.tables.contents import Content
from evidence.reading.tables.headers import Role, squeeze
from evidence.reading.tables.records import Records
from evidence.reading.tables.row_hashes import row_hashes
from evidence.reading.tables.source import TableSource
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Keyed, Written

_ROLES = (
    Role("name", tr("Condition"), ("failure condition", "description", "고장 조건", "고장 상태"),
         last_resort=("hazard description", "hazard"), required=True),
    Role("id", tr("Identifier"), ("식별자",)),
    Role("severity", tr("Severity"), ("classification", "class", "심각도"), required=True),
    Role("probability", tr("Probability"),
         ("rate", "failure rate", "probability per flight", "probability (per flight)", "확률"),
         numeric=True),
    Role("limit", tr("Limit"), ("limits", "allocation", "safety objective", "한계"),
         numeric=True),
    Role("source", tr("Source"), ("reference", "출처", "근거")),
    *hazards.ROLES,
)  # fmt: skip
# A probability that was worked out. One that is required, allowed or allocated is not among these.
_WORKED_OUT = re.compile(
    r"(calculated|computed|predicted|estimated|achieved|assessed|average|failure)*"
    r"(probability|prob|rate|p|q|λ)(of(failure|occurrence))?(perflight)?"
)
_OBJECTIVE = re.compile(r"requir|allow|alloc|target|objective|goal|limit|max|budget|목표|요구|할당")
# `pitch.rate` needs no `=`, which a spreadsheet would take as the start of a formula.
_REFERENCE = re.compile(r"[^\W\d]\w*\.\w\w")
# `1e-7` or `10^-7`, and not the middle of an id such as `RSK-10-001`
_POWER = re.compile(r"(?<![\w-])[\d.,]+[eE]-\d|(?:(?<![\w-])|(?<=\dx))10 ?\^?[-⁻−]")
_NO_NUMBER = ("TBD", "TBC", "N/A", "NA", "NOT REQUIRED", "QUALITATIVE")
_CODE = re.compile(r"((class|category|level|f?dal) ?)?([ivx]{1,3}|\d|[a-e])?")  # I, Class 2, DAL A


def read_rows(
    table: TableSource, target: str, sheet: Sheet
) -> tuple[dict[str, Data], dict[str, str]]:
    """Enters the table. Gives each row, and the hash of each row, by the condition's name."""
    records = _read(table, sheet)
    if table.file and "probability" not in records:
        _find_probabilities(records)
    if table.file and "assurance" not in records:
        hazards.find_levels(records)
    if "limit" in records:
        objectives.drop_signs(records)
    entries = records.entries()
    if "limit" in records:
        objectives.share_basis(records, entries)
    for entry in entries:
        _tidy(entry)
    if table.file:
        _screen(records, entries)
        hazards.doubt_letters(records, [_needed(entry, target, sheet) for entry in entries])
        hazards.add_parts(records, entries)
    names = part_names(str(entry.get("id") or entry["name"]) for entry in entries)
    severities = [f"conditions.{name}.severity" for name in names]
    bears_on = tuple(sheet.new_id(name) for name in ["table", *severities])
    records.remarks = [replace(remark, entries=bears_on) for remark in records.remarks]
    texts = [records.texts(role) for role in ("id", "name", "severity") if role in records]
    sheet.keep("table", tr("The conditions as given"), records, texts)
    rows: dict[str, Data] = dict(zip(names, entries, strict=True))
    hashes = dict(zip(names, row_hashes(records), strict=True))
    return rows, hashes


def _read(table: TableSource, sheet: Sheet) -> Records:
    """With no usual header for the names, one such as `Failure condition (example)` will do."""
    try:
        return sheet.read(table, _ROLES, screen=False)
    except InputError as refused:
        name, *others = _ROLES
        loosely = replace(name, within=("failurecondition", "고장조건", "고장상태"))
        try:
            return sheet.read(table, [loosely, *others], screen=False)
        except InputError:
            raise refused from None


def _needed(entry: Keyed, target: str, sheet: Sheet) -> str:
    """The assurance level that a row needs, if any."""
    severity = str(entry.get("severity"))
    if severity in SEVERITIES and (id := needed_level(severity, target, sheet)):
        return str(sheet.value(id).value)
    return ""


def _find_probabilities(records: Records) -> None:
    """Takes the one column that is headed like `Calculated probability` or `P [1/h]`."""
    headers = [
        content.header
        for content in records.spare_columns()
        if _holds_probabilities(content) and _WORKED_OUT.fullmatch(squeeze(content.header.name))
    ]
    if len(headers) == 1:
        candidates = records.layout.candidates | {"probability": headers}
        records.layout = replace(records.layout, candidates=candidates)


def _holds_probabilities(content: Content) -> bool:
    has_references = any(_REFERENCE.match(text.lstrip("= (")) for text in content.texts)
    return has_references or (content.is_numeric and not content.is_whole)


def _tidy(entry: Keyed) -> None:
    """Puts a row in the words that a package would use."""
    if "name" not in entry:
        raise refusal(entry.source, "the condition has no name; give it one")
    if str(entry.get("probability")).upper() in _NO_NUMBER:
        del entry["probability"]
    if str(entry.get("shown_by")).upper() in _NO_NUMBER:
        del entry["shown_by"]
    probability = entry.get("probability")
    if isinstance(probability, Written) and _REFERENCE.match(probability):
        entry["probability"] = Written(f"={probability}", probability.source)
    written = entry.get("severity")
    if isinstance(written, Written) and (severity := _severity_in(written)):
        if level := re.search(r"(?i)\bf?dal ?[a-e]\b", written):
            entry.setdefault("assurance", Written(level[0], written.source))
        entry["severity"] = Written(severity, written.source)


def _severity_in(text: str) -> str:
    """The one severity that a cell names, with or without a code, as in `Catastrophic (I)`."""
    parts = [part.strip() for part in re.split(r"[()\[\]:/,–-]", key(text))]
    words = {SPELLINGS.get(part, part) for part in parts if not _CODE.fullmatch(part)}
    if len(words) == 1 and words <= {*SEVERITIES, NO_EFFECT}:
        return words.pop()
    return ""


def _screen(records: Records, entries: list[Keyed]) -> None:
    for content in records.spare_columns():
        _doubt_column(content, records)
    for role in filter(records.__contains__, hazards.DESCRIPTIONS):
        if role not in records.table.columns:
            _doubt_severities(records.content(records.layout.columns[role]), records)
    _doubt_codes(records)
    doubt_remarks(records, entries)
    hazards.doubt_levels(records)
    if "probability" not in records:
        return
    doubt_bases(records)
    header = records.layout.columns["probability"]
    _doubt_other_probabilities(records)
    merged = [row for row in records.rows if row[header.index].merged]
    what = tr("used, though {why}", why=tr("sharing one merged result"))
    records.remark(merged, "doubtful-rows", what, harmless=True)
    if not squeeze(header.text).endswith("perflight") and "probability" not in records.table.units:
        _refuse_bare_numbers(header.text, entries)


def _doubt_codes(records: Records) -> None:
    """`Hazardous (I)` blocks where another row has `Catastrophic (I)`. A DAL is no such code."""
    texts = [cell.text for cell in records.cells("severity")]
    codes = [_class_code(text) for text in texts]
    worst: dict[str, int] = {}
    for text, code in zip(texts, codes, strict=True):
        worst[code] = max(worst.get(code, -1), _rank(text))
    rows = [
        row
        for row, text, code in zip(records.rows, texts, codes, strict=True)
        if code and _rank(text) < worst[code]
    ]
    what = tr("the code of its severity stands for a worse one in another row. Correct one of them")
    records.remark(rows, "doubtful-rows", what)


def _class_code(text: str) -> str:
    """`i` for `Catastrophic (I)`, and `2` for `Class 2: Hazardous`."""
    code = re.search(r"\b([ivx]{1,3}|\d)\b", key(text))
    return code[1] if code else ""


def _doubt_other_probabilities(records: Records) -> None:
    """An unread column that is headed like a probability blocks, if it could be the higher."""
    if "probability" in records.table.columns:
        return
    read = records.content(records.layout.columns["probability"])
    name = squeeze(read.header.name)
    for content in records.spare_columns():
        other = squeeze(content.header.name)
        is_namesake = len(name) > 1 and name in other
        if not content.is_numeric or not (is_namesake or _is_another_result(content, name)):
            continue
        if content.unit != read.unit or any(content.numbers > read.numbers):
            records.doubt_rival(content.header, "probability")


def _is_another_result(content: Content, name_read: str) -> bool:
    """`Revised probability` beside `P`. A column of objectives is no result."""
    other = squeeze(content.header.name)
    if content.is_whole or _OBJECTIVE.search(other):
        return False
    return "prob" in other or other.endswith(name_read)


def _refuse_bare_numbers(header: str, entries: list[Keyed]) -> None:
    for entry in entries:
        text = entry.get("probability")
        if isinstance(text, Written) and re.fullmatch(r"[\d.eE+-]+", text):
            message = "could be per flight or per flight hour; head it with [1/h] or (per flight)"
            raise refusal(text.source, f"{text} under '{header}' {message}")


def _doubt_column(content: Content, records: Records) -> None:
    """An unread column may hold limits, which would tighten the basis, or worse severities."""
    # Limits are also written like `< 1e-7` and `1 × 10⁻⁷`.
    has_powers = any(_POWER.search(text) for text in content.texts)
    is_small = content.is_numeric and not content.is_whole
    empty = [role for role in ("probability", "limit") if role not in records]
    # A minor condition needs no number, but one that is given must not be passed over.
    is_headed_so = re.search("prob|likel|freq|확률", squeeze(content.header.name))
    may_be_high = any(
        re.search(r"(?i)\bfrequent|\d ?(%|in \d|/ ?\d)", text) for text in content.texts
    )
    is_unread_result = "probability" in empty and is_headed_so and may_be_high
    if empty and (has_powers or is_small or is_unread_result):
        role = empty[0]
        if _OBJECTIVE.search(squeeze(content.header.name)):
            role = "limit"  # as a probability, an objective would meet itself
        records.doubt_column(content.header, role, tr("it could hold probabilities or limits"))
    _doubt_severities(content, records)


def _doubt_severities(content: Content, records: Records) -> None:
    pairs = zip(content.texts, records.cells("severity"), strict=True)
    is_worse = any(_rank(text) > _rank(cell.text) for text, cell in pairs)
    if is_worse and "severity" not in records.table.columns:
        records.doubt_rival(content.header, "severity")


def _rank(text: str) -> int:
    """Higher for a worse severity; -1 for any other text."""
    severity = _severity_in(text)
    return SEVERITIES.index(severity) if severity in SEVERITIES else -1
