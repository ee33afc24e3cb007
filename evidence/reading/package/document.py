"""The `document` section: what stands on the cover and in the front matter."""

import datetime
import re
from typing import Annotated

from pydantic import BeforeValidator, Field

from evidence.ledger.source import refusal
from evidence.reading.model import Located, Model, OneOrMore, Words, one_of
from evidence.reading.text import key


def _date(data: object) -> datetime.date:
    """Year first only: 01/02/2026 is two different days."""
    parts = re.fullmatch(r"(\d{4})\s*[-./년]\s*(\d\d?)\s*[-./월]\s*(\d\d?)\s*[.일]?", str(data))
    try:
        if parts and int(parts[1]) >= 1900:
            return datetime.date(*map(int, parts.groups()))
    except ValueError:
        pass
    raise ValueError(f"'{data or ''}' is not a date; write year-month-day, as in 2026-12-21")


Date = Annotated[datetime.date, BeforeValidator(_date)]


class Revision(Model):
    """One line of the revision record."""

    revision: Words
    date: Date
    description: Words


class Signatories(Model):
    """Names to print beside the lines that are signed by hand."""

    prepared: str | None = None
    checked: str | None = None
    approved: str | None = None

    def check(self) -> None:
        """Refuses a checker who also prepared the report."""
        if self.checked and self.prepared and key(self.checked) == key(self.prepared):
            raise refusal(self.at("checked"), "the checker prepared the report; name someone else")


class Document(Model):
    number: Words
    title: Words
    revision: Words
    date: Date
    organisation: str | None = None
    product: str | None = None
    language: Annotated[
        str, one_of("en", "ko", also={"English": "en", "Korean": "ko", "한국어": "ko"})
    ] = "en"
    logo: Located | None = None
    marking: Annotated[str, Field(max_length=120)] | None = None
    revisions: list[Revision] = Field(default_factory=list)
    signatories: Signatories | None = None
    introduction: str | None = None
    assumptions: Annotated[list[Words], OneOrMore] = Field(default_factory=list)

    @property
    def preparer(self) -> str | None:
        """The name of the signatory who prepared the report, if the package gives it."""
        if self.signatories is None:
            return None
        return self.signatories.prepared
