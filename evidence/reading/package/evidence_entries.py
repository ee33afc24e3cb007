"""The entries under a requirement's `evidence`: documents, and requirements of other packages."""

import posixpath
from typing import Annotated

from pydantic import AfterValidator, Field

from evidence.ledger.source import refusal
from evidence.reading.folder import PACKAGE, file_name
from evidence.reading.means import read_means
from evidence.reading.model import Located, Model, OneOrMore, Words
from evidence.reading.yaml_file import Data, Items, Keyed, Written

Means = Annotated[list[Words], OneOrMore, AfterValidator(read_means)]


class Evidence(Model):
    """A file, a document that is still to come, or a requirement of another package."""

    file: Located | None = None
    package: Located | None = None
    requirement: Located | None = None
    document: Words | None = None  # its number
    title: Words | None = None
    revision: Words | None = None
    section: Words | None = None
    means: Means = Field(default_factory=list)

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        """A file's name is enough."""
        return Keyed.of(data.source, file=data)

    def check(self) -> None:
        """Refuses an entry that names nothing, or two things."""
        if self.package or self.requirement:
            self.require(["package", "requirement"], "evidence from another package")
            self.forbid({"file", "title"} & self.model_fields_set, "evidence from another package")
        elif not self.file and not self.document:
            raise refusal(self.at(), "give 'file', or 'package' and 'requirement'")

    @property
    def folder(self) -> str:
        """The folder of the package that it cites, from the citing package."""
        path = posixpath.normpath(file_name(self.package or ""))
        if posixpath.basename(path) == PACKAGE:
            return posixpath.dirname(path) or "."
        return path

    @property
    def name(self) -> str:
        """Such as `tests/wing.pdf`, `stress: STR-1` or `TR-7`."""
        if self.package:
            return f"{self.folder}: {self.requirement}"
        if self.file:
            return file_name(self.file)
        return str(self.document)

    def __str__(self) -> str:
        """In a template it prints as a file, as a package's copy of an earlier one expects."""
        if self.package:
            return posixpath.join(self.folder, PACKAGE)
        return str(self.file or PACKAGE)
