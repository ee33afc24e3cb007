"""The failure modes that decide a result of a worksheet."""

from collections.abc import Iterator

from evidence.engine.sheet import Sheet
from evidence.ledger.sentences import Explanation
from evidence.ledger.words import joined, some, tr

_TABLES = {
    "max_rpn": "critical",
    "max_risk": "critical",
    "high_severity_modes": "high_severity",
}


def explain(name: str, sheet: Sheet) -> Iterator[Explanation]:
    """Names the modes with the highest rating."""
    if not sheet.known(name):
        return
    rows = []
    if name in _TABLES and _TABLES[name] in sheet:
        table = sheet.ledger.tables[sheet.id(_TABLES[name])]
        rows = list(table.rows())
    elif name == "max_severity" and "ranking" in sheet:
        table = sheet.ledger.tables[sheet.id("ranking")]
        rows = [row for row in table.rows() if row["severity"] == sheet.value(name).value]
    if name in ("max_rpn", "max_risk"):
        rating = name.removeprefix("max_")
        rows = [row for row in rows if row[rating] == sheet.value(name).value]
    if rows:
        modes = [f"‘{joined([row.get('item') or '', row['mode']], ': ')}’" for row in rows]
        yield Explanation((table.id,), tr("It comes from {modes}.", modes=some(modes, 4)))
