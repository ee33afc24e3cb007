"""The documents that `fmea` cites."""

from evidence.ledger.references import Reference
from evidence.ledger.words import tr
from evidence.methods.papers import KIM_AND_HAN

REFERENCES = (
    KIM_AND_HAN,
    Reference(
        "MIL-STD-1629A",
        tr(
            "MIL-STD-1629A, Procedures for performing a failure mode, effects and "
            "criticality analysis, 1980. Not read in the original."
        ),
        second_hand=True,
    ),
)
