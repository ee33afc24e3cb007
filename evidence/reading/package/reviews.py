"""`reviews.yaml`: who reviewed which requirement, and what it rested on then."""

import datetime
from typing import Annotated

from pydantic import AfterValidator, Field

from evidence.ledger.source import Problems, Source, refusal
from evidence.reading.folder import Folder
from evidence.reading.model import Located, Model, OneOrMore, Words, one_of
from evidence.reading.yaml_file import Data, Keyed, check_format, load_file

REVIEWS = "reviews.yaml"
LATEST = 2  # version of fingerprints


def _known(version: int) -> int:
    if not 1 <= version <= LATEST:
        raise ValueError(f"this tool reads versions 1 to {LATEST}; install a newer one")
    return version


class Fingerprint(Model):
    """Hashes, but for the values: those are compared within a tolerance, which a hash cannot be."""

    version: Annotated[int, AfterValidator(_known)] = 1
    text: Words
    criterion: Words
    parents: dict[str, Words] = Field(default_factory=dict)
    children: dict[str, Words] = Field(default_factory=dict)
    rows: dict[str, Words] = Field(default_factory=dict)  # the rest of each requirement's row
    means: dict[str, str] = Field(default_factory=dict)
    values: dict[str, str] = Field(default_factory=dict)
    tables: dict[str, Words] = Field(default_factory=dict)
    tests: dict[str, Words] = Field(default_factory=dict)  # by the requirement that they show
    documents: dict[str, Words] = Field(default_factory=dict)
    entries: dict[str, Words] = Field(default_factory=dict)  # what `evidence` says of them
    statements: dict[str, Words] = Field(default_factory=dict)
    packages: dict[str, Words] = Field(default_factory=dict)  # all beneath each cited requirement
    formulas: dict[str, str] = Field(default_factory=dict)  # those that the package writes
    justifications: dict[str, Words] = Field(default_factory=dict)
    holds: dict[str, Words] = Field(default_factory=dict)  # whether each criterion was met


def _moment(text: str) -> str:
    try:
        moment_of(text).astimezone(datetime.UTC)
    except (ValueError, OverflowError):
        raise ValueError(f"'{text}' is not a time; write it as 2026-12-21T09:30:00Z") from None
    return text


Moment = Annotated[str, AfterValidator(_moment)]


def moment_of(when: str) -> datetime.datetime:
    """A time with no offset is in UTC."""
    moment = datetime.datetime.fromisoformat(when)
    if moment.tzinfo is None:
        return moment.replace(tzinfo=datetime.UTC)
    return moment


class Review(Model):
    id: Located
    by: Words
    when: Moment
    decision: Annotated[str, one_of("accept", "reject")]
    note: str | None = None
    overrules: Annotated[list[Words], OneOrMore] = Field(default_factory=list)  # by their names
    fingerprint: Fingerprint
    signature: Words | None = None  # as `ssh-keygen -Y sign` writes it, on one line

    def check(self) -> None:
        """Refuses an overruling that gives no reason."""
        if self.overrules and not self.note:
            raise refusal(self.at("overrules"), "overruling a rejection needs a 'note'; say why")

    @property
    def moment(self) -> datetime.datetime:
        """When it was made."""
        return moment_of(self.when)


class _File(Model):
    format: str
    reviews: list[Review] | None = None


def read_reviews(folder: Folder) -> list[Review]:
    """The package's reviews. It has none if the file does not exist."""
    if not folder.has(REVIEWS):
        return []
    problems = Problems()
    return parse_reviews(load_file(REVIEWS, folder, Source(REVIEWS), problems), problems)


def parse_reviews(top: Data, problems: Problems) -> list[Review]:
    """The reviews in a loaded `reviews.yaml`. Refuses the whole file if one is damaged."""
    if top is None:
        return []
    if not isinstance(top, Keyed):
        raise refusal(top.source, "this file starts with 'format: 1' and 'reviews:'; restore it")
    check_format(top, problems)
    problems.refuse_if_any()
    return _File.read(top, top.source).reviews or []
