"""The documents that `load_spectrum` cites."""

from evidence.ledger.references import Reference
from evidence.ledger.words import tr
from evidence.methods.papers import HUH

REFERENCES = (
    HUH,
    Reference(
        "ASTM E1049",
        tr(
            "ASTM E1049, Standard practices for cycle counting in fatigue analysis. Not read "
            "in the original; the count agrees with the rainflow package for Python."
        ),
        second_hand=True,
    ),
)
