"""Batches and conditions that no column names. Ids, dates or gaps in the table may show them.

Such a grouping is the tool's own idea, and several are tried. So the test is strict: together
they block no more than one file in 200 whose coupons are all of one population.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import median

import numpy as np
from numpy.typing import NDArray

from evidence.core.late_scipy import special
from evidence.reading.tables.contents import Content
from evidence.reading.text import key

Floats = NDArray[np.float64]
Labels = Sequence[object]  # the group of each row

SIGNIFICANCE = 0.005
_MOST_PARTS = 10  # of an id
_GAP = 3  # times the usual step, from which a series of numbers or dates has a gap
_YEAR_FIRST = re.compile(r"(\d{4})[-./] ?(\d\d?)[-./] ?(\d\d?)\b")
_YEAR_LAST = re.compile(r"(\d\d?)[-./](\d\d?)[-./](\d{4})\b")
# Each pattern of a date, and which of its groups are the year, the month and the day.
_DATES = ((_YEAR_FIRST, (1, 2, 3)), (_YEAR_LAST, (3, 2, 1)), (_YEAR_LAST, (3, 1, 2)))


def groupings_within(content: Content) -> list[Labels]:
    """The ways in which a part of each cell sorts the rows, as the letter of A1, A2, B1 does."""
    if content.is_whole and len(content.filled) == len(content.texts):
        return [_split_at_gaps(content.numbers.tolist())]  # 101, 102, 201, 202
    if content.is_numeric:
        return []
    groupings = _by_parts(content.texts)
    for days in _readings_as_days(content.texts):
        groupings.append(_split_at_gaps(days))
    return groupings


def _by_parts(texts: list[str]) -> list[Labels]:
    """By each run of letters or digits, by all runs up to it, and by the gaps in a number."""
    ids = [re.findall(r"\d+|[^\W\d_]+", key(text)) for text in texts]
    groupings: list[Labels] = []
    for place in range(min(max(map(len, ids)), _MOST_PARTS)):
        parts = ["".join(id[place : place + 1]) for id in ids]  # empty where an id is shorter
        groupings.append(parts)
        groupings.append([tuple(id[: place + 1]) for id in ids])
        if all(part.isdecimal() and len(part) < 15 for part in parts):
            groupings.append(_split_at_gaps(list(map(int, parts))))
    return groupings


def _readings_as_days(texts: list[str]) -> list[list[int]]:
    """The cells as numbers of days, for each order of day and month in which all are dates."""
    readings = []
    for pattern, order in _DATES:
        matches = [match for match in map(pattern.match, texts) if match]
        if len(matches) < len(texts):
            continue
        try:
            dates = [date(*map(int, match.group(*order))) for match in matches]
        except ValueError:
            continue
        readings.append([day.toordinal() for day in dates])
    return readings


def _split_at_gaps(numbers: Sequence[float]) -> Labels:
    neighbours = list(pairwise(sorted(set(numbers))))
    if not neighbours:
        return [0] * len(numbers)
    usual_step = median(higher - lower for lower, higher in neighbours)
    edges = [higher for lower, higher in neighbours if higher - lower > _GAP * usual_step]
    return [bisect_right(edges, number) for number in numbers]


def distinct(groupings: Sequence[Labels]) -> list[Labels]:
    """Each way to sort the rows once, if it gives several groups of two rows or more on average."""
    kept: list[Labels] = []
    for labels in groupings:
        numbers: dict[object, int] = {}
        numbered = [numbers.setdefault(label, len(numbers)) for label in labels]
        if 2 <= len(numbers) <= len(labels) / 2 and numbered not in kept:
            kept.append(numbered)
    return kept


def significance_of_means(parts: Sequence[Sequence[Floats]]) -> float:
    """The chance that groups of one population have means so far apart: a nested F test.

    `parts` are the known batches or conditions, each split into its groups. Means that differ
    lower a basis value, by the ANOVA method as batches and by the weakest as conditions.
    """
    between = 0.0
    within = 0.0
    freedom_between = 0
    freedom_within = 0
    for groups in parts:
        mean = np.concatenate(groups).mean()
        for group in groups:
            relative = group / mean  # so that a strong condition weighs no more than a weak one
            between += len(group) * (relative.mean() - 1) ** 2
            within += len(group) * relative.var()
            freedom_within += len(group) - 1
        freedom_between += len(groups) - 1
    if not freedom_between or not freedom_within or between < 1e-20:
        return 1.0
    if not within:
        return 0.0
    ratio = (between / freedom_between) / (within / freedom_within)
    return float(special.fdtrc(freedom_between, freedom_within, ratio))
