"""A package's own chapters, in Markdown. `{{ id }}` stands for a value or a status."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

from evidence.ledger.source import Problems, Source
from evidence.reading.folder import Folder, file_name
from evidence.reading.model import Located, Model, Words
from evidence.reading.package.images import image_uri
from evidence.reading.text import decode, tidy
from evidence.reading.yaml_file import Data, Items, Keyed, Written

MOST_BYTES = 2_000_000
_LIVE = re.compile(r"\{\{\s*([^{}\n]{1,200}?)\s*\}\}")


class ProseSource(Model):
    file: Located
    title: Words | None = None
    after: Located | None = None  # an analysis; by default it stands before them all

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        """A file name alone stands for `{file: NAME}`."""
        return Keyed.of(data.source, file=data)


@dataclass(frozen=True)
class Prose:
    """One chapter in the author's own words."""

    title: str
    after: Written | None
    tokens: Any  # markdown-it's, with a token `live` for each id, and the pictures embedded
    ids: list[Written]


def markdown() -> Any:
    """A parser of CommonMark with tables and `{{ id }}`, and without HTML."""
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    parser.inline.ruler.before("emphasis", "live", _live)
    return parser


def _live(state: Any, silent: bool) -> bool:
    """The rule by which markdown-it reads `{{ id }}`. It returns whether one starts here."""
    match = _LIVE.match(state.src, state.pos, state.posMax)
    if not match:
        return False
    if not silent:
        state.push("live", "", 0).content = match[1]
    state.pos = match.end()
    return True


def read_prose(given: ProseSource, folder: Folder) -> Prose:
    """Parses a chapter, embeds its pictures, and lists the ids that it names."""
    file = file_name(given.file)
    text = decode(folder.read(given.file, given.at("file"), MOST_BYTES), file)
    blank_lines = text.removesuffix(text.lstrip("\n"))  # these keep the line numbers right
    tokens = markdown().parse(blank_lines + tidy(text))
    problems = Problems()
    ids = []
    for token, at in _inline(tokens, file):
        if token.type == "live":
            ids.append(Written(token.content, at))
        elif token.type == "image":
            with problems.gather():
                token.attrs["src"] = image_uri(_picture_path(token.attrs["src"], file), folder, at)
    problems.refuse_if_any()
    heading = ""
    if tokens and tokens[0].tag == "h1":
        _opening, words, _closing, *tokens = tokens
        heading = "".join(part.content for part in words.children)
    file_stem = posixpath.basename(file).rpartition(".")[0]
    return Prose(given.title or heading or file_stem or file, given.after, tokens, ids)


def _picture_path(link: str, file: str) -> str:
    """A link starts from the folder of its chapter. An address stays as it is, to be refused."""
    name = unquote(link)
    if ":" in name:
        return name
    return posixpath.normpath(posixpath.join(posixpath.dirname(file), name))


def _inline(tokens: Any, file: str) -> Iterator[tuple[Any, Source]]:
    """The tokens inside the paragraphs, each with its line."""
    line = 1
    for block in tokens:
        if block.map:
            line = block.map[0] + 1
        for token in block.children or ():
            if token.type in ("softbreak", "hardbreak"):
                line += 1
            yield token, Source(file, line)
