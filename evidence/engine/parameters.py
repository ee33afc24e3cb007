"""Named values that analyses and criteria share."""

import re
from dataclasses import replace

from evidence.engine.fields import Number, Word
from evidence.engine.sheet import Sheet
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
    is_symbol = len(name.partition("_")[0]) <= 2  # m, Tg, T_max
    label = given.label or (name if is_symbol else name[0].upper() + name[1:].replace("_", " "))
    if given.value.lower() in ("true", "false"):
        sheet.enter(name, given.value.lower() == "true", Word(label), given.value.source)
    else:
        is_percentage = re.fullmatch(rf"[-+−]?{NUMBER}\s*%", given.value)
        mark = Number(label, given.symbol or name * is_symbol, "" if is_percentage else None)
        sheet.enter(name, given.value, mark, given.value.source)
    values = sheet.ledger.values
    values[name] = replace(values[name], citation=given.source or "")
