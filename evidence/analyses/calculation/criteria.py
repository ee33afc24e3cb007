"""Criteria that use one end of a column, or one row, where another row is worse."""

from collections.abc import Iterator

from evidence.ledger import units
from evidence.ledger.digits import with_unit
from evidence.ledger.doubts.sizes import is_load
from evidence.ledger.entries import MARGIN, Finding, Value
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Source
from evidence.ledger.words import tr

_OTHER_END = {"max": "min", "min": "max"}


def on_criterion(
    id: str, named: set[str], beneath: set[str], at: Source, ledger: Ledger
) -> Iterator[Finding]:
    """`id` is the requirement's, and `beneath` all that its criterion rests on."""
    of_all_rows = [used for used in beneath if _is_over_rows(ledger[used].inputs)]
    covered = ledger.beneath(of_all_rows)
    for used in sorted(beneath):
        column, _, end = used.rpartition(".")
        if column.endswith(".critical_row") and used not in covered:
            message = tr("{id} uses a value of the critical row, and no other row.", id=id)
            yield Finding("one-row-only", used, message, at, id)
            return
        if used in of_all_rows and end in _OTHER_END:
            other = ledger.values[f"{column}.{_OTHER_END[end]}"]
            if other.id not in beneath:
                yield from _doubt_end(ledger.values[used], other, id, at)


def _is_over_rows(inputs: tuple[str, ...]) -> bool:
    """Whether a value is a result of a whole column."""
    return len(inputs) == 2 and inputs[0].endswith(".given_rows")


def _doubt_end(used: Value, other: Value, id: str, at: Source) -> Iterator[Finding]:
    is_highest = used.id.endswith(".max")
    if MARGIN in used.tags:
        if is_highest:
            message = tr("{id} uses the highest margin, and not the lowest.", id=id)
            yield Finding("one-row-only", used.id, message, at, id)
        return
    if units.is_temperature(used.unit) or used.unit in ("dB", "dBm"):
        return
    number = float(used.plain)
    beyond = float(other.plain)
    has_negative = min(number, beyond) < 0
    if has_negative and abs(beyond) > abs(number) and (is_highest or is_load(used.unit)):
        message = tr(
            "{id} uses ‘{label}’. At the other end is {number}, which is larger in size.",
            id=id,
            label=used.label,
            number=with_unit(beyond, other.unit),
        )
        yield Finding("doubtful-sign", used.id, message, at, id)
