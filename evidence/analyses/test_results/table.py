"""A table of tests. Pass or fail is computed from the limits, and set against what is stated."""

from evidence.analyses.test_results.measurements import is_within, measurement_of, near_limit
from evidence.analyses.test_results.table_doubts import doubt_unread_columns
from evidence.analyses.test_results.tests import Test, worst
from evidence.analyses.test_results.words import stated_outcome, tells_of_trouble
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import FAILED, NOT_RUN, PASSED, Finding
from evidence.ledger.source import Problems, refusal
from evidence.ledger.words import joined, tr
from evidence.reading.tables.headers import Role
from evidence.reading.tables.records import Records
from evidence.reading.tables.source import TableSource

_ROLES = (
    Role("id", tr("Identifier"), ("test id", "test no", "test number", "test case id", "case id",
                                  "no", "step", "시험 번호", "번호"), any_will_do=True),
    Role("name", tr("Name"), ("test", "test name", "description", "test description", "title",
                              "parameter", "characteristic", "test case", "시험 항목", "시험명"),
         any_will_do=True),
    Role("requirement", tr("Requirement"),
         ("requirements", "requirement id", "requirement ids", "req", "req id", "reqs", "verifies",
          "요구도", "요구사항")),
    Role("measured", tr("Measured"), ("measured value", "measurement", "actual", "actual value",
                                      "value", "reading", "observed", "측정값", "측정치"),
         numeric=True),
    Role("minimum", tr("Minimum"), ("min", "lower limit", "low limit", "min limit", "lower", "lsl",
                                    "하한", "최소"), numeric=True),
    Role("maximum", tr("Maximum"), ("max", "upper limit", "high limit", "max limit", "upper", "usl",
                                    "상한", "최대"), numeric=True),
    Role("unit", tr("Unit"), ("units", "uom", "단위")),
    Role("uncertainty", tr("Uncertainty"),
         ("measurement uncertainty", "expanded uncertainty", "불확도"), numeric=True),
    Role("result", tr("Result"), ("status", "verdict", "outcome", "pass/fail", "p/f", "test result",
                                  "판정", "결과")),
    Role("remark", tr("Remark"), ("remarks", "comment", "comments", "note", "notes", "비고"),
         any_will_do=True),
)  # fmt: skip
_NUMBERS = ("measured", "minimum", "maximum", "uncertainty")
_WORDS = {PASSED: tr("passed"), NOT_RUN: tr("not run"), FAILED: tr("failed")}


def read_tests(source: TableSource, sheet: Sheet) -> tuple[list[Test], list[Finding]]:
    """The tests, and the findings about the table as a whole. No row is left out."""
    records = sheet.read(source, _ROLES, screen=False)
    has_limits = "measured" in records and ("minimum" in records or "maximum" in records)
    if "result" not in records and not has_limits:
        raise refusal(
            records.layout.source,
            "no column gives the results; add columns: {result: HEADER}, or name 'measured' "
            "with 'minimum' or 'maximum'",
        )
    # The units first: reading the numbers may take their column away from its role.
    texts = {role.name: _texts(records, role.name) for role in _ROLES if not role.numeric}
    numbers = {role: records.written(role) for role in _NUMBERS if role in records}
    tests = []
    group = ""
    problems = Problems()
    for row, at in enumerate(records.row_sources):
        text = {role: column[row] for role, column in texts.items()}
        if text["requirement"]:
            group = str(at)  # a requirement may be written on the first of its rows only
        id = text["id"] or text["name"] or str(at)
        test = Test(
            id, text["name"], text["requirement"], group, at, NOT_RUN, stated=text["result"]
        )
        cells = {role: cell for role, column in numbers.items() if (cell := column[row])}
        with problems.gather():
            test.measurement, observed = measurement_of(cells, text["unit"])
            test.remark = joined([observed, text["remark"]], "; ")
            _judge(test)
            tests.append(test)
    problems.refuse_if_any()
    doubt_unread_columns(records, tests)
    return tests, records.remarks


def _texts(records: Records, role: str) -> list[str]:
    if role not in records:
        return [""] * len(records)
    return [str(cell) for cell in records.texts(role).cells]


def _judge(test: Test) -> None:
    """Sets the outcome: the worse of the computed one and the stated one."""
    computed = _computed(test)
    stated = stated_outcome(test.stated)
    known = [outcome for outcome in (computed, stated) if outcome]
    test.outcome = worst(*known or [NOT_RUN])
    if computed and stated and computed != stated:
        message = tr(
            "‘{test}’ is marked ‘{stated}’. The result from its measurement is: {computed}.",
            test=test.id,
            stated=test.stated,
            computed=_WORDS[computed],
        )
        test.findings.append(("result-differs", message))
    limit = near_limit(test.measurement)
    if limit is not None and stated not in (FAILED, NOT_RUN):
        test.doubt("near-limit", _near_limit_message(test, limit))
    is_unclear = test.stated.strip("-–—") and stated is None
    if is_unclear and test.outcome != FAILED:
        message = tr(
            "The result of ‘{test}’ is stated as ‘{stated}’, which is not plainly a pass.",
            test=test.id,
            stated=test.stated,
        )
        test.doubt("doubtful-result", message)
    elif test.outcome == PASSED and tells_of_trouble(test.remark):
        message = tr(
            "‘{test}’ has passed, and its row says ‘{remark}’.", test=test.id, remark=test.remark
        )
        test.doubt("doubtful-result", message)


def _computed(test: Test) -> str | None:
    """None for a test with no limit, such as an inspection."""
    if not test.measurement.has_limit:
        return None
    if test.measurement.measured is None:
        return NOT_RUN
    if is_within(test.measurement):
        return PASSED
    return FAILED


def _near_limit_message(test: Test, limit: float) -> str:
    measurement = test.measurement
    return tr(
        "‘{test}’ measured {measured}, with an uncertainty of {uncertainty}. Its limit is {limit}.",
        test=test.id,
        measured=with_unit(measurement.measured or 0, measurement.unit, 8),
        uncertainty=with_unit(measurement.uncertainty or 0, measurement.unit, 8),
        limit=with_unit(limit, measurement.unit, 8),
    )
