"""The rows of a table that only divide it: headings, folders and explanatory text."""

import re
from collections import Counter
from itertools import pairwise

from evidence.ledger.words import tr
from evidence.reading.exchange.requirement_tables.columns import is_doorstop, is_worded
from evidence.reading.exchange.requirement_words import obliges
from evidence.reading.tables.headers import squeeze
from evidence.reading.tables.records import Records, own_place
from evidence.reading.tables.summary_rows import Row
from evidence.reading.text import key

AS_HEADING = tr("as a heading or a note")
_TYPE_HEADERS = ("type", "itemtype", "objecttype", "artifacttype", "workitemtype", "유형", "구분")
_TYPES = ("heading", "section", "chapter", "folder", "set", "information", "제목")
_JAMA_NOTE = re.compile(r"(.*-)?(TXT|FLD)-\d+")  # the ids of its texts and folders
_DECIDING = ("parent", "children", "criterion", "not_applicable", "means")


def drop_headings(records: Records) -> None:
    """Leaves out the headings that have no id of their own."""
    id, text = _id_and_text_columns(records)
    across = [
        row for row in records.rows if row[id].source == row[text].source and row[text].merged
    ]
    records.leave_out(across, tr("as a heading across the table"), harmless=True)
    records.leave_out(_legend(records), AS_HEADING, harmless=True)
    records.leave_out(_headings_without_ids(records), AS_HEADING, harmless=True)


def _id_and_text_columns(records: Records) -> tuple[int, int]:
    columns = records.layout.columns
    return columns["id"].index, columns["text"].index


def _headings_without_ids(records: Records) -> list[Row]:
    """The labels and the marked rows whose id is blank, or is shared with other rows."""
    id, text = _id_and_text_columns(records)
    are_worded = is_worded([row[text].text for row in records.rows if row[text].text])
    uses = Counter(row[id].text for row in records.rows)
    marked = _marked(records)
    headings = []
    sentence_has_ended = True  # if not, a lone text may be the rest of it
    for number, row in enumerate(records.rows):
        if row[id].blank or uses[row[id].text] > 1:
            stands_apart = row[text].blank or (are_worded and sentence_has_ended)
            is_label = row[id].blank and stands_apart and _is_label(row)
            if (is_label or number in marked) and not _decides(row, records):
                headings.append(row)
        elif row[text].text:
            sentence_has_ended = row[text].text.endswith(".")
    return headings


def _legend(records: Records) -> list[Row]:
    """The rows after the last id, if they have no text, or a few words below an empty row."""
    id, text = _id_and_text_columns(records)
    with_ids = [number for number, row in enumerate(records.rows) if not row[id].blank]
    if not with_ids:
        return []
    last = with_ids[-1]
    legend = []
    is_apart = False
    for above, row in pairwise(records.rows[last:]):
        lines = own_place(row).line - own_place(above).line
        if records.layout.grid.delimiter:  # a quoted cell may run over several lines
            lines -= sum(cell.text.count("\n") for cell in above)
        is_apart = is_apart or lines > 1
        is_brief = row[text].blank or (is_apart and len(row[text].text.split()) <= 3)
        if is_brief and not _decides(row, records) and not any(obliges(cell.text) for cell in row):
            legend.append(row)
    return legend


def headings_with_ids(records: Records) -> dict[str, Row]:
    """By id. The package may still verify one, or name it as a parent."""
    index = records.layout.columns["id"].index
    rows = [records.rows[number] for number in sorted(_marked(records))]
    return {row[index].text: row for row in rows if not _decides(row, records)}


def _marked(records: Records) -> set[int]:
    """The rows that the table itself shows to be no requirements, by their numbers."""
    id, text = _id_and_text_columns(records)
    headers = {squeeze(header.text): header.index for header in records.unread}
    types = [headers[name] for name in _TYPE_HEADERS if name in headers]
    titles = [headers[name] for name in ("objectheading", "header") if name in headers]
    normative = None
    if is_doorstop(records.layout.headers):
        normative = headers.get("normative")
    numbered = sum(_has_digit(row[id].text) for row in records.rows)
    are_numbered = 2 * numbered > len(records.rows)

    def is_marked(row: Row) -> bool:
        if normative is not None and key(row[normative].text) == "false":
            return True
        if any(key(row[index].text) in _TYPES for index in types):
            return True
        if not row[text].blank:
            after_the_id = row[id + 1 :]
            return bool(_JAMA_NOTE.fullmatch(row[id].text)) and _is_label(after_the_id)
        is_label = are_numbered and _is_label(row) and not _has_digit(row[id].text)
        return (is_label and not row[id].blank) or any(row[index].text for index in titles)

    return {
        number
        for number, row in enumerate(records.rows)
        if is_marked(row) and not any(obliges(cell.text) for cell in row)
    }


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _is_label(row: Row) -> bool:
    """Whether it holds one short text that is no sentence, and nothing else."""
    filled = {cell.text for cell in row if not cell.blank}
    text = min(filled, default="")
    is_sentence = obliges(text) or text.endswith(".") or text[:1].islower()
    is_sound = not any(cell.fault for cell in row)
    return len(filled) == 1 and len(text) < 80 and is_sound and not is_sentence


def _decides(row: Row, records: Records) -> bool:
    """Whether the row has a link, a criterion, a means or a reason not to apply."""
    columns = records.layout.columns
    return any(not row[columns[role].index].blank for role in _DECIDING if role in columns)
