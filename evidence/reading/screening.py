"""Spots rows of a data table that are used, and may not be results of their own."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from evidence.ledger.words import tr
from evidence.reading.summary_rows import Row, oddly_labelled
from evidence.reading.text import key

_REJECTED = re.compile(
    r"\b(invalid\w*|not valid|discard(ed)?|reject(ed)?|excluded?|void(ed)?|superseded|scrapped"
    r"|do not use|not used|ignored?|ungültig)\b|무효|제외|폐기"
)


def marked_rows(rows: Sequence[Row], used: Sequence[int]) -> Iterator[tuple[list[Row], str]]:
    """Rows that someone has marked, each group with its mark. `used` are the columns read."""
    yield [row for row in rows if any(row[index].struck for index in used)], tr("struck through")
    rejected = [row for row in rows if any(_is_rejection(cell.text) for cell in row)]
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
