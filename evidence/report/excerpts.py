"""The source lines and cells that the HTML report shows beside a number."""

import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from evidence.compliance.assessment import Assessment
from evidence.ledger.source import InputError, Source
from evidence.reading.folder import Folder
from evidence.reading.tables.workbooks.read import is_workbook, workbook_grids
from evidence.reading.text import decode
from evidence.storage.cache import Cache

_Excerpt = tuple[str, int, object]  # the sheet, the line, and what it holds
_LONGEST = 400  # characters of a line or a cell
_LARGEST = 20_000_000  # bytes; a larger file is a log, of which findings give the lines


def excerpts(assessment: Assessment, cache: Cache) -> dict[str, Any]:
    """By file, sheet and line: the text of a line, or the cells of a row by their columns."""
    wanted: dict[str, set[tuple[str, int]]] = defaultdict(set)
    for source in _sources(assessment):
        if isinstance(source, Source) and source.line:
            wanted[source.file].update((source.sheet, source.line + step) for step in (-1, 0, 1))
    folder = assessment.folder
    by_file = {}
    for name, lines in sorted(wanted.items()):
        if name in folder.files and folder.files[name].size <= _LARGEST:
            key = ["excerpt", folder.files[name].sha256, sorted(lines)]
            by_file[name] = json.loads(cache.fetch(key, partial(_excerpt, folder, name, lines)))
    return by_file


def _sources(assessment: Assessment) -> Iterator[object]:
    ledger = assessment.ledger
    yield from (value.source for value in ledger.values.values())
    yield from (finding.source for finding in ledger.findings)
    yield from (checked.claim.at() for checked in assessment.claims)
    for table in ledger.tables.values():
        yield from (table.source, table.header, *table.row_sources)
    for verdict in assessment.verdicts.values():
        yield verdict.requirement.id.source
        if verdict.criterion:
            yield verdict.criterion.source


def _excerpt(folder: Folder, name: str, wanted: set[tuple[str, int]]) -> bytes:
    content = folder.read(name, Source(name))
    read = _rows if is_workbook(content) else _lines
    by_sheet: dict[str, dict[int, object]] = defaultdict(dict)
    with suppress(InputError):  # an archive, or text in an encoding of its own
        for sheet, line, shown in read(content, name, wanted):
            by_sheet[sheet][line] = shown
    return json.dumps(by_sheet).encode()


def _rows(content: bytes, name: str, wanted: set[tuple[str, int]]) -> Iterator[_Excerpt]:
    for grid in workbook_grids(content, name):
        for row in grid.rows:
            line = max(cell.source.line for cell in row)
            if (grid.source.sheet, line) in wanted:
                cells = {cell.source.column: cell.text[:_LONGEST] for cell in row if cell.text}
                yield grid.source.sheet, line, cells


def _lines(content: bytes, name: str, wanted: set[tuple[str, int]]) -> Iterator[_Excerpt]:
    for line, text in enumerate(decode(content, name).split("\n"), 1):
        if ("", line) in wanted:
            if len(text) > _LONGEST:
                text = text[:_LONGEST] + "…"
            yield "", line, text
