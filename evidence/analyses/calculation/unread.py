"""Columns of a table of cases that no step uses, and that could change a result."""

import re

import numpy as np

from evidence.ledger.words import tr
from evidence.methods.part_counts import could_be_counts, is_headed_as_count, worded_count
from evidence.reading.tables.contents import Content
from evidence.reading.tables.headers import squeeze
from evidence.reading.tables.records import Records

_FACTOR = re.compile(r"(?i)factor|\b(sf|fs|fos)\b|knock|계수")
_RESULT = re.compile(r"(?i)reserve|margin|case|\b(id|no)\b")
_MOMENT = re.compile(r"(?i)time[ _]((at|of)[ _]|(max|min|peak)\w*[ _]\w)")  # when it was reached
_FORECAST = re.compile(r"estimated?|predicted|calculated|planned|nominal|^est")
_ACTUAL = re.compile(r"actual|measured|asbuilt|weighed")
_SIZE = re.compile(r"(?i)width|depth|height|length|^[xyz]$")


def doubt_namesakes(records: Records, constants: list[str]) -> None:
    """A step uses one value for all rows, and an unread column has that name."""
    by_header = {squeeze(name): name for name in constants if "." not in name}
    for content in records.spare_columns():
        if name := by_header.get(squeeze(content.header.name)):
            why = tr("the steps use one ‘{name}’ for all rows", name=name)
            records.doubt_column(content.header, name, why)


def doubt_unread(records: Records, read: list[str]) -> None:
    """Numbers beside a column that is read, such as `Load RH` beside `Load`, and any factor."""
    headers = {squeeze(records.layout.columns[name].name): name for name in read}
    for content in records.spare_columns():
        header = squeeze(content.header.name)
        if np.isnan(content.numbers).all():
            continue
        twins = [name for own, name in headers.items() if len(own) > 2 and own in header]
        if _ACTUAL.search(header):
            stem = _ACTUAL.sub("", header)
            twins += [name for own, name in headers.items() if _FORECAST.sub("", own) == stem]
        is_a_moment = _MOMENT.match(content.header.name)
        if twins and not is_a_moment and not _RESULT.search(content.header.name):
            why = tr("it may hold more of ‘{name}’", name=twins[0])
            records.doubt_column(content.header, twins[0], why)
        elif _FACTOR.search(content.header.name) and not _RESULT.search(content.header.name):
            records.doubt_column(content.header, "factor", tr("it may hold a factor"))


def unread_counts(records: Records) -> list[str]:
    """Whole numbers under a header of counts, or small ones of which several are 1."""
    spare = records.spare_columns()
    return [
        content.header.text
        for content in spare
        if _may_count(content) and not _is_multiplied_in(content, spare, records)
    ]


def _may_count(content: Content) -> bool:
    has_ones = np.sum(content.numbers == 1) > 1 and not content.is_serial
    has_ones = has_ones and not _SIZE.search(content.header.name)
    is_headed = is_headed_as_count(content) and np.any(content.filled > 1)
    is_worded = any(worded_count(text) > 1 for text in content.texts)
    return bool(is_headed or is_worded or (has_ones and could_be_counts(content)))


def _is_multiplied_in(counts: Content, spare: list[Content], records: Records) -> bool:
    """Whether each column of numbers that is read is this one times another, as a total is."""
    if not counts.is_whole:
        return False
    read = [records.content(header) for header in records.layout.columns.values()]
    totals = [content.numbers for content in read if content.is_numeric and not content.is_serial]
    products = [counts.numbers * other.numbers for other in spare]
    return bool(totals) and all(
        any(np.allclose(total, product, rtol=0.01) for product in products) for total in totals
    )
