"""The `document` section: what stands on the cover and in the front matter."""

import datetime
import re
from typing import Annotated

from pydantic import BeforeValidator, Field

from evidence.ledger.source import refusal
from evidence.reading.model import Located, Model, OneOrMore, Words, one_of
from evidence.reading.text import key
from evidence.reading.yaml_file import Data, Items, Keyed, Written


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


class Person(Model):
    """A signatory. In a template it prints as its name."""

    name: str = ""
    function: Words | None = None  # such as "Head of structures"

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        """A name is enough."""
        return Keyed.of(data.source, name=data)

    def __str__(self) -> str:
        return self.name


class Signatories(Model):
    """Names and functions to print beside the lines that are signed by hand."""

    prepared: Person | None = None
    checked: Person | None = None
    approved: Person | None = None

    def check(self) -> None:
        """Refuses a checker who also prepared the report."""
        if not (self.checked and self.prepared and self.checked.name):
            return
        if key(self.checked.name) == key(self.prepared.name):
            raise refusal(self.at("checked"), "the checker prepared the report; name someone else")


class Document(Model):
    number: Words
    title: Words
    revision: Words
    date: Date
    type: Words | None = None  # such as "Stress report"
    detail: Annotated[str, one_of("full", "summary")] = "full"
    columns: Annotated[list[Located], OneOrMore] = Field(default_factory=list)  # for the PDF
    organisation: str | None = None
    product: str | None = None
    language: Annotated[
        str, one_of("en", "ko", also={"English": "en", "Korean": "ko", "한국어": "ko"})
    ] = "en"
    logo: Located | None = None
    marking: Annotated[str, Field(max_length=120)] | None = None
    revisions: list[Revision] = Field(default_factory=list)
    signatories: Signatories | None = None
    applicability: Words | None = None
    conclusion: Located | None = None
    declaration: Words | None = None
    references: dict[str, Words] = Field(default_factory=dict)
    introduction: str | None = None
    assumptions: Annotated[list[Words], OneOrMore] = Field(default_factory=list)

    @property
    def preparer(self) -> str | None:
        """The name of the signatory who prepared the report, if the package gives it."""
        if self.signatories is None or self.signatories.prepared is None:
            return None
        return self.signatories.prepared.name
