"""The findings of `gear_train`."""

from evidence.ledger.registry import ADVICE, BLOCKS, Declared
from evidence.ledger.words import tr

# fmt: off
FINDINGS = (
    Declared("unverified-method", tr("Unverified method"), BLOCKS,
             "A load factor is computed in a way that no worked example backs.",
             tr("Give the factor yourself, under ‘factors’ or ‘override’.")),
    Declared("interference", tr("Interference"), BLOCKS,
             "The tips of a gear reach below its mate's base circle.",
             tr("Shift the profile, or use more teeth.")),
    Declared("reversal-assumed", tr("Reversal assumed"), ADVICE,
             "The load on the teeth is taken to reverse, which is the safe side.",
             "Give `loading`."),
)
# fmt: on
