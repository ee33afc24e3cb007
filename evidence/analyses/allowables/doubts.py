"""What a table of coupons may hold besides what was read: batches, conditions and counts."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import special

from evidence.core import sample_tests
from evidence.ledger.entries import Finding
from evidence.ledger.words import tr
from evidence.reading.tables.contents import Content
from evidence.reading.tables.records import Records, own_place
from evidence.reading.tables.summary_rows import Row
from evidence.reading.text import key

Floats = NDArray[np.float64]

_MEANS, _SCATTERS = 0.025, 0.01  # significance at which the groups are taken to differ
_SHIFT = 0.25  # of the standard deviation, by which counts must move the mean or the scatter


def leave_out_blanks(records: Records) -> None:
    """A row with no result is a heading, a note or an untested coupon, unless it holds a number."""
    value = records.layout.columns["value"].index
    blank = [row for row in records.rows if row[value].blank]
    records.drop(blank)
    labels = {header.index for header in records.layout.columns.values()}
    elsewhere = [
        index
        for index in range(value + 1, len(blank[0]) if blank else 0)
        if index not in labels and not _is_usually_numbered(records.rows, index)
    ]
    holding = [row for row in blank if any(re.search(r"\d\d", row[i].text) for i in elsewhere)]
    empty = [row for row in blank if row not in holding]
    records.leave_out(empty, tr("as there is no result"), harmless=True)
    reason = tr("as there is no result, though a number stands further along")
    records.leave_out(holding, reason, harmless=False)
    records.breaks += blank


def _is_usually_numbered(rows: Sequence[Row], index: int) -> bool:
    return 2 * sum(bool(re.search(r"\d", row[index].text)) for row in rows) > len(rows)


def check_count(records: Records) -> None:
    """`Count` may also number the rows, or give the size of each batch on all its rows."""
    if "count" not in records or "count" in records.table.columns or not records.table.file:
        return
    content = records.content(records.layout.columns["count"])
    if content.is_running and len(records) > 4:
        records.release("count")
    elif content.is_running:
        records.doubt_role("count", tr("it may only number the rows"))
    elif np.any(content.filled > 1) and ("specimen" in records or _are_sizes(content)):
        records.doubt_role("count", tr("each row may be a single specimen"))


def _are_sizes(content: Content) -> bool:
    """Whether each number n stands on n rows, or a multiple of that."""
    numbers, rows = np.unique(content.filled[content.filled > 0], return_counts=True)
    return bool(np.all(rows % numbers == 0))


def doubt_columns(records: Records, strengths: Floats, counts: list[int]) -> None:
    """Groups that differ call for another method, or for a basis value of their own."""
    empty = [role for role in ("batch", "condition") if not _is_filled(role, records)]
    spare = records.spare_columns()
    if "specimen" in records and "specimen" not in records.table.columns:
        spare.append(records.content(records.layout.columns["specimen"]))

    def differ(labels: Sequence[object]) -> bool:
        return _groups_differ(labels, records, strengths, np.repeat(range(len(counts)), counts))

    for content in spare:
        if "count" not in records and _would_weigh(content, strengths):
            records.doubt_column(content.header, "count", tr("it could be a count of specimens"))
        elif empty and any(map(differ, content.groupings())):
            why = tr(
                "the strengths differ between its groups, as those of batches or conditions do"
            )
            records.doubt_column(content.header, empty[0], why)
    sections = _sections(records)
    if empty and 1 < len(set(sections)) <= len(records) / 2 and differ(sections):
        message = tr(
            "{file} is divided into sections whose strengths differ, and they were pooled. Add a "
            "column that gives the batch or the condition of each row.",
            file=records.source,
        )
        first = min(map(own_place, records.breaks), key=lambda place: place.line)
        records.remarks.append(Finding("doubtful-rows", "", message, first))


def doubt_labels(records: Records, strengths: Floats) -> None:
    """A `Lot` may be a count, and `ETW*` may be `ETW` with a footnote."""
    if "batch" in records and "batch" not in records.table.columns and "count" not in records:
        content = records.content(records.layout.columns["batch"])
        if 2 * len(set(content.texts)) > len(records) and _would_weigh(content, strengths):
            records.doubt_role("batch", tr("it could be a count of specimens"))
    for role in (role for role in ("batch", "condition") if role in records):
        index = records.layout.columns[role].index
        spellings = {key(cell.text): cell.text for cell in records.cells(role)}
        first: dict[str, str] = {}
        for text, written in spellings.items():
            plain = re.sub(r"[*†‡'_ ]|(?<!\d)\.|\.(?!\d)|(?<=[^\W\d])-(?!\d)", "", text)
            if (meant := first.setdefault(plain, written)) != written:
                why = tr("‘{found}’ is kept apart from ‘{meant}’", found=written, meant=meant)
                rows = [row for row in records.rows if key(row[index].text) == text]
                records.remark(rows, "doubtful-rows", tr("used, though {why}", why=why))


def doubt_other_results(records: Records, strengths: Floats, unit: str) -> None:
    """A second block of results beside the first, or a `Corrected strength` that is lower."""
    unheaded = [own for own in records.spare_columns() if own.header in records.layout.unheaded]
    for content in [*records.namesakes("value"), *unheaded]:
        numbers = content.in_unit(unit)
        if numbers is not None and np.isfinite(numbers).any():
            share = np.nanmean(numbers) / strengths.mean()
            if 0.4 < share < (2.5 if content.header in records.layout.unheaded else 1):
                records.doubt_rival(content.header, "value")


def _is_filled(role: str, records: Records) -> bool:
    """A column with one value in every row tells no groups apart."""
    return role in records and len({key(cell.text) for cell in records.cells(role)}) > 1


def _sections(records: Records) -> list[int]:
    """For each row, how many headings, repeated headers or statistics stand above it."""
    breaks = sorted(own_place(row).line for row in records.breaks)
    return [int(np.searchsorted(breaks, place.line)) for place in records.row_sources]


def _would_weigh(content: Content, strengths: Floats) -> bool:
    """Whether, read as counts, the column would move the mean or the scatter."""
    weights = np.nan_to_num(content.numbers, nan=1)
    if not content.could_be_counts or not weights.any():
        return False
    mean = np.average(strengths, weights=weights)
    scatter = np.sqrt(np.average((strengths - mean) ** 2, weights=weights))
    shift = max(abs(mean - strengths.mean()), scatter - strengths.std())
    return bool(shift > _SHIFT * strengths.std())


def _groups_differ(
    labels: Sequence[object], records: Records, strengths: Floats, rows: NDArray[np.intp]
) -> bool:
    """Whether the labels tell the strengths apart more than the known batches or conditions do."""
    for part in _known_parts(records, rows):
        groups = _split(part, labels)
        if 1 < len(groups) < len(part) and _differ([strengths[group] for group in groups]):
            return True
    return False


def _known_parts(records: Records, rows: NDArray[np.intp]) -> Iterator[list[int]]:
    roles = [role for role in ("batch", "condition") if role in records]
    columns = [[key(cell.text) for cell in records.cells(role)] for role in roles]
    known = [tuple(column[row] for column in columns) for row in range(len(records))]
    yield from _split(rows.tolist(), known)


def _split(rows: list[int], labels: Sequence[object]) -> list[list[int]]:
    groups = defaultdict(list)
    for row in rows:
        groups[labels[row]].append(row)
    return list(groups.values())


def _differ(groups: list[Floats]) -> bool:
    """By the flow's own test of batches, by their means, or by their scatter."""
    every = np.concatenate(groups)
    if len(every) < 4 or not np.ptp(every):
        return False
    sizes = list(map(len, groups))
    if sample_tests.k_sample_statistic(groups) > sample_tests.k_sample_limit(sizes):
        return True
    between, within = sample_tests.mean_squares(groups)
    if not within:
        return True
    if special.fdtrc(len(groups) - 1, len(every) - len(groups), between / within) < _MEANS:
        return True
    return min(sizes) > 3 and sample_tests.levene_significance(groups) < _SCATTERS
