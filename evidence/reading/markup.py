"""XML and zip files, opened so that they can neither fetch anything nor swell without limit."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from lxml import etree

from evidence.ledger.source import Source, refusal

Element = etree._Element
MOST_UNPACKED = 400_000_000  # bytes


def parse_xml(content: bytes, file: str) -> Element:
    """The root. Comments are gone, and entities are refused."""
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(re.sub(rb"^(\xef\xbb\xbf)?\s+", b"", content), parser)
    except etree.XMLSyntaxError as error:
        message = f"this is not well-formed XML ({error.msg}); export it again"
        raise refusal(Source(file, error.lineno or 0), message) from error
    declared = getattr(root.getroottree().docinfo, "internalDTD", None)
    declares_entities = declared is not None and declared.entities()
    uses_entities = next(root.iter(etree.Entity), None) is not None
    if declares_entities or uses_entities:
        raise refusal(Source(file), "it declares XML entities, which are not read; write them out")
    return root


def tag(element: Element) -> str:
    """Its name without the namespace."""
    return str(element.tag).rpartition("}")[2]


def line(element: Element) -> int:
    """The line on which it starts, or 0 if that is not known."""
    return int(getattr(element, "sourceline", 0) or 0)


@contextmanager
def open_zip(content: bytes, file: str) -> Iterator[zipfile.ZipFile]:
    """Opens an archive. A fault, also one met while it is read, becomes a refusal."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
                limit = f"{MOST_UNPACKED // 10**6} MB"
                raise refusal(Source(file), f"it unpacks to more than {limit}; split it")
            yield archive
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        NotImplementedError,
        RuntimeError,
    ) as error:
        message = "it cannot be opened; save it again, with no password"
        raise refusal(Source(file), message) from error
