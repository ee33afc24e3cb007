"""Zip files that are the same bytes for the same content."""

import io
import zipfile
from collections.abc import Mapping

CONTENT_TYPES = "[Content_Types].xml"


def zipped(files: Mapping[str, bytes]) -> bytes:
    """With a fixed order, a fixed date, and no sign of the system that wrote it."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in sorted(files, key=lambda name: (name != CONTENT_TYPES, name)):
            member = zipfile.ZipInfo(name, (1980, 1, 1, 0, 0, 0))
            member.create_system = 0
            archive.writestr(member, files[name], zipfile.ZIP_DEFLATED)
    return content.getvalue()


def repacked(content: bytes) -> bytes:
    """python-docx stamps each part with the time of saving."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return zipped({name: archive.read(name) for name in archive.namelist()})
