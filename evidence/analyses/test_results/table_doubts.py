"""Columns of a table of tests that were not read, and could change a result."""

import math
import re
from dataclasses import replace

from evidence.analyses.test_results.measurements import is_within
from evidence.analyses.test_results.tests import Test
from evidence.analyses.test_results.words import stated_outcome, tells_of_trouble
from evidence.ledger import units
from evidence.ledger.entries import FAILED, NOT_RUN, PASSED
from evidence.ledger.words import tr
from evidence.reading.tables.contents import Content
from evidence.reading.tables.records import Records

_LIMIT_HEADER = re.compile(
    r"(?i)limit|spec\b|specifi|toleran|\btol\b|nominal|target|expected|criteri|accept|requir|"
    r"allow|threshold|\bmin|\bmax|기준|규격|공차|허용"
)
_LIMIT_CELL = re.compile(r"(?i)^(?:[<>≤≥]|m(?:in|ax)\b)|±|\+/-|\d\s*(?:to|\.\.|…|~)\s*[-+]?\d")
_UNCERTAINTY_HEADER = re.compile(r"(?i)uncert|accuracy|^u\b|^mu\b|±|\+/-|error|오차")
_MEASUREMENT_HEADER = re.compile(r"(?i)measur|reading|\b(run|trial|sample) ?\d|after|post")
_OPPOSITES = {"on", "off", "open", "closed", "no", "not", "true", "false", "high", "low"}
_ID = re.compile(r"[^\W\d][\w.]*[-_]\d")
_LIKE_A_MEASUREMENT = 0.5  # a number within this share of the measurement may be another one


def doubt_unread_columns(records: Records, tests: list[Test]) -> None:
    """Only what could speak against a test that has passed is a doubt."""
    passed = [row for row, test in enumerate(tests) if test.outcome == PASSED]
    for content in records.spare_columns():
        rows = [row for row in passed if content.texts[row]]
        header = content.header
        if _holds_requirements(content, tests):
            records.doubt_column(header, "requirement", tr("it may name requirements"))
        elif not rows:
            continue
        elif _speaks_against(content, rows):
            records.doubt_column(header, "result", tr("it speaks against a test that passed"))
        elif _holds_other_units(content, rows, tests):
            records.doubt_column(header, "unit", tr("it gives other units"))
        elif _is_not_as_expected(content, rows, tests):
            records.doubt_column(header, "result", tr("it speaks against a test that passed"))
        elif _is_nominal(content, rows, tests):
            continue
        elif _holds_limits(content, rows):
            records.doubt_column(header, "maximum", tr("it may hold limits"))
        elif _UNCERTAINTY_HEADER.search(header.text) and _has_digits(content, rows):
            records.doubt_column(header, "uncertainty", tr("it may hold uncertainties"))
        elif _holds_measurements(content, rows, tests):
            records.doubt_column(header, "measured", tr("it may hold measurements"))


def _has_digits(content: Content, rows: list[int]) -> bool:
    return any(re.match(r"\W*\d", content.texts[row]) for row in rows)


def _holds_requirements(content: Content, tests: list[Test]) -> bool:
    """A second column of links, which links a test that has not passed."""
    prefixes = {_prefix(test.requirements) for test in tests} - {""}
    rows = [row for row, test in enumerate(tests) if test.outcome != PASSED]
    return any(_prefix(content.texts[row]) in prefixes for row in rows)


def _prefix(text: str) -> str:
    """`ACT-` of `ACT-12`."""
    start = _ID.match(text)
    if start is None:
        return ""
    return start[0][:-1]


def _speaks_against(content: Content, rows: list[int]) -> bool:
    """A second result, such as that of another article, or a remark."""
    outcomes = [stated_outcome(text) for text in content.texts if text]
    if PASSED in outcomes or all(outcome == FAILED for outcome in outcomes):
        return any(stated_outcome(content.texts[row]) in (FAILED, NOT_RUN) for row in rows)
    return any(tells_of_trouble(content.texts[row]) for row in rows)


def _holds_other_units(content: Content, rows: list[int], tests: list[Test]) -> bool:
    """Such as the units of the limits, where the measurements have others."""
    if not all(units.is_unit(content.texts[row]) for row in rows):
        return False
    measured = [row for row in rows if tests[row].measurement.has_limit]
    return any(units.spell(content.texts[row]) != tests[row].measurement.unit for row in measured)


def _is_not_as_expected(content: Content, rows: list[int], tests: list[Test]) -> bool:
    """`LED on` was expected, and `LED off` was seen."""
    if not re.search("(?i)expect|예상|기대", content.header.name):
        return False
    for row in rows:
        expected = set(re.findall(r"\w+", content.texts[row].lower()))
        seen = set(re.findall(r"\w+", tests[row].remark.lower()))
        if expected & seen and (expected ^ seen) & _OPPOSITES:
            return True
    return False


def _is_nominal(content: Content, rows: list[int], tests: list[Test]) -> bool:
    """A nominal value adds nothing where both limits were read."""
    limits = [(tests[row].measurement.minimum, tests[row].measurement.maximum) for row in rows]
    is_named_so = re.search("(?i)nominal|target|typical|expected", content.header.name)
    return bool(is_named_so) and all(None not in both for both in limits)


def _holds_limits(content: Content, rows: list[int]) -> bool:
    if any(_LIMIT_CELL.search(content.texts[row]) for row in rows):
        return True
    return bool(_LIMIT_HEADER.search(content.header.text)) and _has_digits(content, rows)


def _holds_measurements(content: Content, rows: list[int], tests: list[Test]) -> bool:
    """Numbers like the measurements, such as those of a second run, of which one would fail."""
    is_named_so = _MEASUREMENT_HEADER.search(content.header.text)
    alike = []
    for row in rows:
        measurement = tests[row].measurement
        if measurement.measured is None:
            continue
        try:
            unit = content.unit or measurement.unit
            number = units.convert(float(content.numbers[row]), unit, measurement.unit)
        except units.UnitError:
            continue
        if math.isnan(number):
            continue
        if abs(number - measurement.measured) <= _LIKE_A_MEASUREMENT * abs(measurement.measured):
            alike.append(replace(measurement, measured=number))
        elif is_named_so and not is_within(replace(measurement, measured=number)):
            return True
    return 2 * len(alike) >= len(rows) and not all(map(is_within, alike))
