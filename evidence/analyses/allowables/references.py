"""The documents that `allowables` cites."""

from evidence.ledger.references import Reference
from evidence.ledger.words import tr
from evidence.methods.standards import CFR

REFERENCES = (
    Reference(
        "CMH-17",
        tr(
            "CMH-17, Composite Materials Handbook, volume 1. Not read in the original; its "
            "methods are as documented by the cmstatr package for R."
        ),
        second_hand=True,
    ),
    CFR,
)
