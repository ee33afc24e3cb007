"""Finds the column of given rates, where its header is not plainly `Failure rate`."""

import math
import re
from dataclasses import replace

from evidence.ledger import units
from evidence.ledger.source import refusal
from evidence.reading.tables.headers import Header, squeeze
from evidence.reading.tables.records import Records, quoted

# The rate of one part. A base rate, a total and an allocation are not among these.
_OF_ONE_PART = re.compile(
    r"(predicted|calculated|unit|part|item|component)*(failures?|fr|(failure)?rate)?(λp?|lambdap?)?"
    r"(each|per(part|unit|item))?"
)
_UNIT_AS_NAME = re.compile(r"(?i)(fit|fpmh)s?( rate)?")


def settle_rate_column(records: Records) -> None:
    """Leaves the table with a column of rates, or failing that one of MTBF, or refuses it."""
    if "mtbf" in records.table.columns:
        if "rate" not in records.table.columns:
            records.release("rate")
        return
    if "rate" not in records:
        headers = [content.header for content in records.spare_columns() if content.is_numeric]
        candidates = [header for header in headers if _names_the_rate(header, records)]
        if len(candidates) == 1:
            _take_as_rate(candidates[0], records)
    if "rate" in records:
        records.release("mtbf")


def refuse_without_rates(records: Records) -> None:
    """Says once that the column is missing, and not once for each row."""
    if "rate" in records or "mtbf" in records:
        return
    headers = [content.header.text for content in records.spare_columns() if content.is_numeric]
    options = " or ".join(f"columns: {{rate: {quoted(text)}}}" for text in headers[:5])
    advice = "add one, headed like 'Failure rate [FPMH]'"
    if options:
        advice = f"add {options}"
    message = f"no column is known to hold the failure rate of one part; {advice}"
    raise refusal(records.layout.source, message)


def is_rate_unit(unit: str) -> bool:
    """Whether it is a number per time, such as FIT or 1/h, and no frequency or speed."""
    is_frequency = re.search(r"Hz|rpm|rev|rad|deg|cycle|/(s|min)\b", unit)
    return units.dimension(unit) == units.dimension("FPMH") and not is_frequency


def as_rate(number: float, unit: str) -> float:
    """A rate, or a mean time between failures, as a rate in FPMH."""
    try:
        if is_rate_unit(unit):
            return units.convert(number, unit, "FPMH")
        return 1e6 / units.convert(number, unit, "h")
    except (units.UnitError, ZeroDivisionError):
        return math.nan


def with_unit_of_its_name(header: Header) -> Header:
    """A column that is headed `FIT` is in FIT."""
    match = _UNIT_AS_NAME.fullmatch(header.text)
    if not match:
        return header
    return replace(header, name="", unit=match[1].upper())


def _names_the_rate(header: Header, records: Records) -> bool:
    header = with_unit_of_its_name(header)
    if not _OF_ONE_PART.fullmatch(squeeze(header.name)):
        return False
    has_symbol = bool(re.search("λ|lambda|rate", squeeze(header.name)))
    return has_symbol or is_rate_unit(records.content(header).unit)


def _take_as_rate(header: Header, records: Records) -> None:
    with_unit = replace(header, unit=with_unit_of_its_name(header).unit)
    headers = list(records.layout.headers)
    headers[headers.index(header)] = with_unit
    candidates = records.layout.candidates | {"rate": [with_unit]}
    records.layout = replace(records.layout, headers=headers, candidates=candidates)
