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
        return Keyed.of(data.source, file=data)


@dataclass(frozen=True)
class Prose:
    title: str
    after: Written | None
    tokens: Any  # markdown-it's, with a token `live` for each id, and the pictures embedded
    ids: list[Written]


def markdown() -> Any:
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    parser.inline.ruler.before("emphasis", "live", _live)
    return parser


def _live(state: Any, silent: bool) -> bool:
    if match := _LIVE.match(state.src, state.pos, state.posMax):
        if not silent:
            state.push("live", "", 0).content = match[1]
        state.pos = match.end()
    return bool(match)


def read_prose(given: ProseSource, folder: Folder) -> Prose:
    file, problems, ids = file_name(given.file), Problems(), []
    text = decode(folder.read(given.file, given.at("file"), MOST_BYTES), file)
    tokens = markdown().parse("\n" * (len(text) - len(text.lstrip("\n"))) + tidy(text))
    for token, at in _inline(tokens, file):
        if token.type == "live":
            ids.append(Written(token.content, at))
        elif token.type == "image":
            name = unquote(token.attrs["src"])
            near = posixpath.normpath(posixpath.join(posixpath.dirname(file), name))
            with problems.gather():
                token.attrs["src"] = image_uri(name if ":" in name else near, folder, at)
    problems.refuse_if_any()
    title = given.title or posixpath.basename(file).rpartition(".")[0] or file
    if tokens and tokens[0].tag == "h1":
        own = "".join(part.content for part in tokens[1].children)
        title, tokens = given.title or own or title, tokens[3:]
    return Prose(title, given.after, tokens, ids)


def _inline(tokens: Any, file: str) -> Iterator[tuple[Any, Source]]:
    line = 1
    for block in tokens:
        line = block.map[0] + 1 if block.map else line
        for token in block.children or ():
            line += token.type in ("softbreak", "hardbreak")
            yield token, Source(file, line)
