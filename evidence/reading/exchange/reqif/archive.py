"""The documents of a ReqIF file or archive, and the files that are attached to them."""

import glob
import posixpath
import re
from contextlib import suppress
from dataclasses import dataclass, field

from evidence.ledger.source import InputError, Source, refusal
from evidence.reading.exchange.reqif.settings import ReqifSource
from evidence.reading.folder import Folder, file_name
from evidence.reading.markup import Element, open_zip, parse_xml, tag
from evidence.storage.shipped import sha256

MOST_BYTES = 400_000_000
MOST_OBJECTS = 500_000


@dataclass
class Archive:
    """A `.reqifz` file, or a `.reqif` file with the pictures beside it."""

    file: str
    folder: Folder
    # A member is named like a sheet of a workbook.
    documents: list[tuple[Element, Source]] = field(default_factory=list)
    attached: dict[str, str] = field(default_factory=dict)  # hashes, by path
    unread: list[str] = field(default_factory=list)  # members that hold requirements too
    _by_name: dict[str, list[str]] = field(default_factory=dict)  # paths, by base name
    _objects: int = 0

    def parse(self, content: bytes, name: str) -> Element:
        """Counts the objects first, since parsing too many would fill the memory."""
        for encoding in ("utf-8", "utf-16-le"):
            self._objects += content.count("SPEC-OBJECT ".encode(encoding))
        if self._objects > MOST_OBJECTS:
            message = f"it has more than {MOST_OBJECTS:,} objects; export fewer modules"
            raise refusal(Source(self.file), message)
        return parse_xml(content, name)

    def attach(self, path: str, content: bytes) -> None:
        """Keeps the hash of a member that is no document."""
        self.attached[path] = sha256(content)
        self._by_name.setdefault(posixpath.basename(path), []).append(path)

    def hash_by_name(self, written: str) -> list[str]:
        """The hash of the last member with that base name, as the first reviews hold it."""
        paths = self._by_name.get(posixpath.basename(written), [])
        for path in reversed(paths):
            if not path.lower().endswith(".xml"):
                return [self.attached[path]]
        return []

    def hashes_by_path(self, written: str, named_at: Source) -> list[str]:
        """The hash of the file at that path, or else those of all members with its base name."""
        name = written.replace("\\", "/")
        if not named_at.sheet:
            return self._beside(name)
        for start in (posixpath.dirname(named_at.sheet), ""):
            path = posixpath.normpath(posixpath.join(start, name)).lstrip("/")
            if path in self.attached:
                return [self.attached[path]]
        return [self.attached[path] for path in self._by_name.get(posixpath.basename(name), [])]

    def _beside(self, name: str) -> list[str]:
        """A document that is in no archive has its pictures in the package, if anywhere."""
        if not name or ":" in name:  # an address
            return []
        path = posixpath.join(posixpath.dirname(self.file), name)
        at = Source(self.file)
        with suppress(InputError):
            if self.folder.match(glob.escape(path), at):
                return [sha256(self.folder.read(path, at, MOST_BYTES))]
        return []


def open_archive(given: ReqifSource, folder: Folder) -> Archive:
    """Reads a `.reqif` file, or each member of a `.reqifz` file."""
    content = folder.read(given.file, given.at("file"), MOST_BYTES)
    file = file_name(given.file)
    archive = Archive(file, folder)
    if content.startswith(b"PK"):
        with open_zip(content, file) as members:
            for member in sorted(members.infolist(), key=lambda member: member.filename):
                if not member.filename.startswith("__MACOSX"):
                    _add_member(archive, member.filename, members.read(member))
    else:
        root = archive.parse(content, file)
        if tag(root) == "REQ-IF":
            archive.documents.append((root, Source(file)))
    if not archive.documents:
        raise refusal(Source(file), "it holds no ReqIF document; export it again as ReqIF")
    return archive


def _add_member(archive: Archive, name: str, content: bytes) -> None:
    """An XML file is an attachment, however it is formed, unless it starts as ReqIF does."""
    _, _, ending = name.lower().rpartition(".")
    head = content[:10_000].replace(b"\0", b"")  # without the zeros, UTF-16 reads as ASCII
    if posixpath.basename(name).startswith("._"):  # macOS keeps a file's tags in these
        return
    if ending == "reqif" or (ending == "xml" and re.search(rb"<(\w+:)?REQ-IF[\s>]", head)):
        root = archive.parse(content, f"{archive.file}:{name}")
        if tag(root) == "REQ-IF":
            archive.documents.append((root, Source(archive.file, sheet=name)))
        else:
            archive.unread.append(name)
        return
    archive.attach(name, content)
    is_older_format = ending == "rif" or (ending == "xml" and re.search(rb"<(\w+:)?RIF[\s>]", head))
    is_nested = ending == "reqifz" or (ending == "zip" and b".reqif" in content)
    if is_older_format or is_nested:
        archive.unread.append(name)
