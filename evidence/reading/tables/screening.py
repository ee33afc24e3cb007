"""Spots rows of a data table that are used, and may not be results of their own."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from evidence.ledger.words import tr
from evidence.reading.tables.headers import Header, squeeze
from evidence.reading.tables.numbers import any_number
from evidence.reading.tables.summary_rows import Row, oddly_labelled
from evidence.reading.text import key

_REJECTED = re.compile(
    r"\b(invalid\w*|not valid|discard(ed)?|reject(ed)?|excluded?|void(ed)?|superseded|scrapped"
    r"|do not use|not used|ignored?|ungültig)\b|무효|제외|폐기"
)
_VALIDITY = re.compile(r"(is|test)?(valid|accept|include|use|keep|ok|qc|qa|유효|사용|채택)\w{0,5}")
_INVALIDITY = re.compile(r"(is)?(invalid|reject|exclude|discard|outlier|void|무효|제외)\w{0,3}")
_YES = {"yes", "y", "true", "1", "x", "예"}
_NO = {"no", "n", "false", "0", "nok", "ng", "아니오"}
_LEAST_PASTED = 4  # different rows in a run that cannot come again by chance
_CHANCE = 0.005  # of a run of results coming again, below which it is taken to be pasted
_MOST_COMPARED = 2000  # rows; in a larger table, equal results are too common to compare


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
        if is_flagged or any(
            _is_rejection(cell.text) or _is_rejection(cell.comment) for cell in row
        ):
            rejected.append(row)
    yield rejected, tr("marked as not valid")


def commented_rows(
    rows: Sequence[Row], numeric: Sequence[int], is_measured: bool
) -> Iterator[tuple[list[Row], str]]:
    """Rows with a workbook's comment on a number that is used, each group with that comment.

    Any comment on a measurement may disown it. On another number, such as a failure rate, a
    comment counts only if it rejects the number or gives another.
    """
    by_comment = defaultdict(list)
    for row in rows:
        for comment in dict.fromkeys(row[index].comment for index in numeric):
            if comment and (is_measured or _is_rejection(comment) or _has_figure(comment)):
                by_comment[comment].append(row)
    for comment, commented in by_comment.items():
        yield commented, tr("its number has the comment ‘{comment}’", comment=comment[:200])


def _has_figure(text: str) -> bool:
    """Whether a number stands by itself, and not in a date or the name of a document."""
    return bool(re.search(r"(?<![\w./-])\d+([.,]\d+)?([eE]-?\d+)?(?![\w/-]|\.\d)", text))


def _is_rejection(text: str) -> bool:
    return len(text) > 1 and bool(_REJECTED.search(key(text)))


def doubtful_rows(
    rows: Sequence[Row], value: int, id: int | None, is_counted: bool
) -> Iterator[tuple[list[Row], str]]:
    """Rows that should each be one result, each group with the reason to look at it again."""
    if not is_counted:
        yield oddly_labelled(rows, value), tr("not labelled like the others")
    yield [row for row in rows if row[value].merged], tr("sharing one merged result")
    repeated = []
    if id is not None:
        counts = Counter(tuple(cell.text for cell in row) for row in rows)
        repeated = [row for row in rows if counts[tuple(cell.text for cell in row)] > 1]
        repeated = [row for row in repeated if row[id].text]
    elif not is_counted:
        repeated = _pasted_again(rows)
    yield repeated, tr("repeated")
    if not is_counted and not repeated:
        yield _results_met_before(rows, value), tr("the same results stand in other rows too")


def _pasted_again(rows: Sequence[Row]) -> list[Row]:
    """The rows of each run of different rows that has been met before, in the same order."""
    texts = [tuple(cell.text for cell in row) for row in rows]
    seen = set()
    again = set[int]()
    if len(set(texts)) < len(texts) / 10:  # so few levels recur by chance
        return []
    for start in range(len(rows) - _LEAST_PASTED + 1):
        run = tuple(texts[start : start + _LEAST_PASTED])
        if run in seen and len(set(run)) == _LEAST_PASTED:
            again.update(range(start, start + _LEAST_PASTED))
        seen.add(run)
    return [rows[index] for index in sorted(again)]


def _results_met_before(rows: Sequence[Row], value: int) -> list[Row]:
    """Rows whose results were pasted again under other specimen numbers."""
    numbered = [row for row in rows if any_number(row[value]) is not None]
    results = [any_number(row[value]) or 0.0 for row in numbered]
    places = defaultdict(list)
    for place, result in enumerate(results):
        places[result].append(place)
    if len(places) < _LEAST_PASTED or len(results) > _MOST_COMPARED:
        return []
    if all(len(equal) == 2 for equal in places.values()):  # in any order, as after sorting
        return [numbered[place] for place in sorted(second for _, second in places.values())]

    equal_pairs = {pair for equal in places.values() for pair in combinations(equal, 2)}
    all_pairs = len(results) * (len(results) - 1) / 2
    chance_of_equal = len(equal_pairs) / all_pairs
    step = min(higher - lower for lower, higher in pairwise(sorted(places)))
    again: set[int] = set()
    for first, second in equal_pairs:
        if (first - 1, second - 1) in equal_pairs:
            continue  # it is inside a run that starts earlier
        length = 1
        while (first + length, second + length) in equal_pairs:
            length += 1
        run = results[second : second + length]
        is_unlikely = all_pairs * chance_of_equal ** len(set(run)) < _CHANCE
        if len(set(run)) > 2 and is_unlikely and not _is_ladder(run, step):
            again.update(range(second, second + length))
    return [numbered[place] for place in sorted(again)]


def _is_ladder(run: list[float], step: float) -> bool:
    """Sorted results with few digits, such as 95, 96, 97 and 98, do come again by chance."""
    is_sorted = run in (sorted(run), sorted(run, reverse=True))
    return is_sorted and max(run) - min(run) <= 2 * step * len(set(run))
