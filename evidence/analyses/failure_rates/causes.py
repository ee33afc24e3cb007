"""The part that decides a sum of rates."""

from collections.abc import Iterator

from evidence.engine.sheet import Sheet
from evidence.ledger.sentences import Amount, Explanation
from evidence.ledger.words import tr


def explain(name: str, sheet: Sheet) -> Iterator[Explanation]:
    """Names the part with the largest share."""
    if name not in ("total", "mtbf") or not sheet.known("total"):
        return
    table = sheet.ledger.tables[sheet.id("parts")]
    largest = next(table.rows())
    message = tr(
        "The largest part, {share}, is ‘{part}’.",
        share=Amount(float(largest["share"] or 0), "%", 3),
        part=largest["part"],
    )
    yield Explanation((table["rate"].ids[0],), message)
