"""What a load spectrum and the kinds that use it have in common."""

from typing import NamedTuple

from evidence.ledger.registry import BLOCKS, Declared
from evidence.ledger.words import tr

NO_CYCLES = Declared(
    "no-cycles",
    tr("No cycles"),
    BLOCKS,
    "The load never changes, as when its sensor is dead.",
    tr("Check that it is the right channel, and that its sensor worked."),
)


class RelativeDamage(NamedTuple):
    """What a load spectrum offers to a life test."""

    # For each of `heat_treatments.EXPONENTS`: the exponent, and the number of cycles at the
    # largest load that do the damage of the spectrum
    by_exponent: list[tuple[str, float]]
