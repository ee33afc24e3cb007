"""The documents that `failure_rates` cites."""

from evidence.ledger.references import Reference
from evidence.ledger.words import tr
from evidence.methods.papers import KIM_AND_HAN

REFERENCES = (
    KIM_AND_HAN,
    Reference(
        "NSWC-11",
        tr(
            "Naval Surface Warfare Center, Handbook of reliability prediction procedures for "
            "mechanical equipment, NSWC-11, 2011. Not read in the original; the formulas and "
            "constants are from one public transcription."
        ),
        second_hand=True,
    ),
    Reference(
        "217Plus",
        tr(
            "Reliability Information Analysis Center, Handbook of 217Plus reliability "
            "prediction models, 2006. Not read in the original; the model is as given by Kim and "
            "Han 2023, and its factors are from a public study."
        ),
        second_hand=True,
    ),
)
