"""What a table of requirements may hold that would give a requirement another child."""

import re
from collections.abc import Iterator, Set
from dataclasses import replace

from evidence.ledger.entries import Finding
from evidence.ledger.words import tr
from evidence.reading.headers import Header
from evidence.reading.records import Records
from evidence.reading.summary_rows import Row
from evidence.reading.xhtml import STRUCK

_DECIDING = ("criterion", "parent", "not_applicable")


def table_findings(records: Records, ids: Set[str]) -> Iterator[Finding]:
    """The table's remarks, each with the requirements that it keeps open."""
    own = tuple(cell.text for cell in records.cells("id"))
    for remark in records.remarks:
        if not remark.blocks:
            yield remark
        elif remark.code == "rows-left-out":
            rows = records.remarked[remark]
            yield replace(remark, requirements=_named_in(rows, ids))
        else:
            yield replace(remark, requirements=own)
    yield from _struck(records)
    for header in _possible_links(records):
        if parents := _parents_in(header, records, ids):
            records.doubt_column(header, "parent", tr("it holds ids of requirements"))
            is_other_link = "parent" in records and not re.search("(?i)parent|상위", header.text)
            yield replace(records.remarks.pop(), requirements=parents, harmless=is_other_link)


def _possible_links(records: Records) -> list[Header]:
    """The unread columns, and a `Source` that the package has not named: it may be a parent too."""
    headers = [content.header for content in records.spare_columns()]
    if "source" in records and "source" not in records.table.columns and "parent" not in records:
        headers.append(records.layout.columns["source"])
    return headers


def _ids_in(text: str, ids: Set[str]) -> list[str]:
    """Those in a list or a short phrase. One that a long sentence mentions is no link."""
    found = []
    for part in map(str.strip, re.split(r"[,;|\n]", text)):
        words = [word.strip(".") for word in re.split(r"[\s:()\[\]/]+", part)]
        named = [word for word in words if word in ids and not word.isdigit()]
        if part in ids:
            found.append(part)
        elif named and (len(words) - len(named) <= 4 or words[0] in named):
            found += named
    return found


def _named_in(rows: list[Row], ids: Set[str]) -> tuple[str, ...]:
    named = (id for row in rows for cell in row for id in _ids_in(cell.text, ids))
    return tuple(dict.fromkeys(named))


def _parents_in(header: Header, records: Records, ids: Set[str]) -> tuple[str, ...]:
    """Plain numbers are ids only where some row has none, and none names itself."""
    pairs = [
        (cell.text, parent)
        for cell, row in zip(records.cells("id"), records.rows, strict=True)
        for parent in _ids_in(row[header.index].text, ids)
    ]
    parents = [parent for child, parent in pairs if child != parent]
    could_be_a_tree = len(pairs) == len(parents) < len(records)
    if all(map(str.isdigit, parents)) and not could_be_a_tree:
        return ()
    return tuple(dict.fromkeys(parents))


def _struck(records: Records) -> Iterator[Finding]:
    columns = records.layout.columns
    for row in records.rows:
        id = row[columns["id"].index].text
        for role, header in columns.items():
            cell = row[header.index]
            if role != "id" and ((cell.struck and cell.text) or STRUCK in cell.text):
                message = tr("Part of the text of {id} is struck out.", id=id)
                is_harmless = role not in _DECIDING
                yield Finding("struck-text", "", message, cell.source, id, harmless=is_harmless)
