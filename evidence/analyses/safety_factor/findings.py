"""The findings of `safety_factor`."""

from evidence.ledger.registry import NO_VALUE, Declared
from evidence.ledger.words import tr

# fmt: off
FINDINGS = (
    Declared("target-unreachable", tr("Target unreachable"), NO_VALUE,
             "No factor of safety reaches the target.",
             tr("Reduce the scatter of strength.")),
)
# fmt: on
