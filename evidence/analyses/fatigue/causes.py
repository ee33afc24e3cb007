"""What decides a life, and criteria that leave out the scatter factor."""

from collections.abc import Iterator

from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Finding
from evidence.ledger.ledger import Ledger
from evidence.ledger.sentences import Amount, Explanation
from evidence.ledger.source import Source
from evidence.ledger.words import tr

WITHOUT_SCATTER = "without scatter factor"  # a tag
_OF_STRESS = ("limit_factor", "max_stress", "min_stress", "worst.load_range")
_LIVES = ("damage", "life", "safe_life", "flights", "safe_flights", "stress_factor")


def explain(name: str, sheet: Sheet) -> Iterator[Explanation]:
    """Names the cycles that do the most damage, or the airframe that is nearest its end."""
    tables = sheet.ledger.tables
    if name in ("most_used", "shortest_safe_life"):
        yield Explanation((sheet.id("airframes"),), sheet.value(name).method)
    if name not in _LIVES or "by_size" not in sheet:
        return
    sizes = tables[sheet.id("by_size")]
    row = int(max(range(len(sizes)), key=lambda row: sizes["damage"].cells[row] or 0))
    edges = [0.0, *sizes["range"].cells]
    message = tr(
        "Cycles with a range of stress from {low} to {high} do {share} of the damage.",
        low=Amount(float(edges[row] or 0), sizes["range"].unit, 3),
        high=Amount(float(edges[row + 1] or 0), sizes["range"].unit, 3),
        share=Amount(float(sizes["share"].cells[row] or 0), "%", 3),
    )
    yield Explanation((sizes.id,), message)
    for part in ("phase", "mission"):
        if f"by_{part}" in sheet:
            table = tables[sheet.id(f"by_{part}")]
            message = tr(
                "The largest share, {share}, is that of ‘{name}’.",
                share=Amount(float(table["share"].cells[0] or 0), "%", 3),
                name=table[part].cells[0],
            )
            yield Explanation((table.id,), message)


def on_criterion(
    id: str, named: set[str], beneath: set[str], at: Source, ledger: Ledger
) -> Iterator[Finding]:
    """A life without its factor blocks. A limit on the damage often has the factor in it."""
    values = (ledger.values[name] for name in sorted(beneath) if name in ledger.values)
    bare = [value.id for value in values if WITHOUT_SCATTER in value.tags]
    for owner in dict.fromkeys(name.partition(".")[0] for name in bare):
        factor = ledger.values[f"{owner}.scatter_factor"]
        if factor.id in beneath or factor.value == 1:
            continue
        message = tr("{id} does not use the scatter factor of the fatigue analysis.", id=id)
        is_of_damage = beneath.isdisjoint((f"{owner}.life", f"{owner}.flights"))
        if is_of_damage and not beneath.isdisjoint(f"{owner}.{name}" for name in _OF_STRESS):
            continue
        yield Finding("scatter-not-applied", factor.id, message, at, id, harmless=is_of_damage)
