"""The failure conditions that decide a budget."""

from collections.abc import Iterator

from evidence.engine.sheet import Sheet
from evidence.ledger.digits import digits_apart
from evidence.ledger.sentences import Amount, Explanation
from evidence.ledger.words import tr
from evidence.methods.safety import SEVERITIES


def explain(name: str, sheet: Sheet) -> Iterator[Explanation]:
    """Names each condition that is over its limit, or the largest part of the total."""
    table = sheet.ledger.tables[sheet.id("summary")]
    values = sheet.ledger.values
    for row, title in enumerate(table["name"].cells):
        met = table["met"].ids[row]
        prefix = met.removesuffix(".met")
        if values[met].value is False and (
            name == "each_met"
            or sheet.id(name) in (met, f"{prefix}.within_limit", f"{prefix}.assurance_met")
        ):
            yield from _shortfalls(prefix, str(title), sheet)
        elif name.startswith("conditions.") and values[met].value is None:
            if sheet.id(name) == table["rate"].ids[row] and not sheet.value(name).equation:
                yield Explanation((met,), tr("‘{condition}’ has no probability.", condition=title))
            elif sheet.id(name) == table["allowed"].ids[row] and not sheet.known(name):
                yield Explanation((met,), tr("‘{condition}’ has no limit.", condition=title))
    shares = [float(share or 0) for share in table["share"].cells]
    if name in ("total", "share", "margin") and any(shares):
        row = shares.index(max(shares))
        message = tr(
            "The largest part, {share}, is ‘{part}’.",
            share=Amount(shares[row], "%", 3),
            part=table["name"].cells[row],
        )
        yield Explanation((table["rate"].ids[row],), message)


def _shortfalls(prefix: str, title: str, sheet: Sheet) -> Iterator[Explanation]:
    """A probability above its limit, and a level that is too low."""
    values = sheet.ledger.values
    met = f"{prefix}.met"
    within = values.get(f"{prefix}.within_limit", values[met])
    if within.value is False:
        rate = values[f"{prefix}.rate"]
        limit = values[f"{prefix}.allowed"]
        if f"{prefix}.all_phases" in values and sheet[rate.id] <= sheet[limit.id]:
            rate = values[f"{prefix}.all_phases"]
            title = rate.label
            of_whole = [id for id in within.inputs if id.endswith(SEVERITIES)]
            limit = values[min(of_whole, key=sheet.__getitem__)]
        digits = digits_apart(rate.value, limit.value)
        message = tr(
            "‘{condition}’ has a probability of {rate}, and its limit is {limit}.",
            condition=title,
            rate=Amount.of(rate, digits),
            limit=Amount.of(limit, digits),
        )
        yield Explanation((met, rate.id), message)
    enough = values.get(f"{prefix}.assurance_met")
    if enough and enough.value is False:
        level, _, needed = enough.inputs
        message = tr(
            "‘{condition}’ has the assurance level {level}, and needs {needed}.",
            condition=title,
            level=values[level].value,
            needed=values[needed].value,
        )
        yield Explanation((met, level), message)
