"""How a package names a table: a list of rows, a file name, or a file with its settings."""

import codecs
from typing import Annotated, Any

from pydantic import AfterValidator, Field, PlainValidator

from evidence.ledger.units import spell
from evidence.reading.model import Located, LooksLike, Model, OneOrMore, one_of
from evidence.reading.yaml_file import Data, Items, Keyed, Written


def _text_encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        raise ValueError(f"'{name}' is not an encoding; write one like utf-8 or cp949") from None
    return codecs.lookup(name).name


def _rows(data: object) -> Items:
    if not isinstance(data, Items):
        raise ValueError("expected a list of rows")
    return data


class TableSource(Model):
    """The settings of a table. docs/tables.md explains each."""

    file: Located | None = None
    rows: Annotated[Items, PlainValidator(_rows), LooksLike(list[Any])] | None = None
    sheet: Located | None = None
    columns: dict[str, Located] = Field(default_factory=dict)
    units: dict[str, Annotated[str, AfterValidator(spell)]] = Field(default_factory=dict)
    where: dict[str, Annotated[list[Located], OneOrMore]] = Field(default_factory=dict)
    ignore: Annotated[list[Located], OneOrMore] = Field(default_factory=list)
    decimal: Annotated[str, one_of(".", ",", also={"point": ".", "comma": ","})] = ""
    encoding: Annotated[str, AfterValidator(_text_encoding)] | None = None

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        """A list stands for `rows`, and a name for `file`."""
        if isinstance(data, Items):
            return Keyed.of(data.source, rows=data)
        return Keyed.of(data.source, file=data)

    def check(self) -> None:
        """A table has a file or rows, and not both."""
        self.require_one("file", "rows")
