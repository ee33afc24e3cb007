"""A package's own chapters, in Markdown. `{{ id }}` stands for a value or a status."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any
from urllib.parse import unquote

from evidence.ledger.source import Problems, Source
from evidence.reading.folder import Folder, file_name
from evidence.reading.model import Located, Model, Words
from evidence.reading.package.images import image_uri
from evidence.reading.text import decode, tidy
from evidence.reading.yaml_file import Data, Items, Keyed, Written

MOST_BYTES = 2_000_000
LIVE = re.compile(r"\{\{\s*([^{}\n]{1,200}?)\s*\}\}")
_CITATION = re.compile(r"\[@([^\[\]\n]{1,100})\](?!\()")


class ProseSource(Model):
    file: Located
    title: Words | None = None
    after: Located | None = None  # an analysis; by default it stands before them all

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        return Keyed.of(data.source, file=data)


@dataclass(frozen=True)
class Prose:
    title: str
    after: Written | None
    tokens: Any  # markdown-it's, with a token `live` for each id, and the pictures embedded
    ids: list[Written]
    citations: list[Written]  # the names in `[@name]`


def markdown() -> Any:
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    parser.inline.ruler.before("emphasis", "live", partial(_mark, LIVE, "live"))
    parser.inline.ruler.before("link", "citation", partial(_mark, _CITATION, "citation"))
    return parser


def _mark(pattern: re.Pattern[str], token: str, state: Any, silent: bool) -> bool:
    """The rule by which markdown-it reads `{{ id }}` or `[@name]`: whether one starts here."""
    match = pattern.match(state.src, state.pos, state.posMax)
    if not match:
        return False
    if not silent:
        state.push(token, "", 0).content = match[1]
    state.pos = match.end()
    return True


def read_prose(given: ProseSource, folder: Folder) -> Prose:
    """A chapter. A heading at its top is its title, unless the package gives one."""
    file = file_name(given.file)
    text = decode(folder.read(given.file, given.at("file"), MOST_BYTES), file)
    blank_lines = len(text) - len(text.lstrip("\n"))
    prose = parse_prose(tidy(text), Source(file, 1 + blank_lines), folder)
    tokens = prose.tokens
    heading = ""
    if tokens and tokens[0].tag == "h1":
        heading = "".join(part.content for part in tokens[1].children)
        tokens = tokens[3:]
    title = given.title or heading or posixpath.basename(file).rpartition(".")[0] or file
    return Prose(title, given.after, tokens, prose.ids, prose.citations)


def parse_prose(text: str, start: Source, folder: Folder) -> Prose:
    """Markdown that begins at `start`. Its pictures are named from the folder of that file."""
    problems = Problems()
    ids = []
    citations = []
    tokens = markdown().parse(text)
    for token, line in _inline(tokens):
        at = Source(start.file, start.line + line)
        if token.type == "live":
            ids.append(Written(token.content, at))
        elif token.type == "citation":
            citations.append(Written(token.content, at))
        elif token.type == "image":
            name = unquote(token.attrs["src"])
            if ":" not in name:
                name = posixpath.normpath(posixpath.join(posixpath.dirname(start.file), name))
            with problems.gather():
                token.attrs["src"] = image_uri(name, folder, at)
    problems.refuse_if_any()
    return Prose("", None, tokens, ids, citations)


def _inline(tokens: Any) -> Iterator[tuple[Any, int]]:
    """Each token within a paragraph, with its line. The first line is 0."""
    line = 0
    for block in tokens:
        if block.map:
            line = block.map[0]
        for token in block.children or ():
            if token.type in ("softbreak", "hardbreak"):
                line += 1
            yield token, line
