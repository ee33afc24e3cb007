"""The file that a reviewer saves from the HTML report. Nothing in it is trusted.

It can hold only decisions and comments of one person. It cannot overrule or carry a signature.
"""

import json
import re
from pathlib import Path
from typing import Annotated

from pydantic import Field

from evidence.ledger.source import InputError, Problems, Source, refusal
from evidence.reading.model import Model, Words, one_of
from evidence.reading.package.comments import Subject
from evidence.reading.package.reviews import Fingerprint, Moment
from evidence.reading.text import decode
from evidence.reading.yaml_file import Keyed, check_format, load_yaml

MOST_BYTES = 20_000_000
_ESCAPE = re.compile(r"(?P<pair>\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2})|\\.")
_Name = Annotated[Words, Field(max_length=200)]
_Text = Annotated[Words, Field(max_length=10_000)]


class SavedDecision(Model):
    """An acceptance or a rejection, with what the requirement rested on in the report."""

    id: _Text
    when: Moment
    decision: Annotated[str, one_of("accept", "reject")]
    note: _Text | None = None
    fingerprint: Fingerprint


class SavedComment(Model):
    """A comment, with what the report said at that place."""

    on: Subject
    about: _Text | None = None
    when: Moment
    revision: _Name | None = None
    seen: _Text | None = None
    text: _Text


class ReviewFile(Model):
    """One person's work on one document."""

    format: str
    document: Words  # its number
    by: _Name
    decisions: list[SavedDecision] = Field(default_factory=list)
    comments: list[SavedComment] = Field(default_factory=list)


def read_review_file(path: Path) -> ReviewFile:
    """It is JSON. It is read as the YAML that it also is, so that a refusal has its line."""
    source = Source(str(path))
    try:
        if not path.is_file():
            raise refusal(source, "there is no such file; name the one that the reviewer saved")
        if path.stat().st_size > MOST_BYTES:
            message = f"it is larger than {MOST_BYTES // 10**6} MB, so it is no saved review"
            raise refusal(source, message)
        content = path.read_bytes()
    except OSError as error:
        raise refusal(source, f"it cannot be read: {error.strerror}") from error
    text = decode(content, source.file)
    top = None
    problems = Problems()
    if text.lstrip().startswith("{"):
        try:
            top = load_yaml(_ESCAPE.sub(_as_yaml, text), source.file, problems)
        except InputError as error:
            message = "it is damaged; have the reviewer save it again"
            raise refusal(error.problems[0].source, message) from error
    if not isinstance(top, Keyed) or "by" not in top:
        raise refusal(source, "this is no saved review; name the file that the HTML report saved")
    check_format(top, problems)
    problems.refuse_if_any()
    return ReviewFile.read(top, source)


def _as_yaml(escape: re.Match[str]) -> str:
    """JSON may write a character beyond U+FFFF as a pair of escapes. YAML has one long escape."""
    if not escape["pair"]:
        return escape[0]
    character = json.loads(f'"{escape[0]}"')
    return f"\\U{ord(character):08X}"
