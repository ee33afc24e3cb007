"""How a package names a ReqIF file."""

from typing import Annotated

from pydantic import Field

from evidence.ledger.source import refusal, suggestion
from evidence.reading.model import Located, Model, OneOrMore

ROLES = ("id", "text", "source", "parent", "means", "criterion", "not_applicable", "statement")
Names = Annotated[list[Located], OneOrMore]


class ReqifSource(Model):
    file: Located
    columns: dict[str, Names] = Field(default_factory=dict)  # role: attributes
    where: dict[str, Names] = Field(default_factory=dict)
    prefix: str = ""
    prefixes: dict[str, str] = Field(default_factory=dict)  # module: prefix
    parent_relations: Names = Field(default_factory=list)
    child_relations: Names = Field(default_factory=list)
    outside: Names = Field(default_factory=list)  # parents that are not in the package
    hierarchy: bool = True
    ignore: Names = Field(default_factory=list)  # attributes, and types of object or relation

    def check(self) -> None:
        """Refuses a role under `columns` that does not exist."""
        for role in self.columns.keys() - ROLES:
            message = f"'{role}' is not a role here; {suggestion(role, ROLES)}"
            raise refusal(self.at("columns"), message)
