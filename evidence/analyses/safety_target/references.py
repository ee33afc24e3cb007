"""The documents that `safety_target` cites."""

from evidence.ledger.references import Reference
from evidence.ledger.words import tr
from evidence.methods.papers import KIM
from evidence.methods.standards import CFR

REFERENCES = (
    KIM,
    Reference(
        "STANAG 4703",
        tr(
            "NATO STANAG 4703, Light unmanned aircraft system airworthiness requirements. "
            "Not read in the original; the target is as given by Kim, Lee and Kim 2017."
        ),
        second_hand=True,
    ),
    Reference(
        "STANAG 4671",
        tr(
            "NATO STANAG 4671, Unmanned aerial vehicles airworthiness requirements, "
            "edition 1. Not read in the original; later editions may differ."
        ),
        second_hand=True,
    ),
    Reference(
        "AC 23.1309",
        tr(
            "FAA AC 23.1309-1E, System safety analysis and assessment for Part 23 "
            "airplanes, 2011. Not read in the original."
        ),
        second_hand=True,
    ),
    Reference(
        "AC/AMC 25.1309",
        tr("FAA AC 25.1309 and EASA AMC 25.1309. Not read in the original."),
        second_hand=True,
    ),
    CFR,
    Reference(
        "MOC VTOL",
        tr(
            "EASA means of compliance with the special condition for VTOL aircraft, "
            "MOC VTOL.2510. Not read in the original."
        ),
        second_hand=True,
    ),
    Reference(
        "SC-VTOL",
        tr("EASA special condition for VTOL aircraft. Not read in the original."),
        second_hand=True,
    ),
    Reference(
        "JSSG-2006",
        tr(
            "JSSG-2006, Joint service specification guide, Aircraft structures. Not read in "
            "the original; the factors are as given by Kim, Lee and Kim 2017."
        ),
        second_hand=True,
    ),
)
