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

_LONGEST = 400  # characters of a line or a cell
_LARGEST = 20_000_000  # bytes; a larger file is a log, of which findings give the lines


def excerpts(assessment: Assessment, cache: Cache) -> dict[str, Any]:
    """By file, sheet and line: the text of a line, or the cells of a row by their columns."""
    wanted: dict[str, set[tuple[str, int]]] = defaultdict(set)
    for source in _sources(assessment):
        if isinstance(source, Source) and source.line:
            wanted[source.file].update((source.sheet, source.line + step) for step in (-1, 0, 1))
    found, folder = {}, assessment.folder
    for name, lines in sorted(wanted.items()):
        if name in folder.files and folder.files[name].size <= _LARGEST:
            key = ["excerpt", folder.files[name].sha256, sorted(lines)]
            found[name] = json.loads(cache.fetch(key, partial(_excerpt, folder, name, lines)))
    return found


def _sources(assessment: Assessment) -> Iterator[object]:
    ledger = assessment.ledger
    yield from (value.source for value in ledger.values.values())
    yield from (finding.source for finding in ledger.findings)
    yield from (checked.claim.at() for checked in assessment.claims)
    for table in ledger.tables.values():
        yield from (table.source, table.header, *table.row_sources)
    for verdict in assessment.verdicts.values():
        yield from (verdict.requirement.id.source, verdict.criterion and verdict.criterion.source)


def _excerpt(folder: Folder, name: str, wanted: set[tuple[str, int]]) -> bytes:
    content = folder.read(name, Source(name))
    found: dict[str, dict[int, Any]] = defaultdict(dict)
    with suppress(InputError):  # an archive, or text in an encoding of its own
        if is_workbook(content):
            for grid in workbook_grids(content, name):
                for row in grid.rows:
                    line = max(cell.source.line for cell in row)
                    if (grid.source.sheet, line) in wanted:
                        cells = {c.source.column: c.text[:_LONGEST] for c in row if c.text}
                        found[grid.source.sheet][line] = cells
        else:
            for line, text in enumerate(decode(content, name).split("\n"), 1):
                if ("", line) in wanted:
                    found[""][line] = text[:_LONGEST] + "…" * (len(text) > _LONGEST)
    return json.dumps(found).encode()
