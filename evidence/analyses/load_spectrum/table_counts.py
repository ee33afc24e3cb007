"""The counts of a ready spectrum, and the time or the flights that the table says they are for."""

import re
from dataclasses import replace

import numpy as np

from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.sn_curves import in_cycles, with_header
from evidence.reading.tables.records import Records

_PER = re.compile(
    r"(?i)[\s(\[]*(?:(?<![a-z])per[\s_]|1?/)\s*(?P<number>\d+(?:[, ]\d{3})*)?[\s_]*"
    r"(?:(?P<hours>(?:flight[ _-]?|flying )?(?:hours?|hrs?|h)|FH)|flights?|missions?|sorties?)"
    r"(?![a-z])[)\]]?"
)
_PER_ANYTHING = re.compile(r"(?i)(?<![a-z])per(?![a-z])|/")
_OF_COUNTS = re.compile(r"(?i)cycle|occurrence|exceed|spectrum|count")
_LONGEST_FLIGHT = 100  # hours


def count_column(records: Records, sheet: Sheet) -> Column:
    """The cycles or the exceedances. A header such as `per 1000 h` must agree with the package."""
    role = "cycles" if "cycles" in records else "exceedances"
    header = records.layout.columns[role]
    _doubt_titles(records, sheet)
    _doubt_flight_time(sheet)
    per = _PER.search(header.text)
    if per is None:
        if _PER_ANYTHING.search(header.text) and role not in records.table.columns:
            records.doubt_role(role, tr("its header may not mean the whole duration"))
        return in_cycles(role, records)
    if wanted := _unmet(per, sheet):
        message = f"'{header.text}' says what the table stands for; give {wanted}"
        raise refusal(records.layout.source, message)
    plain = replace(header, name=_PER.sub("", header.text), unit=None, unknown_unit="")
    return in_cycles(role, with_header(role, plain, records))


def _unmet(per: re.Match[str], sheet: Sheet) -> str:
    """The key that the package needs in order to agree with these words, unless it has it."""
    number = float(re.sub("[, ]", "", per["number"] or "1"))
    name = "flight_count"
    wanted = f"{number:g}"
    if per["hours"]:
        name = "duration"
        wanted += " h"
    if name in sheet and np.isclose(sheet[name], number):
        return ""
    return f"{name}: {wanted}"


def _doubt_titles(records: Records, sheet: Sheet) -> None:
    for row in records.layout.grid.rows[: records.layout.header_row]:
        text = " ".join(cell.text for cell in row)
        per = _PER.search(text)
        if per and _OF_COUNTS.search(text) and (wanted := _unmet(per, sheet)):
            what = tr("it says what the table stands for. Give the spectrum {key}", key=wanted)
            records.remark([row], "doubtful-units", what)


def _doubt_flight_time(sheet: Sheet) -> None:
    """The cycles of one flight, with the duration of a whole life."""
    if "flight_count" in sheet and sheet["duration"] > _LONGEST_FLIGHT * sheet["flight_count"]:
        message = tr("Each flight would last over 100 h. Give the duration of just these flights.")
        sheet.finding("unusual-value", "duration", message)
