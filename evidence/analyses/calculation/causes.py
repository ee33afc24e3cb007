"""The rows that decide a result of a whole column."""

from collections.abc import Iterator

from evidence.engine.sheet import Sheet
from evidence.ledger.sentences import Explanation
from evidence.ledger.words import some, tr


def explain(name: str, sheet: Sheet) -> Iterator[Explanation]:
    """Names the row of a lowest or highest value, or the rows that fail a check."""
    column, _, total = name.rpartition(".")
    if name == "lowest_margin":
        table = sheet.ledger.tables[sheet.id("margins")]
        lowest = next(table.rows())
        place = [str(lowest[key]) for key in ("part", "case", "mode") if lowest[key]]
        if place:
            yield Explanation((table.id,), tr("It is that of ‘{row}’.", row=", ".join(place)))
    elif total in ("min", "max") and sheet.known(f"{name}_row"):
        row = sheet.value(f"{name}_row")
        yield Explanation((row.id,), tr("It is that of ‘{row}’.", row=row.value))
    elif total in ("all", "failing"):
        table = sheet.ledger.tables[sheet.id("rows")]
        rows = zip(table["name"].cells, table[column].cells, strict=True)
        failing = [f"‘{row}’" for row, holds in rows if holds is False]
        message = tr("‘{check}’ fails in {rows}.", check=table[column].label, rows=some(failing, 6))
        if failing:
            yield Explanation((sheet.id(name), table.id), message)
