"""How a package names a rule text."""

from typing import Annotated

from pydantic import Field

from evidence.reading.model import Located, Model, OneOrMore

Names = Annotated[list[Located], OneOrMore]


class RuleTextSource(Model):
    file: Located
    depth: Annotated[int, Field(ge=0)] = 0  # how many labels an id may have after its number
    parts: Names = Field(default_factory=list)
    subparts: Names = Field(default_factory=list)
    paragraphs: Names = Field(default_factory=list)
    prefix: str = ""
