"""The tests of JUnit files. Names are not unique, so the worst result of a name stands."""

from collections import defaultdict

from evidence.analyses.test_results.tests import Test, worst
from evidence.ledger.entries import PASSED
from evidence.ledger.words import joined, tr
from evidence.reading.exchange.junit import Case


def merged(cases: list[Case]) -> list[Test]:
    """One test for each name, over all the files."""
    by_id = defaultdict(list)
    for case in cases:
        by_id[case.id].append(case)
    return [_test(attempts) for attempts in by_id.values()]


def _test(attempts: list[Case]) -> Test:
    outcome = worst(*(case.outcome for case in attempts))
    deciding = next(case for case in attempts if case.outcome == outcome)
    requirements = dict.fromkeys(text for case in attempts for text in case.requirements)
    remark = deciding.remark
    if len(attempts) > 1:
        remark = joined([tr("Listed {count} times.", count=len(attempts)), remark], " ")
    test = Test(
        deciding.id,
        deciding.name,
        ", ".join(requirements),
        deciding.group,
        deciding.source,
        outcome,
        remark=remark,
    )
    if outcome == PASSED and any(case.was_rerun for case in attempts):
        message = tr("‘{test}’ was run more than once, and passed in the end.", test=test.id)
        test.doubt("passed-on-rerun", message)
    return test
