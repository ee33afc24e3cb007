"""Means of compliance that a file gives outside its one column of means.

Each means needs its own evidence. So one that is lost could let a calculation close a paragraph
that also asks for a test. They stand in a second column, or as marks under the names of the means.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from evidence.reading.means import USUAL_NAME, count_of_means, plain_means, read_means
from evidence.reading.tables.headers import squeeze
from evidence.reading.text import key

Rows = dict[str, dict[str, str]]  # the filled cells that have no role, by id and header

_HEADED_AS_CODES = re.compile(r"\bmo?cs?\d?\b|means of compliance")
_HEADED_AS_MEANS = re.compile(f"means|{USUAL_NAME}|(검증|입증)방법")
_CODES_ONLY = re.compile(r"(mo?c[ -]?\d\W*)+")
_YES = {"x", "×", "✓", "✔", "√", "y", "yes", "o", "○", "●", "•", "*", "1", "true", "예"}
_NO = {"-", "–", "—", "n", "no", "n/a", "na", "0", "false", "none", "아니오"}


@dataclass
class FurtherMeans:
    """By id. An unclear cell may hold means, and is given with its header."""

    means: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    unclear: dict[str, tuple[str, str]] = field(default_factory=dict)


def further_means(rows: Rows) -> FurtherMeans:
    """What the other columns of one file say of the means."""
    columns: Rows = defaultdict(dict)  # by header and id
    for id, cells in rows.items():
        for header, text in cells.items():
            if key(text) not in _NO or _HEADED_AS_CODES.search(key(header)):
                columns[header][id] = text
    found = FurtherMeans()
    named = {header: _means_named_by(header) for header in columns}
    is_matrix = sum(map(bool, named.values())) > 1
    for header, cells in columns.items():
        texts = list(map(key, cells.values()))
        are_codes = 2 * sum(bool(_CODES_ONLY.fullmatch(text)) for text in texts) > len(texts)
        are_marks = _YES.union(_NO).issuperset(texts)
        is_code = bool(re.fullmatch(r"mo?c[ -]?\d", key(header)))
        if are_codes:
            _read_cells(header, cells, found)
        elif named[header] and are_marks:
            _read_marks(named[header], cells, found)
        elif is_code and not all(map(_means_in, cells.values())):
            _read_marks(named[header], cells, found)  # a document's number serves as the mark
        elif _HEADED_AS_CODES.search(key(header)) or _HEADED_AS_MEANS.search(squeeze(header)):
            _read_cells(header, cells, found)
        elif named[header] and is_matrix and not header.isdigit():
            _read_marks(named[header], cells, found)
    return found


def _means_named_by(header: str) -> list[str]:
    """As `MC5`, `Test` and `T` do. `Peer review` is more often a step of the workflow."""
    if len(header.split()) > 1 and key(header).endswith("review") and "design" not in key(header):
        return []
    return _means_in(header)


def _means_in(text: str) -> list[str]:
    try:
        return read_means([text])
    except ValueError:
        return []


def _read_marks(means: list[str], cells: dict[str, str], found: FurtherMeans) -> None:
    for id, text in cells.items():
        if key(text) not in _NO:
            found.means[id] += means


def _read_cells(header: str, cells: dict[str, str], found: FurtherMeans) -> None:
    """A bare number is a code only under a header such as `MoC`."""
    for id, text in cells.items():
        means = plain_means(text)
        if _HEADED_AS_CODES.search(key(header)):
            means = _means_in(text)
        if means:
            found.means[id] += means
        elif key(text) not in _NO:
            found.unclear[id] = header, text


def may_be_several(text: str) -> bool:
    """Whether a cell that could not be read may name more than one means."""
    return count_of_means(text) > 1 or bool(re.search(r"\w\s*[,;/+&]\s*\w", text))
