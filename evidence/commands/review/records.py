"""Adds entries to the end of the files of reviews and comments. The rest stays as it is."""

import datetime
import re
import textwrap
from collections.abc import Callable, Sized
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from evidence.compliance.assessment import Assessment
from evidence.compliance.signatures import NAMESPACE, signed_text
from evidence.ledger.source import InputError, Problems, Source, refusal
from evidence.reading.folder import Folder
from evidence.reading.package.comments import COMMENTS, parse_remarks, read_comments
from evidence.reading.package.reviews import REVIEWS, Review, parse_reviews
from evidence.reading.text import decode
from evidence.reading.yaml_file import MOST_BYTES, Data, load_yaml
from evidence.storage import ssh
from evidence.storage.outputs import replace_files, writing_to

Entry = dict[str, Any]


@dataclass(frozen=True)
class _Layout:
    """One of the two files."""

    name: str
    head: str
    key: str  # of its list
    parse: Callable[[Data, Problems], Sized]


_OF_REVIEWS = _Layout(
    REVIEWS,
    "# Written by `evidence review`. A person's last review of a requirement counts.\nformat: 1\n",
    "reviews",
    parse_reviews,
)
_OF_COMMENTS = _Layout(
    COMMENTS,
    "# Written by `evidence review`. Each comment needs an entry that `answers` it.\nformat: 1\n",
    "comments",
    parse_remarks,
)


@dataclass
class Additions:
    """What one run of the command adds, and the lines that it prints once that is written."""

    assessment: Assessment
    now: datetime.datetime
    key: Path | None  # signs the reviews
    reviews: list[Entry] = field(default_factory=list)
    remarks: list[Entry] = field(default_factory=list)
    told: list[str] = field(default_factory=list)

    @property
    def when(self) -> str:
        """Now, as the files hold it."""
        return self.now.strftime("%Y-%m-%dT%H:%M:%SZ")

    def add_review(self, entry: Entry) -> None:
        """It is signed as it will be read back, since reading tidies its text."""
        entry = without_empty(entry)
        if self.key:
            read_back = load_yaml(_dumped(entry), REVIEWS, Problems())
            review = Review.read(read_back, Source(REVIEWS))
            message = signed_text(review, self.assessment.document.number)
            entry["signature"] = ssh.sign(message, self.key, NAMESPACE)
        self.reviews.append(entry)

    def add_comment(self, entry: Entry) -> str:
        """Gives it the next free id, and returns that."""
        ids = [comment.id for comment in self.assessment.comments]
        ids += [remark.get("id", "") for remark in self.remarks]
        numbers = [int(id.removeprefix("C")) for id in ids if re.fullmatch(r"C[0-9]{1,9}", id)]
        id = f"C{max(numbers, default=0) + 1}"
        self.remarks.append(without_empty({"id": id} | entry))
        return id


def without_empty(fields: Entry) -> Entry:
    """The fields that have something to say."""
    return {name: content for name, content in fields.items() if content}


def write(additions: Additions, folder: Folder) -> None:
    """Changes both files or neither."""
    with writing_to(folder.root):
        files = {}
        if additions.reviews:
            files[REVIEWS] = _appended(_OF_REVIEWS, additions.reviews, folder)
        if additions.remarks:
            if len(read_comments(folder)) != len(additions.assessment.comments):
                raise refusal(Source(COMMENTS), "it changed while it was being read; run again")
            files[COMMENTS] = _appended(_OF_COMMENTS, additions.remarks, folder)
        replace_files(folder.root, files)


class _Dumper(yaml.SafeDumper):
    def represent_text(self, text: str) -> yaml.ScalarNode:
        """Puts double quotes round any text that is not plain, so that it stays on one line."""
        quote = None
        if not re.fullmatch(r"[\w.:+*/^ -]*", text):
            quote = '"'
        return self.represent_scalar("tag:yaml.org,2002:str", str(text), quote)

    def ignore_aliases(self, data: object) -> bool:
        """Each entry stands by itself, so that one can be deleted."""
        return True


_Dumper.add_multi_representer(str, _Dumper.represent_text)
_Dumper.add_representer(str, _Dumper.represent_text)


def _dumped(data: object) -> str:
    return yaml.dump(data, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=10**6)


def _appended(layout: _Layout, entries: list[Entry], folder: Folder) -> bytes:
    """Adds the entries as text, and reads the result back."""
    text = ""
    if folder.has(layout.name):
        text = decode(folder.read(layout.name, Source(layout.name)), layout.name)
    count = _count(text, layout)
    if not count:
        comments = "".join(re.findall(r"(?m)^#.*\n", text.removeprefix(layout.head) + "\n"))
        text = f"{layout.head}{comments}{layout.key}:"
    text = text.rstrip("\n") + "\n" + textwrap.indent(_dumped(entries), _indent_of_list(text))
    try:
        is_whole = _count(text, layout) == count + len(entries)
    except InputError:
        is_whole = False
    if not is_whole:
        raise refusal(Source(layout.name), f"write its {layout.key} as a list, each after '- '")
    content = text.encode()
    if len(content) > MOST_BYTES:
        raise refusal(Source(layout.name), "it would be too large to read; add less")
    return content


def _indent_of_list(text: str) -> str:
    first_dash = re.search(r"(?m)^( *)- ", text)
    return first_dash[1] if first_dash else ""


def _count(text: str, layout: _Layout) -> int:
    problems = Problems()
    return len(layout.parse(load_yaml(text, layout.name, problems), problems))
