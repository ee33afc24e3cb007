"""Reports of this tool that are attached as documents. A review cannot pass what they do not.

Each report carries the count of its unmet requirements among its keywords. It is read from there.
"""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source
from evidence.ledger.words import tr
from evidence.reading.folder import Folder, file_name
from evidence.reading.package.requirements import Requirements

_UNMET = ("open", "not compliant")
_KEYWORDS = re.compile(rb"evidence-unmet-(\d{1,9})")
_MAKER = re.compile(rb'(?:name="generator" content="|CreatorTool>|/Creator ?\()evidence \d')
_PDF_METADATA = re.compile(rb"/Type\s*/Metadata\b[^>]{0,200}>>\s*stream\r?\n")
_MOST_BYTES = 1_000_000  # of metadata, unpacked
_UNKNOWN = -1


def keywords_of(statuses: Iterable[str]) -> str:
    """What a report says of itself in its metadata."""
    return f"evidence-unmet-{sum(status in _UNMET for status in statuses)}"


def attached_reports(listed: Requirements, folder: Folder) -> Iterator[Finding]:
    """A finding for each requirement that attaches a report which does not show all compliant."""

    @cache
    def unmet_in(name: str) -> int:
        if not name.lower().endswith((".pdf", ".html", ".htm", ".json", ".docx", ".xlsx")):
            return 0
        return _unmet(folder.read(name, Source(name)))

    for id, requirement in listed.by_id.items():
        for written in requirement.files:
            name = file_name(written)
            count = unmet_in(name)
            if count == _UNKNOWN:
                message = tr(
                    "‘{name}’ is a report of this tool, and its verdicts cannot be read.", name=name
                )
            elif count:
                message = tr(
                    "‘{name}’ is a report with requirements that are open or not compliant: "
                    "{count}.",
                    name=name,
                    count=count,
                )
            else:
                continue
            yield Finding("unmet-report", "", message, written.source, id)


def _unmet(content: bytes) -> int:
    """0 for a file that is no report of this tool."""
    if content.lstrip().startswith(b"{"):
        return _unmet_in_results(content)
    metadata = _metadata(content)
    if stated := _KEYWORDS.search(metadata):
        return int(stated[1])
    if not _MAKER.search(metadata):
        return 0
    statuses = re.findall(rb'<article class="statement ([a-z-]+)"', content)
    if not statuses:
        return _UNKNOWN
    return sum(status in (b"open", b"not-compliant") for status in statuses)


def _unmet_in_results(content: bytes) -> int:
    try:
        requirements = json.loads(content)["requirements"].values()
        return sum(requirement["status"] in _UNMET for requirement in requirements)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return 0


def _metadata(content: bytes) -> bytes:
    if content.startswith(b"PK"):
        with suppress(zipfile.BadZipFile, KeyError, zlib.error, OSError, EOFError, RuntimeError):
            archive = zipfile.ZipFile(io.BytesIO(content))
            return archive.open("docProps/core.xml").read(_MOST_BYTES)
    streams = [content]
    for start in list(_PDF_METADATA.finditer(content))[:20]:
        with suppress(zlib.error):
            packed = content[start.end() : start.end() + _MOST_BYTES]
            streams.append(zlib.decompressobj().decompress(packed, _MOST_BYTES))
    return b"\n".join(streams)
