"""Hashes of what an evidence document says, which saving it again does not change."""

import posixpath
import re
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import unquote

from evidence.ledger.source import InputError, Source
from evidence.reading.folder import Folder, file_name
from evidence.reading.package.first_hash.document import document_hash
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.workbooks.read import is_workbook, stored_sheets
from evidence.reading.text import decode
from evidence.reading.yaml_file import Written
from evidence.storage.shipped import sha256

__all__ = ["EvidenceFile", "document_hash", "full_document_hash", "read_evidence_file"]

_WITH_LINKED_PICTURES = (".md", ".markdown", ".html", ".htm", ".xhtml")
_HTML_PICTURE = re.compile(
    r"""<(?:img|object|embed)\b[^>]*?\s(?:src|data)\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)""",
    re.IGNORECASE,
)
_BLANK_BYTES = b" \t\r\n\0\xef\xbb\xbf\xff\xfe"  # spaces, and the marks that start a Unicode file


@dataclass(frozen=True)
class EvidenceFile:
    """What reviews know of one document."""

    first_hash: str  # for version 1 of fingerprints
    full_hash: str  # for later versions: all that it shows, with its linked pictures
    is_empty: bool


def read_evidence_file(written: Written, folder: Folder) -> EvidenceFile:
    """Reads a document that a requirement lists under `evidence`."""
    name = file_name(written)
    content = folder.read(written, written.source)
    full_hash = full_document_hash(content, name)
    pictures = [_picture_hash(path, folder) for path in _linked_pictures(content, name)]
    if pictures:
        full_hash = sha256(" ".join([full_hash, *pictures]).encode())
    return EvidenceFile(document_hash(content, name), full_hash, _is_empty(content, name))


def full_document_hash(content: bytes, file: str) -> str:
    """As `document_hash`, but of all that a workbook shows or hides, and of its formulas."""
    if not _is_read_by_cell(content, file):
        return document_hash(content, file)
    if content.startswith(b"PK"):
        with suppress(InputError, ValueError):
            return sha256(ascii(_workbook_content(content, file)).encode())
    return sha256(content)


def _is_read_by_cell(content: bytes, file: str) -> bool:
    return is_workbook(content) and file.lower().endswith((".xlsx", ".xlsm", ".ods"))


def _workbook_content(content: bytes, file: str) -> list[object]:
    from evidence.reading.package.cell_colours import cell_colours  # it is slow to import

    parts: list[object] = []
    for sheet in stored_sheets(content, file, with_details=True):
        cells = [_cell_content(cell) for row in sheet.grid().rows for cell in row if not cell.blank]
        parts.append((sheet.name, sheet.hidden, cells, sorted(sheet.details)))
    parts += cell_colours(content, file)
    return parts


def _cell_content(cell: Cell) -> tuple[object, ...]:
    """Programs write a number with 15 to 17 digits, so only the first 15 count."""
    number = ""
    if cell.number is not None:
        number = f"{cell.number:.15g}"
    place = (cell.source.line, cell.source.column)
    return *place, number, cell.text, bool(cell.fault), cell.struck, cell.hidden, cell.hidden_column


def _is_empty(content: bytes, file: str) -> bool:
    """Whether it is a blank text, or a workbook with no cell, comment or picture."""
    if _is_read_by_cell(content, file):
        with suppress(InputError):
            sheets = stored_sheets(content, file, with_details=True)
            return not any(sheet.grid().rows or sheet.details for sheet in sheets)
    return not content.strip(_BLANK_BYTES)


def _linked_pictures(content: bytes, file: str) -> list[str]:
    """The paths in the package of the pictures that a Markdown or HTML document shows."""
    if not file.lower().endswith(_WITH_LINKED_PICTURES):
        return []
    from markdown_it import MarkdownIt

    try:
        text = decode(content, file)
    except InputError:
        text = content.decode("latin-1")
    links = [link.strip("\"'") for link in _HTML_PICTURE.findall(text)]
    for block in MarkdownIt().parse(text):
        links += [str(part.attrs["src"]) for part in block.children or () if part.type == "image"]
    paths = []
    for link in links:
        path = unquote(re.sub(r"[?#].*", "", link))
        if path and ":" not in path:  # an address, or an embedded picture, has a colon
            paths.append(posixpath.normpath(posixpath.join(posixpath.dirname(file), path)))
    return paths


def _picture_hash(path: str, folder: Folder) -> str:
    with suppress(InputError):
        if folder.has(path):
            return sha256(folder.read(path, Source(path)))
    return "missing"
