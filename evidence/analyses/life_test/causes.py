"""The specimens that decide a life test."""

from collections.abc import Iterator

from evidence.engine.sheet import Sheet
from evidence.ledger.digits import digits_apart
from evidence.ledger.sentences import Amount, Explanation
from evidence.ledger.words import tr


def explain(name: str, sheet: Sheet) -> Iterator[Explanation]:
    """Names each specimen that failed, or that was stopped early."""
    if name not in ("record.failures", "record.finished") or "record.outcomes" not in sheet:
        return
    outcomes = sheet.ledger.tables[sheet.id("record.outcomes")]
    record = sheet.ledger.tables[sheet.id("record.specimens")]
    for row, hours in zip(outcomes.rows(), record["rig_time"].cells, strict=True):
        if row["failed"]:
            message = tr(
                "Specimen {serial} {outcome}.", serial=row["serial"], outcome=row["outcome"]
            )
            yield Explanation((outcomes.id,), message)
        elif name == "record.finished" and float(hours or 0) < sheet["rig_time"]:
            digits = digits_apart(hours, sheet["rig_time"])
            message = tr(
                "Specimen {serial} ran for {time}, and the plan needs {needed}.",
                serial=row["serial"],
                time=Amount(float(hours or 0), "h", digits),
                needed=Amount.of(sheet.value("rig_time"), digits),
            )
            yield Explanation((record.id,), message)
