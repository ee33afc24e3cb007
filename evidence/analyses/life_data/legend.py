"""A title or a note that says what the codes of the status mean, as `1 = failure` does."""

import re
from dataclasses import replace

from evidence.analyses.life_data.censoring import Status, status_of
from evidence.ledger.words import tr
from evidence.reading.tables.records import Records
from evidence.reading.tables.titles import titles_and_notes
from evidence.reading.text import key

_MEANING = r"((?:not |no |right[ -])?[^\W\d]+(?:-out)?)"
_CODE_FIRST = re.compile(rf"(?<![\w.])([01]) ?(?:[=:–-]|means|for|if|is) ?(?:an? )?{_MEANING}")
_CODE_LAST = re.compile(rf"{_MEANING} ?[=(] ?([01])(?![\w.])")
_OTHER_ROLE = {"failed": "censored", "censored": "failed"}


def follow_legend(records: Records) -> None:
    """Reads a column of 1 and 0 as its legend says, whatever its header.

    It blocks where the package names the column the other way, or the legend may be another's.
    """
    role = next((role for role in _OTHER_ROLE if role in records), None)
    if role is None or not _holds_codes([cell.text for cell in records.cells(role)]):
        return
    rows = list(titles_and_notes(records.layout))
    said = [_roles_in(" ".join(cell.text for cell in row)) for row in rows]
    other = _OTHER_ROLE[role]
    against = [row for row, roles in zip(rows, said, strict=True) if other in roles]
    if not against:
        return
    has_rival = any(_holds_codes(spare.texts) for spare in records.spare_columns())
    header = records.layout.columns[role]
    if has_rival or role in records.table.columns or any(role in roles for roles in said):
        what = tr(
            "it gives 1 and 0 the opposite meaning to that in which ‘{header}’ was read",
            header=header.text,
        )
        records.remark(against, "doubtful-column", what)
        return
    candidates = records.layout.candidates | {role: [], other: [header]}
    records.layout = replace(records.layout, candidates=candidates)


def _holds_codes(texts: list[str]) -> bool:
    return all(re.fullmatch(r"[01]([.,]0*)?", text) for text in texts)


def _roles_in(line: str) -> set[str]:
    """What a 1 stands for by this line: `failed`, `censored`, or neither."""
    text = key(line)
    pairs = _CODE_FIRST.findall(text) or [(code, word) for word, code in _CODE_LAST.findall(text)]
    roles = set()
    for code, word in pairs:
        status = status_of(word) or status_of(word.removesuffix("s"))
        if re.match(r"(not |no |un)fail", word):
            status = Status.RUNNING
        if status is None:
            continue
        if (status is Status.RUNNING) == (code == "1"):
            roles.add("censored")
        else:
            roles.add("failed")
    return roles
