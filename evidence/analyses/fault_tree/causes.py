"""The events that decide a result of a tree."""

from collections.abc import Iterable, Iterator

from evidence.engine.sheet import Sheet
from evidence.ledger.sentences import Amount, Explanation
from evidence.ledger.words import some, tr


def explain(name: str, sheet: Sheet) -> Iterator[Explanation]:
    """Names the single points of failure, or else the largest cut set."""
    tables = sheet.ledger.tables
    if name in ("single_points", "min_order") and "single_events" in sheet:
        table = tables[sheet.id("single_events")]
        events = some((f"‘{label}’" for label in table["label"].cells), 6)
        message = tr("Each of these causes the top event by itself: {events}.", events=events)
        yield Explanation((table.id, *_ids(table["event"].cells, sheet)), message)
    elif name == "average_rate" and "latent" in sheet and "importance" in sheet:
        latent = tables[sheet.id("latent")]
        message = tr(
            "The latent failures in it are {events}.", events=some(latent["event"].words, 6)
        )
        yield Explanation((latent.id,), message)
    elif (
        name in ("probability", "rate", "average_rate")
        and "worst_probability" not in sheet
        and "cut_sets" in sheet
        and sheet.known(name)
    ):
        table = tables[sheet.id("cut_sets")]
        column = table["events"]
        message = tr(
            "The largest part, {share}, is ‘{part}’.",
            share=Amount(float(table["share"].cells[0] or 0), "%", 3),
            part=column.words[0],
        )
        yield Explanation((table.id, *_ids(str(column.cells[0]).split(", "), sheet)), message)


def _ids(events: Iterable[object], sheet: Sheet) -> list[str]:
    """Of the probabilities of these events."""
    ids = [sheet.new_id(f"events.{event}.probability") for event in events]
    return [id for id in ids if id in sheet.ledger]
