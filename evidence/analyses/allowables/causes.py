"""The condition and the specimen that weigh most on a basis value."""

from collections.abc import Iterator

from evidence.engine.sheet import Sheet
from evidence.ledger.sentences import Amount, Explanation
from evidence.ledger.words import tr


def explain(name: str, sheet: Sheet) -> Iterator[Explanation]:
    """Names the condition with the lowest value, or else the lowest specimen."""
    if name not in ("b_basis", "a_basis") or not sheet.known(name):
        return
    if "conditions" in sheet:
        table = sheet.ledger.tables[sheet.id("conditions")]
        row = list(table[name].cells).index(sheet[name])
        message = tr("It is that of ‘{row}’.", row=table["condition"].cells[row])
        yield Explanation((table[name].ids[row],), message)
    elif "data" in sheet:
        table = sheet.ledger.tables[sheet.id("data")]
        lowest = min(table.rows(), key=lambda specimen: float(specimen["value"] or 0))
        result = Amount(float(lowest["value"] or 0), table["value"].unit, 6)
        message = tr("The lowest result is {result}.", result=result)
        if specimen := lowest.get("specimen"):
            message = tr("The lowest result is {result}, of {name}.", result=result, name=specimen)
        yield Explanation((table.id,), message)
