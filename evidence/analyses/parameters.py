"""Named values that analyses and criteria share."""

import re
from dataclasses import replace

from evidence.analyses.fields import Number, Word
from evidence.analyses.sheet import Sheet
from evidence.ledger.quantity import NUMBER
from evidence.reading.model import Located, Model, Words
from evidence.reading.yaml_file import Data, Items, Keyed, Written


class Parameter(Model):
    value: Located
    source: Words | None = None
    label: Words | None = None
    symbol: Words | None = None

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        return Keyed.of(data.source, value=data)


def enter_parameter(name: str, given: Parameter, sheet: Sheet) -> None:
    words = name.replace("_", " ").strip() or name
    label = given.label or (words[0].upper() + words[1:] if len(words) > 2 else words)
    if given.value.lower() in ("true", "false"):
        sheet.enter(name, given.value.lower() == "true", Word(label), given.value.source)
    else:
        is_percentage = re.fullmatch(rf"[-+−]?{NUMBER}\s*%", given.value)
        mark = Number(label, given.symbol or "", "" if is_percentage else None)
        sheet.enter(name, given.value, mark, given.value.source)
    values = sheet.ledger.values
    values[name] = replace(values[name], citation=given.source or "")
