"""Spots rows of a data table that are not data, or may not be."""

import re
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from evidence.ledger.words import tr
from evidence.reading.grid import Cell
from evidence.reading.headers import squeeze
from evidence.reading.numbers import looks_numeric
from evidence.reading.text import key

Row = list[Cell]

# What people call the rows of statistics and limits among their data.
_SUMMARY = re.compile(
    r"\b(mean|average|avg|median|sum|(sub)?totals?|count|min(imum)?|max(imum)?|nominal|x̄|x-?bar"
    r"|std|st\.? ?dev[.sp]*|s\.?d|deviation|c\.?o?v|variation|variance|[ab][- ]?basis"
    r"|requirement|spec (min|max|limit)|mittelwert|of specimens)(?!\w)"
    r"|평균|표준 ?편차|변동 ?계수|합계|소계|총계|최[소솟대댓]|중앙값|규격"
)
_REJECTED = re.compile(r"\b(invalid|not valid|discard(ed)?|reject(ed)?|excluded?)\b|무효|제외")


def summary_rows(rows: Sequence[Row], value: int) -> list[Row]:
    """Rows such as `Mean`. A word that labels many rows is a category, and they stay."""

    def labels(row: Row) -> list[str]:
        return [key(cell.text) for cell in row if cell.text][:2]

    counts = Counter(label for row in rows for label in labels(row))
    most = max(1, len(rows) // 3)
    words = {
        label
        for label, count in counts.items()
        if count <= most and _SUMMARY.search(label) and len(label.split()) <= 4
    }
    # `Max-1`, `Max-2`, ... name specimens.
    stems = Counter(re.sub(r"\d+", "", label) for label in words for _ in range(counts[label]))
    words = {label for label in words if stems[re.sub(r"\d+", "", label)] <= most}
    odd = {id(row) for row in _oddly_labelled(rows, value)}
    found, above = [], list[float]()
    for row in rows:
        number = _plain_number(row[value])
        is_statistic = id(row) in odd and number is not None and _sums_up(number, above)
        if is_statistic or words.intersection(labels(row)):
            found.append(row)
        elif number is not None:
            above.append(number)
    return found


def doubtful_rows(
    rows: Sequence[Row], value: int, id: int | None
) -> Iterator[tuple[list[Row], str]]:
    """Rows that count as results, each group with the reason to look at it again."""
    yield _oddly_labelled(rows, value), tr("not labelled like the others")
    yield [row for row in rows if row[value].merged], tr("sharing one merged result")
    yield [row for row in rows if row[value].struck], tr("struck through")
    rejected = [row for row in rows if any(_REJECTED.search(key(cell.text)) for cell in row)]
    yield rejected, tr("marked as not valid")
    if id is not None:
        counts = Counter(tuple(cell.text for cell in row) for row in rows)
        yield [row for row in rows if counts[tuple(cell.text for cell in row)] > 1], tr("repeated")


def _oddly_labelled(rows: Sequence[Row], value: int) -> list[Row]:
    """The few rows with no numbered label, where all the others have one."""
    odd = [row for row in rows if not any(re.search(r"\d", cell.text) for cell in row[:value])]
    return odd if len(odd) <= len(rows) / 3 else []


def _plain_number(cell: Cell) -> float | None:
    if cell.number is not None:
        return cell.number
    is_plain = looks_numeric(cell) and re.fullmatch(r"\d+([.,]\d+)?", cell.text)
    return float(cell.text.replace(",", ".")) if is_plain else None


def _sums_up(number: float, above: Sequence[float]) -> bool:
    if len(above) < 3:
        return False
    decimals = len(f"{number:.12g}".partition(".")[2])
    candidates = statistics.fmean(above), statistics.stdev(above), sum(above)
    return any(abs(number - statistic) <= 0.51 * 10**-decimals for statistic in candidates)


def is_slip(text: str, value: str) -> bool:
    """Whether `text` looks like `value` mistyped, and not like the next in a numbered series."""
    ours, theirs = squeeze(text), squeeze(value)
    if len(theirs) < 3 or re.sub(r"\d", "", ours) == re.sub(r"\d", "", theirs):
        return ours == theirs
    return theirs in ours or SequenceMatcher(None, ours, theirs).ratio() >= 0.75
