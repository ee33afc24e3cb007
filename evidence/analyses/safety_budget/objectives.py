"""A column of limits as hazard assessments write them, such as `<1e-9`."""

import re
from dataclasses import replace

from evidence.ledger import units
from evidence.ledger.words import tr
from evidence.reading.tables.records import Records
from evidence.reading.yaml_file import Keyed, Written

_AT_MOST = re.compile(r"(<=|=<|[≤≦⩽<＜])\s*(?=[\d.])")


def drop_signs(records: Records) -> None:
    """A limit is an upper bound anyway. A probability that equals one after `<` blocks."""
    index = records.layout.columns["limit"].index
    strict = []
    for number, row in enumerate(records.rows):
        if sign := _AT_MOST.match(row[index].text):
            cells = list(row)
            cells[index] = replace(row[index], text=row[index].text.removeprefix(sign[0]))
            records.rows[number] = cells
            if sign[1] in ("<", "＜"):
                strict.append(cells)
    if "probability" not in records:
        return
    result = records.layout.columns["probability"].index
    equal = [
        row for row in strict if records.number_in(row[index]) == records.number_in(row[result])
    ]
    what = tr("its probability equals a limit that it must stay below")
    records.remark(equal, "doubtful-rows", what)


def share_basis(records: Records, entries: list[Keyed]) -> None:
    """Beside probabilities per flight hour, a limit with no unit is per flight hour too."""
    names_basis = re.search(r"(?i)\bper\b|[/(\[당]", records.layout.columns["limit"].text)
    if "probability" not in records or names_basis:
        return
    unit = records.stated_unit(records.layout.columns["probability"])
    if units.dimension(unit) != units.dimension("1/h") or units.convert(1, unit, "1/h") != 1:
        return
    for entry in entries:
        text = entry.get("limit")
        if isinstance(text, Written) and re.fullmatch(r"[\d.eE+-]+", text):
            entry["limit"] = Written(f"{text} 1/h", text.source)
