"""Standards that several kinds cite."""

from evidence.ledger.references import Reference
from evidence.ledger.words import tr

CFR = Reference("14 CFR", tr("Code of Federal Regulations, title 14, parts 23 and 25."))
ISO_6336 = Reference(
    "ISO 6336",
    tr(
        "ISO 6336:2006, Calculation of load capacity of spur and helical gears, parts 1 "
        "to 3. Not read in the original; the formulas are from public transcriptions."
    ),
    second_hand=True,
)
