"""The names of the rows, columns or parts that a finding is about.

A justification lists these names under `only`. A name holds no line number, so it stays the same
when lines move.
"""

import re
from collections import Counter
from collections.abc import Iterator

from evidence.ledger.entries import Finding, LineOf
from evidence.ledger.ledger import Ledger
from evidence.ledger.registry import Effect
from evidence.ledger.source import InputError, Source
from evidence.ledger.words import Message
from evidence.reading.folder import Folder
from evidence.reading.tables.grid import Grid, text_grids
from evidence.reading.tables.workbooks.read import is_workbook, workbook_grids
from evidence.reading.text import decode

_Place = tuple[str, str, int]  # a file, its sheet and a line
_QUOTED_ARGUMENT = re.compile(r"‘\{(\w+)\}’")
_LIST_PATTERN = re.compile(r"\{p\d+\}(, \{p\d+\})*")  # as `joined` and `some` write it
_YAML = (".yaml", ".yml")


class FindingNames:
    """Names the findings of one package. A file is read again only if a row of it needs a name."""

    def __init__(self, ledger: Ledger, folder: Folder) -> None:
        self._folder = folder
        self._tables = ledger.tables.values()
        self._table_files = {table.source.file for table in self._tables if table.source}
        self._row_names: dict[str, dict[_Place, str]] = {}  # by file

    def of(self, finding: Finding) -> tuple[str, ...]:
        """The names in a finding that can be justified. A finding about a whole value has none."""
        if finding.declared.effect is not Effect.BLOCKS:
            return ()
        if self._is_about_one_file_of_many(finding):
            assert finding.source is not None
            return (finding.source.file,)
        names = self._listed_rows(finding) or _written_names(finding) or self._own_row(finding)
        if names:
            names += _names_cut_off(finding)
        return tuple(dict.fromkeys(" ".join(name.split()) for name in names))

    def _is_about_one_file_of_many(self, finding: Finding) -> bool:
        """Whether it is about a file such as one log, where one table lists all the logs."""
        if finding.source is None or finding.source.file in self._table_files:
            return False
        is_about_table = any(table.id == finding.about for table in self._tables)
        return is_about_table and not finding.source.file.endswith((*_YAML, ".xml"))

    def _listed_rows(self, finding: Finding) -> list[str]:
        """The rows that the message gives by their line numbers."""
        names = []
        for message in _messages_in(finding.message):
            for argument in message.arguments.values():
                if isinstance(argument, LineOf):
                    names.append(self._row_name(argument.source))
        return names

    def _own_row(self, finding: Finding) -> list[str]:
        """The row that the finding points at, if that is a row of a table in a file."""
        source = finding.source
        if source is None or finding.requirement or source.file.endswith(_YAML):
            return []
        place = _place(source)
        for table in self._tables:
            is_in_file = table.source is not None and table.source.file == source.file
            if is_in_file and place in map(_place, table.row_sources):
                return [self._row_name(source)]
        return []

    def _row_name(self, source: Source) -> str:
        if source.file not in self._row_names:
            try:
                content = self._folder.read(source.file, source)
                self._row_names[source.file] = _name_rows(content, source.file)
            except InputError:
                self._row_names[source.file] = {}
        return self._row_names[source.file].get(_place(source), str(source))


def _place(source: Source) -> _Place:
    return source.file, source.sheet, source.line


def _messages_in(text: object) -> Iterator[Message]:
    """A message and all the messages inside it, the outer ones first."""
    if isinstance(text, Message):
        yield text
        for argument in text.arguments.values():
            yield from _messages_in(argument)


def _written_names(finding: Finding) -> list[str]:
    """The user's names in the message: the first that it quotes, and all that it lists."""
    quoted: list[str] = []
    listed: list[str] = []
    for message in _messages_in(finding.message):
        if _LIST_PATTERN.fullmatch(message.pattern):
            listed += _users_words(list(message.arguments.values()))
        else:
            fields = _QUOTED_ARGUMENT.findall(message.pattern)
            quoted += _users_words([message.arguments.get(field) for field in fields])
    return quoted[:1] + listed


def _users_words(arguments: list[object]) -> list[str]:
    """The arguments that are text from the input, and not the product's own words or numbers."""
    texts = [argument for argument in arguments if isinstance(argument, str) and argument]
    return [text.strip("‘’") for text in texts if not isinstance(text, Message)]


def _names_cut_off(finding: Finding) -> list[str]:
    """A long list ends in `and 5 more`. That counts as a name, so that a sixth is noticed."""
    return [
        f"and {message.arguments['count']} more"
        for message in _messages_in(finding.message)
        if message.arguments.keys() == {"items", "count"}
    ]


def _name_rows(content: bytes, file: str) -> dict[_Place, str]:
    if is_workbook(content):
        grids = workbook_grids(content, file)
    elif file.endswith(_YAML):
        lines = decode(content, file).split("\n")
        return {(file, "", number): line.strip("- ") for number, line in enumerate(lines, 1)}
    else:
        grids = [next(text_grids(decode(content, file), file))]
    return {place: name for grid in grids for place, name in _name_grid_rows(grid)}


def _name_grid_rows(grid: Grid) -> Iterator[tuple[_Place, str]]:
    """A row is named by its first cells: enough to hold a letter and to differ from other rows."""
    rows = [tuple(cell.text for cell in row if cell.text) for row in grid.rows]
    starts = Counter(texts[:count] for texts in rows for count in range(1, len(texts) + 1))
    for cells, texts in zip(grid.rows, rows, strict=True):
        name = ""
        for count in range(1, len(texts) + 1):
            name = ", ".join(texts[:count])
            if starts[texts[:count]] == 1 and any(map(str.isalpha, name)):
                break
        # A merged cell has the line of a row above.
        yield max(_place(cell.source) for cell in cells), name
