"""The documents that `sn_curve` cites."""

from evidence.ledger.references import Reference
from evidence.ledger.words import tr

REFERENCES = (
    Reference(
        "ASTM E739",
        tr(
            "ASTM E739, on the statistical analysis of linear stress-life and strain-life fatigue "
            "data. Not read in the original; the fit agrees with pyLife."
        ),
        second_hand=True,
    ),
    Reference(
        "Haibach 2006",
        tr(
            "E. Haibach, Betriebsfestigkeit, 2006. Not read in the original; the damage agrees "
            "with its examples as pyLife quotes them."
        ),
        second_hand=True,
    ),
)
