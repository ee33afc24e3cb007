"""The columns of a hazard assessment that describe a condition, and its assurance level."""

import re

from evidence.ledger.words import tr
from evidence.methods.safety import assurance_level
from evidence.reading.tables.contents import Content
from evidence.reading.tables.headers import Role, squeeze
from evidence.reading.tables.records import Records
from evidence.reading.yaml_file import Keyed, Written

_LEVEL_HEADERS = (
    "DAL", "FDAL", "assurance level", "development assurance level", "design assurance level",
    "function development assurance level", "functional development assurance level",
    "assigned DAL", "assigned FDAL", "allocated DAL", "allocated FDAL", "achieved DAL",
    "보증 수준", "개발 보증 수준",
)  # fmt: skip
ROLES = (
    Role("function", tr("Function"), ("aircraft function", "system function", "기능"),
         any_will_do=True),
    Role("phase", tr("Phase"),
         ("phases", "flight phase", "flight phases", "phase of flight", "비행 단계", "단계"),
         any_will_do=True),
    Role("effect", tr("Effect"), ("effects", "failure effect", "failure effects", "영향"),
         any_will_do=True),
    Role("mitigation", tr("Mitigation"), ("mitigations", "mitigating measures", "완화", "대책"),
         any_will_do=True),
    Role("assurance", tr("Assurance level"), _LEVEL_HEADERS, any_will_do=True),
    Role("shown_by", tr("Shown by"), ("입증",)),
)  # fmt: skip
DESCRIPTIONS = ("function", "phase", "effect", "mitigation")
# Several columns may each hold a part, as `Effect on aircraft` and `Effect on crew` do.
_PARTS = {
    "effect": re.compile(r"effects?(on|of)|effects?$|영향$"),
    "mitigation": re.compile(r"^mitigat|mitigations?$"),
}
_ABOUT_LEVELS = re.compile(r"(?i)(?<![a-z])f?dals?\b|assurance|보증")
_NOT_THE_FUNCTIONS_OWN = re.compile(r"(?i)idal|item|software|hardware|\b[sh]w\b|requir|minim")


def add_parts(records: Records, entries: list[Keyed]) -> None:
    """Adds the unread columns that hold a part of a description, each under its header."""
    for content in records.spare_columns():
        for role, pattern in _PARTS.items():
            is_part = pattern.search(squeeze(content.header.name)) and not content.is_numeric
            if is_part and role not in records.table.columns:
                _add_part(role, content, entries)


def _add_part(role: str, content: Content, entries: list[Keyed]) -> None:
    for entry, text in zip(entries, content.texts, strict=True):
        if text:
            parts = [str(entry.get(role, "")), f"{content.header.text}: {text}"]
            entry[role] = Written("; ".join(filter(None, parts)), entry.source)


def doubt_levels(records: Records) -> None:
    """An unread column of levels blocks, if no levels were read or its own are lower."""
    if "assurance" in records.table.columns:
        return
    for content in records.spare_columns():
        levels = list(map(assurance_level, content.texts))
        header = content.header
        if not any(levels) or not _ABOUT_LEVELS.search(header.text.replace("_", " ")):
            continue
        if "assurance" not in records:
            records.doubt_column(header, "assurance", tr("it could hold assurance levels"))
        elif not _NOT_THE_FUNCTIONS_OWN.search(header.text):
            read = [assurance_level(cell.text) for cell in records.cells("assurance")]
            if any(theirs > ours for theirs, ours in zip(levels, read, strict=True)):
                records.doubt_rival(header, "assurance")
