"""Spots rows of a data table that are used, and may not be results of their own."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from evidence.ledger.words import tr
from evidence.reading.tables.headers import Header, squeeze
from evidence.reading.tables.summary_rows import Row, oddly_labelled
from evidence.reading.text import key

_REJECTED = re.compile(
    r"\b(invalid\w*|not valid|discard(ed)?|reject(ed)?|excluded?|void(ed)?|superseded|scrapped"
    r"|do not use|not used|ignored?|ungültig)\b|무효|제외|폐기"
)
_VALIDITY = re.compile(r"(is|test)?(valid|accept|include|use|keep|ok|qc|qa|유효|사용|채택)\w{0,5}")
_INVALIDITY = re.compile(r"(is)?(invalid|reject|exclude|discard|outlier|void|무효|제외)\w{0,3}")
_YES, _NO = {"yes", "y", "true", "1", "x", "예"}, {"no", "n", "false", "0", "nok", "ng", "아니오"}
_LEAST_PASTED = 4  # different rows in a run that cannot come again by chance


def marked_rows(
    rows: Sequence[Row], used: Sequence[int], unread: Sequence[Header]
) -> Iterator[tuple[list[Row], str]]:
    """Rows that someone has marked, each group with its mark. `used` are the columns read."""
    yield [row for row in rows if any(row[index].struck for index in used)], tr("struck through")
    marks = {}
    for header in unread:
        if _VALIDITY.fullmatch(squeeze(header.name)):
            marks[header.index] = _NO
        elif _INVALIDITY.fullmatch(squeeze(header.name)):
            marks[header.index] = _YES
    rejected = []
    for row in rows:
        is_flagged = any(key(row[index].text) in words for index, words in marks.items())
        if is_flagged or any(_is_rejection(cell.text) for cell in row):
            rejected.append(row)
    yield rejected, tr("marked as not valid")


def _is_rejection(text: str) -> bool:
    return len(text) > 1 and bool(_REJECTED.search(key(text)))


def doubtful_rows(
    rows: Sequence[Row], value: int, id: int | None, is_counted: bool
) -> Iterator[tuple[list[Row], str]]:
    """Rows that should each be one result, each group with the reason to look at it again."""
    if not is_counted:
        yield oddly_labelled(rows, value), tr("not labelled like the others")
    yield [row for row in rows if row[value].merged], tr("sharing one merged result")
    if id is not None:
        counts = Counter(tuple(cell.text for cell in row) for row in rows)
        repeated = [row for row in rows if counts[tuple(cell.text for cell in row)] > 1]
        yield [row for row in repeated if row[id].text], tr("repeated")
    elif not is_counted:
        yield _pasted_again(rows), tr("repeated")


def _pasted_again(rows: Sequence[Row]) -> list[Row]:
    """The rows of each run of different rows that has been met before, in the same order."""
    texts = [tuple(cell.text for cell in row) for row in rows]
    seen, again = set(), set[int]()
    if len(set(texts)) < len(texts) / 10:  # so few levels recur by chance
        return []
    for start in range(len(rows) - _LEAST_PASTED + 1):
        run = tuple(texts[start : start + _LEAST_PASTED])
        if run in seen and len(set(run)) == _LEAST_PASTED:
            again.update(range(start, start + _LEAST_PASTED))
        seen.add(run)
    return [rows[index] for index in sorted(again)]
