"""YAML in which every scalar stays text and knows its line.

PyYAML's own loaders read `NO` as false, `010` as 8 and `1.10` as 1.1, and keep the last of two
equal keys. Only its event stream is used here; the input models do the converting.
"""

import re
from collections.abc import Iterator
from typing import Self

import yaml

from evidence.ledger.source import Problems, Source, refusal
from evidence.reading.folder import Folder, file_name
from evidence.reading.text import decode, tidy

FORMAT = 1
MOST_BYTES = 50_000_000
MAX_DEPTH = 50
MAX_NODES = 2_000_000  # with every alias counted at its full size

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class Written(str):
    """Text with the place where it stands."""

    source: Source

    def __new__(cls, text: str, source: Source) -> Self:
        written = super().__new__(cls, text)
        written.source = source
        return written

    def __reduce__(self) -> tuple[type[Self], tuple[str, Source]]:
        return type(self), (str(self), self.source)


class Items(list["Data"]):
    """A list, with the line on which it starts."""

    source: Source


class Keyed(dict[str, "Data"]):
    """A mapping, with the line of each key."""

    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source = source
        self.places: dict[str, Source] = {}

    @classmethod
    def of(cls, source: Source, /, **entries: "Data") -> Self:
        """A mapping that the tool makes itself, as if it were written at `source`."""
        keyed = cls(source)
        keyed.update(entries)
        return keyed

    def at(self, key: str) -> Source:
        """The line of a key, or of the mapping if it has no such key."""
        return self.places.get(key, self.source)


Data = Written | Items | Keyed | None


def load_file(name: str, folder: Folder, at: Source, problems: Problems) -> Data:
    """The YAML in a file of the package. `at` is the line that names the file."""
    file = file_name(name)
    return load_yaml(decode(folder.read(name, at, MOST_BYTES), file), file, problems)


def check_format(top: Keyed, problems: Problems) -> None:
    """Refuses a file in a format that this version does not read."""
    written = top.get("format")
    if written is None:
        problems.add(top.at("format"), f"'format' is missing; add format: {FORMAT}")
    elif written != str(FORMAT):
        raise refusal(
            top.at("format"),
            f"this version reads format {FORMAT}, not '{written}'; "
            f"write format: {FORMAT}, or install a newer version",
        )


def load_yaml(text: str, file: str, problems: Problems) -> Data:
    """The document in `text`. Duplicate keys go to `problems`; broken syntax is refused."""
    try:
        builder = _Builder(text, file, problems)
        documents = [
            builder.node(next(builder.events), 0)
            for event in builder.events
            if isinstance(event, yaml.DocumentStartEvent)
        ]
    except yaml.MarkedYAMLError as error:
        raise refusal(*_syntax_problem(error, text, file)) from error
    except yaml.reader.ReaderError as error:
        line = text.encode()[: error.position].count(b"\n") + 1
        raise refusal(Source(file, line), "a control character is not YAML; delete it") from error
    filled = [document for document in documents if document is not None]
    if len(filled) > 1:
        raise refusal(filled[1].source, "a second document starts here; delete the '---' line")
    if filled:
        return filled[0]
    return None


def _syntax_problem(error: yaml.MarkedYAMLError, text: str, file: str) -> tuple[Source, str]:
    lines = text.split("\n")
    line = 0
    if error.problem_mark:
        line = min(error.problem_mark.line, len(lines) - 1)
    message = f"this is not valid YAML: {error.problem}"
    if error.context_mark and error.context_mark.line != line:
        message += f", {error.context} on line {error.context_mark.line + 1}"
    if "\t" in lines[line]:
        return Source(file, line + 1), message + "; indent with spaces, not tabs"
    hint = "; check the indentation, and put quotes round text that holds : , # [ ] { }"
    return Source(file, line + 1), message + hint


class _Builder:
    def __init__(self, text: str, file: str, problems: Problems) -> None:
        self.events: Iterator[yaml.Event] = iter(yaml.parse(text, _Loader))
        self.lines = text.split("\n")
        self.file = file
        self.problems = problems
        self.anchors: dict[str | None, tuple[Data, int]] = {}
        self.count = 0

    def at(self, event: yaml.Event) -> Source:
        """The line on which an event starts."""
        if not event.start_mark:
            return Source(self.file)
        return Source(self.file, event.start_mark.line + 1)

    def node(self, event: yaml.Event, depth: int) -> Data:
        """The data that start with this event. An alias gives the data of its anchor."""
        source = self.at(event)
        before = self.count
        self.count += 1
        if depth > MAX_DEPTH or self.count > MAX_NODES:
            limit = f"{MAX_DEPTH} levels or {MAX_NODES:,} entries"
            raise refusal(source, f"the file goes past {limit}; put long lists in a table file")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise refusal(source, f"*{event.anchor} has no anchor before it; quote the text")
            data, size = self.anchors[event.anchor]
            self.count += size
            return data
        if (tag := getattr(event, "tag", None)) not in (None, "tag:yaml.org,2002:str"):
            self.problems.add(source, f"the tag '{tag}' has no meaning here; quote the text")
        data = self.content(event, source, depth)
        if anchor := getattr(event, "anchor", None):
            self.anchors[anchor] = data, self.count - before
        return data

    def content(self, event: yaml.Event, source: Source, depth: int) -> Data:
        """A value, a mapping or a list. An empty value is `None`."""
        if isinstance(event, yaml.ScalarEvent):
            is_null = not event.style and event.value in ("", "~", "null")
            end = event.end_mark
            after = ""
            if end and end.line < len(self.lines):
                after = self.lines[end.line][end.column :]
            if not event.style and event.value[-1:].isalpha() and re.match(r" #\d", after):
                self.problems.add(
                    source, "' #' starts a comment and cuts this text; quote the text"
                )
            if is_null:
                return None
            return Written(tidy(event.value), source)
        if isinstance(event, yaml.MappingStartEvent):
            return self.mapping(source, depth)
        items = Items(self.node(item, depth + 1) for item in self.until_end())
        items.source = source
        return items

    def until_end(self) -> Iterator[yaml.Event]:
        """The events up to the end of the current list or mapping."""
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def mapping(self, source: Source, depth: int) -> Keyed:
        """The keys and values that follow. Those merged in by `<<` never replace a written one."""
        keyed = Keyed(source)
        merged = list[Data]()
        for event in self.until_end():
            key = self.node(event, depth + 1)
            value = self.node(next(self.events), depth + 1)
            if not isinstance(key, Written):
                self.problems.add(self.at(event), "a key must be a name; quote text that holds { }")
            elif key == "<<" and isinstance(value, Items):
                merged += value
            elif key == "<<":
                merged.append(value)
            elif key in keyed:
                self.problems.add(
                    key.source, f"'{key}' is already given on line {keyed.at(key).line}; keep one"
                )
            else:
                keyed[str(key)] = value
                keyed.places[str(key)] = key.source
        for other in merged:
            if not isinstance(other, Keyed):
                self.problems.add(source, "'<<' merges keys; give it the alias of a mapping")
                continue
            for name in [name for name in other if name not in keyed]:
                keyed[name] = other[name]
                keyed.places[name] = other.at(name)
        return keyed
