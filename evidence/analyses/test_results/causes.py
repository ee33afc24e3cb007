"""The tests that decide a count."""

from collections.abc import Iterator

from evidence.engine.sheet import Sheet
from evidence.ledger.entries import FAILED, NOT_RUN
from evidence.ledger.sentences import Explanation
from evidence.ledger.words import some, tr


def explain(name: str, sheet: Sheet) -> Iterator[Explanation]:
    """Names the tests that failed, and those that were not run."""
    table = sheet.ledger.tables[sheet.id("tests")]
    failed = [test.id for test in table.tests if test.state == FAILED]
    not_run = [test.id for test in table.tests if test.state == NOT_RUN]
    if failed and name in ("all_passed", "passed", "failed"):
        yield Explanation((table.id, *failed), tr("Failed: {tests}.", tests=some(failed, 6)))
    if not_run and name in ("all_passed", "passed", "not_run"):
        yield Explanation((table.id, *not_run), tr("Not run: {tests}.", tests=some(not_run, 6)))
