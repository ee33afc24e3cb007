"""A requirement, how it is to be verified, and the list of all those of a package."""

from dataclasses import dataclass, field
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from evidence.ledger.entries import Finding
from evidence.ledger.source import Source
from evidence.reading.model import Located, LooksLike, Model, OneOrMore, Words
from evidence.reading.package.evidence_entries import Evidence, Means
from evidence.reading.package.reasons import is_reason
from evidence.reading.yaml_file import Keyed, Written


def _reason(text: str) -> str:
    if not is_reason(text):
        raise ValueError(f"'{text}' is not a reason; say why it does not apply, or leave this out")
    return text


def _entries(data: object) -> object:
    if isinstance(data, Written | Keyed):
        return [data]
    return data


class Verification(Model):
    means: Means = Field(default_factory=list)
    criterion: Located | None = None
    evidence: Annotated[
        list[Evidence], BeforeValidator(_entries), LooksLike(Evidence, list[Evidence])
    ] = Field(default_factory=list)
    tests: Annotated[list[Located], OneOrMore] = Field(default_factory=list)  # patterns of ids
    not_applicable: Annotated[str, AfterValidator(_reason)] | None = None
    statement: Located | None = None  # the applicant's own wording
    columns: dict[str, Words] = Field(default_factory=dict)  # as further cells of its row

    @property
    def files(self) -> list[Written]:
        """The documents under `evidence` that are in the package."""
        return [entry.file for entry in self.evidence if entry.file]

    @property
    def citations(self) -> list[Evidence]:
        """The entries under `evidence` that are requirements of other packages."""
        return [entry for entry in self.evidence if entry.package]

    @property
    def awaited(self) -> list[Evidence]:
        """The documents under `evidence` that have a number and no file yet."""
        return [entry for entry in self.evidence if not entry.file and not entry.package]


class Requirement(Verification):
    id: Located
    text: Words
    source: str | None = None
    parent: Annotated[list[Located] | None, OneOrMore] = None

    @property
    def parents(self) -> list[str]:
        """The ids of its parents, each once."""
        return list(dict.fromkeys(map(str, self.parent or ())))


@dataclass(frozen=True)
class Import:
    """What a file of requirements gave."""

    source: Source
    count: int
    left_out: dict[str, int]  # by the reason


@dataclass
class Requirements:
    """All the requirements of a package, and what their files say besides."""

    by_id: dict[str, Requirement] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    imports: list[Import] = field(default_factory=list)
    links: list[tuple[str, str, str]] = field(default_factory=list)  # from, type, to
    documents: dict[str, str] = field(default_factory=dict)  # the hash of what each one says
    full_documents: dict[str, str] = field(default_factory=dict)  # and of all that it shows
    pictures: dict[str, list[str]] = field(default_factory=dict)  # hashes of those in a text
    pictures_by_path: dict[str, list[str]] = field(default_factory=dict)
    outside: dict[str, list[str]] = field(default_factory=dict)  # parents not in the package
    columns: dict[str, dict[str, str]] = field(default_factory=dict)  # by id and header
    other_cells: dict[str, dict[str, str]] = field(default_factory=dict)  # those that reviews cover
    unreviewed_cells: dict[str, list[str]] = field(default_factory=dict)  # their headers, by id
    own_duties: set[str] = field(default_factory=set)  # rules that ask more than their children
    context: dict[str, str] = field(default_factory=dict)  # the words above a lettered paragraph
    without_parent: set[str] = field(default_factory=set)  # ids that a table says have none
    refused: set[str] = field(default_factory=set)  # ids whose entries have problems
    complete: bool = True  # false when a table could not be read, so ids are unknown
    unattached: list[Written] = field(default_factory=list)  # criteria that are still checked

    def headers(self) -> list[str]:
        """Of the columns that have no role, in the order of their files."""
        return list(dict.fromkeys(header for row in self.columns.values() for header in row))

    def cells(self, id: str) -> dict[str, str]:
        """The filled cells of a requirement in those columns."""
        return {header: text for header, text in self.columns.get(id, {}).items() if text}

    def is_unknown(self, id: str) -> bool:
        """Whether the id is surely no requirement, and not just one that could not be read."""
        return self.complete and id not in self.by_id and id not in self.refused
