"""Values that the package names itself: its parameters, and the steps of a calculation."""

import re
from dataclasses import replace
from typing import Annotated

from pydantic import AfterValidator, Field

from evidence.engine.fields import Number, Word
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Finding
from evidence.ledger.quantity import NUMBER
from evidence.ledger.units import spell
from evidence.reading.model import Located, Model, OneOrMore, Words
from evidence.reading.tables.single_cell import CellSource, read_cell
from evidence.reading.yaml_file import Data, Items, Keyed, Written

Unit = Annotated[str, AfterValidator(spell)]
_BARE = re.compile(rf"[-+−]?{NUMBER}")
_PERCENTAGE = re.compile(rf"[-+−]?{NUMBER}\s*%")
_OF_A_CELL = ("sheet", "cell", "next_to")


class Parameter(Model):
    """A value that is written out, worked out by an `=expression`, or taken from a workbook."""

    value: Located | None = None
    file: Located | None = None
    sheet: Located | None = None
    cell: Located | None = None
    next_to: Annotated[list[Located], OneOrMore] = Field(default_factory=list)
    unit: Unit | None = None
    digits: Annotated[int, Field(ge=1, le=12)] | None = None
    source: Words | None = None
    label: Words | None = None
    symbol: Words | None = None

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        """`mass: 50 kg` is short for `mass: {value: 50 kg}`."""
        return Keyed.of(data.source, value=data)

    def check(self) -> None:
        """It has a value or a cell, and not both."""
        if self.file is None:
            self.require(["value"], "an entry with no 'file'")
            self.forbid(self.model_fields_set.intersection(_OF_A_CELL), "an entry with no 'file'")
        else:
            self.require_one("value", "file")
            self.require(["cell"], "a value from a workbook")


def enter_parameter(name: str, given: Parameter, sheet: Sheet) -> None:
    """Enters it under `name`, in the unit that it asks for."""
    label, symbol = named(name, given.label, given.symbol)
    written, doubts = _as_written(given, sheet)
    if written.lower() in ("true", "false"):
        sheet.enter(name, written.lower() == "true", Word(label), written.source)
    else:
        if given.unit and _BARE.fullmatch(written):
            written = Written(f"{written} {given.unit}", written.source)
        sheet.enter(name, written, mark_of(written, label, symbol, given.unit), written.source)
    id = sheet.new_id(name)
    values = sheet.ledger.values
    values[id] = replace(values[id], citation=given.source or "", digits=given.digits or 0)
    sheet.ledger.findings += [replace(doubt, about=id) for doubt in doubts]


def named(name: str, label: str | None, symbol: str | None) -> tuple[str, str]:
    """The label and the symbol. Where none is given, it is made from the name."""
    if len(name.partition("_")[0]) <= 2:  # m, Tg and T_max are symbols
        return label or name, symbol or name
    return label or name[0].upper() + name[1:].replace("_", " "), symbol or ""


def mark_of(written: str, label: str, symbol: str, unit: str | None) -> Number:
    """A percentage is kept as a plain number, and printed in per cent."""
    if unit == "%":
        return Number(label, symbol, "", percent=True, is_free=True)
    if unit is None and _PERCENTAGE.fullmatch(written):
        return Number(label, symbol, "", is_free=True)
    return Number(label, symbol, unit, is_free=True)


def _as_written(given: Parameter, sheet: Sheet) -> tuple[Written, list[Finding]]:
    if given.value is not None:
        return given.value, []
    assert given.file is not None
    assert given.cell is not None
    cell = CellSource(given.file, given.sheet, given.cell, given.unit, given.next_to)
    return read_cell(cell, sheet.workspace.folder)
