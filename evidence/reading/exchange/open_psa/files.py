"""The files of one Open-PSA model, and the place of each element in them."""

import posixpath
from collections.abc import Iterator, Mapping

from evidence.ledger.source import Source, refusal
from evidence.reading.folder import file_name
from evidence.reading.markup import Element, line, parse_xml, tag
from evidence.reading.text import tidy
from evidence.reading.yaml_file import Written


class Files:
    """Together they define each name once."""

    def __init__(self, contents: Mapping[str, bytes]) -> None:
        self._names = {parse_xml(content, name): name for name, content in contents.items()}
        for root in self._names:
            if tag(root) != "opsa-mef":
                raise refusal(self.at(root), "this is not Open-PSA; it starts with <opsa-mef>")

    def elements(self, *tags: str) -> Iterator[Element]:
        """The elements with these tags, in the order of the files."""
        for root in self._names:
            yield from root.iter(*(f"{{*}}{name}" for name in tags))

    def at(self, element: Element) -> Source:
        """Its file and line."""
        return Source(self._names[element.getroottree().getroot()], line(element))

    def text(self, text: object, element: Element) -> Written:
        """Text as if a package had it at the place of this element."""
        return Written(tidy(str(text)), self.at(element))

    def check_include(self, element: Element) -> None:
        """No include is followed. One is passed over if the package lists its file."""
        at = self.at(element)
        named = element.get("href") or element.get("file") or ""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(at.file), file_name(named)))
        if path not in map(posixpath.normpath, self._names.values()):
            raise refusal(at, f"<include> is not followed; add '{path}' to the list under 'file'")
        if tag(element.getparent()) != "opsa-mef":  # type: ignore[arg-type]
            raise refusal(at, "an <include> within a definition is not read; write it out")
