"""The gear that decides a least safety factor."""

from collections.abc import Iterator

from evidence.engine.sheet import Sheet
from evidence.ledger.sentences import Explanation
from evidence.ledger.words import tr

_WEAKEST = {"min_pitting_safety": "weakest_in_pitting", "min_bending_safety": "weakest_in_bending"}


def explain(name: str, sheet: Sheet) -> Iterator[Explanation]:
    """Names the weakest gear."""
    if name in _WEAKEST and sheet.known(_WEAKEST[name]):
        gear = sheet.value(_WEAKEST[name])
        yield Explanation((gear.id,), tr("It is that of the {gear}.", gear=gear.value))
